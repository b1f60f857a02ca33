//! Reads an element as a tree.

use std::sync::Arc;

use super::state::Machine;
use crate::diagnostic::Span;
use crate::parse::{self, RawSpan, Tag, Want};
use crate::tree::{Attribute, Element, Node, Origin, QualifiedName, SpanPair, TreeBuilder};
use crate::value::Spanned;

/// Reads the element of the start tag.
pub(crate) fn capture(machine: &mut Machine<'_, '_>) -> Option<Element> {
    let mut builder = machine.trees.take().unwrap_or_else(|| {
        let is_assembled =
            machine.assembly.is_some() || (machine.purpose.assembles && machine.binder.assembles());
        let is_self_contained = machine.parser.has_self_contained_elements();
        let fresh = || {
            let origin = Origin::new(machine.binder, machine.parser.document(machine.binder));
            Arc::new(Origin { is_assembled, is_self_contained, ..origin })
        };
        Box::new(TreeBuilder::new(machine.origin.get_or_insert_with(fresh).clone()))
    });
    let is_read = !machine.parser.is_replaying();
    let mut tag = Tag::Start;
    loop {
        let outermost = match tag {
            Tag::Start => start(&mut builder, machine),
            Tag::End => builder.end(is_read, |start| last_tag(machine, start)),
            Tag::Stop | Tag::Pause => return None,
        };
        if outermost.is_some() {
            machine.trees = Some(builder);
            return outermost;
        }
        tag = machine.next(Want::Text);
        let event = machine.parser.event();
        if !event.text.is_empty() {
            let span = place(machine, event.text_at);
            builder.add(Node::Text(Spanned::at(span, machine.parser.str(event.text).to_owned())));
        }
    }
}

/// Begins the element of the start tag. It reads all of a leaf, and gives that if it is the outermost.
#[inline(always)]
fn start(builder: &mut TreeBuilder, machine: &mut Machine<'_, '_>) -> Option<Element> {
    let name = shared_name(builder, machine, &machine.parser.event().name);
    let span = place(machine, machine.parser.event().name.at);
    if machine.parser.event().attributes.is_empty() {
        if machine.parser.take_rest_of_leaf() {
            let text = machine.parser.str(machine.parser.event().text);
            return builder.leaf(name, text, [span, last_tag(machine, span)]);
        }
        builder.start(name, span, Box::default());
        return None;
    }
    let home = builder.home;
    let found = &machine.parser.event().attributes;
    let mut attributes = Vec::with_capacity(found.len());
    for found in found {
        let name_span = place(machine, found.name.at);
        let value_span = place(machine, found.value_at);
        attributes.push(Attribute {
            name: shared_name(builder, machine, &found.name),
            value: machine.parser.str(found.value).into(),
            spans: SpanPair::new(name_span, value_span, home),
        });
    }
    builder.start(name, span, attributes.into());
    None
}

#[inline(always)]
fn shared_name(
    builder: &mut TreeBuilder,
    machine: &Machine<'_, '_>,
    name: &parse::Name,
) -> Arc<QualifiedName> {
    builder.names.of_found(machine.parser.found(name))
}

/// The current end tag from its name to its `>`. The name of its element is at `start`.
#[inline(always)]
fn last_tag(machine: &Machine<'_, '_>, start: Span) -> Span {
    let end = machine.parser.span(machine.parser.event().name.at);
    let name = if end.range() == start.range() { start } else { machine.give(end) };
    match name.range() {
        Some(_) => Span { end: name.end.max(machine.parser.tag_end()), ..name },
        None => name,
    }
}

#[inline(always)]
fn place(machine: &Machine<'_, '_>, at: RawSpan) -> Span {
    machine.give(machine.parser.span(at))
}
