//! The errors that the machine is sure of at once.

use super::scene::{Parent, found, here, shown};
use super::values::{self, ValueError};
use super::{attributes, elements};
use crate::diagnostic::wording::{listed, quoted, sensitive, tag};
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::model::{Name, Policy, Selector, Term};
use crate::parse::{PullParser, RawSpan};

/// Unless it has a place of its own, it is about the current tag. An attribute is given by its index there.
pub(crate) enum BindError {
    WrongRoot(&'static Term),
    /// A parent matches the same names, so this happens only to a choice within a choice `by` an attribute.
    NoVariant(&'static [Term]),
    UnknownSelection(&'static Selector, usize),
    /// With the attributes that nothing has taken.
    MissingSelector(&'static Selector, Vec<usize>),
    /// Of the element at a level, whose start tag has passed.
    MissingAttribute(&'static [Name], usize),
    ObsoleteAttribute {
        index: usize,
        name: &'static str,
        advice: &'static str,
    },
    ObsoleteElement(&'static str),
    NilWithoutValue,
    NilWithContent,
    /// With the policy for unknown attributes.
    AttributeOfNil(usize, Policy),
    /// A wildcard has taken the element, or `attributes` an attribute, that is likely a typo for a name.
    TakenElement(&'static Name),
    TakenAttribute(usize, &'static Name),
    InvalidValue(ValueError),
    /// Like `InvalidValue`, for a value that then counts as absent.
    IgnoredValue(ValueError),
    /// A constructor has refused what began `at`, in the element at `level`.
    Refused {
        at: RawSpan,
        level: usize,
        reason: Invalid,
    },
    FailedMigration {
        at: RawSpan,
        level: usize,
        version: usize,
        reason: Invalid,
    },
    NewerVersion {
        attribute: usize,
        version: usize,
        current: usize,
    },
    RepeatedItem {
        at: RawSpan,
        first: Option<RawSpan>,
    },
    /// A collection has refused the number of its items, or of attributes.
    WrongCount {
        is_of_attributes: bool,
    },
    NoValue,
}

impl BindError {
    pub(super) fn into_drafts(self, parser: &PullParser<'_>) -> Vec<Draft> {
        let at_tag =
            |kind: Kind, message: String| Draft::new(kind, message).label(here(parser), "");
        let of_tag = |kind: Kind, words: &str| at_tag(kind, format!("{} {words}", found(parser)));
        let obsolete = |what: String, at: RawSpan, advice: &str| {
            Draft::new(Kind::Obsolete, format!("{what} is obsolete: {advice}"))
                .label(parser.span(at), "this still works, but should be replaced")
                .warning()
        };
        let attribute = |index: usize| &parser.event().attributes[index];
        vec![match self {
            Self::WrongRoot(term) => elements::wrong_root(parser, term),
            Self::NoVariant(terms) => {
                let expected = listed(terms.iter().flat_map(Term::leaves).map(shown), "or");
                Draft::new(Kind::UnexpectedElement, format!("unexpected element {}", found(parser)))
                    .label(here(parser), format!("expected {expected}"))
            }
            Self::UnknownSelection(selector, index) => {
                values::unknown_selection(parser, selector, index)
            }
            Self::MissingSelector(selector, free) => {
                values::missing_selector(parser, selector, &free)
            }
            Self::MissingAttribute(names, level) => {
                attributes::missing(Parent::at(parser, level), names)
            }
            Self::ObsoleteAttribute { index, name, advice } => {
                obsolete(format!("the attribute `{name}`"), attribute(index).name.at, advice)
            }
            Self::ObsoleteElement(advice) => {
                obsolete(found(parser), parser.event().name.at, advice)
            }
            Self::NilWithoutValue => of_tag(Kind::MissingElement, "is nil, but it needs a value")
                .help("remove `xsi:nil`, and give it a value"),
            Self::NilWithContent => {
                of_tag(Kind::InvalidValue, "is marked nil, but it is not empty")
                    .help("remove either its content or its `xsi:nil`")
            }
            Self::TakenElement(meant) => elements::taken_typo(parser, meant),
            Self::TakenAttribute(index, meant) => attributes::taken_typo(parser, index, meant),
            Self::AttributeOfNil(index, _) => {
                let name = attribute(index).name;
                let shown = quoted(parser.str(name.written));
                let message =
                    format!("the attribute {shown} cannot be kept, as {} is nil", found(parser));
                let draft =
                    Draft::new(Kind::UnknownAttribute, message).label(parser.span(name.at), "");
                draft.help("remove either this attribute or `xsi:nil`")
            }
            Self::InvalidValue(error) => return error.into_drafts(parser),
            Self::IgnoredValue(error) => {
                let ignored = |draft: Draft| draft.help("the value counts as absent").warning();
                return error.into_drafts(parser).into_iter().map(ignored).collect();
            }
            Self::Refused { at, level, reason } => {
                return refused(Parent::at(parser, level), at, Kind::Constructor, reason);
            }
            Self::FailedMigration { at, level, version, reason } => {
                let element = Parent::at(parser, level);
                let name = element.name();
                let next = version + 1;
                let step = format!(
                    "this arose in bringing {name} from version {version} to version {next}"
                );
                let reason = reason.with_help(step).with_kind(Kind::Migration);
                return refused(element, at, Kind::Migration, reason);
            }
            Self::NewerVersion { attribute: index, version, current } => {
                let name = found(parser);
                let version = sensitive(version);
                let message = format!(
                    "{name} has version {version}, but this program reads only up to version {current}"
                );
                Draft::new(Kind::Migration, message)
                    .label(parser.span(attribute(index).value_at), "written by a newer program")
                    .help("open the file with a newer version of the program")
            }
            Self::RepeatedItem { at, first } => {
                let again = parser.span(at);
                let first = first.map(|first| parser.span(first));
                let name = parser.locator().written(again).map_or("an element".to_owned(), tag);
                let message = format!("{name} is given twice with the same key or value");
                Draft::new(Kind::Duplicate, message)
                    .label(again, "given again here")
                    .label(first.unwrap_or_default(), "first given here")
                    .help("remove one of the two, or change it")
            }
            Self::WrongCount { is_of_attributes } => {
                let what = if is_of_attributes { "attributes" } else { "items" };
                at_tag(Kind::Constructor, format!("this number of {what} is not allowed here"))
            }
            Self::NoValue => at_tag(Kind::Constructor, "the element gave no value".to_owned())
                .help("this is a bug in xmlbind, not an error in the file"),
        }]
    }
}

fn refused(element: Parent<'_, '_>, at: RawSpan, kind: Kind, reason: Invalid) -> Vec<Draft> {
    let span = element.parser.span(at);
    let marked = |mut draft: Draft| {
        if draft.kind != kind || draft.labels.len() != 1 {
            return draft;
        } else if draft.span() == span && draft.labels[0].message.is_empty() {
            draft.labels[0].message = format!("in this {}", element.name());
        }
        draft.label(span, "in this element")
    };
    reason.into_drafts(kind, span, |reason| reason).into_iter().map(marked).collect()
}
