//! Picks the variant of a choice. A choice with groups among its variants is read as a [`Branch`]: a
//! group, of whose children one comes.

use super::frame::{Frame, Opening};
use super::group::Partial;
use super::slots::Reader;
use super::state::Machine;
use super::value_text::{Holder, is_unresolved};
use crate::chars;
use crate::model::{Name, Selector, Shape, Term, Token};
use crate::recover::BindError;

/// The variant that takes the child which has been matched.
pub fn variant(machine: &mut Machine<'_, '_>, terms: &'static [Term]) -> Option<usize> {
    if let Some(variant) = machine.matched.variant.take() {
        return Some(variant.into());
    }
    let token =
        if machine.matched.is_text { Token::Text { is_blank: false } } else { machine.token() };
    Term::variant(terms, &token).or_else(|| machine.abandon(Some(BindError::NoVariant(terms))))
}

/// The variant that the value of an attribute selects.
pub fn select(machine: &mut Machine<'_, '_>, selector: &'static Selector) -> Option<usize> {
    machine.matched.variant = None;
    let index = Name::position(selector.attribute, machine.parser.attribute_names());
    // Another layer may name the variant.
    let is_layer = || machine.assembly.as_ref().is_some_and(|it| it.is_one_layer());
    if index.map_or_else(is_layer, |index| is_unresolved(machine, Holder::Attribute(index))) {
        return machine.abandon(None);
    }
    let value = index.map_or("", |index| chars::trim(Holder::Attribute(index).text(machine)));
    let (uri, local) =
        selector.resolve(value, |prefix| machine.parser.nesting().namespaces.uri_of(prefix));
    if let Some(variant) = uri.and_then(|uri| selector.named(uri, local)) {
        index.inspect(|&index| machine.claims.claim(machine.parser.event(), index));
        return Some(variant);
    }
    selector.catch_all().or_else(|| {
        let error = match index {
            Some(index) => BindError::UnknownSelection(selector, index),
            None => BindError::MissingSelector(
                selector,
                machine.claims.free(machine.parser.event()).into_vec(),
            ),
        };
        machine.abandon(Some(error))
    })
}

/// Reads the element of a variant that holds nothing.
pub fn unit(machine: &mut Machine<'_, '_>, shape: &'static Shape) -> Option<()> {
    let start = Opening::of_record(machine, shape)?;
    Frame::read_empty(machine, start).then_some(())
}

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
