//! Makes trees from their tags and text, without recursion.

use std::sync::Arc;

use smol_str::SmolStr;

use super::attribute::Attribute;
use super::content::Content;
use super::element::{Element, Node};
use super::name::{Origin, QualifiedName};
use super::name_cache::NameCache;
use super::spans::SpanPair;
use crate::diagnostic::{DocumentId, Span};

/// A list of so many nodes takes over the stack, which spares a copy.
const LONG_LIST: usize = 1024;

/// What the trees of one load share while they are read.
pub(crate) struct TreeBuilder {
    pub(crate) names: NameCache,
    /// The document of the origin that the names have.
    pub(crate) home: DocumentId,
    open: Vec<UnfinishedElement>,
    /// The content of all open elements. Each list is made at its end tag, when its size is known.
    nodes: Vec<Node>,
}

/// An element whose end tag is still to come.
struct UnfinishedElement {
    name: Arc<QualifiedName>,
    span: Span,
    attributes: Box<[Attribute]>,
    first_node: usize,
}

impl TreeBuilder {
    pub(crate) fn new(origin: Arc<Origin>) -> Self {
        Self {
            home: origin.document,
            names: NameCache::new(Some(origin)),
            open: Vec::new(),
            nodes: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn start(
        &mut self,
        name: Arc<QualifiedName>,
        span: Span,
        attributes: Box<[Attribute]>,
    ) {
        self.open.push(UnfinishedElement { name, span, attributes, first_node: self.nodes.len() });
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, node: Node) {
        self.nodes.push(node);
    }

    /// Closes the innermost element, and gives it if it is the outermost. `end` is given the span of
    /// its start tag, and gives that of its last tag. It `is_read` if it comes from a text, not a replay.
    #[inline(always)]
    pub(crate) fn end(&mut self, is_read: bool, end: impl FnOnce(Span) -> Span) -> Option<Element> {
        let UnfinishedElement { name, span, attributes, first_node } = self.open.pop()?;
        let nodes = if first_node == 0 && self.nodes.len() >= LONG_LIST {
            self.nodes.shrink_to_fit();
            std::mem::take(&mut self.nodes)
        } else {
            self.nodes.split_off(first_node)
        };
        let content = if is_read { Content::Read(nodes) } else { Content::Changed(nodes) };
        let spans = SpanPair::new(span, end(span), self.home);
        self.finish(Element::from_parts(name, attributes, content, spans))
    }

    /// Adds `<a>text</a>`, and gives it if it is the outermost. `spans` are those of its tags.
    #[inline(always)]
    pub(crate) fn leaf(
        &mut self,
        name: Arc<QualifiedName>,
        text: &str,
        [first, last]: [Span; 2],
    ) -> Option<Element> {
        let spans = SpanPair::new(first, last, self.home);
        self.finish(Element::from_parts(
            name,
            Box::default(),
            Content::leaf(SmolStr::new(text)),
            spans,
        ))
    }

    #[inline(always)]
    fn finish(&mut self, element: Element) -> Option<Element> {
        if self.open.is_empty() {
            return Some(element);
        }
        self.add(Node::Element(element));
        None
    }
}
