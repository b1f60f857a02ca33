//! What has gone wrong so far in one load.

use super::mistake::Mistake;
use super::syntax;
use crate::diagnostic::{Draft, Sink};
use crate::model::{Policy, Shape};
use crate::parse::{At, PullParser};

/// So many skipped elements of one parent are remembered, in case one is a misspelling.
const REMEMBERED: usize = 32;

pub(crate) struct Log {
    pub(crate) sink: Sink,
    /// Grows with each mistake, even one whose report waits for the end of its element.
    pub(crate) mistakes: usize,
    /// How many reports wait like that.
    pub(super) undecided: usize,
    /// Whether a mistake has left part of the document unread, and ids with it.
    pub(crate) has_unread_parts: bool,
    /// For each level: an element, and the unknown children that it has passed over.
    skipped: Vec<(At, Vec<Skipped>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Skipped {
    pub(super) at: At,
    /// How many children were read before it.
    pub(super) turn: usize,
}

impl Log {
    pub(crate) fn new(sink: Sink) -> Self {
        Self { sink, mistakes: 0, undecided: 0, has_unread_parts: false, skipped: Vec::new() }
    }

    #[cold]
    pub(crate) fn report(&mut self, parser: &mut PullParser<'_>, mistake: Mistake) {
        for draft in mistake.into_drafts(parser) {
            self.push(parser, draft, Policy::Error);
        }
    }

    /// Adds `draft` as `policy` says. One that is a warning stays so.
    pub(super) fn push(&mut self, parser: &mut PullParser<'_>, draft: Draft, policy: Policy) {
        let draft = match policy {
            Policy::Error => draft,
            Policy::Warn => draft.warning(),
            Policy::Skip => return,
        };
        self.mistakes += usize::from(!draft.is_warning);
        self.sink.push(draft);
        self.halt_at_limit(parser);
    }

    pub(super) fn halt_at_limit(&self, parser: &mut PullParser<'_>) {
        if self.sink.overflows_with(self.undecided) {
            parser.halt();
        }
    }

    /// Whether a report under `policy` would reach anyone.
    #[inline]
    pub(crate) fn is_heard(&self, policy: Policy) -> bool {
        policy == Policy::Error || (policy == Policy::Warn && self.sink.wants_warnings())
    }

    pub(super) fn is_error(&self, policy: Policy) -> bool {
        policy == Policy::Error || (policy == Policy::Warn && self.sink.denies_warnings())
    }

    /// Remembers the element of the start tag, which its parent at `level` passes over.
    #[inline]
    pub(crate) fn note_skipped(
        &mut self,
        parser: &PullParser<'_>,
        shape: &Shape,
        level: usize,
        turn: usize,
    ) {
        if !shape.needs_children {
            return;
        }
        self.skipped.resize_with(self.skipped.len().max(level + 1), Default::default);
        let ((known, children), parent) =
            (&mut self.skipped[level], parser.nesting().place_at(level));
        children.truncate(if std::mem::replace(known, parent) == parent { REMEMBERED } else { 0 });
        children.push(Skipped { at: parser.event().name.at, turn });
    }

    pub(super) fn skipped_in(&self, parser: &PullParser<'_>, level: usize) -> &[Skipped] {
        let own =
            self.skipped.get(level).filter(|(known, _)| *known == parser.nesting().place_at(level));
        own.map_or(&[], |(_, children)| children)
    }

    /// Adds the fault that has stopped the parser. A load that gave no value always has an error.
    pub(crate) fn finish(&mut self, parser: &PullParser<'_>, has_value: bool) {
        self.sink.errors.extend(parser.fault().map(syntax::draft));
        if !has_value && self.sink.errors.is_empty() {
            self.sink.errors = Mistake::NoValue.into_drafts(parser);
        }
    }
}
