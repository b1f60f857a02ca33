//! A tree as events, so that the one machine binds it too.

use std::sync::Arc;

use super::element::{Element, Node, Origin, QualifiedName};
use crate::diagnostic::Span;
use crate::parse::{Recorded, RecordedAttribute, RecordedName, RecordedTag};

/// An element whose content is being recorded.
struct Open<'a> {
    rest: std::slice::Iter<'a, Node>,
    /// Whether its spans point into the document that the events will be reported in.
    is_native: bool,
    start: Span,
    end: Span,
}

impl Element {
    /// The events of this element, with places in the document of `origin`. What has none there
    /// stands at the nearest element around it that has, or else at `fallback`.
    pub(crate) fn record(&self, origin: Option<&Arc<Origin>>, fallback: Span) -> Arc<[Recorded]> {
        let mut events = Vec::new();
        let mut open: Vec<Open<'_>> = Vec::new();
        let (mut text, mut text_span) = (String::new(), Span::default());
        let mut entering = Some(self);
        loop {
            let tag = if let Some(element) = entering.take() {
                let is_native = match (&element.origin, origin) {
                    (Some(own), Some(origin)) => Arc::ptr_eq(own, origin),
                    (own, _) => own.is_none(),
                };
                let start =
                    place(element.span(), is_native, open.last().map_or(fallback, |it| it.start));
                open.push(Open {
                    rest: element.nodes.iter(),
                    is_native,
                    start,
                    end: place(element.end, is_native, start),
                });
                element.start_tag(is_native, start)
            } else {
                let Some(innermost) = open.last_mut() else { return events.into() };
                match innermost.rest.next() {
                    Some(Node::Element(child)) => {
                        entering = Some(child);
                        continue;
                    }
                    Some(Node::Text(run)) => {
                        text_span = place(run.span(), innermost.is_native, innermost.start);
                        text.push_str(run);
                        continue;
                    }
                    None => RecordedTag::End(open.pop().map_or(fallback, |closed| closed.end)),
                }
            };
            events.push(Recorded { text: std::mem::take(&mut text), text_span, tag });
        }
    }

    fn start_tag(&self, is_native: bool, start: Span) -> RecordedTag {
        let recorded = |name: &QualifiedName| RecordedName {
            written: name.written.clone(),
            namespace: name.namespace.clone(),
            span: place(name.span, is_native, start),
        };
        let attributes = self.attributes.iter().map(|attribute| RecordedAttribute {
            name: recorded(&attribute.name),
            value: attribute.value.clone(),
            value_span: place(attribute.value_span, is_native, start),
        });
        let type_prefix = self.attributes.iter().find_map(|it| {
            it.type_namespace.clone().map(|uri| (it.value_prefix().to_owned(), uri))
        });
        RecordedTag::Start {
            name: recorded(&self.name),
            attributes: attributes.collect(),
            type_prefix,
        }
    }
}

fn place(own: Span, is_native: bool, fallback: Span) -> Span {
    if is_native && own.has_place() { own } else { fallback }
}
