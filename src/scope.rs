//! The namespace declarations in scope at an element, and the prefixes that a value may use.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use xml_rs::common::is_name_char;

use crate::chars::{self, XML};

/// The empty prefix is that of the default namespace. The empty URI takes a meaning away.
#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    pub(crate) prefix: Arc<str>,
    pub(crate) uri: Arc<str>,
    /// Whether it also serves descendants that were read without it, as one that the program adds does.
    pub(crate) is_inherited: bool,
}

impl Declaration {
    pub(crate) fn new(prefix: &str, uri: impl Into<Arc<str>>) -> Self {
        Self { prefix: prefix.into(), uri: uri.into(), is_inherited: false }
    }
}

/// A chain of declarations, the innermost first. An element shares the chain of its parent, so it
/// pays only for what it declares itself.
#[derive(Clone, Default)]
pub(crate) struct Scope(Option<Arc<Link>>);

struct Link {
    declaration: Declaration,
    /// The default namespace, which every element asks for.
    default: Option<Arc<str>>,
    outer: Scope,
}

impl Scope {
    pub(crate) const EMPTY: &Self = &Self(None);

    /// This scope with one more declaration.
    pub(crate) fn with(&self, declaration: Declaration) -> Self {
        let default = if declaration.prefix.is_empty() {
            Some(declaration.uri.clone())
        } else {
            self.0.as_ref().and_then(|link| link.default.clone())
        };
        Self(Some(Arc::new(Link { declaration, default, outer: self.clone() })))
    }

    /// Whether both are one and the same chain.
    #[inline]
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.outer.0.as_deref())
    }

    /// The URI in the innermost declaration of `prefix`.
    pub(crate) fn get(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "" => self.0.as_ref()?.default.as_deref(),
            "xml" => Some(XML),
            _ => self.declaration(prefix).map(|it| &*it.uri),
        }
    }

    /// The innermost declaration of `prefix`.
    pub(crate) fn declaration(&self, prefix: &str) -> Option<&Declaration> {
        self.links().map(|link| &link.declaration).find(|it| *it.prefix == *prefix)
    }

    /// Whether this chain is `outer` or continues it.
    pub(crate) fn is_within(&self, outer: &Self) -> bool {
        outer.0.as_deref().is_none_or(|outer| self.links().any(|link| std::ptr::eq(link, outer)))
    }

    /// The declarations in force, the outermost first. If this scope lies within `outer`, those of
    /// `outer` are left out.
    pub(crate) fn beyond(&self, outer: &Self) -> Vec<&Declaration> {
        let is_own = |link: &&Link| !outer.0.as_deref().is_some_and(|it| std::ptr::eq(it, *link));
        let mut own: Vec<_> = self.links().take_while(is_own).map(|it| &it.declaration).collect();
        if own.len() > 1 {
            let mut seen = HashSet::with_capacity(own.len());
            own.retain(|declaration| seen.insert(&declaration.prefix));
            own.reverse();
        }
        own
    }
}

impl Drop for Link {
    /// Frees a long chain without recursion.
    fn drop(&mut self) {
        let mut outer = self.outer.0.take();
        while let Some(mut link) = outer.and_then(Arc::into_inner) {
            outer = link.outer.0.take();
        }
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.beyond(&Self::default())).finish()
    }
}

/// The words of `value` that look like qualified names, each as its prefix and the rest. A value's type
/// is not known here, so this is how writing finds the prefixes to declare for it.
pub(crate) fn prefixed_words(value: &str) -> impl Iterator<Item = (&str, &str)> {
    let words = value.split_ascii_whitespace().map(chars::split_prefix);
    words.filter(|(prefix, _)| !prefix.is_empty())
}

/// All that could be a prefix in `value`, so that moving the value keeps its meaning. Unlike
/// [`prefixed_words`], it looks inside expressions such as XPath, and takes a word without a colon too,
/// as some values are lists of prefixes.
pub(crate) fn possible_prefixes(value: &str) -> impl Iterator<Item = &str> {
    let words = value.split(|c| !is_name_char(c)).filter_map(|word| word.rsplit("::").next());
    words.filter_map(|word| word.split(':').next()).filter(|word| chars::is_local_name(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_is_dropped_without_recursion() {
        let inner = |scope: Scope, _| scope.with(Declaration::new("p", "urn:inner"));
        let outer = Scope::default().with(Declaration::new("p", "urn:outer"));
        let long = (0..200_000).fold(outer.clone(), inner);
        assert_eq!(long.get("p"), Some("urn:inner"));
        drop(long);
        assert_eq!(outer.get("p"), Some("urn:outer"));
    }
}
