//! Decides which new item of a list is which old one.
//!
//! Items of one identity are one. Those that are left pair by likeness, unless hidden data is at stake.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Comparison;
use super::hidden::Hidden;
use super::lists::List;
use crate::edit::align::{self, Pairs};
use crate::edit::error::EditError;
use crate::edit::identity::{self, Basis, Identity};

pub(super) struct Pairing {
    /// For each new item, the old one that it stems from.
    pub(super) pairs: Pairs,
    /// For each new item, whether it is known to equal that.
    pub(super) is_equal: Vec<bool>,
}

impl Pairing {
    /// Whether there are still `count` items, and none has moved.
    pub(super) fn keeps_places(&self, count: usize) -> bool {
        self.pairs.iter().copied().eq((0..count).map(Some))
    }
}

/// The old and the new items of one identity, each in order.
struct Class<'c> {
    olds: &'c [usize],
    news: &'c [usize],
}

/// Calls `visit` with each class of items that has the same key. Each item comes with its key.
fn for_each_class(
    mut olds: Vec<(u64, usize)>,
    mut news: Vec<(u64, usize)>,
    mut visit: impl FnMut(Class<'_>),
) {
    olds.sort_unstable();
    news.sort_unstable();
    let mut rest = &olds[..];
    let mut items = Vec::new();
    for run in news.chunk_by(|a, b| a.0 == b.0) {
        let key = run[0].0;
        rest = &rest[rest.iter().take_while(|old| old.0 < key).count()..];
        items.clear();
        items.extend(rest.iter().take_while(|old| old.0 == key).map(|old| old.1));
        let count = items.len();
        items.extend(run.iter().map(|new| new.1));
        if count > 0 {
            visit(Class { olds: &items[..count], news: &items[count..] });
        }
    }
}

impl List<'_, '_> {
    fn old_identity(&self, item: usize) -> Identity {
        identity::of(self.parents.old.traced, self.child, self.old.item(item))
    }

    fn new_identity(&self, item: usize) -> Identity {
        identity::of(self.parents.new.traced, self.child, self.new.item(item))
    }

    fn is_positional(&self) -> bool {
        match self.child {
            Some(child) => child.options.is_positional,
            None => {
                self.parents.new.shape().children.iter().any(|child| child.options.is_positional)
            }
        }
    }

    /// Pairs the items `olds` and `news` by the values that they share.
    fn pair_by_likeness(&self, olds: &[usize], news: &[usize]) -> Pairs {
        if let ([_], [_]) = (olds, news) {
            return vec![Some(0)];
        }
        let olds: Vec<_> =
            olds.iter().map(|&it| self.parents.old.features(self.old.item(it))).collect();
        let news: Vec<_> =
            news.iter().map(|&it| self.parents.new.features(self.new.item(it))).collect();
        align::similar(&olds, &news)
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn pair(&self, list: &List<'_, 'a>) -> Pairing {
        let old = list.old.len();
        let new = list.new.len();
        let shorter = old.min(new);
        let head = (0..shorter).take_while(|&at| list.is_same(at, at)).count();
        let is_by_index = list.is_positional() || list.child.is_some_and(|child| child.max == 1);
        let ends =
            (1..=shorter - head).take_while(|at| !is_by_index && list.is_same(old - at, new - at));
        let tail = ends.count();
        let at_ends = |at: usize| match at {
            _ if at < head => Some(at),
            _ if at >= new - tail => Some(at + old - new),
            _ => None,
        };
        let mut pairs: Pairs = (0..new).map(at_ends).collect();
        let olds = head..old - tail;
        let news = head..new - tail;
        if is_by_index {
            let is_replaced = head < shorter && !list.is_positional() && Self::has_other_key(list);
            (head..shorter).filter(|_| !is_replaced).for_each(|at| pairs[at] = Some(at));
        } else if olds.len() == 1
            && news.len() == 1
            && list.old_identity(head).whole == list.new_identity(head).whole
        {
            pairs[head] = Some(head);
        } else if !olds.is_empty() || !news.is_empty() {
            self.pair_by_identity(list, &mut pairs, olds, news);
        }
        self.settle_rest(list, &mut pairs);
        let is_equal = |(at, pair): (usize, &Option<usize>)| {
            pair.is_some_and(|pair| at_ends(at) == Some(pair) || list.is_equal(pair, at))
        };
        Pairing { is_equal: pairs.iter().enumerate().map(is_equal).collect(), pairs }
    }

    /// Pairs the items `olds` and `news`. All others are equal, and have been paired.
    fn pair_by_identity(
        &self,
        list: &List<'_, 'a>,
        pairs: &mut Pairs,
        olds: Range<usize>,
        news: Range<usize>,
    ) {
        let mut old_keys: Vec<_> =
            olds.clone().map(|it| (list.old_identity(it).whole, it)).collect();
        let mut new_keys: Vec<_> =
            news.clone().map(|it| (list.new_identity(it).whole, it)).collect();
        // An item at either end may have a twin among these.
        let mut outer = (0..news.start).chain(news.end..pairs.len()).peekable();
        if outer.peek().is_some() {
            let touched: HashSet<u64> = old_keys.iter().chain(&new_keys).map(|it| it.0).collect();
            for (key, new) in outer
                .map(|it| (list.new_identity(it).whole, it))
                .filter(|it| touched.contains(&it.0))
            {
                old_keys.extend(pairs[new].map(|old| (key, old)));
                new_keys.push((key, new));
            }
        }
        let mut crowded = Vec::new();
        for_each_class(old_keys, new_keys, |class| match class {
            Class { olds: &[old], news: &[new] } => pairs[new] = Some(old),
            _ => crowded.push((class.olds.to_vec(), class.news.to_vec())),
        });
        if crowded.is_empty() {
            return;
        }
        // Their neighbours tell best which of several equal items is which.
        let old_prints: Vec<u64> = olds.clone().map(|it| list.old_fingerprint(it)).collect();
        let new_prints: Vec<u64> = news.clone().map(|it| list.new_fingerprint(it)).collect();
        for (new, old) in news.zip(align::equal(&old_prints, &new_prints)) {
            pairs[new] = pairs[new].or(old.map(|it| olds.start + it));
        }
        for (olds, news) in &crowded {
            self.pair_class(list, pairs, &Class { olds, news });
        }
    }

    /// Settles a class in which `pairs` has only equal items so far.
    fn pair_class(&self, list: &List<'_, 'a>, pairs: &mut Pairs, class: &Class<'_>) {
        let Class { olds, news } = *class;
        let mut own: Pairs =
            news.iter().map(|&new| olds.binary_search(&pairs[new]?).ok()).collect();
        if own.iter().copied().eq((0..olds.len()).map(Some)) {
            return;
        }
        let hidden: Vec<Vec<Hidden>> = olds.iter().map(|&old| self.hidden_in(list, old)).collect();
        if hidden.iter().all(Vec::is_empty) {
            Self::pair_rest_by_likeness(list, class, &mut own);
        } else {
            own = self.pair_with_hidden_data(list, class, &hidden);
        }
        for (&new, old) in news.iter().zip(own) {
            pairs[new] = old.map(|it| olds[it]);
        }
    }

    /// Completes `own`, whose indices count within `class`. No item has hidden data, so a wrong pair
    /// loses nothing.
    fn pair_rest_by_likeness(list: &List<'_, 'a>, class: &Class<'_>, own: &mut Pairs) {
        let Class { olds, news } = *class;
        let taken = align::taken(own, olds.len());
        let gone: Vec<usize> = (0..olds.len()).filter(|&it| !taken[it]).collect();
        let added: Vec<usize> = (0..news.len()).filter(|&it| own[it].is_none()).collect();
        let gone_items: Vec<usize> = gone.iter().map(|&it| olds[it]).collect();
        let added_items: Vec<usize> = added.iter().map(|&it| news[it]).collect();
        let alike = list.pair_by_likeness(&gone_items, &added_items);
        for (&new, old) in added.iter().zip(alike) {
            own[new] = old.map(|it| gone[it]);
        }
        align::pair_rest(own, olds.len());
    }

    /// Pairs the items of `class` in order, and notes an error if `hidden` data could end up in the wrong
    /// item. The indices of the result count within `class`.
    fn pair_with_hidden_data(
        &self,
        list: &List<'_, 'a>,
        class: &Class<'_>,
        hidden: &[Vec<Hidden>],
    ) -> Pairs {
        let Class { olds, news } = *class;
        let mut own: Pairs = vec![None; news.len()];
        let mut old_prints: Vec<u64> = olds.iter().map(|&it| list.old_fingerprint(it)).collect();
        let is_anonymous = list.old_identity(olds[0]).basis == Basis::Nothing;
        if olds.len() != news.len() || is_anonymous {
            let new_prints: Vec<u64> = news.iter().map(|&it| list.new_fingerprint(it)).collect();
            align::pair_in_turn(&mut own, &old_prints, &new_prints);
        }
        if is_anonymous {
            self.check_anonymous(list, olds, &own, hidden);
        }
        if own.contains(&None) {
            // An item that has changed may have been any of the old ones, so all count as twins.
            old_prints.fill(0);
        }
        align::pair_rest(&mut own, olds.len());
        let stays = align::taken(&own, olds.len());
        self.check_twins(list, olds, &stays, &old_prints, hidden);
        own
    }

    /// Items without values of their own have only their place to go by. So one with hidden data can
    /// change only while none is added or moved. `equal` pairs those that have not changed.
    fn check_anonymous(
        &self,
        list: &List<'_, 'a>,
        olds: &[usize],
        equal: &Pairs,
        hidden: &[Vec<Hidden>],
    ) {
        let has_moved =
            equal.iter().enumerate().any(|(new, old)| old.is_some_and(|old| old != new));
        if !equal.contains(&None) || (equal.len() == olds.len() && !has_moved) {
            return;
        }
        let taken = align::taken(equal, olds.len());
        if let Some(old) = (0..olds.len()).find(|&it| !taken[it] && !hidden[it].is_empty()) {
            let source = self.sources_of(list, olds[old]).map_or(list.parents.source, |it| it[0]);
            self.refuse(source, EditError::RemovedAndAdded(hidden[old][0].at.clone()));
        }
    }

    /// Whether the single child of `list` has a key or an id, and that has changed.
    fn has_other_key(list: &List<'_, 'a>) -> bool {
        let old = list.old_identity(0);
        let new = list.new_identity(0);
        let [old_name, new_name] = [(list.parents.old, list.old), (list.parents.new, list.new)]
            .map(|(parent, items)| parent.trace().form(items.elements[0]))
            .map(|form| (form.name_hash, form.marks.variant()));
        old.basis == Basis::Declared && old.whole != new.whole && old_name == new_name
    }

    /// Refuses to remove one of the items `olds` while another stays that has the same fingerprint and
    /// other hidden data.
    fn check_twins(
        &self,
        list: &List<'_, 'a>,
        olds: &[usize],
        stays: &[bool],
        fingerprints: &[u64],
        hidden: &[Vec<Hidden>],
    ) {
        let mut twins: HashMap<u64, Vec<usize>> = HashMap::default();
        fingerprints.iter().enumerate().for_each(|(at, &it)| twins.entry(it).or_default().push(at));
        for gone in (0..olds.len()).filter(|&it| !stays[it]) {
            let Some(twins) = twins.remove(&fingerprints[gone]) else { continue };
            let own = self.digest(&hidden[gone]);
            let other = twins.iter().find(|&&it| self.digest(&hidden[it]) != own);
            if let Some(&other) = other.filter(|_| twins.iter().any(|&it| stays[it])) {
                let shown = if hidden[gone].is_empty() { other } else { gone };
                let source =
                    self.sources_of(list, olds[shown]).map_or(list.parents.source, |it| it[0]);
                return self.refuse(source, EditError::Twins(hidden[shown][0].at.clone()));
            }
        }
    }

    fn hidden_in(&self, list: &List<'_, 'a>, old: usize) -> Vec<Hidden> {
        let search =
            |sources| self.hidden(list.parents.old, list.child, sources, list.old.item(old));
        self.sources_of(list, old).map(search).unwrap_or_default()
    }

    /// Deals with the items that have no counterpart of their identity.
    fn settle_rest(&self, list: &List<'_, 'a>, pairs: &mut Pairs) {
        let unpaired = |pairs: &Pairs| -> [Vec<usize>; 2] {
            let taken = align::taken(pairs, list.old.len());
            let gone = (0..taken.len()).filter(|&it| !taken[it]).collect();
            [gone, (0..pairs.len()).filter(|&it| pairs[it].is_none()).collect()]
        };
        let [mut gone, mut added] = unpaired(pairs);
        if !gone.is_empty() && !added.is_empty() {
            // A change in a list of plain values leaves an item itself, if its other values tell it apart.
            let olds =
                gone.iter().filter_map(|&it| Some((list.old_identity(it).without_lists?, it)));
            let news =
                added.iter().filter_map(|&it| Some((list.new_identity(it).without_lists?, it)));
            let mut has_paired = false;
            for_each_class(olds.collect(), news.collect(), |class| {
                if let Class { olds: &[old], news: &[new] } = class {
                    pairs[new] = Some(old);
                    has_paired = true;
                }
            });
            if has_paired {
                [gone, added] = unpaired(pairs);
            }
        }
        for &old in &gone {
            let Some(sources) = self.sources_of(list, old) else { continue };
            let hidden =
                self.note_removed(list.parents.old, list.child, sources, list.old.item(old));
            if let Some(hidden) = hidden.filter(|_| !added.is_empty()) {
                self.refuse(sources[0], EditError::RemovedAndAdded(hidden));
            }
        }
        if gone.is_empty() || added.is_empty() {
            return;
        }
        // They are new even if they take the place of old ones.
        let elements = added.iter().flat_map(|&new| list.new.item(new));
        elements.for_each(|&element| self.note_added(list.parents.new.trace().form(element)));
        let gaps = match list.child {
            Some(child) if !child.is_ordered => vec![(0..list.old.len(), 0..pairs.len())],
            _ => align::gaps(pairs, list.old.len()),
        };
        for (olds, news) in gaps {
            let olds = within(&gone, olds);
            let news = within(&added, news);
            for (&new, old) in news.iter().zip(list.pair_by_likeness(olds, news)) {
                pairs[new] = old.map(|it| olds[it]);
            }
        }
    }
}

/// Those of the sorted `items` that lie in `range`.
fn within(items: &[usize], range: Range<usize>) -> &[usize] {
    &items
        [items.partition_point(|&it| it < range.start)..items.partition_point(|&it| it < range.end)]
}
