//! One declared child of a shape: what it takes, and how often.

use super::error::DeclarationError;
use super::name::Filter;
use super::name::Name;
use super::options::{FieldOptions, Hint, Marker, Presence};
use super::shape::Shape;
use super::term::{Term, Token};
use super::type_info::{Parts, TypeInfo};
use crate::name::ExpandedName;
use crate::value::SerdeForm;

#[derive(Debug, Clone, Copy)]
pub struct Child<'s> {
    pub(crate) term: Term<'s>,
    /// The name of `term`, if it has just one: a copy that is quicker to reach.
    pub(crate) name: Name<'s>,
    pub(crate) min: usize,
    pub(crate) max: usize,
    pub(crate) presence: Presence,
    pub(crate) options: FieldOptions,
    pub(crate) obsolete: Option<&'static str>,
    /// The name of the parameter, which a wrapper lacks.
    pub(crate) parameter: &'static str,
    /// Whether an element that is nil counts as absent.
    pub(crate) is_optional: bool,
    pub(super) is_list: bool,
    /// Whether it is a variant, which only an element can begin.
    is_branch: bool,
    /// The option `nil = keep`.
    pub(crate) always_keeps_nil: bool,
    /// False for a set or a map.
    pub(crate) is_ordered: bool,
    /// Whether its items are the entries of a map.
    pub(crate) has_entries: bool,
    /// Whether it is a string, for which white space is not emptiness.
    pub(crate) keeps_space: bool,
    marker: Marker,
    pub(crate) hint: Hint,
    wrapped: Option<&'s Shape<'s>>,
    /// Those of its type.
    pub(super) parts: fn() -> Parts,
    /// An error in the declaration, which `check_child` returns.
    pub(super) error: Option<DeclarationError>,
}

impl<'s> Child<'s> {
    const fn new(
        term: Term<'s>,
        min: usize,
        max: usize,
        presence: Presence,
        options: FieldOptions,
    ) -> Self {
        Self {
            term,
            name: term.only_name(),
            min,
            max,
            presence,
            options,
            obsolete: None,
            parameter: "",
            is_optional: false,
            is_list: false,
            is_branch: false,
            always_keeps_nil: false,
            is_ordered: true,
            has_entries: false,
            keeps_space: false,
            marker: Marker::No,
            hint: Hint::NONE,
            wrapped: None,
            parts: Parts::none,
            error: None,
        }
    }

    /// A child of a shape that is made from a schema.
    #[cfg(feature = "schema")]
    pub(crate) const fn counted(term: Term<'s>, min: usize, max: usize, is_branch: bool) -> Self {
        Self { is_branch, ..Self::new(term, min, max, Presence::Required, FieldOptions::DEFAULT) }
    }

    const fn unless(mut self, holds: bool, error: DeclarationError) -> Self {
        if !holds {
            self.error = Some(error);
        }
        self
    }

    #[must_use]
    pub const fn required(term: Term<'s>, presence: Presence, options: FieldOptions) -> Self {
        Self::new(term, 1, 1, Presence::Required, options)
            .unless(matches!(presence, Presence::Required), DeclarationError::RequiredOption)
    }

    #[must_use]
    pub const fn optional(term: Term<'s>, presence: Presence, options: FieldOptions) -> Self {
        Self { is_optional: true, ..Self::new(term, 0, 1, presence, options) }.unless(
            !matches!(presence, Presence::Required),
            DeclarationError::OptionalWithoutDefault,
        )
    }

    /// A child that is `optional` or `required`, as `presence` says.
    #[must_use]
    pub const fn single(term: Term<'s>, presence: Presence, options: FieldOptions) -> Self {
        match presence {
            Presence::Required => Self::required(term, presence, options),
            _ => Self::optional(term, presence, options),
        }
    }

    /// `len` is the number of items that the collection's type fixes.
    #[must_use]
    pub const fn multiple(
        term: Term<'s>,
        presence: Presence,
        options: FieldOptions,
        (min, max): (usize, usize),
        (len, is_ordered): (Option<usize>, bool),
    ) -> Self {
        let list =
            Self { is_list: true, is_ordered, ..Self::new(term, min, max, presence, options) };
        match len {
            Some(len) => Self { min: len, max: len, ..list }
                .unless(min <= len && len <= max, DeclarationError::BoundsExcludeLength),
            None => list,
        }
    }

    /// A wrapper is required if something within it is.
    #[must_use]
    pub const fn wrapper(names: &'s [Name<'s>], shape: &'s Shape<'s>) -> Self {
        let mut min = 0;
        let mut rest = shape.children;
        while let [child, more @ ..] = rest {
            if child.min > 0 && matches!(child.presence, Presence::Required) {
                min = 1;
            }
            rest = more;
        }
        let child =
            Self::new(Term::Named(names), min, 1, Presence::Required, FieldOptions::DEFAULT);
        Self { wrapped: Some(shape), is_optional: min == 0, ..child }
    }

    /// A variant of a choice that is read as a group. `held` is the term of its type.
    #[must_use]
    pub const fn branch(term: Term<'s>, held: &Term<'s>, is_group: bool) -> Self {
        let child = Self::new(term, 1, 1, Presence::Required, FieldOptions::DEFAULT);
        let error = match term {
            Term::Group(group) if is_group && group.has_attributes => {
                Some(DeclarationError::AttributesInVariant)
            }
            Term::Group(_) if is_group => None,
            _ if is_group => Some(DeclarationError::NoGroupInVariant),
            _ => term.misfit_as_variant(held),
        };
        Self { is_branch: true, error, ..child }
    }

    /// Narrows a wildcard to the namespaces of `filter`.
    #[must_use]
    pub const fn within(self, filter: &'s Filter<'s>) -> Self {
        self.with_term(Term::Within(filter))
            .unless(matches!(self.term, Term::Wildcard), DeclarationError::NoWildcard)
    }

    #[must_use]
    pub const fn of_entries(self) -> Self {
        Self { has_entries: true, ..self }
    }

    #[must_use]
    pub const fn keeping_nil(self) -> Self {
        Self { always_keeps_nil: true, ..self }
    }

    /// Whether a nil `element` is left to its type, though the child is optional.
    pub(crate) fn keeps_nil(&self, element: &Token<'_>) -> bool {
        self.always_keeps_nil || self.term.keeps_nil(&self.marker, element)
    }

    /// Makes it the `parameter` of a type with this `type_info`. Without `as`, the type's own term prevails.
    #[must_use]
    pub const fn holding(
        mut self,
        type_info: TypeInfo,
        parameter: &'static str,
        has_as: bool,
    ) -> Self {
        match type_info.term {
            Term::Choice(_) if has_as && self.options.is_serde => {
                self.error = Some(DeclarationError::ChoiceOutsideValue);
            }
            Term::Choice(_) if has_as => self.error = Some(DeclarationError::RenamedChoiceChild),
            Term::Unnamed => {}
            term if !has_as => {
                self.term = term;
                self.name = term.only_name();
            }
            _ => {}
        }
        if self.options.is_serde && has_as {
            self = self.unless_list_newtype(type_info);
        }
        if self.is_optional {
            self.keeps_space = matches!(type_info.text, Some(true));
            self.marker = type_info.marker;
        }
        self.hint = type_info.hint;
        self.parameter = parameter;
        self.parts = type_info.parts;
        // An element that may count as absent has to be looked at before its text.
        if self.options.empty_is_none {
            self.hint = self.hint.without_values();
        }
        self
    }

    /// quick-xml would read the items of such a type from several elements, and we from one text.
    const fn unless_list_newtype(self, type_info: TypeInfo) -> Self {
        let differs = matches!(type_info.serde_form, SerdeForm::List) && !self.is_list;
        self.unless(!differs, DeclarationError::ListNewtypeAsChild)
    }

    const fn with_term(self, term: Term<'s>) -> Self {
        Self { term, name: term.only_name(), hint: Hint::NONE, ..self }
    }

    /// Makes it serde's `$text` field, which holds a type with this `type_info`.
    #[must_use]
    pub const fn of_text(self, type_info: TypeInfo) -> Self {
        self.with_term(Term::WORDS)
            .unless(type_info.text.is_some(), DeclarationError::NoValueInText)
    }

    /// Makes it serde's `$value` field, which holds a type with this `type_info`.
    #[must_use]
    pub const fn of_content(mut self, type_info: TypeInfo) -> Self {
        self.options.reads_name = matches!(type_info.serde_form, SerdeForm::Names);
        let term = match (type_info.term, type_info.text) {
            (_, Some(_)) if self.is_list || self.options.reads_name => Term::ANY_CONTENT,
            (_, Some(_)) => Term::WORDS,
            (Term::Unnamed, None) => Term::Wildcard,
            _ => return self,
        };
        self.with_term(term).unless_list_newtype(type_info)
    }

    /// Checks a field with serde's `flatten`.
    #[must_use]
    pub const fn flattened(self) -> Self {
        let is_flat = matches!(self.term, Term::Group(_) | Term::Choice(_));
        self.unless(is_flat, DeclarationError::CannotFlatten)
    }

    /// The declared name of `found` and what to expect of it, if it is of the part `inner` itself.
    #[inline(always)]
    pub(super) fn expects(
        &'s self,
        inner: usize,
        found: &impl ExpandedName,
    ) -> Option<(&'s Name<'s>, &'s Hint)> {
        if self.name.matches(found) {
            return Some((&self.name, &self.hint));
        }
        let (term, hint) = match &self.term {
            Term::Choice(terms) => {
                (terms.get(inner)?, self.hint.variants.get(inner).unwrap_or(&Hint::NONE))
            }
            Term::Group(group) => {
                group.children.get(inner).map(|child| (&child.term, &child.hint))?
            }
            term => (term, &self.hint),
        };
        let Term::Named(names) = term else { return None };
        for name in *names {
            if name.matches(found) {
                return Some((name, hint));
            }
        }
        None
    }

    #[must_use]
    pub const fn obsolete(self, advice: &'static str) -> Self {
        Self { obsolete: Some(advice), hint: self.hint.without_values(), ..self }
            .unless(self.min == 0, DeclarationError::RequiredObsoleteChild)
    }

    /// Whether `element` counts as absent if it is empty.
    pub(crate) fn drops_empty(&self, element: &Token<'_>) -> bool {
        self.is_optional
            && self.options.empty_is_none
            && !self.term.is_marker(&self.marker, element)
    }

    /// Whether white space alone is as good as empty.
    pub(crate) fn drops_blank(&self) -> bool {
        self.options.is_empty(" ", self.keeps_space)
    }

    /// Whether it is a group that begins with the start tag of its element.
    pub(crate) fn begins_at_once(&self, is_present: &dyn Fn(&Shape<'s>) -> bool) -> bool {
        matches!(self.term, Term::Group(group) if self.max == 1 && !self.is_branch && !group.options.is_choice && (self.min == 1 || is_present(group)))
    }

    /// What is inside a wrapper.
    #[must_use]
    #[inline]
    pub const fn inside(&self) -> &'s Shape<'s> {
        match self.wrapped {
            Some(shape) => shape,
            None => &Shape::EMPTY,
        }
    }

    #[inline]
    pub(crate) const fn is_group(&self) -> bool {
        matches!(self.term, Term::Group(_))
    }

    /// Whether a sequence can go past it without taking an element.
    pub(super) const fn may_be_empty(&self) -> bool {
        self.min == 0
            || matches!(&self.term, Term::Group(group) if self.max == 1 && !group.needs_children)
    }

    pub(crate) const fn is_wrapper(&self) -> bool {
        self.wrapped.is_some()
    }

    /// How many counters it takes.
    #[inline]
    pub(crate) const fn width(&self) -> usize {
        match self.term {
            Term::Group(shape) => shape.width,
            _ => 1,
        }
    }
}
