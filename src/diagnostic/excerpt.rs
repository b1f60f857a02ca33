//! Cuts the few lines that a report quotes out of a text of any size.

use std::ops::Range;

use super::lines::{is_line_end, line_end, line_start};
use super::secrets::{MASK, overlapping};
#[cfg(feature = "miette")]
use super::snippets::Snippets;
use super::span::Span;
use super::wording::visible;

/// A line of up to this many bytes is quoted whole.
const WHOLE_LINE: usize = 160;
/// Of a longer line, this many bytes are quoted on each side of a mark.
const MARGIN: usize = 40;
const LONGEST_MARK: usize = 80;
/// How far from a mark the text must reach for its excerpt to be complete.
pub(crate) const REACH: usize = 2 * WHOLE_LINE;

/// The quoted lines as a small text of their own, safe to print.
#[derive(Debug, Clone, Default)]
pub(super) struct Excerpt {
    pub(super) text: String,
    /// For each line of `text`: where it starts, and its number in the document.
    pub(super) lines: Vec<(usize, usize)>,
    /// For each label: its place in `text`, if it is quoted.
    pub(super) marks: Vec<Option<Range<usize>>>,
    #[cfg(feature = "miette")]
    pub(super) snippets: Snippets,
}

struct Mark {
    label: usize,
    line: usize,
    range: Range<usize>,
}

impl Excerpt {
    /// Quotes nothing for a diagnostic with so many `labels`.
    pub(super) fn none(labels: usize) -> Self {
        Self { marks: vec![None; labels], ..Self::default() }
    }

    /// The sorted `secrets` are masked. `starts_mid_line` says that the first line of `source` lacks its beginning.
    pub(super) fn cut(
        source: &str,
        secrets: &[Range<usize>],
        starts_mid_line: bool,
        labels: Vec<Option<((usize, usize), Span)>>,
    ) -> Self {
        let mut excerpt = Self::none(labels.len());
        #[cfg(feature = "miette")]
        {
            excerpt.snippets = Snippets::cut(source, secrets, &labels);
        }
        let mut marks: Vec<Mark> = (labels.into_iter().enumerate())
            .filter_map(|(label, place)| {
                let ((start, end), span) = place?;
                let end = line_end(source, start, (end - start).min(LONGEST_MARK));
                Some(Mark { label, line: span.position.line, range: start..end })
            })
            .collect();
        marks.sort_by_key(|mark| mark.range.start);
        for line in marks.chunk_by(|a, b| a.line == b.line) {
            excerpt.bridge(source, secrets, &line[0]);
            excerpt.quote_line(source, secrets, starts_mid_line, line);
        }
        excerpt
    }

    /// A report shows a single line between two marked ones, and a gap for more.
    fn bridge(&mut self, source: &str, secrets: &[Range<usize>], next: &Mark) {
        let Some(&(_, last)) = self.lines.last() else { return };
        for number in (last + 1..next.line).take(2) {
            self.lines.push((self.text.len(), number));
            if next.line == last + 2 {
                let end = memchr::memrchr2(b'\n', b'\r', &source.as_bytes()[..next.range.start]);
                let before = &source[..end.map_or(0, |end| end + 1)];
                let before = before.strip_suffix('\n').unwrap_or(before);
                let before = before.strip_suffix('\r').unwrap_or(before);
                let line = before.rsplit(is_line_end).next().unwrap_or_default();
                let end = line_end(line, 0, WHOLE_LINE);
                let start = before.len() - line.len();
                self.text += &shown(source, secrets, start..start + end);
                self.elide(end < line.len());
            }
            self.text.push('\n');
        }
    }

    fn quote_line(
        &mut self,
        source: &str,
        secrets: &[Range<usize>],
        starts_mid_line: bool,
        marks: &[Mark],
    ) {
        let first = marks[0].range.start;
        let start = line_start(source, first, REACH);
        let end = line_end(source, first, REACH);
        let margin = if end - start <= WHOLE_LINE { WHOLE_LINE } else { MARGIN };
        self.lines.push((self.text.len(), marks[0].line));
        let mut copied = 0;
        for near in marks.chunk_by(|a, b| b.range.start <= a.range.end + 2 * margin + 8) {
            let from = line_start(source, near[0].range.start, margin).max(copied);
            let reach = near.iter().map(|mark| mark.range.end).max().unwrap_or(from);
            copied = line_end(source, reach, margin);
            self.elide(
                source[..from].chars().next_back().map_or(starts_mid_line, |c| !is_line_end(c)),
            );
            let base = self.text.len();
            let offset = |to: usize| base + shown(source, secrets, from..to.max(from)).len();
            for Mark { label, range, .. } in near {
                // A mark within a secret covers all of its mask.
                let around = overlapping(secrets, range.start..range.start + 1).first();
                let start = around.map_or(range.start, |secret| secret.start);
                self.marks[*label] = Some(offset(start)..offset(range.end));
            }
            self.text += &shown(source, secrets, from..copied);
        }
        self.elide(source[copied..].starts_with(|c| !is_line_end(c)));
        self.text.push('\n');
    }

    fn elide(&mut self, is_cut: bool) {
        if is_cut {
            self.text.push('…');
        }
    }
}

/// The `range` of `source`, safe to print and with a mask for each of `secrets`.
fn shown(source: &str, secrets: &[Range<usize>], range: Range<usize>) -> String {
    let mut text = String::new();
    let mut at = range.start;
    for secret in overlapping(secrets, range.clone()).iter().filter(|_| !range.is_empty()) {
        text.extend(source[at..secret.start.max(at)].chars().map(visible));
        text.push_str(MASK);
        at = secret.end.min(range.end);
    }
    text.extend(source[at..range.end].chars().map(visible));
    text
}
