//! What an element, a wrapper or a group holds.

use super::ambiguity::first_overlap;
use super::attribute::Attribute;
use super::child::Child;
use super::index::{Entry, Index};
use super::masks::Masks;
use super::name::{NIL, Name};
use super::options::{ContainerOptions, Hint, Policy};
use super::term::{Term, Token};
use crate::name::{ExpandedName, ResolvedName};

#[derive(Debug)]
pub struct Shape<'s> {
    pub attributes: &'s [Attribute<'s>],
    pub children: &'s [Child<'s>],
    pub(crate) options: ContainerOptions,
    /// How many counters it takes: one for itself, and those of its children.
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

impl Shape<'static> {
    pub const EMPTY: Self = Self::new(&[], &[], ContainerOptions::DEFAULT);

    /// An element that holds the text of a value.
    pub(crate) const TEXT: Self = Self::text(Policy::Error);

    pub(crate) const fn text(unknown_elements: Policy) -> Self {
        Self::new(
            &[],
            &[],
            ContainerOptions { has_text: true, unknown_elements, ..ContainerOptions::DEFAULT },
        )
    }

    #[must_use]
    pub const fn new(
        attributes: &'static [Attribute<'static>],
        children: &'static [Child<'static>],
        options: ContainerOptions,
    ) -> Self {
        let mut shape = Self::without_index(attributes, children, options);
        let mut rest = children;
        while let [child, more @ ..] = rest {
            shape.is_ambiguous |= first_overlap(more, false, &child.term).is_some();
            rest = more;
        }
        // A wildcard may be first to a name that the index knows.
        shape.masks.suffice &= !(options.is_choice || (shape.has_wildcard && shape.is_ambiguous));
        shape.is_ambiguous |= shape.has_groups || shape.has_wildcard || shape.is_mixed;
        if !shape.fill_index() {
            shape.index = Index::EMPTY;
            shape.is_closed = false;
            shape.masks.suffice = false;
        }
        shape.is_closed &= !shape.has_wildcard;
        shape.masks.suffice &= !shape.is_mixed;
        // A flattened struct may take text too, and a second run of that must not be lost.
        if options.is_serde && shape.is_mixed && shape.has_groups {
            shape.options.unknown_text = Policy::Error;
        }
        shape
    }

    /// For a choice that has groups among its variants.
    #[must_use]
    pub const fn of_choice(branches: &'static [Child<'static>], options: ContainerOptions) -> Self {
        Self::new(&[], branches, ContainerOptions { is_choice: true, any_order: false, ..options })
    }
}

impl<'s> Shape<'s> {
    /// A shape that can be matched and reported on, but lacks what the fast path and the writer need.
    pub(crate) const fn without_index(
        attributes: &'s [Attribute<'s>],
        children: &'s [Child<'s>],
        options: ContainerOptions,
    ) -> Self {
        let mut shape = Self {
            attributes,
            children,
            options,
            width: 1,
            has_groups: false,
            has_wildcard: false,
            is_mixed: false,
            has_attributes: !attributes.is_empty() || options.has_rest,
            takes_rest: options.has_rest,
            needs_children: false,
            masks: Masks::new(options.any_order),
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
                    && !(options.any_order || group.has_groups)
                    && !(group.has_attributes && child.min == 0);
                shape.has_groups = true;
                shape.takes_rest |= group.takes_rest;
                shape.has_attributes |= group.has_attributes;
            }
            rest = more;
        }
        shape.needs_children |= options.is_choice;
        shape
    }

    pub(super) const fn members(&self) -> &[Child<'s>] {
        self.children
    }

    pub(super) const fn is_choice(&self) -> bool {
        self.options.is_choice
    }

    pub(super) const fn is_unordered(&self) -> bool {
        self.options.any_order
    }

    /// Tells whether all names have found room, and none is declared twice.
    const fn fill_index(&mut self) -> bool {
        // Where no order predicts a child, one that is not the first for its hash is slow to find.
        if self.options.any_order {
            let mut keys = [Name::NOTHING.keyed.key; 64];
            let mut count = 0;
            while count < keys.len() && count < self.children.len() {
                keys[count] = self.children[count].name.keyed.key;
                count = count + 1;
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
        &'s self,
        found: &impl ExpandedName,
    ) -> Option<(Entry, &'s Name<'s>, &'s Hint)> {
        let key = found.key();
        let mut number = 0;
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

    /// Each child with the number of its counter, when this shape's own counter is `node`.
    pub(crate) fn nodes(&'s self, node: usize) -> impl Iterator<Item = (&'s Child<'s>, usize)> {
        self.children.iter().scan(node + 1, |next, child| {
            let node = *next;
            *next += child.width();
            Some((child, node))
        })
    }

    pub(crate) fn accepts(&self, token: &Token<'_>) -> bool {
        self.children.iter().any(|child| child.term.accepts(token))
    }

    pub(crate) fn find_child_name(
        &self,
        test: &impl Fn(&Name<'s>) -> bool,
    ) -> Option<&'s Name<'s>> {
        self.children.iter().find_map(|child| child.term.find_name(test))
    }

    /// `token`, marked as undeclared if only a wildcard could take it.
    pub(crate) fn classify<'a>(&self, token: Token<'a>) -> Token<'a> {
        if self.has_wildcard && !self.accepts(&token) { token.undeclared() } else { token }
    }

    /// The first attribute that passes `test`, those of its groups included.
    pub(crate) fn find_attribute(
        &self,
        test: &impl Fn(&Attribute<'s>) -> bool,
    ) -> Option<&'s Attribute<'s>> {
        let in_group = |child: &Child<'s>| match child.term {
            Term::Group(group) => group.find_attribute(test),
            _ => None,
        };
        let own = self.attributes.iter().find(|attribute| test(attribute));
        own.or_else(|| self.has_groups.then(|| self.children.iter().find_map(in_group))?)
    }

    pub(crate) fn attribute_for(&self, found: &impl ExpandedName) -> Option<&'s Attribute<'s>> {
        self.find_attribute(&|attribute| {
            attribute.names.iter().any(|name| name.matches_attribute(found))
        })
    }

    pub(crate) fn attribute_named(&self, uri: &str, local: &str) -> Option<&'s Attribute<'s>> {
        self.attribute_for(&ResolvedName::new(uri, local))
    }

    pub(crate) fn takes_nil(&self) -> bool {
        self.takes_rest
            || self.attribute_named(NIL[0].uri().unwrap_or_default(), NIL[0].local).is_some()
    }

    /// Its attributes and those of its groups.
    pub(crate) fn all_attributes(&self) -> Vec<&'s Attribute<'s>> {
        let mut all: Vec<&'s Attribute<'s>> = self.attributes.iter().collect();
        for child in self.children {
            if let Term::Group(group) = child.term {
                all.extend(group.all_attributes());
            }
        }
        all
    }
}
