//! Content models.

use std::sync::Arc;

use super::complex::ElementId;
use super::field::Field;
use super::name::{Processing, Wildcard};

/// A part of a content model, and how often it occurs.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Particle {
    /// How often it occurs.
    pub occurs: Occurs,
    /// What one occurrence is.
    pub term: Term,
    /// The name of the group that it is, or has come from.
    pub label: Arc<str>,
    /// Its documentation, as plain text.
    pub doc: Arc<str>,
    /// The parameter or variant that reads it, in a declared type. A wrapper has none.
    pub field: Option<Arc<Field>>,
    /// For a wildcard of a schema: how its elements are checked.
    pub processing: Processing,
}

/// How often something occurs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Occurs {
    /// The least number.
    pub min: u32,
    /// The greatest number, if there is one.
    pub max: Option<u32>,
}

/// One occurrence of a [`Particle`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// An element.
    Element(ElementId),
    /// Any element in these namespaces.
    Any(Wildcard),
    /// An empty sequence is no content, and an empty choice is content that no document can have.
    Group(Compositor, Arc<[Particle]>),
}

/// How the particles of a group combine.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Compositor {
    /// All of them, in order.
    Sequence,
    /// One of them.
    Choice,
    /// All of them, in any order. In a declared type they may be lists and groups, which may interleave.
    All,
}

impl Occurs {
    /// Exactly once.
    pub const ONCE: Self = Self { min: 1, max: Some(1) };
    /// Once or not at all.
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    /// Any number of times.
    pub const ANY: Self = Self { min: 0, max: None };
}

impl Particle {
    /// A particle with no name and no documentation.
    #[must_use]
    pub fn new(occurs: Occurs, term: Term) -> Self {
        let processing = Processing::default();
        Self { occurs, term, label: Arc::default(), doc: Arc::default(), field: None, processing }
    }

    /// A group that occurs once.
    #[must_use]
    pub fn group(compositor: Compositor, items: Vec<Self>) -> Self {
        Self::new(Occurs::ONCE, Term::Group(compositor, items.into()))
    }

    /// No content.
    #[must_use]
    pub fn empty() -> Self {
        Self::group(Compositor::Sequence, Vec::new())
    }

    /// The particles of a group. Anything else has none.
    #[must_use]
    pub fn items(&self) -> &[Self] {
        if let Term::Group(_, items) = &self.term { items } else { &[] }
    }

    /// Whether it is a group of this kind.
    #[must_use]
    pub fn is(&self, compositor: Compositor) -> bool {
        matches!(self.term, Term::Group(own, _) if own == compositor)
    }

    /// Whether it is anything but exactly one element.
    #[must_use]
    pub fn is_compound(&self) -> bool {
        self.occurs != Occurs::ONCE || matches!(self.term, Term::Group(..))
    }

    /// How many particles it has with its groups written out.
    #[must_use]
    pub fn size(&self) -> usize {
        1 + self.items().iter().map(Self::size).sum::<usize>()
    }

    /// Whether it matches no elements at all.
    #[must_use]
    pub fn may_be_empty(&self) -> bool {
        self.occurs.min == 0 || self.term_may_be_empty()
    }

    /// Whether one occurrence of it may have no elements.
    #[must_use]
    pub fn term_may_be_empty(&self) -> bool {
        match &self.term {
            Term::Group(Compositor::Choice, items) => items.iter().any(Self::may_be_empty),
            Term::Group(_, items) => items.iter().all(Self::may_be_empty),
            Term::Element(_) | Term::Any(_) => false,
        }
    }

    /// Its elements and wildcards, in order.
    #[must_use]
    pub fn leaves(&self) -> Vec<&Self> {
        match &self.term {
            Term::Group(_, items) => items.iter().flat_map(Self::leaves).collect(),
            Term::Element(_) | Term::Any(_) => vec![self],
        }
    }
}
