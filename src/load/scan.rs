//! A whole document piece by piece, for tools that cannot know its structure beforehand.

use std::io::Read;

use super::open_path::OpenPath;
use super::passed::{Passed, add_warnings, drop_surplus_defects};
use crate::binder::Binder;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::{InputError, Window};
use crate::machine::Purpose;
use crate::parse::{EventAttribute, PullParser, StreamParser, Tag, Want};
use crate::recover;
use crate::tree::{Attribute, Element, NameCache, SpanPair};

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
        let parser = StreamParser::new(Window::for_reader().live(), self);
        Scan {
            parser,
            binder: self,
            open_path: OpenPath::new(),
            passed: Passed::default(),
            warnings: Vec::new(),
        }
        .run(&mut reader, &mut visit)
    }
}

struct Scan<'b> {
    parser: StreamParser,
    binder: &'b Binder,
    open_path: OpenPath,
    passed: Passed,
    warnings: Vec<Diagnostic>,
}

impl Scan<'_> {
    fn run(
        mut self,
        input: &mut dyn Read,
        visit: &mut dyn FnMut(Event<'_>),
    ) -> Result<Vec<Diagnostic>, Error> {
        self.begin_step();
        let warning = self.parser.open_document(input, self.binder.parser);
        self.check(warning.map(|it| *it))?;
        let mut names = NameCache::new(None);
        loop {
            let tag = self.parser.next(input, Want::Text);
            let event = match tag {
                Tag::Start => {
                    let depth = self.parser.depth() - 1;
                    let index = self.open_path.count(depth, self.parser.name().written());
                    self.open_path.open(depth, index);
                    Event::Start(start_tag(&self.parser, &mut names))
                }
                Tag::End => Event::End,
                Tag::Stop | Tag::Pause => break,
            };
            let error = self.parser.check_encoding(false);
            self.check(error)?;
            let text = self.parser.str(self.parser.event().text);
            if !text.is_empty() {
                visit(Event::Text(text));
            }
            visit(event);
            self.begin_step();
            if self.parser.depth() == 0 {
                self.parser.close_document(input);
                break;
            }
        }
        let error = self.parser.check_encoding(true);
        self.check(error).map(|()| self.warnings)
    }

    fn begin_step(&mut self) {
        self.parser.begin_step(|_| {});
        self.passed = Passed::next(&self.parser, &self.open_path);
    }

    /// Reports `error` and ill-formed XML.
    #[inline]
    fn check(&mut self, error: Option<InputError>) -> Result<(), Error> {
        if self.parser.has_defects() {
            drop_surplus_defects(&mut self.parser, &mut self.warnings, self.binder);
        }
        if error.is_none() && self.parser.error().is_none() && !self.parser.has_defects() {
            return Ok(());
        }
        let draft = error.map(recover::input::draft);
        let options = (self.binder, Purpose::untyped(true));
        match self.passed.report(draft, &mut self.parser, &self.open_path, options) {
            Ok(more) => add_warnings(&mut self.warnings, more, self.binder),
            Err(error) => {
                return Err(error.after(std::mem::take(&mut self.warnings)).fatal_if(true));
            }
        }
        Ok(())
    }
}

/// The parser's start tag as an element.
#[inline]
fn start_tag(parser: &PullParser<'_>, names: &mut NameCache) -> Element {
    let name = names.of_found(parser.name());
    let attribute = |found: &EventAttribute| Attribute {
        name: names.of_found(parser.found(&found.name)),
        value: parser.str(found.value).into(),
        spans: SpanPair::default(),
    };
    let attributes = match &parser.event().attributes[..] {
        [] => Box::default(),
        found => found.iter().map(attribute).collect(),
    };
    Element::from_tag(name, attributes, SpanPair::default())
}
