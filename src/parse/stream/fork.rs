//! Lets a second parser read records in a piece further on, and the first go past them unread.

use std::ops::Range;
use std::sync::Arc;

use super::{LEAST_RELEASE, StreamParser};
use crate::binder::Binder;
use crate::diagnostic::{DocumentId, REACH};
use crate::input::Piece;
use crate::parse::limits::MARKUP;
use crate::parse::nesting::Parents;
use crate::parse::parser::PullParser;
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::Rules;
use crate::parse::scanner::lexer::Lexer;
use crate::parse::tokenizer::Gap;

/// A fork reads no record that is deeper, as its thread may have a smaller stack than the caller's.
const DEEPEST_RECORD: usize = 128;
/// Entities may add so many times the length of a piece, which bounds the memory of its records.
const MOST_EXPANSION: usize = 8;
/// It is longer than most pieces.
const LATE_RELEASE: usize = 256 << 10;

/// All that a parser carries to a record, as far as it bears on reading that.
pub(crate) struct ParserContext {
    rules: Rules,
    parents: Parents,
    document: DocumentId,
    /// How many levels a record may have. It leaves room for the same record in a deeper parent.
    record_depth: usize,
}

/// How well a parser is in a context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    None,
    /// The parents are others. That changes no value, but their names may bear on a report.
    Values,
    Exact,
}

impl StreamParser {
    /// The context of the element whose start tag is the event, unless a fork cannot take that on.
    pub(crate) fn context(&self, binder: &Binder) -> Option<ParserContext> {
        let rules = &self.tokenizer.rules;
        let room = rules.limits.depth - (self.depth() - 1);
        Some(ParserContext {
            parents: self.nesting.parents(self.text())?,
            rules: rules.clone(),
            document: self.document(binder),
            record_depth: room.div_ceil(2).min(DEEPEST_RECORD),
        })
    }

    /// Whether the element whose start tag is the event is in `context`.
    pub(crate) fn fit(&self, context: &ParserContext) -> Fit {
        let ours = &self.tokenizer.rules;
        let theirs = &context.rules;
        let has_same_rules = ours.is_version_1_1 == theirs.is_version_1_1
            && ours.is_standalone == theirs.is_standalone
            && ours.dtd.as_ref().map(Arc::as_ptr) == theirs.dtd.as_ref().map(Arc::as_ptr);
        let has_room = self.depth() - 1 + context.record_depth <= ours.limits.depth;
        if !has_same_rules || !has_room || !self.nesting.has_scope_of(&context.parents) {
            Fit::None
        } else if self.nesting.has_names_of(&context.parents, self.text()) {
            Fit::Exact
        } else {
            Fit::Values
        }
    }

    /// Makes a new parser a fork, which reads `piece` in `context`.
    pub(crate) fn fork(&mut self, context: &ParserContext, piece: &mut Piece, binder: &Binder) {
        self.tokenizer.window.borrow_from(piece, binder);
        let mut rules = context.rules.clone();
        rules.limits.depth = context.parents.depth() + context.record_depth;
        rules.limits.fix_expansion(MOST_EXPANSION * self.text().len());
        self.tokenizer.rules = rules;
        self.places.document.set(context.document);
        self.nesting = context.parents.reopened();
    }

    pub(crate) fn end_fork(&mut self, piece: &mut Piece) {
        self.tokenizer.window.give_back(piece);
    }

    /// The next start tag, if only a little white space comes before it.
    #[inline]
    pub(crate) fn adjacent_start_tag(&self) -> Option<usize> {
        let at = Lexer(self.text()).skip_space(self.offset());
        let is_near = at - self.offset() <= self.tokenizer.rules.limits.length.min(MARKUP / 2);
        let is_start = matches!(self.text().as_bytes()[at..], [b'<', b'A'..=u8::MAX, ..]);
        (is_near && is_start).then_some(at)
    }

    /// Begins a step at the offset `at`, where a start tag follows the position. No text is forgotten.
    #[inline]
    pub(crate) fn begin_step_at(&mut self, at: usize) {
        self.tokenizer.position = at;
        self.allow(MARKUP, Gap::None);
    }

    /// How many bytes entities and attribute defaults have added.
    #[inline]
    pub(crate) fn added(&self) -> usize {
        self.tokenizer.added
    }

    /// Whether nothing is left in hand of a record that has `depth` elements around it.
    #[inline]
    pub(crate) fn is_past_record(&self, depth: usize) -> bool {
        !self.is_stopped() && self.depth() == depth && !self.has_events_in_hand()
    }

    /// Whether the text before the position has no defect or wrong label left to report.
    pub(crate) fn has_checked_all(&mut self) -> bool {
        let position = self.offset();
        !self.has_defects() && self.tokenizer.window.passes_label_check(position)
    }

    pub(crate) fn is_in_entity(&self) -> bool {
        self.tokenizer.entities.is_some()
    }

    /// Whether an undeclared prefix has been reported, and so would not be reported again.
    #[inline]
    pub(crate) fn has_reported_prefixes(&self) -> bool {
        self.tokenizer.tolerated.prefixes.is_some()
    }

    /// Moves past a record that a fork has read, which has `depth` elements around it, has this `name`,
    /// ends at `end` and has `added` so many bytes. It stays, and gives false, if it would have found an
    /// error there that the fork cannot know of, or if the record ends in the next piece.
    #[inline]
    pub(crate) fn jump(
        &mut self,
        depth: usize,
        name: Range<usize>,
        end: usize,
        added: usize,
    ) -> bool {
        let PullParser { tokenizer, nesting, is_closing, .. } = &mut self.parser;
        if end > tokenizer.window.text.len() {
            return false;
        }
        let name = RawSpan::new(name.start, name.end);
        let read = tokenizer.window.first.offset + name.start;
        let mut total = tokenizer.added;
        let is_in_limit =
            added == 0 || tokenizer.rules.limits.charge(&mut total, added, read, name).is_ok();
        if !is_in_limit || !tokenizer.window.passes_label_check(end) {
            return false;
        }
        tokenizer.added = total;
        tokenizer.position = end;
        tokenizer.skip_invalid_chars(end);
        *is_closing = false;
        nesting.close_to(depth);
        // A report on what follows a root points at its name.
        if nesting.push_plain(name, 0).is_some() {
            nesting.pop_plain();
        }
        true
    }

    /// Leaves it to [`release_before`](Self::release_before) to forget text, as long as that keeps up.
    pub(crate) fn postpone_release(&mut self) {
        self.least_release = LATE_RELEASE;
    }

    /// Forgets the text before `piece` if none of it is needed, so that the window can take the piece's
    /// text without a copy. No step may have begun. `keep` is called just before.
    pub(crate) fn release_before(&mut self, piece: &Piece, keep: impl FnOnce(&PullParser<'_>)) {
        let releasable = self.document_offset(0)..=self.step_start().saturating_sub(REACH);
        if self.step_start() >= LEAST_RELEASE && releasable.contains(&piece.first.offset) {
            self.release_to(piece.first, keep);
        }
    }

    /// Adds `piece` to a paused window. Returns a text that is no longer needed.
    pub(crate) fn append(&mut self, piece: Piece) -> String {
        self.tokenizer.window.append(piece)
    }
}
