//! The standard traits of a tree. None recurses without bound, as a program can build any depth.
//!
//! Equality and hashes agree: prefixes, places and the order of attributes do not count.

use std::fmt;
use std::hash::{Hash, Hasher};

use smallvec::{SmallVec, smallvec};

use super::attribute::Attribute;
use super::element::{Element, Node};

/// `Debug` shows so many levels.
const DEEPEST_SHOWN: usize = 256;

/// `Drop` recurses so far, which is faster than a list, and puts aside what lies deeper.
const DEEPEST_DROPPED: usize = 64;

impl Element {
    /// The nodes within the element in document order, each before those within it.
    fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut open: SmallVec<[_; 8]> = smallvec![self.nodes().iter()];
        std::iter::from_fn(move || {
            loop {
                let Some(node) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                if let Node::Element(child) = node {
                    open.push(child.nodes().iter());
                }
                return Some(node);
            }
        })
    }

    fn sorted_attributes(&self) -> Vec<&Attribute> {
        let mut attributes: Vec<&Attribute> = self.attributes().iter().collect();
        attributes.sort_by_key(|attribute| attribute.name.identity());
        attributes
    }

    /// Whether the tags and the numbers of nodes are equal.
    fn is_like(&self, other: &Self) -> bool {
        self.name.identity() == other.name.identity()
            && self.nodes().len() == other.nodes().len()
            && (self.attributes() == other.attributes()
                || self.sorted_attributes() == other.sorted_attributes())
    }

    fn hash_tag(&self, state: &mut impl Hasher) {
        (self.name.identity(), self.sorted_attributes(), self.nodes().len()).hash(state);
    }

    /// A copy with room for its nodes, but none of them.
    fn emptied(&self) -> Self {
        let content = self.content().emptied();
        Self::from_parts(self.name.clone(), self.attributes().into(), content, self.spans().clone())
    }
}

impl Clone for Element {
    fn clone(&self) -> Self {
        let mut outer: SmallVec<[_; 8]> = SmallVec::new();
        let mut current = (self.emptied(), self.content().inner_nodes().iter());
        let add = |copy: &mut Self, node: Node| {
            if let Some(nodes) = copy.list() {
                nodes.push(node);
            }
        };
        loop {
            match current.1.next() {
                Some(Node::Text(text)) => add(&mut current.0, Node::Text(text.clone())),
                Some(Node::Element(child)) => {
                    let inner = (child.emptied(), child.content().inner_nodes().iter());
                    outer.push(std::mem::replace(&mut current, inner));
                }
                None => {
                    let Some(parent) = outer.pop() else { return current.0 };
                    let (whole, _) = std::mem::replace(&mut current, parent);
                    add(&mut current.0, Node::Element(whole));
                }
            }
        }
    }
}

impl Drop for Element {
    #[inline]
    fn drop(&mut self) {
        if let Some(nodes) = self.list().filter(|nodes| !nodes.is_empty()) {
            drop_nodes(std::mem::take(nodes));
        }
    }
}

fn drop_nodes(nodes: Vec<Node>) {
    let mut deeper = Vec::new();
    drop_levels(nodes, DEEPEST_DROPPED, &mut deeper);
    while let Some(nodes) = deeper.pop() {
        drop_levels(nodes, DEEPEST_DROPPED, &mut deeper);
    }
}

fn drop_levels(mut nodes: Vec<Node>, levels: usize, deeper: &mut Vec<Vec<Node>>) {
    if levels == 0 {
        return deeper.push(nodes);
    }
    for node in &mut nodes {
        if let Node::Element(child) = node
            && let Some(inner) = child.list().filter(|inner| !inner.is_empty())
        {
            drop_levels(std::mem::take(inner), levels - 1, deeper);
        }
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        let are_alike = |pair: (&Node, &Node)| match pair {
            (Node::Element(ours), Node::Element(theirs)) => ours.is_like(theirs),
            (Node::Text(ours), Node::Text(theirs)) => ours == theirs,
            _ => false,
        };
        self.is_like(other) && self.descendants().zip(other.descendants()).all(are_alike)
    }
}

impl Eq for Element {}

impl Hash for Element {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash_tag(state);
        for node in self.descendants() {
            match node {
                Node::Element(child) => child.hash_tag(state),
                Node::Text(text) => text.hash(state),
            }
        }
    }
}

impl Hash for Attribute {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name.identity(), self.value()).hash(state);
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Element(child) => child.hash(state),
            Self::Text(text) => text.hash(state),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Shown(self, DEEPEST_SHOWN).fmt(f)
    }
}

/// A part of a tree, of which so many more levels are shown.
struct Shown<'a, T>(&'a T, usize);

impl fmt::Debug for Shown<'_, Element> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(element, levels) = *self;
        let mut shown = f.debug_struct("Element");
        shown.field("name", &element.expanded_name()).field("attributes", &element.attributes());
        let Some(levels) = levels.checked_sub(1) else { return shown.finish_non_exhaustive() };
        let nodes: Vec<_> = element.nodes().iter().map(|node| Shown(node, levels)).collect();
        shown.field("nodes", &nodes).finish()
    }
}

impl fmt::Debug for Shown<'_, Node> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Node::Element(child) => f.debug_tuple("Element").field(&Shown(child, self.1)).finish(),
            text => text.fmt(f),
        }
    }
}
