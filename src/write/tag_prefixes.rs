//! Spells the names of a start tag in an existing document with the prefixes in scope, and declares what they lack.

use super::prefixes::new_prefix;
use crate::chars::XML;
use crate::scope::{Declaration, Scope};
use crate::tree::QualifiedName;

pub(crate) struct NewName {
    pub(crate) uri: String,
    /// The one to declare if the namespace has none.
    pub(crate) prefix: String,
    pub(crate) local: String,
}

impl NewName {
    pub(crate) fn new(uri: &str, prefix: &str, local: &str) -> Self {
        Self { uri: uri.to_owned(), prefix: prefix.to_owned(), local: local.to_owned() }
    }

    pub(crate) fn of(name: &QualifiedName) -> Self {
        Self::new(name.uri(), name.parts().0, name.local())
    }
}

pub(crate) struct TagPrefixes {
    /// Within the element.
    pub(crate) scope: Scope,
    /// What the tag must declare beyond what it does.
    pub(crate) added: Vec<(String, String)>,
}

impl TagPrefixes {
    pub(crate) fn new(scope: Scope) -> Self {
        Self { scope, added: Vec::new() }
    }

    pub(crate) fn means(&self, prefix: &str, uri: &str) -> bool {
        self.scope.get(prefix).unwrap_or_default() == uri
    }

    pub(crate) fn has_added(&self, prefix: &str) -> bool {
        self.added.iter().any(|(added, _)| added == prefix)
    }

    pub(crate) fn declare(&mut self, prefix: &str, uri: &str) {
        if !self.means(prefix, uri) {
            self.scope = self.scope.with(Declaration::new(prefix, uri));
            self.added.retain(|(added, _)| added != prefix);
            self.added.push((prefix.to_owned(), uri.to_owned()));
        }
    }

    /// `usual` is the prefix that its neighbours have.
    pub(crate) fn element(&mut self, name: &NewName, usual: &str) -> String {
        let is_default = name.uri.is_empty() || (name.prefix.is_empty() && !self.has_added(""));
        let known = [usual, &name.prefix, ""].into_iter().find(|it| self.means(it, &name.uri));
        let known = known.map(str::to_owned).or_else(|| self.prefix_of(&name.uri));
        match known.filter(|_| !name.uri.is_empty()) {
            Some(prefix) => joined(&prefix, &name.local),
            None if is_default => {
                self.declare("", &name.uri);
                name.local.clone()
            }
            None => self.attribute(name),
        }
    }

    pub(crate) fn attribute(&mut self, name: &NewName) -> String {
        let NewName { uri, prefix, local } = name;
        if uri.is_empty() {
            return local.clone();
        }
        let own = (!prefix.is_empty() && self.means(prefix, uri)).then(|| prefix.clone());
        let prefix = own.or_else(|| self.prefix_of(uri)).unwrap_or_else(|| {
            new_prefix(uri, prefix, 1, |it| !it.is_empty() && self.scope.get(it).is_none())
        });
        self.declare(&prefix, uri);
        joined(&prefix, local)
    }

    fn prefix_of(&self, uri: &str) -> Option<String> {
        let mut all = self.scope.beyond(Scope::EMPTY).into_iter();
        let found = all.find(|it| !it.prefix.is_empty() && *it.uri == *uri);
        found.map(|it| &*it.prefix).or((uri == XML).then_some("xml")).map(str::to_owned)
    }
}

fn joined(prefix: &str, local: &str) -> String {
    if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") }
}
