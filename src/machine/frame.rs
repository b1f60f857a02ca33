//! The way through one element: its start tag, each child in turn, and its end.

use super::absence::refuses_nil;
use super::group::has_attribute_of;
use super::state::Machine;
use crate::chars;
use crate::model::{Child, Offer, Progress, Shape, Subject, Tally, Term};
use crate::parse::{At, PullParser, Tag, Want};
use crate::recover::{Leftovers, Pending, Recovery};

/// One element that is being bound.
pub struct Frame {
    shape: &'static Shape,
    /// The number of elements around it.
    pub(super) level: usize,
    /// Where its tallies begin among the machine's.
    tallies: usize,
    /// How many mistakes there were before it.
    mistakes: usize,
    /// How many children have found a parameter.
    placed: usize,
    /// Whether the text of the event has been dealt with, and its tag is still to come.
    holds_tag: bool,
    pending: Option<Box<Pending>>,
}

impl Frame {
    #[inline]
    pub(super) fn new(machine: &Machine<'_, '_>, shape: &'static Shape, level: usize) -> Self {
        let (tallies, mistakes) = (machine.tallies.len(), machine.log.mistakes);
        Self { shape, level, tallies, mistakes, placed: 0, holds_tag: false, pending: None }
    }

    /// Begins a record, which cannot be nil unless it takes `xsi:nil` itself. If it is, it has been read.
    #[inline]
    pub fn open_record(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Option<Self> {
        let is_refused =
            machine.parser.event().has_prefixes && !shape.takes_nil() && refuses_nil(machine);
        (!is_refused).then(|| Self::open(machine, shape))
    }

    /// Begins the element whose start tag is the event.
    #[inline]
    pub fn open(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Self {
        let frame = Self::new(machine, shape, machine.parser.depth() - 1);
        (machine.claims.shape, machine.claims.in_order) = (Some(shape), 0);
        let ends_at_once = shape.may_end_at_once() && machine.parser.is_self_closed();
        if !shape.children.is_empty() && !ends_at_once {
            begin_children(machine, shape);
        }
        frame
    }

    /// Ends the attributes, once every parameter has looked for its own.
    #[inline]
    pub fn end_attributes(&mut self, machine: &mut Machine<'_, '_>) {
        if machine.claims.in_order != machine.parser.event().attributes.len()
            || !machine.claims.absent.is_empty()
        {
            self.report_leftovers(machine);
        }
        (machine.claims.shape, machine.claims.in_order) = (None, usize::MAX);
    }

    #[inline(never)]
    fn report_leftovers(&mut self, machine: &mut Machine<'_, '_>) {
        let (shape, policy) = (self.shape, self.shape.layout.unknown_attributes);
        let (free, absent) = (
            machine.claims.free(machine.parser.event()),
            std::mem::take(&mut machine.claims.absent),
        );
        Leftovers { shape, policy, free, absent }.report(
            machine.parser,
            &mut machine.log,
            &mut self.pending,
        );
    }

    /// Moves to the next child that a parameter takes, and returns the index of that parameter.
    /// Returns `None` at the end of the element.
    #[inline(always)]
    pub fn next_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        if self.shape.may_end_at_once() && !self.holds_tag && machine.parser.take_self_closing() {
            return None;
        }
        self.find_child(machine)
    }

    fn find_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        loop {
            if self.shape.is_mixed {
                if let Some(index) = self.next_text(machine) {
                    return Some(index);
                }
            } else {
                machine.next(Want::Elements);
                if !machine.parser.event().text.is_empty() {
                    self.recovery(machine).stray_text();
                }
            }
            let tag = machine.parser.event().tag;
            match tag {
                Tag::Start => {
                    let placed = if self.pending.is_none() { self.place(machine) } else { None };
                    if let Some(index) = placed.or_else(|| self.recover(machine)) {
                        self.placed += 1;
                        return Some(index);
                    }
                }
                Tag::End if self.lacks_children(machine) => break self.recovery(machine).lack(),
                Tag::End | Tag::Stop | Tag::Pause => break,
            }
        }
        None
    }

    #[inline(always)]
    fn place(&self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let tallies = &mut machine.tallies[self.tallies..];
        let by_name = if self.shape.is_flat {
            place_by_name(machine.parser, self.shape, tallies)
        } else {
            None
        };
        by_name.or_else(|| self.offer(machine, None))
    }

    /// Offers `text`, or else the element of the start tag.
    #[inline(never)]
    fn offer(
        &self,
        machine: &mut Machine<'_, '_>,
        text: Option<Subject<'static>>,
    ) -> Option<usize> {
        let event = machine.parser.event();
        let (subject, at) = match text {
            Some(text) => (text, event.text_at),
            None => {
                (self.shape.classify(Subject::of(machine.parser.name().resolved())), event.name.at)
            }
        };
        let tallies = machine.tallies.get_mut(self.tallies..self.tallies + self.shape.width)?;
        match (Progress { shape: self.shape, tallies }).offer(&subject, at, &mut machine.route) {
            Offer::Taken(index) => Some(index),
            _ => None,
        }
    }

    #[inline(never)]
    fn recover(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let mut route = std::mem::take(&mut machine.route);
        let index = self.recovery(machine).misfit(&mut route);
        machine.route = route;
        if index.is_none() {
            machine.skip();
        }
        index
    }

    pub(super) fn recovery<'a, 'de>(
        &'a mut self,
        machine: &'a mut Machine<'_, 'de>,
    ) -> Recovery<'a, 'de> {
        Recovery {
            parser: machine.parser,
            log: &mut machine.log,
            shape: self.shape,
            level: self.level,
            turn: self.placed,
            tallies: &mut machine.tallies[self.tallies..],
            pending: &mut self.pending,
        }
    }

    #[inline(always)]
    fn lacks_children(&self, machine: &mut Machine<'_, '_>) -> bool {
        let (shape, tallies) = (self.shape, &mut machine.tallies[self.tallies..]);
        if shape.has_groups {
            return !(Progress { shape, tallies }).end().is_empty();
        }
        shape.needs_children
            && shape
                .children
                .iter()
                .zip(&tallies[1..])
                .any(|(child, tally)| tally.count < child.min)
    }

    /// In mixed content: moves on, and returns the parameter that takes the text before the tag.
    #[inline(never)]
    fn next_text(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        machine.is_on_text = false;
        if std::mem::take(&mut self.holds_tag) || machine.next(Want::Text) == Tag::Stop {
            return None;
        }
        let text = machine.parser.str(machine.parser.event().text);
        let is_blank = chars::is_blank(text);
        if text.is_empty() || (is_blank && self.would_bar_tag(machine)) {
            return None;
        }
        let index = self.offer(machine, Some(Subject::Text { is_blank }));
        if index.is_none() {
            self.recovery(machine).stray_text();
        }
        (self.holds_tag, machine.is_on_text) = (index.is_some(), index.is_some());
        index
    }

    /// White space is not content where taking it would put the next element out of place.
    fn would_bar_tag(&self, machine: &mut Machine<'_, '_>) -> bool {
        let is_one_list =
            matches!(self.shape.children, [Child { term: Term::Choice(_), max: usize::MAX, .. }]);
        if is_one_list || machine.parser.event().tag != Tag::Start {
            return false;
        }
        let element = self.shape.classify(Subject::of(machine.parser.name().resolved()));
        let progress =
            Progress { shape: self.shape, tallies: &mut machine.tallies[self.tallies..] };
        !progress.would_take(&[Subject::Text { is_blank: true }, element])
    }

    /// Finishes the element, and tells whether it was free of mistakes.
    #[inline]
    pub fn close(self, machine: &mut Machine<'_, '_>) -> bool {
        let Self { tallies, mistakes, .. } = self;
        if self.pending.is_some() {
            self.settle(machine);
        }
        machine.tallies.truncate(tallies);
        machine.log.mistakes == mistakes && !machine.parser.is_stopped()
    }

    #[cold]
    fn settle(mut self, machine: &mut Machine<'_, '_>) {
        // An empty-element tag may have been opened without tallies.
        machine.tallies.resize(self.tallies + self.shape.width, Tally::default());
        self.recovery(machine).settle();
    }
}

fn begin_children(machine: &mut Machine<'_, '_>, shape: &'static Shape) {
    let first = machine.tallies.len();
    if machine.tallies.capacity() == 0 {
        machine.tallies = Vec::with_capacity(16);
    }
    machine.tallies.extend((0..shape.width).map(|_| Tally::default()));
    if shape.has_groups {
        let mut progress = Progress { shape, tallies: &mut machine.tallies[first..] };
        progress.begin(&|group| has_attribute_of(machine.parser, group));
    }
}

/// A short cut of `Progress::offer`, for the common shape whose children have one name each. It
/// tries only the first child whose key fits, which keeps calls out of its loop.
#[inline(always)]
fn place_by_name(
    parser: &PullParser<'_>,
    shape: &Shape,
    tallies: &mut [Tally<At>],
) -> Option<usize> {
    let (found, children, any_order) =
        (&parser.event().name, shape.children, shape.layout.any_order);
    let (own, tallies) = tallies.split_first_mut()?;
    let mut index = if any_order { 0 } else { own.position };
    while children.get(index)?.name.key != found.key {
        if !any_order && tallies.get(index)?.count < children[index].min {
            return None;
        }
        index += 1;
    }
    let (child, tally) = (&children[index], tallies.get_mut(index)?);
    (tally.count < child.max && child.name.matches(&parser.name())).then_some(())?;
    tally.add(found.at);
    own.position = index;
    Some(index)
}
