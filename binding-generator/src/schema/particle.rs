//! Content models.

use std::rc::Rc;

use crate::output::{Occurs, Wildcard};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ElementId(pub(super) usize);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Particle {
    pub(super) occurs: Occurs,
    pub(super) term: Term,
    /// The name of the group that it is, or has come from.
    pub(super) label: Rc<str>,
    pub(super) doc: Rc<str>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Element(ElementId),
    Any(Wildcard),
    /// An empty sequence is no content, and an empty choice is one that no document can have.
    Group(Compositor, Rc<[Particle]>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Compositor {
    Sequence,
    Choice,
    All,
}

impl Particle {
    pub(super) fn new(occurs: Occurs, term: Term) -> Self {
        Self { occurs, term, label: "".into(), doc: "".into() }
    }

    pub(super) fn group(compositor: Compositor, items: Vec<Self>) -> Self {
        Self::new(Occurs::ONCE, Term::Group(compositor, items.into()))
    }

    pub(super) fn empty() -> Self {
        Self::group(Compositor::Sequence, Vec::new())
    }

    pub(super) fn items(&self) -> &[Self] {
        if let Term::Group(_, items) = &self.term { items } else { &[] }
    }

    pub(super) fn is(&self, compositor: Compositor) -> bool {
        matches!(self.term, Term::Group(own, _) if own == compositor)
    }

    /// How many particles it has with its groups written out.
    pub(super) fn size(&self) -> usize {
        1 + self.items().iter().map(Self::size).sum::<usize>()
    }

    pub(super) fn may_be_empty(&self) -> bool {
        self.occurs.min == 0 || self.term_may_be_empty()
    }

    pub(super) fn term_may_be_empty(&self) -> bool {
        match &self.term {
            Term::Group(Compositor::Choice, items) => items.iter().any(Self::may_be_empty),
            Term::Group(_, items) => items.iter().all(Self::may_be_empty),
            _ => false,
        }
    }

    /// Its elements and wildcards.
    pub(super) fn leaves(&self) -> Vec<&Self> {
        match &self.term {
            Term::Group(_, items) => items.iter().flat_map(Self::leaves).collect(),
            _ => vec![self],
        }
    }
}
