//! `Binder::resume`: goes on after ill-formed XML among the records.
//!
//! The error is held back until the place to go on is known. That place ends the text of the broken
//! record, and without one the error is fatal.

use std::io::Read;
use std::task::{Poll, ready};

use super::{RecordReader, Stage};
use crate::diagnostic::Error;
use crate::model::Term;
use crate::parse::{Resync, ResyncSearch, lossless};

/// Text is read again after a record that has swallowed its successors. Past so many times the length
/// of the input, the stream ends instead.
const MOST_REREADING: usize = 512;

pub(super) struct Resumption {
    error: Error,
    search: ResyncSearch,
    /// Whether the error is in a record that has been counted.
    is_counted: bool,
}

impl RecordReader {
    /// Whether the parser has stopped at an error that the stream may go on after.
    pub(super) fn may_resume(&self) -> bool {
        let reached = self.parser.document_offset(self.parser.stopping_point());
        self.surroundings.binder.resume
            && self.parser.has_local_error()
            && self.surroundings.ancestor_stack.holds_records()
            && self.reread / MOST_REREADING <= reached
    }

    /// Holds back the `error` of the record at the offset `start` of the window.
    #[cold]
    pub(super) fn resume_after_record(&mut self, error: Error, start: usize) {
        let search = self.parser.begin_resync(self.surroundings.ancestor_stack.depth(), 0, start);
        self.resumption = Some(Box::new(Resumption { error, search, is_counted: true }));
        self.stage = Stage::Resuming;
    }

    /// Holds back the error of the latest step, which may be the start tag of a record. An end tag that
    /// shows where to go on gives its error at once.
    #[cold]
    pub(super) fn resume_after_step(&mut self) -> Result<(), Error> {
        let depth = self.surroundings.ancestor_stack.depth();
        // No record follows the root, so its end tag is left to the search.
        let outer_end = self.parser.outer_end_tag().filter(|(_, open)| (2..depth).contains(open));
        if let Some((position, open)) = outer_end {
            // To pass over this tag would put all later records into parents that have ended.
            let outcome = self.report_passed(None);
            self.surroundings.ancestor_stack.leave(open);
            self.parser.restart(position, open);
            self.stage = Stage::Within;
            return outcome.map_err(|error| error.fatal_if(false));
        }
        let start = self.parser.locator().window_offset(self.passed.start);
        let search = self.parser.begin_resync(depth, self.passed.depth - depth, start);
        if let Err(error) = self.report_passed(None) {
            self.resumption = Some(Box::new(Resumption { error, search, is_counted: false }));
            self.stage = Stage::Resuming;
        }
        Ok(())
    }

    /// Moves to the place to go on, and gives the error that has been held back.
    #[cold]
    pub(super) fn resume(&mut self, input: &mut dyn Read, term: &Term) -> Poll<Error> {
        let held = "the stage has a resumption";
        let search = &mut self.resumption.as_mut().expect(held).search;
        let is_record = |local: &str| self.record_name.admits(term, local);
        let found = ready!(self.parser.resync(search, input, is_record));
        let Resumption { error, search, is_counted } = *self.resumption.take().expect(held);
        let depth = self.surroundings.ancestor_stack.depth();
        let reached = self.parser.stopping_point();
        self.stage = Stage::Within;
        let position = match found {
            Resync::Nowhere | Resync::AfterEndTag(_) if self.parser.is_past_input_limit() => None,
            Resync::AtTag(at) if at > reached && self.parser.is_past_input_limit() => None,
            Resync::AfterEndTag(at) | Resync::AtTag(at) => Some(at),
            Resync::Nowhere => {
                self.stage = Stage::After;
                Some(reached)
            }
        };
        let Some(position) = position else {
            // The record is only too long.
            self.parser.resume_after_limit();
            return Poll::Ready(error.fatal_if(false));
        };
        if let Some(start) = search.record_start() {
            let text = self.parser.text();
            self.source = start..start + text[start..position.max(start)].trim_ascii_end().len();
            if !is_counted {
                self.surroundings.open_path.count(depth, &text[lossless::tag_name(text, start)]);
                self.note_record();
            }
        }
        if !self.has_ended() {
            self.reread = self.reread.saturating_add(reached.saturating_sub(position));
            self.parser.restart(position, depth);
        }
        Poll::Ready(error.fatal_if(self.has_ended()))
    }
}
