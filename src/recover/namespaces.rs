//! Words for a name that is in the wrong namespace.

use super::scene::Parent;
use crate::diagnostic::wording::{listed, sensitive, tag};
use crate::model::borrowed::{Name, Namespaces};
use crate::name::ExpandedName;
use crate::parse::{FoundName, PullParser};

/// How a name has come by its namespace.
#[derive(Clone, Copy)]
pub(super) struct Provenance {
    declaration: usize,
    has_prefix: bool,
    is_like_parent: bool,
}

impl Provenance {
    #[inline]
    pub(super) fn of(name: FoundName<'_>) -> Option<Self> {
        let declaration = name.declaration()?;
        let has_prefix = name.has_prefix();
        Some(Self { declaration, has_prefix, is_like_parent: name.is_like_parent() })
    }

    /// Whether a child of `parent` that has ended, and had this `provenance` and `prefix`, is sure to have
    /// been in a namespace of `meant`.
    pub(super) fn suits(
        provenance: Option<Self>,
        parent: Parent<'_, '_>,
        prefix: &str,
        meant: &Name,
    ) -> bool {
        let Parent { parser, level, .. } = parent;
        match (provenance, meant.namespaces) {
            (_, Namespaces::Any) => true,
            (Some(own), Namespaces::Inherited) => own.is_like_parent,
            (None, Namespaces::Inherited) => !parser.name_at(level).contains(':'),
            (None, _) => meant.is("", meant.local),
            (Some(own), _) => {
                let uri = parser.nesting().namespaces.uri_of(prefix);
                (own.has_prefix || own.is_like_parent)
                    && uri.is_some_and(|uri| meant.is(uri, meant.local))
            }
        }
    }

    /// The declaration, if that is what keeps the name from being `meant`, and not the name's prefix.
    pub(super) fn wrong_xmlns(self, parser: &PullParser<'_>, meant: &Name) -> Option<usize> {
        let is_stray_default = !self.has_prefix && !self.is_like_parent;
        let is_wrong = match meant.namespaces {
            Namespaces::OneOf(uris) => !uris.iter().any(|uri| parser.nesting().namespaces.has(uri)),
            Namespaces::None => !self.has_prefix,
            Namespaces::Inherited | Namespaces::Any | Namespaces::NotXml => false,
        };
        (is_wrong || is_stray_default).then_some(self.declaration)
    }
}

/// The `xmlns` that keeps `found` from being `meant`, if one does.
pub(super) fn wrong_xmlns(
    parser: &PullParser<'_>,
    found: FoundName<'_>,
    meant: &Name,
) -> Option<usize> {
    Provenance::of(found).filter(|_| found.local() == meant.local)?.wrong_xmlns(parser, meant)
}

pub(super) fn expected(name: &Name) -> String {
    format!("expected {} in {}", tag(name.local), of(name))
}

fn namespace(uri: &str) -> String {
    if uri.is_empty() {
        "no namespace".to_owned()
    } else {
        format!("the namespace `{}`", uri.chars().take(200).collect::<String>())
    }
}

pub(super) fn of(name: &Name) -> String {
    match name.namespaces {
        Namespaces::OneOf(uris) => listed(uris.iter().map(|uri| namespace(uri)), "or"),
        Namespaces::Inherited => "the namespace of its parent".to_owned(),
        Namespaces::None | Namespaces::Any | Namespaces::NotXml => namespace(""),
    }
}

/// The two namespaces side by side, and how to get from the one to the other.
pub(super) fn help(found: &str, meant: &Name, is_attribute: bool) -> Vec<String> {
    let prefix = if meant.prefix.is_empty() { "p" } else { meant.prefix };
    let fix = match (meant.uri().unwrap_or_default(), is_attribute) {
        _ if matches!(meant.namespaces, Namespaces::Inherited) => {
            "give it the prefix that its parent has, and no `xmlns` of its own".to_owned()
        }
        ("", true) => "remove the prefix".to_owned(),
        ("", false) => {
            "remove its prefix or the `xmlns` that applies to it, or write `xmlns=\"\"`".to_owned()
        }
        (uri, true) => {
            format!("write `{prefix}:{}`, and declare `xmlns:{prefix}=\"{uri}\"`", meant.local)
        }
        (uri, false) => format!("write `xmlns=\"{uri}\"` on it, or on an element around it"),
    };
    let mut help = vec![
        format!("it is in        {}", sensitive(namespace(found))),
        format!("it should be in {}", of(meant)),
        fix,
    ];
    if matches!(meant.namespaces, Namespaces::None) {
        help.push(format!(
            "or else the program may have to declare {}",
            sensitive(namespace(found))
        ));
    }
    help
}
