//! The names that elements and attributes are written under.

use super::error::{Outcome, WriteError};
use crate::chars;
use crate::model::{Name, Term, Token};
use crate::name::ResolvedName;

/// The value of a `name` parameter. Only some types give a namespace.
pub struct OwnName {
    pub(super) uri: Option<String>,
    pub(super) local: String,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Naming<'a> {
    /// `None` takes the namespace of the parent.
    pub(super) uri: Option<&'a str>,
    pub(super) local: &'a str,
    pub(super) prefix: &'a str,
    /// Whether it would rather declare a default namespace than take a prefix.
    pub(super) prefers_default: bool,
    /// Whether it takes a prefix even in the default namespace.
    pub(super) keeps_prefix: bool,
    /// The default namespace that its values need.
    pub(super) needs_default: Option<&'a str>,
}

impl<'a> Naming<'a> {
    #[inline]
    pub(super) fn of(name: &Name) -> Self {
        Self { uri: name.uri(), local: name.local, prefix: name.prefix, ..Self::default() }
    }

    /// For a record at a place with `term`.
    pub(super) fn of_record(term: &Term, own_name: Option<&'a OwnName>) -> Outcome<Self> {
        match (term, own_name) {
            (Term::Named([name, ..]), None) => Ok(Self::of(name)),
            (_, Some(own_name)) => Self::of_own(term, own_name),
            (_, None) => Err(WriteError::Nameless.into()),
        }
    }

    fn of_own(term: &Term, OwnName { uri, local }: &'a OwnName) -> Outcome<Self> {
        let own = Self { uri: uri.as_deref(), local, ..Self::default() };
        let naming = match (term, own.uri) {
            (Term::Named(all), Some(uri)) => all.iter().any(|it| it.is(uri, local)).then_some(own),
            (Term::Named(all), None) => all.iter().find(|it| it.local == local).map(Self::of),
            (_, Some(_)) => Some(own),
            (_, None) => check_name(local).map(|()| Some(own))?,
        };
        let name = (own.uri.unwrap_or_default(), own.local);
        naming.ok_or_else(|| WriteError::OtherName { name, term }.into())
    }

    /// The element as reading will match it, within one in the namespace `parent`.
    pub(super) fn token(&self, parent: &'a str) -> Token<'a> {
        let name = ResolvedName::new(self.uri.unwrap_or(parent), self.local);
        Token::of(ResolvedName { is_like_parent: name.uri == parent, ..name })
    }
}

#[derive(Clone, Copy)]
pub(super) struct AttributeName<'a> {
    pub(super) uri: &'a str,
    /// The one to take if the namespace has none yet.
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
}

impl From<&Name> for AttributeName<'_> {
    #[inline]
    fn from(name: &Name) -> Self {
        Self { uri: name.uri().unwrap_or_default(), prefix: name.prefix, local: name.local }
    }
}

/// Checks that `name` is a local name.
pub(super) fn check_name(name: &str) -> Outcome {
    if chars::is_local_name(name) {
        return Ok(());
    }
    let (prefix, local) = chars::split_prefix(name);
    let is_prefixed = chars::is_local_name(prefix) && chars::is_local_name(local);
    Err(if is_prefixed { WriteError::PrefixedName(name) } else { WriteError::NotAName(name) }
        .into())
}
