use std::borrow::Cow;
use std::sync::Arc;

use super::attribute::Attribute;
use super::content::Content;
use super::name::{Origin, QualifiedName};
use super::spans::SpanPair;
use crate::binder::DEFAULT_BINDER;
use crate::chars;
use crate::diagnostic::{DeclaredSecrets, Draft, Error, Position, Reporter, Sink, Source, Span};
use crate::scope::Scope;
use crate::value::Spanned;

/// An element with all that it holds, for the free-form parts of a document.
///
/// Comments and processing instructions are left out, and adjacent text is joined. Two elements
/// are equal if their names, attributes and content are. Prefixes, places and the order of
/// attributes do not count.
///
/// It keeps the namespace declarations that were in scope where it was read, so a prefix in a value
/// means the same wherever the element is written or bound.
///
/// A call that takes a name takes `local`, `{uri}local`, or `prefix:local` with a prefix that is in scope.
/// A plain `local` finds elements in any namespace, and attributes in none. In a name that is
/// given, `{uri}prefix:local` also chooses the prefix for writing.
///
/// ```
/// use xmlbind::Element;
///
/// let shop: Element = xmlbind::from_str(r#"<shop><bag size="3">tea</bag><bag size="5"/></shop>"#)?;
/// assert_eq!(shop.find("bag[@size='3']")?.text(), "tea");
/// assert_eq!(shop.find("bag[2]")?.parse_attribute::<u8>("size")?, 5);
/// assert_eq!(shop.child("bag").unwrap_err().to_string(), "<input>:1:31: <shop> has more than one <bag>");
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub struct Element {
    /// Change it only through `name_mut`.
    pub(crate) name: Arc<QualifiedName>,
    attributes: Box<[Attribute]>,
    content: Content,
    /// Of the name in the start tag and in the end tag.
    spans: SpanPair,
}

/// One piece of an element's content.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Node {
    /// A child.
    Element(Element),
    /// A run of text, with its white space.
    Text(Spanned<String>),
}

/// Every change goes through these methods, which note it.
impl Element {
    #[inline]
    pub(super) fn from_parts(
        name: Arc<QualifiedName>,
        attributes: Box<[Attribute]>,
        content: Content,
        spans: SpanPair,
    ) -> Self {
        Self { name, attributes, content, spans }
    }

    /// An element with no content, whatever its document has within it.
    #[inline]
    pub(crate) fn from_tag(
        name: Arc<QualifiedName>,
        attributes: Box<[Attribute]>,
        spans: SpanPair,
    ) -> Self {
        Self::from_parts(name, attributes, Content::Changed(Vec::new()), spans)
    }

    pub(super) fn content(&self) -> &Content {
        &self.content
    }

    pub(crate) fn spans(&self) -> &SpanPair {
        &self.spans
    }

    /// The list of its nodes, without noting a change. It is for those who copy or drop a tree.
    #[inline]
    pub(super) fn list(&mut self) -> Option<&mut Vec<Node>> {
        self.content.list()
    }

    #[inline]
    fn note_change(&mut self) {
        if let Content::Changed(_) = self.content {
            return;
        }
        let nodes = match std::mem::replace(&mut self.content, Content::Changed(Vec::new())) {
            Content::Read(nodes) | Content::Changed(nodes) => nodes,
            Content::Leaf(leaf) => vec![self.leaf_node(&leaf.text)],
        };
        self.content = Content::Changed(nodes);
    }

    pub(crate) fn nodes_mut(&mut self) -> &mut Vec<Node> {
        self.note_change();
        self.content.list().expect("a changed element is no leaf")
    }

    pub(crate) fn attributes_mut(&mut self) -> &mut Box<[Attribute]> {
        self.note_change();
        &mut self.attributes
    }

    pub(super) fn name_mut(&mut self) -> &mut Arc<QualifiedName> {
        self.note_change();
        &mut self.name
    }

    pub(super) fn set_spans(&mut self, spans: SpanPair) {
        self.note_change();
        self.spans = spans;
    }
}

impl Element {
    /// The local name.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name.local()
    }

    /// The namespace's URI.
    #[must_use]
    pub fn namespace(&self) -> Option<&str> {
        self.name.namespace.as_deref()
    }

    /// The name as `{uri}local`, or as `local` if it has no namespace.
    #[must_use]
    pub fn expanded_name(&self) -> String {
        chars::join_namespace(self.name.uri(), self.name())
    }

    /// The place of the name in the start tag.
    #[must_use]
    pub fn span(&self) -> Span {
        self.spans.get(self.name.document())[0]
    }

    /// The whole element as it was read, from its `<` to its last `>`.
    #[must_use]
    pub fn extent(&self) -> Span {
        self.span().element_up_to(self.end_tag().1)
    }

    /// The attributes in document order.
    #[must_use]
    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    /// The children and the text between them, in document order.
    #[must_use]
    pub fn nodes(&self) -> &[Node] {
        let Content::Leaf(leaf) = &self.content else { return self.content.inner_nodes() };
        std::slice::from_ref(leaf.node.get_or_init(|| Box::new(self.leaf_node(&leaf.text))))
    }

    /// The children, without the text between them.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.content.inner_nodes().iter().filter_map(|node| match node {
            Node::Element(child) => Some(child),
            Node::Text(_) => None,
        })
    }

    /// All children called `name`.
    pub fn children_named<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Self> {
        self.children().filter(move |child| child.name.is_element(name))
    }

    /// The attribute called `name`, if there is one.
    #[must_use]
    pub fn optional_attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.is_attribute(name))
    }

    /// All text within the element, that of its descendants too, joined in document order.
    #[must_use]
    pub fn text(&self) -> Cow<'_, str> {
        if let Some(only) = self.only_text() {
            return Cow::Borrowed(only);
        }
        let mut text = String::new();
        let mut waiting: Vec<&Node> = self.nodes().iter().rev().collect();
        while let Some(node) = waiting.pop() {
            match node {
                Node::Element(child) => match child.only_text() {
                    Some(only) => text.push_str(only),
                    None => waiting.extend(child.nodes().iter().rev()),
                },
                Node::Text(piece) => text.push_str(piece),
            }
        }
        Cow::Owned(text)
    }

    /// Its text, if that is its one node.
    #[inline]
    pub(crate) fn only_text(&self) -> Option<&str> {
        match (&self.content, self.content.inner_nodes()) {
            (Content::Leaf(leaf), _) => Some(&leaf.text),
            (_, [Node::Text(only)]) => Some(only),
            _ => None,
        }
    }

    /// The place of the text of a leaf, which fills all between its tags.
    pub(super) fn leaf_span(&self) -> Span {
        let [name, last_tag] = self.spans.get(self.name.document());
        let column = name.position.column + self.name.written.chars().count() + ">".len();
        let position = Position { column, ..name.position };
        Span { start: name.end + ">".len(), end: last_tag.start - "</".len(), position, ..name }
    }

    fn leaf_node(&self, text: &str) -> Node {
        Node::Text(Spanned::at(self.leaf_span(), text.to_owned()))
    }

    /// The element in its document, if reading that text alone gives the element again.
    pub(crate) fn text_as_read(&self) -> Option<&str> {
        let is_as_read = !matches!(self.content, Content::Changed(_));
        let origin = self.origin().filter(|origin| is_as_read && origin.is_self_contained)?;
        let source = origin.source.get()?;
        let extent = self.extent();
        let (start, end) = source.offsets(extent)?;
        Some(&source.text[start..end]).filter(|text| text.len() == extent.end - extent.start)
    }

    /// The place of the name in the end tag, or in the start tag if that is the only one.
    pub(crate) fn end_span(&self) -> Span {
        self.end_tag().0
    }

    /// That place, and the offset past the `>` after it.
    pub(super) fn end_tag(&self) -> (Span, usize) {
        let [name, last_tag] = self.spans.get(self.name.document());
        split_last_tag(name, last_tag)
    }

    pub(crate) fn scope(&self) -> &Scope {
        &self.name.scope
    }

    pub(super) fn set_scope(&mut self, scope: Scope) {
        QualifiedName::set_scope(self.name_mut(), scope);
    }

    pub(crate) fn origin(&self) -> Option<&Arc<Origin>> {
        self.name.origin.as_ref()
    }

    /// Calls `work` with a reporter for the document that this element stems from, as far as that is
    /// at hand. It is not while its load is running, which then quotes the errors that it is handed.
    pub(crate) fn with_reporter<T>(&self, work: impl FnOnce(Reporter<'_>) -> T) -> T {
        let origin = self.origin();
        if let Some(source) = origin.and_then(|origin| origin.source.get()) {
            return work(source.reporter().also_hiding(self.is_redacted(), DeclaredSecrets::NONE));
        }
        let mut name = origin.map_or(&*DEFAULT_BINDER, |origin| &origin.binder).document_name();
        name.id = self.name.document();
        work(Source::without_text(name).reporter())
    }

    /// The loads that its parts stem from, each of them once.
    pub(crate) fn origins(&self) -> impl Iterator<Item = &Arc<Origin>> {
        let mut waiting = vec![self];
        let elements = std::iter::from_fn(move || {
            let element = waiting.pop()?;
            if matches!(element.content, Content::Changed(_)) {
                waiting.extend(element.children());
            }
            Some(element)
        });
        let names = elements.flat_map(|element| {
            element.attributes.iter().map(|attribute| &attribute.name).chain([&element.name])
        });
        let mut seen = foldhash::HashSet::default();
        names.filter_map(|name| name.origin.as_ref()).filter(move |it| seen.insert(Arc::as_ptr(it)))
    }

    /// Whether variables and includes have been resolved in all of it.
    pub(crate) fn is_assembled(&self) -> bool {
        self.origin().is_some() && self.origins().all(|origin| origin.is_assembled)
    }

    pub(crate) fn is_redacted(&self) -> bool {
        self.origin().is_some_and(|origin| origin.binder.redact)
    }

    pub(super) fn error(&self, draft: Draft) -> Error {
        self.with_reporter(|reporter| reporter.error(Sink::of(vec![draft], 1), None))
    }
}

/// The name in the `last_tag` of an element whose first is `name`, and the offset past the `>` after it.
#[inline]
pub(super) fn split_last_tag(name: Span, last_tag: Span) -> (Span, usize) {
    let Some(range) = last_tag.range() else { return (last_tag, 0) };
    let end = range.end.min(range.start + name.end.saturating_sub(name.start));
    (Span { end, ..last_tag }, range.end)
}
