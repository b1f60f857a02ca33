//! The check that each child would read back where it belongs. It is offered to the state machine
//! that reads.

use smallvec::SmallVec;

use super::place::Place;

use crate::model::{Child, ContentMatcher, Counter, MatchResult, Route, Shape, Term, Token};

/// One repetition of a group that is being written.
struct Repetition {
    child: &'static Child,
    index: usize,
    /// Whether none of its children has been written yet.
    is_empty: bool,
}

/// How far the children of an open element have come, where the content model is ambiguous.
struct Frame {
    shape: &'static Shape,
    /// How many elements are open around its children.
    depth: usize,
    /// Where its counters and its repetitions begin.
    counters: usize,
    repetitions: usize,
    /// The groups that have written an attribute, and so are present without a child.
    present: Vec<GroupPath>,
}

/// The index of a group, after those of the groups around it.
type GroupPath = SmallVec<[usize; 4]>;

#[derive(Default)]
pub(super) struct Order {
    frames: Vec<Frame>,
    counters: Vec<Counter<()>>,
    /// The outermost first.
    repetitions: Vec<Repetition>,
    route: Route,
}

impl Order {
    /// Begins to follow the children of the element at `depth`.
    pub(super) fn enter(&mut self, shape: &'static Shape, depth: usize) {
        let counters = self.counters.len();
        let repetitions = self.repetitions.len();
        self.frames.push(Frame { shape, depth, counters, repetitions, present: Vec::new() });
        self.counters.resize(counters + shape.width, Counter::default());
        ContentMatcher { shape, counters: &mut self.counters[counters..] }.begin(&|_| false);
    }

    #[inline]
    pub(super) fn follows(&self, depth: usize) -> bool {
        self.frames.last().is_some_and(|frame| frame.depth == depth)
    }

    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.follows(depth) {
            self.pop_frame();
        }
    }

    #[inline(never)]
    fn pop_frame(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.counters.truncate(frame.counters);
        }
    }

    /// Moves on by `token`, and tells whether reading would send that through the open groups to
    /// `place`.
    pub(super) fn offer(&mut self, token: Token<'_>, place: Place) -> bool {
        let (Some(frame), Some((_, index))) = (self.frames.last(), place.child) else {
            return true;
        };
        let mut matcher =
            ContentMatcher { shape: frame.shape, counters: &mut self.counters[frame.counters..] };
        let offer = matcher.offer(&frame.shape.classify(token), (), &mut self.route);
        let open = &mut self.repetitions[frame.repetitions..];
        let steps = self.route.iter().rev();
        let mut indices = open.iter().map(|it| it.index).chain([index]);
        let is_right = indices.next().map(MatchResult::Taken) == Some(offer)
            && indices.eq(steps.clone().map(|step| step.index))
            && (open.iter().zip(steps))
                .all(|(it, step)| it.child.max == 1 || it.is_empty == step.begins_group);
        open.iter_mut().for_each(|it| it.is_empty = false);
        is_right
    }

    /// Begins a repetition if `place` is that of a group without an element, and tells whether it is.
    #[inline]
    pub(super) fn begin_group(&mut self, place: Place) -> bool {
        let (Term::Group(_), Some((child, index))) = (place.term, place.child) else {
            return false;
        };
        self.repetitions.push(Repetition { child, index, is_empty: true });
        true
    }

    /// Ends a group that has begun only for its attributes.
    pub(super) fn end_group_attributes(&mut self, has_some: bool) {
        let is_optional = self.repetitions.last().is_some_and(|it| it.child.min == 0);
        let path = (has_some && is_optional).then(|| self.path());
        if let Some(frame) = self.frames.last_mut() {
            frame.present.extend(path);
        }
        self.repetitions.pop();
    }

    /// Tells whether the group would read back. `has_attributes` is about the element around it.
    pub(super) fn end_group(&mut self, has_attributes: bool) -> bool {
        let is_present = |group: &Shape| {
            self.frames.last().is_some_and(|frame| frame.present.contains(&self.path()))
                || (group.options.has_rest && has_attributes)
        };
        let is_kept = |it: &Repetition| !it.is_empty || it.child.begins_at_once(&is_present);
        let is_kept = self.repetitions.last().is_none_or(is_kept);
        self.repetitions.pop();
        is_kept
    }

    /// The shape of the element at `depth`, if its content model is ambiguous.
    pub(super) fn ambiguous_shape(&self, depth: usize) -> Option<&'static Shape> {
        self.frames.last().filter(|frame| frame.depth == depth).map(|frame| frame.shape)
    }

    /// Whether a group is being written, in any open element.
    #[inline]
    pub(super) fn has_open_groups(&self) -> bool {
        !self.repetitions.is_empty()
    }

    /// The groups that are open directly within the element at `depth`.
    #[inline]
    pub(super) fn open_groups(&self, depth: usize) -> impl Iterator<Item = &'static Child> {
        let frame = self.frames.last().filter(|frame| frame.depth == depth);
        let open = frame.map_or(&[][..], |frame| &self.repetitions[frame.repetitions..]);
        open.iter().map(|repetition| repetition.child)
    }

    /// Whether the `attributes` parameter that is being written is the one that reading fills,
    /// which is the first of an element of `shape` and its groups.
    pub(super) fn takes_other_attributes(&self, shape: &Shape) -> bool {
        !shape.has_groups || first_with_rest(shape) == Some(self.path())
    }

    /// The innermost open group of the innermost frame.
    fn path(&self) -> GroupPath {
        let first = self.frames.last().map_or(0, |frame| frame.repetitions);
        self.repetitions[first..].iter().map(|it| it.index).collect()
    }
}

fn first_with_rest(shape: &Shape) -> Option<GroupPath> {
    if shape.options.has_rest {
        return Some(GroupPath::new());
    }
    shape.children.iter().enumerate().find_map(|(index, child)| {
        let Term::Group(group) = child.term else { return None };
        Some([index].into_iter().chain(first_with_rest(group)?).collect())
    })
}
