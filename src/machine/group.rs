//! Groups. The parent's frame matches their children and pushes each one to the repetition that is
//! open, so a group's children may lie among those of its parent.

use super::state::Machine;
use crate::model::{Attribute, Name, Shape};
use crate::parse::{PullParser, RawSpan};

/// One repetition of a group, whose children are still coming.
pub struct Partial<'x, 'de: 'x, T: 'x>(Box<Started<dyn Filling<'de, T> + 'x>>);

struct Started<F: ?Sized> {
    start: Start,
    filling: F,
}

/// Where an item began, and how many ids and references had been read by then.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub(super) at: RawSpan,
    pub(super) keys: usize,
}

impl Start {
    #[inline]
    pub(super) fn now(machine: &mut Machine<'_, '_>) -> Self {
        Self { at: machine.parser.event().name.at, keys: machine.keys.get_mut().len() }
    }
}

trait Filling<'de, T> {
    fn take(&mut self, machine: &mut Machine<'_, 'de>, index: usize);
    fn finish(&mut self, machine: &mut Machine<'_, 'de>) -> Option<T>;
}

impl<'de, S, Take, Finish, T> Filling<'de, T> for Option<(S, Take, Finish)>
where
    Take: Fn(&mut S, &mut Machine<'_, 'de>, usize),
    Finish: FnOnce(S, &mut Machine<'_, 'de>) -> Option<T>,
{
    fn take(&mut self, machine: &mut Machine<'_, 'de>, index: usize) {
        if let Some((slots, take, _)) = self {
            take(slots, machine, index);
        }
    }

    fn finish(&mut self, machine: &mut Machine<'_, 'de>) -> Option<T> {
        Option::take(self).and_then(|(slots, _, finish)| finish(slots, machine))
    }
}

impl<'x, 'de, T> Partial<'x, 'de, T> {
    /// `take` reads the child with an index into `slots`, and `finish` calls the constructor.
    pub fn new<S: 'x>(
        slots: S,
        take: impl Fn(&mut S, &mut Machine<'_, 'de>, usize) + 'x,
        finish: impl FnOnce(S, &mut Machine<'_, 'de>) -> Option<T> + 'x,
    ) -> Self {
        Self(Box::new(Started { start: Start::default(), filling: Some((slots, take, finish)) }))
    }

    pub(super) fn map<U: 'x>(self, wrap: impl FnOnce(T) -> U + 'x) -> Partial<'x, 'de, U> {
        Partial::new(
            self,
            |inner, machine, index| inner.take(machine, index),
            |inner, machine| inner.finish(machine).map(|(value, _)| wrap(value)),
        )
    }

    pub(super) fn started_at(mut self, start: Start) -> Self {
        self.0.start = start;
        self
    }

    pub(super) fn take(&mut self, machine: &mut Machine<'_, 'de>, index: usize) {
        self.0.filling.take(machine, index);
    }

    #[inline(never)]
    pub(super) fn finish(mut self, machine: &mut Machine<'_, 'de>) -> Option<(T, Start)> {
        Some((self.0.filling.finish(machine)?, self.0.start))
    }
}

/// Whether the start tag has an attribute of `group`.
pub(super) fn has_attribute_of(parser: &PullParser<'_>, group: &Shape) -> bool {
    let is_there =
        |declared: &Attribute| Name::position(declared.names, parser.attribute_names()).is_some();
    group.has_attributes
        && (group.find_attribute(&is_there).is_some()
            || (group.options.has_rest && !parser.event().attributes.is_empty()))
}
