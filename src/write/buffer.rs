//! The text of a document while it is written.
//!
//! Most pieces have a few bytes, and a `String` takes each with a call of `memcpy`. So they are gathered
//! in a stage, where copies of a fixed size may overlap, and go to the string from there.

use std::ops::Range;

use super::escape::ShortText;
use crate::chunk::first_word;
use crate::name::Pattern;

/// The size of the stage.
const STAGE: usize = 1024;

/// Enough for two names, a short text and the markup around them.
const ROOM: usize = 128;

#[derive(Default)]
pub(super) struct Buffer {
    text: String,
    /// It is allocated when room is first asked for.
    stage: Vec<u8>,
    /// So many of its bytes follow the text. They are whole characters.
    staged: usize,
}

impl Buffer {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.text.len() + self.staged
    }

    /// All the text so far.
    #[inline(never)]
    pub(super) fn string(&mut self) -> &mut String {
        if self.staged == 0 {
            return &mut self.text;
        }
        let staged = &self.stage[..std::mem::take(&mut self.staged)];
        self.text.push_str(simdutf8::basic::from_utf8(staged).expect("only text is staged"));
        &mut self.text
    }

    /// Appends what `write` puts into the room.
    #[inline(always)]
    pub(super) fn push_with(&mut self, write: impl FnOnce(&mut Room<'_>)) {
        if self.staged + ROOM > self.stage.len() {
            self.make_room();
        }
        if let Some(bytes) = self.stage.get_mut(self.staged..).and_then(<[u8]>::first_chunk_mut) {
            let mut room = Room { bytes, len: 0 };
            write(&mut room);
            self.staged += room.len;
        }
    }

    #[cold]
    fn make_room(&mut self) {
        self.string();
        self.stage.resize(STAGE, 0);
    }

    #[inline(always)]
    pub(super) fn push_str(&mut self, text: &str) {
        match self.stage.get_mut(self.staged..self.staged + text.len()) {
            Some(free) => {
                free.copy_from_slice(text.as_bytes());
                self.staged += text.len();
            }
            None => self.push_beyond_stage(text),
        }
    }

    #[cold]
    fn push_beyond_stage(&mut self, text: &str) {
        self.make_room();
        self.text.push_str(text);
    }

    /// Appends a copy of the text in `range`.
    pub(super) fn repeat(&mut self, range: Range<usize>) {
        let before = self.text.len();
        let end = self.staged + range.len();
        if end > self.stage.len() || (range.start < before && before < range.end) {
            return self.string().extend_from_within(range);
        } else if range.start < before {
            self.stage[self.staged..end].copy_from_slice(&self.text.as_bytes()[range]);
        } else {
            self.stage.copy_within(range.start - before..range.end - before, self.staged);
        }
        self.staged = end;
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.staged = self.staged.min(length.saturating_sub(self.text.len()));
        self.text.truncate(length);
    }
}

/// Free bytes of the stage. A copy may write past its end, where the next one goes.
pub(super) struct Room<'a> {
    bytes: &'a mut [u8; ROOM],
    len: usize,
}

impl Room<'_> {
    #[inline(always)]
    fn copy(&mut self, offset: usize, bytes: &[u8]) {
        self.bytes[self.len + offset..][..bytes.len()].copy_from_slice(bytes);
    }

    #[inline(always)]
    pub(super) fn markup(&mut self, markup: &'static str) -> &mut Self {
        self.markup_if(true, markup)
    }

    #[inline(always)]
    pub(super) fn markup_if(&mut self, condition: bool, markup: &'static str) -> &mut Self {
        self.copy(0, markup.as_bytes());
        self.len += usize::from(condition) * markup.len();
        self
    }

    #[inline(always)]
    pub(super) fn name(&mut self, name: &Pattern) -> &mut Self {
        self.copy(0, &name.bytes);
        self.len += name.len();
        self
    }

    #[inline(always)]
    pub(super) fn text(&mut self, text: ShortText<'_>) -> &mut Self {
        let bytes = text.as_str().as_bytes();
        match bytes.len() {
            16.. => self.copy_ends::<16>(bytes),
            8.. => self.copy_ends::<8>(bytes),
            _ => self.copy(0, &first_word(bytes).to_le_bytes()),
        }
        self.len += bytes.len();
        self
    }

    /// Copies the first and the last `N` of `bytes`.
    #[inline(always)]
    fn copy_ends<const N: usize>(&mut self, bytes: &[u8]) {
        let last = bytes.len() - N;
        self.copy(0, &bytes[..N]);
        self.copy(last, &bytes[last..][..N]);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::seeded;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn holds_what_a_string_would(steps in prop::collection::vec((0..40_u8, "[a-zé東]{0,34}"), 0..120)) {
            let mut buffer = Buffer::default();
            let mut expected = String::new();
            for (step, text) in steps {
                let earlier = expected.len().saturating_sub(text.len() * usize::from(step));
                let earlier = (0..=earlier).rfind(|&at| expected.is_char_boundary(at)).unwrap();
                match (step, ShortText::new(&text)) {
                    (0, _) => assert_eq!(*buffer.string(), expected),
                    (1 | 2, _) => {
                        buffer.truncate(earlier);
                        expected.truncate(earlier);
                    }
                    (3..8, _) => {
                        let length: usize = expected[earlier..].chars().take(40).map(char::len_utf8).sum();
                        buffer.repeat(earlier..earlier + length);
                        expected.extend_from_within(earlier..earlier + length);
                    }
                    (16.., Some(short)) => {
                        buffer.push_with(|room| _ = room.text(short).markup_if(false, ">"));
                        expected.push_str(&text);
                    }
                    _ => {
                        buffer.push_str(&text);
                        expected.push_str(&text);
                    }
                }
                assert_eq!(buffer.len(), expected.len());
            }
            assert_eq!(*buffer.string(), expected);
        }
    }
}
