//! The name of an element or an attribute, and the load that it stems from.

use std::sync::{Arc, OnceLock};

use crate::binder::Binder;
use crate::chars::{self, XML, XSI};
use crate::config::Provenance;
use crate::diagnostic::{DocumentId, KeptSource};
use crate::scope::Scope;

/// A name with its surroundings. The elements and attributes of a load that agree in all of this
/// share one record, which an edit copies before it changes it.
#[derive(Clone)]
pub(crate) struct QualifiedName {
    /// With the prefix that the document gave it.
    pub(crate) written: String,
    pub(crate) namespace: Option<Arc<str>>,
    /// For an attribute, that of its element, for when it is moved to another.
    pub(crate) scope: Scope,
    pub(crate) origin: Option<Arc<Origin>>,
}

impl QualifiedName {
    /// From `local`, `{uri}local`, `{uri}prefix:local`, or a name with the prefix `xml` or `xsi`.
    pub(super) fn parse(name: &str) -> Self {
        let written = chars::split_namespace(name).1.to_owned();
        let namespace = split(name).0.filter(|uri| !uri.is_empty()).map(Arc::from);
        Self { written, namespace, scope: Scope::default(), origin: None }
    }

    /// The prefix and the local name. A name without a namespace has no prefix.
    pub(crate) fn parts(&self) -> (&str, &str) {
        if self.namespace.is_some() {
            chars::split_prefix(&self.written)
        } else {
            ("", &self.written)
        }
    }

    /// The document that most spans beside this name lie in.
    pub(crate) fn document(&self) -> DocumentId {
        self.origin.as_ref().map_or(DocumentId::CURRENT, |origin| origin.document)
    }

    pub(crate) fn local(&self) -> &str {
        self.parts().1
    }

    pub(crate) fn uri(&self) -> &str {
        self.namespace.as_deref().unwrap_or_default()
    }

    pub(crate) fn identity(&self) -> (&str, &str) {
        (self.local(), self.uri())
    }

    /// Like [`split`], but a prefix that is in scope here states its namespace too.
    fn resolve<'a>(&'a self, name: &'a str) -> (Option<&'a str>, &'a str) {
        let (uri, written) = split(name);
        let (prefix, local) = chars::split_prefix(written);
        if uri.is_some() || prefix.is_empty() {
            return (uri, written);
        }
        let own = || (self.parts().0 == prefix).then(|| self.uri());
        self.scope.get(prefix).or_else(own).map_or((None, written), |uri| (Some(uri), local))
    }

    pub(crate) fn is_element(&self, name: &str) -> bool {
        let (uri, local) = self.resolve(name);
        self.local() == local && uri.is_none_or(|uri| uri == self.uri())
    }

    pub(crate) fn is_attribute(&self, name: &str) -> bool {
        let (uri, local) = self.resolve(name);
        self.local() == local && uri.unwrap_or_default() == self.uri()
    }

    pub(super) fn set_scope(name: &mut Arc<Self>, scope: Scope) {
        if !name.scope.is(&scope) {
            Arc::make_mut(name).scope = scope;
        }
    }

    /// A plain `local` keeps the namespace.
    pub(super) fn rename(&mut self, name: &str) {
        let fresh = Self::parse(name);
        if split(name).0.is_some() {
            self.namespace = fresh.namespace;
        }
        self.written = fresh.written;
    }
}

/// The namespace that a name in a call states, if it states one, and its local name.
pub(super) fn split(name: &str) -> (Option<&str>, &str) {
    match (name.starts_with('{'), chars::split_prefix(name)) {
        (true, _) => {
            let (uri, written) = chars::split_namespace(name);
            (Some(uri), if uri.is_empty() { written } else { chars::split_prefix(written).1 })
        }
        (_, ("xml", local)) => (Some(XML), local),
        (_, ("xsi", local)) => (Some(XSI), local),
        _ => (None, name),
    }
}

/// The load that an element or an attribute stems from.
#[derive(Debug)]
pub(crate) struct Origin {
    pub(crate) binder: Binder,
    pub(crate) document: DocumentId,
    pub(crate) source: Arc<KeptSource>,
    /// Whether variables and includes have been resolved in it.
    pub(crate) is_assembled: bool,
    /// Where its parts have come from, once a load with variables, includes or layers has ended.
    pub(crate) provenance: Arc<OnceLock<Provenance>>,
    /// Whether each element means the same when its text is read alone.
    pub(crate) is_self_contained: bool,
}

impl Origin {
    /// Its source is filled when the load ends.
    pub(crate) fn new(binder: &Binder, document: DocumentId) -> Self {
        Self {
            binder: binder.clone(),
            document,
            source: Arc::default(),
            is_assembled: false,
            provenance: Arc::default(),
            is_self_contained: false,
        }
    }

    /// Keeps `provenance` for the reports of a later `bind`, which must quote and mask as the load does.
    pub(crate) fn keep(&self, provenance: Provenance) {
        self.provenance.get_or_init(|| provenance);
    }
}
