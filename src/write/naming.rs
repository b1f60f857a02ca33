//! The name that an element is written under.

use super::refusal::refusal;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{quoted, quoted_value};
use crate::model::{Name, Subject, Term};
use crate::name::ResolvedName;

#[derive(Clone, Copy)]
pub(super) struct Naming<'a> {
    /// `None` takes the namespace of the parent.
    pub(super) uri: Option<&'a str>,
    pub(super) local: &'a str,
    pub(super) prefix: &'a str,
    /// Whether it would rather declare a default namespace than take a prefix.
    pub(super) likes_default: bool,
    /// Whether it takes a prefix even in the default namespace.
    pub(super) keeps_prefix: bool,
    /// The default namespace that its values need.
    pub(super) needs_default: Option<&'a str>,
}

impl<'a> Naming<'a> {
    #[inline]
    pub(super) fn new(uri: Option<&'a str>, prefix: &'a str, local: &'a str) -> Self {
        Self { uri, local, prefix, likes_default: false, keeps_prefix: false, needs_default: None }
    }

    #[inline]
    pub(super) fn of(name: &Name) -> Self {
        Self::new(name.uri(), name.prefix, name.local)
    }

    /// The element as reading will match it, within one in the namespace `parent`.
    pub(super) fn subject(&self, parent: &'a str) -> Subject<'a> {
        let name = ResolvedName::new(self.uri.unwrap_or(parent), self.local);
        Subject::of(ResolvedName { is_like_parent: name.uri == parent, ..name })
    }

    /// For a record at a place with `term`. `own_name` is its `name` parameter.
    #[inline]
    pub(super) fn of_record(term: &Term, own_name: Option<&'a str>) -> Result<Self, Invalid> {
        match (term, own_name) {
            (Term::Named([name, ..]), None) => Ok(Self::of(name)),
            (_, Some(own_name)) => Self::of_own(term, own_name),
            (_, None) => Err(nameless()),
        }
    }

    /// For a record whose `name` parameter gives the namespace as well.
    pub(super) fn of_qualified(term: &Term, uri: &'a str, local: &'a str) -> Result<Self, Invalid> {
        match term {
            Term::Named(names) if !names.iter().any(|name| name.is(uri, local)) => {
                Err(other_name(&chars::join_namespace(uri, local), term))
            }
            _ => Ok(Self::new(Some(uri), "", local)),
        }
    }

    fn of_own(term: &Term, own_name: &'a str) -> Result<Self, Invalid> {
        let Term::Named(names) = term else {
            return Ok(Self::new(None, "", sound_name(own_name)?));
        };
        let name = names.iter().find(|name| name.local == own_name);
        name.map(Self::of).ok_or_else(|| other_name(own_name, term))
    }
}

#[cold]
fn other_name(name: &str, term: &Term) -> Invalid {
    refusal(format_args!(
        "the name {} would not read back, as the element is {}",
        quoted(name),
        crate::recover::shown(term)
    ))
}

pub(super) fn sound_name(name: &str) -> Result<&str, Invalid> {
    if chars::is_local_name(name) { Ok(name) } else { Err(unsound(name)) }
}

#[cold]
fn unsound(name: &str) -> Invalid {
    let (prefix, local) = chars::split_prefix(name);
    if !(chars::is_local_name(prefix) && chars::is_local_name(local)) {
        return refusal(format_args!("{} is not an XML name", quoted_value(name))).with_help(
            "a name begins with a letter or `_`, and holds only those, digits, `-` and `.`",
        );
    }
    let uri = match prefix {
        "xml" => XML,
        "xsi" => XSI,
        _ => "uri",
    };
    refusal(format_args!("{} has a prefix, but no namespace", quoted(name))).with_help(
        format_args!(
            "an attribute's key, or the name of an `Element`, is spelt `{{{uri}}}{local}`"
        ),
    )
}

#[cold]
fn nameless() -> Invalid {
    refusal("the element has no name to be written under")
        .with_help("write it as the child of a record, or give its declaration a `name` parameter")
}
