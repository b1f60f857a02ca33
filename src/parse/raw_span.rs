use crate::diagnostic::Span;

/// Marks an offset that is not one of the window.
pub(super) const ELSEWHERE: usize = 1 << (usize::BITS - 1);

/// A place in the document: offsets in the window, or the number of a recorded span.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct RawSpan {
    pub(crate) start: usize,
    pub(super) end: usize,
}

impl RawSpan {
    #[inline]
    pub(super) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(super) fn recorded(number: usize) -> Self {
        Self { start: ELSEWHERE | number, end: 0 }
    }

    pub(super) fn number(self) -> Option<usize> {
        self.start.checked_sub(ELSEWHERE)
    }

    /// How many bytes of the window it takes.
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }
}

/// The span within the text that was scanned, which need not begin the document.
impl From<RawSpan> for Span {
    fn from(at: RawSpan) -> Self {
        Self::bytes(at.start, at.end)
    }
}
