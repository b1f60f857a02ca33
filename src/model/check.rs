//! The checks that need the types of a declaration, and so run when its constants are evaluated.
//! That is what lets them see through aliases, and into other blocks and crates.
//!
//! Each returns its finding, so it can be asked at run time too. Constant functions cannot use
//! iterators, hence the loops over slice patterns.

use super::attribute::Attribute;
use super::child::Child;
use super::error::{Clash, DeclarationError, Earlier};
use super::name::shared_name;
use super::options::Presence;
use super::shape::Shape;
use super::term::{Term, first_overlap, overlap};

/// Checks the child with the index `index`, against itself and those before it.
#[must_use]
pub const fn check_child(shape: &Shape, index: usize) -> Option<DeclarationError> {
    let child = &shape.children[index];
    let mut before = shape.children.split_at(index).0;
    if child.finding.is_some() {
        return child.finding;
    }
    if shape.layout.is_choice {
        let Some(clash) = first_overlap(before, false, &child.term) else { return None };
        return Some(DeclarationError::DuplicateVariant(clash));
    }
    if let Term::Group(group) = child.term
        && let Some(finding) = check_group(shape, index, group)
    {
        return Some(finding);
    }
    while let [rest @ .., other] = before {
        if let Some(clash) = ambiguity(other, child, shape.layout.any_order) {
            let earlier = match other.max {
                _ if is_wrapper(other) && is_wrapper(child) => Earlier::SameWrapper,
                usize::MAX => Earlier::Unbounded,
                _ => Earlier::Bounded,
            };
            return Some(DeclarationError::AmbiguousChild(clash, earlier));
        }
        if !shape.layout.any_order && !other.may_be_empty() {
            break;
        }
        before = rest;
    }
    None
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
            // It stands in for a type parameter, which may turn out to be a group.
            Term::Named([]) if !child.is_list => children = rest,
            _ => return true,
        }
    }
    false
}

const fn is_wrapper(child: &Child) -> bool {
    !child.inside().children.is_empty()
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
    if child.is_list
        && let Some(clash) = repetition_ambiguity(group, child)
    {
        return Some(DeclarationError::AmbiguousRepetition(clash));
    }
    let mut earlier = shape.children.split_at(index).0;
    if group.takes_rest && (shape.layout.has_rest || groups_take_rest(earlier)) {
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

/// What one repetition of `group` may take although it begins the next of `list`.
const fn repetition_ambiguity(group: &Shape, list: &Child) -> Option<Clash> {
    if !group.layout.is_choice {
        let commits = !group.layout.any_order && may_commit(group);
        return if commits { tail_ambiguity(group, list, false) } else { None };
    }
    let mut branches = group.children;
    while let [branch, rest @ ..] = branches {
        // Only this group, taking less, would leave an element for another variant.
        if let Term::Group(inner) = branch.term
            && (may_commit(inner) || inner.children.len() > 1)
            && let Some(clash) = tail_ambiguity(inner, list, false)
        {
            return Some(clash);
        }
        branches = rest;
    }
    None
}

/// Whether an element that begins `group` may call for further ones.
const fn may_commit(group: &Shape) -> bool {
    group.layout.is_choice || fewest(group) > 1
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
    if let Some(finding) = terms[index].misfit_as_variant(&held[index]) {
        return Some(finding);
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

/// What `earlier` may take although a valid document means it for `later`.
///
/// Taking greedily does no harm if `earlier` takes few elements, one at a time, and `later` can do
/// without: so `a?, a?` is sound, and `a?, a` and `a*, a?` are not.
const fn ambiguity(earlier: &Child, later: &Child, any_order: bool) -> Option<Clash> {
    if earlier.min < earlier.max {
        let commits = matches!(earlier.term, Term::Group(group) if may_commit(group))
            || is_wrapper(earlier)
            || is_wrapper(later);
        let clash = if earlier.max == usize::MAX || commits {
            overlap(&earlier.term, &later.term)
        } else {
            needs(later, &earlier.term)
        };
        if clash.is_some() {
            return clash;
        }
    }
    if let Term::Group(group) = earlier.term {
        tail_ambiguity(group, later, any_order)
    } else {
        None
    }
}

/// Like `ambiguity`, for the children that a repetition of `group` can end with.
const fn tail_ambiguity(group: &Shape, later: &Child, any_order: bool) -> Option<Clash> {
    let mut tail = group.children;
    while let [rest @ .., last] = tail {
        if let Some(clash) = ambiguity(last, later, any_order) {
            return Some(clash);
        }
        if !last.may_be_empty() && !any_order && group.is_sequence() {
            break;
        }
        tail = rest;
    }
    None
}

/// What `child` cannot do without, of all that `term` can begin with. An optional group needs its
/// first element too, as the others are out of place without it.
const fn needs(child: &Child, term: &Term) -> Option<Clash> {
    let is_flattened = child.min == 1 && child.max == 1;
    match child.term {
        Term::Group(group) if group.layout.is_choice => overlap(term, &child.term),
        Term::Group(group) if is_flattened || (child.min == 0 && group.children.len() > 1) => {
            let mut openers = group.children;
            while let [opener, rest @ ..] = openers {
                if let Some(clash) = needs(opener, term) {
                    return Some(clash);
                }
                if !group.layout.any_order && !opener.may_be_empty() {
                    break;
                }
                openers = rest;
            }
            None
        }
        _ if child.may_be_empty() => None,
        _ => overlap(term, &child.term),
    }
}

/// The fewest elements that fill `shape`. For a choice, the sum over its variants.
const fn fewest(shape: &Shape) -> usize {
    let mut sum = 0usize;
    let mut children = shape.children;
    while let [child, rest @ ..] = children {
        let each = if let Term::Group(group) = child.term { fewest(group) } else { 1 };
        sum = sum.saturating_add(child.min.saturating_mul(each));
        children = rest;
    }
    sum
}
