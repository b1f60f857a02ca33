//! The rules by which a content model is ambiguous: taking each child greedily would fail on a valid
//! document, or leave a later parameter nothing to take.
//!
//! This file is compiled twice: for the constant shapes of declarations, and for the content models
//! that `description/ambiguity.rs` builds at run time. A constant function cannot be generic over the two.

use super::{Child, Shape, Term, leaf_overlap};
use crate::model::{Clash, DeclarationError, Earlier};

/// Checks the child with the index `index`, against itself and those before it.
pub(super) const fn check_ambiguity(shape: &Shape, index: usize) -> Option<DeclarationError> {
    let child = &shape.members()[index];
    let mut before = shape.members().split_at(index).0;
    if shape.is_choice() {
        let Some(clash) = first_overlap(before, false, &child.term) else { return None };
        return Some(DeclarationError::DuplicateVariant(clash));
    }
    if child.is_list
        && let Term::Group(group) = &child.term
        && let Some(clash) = repetition_ambiguity(group, child)
    {
        return Some(DeclarationError::AmbiguousRepetition(clash));
    }
    while let [rest @ .., other] = before {
        if let Some(clash) = ambiguity(other, child, shape.is_unordered()) {
            let earlier = match other.max {
                _ if other.is_wrapper() && child.is_wrapper() => Earlier::SameWrapper,
                usize::MAX => Earlier::Unbounded,
                _ => Earlier::Bounded,
            };
            return Some(DeclarationError::AmbiguousChild(clash, earlier));
        }
        if !shape.is_unordered() && !other.may_be_empty() {
            break;
        }
        before = rest;
    }
    None
}

const fn is_sequence(group: &Shape) -> bool {
    !group.is_unordered() && !group.is_choice()
}

/// What both terms can begin with.
pub(super) const fn overlap(one: &Term, other: &Term) -> Option<Clash> {
    match (one, other) {
        (Term::Choice(_), _) => {
            let mut terms = one.variants();
            while let [term, rest @ ..] = terms {
                if let Some(clash) = overlap(term, other) {
                    return Some(clash);
                }
                terms = rest;
            }
            None
        }
        (Term::Group(group), _) => first_overlap(group.members(), is_sequence(group), other),
        (_, Term::Choice(_) | Term::Group(_)) => overlap(other, one),
        _ => leaf_overlap(one, other),
    }
}

/// Like `overlap`, for `term` and the first of `children` that allows it. A sequence cannot begin past a child
/// that it needs.
pub(super) const fn first_overlap(
    mut children: &[Child],
    is_sequence: bool,
    term: &Term,
) -> Option<Clash> {
    while let [child, rest @ ..] = children {
        let clash = overlap(&child.term, term);
        if clash.is_some() || (is_sequence && !child.may_be_empty()) {
            return clash;
        }
        children = rest;
    }
    None
}

/// What one repetition of `group` may take although it begins the next of `list`.
const fn repetition_ambiguity(group: &Shape, list: &Child) -> Option<Clash> {
    if !group.is_choice() {
        let commits = !group.is_unordered() && may_commit(group);
        return if commits { tail_ambiguity(group, list, false) } else { None };
    }
    let mut branches = group.members();
    while let [branch, rest @ ..] = branches {
        // Only this group, taking less, would leave an element for another variant.
        if let Term::Group(inner) = &branch.term
            && (may_commit(inner) || inner.members().len() > 1)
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
    group.is_choice() || fewest(group) > 1
}

/// What `earlier` may take although a valid document means it for `later`.
///
/// Taking greedily does no harm if `earlier` takes few elements, one at a time, and `later` can do
/// without: so `a?, a?` is accepted, and `a?, a` and `a*, a?` are not.
const fn ambiguity(earlier: &Child, later: &Child, any_order: bool) -> Option<Clash> {
    if earlier.min < earlier.max {
        let commits = matches!(&earlier.term, Term::Group(group) if may_commit(group))
            || earlier.is_wrapper()
            || later.is_wrapper();
        let clash = if earlier.max == usize::MAX || commits {
            overlap(&earlier.term, &later.term)
        } else {
            needs(later, &earlier.term)
        };
        if clash.is_some() {
            return clash;
        }
    }
    if let Term::Group(group) = &earlier.term {
        tail_ambiguity(group, later, any_order)
    } else {
        None
    }
}

/// Like `ambiguity`, for the children that a repetition of `group` can end with.
const fn tail_ambiguity(group: &Shape, later: &Child, any_order: bool) -> Option<Clash> {
    let mut tail = group.members();
    while let [rest @ .., last] = tail {
        if let Some(clash) = ambiguity(last, later, any_order) {
            return Some(clash);
        }
        if !last.may_be_empty() && !any_order && is_sequence(group) {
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
    match &child.term {
        Term::Group(group) if group.is_choice() => overlap(term, &child.term),
        Term::Group(group) if is_flattened || (child.min == 0 && group.members().len() > 1) => {
            let mut openers = group.members();
            while let [opener, rest @ ..] = openers {
                if let Some(clash) = needs(opener, term) {
                    return Some(clash);
                }
                if !group.is_unordered() && !opener.may_be_empty() {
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
    let mut children = shape.members();
    while let [child, rest @ ..] = children {
        let each = if let Term::Group(group) = &child.term { fewest(group) } else { 1 };
        sum = sum.saturating_add(child.min.saturating_mul(each));
        children = rest;
    }
    sum
}
