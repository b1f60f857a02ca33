//! An `Element` as a struct, in a form that needs no self-describing format.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::tree::{Element, Node};

/// A serializer takes stack for each level.
const DEEPEST: usize = 512;

/// The namespace of each prefix. An empty one stands for none.
type Prefixes = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Element", deny_unknown_fields)]
struct Stored {
    name: String,
    /// Those that differ from the parent's. A value may use them.
    #[serde(default)]
    prefixes: Prefixes,
    #[serde(default)]
    attributes: Vec<(String, String)>,
    #[serde(default)]
    nodes: Vec<StoredNode>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Node", rename_all = "lowercase")]
enum StoredNode {
    Element(Stored),
    Text(String),
}

impl Stored {
    /// `None` if the element has more than so many `levels`.
    fn new(element: &Element, around: &BTreeMap<&str, &str>, levels: usize) -> Option<Self> {
        let levels = levels.checked_sub(1)?;
        let mut scope: BTreeMap<&str, &str> = element.prefixes().collect();
        scope.extend(element.resolve_prefix("").map(|uri| ("", uri)));
        let changed = scope.iter().filter(|(prefix, uri)| around.get(*prefix) != Some(uri));
        let has_lost_default = around.contains_key("") && !scope.contains_key("");
        let prefixes = changed.chain(has_lost_default.then_some((&"", &"")));
        let node = |node: &Node| match node {
            Node::Element(child) => Self::new(child, &scope, levels).map(StoredNode::Element),
            Node::Text(text) => Some(StoredNode::Text(text.as_str().to_owned())),
        };
        let attributes = element.attributes().iter();
        Some(Self {
            name: element.expanded_name(),
            prefixes: prefixes.map(|(&prefix, &uri)| (prefix.into(), uri.into())).collect(),
            attributes: attributes.map(|it| (it.expanded_name(), it.value().into())).collect(),
            nodes: element.nodes().iter().map(node).collect::<Option<_>>()?,
        })
    }

    fn into_element<E: Error>(self, around: &Prefixes) -> Result<Element, E> {
        let mut scope = around.clone();
        scope.extend(self.prefixes);
        let mut element = Element::new(&self.name);
        for (prefix, uri) in &scope {
            element.declare_prefix(prefix, uri);
        }
        for (name, value) in self.attributes {
            if element.optional_attribute(&name).is_some() {
                return Err(E::custom(format_args!("the attribute `{name}` is given twice")));
            }
            element.set_attribute(&name, value);
        }
        self.nodes.into_iter().try_fold(element, |element, node| match node {
            StoredNode::Element(child) => Ok(element.with_child(child.into_element(&scope)?)),
            StoredNode::Text(text) => Ok(element.with_text(text)),
        })
    }
}

impl Serialize for Element {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let too_deep =
            || serde::ser::Error::custom(format_args!("elements nest deeper than {DEEPEST}"));
        Stored::new(self, &BTreeMap::new(), DEEPEST).ok_or_else(too_deep)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Element {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Without this, an `xsi:type` with no prefix would take the namespace of its element.
        let no_default = Prefixes::from([(String::new(), String::new())]);
        Stored::deserialize(deserializer)?.into_element(&no_default)
    }
}
