//! Which children an element has, how often, and in what order.

use std::collections::BTreeSet;

use crate::output::Name;

/// With more names of children or of attributes than this, the names are taken to be data.
pub(super) const MOST_NAMES: usize = 256;

/// The place of a profile in the survey.
pub(super) type ProfileId = usize;

#[derive(Debug, Clone)]
pub(super) struct Child {
    pub(super) name: Name,
    pub(super) profile: ProfileId,
    /// How many parents have had it.
    pub(super) parents: u64,
    pub(super) repeats: bool,
    /// Children that were interleaved share this number: the index of the first of them.
    list: usize,
    /// The children that have come directly after it.
    followers: BTreeSet<usize>,
}

/// In the order in which they were first seen.
#[derive(Debug, Clone, Default)]
pub(super) struct Children {
    pub(super) all: Vec<Child>,
    /// Whether there were too many names to declare. `all` then lacks some.
    pub(super) is_open: bool,
}

/// The parameters that hold the children.
pub(super) struct Arrangement {
    /// Each is one child, or several whose order only a common list keeps.
    pub(super) parts: Vec<Vec<usize>>,
    pub(super) is_unordered: bool,
}

impl Children {
    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The index of a child. `profile` is called if it is new. `None` once there are too many.
    pub(super) fn find_or_add(
        &mut self,
        (namespace, local): (&str, &str),
        profile: impl FnOnce(&Name) -> ProfileId,
    ) -> Option<usize> {
        if self.is_open {
            return None;
        }
        let is_it = |it: &Child| it.name.local == local && it.name.namespace == namespace;
        let index = self.all.iter().position(is_it).unwrap_or(self.all.len());
        self.is_open = index == MOST_NAMES;
        if index == self.all.len() && !self.is_open {
            let name = Name::new(namespace, local);
            let followers = BTreeSet::new();
            let profile = profile(&name);
            self.all.push(Child {
                name,
                profile,
                parents: 0,
                repeats: false,
                list: index,
                followers,
            });
        }
        (!self.is_open).then_some(index)
    }

    /// Counts a child of a parent that has had those in `earlier`: each once, the latest last.
    pub(super) fn count(&mut self, index: usize, earlier: &mut Vec<usize>) {
        if let Some(&latest) = earlier.last().filter(|&&latest| latest != index) {
            self.all[latest].followers.insert(index);
        }
        match earlier.iter().rposition(|&it| it == index) {
            Some(position) => {
                self.all[index].repeats = true;
                earlier.remove(position);
                earlier[position..].iter().for_each(|&between| self.join(index, between));
            }
            None => self.all[index].parents += 1,
        }
        earlier.push(index);
    }

    fn join(&mut self, one: usize, other: usize) {
        let one = self.all[one].list;
        let other = self.all[other].list;
        if one != other {
            let later = self.all.iter_mut().filter(|it| it.list == one.max(other));
            later.for_each(|it| it.list = one.min(other));
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        let indices = other.all.iter().map(|child| {
            self.find_or_add((&child.name.namespace, &child.name.local), |_| child.profile)
        });
        let indices: Option<Vec<usize>> = indices.collect();
        self.is_open |= other.is_open;
        let Some(indices) = indices else { return };
        for (theirs, &index) in other.all.iter().zip(&indices) {
            let ours = &mut self.all[index];
            ours.parents += theirs.parents;
            ours.repeats |= theirs.repeats;
            ours.followers.extend(theirs.followers.iter().map(|&it| indices[it]));
            self.join(index, indices[theirs.list]);
        }
    }

    pub(super) fn arrange(mut self) -> Arrangement {
        self.join_lists_without_order();
        let mut rest: Vec<usize> = self.lists().collect();
        let mut parts = Vec::new();
        let mut is_unordered = false;
        let mut previous: Option<usize> = None;
        let precedes = self.precedence();
        while !rest.is_empty() {
            // In a cycle, some child is before all that it is not in the cycle with.
            let is_next = |&it: &usize| rest.iter().all(|&o| !precedes[o][it] || precedes[it][o]);
            let list = rest.remove(rest.iter().position(is_next).unwrap_or(0));
            // No order is demanded that the samples do not show.
            is_unordered |= precedes[list][list] || previous.is_some_and(|it| !precedes[it][list]);
            previous = Some(list);
            parts.push(self.members(list).collect());
        }
        Arrangement { parts, is_unordered }
    }

    /// A child that repeats, and comes now before and now after a common list, belongs in that list.
    fn join_lists_without_order(&mut self) {
        let precedes = self.precedence();
        let lists: Vec<usize> = self.lists().collect();
        let common = lists.iter().copied().filter(|&it| self.members(it).count() > 1);
        let common: Vec<usize> = common.collect();
        for &list in &common {
            for &other in &lists {
                let is_list = self.all[other].repeats || common.contains(&other);
                if is_list && precedes[list][other] && precedes[other][list] {
                    self.join(list, other);
                }
            }
        }
    }

    fn lists(&self) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(|&index| self.all[index].list == index)
    }

    fn members(&self, list: usize) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |&index| self.all[index].list == list)
    }

    /// For two lists: whether the first comes before the second, directly or by way of others.
    fn precedence(&self) -> Vec<Vec<bool>> {
        let count = self.all.len();
        let mut precedes = vec![vec![false; count]; count];
        for child in &self.all {
            let lists = child.followers.iter().map(|&it| self.all[it].list);
            lists.filter(|&it| it != child.list).for_each(|it| precedes[child.list][it] = true);
        }
        for middle in 0..count {
            let onward = precedes[middle].clone();
            for row in precedes.iter_mut().filter(|row| row[middle]) {
                row.iter_mut().zip(&onward).for_each(|(ours, theirs)| *ours |= theirs);
            }
        }
        precedes
    }
}
