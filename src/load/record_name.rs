//! Which elements are the records of a stream: those that the type accepts, or those of a given name.

use crate::diagnostic::suggest::is_near_miss;
use crate::model::{Name, Term, Token};
use crate::parse::FoundName;

/// The local name that `named` has given, if any.
#[derive(Clone, Default)]
pub(super) struct RecordName(Option<Box<str>>);

/// The record that an element was probably meant to be.
#[derive(Clone, Copy)]
pub(super) enum Meant {
    Declared(&'static Name),
    Given,
}

impl RecordName {
    pub(super) fn new(local: &str) -> Self {
        Self(Some(local.into()))
    }

    pub(super) fn given(&self) -> Option<&str> {
        self.0.as_deref()
    }

    /// Whether an element called `found` is a record of `term`.
    #[inline]
    pub(super) fn fits(&self, term: &Term, found: FoundName<'_>) -> bool {
        let is_accepted = || term.accepts_alone(&Token::of(found.resolved()));
        match self.given() {
            None => term.is_named(&found) || is_accepted(),
            // A choice needs the name of a variant, but any other name can be replaced.
            Some(local) => {
                found.local() == local && (matches!(term, Term::Named(_)) || is_accepted())
            }
        }
    }

    /// Whether records have names, so that not every element is one.
    pub(super) fn is_known(&self, term: &Term) -> bool {
        self.0.is_some() || (!matches!(term, Term::Group(_)) && term.find_name(&|_| true).is_some())
    }

    /// Whether records have this `local` name, unless they may have any.
    pub(super) fn admits(&self, term: &Term, local: &str) -> Option<bool> {
        let is_declared = || term.find_name(&|name| name.local == local).is_some();
        self.is_known(term).then(|| self.given().map_or_else(is_declared, |given| given == local))
    }

    /// The record that an element called `found` is, but for a typo or its namespace.
    pub(super) fn meant(&self, term: &Term, found: FoundName<'_>) -> Option<Meant> {
        if let Some(given) = self.given() {
            let is_near = found.local() == given || is_near_miss(found.local(), given);
            return is_near.then_some(Meant::Given);
        }
        let is_namesake = |name: &Name| name.local == found.local();
        let is_misspelt = |name: &Name| name.is_misspelt_as(found.uri(), found.local());
        term.find_name(&is_namesake).or_else(|| term.find_name(&is_misspelt)).map(Meant::Declared)
    }

    pub(super) fn local(&self, meant: Meant) -> &str {
        match meant {
            Meant::Declared(name) => name.local,
            Meant::Given => self.given().unwrap_or_default(),
        }
    }
}
