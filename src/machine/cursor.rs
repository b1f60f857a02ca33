//! The state of one run, and of each element that is being bound.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::Read;
use std::sync::Arc;

use super::trouble::Trouble;
use crate::binder::Binder;
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Invalid, Kind, Sink, Span};
use crate::model::{Attribute, Progress, Route, Shape, Subject, Tally};
use crate::parse::{At, Events, Tag, Want};
use crate::tree::Origin;
use crate::value::Keys;

/// Where the machine is in the document, and what it has found so far.
pub struct Cursor<'c, 'de> {
    pub(crate) events: &'c mut Events<'de>,
    pub(super) input: &'c mut dyn Read,
    pub(super) binder: &'c Binder,
    pub(crate) sink: Sink,
    /// Grows with each mistake, even one whose report waits for the end of its element.
    pub(super) faults: usize,
    /// How many reports wait like that.
    pub(super) undecided: usize,
    /// The tallies of all open frames.
    pub(crate) tallies: Vec<Tally<At>>,
    /// The way through groups to the child that was matched last.
    pub(super) route: Route,
    /// The shape whose attributes are being read. There is none once its children have begun.
    pub(super) attributes_of: Option<&'static Shape>,
    /// How many attributes have been taken in the order of the start tag, from its first on.
    pub(super) next_attribute: usize,
    /// Required attributes that were looked for in vain.
    pub(super) absent: Vec<&'static Attribute>,
    /// Unknown elements that open frames have passed over, in case one is a misspelling. Each
    /// has the number of children that were placed before it.
    pub(super) skipped: Vec<(At, usize)>,
    /// Whether the child that was matched last is the text of the event, not its tag.
    pub(super) is_on_text: bool,
    /// Whether a mistake has left part of the document unread, and ids with it.
    pub(super) has_unread_parts: bool,
    pub(super) keys: RefCell<Keys<Span>>,
    /// Whether a value holds a span, so that the source must be kept.
    pub(super) has_given_spans: Cell<bool>,
    pub(super) origin: Option<Arc<Origin>>,
}

/// One element that is being bound.
pub struct Frame {
    pub(super) shape: &'static Shape,
    /// The number of elements around it.
    pub(super) level: usize,
    /// Where its tallies begin.
    pub(super) tallies: usize,
    pub(super) skipped: usize,
    faults: usize,
    /// How many children have found a parameter.
    pub(super) placed: usize,
    /// Whether the text of the event has been given out, and its tag is still to come.
    pub(super) holds_tag: bool,
    pub(super) trouble: Option<Box<Trouble>>,
}

/// Where a value that is being read began.
#[derive(Clone, Copy)]
pub struct Mark {
    at: At,
    level: usize,
    faults: usize,
}

impl<'c, 'de> Cursor<'c, 'de> {
    pub(crate) fn new(
        events: &'c mut Events<'de>,
        input: &'c mut dyn Read,
        binder: &'c Binder,
        keep_warnings: bool,
    ) -> Self {
        Self {
            events,
            input,
            binder,
            sink: binder.sink(keep_warnings),
            faults: 0,
            undecided: 0,
            tallies: Vec::new(),
            route: Route::new(),
            attributes_of: None,
            next_attribute: usize::MAX,
            absent: Vec::new(),
            skipped: Vec::new(),
            is_on_text: false,
            has_unread_parts: false,
            keys: RefCell::default(),
            has_given_spans: Cell::new(false),
            origin: None,
        }
    }

    #[inline]
    pub(super) fn advance(&mut self, want: Want) -> Tag {
        self.events.advance(self.input, want)
    }

    /// Begins a record, which cannot be nil unless it takes `xsi:nil` itself. If it is, it has been read.
    #[inline]
    pub fn open_record(&mut self, shape: &'static Shape) -> Option<Frame> {
        let is_refused = self.events.event.has_prefixes && !shape.takes_nil() && self.refuses_nil();
        (!is_refused).then(|| self.open(shape))
    }

    /// Begins the element whose start tag is the event.
    #[inline]
    pub fn open(&mut self, shape: &'static Shape) -> Frame {
        let frame = self.frame(shape, self.events.depth() - 1);
        (self.attributes_of, self.next_attribute) = (Some(shape), 0);
        let ends_at_once = shape.may_end_at_once() && self.events.is_self_closed();
        if !shape.children.is_empty() && !ends_at_once {
            self.begin_children(shape);
        }
        frame
    }

    #[inline]
    pub(super) fn frame(&self, shape: &'static Shape, level: usize) -> Frame {
        let (tallies, skipped) = (self.tallies.len(), self.skipped.len());
        Frame {
            shape,
            level,
            tallies,
            skipped,
            faults: self.faults,
            placed: 0,
            holds_tag: false,
            trouble: None,
        }
    }

    fn begin_children(&mut self, shape: &'static Shape) {
        let first = self.tallies.len();
        if self.tallies.capacity() == 0 {
            self.tallies = Vec::with_capacity(16);
        }
        self.tallies.extend((0..shape.width).map(|_| Tally::default()));
        if shape.has_groups {
            let events = &*self.events;
            let mut progress = Progress { shape, tallies: &mut self.tallies[first..] };
            progress.begin(&|group| super::attributes::has_any_of(events, group));
        }
    }

    /// Finishes the element of `frame`, and tells whether it was free of mistakes.
    #[inline]
    pub fn close(&mut self, frame: Frame) -> bool {
        let Frame { tallies, skipped, faults, .. } = frame;
        if frame.trouble.is_some() {
            self.settle(frame);
        }
        self.tallies.truncate(tallies);
        self.skipped.truncate(skipped);
        self.faults == faults && !self.events.is_stopped()
    }

    /// Marks the beginning of a record, or of one run of a group.
    #[inline]
    #[must_use]
    pub fn mark(&self) -> Mark {
        let level = if self.attributes_of.is_some() {
            self.events.depth() - 1
        } else {
            self.parent_level()
        };
        Mark { at: self.events.event.name.at, level, faults: self.faults }
    }

    /// Marks the element of the start tag, which has no frame.
    pub(super) fn mark_element(&self) -> Mark {
        Mark { level: self.events.depth() - 1, ..self.mark() }
    }

    /// Whether nothing has gone wrong since `mark`, so that a constructor may be called.
    #[inline]
    #[must_use]
    pub fn is_sound_since(&self, mark: Mark) -> bool {
        self.faults == mark.faults && !self.events.is_stopped()
    }

    /// Reports that a constructor refused the element or group that began at `mark`.
    #[cold]
    pub fn refuse<T>(&mut self, mark: Mark, reason: Invalid) -> Option<T> {
        self.refuse_at(mark, Kind::Constructor, reason);
        None
    }

    pub(super) fn refuse_at(&mut self, mark: Mark, kind: Kind, reason: Invalid) {
        let span = self.events.span(mark.at);
        let element = self.element(mark.level);
        for mut draft in reason.into_drafts(kind, span, |reason| reason) {
            if draft.kind == kind && draft.labels.len() == 1 {
                if draft.span() == span && draft.labels[0].message.is_empty() {
                    draft.labels[0].message = format!("in this {element}");
                }
                draft = draft.label(span, "in this element");
            }
            self.report(draft);
        }
    }

    #[cold]
    pub(crate) fn report(&mut self, draft: Draft) {
        self.faults += usize::from(!draft.is_warning);
        self.sink.push(draft);
        self.halt_at_limit();
    }

    pub(super) fn halt_at_limit(&mut self) {
        if self.sink.overflows_with(self.undecided) {
            self.events.halt();
        }
    }

    /// Reads to the end of the element whose start tag is the event.
    pub(super) fn skip(&mut self) {
        self.events.skip(self.input);
    }

    /// Skips an element that a mistake keeps from being read.
    pub(super) fn abandon(&mut self) {
        self.has_unread_parts = true;
        self.skip();
    }

    pub(super) fn context_value<T: Any + Clone>(&mut self) -> Option<T> {
        let mark = self.mark();
        self.binder
            .context
            .get::<T>()
            .cloned()
            .map_or_else(|reason| self.refuse(mark, reason), Some)
    }

    /// The element of the start tag, for matching.
    pub(crate) fn subject(&self) -> Subject<'_> {
        subject(self.events)
    }

    /// The level of the element that holds the text of the event.
    pub(super) fn text_level(&self) -> usize {
        self.events.depth() - if self.events.event.tag == Tag::Start { 2 } else { 0 }
    }

    /// The level of the element that holds the child which was matched last.
    pub(super) fn parent_level(&self) -> usize {
        if self.is_on_text { self.text_level() } else { self.events.depth().saturating_sub(2) }
    }

    /// The name of the element at `level`, as a message writes it.
    pub(super) fn element(&self, level: usize) -> String {
        tag(&self.events.name_at(level))
    }

    /// The name of the current start tag, as a message writes it.
    pub(super) fn found(&self) -> String {
        tag(self.events.str(self.events.event.name.written))
    }

    /// The span of the name in the current tag.
    pub(super) fn here(&self) -> Span {
        self.events.span(self.events.event.name.at)
    }

    pub(super) fn start_of(&self, level: usize) -> Span {
        self.events.span(self.events.place_at(level))
    }

    /// `span` with its line and column, for a value to keep.
    pub(super) fn give(&self, span: Span) -> Span {
        self.has_given_spans.set(true);
        self.events.locate(span)
    }

    #[cold]
    pub(super) fn warn_obsolete(&mut self, what: impl Display, at: At, advice: &str) {
        if self.sink.wants_warnings() {
            let draft = Draft::new(Kind::Obsolete, format!("{what} is obsolete: {advice}"));
            self.report(
                draft
                    .label(self.events.span(at), "this still works, but should be replaced")
                    .warning(),
            );
        }
    }
}

#[inline]
pub(crate) fn subject<'a>(events: &'a Events<'_>) -> Subject<'a> {
    let name = &events.event.name;
    Subject::Element {
        key: name.key,
        local: events.str(name.local()),
        uri: events.uri(name),
        is_like_parent: events.is_like_parent(),
        is_stranger: false,
    }
}
