//! Matches the children of an element with its content model.
//!
//! The automaton decides. From the first child that it refuses, `recover` reads the rest of the element
//! as it does in a load, and finds the fewest errors that explain it.

use super::content_model::{ContentModel, Edge, START, Taken};
use super::counts::{MAX_POSITIONS, Position};
use super::validator::{Content, Frame, Validator};
use crate::diagnostic::Draft;
use crate::model::borrowed::Shape;
use crate::model::{Counter, Route, Token};
use crate::parse::{RawSpan, Tag};
use crate::recover::{Pending, Recovery, schema as words};

/// How far the children of an open element have come.
pub(super) struct Children<'s> {
    /// The leaf that has taken the latest. If the element has positions, they say more.
    leaf: usize,
    /// Where its own part of each of the [`Stacks`] begins.
    marks: usize,
    positions: usize,
    /// How many have found a place.
    turn: usize,
    pub(super) errors: Option<Box<Errors<'s>>>,
}

/// What an element with an error keeps until its end.
#[derive(Default)]
pub(super) struct Errors<'s> {
    pending: Option<Box<Pending<'s>>>,
    /// How far recovery has come. It is empty until the automaton has refused a child, or the end.
    pub(super) counters: Vec<Counter<RawSpan>>,
    /// The report of that error, for as long as recovery has given none. Its simpler matching may
    /// see no error in an ambiguous content model.
    fallback: Option<Draft>,
}

/// A leaf that has taken children or a group that has repeated, within the latest occurrence of each group around it.
pub(super) struct Mark {
    node: u32,
    count: u32,
    pub(super) first: RawSpan,
}

/// What the open elements keep, the innermost last.
#[derive(Default)]
pub(super) struct Stacks {
    pub(super) marks: Vec<Mark>,
    positions: Vec<Position>,
    /// Room for the positions after a child.
    next: Vec<Position>,
}

impl Stacks {
    #[inline]
    pub(super) fn begin<'s>(&self) -> Children<'s> {
        Children {
            leaf: START,
            marks: self.marks.len(),
            positions: self.positions.len(),
            turn: 0,
            errors: None,
        }
    }

    /// Notes that the child `at` has come by `edge`.
    #[inline(always)]
    fn mark(&mut self, children: &mut Children<'_>, edge: Edge, at: RawSpan) {
        children.leaf = edge.leaf as usize;
        children.turn += 1;
        if edge.repeats {
            self.repeat(edge.pivot, children);
            if edge.pivot == edge.leaf {
                return;
            }
        }
        self.marks.push(Mark { node: edge.leaf, count: 1, first: at });
    }

    /// Counts one more occurrence of `node`, and forgets what the last one has held.
    #[inline]
    fn repeat(&mut self, node: u32, children: &Children<'_>) {
        let first = self.forget_marks_from(node + 1, children).unwrap_or_default();
        match self.marks[children.marks..].last_mut().filter(|last| last.node == node) {
            Some(own) => own.count = own.count.saturating_add(1),
            None => self.marks.push(Mark { node, count: 2, first }),
        }
    }

    /// Returns the earliest of their places.
    #[inline]
    fn forget_marks_from(&mut self, node: u32, children: &Children<'_>) -> Option<RawSpan> {
        let mut first = None;
        while self.marks.len() > children.marks
            && let Some(mark) = self.marks.pop_if(|last| last.node >= node)
        {
            first = Some(mark.first);
        }
        first
    }

    /// The counters that the matcher of a declared type would have by now.
    fn counters(&self, children: &Children<'_>, model: &ContentModel) -> Vec<Counter<RawSpan>> {
        let mut counters = vec![Counter::<RawSpan>::default(); model.nodes.len()];
        for mark in &self.marks[children.marks..] {
            let mut node = mark.node as usize;
            counters[node].count = mark.count as usize;
            while node != START {
                let own = &model.nodes[node];
                if counters[node].first == RawSpan::default() {
                    counters[node].first = mark.first;
                }
                if own.compositor.is_some() {
                    counters[node].count = counters[node].count.max(own.min.max(1) as usize);
                }
                counters[own.parent].position = own.index;
                node = own.parent;
            }
        }
        if let Some(position) =
            self.positions.get(children.positions).filter(|it| it.leaf == children.leaf)
        {
            for (&node, counts) in model.nodes[position.leaf].counted.iter().zip(&position.counts) {
                counters[node].count = counts.high as usize;
            }
        }
        counters
    }
}

impl Children<'_> {
    /// Whether no child has come, not even an unknown one.
    pub(super) fn is_untouched(&self) -> bool {
        self.turn == 0 && !self.is_recovering()
    }

    /// Whether a report waits for the end of the element.
    pub(super) fn is_waiting(&self) -> bool {
        self.errors.as_ref().is_some_and(|errors| errors.pending.is_some())
    }

    #[inline]
    fn is_recovering(&self) -> bool {
        self.errors.as_ref().is_some_and(|errors| !errors.counters.is_empty())
    }
}

impl<'s> Frame<'s> {
    /// Its content model, unless it holds a value or its children are not checked.
    #[inline]
    fn model(&self) -> Option<&'s ContentModel> {
        let has_children =
            matches!(self.content, Content::Elements | Content::Mixed | Content::Empty);
        self.rules.filter(|_| has_children)?.model.as_ref().ok()
    }
}

impl<'s> Validator<'s> {
    /// Finds the place of the child of the start tag. It is `None` for one that is not to be checked.
    #[inline]
    pub(super) fn place_child(&mut self) -> Option<Taken> {
        let frame = self.frames.last_mut()?;
        let model = frame.model()?;
        let children = &mut frame.children;
        let name = self.parser.name();
        let symbol = model.symbols.get(name);
        if children.is_recovering() {
            return self.misfit(model, symbol);
        }
        if self.stacks.positions.len() == children.positions {
            let state = model.state(children.leaf, self.description);
            let plain = match symbol {
                Some(symbol) => state.plain[symbol].map(|(edge, id)| (edge, Taken::Element(id))),
                None => state.other.and_then(|edge| {
                    Some((edge, model.nodes[edge.leaf as usize].takes(None, name.uri())?))
                }),
            };
            if let Some((edge, taken)) = plain {
                self.stacks.mark(children, edge, name.at());
                return Some(taken);
            }
        }
        let taken = match model.all_group {
            Some(group) => self.place_unordered(model, group, symbol),
            None => self.place_counted(model, symbol),
        };
        taken.or_else(|| self.misfit(model, symbol))
    }

    fn place_unordered(
        &mut self,
        model: &ContentModel,
        group: usize,
        symbol: Option<usize>,
    ) -> Option<Taken> {
        let children = &mut self.frames.last_mut()?.children;
        let name = self.parser.name();
        let marks = &mut self.stacks.marks;
        for &leaf in &model.nodes[group].items {
            let Some(taken) = model.nodes[leaf].takes(symbol, name.uri()) else { continue };
            match marks[children.marks..].iter_mut().find(|mark| mark.node as usize == leaf) {
                Some(mark) if mark.count >= model.nodes[leaf].max => continue,
                Some(mark) => mark.count += 1,
                None => marks.push(Mark { node: leaf as u32, count: 1, first: name.at() }),
            }
            children.turn += 1;
            return Some(taken);
        }
        None
    }

    /// Follows all edges that take the child, from all positions.
    #[inline(never)]
    fn place_counted(&mut self, model: &ContentModel, symbol: Option<usize>) -> Option<Taken> {
        let children = &mut self.frames.last_mut()?.children;
        let name = self.parser.name();
        let Stacks { positions, next, .. } = &mut self.stacks;
        let only = [Position::uncounted(children.leaf)];
        let current = if positions.len() > children.positions {
            &positions[children.positions..]
        } else {
            &only
        };
        let mut first = None;
        for position in current {
            for &edge in &model.state(position.leaf, self.description).edges {
                if let Some(taken) = model.nodes[edge.leaf as usize].takes(symbol, name.uri())
                    && let Some(reached) = position.follow(edge, model)
                {
                    reached.add_to(next, model);
                    // A declaration comes before a wildcard.
                    if let None | Some((_, Taken::Any(_))) = first {
                        first = Some((edge, taken));
                    }
                }
            }
        }
        let (edge, taken) = first?;
        let is_ambiguous = next.len() > 1;
        let is_past_limit = next.len() > MAX_POSITIONS;
        positions.truncate(children.positions);
        if is_ambiguous || !next[0].counts.is_empty() {
            positions.append(next);
        }
        next.clear();
        if is_ambiguous && !edge.repeats {
            // The edge may be from another position than the one that has left the marks.
            self.stacks.forget_marks_from(edge.leaf, children);
        }
        self.stacks.mark(children, edge, name.at());
        if is_past_limit {
            let reason = format!(
                "its children can be counted in more than {MAX_POSITIONS} ways, which is the limit"
            );
            self.report(words::unchecked(&self.parser, self.frames.len() - 1, &reason));
            self.parser.halt();
        }
        Some(taken)
    }

    /// Deals with a child that may not come next, or that follows such a one.
    #[cold]
    fn misfit(&mut self, model: &ContentModel, symbol: Option<usize>) -> Option<Taken> {
        self.begin_recovery(model);
        let (has_place, is_unknown) = self.recover(|recovery| {
            let is_unknown = !recovery.shape.accepts(&Token::of(recovery.parser.name().resolved()));
            (recovery.misfit(&mut Route::new()).is_some(), is_unknown)
        });
        let children = &mut self.frames.last_mut()?.children;
        if is_unknown && let Some(errors) = &mut children.errors {
            errors.fallback = None;
        }
        if !has_place {
            return None;
        }
        children.turn += 1;
        let namespace = self.parser.name().uri();
        let declared = symbol.map(|symbol| Taken::Element(model.elements[symbol]));
        declared.or_else(|| model.nodes.iter().find_map(|node| node.takes(None, namespace)))
    }

    /// Hands the innermost element over to recovery, as the automaton has refused the current tag.
    fn begin_recovery(&mut self, model: &ContentModel) {
        let level = self.frames.len() - 1;
        let children = &mut self.frames[level].children;
        if !children.is_recovering() {
            let counters = self.stacks.counters(children, model);
            let fallback = Some(words::unfit(&self.parser, level));
            let errors = children.errors.get_or_insert_default();
            errors.counters = counters;
            errors.fallback = fallback;
        }
    }

    /// Checks that the innermost element may end, and reports what has waited for that.
    #[inline]
    pub(super) fn end_children(&mut self) {
        let Some(frame) = self.frames.last() else { return };
        if let Some(model) = frame.model()
            && !frame.children.is_recovering()
            && !self.may_end(&frame.children, model)
            && self.parser.event().tag == Tag::End
            && !self.parser.is_stopped()
        {
            self.begin_recovery(model);
        }
        if self.frame().children.errors.is_some() {
            self.settle();
        }
        let Children { marks, positions, .. } = self.frame().children;
        self.stacks.marks.truncate(marks);
        if self.stacks.positions.len() > positions {
            self.stacks.positions.truncate(positions);
        }
    }

    #[inline]
    fn may_end(&self, children: &Children<'_>, model: &ContentModel) -> bool {
        if let Some(group) = model.all_group {
            let group = &model.nodes[group];
            let marks = &self.stacks.marks[children.marks..];
            let is_enough =
                |mark: &&Mark| (1..=mark.count).contains(&model.nodes[mark.node as usize].min);
            let required = group.items.iter().filter(|&&leaf| model.nodes[leaf].min > 0);
            return (marks.is_empty() && group.min == 0)
                || marks.iter().filter(is_enough).count() == required.count();
        }
        let may_end = |leaf: usize| model.state(leaf, self.description).may_end;
        match &self.stacks.positions[children.positions..] {
            [] => may_end(children.leaf),
            positions => positions.iter().any(|it| may_end(it.leaf) && it.may_leave(0, model)),
        }
    }

    #[cold]
    fn settle(&mut self) {
        let is_recovering = self.frame().children.is_recovering();
        let level = self.frames.len() - 1;
        self.settle_with(level, |recovery| {
            if is_recovering {
                recovery.lack();
                recovery.settle();
            } else {
                recovery.settle_so_far();
            }
        });
    }

    /// Has `settle` report what waits in the element at `level`. That is at least one error if the
    /// automaton has refused something.
    pub(super) fn settle_with(
        &mut self,
        level: usize,
        settle: impl FnOnce(&mut Recovery<'_, 'static, 's>),
    ) {
        let before = self.log.sink.errors.len();
        self.recover_at(level, settle);
        let has_reported = self.log.sink.errors.len() > before;
        let fallback =
            self.frames[level].children.errors.as_mut().and_then(|it| it.fallback.take());
        if let Some(draft) = fallback.filter(|_| !has_reported) {
            self.report(draft);
        }
    }

    /// Lets `act` work on the innermost element.
    pub(super) fn recover<T>(
        &mut self,
        act: impl FnOnce(&mut Recovery<'_, 'static, 's>) -> T,
    ) -> T {
        self.recover_at(self.frames.len() - 1, act)
    }

    #[cold]
    fn recover_at<T>(
        &mut self,
        level: usize,
        act: impl FnOnce(&mut Recovery<'_, 'static, 's>) -> T,
    ) -> T {
        let frame = &self.frames[level];
        let shape = match (frame.content, frame.rules) {
            (Content::Spoilt, _) | (_, None) => &Shape::TEXT,
            (_, Some(rules)) => self.shapes.of(rules, &self.parser),
        };
        // While the automaton is content, the counters serve only to say what is expected.
        let is_recovering = frame.children.is_recovering();
        let mut for_words = match frame.model() {
            _ if is_recovering => Vec::new(),
            Some(model) if level + 1 == self.frames.len() => {
                self.stacks.counters(&frame.children, model)
            }
            _ => vec![Counter::default(); shape.width],
        };
        let children = &mut self.frames[level].children;
        let Errors { pending, counters, .. } = &mut **children.errors.get_or_insert_default();
        act(&mut Recovery {
            parser: &mut self.parser,
            log: &mut self.log,
            shape,
            level,
            turn: children.turn,
            counters: if is_recovering { counters } else { &mut for_words },
            pending,
        })
    }
}
