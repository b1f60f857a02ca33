//! Reads an element's remaining children after the first error among them.
//!
//! Each child is still read by the parameter that suits it best, so that the errors within it
//! are found too. Which errors the order itself has is left to the [`Repair`].

use super::log::{Log, skip_warning};
use super::repair::{Meant, Pending, Repair, Seen, Sort};
use super::scene::{Parent, found};
use super::{attributes, elements, order};
use crate::chars;
use crate::diagnostic::suggest;
use crate::model::borrowed::{Shape, Term};
use crate::model::{ContentMatcher, Counter, MatchResult, Policy, Route, Token};
use crate::parse::{PullParser, RawSpan, Tag};

/// One element, as the machine hands it over.
pub(crate) struct Recovery<'a, 'de, 's> {
    pub(crate) parser: &'a mut PullParser<'de>,
    pub(crate) log: &'a mut Log,
    pub(crate) shape: &'s Shape<'s>,
    pub(crate) level: usize,
    /// How many children have found a parameter.
    pub(crate) turn: usize,
    pub(crate) counters: &'a mut [Counter<RawSpan>],
    pub(crate) pending: &'a mut Option<Box<Pending<'s>>>,
}

impl<'s> Recovery<'_, '_, 's> {
    /// Deals with a child that may not come next, or that follows an error. Returns the parameter
    /// that reads it, if it is not to be skipped.
    #[inline(never)]
    pub(crate) fn misfit(&mut self, route: &mut Route) -> Option<usize> {
        self.catch_up();
        if !self.shape.accepts(&Token::of(self.parser.name().resolved()).undeclared()) {
            self.unknown_element();
            return None;
        }
        let element = self.shape.classify(Token::of(self.parser.name().resolved()));
        if matches!(element, Token::Element { is_undeclared: true, .. })
            && !(ContentMatcher { shape: self.shape, counters: self.counters })
                .would_take(&[element])
            && self.is_typo()
        {
            self.report_unknown(self.log.policy(Policy::Error));
            return None;
        }
        let seen = self.seen();
        let at = self.parser.event().name.at;
        let pending = self.pending.get_or_insert_default();
        pending
            .repair
            .get_or_insert_with(|| Repair::new(self.shape, self.counters))
            .element(&element, &seen);
        let mut matcher = ContentMatcher { shape: self.shape, counters: self.counters };
        // The parameter whose turn it is, or else the first of the element's name that has room.
        let index = if let MatchResult::Taken(index) = matcher.offer(&element, at, route) {
            Some(index)
        } else {
            self.log.error_count += 1;
            matcher.targets(&element).into_iter().find(|it| it.has_room()).map(|target| {
                let (index, gaps) = matcher.jump(&target, at, route);
                // What was passed over still counts as lacking, so that no constructor goes without it.
                gaps.iter().for_each(|gap| matcher.counters[gap.node].is_reported = false);
                pending.has_jumped = true;
                index
            })
        };
        self.count_undecided();
        self.log.has_unread_parts |= index.is_none();
        index.filter(|_| !self.parser.is_stopped())
    }

    /// Takes note of what has happened since the last child.
    fn catch_up(&mut self) {
        let Some(pending) = self.pending.as_mut() else { return };
        let event = self.parser.event();
        self.log.error_count += usize::from(std::mem::take(&mut pending.has_jumped));
        if let Some(repair) = &mut pending.repair
            && self.shape.is_mixed
            && !chars::is_blank(self.parser.str(event.text))
        {
            repair.text(event.text_at);
        }
    }

    /// Whether the element is near in name to one that may come next.
    fn is_typo(&self) -> bool {
        let mut names =
            self.parent().acceptable(self.likely_counters()).into_iter().flat_map(Term::names);
        names.any(|name| suggest::is_near(self.parser.name().local(), name.local))
    }

    /// Reports the element of the start tag, which nothing declares, as its parent's options say.
    pub(crate) fn unknown_element(&mut self) {
        let policy = self.log.policy(self.shape.options.unknown_elements);
        if self.stands_for_attribute() || self.log.is_error(policy) {
            return self.report_unknown(Policy::Error);
        }
        self.log.note_skipped(self.parser, self.shape, self.level, self.turn);
        match policy {
            _ if !self.log.is_heard(policy) => {}
            Policy::Skip => self.report_skipped(),
            _ => self.report_unknown(policy),
        }
    }

    #[cold]
    fn report_skipped(&mut self) {
        if self.log.is_first_skip(self.shape, self.parser.name(), None) {
            let (meant, mut draft) =
                elements::unknown(self.parent(), self.likely_counters(), false);
            if let Some(help) = elements::parameter_help(self.parent()) {
                draft.help.retain(|_| !matches!(meant, Meant::Anything));
                draft.help.push(help);
            }
            self.log.push(self.parser, skip_warning(draft), Policy::Warn);
        }
    }

    /// Whether the element has the name of a required attribute that is absent. If so, its report
    /// serves for both.
    fn stands_for_attribute(&mut self) -> bool {
        let Some(pending) = self.pending else { return false };
        let local = self.parser.name().local();
        let index = pending.attributes.iter().position(|declared| declared.names[0].local == local);
        index.map(|index| pending.attributes.remove(index)).is_some()
    }

    #[cold]
    fn report_unknown(&mut self, policy: Policy) {
        let at = self.parser.event().name.at;
        let allows_gap = self.log.ignores_missing
            || self.pending.as_ref().is_some_and(|it| it.repair.is_some())
            || self.log.skipped_in(self.parser, self.level).iter().any(|it| it.at != at);
        let (meant, draft) = elements::unknown(self.parent(), self.likely_counters(), allows_gap);
        if policy == Policy::Error {
            self.log.has_unread_parts = true;
            // Items that lack their wrapper are one error, however many they are.
            if let Meant::Wrapper(name) = meant
                && self.pending.get_or_insert_default().unwrapped.replace(name.local)
                    == Some(name.local)
            {
                return;
            }
            self.note_unknown(meant);
        }
        self.log.push(self.parser, draft, policy);
    }

    fn note_unknown(&mut self, meant: Meant<'s>) {
        if !self.shape.children.is_empty() {
            let seen = self.seen();
            self.repair().unknown(meant, &seen);
            self.count_undecided();
        }
    }

    /// Reports the text of the event, unless it is white space.
    #[inline(never)]
    pub(crate) fn stray_text(&mut self) {
        let policy = self.log.policy(self.shape.options.unknown_text);
        if policy == Policy::Skip
            || chars::is_blank(self.parser.str(self.parser.event().text))
            || !self.log.is_heard(policy)
        {
            return;
        }
        // Text of mixed content may be refused only because of an error before it.
        let repair = self.pending.as_mut().and_then(|pending| pending.repair.as_mut());
        if self.shape.is_mixed && repair.is_some_and(Repair::may_take_text) {
            self.log.error_count += 1;
            return;
        }
        let draft = elements::stray_text(self.parent(), self.likely_counters());
        self.log.push(self.parser, draft, policy);
        // Mixed content refuses text only where an element is due, so that is the same error.
        if self.shape.is_mixed && policy == Policy::Error {
            self.note_unknown(Meant::Anything);
        }
    }

    /// Notes that the element has ended without all that it needs.
    #[cold]
    pub(crate) fn lack(&mut self) {
        self.log.error_count += 1;
        self.pending.get_or_insert_default();
    }

    /// Reports all that has waited for the end of the element.
    #[cold]
    pub(crate) fn settle(&mut self) {
        self.settle_up_to((!self.parser.is_stopped()).then(|| self.seen()));
    }

    /// Reports all that waits, as if nothing were lacking at the end. The element may go on after that.
    #[cfg(feature = "schema")]
    pub(crate) fn settle_so_far(&mut self) {
        let likely = self.likely_counters().to_vec();
        self.settle_up_to(None);
        self.counters.copy_from_slice(&likely);
    }

    fn settle_up_to(&mut self, end: Option<Seen>) {
        self.catch_up();
        let Some(mut pending) = self.pending.take() else { return };
        self.log.undecided -= pending.undecided;
        let repair =
            pending.repair.take().unwrap_or_else(|| Repair::new(self.shape, self.counters));
        let unknown = pending.unknown.as_ref().map(|(draft, _)| draft.span()).unwrap_or_default();
        if let Some((draft, true)) =
            pending.unknown.take().filter(|_| pending.attributes.is_empty())
        {
            self.log.push(self.parser, draft, Policy::Error);
        }
        for declared in &pending.attributes {
            let draft = attributes::missing(self.parent(), declared.names)
                .label(unknown, "this attribute is not known");
            self.log.push(self.parser, draft, Policy::Error);
        }
        for edit in repair.finish(end.as_ref()) {
            let is_namesake = |(node, _): &(usize, _)| {
                !edit.is_paired && matches!(edit.sort, Sort::Missing(gap) if gap.node == *node)
            };
            let draft = match pending.misplaced.iter().position(is_namesake) {
                Some(index) => Some(pending.misplaced.remove(index).1),
                None => {
                    order::draft(self.parent(), &edit, self.log.skipped_in(self.parser, self.level))
                }
            };
            draft.into_iter().for_each(|draft| self.log.push(self.parser, draft, Policy::Error));
        }
        for (_, draft) in pending.misplaced {
            self.log.push(
                self.parser,
                draft,
                self.log.policy(self.shape.options.unknown_attributes),
            );
        }
    }

    /// The search for the errors of order, which begins now if it has not yet.
    fn repair(&mut self) -> &mut Repair<'s> {
        let pending = self.pending.get_or_insert_default();
        pending.repair.get_or_insert_with(|| Repair::new(self.shape, self.counters))
    }

    fn count_undecided(&mut self) {
        let least = self.repair().least_reports();
        let pending = self.pending.get_or_insert_default();
        self.log.undecided -= pending.undecided;
        pending.undecided = least;
        self.log.undecided += least;
        self.log.halt_at_limit(self.parser);
    }

    fn parent(&self) -> Parent<'_, 's> {
        Parent { parser: self.parser, shape: self.shape, level: self.level }
    }

    /// The tag of the event.
    fn seen(&self) -> Seen {
        let event = self.parser.event();
        let name = (event.tag == Tag::Start).then(|| found(self.parser).into());
        Seen { at: event.name.at, name, turn: self.turn }
    }

    /// How far the children have come, as far as is known.
    fn likely_counters(&self) -> &[Counter<RawSpan>] {
        let repair = self.pending.as_ref().and_then(|pending| pending.repair.as_ref());
        repair.map_or(self.counters, Repair::counters)
    }
}
