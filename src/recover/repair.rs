//! Finds the fewest errors that explain the children of one element.
//!
//! A child that is out of place can mean several things: something before it is missing, it has
//! come early or late, or it is one too many. Only the children after it tell which. So this is a beam
//! search: it follows a few candidates side by side, and reports the one with the fewest errors.

use std::rc::Rc;

use crate::diagnostic::Draft;
use crate::model::borrowed::{Attribute, Name, Shape, Term};
use crate::model::{ContentMatcher, Counter, Fit, Gap, MatchResult, Route, Target, Token, openers};
use crate::parse::RawSpan;

/// How many candidates are followed at once.
const BEAM_WIDTH: usize = 16;
/// A candidate is given up when it has this many errors more than the best.
const HOPELESS: usize = 4;
/// Past this many errors the older ones are final, which keeps the work for each child bounded.
const PENDING: usize = 32;

const TEXT: Token<'static> = Token::Text { is_blank: false };

/// A child, or the end tag.
#[derive(Clone)]
pub(super) struct Seen {
    pub(super) at: RawSpan,
    /// As a message writes it. The end tag has none.
    pub(super) name: Option<Rc<str>>,
    /// How many children were read before it.
    pub(super) turn: usize,
}

impl Seen {
    pub(super) fn shown(&self) -> &str {
        self.name.as_deref().unwrap_or("the end tag")
    }
}

/// What an unknown element seems to stand for.
#[derive(Clone, Copy)]
pub(super) enum Meant<'s> {
    Child(&'s Name<'s>),
    /// It is an item of this wrapper.
    Wrapper(&'s Name<'s>),
    Attribute,
    Anything,
}

#[derive(Clone)]
pub(super) enum Sort<'s> {
    /// A required child is not at its place.
    Missing(Gap<'s>),
    /// The order was taken up again from this earlier child.
    Late { node: usize },
    /// The element was left out of the order. It would fit if `awaited` came before it.
    Aside { targets: Rc<[Target<'s>]>, awaited: Option<Gap<'s>> },
    /// It has been reported already, and may excuse the lack of one child.
    Unknown(Meant<'s>),
}

/// One change that would put the children in order, which is one error to report.
#[derive(Clone)]
pub(super) struct Edit<'s> {
    pub(super) sort: Sort<'s>,
    pub(super) seen: Seen,
    /// The counters as they were before it.
    pub(super) before: Rc<[Counter<RawSpan>]>,
    /// The first element after it that is of the child which was awaited.
    pub(super) late: Option<Seen>,
    /// Whether its other half has been found: a missing child elsewhere, or a gap for an element.
    pub(super) is_paired: bool,
}

impl<'s> Meant<'s> {
    fn may_be(self, gap: &Gap) -> bool {
        match self {
            Self::Child(name) | Self::Wrapper(name) => {
                gap.child.term.names().any(|it| it.local == name.local)
            }
            Self::Attribute => false,
            Self::Anything => true,
        }
    }
}

impl<'s> Edit<'s> {
    pub(super) fn awaited(&self) -> Option<&Gap<'s>> {
        match &self.sort {
            Sort::Missing(gap) => Some(gap),
            Sort::Aside { awaited, .. } => awaited.as_ref(),
            _ => None,
        }
    }

    /// Whether its other half may still come at `turn`.
    fn is_open(&self, turn: usize) -> bool {
        let distance = turn - self.seen.turn;
        !self.is_paired
            && match &self.sort {
                Sort::Missing(gap) => distance <= gap.reach,
                Sort::Late { .. } => false,
                Sort::Aside { targets, .. } => {
                    targets.iter().any(|it| it.has_room() && distance <= it.reach)
                }
                Sort::Unknown(_) => true,
            }
    }

    /// The child whose lack it is, if that may still come at `turn`.
    fn open_gap(&self, turn: usize) -> Option<&Gap<'s>> {
        let Sort::Missing(gap) = &self.sort else { return None };
        self.is_open(turn).then_some(gap)
    }

    /// Whether its element may be the one that `gap` lacks at `turn`.
    fn fills(&self, gap: &Gap<'s>, turn: usize, any_order: bool) -> bool {
        let is_adjacent = turn == self.seen.turn;
        self.is_open(turn)
            && match &self.sort {
                Sort::Aside { targets, .. } => targets.iter().any(|it| gap.covers(it.node)),
                Sort::Unknown(Meant::Anything) => is_adjacent || any_order || gap.any_order,
                Sort::Unknown(meant) => meant.may_be(gap) && turn - self.seen.turn <= gap.reach,
                _ => false,
            }
    }

    /// Several children that all come after one element are one error, of that element.
    pub(super) fn is_echo_of(&self, earlier: &Self) -> bool {
        self.is_paired && earlier.is_paired && self.is_beside(earlier)
    }

    fn is_beside(&self, earlier: &Self) -> bool {
        self.seen.at == earlier.seen.at
    }

    fn is_unreported(&self) -> bool {
        !matches!(self.sort, Sort::Unknown(_))
    }
}

/// How many of `edits` have yet to be reported, where neighbours that `are_one` count once.
fn count<'s>(edits: &[Edit<'s>], are_one: fn(&Edit<'s>, &Edit<'s>) -> bool) -> usize {
    edits
        .chunk_by(|earlier, next| are_one(next, earlier))
        .filter(|it| it[0].is_unreported())
        .count()
}

/// One way to explain the children so far.
#[derive(Clone)]
struct Candidate<'s> {
    shape: &'s Shape<'s>,
    counters: Vec<Counter<RawSpan>>,
    edits: Vec<Edit<'s>>,
}

impl<'s> Candidate<'s> {
    fn matcher(&mut self) -> ContentMatcher<'_, 's, RawSpan> {
        ContentMatcher { shape: self.shape, counters: &mut self.counters }
    }

    fn takes(&mut self, token: &Token<'_>, at: RawSpan) -> bool {
        matches!(self.matcher().offer(token, at, &mut Route::new()), MatchResult::Taken(_))
    }

    fn cost(&self) -> usize {
        count(&self.edits, Edit::is_echo_of)
    }

    fn add(&mut self, sort: Sort<'s>, seen: &Seen, before: &[Counter<RawSpan>]) {
        let seen = seen.clone();
        let before = before.into();
        self.edits.push(Edit { sort, seen, before, late: None, is_paired: false });
    }

    fn add_gaps(&mut self, gaps: Vec<Gap<'s>>, seen: &Seen, before: &[Counter<RawSpan>]) {
        let any_order = self.shape.options.any_order;
        for gap in gaps {
            let is_excused = (gap.count..gap.child.min).all(|_| {
                // An element whose name points to another child is kept for that one.
                let fillers =
                    self.edits.iter_mut().filter(|it| it.fills(&gap, seen.turn, any_order));
                let filler =
                    fillers.min_by_key(|it| matches!(it.sort, Sort::Unknown(Meant::Anything)));
                let Some(filler) = filler else { return false };
                filler.is_paired = true;
                true
            });
            if !is_excused {
                self.add(Sort::Missing(gap), seen, before);
            }
        }
    }

    /// Takes an element of `target` for a missing one that has come late, if there is such.
    fn pairs_with_gap(&mut self, target: &Target<'s>, turn: usize) -> bool {
        let mut latest_first = self.edits.iter_mut().rev();
        let missing =
            latest_first.find(|it| it.open_gap(turn).is_some_and(|gap| gap.covers(target.node)));
        let Some(missing) = missing else { return false };
        missing.is_paired = true;
        true
    }

    /// Adds to `beam` each way to go on with a declared element, the likeliest first.
    fn follow(mut self, token: &Token<'_>, seen: &Seen, beam: &mut Vec<Self>) {
        for edit in self.edits.iter_mut().filter(|it| it.late.is_none()) {
            if edit.awaited().is_some_and(|gap| gap.child.term.accepts(token)) {
                edit.late = Some(seen.clone());
            }
        }
        if self.takes(token, seen.at) {
            // Once the order has been taken up from an earlier child, a missing one can come in its turn.
            for edit in &mut self.edits {
                let has_come =
                    |gap: &Gap| !gap.repeats() && self.counters[gap.node].count > gap.count;
                edit.is_paired |= edit.open_gap(seen.turn).is_some_and(has_come);
            }
            return beam.push(self);
        }
        let targets = self.matcher().targets(token);
        let mut awaited = None;
        for target in targets.iter().filter(|it| it.has_room()) {
            let mut candidate = self.clone();
            let (_, gaps) = candidate.matcher().jump(target, seen.at, &mut Route::new());
            if matches!(target.fit, Fit::Ahead) {
                awaited = awaited.or(gaps.first().copied());
            } else if !candidate.pairs_with_gap(target, seen.turn) {
                candidate.add(Sort::Late { node: target.node }, seen, &self.counters);
            }
            candidate.add_gaps(gaps, seen, &self.counters);
            beam.push(candidate.clone());
            // `a, a, b, a` for `a, b?, a`: the second may have been one too many of the first.
            if let (Fit::Late, Some(node)) = (target.fit, self.matcher().latest_if_namesake()) {
                candidate.counters[node] = Counter::default();
                beam.push(candidate);
            }
        }
        self.set_aside(targets, awaited, seen);
        beam.push(self);
    }

    fn set_aside(&mut self, targets: Vec<Target<'s>>, awaited: Option<Gap<'s>>, seen: &Seen) {
        if targets
            .iter()
            .any(|it| matches!(it.fit, Fit::Excess) || self.pairs_with_gap(it, seen.turn))
        {
            return;
        }
        let before = self.counters.clone();
        for target in &targets {
            // A list that is too long is one error, however long it is.
            if let Fit::Full { child, node } = target.fit
                && child.max > 1
            {
                self.counters[node].is_reported = true;
            }
        }
        self.add(Sort::Aside { targets: targets.into(), awaited }, seen, &before);
    }

    /// Adds to `beam` each way to go on with an unknown element.
    fn follow_unknown(mut self, meant: Meant<'s>, seen: &Seen, beam: &mut Vec<Self>) {
        let is_meant = |it: &Edit| it.open_gap(seen.turn).is_some_and(|gap| meant.may_be(gap));
        if !matches!(meant, Meant::Anything)
            && let Some(index) = self.edits.iter().rposition(is_meant)
        {
            self.edits.remove(index);
            return beam.push(self);
        }
        let mut unspent = self.clone();
        unspent.add(Sort::Unknown(meant), seen, &[]);
        beam.push(unspent);
        for token in self.possible_tokens(meant) {
            let mut candidate = self.clone();
            if candidate.takes(&token, seen.at) {
                beam.push(candidate);
            }
        }
    }

    /// The elements that an unknown one may stand for, where that makes a difference to the next.
    fn possible_tokens(&mut self, meant: Meant<'s>) -> Vec<Token<'s>> {
        match meant {
            Meant::Child(name) | Meant::Wrapper(name) => {
                vec![Token::element(name.uri().unwrap_or_default(), name.local)]
            }
            Meant::Anything => {
                let required = self.matcher().end().first().map(|gap| gap.child);
                let groups =
                    self.shape.children.iter().filter(|it| matches!(it.term, Term::Group(_)));
                required.into_iter().chain(groups).flat_map(openers).map(Term::example).collect()
            }
            Meant::Attribute => Vec::new(),
        }
    }

    /// Whether both candidates would treat all later children alike, so that one of them is enough. See
    /// [`Repair::telling`].
    fn is_like(&self, other: &Self, telling: &[usize], turn: usize) -> bool {
        let state = |(counter, telling): (&Counter<RawSpan>, &usize)| {
            (counter.count.min(*telling), counter.position, counter.is_reported)
        };
        let open = |it: &Edit<'s>| {
            it.is_open(turn).then(|| {
                (it.seen.at, it.awaited().map(|gap| gap.node), std::mem::discriminant(&it.sort))
            })
        };
        let own_states = self.counters.iter().zip(telling).map(state);
        let other_states = other.counters.iter().zip(telling).map(state);
        own_states.eq(other_states)
            && self.edits.iter().filter_map(open).eq(other.edits.iter().filter_map(open))
    }
}

/// The search for one element, from its first edit on.
pub(super) struct Repair<'s> {
    /// Never empty. Of those with equally few errors, the first is the likeliest.
    beam: Vec<Candidate<'s>>,
    /// For each counter: the count above which more elements make no difference.
    telling: Vec<usize>,
    decided: Vec<Edit<'s>>,
    decided_count: usize,
}

impl<'s> Repair<'s> {
    pub(super) fn new(shape: &'s Shape<'s>, counters: &[Counter<RawSpan>]) -> Self {
        let mut telling = vec![0];
        telling_counts(shape, &mut telling);
        let candidate = Candidate { shape, counters: counters.to_vec(), edits: Vec::new() };
        Self { beam: vec![candidate], telling, decided: Vec::new(), decided_count: 0 }
    }

    pub(super) fn element(&mut self, token: &Token<'_>, seen: &Seen) {
        self.step(seen.turn, |candidate, next| candidate.follow(token, seen, next));
    }

    pub(super) fn unknown(&mut self, meant: Meant<'s>, seen: &Seen) {
        self.step(seen.turn, |candidate, next| candidate.follow_unknown(meant, seen, next));
    }

    /// Text of mixed content. Where it is out of place, it has been reported already.
    pub(super) fn text(&mut self, at: RawSpan) {
        for candidate in &mut self.beam {
            candidate.takes(&TEXT, at);
        }
    }

    pub(super) fn may_take_text(&mut self) -> bool {
        self.beam.iter_mut().any(|candidate| candidate.matcher().would_take(&[TEXT]))
    }

    fn step(&mut self, turn: usize, follow: impl Fn(Candidate<'s>, &mut Vec<Candidate<'s>>)) {
        let mut all = Vec::new();
        self.beam.drain(..).for_each(|candidate| follow(candidate, &mut all));
        let mut ranked: Vec<(usize, usize)> = all.iter().map(Candidate::cost).zip(0..).collect();
        ranked.sort_unstable();
        let least = ranked[0].0;
        let mut kept: Vec<usize> = Vec::new();
        for (_, index) in ranked.into_iter().take_while(|(cost, _)| *cost < least + HOPELESS) {
            let is_known = |known: &usize| all[*known].is_like(&all[index], &self.telling, turn);
            if kept.len() < BEAM_WIDTH && !kept.iter().any(is_known) {
                kept.push(index);
            }
        }
        if all[kept[0]].edits.len() > PENDING {
            kept.truncate(1);
            self.decide_older(&mut all[kept[0]].edits, turn);
        }
        let all = all.into_iter().enumerate();
        self.beam.extend(
            all.filter_map(|(index, candidate)| kept.contains(&index).then_some(candidate)),
        );
    }

    fn decide_older(&mut self, edits: &mut Vec<Edit<'s>>, turn: usize) {
        let older =
            edits.extract_if(..PENDING / 2, |it| it.open_gap(turn).is_none_or(Gap::repeats));
        let older: Vec<Edit<'s>> = older.filter(Edit::is_unreported).collect();
        self.decided_count += count(&older, Edit::is_beside);
        self.decided.extend(older);
    }

    fn best(&self) -> usize {
        (0..self.beam.len()).min_by_key(|&index| self.beam[index].cost()).unwrap_or_default()
    }

    /// How far the children have come, by the best candidate.
    pub(super) fn counters(&self) -> &[Counter<RawSpan>] {
        &self.beam[self.best()].counters
    }

    /// How many reports will come of it, at the least.
    pub(super) fn least_reports(&self) -> usize {
        let counts = self.beam.iter().map(|candidate| count(&candidate.edits, Edit::is_beside));
        self.decided_count + counts.min().unwrap_or_default()
    }

    /// The errors of the best candidate. There is no `end` if the load has stopped before it.
    pub(super) fn finish(mut self, end: Option<&Seen>) -> Vec<Edit<'s>> {
        if let Some(end) = end {
            for candidate in &mut self.beam {
                let gaps = candidate.matcher().end();
                candidate.add_gaps(gaps, end, &candidate.counters.clone());
            }
        }
        let best = self.beam.swap_remove(self.best());
        self.decided.extend(best.edits);
        self.decided.dedup_by(|next, earlier| next.is_echo_of(earlier));
        self.decided
    }
}

fn telling_counts(shape: &Shape, counts: &mut Vec<usize>) {
    for child in shape.children {
        counts.push(if child.max == usize::MAX { child.min.max(1) } else { child.max });
        if let Term::Group(group) = child.term {
            telling_counts(group, counts);
        }
    }
}

/// The errors whose report waits for the end of their element.
///
/// A child that is missing at its place may yet come late, or turn out to be misspelt or written
/// as an attribute. Only the end of the element tells which one error it was.
#[derive(Default)]
pub(crate) struct Pending<'s> {
    pub(super) repair: Option<Repair<'s>>,
    /// How many reports the repair stands for, at the least.
    pub(super) undecided: usize,
    /// Whether the last child was read out of turn. A repetition of a group that it began may lack
    /// its first children, and must not reach its constructor.
    pub(super) has_jumped: bool,
    /// The wrapper that an item was last found outside of.
    pub(super) unwrapped: Option<&'s str>,
    /// Required attributes that the start tag lacks.
    pub(super) attributes: Vec<&'s Attribute<'s>>,
    /// The report of an unknown attribute that may have been meant for one of those, and whether that is
    /// an error which has been held back.
    pub(super) unknown: Option<(Draft, bool)>,
    /// Unknown attributes that have the name of a required child, each after the counter of that child.
    pub(super) misplaced: Vec<(usize, Draft)>,
}
