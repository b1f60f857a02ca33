//! Fixes for the misspelt names of elements and attributes.

use super::namespaces;
use crate::chars;
use crate::diagnostic::suggest::{is_near_miss, is_only_typo};
use crate::diagnostic::{Marked, Named, Proposal, Span};
use crate::model::borrowed::{Name, Namespaces, Shape, Term};
use crate::name::ExpandedName;
use crate::parse::{FoundName, PullParser};

/// Makes `found` the name `meant`. It is certain only if it corrects a typo in a namespace's URI.
pub(in crate::recover) fn rename(
    parser: &PullParser<'_>,
    found: FoundName<'_>,
    named: Named,
    meant: &Name,
) -> Proposal {
    let at = parser.span(found.at());
    if is_in_namespace(found, meant) {
        Proposal::rename(at, named, found.local(), meant.local)
    } else {
        namespaces::requalify(at, named, found.written(), found.uri(), meant)
    }
}

fn is_in_namespace(found: FoundName<'_>, meant: &Name) -> bool {
    match meant.namespaces {
        Namespaces::Inherited => found.is_like_parent(),
        _ => meant.is(found.uri(), meant.local),
    }
}

/// For the root element, which is none of the names of `term`.
pub(in crate::recover) fn root(parser: &PullParser<'_>, term: &Term, meant: &Name) -> Proposal {
    let found = parser.name();
    let fix = rename(parser, found, Named::Element, meant);
    if found.local() == meant.local {
        return fix;
    }
    let known = term.names().map(|name| name.local);
    fix.certain_if(is_in_namespace(found, meant) && is_only_typo(found.local(), meant.local, known))
}

/// For the element of the start tag, in a parent of `shape`. `may_come` says that `meant` is allowed
/// after the children before it.
pub(in crate::recover) fn child(
    parser: &PullParser<'_>,
    shape: &Shape,
    meant: &Name,
    may_come: bool,
) -> Proposal {
    let found = parser.name();
    if found.local() == meant.local {
        return rename(parser, found, Named::Element, meant);
    } else if !is_in_namespace(found, meant) {
        return rename(parser, found, Named::Element, meant).certain_if(false);
    }
    misspelt_child(parser.span(found.at()), found.local(), shape, meant, may_come)
}

/// For the child `found`, whose name is `at`. `is_allowed` says that its namespace and the children
/// before it suit `meant`.
pub(in crate::recover) fn misspelt_child(
    at: Span,
    found: &str,
    shape: &Shape,
    meant: &Name,
    is_allowed: bool,
) -> Proposal {
    let fix = Proposal::rename(at, Named::Element, found, meant.local);
    let declared = shape.children.iter().flat_map(|child| child.term.names());
    let declared: Vec<&str> = declared.map(|name| name.local).collect();
    if !is_allowed || !is_only_typo(found, meant.local, declared.iter().copied()) {
        return fix;
    }
    let mut rivals = Vec::new();
    let room = room_for(shape, meant.local, &mut rivals);
    if room == usize::MAX {
        return fix.certain_if(true);
    }
    let declared: Vec<String> = declared.into_iter().map(str::to_owned).collect();
    fix.certain_where(move |marked| has_room(marked, room, &rivals, &declared))
}

/// Whether the parent, which has `room` for so many `rivals`, can take one more beside its other children
/// and their typos.
fn has_room(marked: &Marked<'_>, room: usize, rivals: &[String], declared: &[String]) -> bool {
    let is_rival = |name: &&str| {
        let local = chars::split_prefix(name).1;
        rivals.iter().any(|rival| rival == local)
            || (rivals.iter().any(|rival| is_near_miss(local, rival))
                && declared.iter().all(|it| it != local))
    };
    marked.siblings().is_some_and(|names| names.filter(is_rival).take(room).count() < room)
}

/// How many elements the children that take `local` may have. Adds all their names to `rivals`.
fn room_for(shape: &Shape, local: &str, rivals: &mut Vec<String>) -> usize {
    let mut room: usize = 0;
    for child in shape.children.iter().filter(|it| it.term.names().any(|it| it.local == local)) {
        let each = if let Term::Group(group) = child.term {
            room_for(group, local, rivals)
        } else {
            rivals.extend(child.term.names().map(|name| name.local.to_owned()));
            1
        };
        room = room.saturating_add(each.saturating_mul(child.max));
    }
    room
}

/// For the attribute with `index`, in a start tag of `shape`. There is none if the tag has `meant` too.
pub(in crate::recover) fn attribute(
    parser: &PullParser<'_>,
    index: usize,
    shape: &Shape,
    meant: &Name,
) -> Option<Proposal> {
    let found = parser.attribute_name(index);
    let is_absent = |names: &[Name]| Name::position(names, parser.attribute_names()).is_none();
    if !is_absent(std::slice::from_ref(meant)) {
        return None;
    }
    let fix = rename(parser, found, Named::Attribute, meant);
    if found.local() == meant.local {
        return Some(fix);
    }
    let local = found.local();
    let is_other_candidate = |name: &Name| !is_only_typo(local, meant.local, [name.local]);
    let has_other_candidate = shape
        .find_attribute(&|it| it.names.iter().any(is_other_candidate) && is_absent(it.names))
        .is_some();
    let has_alias = shape
        .find_attribute(&|it| {
            it.names.iter().any(|name| name.local == meant.local) && !is_absent(it.names)
        })
        .is_some();
    let is_rival = |(other, name): (usize, FoundName<'_>)| {
        other != index
            && is_near_miss(name.local(), meant.local)
            && shape.attribute_for(&name).is_none()
    };
    let is_certain = is_in_namespace(found, meant)
        && is_only_typo(local, meant.local, [])
        && !has_other_candidate
        && !has_alias
        && shape.find_child_name(&|child| child.local == local).is_none()
        && !parser.attribute_names().enumerate().any(is_rival);
    Some(fix.certain_if(is_certain))
}
