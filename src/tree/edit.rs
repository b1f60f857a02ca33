//! Building and changing a tree, as migrations do. What is moved keeps its place in the file.

use std::sync::Arc;

use smol_str::SmolStr;

use super::attribute::Attribute;
use super::element::{Element, Node};
use super::name::{QualifiedName, split};
use super::spans::SpanPair;
use crate::chars;
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Error, Invalid, Kind, Span};
use crate::value::Spanned;

impl Element {
    /// An empty element. A plain `local` gives it no namespace.
    #[must_use]
    pub fn new(name: &str) -> Self {
        Self::named(QualifiedName::parse(name))
    }

    fn named(name: QualifiedName) -> Self {
        Self::from_tag(Arc::new(name), Box::default(), SpanPair::default())
    }

    /// The element with an attribute set.
    #[must_use]
    pub fn with_attribute(mut self, name: &str, value: impl Into<String>) -> Self {
        self.set_attribute(name, value);
        self
    }

    /// The element with `child` added at its end.
    #[must_use]
    pub fn with_child(mut self, child: Self) -> Self {
        self.push_child(child);
        self
    }

    /// The element with `text` added at its end.
    #[must_use]
    pub fn with_text(mut self, text: impl Into<String>) -> Self {
        push_text(self.nodes_mut(), Spanned::new(text.into()));
        self
    }

    /// Changes the name. A plain `local` keeps the namespace. With `{uri}local`, a namespace that has
    /// no prefix in scope becomes the element's default one.
    pub fn rename(&mut self, name: &str) {
        let name = &*self.expand(name);
        Arc::make_mut(self.name_mut()).rename(name);
        if split(name).0.is_some() {
            self.fit_default_to_name();
        }
    }

    /// Replaces all content with `text`. An error in it is reported where the old text was.
    pub fn set_text(&mut self, text: impl Into<String>) {
        let span = self.text_span();
        self.nodes_mut().clear();
        push_text(self.nodes_mut(), Spanned::at(span, text.into()));
    }

    /// Sets an attribute. If it was there, an error in the value is reported at the old one.
    ///
    /// A prefix in the value means what [`resolve_prefix`](Self::resolve_prefix) says.
    pub fn set_attribute(&mut self, name: &str, value: impl Into<String>) {
        let name = &*self.expand(name);
        let index = self.attribute_index(name).unwrap_or_else(|| {
            let name = Arc::new(QualifiedName::parse(name));
            let spans = SpanPair::default();
            self.edit_attributes(|all| {
                all.push(Attribute { name, value: SmolStr::default(), spans })
            });
            self.attributes().len() - 1
        });
        self.attributes_mut()[index].value = value.into().into();
        self.settle_attribute(index);
    }

    /// Takes an attribute out.
    pub fn remove_attribute(&mut self, name: &str) -> Option<Attribute> {
        self.attribute_index(name).map(|index| self.edit_attributes(|all| all.remove(index)))
    }

    /// Puts in an attribute that was taken from an element, in place of any of its name.
    ///
    /// The prefixes in its value keep their meaning. If another value of this element uses one of
    /// them for another namespace, writing fails.
    pub fn insert_attribute(&mut self, attribute: Attribute) {
        let index = self.attribute_index(&attribute.expanded_name());
        let index = index.unwrap_or(self.attributes().len());
        match self.attributes_mut().get_mut(index) {
            Some(old) => *old = attribute,
            None => self.edit_attributes(|all| all.push(attribute)),
        }
        self.adopt_prefixes(index);
    }

    /// Renames the attribute `from`, and tells whether it was there.
    ///
    /// # Errors
    ///
    /// If `to` is there as well, as one of the two would be lost.
    pub fn rename_attribute(&mut self, from: &str, to: &str) -> Result<bool, Error> {
        let to = &*self.expand(to);
        let Some(index) = self.attribute_index(from) else { return Ok(false) };
        let span = self.attributes()[index].span();
        if self.attribute_index(to) != Some(index) {
            self.check_free(to, span)?;
        }
        let origin = self.attributes()[index].name.origin.clone();
        self.attributes_mut()[index].name =
            Arc::new(QualifiedName { origin, ..QualifiedName::parse(to) });
        self.settle_attribute(index);
        Ok(true)
    }

    /// Adds `child` at the end.
    pub fn push_child(&mut self, child: Self) {
        self.nodes_mut().push(Node::Element(child));
    }

    /// Adds `child` so that it has `index` children before it, or at the end if there are fewer.
    pub fn insert_child(&mut self, index: usize, child: Self) {
        let nodes = self.nodes_mut();
        let mut places = (0..nodes.len()).filter(|&at| matches!(nodes[at], Node::Element(_)));
        nodes.insert(places.nth(index).unwrap_or(nodes.len()), Node::Element(child));
    }

    /// An empty element in this element's namespace and with its prefixes, to be added as a child.
    #[must_use]
    pub fn new_child(&self, name: &str) -> Self {
        let mut child = Self::named(QualifiedName::clone(&self.name));
        child.rename(name);
        child
    }

    /// The one child called `name`, to change it.
    ///
    /// # Errors
    ///
    /// If there is none, or more than one.
    pub fn child_mut(&mut self, name: &str) -> Result<&mut Self, Error> {
        self.child(name)?;
        let found = self.children_mut().find(|child| child.name.is_element(name));
        Ok(found.expect("`child` has found it"))
    }

    /// The children, to change them.
    pub fn children_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Self> {
        self.nodes_mut().iter_mut().filter_map(|node| match node {
            Node::Element(child) => Some(child),
            Node::Text(_) => None,
        })
    }

    /// Renames all children called `from`.
    pub fn rename_children(&mut self, from: &str, to: &str) {
        self.children_mut()
            .filter(|child| child.name.is_element(from))
            .for_each(|child| child.rename(to));
    }

    /// Takes out all children called `name`.
    pub fn remove_children(&mut self, name: &str) -> Vec<Self> {
        self.remove_children_if(|child| child.name.is_element(name))
    }

    /// Takes out all children that pass `test`.
    pub fn remove_children_if(&mut self, mut test: impl FnMut(&Self) -> bool) -> Vec<Self> {
        let mut removed = Vec::new();
        for node in std::mem::take(self.nodes_mut()) {
            match node {
                Node::Element(child) if test(&child) => removed.push(child),
                Node::Element(child) => self.push_child(child),
                Node::Text(text) => push_text(self.nodes_mut(), text),
            }
        }
        removed
    }

    /// Takes out the child called `name`, if there is one.
    ///
    /// # Errors
    ///
    /// If there is more than one.
    pub fn remove_child(&mut self, name: &str) -> Result<Option<Self>, Error> {
        self.optional_child(name)?;
        Ok(self.remove_children(name).pop())
    }

    /// Takes out the attribute `from`, and returns its value as an element called `to`, to be
    /// added as a child.
    pub fn attribute_to_child(&mut self, from: &str, to: &str) -> Option<Self> {
        let Attribute { name, value, spans } = self.remove_attribute(from)?;
        let [span, value_span] = spans.get(name.document());
        let mut child = self.new_child(to);
        child.set_spans(SpanPair::new(span, span, child.name.document()));
        push_text(child.nodes_mut(), Spanned::at(value_span, value.into()));
        Some(child)
    }

    /// Turns the text of the child `from` into the attribute `to`, and tells whether the child was
    /// there.
    ///
    /// # Errors
    ///
    /// If something would be lost: there are several such children, the child holds more than
    /// text, or the attribute is there already.
    pub fn child_to_attribute(&mut self, from: &str, to: &str) -> Result<bool, Error> {
        let to = &*self.expand(to);
        let Some(child) = self.optional_child(from)? else { return Ok(false) };
        let extra = child
            .attributes()
            .first()
            .map(Attribute::span)
            .or(child.children().next().map(Self::span));
        if let Some(span) = extra {
            let message = format!("{} may hold only text", tag(&child.name.written));
            return Err(self.error(Draft::new(Kind::Migration, message).label(span, "")));
        }
        let span = child.span();
        let value_span = child.text_span();
        let value = SmolStr::new(child.text());
        let scope = child.scope().clone();
        let origin = child.origin().cloned();
        self.check_free(to, span)?;
        self.remove_children(from);
        let name = Arc::new(QualifiedName { scope, origin, ..QualifiedName::parse(to) });
        let spans = SpanPair::new(span, value_span, name.document());
        self.insert_attribute(Attribute { name, value, spans });
        Ok(true)
    }

    /// Brings it to the version `current`, which `attribute` then holds. `migration` gives the function
    /// that leads from a version to the next. An element of an unknown version is left as it is.
    pub(crate) fn migrate(
        &mut self,
        attribute: &str,
        current: usize,
        migration: &dyn Fn(usize) -> fn(Self) -> Result<Self, Invalid>,
    ) -> Result<(), Invalid> {
        let found = self.optional_attribute(attribute).map(|it| chars::trim(it.value()).parse());
        for version in found.unwrap_or(Ok(0)).unwrap_or(current)..current {
            let mut migrated = migration(version)(self.clone())?;
            migrated.take_place_of(self);
            migrated.set_attribute(attribute, (version + 1).to_string());
            *self = migrated;
        }
        Ok(())
    }

    /// Adds attributes of another element, which have none of the names of its own.
    pub(crate) fn adopt_attributes(&mut self, attributes: Vec<Attribute>) {
        let first = self.attributes().len();
        if !attributes.is_empty() {
            self.edit_attributes(|all| all.extend(attributes));
        }
        for index in first..self.attributes().len() {
            if !self.attributes()[index].name.scope.is_empty() || !self.scope().is_empty() {
                self.adopt_prefixes(index);
            }
        }
    }

    /// Makes `span` the place of its tags, if that is a place.
    pub(crate) fn place_at(&mut self, span: Span) {
        if span.has_place() {
            self.set_spans(SpanPair::new(span, span, self.name.document()));
        }
    }

    /// Makes `span` the place of the attribute called `name` and of its value, if that is a place.
    pub(crate) fn place_attribute_at(&mut self, name: &str, span: Span) {
        if let Some(index) = self.attribute_index(name).filter(|_| span.has_place()) {
            let attribute = &mut self.attributes_mut()[index];
            attribute.spans = SpanPair::new(span, span, attribute.name.document());
        }
    }

    /// Gives it the place of `other` in its document, unless it has one of its own.
    fn take_place_of(&mut self, other: &Self) {
        if !self.span().has_place() {
            Arc::make_mut(self.name_mut()).origin.clone_from(&other.name.origin);
            self.set_spans(other.spans().clone());
        }
    }

    /// The place of its text, or else its own.
    pub(crate) fn text_span(&self) -> Span {
        match self.nodes().first() {
            Some(Node::Text(text)) => text.span(),
            _ => self.span(),
        }
    }

    /// The list has no room to spare, as most are never changed.
    fn edit_attributes<T>(&mut self, edit: impl FnOnce(&mut Vec<Attribute>) -> T) -> T {
        let mut attributes = std::mem::take(self.attributes_mut()).into_vec();
        let outcome = edit(&mut attributes);
        *self.attributes_mut() = attributes.into();
        outcome
    }

    fn attribute_index(&self, name: &str) -> Option<usize> {
        self.attributes().iter().position(|attribute| attribute.name.is_attribute(name))
    }

    /// Checks that the attribute `name` can take the value that is at `old`.
    fn check_free(&self, name: &str, old: Span) -> Result<(), Error> {
        let Some(held) = self.optional_attribute(name) else { return Ok(()) };
        let draft = Draft::new(
            Kind::Duplicate,
            format!("`{name}` is given in both its old and its new form"),
        )
        .label(held.span(), "the new form")
        .label(old, "the old form");
        Err(self.error(draft.help("remove one of the two")))
    }
}

/// Keeps to what reading gives: no empty text, and no two runs of text side by side.
fn push_text(nodes: &mut Vec<Node>, text: Spanned<String>) {
    match nodes.last_mut() {
        Some(Node::Text(last)) => {
            *last = Spanned::at(last.span(), std::mem::take(last).into_inner() + text.as_str());
        }
        _ if text.is_empty() => {}
        _ => nodes.push(Node::Text(text)),
    }
}
