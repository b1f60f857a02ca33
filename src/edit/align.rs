//! Matches the items of two lists, in time `n log n`.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt, HashSet};

/// For each item of a new list, the index of its counterpart in the old one.
pub(super) type Pairs = Vec<Option<usize>>;

/// Marks a longest increasing subsequence of `pairs`. Those items stay, and the others move.
pub(super) fn in_order(pairs: &[Option<usize>]) -> Vec<bool> {
    if pairs.iter().flatten().is_sorted_by(|a, b| a < b) {
        return pairs.iter().map(Option::is_some).collect();
    }
    // For each length, the last item of the subsequence of that length which ends lowest.
    let mut ends: Vec<usize> = Vec::new();
    let mut before = vec![None; pairs.len()];
    for (at, pair) in pairs.iter().enumerate().filter(|(_, pair)| pair.is_some()) {
        let length = ends.partition_point(|&end| pairs[end] < *pair);
        before[at] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) if pairs[*end] == *pair => {}
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let mut stays = vec![false; pairs.len()];
    std::iter::successors(ends.last().copied(), |&at| before[at]).for_each(|at| stays[at] = true);
    stays
}

/// The stretches of the old and of the new list between the items that stay.
pub(super) fn gaps(pairs: &[Option<usize>], old_len: usize) -> Vec<(Range<usize>, Range<usize>)> {
    let stays = in_order(pairs);
    let anchors =
        (0..pairs.len()).filter_map(|new| Some((pairs[new].filter(|_| stays[new])?, new)));
    let mut from = (0, 0);
    let mut gaps = Vec::new();
    for (old, new) in anchors.chain([(old_len, pairs.len())]) {
        if from.0 < old && from.1 < new {
            gaps.push((from.0..old, from.1..new));
        }
        from = (old + 1, new + 1);
    }
    gaps
}

/// Which of the old items have a counterpart.
pub(super) fn taken(pairs: &[Option<usize>], old_len: usize) -> Vec<bool> {
    let mut taken = vec![false; old_len];
    pairs.iter().flatten().for_each(|&old| taken[old] = true);
    taken
}

/// For each key, the one item that has it, or `None` if several do.
fn owners(keys: impl Iterator<Item = (usize, u64)>) -> HashMap<u64, Option<usize>> {
    let mut owners = HashMap::with_capacity(keys.size_hint().0);
    for (index, key) in keys {
        let owner = owners.entry(key).or_insert(Some(index));
        *owner = owner.filter(|&owner| owner == index);
    }
    owners
}

/// Pairs equal items. Those that occur once go first, and tell where the repeated ones belong.
pub(super) fn equal(old: &[u64], new: &[u64]) -> Pairs {
    let [in_old, in_new] = [old, new].map(|keys| owners(keys.iter().copied().enumerate()));
    let mut pairs: Pairs = new.iter().map(|key| in_new[key].and(*in_old.get(key)?)).collect();
    for (olds, news) in gaps(&pairs, old.len()) {
        let is_equal = |&(o, n): &(usize, usize)| old[o] == new[n];
        let forward = olds.clone().zip(news.clone());
        let mut found: Vec<_> = forward.clone().take_while(is_equal).collect();
        if olds.len() == news.len() {
            found = forward.filter(is_equal).collect();
        } else {
            let backward = olds.skip(found.len()).rev().zip(news.skip(found.len()).rev());
            found.extend(backward.take_while(is_equal));
        }
        found.into_iter().for_each(|(o, n)| pairs[n] = Some(o));
    }
    pair_in_turn(&mut pairs, old, new);
    pairs
}

/// Pairs the items that are left with those of the same key, the first with the first.
pub(super) fn pair_in_turn(pairs: &mut Pairs, old: &[u64], new: &[u64]) {
    let taken = taken(pairs, old.len());
    let mut left: HashMap<u64, Vec<usize>> = HashMap::new();
    for index in (0..old.len()).rev().filter(|&index| !taken[index]) {
        left.entry(old[index]).or_default().push(index);
    }
    for (pair, key) in pairs.iter_mut().zip(new).filter(|(pair, _)| pair.is_none()) {
        *pair = left.get_mut(key).and_then(Vec::pop);
    }
}

/// Pairs items by the features that they share, and then those that appear in the same place.
pub(super) fn similar(old: &[Vec<u64>], new: &[Vec<u64>]) -> Pairs {
    let [in_old, in_new] = [old, new].map(|items| {
        let numbered = items.iter().enumerate();
        owners(numbered.flat_map(|(index, all)| all.iter().map(move |&it| (index, it))))
    });
    // An item that no one feature tells apart may be known by all of them together.
    let [old_sums, new_sums] = [(old, &in_new), (new, &in_old)].map(|(items, others)| {
        let shared = |all: &Vec<u64>| -> HashSet<u64> {
            all.iter().copied().filter(|it| others.contains_key(it)).collect()
        };
        let sum = |all| shared(all).into_iter().fold(0, u64::wrapping_add);
        items.iter().map(sum).collect::<Vec<u64>>()
    });
    let [by_old_sum, by_new_sum] =
        [&old_sums, &new_sums].map(|sums| owners(sums.iter().copied().enumerate()));
    let mut candidates = Vec::new();
    for (index, (features, sum)) in new.iter().zip(&new_sums).enumerate() {
        let by_feature = features.iter().filter_map(|it| in_new[it].and(*in_old.get(it)?));
        let by_sum = by_new_sum[sum].and(by_old_sum.get(sum).copied().flatten());
        let mut votes: Vec<usize> = by_feature.chain(by_sum.filter(|_| *sum != 0)).collect();
        votes.sort_unstable();
        for run in votes.chunk_by(|a, b| a == b) {
            candidates.push((Reverse(run.len()), run[0].abs_diff(index), index, run[0]));
        }
    }
    candidates.sort_unstable();
    let mut pairs = vec![None; new.len()];
    let mut taken = vec![false; old.len()];
    for (_, _, index, other) in candidates {
        if pairs[index].is_none() && !std::mem::replace(&mut taken[other], true) {
            pairs[index] = Some(other);
        }
    }
    let mut next = 0;
    for pair in &mut pairs {
        if pair.is_none() && taken.get(next) == Some(&false) {
            *pair = Some(next);
            taken[next] = true;
        }
        next = pair.map_or(next, |old| old + 1);
    }
    pairs
}

/// Pairs whatever is left, in order.
pub(super) fn pair_rest(pairs: &mut Pairs, old_len: usize) {
    let taken = taken(pairs, old_len);
    let mut left = (0..old_len).filter(|&old| !taken[old]);
    pairs.iter_mut().filter(|pair| pair.is_none()).for_each(|pair| *pair = left.next());
}
