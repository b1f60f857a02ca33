//! Elements that say all by being there, and so are never absent for being empty.

use super::term::{Subject, Term};

/// Whether the element of a type is a marker.
#[derive(Debug, Clone, Copy)]
pub enum Marker {
    No,
    Yes,
    /// For a choice by name: the answer for each variant.
    Variants(&'static [Marker]),
}

impl Marker {
    #[must_use]
    pub const fn when(is_marker: bool) -> Self {
        if is_marker { Self::Yes } else { Self::No }
    }

    /// Whether `element`, which `term` has taken, is a marker. One that a wildcard takes has its
    /// name to say.
    pub(crate) fn holds(&self, term: &Term, element: &Subject<'_>) -> bool {
        match (self, term) {
            (Self::Yes, _) | (_, Term::Wildcard) => true,
            (Self::Variants(markers), Term::Choice(terms)) => Term::variant(terms, element)
                .is_some_and(|index| markers[index].holds(&terms[index], element)),
            _ => false,
        }
    }
}
