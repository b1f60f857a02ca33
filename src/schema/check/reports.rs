//! Lets the parser forget the text behind it, and finishes the reports on that text before it does.
//!
//! A small document stays in memory, and is reported as a load reports it. In a large one, an element is
//! *outer* if its start tag has been forgotten. Only the children of those are counted as they come. The
//! paths within each child are worked out from its text, if that is ever needed.

use std::io::Read;
use std::sync::Arc;

use super::validator::Validator;
use crate::diagnostic::{Diagnostic, DocumentName, Draft, Error, Sink, Source, Span};
use crate::load::OpenPath;
use crate::machine::Purpose;
use crate::parse::lossless::{self, Markup};
use crate::parse::{PullParser, RawSpan, sources};
use crate::recover;

/// A document of up to this size stays in memory.
const FIRST_RELEASE: usize = 1 << 20;
/// After that, the text is forgotten in pieces that fit the processor's cache.
const LATER_RELEASE: usize = 256 << 10;
/// So much is kept while an error waits for the end of its element, which alone tells what it was.
const LONGEST_WAIT: usize = 4 << 20;

pub(super) struct Reports {
    /// Where the root begins, until text is forgotten.
    pub(super) root: usize,
    /// The offset in the window at which to forget text.
    pub(super) release_at: usize,
    finished: Vec<Diagnostic>,
    /// How many of the open elements are outer.
    outer_depth: usize,
    /// The path of the elements that were open when text was last forgotten, if any has been.
    outer_path: Option<String>,
    open_path: OpenPath,
    landmarks: Vec<Landmark>,
}

/// A place in an outer element from which the text in memory can be walked.
#[derive(Clone, Copy)]
struct Landmark {
    /// In the document.
    offset: usize,
    /// How many elements are open there.
    depth: usize,
    /// That of the element that begins there among its namesakes, or else 0.
    index: usize,
}

impl Reports {
    /// Nothing is forgotten, so that each fix finds all that it edits.
    pub(super) fn keeping_text() -> Self {
        Self { release_at: usize::MAX, ..Self::new() }
    }

    pub(super) fn new() -> Self {
        Self {
            root: 0,
            release_at: FIRST_RELEASE,
            finished: Vec::new(),
            outer_depth: 0,
            outer_path: None,
            open_path: OpenPath::new(),
            landmarks: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn note_start(&mut self, parser: &PullParser<'_>) {
        if parser.depth() == self.outer_depth + 1 {
            self.note_child(parser);
        }
    }

    #[inline(never)]
    fn note_child(&mut self, parser: &PullParser<'_>) {
        let index = self.open_path.count(self.outer_depth, parser.name().written());
        let offset = parser.span(parser.tag_extent()).start;
        // The elements of one entity share its place.
        self.landmarks.pop_if(|last| last.offset == offset);
        self.landmarks.push(Landmark { offset, depth: self.outer_depth, index });
    }

    #[inline]
    pub(super) fn note_end(&mut self, parser: &PullParser<'_>) {
        if parser.depth() < self.outer_depth {
            self.outer_depth = parser.depth();
            self.note_place(parser);
        }
    }

    fn note_place(&mut self, parser: &PullParser<'_>) {
        self.landmarks.push(Landmark {
            offset: parser.tag_end(),
            depth: self.outer_depth,
            index: 0,
        });
    }

    /// Makes all open elements outer ones.
    fn catch_up(&mut self, parser: &PullParser<'_>) {
        if let Some(&Landmark { offset, mut depth, index }) = self.landmarks.last()
            && parser.depth() > self.outer_depth
        {
            let text =
                parser.locator().written(Span::bytes(offset, parser.tag_end())).unwrap_or_default();
            for (markup, range) in lossless::markup(text, 0..text.len()) {
                let mut count = || match range.start {
                    0 => index,
                    start => self.open_path.count(depth, &text[lossless::tag_name(text, start)]),
                };
                match markup {
                    Markup::EmptyTag => _ = count(),
                    Markup::StartTag => {
                        let index = count();
                        self.open_path.open(depth, index);
                        depth += 1;
                    }
                    Markup::EndTag => depth -= 1,
                    _ => {}
                }
            }
        }
        self.outer_depth = parser.depth();
        self.outer_path = Some(self.open_path.path(parser.depth(), parser));
        self.landmarks.clear();
        self.note_place(parser);
    }

    /// Finishes the drafts in `sink`, while their text is in memory.
    fn finish(&mut self, sink: Sink, parser: &PullParser<'_>, name: &DocumentName) {
        // One more than the limit shows that the list is cut.
        let known = self.finished.iter().filter(|it| it.is_warning()).count();
        let room = (sink.limit() + 1).saturating_sub(known);
        let surplus = sink.warnings.last().filter(|_| sink.has_more_warnings).cloned();
        let drafts =
            sink.errors.into_iter().chain(sink.warnings.into_iter().chain(surplus).take(room));
        let whole =
            self.outer_path.is_none().then(|| sources::document(parser, name.clone(), self.root));
        let finish = |source: &Source<'_>, drafts| {
            source.reporter().diagnostics(Sink::of(drafts, usize::MAX))
        };
        if let Some(source) = whole {
            return self.finished.extend(finish(&source, drafts.collect()));
        }
        for draft in drafts {
            let source = self.source_of(&draft, parser, name.clone());
            self.finished.extend(finish(&source, vec![draft]));
        }
    }

    fn source_of<'p>(
        &self,
        draft: &Draft,
        parser: &'p PullParser<'_>,
        name: DocumentName,
    ) -> Source<'p> {
        let locator = parser.locator();
        let span = draft.span();
        if locator.offset_of(span).is_none() {
            return Source::without_text(name);
        }
        let after = self.landmarks.partition_point(|landmark| landmark.offset <= span.start);
        let Landmark { offset, depth, index } = self.landmarks[after.saturating_sub(1)];
        let starts = draft.labels.iter().filter_map(|label| locator.offset_of(label.span()));
        let extent = (starts.min().unwrap_or(usize::MAX), locator.window_offset(offset));
        let steps = self.outer_path.iter().flat_map(|path| path.split('/').take(depth + 1));
        let outer_path = steps.collect::<Vec<_>>().join("/");
        let shown_index = if index > 1 { index } else { 0 };
        sources::between_records(parser, name, extent, outer_path, |_| shown_index)
    }
}

impl Validator<'_> {
    /// Forgets the text that has been checked, unless something still needs it.
    #[inline(never)]
    pub(super) fn release(&mut self) {
        if !self.parser.is_between_tags() || self.frames.is_empty() {
            return;
        }
        let is_waiting = |level: &usize| self.frames[*level].children.is_waiting();
        let waiting: Vec<usize> = (0..self.frames.len()).filter(is_waiting).collect();
        if !waiting.is_empty() && self.parser.offset() < LONGEST_WAIT {
            self.reports.release_at = self.parser.offset() + LATER_RELEASE;
            return;
        }
        for level in waiting {
            self.settle_with(level, |recovery| recovery.settle_so_far());
        }
        self.check_encoding(false);
        if self.parser.is_stopped() {
            return;
        }
        self.finish_drafts();
        self.reports.catch_up(&self.parser);
        let counters = self
            .frames
            .iter_mut()
            .flat_map(|it| &mut it.children.errors)
            .flat_map(|it| &mut it.counters);
        let firsts =
            counters.map(|counter| &mut counter.first).filter(|it| **it != RawSpan::default());
        self.parser.release_keeping(
            self.stacks.marks.iter_mut().map(|mark| &mut mark.first).chain(firsts).collect(),
        );
        self.reports.release_at = self.parser.offset() + LATER_RELEASE;
    }

    fn check_encoding(&mut self, is_at_end: bool) {
        self.log.add_defects(&mut self.parser);
        let error = self.parser.check_encoding(is_at_end);
        self.log.sink.extend(error.map(recover::input::draft));
    }

    fn finish_drafts(&mut self) {
        if !self.log.sink.is_empty() {
            let name = Purpose::untyped(true).document_name(&self.parser, self.binder);
            self.reports.finish(self.log.take_drafts(), &self.parser, &name);
        }
    }

    /// The warnings or the error of the whole document.
    pub(super) fn finish(mut self, input: &mut dyn Read) -> Result<Vec<Diagnostic>, Error> {
        self.check_encoding(true);
        let declares = |local: &str| self.grammar.declares(self.description, local);
        let syntax =
            self.parser.error().map(|error| recover::syntax::draft_knowing(error, &declares));
        self.log.sink.errors.extend(syntax);
        let cause = if self.log.sink.is_empty() { None } else { self.parser.finish_line(input) };
        self.finish_drafts();
        let mut all = self.reports.finished;
        all.sort_by_key(|diagnostic| diagnostic.span().start);
        let mut outcome = Error::limited(all, self.log.sink.limit(), cause.map(Arc::new));
        if self.binder.redact {
            outcome = outcome.map_err(Error::redacted);
        }
        outcome.map_err(|error| error.fatal_if(self.parser.is_stopped()))
    }
}
