//! A whole document piece by piece, for tools that cannot know its structure beforehand.

use std::io::{self, Read};

use super::ancestor;
use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::wording::shortened;
use crate::diagnostic::{Anchor, Diagnostic, Error, Source};
use crate::input::{InputFault, Window};
use crate::machine::Machine;
use crate::parse::{SavedTag, StreamParser, Tag, Want, sources};
use crate::recover;
use crate::tree::Element;

/// One piece of a document, as [`Binder::scan`] gives it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A start tag: an element with its name, attributes and prefixes, but no content or position.
    Start(Element),
    /// All text between two tags, with its white space. It is never empty.
    Text(&'a str),
    /// The end of the innermost open element.
    End,
}

impl Binder {
    /// Shows each tag and text of a document to `visit`, and returns the warnings. It needs memory for
    /// one of them at a time, and reads encodings, entities and attribute defaults as a load does.
    ///
    /// ```
    /// use xmlbind::{Binder, Event};
    ///
    /// let mut names = Vec::new();
    /// Binder::default().scan("<a>one<b/></a>".as_bytes(), |event| {
    ///     if let Event::Start(tag) = event {
    ///         names.push(tag.name().to_owned());
    ///     }
    /// })?;
    /// assert_eq!(names, ["a", "b"]);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If reading fails, or the XML is ill-formed or passes a limit. What came before has been visited.
    pub fn scan(
        &self,
        mut reader: impl Read,
        mut visit: impl FnMut(Event<'_>),
    ) -> Result<Vec<Diagnostic>, Error> {
        let parser = StreamParser::new(Window::for_reader(), self);
        Scan { parser, binder: self, warnings: Vec::new() }.run(&mut reader, &mut visit)
    }
}

struct Scan<'b> {
    parser: StreamParser,
    binder: &'b Binder,
    warnings: Vec<Diagnostic>,
}

impl Scan<'_> {
    fn run(
        mut self,
        input: &mut dyn Read,
        visit: &mut dyn FnMut(Event<'_>),
    ) -> Result<Vec<Diagnostic>, Error> {
        self.parser.begin_gap(|_| {});
        let warning = self.parser.open_document(input, self.binder.parser);
        self.check(warning.map(|it| *it))?;
        let mut saved = SavedTag::default();
        loop {
            let tag = self.parser.next(input, Want::Text);
            let event = match tag {
                Tag::Start => {
                    saved.save(&self.parser);
                    Event::Start(ancestor::start_tag(&saved, &self.parser, None))
                }
                Tag::End => Event::End,
                Tag::Stop | Tag::Pause => break,
            };
            let text = self.parser.str(self.parser.event().text);
            if !text.is_empty() {
                visit(Event::Text(text));
            }
            visit(event);
            let warning = self.parser.encoding_warning(false);
            self.check(warning)?;
            self.parser.begin_gap(|_| {});
            if self.parser.depth() == 0 {
                self.parser.close_document(input);
                break;
            }
        }
        let warning = self.parser.encoding_warning(true).filter(|_| !self.parser.is_stopped());
        self.check(warning).map(|()| self.warnings)
    }

    /// Reports `warning` and ill-formed XML, while their text is still in memory.
    fn check(&mut self, warning: Option<InputFault>) -> Result<(), Error> {
        if self.parser.has_defects() && self.warnings.len() >= self.binder.max_errors.max(1) {
            self.parser.take_defects();
        }
        if warning.is_none() && self.parser.fault().is_none() && !self.parser.has_defects() {
            return Ok(());
        }
        let mut nothing = io::empty();
        let mut machine = Machine::new(&mut self.parser, &mut nothing, self.binder, true);
        machine.log.sink.extend(warning.map(recover::input::draft));
        let Some(findings) = machine.finish(true) else { return Ok(()) };
        let parser = &mut self.parser;
        let drafts = findings.sink.errors.iter().chain(&findings.sink.warnings);
        let labels = drafts.flat_map(|draft| &draft.labels);
        let starts = labels.filter_map(|label| parser.locator().offset_of(label.span()));
        let start = starts.fold(parser.offset(), usize::min);
        let cause = parser.fault().is_some().then(|| parser.finish_line(&mut nothing)).flatten();
        let step = |level| format!("/{}", shortened(chars::split_prefix(parser.name_at(level)).1));
        let anchor = Some(Anchor::fixed((0..parser.depth()).map(step).collect()));
        let source = sources::record(parser, self.binder.document_name(), start, String::new());
        let finished = findings.conclude(&Source { anchor, ..source }, cause, false)?;
        self.warnings.extend(finished.warnings);
        Ok(())
    }
}
