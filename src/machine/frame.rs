//! One element that is being bound, as generated code sees it: its start tag, and then its children.

use super::absence::refuses_nil;
use super::cursor::Cursor;
use super::state::Machine;
use super::{prediction, search};
use crate::model::Shape;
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
        let policy = self.cursor.shape.options.unknown_attributes;
        let event = machine.parser.event();
        let mut pending = None;
        if !event.expected.is_all || !machine.claims.absent.is_empty() {
            let free = machine.claims.free(event);
            let absent = std::mem::take(&mut machine.claims.absent);
            let xml_policy = shape.options.unknown_xml_attributes;
            Leftovers { shape, policy, xml_policy, free, absent }.report(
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
        let is_plain =
            start.end(machine) && !machine.parser.is_stopped() && machine.builds_values();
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
        machine.log.error_count == self.error_count
            && !machine.parser.is_stopped()
            && machine.builds_values()
    }
}

/// The start tag of an element, while its parameters take their attributes.
#[derive(Clone, Copy)]
pub struct Opening {
    pub(super) shape: &'static Shape,
    /// How many errors there were before it.
    pub(super) error_count: usize,
}

impl Opening {
    /// Opens the start tag that is the event.
    #[inline]
    pub fn new(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Self {
        machine.claims.shape = Some(shape);
        Self { shape, error_count: machine.log.error_count }
    }

    /// Like `new`, for a record, which cannot be nil unless it takes `xsi:nil` itself. If it is, it has
    /// been read.
    #[inline]
    pub fn of_record(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Option<Self> {
        let is_refused = machine.parser.event().has_prefixes && is_wrongly_nil(machine, shape);
        (!is_refused).then(|| Self::new(machine, shape))
    }

    /// Ends the attributes, and tells whether all were as expected.
    #[inline(always)]
    pub(super) fn end(self, machine: &mut Machine<'_, '_>) -> bool {
        machine.claims.shape = None;
        machine.parser.event().expected.is_all && machine.log.error_count == self.error_count
    }
}

#[inline(never)]
fn is_wrongly_nil(machine: &mut Machine<'_, '_>, shape: &Shape) -> bool {
    !shape.takes_nil() && refuses_nil(machine)
}
