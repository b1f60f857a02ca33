//! Hashes that agree with equality: prefixes, places and the order of attributes do not count.

use std::hash::{Hash, Hasher};

use super::attribute::Attribute;
use super::element::{Element, Node};

impl Hash for Element {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut attributes: Vec<&Attribute> = self.attributes().iter().collect();
        attributes.sort_unstable_by_key(|&it| (it.name(), it.namespace()));
        (self.name(), self.namespace(), attributes, self.nodes()).hash(state);
    }
}

impl Hash for Attribute {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name(), self.namespace(), self.value()).hash(state);
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Element(child) => child.hash(state),
            Self::Text(text) => text.hash(state),
        }
    }
}
