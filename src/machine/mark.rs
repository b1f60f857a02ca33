//! Where a value began, so that its constructor can be refused there.

use std::any::Any;

use super::state::Machine;
use crate::diagnostic::Invalid;
use crate::parse::RawSpan;
use crate::recover::BindError;

#[derive(Clone, Copy)]
pub struct Mark {
    pub(super) at: RawSpan,
    pub(super) level: usize,
    error_count: usize,
}

impl Mark {
    /// Marks the beginning of a record, or of one repetition of a group.
    #[inline]
    #[must_use]
    pub fn new(machine: &Machine<'_, '_>) -> Self {
        let mark = Self::of_element(machine);
        if machine.claims.shape.is_some() {
            mark
        } else {
            Self { level: machine.parent_level(), ..mark }
        }
    }

    /// Marks the element or the text that picks a variant.
    #[must_use]
    pub fn of_variant(machine: &Machine<'_, '_>) -> Self {
        let mark = Self::of_element(machine);
        if machine.matched.is_text {
            Self { at: machine.parser.event().text_at, level: machine.parent_level(), ..mark }
        } else {
            mark
        }
    }

    /// Marks the element of the start tag.
    #[inline]
    pub(super) fn of_element(machine: &Machine<'_, '_>) -> Self {
        let at = machine.parser.event().name.at;
        let level = machine.parser.depth().saturating_sub(1);
        Self { at, level, error_count: machine.log.error_count }
    }

    /// Whether nothing has gone wrong since, so that a constructor may be called.
    #[inline]
    #[must_use]
    pub fn is_sound(self, machine: &Machine<'_, '_>) -> bool {
        machine.log.error_count == self.error_count
            && !machine.parser.is_stopped()
            && machine.builds_values()
    }

    /// Reports that a constructor has refused what began here.
    #[cold]
    pub fn refuse<T>(self, machine: &mut Machine<'_, '_>, reason: Invalid) -> Option<T> {
        machine.report(BindError::Refused { at: self.at, level: self.level, reason });
        None
    }
}

/// A `context` parameter.
pub fn context<T: Any + Clone>(machine: &mut Machine<'_, '_>) -> Option<T> {
    if !machine.builds_values() {
        return None;
    }
    let value = machine.binder.context.get::<T>().cloned();
    value.map_or_else(|reason| Mark::new(machine).refuse(machine, reason), Some)
}
