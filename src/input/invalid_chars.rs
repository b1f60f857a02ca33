//! Forbidden characters and invalid bytes that stay in the text, as the parser may read past them.

use std::collections::VecDeque;

use super::decoder::InvalidChar;
use crate::chars;

#[derive(Clone, Copy)]
pub(crate) enum InvalidCharKind {
    Character,
    Bytes,
}

/// The invalid characters of the window, in offsets of the document.
pub(super) struct InvalidChars {
    /// The next forbidden character. The one after it is looked for when this one is passed.
    character: Option<usize>,
    /// Where the search for that has begun.
    searched_from: usize,
    /// These need a list, as their U+FFFD looks like one that the document has written.
    bytes: VecDeque<InvalidChar>,
    /// How many of those the parser has passed.
    passed: usize,
    /// How many invalid bytes have come since the last `<` or `>`.
    in_run: usize,
    /// No report has room for more than so many, so the rest of such a run is not listed.
    most: usize,
}

impl InvalidChars {
    pub(super) fn new(most: usize) -> Box<Self> {
        Box::new(Self {
            character: None,
            searched_from: 0,
            bytes: VecDeque::new(),
            passed: 0,
            in_run: 0,
            most,
        })
    }

    /// Takes note of a forbidden character in new text.
    pub(super) fn add_character(&mut self, at: usize) {
        self.character.get_or_insert(at);
    }

    /// Takes note of the `invalid` bytes in `text` from `from` on. It begins at `first`.
    pub(super) fn add_bytes(
        &mut self,
        invalid: &[InvalidChar],
        text: &str,
        mut from: usize,
        first: usize,
    ) {
        let has_bracket = |text: &str| memchr::memchr2(b'<', b'>', text.as_bytes()).is_some();
        for &InvalidChar { at, byte } in invalid {
            self.in_run = if has_bracket(&text[from..at]) { 1 } else { self.in_run + 1 };
            if self.in_run <= self.most {
                self.bytes.push_back(InvalidChar { at: first + at, byte });
            }
            from = at;
        }
        if self.in_run > 0 && has_bracket(&text[from..]) {
            self.in_run = 0;
        }
    }

    pub(super) fn next(&self, kind: InvalidCharKind) -> Option<InvalidChar> {
        match kind {
            InvalidCharKind::Character => self.character.map(|at| InvalidChar { at, byte: None }),
            InvalidCharKind::Bytes => self.bytes.get(self.passed).copied(),
        }
    }

    /// Passes those of `kind` before the offset `end` of `text`, which begins at `first`.
    pub(super) fn pass(&mut self, kind: InvalidCharKind, text: &str, end: usize, first: usize) {
        match kind {
            InvalidCharKind::Character if self.character.is_some_and(|at| at < first + end) => {
                self.search(text, end, first);
            }
            InvalidCharKind::Character => {}
            InvalidCharKind::Bytes => {
                self.passed = self.passed.max(self.bytes_before(first + end));
            }
        }
    }

    /// Makes those from the offset `from` of `text` on come next again.
    pub(super) fn restore(&mut self, text: &str, from: usize, first: usize) {
        let known = self.searched_from..=self.character.unwrap_or(usize::MAX);
        if !known.contains(&(first + from)) {
            self.search(text, from, first);
        }
        self.passed = self.bytes_before(first + from);
    }

    fn search(&mut self, text: &str, from: usize, first: usize) {
        self.searched_from = first + from;
        self.character = chars::find_forbidden(&text[from..]).map(|at| first + from + at);
    }

    /// Forgets those before `first`.
    pub(super) fn release(&mut self, first: usize) {
        let count = self.bytes_before(first);
        self.bytes.drain(..count);
        self.passed = self.passed.saturating_sub(count);
    }

    fn bytes_before(&self, offset: usize) -> usize {
        self.bytes.partition_point(|invalid_char| invalid_char.at < offset)
    }
}
