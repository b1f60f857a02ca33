//! The namespaces that a wildcard takes.

use super::name::{Name, meets};
use crate::chars::XSI;

#[derive(Debug)]
pub struct Filter {
    /// The empty URI stands for no namespace.
    pub uris: &'static [&'static str],
    /// Whether it takes all the others instead.
    pub excludes: bool,
}

impl Filter {
    pub(crate) const fn admits(&self, uri: &str) -> bool {
        meets(&[uri], self.uris, self.excludes)
    }

    /// Those of `xsi` speak to the reader, and are no content.
    pub(crate) fn admits_attribute(&self, uri: &str) -> bool {
        uri != XSI && self.admits(uri)
    }

    /// The local name of the first of `names` that it may take.
    pub(super) const fn shared_name(&self, mut names: &[Name]) -> Option<&'static str> {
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
    pub(super) fn example(&self) -> &'static str {
        self.uris.first().filter(|_| !self.excludes).unwrap_or(&"\0")
    }
}
