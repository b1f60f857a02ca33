//! Makes an `Element` of a trace.

use std::sync::Arc;

use super::forms::{Form, Role};
use super::trace::Trace;
use crate::binder::Binder;
use crate::diagnostic::{DocumentId, Span};
use crate::scope::{Declaration, Scope};
use crate::tree::{Attribute, Element, Node, Origin, QualifiedName, SpanPair, TreeBuilder};
use crate::value::Spanned;

/// The tree has no places, and `binder` is the one that binds it.
pub(super) fn element(trace: &Trace, binder: &Binder) -> Option<Element> {
    let mut builder = TreeBuilder::new(Origin::new(binder, DocumentId::CURRENT));
    let outermost = trace.shared_scope();
    // Where each open element ends, and its scope.
    let mut open: Vec<(usize, Scope)> = Vec::new();
    let mut root = None;
    for index in 0..trace.len() {
        let role = trace.form(index).role;
        if role.is_element() {
            let outer = open.last().map_or(&outermost, |(_, scope)| scope);
            let scope = start(&mut builder, trace, index, outer.clone());
            open.push((trace.extent(index).end, scope));
        } else if role.is_text() && !trace.text(index).is_empty() {
            builder.add(Node::Text(Spanned::new(trace.text(index).to_owned())));
        }
        while open.pop_if(|(end, _)| *end == index + 1).is_some() {
            root = builder.end(|span| span);
        }
    }
    root
}

/// Begins the element at `index`, and gives the scope within it.
fn start(builder: &mut TreeBuilder, trace: &Trace, index: usize, outer: Scope) -> Scope {
    let parts = |role| trace.parts(index).filter(move |&part| trace.form(part).role == role);
    let declaration = |part| Declaration::new(&trace.form(part).local, trace.text(part));
    let scope = parts(Role::Declaration).fold(outer, |scope, part| scope.with(declaration(part)));
    let mut name = |Form { uri, prefix, local, .. }: &Form| -> Arc<QualifiedName> {
        let namespace = Some(uri).filter(|uri| !uri.is_empty());
        match &**prefix {
            "" => builder.names.get(local, namespace, &scope),
            prefix => builder.names.get(&format!("{prefix}:{local}"), namespace, &scope),
        }
    };
    let attribute = |part| Attribute {
        name: name(trace.form(part)),
        value: trace.text(part).to_owned(),
        spans: SpanPair::default(),
    };
    let attributes = parts(Role::Attribute).map(attribute).collect();
    let name = name(trace.form(index));
    builder.start(name, Span::default(), attributes);
    scope
}
