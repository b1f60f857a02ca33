//! Keeps a nil child, which only removes itself, from bringing the group around it into being.

use super::Merger;
use crate::config::content::{self, Model, is_list, is_nil};
use crate::description::{Compositor, Occurs, Particle, Term};
use crate::tree::{Element, Node};

impl Merger<'_> {
    /// Drops from the merged `nodes` each optional group in `particle` of which only removals are left.
    pub(super) fn drop_removed_groups(
        &mut self,
        model: Model<'_>,
        particle: &Particle,
        nodes: &mut Vec<Node>,
    ) {
        let children = || nodes.iter().filter_map(as_element);
        if !children().any(is_nil) {
            return;
        }
        let slots = content::slots(particle);
        let places = model.assign(&slots, children());
        let mut is_in_use = vec![false; slots.len()];
        for (child, place) in children().zip(&places) {
            if let Some(index) = *place {
                is_in_use[index] |= !is_removal(model, slots[index], child);
            }
        }
        let mut is_dropped = vec![false; slots.len()];
        mark_unused_groups(particle, &is_in_use, &mut is_dropped);
        let mut places = places.into_iter();
        nodes.retain(|node| {
            let Some(child) = as_element(node) else { return true };
            let is_kept = places.next().flatten().is_none_or(|index| !is_dropped[index]);
            if !is_kept {
                self.provenance.discard(child);
            }
            is_kept
        });
    }
}

/// Whether all of `elements` only remove optional children of `branch`, and so do not pick it.
pub(super) fn only_remove(model: Model<'_>, branch: &Particle, elements: &[Element]) -> bool {
    let slots = content::slots(branch);
    let places = model.assign(&slots, elements.iter());
    let removes = |(element, place): (&Element, Option<usize>)| {
        place.is_some_and(|index| is_removal(model, slots[index], element))
    };
    elements.iter().zip(places).all(removes)
}

fn is_removal(model: Model<'_>, slot: &Particle, element: &Element) -> bool {
    let is_absent = |leaf: &Particle| match leaf.term {
        Term::Element(id) => model.description[id].is_absent_if_nil,
        _ => false,
    };
    slot.occurs == Occurs::OPTIONAL
        && is_nil(element)
        && model.leaf_for(slot, element).is_some_and(is_absent)
}

/// Marks the slots of each optional group that has none in use. Both slices begin at the first slot of
/// `group`.
fn mark_unused_groups(group: &Particle, is_in_use: &[bool], is_marked: &mut [bool]) {
    if !group.is(Compositor::Sequence) && !group.is(Compositor::All) {
        return;
    }
    let count = content::slots(group).len();
    if group.occurs == Occurs::OPTIONAL && !is_in_use[..count].contains(&true) {
        return is_marked[..count].fill(true);
    }
    let mut first = 0;
    for item in group.items() {
        if is_list(item) {
            first += 1;
        } else {
            mark_unused_groups(item, &is_in_use[first..], &mut is_marked[first..]);
            first += content::slots(item).len();
        }
    }
}

fn as_element(node: &Node) -> Option<&Element> {
    if let Node::Element(element) = node { Some(element) } else { None }
}
