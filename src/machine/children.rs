//! The way through an element's children when all is in order.

use super::attributes::{matches, position};
use super::cursor::{Cursor, Frame, subject};
use super::values::Holder;
use crate::chars::{self, XSI};
use crate::diagnostic::{Draft, Kind};
use crate::model::{
    Child, Name, Namespaces, Offer, Progress, Reading, Shape, Subject, Tally, Term,
};
use crate::parse::{At, Events, Tag, Want};

const NIL: &[Name] = &[Name::new("xsi", "nil", Namespaces::OneOf(&[XSI]))];

impl Cursor<'_, '_> {
    /// Moves to the next child that a parameter takes, and returns the index of that parameter.
    /// Returns `None` at the end of the element.
    #[inline(always)]
    pub fn next_child(&mut self, frame: &mut Frame) -> Option<usize> {
        if frame.shape.may_end_at_once() && !frame.holds_tag && self.events.take_self_closing() {
            return None;
        }
        self.find_child(frame)
    }

    fn find_child(&mut self, frame: &mut Frame) -> Option<usize> {
        if frame.shape.is_flat && frame.trouble.is_none() {
            let events = &mut *self.events;
            match events.advance_quickly(Want::Elements) {
                Some(Tag::Start) => {
                    if let Some(index) = place_by_name(events, &mut self.tallies, frame) {
                        frame.placed += 1;
                        return Some(index);
                    }
                }
                Some(Tag::End) if !is_short(&self.tallies, frame) => return None,
                Some(_) => {}
                None => return self.search_child(frame),
            }
            frame.holds_tag = true;
        }
        self.search_child(frame)
    }

    #[inline(never)]
    fn search_child(&mut self, frame: &mut Frame) -> Option<usize> {
        loop {
            if frame.shape.is_mixed {
                if let Some(index) = self.next_text(frame) {
                    return Some(index);
                }
            } else if !std::mem::take(&mut frame.holds_tag) {
                self.advance(Want::Elements);
                if !self.events.event.text.is_empty() {
                    self.stray_text(frame);
                }
            }
            match self.events.event.tag {
                Tag::Start => {
                    let placed = if frame.trouble.is_none() { self.place(frame) } else { None };
                    if let Some(index) = placed.or_else(|| self.recover(frame)) {
                        frame.placed += 1;
                        return Some(index);
                    }
                }
                Tag::End => {
                    self.end_children(frame);
                    return None;
                }
                Tag::Stop => return None,
            }
        }
    }

    /// Reads to the end of an element that declares no children.
    #[inline]
    pub fn no_children(&mut self, frame: &mut Frame) {
        if !self.events.take_self_closing() {
            self.find_child(frame);
        }
    }

    #[inline]
    pub(super) fn progress(&mut self, frame: &Frame) -> Progress<'_, At> {
        Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] }
    }

    #[inline]
    fn place(&mut self, frame: &Frame) -> Option<usize> {
        if !frame.shape.is_flat {
            return self.offer(frame, None);
        }
        let quickly = place_by_name(self.events, &mut self.tallies, frame);
        quickly.or_else(|| self.is_declared(frame.shape).then(|| self.offer(frame, None))?)
    }

    /// Whether any child of `shape` has the name of the start tag, or is a wildcard.
    #[inline]
    pub(super) fn is_declared(&self, shape: &Shape) -> bool {
        if shape.is_flat {
            return shape
                .children
                .iter()
                .any(|child| matches(self.events, &self.events.event.name, &child.name));
        }
        shape.has_wildcard || shape.accepts(&subject(self.events))
    }

    /// Offers `text`, or else the element of the start tag.
    #[inline(never)]
    fn offer(&mut self, frame: &Frame, text: Option<Subject<'static>>) -> Option<usize> {
        let event = &self.events.event;
        let (subject, at) = match text {
            Some(text) => (text, event.text_at),
            None => (frame.shape.classify(subject(self.events)), event.name.at),
        };
        let mut progress =
            Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] };
        match progress.offer(&subject, at, &mut self.route) {
            Offer::Taken(index) => Some(index),
            _ => None,
        }
    }

    #[inline]
    fn end_children(&mut self, frame: &mut Frame) {
        if frame.shape.has_groups || is_short(&self.tallies, frame) {
            let gaps = self.progress(frame).end();
            if !gaps.is_empty() {
                self.note_lack(frame);
            }
        }
    }

    /// In mixed content: moves on, and returns the parameter that takes the text before the tag.
    #[inline(never)]
    fn next_text(&mut self, frame: &mut Frame) -> Option<usize> {
        self.is_on_text = false;
        if std::mem::take(&mut frame.holds_tag) || self.advance(Want::Text) == Tag::Stop {
            return None;
        }
        let text = self.events.str(self.events.event.text);
        let is_blank = chars::is_blank(text);
        if text.is_empty() || (is_blank && self.would_bar_tag(frame)) {
            return None;
        }
        let index = self.offer(frame, Some(Subject::Text { is_blank }));
        if index.is_none() {
            self.stray_text(frame);
        }
        (frame.holds_tag, self.is_on_text) = (index.is_some(), index.is_some());
        index
    }

    /// White space is not content where taking it would put the next element out of place.
    fn would_bar_tag(&mut self, frame: &Frame) -> bool {
        let is_one_list =
            matches!(frame.shape.children, [Child { term: Term::Choice(_), max: usize::MAX, .. }]);
        if is_one_list || self.events.event.tag != Tag::Start {
            return false;
        }
        let element = frame.shape.classify(subject(self.events));
        let progress = Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] };
        !progress.would_take(&[Subject::Text { is_blank: true }, element])
    }

    /// Whether the element that `child` has matched counts as absent. If so, it has been read.
    #[inline]
    pub fn passes_over(&mut self, child: &Child) -> bool {
        let is_special = self.events.event.has_prefixes
            || child.reading.empty_is_none
            || child.obsolete.is_some();
        is_special && self.passes_over_special(child)
    }

    #[inline(never)]
    fn passes_over_special(&mut self, child: &Child) -> bool {
        if self.is_on_text {
            return false;
        }
        if let Some(advice) = child.obsolete {
            self.warn_obsolete(self.found(), self.events.event.name.at, advice);
        }
        child.is_optional
            && (self.passes_nil()
                || (child.drops_empty(&self.subject()) && self.passes_empty(child)))
    }

    fn passes_empty(&mut self, child: &Child) -> bool {
        let trim = child.reading.trim || !child.keeps_space;
        let is_empty =
            self.events.event.attributes.is_empty() && self.events.is_empty_ahead(self.input, trim);
        if is_empty {
            self.skip();
        }
        is_empty
    }

    /// Whether the start tag says `xsi:nil="true"`.
    pub(super) fn is_nil(&mut self) -> bool {
        let index = self.events.event.has_prefixes.then(|| position(self.events, NIL)).flatten();
        let Some(index) = index.filter(|&index| !self.events.event.attributes[index].is_taken)
        else {
            return false;
        };
        let is_nil = self.convert_plain::<bool>(Holder::Attribute(index), Reading::DEFAULT);
        // A bad value is reported once, however often this is asked.
        self.events.event.attributes[index].is_taken = is_nil.is_none();
        is_nil == Some(true)
    }

    /// Whether the element is nil. If so, it has been read.
    pub(super) fn passes_nil(&mut self) -> bool {
        if self.is_on_text || !self.is_nil() {
            return false;
        }
        self.warn_of_nil_attributes();
        if !self.events.is_empty_ahead(self.input, true) && !self.events.is_stopped() {
            let draft = Draft::new(
                Kind::InvalidValue,
                format!("{} is marked nil, but it is not empty", self.found()),
            );
            self.report(
                draft.label(self.here(), "").help("remove either its content or its `xsi:nil`"),
            );
        }
        self.skip();
        true
    }
}

/// A short cut of `Progress::offer`, for the common shape whose children have one name each. It
/// tries only the first child whose key fits, which keeps calls out of its loop.
#[inline(always)]
fn place_by_name(events: &Events<'_>, tallies: &mut [Tally<At>], frame: &Frame) -> Option<usize> {
    let (found, children) = (&events.event.name, frame.shape.children);
    let (own, tallies) = tallies.get_mut(frame.tallies..)?.split_first_mut()?;
    let any_order = frame.shape.layout.any_order;
    let mut index = if any_order { 0 } else { own.position };
    while children.get(index)?.name.key != found.key {
        if !any_order && tallies.get(index)?.count < children[index].min {
            return None;
        }
        index += 1;
    }
    let (child, tally) = (&children[index], tallies.get_mut(index)?);
    (tally.count < child.max && matches(events, found, &child.name)).then_some(())?;
    if tally.count == 0 {
        tally.first = found.at;
    }
    tally.count += 1;
    own.position = index;
    Some(index)
}

/// For a shape without groups: whether a child has too few elements.
#[inline(always)]
fn is_short(tallies: &[Tally<At>], frame: &Frame) -> bool {
    let lacks = |(child, tally): (&Child, &Tally<At>)| tally.count < child.min;
    frame.shape.needs_children
        && frame.shape.children.iter().zip(&tallies[frame.tallies + 1..]).any(lacks)
}
