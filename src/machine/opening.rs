//! The start tag of an element, while its parameters take their attributes.

use super::absence::refuses_nil;
use super::state::Machine;
use crate::model::Shape;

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

    /// Like `new`, for a record, which cannot be nil unless it takes `xsi:nil` itself. If it is, it has been read.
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
