//! Words for text that is no value of its type.

use super::scene::Parent;
use super::{attributes, fixes, namespaces};
use crate::chars;
use crate::diagnostic::wording::{listed, quoted, quoted_value, sensitive};
use crate::diagnostic::{Correction, Draft, Invalid, Kind, Named, Proposal, Span, suggest};
use crate::model::{Name, Selector, Shape, Term};
use crate::parse::{Bookmark, PullParser};

/// What holds the text of a value.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    /// By its index in the current tag.
    Attribute(usize),
    /// By its level.
    Element(usize),
    ElementName,
}

/// A type has refused `part` of the text of `owner`.
pub(crate) struct ValueError {
    pub(crate) owner: Owner,
    pub(crate) part: String,
    /// Whether `part` is one of several in the text.
    pub(crate) is_item: bool,
    pub(crate) span: Span,
    pub(crate) reason: Invalid,
}

impl ValueError {
    pub(crate) fn into_drafts(self, parser: &PullParser<'_>) -> Vec<Draft> {
        let owner = match self.owner {
            Owner::Attribute(index) => quoted(parser.attribute_name(index).written()),
            Owner::Element(level) => Parent::at(parser, level).name(),
            Owner::ElementName => "the name of an element".to_owned(),
        };
        self.reason.into_drafts(Kind::InvalidValue, self.span, |reason| match self.part.as_str() {
            "" if !self.is_item => format!("{owner} is empty: {reason}"),
            "" => format!("{owner} has an empty item: {reason}"),
            part => format!("invalid value {} for {owner}: {reason}", quoted_value(part)),
        })
    }
}

/// The attribute with `index` selects no variant.
pub(super) fn unknown_selection(
    parser: &PullParser<'_>,
    selector: &'static Selector,
    index: usize,
) -> Draft {
    let attribute = &parser.event().attributes[index];
    let whole = parser.str(attribute.value);
    let value = chars::trim(whole);
    let (uri, local) = selector.resolve(value, |prefix| parser.nesting().namespaces.uri_of(prefix));
    let names = || selector.values.iter().flat_map(Term::names);
    let nearest = suggest::nearest(local, names().map(|name| (name.local, name)));
    let help = match (uri, nearest) {
        (None, _) => vec![format!(
            "the prefix {} is not declared",
            quoted_value(chars::split_prefix(value).0)
        )],
        (Some(uri), Some((near, name))) if near == local => namespaces::help(uri, name, true),
        (_, Some((near, name))) => {
            vec![sensitive(suggest::did_you_mean(local, near, &quoted(&name.written())))]
        }
        (_, None) => Vec::new(),
    };
    let name = quoted(parser.str(attribute.name.written));
    let expected = values_of(selector);
    let message = format!("invalid value {} for {name}: expected {expected}", quoted_value(value));
    let span = parser.locator().narrow(attribute.value_at, whole, value, &Bookmark::default());
    let known = names().map(|name| name.local);
    let fix = uri
        .zip(nearest)
        .map(|(uri, (_, meant))| selection_fix(span, value, (uri, local), meant, known));
    Draft::new(Kind::InvalidValue, message).label(span, "not one of these").helps(help).fix(fix)
}

/// Makes `value`, which stands for `local` in the namespace `uri`, the `meant` one of the `known` names.
pub(super) fn selection_fix<'k>(
    span: Span,
    value: &str,
    (uri, local): (&str, &str),
    meant: &crate::model::borrowed::Name,
    known: impl IntoIterator<Item = &'k str>,
) -> Proposal {
    if !meant.is(uri, meant.local) {
        return fixes::namespaces::requalify(span, Named::Value, value, uri, meant);
    }
    let prefix = value.strip_suffix(local).unwrap_or_default();
    Proposal::value(span, value, &format!("{prefix}{}", meant.local))
        .certain_if(suggest::is_only_typo_of_value(local, meant.local, known))
}

pub(super) fn missing_selector(
    parser: &PullParser<'_>,
    selector: &'static Selector,
    free: &[usize],
) -> Draft {
    let misspelt = attributes::misspelling(parser, &selector.attribute[0], &Shape::EMPTY, free);
    misspelt.map(|(_, draft)| draft).unwrap_or_else(|| {
        attributes::missing(Parent::at(parser, parser.depth() - 1), selector.attribute)
            .help(format!("its value is {}", values_of(selector)))
    })
}

fn values_of(selector: &'static Selector) -> String {
    let names = selector.values.iter().filter_map(|term| term.names().next());
    let names = names.filter(|name| !name.local.is_empty()).map(Name::written);
    listed(names.map(|name| quoted(&name)), "or")
}

/// Adds the `values` of an `enum` to the `reason` why its last variant did not take `text`.
#[cold]
#[must_use]
pub fn nor_among(reason: Invalid, text: &str, values: &[&str]) -> Invalid {
    let reason = reason.uncertain();
    if values.is_empty() {
        return reason;
    }
    let nearest = suggest::nearest(text, values.iter().map(|&value| (value, ())));
    let values = listed(values.iter().map(|value| quoted(value)), "or");
    reason
        .with_help(format_args!("it may also be {values}"))
        .with_fix(nearest.map(|(near, ())| Correction::new(text, near)))
}

/// The reason why `text` is none of the `values` of an `enum`, and none of their `aliases`.
#[cold]
#[must_use]
pub fn not_among(text: &str, values: &[&str], aliases: &[&str]) -> Invalid {
    let expected = listed(values.iter().map(|value| quoted(value)), "or");
    let reason = Invalid::new(format_args!("expected {expected}")).with_label("not one of these");
    with_nearest(reason, text, &[values, aliases].concat())
}

/// `reason` with help and a fix, if `text` is near to one of the `known` values.
pub(crate) fn with_nearest(reason: Invalid, text: &str, known: &[&str]) -> Invalid {
    let known = || known.iter().copied();
    let Some((near, ())) = suggest::nearest(text, known().map(|it| (it, ()))) else {
        return reason;
    };
    reason.with_help(suggest::did_you_mean(text, near, &quoted(near))).with_fix(
        Correction::new(text, near).certain_if(suggest::is_only_typo_of_value(text, near, known())),
    )
}
