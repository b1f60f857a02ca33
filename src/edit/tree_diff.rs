//! The difference between an edited tree and the one that was read.
//!
//! An element is known by its place in the text, wherever it has been moved or copied to.

use std::collections::HashMap;
use std::sync::Arc;

use super::error::EditError;
use super::original::Original;
use super::patch::{AttributeChange, Content, Name, Part, Patch};
use crate::chars::{self, XML};
use crate::diagnostic::Error;
use crate::scope::Scope;
use crate::tree::{Attribute, Element, Node, Origin};

struct Comparison<'a> {
    original: &'a Original<'a>,
    /// The elements as they were read, by their numbers.
    read: Vec<&'a Element>,
    max_depth: usize,
}

/// What lies around an element of the edited tree.
#[derive(Clone, Copy)]
struct Around<'a> {
    scope: &'a Scope,
    depth: usize,
    /// The innermost element that stems from the original.
    source: usize,
    /// Whether `xml:space` makes white space content.
    keeps_space: bool,
}

/// What `original`, which was read as `read`, must become to give `edited`.
pub(super) fn compare(
    original: &Original<'_>,
    read: &Element,
    edited: &Element,
    max_depth: usize,
) -> Result<Part, Error> {
    let mut all = Vec::with_capacity(original.len());
    let mut waiting = vec![read];
    while let Some(element) = waiting.pop() {
        all.push(element);
        waiting.extend(element.children().rev());
    }
    let comparison = Comparison { original, read: all, max_depth };
    let around = Around { scope: Scope::EMPTY, depth: 0, source: 0, keeps_space: false };
    comparison.element(edited, Some(comparison.source_of(edited).unwrap_or(0)), around)
}

fn texts(element: &Element) -> impl Iterator<Item = &str> {
    element.nodes().iter().filter_map(|node| match node {
        Node::Text(text) => Some(text.as_str()),
        Node::Element(_) => None,
    })
}

fn is_blank(element: &Element) -> bool {
    texts(element).all(chars::is_blank)
}

fn identity(attribute: &Attribute) -> (&str, &str) {
    (attribute.name.uri(), attribute.name())
}

fn has_same_name(one: &Element, other: &Element) -> bool {
    (one.name(), one.namespace()) == (other.name(), other.namespace())
}

/// Whether `found` is `wanted`, but for layout and for attributes that a DOCTYPE adds.
pub(super) fn reads_as(found: &Element, wanted: &Element) -> bool {
    let has_attributes = || {
        let all: HashMap<_, _> =
            found.attributes().iter().map(|it| (identity(it), it.value())).collect();
        wanted.attributes().iter().all(|it| all.get(&identity(it)) == Some(&it.value()))
    };
    has_same_name(found, wanted)
        && (found.attributes() == wanted.attributes() || has_attributes())
        && (texts(found).eq(texts(wanted)) || (is_blank(found) && is_blank(wanted)))
        && found.children().count() == wanted.children().count()
        && found.children().zip(wanted.children()).all(|(found, wanted)| reads_as(found, wanted))
}

impl Comparison<'_> {
    fn is_native(&self, origin: Option<&Arc<Origin>>) -> bool {
        origin.zip(self.read[0].origin()).is_some_and(|(one, other)| Arc::ptr_eq(one, other))
    }

    fn source_of(&self, element: &Element) -> Option<usize> {
        self.original.element_at(element.span()).filter(|_| self.is_native(element.origin()))
    }

    fn element(&self, new: &Element, source: Option<usize>, around: Around) -> Result<Part, Error> {
        if around.depth >= self.max_depth {
            return Err(self.original.refuse(around.source, EditError::TooDeep(self.max_depth)));
        }
        let old = source.map(|source| self.read[source]);
        let is_renamed = old.is_none_or(|old| !has_same_name(old, new));
        let outer = old.map_or(around.scope, Element::scope);
        let is_unseen = |prefix: &str, uri: &str| outer.get(prefix).unwrap_or_default() != uri;
        let declared =
            new.scope().beyond(outer).into_iter().filter(|it| is_unseen(&it.prefix, &it.uri));
        let space = new.attributes().iter().find(|it| identity(it) == (XML, "space"));
        let inner = Around {
            scope: if new.scope().is_empty() { around.scope } else { new.scope() },
            depth: around.depth + 1,
            source: source.unwrap_or(around.source),
            keeps_space: space.map_or(around.keeps_space, |it| it.value() == "preserve"),
        };
        let patch = Patch {
            source,
            name: is_renamed.then(|| Name::of(&new.name)),
            prefixes: declared.map(|it| (it.prefix.to_string(), it.uri.to_string())).collect(),
            attributes: self.attributes(new, source)?,
            content: self.content(new, source, inner)?,
        };
        Ok(patch.into_part())
    }

    fn attributes(
        &self,
        new: &Element,
        source: Option<usize>,
    ) -> Result<Vec<AttributeChange>, Error> {
        let old = source.map_or(&[][..], |source| self.read[source].attributes());
        if old == new.attributes() {
            return Ok(Vec::new());
        }
        let element = source.map(|source| self.read[source].span());
        // One from a default has the place of its element.
        let place = |it: &Attribute| {
            it.span()
                .range()
                .filter(|_| Some(it.span()) != element)
                .and_then(|it| it.start.checked_sub(self.original.first_offset))
        };
        let mut left: HashMap<_, _> = old.iter().map(|it| (identity(it), it)).collect();
        let namesakes: Vec<_> =
            new.attributes().iter().map(|it| left.remove(&identity(it))).collect();
        let mut gone = HashMap::new();
        let mut changes = Vec::new();
        for attribute in left.into_values() {
            let error = EditError::DefaultAttribute(&attribute.name.written);
            let is_entity = source.is_some_and(|it| self.original.is_from_entity(it));
            let refuse = || {
                self.original
                    .refuse(source.unwrap_or(0), if is_entity { EditError::Entity } else { error })
            };
            gone.insert(place(attribute).ok_or_else(refuse)?, attribute);
        }
        for (attribute, namesake) in new.attributes().iter().zip(namesakes) {
            let name = Name::of(&attribute.name);
            let value = attribute.value().to_owned();
            let own_place =
                place(attribute).filter(|_| self.is_native(attribute.name.origin.as_ref()));
            changes.push(match (namesake, namesake.and_then(place), own_place) {
                (Some(old), ..) if old.value() == value => continue,
                (_, Some(at), _) => AttributeChange::Set { at, name: None, value },
                (None, _, Some(at)) if gone.remove(&at).is_some() => {
                    AttributeChange::Set { at, name: Some(name), value }
                }
                _ => AttributeChange::Add(name, value),
            });
        }
        changes.extend(gone.into_keys().map(|at| AttributeChange::Remove { at }));
        Ok(changes)
    }

    fn content(
        &self,
        new: &Element,
        source: Option<usize>,
        around: Around,
    ) -> Result<Content, Error> {
        let old_children = || source.into_iter().flat_map(|it| self.original.children(it));
        // The elements from an entity all have the place of its reference, so they go by their order.
        let mut from_entities =
            old_children().filter(|&it| self.original.is_from_entity(it)).peekable();
        let mut expected = old_children();
        let mut children = Vec::new();
        let mut is_in_order = true;
        for child in new.children() {
            let is_at = |index: &usize| {
                self.is_native(child.origin()) && self.read[*index].span() == child.span()
            };
            let next = expected.next();
            let found = from_entities.next_if(is_at).or_else(|| {
                next.filter(|it| is_at(it) && !self.original.is_from_entity(*it))
                    .or_else(|| self.source_of(child))
            });
            is_in_order &= found.is_some() && found == next;
            children.push(self.element(child, found, around)?);
        }
        let old = source.map(|source| self.read[source]);
        let is_same = |pair: (&Node, &Node)| match pair {
            (Node::Element(_), Node::Element(_)) => true,
            (old, new) => old == new,
        };
        let has_same_nodes = old.is_some_and(|old| {
            old.nodes().len() == new.nodes().len()
                && old.nodes().iter().zip(new.nodes()).all(is_same)
        });
        let is_layout = !around.keeps_space
            && is_blank(new)
            && match old {
                // Removing the last child leaves its white space behind, and setting the text does not.
                Some(old) if children.is_empty() => texts(old).collect::<String>() == new.text(),
                Some(old) => is_blank(old),
                None => !children.is_empty() && texts(new).all(|text| text.contains('\n')),
            };
        if is_layout || (is_in_order && has_same_nodes) {
            return Ok(Content::children(children, old_children()));
        }
        let mut children = children.into_iter();
        let parts = new.nodes().iter().filter_map(|node| match node {
            Node::Text(text) => Some(Part::text(text.as_str(), false)),
            Node::Element(_) => children.next(),
        });
        Ok(Content::exact(parts.collect()))
    }
}
