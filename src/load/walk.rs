//! The way of a stream from record to record. It depends on neither their type nor the reader's.

use std::collections::HashMap;
use std::io::{self, Read};

use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::wording::shortened;
use crate::diagnostic::{Anchor, Diagnostic, Draft, Error, Source};
use crate::input::Window;
use crate::machine::{Findings, Machine, Stacks};
use crate::model::{Hint, Subject, Term};
use crate::parse::{PullParser, Tag, Want, sources};
use crate::recover::{self, stream};

/// Records of more distinct names than this get no index in their paths.
const COUNTED_NAMES: usize = 1024;

/// One name of the path, and how many elements have matched it within their parent.
struct Step {
    name: String,
    count: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Before,
    AtRoot,
    Within,
    After,
}

/// How many records of each name the parent has had. The latest name is kept out of the map.
#[derive(Default)]
struct Counts {
    name: String,
    count: usize,
    others: HashMap<String, usize>,
}

impl Counts {
    fn add(&mut self, name: &str) {
        if name != self.name {
            let has_room = self.others.len() < COUNTED_NAMES;
            if self.count > 0 {
                self.others.insert(std::mem::take(&mut self.name), self.count);
            }
            name.clone_into(&mut self.name);
            self.count = self.others.get(name).map_or(usize::from(has_room), |count| count + 1);
        } else if self.count > 0 {
            self.count += 1;
        }
    }
}

pub(super) struct Walk {
    parser: PullParser<'static>,
    binder: Binder,
    keep_warnings: bool,
    steps: Vec<Step>,
    /// How many of the steps the open elements match.
    reached: usize,
    /// Whether no record has been seen, and someone would hear why.
    is_searching: bool,
    /// The most steps that have matched during the search.
    deepest: usize,
    /// What to say if the search fails. It is worded at once, as its text will be gone by then.
    why_none: Option<Diagnostic>,
    stage: Stage,
    counts: Counts,
    stacks: Stacks,
    pub(super) warnings: Vec<Diagnostic>,
}

type Record<'a> = &'a mut dyn FnMut(&mut Machine<'_, 'static>) -> bool;

impl Walk {
    pub(super) fn new(path: &str, binder: Binder, keep_warnings: bool) -> Self {
        let steps = path.strip_prefix('/').unwrap_or(path).split_terminator('/');
        Self {
            parser: PullParser::new(Window::for_reader(), &binder),
            is_searching: keep_warnings,
            binder,
            keep_warnings,
            steps: steps.map(|name| Step { name: name.to_owned(), count: 0 }).collect(),
            reached: 0,
            deepest: 0,
            why_none: None,
            stage: Stage::Before,
            counts: Counts::default(),
            stacks: Stacks::default(),
            warnings: Vec::new(),
        }
    }

    /// Moves to the next record of `term`, and has `read` read it. Tells whether there was one.
    pub(super) fn next(
        &mut self,
        input: &mut dyn Read,
        (term, hint): (&'static Term, &Hint),
        read: Record<'_>,
    ) -> Result<bool, Error> {
        if self.stage != Stage::After {
            self.warnings.clear();
        }
        loop {
            let want = match self.stage {
                Stage::Before => {
                    self.open(input)?;
                    continue;
                }
                Stage::After => return Ok(false),
                Stage::AtRoot => Want::Elements,
                Stage::Within if self.parser.is_stopped() || self.parser.depth() == 0 => {
                    return self.close(input).map(|()| false);
                }
                Stage::Within => {
                    let warning = self.parser.encoding_warning(false).map(recover::input::draft);
                    warning.map_or(Ok(()), |warning| self.conclude_outside(Some(warning)))?;
                    self.parser.begin_gap();
                    Want::Nothing
                }
            };
            let is_root = std::mem::replace(&mut self.stage, Stage::Within) == Stage::AtRoot;
            match self.parser.next_expecting(input, want, |name| term.expects(hint, name)) {
                Tag::Start if is_root && !self.accepts_root(term) => {
                    self.stage = Stage::After;
                    let step = self.steps.first().map(|step| step.name.as_str());
                    self.conclude_outside(Some(stream::wrong_root(&self.parser, step, term)))?;
                }
                Tag::Start if self.enter(term) => return self.record(input, read).map(|()| true),
                Tag::End => self.reached = self.reached.min(self.parser.depth()),
                _ => {}
            }
        }
    }

    fn open(&mut self, input: &mut dyn Read) -> Result<(), Error> {
        if let Some(step) = self.steps.iter().find(|step| !chars::is_local_name(&step.name)) {
            self.stage = Stage::After;
            let source = Source::without_text(self.binder.document_name());
            return Err(source.error(vec![stream::unsound_step(&step.name)], 1, None));
        }
        self.stage = Stage::AtRoot;
        self.parser.begin_gap();
        let warning =
            self.parser.open_document(input, self.binder.parser).map(recover::input::draft);
        self.conclude_outside(warning)
    }

    fn close(&mut self, input: &mut dyn Read) -> Result<(), Error> {
        self.stage = Stage::After;
        self.parser.begin_gap();
        self.parser.close_document(input);
        let warning = self
            .parser
            .encoding_warning(true)
            .map(recover::input::draft)
            .filter(|_| !self.parser.is_stopped());
        self.conclude_outside(warning)?;
        match self.why_none.take().filter(|_| self.is_searching) {
            Some(reason) if !reason.is_warning() => {
                return Err(Error::new(vec![reason], false, None));
            }
            reason => self.warnings.extend(reason),
        }
        Ok(())
    }

    fn accepts_root(&self, term: &Term) -> bool {
        match self.steps.first() {
            Some(step) => step.name == self.parser.name().local(),
            None => term.accepts_alone(&Subject::of(self.parser.name().resolved())),
        }
    }

    /// Follows a start tag, and tells whether it begins a record.
    fn enter(&mut self, term: &Term) -> bool {
        let name = self.parser.name();
        if self.parser.depth() != self.reached + 1 {
            return false;
        }
        let Some((step, inner)) = self.steps[self.reached..].split_first_mut() else {
            let is_record = term.accepts_alone(&Subject::of(name.resolved()));
            if is_record {
                self.counts.add(name.written());
                self.is_searching = false;
            } else if self.is_searching && self.why_none.is_none() {
                let path = format!("{}/{}", self.path(), shortened(name.written()));
                let draft = term
                    .namesake(name.local())
                    .map(|it| stream::record_in_wrong_namespace(&self.parser, it));
                self.why_none = draft.and_then(|draft| self.warning(draft, path));
            }
            return is_record;
        };
        if step.name == name.local() {
            step.count += 1;
            inner.iter_mut().for_each(|step| step.count = 0);
            self.counts = Counts::default();
            self.reached += 1;
            if self.is_searching && self.reached > self.deepest {
                self.deepest = self.reached;
                let path =
                    self.steps.iter().map(|step| step.name.as_str()).collect::<Vec<_>>().join("/");
                let draft = self
                    .steps
                    .get(self.reached)
                    .map(|step| stream::missing_step(&self.parser, &step.name, &path));
                self.why_none = draft.and_then(|draft| self.warning(draft, self.path()));
            }
        }
        false
    }

    /// `draft`, which is about the current start tag, as a warning or as what the binder makes of one.
    fn warning(&self, draft: Draft, path: String) -> Option<Diagnostic> {
        let draft = Draft { is_warning: !self.binder.deny_warnings, ..draft };
        self.outside_source(self.parser.tag_extent().start, path).finish(vec![draft], 1).pop()
    }

    fn record(&mut self, input: &mut dyn Read, read: Record<'_>) -> Result<(), Error> {
        let (start, fits) = (self.parser.tag_extent().start, self.parser.begin_record());
        let mut machine = Machine::new(&mut self.parser, input, &self.binder, self.keep_warnings);
        machine.stacks = std::mem::take(&mut self.stacks);
        let has_value = fits && read(&mut machine);
        self.stacks = std::mem::take(&mut machine.stacks);
        // The warnings of a record that fails are dropped, so this one waits.
        if has_value && machine.log.sink.errors.is_empty() {
            machine
                .log
                .sink
                .extend(machine.parser.encoding_warning(false).map(recover::input::draft));
        }
        let Some(findings) = machine.finish(has_value) else { return Ok(()) };
        let Counts { name, count, .. } = &self.counts;
        let index =
            if *count > 0 && !self.steps.is_empty() { format!("[{count}]") } else { String::new() };
        let path = format!("{}/{}{index}", self.path(), shortened(name));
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
            None => self.outside_source(start, self.path()),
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

    /// The path of the innermost open element that is one of the steps.
    pub(super) fn path(&self) -> String {
        let word = |step: &Step| match step.count {
            0 | 1 => format!("/{}", step.name),
            count => format!("/{}[{count}]", step.name),
        };
        self.steps[..self.reached].iter().map(word).collect()
    }
}
