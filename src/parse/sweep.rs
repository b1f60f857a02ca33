//! Finds all the errors in a text that one escape or one letter may fix.
//!
//! The parser stops at its first error, so fixing thousands would take as many loads. This reads on as
//! if each had been fixed, and stops at markup that it does not understand.

use std::ops::Range;

use xml_rs::common::is_name_start_char;

use super::error::{SyntaxError, SyntaxErrorKind};
use super::lossless::{self, Attributes, Markup};
use super::raw_span::RawSpan;
use super::rules::Rules;
use super::scanner::lexer::Lexer;
use super::scanner::reference::{self, Reference};
use super::scanner::value;
use crate::binder::Binder;
use crate::defect::Defect;
use crate::html;

pub(crate) struct Sweep<'a> {
    lexer: Lexer<'a>,
    binder: &'a Binder,
    rules: Rules,
    /// The offset of the error that has stopped the parser.
    from: usize,
    /// Whether something may define entities. Only `undefined` is then known not to be one.
    may_have_entities: bool,
    undefined: &'a str,
    /// The names of the open elements.
    open: Vec<Range<usize>>,
    /// The offset of the root element.
    pub(crate) root: usize,
    /// In document order, without those that the binder tolerates.
    pub(crate) errors: Vec<SyntaxError>,
}

impl<'a> Sweep<'a> {
    /// Finds the errors of `text`, if one of them is the one at `from` that has stopped the parser.
    pub(crate) fn run(text: &'a str, from: usize, binder: &'a Binder) -> Self {
        let mut sweep = Self {
            lexer: Lexer(text),
            binder,
            rules: Rules::of(binder),
            from,
            may_have_entities: binder.dtd.is_some() || binder.entities.is_some(),
            undefined: "",
            open: Vec::new(),
            root: 0,
            errors: Vec::new(),
        };
        let mut at = Some(0);
        while let Some(from) = at {
            let next = memchr::memchr3(b'<', b'&', b']', &text.as_bytes()[from..]);
            at = next.and_then(|distance| sweep.step(from + distance));
        }
        sweep.errors.sort_by_key(|error| error.at.start);
        if sweep.errors.first().is_some_and(|first| first.at.start != from) {
            sweep.errors.clear();
        }
        sweep
    }

    /// Reads what begins `at`, and returns where to go on.
    fn step(&mut self, at: usize) -> Option<usize> {
        let lexer = self.lexer;
        let rest = &lexer.0[at..];
        let next = rest[1..].chars().next()?;
        if rest.starts_with('<') && (is_name_start_char(next) || "/!?".contains(next)) {
            return self.markup(at);
        } else if self.open.is_empty() {
            // Outside the root, there is no text to escape.
        } else if rest.starts_with('<') {
            let at = RawSpan::new(at, at + 1);
            self.add(*SyntaxError::new(SyntaxErrorKind::TagWithoutName, at, &next.to_string()));
        } else if rest.starts_with('&') {
            self.reference(at);
        } else if rest.starts_with("]]>") {
            self.add(*lexer.error(SyntaxErrorKind::CdataEndInText, RawSpan::new(at, at + 3)));
        }
        Some(at + 1)
    }

    fn markup(&mut self, start: usize) -> Option<usize> {
        let text = self.lexer.0;
        let (markup, end) = lossless::markup_at(text, start);
        match markup {
            Markup::Doctype => self.may_have_entities = true,
            Markup::Section(_) | Markup::Stray => {}
            Markup::EndTag => self.end_tag(start)?,
            Markup::StartTag | Markup::EmptyTag => {
                if self.open.is_empty() {
                    self.root = start;
                }
                Attributes::of(text, start).for_each(|attribute| self.value(attribute.value));
                if !text[..end].ends_with('>') || self.open.len() >= self.binder.max_depth {
                    return None;
                } else if markup == Markup::StartTag {
                    self.open.push(lossless::tag_name(text, start));
                }
            }
        }
        let is_tag = matches!(markup, Markup::EndTag | Markup::EmptyTag);
        let has_root_ended = is_tag && self.open.is_empty();
        (!has_root_ended).then_some(end)
    }

    fn end_tag(&mut self, start: usize) -> Option<()> {
        let text = self.lexer.0;
        lossless::well_formed_tag_end(text, start, |name| !name.is_empty())?;
        let found = lossless::tag_name(text, start + 1);
        let name = &text[found.clone()];
        let open = self.open.pop()?;
        if text[open.clone()] == *name {
            return Some(());
        } else if self.open.iter().any(|outer| text[outer.clone()] == *name) {
            return None;
        }
        let at = RawSpan::new(found.start, found.end);
        let error = SyntaxError::new(SyntaxErrorKind::MismatchedEnd, at, name);
        self.add(*error.related(RawSpan::new(open.start, open.end), &text[open]));
        Some(())
    }

    fn value(&mut self, range: Range<usize>) {
        let text = &self.lexer.0[range.clone()];
        if let Some(bracket) = text.find('<') {
            self.add(*value::bracket(self.lexer, range.start, range.start + bracket));
        }
        text.match_indices('&').for_each(|(at, _)| self.reference(range.start + at));
    }

    fn reference(&mut self, at: usize) {
        match reference::read(self.lexer, at, &self.rules) {
            Ok((Reference::Entity(name), end)) => {
                if at == self.from {
                    self.undefined = name;
                }
                if !self.may_have_entities || name == self.undefined {
                    let kind = SyntaxErrorKind::UndefinedEntity { may_be_external: false };
                    let error = SyntaxError::new(kind, RawSpan::new(at, end), name);
                    self.add(*error.being(html::entity(name).map(|_| Defect::HtmlEntities)));
                }
            }
            Ok(_) => {}
            Err(error) => self.add(*error),
        }
    }

    fn add(&mut self, error: SyntaxError) {
        let is_tolerated = error.defect.is_some_and(|it| self.binder.tolerated.has(it));
        if error.at.start >= self.from && !is_tolerated {
            self.errors.push(error);
        }
    }
}
