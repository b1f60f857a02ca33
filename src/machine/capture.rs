//! Reads an element as a tree.

use std::sync::Arc;

use super::state::Machine;
use crate::diagnostic::Span;
use crate::parse::{self, At, Tag, Want};
use crate::tree::{Attribute, Element, NameCache, Node, Origin, QualifiedName, SpanPair};
use crate::value::Spanned;

/// A list of so many nodes takes over the stack, which spares a copy.
const LONG_LIST: usize = 1024;

/// What the trees of one load share while they are read.
pub(super) struct TreeBuilder {
    names: NameCache,
    open: Vec<Open>,
    /// The content of all open elements. Each list is made at its end tag, when its size is known.
    nodes: Vec<Node>,
}

/// An element whose end tag is still to come.
struct Open {
    name: Arc<QualifiedName>,
    span: Span,
    attributes: Box<[Attribute]>,
    first_node: usize,
}

/// Reads the element of the start tag, without recursion.
pub(super) fn capture(machine: &mut Machine<'_, '_>) -> Option<Element> {
    let mut builder = machine.trees.take().unwrap_or_else(|| {
        let fresh = || Arc::new(Origin { binder: machine.binder.clone(), source: Arc::default() });
        let names = NameCache::new(machine.origin.get_or_insert_with(fresh).clone());
        Box::new(TreeBuilder { names, open: Vec::new(), nodes: Vec::new() })
    });
    let element = builder.read(machine)?;
    machine.trees = Some(builder);
    Some(element)
}

impl TreeBuilder {
    fn read(&mut self, machine: &mut Machine<'_, '_>) -> Option<Element> {
        let mut tag = Tag::Start;
        loop {
            match tag {
                Tag::Start => self.start(machine),
                Tag::End => {
                    let element = self.end(machine)?;
                    if self.open.is_empty() {
                        return Some(element);
                    }
                    self.nodes.push(Node::Element(element));
                }
                Tag::Stop | Tag::Pause => return None,
            }
            tag = machine.next(Want::Text);
            let event = machine.parser.event();
            if !event.text.is_empty() {
                let span = place(machine, event.text_at);
                let text = machine.parser.str(event.text).to_owned();
                self.nodes.push(Node::Text(Spanned::at(span, text)));
            }
        }
    }

    #[inline(always)]
    fn start(&mut self, machine: &Machine<'_, '_>) {
        let (parser, event) = (&*machine.parser, machine.parser.event());
        let scope = parser.nesting().namespaces.shared_scope();
        let mut named = |name: &parse::Name| {
            self.names.get(parser.str(name.written), parser.found(name).shared_uri(), scope)
        };
        let (name, span) = (named(&event.name), place(machine, event.name.at));
        let attribute = |found: &parse::Attribute| Attribute {
            name: named(&found.name),
            value: parser.str(found.value).to_owned(),
            spans: SpanPair::new(place(machine, found.name.at), place(machine, found.value_at)),
        };
        let attributes = match &event.attributes[..] {
            [] => Box::default(),
            found => found.iter().map(attribute).collect(),
        };
        self.open.push(Open { name, span, attributes, first_node: self.nodes.len() });
    }

    #[inline(always)]
    fn end(&mut self, machine: &Machine<'_, '_>) -> Option<Element> {
        let Open { name, span, attributes, first_node } = self.open.pop()?;
        let nodes = if first_node == 0 && self.nodes.len() >= LONG_LIST {
            self.nodes.shrink_to_fit();
            std::mem::take(&mut self.nodes)
        } else {
            self.nodes.split_off(first_node)
        };
        let end = machine.parser.span(machine.parser.event().name.at);
        let end = if end.range() == span.range() { span } else { machine.give(end) };
        Some(Element { name, attributes, nodes, spans: SpanPair::new(span, end) })
    }
}

#[inline(always)]
fn place(machine: &Machine<'_, '_>, at: At) -> Span {
    machine.give(machine.parser.span(at))
}
