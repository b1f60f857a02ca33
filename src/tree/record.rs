//! A tree as events, so that the one machine binds it too.

use std::sync::Arc;

use super::element::{Element, Node};
use super::name::QualifiedName;

use crate::diagnostic::Span;
use crate::parse::{Recorded, RecordedAttribute, RecordedName, RecordedTag};
use crate::scope::{Declaration, Scope};

/// An element whose content is being recorded.
struct RecordingElement<'a> {
    rest: std::slice::Iter<'a, Node>,

    start: Span,
    /// The name in its last tag, and the end of that tag.
    end: (Span, usize),
    in_force: InForce<'a>,
}

/// What the events so far have declared.
#[derive(Clone, Copy)]
struct InForce<'a> {
    scope: &'a Scope,
    default: &'a str,
}

impl Element {
    /// The events of this element, each with its place in the document that it stems from. What has none
    /// takes the place of the nearest element around it that has, or else `fallback`.
    /// `outer` is the scope in which the events will be given.
    pub(crate) fn record(&self, fallback: Span, outer: &Scope) -> Arc<[Recorded]> {
        let outermost = InForce { scope: outer, default: outer.get("").unwrap_or_default() };
        let mut events = Vec::new();
        let mut open: Vec<RecordingElement<'_>> = Vec::new();
        let mut text = String::new();
        let mut text_span = Span::default();
        let mut entering = Some(self);
        loop {
            let tag = if let Some(element) = entering.take() {
                let start = place(element.span(), open.last().map_or(fallback, |it| it.start));
                let mut in_force = open.last().map_or(outermost, |parent| parent.in_force);
                let declarations = element.declarations(&mut in_force);
                open.push(RecordingElement {
                    rest: element.nodes.iter(),
                    start,
                    end: Some(element.end_tag())
                        .filter(|end| end.0.has_place())
                        .unwrap_or((start, 0)),
                    in_force,
                });
                element.start_tag(start, declarations)
            } else {
                let Some(innermost) = open.last_mut() else { return events.into() };
                match innermost.rest.next() {
                    Some(Node::Element(child)) => {
                        entering = Some(child);
                        continue;
                    }
                    Some(Node::Text(run)) => {
                        text_span = place(run.span(), innermost.start);
                        text.push_str(run);
                        continue;
                    }
                    None => {
                        let (name, tag_end) = innermost.end;
                        open.pop();
                        RecordedTag::End(name, tag_end)
                    }
                }
            };
            events.push(Recorded { text: std::mem::take(&mut text), text_span, tag });
        }
    }

    /// What its start tag must declare, which is then in force.
    fn declarations<'a>(&'a self, in_force: &mut InForce<'a>) -> Vec<Declaration> {
        let own = self.scope().beyond(in_force.scope).into_iter();
        let mut declarations: Vec<_> = own.filter(|it| !it.prefix.is_empty()).cloned().collect();
        if !self.scope().is_empty() {
            in_force.scope = self.scope();
        }
        let prefix = self.name.parts().0;
        let uri = self.name.uri();
        if self.origin().is_none() && !prefix.is_empty() && in_force.scope.get(prefix).is_none() {
            declarations.push(Declaration::new(prefix, uri));
        }
        let default = self.default_namespace().or(prefix.is_empty().then_some(uri));
        if let Some(default) = default.filter(|it| !std::ptr::eq(*it, in_force.default)) {
            if default != in_force.default {
                declarations.push(Declaration::new("", default));
            }
            in_force.default = default;
        }
        declarations
    }

    fn start_tag(&self, start: Span, declarations: Vec<Declaration>) -> RecordedTag {
        let recorded = |name: &QualifiedName, span: Span| RecordedName {
            written: name.written.clone(),
            namespace: name.namespace.clone(),
            span: place(span, start),
        };
        let attributes = self.attributes.iter().map(|attribute| RecordedAttribute {
            name: recorded(&attribute.name, attribute.span()),
            value: attribute.value.clone(),
            value_span: place(attribute.value_span(), start),
        });
        RecordedTag::Start {
            name: recorded(&self.name, self.span()),
            attributes: attributes.collect(),
            declarations,
        }
    }
}

fn place(own: Span, fallback: Span) -> Span {
    if own.has_place() { own } else { fallback }
}
