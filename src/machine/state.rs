//! The state of one load.

use std::cell::{Cell, RefCell};
use std::io::Read;
use std::sync::Arc;

use super::outcome::{PendingReport, Purpose};
use crate::binder::Binder;
use crate::config::Assembly;
use crate::diagnostic::Span;
use crate::diagnostic::nested::{self, NestedWarnings};
use crate::model::{Attribute, Counter, Route, Shape, Token};
use crate::parse::{ElementState, Event, Maker, PullParser, RawSpan, Tag, Want};
use crate::recover::{BindError, Log, Pending};
use crate::tree::{Element, Origin, TreeBuilder};
use crate::value::Keys;

use smallvec::SmallVec;

/// What all open frames know of their children. A stream keeps its room from record to record.
#[derive(Default)]
pub(crate) struct Stacks {
    /// For the frames that go by masks: the index of each child that has come, then of a group's own
    /// child, and the place of its first element.
    pub(super) firsts: Vec<(u8, Option<u8>, RawSpan)>,
    /// For the others.
    pub(super) counters: Vec<Counter<RawSpan>>,
}

/// What matching has found out about the latest child, beside the index of its parameter.
///
/// That index is all that `Frame::next_child` returns, so that it fits a register. Generated code then
/// calls the parameter's slot, which finds the rest here.
#[derive(Default)]
pub(super) struct MatchedChild {
    /// The steps through nested groups that lead to it. Each group takes its own step off.
    pub(super) route: Route,
    /// Whether it is the text of the event, and not the element of its tag.
    pub(super) is_text: bool,
    /// For a choice by name: the variant, if the index of names has already found it.
    pub(super) variant: Option<u8>,
}

/// The text of an element that child elements have cut into pieces.
pub(super) struct JoinedText {
    pub(super) text: String,
    /// The place of the first piece.
    pub(super) at: RawSpan,
}

pub struct Machine<'m, 'de> {
    pub(crate) parser: &'m mut PullParser<'de>,
    pub(super) input: &'m mut dyn Read,
    pub(crate) binder: &'m Binder,
    pub(crate) purpose: Purpose,
    pub(crate) log: Log,
    nested_warnings: NestedWarnings,
    pub(crate) stacks: Stacks,
    /// For each open frame that goes by counters: the errors that wait for its end.
    pub(super) pending: Vec<Option<Box<Pending<'static>>>>,
    pub(super) matched: MatchedChild,
    pub(super) claims: Claims,
    /// The text of the element that was read last, if it had to be joined. It is kept like the text of the
    /// event, because `Spanned` asks for its place after the value's own `read` has returned.
    pub(super) joined_text: Option<JoinedText>,
    pub(super) keys: RefCell<Keys>,
    /// Whether a value holds a span, so that the source must be kept.
    has_given_spans: Cell<bool>,
    pub(super) origin: Option<Arc<Origin>>,
    pub(super) trees: Option<Box<TreeBuilder>>,
    /// Set if the events are those of a tree with variables, includes or layers.
    pub(crate) assembly: Option<Box<Assembly>>,
}

impl<'m, 'de> Machine<'m, 'de> {
    #[inline(always)]
    pub(crate) fn new(
        parser: &'m mut PullParser<'de>,
        input: &'m mut dyn Read,
        binder: &'m Binder,
        purpose: Purpose,
    ) -> Self {
        // Allocating first lets the compiler build the rest in place, as nothing can unwind after it.
        let skips = binder.report_skipped.then(Box::default);
        Self {
            parser,
            input,
            binder,
            purpose,
            log: Log::new(binder, skips),
            nested_warnings: NestedWarnings::open(binder.max_errors),
            stacks: Stacks::default(),
            pending: Vec::new(),
            matched: MatchedChild::default(),
            claims: Claims::default(),
            joined_text: None,
            keys: RefCell::default(),
            has_given_spans: Cell::new(false),
            origin: None,
            trees: None,
            assembly: None,
        }
    }

    #[inline]
    pub(crate) fn next(&mut self, want: Want) -> Tag {
        self.parser.next(self.input, want)
    }

    /// Reads to the end of the element whose start tag is the event.
    pub(super) fn skip(&mut self) {
        self.parser.skip(self.input);
    }

    /// Makes the events give `element` next, and moves to its start tag. What has no place of its own is
    /// at `start`.
    pub(crate) fn replay(&mut self, element: &Element, start: Span, maker: Maker) -> Option<()> {
        let scope = self.parser.nesting().namespaces.scope();
        self.parser.replay(element.record(start, &scope), maker);
        (self.next(Want::Elements) == Tag::Start).then_some(())
    }

    /// Whether constructors are called. They are not while a layer is checked alone.
    #[inline]
    pub(super) fn builds_values(&self) -> bool {
        self.assembly.as_ref().is_none_or(|assembly| assembly.builds_values())
    }

    #[cold]
    pub(super) fn report(&mut self, error: BindError) {
        self.log.report(self.parser, error);
    }

    /// Skips the element of the start tag, which an error keeps from being read.
    #[cold]
    pub(super) fn abandon<T>(&mut self, error: Option<BindError>) -> Option<T> {
        error.into_iter().for_each(|error| self.report(error));
        self.log.has_unread_parts = true;
        self.skip();
        None
    }

    /// The element of the start tag, for matching.
    #[inline]
    pub(super) fn token(&self) -> Token<'_> {
        Token::of(self.parser.name().resolved())
    }

    /// The level of the element that holds the child which was matched last.
    pub(super) fn parent_level(&self) -> usize {
        if self.matched.is_text {
            return self.parser.text_level();
        }
        let depth = self.parser.depth();
        match self.parser.event().element_state() {
            ElementState::Open => depth.saturating_sub(2),
            ElementState::Closed => depth.saturating_sub(1),
        }
    }

    /// `span` with its line, its column and its document, for a value to keep.
    #[inline(always)]
    pub(crate) fn give(&self, span: Span) -> Span {
        self.has_given_spans.set(true);
        self.parser.placed(span, self.binder)
    }

    /// Like `give`, for the name in the current tag.
    pub(crate) fn give_tag(&self) -> Span {
        self.give(self.parser.span(self.parser.event().name.at))
    }

    /// Whether a name that a wildcard takes is worth comparing with the declared ones.
    #[inline]
    pub(super) fn looks_for_typos(&self) -> bool {
        let sink = &self.log.sink;
        (self.purpose.gives_warnings || sink.denies_warnings()) && sink.wants_warnings()
    }

    /// Ends the load. There is no report if it has left nothing to report, check or keep.
    #[inline]
    pub(crate) fn finish(&mut self, has_value: bool) -> Option<PendingReport> {
        self.log.add_defects(self.parser);
        if let Some(warnings) = self.nested_warnings.close() {
            self.log.sink.extend(warnings);
        }
        let is_plain = self.log.sink.is_empty()
            && self.keys.get_mut().len() == 0
            && !self.has_given_spans.get();
        if has_value && is_plain && self.parser.error().is_none() {
            return None;
        }
        self.pending_report(has_value)
    }

    #[inline(never)]
    fn pending_report(&mut self, has_value: bool) -> Option<PendingReport> {
        let has_all_ids = !self.log.has_unread_parts && !self.parser.is_stopped();
        let errors = self.keys.get_mut().errors(has_all_ids, self.log.sink.limit() + 1);
        self.log.sink.errors.extend(errors);
        self.log.finish(self.parser, self.purpose.root, has_value);
        let sink = &mut self.log.sink;
        if sink.errors.is_empty() && !self.purpose.gives_warnings && !nested::is_awaited() {
            sink.warnings.clear();
        }
        if sink.is_empty() && !self.has_given_spans.get() {
            return None;
        }
        sink.is_fatal = self.parser.is_stopped();
        let mut sources = self.parser.kept_sources();
        let mut files = Vec::new();
        if let Some(assembly) = self.assembly.take() {
            assembly.provenance.explain(sink.errors.iter_mut().chain(&mut sink.warnings));
            sources.extend_from_slice(&assembly.provenance.sources);
            files = assembly.provenance.files();
            if let Some(origin) = &self.origin {
                origin.keep(assembly.provenance);
            }
        }
        let name = self.purpose.document_name(self.parser, self.binder);
        Some(PendingReport {
            sink: std::mem::take(sink),
            name,
            origin: self.origin.take(),
            sources,
            files,
        })
    }
}

/// Which attributes of the start tag have been taken.
#[derive(Default)]
pub(super) struct Claims {
    /// The shape whose attributes are being read, until its children begin.
    pub(super) shape: Option<&'static Shape>,
    /// Required attributes that were looked for in vain.
    pub(super) absent: Vec<&'static Attribute>,
    /// The number of an event, and which of its attributes have been taken beside those expected.
    others: (usize, SmallVec<[bool; 16]>),
}

impl Claims {
    pub(super) fn claim(&mut self, event: &Event, index: usize) {
        let (number, taken) = &mut self.others;
        if std::mem::replace(number, event.number) != event.number {
            *taken = SmallVec::from_elem(false, event.attributes.len());
        }
        taken[index] = true;
    }

    pub(super) fn is_claimed(&self, event: &Event, index: usize) -> bool {
        event.expected.has(index) || (self.others.0 == event.number && self.others.1[index])
    }

    /// The indices of those that have not been taken.
    pub(super) fn free(&self, event: &Event) -> SmallVec<[usize; 8]> {
        (0..event.attributes.len()).filter(|&index| !self.is_claimed(event, index)).collect()
    }
}
