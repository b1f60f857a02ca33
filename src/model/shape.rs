//! What an element, a wrapper or a group holds.

use super::attribute::Attribute;
use super::filter::Filter;
use super::finding::Finding;
use super::index::{Entry, Index};
use super::masks::Masks;
use super::name::{NIL, Name};
use super::nature::Nature;
use super::options::{Hint, Layout, Marker, Policy, Presence, Reading};
use super::term::{Subject, Term, first_overlap};
use crate::name::{ExpandedName, ResolvedName};

#[derive(Debug, Clone, Copy)]
pub struct Child {
    pub(crate) term: Term,
    /// The name of `term`, if it has just one: a copy that is quicker to reach.
    pub(crate) name: Name,
    pub(crate) min: usize,
    pub(crate) max: usize,
    pub(crate) presence: Presence,
    pub(crate) reading: Reading,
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
    /// Whether it is a string, for which white space is not emptiness.
    pub(crate) keeps_space: bool,
    marker: Marker,
    pub(crate) hint: Hint,
    wrapped: Option<&'static Shape>,
    /// A mistake in the declaration, which `check_child` returns.
    pub(super) finding: Option<Finding>,
}

impl Child {
    const fn new(term: Term, min: usize, max: usize, presence: Presence, reading: Reading) -> Self {
        Self {
            term,
            name: term.only_name(),
            min,
            max,
            presence,
            reading,
            obsolete: None,
            parameter: "",
            is_optional: false,
            is_list: false,
            is_branch: false,
            always_keeps_nil: false,
            is_ordered: true,
            keeps_space: false,
            marker: Marker::No,
            hint: Hint::NONE,
            wrapped: None,
            finding: None,
        }
    }

    const fn unless(mut self, is_sound: bool, finding: Finding) -> Self {
        if !is_sound {
            self.finding = Some(finding);
        }
        self
    }

    #[must_use]
    pub const fn required(term: Term, presence: Presence, reading: Reading) -> Self {
        Self::new(term, 1, 1, Presence::Required, reading)
            .unless(matches!(presence, Presence::Required), Finding::RequiredOption)
    }

    #[must_use]
    pub const fn optional(term: Term, presence: Presence, reading: Reading) -> Self {
        Self { is_optional: true, ..Self::new(term, 0, 1, presence, reading) }
            .unless(!matches!(presence, Presence::Required), Finding::OptionalWithoutDefault)
    }

    /// A child that is `optional` or `required`, as `presence` says.
    #[must_use]
    pub const fn single(term: Term, presence: Presence, reading: Reading) -> Self {
        match presence {
            Presence::Required => Self::required(term, presence, reading),
            _ => Self::optional(term, presence, reading),
        }
    }

    /// `len` is the number of items that the collection's type fixes.
    #[must_use]
    pub const fn multiple(
        term: Term,
        presence: Presence,
        reading: Reading,
        (min, max): (usize, usize),
        (len, is_ordered): (Option<usize>, bool),
    ) -> Self {
        let list =
            Self { is_list: true, is_ordered, ..Self::new(term, min, max, presence, reading) };
        match len {
            Some(len) => Self { min: len, max: len, ..list }
                .unless(min <= len && len <= max, Finding::BoundsExcludeLength),
            None => list,
        }
    }

    /// A wrapper is required if something within it is.
    #[must_use]
    pub const fn wrapper(names: &'static [Name], shape: &'static Shape) -> Self {
        let (mut min, mut rest) = (0, shape.children);
        while let [child, more @ ..] = rest {
            if child.min > 0 && matches!(child.presence, Presence::Required) {
                min = 1;
            }
            rest = more;
        }
        let child = Self::new(Term::Named(names), min, 1, Presence::Required, Reading::DEFAULT);
        Self { wrapped: Some(shape), is_optional: min == 0, ..child }
    }

    /// A variant of a choice that is read as a group. `held` is the term of its type.
    #[must_use]
    pub const fn branch(term: Term, held: &Term, is_group: bool) -> Self {
        let child = Self::new(term, 1, 1, Presence::Required, Reading::DEFAULT);
        let finding = match term {
            Term::Group(group) if is_group && group.has_attributes => {
                Some(Finding::AttributesInVariant)
            }
            Term::Group(_) if is_group => None,
            _ if is_group => Some(Finding::NoGroupInVariant),
            _ => term.misfit_as_variant(held),
        };
        Self { is_branch: true, finding, ..child }
    }

    /// Narrows a wildcard to the namespaces of `filter`.
    #[must_use]
    pub const fn within(self, filter: &'static Filter) -> Self {
        Self {
            term: Term::Within(filter),
            name: Term::Wildcard.only_name(),
            hint: Hint::NONE,
            ..self
        }
        .unless(matches!(self.term, Term::Wildcard), Finding::NoWildcard)
    }

    #[must_use]
    pub const fn keeping_nil(self) -> Self {
        Self { always_keeps_nil: true, ..self }
    }

    /// Whether a nil `element` is left to its type, though the child is optional.
    pub(crate) fn keeps_nil(&self, element: &Subject<'_>) -> bool {
        self.always_keeps_nil || self.term.keeps_nil(&self.marker, element)
    }

    /// Makes it the `parameter` of a type with this `nature`. Without `as`, the type's own term prevails.
    #[must_use]
    pub const fn holding(mut self, nature: Nature, parameter: &'static str, has_as: bool) -> Self {
        match nature.term {
            Term::Choice(_) if has_as => self.finding = Some(Finding::RenamedChoiceChild),
            Term::Unnamed => {}
            term if !has_as => (self.term, self.name) = (term, term.only_name()),
            _ => {}
        }
        if self.is_optional {
            (self.keeps_space, self.marker) = (matches!(nature.text, Some(true)), nature.marker);
        }
        (self.hint, self.parameter) = (nature.hint, parameter);
        // An element that may count as absent has to be looked at before its text.
        if self.reading.empty_is_none {
            self.hint = self.hint.without_values();
        }
        self
    }

    /// The declared name of `found` and what to expect of it, if it is of the part `inner` itself.
    #[inline(always)]
    fn expects(
        &'static self,
        inner: usize,
        found: &impl ExpandedName,
    ) -> Option<(&'static Name, &'static Hint)> {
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
            .unless(self.min == 0, Finding::RequiredObsoleteChild)
    }

    /// Whether `element` counts as absent if it is empty.
    pub(crate) fn drops_empty(&self, element: &Subject<'_>) -> bool {
        self.is_optional
            && self.reading.empty_is_none
            && !self.term.is_marker(&self.marker, element)
    }

    /// Whether white space alone is as good as empty.
    pub(crate) fn drops_blank(&self) -> bool {
        self.reading.is_empty(" ", self.keeps_space)
    }

    /// Whether it is a group that begins with the start tag of its element.
    pub(crate) fn begins_at_once(&self, is_present: &dyn Fn(&Shape) -> bool) -> bool {
        matches!(self.term, Term::Group(group) if self.max == 1 && !self.is_branch && !group.layout.is_choice && (self.min == 1 || is_present(group)))
    }

    /// What is inside a wrapper.
    #[must_use]
    #[inline]
    pub const fn inside(&self) -> &'static Shape {
        match self.wrapped {
            Some(shape) => shape,
            None => &Shape::EMPTY,
        }
    }

    #[inline]
    pub(crate) const fn is_group(&self) -> bool {
        matches!(self.term, Term::Group(_))
    }

    /// How many tallies it takes.
    #[inline]
    pub(crate) const fn width(&self) -> usize {
        match self.term {
            Term::Group(shape) => shape.width,
            _ => 1,
        }
    }

    /// Whether the sequence can go past it without taking an element.
    pub(super) const fn may_be_empty(&self) -> bool {
        self.min == 0
            || matches!(self.term, Term::Group(shape) if self.max == 1 && !shape.needs_children)
    }
}

#[derive(Debug)]
pub struct Shape {
    pub attributes: &'static [Attribute],
    pub children: &'static [Child],
    pub(crate) layout: Layout,
    /// How many tallies it takes: one for itself, and those of its children.
    pub(crate) width: usize,
    pub(crate) has_groups: bool,
    pub(crate) has_wildcard: bool,
    /// Whether a choice among its children takes text.
    pub(crate) is_mixed: bool,
    /// Whether it or a group within it takes attributes.
    pub(crate) has_attributes: bool,
    /// Whether it or a group within it has an `attributes` parameter.
    pub(super) takes_rest: bool,
    pub(crate) needs_children: bool,
    pub(crate) masks: Masks,
    /// Whether each list among its children has just one name.
    pub(crate) is_predictable: bool,
    /// Empty unless each name is declared only once.
    index: Index,
    /// Whether the index knows every element that a child takes.
    pub(crate) is_closed: bool,
    /// Whether a child that is written could read back as another parameter.
    pub(crate) is_ambiguous: bool,
}

impl Shape {
    pub const EMPTY: Self = Self::new(&[], &[], Layout::DEFAULT);

    /// An element that holds the text of a value.
    pub(crate) const TEXT: Self = Self::text(Policy::Error);

    pub(crate) const fn text(unknown_elements: Policy) -> Self {
        Self::new(&[], &[], Layout { has_text: true, unknown_elements, ..Layout::DEFAULT })
    }

    #[must_use]
    pub const fn new(
        attributes: &'static [Attribute],
        children: &'static [Child],
        layout: Layout,
    ) -> Self {
        let mut shape = Self {
            attributes,
            children,
            layout,
            width: 1,
            has_groups: false,
            has_wildcard: false,
            is_mixed: false,
            has_attributes: !attributes.is_empty() || layout.has_rest,
            takes_rest: layout.has_rest,
            needs_children: false,
            masks: Masks::new(layout.any_order),
            is_predictable: true,
            index: Index::EMPTY,
            is_closed: true,
            is_ambiguous: false,
        };
        let mut rest = children;
        while let [child, more @ ..] = rest {
            let (wildcard, text) = child.term.openness();
            shape.width += child.width();
            shape.has_wildcard |= wildcard;
            shape.is_mixed |= text;
            shape.needs_children |= !child.may_be_empty();
            let least = if child.may_be_empty() { 0 } else { child.min };
            shape.masks.add(children.len() - rest.len(), least, child.max);
            shape.is_predictable &= child.max == 1 || !child.name.local.is_empty();
            if let Term::Group(group) = child.term {
                // Masks follow one group at a time, which only its first child can begin.
                shape.masks.suffice &= group.masks.suffice
                    && !(layout.any_order || group.has_groups)
                    && !(group.has_attributes && child.min == 0);
                shape.has_groups = true;
                shape.takes_rest |= group.takes_rest;
                shape.has_attributes |= group.has_attributes;
            }
            shape.is_ambiguous |= first_overlap(more, false, &child.term).is_some();
            rest = more;
        }
        // A wildcard may be first to a name that the index knows.
        shape.masks.suffice &= !(layout.is_choice || (shape.has_wildcard && shape.is_ambiguous));
        shape.needs_children |= layout.is_choice;
        shape.is_ambiguous |= shape.has_groups || shape.has_wildcard || shape.is_mixed;
        if !shape.fill_index() {
            (shape.index, shape.is_closed, shape.masks.suffice) = (Index::EMPTY, false, false);
        }
        shape.is_closed &= !shape.has_wildcard;
        shape.masks.suffice &= !shape.is_mixed;
        shape
    }

    /// For a choice that has groups among its variants.
    #[must_use]
    pub const fn of_choice(branches: &'static [Child], layout: Layout) -> Self {
        Self::new(&[], branches, Layout { is_choice: true, any_order: false, ..layout })
    }

    /// Whether a child must wait for those before it.
    pub(crate) const fn is_sequence(&self) -> bool {
        !self.layout.any_order && !self.layout.is_choice
    }

    /// Tells whether all names have found room, and none is declared twice.
    const fn fill_index(&mut self) -> bool {
        // Where no order predicts a child, one that is not the first for its hash is slow to find.
        if self.layout.any_order {
            let (mut keys, mut count) = ([Name::NOTHING.keyed.key; 64], 0);
            while count < keys.len() && count < self.children.len() {
                (keys[count], count) = (self.children[count].name.keyed.key, count + 1);
            }
            self.index = Index::spreading(keys.split_at(count).0);
        }
        let mut child = 0;
        while child < self.children.len() {
            let mut inner = 0;
            while let Some(term) = self.children[child].term.part(inner) {
                self.is_closed &= !matches!(term, Term::Choice(_) | Term::Group(_));
                let entry = Entry { child: child as u8, inner: inner as u8 };
                if child >= Index::FREE as usize
                    || inner > u8::MAX as usize
                    || !self.add_to_index(term, entry)
                {
                    return false;
                }
                inner += 1;
            }
            child += 1;
        }
        true
    }

    const fn add_to_index(&mut self, term: &Term, entry: Entry) -> bool {
        let Term::Named(mut names) = *term else {
            let mut inner = 0;
            while let (Term::Choice(_) | Term::Group(_), Some(part)) = (term, term.part(inner)) {
                if !self.add_to_index(part, entry) {
                    return false;
                }
                inner += 1;
            }
            return true;
        };
        while let [name, rest @ ..] = names {
            let mut number = 0;
            while let Some(Entry { child, inner }) = self.index.candidate(name.keyed.key, number) {
                // Within a nested group, the same entry may stand for two parameters.
                let is_own = child == entry.child && inner == entry.inner;
                if let Some(other) = self.children[child as usize].term.part(inner as usize)
                    && other.count_of(name) > is_own as usize
                {
                    return false;
                }
                number += 1;
            }
            if !self.index.insert(name.keyed.key, entry) {
                return false;
            }
            names = rest;
        }
        true
    }

    /// Where the name `found` is likeliest to be declared, unless the index does not know it.
    #[inline(always)]
    pub(crate) fn first_candidate(&self, found: &impl ExpandedName) -> Option<Entry> {
        self.index.candidate(found.key(), 0)
    }

    /// Where the name `found` is declared, if the index knows, and what to expect of its element.
    #[inline(always)]
    pub(crate) fn find(
        &'static self,
        found: &impl ExpandedName,
    ) -> Option<(Entry, &'static Name, &'static Hint)> {
        let (key, mut number) = (found.key(), 0);
        loop {
            let entry = self.index.candidate(key, number)?;
            if let Some((name, hint)) =
                self.children.get(usize::from(entry.child))?.expects(entry.inner.into(), found)
            {
                return Some((entry, name, hint));
            }
            number += 1;
        }
    }

    /// Each child with the number of its tally, when this shape's own tally is `node`.
    pub(crate) fn nodes(
        &'static self,
        node: usize,
    ) -> impl Iterator<Item = (&'static Child, usize)> {
        self.children.iter().scan(node + 1, |next, child| {
            let node = *next;
            *next += child.width();
            Some((child, node))
        })
    }

    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> bool {
        self.children.iter().any(|child| child.term.accepts(subject))
    }

    /// `subject`, marked as undeclared if only a wildcard could take it.
    pub(crate) fn classify<'a>(&self, subject: Subject<'a>) -> Subject<'a> {
        if self.has_wildcard && !self.accepts(&subject) { subject.undeclared() } else { subject }
    }

    /// The first attribute that passes `test`, those of its groups included.
    pub(crate) fn find_attribute(
        &self,
        test: &impl Fn(&Attribute) -> bool,
    ) -> Option<&'static Attribute> {
        let in_group = |child: &Child| match child.term {
            Term::Group(group) => group.find_attribute(test),
            _ => None,
        };
        let own = self.attributes.iter().find(|attribute| test(attribute));
        own.or_else(|| self.has_groups.then(|| self.children.iter().find_map(in_group))?)
    }

    pub(crate) fn attribute_for(&self, found: &impl ExpandedName) -> Option<&'static Attribute> {
        self.find_attribute(&|attribute| attribute.names.iter().any(|name| name.matches(found)))
    }

    pub(crate) fn attribute_named(&self, uri: &str, local: &str) -> Option<&'static Attribute> {
        self.attribute_for(&ResolvedName::new(uri, local))
    }

    pub(crate) fn takes_nil(&self) -> bool {
        self.takes_rest
            || self.attribute_named(NIL[0].uri().unwrap_or_default(), NIL[0].local).is_some()
    }

    /// Its attributes and those of its groups.
    pub(crate) fn all_attributes(&self) -> Vec<&'static Attribute> {
        let mut all: Vec<&'static Attribute> = self.attributes.iter().collect();
        for child in self.children {
            if let Term::Group(group) = child.term {
                all.extend(group.all_attributes());
            }
        }
        all
    }
}
