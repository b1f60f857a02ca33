//! What is printed from a description: an XML Schema, a template and a reference.

mod markup;
mod reference;
mod secrets;
mod template;
mod variants;
mod words;
mod xsd;

use std::path::Path;

pub use self::xsd::{Xsd, XsdFile};
use super::{Description, Element, Name, NamePattern, Namespace};
use crate::diagnostic::Error;

/// What a root that may have any name is called.
const NAMELESS_ROOT: &str = "root";

impl Description {
    /// Writes an XML Schema 1.0 to `path`, and a file beside it for each further namespace.
    ///
    /// The schema accepts what the loader accepts, and has the doc comments. [`xsd`](Self::xsd) has the
    /// options, and [the manual](crate::manual::describing) lists what a schema cannot say.
    ///
    /// # Errors
    ///
    /// If a file cannot be written.
    pub fn write_xsd(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.xsd().write(path)
    }

    /// The XML Schema, to set options or to get it as text.
    pub fn xsd(&self) -> Xsd<'_> {
        Xsd::new(self)
    }

    /// A commented file to start from. Required values are empty, and optional parts are commented out
    /// with their defaults. [`Xsd::template`] also names the schema.
    #[must_use]
    pub fn template(&self) -> String {
        template::print(self, "", None, false)
    }

    /// A Markdown table with the path, type, default and doc comment of each element and attribute.
    #[must_use]
    pub fn reference(&self) -> String {
        reference::print(self)
    }
}

/// The names that `spellings` accept, with `open` for a namespace that they leave open. A part of a
/// schema has no spellings, and just its `name`.
fn names(name: &Name, spellings: &[NamePattern], open: &str) -> Vec<Name> {
    let mut names = Vec::new();
    for spelling in spellings {
        let namespace = match &spelling.namespace {
            Namespace::Uri(uri) => uri,
            Namespace::Any | Namespace::Inherited => open,
        };
        let name = Name::new(namespace, &spelling.local);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        let is_nameless = name.local.is_empty();
        names.push(if is_nameless { Name::new(open, NAMELESS_ROOT) } else { name.clone() });
    }
    names
}

impl Element {
    /// Its names within a parent in the namespace `parent`. There is at least one.
    fn names(&self, parent: &str) -> Vec<Name> {
        names(&self.name, &self.spellings, parent)
    }
}
