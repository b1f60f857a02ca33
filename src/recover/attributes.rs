//! Words for attributes that are unknown, repeated or missing. One that is there is given by its index.

use super::fixes::names;
use super::namespaces;
use super::scene::{Parent, found};
use crate::chars::{XML, XSI};
use crate::diagnostic::wording::{listed, quoted};
use crate::diagnostic::{Draft, Kind, Named, suggest};
use crate::model::NIL;
use crate::model::borrowed::{Attribute, Name, Namespaces, Shape};
use crate::parse::PullParser;

/// Whether it is one of the attributes that any element may have.
pub(crate) fn is_standard(parser: &PullParser<'_>, index: usize) -> bool {
    [XML, XSI].contains(&parser.attribute_name(index).uri())
}

pub(super) fn missing(element: Parent<'_, '_>, names: &[Name]) -> Draft {
    let name = names[0].written();
    Draft::new(Kind::MissingAttribute, format!("missing attribute `{name}` on {}", element.name()))
        .label(element.span(), format!("`{name}` is required here"))
        .help(format!("add `{name}=\"..\"` to the tag"))
}

/// The one of the `free` attributes that is a typo for `wanted`, if one is near enough.
pub(super) fn misspelling(
    parser: &PullParser<'_>,
    wanted: &Name,
    shape: &Shape,
    free: &[usize],
) -> Option<(usize, Draft)> {
    let candidates =
        free.iter().map(|&index| (parser.attribute_name(index), index)).filter(|(name, index)| {
            shape.attribute_for(name).is_none()
                && (wanted.is(name.uri(), wanted.local) || !is_standard(parser, *index))
        });
    let (_, index) =
        suggest::nearest(wanted.local, candidates.map(|(name, index)| (name.local(), index)))?;
    let label = format!("expected {}", quoted(&wanted.written()));
    let fix = names::attribute(parser, index, shape, wanted);
    Some((index, unknown(parser, index, label, Some(wanted)).fix(fix)))
}

/// An attribute that `shape` does not declare.
pub(super) fn undeclared<'s>(parser: &PullParser<'_>, index: usize, shape: &'s Shape<'s>) -> Draft {
    let all = shape.all_attributes();
    let current = all.iter().filter(|declared| declared.obsolete.is_none());
    let expected = match listed(current.map(|declared| quoted(&declared.names[0].written())), "or")
    {
        names if names.is_empty() => "this element takes no attributes".to_owned(),
        names => format!("expected {names}"),
    };
    let local = parser.attribute_name(index).local();
    let open = all.iter().filter(|it| Name::position(it.names, parser.attribute_names()).is_none());
    let meant =
        suggest::nearest(local, open.flat_map(|it| it.names).map(|name| (name.local, name)));
    let mut children = shape.children.iter().flat_map(|child| child.term.names());
    let is_child =
        meant.is_none_or(|(near, _)| near != local) && children.any(|name| name.local == local);
    let meant = meant.map(|(_, name)| name).filter(|_| !is_child);
    unknown(parser, index, expected, meant)
        .fix(meant.and_then(|meant| names::attribute(parser, index, shape, meant)))
        .helps(is_child.then(|| as_child(local)))
}

/// A standard attribute is never unknown, unless it is a typo for one that would have changed the value.
pub(super) fn misspelt_standard(
    parser: &PullParser<'_>,
    index: usize,
    shape: &Shape,
) -> Option<Draft> {
    const MEANINGFUL: [Name; 2] = [NIL[0], Name::new("xsi", "type", Namespaces::OneOf(&[XSI]))];
    let is_meant = |name: &Name| is_typo(parser, index, name);
    let declared = shape.find_attribute(&|it| it.names.iter().any(is_meant));
    let meant =
        declared.map_or(&MEANINGFUL[..], |it| it.names).iter().find(|name| is_meant(name))?;
    let label = format!("expected {}", quoted(&meant.written()));
    Some(
        unknown(parser, index, label, Some(meant))
            .fix(names::attribute(parser, index, shape, meant)),
    )
}

/// The declared name that an attribute which `attributes` has taken is likely a typo for.
pub(crate) fn meant_attribute<'s>(
    parser: &PullParser<'_>,
    index: usize,
    shape: &Shape<'s>,
) -> Option<&'s Name<'s>> {
    let is_meant = |name: &Name| is_typo(parser, index, name);
    let declared = shape.find_attribute(&|it| it.names.iter().any(is_meant))?;
    let is_absent = Name::position(declared.names, parser.attribute_names()).is_none();
    declared.names.iter().find(|name| is_absent && is_meant(name))
}

fn is_typo(parser: &PullParser<'_>, index: usize, declared: &Name) -> bool {
    declared
        .is_misspelt_as(parser.attribute_name(index).uri(), parser.attribute_name(index).local())
}

/// The warning for that attribute.
pub(super) fn taken_typo(parser: &PullParser<'_>, index: usize, meant: &Name) -> Draft {
    unknown(parser, index, "this is kept among the other attributes".to_owned(), Some(meant))
        .fix(names::rename(parser, parser.attribute_name(index), Named::Attribute, meant))
        .uncertain()
        .warning()
}

/// An attribute that has the name of a required child.
pub(super) fn misplaced(parser: &PullParser<'_>, index: usize) -> Draft {
    unknown(parser, index, "this belongs in a child element".to_owned(), None)
        .help(as_child(parser.attribute_name(index).local()))
}

fn unknown(parser: &PullParser<'_>, index: usize, label: String, meant: Option<&Name>) -> Draft {
    let name = parser.attribute_name(index);
    let local = name.local();
    let written = quoted(name.written());
    let (message, label, help) = match meant {
        Some(meant) if meant.local == local => (
            format!("the attribute {written} is in the wrong namespace"),
            format!("expected {} in {}", quoted(local), namespaces::of(meant)),
            namespaces::help(name.uri(), meant, true),
        ),
        _ => {
            let typo = |it: &Name| suggest::did_you_mean(local, it.local, &quoted(&it.written()));
            let message = format!("unknown attribute {written} on {}", found(parser));
            (message, label, meant.map(typo).into_iter().collect())
        }
    };
    let cause = meant.and_then(|meant| namespaces::wrong_xmlns(parser, name, meant));
    let draft = Draft::new(Kind::UnknownAttribute, message).label(parser.span(name.at()), label);
    draft.helps(help).caused_by(cause)
}

/// An attribute that `declared` has taken under another name already.
pub(super) fn repeated_alias(parser: &PullParser<'_>, index: usize, declared: &Attribute) -> Draft {
    let first = Name::position(declared.names, parser.attribute_names()).unwrap_or(index);
    let first = parser.attribute_name(first);
    let second = parser.attribute_name(index);
    let one = quoted(first.written());
    let other = quoted(second.written());
    let message = format!("{one} and {other} are two names for one attribute of {}", found(parser));
    Draft::new(Kind::Duplicate, message)
        .label(parser.span(second.at()), "given again here")
        .label(parser.span(first.at()), "first given here")
        .help("remove one of the two")
}

fn as_child(name: &str) -> String {
    format!("write it as a child element: `<{name}>..</{name}>`")
}
