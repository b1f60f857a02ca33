//! Finds the fewest mistakes that explain the children of one element.
//!
//! A child that is out of place can mean several things: something before it is missing, it has
//! come early or late, or it is one too many. Only the children after it tell which. So a few
//! guesses are followed side by side, and the one with the fewest mistakes is reported.

use std::rc::Rc;

use crate::model::{
    ContentMatcher, Counter, Fit, Gap, MatchResult, Name, Route, Shape, Target, Term, Token,
    openers,
};
use crate::parse::RawSpan;

/// So many guesses are followed at once.
const GUESSES: usize = 16;
/// A guess is given up when it has this many mistakes more than the best.
const HOPELESS: usize = 4;
/// Past this many mistakes the older ones are final, which keeps the work for each child bounded.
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
pub(super) enum Meant {
    Child(&'static Name),
    /// It is an item of this wrapper.
    Wrapper(&'static Name),
    Attribute,
    Anything,
}

#[derive(Clone)]
pub(super) enum Sort {
    /// A required child is not at its place.
    Missing(Gap),
    /// The order was taken up again from this earlier child.
    Late { node: usize },
    /// The element was left out of the order. It would fit if `awaited` came before it.
    Aside { targets: Rc<[Target]>, awaited: Option<Gap> },
    /// It has been reported already, and may excuse the lack of one child.
    Unknown(Meant),
}

/// One change that would put the children in order, which is one mistake to report.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) sort: Sort,
    pub(super) seen: Seen,
    /// The counters as they were before it.
    pub(super) before: Rc<[Counter<RawSpan>]>,
    /// The first element after it that is of the child which was awaited.
    pub(super) late: Option<Seen>,
    /// Whether its other half has been found: a missing child elsewhere, or a gap for an element.
    pub(super) is_paired: bool,
}

impl Meant {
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

impl Edit {
    pub(super) fn awaited(&self) -> Option<&Gap> {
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
    fn open_gap(&self, turn: usize) -> Option<&Gap> {
        let Sort::Missing(gap) = &self.sort else { return None };
        self.is_open(turn).then_some(gap)
    }

    /// Whether its element may be the one that `gap` lacks at `turn`.
    fn fills(&self, gap: &Gap, turn: usize, any_order: bool) -> bool {
        let is_adjacent = turn == self.seen.turn;
        self.is_open(turn)
            && match &self.sort {
                Sort::Aside { targets, .. } => targets.iter().any(|it| gap.covers(it.node)),
                Sort::Unknown(Meant::Anything) => is_adjacent || any_order || gap.any_order,
                Sort::Unknown(meant) => meant.may_be(gap) && turn - self.seen.turn <= gap.reach,
                _ => false,
            }
    }

    /// Several children that all come after one element are one mistake, of that element.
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

/// How many of `mistakes` have yet to be reported, where neighbours that `are_one` count once.
fn count(edits: &[Edit], are_one: fn(&Edit, &Edit) -> bool) -> usize {
    edits
        .chunk_by(|earlier, next| are_one(next, earlier))
        .filter(|it| it[0].is_unreported())
        .count()
}

/// One way to explain the children so far.
#[derive(Clone)]
struct Guess {
    shape: &'static Shape,
    counters: Vec<Counter<RawSpan>>,
    edits: Vec<Edit>,
}

impl Guess {
    fn progress(&mut self) -> ContentMatcher<'_, RawSpan> {
        ContentMatcher { shape: self.shape, counters: &mut self.counters }
    }

    fn takes(&mut self, token: &Token<'_>, at: RawSpan) -> bool {
        matches!(self.progress().offer(token, at, &mut Route::new()), MatchResult::Taken(_))
    }

    fn cost(&self) -> usize {
        count(&self.edits, Edit::is_echo_of)
    }

    fn add(&mut self, sort: Sort, seen: &Seen, before: &[Counter<RawSpan>]) {
        let seen = seen.clone();
        let before = before.into();
        self.edits.push(Edit { sort, seen, before, late: None, is_paired: false });
    }

    fn add_gaps(&mut self, gaps: Vec<Gap>, seen: &Seen, before: &[Counter<RawSpan>]) {
        let any_order = self.shape.layout.any_order;
        for gap in gaps {
            let is_excused = (gap.count..gap.child.min).all(|_| {
                // An element whose name points to another child is kept for that one.
                let fillers =
                    self.edits.iter_mut().filter(|it| it.fills(&gap, seen.turn, any_order));
                let filler =
                    fillers.min_by_key(|it| matches!(it.sort, Sort::Unknown(Meant::Anything)));
                filler.map(|it| it.is_paired = true).is_some()
            });
            if !is_excused {
                self.add(Sort::Missing(gap), seen, before);
            }
        }
    }

    /// Takes an element of `target` for a missing one that has come late, if there is such.
    fn pairs_with_gap(&mut self, target: &Target, turn: usize) -> bool {
        let mut latest_first = self.edits.iter_mut().rev();
        let missing =
            latest_first.find(|it| it.open_gap(turn).is_some_and(|gap| gap.covers(target.node)));
        missing.map(|it| it.is_paired = true).is_some()
    }

    /// Adds to `guesses` each way to go on with a declared element, the likeliest first.
    fn follow(mut self, token: &Token<'_>, seen: &Seen, guesses: &mut Vec<Self>) {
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
            return guesses.push(self);
        }
        let targets = self.progress().targets(token);
        let mut awaited = None;
        for target in targets.iter().filter(|it| it.has_room()) {
            let mut guess = self.clone();
            let (_, gaps) = guess.progress().jump(target, seen.at, &mut Route::new());
            if matches!(target.fit, Fit::Ahead) {
                awaited = awaited.or(gaps.first().copied());
            } else if !guess.pairs_with_gap(target, seen.turn) {
                guess.add(Sort::Late { node: target.node }, seen, &self.counters);
            }
            guess.add_gaps(gaps, seen, &self.counters);
            guesses.push(guess.clone());
            // `a, a, b, a` for `a, b?, a`: the second may have been one too many of the first.
            if let (Fit::Late, Some(node)) = (target.fit, self.progress().latest_if_namesake()) {
                guess.counters[node] = Counter::default();
                guesses.push(guess);
            }
        }
        self.set_aside(targets, awaited, seen);
        guesses.push(self);
    }

    fn set_aside(&mut self, targets: Vec<Target>, awaited: Option<Gap>, seen: &Seen) {
        if targets
            .iter()
            .any(|it| matches!(it.fit, Fit::Excess) || self.pairs_with_gap(it, seen.turn))
        {
            return;
        }
        let before = self.counters.clone();
        for target in &targets {
            // A list that is too long is one mistake, however long it is.
            if let Fit::Full { child, node } = target.fit
                && child.max > 1
            {
                self.counters[node].is_reported = true;
            }
        }
        self.add(Sort::Aside { targets: targets.into(), awaited }, seen, &before);
    }

    /// Adds to `guesses` each way to go on with an unknown element.
    fn follow_unknown(mut self, meant: Meant, seen: &Seen, guesses: &mut Vec<Self>) {
        let is_meant = |it: &Edit| it.open_gap(seen.turn).is_some_and(|gap| meant.may_be(gap));
        if !matches!(meant, Meant::Anything)
            && let Some(index) = self.edits.iter().rposition(is_meant)
        {
            self.edits.remove(index);
            return guesses.push(self);
        }
        let mut unspent = self.clone();
        unspent.add(Sort::Unknown(meant), seen, &[]);
        guesses.push(unspent);
        for token in self.stand_ins(meant) {
            let mut guess = self.clone();
            if guess.takes(&token, seen.at) {
                guesses.push(guess);
            }
        }
    }

    /// The elements that an unknown one may stand for, where that makes a difference to the next.
    fn stand_ins(&mut self, meant: Meant) -> Vec<Token<'static>> {
        match meant {
            Meant::Child(name) | Meant::Wrapper(name) => {
                vec![Token::element(name.uri().unwrap_or_default(), name.local)]
            }
            Meant::Anything => {
                let required = self.progress().end().first().map(|gap| gap.child);
                let groups =
                    self.shape.children.iter().filter(|it| matches!(it.term, Term::Group(_)));
                required.into_iter().chain(groups).flat_map(openers).map(Term::example).collect()
            }
            Meant::Attribute => Vec::new(),
        }
    }

    /// Whether all that can still come would fare the same under both. See [`Repair::telling`].
    fn is_like(&self, other: &Self, telling: &[usize], turn: usize) -> bool {
        let state = |(counter, telling): (&Counter<RawSpan>, &usize)| {
            (counter.count.min(*telling), counter.position, counter.is_reported)
        };
        let open = |it: &Edit| {
            it.is_open(turn).then(|| {
                (it.seen.at, it.awaited().map(|gap| gap.node), std::mem::discriminant(&it.sort))
            })
        };
        self.counters.iter().zip(telling).map(state).eq(other
            .counters
            .iter()
            .zip(telling)
            .map(state))
            && self.edits.iter().filter_map(open).eq(other.edits.iter().filter_map(open))
    }
}

/// The search for one element, from its first edit on.
pub(super) struct Repair {
    /// Never empty. Of those with equally few mistakes, the first is the likeliest.
    guesses: Vec<Guess>,
    /// For each counter: the count above which more elements make no difference.
    telling: Vec<usize>,
    decided: Vec<Edit>,
    decided_count: usize,
}

impl Repair {
    pub(super) fn new(shape: &'static Shape, counters: &[Counter<RawSpan>]) -> Self {
        let mut telling = vec![0];
        telling_counts(shape, &mut telling);
        let guess = Guess { shape, counters: counters.to_vec(), edits: Vec::new() };
        Self { guesses: vec![guess], telling, decided: Vec::new(), decided_count: 0 }
    }

    pub(super) fn element(&mut self, token: &Token<'_>, seen: &Seen) {
        self.step(seen.turn, |guess, next| guess.follow(token, seen, next));
    }

    pub(super) fn unknown(&mut self, meant: Meant, seen: &Seen) {
        self.step(seen.turn, |guess, next| guess.follow_unknown(meant, seen, next));
    }

    /// Text of mixed content. Where it is out of place, it has been reported already.
    pub(super) fn text(&mut self, at: RawSpan) {
        for guess in &mut self.guesses {
            guess.takes(&TEXT, at);
        }
    }

    pub(super) fn may_take_text(&mut self) -> bool {
        self.guesses.iter_mut().any(|guess| guess.progress().would_take(&[TEXT]))
    }

    fn step(&mut self, turn: usize, follow: impl Fn(Guess, &mut Vec<Guess>)) {
        let mut all = Vec::new();
        self.guesses.drain(..).for_each(|guess| follow(guess, &mut all));
        let mut ranked: Vec<(usize, usize)> = all.iter().map(Guess::cost).zip(0..).collect();
        ranked.sort_unstable();
        let least = ranked[0].0;
        let mut kept: Vec<usize> = Vec::new();
        for (_, index) in ranked.into_iter().take_while(|(cost, _)| *cost < least + HOPELESS) {
            let is_known = |known: &usize| all[*known].is_like(&all[index], &self.telling, turn);
            if kept.len() < GUESSES && !kept.iter().any(is_known) {
                kept.push(index);
            }
        }
        if all[kept[0]].edits.len() > PENDING {
            kept.truncate(1);
            self.decide_older(&mut all[kept[0]].edits, turn);
        }
        let all = all.into_iter().enumerate();
        self.guesses
            .extend(all.filter_map(|(index, guess)| kept.contains(&index).then_some(guess)));
    }

    fn decide_older(&mut self, edits: &mut Vec<Edit>, turn: usize) {
        let older =
            edits.extract_if(..PENDING / 2, |it| it.open_gap(turn).is_none_or(Gap::repeats));
        let older: Vec<Edit> = older.filter(Edit::is_unreported).collect();
        self.decided_count += count(&older, Edit::is_beside);
        self.decided.extend(older);
    }

    fn best(&self) -> usize {
        (0..self.guesses.len()).min_by_key(|&index| self.guesses[index].cost()).unwrap_or_default()
    }

    /// How far the children have come, by the best guess.
    pub(super) fn counters(&self) -> &[Counter<RawSpan>] {
        &self.guesses[self.best()].counters
    }

    /// How many reports will come of it, at the least.
    pub(super) fn least_reports(&self) -> usize {
        let counts = self.guesses.iter().map(|guess| count(&guess.edits, Edit::is_beside));
        self.decided_count + counts.min().unwrap_or_default()
    }

    /// The mistakes of the best guess. There is no `end` if the load has stopped before it.
    pub(super) fn finish(mut self, end: Option<&Seen>) -> Vec<Edit> {
        if let Some(end) = end {
            for guess in &mut self.guesses {
                let gaps = guess.progress().end();
                guess.add_gaps(gaps, end, &guess.counters.clone());
            }
        }
        let best = self.guesses.swap_remove(self.best());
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
