//! A name of the current tag, as those who match or report it see it.

use std::sync::Arc;

use super::event::{Event, Name};
use super::nesting::Nesting;
use super::raw_span::RawSpan;
use crate::name::{ExpandedName, LocalName, NameKey, ResolvedName, Uris};
use crate::scope::Scope;

#[derive(Clone, Copy)]
pub(crate) struct FoundName<'a> {
    pub(super) name: &'a Name,
    pub(super) event: &'a Event,
    pub(super) window: &'a str,
    pub(super) nesting: &'a Nesting,
}

impl<'a> FoundName<'a> {
    /// The name with its prefix.
    #[inline(always)]
    pub(crate) fn written(self) -> &'a str {
        self.name.written.get(self.window, &self.event.scratch)
    }

    #[inline]
    pub(crate) fn local(self) -> &'a str {
        self.name.local().get(self.window, &self.event.scratch)
    }

    /// Faster than [`local`](Self::local), as it need not check the bounds of characters.
    #[cfg(feature = "schema")]
    #[inline(always)]
    pub(crate) fn local_bytes(self) -> &'a [u8] {
        self.name.local().bytes(self.window, &self.event.scratch)
    }

    /// Empty for no namespace.
    #[inline]
    pub(crate) fn uri(self) -> &'a str {
        self.nesting.namespaces.uri(self.name.namespace)
    }

    pub(crate) fn at(self) -> RawSpan {
        self.name.at
    }

    #[inline]
    pub(crate) fn resolved(self) -> ResolvedName<'a> {
        let local = self.local();
        let uri = self.uri();
        ResolvedName { key: self.key(), local, uri, is_like_parent: self.is_like_parent() }
    }

    /// A number for the `xmlns` that gives it its namespace, if one does.
    #[inline]
    pub(crate) fn declaration(self) -> Option<usize> {
        self.nesting.namespaces.serial(self.name.namespace)
    }

    #[inline]
    pub(crate) fn has_prefix(self) -> bool {
        self.name.prefix != 0
    }

    /// The declarations that are in scope at its tag.
    #[inline]
    pub(crate) fn scope(self) -> &'a Scope {
        self.nesting.namespaces.shared_scope()
    }

    /// The URI for a value to keep.
    #[inline]
    pub(crate) fn shared_uri(self) -> Option<&'a Arc<str>> {
        self.nesting.namespaces.shared_uri(self.name.namespace)
    }
}

impl ExpandedName for FoundName<'_> {
    #[inline(always)]
    fn key(&self) -> NameKey {
        self.name.local().key(self.window, &self.event.scratch)
    }

    #[inline]
    fn has_local(&self, local: &LocalName) -> bool {
        self.name.local().len() == local.text.len() && self.local() == local.text
    }

    #[inline]
    fn is_in(&self, namespaces: &Uris) -> bool {
        self.nesting.namespaces.is_in(self.name.namespace, namespaces)
    }

    #[inline]
    fn is_like_parent(&self) -> bool {
        self.nesting.parent().is_none_or(|parent| parent.namespace == self.name.namespace)
    }
}
