//! The way through the children of one element.
//!
//! A frame begins on the fast way: it asks the parser whether a declared name comes next, and keeps
//! a bit for each child. Where that does not do, it changes to the tallies of [`Progress`] for good.

use super::group::has_attribute_of;
use super::opening::Opening;
use super::seen::{Advance, Seen};
use super::state::Machine;
use crate::chars;
use crate::model::{Child, Entry, Hint, Offer, Progress, Shape, Subject, Tally, Term};
use crate::parse::{Ahead, At, Tag, Want};
use crate::recover::{Leftovers, Pending, Recovery};

/// One element whose children are being bound.
pub struct Frame {
    shape: &'static Shape,
    /// The number of elements around it.
    pub(super) level: usize,
    /// How many mistakes there were before it.
    mistakes: usize,
    /// How many children have found a parameter.
    placed: usize,
    way: Way,
    seen: Seen,
    /// The child that is likeliest to come next.
    likeliest: u8,
    /// Where its part of the machine's tallies, or else of its firsts, begins.
    base: usize,
    /// Whether the text of the event has been dealt with, and its tag is still to come.
    holds_tag: bool,
    pending: Option<Box<Pending>>,
}

/// How a frame finds the parameter for its next child.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    /// By masks, trying the likeliest names before the index.
    Predict,
    /// By masks and the index.
    LookUp,
    /// The same, with the masks of a group too.
    AmongGroups,
    Tallies,
}

impl Frame {
    /// For the element at `level`.
    #[inline(always)]
    pub(super) fn at(machine: &Machine<'_, '_>, start: Opening, level: usize) -> Self {
        let (Opening { shape, mistakes }, base) = (start, machine.stacks.firsts.len());
        Self {
            shape,
            level,
            mistakes,
            placed: 0,
            way: match (shape.has_groups, shape.is_predictable) {
                (true, _) => Way::AmongGroups,
                (_, true) => Way::Predict,
                _ => Way::LookUp,
            },
            seen: Seen::NOTHING,
            likeliest: 0,
            base,
            holds_tag: false,
            pending: None,
        }
    }

    /// For the element of the start tag.
    #[inline]
    #[must_use]
    pub fn new(machine: &Machine<'_, '_>, start: Opening) -> Self {
        Self::at(machine, start, machine.parser.depth() - 1)
    }

    /// Begins the children, once every parameter has looked for its attribute.
    #[inline]
    pub fn open(&mut self, machine: &mut Machine<'_, '_>) {
        if !(Opening { shape: self.shape, mistakes: self.mistakes }).end(machine)
            || !self.shape.masks.suffice
        {
            self.open_in_full(machine);
        }
    }

    #[inline(never)]
    fn open_in_full(&mut self, machine: &mut Machine<'_, '_>) {
        let (shape, policy, event) =
            (self.shape, self.shape.layout.unknown_attributes, machine.parser.event());
        if !event.expected.is_all || !machine.claims.absent.is_empty() {
            let (free, absent) =
                (machine.claims.free(event), std::mem::take(&mut machine.claims.absent));
            Leftovers { shape, policy, free, absent }.report(
                machine.parser,
                &mut machine.log,
                &mut self.pending,
            );
        }
        if !shape.masks.suffice || self.pending.is_some() {
            self.begin_tallies(machine);
        }
    }

    /// Reads the rest of an element that declares no children, and tells whether it was free of mistakes.
    #[inline]
    pub fn read_empty(machine: &mut Machine<'_, '_>, start: Opening) -> bool {
        let is_plain = start.end(machine) && !machine.parser.is_stopped();
        (is_plain && machine.parser.take_self_closing()) || Self::read_empty_in_full(machine, start)
    }

    #[inline(never)]
    fn read_empty_in_full(machine: &mut Machine<'_, '_>, start: Opening) -> bool {
        let mut frame = Self::new(machine, start);
        frame.open(machine);
        frame.next_child(machine);
        frame.close(machine)
    }

    /// Moves to the next child that a parameter takes, and returns the index of that parameter.
    /// Returns `None` at the end of the element.
    ///
    /// The functions from here to `search_child` are the fast way. They end by calling one another, and
    /// are small enough for their values to stay in registers. Where they give up, nothing has moved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        if self.way == Way::Predict {
            self.predict_child(machine)
        } else {
            self.look_up_child(machine)
        }
    }

    #[inline(never)]
    fn predict_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        match machine.parser.peek() {
            Some(Ahead::Start(found)) => {
                for index in [self.likeliest, self.likeliest + 1] {
                    if let Some(Child { name, hint, .. }) =
                        self.shape.children.get(usize::from(index))
                        && name.matches(&found)
                    {
                        machine.parser.recognise(found.complete(name.keyed.pattern.len()));
                        return self.take(machine, Entry { child: index, inner: 0 }, hint);
                    }
                }
                self.look_up_child(machine)
            }
            _ if !self.shape.masks.may_end(self.seen.children) => self.search_child(machine),
            Some(Ahead::End(open)) => self.take_end(machine, Some(open)),
            None => self.take_end(machine, None),
        }
    }

    #[inline(never)]
    fn look_up_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        if self.way == Way::Tallies {
            return self.search_child(machine);
        }
        match machine.parser.peek() {
            Some(Ahead::Start(found)) => {
                let Some((entry, name, hint)) = self.shape.find(&found) else {
                    return self.search_child(machine);
                };
                machine.parser.recognise(found.complete(name.keyed.pattern.len()));
                if self.way == Way::AmongGroups {
                    self.take_among_groups(machine, entry, hint)
                } else {
                    self.take(machine, entry, hint)
                }
            }
            _ if !self.seen.may_end(self.shape) => self.search_child(machine),
            Some(Ahead::End(open)) => self.take_end(machine, Some(open)),
            None => self.take_end(machine, None),
        }
    }

    /// Takes the end tag at `open`, or else the end of an empty-element tag.
    #[inline(always)]
    fn take_end(&mut self, machine: &mut Machine<'_, '_>, open: Option<usize>) -> Option<usize> {
        let has_ended = match open {
            Some(open) => machine.parser.take_end(open).is_some(),
            None => machine.parser.take_self_closing(),
        };
        if has_ended { None } else { self.search_child(machine) }
    }

    #[inline(always)]
    fn take(
        &mut self,
        machine: &mut Machine<'_, '_>,
        entry: Entry,
        hint: &'static Hint,
    ) -> Option<usize> {
        if hint.is_value {
            self.take_value(machine, entry)
        } else {
            self.take_start(machine, entry, hint)
        }
    }

    #[inline(never)]
    fn take_value(&mut self, machine: &mut Machine<'_, '_>, entry: Entry) -> Option<usize> {
        match self.bit_for(machine, entry) {
            Some(bit) if machine.parser.take_text_element().is_some() => {
                Some(self.admit(machine, entry, bit))
            }
            _ => self.take_start(machine, entry, &Hint::NONE),
        }
    }

    #[inline(never)]
    fn take_start(
        &mut self,
        machine: &mut Machine<'_, '_>,
        entry: Entry,
        hint: &'static Hint,
    ) -> Option<usize> {
        match self.bit_for(machine, entry) {
            Some(bit) if machine.parser.take_start(hint.attributes).is_some() => {
                Some(self.admit(machine, entry, bit))
            }
            _ => self.search_child(machine),
        }
    }

    /// The bit of the child, if that may come next and there is room to note it.
    #[inline(always)]
    fn bit_for(&self, machine: &Machine<'_, '_>, entry: Entry) -> Option<u64> {
        let firsts = &machine.stacks.firsts;
        self.shape
            .masks
            .admit(self.seen.children, entry.child)
            .filter(|_| firsts.len() < firsts.capacity())
    }

    #[inline(always)]
    fn admit(&mut self, machine: &mut Machine<'_, '_>, entry: Entry, bit: u64) -> usize {
        let firsts = &mut machine.stacks.firsts;
        if self.seen.children & bit == 0 && firsts.len() < firsts.capacity() {
            firsts.push((entry.child, None, machine.parser.event().name.at));
        }
        (self.seen.children, self.placed) = (self.seen.children | bit, self.placed + 1);
        (self.likeliest, machine.variant) =
            (self.shape.masks.successor(entry.child, bit), Some(entry.inner));
        entry.child.into()
    }

    #[inline(never)]
    fn take_among_groups(
        &mut self,
        machine: &mut Machine<'_, '_>,
        entry: Entry,
        hint: &'static Hint,
    ) -> Option<usize> {
        if let Some(advance) = self.seen.advance(self.shape, entry)
            && ((hint.is_value && machine.parser.take_text_element().is_some())
                || machine.parser.take_start(hint.attributes).is_some())
        {
            return Some(self.advance(machine, entry, advance));
        }
        self.search_child(machine)
    }

    /// Like `admit`, for any shape that masks suffice for.
    #[inline(always)]
    fn advance(&mut self, machine: &mut Machine<'_, '_>, entry: Entry, advance: Advance) -> usize {
        let (firsts, at) = (&mut machine.stacks.firsts, machine.parser.event().name.at);
        if advance.is_first {
            firsts.push((entry.child, None, at));
        }
        machine.variant = advance.within.is_none().then_some(entry.inner);
        if let Some(within) = advance.within {
            firsts.truncate(firsts.len() - within.ended as usize);
            if within.is_first {
                firsts.push((entry.child, Some(entry.inner), at));
            }
            machine.route.push(within.step);
        }
        (self.seen, self.placed, self.likeliest) = (advance.seen, self.placed + 1, entry.child);
        entry.child.into()
    }

    /// The complete way.
    #[inline(never)]
    fn search_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        machine.variant = None;
        loop {
            if self.shape.is_mixed {
                if let Some(index) = self.next_text(machine) {
                    return Some(index);
                }
            } else {
                let shape = self.shape;
                machine.parser.next_expecting(machine.input, Want::Elements, |found| {
                    shape.find(found).map(|(_, name, hint)| (name.local.len(), hint.attributes))
                });
                if !machine.parser.event().text.is_empty() {
                    self.recovery(machine).stray_text();
                }
            }
            let tag = machine.parser.event().tag;
            match tag {
                Tag::Start => {
                    if let Some(index) = self.place(machine) {
                        return Some(index);
                    }
                }
                Tag::End if self.lacks_children(machine) => break self.recovery(machine).lack(),
                Tag::End | Tag::Stop | Tag::Pause => break,
            }
        }
        None
    }

    /// Finds the parameter for the element of the start tag, or else skips it.
    fn place(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let shape = self.shape;
        if self.way != Way::Tallies {
            let entry = shape.find(&machine.parser.name()).map(|(entry, ..)| entry);
            if let Some(entry) = entry
                && let Some(advance) = self.seen.advance(shape, entry)
            {
                machine.stacks.firsts.reserve(2);
                return Some(self.advance(machine, entry, advance));
            } else if entry.is_none()
                && shape.is_closed
                && !machine.log.is_heard(shape.layout.unknown_elements)
            {
                machine.log.note_skipped(machine.parser, shape, self.level, self.placed);
                machine.skip();
                return None;
            }
            self.begin_tallies(machine);
        }
        let offered = if self.pending.is_none() { self.offer(machine, None) } else { None };
        offered.or_else(|| self.recover(machine)).inspect(|_| self.placed += 1)
    }

    /// Changes from masks to tallies.
    fn begin_tallies(&mut self, machine: &mut Machine<'_, '_>) {
        let (shape, stacks) = (self.shape, &mut machine.stacks);
        let firsts = stacks.firsts.drain(self.base..);
        (self.way, self.base) = (Way::Tallies, stacks.tallies.len());
        stacks.tallies.resize(self.base + shape.width, Tally::<At>::default());
        let mut progress = Progress { shape, tallies: &mut stacks.tallies[self.base..] };
        if shape.has_groups {
            progress.begin(&|group| has_attribute_of(machine.parser, group));
        }
        firsts.for_each(|(child, inner, at)| progress.note_first(child, inner, at));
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
        let tallies = machine.stacks.tallies.get_mut(self.base..self.base + self.shape.width)?;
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
        if self.way != Way::Tallies {
            self.begin_tallies(machine);
        }
        Recovery {
            parser: machine.parser,
            log: &mut machine.log,
            shape: self.shape,
            level: self.level,
            turn: self.placed,
            tallies: &mut machine.stacks.tallies[self.base..],
            pending: &mut self.pending,
        }
    }

    #[inline(always)]
    fn lacks_children(&self, machine: &mut Machine<'_, '_>) -> bool {
        if self.way != Way::Tallies {
            return !self.seen.may_end(self.shape);
        }
        !Progress { shape: self.shape, tallies: &mut machine.stacks.tallies[self.base..] }
            .end()
            .is_empty()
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
            Progress { shape: self.shape, tallies: &mut machine.stacks.tallies[self.base..] };
        !progress.would_take(&[Subject::Text { is_blank: true }, element])
    }

    /// Finishes the element, and tells whether it was free of mistakes.
    #[inline]
    pub fn close(&mut self, machine: &mut Machine<'_, '_>) -> bool {
        if self.way == Way::Tallies {
            self.close_in_full(machine);
        } else {
            machine.stacks.firsts.truncate(self.base);
        }
        machine.log.mistakes == self.mistakes && !machine.parser.is_stopped()
    }

    #[inline(never)]
    fn close_in_full(&mut self, machine: &mut Machine<'_, '_>) {
        if self.pending.is_some() {
            self.recovery(machine).settle();
        }
        machine.stacks.tallies.truncate(self.base);
    }
}
