//! A choice that has groups among its variants. It is read as a group, of whose children one comes.

use super::group::Partial;
use super::slots::Reader;
use super::state::Machine;

/// The variant that has been read, or is being read.
pub struct Branch<'x, 'de, T> {
    pub value: Option<T>,
    group: Option<Partial<'x, 'de, T>>,
}

impl<'x, 'de: 'x, T: 'x> Branch<'x, 'de, T> {
    /// `take` reads a child of the variant with an index, and `check` judges the whole.
    pub fn begin(
        take: impl Fn(&mut Self, &mut Machine<'_, 'de>, usize) + 'x,
        check: impl FnOnce(T, &mut Machine<'_, 'de>) -> Option<T> + 'x,
    ) -> Partial<'x, 'de, T> {
        Partial::new(Self { value: None, group: None }, take, |branch, machine| {
            let value = match branch.group {
                Some(group) => group.finish(machine)?.0,
                None => branch.value?,
            };
            check(value, machine)
        })
    }

    /// Hands the child that was matched last to the group of a variant, which `wrap` makes.
    pub fn step_into<G: 'x>(
        &mut self,
        reader: &Reader<'x, 'de, G>,
        wrap: fn(G) -> T,
        machine: &mut Machine<'_, 'de>,
    ) {
        let step = machine.matched.route.pop().unwrap_or_default();
        if step.begins_group {
            self.group = reader.begin.and_then(|begin| begin(machine)).map(|group| group.map(wrap));
        }
        if let Some(group) = &mut self.group {
            group.take(machine, step.index);
        }
    }
}
