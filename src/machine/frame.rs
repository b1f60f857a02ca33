//! One element whose children are being bound, as generated code sees it.

use super::cursor::Cursor;
use super::opening::Opening;
use super::state::Machine;
use super::{prediction, search};
use crate::recover::Leftovers;

/// It owns nothing, so generated code need not drop it.
pub struct Frame {
    pub(super) cursor: Cursor,
    /// How many errors there were before it.
    error_count: usize,
}

impl Frame {
    /// For the element at `level`.
    #[inline(always)]
    pub(super) fn at(machine: &Machine<'_, '_>, start: Opening, level: usize) -> Self {
        let Opening { shape, error_count } = start;
        let next_child_fn =
            prediction::next_child_fn_for(shape, machine.parser.name().has_prefix());
        Self { cursor: Cursor::new(machine, shape, level, next_child_fn), error_count }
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
        if !(Opening { shape: self.cursor.shape, error_count: self.error_count }).end(machine)
            || !self.cursor.shape.masks.suffice
        {
            self.open_slow(machine);
        }
    }

    #[inline(never)]
    fn open_slow(&mut self, machine: &mut Machine<'_, '_>) {
        let shape = self.cursor.shape;
        let policy = self.cursor.shape.layout.unknown_attributes;
        let event = machine.parser.event();
        let mut pending = None;
        if !event.expected.is_all || !machine.claims.absent.is_empty() {
            let free = machine.claims.free(event);
            let absent = std::mem::take(&mut machine.claims.absent);
            Leftovers { shape, policy, free, absent }.report(
                machine.parser,
                &mut machine.log,
                &mut pending,
            );
        }
        if !shape.masks.suffice || pending.is_some() {
            search::begin_counters(&mut self.cursor, machine, pending);
        }
    }

    /// Reads the rest of an element that declares no children, and tells whether it was free of errors.
    #[inline]
    pub fn read_empty(machine: &mut Machine<'_, '_>, start: Opening) -> bool {
        let is_plain = start.end(machine) && !machine.parser.is_stopped();
        (is_plain && machine.parser.take_self_closing()) || Self::read_empty_slow(machine, start)
    }

    #[inline(never)]
    fn read_empty_slow(machine: &mut Machine<'_, '_>, start: Opening) -> bool {
        let mut frame = Self::new(machine, start);
        frame.open(machine);
        frame.next_child(machine);
        frame.close(machine)
    }

    /// Moves to the next child that a parameter takes, and returns the index of that parameter.
    /// Returns `None` at the end of the element.
    #[inline]
    pub fn next_child(&mut self, machine: &mut Machine<'_, '_>) -> Option<usize> {
        self.cursor.next_child(machine)
    }

    /// Finishes the element, and tells whether it was free of errors.
    #[inline]
    pub fn close(&mut self, machine: &mut Machine<'_, '_>) -> bool {
        if self.cursor.is_counting {
            search::end_counters(&mut self.cursor, machine);
        } else {
            machine.stacks.firsts.truncate(self.cursor.base);
        }
        machine.log.error_count == self.error_count && !machine.parser.is_stopped()
    }
}
