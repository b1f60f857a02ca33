//! A content model as a position automaton: a state is the leaf that has taken the latest child.
//!
//! Counts are not written out, so their size costs nothing. Where they matter, or where a child fits more
//! than one leaf, `counts` follows all the ways at once.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::grammar::Grammar;
use super::name_table::NameTable;
use super::normal::{Alternative, Normalizer, Part, PartKind, UNBOUNDED, Unsupported};
use crate::description::{Compositor, Description, ElementId, Particle, Processing, Wildcard};

/// The node of the whole content, which is also the state before the first child.
pub(super) const START: usize = 0;

pub(super) struct ContentModel {
    /// Each group comes before its items, as the counters of a shape do.
    pub(super) nodes: Vec<Node>,
    /// Numbers the names of the elements that it declares.
    pub(super) symbols: NameTable<usize>,
    /// For each symbol: the first element that has it.
    pub(super) elements: Vec<ElementId>,
    /// The node of its `all` group. It then has no other children.
    pub(super) all_group: Option<usize>,
}

pub(super) struct Node {
    pub(super) min: u32,
    pub(super) max: u32,
    /// None for a leaf.
    pub(super) compositor: Option<Compositor>,
    pub(super) parent: usize,
    /// Among the items of its parent.
    pub(super) index: usize,
    pub(super) items: Vec<usize>,
    /// The elements that a leaf takes, each after its symbol.
    pub(super) elements: Vec<(usize, ElementId)>,
    pub(super) wildcards: Vec<(Wildcard, Processing)>,
    /// The nodes from the outermost down to this one whose occurrences must be counted.
    pub(super) counted: Vec<usize>,
    state: OnceLock<State>,
}

/// What may follow a leaf.
pub(super) struct State {
    pub(super) edges: Vec<Edge>,
    /// For each symbol: its edge and its element, if it has just one and that needs no counting.
    pub(super) plain: Vec<Option<(Edge, ElementId)>>,
    /// The edge for the names that have no symbol, on the same terms.
    pub(super) other: Option<Edge>,
    /// Whether the content may end here, if all counts are high enough.
    pub(super) may_end: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) leaf: u32,
    /// The innermost node that it does not leave.
    pub(super) pivot: u32,
    /// Whether it begins another occurrence of that node.
    pub(super) repeats: bool,
}

/// What a leaf takes a child as.
#[derive(Clone, Copy)]
pub(super) enum Taken {
    Element(ElementId),
    Any(Processing),
}

impl Node {
    /// What it takes a child in `namespace` as, whose name may have a `symbol`.
    pub(super) fn takes(&self, symbol: Option<usize>, namespace: &str) -> Option<Taken> {
        let element = self.elements.iter().find(|(own, _)| Some(*own) == symbol);
        let wildcard = || self.wildcards.iter().find(|(wildcard, _)| wildcard.admits(namespace));
        element.map(|it| Taken::Element(it.1)).or_else(|| Some(Taken::Any(wildcard()?.1)))
    }
}

impl ContentModel {
    pub(super) fn new(
        particle: &Particle,
        description: &Description,
        grammar: &Grammar,
    ) -> Result<Self, Unsupported> {
        let content = Normalizer { description, grammar }.content(particle)?;
        let mut model = Self {
            nodes: Vec::new(),
            symbols: NameTable::default(),
            elements: Vec::new(),
            all_group: None,
        };
        model.add(content, START, 0, description);
        model.all_group =
            model.nodes.iter().position(|node| node.compositor == Some(Compositor::All));
        if let Some(index) = model.all_group {
            let group = &model.nodes[index];
            if index > 1 || group.max > 1 || index + 1 + group.items.len() != model.nodes.len() {
                return Err(Unsupported::NestedAll);
            }
        }
        Ok(model)
    }

    fn add(&mut self, part: Part, parent: usize, index: usize, description: &Description) -> usize {
        let Part { min, max, kind } = part;
        let number = self.nodes.len();
        let mut counted = self.nodes.get(parent).map(|it| it.counted.clone()).unwrap_or_default();
        if min > 1 || (max > 1 && max != UNBOUNDED) {
            counted.push(number);
        }
        self.nodes.push(Node {
            min: if kind.may_be_empty() { 0 } else { min },
            max,
            compositor: None,
            parent,
            index,
            items: Vec::new(),
            elements: Vec::new(),
            wildcards: Vec::new(),
            counted,
            state: OnceLock::new(),
        });
        match kind {
            PartKind::Group(compositor, items) => {
                self.nodes[number].compositor = Some(compositor);
                for (index, item) in items.into_iter().enumerate() {
                    let item = self.add(item, number, index, description);
                    self.nodes[number].items.push(item);
                }
            }
            PartKind::Leaf(alternatives) => {
                alternatives
                    .into_iter()
                    .for_each(|it| self.add_alternative(it, number, description));
            }
        }
        number
    }

    fn add_alternative(
        &mut self,
        alternative: Alternative,
        leaf: usize,
        description: &Description,
    ) {
        match alternative {
            Alternative::Any(wildcard, processing) => {
                self.nodes[leaf].wildcards.push((wildcard, processing))
            }
            Alternative::Element(id) => {
                let symbol = self.symbols.get_or_insert(&description[id].name, self.elements.len());
                if symbol == self.elements.len() {
                    self.elements.push(id);
                }
                self.nodes[leaf].elements.push((symbol, id));
            }
        }
    }

    #[inline]
    pub(super) fn state(&self, node: usize, description: &Description) -> &State {
        self.nodes[node].state.get_or_init(|| self.make_state(node, description))
    }

    fn make_state(&self, node: usize, description: &Description) -> State {
        let (mut edges, may_end) = self.edges_from(node);
        // Edges to one leaf have the same effect if they keep the same counts, and add to none.
        let mut seen = HashSet::new();
        edges.retain(|edge| {
            let pivot = edge.pivot as usize;
            let innermost = self.nodes[pivot].counted.last();
            seen.insert((edge.leaf, innermost, edge.repeats && innermost == Some(&pivot)))
        });
        let leaves = || edges.iter().map(|edge| (*edge, &self.nodes[edge.leaf as usize]));
        let wildcards: Vec<&Wildcard> =
            leaves().flat_map(|(_, leaf)| &leaf.wildcards).map(|it| &it.0).collect();
        let mut plain = vec![None; self.elements.len()];
        let mut is_taken = vec![false; self.elements.len()];
        for (edge, leaf) in leaves() {
            for &(symbol, id) in &leaf.elements {
                let is_contested = std::mem::replace(&mut is_taken[symbol], true)
                    || wildcards.iter().any(|it| it.admits(&description[id].name.namespace));
                plain[symbol] = (!is_contested && leaf.counted.is_empty()).then_some((edge, id));
            }
        }
        let other = leaves().find(|(_, leaf)| !leaf.wildcards.is_empty());
        let other = other.filter(|(_, leaf)| wildcards.len() == 1 && leaf.counted.is_empty());
        State { other: other.map(|(edge, _)| edge), edges, plain, may_end }
    }

    /// The edges from `node`, the innermost first, and whether the end may follow it.
    fn edges_from(&self, mut node: usize) -> (Vec<Edge>, bool) {
        let mut edges = Vec::new();
        if self.all_group.is_some() {
            return (edges, false);
        } else if node == START {
            self.add_first(START, START, false, &mut edges);
            return (edges, self.nodes[START].min == 0);
        }
        while node != START {
            let Node { max, parent, index, .. } = self.nodes[node];
            if max > 1 {
                self.add_first(node, node, true, &mut edges);
            }
            let group = &self.nodes[parent];
            if group.compositor == Some(Compositor::Sequence) {
                for &next in &group.items[index + 1..] {
                    self.add_first(next, parent, false, &mut edges);
                    if self.nodes[next].min > 0 {
                        return (edges, false);
                    }
                }
            }
            node = parent;
        }
        (edges, true)
    }

    /// Adds an edge to each leaf that `node` can begin with.
    fn add_first(&self, node: usize, pivot: usize, repeats: bool, edges: &mut Vec<Edge>) {
        let Node { compositor, items, .. } = &self.nodes[node];
        if compositor.is_none() {
            edges.push(Edge { leaf: node as u32, pivot: pivot as u32, repeats });
        }
        for &item in items {
            self.add_first(item, pivot, repeats, edges);
            if *compositor == Some(Compositor::Sequence) && self.nodes[item].min > 0 {
                break;
            }
        }
    }
}
