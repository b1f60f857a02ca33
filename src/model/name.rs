//! Declared names, and the one rule of which names in a document they match.

use crate::chars::{XML, XSI};
use crate::diagnostic::suggest::is_near_miss;
use crate::name::{ExpandedName, LocalName, ResolvedName, Uris};

/// The attribute that makes an element nil.
pub(crate) const NIL: &[Name<'static>] = &[Name::new("xsi", "nil", Namespaces::OneOf(&[XSI]))];

#[derive(Debug, Clone, Copy)]
pub enum Namespaces<'s> {
    None,
    Any,
    /// For an attribute: any but that of `xml:`, as quick-xml matches them.
    NotXml,
    /// That of the parent element; any for the root.
    Inherited,
    /// The empty URI stands for no namespace. Writing uses the first.
    OneOf(&'s [&'s str]),
}

#[derive(Debug, Clone, Copy)]
pub struct Name<'s> {
    pub(crate) keyed: LocalName<'s>,
    /// Those of `namespaces`, where it lists any.
    uris: Uris<'s>,
    pub(crate) local: &'s str,
    pub(crate) namespaces: Namespaces<'s>,
    /// The prefix in the declaration, for messages and for writing.
    pub(crate) prefix: &'s str,
}

impl<'s> Name<'s> {
    /// A name that nothing has.
    pub(super) const NOTHING: Self = Self::new("", "", Namespaces::None);

    #[must_use]
    pub const fn new(prefix: &'s str, local: &'s str, namespaces: Namespaces<'s>) -> Self {
        let uris = match namespaces {
            Namespaces::None | Namespaces::NotXml => const { Uris::new(&[""]) },
            Namespaces::Any | Namespaces::Inherited => const { Uris::new(&[]) },
            Namespaces::OneOf(uris) => Uris::new(uris),
        };
        Self { keyed: LocalName::new(local), uris, local, namespaces, prefix }
    }

    #[inline(always)]
    pub(crate) fn matches(&self, found: &impl ExpandedName) -> bool {
        found.has_local(&self.keyed)
            && (found.is_in(&self.uris)
                || matches!(self.namespaces, Namespaces::Any)
                || (matches!(self.namespaces, Namespaces::Inherited) && found.is_like_parent()))
    }

    /// Like `matches`, with the case that only attributes have.
    #[inline]
    pub(crate) fn matches_attribute(&self, found: &impl ExpandedName) -> bool {
        match self.namespaces {
            Namespaces::NotXml => {
                found.has_local(&self.keyed) && !found.is_in(&const { Uris::new(&[XML]) })
            }
            _ => self.matches(found),
        }
    }

    pub(crate) fn is(&self, uri: &str, local: &str) -> bool {
        self.matches(&ResolvedName::new(uri, local))
    }

    /// Whether the name `local` in the namespace `uri` is most likely a typo for this one.
    pub(crate) fn is_misspelt_as(&self, uri: &str, local: &str) -> bool {
        is_near_miss(local, self.local) && (self.uris.all.is_empty() || self.is(uri, self.local))
    }

    /// The index of the first of the attributes `found` that is one of `names`.
    #[inline]
    pub(crate) fn position(
        names: &[Self],
        mut found: impl Iterator<Item: ExpandedName>,
    ) -> Option<usize> {
        found.position(|found| names.iter().any(|name| name.matches_attribute(&found)))
    }

    /// The namespace to write it in, unless any will do.
    #[inline]
    pub(crate) fn uri(&self) -> Option<&'s str> {
        self.uris.all.first().copied()
    }

    /// Whether it can have one of the namespaces `listed`, or else, if those are `excluded`, another.
    pub(super) const fn may_be_in(&self, listed: &[&str], excluded: bool) -> bool {
        self.uris.all.is_empty() || meets(self.uris.all, listed, excluded)
    }

    pub(crate) fn written(&self) -> String {
        if self.prefix.is_empty() {
            self.local.to_owned()
        } else {
            format!("{}:{}", self.prefix, self.local)
        }
    }
}

/// A local name that a document could give to one of `ones` and one of `others` alike.
pub(super) const fn shared_name<'s>(mut ones: &[Name<'s>], others: &[Name]) -> Option<&'s str> {
    while let [one, rest @ ..] = ones {
        let mut candidates = others;
        while let [other, more @ ..] = candidates {
            if one.keyed.key.0 == other.keyed.key.0
                && same(one.local, other.local)
                && one.may_be_in(other.uris.all, other.uris.all.is_empty())
            {
                return Some(one.local);
            }
            candidates = more;
        }
        ones = rest;
    }
    None
}

/// Whether one of `uris` is among `listed`, or else, if those are `excluded`, outside them.
pub(super) const fn meets(mut uris: &[&str], listed: &[&str], excluded: bool) -> bool {
    while let [uri, rest @ ..] = uris {
        let mut candidates = listed;
        while let [candidate, more @ ..] = candidates
            && !same(uri, candidate)
        {
            candidates = more;
        }
        if candidates.is_empty() == excluded {
            return true;
        }
        uris = rest;
    }
    false
}

const fn same(one: &str, other: &str) -> bool {
    let mut one = one.as_bytes();
    let mut other = other.as_bytes();
    if one.len() != other.len() {
        return false;
    }
    while let ([a, one_rest @ ..], [b, other_rest @ ..]) = (one, other)
        && *a == *b
    {
        one = one_rest;
        other = other_rest;
    }
    one.is_empty()
}

#[derive(Debug)]
pub struct Filter<'s> {
    /// The empty URI stands for no namespace.
    pub uris: &'s [&'s str],
    /// Whether it takes all the others instead.
    pub excludes: bool,
}

impl<'s> Filter<'s> {
    pub(crate) const fn admits(&self, uri: &str) -> bool {
        meets(&[uri], self.uris, self.excludes)
    }

    /// Those of `xsi` speak to the reader, and are no content.
    pub(crate) fn admits_attribute(&self, uri: &str) -> bool {
        uri != XSI && self.admits(uri)
    }

    /// The local name of the first of `names` that it may take.
    pub(super) const fn shared_name(&self, mut names: &[Name<'static>]) -> Option<&'static str> {
        while let [name, rest @ ..] = names {
            if name.may_be_in(self.uris, self.excludes) {
                return Some(name.local);
            }
            names = rest;
        }
        None
    }

    pub(super) const fn overlaps(&self, other: &Self) -> bool {
        match (self.excludes, other.excludes) {
            (true, true) => true,
            (false, _) => meets(self.uris, other.uris, other.excludes),
            (_, false) => meets(other.uris, self.uris, true),
        }
    }

    /// A namespace that it takes.
    pub(super) fn example(&self) -> &'s str {
        self.uris.first().filter(|_| !self.excludes).unwrap_or(&"\0")
    }
}
