use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::document_id::DocumentId;

/// A line and a column, both counted from 1.
///
/// A column counts Unicode scalar values. LF, CRLF and a lone CR each end a line, and a byte-order
/// mark takes no column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A stretch of a document. The default span, as in a value made by the program, has no place.
///
/// A span knows its document, so a report on it names the right file wherever the span is used. Two
/// spans are equal if they cover the same stretch of documents with the same name.
#[derive(Clone, Copy)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Line 0 until it has been worked out.
    pub(crate) position: Position,
    pub(crate) document: DocumentId,
}

impl Span {
    const NOWHERE: usize = usize::MAX;

    #[inline]
    pub(crate) fn bytes(start: usize, end: usize) -> Self {
        Self {
            start,
            end,
            position: Position { line: 0, column: 0 },
            document: DocumentId::CURRENT,
        }
    }

    /// A place that is known by line and column alone.
    pub(crate) fn without_bytes(position: Position) -> Self {
        Self { position, ..Self::default() }
    }

    /// The line and column of the first character.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        (self.position.line != 0).then_some(self.position)
    }

    /// The name of the document: its path, the binder's `name`, or `<input>`.
    ///
    /// `None` if the span has no place, and for new names once a process has used 4 MiB of different ones.
    #[must_use]
    pub fn file(&self) -> Option<&'static str> {
        self.document.name()
    }

    /// The offsets in the input as it was given, a byte-order mark included, if that is UTF-8. For
    /// another encoding they are those of the decoded text.
    ///
    /// `None` if the span has no place or comes from the caller's own event reader.
    #[must_use]
    pub fn range(&self) -> Option<Range<usize>> {
        (self.start != Self::NOWHERE).then_some(self.start..self.end)
    }

    /// The extent of the element whose name this is, and whose last tag ends at the offset `end`. One
    /// that has no tags in the text, as it stems from an entity or an attribute, has only this span.
    #[inline]
    pub(crate) fn element_up_to(self, end: usize) -> Self {
        let position = Position { column: self.position.column.saturating_sub(1), ..self.position };
        match self.range() {
            Some(name) if end <= name.end => self,
            Some(name) => Self { start: name.start.saturating_sub(1), end, position, ..self },
            None => Self { position, ..self },
        }
    }

    fn identity(&self) -> (usize, usize, Position, u32) {
        (self.start, self.end, self.position, self.document.name)
    }

    pub(crate) fn has_place(&self) -> bool {
        self.range().is_some() || self.position().is_some()
    }
}

impl Default for Span {
    fn default() -> Self {
        Self::bytes(Self::NOWHERE, Self::NOWHERE)
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Span {}

impl Hash for Span {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, end, position, .. } = self;
        f.debug_struct("Span")
            .field("start", start)
            .field("end", end)
            .field("position", position)
            .finish_non_exhaustive()
    }
}
