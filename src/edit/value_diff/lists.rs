//! Finds, parameter by parameter, which items were added, removed, moved or changed.

use super::{Comparison, fresh_around, fresh_child, name_within};
use crate::chars;
use crate::edit::align::{self, Pairs};
use crate::edit::lanes::{self, Lane, group_of};
use crate::edit::patch::{Content, Part, Patch};
use crate::edit::written::{Written, feature, hash};
use crate::model::{Child, Presence, Shape, Term};

/// The three parents of the items that are being compared.
#[derive(Clone, Copy)]
pub(super) struct Family<'a> {
    pub(super) source: usize,
    pub(super) old: &'a Written<'a>,
    pub(super) new: &'a Written<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Before,
    Instead,
    After,
}

/// A place at one of the source's children.
type Spot = (usize, Side);

/// What becomes of the source's children. `None` removes one.
#[derive(Default)]
pub(super) struct Changes(Vec<(Spot, Option<Part>)>);

impl Changes {
    pub(super) const END: Spot = (usize::MAX, Side::After);

    fn add(&mut self, spot: Spot, parts: impl IntoIterator<Item = Part>) {
        self.0.extend(parts.into_iter().map(|part| (spot, Some(part))));
    }

    fn remove(&mut self, children: &[usize]) {
        self.0.extend(children.iter().map(|&child| ((child, Side::Instead), None)));
    }

    pub(super) fn into_content(mut self, children: impl Iterator<Item = usize>) -> Content {
        self.0.retain(
            |change| !matches!(change, ((at, Side::Instead), Some(Part::Kept(it))) if at == it),
        );
        if self.0.is_empty() {
            return Content::Same;
        }
        self.0.sort_by_key(|change| change.0);
        let (mut changes, mut parts) = (self.0.into_iter().peekable(), Vec::new());
        for child in children {
            let mut is_kept = true;
            while let Some((spot, part)) = changes.next_if(|it| it.0 <= (child, Side::Instead)) {
                is_kept &= spot != (child, Side::Instead);
                parts.extend(part);
            }
            parts.extend(is_kept.then_some(Part::Kept(child)));
        }
        parts.extend(changes.filter_map(|change| change.1));
        Content::Children(parts)
    }
}

/// Whether an element of another name can be made from `old` by renaming it.
pub(super) fn are_alike(old: &Written<'_>, new: &Written<'_>) -> bool {
    let (one, other) = (old.traced.shape, new.traced.shape);
    let form =
        |it: &Shape| (!it.has_attributes && it.children.is_empty()).then_some(it.layout.has_text);
    old.traced.is_tree == new.traced.is_tree
        && (std::ptr::eq(one, other) || (form(one).is_some() && form(one) == form(other)))
}

/// For each new item: the old one that it stems from, and whether the two are known to be equal.
fn match_items(
    family: Family<'_>,
    child: Option<&Child>,
    old: &Lane,
    new: &Lane,
) -> (Pairs, Vec<bool>) {
    let is_same =
        |o: usize, n: usize| family.old.spells_alike(old.item(o), family.new, new.item(n));
    let shorter = old.len().min(new.len());
    let head = (0..shorter).take_while(|&at| is_same(at, at)).count();
    let tail =
        (1..=shorter - head).take_while(|at| is_same(old.len() - at, new.len() - at)).count();
    let (olds, news) = (head..old.len() - tail, head..new.len() - tail);
    let (mut middle, mut is_equal) = (vec![None; news.len()], vec![true; new.len()]);
    if olds.len() == 1 && news.len() == 1 {
        (middle[0], is_equal[head]) = (Some(0), false);
    } else if !olds.is_empty() && !news.is_empty() {
        let shape = child.and_then(group_of).unwrap_or(&Shape::EMPTY);
        let old_keys: Vec<_> =
            olds.clone().map(|it| family.old.fingerprint_within(shape, old.item(it))).collect();
        let new_keys: Vec<_> =
            news.clone().map(|it| family.new.fingerprint_within(shape, new.item(it))).collect();
        middle = align::equal(&old_keys, &new_keys);
        let taken = align::taken(&middle, olds.len());
        let gaps = match child {
            Some(child) if !child.is_ordered => vec![(0..olds.len(), 0..news.len())],
            _ => align::gaps(&middle, olds.len()),
        };
        for (gone, added) in gaps {
            let gone: Vec<usize> = gone.filter(|&it| !taken[it]).collect();
            let added: Vec<usize> = added.filter(|&it| middle[it].is_none()).collect();
            let old_features: Vec<_> =
                gone.iter().map(|it| family.old.features(old.item(head + it))).collect();
            let new_features: Vec<_> =
                added.iter().map(|it| family.new.features(new.item(head + it))).collect();
            for (at, pair) in added.into_iter().zip(align::similar(&old_features, &new_features)) {
                (middle[at], is_equal[head + at]) = (pair.map(|it| gone[it]), false);
            }
        }
    }
    let middle = middle.into_iter().map(|pair| pair.map(|it| head + it));
    ((0..head).map(Some).chain(middle).chain((olds.end..old.len()).map(Some)).collect(), is_equal)
}

impl Comparison<'_> {
    /// Compares the children that `shape`, an element's or a group's, declares.
    pub(super) fn parameters(
        &self,
        family: Family<'_>,
        shape: &'static Shape,
        children: (
            impl Iterator<Item = usize>,
            impl Iterator<Item = usize>,
            impl Iterator<Item = usize>,
        ),
        changes: &mut Changes,
    ) {
        let sources = lanes::sort(shape, children.0, |child| self.original.resolved_name(child));
        let (olds, news) =
            (family.old.lanes(shape, children.1), family.new.lanes(shape, children.2));
        for (index, child) in shape.children.iter().enumerate() {
            let earlier = sources[..index].iter().filter_map(|it| it.elements.last()).max();
            let later = sources[index..].iter().filter_map(|it| it.elements.first()).min();
            let spot = earlier.map(|&it| (it, Side::After)).or(later.map(|&it| (it, Side::Before)));
            let lanes = [&sources[index], &olds[index], &news[index]];
            self.list(family, Some(child), lanes, spot.unwrap_or(Changes::END), changes);
        }
    }

    /// Compares the items of one parameter. They go to `vacancy` if the source has none.
    pub(super) fn list(
        &self,
        family: Family<'_>,
        child: Option<&'static Child>,
        lanes @ [sources, old, new]: [&Lane; 3],
        vacancy: Spot,
        changes: &mut Changes,
    ) {
        let (Some(&first), Some(&last)) = (sources.elements.first(), sources.elements.last())
        else {
            return self.defaults(family, child, [old, new], vacancy, changes);
        };
        if child.is_some_and(|child| self.in_place(family, child, lanes, changes)) {
            return;
        }
        let (pairs, is_equal) = match_items(family, child, old, new);
        let is_ordered = child.is_none_or(|it| it.is_ordered);
        let stays = if is_ordered {
            align::in_order(&pairs)
        } else {
            pairs.iter().map(Option::is_some).collect()
        };
        if old.len() == new.len() && stays.iter().chain(&is_equal).all(|&it| it) {
            return;
        }
        let homes = self.homes(family, is_ordered, sources, old);
        let taken = align::taken(&pairs, old.len());
        for home in (0..old.len()).filter(|&it| !taken[it]).filter_map(|it| homes[it]) {
            changes.remove(sources.item(home));
        }
        let mut spot = if is_ordered { (first, Side::Before) } else { (last, Side::After) };
        for (index, pair) in pairs.into_iter().enumerate() {
            let (Some(pair), Some(home)) = (pair, pair.and_then(|it| homes[it])) else {
                changes.add(spot, self.fresh(family, new.item(index)));
                continue;
            };
            let (home, olds, news) = (sources.item(home), old.item(pair), new.item(index));
            if !stays[index] {
                changes.remove(home);
            } else if is_ordered {
                spot = (home[home.len() - 1], Side::After);
            }
            match (is_equal[index], stays[index], child.and_then(group_of)) {
                (true, true, _) => {}
                (true, false, _) => changes.add(spot, home.iter().copied().map(Part::Kept)),
                (false, true, Some(group)) => {
                    let [home, olds, news] = [home, olds, news].map(|it| it.iter().copied());
                    self.parameters(family, group, (home, olds, news), changes);
                }
                (false, false, Some(_)) => changes.add(spot, self.fresh(family, news)),
                (false, stays, None) => {
                    let spot = if stays { (home[0], Side::Instead) } else { spot };
                    changes.add(spot, [self.changed(family, home[0], olds[0], news[0])]);
                }
            }
        }
    }

    /// For a parameter that the source lacks, so that `old` is its default.
    fn defaults(
        &self,
        family: Family<'_>,
        child: Option<&'static Child>,
        [old, new]: [&Lane; 2],
        spot: Spot,
        changes: &mut Changes,
    ) {
        let is_implied = |it: &&Child| it.presence == Presence::Required && it.max == 1;
        if let Some(group) = child.filter(is_implied).and_then(group_of) {
            let [olds, news] = [(family.old, old), (family.new, new)]
                .map(|(parent, lane)| parent.lanes(group, lane.elements.iter().copied()));
            for ((member, old), new) in group.children.iter().zip(&olds).zip(&news) {
                self.defaults(family, Some(member), [old, new], spot, changes);
            }
            return;
        }
        let (pairs, is_equal) = match_items(family, child, old, new);
        let shape = child.and_then(group_of).unwrap_or(&Shape::EMPTY);
        let is_same = |(at, pair): (usize, &Option<usize>)| {
            pair.filter(|&pair| pair == at || child.is_some_and(|it| !it.is_ordered)).is_some_and(
                |pair| {
                    is_equal[at]
                        || family.old.fingerprint_within(shape, old.item(pair))
                            == family.new.fingerprint_within(shape, new.item(at))
                },
            )
        };
        if old.len() == new.len() && pairs.iter().enumerate().all(is_same) {
            return;
        }
        let inside = child.map(Child::inside).filter(|it| !it.children.is_empty() && !it.is_mixed);
        let (Some(inside), &[old], &[new]) = (inside, &old.elements[..], &new.elements[..]) else {
            return changes.add(spot, self.fresh(family, &new.elements));
        };
        // A new wrapper need not hold the defaults that stay.
        let (old, new, mut within) =
            (family.old.child(old), family.new.child(new), Changes::default());
        let children = (std::iter::empty(), old.children(), new.children());
        self.parameters(Family { old: &old, new: &new, ..family }, inside, children, &mut within);
        let name = name_within(&new, family.new, self.original.name(family.source).uri());
        let parts = within.0.into_iter().filter_map(|change| change.1).collect();
        changes.add(spot, [fresh_around(&new, name, parts)]);
    }

    /// Deals with an element that stands in the source though it counts as absent, in the old value or
    /// in the new. Tells whether the parameter has one.
    fn in_place(
        &self,
        family: Family<'_>,
        child: &'static Child,
        lanes: [&Lane; 3],
        changes: &mut Changes,
    ) -> bool {
        let ([&[source], old, new], false) =
            (lanes.map(|it| &it.elements[..]), child.max > 1 || child.is_group())
        else {
            return false;
        };
        let original = self.original;
        let shows_absence = |it: &Child| {
            it.max > 1
                && (it.presence == Presence::Optional
                    || (self.is_wary && it.presence == Presence::Defaulted))
        };
        let is_empty = || {
            original.subtree(source).len() == 1
                && original.attributes(source).is_empty()
                && chars::is_blank(&original.own_text(source))
        };
        let inside = child.inside().children;
        let patch = match (old, new) {
            (&[old], []) if !inside.is_empty() && !inside.iter().any(shows_absence) => {
                self.element(source, Some(&family.old.child(old)), None)
            }
            (_, &[index])
                if old.is_empty()
                    || (child.reading.empty_is_none
                        && is_empty()
                        && !family.old.spells_alike(old, family.new, new)) =>
            {
                let new = family.new.child(index);
                if !matches!(child.term, Term::Named(_))
                    && new.name().1 != original.name(source).local()
                {
                    changes.add((source, Side::Instead), self.fresh(family, &[index]));
                    return true;
                }
                self.element(source, None, Some(&new))
            }
            _ => return false,
        };
        changes.add((source, Side::Instead), [patch.into_part()]);
        true
    }

    /// Whether the items of a list are as many as before, and none has moved.
    pub(super) fn keeps_places(&self, family: Family<'_>, old: &Lane, new: &Lane) -> bool {
        old.len() == new.len()
            && match_items(family, None, old, new).0.into_iter().eq((0..old.len()).map(Some))
    }

    /// A part for each new element; and the sources of the old ones, in their order.
    pub(super) fn sequence(
        &self,
        family: Family<'_>,
        [sources, old, new]: [&Lane; 3],
    ) -> (Vec<Part>, Vec<usize>) {
        let (pairs, is_equal) = match_items(family, None, old, new);
        let homes = self.homes(family, true, sources, old);
        let mut parts = Vec::new();
        for (index, (pair, &element)) in pairs.into_iter().zip(&new.elements).enumerate() {
            match pair.and_then(|pair| Some((sources.elements[homes[pair]?], old.elements[pair]))) {
                Some((home, _)) if is_equal[index] => parts.push(Part::Kept(home)),
                Some((home, old)) => parts.push(self.changed(family, home, old, element)),
                None => parts.extend(self.fresh(family, &[element])),
            }
        }
        let mut used: Vec<usize> =
            homes.into_iter().flatten().map(|it| sources.elements[it]).collect();
        used.sort_unstable();
        (parts, used)
    }

    fn fresh(&self, family: Family<'_>, elements: &[usize]) -> Vec<Part> {
        let uri = self.original.name(family.source).uri();
        elements.iter().map(|&element| fresh_child(family.new, element, uri)).collect()
    }

    fn changed(&self, family: Family<'_>, source: usize, old: usize, new: usize) -> Part {
        let (old, new) = (family.old.child(old), family.new.child(new));
        let name = name_within(&new, family.new, self.original.name(family.source).uri());
        if old.name() == new.name() {
            self.element(source, Some(&old), Some(&new)).into_part()
        } else if are_alike(&old, &new) {
            Patch { name: Some(name), ..self.element(source, Some(&old), Some(&new)) }.into_part()
        } else {
            super::fresh(&new, name)
        }
    }

    /// For each old item, the one of the source that it was read from.
    fn homes(&self, family: Family<'_>, is_ordered: bool, sources: &Lane, old: &Lane) -> Pairs {
        if sources.len() == old.len() && (old.len() == 1 || (is_ordered && !self.is_wary)) {
            return (0..old.len()).map(Some).collect();
        }
        let found: Vec<_> = (0..sources.len()).map(|it| self.features(sources.item(it))).collect();
        let wanted: Vec<_> = (0..old.len()).map(|it| family.old.features(old.item(it))).collect();
        let mut homes = align::similar(&found, &wanted);
        align::pair_rest(&mut homes, sources.len());
        homes
    }

    /// The values in some `elements` of the source.
    fn features(&self, elements: &[usize]) -> Vec<u64> {
        let (original, mut features) = (self.original, Vec::new());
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
