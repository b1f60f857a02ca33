//! Names, and the sets of names that an element or attribute may have.

use std::fmt;

/// An expanded name. It displays as `{uri}local`, or as `local` if it has no namespace.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    /// The URI, which is empty for no namespace.
    pub namespace: String,
    /// The name without a prefix.
    pub local: String,
}

/// A name that a declaration accepts.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct NamePattern {
    /// Where the name may be.
    pub namespace: Namespace,
    /// The name without a prefix.
    pub local: String,
}

/// The namespace of a [`NamePattern`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// This URI, which is empty for no namespace.
    Uri(String),
    /// Any namespace, or none.
    Any,
    /// That of the parent element, and any for the root.
    Inherited,
}

/// The namespaces that a wildcard takes. The empty URI stands for no namespace.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Wildcard {
    /// These alone.
    Only(Vec<String>),
    /// All but these.
    Not(Vec<String>),
}

/// How what a wildcard takes is checked.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Processing {
    /// Against its global declaration, which must exist.
    Strict,
    /// Against its global declaration, if it has one.
    #[default]
    Lax,
    /// Not at all.
    Skip,
}

impl Name {
    /// The name `local` in `namespace`.
    #[must_use]
    pub fn new(namespace: &str, local: &str) -> Self {
        Self { namespace: namespace.to_owned(), local: local.to_owned() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::chars::join_namespace(&self.namespace, &self.local))
    }
}

impl NamePattern {
    /// A name that it accepts where no namespace is inherited.
    pub(crate) fn first_name(&self) -> Name {
        match &self.namespace {
            Namespace::Uri(uri) => Name::new(uri, &self.local),
            Namespace::Any | Namespace::Inherited => Name::new("", &self.local),
        }
    }

    /// Whether it accepts `local` in `namespace`. `parent` is the namespace of the parent element.
    #[must_use]
    pub fn matches(&self, namespace: &str, local: &str, parent: Option<&str>) -> bool {
        self.local == local
            && match &self.namespace {
                Namespace::Uri(uri) => uri == namespace,
                Namespace::Any => true,
                Namespace::Inherited => parent.is_none_or(|parent| parent == namespace),
            }
    }
}

impl Wildcard {
    /// The wildcard that takes every name.
    pub const ANY: Self = Self::Not(Vec::new());

    /// Whether it takes the names in `namespace`.
    #[must_use]
    pub fn admits(&self, namespace: &str) -> bool {
        match self {
            Self::Only(listed) => listed.iter().any(|uri| uri == namespace),
            Self::Not(listed) => listed.iter().all(|uri| uri != namespace),
        }
    }

    /// Whether it takes no name at all.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Only(listed) if listed.is_empty())
    }

    /// The wildcard that takes what either of the two takes.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.complement().intersection(&other.complement()).complement()
    }

    /// The wildcard that takes what both take.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Only(listed), other) | (other, Self::Only(listed)) => {
                Self::Only(listed.iter().filter(|uri| other.admits(uri)).cloned().collect())
            }
            (Self::Not(ours), Self::Not(theirs)) => {
                let more = theirs.iter().filter(|uri| !ours.contains(uri));
                Self::Not(ours.iter().chain(more).cloned().collect())
            }
        }
    }

    pub(crate) fn complement(&self) -> Self {
        match self {
            Self::Only(listed) => Self::Not(listed.clone()),
            Self::Not(listed) => Self::Only(listed.clone()),
        }
    }
}
