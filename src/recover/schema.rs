//! Words for the errors that only a schema can find. All others are worded as they are in a load.

use super::attributes;
use super::error::BindError;
use super::scene::{Parent, found, here};
use super::{elements, values};
use crate::chars::{self, XSI};
use crate::description::{self, IdentityConstraint, IdentityKind};
use crate::diagnostic::wording::{listed, quoted, quoted_value, sensitive, tag};
use crate::diagnostic::{Draft, Kind, Proposal, Span, suggest};
use crate::model::borrowed::{Name, Namespaces, Shape, Term};
use crate::parse::{Bookmark, PullParser, Tag};

/// How many names a message lists.
const MOST_NAMES: usize = 12;

/// Why `xsi:type` may not name a type.
#[derive(Clone, Copy)]
pub(crate) enum WrongType {
    Unknown,
    Unrelated,
    Blocked,
    Abstract,
}

/// What is wrong with what a field of an identity constraint finds.
#[derive(Clone, Copy)]
pub(crate) enum WrongField {
    Absent,
    Repeated,
    NotSimple,
    Nillable,
}

/// "a, b or c", where `show` quotes each of `names`.
fn some_of(names: &[Name], show: fn(&str) -> String) -> String {
    let shown = names.iter().take(MOST_NAMES).map(|name| show(&name.written()));
    let more =
        (names.len() > MOST_NAMES).then(|| format!("one of {} more", names.len() - MOST_NAMES));
    listed(shown.chain(more), "or")
}

fn nearest<'n, 's>(local: &str, names: &'n [Name<'s>]) -> Option<&'n Name<'s>> {
    suggest::nearest(local, names.iter().map(|name| (name.local, name))).map(|(_, name)| name)
}

/// A root that is none of the global elements `roots`.
pub(crate) fn wrong_root(parser: &PullParser<'_>, roots: &[Name]) -> Draft {
    let likely = match nearest(parser.name().local(), roots) {
        _ if (1..=MOST_NAMES).contains(&roots.len()) => roots,
        Some(name) => std::slice::from_ref(name),
        None => {
            let message =
                format!("the root element {} is not declared in the schema", found(parser));
            return Draft::new(Kind::UnexpectedElement, message)
                .label(here(parser), "expected a global element")
                .help("check that this is the right file, and the right schema");
        }
    };
    let terms: Vec<Term> = likely.chunks(1).map(Term::Named).collect();
    elements::wrong_root(parser, &Term::Choice(&terms))
}

/// An element that a strict wildcard takes, and that is none of the global elements `roots`.
pub(crate) fn undeclared_element(parser: &PullParser<'_>, roots: &[Name]) -> Draft {
    let help = match nearest(parser.name().local(), roots) {
        Some(meant) => elements::name_help(parser, meant),
        None => vec!["check its name, or add the schema of its namespace".to_owned()],
    };
    Draft::new(Kind::UnexpectedElement, format!("{} is not declared in the schema", found(parser)))
        .label(here(parser), "only a declared element may appear here")
        .helps(help)
}

/// An attribute that a strict wildcard takes, and that has no declaration.
pub(crate) fn undeclared_attribute(parser: &PullParser<'_>, index: usize) -> Draft {
    let name = parser.attribute_name(index);
    let message = format!("the attribute {} is not declared in the schema", quoted(name.written()));
    Draft::new(Kind::UnknownAttribute, message)
        .label(parser.span(name.at()), "only a declared attribute may appear here")
        .help("check its name, or add the schema of its namespace")
}

/// An attribute in the namespace of `xsi` that is none of its four.
pub(crate) fn unknown_xsi_attribute(parser: &PullParser<'_>, index: usize, shape: &Shape) -> Draft {
    attributes::misspelt_standard(parser, index, shape)
        .unwrap_or_else(|| attributes::undeclared(parser, index, shape))
}

pub(crate) fn second_id(parser: &PullParser<'_>, index: usize) -> Draft {
    let name = parser.attribute_name(index);
    let message = format!("{} would be a second id of {}", quoted(name.written()), found(parser));
    Draft::new(Kind::UnknownAttribute, message)
        .label(parser.span(name.at()), "an element may have only one attribute of the type `xs:ID`")
        .help("remove it")
}

/// `members` may take the place of the element of the start tag.
pub(crate) fn abstract_element(parser: &PullParser<'_>, members: &[Name]) -> Draft {
    let label = match members {
        [] => "the schema declares nothing that may take its place".to_owned(),
        _ => format!("expected {}", some_of(members, tag)),
    };
    let message = format!("{} is abstract, so it cannot appear itself", found(parser));
    Draft::new(Kind::UnexpectedElement, message).label(here(parser), label)
}

/// An element of an abstract type needs one of the `allowed` types.
pub(crate) fn missing_type(parser: &PullParser<'_>, allowed: &[Name]) -> Draft {
    const TYPE: Name = Name::new("xsi", "type", Namespaces::OneOf(&[XSI]));
    let help = match allowed {
        [] => "its type is abstract, and the schema has none that may take its place".to_owned(),
        _ => format!("its value is {}", some_of(allowed, quoted)),
    };
    attributes::missing(Parent::at(parser, parser.depth() - 1), &[TYPE]).help(help)
}

/// The `xsi:type` with `index` names none of the `allowed` types.
pub(crate) fn wrong_type(
    parser: &PullParser<'_>,
    index: usize,
    why: WrongType,
    allowed: &[Name],
) -> Draft {
    let attribute = &parser.event().attributes[index];
    let whole = parser.str(attribute.value);
    let value = chars::trim(whole);
    let (prefix, local) = chars::split_prefix(value);
    let help = match (why, nearest(local, allowed)) {
        (WrongType::Unknown, Some(meant)) if meant.local == local => {
            let uri = parser.nesting().namespaces.uri_of(prefix).unwrap_or_default();
            super::namespaces::help(uri, meant, true)
        }
        (WrongType::Unknown, Some(meant)) => {
            vec![sensitive(suggest::did_you_mean(local, meant.local, &quoted(&meant.written())))]
        }
        (WrongType::Unknown, None) => vec!["the schema has no type of this name".to_owned()],
        (WrongType::Unrelated, _) => {
            vec![format!("this type does not derive from that of {}", found(parser))]
        }
        (WrongType::Blocked, _) => {
            vec![format!("the schema blocks this derivation for {}", found(parser))]
        }
        (WrongType::Abstract, _) => vec!["this type is abstract".to_owned()],
    };
    let expected =
        if allowed.is_empty() { "no other type".to_owned() } else { some_of(allowed, quoted) };
    let name = quoted(parser.str(attribute.name.written));
    let message = format!("invalid value {} for {name}: expected {expected}", quoted_value(value));
    let span = parser.locator().narrow(attribute.value_at, whole, value, &Bookmark::default());
    let fix = nearest(local, allowed).filter(|_| matches!(why, WrongType::Unknown)).map(|meant| {
        let uri = parser.nesting().namespaces.uri_of(prefix).unwrap_or_default();
        values::selection_fix(
            span,
            value,
            (uri, local),
            meant,
            allowed.iter().map(|name| name.local),
        )
    });
    Draft::new(Kind::InvalidValue, message).label(span, "not one of these").helps(help).fix(fix)
}

pub(crate) fn nil_without_value(parser: &PullParser<'_>) -> Draft {
    BindError::NilWithoutValue.into_drafts(parser).swap_remove(0)
}

/// An `xsi:nil` that is false, on an element that cannot be nil.
pub(crate) fn not_nillable(parser: &PullParser<'_>, index: usize) -> Draft {
    let name = parser.attribute_name(index);
    let message =
        format!("{} cannot be nil, so it takes no {}", found(parser), quoted(name.written()));
    Draft::new(Kind::UnknownAttribute, message).label(parser.span(name.at()), "").help("remove it")
}

/// The white space in the element that has just ended.
pub(crate) fn space_in_empty(parser: &PullParser<'_>) -> Draft {
    let element = Parent::at(parser, parser.depth());
    Draft::new(Kind::UnexpectedText, format!("unexpected white space in {}", element.name()))
        .label(parser.span(parser.event().text_at), "this element must be empty")
        .label(element.span(), "in this element")
        .help("remove it, or end the start tag with `/>`")
}

/// The content model of the element at `level` does not allow the current tag.
pub(crate) fn unfit(parser: &PullParser<'_>, level: usize) -> Draft {
    let parent = Parent::at(parser, level);
    let draft = if parser.event().tag == Tag::Start {
        let message = format!("unexpected element {} in {}", found(parser), parent.name());
        Draft::new(Kind::UnexpectedElement, message)
            .label(here(parser), "not allowed after the elements before it")
    } else {
        let message = format!("missing element at the end of {}", parent.name());
        Draft::new(Kind::MissingElement, message).label(here(parser), "expected more before this")
    };
    draft.label(parent.span(), "in this element")
}

/// The type of the element at `level` cannot be checked.
pub(crate) fn unchecked(parser: &PullParser<'_>, level: usize, reason: &str) -> Draft {
    let element = Parent::at(parser, level);
    Draft::new(Kind::Limit, format!("the type of {} cannot be checked: {reason}", element.name()))
        .label(element.span(), "")
        .help("simplify that type in the schema")
}

fn constraint_name(constraint: &IdentityConstraint) -> String {
    let noun = match constraint.kind {
        IdentityKind::Key => "key",
        IdentityKind::Unique => "unique constraint",
        IdentityKind::KeyRef(_) => "key reference",
    };
    format!("the {noun} {}", quoted(&constraint.name.local))
}

/// The field with `index` has gone wrong in the element at `level`, within the selected one at `target`.
pub(crate) fn wrong_field(
    parser: &PullParser<'_>,
    constraint: &IdentityConstraint,
    index: usize,
    [level, target]: [usize; 2],
    why: WrongField,
) -> Draft {
    let path = &constraint.fields[index];
    let field = quoted(&path.text);
    let name = constraint_name(constraint);
    let element = Parent::at(parser, level);
    let target = Parent::at(parser, target);
    let is_attribute = path.paths.iter().all(|it| it.attribute.is_some());
    let (kind, message, label) = match why {
        WrongField::Absent => (
            if is_attribute { Kind::MissingAttribute } else { Kind::MissingElement },
            format!("{} has no {field}, which {name} needs", target.name()),
            "a value is required here",
        ),
        WrongField::Repeated => (
            Kind::Duplicate,
            format!("{} has more than one {field}, but {name} takes only one", target.name()),
            "another one is here",
        ),
        WrongField::NotSimple => (
            Kind::InvalidValue,
            format!("{} has no simple type, so it cannot be a field of {name}", element.name()),
            "",
        ),
        WrongField::Nillable => (
            Kind::InvalidValue,
            format!("{} is nillable, so it cannot be a field of {name}", element.name()),
            "",
        ),
    };
    Draft::new(kind, message).label(element.span(), label).label(target.span(), "in this element")
}

pub(crate) fn repeated_key(
    constraint: &IdentityConstraint,
    value: &str,
    span: Span,
    first: Span,
) -> Draft {
    let message = format!(
        "the value {} is used twice for {}",
        quoted_value(value),
        constraint_name(constraint)
    );
    Draft::new(Kind::Duplicate, message)
        .label(span, "used again here")
        .label(first, "first used here")
        .help("give one of the two another value")
}

/// A reference to a `value` that the constraint `key` does not have, though it may have a `similar` one.
pub(crate) fn dangling_key(
    key: &description::Name,
    value: &str,
    span: Span,
    similar: Option<(&str, Span)>,
) -> Draft {
    let message =
        format!("nothing has the value {} for the key {}", quoted_value(value), quoted(&key.local));
    let draft = Draft::new(Kind::Reference, message).label(span, "this refers to it");
    match similar {
        Some((near, at)) => draft
            .label(at, "a similar value")
            .help(sensitive(suggest::did_you_mean(value, near, &quoted(near))))
            .fix(Proposal::value(span, value, near)),
        None => draft.help("add one element with this value, or remove the reference"),
    }
}
