use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::binder::Binder;
use crate::chars::{self, XML, XSI};
use crate::diagnostic::{Draft, Error, Source, Span};
use crate::parse::SharedSource;
use crate::scope::Scope;
use crate::value::Spanned;

/// The load that an element stems from.
#[derive(Debug)]
pub(crate) struct Origin {
    pub(crate) binder: Binder,
    pub(crate) source: SharedSource,
}

#[derive(Clone)]
pub(crate) struct QualifiedName {
    /// With the prefix that the document gave it.
    pub(crate) written: String,
    pub(crate) namespace: Option<Arc<str>>,
    pub(crate) span: Span,
}

impl QualifiedName {
    /// From `local`, `{uri}local`, `{uri}prefix:local`, or a name with the prefix `xml` or `xsi`.
    pub(super) fn parse(name: &str) -> Self {
        let written = chars::split_namespace(name).1.to_owned();
        let namespace = split(name).0.filter(|uri| !uri.is_empty()).map(Arc::from);
        Self { written, namespace, span: Span::default() }
    }

    /// The prefix and the local name. A name without a namespace has no prefix.
    pub(crate) fn parts(&self) -> (&str, &str) {
        if self.namespace.is_some() {
            chars::split_prefix(&self.written)
        } else {
            ("", &self.written)
        }
    }

    pub(crate) fn local(&self) -> &str {
        self.parts().1
    }

    pub(crate) fn uri(&self) -> &str {
        self.namespace.as_deref().unwrap_or_default()
    }

    fn identity(&self) -> (&str, &str) {
        (self.local(), self.uri())
    }
}

/// The namespace that a name in a call states, if it states one, and its local name.
pub(super) fn split(name: &str) -> (Option<&str>, &str) {
    match (name.starts_with('{'), chars::split_prefix(name)) {
        (true, _) => {
            let (uri, written) = chars::split_namespace(name);
            (Some(uri), if uri.is_empty() { written } else { chars::split_prefix(written).1 })
        }
        (_, ("xml", local)) => (Some(XML), local),
        (_, ("xsi", local)) => (Some(XSI), local),
        _ => (None, name),
    }
}

/// An element with all that it holds, for the free-form parts of a document.
///
/// Comments and processing instructions are left out, and adjacent text is joined. Two elements
/// are equal if their names, attributes and content are. Prefixes, places and the order of
/// attributes do not count.
///
/// It keeps the namespace declarations that were in scope where it was read, so a prefix in a value
/// means the same wherever the element is written or bound.
///
/// A call that takes a name takes `local` or `{uri}local`, and knows the prefixes `xml` and `xsi`.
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
#[derive(Clone)]
pub struct Element {
    pub(crate) name: QualifiedName,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) nodes: Vec<Node>,
    /// The name in the end tag.
    pub(crate) end: Span,
    pub(crate) scope: Scope,
    pub(crate) origin: Option<Arc<Origin>>,
}

/// One piece of an element's content.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Node {
    /// A child.
    Element(Element),
    /// A run of text, with its white space.
    Text(Spanned<String>),
}

/// An attribute of an [`Element`]. Namespace declarations are not attributes.
#[derive(Clone)]
pub struct Attribute {
    pub(crate) name: QualifiedName,
    pub(crate) value: String,
    pub(crate) value_span: Span,
    /// That of its element, for when it is moved to another.
    pub(crate) scope: Scope,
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
        self.name.span
    }

    /// The attributes in document order.
    #[must_use]
    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    /// The children and the text between them, in document order.
    #[must_use]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The children, without the text between them.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Element(child) => Some(child),
            Node::Text(_) => None,
        })
    }

    /// All text within the element, that of its descendants too, joined in document order.
    #[must_use]
    pub fn text(&self) -> Cow<'_, str> {
        if let [Node::Text(only)] = &self.nodes[..] {
            return Cow::Borrowed(only);
        }
        let mut text = String::new();
        let mut waiting: Vec<&Node> = self.nodes.iter().rev().collect();
        while let Some(node) = waiting.pop() {
            match node {
                Node::Element(child) => waiting.extend(child.nodes.iter().rev()),
                Node::Text(piece) => text.push_str(piece),
            }
        }
        Cow::Owned(text)
    }

    /// Calls `work` with the document that this element stems from, as far as that is at hand.
    pub(crate) fn with_source<T>(&self, work: impl FnOnce(&Source<'_>) -> T) -> T {
        let origin = self.origin.as_deref();
        match origin.and_then(|origin| origin.source.get()) {
            Some(source) => work(&source.redacted_if(self.is_redacted())),
            None => {
                let name = origin.map(|origin| origin.binder.document_name());
                let name = name.unwrap_or_else(|| Binder::default().document_name());
                work(&Source::without_text(name.provisional()))
            }
        }
    }

    pub(crate) fn is_redacted(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.binder.redact)
    }

    pub(super) fn error(&self, draft: Draft) -> Error {
        self.with_source(|source| source.error(vec![draft], 1, None))
    }
}

impl Attribute {
    /// The local name.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name.local()
    }

    /// The namespace's URI. Only an attribute with a prefix has one.
    #[must_use]
    pub fn namespace(&self) -> Option<&str> {
        self.name.namespace.as_deref()
    }

    /// The name as `{uri}local`, or as `local` if it has no namespace.
    #[must_use]
    pub fn expanded_name(&self) -> String {
        chars::join_namespace(self.name.uri(), self.name())
    }

    /// The value, with its references decoded.
    #[must_use]
    pub fn value(&self) -> &str {
        &self.value
    }

    /// The place of the name.
    #[must_use]
    pub fn span(&self) -> Span {
        self.name.span
    }

    /// The place of the value, inside its quotes.
    #[must_use]
    pub fn value_span(&self) -> Span {
        self.value_span
    }

    pub(crate) fn is_type(&self) -> bool {
        self.name.identity() == ("type", XSI)
    }

    /// The prefix in the value, taken as a qualified name.
    pub(crate) fn value_prefix(&self) -> &str {
        chars::split_prefix(chars::trim(&self.value)).0
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        fn sorted(element: &Element) -> Vec<&Attribute> {
            let mut attributes: Vec<&Attribute> = element.attributes.iter().collect();
            attributes.sort_by_key(|attribute| attribute.name.identity());
            attributes
        }
        self.name.identity() == other.name.identity()
            && (self.attributes == other.attributes || sorted(self) == sorted(other))
            && self.nodes == other.nodes
    }
}

impl Eq for Element {}

impl PartialEq for Attribute {
    fn eq(&self, other: &Self) -> bool {
        self.name.identity() == other.name.identity() && self.value == other.value
    }
}

impl Eq for Attribute {}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Element")
            .field("name", &self.expanded_name())
            .field("attributes", &self.attributes)
            .field("nodes", &self.nodes)
            .finish()
    }
}

impl fmt::Debug for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:?}", self.expanded_name().escape_debug(), self.value)
    }
}
