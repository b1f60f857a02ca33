//! The way through the children of one element.
//!
//! A frame begins on the fast way: it asks the parser whether a declared name comes next, and keeps
//! a bit for each child. Where that does not do, it changes to the tallies of [`Progress`] for good.

use super::group::has_attribute_of;
use super::opening::Opening;
use super::seen::{Advance, Seen};
use super::state::Machine;
use crate::chars;
use crate::hint::rarely;
use crate::model::{Child, Entry, Hint, Offer, Progress, Shape, Subject, Tally, Term};
use crate::parse::{Ahead, At, QuickName, Tag, Want};
use crate::recover::{Leftovers, Pending, Recovery};

/// With more than so many children in any order, the next one is looked up early.
const FEW_CHILDREN: usize = 8;

/// One element whose children are being bound. It owns nothing, so generated code need not drop it.
pub struct Frame {
    shape: &'static Shape,
    /// The number of elements around it.
    pub(super) level: usize,
    /// How many mistakes there were before it.
    mistakes: usize,
    /// How many children have found a parameter.
    placed: usize,
    way: Way,
    /// Whether it has changed from masks to tallies.
    is_counting: bool,
    seen: Seen,
    /// The child that is likeliest to come next.
    likeliest: u8,
    /// Where its part of the machine's tallies, or else of its firsts, begins.
    base: usize,
    /// Whether the text of the event has been dealt with, and its tag is still to come.
    holds_tag: bool,
}

/// How a frame finds the parameter for its next child.
type Way = fn(&mut Frame, &mut Machine<'_, '_>) -> Option<usize>;

impl Frame {
    /// For the element at `level`.
    #[inline(always)]
    pub(super) fn at(machine: &Machine<'_, '_>, start: Opening, level: usize) -> Self {
        let (Opening { shape, mistakes }, base) = (start, machine.stacks.firsts.len());
        let has_prefix = machine.parser.name().has_prefix();
        Self {
            shape,
            level,
            mistakes,
            placed: 0,
            way: match (shape.has_groups || !shape.is_predictable, shape.layout.any_order) {
                (false, false) if has_prefix => Self::predict_child::<true>,
                (false, false) => Self::predict_child::<false>,
                (false, true) if has_prefix => Self::look_up_child::<true>,
                (false, true) => Self::look_up_child::<false>,
                (true, _) => Self::find_child,
            },
            is_counting: false,
            seen: Seen::NOTHING,
            likeliest: 0,
            base,
            holds_tag: false,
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
        let mut pending = None;
        if !event.expected.is_all || !machine.claims.absent.is_empty() {
            let (free, absent) =
                (machine.claims.free(event), std::mem::take(&mut machine.claims.absent));
            Leftovers { shape, policy, free, absent }.report(
                machine.parser,
                &mut machine.log,
                &mut pending,
            );
        }
        if !shape.masks.suffice || pending.is_some() {
            self.begin_tallies(machine, pending);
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
    /// The functions from here to `give_up` are the fast way. They end by calling one another, and
    /// are small enough for their values to stay in registers. Where they give up, nothing has moved.
    #[inline]
    pub fn next_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        (self.way)(self, machine)
    }

    /// Tries the likeliest child, which may come for sure, and the one after it. It is likely to have
    /// a prefix only if its parent has one.
    #[inline(never)]
    fn predict_child<const PREFIXED: bool>(
        &mut self,
        machine: &mut Machine<'_, '_>,
    ) -> Option<usize> {
        let Some(mut parser) = machine.parser.fast_way() else { return self.give_up(machine) };
        let found = match parser.peek(PREFIXED) {
            Some(Ahead::Start(found)) => found,
            Some(Ahead::End(open)) => return self.take_end(machine, open),
            Some(Ahead::Closing) => return self.take_closing(machine),
            None => return self.give_up(machine),
        };
        let mut index = self.likeliest;
        let mut child = self.child_named(index, &found);
        if child.is_none() && self.shape.masks.may_pass(self.seen.children, index) {
            index += 1;
            child = self.child_named(index, &found);
        }
        let Some(Child { name, hint, .. }) = child else {
            rarely();
            return self.find_child(machine);
        };
        let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
        if !parser.take_text_element(next) {
            return self.take_start(machine, index, next.name.at, hint);
        }
        self.admit(machine, index, next.name.at)
    }

    /// Tries the likeliest child, and the first that the index has for the name.
    #[inline(never)]
    fn look_up_child<const PREFIXED: bool>(
        &mut self,
        machine: &mut Machine<'_, '_>,
    ) -> Option<usize> {
        let Some(mut parser) = machine.parser.fast_way() else { return self.give_up(machine) };
        let mut found = match parser.peek(PREFIXED) {
            Some(Ahead::Start(found)) => found,
            Some(Ahead::End(open)) => return self.take_end(machine, open),
            Some(Ahead::Closing) => return self.take_closing(machine),
            None => return self.give_up(machine),
        };
        let mut index = self.likeliest;
        let mut child = self.child_named(index, &found);
        if child.is_none() {
            if !PREFIXED {
                let Some(resolved) = found.resolved() else { return self.give_up(machine) };
                found = resolved;
            }
            let Some(entry) = self.shape.first_candidate(&found) else {
                return self.skip_unknown(machine);
            };
            (index, child) = (entry.child, self.child_named(entry.child, &found));
        }
        let Some(Child { name, hint, .. }) = child else {
            rarely();
            return self.find_child(machine);
        };
        if self.shape.masks.admit(self.seen.children, index).is_none() {
            return self.give_up(machine);
        }
        let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
        if !parser.take_text_element(next) {
            return self.take_start(machine, index, next.name.at, hint);
        }
        let admitted = self.admit(machine, index, next.name.at);
        // Among many children, the processor will mistake the jump to the next one's slot. The sooner
        // that child is known, the less this costs.
        if self.shape.children.len() > FEW_CHILDREN
            && let Some(parser) = machine.parser.fast_way()
            && let Some(Ahead::Start(found)) = parser.peek(PREFIXED)
            && let Some(entry) = self.shape.first_candidate(&found)
        {
            self.likeliest = entry.child;
        }
        admitted
    }

    /// The child with `index`, if `found` is its only name.
    #[inline(always)]
    fn child_named(&self, index: u8, found: &QuickName<'_>) -> Option<&'static Child> {
        let child = self.shape.children.get(usize::from(index))?;
        child.name.matches(found).then_some(child)
    }

    /// Tries all names, those of aliases, variants and groups too.
    #[inline(never)]
    fn find_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let Some(mut parser) = machine.parser.fast_way() else { return self.give_up(machine) };
        let found = match parser.peek(true) {
            Some(Ahead::Start(found)) => found,
            Some(Ahead::End(open)) => return self.take_end(machine, open),
            Some(Ahead::Closing) => return self.take_closing(machine),
            None => return self.give_up(machine),
        };
        let Some((entry, name, hint)) = self.shape.find(&found) else {
            return self.skip_unknown(machine);
        };
        let next = parser.examine(&found, name.keyed.pattern.len(), hint.is_value);
        if let Some(advance) = self.seen.advance(self.shape, entry)
            && (parser.take_text_element(next)
                || parser.take_start(next.name.at, hint.attributes).is_some())
        {
            return Some(self.advance(machine, entry, advance));
        }
        self.give_up(machine)
    }

    /// Takes the end tag at `open`.
    #[inline(never)]
    fn take_end(&mut self, machine: &mut Machine<'_, '_>, open: usize) -> Option<usize> {
        if self.seen.may_end(self.shape)
            && let Some(parser) = machine.parser.fast_way()
            && let Some(()) = parser.take_end(open)
        {
            return None;
        }
        self.give_up(machine)
    }

    /// Takes the end of an empty-element tag.
    #[inline(never)]
    fn take_closing(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let has_ended = self.seen.may_end(self.shape) && machine.parser.take_self_closing();
        if has_ended { None } else { self.give_up(machine) }
    }

    #[inline(never)]
    fn take_start(
        &mut self,
        machine: &mut Machine<'_, '_>,
        index: u8,
        name: At,
        hint: &'static Hint,
    ) -> Option<usize> {
        let Some(mut parser) = machine.parser.fast_way() else { return self.give_up(machine) };
        match parser.take_usual_start(name, hint.attributes) {
            Ok(()) => self.admit(machine, index, name),
            Err(at) => self.take_other_start(machine, index, at, hint),
        }
    }

    #[inline(never)]
    fn take_other_start(
        &mut self,
        machine: &mut Machine<'_, '_>,
        index: u8,
        at: usize,
        hint: &'static Hint,
    ) -> Option<usize> {
        let Some(parser) = machine.parser.fast_way() else { return self.give_up(machine) };
        match parser.take_other_start(at, hint.attributes) {
            Some(()) => self.admit(machine, index, machine.parser.event().name.at),
            None => self.give_up(machine),
        }
    }

    /// Notes that the child with `index` has come, and that its name stands at `at`. Gives that index.
    #[inline(always)]
    fn admit(&mut self, machine: &mut Machine<'_, '_>, index: u8, at: At) -> Option<usize> {
        let (seen, bit) = (self.seen.children, 1 << (index % 64));
        (self.seen.children, self.placed) = (seen | bit, self.placed + 1);
        (self.likeliest, machine.variant) = (self.shape.masks.successor(index, bit), None);
        if seen & bit == 0 {
            machine.stacks.firsts.push((index, None, at));
        }
        Some(index.into())
    }

    /// Passes comments, and the elements whose local names nothing declares if nobody wants to hear
    /// of them.
    #[inline(never)]
    fn skip_unknown(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        let (shape, from) = (self.shape, machine.parser.offset());
        let skips_silently = self.skips_silently(machine);
        while let Some(mut parser) = machine.parser.fast_way()
            && let Some(Ahead::Start(found)) = parser.peek(true)
        {
            let Some(length) = found.checked_length() else {
                let Some(()) = parser.pass_comments() else { break };
                continue;
            };
            if !skips_silently || shape.find(&found.anywhere()).is_some() {
                break;
            }
            // An element that must be remembered is described while it is open.
            let next = parser.examine(&found, length, !shape.needs_children);
            if !parser.take_text_element(next) {
                let Some(()) = parser.take_start(next.name.at, &[]) else { break };
                self.skip(machine);
            }
        }
        if machine.parser.offset() == from {
            self.search_child(machine)
        } else {
            self.next_child(machine)
        }
    }

    #[inline(always)]
    fn skips_silently(&self, machine: &Machine<'_, '_>) -> bool {
        self.shape.is_closed && !machine.log.is_heard(self.shape.layout.unknown_elements)
    }

    /// Skips the element of the start tag.
    #[inline(always)]
    fn skip(&self, machine: &mut Machine<'_, '_>) {
        machine.log.note_skipped(machine.parser, self.shape, self.level, self.placed);
        machine.skip();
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
        self.likeliest = self.shape.masks.successor(entry.child, 1 << (entry.child % 64));
        (self.seen, self.placed) = (advance.seen, self.placed + 1);
        entry.child.into()
    }

    #[inline(always)]
    fn give_up(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        rarely();
        self.search_child(machine)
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
        if !self.is_counting {
            let entry = shape.find(&machine.parser.name()).map(|(entry, ..)| entry);
            if let Some(entry) = entry
                && let Some(advance) = self.seen.advance(shape, entry)
            {
                return Some(self.advance(machine, entry, advance));
            } else if entry.is_none() && self.skips_silently(machine) {
                self.skip(machine);
                return None;
            }
            self.begin_tallies(machine, None);
        }
        let offered =
            if let Some(None) = machine.pending.last() { self.offer(machine, None) } else { None };
        offered.or_else(|| self.recover(machine)).inspect(|_| self.placed += 1)
    }

    /// Changes from masks to tallies.
    fn begin_tallies(&mut self, machine: &mut Machine<'_, '_>, pending: Option<Box<Pending>>) {
        machine.pending.push(pending);
        let (shape, stacks) = (self.shape, &mut machine.stacks);
        let firsts = stacks.firsts.drain(self.base..);
        (self.way, self.is_counting, self.base) = (Self::search_child, true, stacks.tallies.len());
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
        if !self.is_counting {
            self.begin_tallies(machine, None);
        }
        let innermost = machine.pending.len() - 1;
        Recovery {
            parser: machine.parser,
            log: &mut machine.log,
            shape: self.shape,
            level: self.level,
            turn: self.placed,
            tallies: &mut machine.stacks.tallies[self.base..],
            pending: &mut machine.pending[innermost],
        }
    }

    #[inline(always)]
    fn lacks_children(&self, machine: &mut Machine<'_, '_>) -> bool {
        if !self.is_counting {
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
        if self.is_counting {
            self.close_in_full(machine);
        } else {
            machine.stacks.firsts.truncate(self.base);
        }
        machine.log.mistakes == self.mistakes && !machine.parser.is_stopped()
    }

    #[inline(never)]
    fn close_in_full(&mut self, machine: &mut Machine<'_, '_>) {
        if let Some(Some(_)) = machine.pending.last() {
            self.recovery(machine).settle();
        }
        machine.stacks.tallies.truncate(self.base);
        machine.pending.pop();
    }
}
