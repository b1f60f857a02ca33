//! From the places of events to spans, lines and sources. None of it runs unless it is asked for.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use xml_rs::common::is_name_char;

use super::event::At;
use super::events::Events;
use crate::diagnostic::{Anchor, DocumentName, Draft, Point, REACH, Source, Span};

/// A stream forgets text in pieces of at least this size.
const LEAST_RELEASE: usize = 32 << 10;

/// The text of a load, for values that outlive it. It is set when the load ends.
pub(crate) type SharedSource = Arc<OnceLock<Source<'static>>>;

/// How far a value's decoded text has been matched with its source: an offset in each, and whether
/// that is within CDATA. It makes finding the items of a long list linear.
pub(crate) type Progress = Cell<(usize, usize, bool)>;

impl Events<'_> {
    /// The span of `at`, whose line may not be worked out yet.
    pub(crate) fn span(&self, at: At) -> Span {
        match at.number() {
            Some(number) => self.spans.get(number).copied().unwrap_or_default(),
            None => {
                Span::bytes(self.window.first.offset + at.start, self.window.first.offset + at.end)
            }
        }
    }

    /// Gives `draft`, whose labels hold the offsets of an [`At`], its true spans.
    pub(super) fn placed(&self, mut draft: Draft) -> Draft {
        for label in &mut draft.labels {
            label.span = self.span(At::new(label.span.start, label.span.end));
        }
        draft
    }

    pub(super) fn record(&mut self, span: Span) -> At {
        self.spans.push(span);
        At::recorded(self.spans.len() - 1)
    }

    /// The text that spans point into, and where it begins.
    fn text(&self) -> (&str, Point) {
        match self.backing.as_ref().and_then(|backing| backing.get()) {
            Some(source) => (&source.text, source.first),
            None => (&self.window.text, self.window.first),
        }
    }

    /// The document's own text at `span`.
    pub(crate) fn written(&self, span: Span) -> Option<&str> {
        let (text, first) = self.text();
        let range = span.range()?;
        text.get(range.start.checked_sub(first.offset)?..range.end - first.offset)
    }

    /// `span` with its line and column.
    pub(crate) fn locate(&self, mut span: Span) -> Span {
        if span.position().is_none() && span.range().is_some() {
            span.position = self.point_at(span.start).position;
        }
        span
    }

    /// Saves counting lines up to `span`, if its position is known.
    fn start_from(&self, span: Span) {
        if let (Some(range), Some(position)) = (span.range(), span.position())
            && range.start > self.point.get().offset
        {
            self.point.set(Point { offset: range.start, position });
        }
    }

    fn point_at(&self, offset: usize) -> Point {
        let (text, first) = self.text();
        let last = self.point.get();
        let point =
            if last.offset < first.offset { first } else { last }.moved(text, first, offset);
        self.point.set(point);
        point
    }

    /// The span of the bytes `start..end` of the decoded value that stands at `at`.
    pub(crate) fn narrow(&self, at: At, start: usize, end: usize, progress: &Progress) -> Span {
        let whole = self.span(at);
        let Some(written) = self.written(whole) else { return whole };
        self.start_from(whole);
        let from = written_offset(written, start, true, progress);
        let to = written_offset(written, end, false, progress);
        let to = if to > from { to } else { written.len().max(from) };
        let part = Span::bytes(whole.start + from, whole.start + to);
        // A report on a tree would otherwise count lines from the beginning of its document.
        if self.backing.is_some() { self.locate(part) } else { part }
    }

    /// All that is in memory, as the source of a whole document.
    pub(crate) fn document_source(&self, name: DocumentName, root: usize) -> Source<'_> {
        let anchor = Some(Anchor::new(root, self.outline_end(), String::new()));
        let end = if self.is_stopped() { self.quotable_end() } else { self.window.text.len() };
        Source {
            name,
            text: Cow::Borrowed(&self.window.text[..end]),
            first: self.window.first,
            anchor,
        }
    }

    /// The text around the part from `start` to the current tag, whose outermost element has `path`.
    pub(crate) fn record_source(
        &self,
        name: DocumentName,
        start: usize,
        path: String,
    ) -> Source<'_> {
        let text = &*self.window.text;
        let from = boundary(text, start.saturating_sub(REACH));
        let to = self.quotable_end();
        let first = self.point_at(self.window.first.offset + from);
        let anchor = Some(Anchor::new(start - from, self.outline_end() - from, path));
        Source { name, text: Cow::Borrowed(&text[from..to]), first, anchor }
    }

    /// Where the tags that count for a path end. One whose name the input cuts short does not count.
    fn outline_end(&self) -> usize {
        let (text, end) = (&*self.window.text, self.stopping_point());
        let before_name = text[end..].is_empty().then(|| text.trim_end_matches(is_name_char));
        before_name.and_then(|it| it.strip_suffix('<')).map_or(end, str::len)
    }

    /// The end of the last line that a report may quote. Looking no further keeps the report the same,
    /// however much more a reader happens to have given.
    fn quotable_end(&self) -> usize {
        let (text, from) = (&*self.window.text, self.stopping_point());
        let most = boundary(text, from + REACH);
        text[from..most].find(['\n', '\r']).map_or(most, |length| from + length + 1)
    }

    /// Where `span` begins in the window, or how far that has been scanned if it is not there.
    pub(crate) fn offset_of(&self, span: Span) -> usize {
        span.range()
            .and_then(|range| range.start.checked_sub(self.window.first.offset))
            .unwrap_or(self.position)
    }

    /// How far the window has been scanned, or the place of the fault if that is further.
    pub(super) fn stopping_point(&self) -> usize {
        self.position.max(self.fault.as_ref().map_or(0, |fault| self.offset_of(fault.span())))
    }

    /// How far the window has been scanned.
    pub(crate) fn offset(&self) -> usize {
        self.position
    }

    /// The offset of the `<` of the current tag, or of the entity that it stems from.
    pub(crate) fn tag_offset(&self) -> usize {
        let name = self.event.name.at.start.min(self.position);
        name - usize::from(self.window.text.as_bytes()[..name].ends_with(b"<"))
    }

    /// Forgets most of what has been scanned. No place of an earlier event may be used afterwards.
    #[inline]
    pub(crate) fn release(&mut self) {
        if self.position >= LEAST_RELEASE {
            self.release_now();
        }
    }

    #[inline(never)]
    fn release_now(&mut self) {
        let needed = self.general.as_ref().and_then(|it| it.held_from()).unwrap_or(self.position);
        let count = boundary(&self.window.text, needed.saturating_sub(REACH));
        // What stays is moved, so waiting until that is the smaller part keeps the work linear.
        if self.holds_places() || count < self.window.text.len() / 2 {
            return;
        }
        let open = &self.nesting.open[..self.nesting.depth.max(1)];
        let kept: Vec<Span> = open.iter().map(|open| self.locate(self.span(open.at))).collect();
        self.spans.clear();
        for (level, span) in kept.into_iter().enumerate() {
            self.nesting.open[level].at = self.record(span);
        }
        let first = self.point_at(self.window.first.offset + count);
        self.window.release(first);
        self.position -= count;
        self.bound = self.bound.saturating_sub(count);
        if let Some(general) = &mut self.general {
            general.shift(count);
        }
    }
}

/// The last offset up to `at` that splits neither a character nor a CRLF.
fn boundary(text: &str, at: usize) -> usize {
    let splits = |at: usize| {
        !text.is_char_boundary(at) || (text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    (0..=at.min(text.len())).rfind(|&at| !splits(at)).unwrap_or(0)
}

/// Where the byte `goal` of a decoded value stands in `written`. A start lies past any comment or
/// CDATA bracket there, and an end before it. The search ends early at an entity or a tag.
fn written_offset(written: &str, goal: usize, is_start: bool, progress: &Progress) -> usize {
    let (mut decoded, mut at, mut in_cdata) =
        Some(progress.get()).filter(|last| last.0 <= goal).unwrap_or_default();
    while let Some(c) = written[at..].chars().next() {
        let rest = &written[at..];
        let past = |closer: &str| rest.find(closer).map_or(rest.len(), |end| end + closer.len());
        let (length, yields) = match c {
            ']' if in_cdata && rest.starts_with("]]>") => (3, 0),
            '<' if !in_cdata && rest.starts_with("<![CDATA[") => (9, 0),
            '<' if !in_cdata && rest.starts_with("<!--") => (past("-->"), 0),
            '<' if !in_cdata && rest.starts_with("<?") => (past("?>"), 0),
            '<' if !in_cdata => break,
            '&' if !in_cdata => match referenced_length(&rest[..past(";")]) {
                Some(yields) => (past(";"), yields),
                None => break,
            },
            '\r' if rest.starts_with("\r\n") => (2, 1),
            c => (c.len_utf8(), c.len_utf8()),
        };
        if decoded >= goal && (yields > 0 || !is_start) {
            break;
        }
        in_cdata ^= yields == 0 && (in_cdata || rest.starts_with("<!["));
        (at, decoded) = (at + length, decoded + yields);
    }
    progress.set((decoded, at, in_cdata));
    at
}

fn referenced_length(reference: &str) -> Option<usize> {
    let name = reference.strip_prefix('&')?.strip_suffix(';')?;
    let code = match name.strip_prefix('#') {
        Some(digits) => {
            digits.strip_prefix('x').map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16))
        }
        None => return ["amp", "lt", "gt", "quot", "apos"].contains(&name).then_some(1),
    };
    char::from_u32(code.ok()?).map(char::len_utf8)
}
