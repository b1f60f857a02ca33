//! The way of a stream from record to record, for the blocking, the pushed and the async form alike.
//! It depends on neither the records' type nor the reader's.
//!
//! Where the input has paused, the walk is pending and goes on at the next call. Binding is recursive
//! and cannot pause, so it begins only when the record's end, or a fault before that, has arrived.

use std::io::{self, Read};
use std::task::{Poll, ready};

use super::path::Path;
use super::search::Search;
use super::trail::Trail;
use crate::binder::Binder;
use crate::diagnostic::wording::shortened;
use crate::diagnostic::{Anchor, Diagnostic, Draft, Error, Source};
use crate::input::{InputFault, Window};
use crate::machine::{Bind, Findings, Machine, Stacks, present};
use crate::model::{Hint, Reading, Subject, Term};
use crate::parse::{StreamParser, Tag, Want, sources};
use crate::recover::{self, Skips, stream};
use crate::tree::Element;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The path cannot be used, which is yet to be said.
    Refused,
    Prolog,
    AtRoot,
    Within,
    /// The end of a record has not arrived.
    Waiting,
    BetweenRoots,
    Epilog,
    After,
}

pub(super) struct Walk {
    parser: StreamParser,
    binder: Binder,
    keep_warnings: bool,
    trail: Trail,
    /// For as long as no record has been seen, if someone would hear why.
    search: Option<Search>,
    stage: Stage,
    /// Whether the last call has ended in the midst of its stage.
    is_pending: bool,
    wrong_step: String,
    /// About the declaration, until the prolog is read.
    label_warning: Option<InputFault>,
    stacks: Stacks,
    /// What earlier records have been warned of under `report_skipped`.
    skips: Option<Box<Skips>>,
    warnings: Vec<Diagnostic>,
}

type Record<'a> = &'a mut dyn FnMut(&mut Machine<'_, 'static>) -> bool;

impl Walk {
    pub(super) fn new(
        window: Window<'static>,
        path: &str,
        binder: Binder,
        keep_warnings: bool,
    ) -> Box<Self> {
        let (path, stage, wrong_step) = match Path::parse(path) {
            Ok(path) => (path, Stage::Prolog, ""),
            Err(step) => (Path::empty(), Stage::Refused, step),
        };
        Box::new(Self {
            parser: StreamParser::new(window, &binder),
            binder,
            keep_warnings,
            trail: Trail::new(path),
            search: keep_warnings.then(Search::default),
            stage,
            is_pending: false,
            wrong_step: wrong_step.to_owned(),
            label_warning: None,
            stacks: Stacks::default(),
            skips: None,
            warnings: Vec::new(),
        })
    }

    /// The next item. It is pending only if the window is paused, until [`supply`](Self::supply).
    #[inline]
    pub(super) fn next<T: Bind<'static>>(
        &mut self,
        input: &mut dyn Read,
    ) -> Poll<Option<Result<T, Error>>> {
        let mut value = None;
        let outcome =
            self.next_record(input, const { (&T::NATURE.term, &T::NATURE.hint) }, &mut |machine| {
                value = T::read(machine, Reading::DEFAULT);
                value.is_some()
            });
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

    /// Those of an item that is still to come are not told yet.
    pub(super) fn warnings(&self) -> &[Diagnostic] {
        if self.is_pending { &[] } else { &self.warnings }
    }

    pub(super) fn ancestors(&self) -> &[Element] {
        self.trail.ancestors(&self.parser, &self.binder)
    }

    /// The path of the innermost open element that is on the way to records.
    pub(super) fn location(&self) -> String {
        self.trail.location(&self.parser)
    }

    /// An error without a place in the document.
    pub(super) fn refuse(&self, draft: Draft) -> Error {
        Source::without_text(self.binder.document_name()).error(vec![draft], 1, None)
    }

    /// Moves to the next record of `term`, and has `read` read it. Tells whether there was one.
    fn next_record(
        &mut self,
        input: &mut dyn Read,
        (term, hint): (&'static Term, &Hint),
        read: Record<'_>,
    ) -> Poll<Result<bool, Error>> {
        if self.stage != Stage::After && !self.is_pending {
            self.warnings.clear();
        }
        loop {
            let is_resumed = std::mem::take(&mut self.is_pending);
            let want = match self.stage {
                Stage::Within if is_resumed => Want::Nothing,
                Stage::Within if !self.parser.is_stopped() && self.parser.depth() > 0 => {
                    let warning = self.parser.encoding_warning(false).map(recover::input::draft);
                    warning.map_or(Ok(()), |warning| self.conclude_outside(Some(warning)))?;
                    self.begin_gap()?;
                    Want::Nothing
                }
                Stage::AtRoot => Want::Elements,
                Stage::Waiting => {
                    ready!(self.parser.await_record(self.trail.depth()));
                    self.stage = Stage::Within;
                    return Poll::Ready(self.record(input, read).map(|()| true));
                }
                Stage::After => return Poll::Ready(Ok(false)),
                _ => {
                    ready!(self.pass_outside(input, is_resumed))?;
                    continue;
                }
            };
            let tag = self.parser.next_expecting(input, want, |name| term.expects(hint, name));
            if tag == Tag::Pause {
                return Poll::Pending;
            }
            self.stage = Stage::Within;
            match tag {
                Tag::Start if self.enter(term)? => {
                    if self.parser.begin_record().is_pending() {
                        self.stage = Stage::Waiting;
                        continue;
                    }
                    return Poll::Ready(self.record(input, read).map(|()| true));
                }
                Tag::End => self.trail.leave(self.parser.depth()),
                _ => {}
            }
        }
    }

    #[inline]
    fn begin_gap(&mut self) -> Result<(), Error> {
        if self.parser.has_defects() {
            self.conclude_defects()?;
        }
        self.parser.begin_gap(|parser| _ = self.trail.ancestors(parser, &self.binder));
        Ok(())
    }

    /// Reports the defects of what has been passed over, while its text is at hand and there is room.
    #[cold]
    fn conclude_defects(&mut self) -> Result<(), Error> {
        if self.warnings.len() < self.binder.max_errors.max(1) {
            return self.conclude_outside(None);
        }
        self.parser.take_defects();
        Ok(())
    }

    /// Goes through one of the stages in which no element is read.
    #[inline(never)]
    fn pass_outside(&mut self, input: &mut dyn Read, is_resumed: bool) -> Poll<Result<(), Error>> {
        if !is_resumed {
            self.begin_gap()?;
        }
        match self.stage {
            Stage::Refused => {
                self.stage = Stage::After;
                return Poll::Ready(Err(self.refuse(stream::unsound_step(&self.wrong_step))));
            }
            Stage::Prolog => {
                let warning = self.parser.open_document(input, self.binder.parser);
                self.label_warning = self.label_warning.take().or(warning.map(|it| *it));
                ready!(self.parser.progress());
                self.stage = Stage::AtRoot;
                let warning = self.label_warning.take().map(recover::input::draft);
                return Poll::Ready(self.conclude_outside(warning));
            }
            Stage::BetweenRoots => {
                let next = self.parser.next_document(input, &self.binder);
                ready!(self.parser.progress());
                self.stage = if next.is_some() { Stage::Prolog } else { Stage::Epilog };
                self.label_warning = next.flatten();
            }
            Stage::Epilog => {
                self.parser.close_document(input);
                ready!(self.parser.progress());
                return Poll::Ready(self.close());
            }
            _ if self.trail.path.is_empty() => self.stage = Stage::BetweenRoots,
            _ => self.stage = Stage::Epilog,
        }
        Poll::Ready(Ok(()))
    }

    fn close(&mut self) -> Result<(), Error> {
        self.stage = Stage::After;
        let warning = self
            .parser
            .encoding_warning(true)
            .map(recover::input::draft)
            .filter(|_| !self.parser.is_stopped());
        self.conclude_outside(warning)?;
        match self.search.take().and_then(|search| search.reason) {
            Some(reason) if !reason.is_warning() => {
                return Err(Error::new(vec![reason], false, None));
            }
            reason => self.warnings.extend(reason),
        }
        Ok(())
    }

    /// Follows a start tag, and tells whether it begins a record.
    #[inline]
    fn enter(&mut self, term: &'static Term) -> Result<bool, Error> {
        let (parser, trail) = (&self.parser, &self.trail);
        if parser.depth() != trail.depth() + 1 {
            return Ok(false);
        } else if trail.holds_records()
            && (term.is_named(&parser.name())
                || term.accepts_alone(&Subject::of(parser.name().resolved())))
        {
            if self.search.is_some() {
                self.search = None;
            }
            return Ok(true);
        }
        self.enter_other(term).map(|()| false)
    }

    /// Follows the start tag of a child that is no record, and may lead to some.
    #[inline(never)]
    fn enter_other(&mut self, term: &'static Term) -> Result<(), Error> {
        let search = self.search.as_ref().filter(|_| self.trail.holds_records());
        if let Some(draft) = search.and_then(|it| it.note_passed(term, &self.parser)) {
            let name = shortened(self.parser.name().written());
            self.explain(draft, format!("{}/{name}", self.location()));
        }
        let (parser, trail) = (&self.parser, &mut self.trail);
        if trail.enter(parser) {
            if let Some(draft) = self.search.as_mut().and_then(|it| it.note_level(trail, parser)) {
                self.explain(draft, self.location());
            }
        } else if parser.depth() == 1 {
            self.refuse_root(term)?;
        }
        Ok(())
    }

    /// Only where each root is a record can another follow.
    #[cold]
    fn refuse_root(&mut self, term: &'static Term) -> Result<(), Error> {
        let path = &self.trail.path;
        let names: Vec<&str> = path.first_steps().filter_map(|step| path.name(step)).collect();
        let draft = stream::wrong_root(&self.parser, &names, term);
        self.search = None;
        if !path.is_empty() {
            self.stage = Stage::After;
        }
        self.conclude_outside(Some(draft))
    }

    /// Makes `draft`, which is about the current start tag, the reason why there is no record.
    #[cold]
    fn explain(&mut self, draft: Draft, path: String) {
        let draft = Draft { is_warning: !self.binder.deny_warnings, ..draft };
        let source = self.outside_source(self.parser.tag_extent().start, path);
        let reason = source.finish(vec![draft], 1).pop();
        if let Some(search) = &mut self.search {
            search.reason = reason;
        }
    }

    fn record(&mut self, input: &mut dyn Read, read: Record<'_>) -> Result<(), Error> {
        let start = self.parser.tag_extent().start;
        let index = self.trail.count_record(self.parser.name().written());
        let fits = !self.parser.is_stopped();
        let mut machine = Machine::new(&mut self.parser, input, &self.binder, self.keep_warnings);
        machine.stacks = std::mem::take(&mut self.stacks);
        if self.skips.is_some() {
            machine.log.skips = self.skips.take();
        }
        let has_value = fits && read(&mut machine);
        self.stacks = std::mem::take(&mut machine.stacks);
        // The warnings of a record that fails are dropped, so this one waits.
        if has_value && machine.log.sink.errors.is_empty() {
            self.skips = machine.log.skips.take();
            machine
                .log
                .sink
                .extend(machine.parser.encoding_warning(false).map(recover::input::draft));
        }
        let Some(findings) = machine.finish(has_value) else { return Ok(()) };
        let mut path = format!("{}/{}", self.location(), shortened(self.trail.record_name()));
        // The first root may well be the only one.
        let least = if self.trail.depth() == 0 { 2 } else { 1 };
        path.extend((index >= least).then(|| format!("[{index}]")));
        let concluded = self.conclude(findings, start, Some(path));
        self.parser.resume();
        concluded
    }

    /// Concludes what lies outside all records: `draft`, and ill-formed XML.
    fn conclude_outside(&mut self, draft: Option<Draft>) -> Result<(), Error> {
        let mut input = io::empty();
        let mut machine =
            Machine::new(&mut self.parser, &mut input, &self.binder, self.keep_warnings);
        machine.log.sink.extend(draft);
        let Some(findings) = machine.finish(true) else { return Ok(()) };
        let labels = findings
            .sink
            .errors
            .iter()
            .chain(&findings.sink.warnings)
            .flat_map(|draft| &draft.labels);
        let starts = labels.filter_map(|label| self.parser.locator().offset_of(label.span()));
        let start = starts.fold(self.parser.offset(), usize::min);
        self.conclude(findings, start, None)
    }

    /// The findings lie from `start` on, in the record with `path` if there is one.
    fn conclude(
        &mut self,
        findings: Findings,
        start: usize,
        path: Option<String>,
    ) -> Result<(), Error> {
        let mut cause = None;
        if self.parser.fault().is_some() {
            // A live reader could keep the rest of the line waiting, so only what has come is quoted.
            (cause, self.stage) = (self.parser.finish_line(&mut io::empty()), Stage::After);
        }
        let source = match path {
            Some(path) => sources::record(&self.parser, self.binder.document_name(), start, path),
            None => self.outside_source(start, self.location()),
        };
        let finished = findings.conclude(&source, cause, false)?;
        self.warnings.extend(finished.warnings);
        Ok(())
    }

    /// The text from `start` on, in which everything has `path`.
    fn outside_source(&self, start: usize, path: String) -> Source<'_> {
        let source =
            sources::record(&self.parser, self.binder.document_name(), start, String::new());
        Source { anchor: Some(Anchor::fixed(path)), ..source }
    }
}
