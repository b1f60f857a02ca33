//! Words for children that are missing, out of order or too many.

use super::fixes;
use super::log::Skipped;
use super::namespaces::{self, Provenance};
use super::repair::{Edit, Seen, Sort};
use super::scene::{Parent, shown};
use crate::chars;
use crate::diagnostic::wording::{listed, tag};
use crate::diagnostic::{Draft, Kind, Named, suggest};
use crate::model::borrowed::{Child, Name, Shape, Term};
use crate::model::{Fit, Gap, Target, openers};
use crate::parse::RawSpan;

pub(super) fn draft(parent: Parent<'_, '_>, edit: &Edit, skipped: &[Skipped]) -> Option<Draft> {
    let early = edit.late.as_ref().map(|late| too_early(parent, edit, late));
    let lack = || edit.awaited().map(|gap| missing(parent, edit, gap, skipped));
    let misfit = |target: &Target| match target.fit {
        Fit::Full { child, node } => Some(one_too_many(parent, edit, child, node)),
        Fit::Late => Some(too_late(parent, edit, target.node)),
        Fit::Ahead | Fit::Excess => None,
    };
    match &edit.sort {
        Sort::Unknown(_) => None,
        _ if edit.is_paired && early.is_some() => early,
        Sort::Missing(_) => lack(),
        Sort::Late { node } => Some(too_late(parent, edit, *node)),
        Sort::Aside { targets, .. } => targets.iter().find_map(misfit).or(early).or_else(lack),
    }
}

/// An element appears in the place of a required one, which comes `late`.
fn too_early(parent: Parent<'_, '_>, edit: &Edit, late: &Seen) -> Draft {
    let found = edit.seen.shown();
    let name = late.shown();
    let message = format!("{name} must come before {found} in {}", parent.name());
    Draft::new(Kind::UnexpectedElement, message)
        .label(parent.parser.span(edit.seen.at), parent.expected(&edit.before))
        .label(
            parent.parser.span(late.at),
            format!("{name} must come first: move this before {found}"),
        )
        .help(order_help(parent.shape))
}

/// An element of the child `node` comes after its turn.
fn too_late(parent: Parent<'_, '_>, edit: &Edit, node: usize) -> Draft {
    let found = edit.seen.shown();
    let message = format!("{found} is out of order in {}", parent.name());
    let later =
        edit.before[node + 1..].iter().filter(|counter| counter.first != RawSpan::default());
    let first = later.map(|counter| parent.parser.span(counter.first));
    let first = first.min_by_key(|span| (span.start, span.position));
    Draft::new(Kind::UnexpectedElement, message)
        .label(parent.parser.span(edit.seen.at), parent.expected(&edit.before))
        .label(first.unwrap_or_default(), format!("{found} must come before this"))
        .help(order_help(parent.shape))
}

fn one_too_many<'s>(
    parent: Parent<'_, 's>,
    edit: &Edit,
    child: &'s Child<'s>,
    node: usize,
) -> Draft {
    let found = edit.seen.shown();
    let element = parent.name();
    let kinds = first_names(child);
    let max = child.max;
    let message = match max {
        0 => format!("{found} is not allowed in {element}"),
        1 if kinds == found => format!("{found} is repeated in {element}"),
        1 => format!("{element} takes {kinds}, but only one of them"),
        _ => format!("too many {kinds} elements in {element}: it takes at most {max}"),
    };
    let draft = Draft::new(Kind::UnexpectedElement, message)
        .label(parent.parser.span(edit.seen.at), parent.expected(&edit.before));
    let first = || parent.parser.span(edit.before[node].first);
    match max {
        0 => draft.help("remove it"),
        1 => draft.label(first(), "the first one").help("remove one of the two"),
        _ => draft.label(first(), "the first of them").help(format!("remove all but {max}")),
    }
}

fn missing(parent: Parent<'_, '_>, edit: &Edit, gap: &Gap, skipped: &[Skipped]) -> Draft {
    let Gap { child, count, .. } = *gap;
    let seen = &edit.seen;
    let wanted = first_names(child);
    let element = parent.name();
    let message = match child.min {
        1 if matches!(child.term, Term::Text { .. }) => format!("missing text in {element}"),
        1 => format!("missing element {wanted} in {element}"),
        min => {
            let how = if min == child.max { "exactly" } else { "at least" };
            format!("too few {wanted} elements in {element}: it needs {how} {min}, and has {count}")
        }
    };
    let place = parent.parser.span(seen.at);
    let start = parent.span();
    let (label, help) = match &seen.name {
        Some(found) => ("before this", format!("add {wanted} before {found}")),
        None if place == start => ("inside this", format!("add {wanted} inside {element}")),
        None => ("before this end tag", format!("add {wanted} at the end of {element}")),
    };
    let draft = Draft::new(Kind::MissingElement, message)
        .label(place, format!("expected {wanted} {label}"));
    let repetition =
        gap.sibling.filter(|_| gap.repeats() && count == 0).map(|node| edit.before[node].first);
    let draft = match repetition.filter(|first| *first != RawSpan::default()) {
        Some(first) => draft.label(parent.parser.span(first), format!("this lacks its {wanted}")),
        None => draft.label(start, "in this element"),
    };
    if let Some((element, written, name)) = near_miss(parent, gap, skipped) {
        let is_in_place = gap.any_order || element.turn == seen.turn;
        return with_near_miss(draft, parent, element, written, name, is_in_place);
    }
    let in_its_place = match skipped {
        [only] if gap.any_order => Some(only),
        _ => skipped.iter().find(|it| it.turn == seen.turn && !gap.any_order),
    };
    let span = in_its_place.map(|it| parent.parser.span(it.at)).unwrap_or_default();
    let name = parent.parser.locator().written(span).map_or_else(|| "this".to_owned(), tag);
    draft
        .label(span, format!("{name} is in its place, and is ignored as unknown"))
        .help(help)
        .helps(gap.repeats().then(|| order_help(parent.shape)))
}

/// An element that was passed over as unknown and looks like the one that is missing: the element, its
/// name as written, and the name that it looks like.
fn near_miss<'a>(
    parent: Parent<'a, '_>,
    gap: &Gap<'a>,
    skipped: &'a [Skipped],
) -> Option<(&'a Skipped, &'a str, &'a Name<'a>)> {
    let written = |it: &Skipped| parent.parser.locator().written(parent.parser.span(it.at));
    let skipped: Vec<_> = skipped.iter().filter_map(|it| Some((it, written(it)?))).collect();
    gap.child.term.names().find_map(|name| {
        let locals = skipped.iter().map(|&it| (chars::split_prefix(it.1).1, it));
        let (_, (element, written)) = suggest::nearest(name.local, locals)?;
        Some((element, written, name))
    })
}

/// `draft` with a label and a fix for that `element`.
fn with_near_miss(
    draft: Draft,
    parent: Parent<'_, '_>,
    element: &Skipped,
    written: &str,
    name: &Name,
    is_in_place: bool,
) -> Draft {
    let Parent { parser, shape, .. } = parent;
    let at = parser.span(element.at);
    let (prefix, found) = chars::split_prefix(written);
    if found == name.local {
        let uri = parser.nesting().namespaces.uri_of(prefix).unwrap_or_default();
        let fix = fixes::namespaces::requalify(at, Named::Element, written, uri, name);
        return draft
            .label(at, format!("this is ignored, as it is not in {}", namespaces::of(name)))
            .caused_by(element.provenance.and_then(|it| it.wrong_xmlns(parser, name)))
            .fix(fix.certain_if(false));
    }
    let typo = suggest::did_you_mean(found, name.local, &tag(&name.written()));
    let is_allowed = is_in_place && Provenance::suits(element.provenance, parent, prefix, name);
    draft
        .label(at, format!("this is ignored: {typo}"))
        .fix(fixes::names::misspelt_child(at, found, shape, name, is_allowed))
}

/// The names that `child` can begin with.
fn first_names<'s>(child: &'s Child<'s>) -> String {
    listed(openers(child).into_iter().map(shown), "or")
}

/// The help that names all children in their order.
fn order_help<'s>(shape: &'s Shape<'s>) -> String {
    let how =
        if shape.options.any_order { "the children are, in any order:" } else { "the order is" };
    format!("{how} {}", order_of(shape))
}

fn order_of<'s>(shape: &'s Shape<'s>) -> String {
    let names = |child: &'s Child<'s>| match child.term {
        Term::Group(group) if child.max > 1 => format!("({}) repeated", order_of(group)),
        Term::Group(group) => order_of(group),
        _ => child.term.leaves().into_iter().map(shown).collect::<Vec<_>>().join(" or "),
    };
    if shape.options.is_choice {
        let branch = |child: &'s Child<'s>| {
            if child.is_group() { format!("({})", names(child)) } else { names(child) }
        };
        return shape.children.iter().map(branch).collect::<Vec<_>>().join(" or ");
    }
    let current = shape.children.iter().filter(|child| child.obsolete.is_none());
    current.map(names).filter(|names| !names.is_empty()).collect::<Vec<_>>().join(", ")
}
