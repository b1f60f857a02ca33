//! The one event type: a run of text, and the tag that ends it.

use crate::diagnostic::Span;
use crate::key::Key;

/// Marks an offset that is not one of the window.
const ELSEWHERE: usize = 1 << (usize::BITS - 1);

/// A place in the document: offsets in the window, or the number of a recorded span.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct At {
    pub(super) start: usize,
    pub(super) end: usize,
}

impl At {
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

    /// The span within the text that was scanned, which need not begin the document.
    pub(super) fn relative(self) -> Span {
        Span::bytes(self.start, self.end)
    }
}

/// A string of an event: a slice of the window, or of the event's scratch if it had to be decoded.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Piece {
    start: usize,
    end: usize,
}

impl Piece {
    #[inline]
    pub(super) fn of_window(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// All that `scratch` holds from `start` on.
    #[inline]
    pub(super) fn of_scratch(scratch: &str, start: usize) -> Self {
        Self { start: ELSEWHERE | start, end: ELSEWHERE | scratch.len() }
    }

    pub(super) fn stored(scratch: &mut String, text: &str) -> Self {
        scratch.push_str(text);
        Self::of_scratch(scratch, scratch.len() - text.len())
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.end == self.start
    }

    #[inline]
    pub(super) fn in_window(self, window: &str) -> Option<&str> {
        window.get(self.start..self.end)
    }

    #[inline]
    pub(super) fn get<'a>(self, window: &'a str, scratch: &'a str) -> &'a str {
        if self.start < ELSEWHERE {
            &window[self.start..self.end]
        } else {
            &scratch[self.start - ELSEWHERE..self.end - ELSEWHERE]
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Name {
    /// Of the local name once namespaces are resolved; of the whole name before.
    pub(crate) key: Key,
    /// The name with its prefix.
    pub(crate) written: Piece,
    pub(crate) at: At,
    /// The length of the prefix and its colon.
    pub(super) prefix: u32,
    /// 0 for none. Equal numbers mean equal namespaces.
    pub(crate) namespace: u32,
}

impl Name {
    /// A name that is not a slice of the window, before its namespace is resolved.
    pub(super) fn stored(written: &str, at: At, scratch: &mut String) -> Self {
        let prefix = written.find(':').and_then(|colon| u32::try_from(colon + 1).ok());
        let key = Key::of(written.as_bytes());
        Self {
            key,
            written: Piece::stored(scratch, written),
            at,
            prefix: prefix.unwrap_or(0),
            namespace: 0,
        }
    }

    #[inline]
    pub(crate) fn local(&self) -> Piece {
        Piece { start: self.written.start + self.prefix as usize, end: self.written.end }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Attribute {
    pub(crate) name: Name,
    pub(crate) value: Piece,
    /// Inside the quotes.
    pub(crate) value_at: At,
    /// For the machine: whether a parameter has taken it.
    pub(crate) is_taken: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tag {
    Start,
    /// An empty-element tag gives a start and then an end.
    End,
    /// The run is over: the XML is ill-formed, or the machine has halted it.
    #[default]
    Stop,
}

/// What the caller will do with the text of an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    Text,
    /// White space alone may be left out.
    Elements,
    /// The text is only checked, and need not be right.
    Nothing,
}

#[derive(Debug, Default)]
pub(crate) struct Event {
    /// All text before the tag, joined across CDATA, comments and references.
    pub(crate) text: Piece,
    /// Of text that was left out, the place may be missing too.
    pub(crate) text_at: At,
    pub(crate) tag: Tag,
    /// Of an end tag, only the place is set.
    pub(crate) name: Name,
    /// Without namespace declarations.
    pub(crate) attributes: Vec<Attribute>,
    /// Whether an attribute may have a namespace.
    pub(crate) has_prefixes: bool,
    pub(super) is_self_closed: bool,
    pub(super) scratch: String,
}

impl Event {
    pub(super) fn with_room() -> Self {
        Self { attributes: Vec::with_capacity(8), ..Self::default() }
    }
}
