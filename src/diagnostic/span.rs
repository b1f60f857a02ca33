use std::fmt;
use std::ops::Range;

/// A line and a column, both counted from 1.
///
/// A column counts Unicode scalar values. LF, CRLF and a lone CR each end a line, and a byte-order
/// mark takes no column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Line 0 until it has been worked out.
    pub(crate) position: Position,
}

impl Span {
    const NOWHERE: usize = usize::MAX;

    #[inline]
    pub(crate) fn bytes(start: usize, end: usize) -> Self {
        Self { start, end, position: Position { line: 0, column: 0 } }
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

    /// The offsets in the document's text as UTF-8, counted from after any byte-order mark.
    ///
    /// `None` if the span has no place or comes from the caller's own event reader.
    #[must_use]
    pub fn range(&self) -> Option<Range<usize>> {
        (self.start != Self::NOWHERE).then_some(self.start..self.end)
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
