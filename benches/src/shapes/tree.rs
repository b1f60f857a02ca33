//! The invoice as a tree, with no model.

use xmlbind::{Element, Node};

use super::prefixed;
use super::shape::{Shape, xmlbind_into};
use crate::peers::roxmltree;
use crate::plain::{Plain, ToPlain};

pub const SHAPE: Shape = Shape {
    name: "tree",
    generate: prefixed::SHAPE.generate,
    ours: xmlbind_into!(Element),
    peers: &[roxmltree::READ],
};

impl ToPlain for Element {
    fn list(&self, _field: &str, plain: &mut Plain) {
        plain.push("start", &(self.namespace(), self.name()));
        for attribute in self.attributes() {
            plain.push("attribute", &(attribute.namespace(), attribute.name(), attribute.value()));
        }
        for node in self.nodes() {
            match node {
                Node::Element(child) => child.list("child", plain),
                Node::Text(text) => plain.push("text", &text.as_str()),
            }
        }
        plain.push("end", &self.name());
    }
}
