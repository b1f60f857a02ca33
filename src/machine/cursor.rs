//! How far the children of one element have come. The fast path and the slow path both move it.

use super::seen::{Advance, Seen};
use super::state::Machine;
use crate::model::{Entry, Shape};
use crate::parse::RawSpan;

pub(super) struct Cursor {
    pub(super) shape: &'static Shape,
    /// The number of elements around it.
    pub(super) level: usize,
    /// How many children have found a parameter.
    pub(super) placed: usize,
    pub(super) next_child_fn: NextChildFn,
    /// Whether it has changed from masks to counters.
    pub(super) is_counting: bool,
    pub(super) seen: Seen,
    /// The child that is likeliest to come next.
    pub(super) likeliest: u8,
    /// Where its part of the machine's counters, or else of its firsts, begins.
    pub(super) base: usize,
    /// Whether the text of the event has been dealt with, and its tag is still to come.
    pub(super) holds_tag: bool,
}

/// How the parameter for the next child is found.
pub(super) type NextChildFn = fn(&mut Cursor, &mut Machine<'_, '_>) -> Option<usize>;

impl Cursor {
    /// Before the first child of the element at `level`.
    #[inline(always)]
    pub(super) fn new(
        machine: &Machine<'_, '_>,
        shape: &'static Shape,
        level: usize,
        next_child_fn: NextChildFn,
    ) -> Self {
        Self {
            shape,
            level,
            placed: 0,
            next_child_fn,
            is_counting: false,
            seen: Seen::NOTHING,
            likeliest: 0,
            base: machine.stacks.firsts.len(),
            holds_tag: false,
        }
    }

    #[inline(always)]
    pub(super) fn next_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        (self.next_child_fn)(self, machine)
    }

    /// Notes that the child with `index` has come, and that its name is at `at`. Gives that index.
    #[inline(always)]
    pub(super) fn admit(
        &mut self,
        machine: &mut Machine<'_, '_>,
        index: u8,
        at: RawSpan,
    ) -> Option<usize> {
        let seen = self.seen.children;
        let bit = 1 << (index % 64);
        self.seen.children = seen | bit;
        self.placed += 1;
        self.likeliest = self.shape.masks.successor(index, bit);
        machine.matched.variant = None;
        if seen & bit == 0 {
            machine.stacks.firsts.push((index, None, at));
        }
        Some(index.into())
    }

    /// Like `admit`, for any shape that masks suffice for.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        machine: &mut Machine<'_, '_>,
        entry: Entry,
        advance: Advance,
    ) -> usize {
        let firsts = &mut machine.stacks.firsts;
        let at = machine.parser.event().name.at;
        if advance.is_first {
            firsts.push((entry.child, None, at));
        }
        machine.matched.variant = advance.within.is_none().then_some(entry.inner);
        if let Some(within) = advance.within {
            firsts.truncate(firsts.len() - within.ended as usize);
            if within.is_first {
                firsts.push((entry.child, Some(entry.inner), at));
            }
            machine.matched.route.push(within.step);
        }
        self.likeliest = self.shape.masks.successor(entry.child, 1 << (entry.child % 64));
        self.seen = advance.seen;
        self.placed += 1;
        entry.child.into()
    }

    #[inline(always)]
    pub(super) fn skips_silently(&self, machine: &Machine<'_, '_>) -> bool {
        self.shape.is_closed && !machine.log.is_heard(self.shape.options.unknown_elements)
    }

    /// Skips the element of the start tag.
    #[inline(always)]
    pub(super) fn skip(&self, machine: &mut Machine<'_, '_>) {
        machine.log.note_skipped(machine.parser, self.shape, self.level, self.placed);
        machine.skip();
    }
}
