//! Reads an element as a tree.

use super::state::Machine;
use crate::diagnostic::Span;
use crate::parse::{self, RawSpan, Tag, Want};
use crate::tree::{Attribute, Element, Node, Origin, SpanPair, TreeBuilder};
use crate::value::Spanned;

/// Reads the element of the start tag.
pub(crate) fn capture(machine: &mut Machine<'_, '_>) -> Option<Element> {
    let mut builder = machine.trees.take().unwrap_or_else(|| {
        let is_assembled = machine.purpose.assembles && machine.binder.assembles();
        let fresh =
            || Origin::new(machine.binder, machine.parser.document(machine.binder), is_assembled);
        Box::new(TreeBuilder::new(machine.origin.get_or_insert_with(fresh).clone()))
    });
    let mut tag = Tag::Start;
    loop {
        match tag {
            Tag::Start => start(&mut builder, machine),
            Tag::End => {
                let end = machine.parser.span(machine.parser.event().name.at);
                let placed = |start: Span| {
                    let name = if end.range() == start.range() { start } else { machine.give(end) };
                    let has_bytes = name.range().is_some();
                    Span {
                        end: if has_bytes {
                            name.end.max(machine.parser.tag_end())
                        } else {
                            name.end
                        },
                        ..name
                    }
                };
                if let Some(element) = builder.end(placed) {
                    machine.trees = Some(builder);
                    return Some(element);
                }
            }
            Tag::Stop | Tag::Pause => return None,
        }
        tag = machine.next(Want::Text);
        let event = machine.parser.event();
        if !event.text.is_empty() {
            let span = place(machine, event.text_at);
            builder.add(Node::Text(Spanned::at(span, machine.parser.str(event.text).to_owned())));
        }
    }
}

#[inline(always)]
fn start(builder: &mut TreeBuilder, machine: &Machine<'_, '_>) {
    let parser = &*machine.parser;
    let event = machine.parser.event();
    let scope = parser.nesting().namespaces.shared_scope();
    let home = builder.home;
    let mut named = |name: &parse::Name| {
        builder.names.get(parser.str(name.written), parser.found(name).shared_uri(), scope)
    };
    let name = named(&event.name);
    let span = place(machine, event.name.at);
    let attribute = |found: &parse::EventAttribute| Attribute {
        name: named(&found.name),
        value: parser.str(found.value).to_owned(),
        spans: SpanPair::new(place(machine, found.name.at), place(machine, found.value_at), home),
    };
    let attributes = match &event.attributes[..] {
        [] => Box::default(),
        found => found.iter().map(attribute).collect(),
    };
    builder.start(name, span, attributes);
}

#[inline(always)]
fn place(machine: &Machine<'_, '_>, at: RawSpan) -> Span {
    machine.give(machine.parser.span(at))
}
