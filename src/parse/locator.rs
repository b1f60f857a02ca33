//! From the places of events to spans and lines. None of it runs unless it is asked for.

use std::cell::Cell;
use std::sync::Arc;

use super::lossless::{self, Escape, Site};
use super::raw_span::RawSpan;

use crate::diagnostic::{DocumentId, KeptSource, Point, Position, Source, Span, plain_columns};
use crate::html;
use crate::input::Window;

/// How far a value's decoded text has been matched with its source: an offset in each, and the site
/// there. It makes finding the items of a long list linear.
pub(crate) type Bookmark = Cell<(usize, usize, Site)>;

#[derive(Default)]
pub(super) struct Places {
    /// The spans that recorded events refer to by number.
    spans: Vec<Span>,
    /// The document that is being read, once it has an id.
    pub(super) document: Cell<DocumentId>,
    /// The texts that those spans point into, by document. Any other is in the window or gone.
    kept: Vec<(DocumentId, Option<Arc<KeptSource>>)>,
    /// The last place in one of those whose line was worked out.
    kept_point: Cell<Option<(DocumentId, Point)>>,
    /// The last place whose line was worked out.
    point: Cell<Option<Point>>,
    /// A place, and how many bytes after it are each one column of its line.
    run: Cell<(Point, usize)>,
}

impl Places {
    pub(super) fn record(&mut self, span: Span) -> RawSpan {
        self.spans.push(span);
        RawSpan::recorded(self.spans.len() - 1)
    }

    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.kept.clear();
    }

    /// Numbers all of `spans`, and returns the first number.
    pub(super) fn record_all(&mut self, mut spans: Vec<Span>) -> usize {
        self.keep_sources(&spans);
        let first = self.spans.len();
        if first == 0 {
            self.spans = spans;
        } else {
            self.spans.append(&mut spans);
        }
        first
    }

    /// Holds on to the texts that `spans` point into, which their tree may not outlast.
    fn keep_sources(&mut self, spans: &[Span]) {
        let mut latest = DocumentId::CURRENT;
        for &span in spans.iter().filter(|span| span.range().is_some()) {
            if std::mem::replace(&mut latest, span.document) != span.document
                && let Err(index) = self.kept.binary_search_by_key(&span.document, |kept| kept.0)
            {
                self.kept.insert(index, (span.document, KeptSource::holding(span)));
            }
        }
    }

    pub(super) fn kept_sources(&self) -> Vec<Arc<KeptSource>> {
        self.kept.iter().filter_map(|(_, source)| source.clone()).collect()
    }

    fn kept_source(&self, document: DocumentId) -> Option<&Source<'static>> {
        let index = self.kept.binary_search_by_key(&document, |kept| kept.0).ok()?;
        self.kept[index].1.as_ref()?.get()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Locator<'a> {
    pub(super) places: &'a Places,
    pub(super) window: &'a Window<'a>,
}

impl<'a> Locator<'a> {
    /// The span of `at`, whose line may not be worked out yet.
    #[inline]
    pub(crate) fn span(self, at: RawSpan) -> Span {
        let first = self.window.first.offset;
        match at.number() {
            Some(number) => self.places.spans.get(number).copied().unwrap_or_default(),
            None => Span::bytes(first + at.start, first + at.end),
        }
    }

    /// Where `span` begins in the window, if it is there.
    pub(crate) fn offset_of(self, span: Span) -> Option<usize> {
        let range = span.range().filter(|_| self.is_own(span))?;
        range.start.checked_sub(self.window.first.offset)
    }

    /// Where `offset` of the document lies in the window, or its start if that has been forgotten.
    pub(crate) fn window_offset(self, offset: usize) -> usize {
        offset.saturating_sub(self.window.first.offset)
    }

    fn is_own(self, span: Span) -> bool {
        [DocumentId::CURRENT, self.places.document.get()].contains(&span.document)
    }

    /// The document's own text at `span`.
    pub(crate) fn written(self, span: Span) -> Option<&'a str> {
        if let Some(source) = self.places.kept_source(span.document) {
            return source.offsets(span).map(|(start, end)| &source.text[start..end]);
        }
        let start = self.offset_of(span)?;
        self.window.text.get(start..start + (span.end - span.start))
    }

    /// `span` with its line and column.
    #[inline(always)]
    pub(crate) fn locate(self, mut span: Span) -> Span {
        if span.position().is_none() && span.range().is_some() {
            span.position = self.position_at(span.start);
        }
        span
    }

    #[inline(always)]
    fn position_at(self, offset: usize) -> Position {
        let (Point { offset: start, position }, length) = self.places.run.get();
        match offset.wrapping_sub(start) {
            distance if distance < length => {
                Position { column: position.column + distance, ..position }
            }
            _ => self.in_later_run(offset),
        }
    }

    /// Like `begin_run`, but quick if only a few lines of plain text lie between the last run and `offset`.
    #[inline(never)]
    fn in_later_run(self, offset: usize) -> Position {
        const NEAR: usize = 256;
        let (mut start, mut length) = self.places.run.get();
        let Window { text, first, .. } = self.window;
        let text = text.as_bytes();
        if length == 0 || start.offset < first.offset || offset.wrapping_sub(start.offset) > NEAR {
            return self.begin_run(offset);
        }
        while offset - start.offset >= length {
            let end = start.offset + length - 1;
            let line_end = match text.get(end - first.offset..) {
                // At the start of a run, a line feed may be the second half of a CRLF.
                Some([b'\n', ..]) if length > 1 => "\n",
                Some([b'\r', b'\n', ..]) if offset > end + 1 => "\r\n",
                _ => return self.begin_run(offset),
            };
            start.offset = end + line_end.len();
            start.position = Position { line: start.position.line + 1, column: 1 };
            length = plain_columns(&text[start.offset - first.offset..]).max(1);
        }
        self.places.run.set((start, length));
        Position { column: start.position.column + offset - start.offset, ..start.position }
    }

    /// The position of `offset`. Those of the plain text after it will need no counting.
    #[inline(never)]
    fn begin_run(self, offset: usize) -> Position {
        let (start, length) = self.places.run.get();
        let Window { text, first, .. } = self.window;
        // Counting goes on from the end of the last run, if that is on the way.
        let end = start.offset + length.saturating_sub(1);
        let is_nearer =
            self.places.point.get().is_none_or(|it| !(end..=offset).contains(&it.offset));
        if length > 0 && (first.offset..=offset).contains(&end) && is_nearer {
            let column = start.position.column + length - 1;
            let position = Position { column, ..start.position };
            self.places.point.set(Some(Point { offset: end, position }));
        }
        let point = self.point_at(offset);
        let rest = text.as_bytes().get(point.offset - first.offset..).unwrap_or_default();
        self.places.run.set((point, plain_columns(rest)));
        point.position
    }

    #[inline(always)]
    pub(super) fn point_at(self, offset: usize) -> Point {
        let Window { text, first, .. } = self.window;
        let first = *first;
        let last = self.places.point.get().filter(|last| last.offset >= first.offset);
        let point = last.unwrap_or(first).moved(text, first, offset);
        self.places.point.set(Some(point));
        point
    }

    /// The span of `part`, if it is a slice of the window. Most text is, as it needs no decoding.
    #[inline(always)]
    pub(crate) fn span_of_slice(self, part: &str) -> Option<Span> {
        let start = part.as_ptr().addr().wrapping_sub(self.window.text.as_ptr().addr());
        let is_slice = start < self.window.text.len() && !part.is_empty();
        let start = self.window.first.offset.wrapping_add(start);
        is_slice.then(|| Span::bytes(start, start + part.len()))
    }

    /// The span of `part`, a slice of the decoded text `whole` that is at `at`. An empty part, or
    /// any other string, has the span of the whole.
    #[inline]
    pub(crate) fn narrow(self, at: RawSpan, whole: &str, part: &str, bookmark: &Bookmark) -> Span {
        let is_in_whole = whole.as_bytes().as_ptr_range().contains(&part.as_ptr());
        let own = self.span_of_slice(part).filter(|_| is_in_whole);
        own.unwrap_or_else(|| self.narrow_span(self.span(at), whole, part, bookmark))
    }

    /// Like `narrow`, for the text at `span`.
    pub(crate) fn narrow_span(
        self,
        span: Span,
        whole: &str,
        part: &str,
        bookmark: &Bookmark,
    ) -> Span {
        let start = part.as_ptr().addr().checked_sub(whole.as_ptr().addr());
        let start = start.filter(|start| !part.is_empty() && start + part.len() <= whole.len());
        let (Some(start), Some(written)) = (start, self.written(span)) else { return span };
        if part.len() == whole.len() && written == whole {
            return span;
        }
        let from = written_offset(written, whole, start, true, bookmark);
        let to = written_offset(written, whole, start + part.len(), false, bookmark);
        let to = if to > from { to } else { written.len().max(from) };
        let part = Span::bytes(span.start + from, span.start + to);
        match (self.places.kept_source(span.document), span.position()) {
            (Some(source), Some(position)) => {
                let known = Point { offset: span.start, position };
                let position = self.kept_position(source, known, part.start);
                Span { position, document: span.document, ..part }
            }
            (None, Some(position)) => {
                // A known position saves counting lines up to it.
                if self.places.point.get().is_none_or(|last| span.start > last.offset) {
                    self.places.point.set(Some(Point { offset: span.start, position }));
                }
                part
            }
            (_, None) => part,
        }
    }

    /// The position of `offset` in a kept `source`, which lies past the point `known`.
    fn kept_position(self, source: &Source<'_>, known: Point, offset: usize) -> Position {
        let is_nearer = |(document, last): &(DocumentId, Point)| {
            *document == source.name.id && (known.offset..=offset).contains(&last.offset)
        };
        let from = self.places.kept_point.get().filter(is_nearer).map_or(known, |(_, last)| last);
        let point = from.moved(&source.text, source.first, offset);
        self.places.kept_point.set(Some((source.name.id, point)));
        point.position
    }
}

/// Where the byte `goal` of the decoded `value` appears in `written`. A start lies past any comment or
/// CDATA bracket there, and an end before it. The search ends early at an entity, a tag or a variable.
fn written_offset(
    written: &str,
    value: &str,
    goal: usize,
    is_start: bool,
    bookmark: &Bookmark,
) -> usize {
    let (mut decoded, mut at, mut site) =
        Some(bookmark.get()).filter(|last| last.0 <= goal).unwrap_or_default();
    while let Some(c) = written[at..].chars().next() {
        // A variable has taken the place of a placeholder.
        if written[at..].starts_with("${")
            && !value.get(decoded..).is_some_and(|it| it.starts_with("${"))
        {
            break;
        }
        let escape = lossless::escape(&written[at..], site);
        // Beside an include, the value may begin with white space from another file.
        if escape.is_none()
            && c.is_ascii_graphic()
            && decoded < goal
            && value.as_bytes().get(decoded).is_some_and(u8::is_ascii_whitespace)
        {
            decoded += 1;
            continue;
        }
        let (length, yields) = match escape {
            None => (c.len_utf8(), c.len_utf8()),
            Some((Escape::Character(meant), length)) => (length, meant.len_utf8()),
            Some((Escape::Remark | Escape::CdataStart | Escape::CdataEnd, length)) => (length, 0),
            Some((Escape::Tag, _)) => break,
            Some((Escape::Entity, length)) => {
                let rest = value.get(decoded..).unwrap_or_default();
                // What any other stands for is up to a DTD.
                match html::entity(&written[at + 1..at + length - 1]) {
                    Some(meant) if rest.starts_with(meant) => (length, meant.len()),
                    _ => break,
                }
            }
        };
        if decoded >= goal && (yields > 0 || !is_start) {
            break;
        }
        site = escape.map_or(site, |(escape, _)| site.after(escape));
        at += length;
        decoded += yields;
    }
    bookmark.set((decoded, at, site));
    at
}
