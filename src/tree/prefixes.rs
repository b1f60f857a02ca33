//! What the prefixes in an element's values stand for, and how edits keep that.

use std::borrow::Cow;
use std::collections::HashSet;

use super::content::Content;
use super::element::{Element, Node};
use super::name::{QualifiedName, split};
use crate::chars;
use crate::scope::{Declaration, Scope, possible_prefixes, prefixed_words};

impl Element {
    /// The namespace that `prefix` stands for at this element. The empty prefix gives the default
    /// namespace, if there is one.
    ///
    /// ```
    /// let root: xmlbind::Element = xmlbind::from_str(r#"<a xmlns:p="urn:p"><b/></a>"#)?;
    /// assert_eq!(root.child("b")?.resolve_prefix("p"), Some("urn:p"));
    /// assert_eq!(root.resolve_prefix(""), None);
    /// # Ok::<(), xmlbind::Error>(())
    /// ```
    #[must_use]
    pub fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        let declared =
            if prefix.is_empty() { self.default_namespace() } else { self.scope().get(prefix) };
        let of_name = || (self.name.parts().0 == prefix).then(|| self.name.uri());
        declared.or_else(of_name).filter(|uri| !uri.is_empty())
    }

    /// The prefixes in scope with their namespaces, the outermost first: those that the element
    /// declares, and those of the elements that were around it when it was read. The default
    /// namespace has the empty prefix.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let declarations = self.scope().beyond(&Scope::default()).into_iter();
        declarations.filter(|it| !it.uri.is_empty()).map(|it| (&*it.prefix, &*it.uri))
    }

    /// Makes `prefix` stand for `uri` in this element's values, and in those of its descendants that
    /// have no meaning for it. The empty prefix sets the default namespace. No name changes its
    /// namespace. Writing fails if XML does not allow the declaration.
    pub fn declare_prefix(&mut self, prefix: &str, uri: &str) {
        let is_inherited = self.scope().declaration(prefix).is_none_or(|it| it.is_inherited);
        if self.scope().get(prefix) != Some(uri) || !is_inherited {
            let declaration = Declaration { is_inherited: true, ..Declaration::new(prefix, uri) };
            self.set_scope(self.scope().with(declaration));
        }
    }

    /// The element with a prefix [declared](Self::declare_prefix).
    #[must_use]
    pub fn with_prefix(mut self, prefix: &str, uri: &str) -> Self {
        self.declare_prefix(prefix, uri);
        self
    }

    /// `name` as `{uri}prefix:local`, if it has a prefix that is in scope.
    pub(super) fn expand<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let (stated, written) = split(name);
        let prefix = chars::split_prefix(written).0;
        match self.resolve_prefix(prefix).filter(|_| stated.is_none() && !prefix.is_empty()) {
            Some(uri) => Cow::Owned(format!("{{{uri}}}{name}")),
            None => Cow::Borrowed(name),
        }
    }

    /// The default namespace, which is empty for none. An element that the program has made need not
    /// have a say in it.
    pub(crate) fn default_namespace(&self) -> Option<&str> {
        self.scope().get("").or(self.origin().is_some().then_some(""))
    }

    /// Whether it has an `xsi:type` that lies in the default namespace.
    pub(crate) fn has_unprefixed_type(&self) -> bool {
        self.attributes().iter().any(|it| it.is_type() && it.value_prefix().is_empty())
    }

    /// Lets the default namespace follow a new name without a prefix, unless a prefix in scope serves
    /// that name or `xsi:type` relies on the default.
    pub(super) fn fit_default_to_name(&mut self) {
        let uri = self.name.uri();
        if self.name.parts().0.is_empty()
            && self.default_namespace().is_some_and(|default| default != uri)
            && !self.has_unprefixed_type()
            && !self.prefixes().any(|(_, known)| known == uri)
        {
            self.set_scope(self.scope().with(Declaration::new("", uri)));
        }
    }

    /// Gives the attribute at `index` the element's scope. In `xsi:type`, the prefix of the element's
    /// name then keeps its meaning, whatever becomes of that name.
    pub(super) fn settle_attribute(&mut self, index: usize) {
        let attribute = &self.attributes()[index];
        if attribute.is_type() {
            let prefix = attribute.value_prefix();
            let is_open = !prefix.is_empty() || self.origin().is_none();
            if is_open && prefix == self.name.parts().0 && self.scope().get(prefix).is_none() {
                self.set_scope(self.scope().with(Declaration::new(prefix, self.name.uri())));
            }
        }
        let scope = self.scope().clone();
        QualifiedName::set_scope(&mut self.attributes_mut()[index].name, scope);
    }

    /// Declares the prefixes that the value of the attribute at `index` has brought from elsewhere.
    pub(super) fn adopt_prefixes(&mut self, index: usize) {
        let attribute = &self.attributes()[index];
        let mut scope = self.scope_with(&attribute.value, &attribute.name.scope, Some(index));
        if let Some(uri) = attribute.default_of_type()
            && self.default_namespace() != Some(uri)
        {
            scope = scope.with(Declaration::new("", uri));
        }
        self.set_scope(scope);
        self.settle_attribute(index);
    }

    /// Declares the prefixes for a text that is about to be moved here from the scope `from`.
    #[cfg(feature = "layers")]
    pub(crate) fn adopt_text_prefixes(&mut self, text: &str, from: &Scope) {
        if !from.is_empty() || !self.scope().is_empty() {
            self.set_scope(self.scope_with(text, from, None));
        }
    }

    /// Its scope with the prefixes of `value`, which stems from the scope `from` and may be the attribute
    /// at `index`. One that would change its meaning in any value loses it, so that using it fails.
    fn scope_with(&self, value: &str, from: &Scope, index: Option<usize>) -> Scope {
        let mut scope = self.scope().clone();
        let mut seen = HashSet::new();
        let named: HashSet<&str> = prefixed_words(value).map(|(prefix, _)| prefix).collect();
        for word in possible_prefixes(value).filter(|word| seen.insert(*word)) {
            let own = self.scope().declaration(word);
            let may_use = || self.values(index).flat_map(possible_prefixes).any(|it| it == word);
            let uses = || self.values(index).flat_map(prefixed_words).any(|(it, _)| it == word);
            let uri = match (from.get(word), own) {
                (uri, _) if uri == self.scope().get(word) => continue,
                (Some(_), Some(_)) if may_use() => "",
                (Some(_), None) if self.origin().is_some() && uses() => "",
                (Some(uri), _) => uri,
                (None, Some(own)) if !own.is_inherited && named.contains(word) => "",
                (None, _) => continue,
            };
            scope = scope.with(Declaration::new(word, uri));
        }
        scope
    }

    /// Its own texts, and the values of its attributes other than the one at `except`.
    pub(super) fn values(&self, except: Option<usize>) -> impl Iterator<Item = &str> {
        let others =
            self.attributes().iter().enumerate().filter(move |(at, _)| Some(*at) != except);
        let leaf = if let Content::Leaf(leaf) = self.content() { Some(&*leaf.text) } else { None };
        let texts = self.content().inner_nodes().iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.as_str()),
            Node::Element(_) => None,
        });
        others.map(|(_, attribute)| attribute.value()).chain(leaf).chain(texts)
    }
}
