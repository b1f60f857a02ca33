//! Reads an element as a tree.

use std::sync::Arc;

use super::state::Machine;
use crate::parse::{self, Tag, Want};
use crate::tree::{Attribute, Element, Node, Origin, QualifiedName};
use crate::value::Spanned;

/// Reads the element of the start tag, without recursion.
pub(super) fn capture(machine: &mut Machine<'_, '_>) -> Option<Element> {
    let fresh = || Arc::new(Origin { binder: machine.binder.clone(), source: Arc::default() });
    let origin = machine.origin.get_or_insert_with(fresh).clone();
    let mut outer = Vec::new();
    let mut element = started(machine, &origin);
    loop {
        let tag = machine.next(Want::Text);
        let (parser, event) = (&*machine.parser, machine.parser.event());
        if !event.text.is_empty() {
            let span = machine.give(parser.span(event.text_at));
            element.nodes.push(Node::Text(Spanned::at(span, parser.str(event.text).to_owned())));
        }
        match tag {
            Tag::Start => outer.push(std::mem::replace(&mut element, started(machine, &origin))),
            Tag::End => {
                let end = parser.span(event.name.at);
                element.end = if end.range() == element.span().range() {
                    element.span()
                } else {
                    machine.give(end)
                };
                element.nodes.shrink_to_fit();
                let Some(parent) = outer.pop() else { return Some(element) };
                let child = std::mem::replace(&mut element, parent);
                element.nodes.push(Node::Element(child));
            }
            Tag::Stop | Tag::Pause => return None,
        }
    }
}

fn started(machine: &Machine<'_, '_>, origin: &Arc<Origin>) -> Element {
    let parser = &*machine.parser;
    let named = |name: &parse::Name| QualifiedName {
        written: parser.str(name.written).to_owned(),
        namespace: parser.found(name).shared_uri().cloned(),
        span: machine.give(parser.span(name.at)),
    };
    let scope = parser.nesting().namespaces.scope();
    let attribute = |found: &parse::Attribute| Attribute {
        name: named(&found.name),
        value: parser.str(found.value).to_owned(),
        value_span: machine.give(parser.span(found.value_at)),
        scope: scope.clone(),
    };
    let name = named(&parser.event().name);
    let attributes = parser.event().attributes.iter().map(attribute).collect();
    Element {
        end: name.span,
        name,
        attributes,
        nodes: Vec::new(),
        scope,
        origin: Some(origin.clone()),
    }
}
