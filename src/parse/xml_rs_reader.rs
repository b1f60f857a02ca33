//! `Parser::XmlRs`: xml-rs reads the document's own text, and its names, namespaces and values are
//! those of the events.
//!
//! It is given one step at a time, once the scanner has found that step's positions and held it to
//! the limits. Where xml-rs is known to be wrong, it is dropped and the scanner goes on alone.

use std::io::{self, Read};

use xml_rs::name::OwnedName;
use xml_rs::reader::{Error, ErrorKind, EventReader, ParserConfig, XmlEvent};

use super::error::{Scan, SyntaxError, SyntaxErrorKind};
use super::event::{Event, Name, StrRef, Tag};
use super::namespaces::Namespaces;
use super::nesting::Nesting;
use super::rules::Rules;
use crate::chars;
use crate::diagnostic::{Kind, Span};
use crate::input::Window;

/// xml-rs copies all declarations in scope for each element, which would take quadratic time.
pub(super) const MOST_NAMESPACES: usize = 64;

pub(super) struct XmlRsReader {
    reader: EventReader<StepInput>,
    /// The offset in the document up to which it has been given the text.
    given: usize,
}

/// The text that xml-rs reads next.
#[derive(Default)]
struct StepInput {
    text: Vec<u8>,
    used: usize,
}

impl Read for StepInput {
    // xml-rs asks for one byte at a time.
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(slot), Some(&byte)) = (buffer.first_mut(), self.text.get(self.used)) else {
            return Ok(0);
        };
        *slot = byte;
        self.used += 1;
        Ok(1)
    }
}

impl XmlRsReader {
    /// None for a document with this prolog, if xml-rs would misread it. It will read from the offset
    /// `start` of the file on.
    pub(super) fn new(rules: &Rules, start: usize) -> Option<Box<Self>> {
        if rules.has_entities()
            || rules.changes_attributes()
            || rules.is_version_1_1
            || rules.given_prefixes.is_some()
        {
            return None;
        }
        let config = ParserConfig::new()
            .override_encoding(Some(xml_rs::Encoding::Utf8))
            .ignore_invalid_encoding_declarations(true)
            .allow_multiple_root_elements(false)
            .whitespace_to_characters(true)
            .cdata_to_characters(true)
            .max_attributes(usize::MAX)
            .max_name_length(usize::MAX)
            .max_attribute_length(usize::MAX)
            .max_data_length(usize::MAX);
        Some(Box::new(Self { reader: config.create_reader(StepInput::default()), given: start }))
    }

    /// Reads the window up to `end`, where the tag of the event ends, and makes the event what it finds.
    pub(super) fn read_step(
        &mut self,
        window: &Window<'_>,
        end: usize,
        event: &mut Event,
        nesting: &mut Nesting,
    ) -> Scan<()> {
        let step = self.reader.source_mut();
        let source = &*window.text;
        source.as_bytes()[self.given - window.first.offset..end].clone_into(&mut step.text);
        step.used = 0;
        self.given = window.first.offset + end;
        let mut text = String::new();
        let is_same_tag = loop {
            match self.reader.next().map_err(|error| syntax_error(&error, event.name.at.into()))? {
                XmlEvent::Characters(more) if text.is_empty() => text = more,
                XmlEvent::Characters(more) => text.push_str(&more),
                XmlEvent::StartElement { attributes, .. }
                    if event.tag != Tag::Start || attributes.len() != event.attributes.len() =>
                {
                    break false;
                }
                XmlEvent::StartElement { name, attributes, .. } => {
                    let scratch = &mut event.scratch;
                    let namespaces = &mut nesting.namespaces;
                    adopt_name(&mut event.name, &name, source, scratch, namespaces);
                    for (ours, theirs) in event.attributes.iter_mut().zip(attributes) {
                        adopt_name(&mut ours.name, &theirs.name, source, scratch, namespaces);
                        adopt(&mut ours.value, &theirs.value, source, scratch);
                    }
                    break !event.is_self_closed
                        || matches!(self.reader.next(), Ok(XmlEvent::EndElement { .. }));
                }
                XmlEvent::EndElement { .. } => break event.tag == Tag::End,
                XmlEvent::EndDocument => break false,
                _ => {}
            }
        };
        // White space that is left out has not been asked for.
        if !event.text.is_empty() || !chars::is_blank(&text) {
            adopt(&mut event.text, &text, source, &mut event.scratch);
        }
        if is_same_tag {
            Ok(())
        } else {
            Err(SyntaxError::new(SyntaxErrorKind::ParsersDisagree, event.name.at, ""))
        }
    }
}

/// A string that the scanner has too stays as it is, so that it may be borrowed.
fn adopt(ours: &mut StrRef, theirs: &str, window: &str, scratch: &mut String) {
    if !(ours.is_empty() && theirs.is_empty()) && ours.get(window, scratch) != theirs {
        *ours = StrRef::stored(scratch, theirs);
    }
}

fn adopt_name(
    ours: &mut Name,
    theirs: &OwnedName,
    window: &str,
    scratch: &mut String,
    namespaces: &mut Namespaces,
) {
    if ours.local().get(window, scratch) != theirs.local_name {
        *ours = Name::stored(&theirs.local_name, ours.at, scratch);
    }
    ours.namespace = namespaces.number_for(theirs.namespace_ref().unwrap_or_default());
}

/// An error of xml-rs, without the position that its words begin with.
#[cold]
pub(super) fn syntax_error(error: &Error, at: Span) -> Box<SyntaxError> {
    let (kind, message) = match error.kind() {
        ErrorKind::Io(cause) => (Kind::Io, cause.to_string()),
        ErrorKind::Utf8(cause) => (Kind::Encoding, cause.to_string()),
        ErrorKind::Syntax(message) => (Kind::Syntax, message.to_string()),
        ErrorKind::UnexpectedEof => (Kind::Syntax, "Unexpected EOF".to_owned()),
        _ => (Kind::Syntax, error.to_string()),
    };
    SyntaxError::new(SyntaxErrorKind::XmlRs(kind), at, &message)
}
