//! The namespaces that a wildcard takes.

use super::name::{Name, Namespaces, same};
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
        let mut uris = self.uris;
        while let [listed, rest @ ..] = uris
            && !same(listed, uri)
        {
            uris = rest;
        }
        uris.is_empty() == self.excludes
    }

    /// Those of `xsi` speak to the reader, and are no content.
    pub(crate) fn admits_attribute(&self, uri: &str) -> bool {
        uri != XSI && self.admits(uri)
    }

    const fn admits_one_of(&self, mut uris: &[&str]) -> bool {
        while let [uri, rest @ ..] = uris
            && !self.admits(uri)
        {
            uris = rest;
        }
        !uris.is_empty()
    }

    /// The local name of the first of `names` that it may take.
    pub(super) const fn shared_name(&self, mut names: &[Name]) -> Option<&'static str> {
        while let [name, rest @ ..] = names {
            let is_taken = match name.namespaces {
                Namespaces::None => self.admits(""),
                Namespaces::OneOf(uris) => self.admits_one_of(uris),
                Namespaces::Any | Namespaces::Inherited => true,
            };
            if is_taken {
                return Some(name.local);
            }
            names = rest;
        }
        None
    }

    pub(super) const fn overlaps(&self, other: &Self) -> bool {
        match (self.excludes, other.excludes) {
            (true, true) => true,
            (false, _) => other.admits_one_of(self.uris),
            (_, false) => self.admits_one_of(other.uris),
        }
    }

    /// A namespace that it takes.
    pub(super) fn example(&self) -> &'static str {
        self.uris.first().filter(|_| !self.excludes).unwrap_or(&"\0")
    }
}
