//! Which declarations are printed, and in what order.

use super::model::{Id, Member, Module};

/// What the root reaches, each declaration before those that it is the first to use.
pub(super) fn in_reading_order(module: &Module) -> Vec<Id> {
    let mut is_seen = vec![false; module.declarations.len()];
    let mut order = Vec::new();
    let mut pending = vec![module.root];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id.0], true) {
            order.push(id);
            pending.extend(module[id].members.iter().rev().filter_map(Member::target));
        }
    }
    order
}
