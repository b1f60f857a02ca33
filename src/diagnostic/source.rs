//! The text that reports are drawn from, and how a span finds it again after its load.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

use super::document_id::{DocumentId, DocumentName};
use super::draft::{Draft, Kind};
use super::lines::{Point, line_end, line_start};
use super::outline::Anchor;
use super::secrets::{Search, SecretName};
use super::span::Span;

/// No report quotes a byte of a mark's line that is further than this from the mark.
const QUOTED_REACH: usize = 8 << 10;

/// A search near a report may look ahead to the end of the text, so there are at most this many in one.
const MOST_LOCAL_SEARCHES: usize = 256;

/// The secrets in a text, and the declared names with which they were found.
type FoundSecrets = (Arc<[SecretName]>, Arc<[Range<usize>]>);

/// The text that drafts point into: a whole document, one record of a stream, or nothing.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    pub(crate) name: DocumentName,
    pub(crate) text: Cow<'a, str>,
    pub(crate) first: Point,
    /// Where the text was not at hand, there is no anchor.
    pub(super) anchor: Option<Anchor>,
    /// Kept, as a program may ask for many errors in one text.
    secrets: Mutex<Option<FoundSecrets>>,
    /// How many bytes have been searched for the secrets near single reports.
    searched: AtomicUsize,
}

impl<'a> Source<'a> {
    pub(crate) fn new(
        name: DocumentName,
        text: impl Into<Cow<'a, str>>,
        first: Point,
        anchor: Anchor,
    ) -> Self {
        Self { text: text.into(), first, anchor: Some(anchor), ..Self::without_text(name) }
    }

    pub(crate) fn without_text(name: DocumentName) -> Self {
        Self {
            name,
            text: Cow::Borrowed(""),
            first: Point::START,
            anchor: None,
            secrets: Mutex::default(),
            searched: AtomicUsize::new(0),
        }
    }

    pub(super) fn to_owned(&self) -> Source<'static> {
        Source {
            text: Cow::Owned(self.text.to_string()),
            first: self.first,
            anchor: self.anchor.clone(),
            ..Source::without_text(self.name.clone())
        }
    }

    /// Whether `span` is of this document, though perhaps of another record.
    pub(super) fn owns(&self, span: Span) -> bool {
        span.document == DocumentId::CURRENT || span.document == self.name.id
    }

    /// The offsets of `span` in `text`, if it lies there.
    pub(crate) fn offsets(&self, span: Span) -> Option<(usize, usize)> {
        self.anchor.as_ref().filter(|_| self.owns(span))?;
        let start = span.range()?.start.checked_sub(self.first.offset)?;
        let end = span.end.saturating_sub(self.first.offset).min(self.text.len());
        self.text.get(start..end).map(|_| (start, end))
    }

    /// Where the root or the record begins in the document.
    pub(super) fn outermost_offset(&self) -> Option<usize> {
        Some(self.first.offset + self.anchor.as_ref()?.start)
    }

    /// The secrets in `text`, in order.
    pub(super) fn secrets(&self, declared: &Arc<[SecretName]>) -> Arc<[Range<usize>]> {
        let Some(anchor) = &self.anchor else { return Arc::default() };
        let mut known = self.secrets.lock().unwrap_or_else(PoisonError::into_inner);
        known.take_if(|(names, _)| names != declared);
        let (_, secrets) = known
            .get_or_insert_with(|| (declared.clone(), self.search(anchor, declared).run().into()));
        secrets.clone()
    }

    fn knows_secrets(&self, declared: &Arc<[SecretName]>) -> bool {
        let known = self.secrets.lock().unwrap_or_else(PoisonError::into_inner);
        known.as_ref().is_some_and(|(names, _)| names == declared)
    }

    /// Like `secrets`, but perhaps only those that a report on `draft` could show.
    pub(super) fn secrets_near(
        &self,
        declared: &Arc<[SecretName]>,
        draft: &Draft,
    ) -> Arc<[Range<usize>]> {
        let Some(anchor) = &self.anchor else { return Arc::default() };
        // The program's own words may repeat any value, ill-formed XML has no structure to go by, and an
        // entity may be used anywhere.
        let is_local = match draft.kind {
            Kind::Constructor | Kind::Migration => false,
            Kind::Syntax => self.text.len() > 4 * QUOTED_REACH,
            _ => true,
        };
        let prolog = &self.text[..anchor.start.min(self.text.len())];
        if !is_local || self.knows_secrets(declared) || prolog.contains("<!ENTITY") {
            return self.secrets(declared);
        }
        let quoted = self.quoted_lines(draft).into_iter();
        let mut regions: Vec<_> =
            quoted.flat_map(|lines| anchor.surroundings(&self.text, lines)).collect();
        // With many reports, one search of the whole text is less work.
        let length: usize = regions.iter().map(Range::len).sum();
        let bytes = length.max(self.text.len() / MOST_LOCAL_SEARCHES);
        if self.searched.fetch_add(bytes, Ordering::Relaxed) + bytes >= self.text.len() {
            return self.secrets(declared);
        }
        regions.sort_unstable_by_key(|region| region.start);
        self.search(anchor, declared).run_within(&regions).into()
    }

    /// Ranges that cover all that a report on `draft` may quote.
    fn quoted_lines(&self, draft: &Draft) -> Vec<Range<usize>> {
        let marks = draft
            .labels
            .iter()
            .filter_map(|label| Some((self.offsets(label.span)?, label.span.position.line)));
        let mut marks: Vec<_> = marks.collect();
        marks.sort_unstable();
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut last_line = 0;
        for ((start, end), line) in marks {
            let mut from = line_start(&self.text, start, QUOTED_REACH);
            // A report also shows a single line between two marked ones.
            if let Some(last) = ranges.last().filter(|_| line == last_line + 2) {
                from = from.min(last.end);
            }
            ranges.push(from..line_end(&self.text, end, QUOTED_REACH));
            last_line = line;
        }
        ranges
    }

    fn search<'s>(&'s self, anchor: &'s Anchor, declared: &'s [SecretName]) -> Search<'s> {
        let search = Search::new(&self.text, declared).inside(anchor.outer_path());
        if self.first.position == Point::START.position {
            return search;
        }
        search.cut_before(anchor.start.min(self.text.len()))
    }
}

/// A document, the offset of the outermost element that is kept of it, and an address that sets the
/// key apart from those of other copies.
type Key = (DocumentId, usize, usize);

/// All that is kept and still in use. It owns nothing.
static IN_USE: Mutex<BTreeMap<Key, Weak<KeptSource>>> = Mutex::new(BTreeMap::new());

fn in_use() -> MutexGuard<'static, BTreeMap<Key, Weak<KeptSource>>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A document or a record, for the values that stem from it. It is empty until their load ends.
#[derive(Debug, Default)]
pub(crate) struct KeptSource(OnceLock<Source<'static>>);

impl KeptSource {
    /// The text that `span` lies in, if something still holds it.
    pub(crate) fn holding(span: Span) -> Option<Arc<Self>> {
        let last_possible = (span.document, span.range()?.start, usize::MAX);
        let candidates = (span.document, 0, 0)..=last_possible;
        let nearest = in_use().range(candidates).next_back()?.1.clone();
        nearest.upgrade().filter(|kept| kept.get().is_some_and(|it| it.offsets(span).is_some()))
    }

    pub(crate) fn get(&self) -> Option<&Source<'static>> {
        self.0.get()
    }

    /// Keeps a copy of `source`, unless it has one.
    pub(crate) fn fill(self: &Arc<Self>, source: &Source<'_>) {
        self.0.get_or_init(|| source.to_owned());
        if let Some(key) = self.key() {
            in_use().insert(key, Arc::downgrade(self));
        }
    }

    fn key(&self) -> Option<Key> {
        let source = self.get()?;
        Some((source.name.id, source.outermost_offset()?, std::ptr::from_ref(self).addr()))
    }
}

impl Drop for KeptSource {
    fn drop(&mut self) {
        if let Some(key) = self.key() {
            in_use().remove(&key);
        }
    }
}
