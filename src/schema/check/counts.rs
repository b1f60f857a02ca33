//! Follows every way in which the children so far may be counted.
//!
//! In `(a{2,3}){2,3}`, a third `a` may end the first group or begin the second. Ways that differ in one
//! count are kept as a range, and one that can do no more than another is dropped, so few are ever left.

use smallvec::SmallVec;

use super::content_model::{ContentModel, Edge, Node};
use super::normal::UNBOUNDED;

/// How many ways are followed at once.
pub(super) const MAX_POSITIONS: usize = 256;

/// A leaf, and how often each of its counted nodes has begun.
#[derive(Clone)]
pub(super) struct Position {
    pub(super) leaf: usize,
    pub(super) counts: SmallVec<[Counts; 2]>,
}

/// Any count from `low` to `high`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Counts {
    low: u32,
    pub(super) high: u32,
}

impl Counts {
    const ONE: Self = Self { low: 1, high: 1 };

    /// Keeps only the counts that no other one is better than.
    fn best(self, node: &Node) -> Self {
        if node.max == UNBOUNDED {
            let count = self.high.min(node.min.max(1));
            return Self { low: count, high: count };
        }
        Self { low: self.low, high: self.high.min(self.low.max(node.min)) }
    }

    /// Whether it allows all children to come that `other` does.
    fn covers(self, other: Self, node: &Node) -> bool {
        (self.low <= other.low || node.max == UNBOUNDED) && self.high >= other.high.min(node.min)
    }

    fn touches(self, other: Self) -> bool {
        self.low <= other.high.saturating_add(1) && other.low <= self.high.saturating_add(1)
    }
}

impl Position {
    pub(super) fn uncounted(leaf: usize) -> Self {
        Self { leaf, counts: SmallVec::new() }
    }

    fn counted<'m>(&self, model: &'m ContentModel) -> impl Iterator<Item = &'m Node> + use<'m> {
        model.nodes[self.leaf].counted.iter().map(|&node| &model.nodes[node])
    }

    /// Whether all but the outermost `kept` of its counted nodes have occurred often enough.
    pub(super) fn may_leave(&self, kept: usize, model: &ContentModel) -> bool {
        self.counted(model)
            .zip(&self.counts)
            .skip(kept)
            .all(|(node, counts)| counts.high >= node.min)
    }

    /// Where `edge` leads, if the counts allow it.
    pub(super) fn follow(&self, edge: Edge, model: &ContentModel) -> Option<Self> {
        let pivot = &model.nodes[edge.pivot as usize];
        let kept = pivot.counted.len();
        if !self.may_leave(kept, model) {
            return None;
        }
        let mut counts = SmallVec::from_slice(&self.counts[..kept]);
        if edge.repeats && pivot.counted.last() == Some(&(edge.pivot as usize)) {
            let Counts { low, high } = counts[kept - 1];
            if low >= pivot.max {
                return None;
            }
            counts[kept - 1] = Counts { low: low + 1, high: high.saturating_add(1) }.best(pivot);
        }
        let leaf = edge.leaf as usize;
        counts.resize(model.nodes[leaf].counted.len(), Counts::ONE);
        Some(Self { leaf, counts })
    }

    fn covers(&self, other: &Self, model: &ContentModel) -> bool {
        let pairs = self.counts.iter().zip(&other.counts);
        self.leaf == other.leaf
            && pairs.zip(self.counted(model)).all(|((own, other), node)| own.covers(*other, node))
    }

    /// Becomes both itself and `other`, if one position can be that.
    fn absorb(&mut self, other: &Self, model: &ContentModel) -> bool {
        if self.leaf != other.leaf {
            return false;
        } else if self.covers(other, model) {
            return true;
        }
        let mut differing =
            (0..self.counts.len()).filter(|&at| self.counts[at] != other.counts[at]);
        let (Some(at), None) = (differing.next(), differing.next()) else { return false };
        let own = self.counts[at];
        let theirs = other.counts[at];
        if !own.touches(theirs) {
            return false;
        }
        let both = Counts { low: own.low.min(theirs.low), high: own.high.max(theirs.high) };
        self.counts[at] = both.best(&model.nodes[model.nodes[self.leaf].counted[at]]);
        true
    }

    /// Adds it to `all`, which stays as short as it can.
    pub(super) fn add_to(mut self, all: &mut Vec<Self>, model: &ContentModel) {
        if all.iter().any(|known| known.covers(&self, model)) {
            return;
        }
        while let Some(absorbed) = all.iter().position(|known| self.absorb(known, model)) {
            all.remove(absorbed);
        }
        all.push(self);
    }
}
