//! Groups, and the check that each child would read back where it belongs.

use smallvec::SmallVec;

use super::emitter::{Emitter, Outcome, Place};
use super::naming::Naming;
use super::refusal::refusal;
use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::tag;
use crate::model::{Child, Offer, Progress, Route, Shape, Subject, Tally, Term};

/// A child that is about to be written.
#[derive(Clone, Copy)]
pub(super) enum Next<'a> {
    Element(&'a Naming<'a>),
    Text(&'a str),
}

/// One run of a group that is being written.
struct Run {
    child: &'static Child,
    index: usize,
    /// Whether none of its children has been written yet.
    is_fresh: bool,
}

/// How far the children of an open element have come, for a shape that could mistake one.
struct Frame {
    shape: &'static Shape,
    /// Where its tallies and its runs begin.
    tallies: usize,
    runs: usize,
    /// The ways to the groups that have written an attribute, and so are present without a child.
    marked: Vec<Way>,
}

/// The index of a group, after those of the groups around it.
type Way = SmallVec<[usize; 4]>;

#[derive(Default)]
pub(super) struct Groups {
    frames: Vec<Frame>,
    tallies: Vec<Tally<()>>,
    /// The outermost first.
    runs: Vec<Run>,
    route: Route,
}

impl Groups {
    pub(super) fn enter(&mut self, shape: &'static Shape) {
        let (tallies, runs) = (self.tallies.len(), self.runs.len());
        self.frames.push(Frame { shape, tallies, runs, marked: Vec::new() });
        self.tallies.resize(tallies + shape.width, Tally::default());
        Progress { shape, tallies: &mut self.tallies[tallies..] }.begin(&|_| false);
    }

    pub(super) fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.tallies.truncate(frame.tallies);
        }
    }

    /// Offers `subject` to the machine that reads, and tells whether that sends it through the runs
    /// that are open to the child `index`.
    fn offer(&mut self, subject: Subject<'_>, index: usize) -> bool {
        let Some(&Frame { shape, tallies, runs, .. }) = self.frames.last() else { return true };
        let mut progress = Progress { shape, tallies: &mut self.tallies[tallies..] };
        let offer = progress.offer(&shape.classify(subject), (), &mut self.route);
        let (runs, steps) = (&mut self.runs[runs..], self.route.iter().rev());
        let mut indices = runs.iter().map(|run| run.index).chain([index]);
        let is_right = indices.next().map(Offer::Taken) == Some(offer)
            && indices.eq(steps.clone().map(|step| step.index))
            && (runs.iter().zip(steps))
                .all(|(run, step)| run.child.max == 1 || run.is_fresh == step.begins_group);
        runs.iter_mut().for_each(|run| run.is_fresh = false);
        is_right
    }

    /// The way to the innermost open group of the innermost frame.
    fn way(&self) -> Way {
        let first = self.frames.last().map_or(0, |frame| frame.runs);
        self.runs[first..].iter().map(|run| run.index).collect()
    }
}

impl Emitter<'_> {
    /// Checks that reading would send `next` to `place`.
    pub(super) fn check_order(&mut self, place: Place, next: Next<'_>) -> Outcome {
        let subject = match next {
            Next::Element(naming) => naming.subject(self.prefixes.uri(self.namespace())),
            Next::Text(text) => Subject::Text { is_blank: chars::is_blank(text) },
        };
        if place.child.is_none_or(|(_, index)| self.groups.offer(subject, index)) {
            return Ok(());
        }
        let what = match next {
            Next::Element(naming) => tag(naming.local),
            Next::Text(_) => "text".to_owned(),
        };
        Err(refusal(format_args!(
            "{what} would read back as part of another parameter, or of another run of a group"
        )))
    }

    /// Begins a run if `place` is that of a group without an element, and tells whether it is.
    #[inline]
    fn begin_run(&mut self, place: Place) -> bool {
        let (Term::Group(_), Some((child, index))) = (place.term, place.child) else {
            return false;
        };
        self.groups.runs.push(Run { child, index, is_fresh: true });
        true
    }

    /// Begins a group, and tells whether it has an element of its own.
    pub fn open_group(&mut self, place: Place, shape: &'static Shape) -> Result<bool, Invalid> {
        if self.begin_run(place) { Ok(false) } else { self.open(place, shape, None).map(|()| true) }
    }

    pub fn close_group(&mut self, has_element: bool) -> Outcome {
        if has_element {
            return self.close();
        }
        let is_marked = |frame: &Frame| frame.marked.contains(&self.groups.way());
        let is_lost = |run: &Run| {
            run.is_fresh
                && !run.child.begins_at_once(&|group| {
                    self.groups.frames.last().is_some_and(is_marked) || self.draws_in(group)
                })
        };
        if self.groups.runs.last().is_some_and(is_lost) {
            return Err(refusal("a group that holds nothing would read back as absent"));
        }
        self.groups.runs.pop();
        Ok(())
    }

    /// Runs `write` for the attributes of the child at `place`, if that is a group.
    #[inline]
    pub(super) fn group_attributes(
        &mut self,
        place: Place,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if self.begin_run(place) {
            let before = self.out.len();
            write(self)?;
            self.end_group_attributes(self.out.len() > before);
        }
        Ok(())
    }

    fn end_group_attributes(&mut self, has_some: bool) {
        let is_optional = self.groups.runs.last().is_some_and(|run| run.child.min == 0);
        let way = (has_some && is_optional).then(|| self.groups.way());
        if let Some(frame) = self.groups.frames.last_mut() {
            frame.marked.extend(way);
        }
        self.groups.runs.pop();
    }

    /// Whether `group` is present merely as the start tag has attributes.
    fn draws_in(&self, group: &Shape) -> bool {
        group.layout.has_rest && self.open.last().is_some_and(|open| open.has_attributes)
    }

    pub(super) fn check_absent_group(&self, group: &Shape) -> Outcome {
        if self.draws_in(group) {
            return Err(refusal(
                "a group that is `None` would read back as present, as it takes any attribute",
            ));
        }
        Ok(())
    }

    /// Whether the `attributes` parameter that is being written is the one that reading fills,
    /// which is the first of an element and its groups.
    pub(super) fn takes_other_attributes(&self) -> bool {
        let Some(open) = self.open.last().filter(|open| open.shape.has_groups) else { return true };
        first_with_rest(open.shape) == Some(self.groups.way())
    }
}

fn first_with_rest(shape: &Shape) -> Option<Way> {
    if shape.layout.has_rest {
        return Some(Way::new());
    }
    shape.children.iter().enumerate().find_map(|(index, child)| {
        let Term::Group(group) = child.term else { return None };
        Some([index].into_iter().chain(first_with_rest(group)?).collect())
    })
}
