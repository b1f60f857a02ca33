//! A DTD knows no namespaces, so a document is valid only with its prefixes, declared in its places.

use std::collections::BTreeSet;

use xmlbind::description::{ElementId, Name};
use xmlbind::{Binder, Element, Schema};

use crate::output::{Body, Kind, Module, XML, XSI};

/// Knows what the defaults for `xmlns` in a DTD declare.
pub(super) struct Namespaces<'s> {
    schema: &'s Schema,
    binder: Binder,
}

impl<'s> Namespaces<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        Self { schema, binder: Binder::builder().dtd(schema.dtd()).build() }
    }

    /// The default namespace of a document with this `root`.
    pub(super) fn default_of(&self, root: ElementId) -> String {
        let name = &self.schema.description()[root].name;
        let is_plain = self.prefix(&name.namespace).is_none() || self.element("", name).is_some();
        if is_plain { name.namespace.clone() } else { String::new() }
    }

    /// What to know for a valid copy of a document that has one of the `chosen` roots.
    pub(super) fn notes(&self, module: &Module, chosen: &[ElementId]) -> Vec<String> {
        let mut notes = Vec::new();
        let default = module.namespace.as_deref().unwrap_or_default();
        let mut of_elements = namespaces(module, false);
        of_elements.remove(default);
        if of_elements.iter().any(|uri| self.prefix(uri).is_none()) {
            let prefixed = of_elements.iter().filter_map(|uri| Some((self.prefix(uri)?, uri)));
            let calls: String =
                prefixed.map(|(prefix, uri)| format!(".prefix({prefix:?}, {uri:?})")).collect();
            notes.push(format!(
                "the DTD changes the default namespace, so write with \
                 `Writer::builder().default_namespaces(true){calls}`"
            ));
        }
        let roots = chosen.iter().map(|&id| &self.schema.description()[id].name);
        let written = |name: &Name| {
            self.element("", name).or_else(|| self.element(self.prefix(&name.namespace)?, name))
        };
        let roots: Vec<Element> = roots.filter_map(written).collect();
        for prefix in
            of_elements.union(&namespaces(module, true)).filter_map(|uri| self.prefix(uri))
        {
            if !roots.is_empty() && roots.iter().all(|root| root.resolve_prefix(prefix).is_none()) {
                notes.push(format!(
                    "`xmlns:{prefix}` is written on the root, where the DTD has no default for it \
                     and may not allow it"
                ));
            }
        }
        notes
    }

    fn prefix(&self, uri: &str) -> Option<&'s str> {
        let mut prefixes = self.schema.description().prefixes.iter();
        prefixes.find(|(_, known)| known == uri).map(|(prefix, _)| prefix.as_str())
    }

    /// An empty element with its defaults, if `prefix` gives it `name` by those alone.
    fn element(&self, prefix: &str, name: &Name) -> Option<Element> {
        let colon = if prefix.is_empty() { "" } else { ":" };
        let loaded = self.binder.load_str::<Element>(&format!("<{prefix}{colon}{}/>", name.local));
        let element = loaded.ok()?.into_value();
        (element.namespace().unwrap_or_default() == name.namespace).then_some(element)
    }
}

/// The namespaces of the attributes in `module`, or else of its elements, that need a declaration.
fn namespaces(module: &Module, of_attributes: bool) -> BTreeSet<&str> {
    let mut names: Vec<&Name> = Vec::new();
    for declaration in &module.declarations {
        if let (Body::Record(Some(own)), false) = (&declaration.body, of_attributes) {
            names.push(own);
        }
        let members = declaration.members.iter();
        let members = members.filter(|it| (it.kind == Kind::Attribute) == of_attributes);
        names.extend(members.flat_map(|it| it.names.iter().chain(&it.wrappers)));
    }
    let uris = names.into_iter().map(|name| name.namespace.as_str());
    uris.filter(|uri| !matches!(*uri, "" | XML | XSI)).collect()
}
