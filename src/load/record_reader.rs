//! Moves a stream from record to record, for the blocking, pushed, async and parallel forms alike.
//! It depends on neither the records' type nor the reader's.
//!
//! Where the input has paused, the reader is pending and goes on at the next call. Binding is recursive
//! and cannot pause, so it begins only when the record's end, or an error before that, has arrived.

#[cfg(feature = "rayon")]
mod fork;
mod others;
mod resume;

use std::io::Read;
use std::ops::Range;
use std::task::{Poll, ready};

#[cfg(feature = "rayon")]
pub(super) use self::fork::{Candidate, Candidates, Context, guess_record};
use self::resume::Resumption;
use super::ancestor_stack::{AncestorStack, Search, ancestor_element};
use super::open_path::OpenPath;
use super::passed::{Passed, add_warnings, drop_surplus_defects};
use super::path::Path;
use super::record_name::RecordName;
use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::{Diagnostic, Draft, Error, path_step};
use crate::input::{InputError, Window};
use crate::machine::{Bind, Machine, PendingReport, Purpose, Stacks, assemble_if_asked, present};
use crate::model::{FieldOptions, Hint, Term};
use crate::parse::{PullParser, StreamParser, Tag, Want, sources};
use crate::recover::{self, Skips, stream};
use crate::tree::Element;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The path or the name cannot be used, which is yet to be said.
    Refused,
    Prolog,
    AtRoot,
    Within,
    /// The start tag of a record has been read, and the caller may adopt that record from a fork.
    AtRecord,
    /// The end of a record has not arrived.
    Waiting,
    /// The place to go on after ill-formed XML has not arrived.
    Resuming,
    BetweenRoots,
    Epilog,
    After,
}

pub(super) struct RecordReader {
    parser: StreamParser,
    surroundings: Surroundings,
    /// For as long as no parent of records has been seen.
    search: Option<Search>,
    /// For as long as there has been no record: the error for one that lies deeper than the path.
    too_deep: Option<Search>,
    record_name: RecordName,
    stage: Stage,
    /// Whether the last call has ended in the midst of its stage.
    is_pending: bool,
    /// The offset in the document from which on it stops at each record.
    stops_from: Option<usize>,
    passed: Passed,
    /// Why the stream is `Refused`.
    misuse: Option<Box<Draft>>,
    /// The text of the latest item in the window.
    source: Range<usize>,
    resumption: Option<Box<Resumption>>,
    /// How many bytes have been read again after errors.
    reread: usize,
    /// About the declaration, until the prolog is read.
    label_warning: Option<InputError>,
    /// Whether a wrong label has been reported. Only a record that it garbles is an error again.
    knows_wrong_label: bool,
    stacks: Stacks,
    /// What has been warned of under `report_skipped`.
    skips: Option<Box<Skips>>,
    warnings: Vec<Diagnostic>,
}

/// All that describes the open elements.
struct Surroundings {
    binder: Binder,
    purpose: Purpose,
    ancestor_stack: AncestorStack,
    open_path: OpenPath,
}

impl Surroundings {
    fn ancestors(&self, parser: &PullParser<'_>) -> &[Element] {
        self.ancestor_stack.ancestors(|tag, depth| {
            let path = self.open_path.path(depth, parser);
            ancestor_element(tag, parser, &self.binder, self.purpose, path)
        })
    }
}

type Record<'a> = &'a mut dyn FnMut(&mut Machine<'_, 'static>) -> bool;

impl RecordReader {
    pub(super) fn new(
        mut window: Window<'static>,
        path: &str,
        binder: Binder,
        purpose: Purpose,
    ) -> Box<Self> {
        let (path, misuse) = match Path::parse(path) {
            Ok(path) => (path, None),
            Err(step) => (Path::empty(), Some(Box::new(stream::invalid_step(step)))),
        };
        if binder.resume {
            window.keep_invalid_chars(&binder);
        }
        Box::new(Self {
            parser: StreamParser::new(window.live(), &binder),
            search: (!path.is_empty()).then(Search::default),
            too_deep: (!path.is_empty()).then(Search::default),
            record_name: RecordName::default(),
            stage: if misuse.is_some() { Stage::Refused } else { Stage::Prolog },
            is_pending: false,
            stops_from: None,
            passed: Passed::default(),
            misuse,
            source: 0..0,
            resumption: None,
            reread: 0,
            label_warning: None,
            knows_wrong_label: false,
            stacks: Stacks::default(),
            skips: binder.report_skipped.then(Box::default),
            warnings: Vec::new(),
            surroundings: Surroundings {
                binder,
                purpose,
                ancestor_stack: AncestorStack::new(path),
                open_path: OpenPath::new(),
            },
        })
    }

    /// Makes the records the elements with this `local` name.
    pub(super) fn set_name(&mut self, local: &str) {
        self.record_name = RecordName::new(local);
        if !chars::is_local_name(local) {
            self.misuse = Some(Box::new(stream::invalid_name(local)));
            self.stage = Stage::Refused;
        }
    }

    /// The next item. It is pending only if the window is paused, until [`supply`](Self::supply).
    #[inline]
    pub(super) fn next<T: Bind<'static>>(
        &mut self,
        input: &mut dyn Read,
    ) -> Poll<Option<Result<T, Error>>> {
        let mut value = None;
        let outcome = self.next_record(
            input,
            const { (&T::TYPE_INFO.term, &T::TYPE_INFO.hint) },
            &mut |machine| {
                value = T::read(machine, FieldOptions::DEFAULT);
                value.is_some()
            },
        );
        self.is_pending = outcome.is_pending();
        outcome.map(|it| it.map(|has_record| has_record.then(|| present(value))).transpose())
    }

    /// Reads `input` once into a paused window.
    pub(super) fn supply(&mut self, input: &mut dyn Read) {
        self.parser.supply(input);
    }

    pub(super) fn has_ended(&self) -> bool {
        self.stage == Stage::After
    }

    /// The warnings of the latest item. Those of an item that is still to come are held back.
    pub(super) fn warnings(&self) -> &[Diagnostic] {
        if self.is_pending || !self.surroundings.purpose.gives_warnings {
            &[]
        } else {
            &self.warnings
        }
    }

    /// The text of the latest item, if that is a record.
    pub(super) fn source(&self) -> &str {
        if self.is_pending { "" } else { &self.parser.text()[self.source.clone()] }
    }

    pub(super) fn ancestors(&self) -> &[Element] {
        self.surroundings.ancestors(&self.parser)
    }

    /// The path of the innermost open element that is on the way to records.
    pub(super) fn location(&self) -> String {
        self.surroundings.open_path.path(self.surroundings.ancestor_stack.depth(), &self.parser)
    }

    /// An error without a place in the document.
    pub(super) fn refuse(&self, draft: Draft) -> Error {
        self.surroundings.binder.fatal_error(draft, None)
    }

    /// Moves to the next record of `term`, and has `read` read it. Tells whether there was one.
    fn next_record(
        &mut self,
        input: &mut dyn Read,
        (term, hint): (&'static Term, &Hint),
        read: Record<'_>,
    ) -> Poll<Result<bool, Error>> {
        if !self.is_pending {
            self.source = 0..0;
            if self.stage != Stage::After {
                self.warnings.clear();
            }
        }
        loop {
            let mut is_resumed = std::mem::take(&mut self.is_pending);
            if self.parser.is_in_long_gap() && self.stage != Stage::After {
                ready!(self.pass_long_gap(input))?;
                is_resumed = self.parser.depth() > 0 || self.stage != Stage::Within;
            }
            let want = match self.stage {
                Stage::Within if is_resumed => Want::Nothing,
                Stage::Within if !self.parser.is_stopped() && self.parser.depth() > 0 => {
                    self.begin_gap()?;
                    Want::Nothing
                }
                Stage::AtRoot => Want::Elements,
                Stage::AtRecord => {
                    self.stage = Stage::Within;
                    if self.begin_record(input, read)? {
                        return Poll::Ready(Ok(true));
                    }
                    continue;
                }
                Stage::Waiting => {
                    ready!(self.parser.await_record(self.surroundings.ancestor_stack.depth()));
                    self.stage = Stage::Within;
                    if self.record(input, read)? {
                        return Poll::Ready(Ok(true));
                    }
                    continue;
                }
                Stage::Resuming => return self.resume(input, term).map(Err),
                Stage::After => return Poll::Ready(Ok(false)),
                _ => match self.pass_outside(input, is_resumed) {
                    Poll::Pending if !self.parser.is_in_long_gap() => return Poll::Pending,
                    Poll::Ready(Err(error)) => return Poll::Ready(Err(error)),
                    _ => continue,
                },
            };
            let tag = self.parser.next_expecting(input, want, |name| term.expects(hint, name));
            match tag {
                Tag::Pause if self.parser.is_in_long_gap() => continue,
                Tag::Pause => return Poll::Pending,
                _ => self.stage = Stage::Within,
            }
            match tag {
                Tag::Start if self.is_record(term) => {
                    if self.must_stop() {
                        self.stage = Stage::AtRecord;
                        return Poll::Pending;
                    } else if self.begin_record(input, read)? {
                        return Poll::Ready(Ok(true));
                    }
                }
                Tag::Start => self.enter_other(term)?,
                Tag::End => self.leave()?,
                _ if self.may_resume() && !self.parser.is_past_input_limit() => {
                    self.resume_after_step()?
                }
                _ => self.pass_overlong_element()?,
            }
        }
    }

    #[inline]
    fn begin_gap(&mut self) -> Result<(), Error> {
        self.check_passed()?;
        self.parser.begin_gap(|parser| _ = self.surroundings.ancestors(parser));
        self.passed = Passed::next(&self.parser, &self.surroundings.open_path);
        Ok(())
    }

    /// Passes a step between records that is too long to be held in memory.
    #[cold]
    fn pass_long_gap(&mut self, input: &mut dyn Read) -> Poll<Result<(), Error>> {
        while self.parser.is_in_long_gap() {
            self.check_passed()?;
            self.parser.release_if_due(|parser| _ = self.surroundings.ancestors(parser));
            self.passed = Passed::next(&self.parser, &self.surroundings.open_path);
            ready!(self.parser.pass_on(input));
        }
        Poll::Ready(Ok(()))
    }

    /// Reports the defects and a wrong label in what has been passed over, while its text is at hand.
    #[inline]
    fn check_passed(&mut self) -> Result<(), Error> {
        let error = self.parser.check_encoding(false);
        if error.is_none() && !self.parser.has_defects() {
            return Ok(());
        }
        if self.parser.has_defects() {
            drop_surplus_defects(&mut self.parser, &mut self.warnings, &self.surroundings.binder);
        }
        let draft = self.first_label_report(error);
        self.report_passed(draft)
    }

    fn first_label_report(&mut self, error: Option<InputError>) -> Option<Draft> {
        let draft = recover::input::draft(error?);
        let is_known = !draft.is_warning && std::mem::replace(&mut self.knows_wrong_label, true);
        (!is_known).then_some(draft)
    }

    /// Goes through one of the stages in which no element is read.
    #[inline(never)]
    fn pass_outside(&mut self, input: &mut dyn Read, is_resumed: bool) -> Poll<Result<(), Error>> {
        if !is_resumed && !self.parser.is_stopped() {
            self.begin_gap()?;
        }
        match self.stage {
            Stage::Refused => {
                self.stage = Stage::After;
                let misuse = self.misuse.take();
                return Poll::Ready(misuse.map_or(Ok(()), |draft| Err(self.refuse(*draft))));
            }
            Stage::Prolog => {
                let warning = self.parser.open_document(input, self.surroundings.binder.parser);
                self.label_warning = self.label_warning.take().or(warning.map(|it| *it));
                ready!(self.parser.progress());
                self.stage = Stage::AtRoot;
                let warning = self.label_warning.take().map(recover::input::draft);
                let outcome = self.report_passed(warning);
                if !self.parser.is_stopped() {
                    self.passed = Passed::next(&self.parser, &self.surroundings.open_path);
                }
                return Poll::Ready(outcome);
            }
            Stage::BetweenRoots => {
                let next = self.parser.next_document(input, &self.surroundings.binder);
                ready!(self.parser.progress());
                self.stage = if next.is_some() { Stage::Prolog } else { Stage::Epilog };
                self.label_warning = next.flatten();
            }
            Stage::Epilog => {
                self.parser.close_document(input);
                ready!(self.parser.progress());
                return Poll::Ready(self.close());
            }
            _ if self.surroundings.ancestor_stack.path.is_empty() => {
                self.stage = Stage::BetweenRoots
            }
            _ => self.stage = Stage::Epilog,
        }
        Poll::Ready(Ok(()))
    }

    fn close(&mut self) -> Result<(), Error> {
        let error = self.parser.check_encoding(true);
        let draft = self.first_label_report(error);
        let outcome = self.report_passed(draft);
        self.stage = Stage::After;
        outcome?;
        let searches = [self.search.take(), self.too_deep.take()];
        searches.into_iter().find_map(|search| search?.error).map_or(Ok(()), Err)
    }

    /// Whether the start tag begins a record.
    #[inline]
    fn is_record(&self, term: &Term) -> bool {
        let ancestor_stack = &self.surroundings.ancestor_stack;
        self.parser.depth() == ancestor_stack.depth() + 1
            && ancestor_stack.holds_records()
            && self.fits(term)
    }

    /// Whether the start tag has the name of a record.
    #[inline]
    fn fits(&self, term: &Term) -> bool {
        self.record_name.fits(term, self.parser.name())
    }

    #[inline]
    fn must_stop(&self) -> bool {
        cfg!(feature = "rayon")
            && self.stops_from.is_some_and(|from| self.parser.step_start() > from)
    }

    #[inline]
    fn note_record(&mut self) {
        self.surroundings.ancestor_stack.note_record();
        if self.too_deep.is_some() {
            self.too_deep = None;
        }
    }

    /// Like `record`, but it also gives false if the end of the record has not arrived.
    #[inline(always)]
    fn begin_record(&mut self, input: &mut dyn Read, read: Record<'_>) -> Result<bool, Error> {
        if self.parser.begin_record().is_ready() {
            return self.record(input, read);
        }
        self.stage = Stage::Waiting;
        Ok(false)
    }

    /// Reads the record of the start tag. It gives false if its error is held back to resume after it.
    fn record(&mut self, input: &mut dyn Read, read: Record<'_>) -> Result<bool, Error> {
        let start = self.parser.tag_extent().start;
        let depth = self.surroundings.ancestor_stack.depth();
        let index = self.surroundings.open_path.count(depth, self.parser.name().written());
        self.note_record();
        let Some(pending_report) = self.bind(input, read) else {
            self.source = start..self.parser.offset();
            return Ok(true);
        };
        let outcome = self.conclude(pending_report, start, index);
        self.leave_record(input, outcome, start, index)
    }

    /// Has `read` read the record of the start tag. There is no report if that has left nothing to do.
    #[inline(always)]
    fn bind(&mut self, input: &mut dyn Read, read: Record<'_>) -> Option<PendingReport> {
        let Surroundings { binder, purpose, .. } = &self.surroundings;
        let fits = !self.parser.is_stopped();
        let mut machine = Machine::new(&mut self.parser, input, binder, *purpose);
        machine.stacks = std::mem::take(&mut self.stacks);
        if self.skips.is_some() {
            machine.log.skips = self.skips.take();
        }
        let has_value = fits && assemble_if_asked(&mut machine).is_some() && read(&mut machine);
        self.stacks = std::mem::take(&mut machine.stacks);
        self.skips = machine.log.skips.take();
        if let Some(error) = machine.parser.check_encoding(false) {
            let draft = recover::input::draft(error);
            self.knows_wrong_label |= !draft.is_warning;
            machine.log.sink.push(draft);
        }
        machine.finish(has_value)
    }

    /// Finishes the report of the record that reaches from `start` to the position, and has `index`.
    fn conclude(&mut self, report: PendingReport, start: usize, index: usize) -> Result<(), Error> {
        let Surroundings { binder, ancestor_stack, open_path, .. } = &self.surroundings;
        let depth = ancestor_stack.depth();
        // The first root may well be the only one.
        let shown_index = if depth == 0 && index == 1 { 0 } else { index };
        let path = open_path.path(depth, &self.parser)
            + &path_step(open_path.latest_name(depth), shown_index);
        let cause = self.parser.finish_line_if_fatal(binder);
        let source = sources::record(&self.parser, report.name.clone(), start, path);
        self.warnings.extend(report.conclude(&source, cause, false)?.warnings);
        Ok(())
    }

    /// Moves past a record that has had a report, as far as its `outcome` allows.
    fn leave_record(
        &mut self,
        input: &mut dyn Read,
        outcome: Result<(), Error>,
        start: usize,
        index: usize,
    ) -> Result<bool, Error> {
        let depth = self.surroundings.ancestor_stack.depth();
        let is_fatal = self.parser.error().is_some() && !self.parser.is_past_input_limit();
        self.parser.resume();
        // After `max_errors`, the rest is still part of the record's text.
        self.parser.skip_rest(input, depth);
        self.source = start..self.parser.stopping_point().max(start);
        // What is still open of the record is passed over.
        for level in depth..self.parser.depth() {
            self.surroundings.open_path.open(level, if level == depth { index } else { 0 });
        }
        let Err(error) = outcome else { return Ok(true) };
        if self.may_resume() {
            self.resume_after_record(error, start);
            return Ok(false);
        } else if self.parser.is_past_input_limit() {
            self.parser.resume_after_limit();
        } else if is_fatal {
            self.stage = Stage::After;
        }
        Err(error.fatal_if(self.has_ended()))
    }

    /// Reports `draft`, which lies outside all records, with any defects and ill-formed XML.
    fn report_passed(&mut self, draft: Option<Draft>) -> Result<(), Error> {
        if self.parser.error().is_some() && self.parser.overlong_tag().is_none() {
            self.stage = Stage::After;
        }
        let Surroundings { binder, purpose, open_path, .. } = &self.surroundings;
        let outcome = self.passed.report(draft, &mut self.parser, open_path, (binder, *purpose));
        let warnings = outcome.map_err(|error| error.fatal_if(self.has_ended()))?;
        add_warnings(&mut self.warnings, warnings, binder);
        Ok(())
    }
}
