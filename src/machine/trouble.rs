//! Mistakes whose report waits for the end of their element.
//!
//! A child that is missing at its place may yet come late, or turn out to be misspelt or written
//! as an attribute. Only the end of the element tells which one mistake it was.

use super::cursor::{Cursor, Frame};
use crate::chars;
use crate::diagnostic::wording::{listed, tag};
use crate::diagnostic::{Draft, Kind, Span, suggest};
use crate::model::{Attribute, Gap, Policy, Term};

#[derive(Default)]
pub(super) struct Trouble {
    pub(super) absences: Vec<Absence>,
    pub(super) strangers: Vec<Stranger>,
    /// Required attributes that the start tag lacks.
    pub(super) attributes: Vec<&'static Attribute>,
    pub(super) misplaced: Vec<Misplaced>,
    /// How many reports the absences stand for, at the least.
    pub(super) undecided: usize,
    /// How many children had been placed when one last came late.
    pub(super) last_late: Option<usize>,
    /// A child that may take one element too many, as the first may have been meant for another.
    pub(super) forgiven: Option<usize>,
}

/// A required child that was not at its place.
pub(super) struct Absence {
    pub(super) gap: Gap,
    pub(super) place: Span,
    /// What stood in its place, as a message writes it, and the child that took it.
    pub(super) found: Option<(String, usize)>,
    /// How many children had been placed by then.
    pub(super) placed: usize,
    /// Where it came instead, and under which name.
    pub(super) late: Option<(Span, String)>,
}

/// An unknown element that has been reported. It excuses the absence of one child.
pub(super) struct Stranger {
    /// The child that it seems to be a slip for.
    pub(super) meant: Option<usize>,
    pub(super) placed: usize,
}

/// An unknown attribute that has the name of the required child `node`.
pub(super) struct Misplaced {
    pub(super) node: usize,
    pub(super) draft: Draft,
}

impl Gap {
    pub(super) fn covers(&self, node: usize) -> bool {
        (self.node..self.node + self.child.width()).contains(&node)
    }

    fn shown(&self) -> String {
        listed(self.child.openers().into_iter().map(Term::shown), "or")
    }
}

impl Frame {
    pub(super) fn trouble(&mut self) -> &mut Trouble {
        self.trouble.get_or_insert_default()
    }

    /// The help that names all children in their order.
    pub(super) fn order_help(&self) -> String {
        let shown = |term: &'static Term| match term {
            Term::Choice(_) => {
                term.leaves().into_iter().map(Term::shown).collect::<Vec<_>>().join(" or ")
            }
            _ => term.leaves().into_iter().map(Term::shown).collect::<Vec<_>>().join(", "),
        };
        let current = self.shape.children.iter().filter(|child| child.obsolete.is_none());
        format!(
            "the order is {}",
            current
                .map(|child| shown(&child.term))
                .filter(|names| !names.is_empty())
                .collect::<Vec<_>>()
                .join(", ")
        )
    }
}

impl Trouble {
    /// Uses up the unknown elements that account for `gap`, and tells whether they are enough.
    pub(super) fn excuses(&mut self, gap: &Gap, placed: usize, any_order: bool) -> bool {
        (gap.count..gap.child.min).all(|_| {
            let is_meant = |it: &Stranger| {
                it.meant.is_some_and(|node| gap.covers(node))
                    && (!gap.repeats || it.placed == placed || any_order)
            };
            let stood_there =
                |it: &Stranger| it.meant.is_none() && it.placed == placed && !any_order;
            let index = self
                .strangers
                .iter()
                .position(is_meant)
                .or_else(|| self.strangers.iter().position(stood_there));
            index.map(|index| self.strangers.remove(index)).is_some()
        })
    }
}

impl Cursor<'_, '_> {
    #[cold]
    pub(super) fn settle(&mut self, mut frame: Frame) {
        let Some(mut trouble) = frame.trouble.take() else { return };
        self.undecided -= trouble.undecided;
        for declared in &trouble.attributes {
            self.report(self.missing_attribute(declared.names, frame.level));
        }
        let mut last_late = None;
        for absence in std::mem::take(&mut trouble.absences) {
            let gap = absence.gap;
            if let Some(late) = &absence.late {
                if last_late.replace(absence.place) != Some(absence.place) {
                    self.report(self.too_late(&frame, &absence, late));
                }
            } else if let Some(index) = trouble.misplaced.iter().position(|it| it.node == gap.node)
            {
                self.report(trouble.misplaced.remove(index).draft);
            } else {
                // After another child was reported as late, this one may have come in its turn.
                let has_come =
                    !gap.repeats && self.tallies[frame.tallies + gap.node].count >= gap.child.min;
                if !has_come && (gap.repeats || !trouble.excuses(&gap, usize::MAX, true)) {
                    self.report(self.missing(&frame, &absence));
                }
            }
        }
        let policy: Policy = frame.shape.layout.unknown_attributes;
        trouble.misplaced.into_iter().for_each(|it| self.report_by(policy, it.draft));
    }

    fn too_late(&self, frame: &Frame, absence: &Absence, (late, name): &(Span, String)) -> Draft {
        let found = absence.found.as_ref().map_or("this", |(found, _)| found);
        let message =
            format!("{name} must come first, before {found}, in {}", self.element(frame.level));
        Draft::new(Kind::UnexpectedElement, message)
            .label(absence.place, format!("expected {name} here"))
            .label(*late, "this comes too late")
            .help(frame.order_help())
    }

    fn missing(&self, frame: &Frame, absence: &Absence) -> Draft {
        let Gap { child, count, .. } = absence.gap;
        let (wanted, parent) = (absence.gap.shown(), self.element(frame.level));
        let message = match child.min {
            1 => format!("missing element {wanted} in {parent}"),
            min if min == child.max => {
                format!("{parent} needs {min} of {wanted}, but it has {count}")
            }
            min => format!("{parent} needs at least {min} of {wanted}, but it has {count}"),
        };
        let start = self.start_of(frame.level);
        let (label, help) = match &absence.found {
            Some((found, _)) => {
                (format!("expected {wanted} before this"), format!("add {wanted} before {found}"))
            }
            None if absence.place == start => {
                (format!("expected {wanted} inside this"), format!("add {wanted} inside {parent}"))
            }
            None => (
                format!("expected {wanted} before this end tag"),
                format!("add {wanted} inside {parent}"),
            ),
        };
        let draft = Draft::new(Kind::MissingElement, message)
            .label(absence.place, label)
            .label(start, "in this element");
        match self.near_miss(frame, &absence.gap) {
            Some((span, words)) => draft.label(span, words),
            None => draft.help(help),
        }
    }

    /// An element that was passed over as unknown, and looks like the one that is missing.
    fn near_miss(&self, frame: &Frame, gap: &Gap) -> Option<(Span, String)> {
        let spans = self.skipped[frame.skipped..].iter().map(|&at| self.events.span(at));
        let skipped: Vec<(&str, Span)> = spans
            .filter_map(|span| Some((chars::split_prefix(self.events.written(span)?).1, span)))
            .collect();
        gap.child.term.names().find_map(|name| {
            let (found, span) = suggest::nearest(name.local, skipped.iter().copied())?;
            let words = if found == name.local {
                format!(
                    "this is passed over, as it is not in {}",
                    super::strangers::namespaces_of(name)
                )
            } else {
                format!(
                    "this is passed over: {}",
                    suggest::did_you_mean(found, name.local, &tag(&name.written()))
                )
            };
            Some((span, words))
        })
    }
}
