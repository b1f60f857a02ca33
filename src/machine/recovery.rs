//! Goes on after a declared child that is out of place, so that it makes one diagnostic.

use super::cursor::{Cursor, Frame, subject};
use super::trouble::Absence;
use crate::diagnostic::wording::{listed, shortened};
use crate::diagnostic::{Draft, Kind, Span, suggest};
use crate::model::{Fit, Gap, Policy, Progress, Subject, Target, Term};

/// Within a group that repeats, mistakes this few children apart may be one and the same.
const ECHO: usize = 2;

impl Cursor<'_, '_> {
    /// Deals with an element that may not come next. Returns the parameter that reads it all the
    /// same, or else skips it.
    #[inline(never)]
    pub(super) fn recover(&mut self, frame: &mut Frame) -> Option<usize> {
        let element = frame.shape.classify(subject(self.events));
        if !frame.shape.accepts(&element) {
            self.stranger(frame);
            return None;
        }
        let is_for_wildcard = matches!(element, Subject::Element { is_stranger: true, .. });
        let targets = Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] }
            .targets(&element);
        if is_for_wildcard && self.is_slip(frame) {
            self.report_stranger(frame, Policy::Error);
            self.skip();
            return None;
        }
        self.out_of_place(frame, &targets)
    }

    /// Whether the element is near in name to one that may come next.
    #[cold]
    fn is_slip(&mut self, frame: &Frame) -> bool {
        let acceptable = self.acceptable(frame);
        let local = self.events.str(self.events.event.name.local());
        acceptable
            .into_iter()
            .flat_map(Term::names)
            .any(|name| suggest::distance(local, name.local).is_some())
    }

    #[cold]
    fn out_of_place(&mut self, frame: &mut Frame, targets: &[Target]) -> Option<usize> {
        let awaited =
            targets.iter().find_map(|target| Some((target, self.absence_of(frame, target)?)));
        let target = match awaited {
            Some((target, index)) => {
                let late = (self.here(), self.found());
                let trouble = frame.trouble();
                trouble.absences[index].late.get_or_insert(late);
                trouble.forgiven = trouble.absences[index].found.as_ref().map(|(_, node)| *node);
                target
            }
            None => {
                // Of several that are full, the last is the one that was filled last.
                let target = targets
                    .iter()
                    .rev()
                    .filter(|it| it.fit == Fit::Full)
                    .take(1)
                    .chain(targets)
                    .min_by_key(|it| it.fit)?;
                match target.fit {
                    Fit::Ahead => {}
                    Fit::Late => self.late(frame, target),
                    Fit::Full => {
                        self.one_too_many(frame, target);
                        self.abandon();
                        return None;
                    }
                }
                target
            }
        };
        let at = self.events.event.name.at;
        let mut progress =
            Progress { shape: frame.shape, tallies: &mut self.tallies[frame.tallies..] };
        let (index, gaps) = progress.jump(target, at, &mut self.route);
        self.note_gaps(frame, &gaps, Some(target.node));
        (!self.events.is_stopped()).then_some(index)
    }

    /// The absence that `target` would fill, if its element has merely come late.
    fn absence_of(&self, frame: &Frame, target: &Target) -> Option<usize> {
        let is_open = |absence: &Absence| {
            let tally = &self.tallies[frame.tallies + absence.gap.node];
            absence.gap.covers(target.node)
                && tally.is_reported
                && tally.count < absence.gap.child.min
        };
        frame
            .trouble
            .as_ref()?
            .absences
            .iter()
            .rposition(is_open)
            .filter(|_| target.fit == Fit::Late)
    }

    /// Notes that `gaps` were passed over, for the element that `taker` takes or for the end tag.
    #[cold]
    pub(super) fn note_gaps(&mut self, frame: &mut Frame, gaps: &[Gap], taker: Option<usize>) {
        self.faults += 1;
        let (place, placed, any_order) = (self.here(), frame.placed, frame.shape.layout.any_order);
        let found = taker.map(|node| (self.found(), node));
        let trouble = frame.trouble.get_or_insert_default();
        let before = trouble.absences.len();
        for gap in gaps {
            let is_near = |then: usize| gap.repeats && placed <= then + ECHO;
            if trouble.excuses(gap, placed, any_order) || trouble.last_late.is_some_and(is_near) {
                continue;
            }
            // `val, at` for `at, val`: each half of the swap looks like a run that lacks the other.
            if let Some(earlier) = trouble.absences[..before].last_mut()
                && is_near(earlier.placed)
                && earlier
                    .found
                    .as_ref()
                    .is_some_and(|(_, node)| *node == gap.node && earlier.gap.node != gap.node)
            {
                let tally = self.tallies[frame.tallies + earlier.gap.node];
                let name = earlier
                    .gap
                    .child
                    .openers()
                    .first()
                    .map(|term| term.shown())
                    .unwrap_or_default();
                let late =
                    if tally.count > 0 { self.events.span(tally.first) } else { Span::default() };
                earlier.late.get_or_insert((late, name));
                continue;
            }
            trouble.absences.push(Absence {
                gap: *gap,
                place,
                found: found.clone(),
                placed,
                late: None,
            });
        }
        if trouble.absences.len() > before {
            trouble.undecided += 1;
            self.undecided += 1;
            self.halt_at_limit();
        }
    }

    fn late(&mut self, frame: &mut Frame, target: &Target) {
        let found = self.found();
        let message = format!("{found} is out of order in {}", self.element(frame.level));
        let mut draft =
            Draft::new(Kind::UnexpectedElement, message).label(self.here(), self.expected(frame));
        let later =
            self.tallies[frame.tallies + target.node + 1..].iter().filter(|tally| tally.count > 0);
        let places = later.map(|tally| self.events.span(tally.first)).filter(|span| span.start > 0);
        if let Some(first) = places.min_by_key(|span| span.start) {
            draft = draft.label(first, format!("{found} must come before this"));
        }
        frame.trouble().last_late = Some(frame.placed);
        self.report(draft.help(frame.order_help()));
    }

    fn one_too_many(&mut self, frame: &mut Frame, target: &Target) {
        let tally = &mut self.tallies[frame.tallies + target.node];
        let (first, max) = (tally.first, target.child.max);
        // A list that is too long is one mistake, however long it is.
        let is_known = max > 1 && std::mem::replace(&mut tally.is_reported, true);
        if is_known || frame.trouble().forgiven.take_if(|node| *node == target.node).is_some() {
            return;
        }
        let (found, parent) = (self.found(), self.element(frame.level));
        let kinds = listed(target.child.term.leaves().into_iter().map(Term::shown), "or");
        let (message, first_words, help) = match max {
            1 if kinds == found => (
                format!("{found} is repeated in {parent}"),
                "the first one",
                "remove one of the two".to_owned(),
            ),
            1 => (
                format!("{parent} takes only one of {kinds}"),
                "the first one",
                "remove one of the two".to_owned(),
            ),
            _ => (
                format!("{parent} takes at most {max} of {kinds}"),
                "the first of them",
                format!("remove all but {max}"),
            ),
        };
        let mut draft =
            Draft::new(Kind::UnexpectedElement, message).label(self.here(), self.expected(frame));
        if max > 0 {
            draft = draft.label(self.events.span(first), first_words);
        }
        self.report(draft.help(help));
    }

    /// The leaves that may come next.
    pub(super) fn acceptable(&mut self, frame: &Frame) -> Vec<&'static Term> {
        let current = frame.shape.children.iter().filter(|child| child.obsolete.is_none());
        let leaves = current.flat_map(|child| child.term.leaves());
        let progress = self.progress(frame);
        leaves.filter(|leaf| progress.would_take(&[leaf.example()])).collect()
    }

    /// "expected ..", with all that may come next.
    pub(super) fn expected(&mut self, frame: &Frame) -> String {
        let mut names: Vec<String> = self.acceptable(frame).into_iter().map(Term::shown).collect();
        if frame.shape.layout.has_text {
            names.push("text".to_owned());
        }
        if frame.shape.children.is_empty() || self.progress(frame).is_complete() {
            names.push(format!("</{}>", shortened(&self.events.name_at(frame.level))));
        }
        format!("expected {}", listed(names, "or"))
    }
}
