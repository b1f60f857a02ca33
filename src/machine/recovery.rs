//! The way through an element's children from its first mistake on.
//!
//! Each child is still read by the parameter that suits it best, so that the mistakes within it
//! are found too. Which mistakes the order itself has is left to the [`Repair`].

use super::cursor::{Cursor, Frame, subject};
use super::repair::{Meant, Repair, Seen};
use crate::chars;
use crate::diagnostic::suggest;
use crate::diagnostic::wording::{listed, shortened};
use crate::model::{Offer, Policy, Progress, Subject, Tally, Term};
use crate::parse::{At, Tag};

impl Cursor<'_, '_> {
    /// Deals with a child that may not come next, or that follows a mistake. Returns the parameter
    /// that reads it, or else skips it.
    #[inline(never)]
    pub(super) fn recover(&mut self, frame: &mut Frame) -> Option<usize> {
        if frame.trouble.is_some() {
            self.catch_up(frame);
        }
        if !self.is_declared(frame.shape) {
            self.stranger(frame);
            return None;
        }
        let element = frame.shape.classify(subject(self.events));
        let is_for_wildcard = matches!(element, Subject::Element { is_stranger: true, .. });
        let is_misplaced =
            |tallies| !Progress { shape: frame.shape, tallies }.would_take(&[element]);
        if is_for_wildcard
            && is_misplaced(&mut self.tallies[frame.tallies..])
            && self.is_slip(frame)
        {
            self.report_stranger(frame, Policy::Error);
            self.skip();
            return None;
        }
        let seen = self.seen(frame);
        let element = frame.shape.classify(subject(self.events));
        repair(frame, &self.tallies).element(&element, &seen);
        let index = self.reader_for(frame);
        self.count_undecided(frame);
        if index.is_none() {
            self.abandon();
        }
        index.filter(|_| !self.events.is_stopped())
    }

    /// Takes note of what has happened since the last child of an element that is in trouble.
    pub(super) fn catch_up(&mut self, frame: &mut Frame) {
        let (is_mixed, event) = (frame.shape.is_mixed, &self.events.event);
        let trouble = frame.trouble();
        self.faults += usize::from(std::mem::take(&mut trouble.has_jumped));
        if let Some(repair) = &mut trouble.repair
            && is_mixed
            && !chars::is_blank(self.events.str(event.text))
        {
            repair.text(event.text_at);
        }
    }

    /// Whether the element is near in name to one that may come next.
    fn is_slip(&self, frame: &Frame) -> bool {
        let local = self.events.str(self.events.event.name.local());
        let mut names = self.acceptable(frame).into_iter().flat_map(Term::names);
        names.any(|name| suggest::distance(local, name.local).is_some())
    }

    /// The parameter whose turn it is, or else the first of the element's name that has room.
    fn reader_for(&mut self, frame: &mut Frame) -> Option<usize> {
        let (element, at) = (frame.shape.classify(subject(self.events)), self.events.event.name.at);
        let mut progress =
            Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] };
        if let Offer::Taken(index) = progress.offer(&element, at, &mut self.route) {
            return Some(index);
        }
        self.faults += 1;
        let target = progress.targets(&element).into_iter().find(|it| it.has_room())?;
        let (index, gaps) = progress.jump(&target, at, &mut self.route);
        // What was passed over still counts as lacking, so that no constructor goes without it.
        gaps.iter().for_each(|gap| progress.tallies[gap.node].is_reported = false);
        frame.trouble().has_jumped = true;
        Some(index)
    }

    /// Notes an unknown element that is reported as an error.
    pub(super) fn note_stranger(&mut self, frame: &mut Frame, meant: Meant) {
        if !frame.shape.children.is_empty() {
            let seen = self.seen(frame);
            repair(frame, &self.tallies).stranger(meant, &seen);
            self.count_undecided(frame);
        }
    }

    /// Notes that the element has ended without all that it needs.
    #[cold]
    pub(super) fn note_lack(&mut self, frame: &mut Frame) {
        self.faults += 1;
        frame.trouble();
    }

    fn count_undecided(&mut self, frame: &mut Frame) {
        let least = repair(frame, &self.tallies).least_reports();
        self.undecided -= std::mem::replace(&mut frame.trouble().undecided, least);
        self.undecided += least;
        self.halt_at_limit();
    }

    /// The tag of the event.
    pub(super) fn seen(&self, frame: &Frame) -> Seen {
        let event = &self.events.event;
        let name = (event.tag == Tag::Start).then(|| self.found().into());
        Seen { at: event.name.at, name, turn: frame.placed }
    }

    /// How far the children have come, as far as is known.
    fn likely_tallies<'a>(&'a self, frame: &'a Frame) -> &'a [Tally<At>] {
        let repair = frame.trouble.as_ref().and_then(|trouble| trouble.repair.as_ref());
        repair.map_or(&self.tallies[frame.tallies..], Repair::tallies)
    }

    /// The leaves that may come next.
    pub(super) fn acceptable(&self, frame: &Frame) -> Vec<&'static Term> {
        acceptable_after(frame, self.likely_tallies(frame))
    }

    /// "expected ..", with all that may come next.
    pub(super) fn expected(&self, frame: &Frame) -> String {
        self.expected_after(frame, self.likely_tallies(frame))
    }

    /// "expected ..", with all that may come once the children have come as far as `tallies`.
    pub(super) fn expected_after(&self, frame: &Frame, tallies: &[Tally<At>]) -> String {
        let mut names: Vec<String> =
            acceptable_after(frame, tallies).into_iter().map(Term::shown).collect();
        if frame.shape.layout.has_text {
            names.push("text".to_owned());
        }
        if (Progress { shape: frame.shape, tallies: &mut tallies.to_vec() }).end().is_empty() {
            names.push(format!("</{}>", shortened(&self.events.name_at(frame.level))));
        }
        format!("expected {}", listed(names, "or"))
    }
}

/// The search for the mistakes of `frame`, which begins now if it has not yet.
pub(super) fn repair<'f>(frame: &'f mut Frame, tallies: &[Tally<At>]) -> &'f mut Repair {
    let (shape, own) = (frame.shape, &tallies[frame.tallies..]);
    frame.trouble().repair.get_or_insert_with(|| Repair::new(shape, own))
}

fn acceptable_after(frame: &Frame, tallies: &[Tally<At>]) -> Vec<&'static Term> {
    let current = frame.shape.children.iter().filter(|child| child.obsolete.is_none());
    let progress = Progress { shape: frame.shape, tallies: &mut tallies.to_vec() };
    let leaves = current.flat_map(|child| child.term.leaves());
    leaves.filter(|leaf| progress.would_take(&[leaf.example()])).collect()
}
