//! Words the mistakes whose report waits for the end of their element.
//!
//! A child that is missing at its place may yet come late, or turn out to be misspelt or written
//! as an attribute. Only the end of the element tells which one mistake it was.

use super::cursor::{Cursor, Frame};
use super::repair::{Mistake, Repair, Seen, Sort};
use crate::chars;
use crate::diagnostic::wording::{listed, tag};
use crate::diagnostic::{Draft, Kind, Span, suggest};
use crate::model::{Attribute, Child, Fit, Gap, Shape, Target, Term};
use crate::parse::At;

#[derive(Default)]
pub(super) struct Trouble {
    pub(super) repair: Option<Repair>,
    /// How many reports the repair stands for, at the least.
    pub(super) undecided: usize,
    /// Whether the last child was read out of turn. A run of a group that it began may lack its
    /// first children, and must not reach its constructor.
    pub(super) has_jumped: bool,
    /// The wrapper that an item was last found outside of.
    pub(super) unwrapped: Option<&'static str>,
    /// Required attributes that the start tag lacks.
    pub(super) attributes: Vec<&'static Attribute>,
    /// An unknown attribute that is no error itself, and may have been meant for one of those.
    pub(super) unknown: Option<At>,
    pub(super) misplaced: Vec<Misplaced>,
}

/// An unknown attribute that has the name of the required child `node`.
pub(super) struct Misplaced {
    pub(super) node: usize,
    pub(super) draft: Draft,
}

impl Frame {
    pub(super) fn trouble(&mut self) -> &mut Trouble {
        self.trouble.get_or_insert_default()
    }
}

impl Seen {
    fn shown(&self) -> &str {
        self.name.as_deref().unwrap_or("the end tag")
    }
}

impl Cursor<'_, '_> {
    /// Reports all that has waited for the end of the element.
    #[cold]
    pub(super) fn settle(&mut self, mut frame: Frame) {
        // An empty-element tag may have been opened without tallies.
        self.tallies.resize(frame.tallies + frame.shape.width, Default::default());
        self.catch_up(&mut frame);
        let Some(mut trouble) = frame.trouble.take() else { return };
        self.undecided -= trouble.undecided;
        let end = (!self.events.is_stopped()).then(|| self.seen(&frame));
        let repair = (trouble.repair.take())
            .unwrap_or_else(|| Repair::new(frame.shape, &self.tallies[frame.tallies..]));
        for declared in &trouble.attributes {
            let unknown = trouble.unknown.map(|at| self.events.span(at)).unwrap_or_default();
            let draft = self.missing_attribute(declared.names, frame.level);
            self.report(draft.label(unknown, "this attribute is not known"));
        }
        for mistake in repair.finish(end.as_ref()) {
            let is_namesake = |it: &Misplaced| {
                !mistake.is_paired
                    && matches!(mistake.sort, Sort::Missing(gap) if gap.node == it.node)
            };
            let draft = match trouble.misplaced.iter().position(is_namesake) {
                Some(index) => Some(trouble.misplaced.remove(index).draft),
                None => self.worded(&frame, &mistake),
            };
            draft.into_iter().for_each(|draft| self.report(draft));
        }
        let policy = frame.shape.layout.unknown_attributes;
        trouble.misplaced.into_iter().for_each(|it| self.report_by(policy, it.draft));
    }

    fn worded(&self, frame: &Frame, mistake: &Mistake) -> Option<Draft> {
        let early = mistake.late.as_ref().map(|late| self.too_early(frame, mistake, late));
        let missing = || mistake.awaited().map(|gap| self.missing(frame, mistake, gap));
        let misfit = |target: &Target| match target.fit {
            Fit::Full { child, node } => Some(self.one_too_many(frame, mistake, child, node)),
            Fit::Late => Some(self.too_late(frame, mistake, target.node)),
            Fit::Ahead | Fit::Excess => None,
        };
        match &mistake.sort {
            Sort::Unknown(_) => None,
            _ if mistake.is_paired && early.is_some() => early,
            Sort::Missing(_) => missing(),
            Sort::Late { node } => Some(self.too_late(frame, mistake, *node)),
            Sort::Aside { targets, .. } => {
                targets.iter().find_map(misfit).or(early).or_else(missing)
            }
        }
    }

    /// An element stands in the place of a required one, which comes `late`.
    fn too_early(&self, frame: &Frame, mistake: &Mistake, late: &Seen) -> Draft {
        let (found, name) = (mistake.seen.shown(), late.shown());
        let message = format!("{name} must come before {found} in {}", self.element(frame.level));
        Draft::new(Kind::UnexpectedElement, message)
            .label(self.events.span(mistake.seen.at), self.expected_after(frame, &mistake.before))
            .label(
                self.events.span(late.at),
                format!("{name} must come first: move this before {found}"),
            )
            .help(order_help(frame.shape))
    }

    /// An element of the child `node` comes after its turn.
    fn too_late(&self, frame: &Frame, mistake: &Mistake, node: usize) -> Draft {
        let found = mistake.seen.shown();
        let message = format!("{found} is out of order in {}", self.element(frame.level));
        let later = mistake.before[node + 1..].iter().filter(|tally| tally.first != At::default());
        let first = later.map(|tally| self.events.span(tally.first));
        let first = first.min_by_key(|span| (span.start, span.position));
        Draft::new(Kind::UnexpectedElement, message)
            .label(self.events.span(mistake.seen.at), self.expected_after(frame, &mistake.before))
            .label(first.unwrap_or_default(), format!("{found} must come before this"))
            .help(order_help(frame.shape))
    }

    fn one_too_many(
        &self,
        frame: &Frame,
        mistake: &Mistake,
        child: &'static Child,
        node: usize,
    ) -> Draft {
        let (found, parent) = (mistake.seen.shown(), self.element(frame.level));
        let (kinds, max) = (openers(child), child.max);
        let message = match max {
            0 => format!("{found} is not allowed in {parent}"),
            1 if kinds == found => format!("{found} is repeated in {parent}"),
            1 => format!("{parent} takes {kinds}, but only one of them"),
            _ => format!("too many {kinds} elements in {parent}: it takes at most {max}"),
        };
        let draft = Draft::new(Kind::UnexpectedElement, message)
            .label(self.events.span(mistake.seen.at), self.expected_after(frame, &mistake.before));
        let first = || self.events.span(mistake.before[node].first);
        match max {
            0 => draft.help("remove it"),
            1 => draft.label(first(), "the first one").help("remove one of the two"),
            _ => draft.label(first(), "the first of them").help(format!("remove all but {max}")),
        }
    }

    fn missing(&self, frame: &Frame, mistake: &Mistake, gap: &Gap) -> Draft {
        let (Gap { child, count, .. }, seen) = (*gap, &mistake.seen);
        let (wanted, parent) = (openers(child), self.element(frame.level));
        let message = match child.min {
            1 => format!("missing element {wanted} in {parent}"),
            min => {
                let how = if min == child.max { "exactly" } else { "at least" };
                format!(
                    "too few {wanted} elements in {parent}: it needs {how} {min}, and has {count}"
                )
            }
        };
        let (place, start) = (self.events.span(seen.at), self.start_of(frame.level));
        let (label, help) = match &seen.name {
            Some(found) => ("before this", format!("add {wanted} before {found}")),
            None if place == start => ("inside this", format!("add {wanted} inside {parent}")),
            None => ("before this end tag", format!("add {wanted} at the end of {parent}")),
        };
        let draft = Draft::new(Kind::MissingElement, message)
            .label(place, format!("expected {wanted} {label}"));
        let run = gap
            .sibling
            .filter(|_| gap.repeats() && count == 0)
            .map(|node| mistake.before[node].first);
        let draft = match run.filter(|first| *first != At::default()) {
            Some(first) => draft.label(self.events.span(first), format!("this lacks its {wanted}")),
            None => draft.label(start, "in this element"),
        };
        if let Some((span, words)) = self.near_miss(frame, gap) {
            return draft.label(span, words);
        }
        let skipped = &self.skipped[frame.skipped..];
        let in_its_place = match skipped {
            [only] if gap.any_order => Some(only),
            _ => skipped.iter().find(|(_, turn)| *turn == seen.turn && !gap.any_order),
        };
        let span = in_its_place.map(|&(at, _)| self.events.span(at)).unwrap_or_default();
        let name = self.events.written(span).map_or_else(|| "this".to_owned(), tag);
        draft
            .label(span, format!("{name} stands in its place, and is ignored as unknown"))
            .help(help)
            .helps(gap.repeats().then(|| order_help(frame.shape)))
    }

    /// An element that was passed over as unknown, and looks like the one that is missing.
    fn near_miss(&self, frame: &Frame, gap: &Gap) -> Option<(Span, String)> {
        let spans = self.skipped[frame.skipped..].iter().map(|&(at, _)| self.events.span(at));
        let skipped: Vec<(&str, Span)> = spans
            .filter_map(|span| Some((chars::split_prefix(self.events.written(span)?).1, span)))
            .collect();
        gap.child.term.names().find_map(|name| {
            let (found, span) = suggest::nearest(name.local, skipped.iter().copied())?;
            let words = if found == name.local {
                format!(
                    "this is ignored, as it is not in {}",
                    super::strangers::namespaces_of(name)
                )
            } else {
                format!(
                    "this is ignored: {}",
                    suggest::did_you_mean(found, name.local, &tag(&name.written()))
                )
            };
            Some((span, words))
        })
    }
}

/// The names that `child` can begin with.
fn openers(child: &'static Child) -> String {
    listed(child.openers().into_iter().map(Term::shown), "or")
}

/// The help that names all children in their order.
fn order_help(shape: &'static Shape) -> String {
    let how =
        if shape.layout.any_order { "the children are, in any order:" } else { "the order is" };
    format!("{how} {}", order_of(shape))
}

fn order_of(shape: &'static Shape) -> String {
    let shown = |child: &'static Child| match child.term {
        Term::Group(group) if child.max > 1 => format!("({}) repeated", order_of(group)),
        Term::Group(group) => order_of(group),
        _ => child.term.leaves().into_iter().map(Term::shown).collect::<Vec<_>>().join(" or "),
    };
    let current = shape.children.iter().filter(|child| child.obsolete.is_none());
    current.map(shown).filter(|names| !names.is_empty()).collect::<Vec<_>>().join(", ")
}
