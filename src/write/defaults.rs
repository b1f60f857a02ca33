//! Which attributes and children can be left out for being equal to their defaults.
//!
//! Whatever is written reads back equal. So two values are equal if they are written alike, and each is
//! written on its own to find that out. An edit compares them in its trace instead.

use super::error::Outcome;
use super::markup::Markup;
use super::order::Order;
use super::place::Place;
use super::prefixes::Mark;
use super::serializer::{Options, Serializer};
use super::start_tag::StartTag;
use super::values::Values;
use crate::model::{Attribute, Child, Shape, Term};
use crate::value::ToText;

/// The text of a value with the namespaces that it names, if it can be compared.
type Written = Option<String>;

type Write<'a> = &'a dyn Fn(&mut Serializer, Place) -> Outcome;

impl Markup {
    /// Whether a part of the innermost element, or of a group in it, can be absent without harm to
    /// the others.
    fn can_leave_out(&self, order: &Order) -> bool {
        let is_single = |child: &Child| child.min == 1 && child.max == 1;
        let stays_whole = |group: &Child| match group.term {
            Term::Group(shape) => is_single(group) || shape.children.first().is_some_and(is_single),
            _ => false,
        };
        self.can_drop_defaults() && order.open_groups(self.depth()).all(stays_whole)
    }
}

impl StartTag<'_> {
    /// Whether the attribute `declared` can be absent without a change in how its element is read.
    pub(super) fn can_leave_out(&mut self, declared: &Attribute) -> bool {
        let is_required =
            self.attributes.requirements.of((&declared.names[0]).into()).next().is_some();
        !is_required && self.attributes.markup.can_leave_out(self.order)
    }

    /// Whether to leave out the attribute `declared`, which has this `value`.
    #[inline]
    pub fn omits<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        default: &dyn Fn(&Values) -> Written,
    ) -> bool {
        self.attributes.markup.omits_defaults
            && self.can_leave_out(declared)
            && default(self.values).is_some_and(|it| Some(it) == self.values.written(value))
    }
}

impl Serializer {
    /// Whether to leave out the child at `place`, which `value` writes.
    #[inline]
    #[must_use]
    pub fn omits(&self, place: Place, value: Write<'_>, default: Write<'_>) -> bool {
        self.markup.omits_defaults && self.is_default(place, value, default)
    }

    #[inline(never)]
    fn is_default(&self, place: Place, value: Write<'_>, default: Write<'_>) -> bool {
        let default =
            self.can_leave_out(place).then(|| self.written(place, default, self.options.max_depth));
        default.flatten().is_some_and(|default| {
            // Deeper nesting ends the trial, or else each level would write all that is below it.
            let max_depth = default.matches("</").count() + 1;
            Some(default) == self.written(place, value, max_depth)
        })
    }

    fn written(&self, place: Place, write: Write<'_>, max_depth: usize) -> Written {
        let options =
            Options { max_depth, context: self.options.context.clone(), ..Options::default() };
        let mut trial = Self::new(options, Markup::default());
        write(&mut trial, place).ok()?;
        trial.markup.declare_shared_prefixes(Mark::default());
        // An id or a reference must reach the checks of the document.
        (trial.values.take_keys().len() == 0).then(|| trial.markup.into_string())
    }

    /// Whether the child at `place` can be absent without a change in how the others are read.
    pub(super) fn can_leave_out(&self, place: Place) -> bool {
        let parent = self.order.ambiguous_shape(self.markup.depth());
        place.child.is_some_and(|(child, _)| {
            !child.is_group()
                && self.markup.can_leave_out(&self.order)
                && !parent.is_some_and(|shape| could_misread(shape, child))
        })
    }
}

/// Whether the absence of `child` could change how the rest of an element of `shape` is read.
fn could_misread(shape: &Shape, child: &Child) -> bool {
    let Term::Named([name, ..]) = child.term else { return true };
    let takers: usize = shape.children.iter().map(|other| other.term.count_of(name)).sum();
    let has_filter = shape.children.iter().any(|other| matches!(other.term, Term::Within(_)));
    shape.is_mixed || has_filter || takers > 1
}
