//! A fork of the reader binds the records of a piece ahead of it. The reader adopts a record once it has
//! itself arrived at that place, and in the context that the fork has assumed.
//!
//! The reader reads all else: what lies between the records, and each record that the fork has not
//! read to its end. So a wrong guess can cost time, but can change no item.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{RecordReader, Stage, Surroundings};
use crate::binder::{Binder, Parser};
use crate::diagnostic::Error;
use crate::input::{Piece, Window};
use crate::load::record_name::RecordName;
use crate::machine::{Bind, PendingReport, Purpose};
use crate::model::FieldOptions;
use crate::parse::{Fit, ParserContext, Tag, Want, lossless};
use crate::recover::Skips;

/// All that a reader carries from record to record, as far as a fork needs it.
pub(in crate::load) struct Context {
    parser: ParserContext,
    binder: Binder,
    purpose: Purpose,
    record_name: RecordName,
    skips: Option<Box<Skips>>,
}

/// What a fork has found out about a record, beside its value.
pub(in crate::load) struct Candidate {
    /// In offsets of the document.
    pub(in crate::load) extent: Range<usize>,
    name_length: usize,
    /// Whether only white space lies between the candidate before and this one.
    pub(in crate::load) is_adjacent: bool,
    /// Whether it is adjacent, and has the name of the one before.
    is_namesake: bool,
    /// Whether it has left a report, be that only to say that it has given spans.
    has_report: bool,
    /// The bytes that entities and defaults have added to its start tag, and to the rest.
    added_to_tag: usize,
    added_to_content: usize,
    /// Its path is not known yet, so the reader finishes it.
    report: Option<Box<PendingReport>>,
}

/// Each has its value, unless it has an error.
pub(in crate::load) type Candidates<T> = VecDeque<(Candidate, Option<T>)>;

/// The first offset in `range` at which `text` has what looks like a start tag with one of `names`.
pub(in crate::load) fn guess_record(
    text: &str,
    range: Range<usize>,
    names: &[String],
) -> Option<usize> {
    let brackets = memchr::memchr_iter(b'<', text.as_bytes().get(range.clone())?);
    brackets.map(|at| range.start + at).find(|&at| {
        let found = &text[lossless::tag_name(text, at)];
        names.iter().any(|name| name == found)
    })
}

impl Context {
    /// Binds what look like the records in the body of `piece`. Some of the records have one of `names`.
    /// It asks `may_go_on` before each.
    pub(in crate::load) fn bind<T: Bind<'static>>(
        &self,
        piece: &mut Piece,
        names: &[String],
        may_go_on: &mut dyn FnMut() -> bool,
        candidates: &mut Candidates<T>,
    ) {
        let mut fork = RecordReader::new(Window::paused(), "", self.binder.clone(), self.purpose);
        fork.record_name = self.record_name.clone();
        fork.skips = self.skips.clone();
        fork.parser.fork(&self.parser, piece, &self.binder);
        let body = piece.body.start - piece.first.offset..piece.body.end - piece.first.offset;
        // If the record is a real one, the reader panics on it too, and on the caller's thread.
        let _ = catch_unwind(AssertUnwindSafe(|| {
            let depth = fork.parser.depth();
            let mut from = body.start;
            while let Some(start) = guess_record(fork.parser.text(), from..body.end, names) {
                fork.parser.restart(start, depth);
                fork.bind_run(body.end, may_go_on, candidates);
                let is_stuck = fork.parser.error().is_some() && !fork.parser.has_local_error();
                if is_stuck || fork.has_more_skips_than(self) || !may_go_on() {
                    break;
                }
                from = fork.parser.stopping_point().max(start + 1);
            }
        }));
        fork.parser.end_fork(piece);
    }
}

impl RecordReader {
    /// Binds adjacent records from the position on, as long as they begin before `end`.
    fn bind_run<T: Bind<'static>>(
        &mut self,
        end: usize,
        may_go_on: &mut dyn FnMut() -> bool,
        candidates: &mut Candidates<T>,
    ) {
        let (term, hint) = const { (&T::TYPE_INFO.term, &T::TYPE_INFO.hint) };
        let input = &mut io::empty();
        let depth = self.parser.depth();
        let skip_count = self.skip_count();
        let mut next = Some(self.parser.offset());
        let mut latest_name = None;
        while let Some(start) = next.filter(|&at| at < end && may_go_on()) {
            self.parser.begin_step_at(start);
            let added_before = self.parser.added();
            let tag = self.parser.next_expecting(input, Want::Nothing, |it| term.expects(hint, it));
            if tag != Tag::Start || !self.fits(term) || self.parser.begin_record().is_pending() {
                return;
            }
            let name = start + 1..start + 1 + self.written_name().len();
            let added_at_tag = self.parser.added();
            let mut value = None;
            let report = self.bind(input, &mut |machine| {
                value = T::read(machine, FieldOptions::DEFAULT);
                value.is_some()
            });
            // Only the reader knows whether a skipped name is the first of its kind.
            if !self.parser.is_past_record(depth) || self.skip_count() > skip_count {
                return;
            }
            let written = |at: Range<usize>| &self.parser.text().as_bytes()[at];
            let first = self.parser.document_offset(0);
            let candidate = Candidate {
                extent: first + start..first + self.parser.offset(),
                name_length: name.len(),
                is_adjacent: latest_name.is_some(),
                is_namesake: latest_name
                    .is_some_and(|latest| written(latest) == written(name.clone())),
                has_report: report.is_some(),
                added_to_tag: added_at_tag - added_before,
                added_to_content: self.parser.added() - added_at_tag,
                report: report.filter(PendingReport::needs_source).map(Box::new),
            };
            if candidate.has_report {
                self.parser.resume();
            }
            candidates.push_back((candidate, value));
            latest_name = Some(name);
            next = self.parser.adjacent_start_tag();
        }
    }

    fn skip_count(&self) -> usize {
        self.skips.as_ref().map_or(0, |skips| skips.len())
    }

    fn has_more_skips_than(&self, context: &Context) -> bool {
        context.skips.as_ref().is_some_and(|skips| self.skip_count() > skips.len())
    }

    /// Says that the text will come in pieces, which make the parser forget the text before them.
    pub(in crate::load) fn expect_pieces(&mut self) {
        self.parser.postpone_release();
    }

    /// Makes `next` pend once at the start tag of each record that reaches past this `offset`.
    pub(in crate::load) fn stop_at_records_from(&mut self, offset: usize) {
        self.stops_from = Some(offset);
    }

    /// Whether the latest item was a record that ends shortly before `offset`, with nothing left to report.
    #[inline]
    pub(in crate::load) fn is_just_before(&mut self, offset: usize) -> bool {
        offset.saturating_sub(self.parser.step_start()) <= Piece::LEAD_SPACE
            && self.stage == Stage::Within
            && !self.source.is_empty()
            && self.parser.is_past_record(self.surroundings.ancestor_stack.depth())
            && self.parser.has_checked_all()
    }

    /// If it has stopped at a start tag: the offset of that in the document.
    pub(in crate::load) fn record_start(&self) -> Option<usize> {
        let start = || self.parser.document_offset(self.parser.tag_extent().start);
        (self.stage == Stage::AtRecord).then(start)
    }

    /// The name in that start tag, as it is written.
    pub(in crate::load) fn written_name(&self) -> &str {
        self.parser.name().written()
    }

    /// The context of the record that it has stopped at, unless a fork cannot take that on.
    pub(in crate::load) fn context(&self) -> Option<Context> {
        let Surroundings { binder, purpose, .. } = &self.surroundings;
        // xml-rs has to be given all of the text in order, and a guess must not open a file or look up a variable.
        if binder.parser != Parser::Auto || binder.assembles() {
            return None;
        }
        Some(Context {
            parser: self.parser.context(binder)?,
            binder: binder.clone(),
            purpose: *purpose,
            record_name: self.record_name.clone(),
            skips: self.skips.clone(),
        })
    }

    /// Whether `context` is still the best guess, at the record that it has stopped at.
    pub(in crate::load) fn is_in(&self, context: &Context) -> bool {
        self.parser.fit(&context.parser) == Fit::Exact && !self.has_more_skips_than(context)
    }

    /// Whether a fork in `context` has read the start tag that it has stopped at as it has itself.
    pub(in crate::load) fn fit(&self, context: &Context) -> Fit {
        // Defects may lie before the tag, where the fork has not looked.
        if self.parser.has_defects() || self.parser.is_in_entity() {
            return Fit::None;
        }
        self.parser.fit(&context.parser)
    }

    /// Makes `candidate` the latest item, unless the reader must read it itself. It is either the record
    /// that the reader has stopped at, or adjacent to the one that it has adopted last.
    #[inline]
    pub(in crate::load) fn adopt(
        &mut self,
        candidate: Candidate,
        fit: Fit,
    ) -> Option<Result<(), Error>> {
        let has_diagnostics = candidate.report.as_ref().is_some_and(|it| !it.sink.is_empty());
        if fit == Fit::None
            || (fit == Fit::Values && has_diagnostics)
            || (candidate.has_report && self.parser.has_reported_prefixes())
        {
            return None;
        }
        let is_at_tag = self.stage == Stage::AtRecord;
        let depth = self.surroundings.ancestor_stack.depth();
        let start = self.parser.locator().window_offset(candidate.extent.start);
        let end = start + candidate.extent.len();
        let name = start + 1..start + 1 + candidate.name_length;
        let added = candidate.added_to_content + if is_at_tag { 0 } else { candidate.added_to_tag };
        if !self.parser.jump(depth, name.clone(), end, added) {
            return None;
        }
        if !is_at_tag {
            self.warnings.clear();
        }
        self.stage = Stage::Within;
        self.is_pending = false;
        self.source = start..end;
        self.note_record();
        // The text is in the cache of another core, so it is not looked at without need.
        let open_path = &mut self.surroundings.open_path;
        let repeats_name = candidate.is_namesake && !is_at_tag;
        let index = repeats_name.then(|| open_path.count_again(depth)).flatten();
        let index = index.unwrap_or_else(|| open_path.count(depth, &self.parser.text()[name]));
        Some(candidate.report.map_or(Ok(()), |report| self.conclude(*report, start, index)))
    }

    /// Forgets the text before `piece`, as far as that helps. The latest item must be a record.
    pub(in crate::load) fn release_before(&mut self, piece: &Piece) {
        self.source = 0..0;
        self.parser.release_before(piece, |parser| _ = self.surroundings.ancestors(parser));
    }

    /// Adds `piece` to the paused window. Returns a text that is no longer needed.
    pub(in crate::load) fn append(&mut self, piece: Piece) -> String {
        self.parser.append(piece)
    }

    /// A number that changes whenever the ancestors do.
    pub(in crate::load) fn ancestors_version(&self) -> usize {
        self.surroundings.ancestor_stack.version
    }
}
