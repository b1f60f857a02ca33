//! Spells the names of one start tag with the prefixes in scope, and declares what they lack.

use super::patch::Name;
use crate::chars::{XML, XSI};
use crate::scope::{Declaration, Scope};

pub(super) struct Prefixes {
    /// Within the element.
    pub(super) scope: Scope,
    /// What the tag must declare beyond what it does.
    pub(super) added: Vec<(String, String)>,
}

impl Prefixes {
    pub(super) fn new(scope: Scope) -> Self {
        Self { scope, added: Vec::new() }
    }

    pub(super) fn means(&self, prefix: &str, uri: &str) -> bool {
        self.scope.get(prefix).unwrap_or_default() == uri
    }

    pub(super) fn has_added(&self, prefix: &str) -> bool {
        self.added.iter().any(|(added, _)| added == prefix)
    }

    pub(super) fn declare(&mut self, prefix: &str, uri: &str) {
        if !self.means(prefix, uri) {
            self.scope = self.scope.with(Declaration::new(prefix, uri));
            self.added.retain(|(added, _)| added != prefix);
            self.added.push((prefix.to_owned(), uri.to_owned()));
        }
    }

    /// `usual` is the prefix that its neighbours have.
    pub(super) fn element(&mut self, name: &Name, usual: &str) -> String {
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

    pub(super) fn attribute(&mut self, name: &Name) -> String {
        let Name { uri, prefix, local } = name;
        if uri.is_empty() {
            return local.clone();
        }
        let own = (!prefix.is_empty() && self.means(prefix, uri)).then(|| prefix.clone());
        let prefix = own.or_else(|| self.prefix_of(uri)).unwrap_or_else(|| {
            let wanted = if prefix.is_empty() && uri == XSI { "xsi" } else { prefix };
            let numbered = (1..).map(|number| format!("ns{number}"));
            let is_free = |it: &String| !it.is_empty() && self.scope.get(it).is_none();
            [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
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
