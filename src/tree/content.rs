//! What an element holds, and whether that is still what its document says.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::element::Node;

pub(super) enum Content {
    /// Neither the element nor anything within it has been changed since it was read from a text.
    Read(Vec<Node>),
    /// Like `Read`, for `<a>text</a>`. Most elements are such leaves, and a short one needs no allocation.
    Leaf(Leaf),
    Changed(Vec<Node>),
}

pub(super) struct Leaf {
    pub(super) text: SmolStr,
    /// The text as a node, once a caller has asked for that.
    pub(super) node: OnceLock<Box<Node>>,
}

impl Content {
    #[inline]
    pub(super) fn leaf(text: SmolStr) -> Self {
        Self::Leaf(Leaf { text, node: OnceLock::new() })
    }

    /// The nodes, but none for a leaf.
    #[inline]
    pub(super) fn inner_nodes(&self) -> &[Node] {
        match self {
            Self::Read(nodes) | Self::Changed(nodes) => nodes,
            Self::Leaf(_) => &[],
        }
    }

    /// The list of [`inner_nodes`](Self::inner_nodes), for those who copy or drop a tree.
    #[inline]
    pub(super) fn list(&mut self) -> Option<&mut Vec<Node>> {
        match self {
            Self::Read(nodes) | Self::Changed(nodes) => Some(nodes),
            Self::Leaf(_) => None,
        }
    }

    /// A copy with room for its inner nodes, but none of them.
    pub(super) fn emptied(&self) -> Self {
        match self {
            Self::Read(nodes) => Self::Read(Vec::with_capacity(nodes.len())),
            Self::Leaf(leaf) => Self::leaf(leaf.text.clone()),
            Self::Changed(nodes) => Self::Changed(Vec::with_capacity(nodes.len())),
        }
    }
}
