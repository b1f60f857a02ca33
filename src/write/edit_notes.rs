//! What an edit must know of a value beyond its XML: keys, defaults and obsolete parameters.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::error::{Outcome, WriteError};
use super::forms::{Forms, Label, Marks, Role};
use super::markup::Markup;
use super::naming::Naming;
use super::order::Order;
use super::place::{OpenElement, Place};
use super::serializer::Serializer;
use super::start_tag::StartTag;
use super::trace::Trace;
use super::values::Values;
use crate::model::{Attribute, Child, FieldOptions, Shape};

/// Stands for an obsolete list, unless it is empty.
pub fn spell_count(items: impl Iterator) -> Option<String> {
    Some(items.count()).filter(|&count| count > 0).map(|count| count.to_string())
}

impl Marks {
    /// With what follows from being, or lying in, the parameter `child`.
    #[inline(always)]
    fn within(self, child: &Child) -> Self {
        let FieldOptions { is_key, is_first, .. } = child.options;
        self.with(Self::KEY, is_key).with(Self::FIRST, is_first).with(Self::ITEM, child.max > 1)
    }

    /// With what follows for an element at `place`.
    #[inline(always)]
    pub(super) fn at(self, place: &Place) -> Self {
        place.child.map_or(self, |(child, _)| self.within(child))
    }
}

impl Markup {
    /// Marks the next attribute as the groups around it are.
    #[inline]
    pub(super) fn mark_groups(&mut self, order: &Order) {
        self.mark_next(order.open_groups(self.depth()).fold(Marks::default(), Marks::within), true);
    }

    /// `held` and `default` are the spellings of the obsolete parameter `name`.
    fn obsolete(&mut self, name: &str, [held, default]: [Option<String>; 2]) -> Outcome {
        let Some(text) = held.filter(|held| Some(held) != default.as_ref()) else { return Ok(()) };
        self.note(Role::Obsolete, name, &text);
        self.excuse(WriteError::Obsolete(name).into(), &text)
    }

    /// Notes if the latest item, which has this `digest`, is the default of the `parameter` at that address.
    fn compare_with_default(
        &mut self,
        parameter: usize,
        digest: u64,
        default: impl FnOnce() -> Option<u64>,
    ) {
        let Some(trace) = &mut self.trace else { return };
        if *trace.known_defaults.entry(parameter).or_insert_with(default) == Some(digest) {
            trace.mark_latest_as_default();
        }
    }
}

impl StartTag<'_> {
    #[inline]
    #[must_use]
    pub fn is_editing(&self) -> bool {
        self.attributes.markup.is_editing()
    }

    pub fn obsolete(&mut self, name: &str, spellings: [Option<String>; 2]) -> Outcome {
        self.attributes.markup.obsolete(name, spellings)
    }

    /// After the attribute `declared`, whose default `spell` gives.
    #[inline]
    pub fn note_default(
        &mut self,
        declared: &'static Attribute,
        spell: &dyn Fn(&Values) -> Option<String>,
    ) {
        if self.is_editing() {
            self.compare_with_default(declared, spell);
        }
    }

    fn compare_with_default(
        &mut self,
        declared: &'static Attribute,
        spell: &dyn Fn(&Values) -> Option<String>,
    ) {
        let can_leave_out = self.can_leave_out(declared);
        let markup = &mut *self.attributes.markup;
        if let Some(trace) = markup.trace.as_ref().filter(|_| can_leave_out) {
            let digest = |text: &str| FixedState::default().hash_one(text);
            let parameter = std::ptr::from_ref(declared).addr();
            let own = digest(trace.latest_text());
            markup
                .compare_with_default(parameter, own, || spell(self.values).as_deref().map(digest));
        }
    }
}

impl Serializer {
    #[inline]
    #[must_use]
    pub fn is_editing(&self) -> bool {
        self.markup.is_editing()
    }

    pub fn obsolete(&mut self, name: &str, spellings: [Option<String>; 2]) -> Outcome {
        self.markup.obsolete(name, spellings)
    }

    #[inline]
    pub(super) fn note_constructor(&mut self, has_one: bool) {
        if let Some(trace) = &mut self.markup.trace {
            trace.has_constructor |= has_one;
        }
    }

    /// After the child at `place`, whose default `write` writes.
    #[inline]
    pub fn note_default(&mut self, place: Place, write: &dyn Fn(&mut Self, Place) -> Outcome) {
        if self.is_editing() {
            self.compare_with_default(place, write);
        }
    }

    fn compare_with_default(&mut self, place: Place, write: &dyn Fn(&mut Self, Place) -> Outcome) {
        let (Some(trace), Some((child, _))) = (&self.markup.trace, place.child) else { return };
        if !self.can_leave_out(place) {
            return;
        }
        let default = || {
            let mut trial = Self::new(self.options.clone(), Markup::default());
            trial.markup.trace = Some(Trace::new(Forms::default(), 0));
            write(&mut trial, place).ok()?;
            trial.markup.trace.filter(|trace| trace.len() > 0).map(|trace| trace.digest_of_latest())
        };
        let parameter = std::ptr::from_ref(child).addr();
        let own = trace.digest_of_latest();
        self.markup.compare_with_default(parameter, own, default);
    }

    /// Begins an element in the trace.
    #[inline(never)]
    pub(super) fn trace_element(
        &mut self,
        place: &Place,
        shape: &'static Shape,
        naming: &Naming<'_>,
        is_verbatim: bool,
        element: OpenElement,
    ) -> Outcome {
        self.note_constructor(shape.options.has_constructor);
        let mut marks =
            self.order.open_groups(self.markup.depth()).fold(Marks::default(), Marks::within);
        marks = marks.at(place);
        if let Some(trace) = self.markup.trace.as_mut().filter(|_| !self.requirements.is_empty()) {
            marks = marks.with(Marks::of_variant(self.requirements.variant_code()), true);
            trace.add_versions(self.requirements.versions());
        }
        let role = match place.child {
            Some((child, _)) if child.is_wrapper() => Role::Wrapper,
            _ if is_verbatim && !shape.is_mixed => Role::Tree,
            _ => Role::Element,
        };
        let label = Label { marks, shape, ..Label::new(role, "") };
        self.markup.trace_start(naming, label, element.refuses_empty)
    }
}
