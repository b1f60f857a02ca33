//! The checks that need the types of a declaration, and so run when its constants are evaluated.
//! That is what lets them see through aliases, and into other blocks and crates.
//!
//! Each check panics, which the compiler reports at the parameter. Constant functions cannot use
//! iterators, hence the loops over slice patterns.

use super::name::shared_name;
use super::options::Presence;
use super::shape::{Attribute, Child, Shape};
use super::term::{Clash, Term, overlap};

/// Text that is put together at compile time.
struct Message([u8; 512], usize);

impl Message {
    const fn of(mut parts: &[&str]) -> Self {
        let mut message = Self([0; 512], 0);
        while let [part, rest @ ..] = parts {
            if message.1 + part.len() <= message.0.len() {
                let (_, room) = message.0.split_at_mut(message.1);
                room.split_at_mut(part.len()).0.copy_from_slice(part.as_bytes());
                message.1 += part.len();
            }
            parts = rest;
        }
        message
    }

    #[track_caller]
    const fn fail(&self) {
        if let Ok(text) = str::from_utf8(self.0.split_at(self.1).0) {
            panic!("{}", text);
        }
    }
}

impl Clash {
    #[track_caller]
    const fn fail(self, before: &str, after: &str, advice: &str) {
        let [open, name, close] = match self {
            Self::Element(name) => ["<", name, ">"],
            Self::AnyElement => ["", "an element of any other name", ""],
            Self::Text => ["", "text", ""],
        };
        Message::of(&[before, open, name, close, after, advice]).fail();
    }
}

/// Checks the child with the index `index`, against itself and those before it.
#[track_caller]
pub const fn check_child(shape: &Shape, index: usize) {
    let child = &shape.children[index];
    if let Some(mistake) = child.mistake {
        return Message::of(&[mistake]).fail();
    }
    if let Term::Group(group) = child.term {
        check_group(shape, index, group);
    }
    let mut earlier = index;
    while earlier > 0 {
        earlier -= 1;
        let other = &shape.children[earlier];
        if let Some(clash) = robs(other, child, shape.layout.any_order) {
            let advice = if is_wrapper(other) && is_wrapper(child) {
                "put the parameters that share the wrapper side by side"
            } else if other.max == usize::MAX {
                "merge the two into one `multiple`, or rename one with `as`"
            } else {
                "put the required one first, merge the two into one `multiple`, or rename one with `as`"
            };
            return clash.fail(
                "one pass cannot decide whether ",
                " belongs to this parameter or to an earlier one: ",
                advice,
            );
        }
        if !shape.layout.any_order && !other.may_be_empty() {
            break;
        }
    }
}

impl Shape {
    /// Checks that the child with the index `index` is not the first to bring an element. The shape
    /// has a `text` parameter, beside which only groups of attributes may stand.
    #[track_caller]
    pub const fn check_beside_text(&self, index: usize) {
        if has_elements(self.children.split_at(index + 1).0)
            && !has_elements(self.children.split_at(index).0)
        {
            Message::of(&["`text` cannot stand beside children: for mixed content, use `multiple` of a `choice` with a `text` variant"]).fail();
        }
    }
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

#[track_caller]
const fn check_group(shape: &Shape, index: usize, group: &Shape) {
    let child = &shape.children[index];
    if child.is_list && group.has_attributes {
        Message::of(&["a group that repeats cannot hold attributes: move them to the element, or make the group a record"]).fail();
    }
    if child.is_list
        && !group.layout.any_order
        && fewest(group) > 1
        && let Some(clash) = tail_robs(group, child, false)
    {
        clash.fail(
            "one pass cannot decide whether ",
            " ends one repetition of this group or begins the next: ",
            "make the group a record, or rename one with `as`",
        );
    }
    let mut earlier = shape.children.split_at(index).0;
    if group.takes_rest && (shape.layout.has_rest || groups_take_rest(earlier)) {
        Message::of(&[
            "two parameters take the other `attributes`, one of them within this group: remove one",
        ])
        .fail();
    }
    while let [other, rest @ ..] = earlier {
        if let Term::Group(other) = other.term
            && let Some(name) = shared_attribute(other, group)
        {
            twice(name);
        }
        earlier = rest;
    }
}

/// Checks the attribute with the index `index` against those of the groups beside it.
#[track_caller]
pub const fn check_attribute(shape: &Shape, index: usize) {
    let attribute = &shape.attributes[index];
    if attribute.obsolete.is_some() && matches!(attribute.presence, Presence::Required) {
        Message::of(&["an `obsolete` parameter is never written, so it must not be required: make its type an `Option`"]).fail();
    }
    if let Some(name) = in_groups(shape, attribute) {
        twice(name);
    }
}

#[track_caller]
const fn twice(name: &str) {
    Message::of(&[
        "two parameters take the attribute `",
        name,
        "`, one of them within a group: remove one, or rename it with `as`",
    ])
    .fail();
}

/// Checks the variant with the index `index`. `held` has the terms of the variants' types, if
/// they matter.
#[track_caller]
pub const fn check_variant(terms: &[Term], held: &[Term], index: usize) {
    if matches!(terms[index], Term::Group(_)) {
        Message::of(&["a variant cannot be a bare group: give it an element with `as \"name\"`"])
            .fail();
    } else if index < held.len()
        && matches!((&terms[index], &held[index]), (Term::Named(_), Term::Choice(_)))
    {
        Message::of(&["a choice takes its names from its variants: remove `as`, or declare a record around the choice"]).fail();
    }
    let mut earlier = terms.split_at(index).0;
    while let [other, rest @ ..] = earlier {
        if let Some(clash) = overlap(other, &terms[index]) {
            clash.fail("two variants take ", ": ", "remove one, or rename it with `as`");
        }
        earlier = rest;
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
    let mut attributes = shape.attributes;
    while let [own, rest @ ..] = attributes {
        if let Some(name) = shared_name(own.names, attribute.names) {
            return Some(name);
        }
        attributes = rest;
    }
    in_groups(shape, attribute)
}

const fn shared_attribute(one: &Shape, other: &Shape) -> Option<&'static str> {
    let (mut attributes, mut children) = (one.attributes, one.children);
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
const fn robs(earlier: &Child, later: &Child, any_order: bool) -> Option<Clash> {
    if earlier.min < earlier.max {
        let commits = matches!(earlier.term, Term::Group(group) if fewest(group) > 1)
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
    if let Term::Group(group) = earlier.term { tail_robs(group, later, any_order) } else { None }
}

/// The same for the children that a repetition of `group` can end with.
const fn tail_robs(group: &Shape, later: &Child, any_order: bool) -> Option<Clash> {
    let mut tail = group.children;
    while let [rest @ .., last] = tail {
        if let Some(clash) = robs(last, later, any_order) {
            return Some(clash);
        }
        if !last.may_be_empty() && !any_order && !group.layout.any_order {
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

/// The fewest elements that fill `shape`.
const fn fewest(shape: &Shape) -> usize {
    let (mut sum, mut children) = (0usize, shape.children);
    while let [child, rest @ ..] = children {
        let each = if let Term::Group(group) = child.term { fewest(group) } else { 1 };
        sum = sum.saturating_add(child.min.saturating_mul(each));
        children = rest;
    }
    sum
}
