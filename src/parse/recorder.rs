//! Records one element from an `xml::EventReader` that the caller drives.
//!
//! The source text is not at hand here. Places are those that xml-rs gives, and an attribute stands
//! at its element.

use std::collections::HashMap;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;

use xml_rs::attribute::OwnedAttribute;
use xml_rs::common::{Position as _, TextPosition};
use xml_rs::name::OwnedName;
use xml_rs::namespace::Namespace;
use xml_rs::reader::{ErrorKind, EventReader, XmlEvent};

use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind, Within};
use super::limits::Limits;
use super::recording::{GivenName, Recording};
use super::xml_rs_reader::syntax_error;
use crate::binder::Binder;
use crate::diagnostic::{Draft, OutlineBuilder, Position, Span, attribute_step};
use crate::scope::Declaration;

/// Why the element could not be read to its end.
type Broken = (Box<SyntaxError>, Option<io::Error>);

struct Recorder {
    limits: Limits,
    recording: Recording,
    /// The place of the text that has come since the last tag.
    text_span: Span,
    /// The name of the last tag, if that is a start tag.
    last_start: Option<Span>,
    /// The namespaces in scope at each open element.
    open: Vec<Rc<Namespace>>,
    spans: usize,
    /// The bytes of all names, values and text so far.
    size: usize,
}

struct PlacedName {
    written: String,
    namespace: Option<Arc<str>>,
    span: Span,
}

impl PlacedName {
    fn given(&self) -> GivenName<'_> {
        GivenName { written: &self.written, namespace: self.namespace.as_ref(), span: self.span }
    }
}

/// Reads from just after `start` to just after its end tag.
pub(crate) fn record<R: Read>(
    reader: &mut EventReader<R>,
    start: &XmlEvent,
    binder: &Binder,
) -> Result<Recording, Broken> {
    let mut recorder = Recorder {
        limits: Limits::of(binder),
        recording: Recording::default(),
        text_span: Span::default(),
        last_start: None,
        open: Vec::new(),
        spans: 0,
        size: 0,
    };
    if !matches!(start, XmlEvent::StartElement { .. }) {
        return Err((
            SyntaxError::new(
                SyntaxErrorKind::NotAtStartTag,
                recorder.span(reader.position(), 0),
                "",
            ),
            None,
        ));
    }
    let told = reader.position();
    let mut next = reader.next();
    // xml-rs places a root that begins the file at the `>` of its start tag. No other start tag is
    // followed by something in the very next column.
    let is_misplaced = reader.doctype_ids().is_none()
        && reader.position() == TextPosition { column: told.column + 1, ..told };
    recorder
        .take(start, if is_misplaced { TextPosition::new() } else { told })
        .map_err(|error| (error, None))?;
    loop {
        let event = next.map_err(|error| recorder.broken(&error, reader.position()))?;
        recorder.take(&event, reader.position()).map_err(|error| (error, None))?;
        if recorder.open.is_empty() {
            return Ok(recorder.recording);
        }
        next = reader.next();
    }
}

impl Recorder {
    /// Each span gets a number of its own, by which [`find_paths`] tells those of one position apart.
    fn span(&mut self, at: TextPosition, columns_on: usize) -> Span {
        let count = |number: u64| usize::try_from(number).unwrap_or(usize::MAX).saturating_add(1);
        let position =
            Position { line: count(at.row), column: count(at.column).saturating_add(columns_on) };
        self.spans += 1;
        Span { end: self.spans, ..Span::without_bytes(position) }
    }

    fn broken(&mut self, error: &xml_rs::reader::Error, reached: TextPosition) -> Broken {
        // An error from below the lexer claims to be at the beginning.
        let at = if error.position() == TextPosition::new() { reached } else { error.position() };
        let cause = match error.kind() {
            ErrorKind::Io(cause) => Some(io::Error::new(cause.kind(), cause.to_string())),
            _ => None,
        };
        (syntax_error(error, self.span(at, 0)), cause)
    }

    /// Counts `bytes` against `max_input`. The markup that they stood in is not known.
    fn count(&mut self, bytes: usize, span: Span) -> Scan<()> {
        self.size += bytes;
        if self.size > self.limits.input {
            Err(self.limits.passed(Limit::Input, span))
        } else {
            Ok(())
        }
    }

    fn take(&mut self, event: &XmlEvent, at: TextPosition) -> Scan<()> {
        match event {
            XmlEvent::StartElement { name, attributes, namespace } => {
                self.start(name, attributes, namespace, at)
            }
            XmlEvent::EndElement { .. } => {
                self.open.pop();
                let span = self.span(at, 2);
                // The end of an empty-element tag has the position of its start.
                let start_position = Position { column: span.position.column - 1, ..span.position };
                let own_start = self.last_start.take().filter(|it| it.position == start_position);
                self.recording.end(own_start.unwrap_or(span), 0);
                Ok(())
            }
            XmlEvent::Characters(text) | XmlEvent::CData(text) | XmlEvent::Whitespace(text) => {
                if self.recording.text_length() == 0 {
                    self.text_span = self.span(at, 0);
                }
                self.recording.text(text, self.text_span);
                self.count(text.len(), self.text_span)?;
                self.limits.check_length(self.recording.text_length(), self.text_span)
            }
            XmlEvent::EndDocument => {
                let kind = SyntaxErrorKind::Unfinished(Within::Element);
                Err(SyntaxError::new(kind, self.span(at, 0), ""))
            }
            _ => Ok(()),
        }
    }

    fn start(
        &mut self,
        name: &OwnedName,
        attributes: &[OwnedAttribute],
        scope: &Namespace,
        at: TextPosition,
    ) -> Scan<()> {
        let name = self.name(name, at);
        self.enter(scope);
        let declared = scope
            .iter()
            .filter(|(prefix, uri)| !uri.is_empty() && !["xml", "xmlns"].contains(prefix));
        if self.open.len() > self.limits.depth {
            return Err(self.limits.passed(Limit::Depth, name.span));
        } else if declared.count() > self.limits.namespaces {
            return Err(self.limits.passed(Limit::Namespaces, name.span));
        }
        let sizes = attributes.iter().map(|it| it.name.local_name.len() + it.value.len());
        self.count(name.written.len() + sizes.sum::<usize>(), name.span)?;
        let names: Vec<PlacedName> = attributes.iter().map(|it| self.name(&it.name, at)).collect();
        let attributes = names.iter().zip(attributes);
        let given = attributes.map(|(name, it)| (name.given(), it.value.as_str(), name.span));
        self.recording.start(name.given(), given);
        self.last_start = Some(name.span);
        Ok(())
    }

    /// Opens an element. xml-rs gives all that is in scope, so its declarations are what has changed.
    fn enter(&mut self, scope: &Namespace) {
        let outer = self.open.last();
        if let Some(same) = outer.filter(|outer| ***outer == *scope) {
            self.open.push(same.clone());
            return;
        }
        let is_new = |(prefix, uri): &(&str, &str)| {
            !["xml", "xmlns"].contains(prefix)
                && outer.and_then(|outer| outer.get(*prefix)).unwrap_or_default() != *uri
        };
        for (prefix, uri) in scope.iter().filter(is_new) {
            self.recording.declare(Declaration::new(prefix, uri));
        }
        self.open.push(Rc::new(scope.clone()));
    }

    fn name(&mut self, name: &OwnedName, at: TextPosition) -> PlacedName {
        let written = name.borrow().to_repr();
        let span = self.span(at, 1);
        PlacedName { written, namespace: name.namespace_ref().map(Into::into), span }
    }
}

/// Sets the path of each draft that points into `recording`. What lies around the first event is not
/// known, so a path begins with `//`.
pub(crate) fn find_paths<'a>(recording: &Recording, drafts: impl Iterator<Item = &'a mut Draft>) {
    let mut builder = OutlineBuilder::default();
    let mut names = HashMap::new();
    let mut last = 0;
    for event in (0..).map_while(|index| recording.event(index)) {
        let spans = &recording.spans[event.name_span()..event.spans.end];
        let Some((name, attributes)) = event.start_tag() else {
            builder.close(last.max(spans[0].end));
            continue;
        };
        builder.open(name, spans[0].end);
        let attributes = attributes.map(|[name, _]| name).zip(spans[1..].iter().step_by(2));
        for (name, span) in attributes.chain([(name, &spans[0])]) {
            names.insert(span.end, name);
            last = last.max(span.end);
        }
    }
    let outline = builder.finish();
    for draft in drafts.filter(|draft| draft.span().has_place()) {
        let place = draft.span().end;
        let (path, element) = outline.path(place, "", |start| names[&start]);
        draft.path = match names.get(&place).filter(|_| element != Some(place)) {
            Some(attribute) => format!("/{path}{}", attribute_step(attribute)),
            None => format!("/{path}"),
        };
    }
}
