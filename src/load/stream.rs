//! Records one by one from a document of any size.

use std::collections::HashMap;
use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use xmlbind_macros::same_reader;

use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::wording::{quoted, shortened, tag};
use crate::diagnostic::{Anchor, Diagnostic, Draft, Error, Kind, Source, suggest};
use crate::input::Window;
use crate::machine::{Bind, Cursor, Findings, present, subject};
use crate::model::{Reading, Tally, Term};
use crate::parse::{At, Events, Tag, Want};

/// Records of more distinct names than this get no index in their paths.
const COUNTED_NAMES: usize = 1024;

/// Yields each child at `path` that `T` accepts, in bounded memory. Warnings are dropped.
///
/// `path` is the local names from the root to the parent of the records, such as `"rss/channel"`.
/// Other children are passed over, also those in a namespace that `T` does not accept. A wrong root
/// is an error, and so is a step that is no local name. After a record that does not bind the stream
/// goes on, and after ill-formed XML it ends. The reader needs no buffering of its own.
///
/// ```
/// xmlbind::bind! { <item => Item(attribute id: u32)> }
///
/// let xml = r#"<feed><title>news</title><item id="1"/><item id="x"/><item id="3"/></feed>"#;
/// let ids: Vec<_> = xmlbind::stream::<Item>(xml.as_bytes(), "feed")
///     .map(|item| item.map(|item| item.id()).map_err(|error| error.diagnostics()[0].path().to_owned()))
///     .collect();
/// assert_eq!(ids, [Ok(1), Err("/feed/item[2]/@id".to_owned()), Ok(3)]);
/// ```
pub fn stream<T: Bind<'static>>(reader: impl Read, path: &str) -> Stream<T, same_reader!()> {
    Stream::new(reader, path, Binder::default(), false)
}

impl Binder {
    /// Yields each child at `path` that `T` accepts, like [`stream`].
    ///
    /// If it ends without a record because the document lacks the path, or has the records in
    /// another namespace, [`Stream::warnings`] then says so.
    pub fn stream<T: Bind<'static>>(
        &self,
        reader: impl Read,
        path: &str,
    ) -> Stream<T, same_reader!()> {
        Stream::new(reader, path, self.clone(), true)
    }
}

/// The iterator that [`stream`] makes. It is `Send` if its reader is.
pub struct Stream<T, R> {
    reader: R,
    walk: Box<Walk>,
    record: PhantomData<fn() -> T>,
}

impl<T, R> Stream<T, R> {
    fn new(reader: R, path: &str, binder: Binder, keep_warnings: bool) -> Self {
        let step = |name: &str| Step { name: name.to_owned(), count: 0 };
        let steps = path.strip_prefix('/').unwrap_or(path).split_terminator('/');
        let walk = Walk {
            events: Events::new(Window::for_reader(), &binder),
            is_searching: keep_warnings,
            binder,
            keep_warnings,
            steps: steps.map(step).collect(),
            reached: 0,
            deepest: 0,
            doubt: None,
            stage: Stage::Before,
            counts: Counts::default(),
            tallies: Vec::new(),
            warnings: Vec::new(),
        };
        Self { reader, walk: Box::new(walk), record: PhantomData }
    }

    /// The warnings that arose in reading the latest item, if a [`Binder`] made the stream. Once
    /// `next` has returned `None`, they are those about the document as a whole.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.walk.warnings
    }
}

impl<T: Bind<'static>, R: Read> Iterator for Stream<T, R> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut value = None;
        let outcome = self.walk.next(&mut self.reader, const { &T::TERM }, &mut |cursor| {
            value = T::read(cursor, Reading::DEFAULT);
            value.is_some()
        })?;
        Some(outcome.map(|()| present(value)))
    }
}

impl<T: Bind<'static>, R: Read> FusedIterator for Stream<T, R> {}

impl<T, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("at", &self.walk.path()).finish_non_exhaustive()
    }
}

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

/// What a report is about.
enum Part {
    /// The record with this path.
    Record(String),
    Outside,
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

/// The part of a stream that depends on neither its record nor its reader.
struct Walk {
    events: Events<'static>,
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
    doubt: Option<Diagnostic>,
    stage: Stage,
    counts: Counts,
    tallies: Vec<Tally<At>>,
    warnings: Vec<Diagnostic>,
}

type Record<'a> = &'a mut dyn FnMut(&mut Cursor<'_, 'static>) -> bool;

impl Walk {
    fn next(
        &mut self,
        input: &mut dyn Read,
        term: &'static Term,
        read: Record<'_>,
    ) -> Option<Result<(), Error>> {
        if self.stage == Stage::After {
            return None;
        }
        self.warnings.clear();
        if self.stage == Stage::Before {
            if let Some(error) = self.unsound_path() {
                self.stage = Stage::After;
                return Some(Err(error));
            }
            self.stage = Stage::AtRoot;
            let mut remark = None;
            self.events.begin_gap();
            self.events.open_document(input, self.binder.parser, |warning| remark = Some(warning));
            if let Err(error) = self.conclude_outside(input, remark) {
                return Some(Err(error));
            }
        }
        if self.stage == Stage::AtRoot {
            self.stage = Stage::Within;
            if self.events.advance(input, Want::Elements) == Tag::Start {
                if let Some(draft) = self.wrong_root(term) {
                    self.stage = Stage::After;
                    return Some(self.conclude_outside(input, Some(draft)));
                } else if self.enter(term) {
                    return Some(self.record(input, read));
                }
            }
        }
        while self.stage == Stage::Within {
            if self.events.is_stopped() || self.events.depth() == 0 {
                self.events.begin_gap();
                self.events.close_document(input);
                self.stage = Stage::After;
                let end = if self.events.is_stopped() { 0 } else { self.events.window.text.len() };
                let doubt = self.events.window.doubt_label(end);
                return self
                    .conclude_outside(input, doubt)
                    .and_then(|()| self.voice_doubt())
                    .err()
                    .map(Err);
            }
            if let Some(doubt) = self.events.window.doubt_label(self.events.offset())
                && let Err(error) = self.conclude_outside(input, Some(doubt))
            {
                return Some(Err(error));
            }
            self.events.release();
            self.events.begin_gap();
            match self.events.advance(input, Want::Nothing) {
                Tag::Start if self.enter(term) => return Some(self.record(input, read)),
                Tag::End => self.reached = self.reached.min(self.events.depth()),
                _ => {}
            }
        }
        None
    }

    /// Follows a start tag, and tells whether it begins a record.
    fn enter(&mut self, term: &Term) -> bool {
        let (events, name) = (&self.events, &self.events.event.name);
        if events.depth() != self.reached + 1 {
            return false;
        }
        let Some((step, inner)) = self.steps[self.reached..].split_first_mut() else {
            let is_record = term.accepts_alone(&subject(events));
            if is_record {
                self.counts.add(events.str(name.written));
                self.is_searching = false;
            } else if self.is_searching && self.doubt.is_none() {
                self.doubt_namespace(term);
            }
            return is_record;
        };
        if step.name == events.str(name.local()) {
            step.count += 1;
            inner.iter_mut().for_each(|step| step.count = 0);
            self.counts = Counts::default();
            self.reached += 1;
            if self.is_searching && self.reached > self.deepest {
                self.deepest = self.reached;
                self.doubt_next_step();
            }
        }
        false
    }

    /// Notes the child of the start tag, if only its namespace keeps it from being a record.
    #[cold]
    fn doubt_namespace(&mut self, term: &Term) {
        let name = self.events.event.name;
        if let Some(meant) = term.namesake(self.events.str(name.local())) {
            let path = format!("{}/{}", self.path(), shortened(self.events.str(name.written)));
            let mut input = std::io::empty();
            let cursor = Cursor::new(&mut self.events, &mut input, &self.binder, false);
            let draft = cursor.foreign_record(meant);
            self.doubt = self.warning(draft, path);
        }
    }

    /// Notes that the element of the start tag may lack the next step, if there is one.
    #[cold]
    fn doubt_next_step(&mut self) {
        self.doubt = self.steps.get(self.reached).and_then(|step| {
            let name = &self.events.event.name;
            let (wanted, parent) = (tag(&step.name), tag(self.events.str(name.written)));
            let message = format!("no record was found: there is no {wanted} in {parent}");
            let draft = Draft::new(Kind::MissingElement, message)
                .label(self.events.span(name.at), format!("expected {wanted} in this element"))
                .help(format!("the program looks for records in {}", self.quoted_steps()));
            self.warning(draft, self.path())
        });
    }

    /// `draft`, which is about the current start tag, as a warning or as what the binder makes of one.
    fn warning(&self, draft: Draft, path: String) -> Option<Diagnostic> {
        let start = self.events.offset_of(draft.span()).min(self.events.offset());
        let draft = Draft { is_warning: !self.binder.deny_warnings, ..draft };
        self.outside_source(start, path).finish(vec![draft], 1).pop()
    }

    fn voice_doubt(&mut self) -> Result<(), Error> {
        match self.doubt.take().filter(|_| self.is_searching) {
            Some(doubt) if !doubt.is_warning() => return Err(Error::new(vec![doubt], false, None)),
            doubt => self.warnings.extend(doubt),
        }
        Ok(())
    }

    fn record(&mut self, input: &mut dyn Read, read: Record<'_>) -> Result<(), Error> {
        let start = self.events.tag_offset();
        let fits = self.events.begin_record();
        let mut cursor = Cursor::new(&mut self.events, input, &self.binder, self.keep_warnings);
        cursor.tallies = std::mem::take(&mut self.tallies);
        let has_value = fits && read(&mut cursor);
        self.tallies = std::mem::take(&mut cursor.tallies);
        // The warnings of a record that fails are dropped, so this one waits.
        if has_value && cursor.sink.errors.is_empty() {
            cursor.doubt_label(cursor.events.offset());
        }
        if has_value && cursor.is_plain() {
            return Ok(());
        }
        let findings = cursor.findings(has_value);
        if findings.is_plain() {
            return Ok(());
        }
        let Counts { name, count, .. } = &self.counts;
        let index =
            if *count > 0 && !self.steps.is_empty() { format!("[{count}]") } else { String::new() };
        let path = format!("{}/{}{index}", self.path(), shortened(name));
        let concluded = self.conclude(findings, start, Part::Record(path));
        self.events.resume();
        concluded
    }

    /// Concludes what lies outside all records: `draft`, and ill-formed XML.
    fn conclude_outside(
        &mut self,
        input: &mut dyn Read,
        draft: Option<Draft>,
    ) -> Result<(), Error> {
        let mut cursor = Cursor::new(&mut self.events, input, &self.binder, self.keep_warnings);
        draft.into_iter().for_each(|draft| cursor.sink.push(draft));
        let findings = cursor.findings(true);
        let drafts = findings.errors.iter().chain(&findings.warnings);
        let Some(first) = drafts
            .flat_map(|draft| &draft.labels)
            .map(|label| self.events.offset_of(label.span()))
            .min()
        else {
            return Ok(());
        };
        self.conclude(findings, first.min(self.events.offset()), Part::Outside)
    }

    fn conclude(&mut self, findings: Findings, start: usize, part: Part) -> Result<(), Error> {
        if self.events.fault.is_some() {
            // A live reader could keep the rest of the line waiting, so only what has come is quoted.
            self.events.read_rest_of_line(&mut std::io::empty());
            self.stage = Stage::After;
        }
        let source = match part {
            Part::Record(path) => {
                self.events.record_source(self.binder.document_name(), start, path)
            }
            Part::Outside => self.outside_source(start, self.path()),
        };
        let finished = findings.conclude(&source, false)?;
        self.warnings.extend(finished.warnings);
        Ok(())
    }

    /// The text from `start` on, in which everything has `path`.
    fn outside_source(&self, start: usize, path: String) -> Source<'_> {
        let source = self.events.record_source(self.binder.document_name(), start, String::new());
        Source { anchor: Some(Anchor::fixed(path)), ..source }
    }

    fn quoted_steps(&self) -> String {
        quoted(&self.steps.iter().map(|step| step.name.as_str()).collect::<Vec<_>>().join("/"))
    }

    #[cold]
    fn unsound_path(&self) -> Option<Error> {
        let step = self.steps.iter().find(|step| !chars::is_local_name(&step.name))?;
        let fault = match step.name.as_str() {
            "" => "an empty step".to_owned(),
            name => format!("the step {}, which is not a local name", quoted(name)),
        };
        let draft = Draft::new(Kind::Syntax, format!("the path of the stream has {fault}")).help(
            "name each element from the root to the parent of the records, without a prefix: `rss/channel`",
        );
        Some(Source::without_text(self.binder.document_name()).error(vec![draft], 1, None))
    }

    /// The path of the innermost open element that is one of the steps.
    fn path(&self) -> String {
        let word = |step: &Step| match step.count {
            0 | 1 => format!("/{}", step.name),
            count => format!("/{}[{count}]", step.name),
        };
        self.steps[..self.reached].iter().map(word).collect()
    }

    fn wrong_root(&mut self, term: &'static Term) -> Option<Draft> {
        let Some(Step { name: wanted, .. }) = self.steps.first() else {
            let mut input = std::io::empty();
            let cursor = Cursor::new(&mut self.events, &mut input, &self.binder, false);
            return (!term.accepts_alone(&cursor.subject())).then(|| cursor.wrong_root(term));
        };
        let name = &self.events.event.name;
        let (local, found) = (self.events.str(name.local()), tag(self.events.str(name.written)));
        let help = suggest::distance(local, wanted)
            .map(|_| suggest::did_you_mean(local, wanted, &tag(wanted)));
        (local != wanted).then(|| {
            Draft::new(
                Kind::UnexpectedElement,
                format!("the root element is {found}, not {}", tag(wanted)),
            )
            .label(self.events.span(name.at), format!("expected {}", tag(wanted)))
            .helps(help)
        })
    }
}
