//! The state machine: how far the children of one element have come through its shape.
//!
//! Each child of a shape has a counter. A group's counter is followed by those of its own children,
//! which begin afresh each time the group repeats.

use smallvec::SmallVec;

use super::child::Child;
use super::shape::Shape;
use super::term::{Term, Token};

/// `P` is a place in the document.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Counter<P> {
    pub(crate) count: usize,
    /// For the element itself and for a group: the child that took the latest element.
    pub(crate) position: usize,
    pub(crate) first: P,
    /// Whether too few, or too many, have been reported already.
    pub(crate) is_reported: bool,
}

impl<P> Counter<P> {
    #[inline]
    pub(crate) fn add(&mut self, place: P) {
        if self.count == 0 {
            self.first = place;
        }
        self.count += 1;
    }
}

/// The way into a group: which of its children takes the element.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) index: usize,
    pub(crate) begins_group: bool,
}

/// The steps through nested groups, the outermost last.
pub(crate) type Route = SmallVec<[Step; 4]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatchResult {
    /// The child with this index takes it.
    Taken(usize),
    /// Nothing takes it, and something required has yet to come.
    Blocked,
    Passed,
}

/// Why a child whose name fits did not take an element.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Fit<'s> {
    /// Something required is missing before it.
    Ahead,
    Late,
    /// `child` has all that it may have. It is the target itself, or a group that the target begins.
    Full {
        child: &'s Child<'s>,
        node: usize,
    },
    /// It is part of a list that is known to be too long.
    Excess,
}

/// A child whose name fits an element that is out of place.
#[derive(Debug, Clone)]
pub(crate) struct Target<'s> {
    pub(crate) node: usize,
    pub(crate) fit: Fit<'s>,
    /// See [`Gap::reach`].
    pub(crate) reach: usize,
    /// For each level, innermost first: the child's index, and whether that child is a group that
    /// must begin again.
    way: Route,
}

impl<'s> Target<'s> {
    pub(crate) fn has_room(&self) -> bool {
        matches!(self.fit, Fit::Ahead | Fit::Late)
    }
}

/// A child that has too few elements.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap<'s> {
    pub(crate) child: &'s Child<'s>,
    pub(crate) node: usize,
    pub(crate) count: usize,
    /// How many children away an element may stand and still be the one that is missing. Within a
    /// group that repeats, one that is farther belongs to another repetition.
    pub(crate) reach: usize,
    pub(crate) any_order: bool,
    /// The counter of the first of its siblings that has an element.
    pub(crate) sibling: Option<usize>,
}

impl<'s> Gap<'s> {
    pub(crate) fn covers(&self, node: usize) -> bool {
        (self.node..self.node + self.child.width()).contains(&node)
    }

    pub(crate) fn repeats(&self) -> bool {
        self.reach != usize::MAX
    }
}

/// The element's own shape, or a group within it.
#[derive(Clone, Copy)]
struct Level<'s> {
    shape: &'s Shape<'s>,
    node: usize,
    any_order: bool,
    reach: usize,
}

impl<'s> Level<'s> {
    fn top(shape: &'s Shape<'s>) -> Self {
        Self { shape, node: 0, any_order: shape.options.any_order, reach: usize::MAX }
    }

    /// The level of `child`, if it is a group. One that is flattened shares its parent's freedom.
    fn inner(self, child: &Child<'s>, node: usize) -> Option<Self> {
        let Term::Group(shape) = child.term else { return None };
        let shares = self.any_order && child.max == 1 && !shape.options.is_choice;
        let any_order = shape.options.any_order || shares;
        // In a parent of any order, its other children may lie within a repetition.
        let between = if self.any_order { 2 * self.shape.width } else { 0 };
        let reach = if child.max > 1 { shape.width - 1 + between } else { self.reach };
        Some(Self { shape, node, any_order, reach })
    }

    fn children(self) -> impl Iterator<Item = (usize, (&'s Child<'s>, usize))> {
        self.shape.nodes(self.node).enumerate()
    }

    /// Whether `token` can be the first element of `child`.
    fn begins(self, child: &Child<'s>, node: usize, token: &Token<'_>) -> bool {
        let inner = self.inner(child, node);
        inner.map_or_else(|| child.term.accepts(token), |inner| inner.starts_with(token))
    }

    fn starts_with(self, token: &Token<'_>) -> bool {
        for (_, (child, node)) in self.children() {
            if self.begins(child, node, token) && child.max > 0 {
                return true;
            }
            if !self.any_order && !self.shape.options.is_choice && !child.may_be_empty() {
                break;
            }
        }
        false
    }
}

/// What is offered, where it stands, and the way to the child that takes it.
struct Offered<'a, P> {
    token: Token<'a>,
    place: P,
    route: &'a mut Route,
}

pub(crate) struct ContentMatcher<'t, 's, P> {
    pub(crate) shape: &'s Shape<'s>,
    pub(crate) counters: &'t mut [Counter<P>],
}

impl<'s, P: Copy + Default> ContentMatcher<'_, 's, P> {
    /// Begins the groups that need no element to do so: those required, and those that `is_present`.
    pub(crate) fn begin(&mut self, is_present: &dyn Fn(&Shape<'s>) -> bool) {
        self.begin_within(Level::top(self.shape), is_present);
    }

    fn begin_within(&mut self, level: Level<'s>, is_present: &dyn Fn(&Shape<'s>) -> bool) {
        for (_, (child, node)) in level.children() {
            if let Some(inner) = level.inner(child, node)
                && child.begins_at_once(is_present)
            {
                self.counters[node].count = 1;
                self.begin_within(inner, is_present);
            }
        }
    }

    /// Catches up with a first element that masks have admitted: that of the child with `index`, or of
    /// the child `inner` of that group.
    pub(crate) fn note_first(&mut self, index: u8, inner: Option<u8>, place: P) {
        let Some((_, mut node)) = self.shape.nodes(0).nth(index.into()) else { return };
        self.counters[0].position = index.into();
        if let Some(inner) = inner {
            self.counters[node].position = inner.into();
            node += 1 + usize::from(inner);
        }
        if self.counters[node].count == 0 {
            self.counters[node].add(place);
        }
    }

    fn begin_again(&mut self, group: Level<'s>, place: P) {
        self.counters[group.node].add(place);
        self.counters[group.node].position = 0;
        self.counters[group.node + 1..group.node + group.shape.width].fill(Counter::default());
        self.begin_within(group, &|_| false);
    }

    /// Moves on if `token` may come next, and then fills `route`. Otherwise nothing changes.
    pub(crate) fn offer(&mut self, token: &Token<'_>, place: P, route: &mut Route) -> MatchResult {
        route.clear();
        self.offer_within(Level::top(self.shape), &mut Offered { token: *token, place, route })
    }

    fn offer_within(&mut self, level: Level<'s>, next: &mut Offered<'_, P>) -> MatchResult {
        if level.shape.options.is_choice {
            return self.offer_to_choice(level, next);
        }
        let from = if level.any_order { 0 } else { self.counters[level.node].position };
        let mut outcome = MatchResult::Passed;
        for (index, (child, node)) in level.children().skip(from) {
            let Counter { count, is_reported, .. } = self.counters[node];
            let offer = match level.inner(child, node) {
                Some(group) => self.offer_to_group(group, child, next),
                None if count < child.max && child.term.accepts(&next.token) => {
                    self.counters[node].add(next.place);
                    MatchResult::Taken(0)
                }
                None => MatchResult::Passed,
            };
            if let MatchResult::Taken(_) = offer {
                self.counters[level.node].position = index;
                return MatchResult::Taken(index);
            }
            if offer == MatchResult::Blocked || (count < child.min && !is_reported) {
                outcome = MatchResult::Blocked;
                if !level.any_order {
                    break;
                }
            }
        }
        outcome
    }

    /// The variant that the choice `level` has taken, with its index and its counter.
    fn chosen(&self, level: Level<'s>) -> Option<(usize, (&'s Child<'s>, usize))> {
        level.children().find(|(_, (_, node))| self.counters[*node].count > 0)
    }

    fn offer_to_choice(&mut self, level: Level<'s>, next: &mut Offered<'_, P>) -> MatchResult {
        let begins = |&(_, (child, node)): &(usize, _)| level.begins(child, node, &next.token);
        let Some((index, (child, node))) =
            self.chosen(level).or_else(|| level.children().find(begins))
        else {
            return MatchResult::Blocked;
        };
        match level.inner(child, node) {
            Some(group) => match self.offer_to_group(group, child, next) {
                MatchResult::Taken(_) => {}
                other => return other,
            },
            None if self.counters[node].count > 0 => return MatchResult::Passed,
            None => self.counters[node].add(next.place),
        }
        self.counters[level.node].position = index;
        MatchResult::Taken(index)
    }

    fn offer_to_group(
        &mut self,
        group: Level<'s>,
        child: &Child<'s>,
        next: &mut Offered<'_, P>,
    ) -> MatchResult {
        let count = self.counters[group.node].count;
        let mut offer =
            if count > 0 { self.offer_within(group, next) } else { MatchResult::Passed };
        let begins_group =
            offer == MatchResult::Passed && count < child.max && group.starts_with(&next.token);
        if begins_group {
            self.begin_again(group, next.place);
            offer = self.offer_within(group, next);
        }
        if let MatchResult::Taken(index) = offer {
            next.route.push(Step { index, begins_group });
        }
        offer
    }

    /// Whether `subjects` could come next, one after the other.
    pub(crate) fn would_take(&self, subjects: &[Token<'_>]) -> bool {
        let mut counters: SmallVec<[Counter<P>; 8]> = SmallVec::from_slice(self.counters);
        let mut trial = ContentMatcher { shape: self.shape, counters: &mut counters };
        subjects.iter().all(|token| {
            matches!(trial.offer(token, P::default(), &mut Route::new()), MatchResult::Taken(_))
        })
    }

    /// What the element would lack if it ended here.
    pub(crate) fn end(&self) -> Vec<Gap<'s>> {
        let mut gaps = Vec::new();
        self.gaps(Level::top(self.shape), usize::MAX, &mut gaps);
        gaps
    }

    /// Like [`gaps`](Self::gaps), and from now on they hold up nothing.
    fn pass_over(&mut self, level: Level<'s>, before: usize, gaps: &mut Vec<Gap<'s>>) {
        let known = gaps.len();
        self.gaps(level, before, gaps);
        gaps[known..].iter().for_each(|gap| self.counters[gap.node].is_reported = true);
    }

    /// Notes what the children before the one with the index `before` lack.
    fn gaps(&self, level: Level<'s>, before: usize, gaps: &mut Vec<Gap<'s>>) {
        // Of a choice, one variant counts. It has none only as the whole content of an element.
        let variant =
            level.shape.options.is_choice.then(|| self.chosen(level).map_or(0, |it| it.0));
        for (index, (child, node)) in level.children().take(before) {
            if variant.is_some_and(|it| it != index || before != usize::MAX) {
                continue;
            }
            let Counter { count, is_reported, .. } = self.counters[node];
            if let Some(inner) = level.inner(child, node).filter(|_| count > 0) {
                self.gaps(inner, usize::MAX, gaps);
            }
            if count < child.min && !is_reported {
                let Level { reach, any_order, .. } = level;
                let mut nodes = level.children().map(|(_, (_, node))| node);
                let sibling = nodes.find(|&node| self.counters[node].count > 0);
                gaps.push(Gap { child, node, count, reach, any_order, sibling });
            }
        }
    }

    /// The counter of the child that took the latest element, if an earlier child has its name too.
    pub(crate) fn latest_if_namesake(&self) -> Option<usize> {
        let position = self.counters[0].position;
        let (child, node) = self.shape.nodes(0).nth(position)?;
        let is_namesake = |earlier: &Child| earlier.term.accepts(&child.term.example());
        (matches!(child.term, Term::Named(_))
            && self.shape.children[..position].iter().any(is_namesake))
        .then_some(node)
    }

    /// The children whose name fits `token`, which [`offer`](Self::offer) has refused.
    pub(crate) fn targets(&self, token: &Token<'_>) -> Vec<Target<'s>> {
        self.targets_within(Level::top(self.shape), token, false)
    }

    /// `is_fresh` says that `level` is a repetition which has yet to begin.
    fn targets_within(
        &self,
        level: Level<'s>,
        token: &Token<'_>,
        is_fresh: bool,
    ) -> Vec<Target<'s>> {
        let mut all = Vec::new();
        let chosen =
            (level.shape.options.is_choice && !is_fresh).then(|| self.chosen(level)).flatten();
        for (index, (child, node)) in
            level.children().filter(|(_, (child, _))| child.term.accepts(token))
        {
            if let Some((other, (child, node))) = chosen
                && other != index
            {
                let fit = Fit::Full { child, node };
                let way = Route::from_slice(&[Step { index, begins_group: false }]);
                all.push(Target { node, fit, reach: level.reach, way });
                continue;
            }
            let counter = if is_fresh { Counter::default() } else { self.counters[node] };
            let has_room = counter.count < child.max;
            let full = Fit::Full { child, node };
            let is_excess = !has_room && child.max > 1 && counter.is_reported;
            let is_behind =
                !is_fresh && !level.any_order && index < self.counters[level.node].position;
            let mut add = |mut target: Target<'s>, begins_group: bool| {
                target.fit = match target.fit {
                    Fit::Ahead if is_behind => Fit::Late,
                    Fit::Full { .. } if is_excess => Fit::Excess,
                    fit => fit,
                };
                target.way.push(Step { index, begins_group });
                all.push(target);
            };
            let Some(inner) = level.inner(child, node) else {
                let fit = if has_room { Fit::Ahead } else { full };
                add(Target { node, fit, reach: level.reach, way: Route::new() }, false);
                continue;
            };
            let is_one_more = !has_room && child.max > 1 && inner.starts_with(token);
            if counter.count > 0 {
                for target in self.targets_within(inner, token, false) {
                    let is_rival =
                        inner.shape.options.is_choice && !has_room && inner.starts_with(token);
                    let fit = if (is_one_more || is_rival) && !target.has_room() {
                        full
                    } else {
                        target.fit
                    };
                    add(Target { fit, ..target }, false);
                }
            }
            if has_room {
                self.targets_within(inner, token, true).into_iter().for_each(|it| add(it, true));
            }
        }
        all
    }

    /// Lets `target` take an element, whatever lies between. Returns the index of the child, and
    /// what was passed over.
    pub(crate) fn jump(
        &mut self,
        target: &Target,
        place: P,
        route: &mut Route,
    ) -> (usize, Vec<Gap<'s>>) {
        let mut gaps = Vec::new();
        let mut level = Level::top(self.shape);
        let mut begun = Route::new();
        for step in target.way.iter().rev() {
            if !level.any_order {
                self.pass_over(level, step.index, &mut gaps);
            }
            self.counters[level.node].position = step.index;
            let Some((_, (child, node))) = level.children().nth(step.index) else { break };
            let count = self.counters[node].count;
            let Some(inner) = level.inner(child, node) else {
                self.counters[node].add(place);
                begun.push(*step);
                break;
            };
            let begins_group = count == 0 || (step.begins_group && count < child.max);
            if begins_group {
                if count > 0 {
                    self.gaps(inner, usize::MAX, &mut gaps);
                }
                self.begin_again(inner, place);
            }
            begun.push(Step { index: step.index, begins_group });
            level = inner;
        }
        let steps = begun.windows(2).rev();
        *route = steps
            .map(|pair| Step { index: pair[1].index, begins_group: pair[0].begins_group })
            .collect();
        (begun.first().map_or(0, |step| step.index), gaps)
    }
}

/// The leaves that `child` can begin with.
pub(crate) fn openers<'s>(child: &'s Child<'s>) -> Vec<&'s Term<'s>> {
    let mut leaves = child.term.leaves();
    if let Term::Group(group) = child.term {
        leaves.retain(|leaf| Level::top(group).starts_with(&leaf.example()));
    }
    leaves
}
