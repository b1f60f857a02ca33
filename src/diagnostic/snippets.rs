//! The marked lines of a document as miette needs them: each byte at the offset that it has there.

use std::ops::Range;

use miette::MietteSpanContents;

use super::lines::{line_end, line_start};
use super::secrets::overlapping;
use super::span::{Position, Span};
use super::wording::visible;

/// miette counts columns from the start of a snippet, so a line is kept from its start if that is
/// within so many bytes of the mark.
const LONGEST_LEAD: usize = 1024;
/// How many bytes are kept beside a mark otherwise.
const MARGIN: usize = 80;

#[derive(Debug, Clone, Default)]
pub(super) struct Snippets {
    snippets: Vec<Snippet>,
    /// For each label: its offsets in the document up to the end of its line, if it is quoted.
    pub(super) marks: Vec<Option<Range<usize>>>,
}

#[derive(Debug, Clone)]
struct Snippet {
    offset: usize,
    position: Position,
    text: String,
}

impl Snippets {
    /// Each label is its offsets in `source` and its span.
    pub(super) fn cut(
        source: &str,
        secrets: &[Range<usize>],
        labels: &[Option<((usize, usize), Span)>],
    ) -> Self {
        let clipped = |start, end: usize| line_end(source, start, (end - start).min(LONGEST_LEAD));
        let marks = labels.iter().map(|label| {
            label.map(|((start, end), span)| span.start..span.start + clipped(start, end) - start)
        });
        let mut sorted: Vec<_> = labels.iter().flatten().copied().collect();
        sorted.sort_by_key(|&(offsets, _)| offsets);

        let mut snippets: Vec<Snippet> = Vec::new();
        // Where the last snippet ends in `source`, if more may be joined to it.
        let mut joinable = None;
        for ((start, end), span) in sorted {
            let is_near = span.position.column <= LONGEST_LEAD;
            let from = line_start(source, start, if is_near { 4 * LONGEST_LEAD } else { MARGIN });
            let to = line_end(source, clipped(start, end), MARGIN);
            let touches =
                |&last: &usize| from <= last || matches!(&source[last..from], "\n" | "\r" | "\r\n");
            let copied = joinable.filter(touches).unwrap_or_else(|| {
                let lead = source[from..start].chars().count();
                let column = span.position.column.saturating_sub(lead).max(1);
                let offset = span.start - (start - from);
                let position = Position { column, ..span.position };
                snippets.push(Snippet { offset, position, text: String::new() });
                from
            });
            let Some(Snippet { text, .. }) = snippets.last_mut() else { continue };
            copy(source, secrets, copied..to.max(copied), text);
            // miette drops a mark that has no character to stand under.
            joinable = (start < to).then_some(to.max(copied));
            if start == to {
                text.push(' ');
            }
        }
        Self { snippets, marks: marks.collect() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.snippets.is_empty()
    }

    /// The lines that hold `span`, if all of it lies in one snippet.
    pub(super) fn lines(&self, file: &str, span: Range<usize>) -> Option<MietteSpanContents<'_>> {
        self.snippets.iter().rev().find_map(|Snippet { offset, position, text }| {
            let start = span.start.checked_sub(*offset)?;
            let end = span.end - offset;
            text.get(start..end)?;
            let from = line_start(text, start, usize::MAX);
            let to = line_end(text, end, usize::MAX);
            // miette counts from 0.
            let line = position.line - 1 + text[..from].matches('\n').count();
            let lead = if from == 0 { position.column - 1 } else { 0 };
            let column = lead + text[from..start].chars().count();
            let lines = &text[from..to];
            let extent = (offset + from, to - from).into();
            let name = file.to_owned();
            let count = lines.lines().count();
            Some(MietteSpanContents::new_named(name, lines.as_bytes(), extent, line, column, count))
        })
    }
}

/// Appends the `range` of `source` so that it is safe to print, and has as many bytes.
fn copy(source: &str, secrets: &[Range<usize>], range: Range<usize>, text: &mut String) {
    let mut at = range.start;
    for secret in overlapping(secrets, range.clone()) {
        let masked = secret.start.clamp(at, range.end)..secret.end.min(range.end);
        copy_visibly(&source[at..masked.start], text);
        at = masked.end;
        text.extend(source[masked].bytes().map(|byte| if byte == b'\n' { '\n' } else { '*' }));
    }
    copy_visibly(&source[at..range.end], text);
}

fn copy_visibly(part: &str, text: &mut String) {
    text.extend(part.char_indices().map(|(at, c)| match c {
        '\r' if part[at..].starts_with("\r\n") => c,
        '\r' | '\n' => '\n',
        _ if visible(c) == c => c,
        _ if c.len_utf8() == 1 => '?',
        _ if c.len_utf8() == 2 => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    }));
}
