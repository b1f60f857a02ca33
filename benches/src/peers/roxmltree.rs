//! roxmltree, which builds a tree that borrows from the text.

use roxmltree::Node;

use crate::job::{Contender, Side, reading};
use crate::plain::{Plain, ToPlain};

pub const READ: Contender = Contender {
    name: "roxmltree",
    side: Side::Peer,
    prepare: |document| reading(&document.text, roxmltree::Document::parse),
};

impl ToPlain for roxmltree::Document<'_> {
    fn list(&self, _field: &str, plain: &mut Plain) {
        list_element(self.root_element(), plain);
    }
}

fn list_element(element: Node<'_, '_>, plain: &mut Plain) {
    let name = element.tag_name();
    plain.push("start", &(name.namespace(), name.name()));
    for attribute in element.attributes() {
        plain.push("attribute", &(attribute.namespace(), attribute.name(), attribute.value()));
    }
    for node in element.children() {
        if node.is_element() {
            list_element(node, plain);
        } else if node.is_text() {
            plain.push("text", &node.text().unwrap_or_default());
        }
    }
    plain.push("end", &name.name());
}
