//! Makes the changes to the children of an element, parameter by parameter.

use std::cell::OnceCell;

use super::fresh::name_within;
use super::pairing::Pairing;
use super::{Comparison, are_alike, is_cleared};
use crate::chars;
use crate::edit::align::{self, Pairs};
use crate::edit::error::EditError;
use crate::edit::field_children::{FEW_CHILDREN, FieldChildren, group_of};
use crate::edit::patch::{Content, Part, Patch};
use crate::edit::written::{Written, feature, hash};
use crate::model::{Child, Presence, Shape, Term};
use crate::write::Role;

/// The three parents of the items that are being compared.
#[derive(Clone, Copy)]
pub(super) struct Parents<'f, 'a> {
    pub(super) source: usize,
    pub(super) old: &'f Written<'a>,
    pub(super) new: &'f Written<'a>,
    /// Whether it is a wrapper that the new value does without. `new` is then the old one again.
    pub(super) is_emptied: bool,
}

/// The items of one parameter, or with no `child` those of mixed content or of a tree.
pub(super) struct List<'f, 'a> {
    pub(super) parents: Parents<'f, 'a>,
    pub(super) child: Option<&'static Child>,
    sources: &'f FieldChildren,
    pub(super) old: &'f FieldChildren,
    pub(super) new: &'f FieldChildren,
    homes: OnceCell<Pairs>,
}

impl<'f, 'a> List<'f, 'a> {
    pub(super) fn new(
        parents: Parents<'f, 'a>,
        child: Option<&'static Child>,
        [sources, old, new]: [&'f FieldChildren; 3],
    ) -> Self {
        Self { parents, child, sources, old, new, homes: OnceCell::new() }
    }

    fn group(&self) -> Option<&'static Shape> {
        self.child.and_then(group_of)
    }

    fn is_ordered(&self) -> bool {
        self.child.is_none_or(|child| child.is_ordered)
    }

    pub(super) fn old_fingerprint(&self, item: usize) -> u64 {
        self.parents
            .old
            .fingerprint_within(self.group().unwrap_or(&Shape::EMPTY), self.old.item(item))
    }

    pub(super) fn new_fingerprint(&self, item: usize) -> u64 {
        self.parents
            .new
            .fingerprint_within(self.group().unwrap_or(&Shape::EMPTY), self.new.item(item))
    }

    /// Whether two items are written in just the same way.
    pub(super) fn is_same(&self, old: usize, new: usize) -> bool {
        // The note on an obsolete member of a group lies outside the group's elements.
        let has_notes =
            self.group().is_some() && !self.parents.old.trace().deferred_errors.is_empty();
        !has_notes
            && self.parents.old.spells_alike(
                self.old.item(old),
                self.parents.new,
                self.new.item(new),
            )
    }

    pub(super) fn is_equal(&self, old: usize, new: usize) -> bool {
        // Only a difference in the order of a set or a map, or in prefixes, is left to find.
        let is_comparable = self.parents.old.is_stable() && self.group().is_none();
        self.is_same(old, new)
            || (is_comparable && self.old_fingerprint(old) == self.new_fingerprint(new))
    }

    /// Whether the whole list has its old value.
    fn is_unchanged(&self) -> bool {
        let sum = |count: usize, fingerprint: &dyn Fn(usize) -> u64| {
            (0..count).map(fingerprint).fold(0, u64::wrapping_add)
        };
        let count = self.old.len();
        let is_equal = |at| {
            self.is_same(at, at)
                || (self.parents.old.is_stable()
                    && self.old_fingerprint(at) == self.new_fingerprint(at))
        };
        count == self.new.len()
            && ((0..count).all(is_equal)
                || (!self.is_ordered()
                    && self.parents.old.is_stable()
                    && sum(count, &|it| self.old_fingerprint(it))
                        == sum(count, &|it| self.new_fingerprint(it))))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Before,
    Instead,
    After,
}

/// A place at one of the source's children.
type InsertPoint = (usize, Side);

/// What becomes of the source's children. Each of the two lists is mostly in order, or in the reverse
/// one, and so quick to sort.
#[derive(Default)]
pub(super) struct Changes {
    added: Vec<(InsertPoint, Part)>,
    removed: Vec<usize>,
}

impl Changes {
    pub(super) const END: InsertPoint = (usize::MAX, Side::After);

    fn add(&mut self, insert_point: InsertPoint, parts: impl IntoIterator<Item = Part>) {
        self.added.extend(parts.into_iter().map(|part| (insert_point, part)));
    }

    fn remove(&mut self, children: &[usize]) {
        self.removed.extend(children);
    }

    pub(super) fn into_content(mut self, children: impl Iterator<Item = usize>) -> Content {
        self.added
            .retain(|change| !matches!(change, ((at, Side::Instead), Part::Kept(it)) if at == it));
        if self.added.is_empty() && self.removed.is_empty() {
            return Content::Same;
        }
        Content::Children(self.into_parts(children))
    }

    /// The `children` with these changes.
    fn into_parts(mut self, children: impl Iterator<Item = usize>) -> Vec<Part> {
        self.added.sort_by_key(|change| change.0);
        self.removed.sort_unstable();
        let mut added = self.added.into_iter().peekable();
        let mut removed = self.removed.into_iter().peekable();
        let mut parts = Vec::with_capacity(FEW_CHILDREN);
        for child in children {
            let mut is_kept = true;
            while let Some(gone) = removed.next_if(|&it| it <= child) {
                is_kept &= gone != child;
            }
            while let Some((insert_point, part)) =
                added.next_if(|it| it.0 <= (child, Side::Instead))
            {
                is_kept &= insert_point != (child, Side::Instead);
                parts.push(part);
            }
            parts.extend(is_kept.then_some(Part::Kept(child)));
        }
        parts.extend(added.map(|change| change.1));
        parts
    }
}

impl<'a> Comparison<'a> {
    /// Compares the children that `shape`, an element's or a group's, declares.
    pub(super) fn parameters(
        &self,
        parents: Parents<'_, 'a>,
        shape: &'static Shape,
        children: (
            impl Iterator<Item = usize>,
            impl Iterator<Item = usize>,
            impl Iterator<Item = usize>,
        ),
        changes: &mut Changes,
    ) {
        let sources = self.original.children_by_field(shape, children.0);
        let olds = parents.old.children_by_field(shape, children.1);
        let news = parents.new.children_by_field(shape, children.2);
        for (index, child) in shape.children.iter().enumerate() {
            let list =
                List::new(parents, Some(child), [&sources[index], &olds[index], &news[index]]);
            if child.obsolete.is_some() {
                let new = Some(parents.new).filter(|_| !parents.is_emptied);
                if is_cleared(Some(parents.old), new, child.parameter) {
                    changes.remove(&list.sources.elements);
                }
            } else if list.sources.is_empty() {
                let earlier = sources[..index].iter().filter_map(|it| it.elements.last()).max();
                let later = sources[index..].iter().filter_map(|it| it.elements.first()).min();
                let insert_point =
                    earlier.map(|&it| (it, Side::After)).or(later.map(|&it| (it, Side::Before)));
                self.defaults(&list, insert_point.unwrap_or(Changes::END), changes);
            } else if !self.in_place(&list, child, changes) {
                if shape.options.is_choice && list.new.is_empty() && !list.old.is_empty() {
                    self.check_branch(&list);
                }
                self.rearrange(&list, self.pair(&list), changes);
            }
        }
    }

    /// Refuses to leave a variant of a choice that has hidden data.
    fn check_branch(&self, list: &List<'_, 'a>) {
        let sources = list.sources.item(0);
        if let Some(hidden) =
            self.note_removed(list.parents.old, list.child, sources, list.old.item(0))
        {
            self.refuse(sources[0], EditError::Variant(hidden));
        }
    }

    /// Removes, adds, moves and changes the items of `list` as `pairing` says.
    pub(super) fn rearrange(&self, list: &List<'_, 'a>, pairing: Pairing, changes: &mut Changes) {
        let List { parents, sources, old, new, .. } = list;
        let Pairing { pairs, is_equal } = pairing;
        let is_ordered = list.is_ordered();
        let stays = if is_ordered {
            align::in_order(&pairs)
        } else {
            pairs.iter().map(Option::is_some).collect()
        };
        if old.len() == new.len() && stays.iter().chain(&is_equal).all(|&it| it) {
            return;
        }
        if parents.old.shape().is_ambiguous && old.len() != new.len() {
            self.doubt();
        }
        let taken = align::taken(&pairs, old.len());
        for home in
            (0..old.len()).filter(|&it| !taken[it]).filter_map(|it| self.sources_of(list, it))
        {
            changes.remove(home);
        }
        let mut insert_point = match (sources.elements.first(), sources.elements.last()) {
            (Some(&first), _) if is_ordered => (first, Side::Before),
            (_, Some(&last)) => (last, Side::After),
            _ => Changes::END,
        };
        for (index, pair) in pairs.into_iter().enumerate() {
            let (Some(pair), Some(home)) = (pair, pair.and_then(|it| self.sources_of(list, it)))
            else {
                changes.add(insert_point, self.fresh_items(*parents, new.item(index)));
                continue;
            };
            let olds = old.item(pair);
            let news = new.item(index);
            if !stays[index] {
                changes.remove(home);
            } else if is_ordered {
                insert_point = (home[home.len() - 1], Side::After);
            }
            match (is_equal[index], stays[index], list.group()) {
                (true, true, _) => {}
                (true, false, _) => changes.add(insert_point, home.iter().copied().map(Part::Kept)),
                (false, stays, Some(group)) => {
                    let [sources, olds, news] = [home, olds, news].map(|it| it.iter().copied());
                    if stays {
                        self.parameters(*parents, group, (sources, olds, news), changes);
                    } else {
                        let mut within = Changes::default();
                        self.parameters(
                            *parents,
                            group,
                            (sources.clone(), olds, news),
                            &mut within,
                        );
                        changes.add(insert_point, within.into_parts(sources));
                    }
                }
                (false, stays, None) => {
                    let insert_point = if stays { (home[0], Side::Instead) } else { insert_point };
                    changes.add(insert_point, [self.changed(*parents, home[0], olds[0], news[0])]);
                }
            }
        }
    }

    /// For a parameter that the source lacks, so that the old items are its default. New ones go to `insert_point`.
    fn defaults(&self, list: &List<'_, 'a>, insert_point: InsertPoint, changes: &mut Changes) {
        let List { parents, child, sources, old, new, .. } = *list;
        let is_implied = |it: &&Child| it.presence == Presence::Required && it.max == 1;
        if let Some(group) = child.filter(is_implied).and_then(group_of) {
            let [olds, news] = [(parents.old, old), (parents.new, new)].map(|(parent, field)| {
                parent.children_by_field(group, field.elements.iter().copied())
            });
            for ((member, old), new) in group.children.iter().zip(&olds).zip(&news) {
                self.defaults(
                    &List::new(parents, Some(member), [sources, old, new]),
                    insert_point,
                    changes,
                );
            }
            return;
        } else if list.is_unchanged() {
            return;
        }
        self.doubt();
        let inside = child.map(Child::inside).filter(|it| !it.children.is_empty() && !it.is_mixed);
        let (Some(inside), &[old], &[new]) = (inside, &old.elements[..], &new.elements[..]) else {
            return changes.add(insert_point, self.fresh_items(parents, &new.elements));
        };
        // A new wrapper need not hold the defaults that stay.
        let old = parents.old.child(old);
        let new = parents.new.child(new);
        let mut within = Changes::default();
        let children = (std::iter::empty(), old.children(), new.children());
        self.parameters(Parents { old: &old, new: &new, ..parents }, inside, children, &mut within);
        let name = name_within(&new, parents.new, self.original.name(parents.source).uri());
        changes.add(
            insert_point,
            [self.fresh_around(&new, name, within.into_parts(std::iter::empty()))],
        );
    }

    /// Deals with an element that appears in the source though it counts as absent, in the old value or
    /// in the new. Tells whether the parameter has one.
    fn in_place(&self, list: &List<'_, 'a>, child: &'static Child, changes: &mut Changes) -> bool {
        let List { parents, sources, old, new, .. } = *list;
        let (&[source], false) = (&sources.elements[..], child.max > 1 || child.is_group()) else {
            return false;
        };
        let original = self.original;
        let is_empty = || {
            original.subtree(source).len() == 1
                && original.attributes(source).is_empty()
                && chars::is_blank(&original.own_text(source))
        };
        let may_stay =
            || child.is_wrapper() && !parents.new.has_note(Role::NoWrapper, child.name.local);
        let patch = match (&old.elements[..], &new.elements[..]) {
            (&[old], []) if may_stay() && !shows_absence(child) => {
                self.element(source, Some(&parents.old.child(old)), None)
            }
            (old, new @ &[index])
                if old.is_empty()
                    || (child.options.empty_is_none
                        && is_empty()
                        && !parents.old.spells_alike(old, parents.new, new)) =>
            {
                let new = parents.new.child(index);
                self.doubt();
                if !matches!(child.term, Term::Named(_))
                    && new.name().1 != original.name(source).local()
                {
                    self.check_absent(source, child);
                    changes.add((source, Side::Instead), self.fresh_items(parents, &[index]));
                    return true;
                }
                self.element(source, None, Some(&new))
            }
            _ => return false,
        };
        changes.add((source, Side::Instead), [patch.into_part()]);
        true
    }

    /// A part for each new element; and the sources of the old ones, in their order.
    pub(super) fn sequence(
        &self,
        list: &List<'_, 'a>,
        pairing: Pairing,
    ) -> (Vec<Part>, Vec<usize>) {
        let mut parts = Vec::new();
        for (index, (pair, &element)) in
            pairing.pairs.into_iter().zip(&list.new.elements).enumerate()
        {
            match pair
                .and_then(|pair| Some((self.sources_of(list, pair)?[0], list.old.elements[pair])))
            {
                Some((home, _)) if pairing.is_equal[index] => parts.push(Part::Kept(home)),
                Some((home, old)) => parts.push(self.changed(list.parents, home, old, element)),
                None => parts.extend(self.fresh_items(list.parents, &[element])),
            }
        }
        let homes = (0..list.old.len()).filter_map(|old| self.sources_of(list, old));
        let mut used: Vec<usize> = homes.map(|home| home[0]).collect();
        used.sort_unstable();
        (parts, used)
    }

    fn fresh_items(&self, parents: Parents<'_, 'a>, elements: &[usize]) -> Vec<Part> {
        self.fresh_children(
            parents.new,
            elements.iter().copied(),
            self.original.name(parents.source).uri(),
        )
    }

    fn changed(&self, parents: Parents<'_, 'a>, source: usize, old: usize, new: usize) -> Part {
        let old = parents.old.child(old);
        let new = parents.new.child(new);
        if old.name() == new.name() {
            return self.element(source, Some(&old), Some(&new)).into_part();
        }
        let name = name_within(&new, parents.new, self.original.name(parents.source).uri());
        if are_alike(&old, &new) {
            Patch { name: Some(name), ..self.element(source, Some(&old), Some(&new)) }.into_part()
        } else {
            self.check_variant(source, &old, false);
            self.fresh(&new, name)
        }
    }

    /// The elements that the item `old` of `list` was read from, unless it is a default.
    pub(super) fn sources_of<'f>(&self, list: &List<'f, 'a>, old: usize) -> Option<&'f [usize]> {
        let homes = list
            .homes
            .get_or_init(|| self.homes(list.parents.old, list.child, list.sources, list.old));
        Some(list.sources.item(homes[old]?))
    }

    /// For each of the items `old` of `parent`, the one of the `sources` that it was read from.
    pub(super) fn homes(
        &self,
        parent: &Written<'_>,
        child: Option<&Child>,
        sources: &FieldChildren,
        old: &FieldChildren,
    ) -> Pairs {
        let is_in_order = child.is_none_or(|child| child.is_ordered) && !parent.is_rebuilt;
        if sources.len() == old.len() && (old.len() <= 1 || is_in_order) {
            return (0..old.len()).map(Some).collect();
        }
        self.doubt();
        let found: Vec<_> = (0..sources.len()).map(|it| self.features(sources.item(it))).collect();
        let wanted: Vec<_> = (0..old.len()).map(|it| parent.features(old.item(it))).collect();
        let mut homes = align::similar(&found, &wanted);
        align::pair_rest(&mut homes, sources.len());
        homes
    }

    /// The values in some `elements` of the source.
    fn features(&self, elements: &[usize]) -> Vec<u64> {
        let original = self.original;
        let mut features = Vec::new();
        for index in elements.iter().flat_map(|&element| original.subtree(element)) {
            let name = original.name(index).local();
            features.extend([hash(name), feature(name, &original.own_text(index))]);
            let attributes = original.attributes(index);
            features
                .extend(attributes.iter().map(|(name, it)| feature(name.1, &original.value(it))));
        }
        features
    }
}

/// Whether a list in `wrapper` would be empty with it, and `None` without.
fn shows_absence(wrapper: &Child) -> bool {
    wrapper.inside().children.iter().any(|it| it.max > 1 && it.presence == Presence::Optional)
}
