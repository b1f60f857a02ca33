//! The checks that need the types of a declaration, and so run when its constants are evaluated.
//! That is what lets them see through aliases, and into other blocks and crates.
//!
//! Each returns its error, so it can be asked at run time too. Constant functions cannot use
//! iterators, hence the loops over slice patterns.

use super::Attribute;
use super::Child;
use super::Shape;
use super::Term;
use super::ambiguity::{check_ambiguity, overlap};
use super::error::{Clash, DeclarationError};
use super::name::shared_name;
use super::options::Presence;

/// Checks the child with the index `index`, against itself and those before it.
#[must_use]
pub const fn check_child(shape: &Shape, index: usize) -> Option<DeclarationError> {
    let child = &shape.children[index];
    if child.error.is_some() {
        return child.error;
    }
    if let Term::Group(group) = child.term
        && !shape.options.is_choice
        && let Some(error) = check_group(shape, index, group)
    {
        return Some(error);
    }
    check_ambiguity(shape, index)
}

/// Checks that the child with the index `index`, a field of a tuple, has a name from its type.
#[must_use]
pub const fn check_named(shape: &Shape, index: usize) -> Option<DeclarationError> {
    if matches!(shape.children[index].term, Term::Named([])) {
        Some(DeclarationError::Nameless)
    } else {
        None
    }
}

/// Checks that the child with the index `index` is not the first to bring an element. The shape
/// has a `text` parameter, beside which only groups of attributes may stand.
#[must_use]
pub const fn check_beside_text(shape: &Shape, index: usize) -> Option<DeclarationError> {
    let is_first = has_elements(shape.children.split_at(index + 1).0)
        && !has_elements(shape.children.split_at(index).0);
    if is_first { Some(DeclarationError::TextBesideChildren) } else { None }
}

const fn has_elements(mut children: &[Child]) -> bool {
    while let [child, rest @ ..] = children {
        match child.term {
            Term::Group(group) if !has_elements(group.children) => children = rest,
            // It takes the place of a type parameter, which may turn out to be a group.
            Term::Named([]) if !child.is_list => children = rest,
            _ => return true,
        }
    }
    false
}

const fn groups_take_rest(mut children: &[Child]) -> bool {
    while let [child, rest @ ..] = children
        && !matches!(child.term, Term::Group(group) if group.takes_rest)
    {
        children = rest;
    }
    !children.is_empty()
}

const fn check_group(shape: &Shape, index: usize, group: &Shape) -> Option<DeclarationError> {
    let child = &shape.children[index];
    if child.is_list && group.has_attributes {
        return Some(DeclarationError::AttributesInRepetition);
    }

    let mut earlier = shape.children.split_at(index).0;
    if group.takes_rest && (shape.options.has_rest || groups_take_rest(earlier)) {
        return Some(DeclarationError::DuplicateOtherAttributes);
    }
    while let [other, rest @ ..] = earlier {
        if let Term::Group(other) = other.term
            && let Some(name) = shared_attribute(other, group)
        {
            return Some(DeclarationError::DuplicateAttributeInGroup(name));
        }
        earlier = rest;
    }
    None
}

/// Checks the attribute with the index `index` against those before it, and those of groups.
#[must_use]
pub const fn check_attribute(shape: &Shape, index: usize) -> Option<DeclarationError> {
    let attribute = &shape.attributes[index];
    if attribute.obsolete.is_some() && matches!(attribute.presence, Presence::Required) {
        Some(DeclarationError::RequiredObsoleteAttribute)
    } else if let Some(name) = among(shape.attributes.split_at(index).0, attribute) {
        Some(DeclarationError::DuplicateAttribute(name))
    } else if let Some(name) = in_groups(shape, attribute) {
        Some(DeclarationError::DuplicateAttributeInGroup(name))
    } else {
        None
    }
}

/// Checks the variant with the index `index` of a choice by name. `held` has the terms of the
/// variants' types.
#[must_use]
pub const fn check_variant(
    terms: &[Term],
    held: &[Term],
    index: usize,
) -> Option<DeclarationError> {
    if let Some(error) = terms[index].misfit_as_variant(&held[index]) {
        return Some(error);
    }
    let mut earlier = terms.split_at(index).0;
    while let [other, rest @ ..] = earlier {
        // A name comes before a wildcard.
        let is_ranked = matches!(
            (other, &terms[index]),
            (Term::Named(_) | Term::Choice(_), Term::Within(_))
                | (Term::Within(_), Term::Named(_) | Term::Choice(_))
        );
        if !is_ranked && let Some(clash) = overlap(other, &terms[index]) {
            return Some(DeclarationError::DuplicateVariant(clash));
        }
        earlier = rest;
    }
    None
}

/// Like `check_variant`, for a choice by attribute, whose variants have `values`.
#[must_use]
pub const fn check_value(values: &[Term], index: usize) -> Option<DeclarationError> {
    match check_variant(values, values, index) {
        Some(DeclarationError::DuplicateVariant(Clash::Element(it))) => {
            Some(DeclarationError::DuplicateValue(it))
        }
        other => other,
    }
}

const fn in_groups(shape: &Shape, attribute: &Attribute) -> Option<&'static str> {
    let mut children = shape.children;
    while let [child, rest @ ..] = children {
        if let Term::Group(group) = child.term
            && let Some(name) = declares(group, attribute)
        {
            return Some(name);
        }
        children = rest;
    }
    None
}

const fn declares(shape: &Shape, attribute: &Attribute) -> Option<&'static str> {
    let own = among(shape.attributes, attribute);
    if own.is_some() { own } else { in_groups(shape, attribute) }
}

const fn among(mut attributes: &[Attribute], attribute: &Attribute) -> Option<&'static str> {
    while let [other, rest @ ..] = attributes {
        if let Some(name) = shared_name(other.names, attribute.names) {
            return Some(name);
        }
        attributes = rest;
    }
    None
}

const fn shared_attribute(one: &Shape, other: &Shape) -> Option<&'static str> {
    let mut attributes = one.attributes;
    let mut children = one.children;
    while let [attribute, rest @ ..] = attributes {
        if let Some(name) = declares(other, attribute) {
            return Some(name);
        }
        attributes = rest;
    }
    while let [child, rest @ ..] = children {
        if let Term::Group(group) = child.term
            && let Some(name) = shared_attribute(group, other)
        {
            return Some(name);
        }
        children = rest;
    }
    None
}
