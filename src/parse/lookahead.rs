//! The text that the fast path may look at, in pieces of a fixed size, which need no further checks of bounds.

use std::num::NonZero;

use crate::chunk::{Chunk, WIDTH};
use crate::hint::rarely;

/// The longest piece.
const LONGEST: usize = 9 * WIDTH;

/// How far the fast path may look into the window.
pub(super) struct Horizon {
    end: usize,
    /// The last bytes before it, up to the middle, and then `&`, at which every search stops.
    tail: [u8; 2 * LONGEST],
}

impl Horizon {
    #[inline(always)]
    pub(super) fn closed() -> Self {
        Self { end: 0, tail: [b'&'; 2 * LONGEST] }
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.end
    }

    /// Lets the fast path look at nothing, until it is moved again.
    pub(super) fn close(&mut self) {
        self.end = 0;
    }

    #[inline]
    pub(super) fn move_to(&mut self, end: usize, text: &str) {
        if end != self.end {
            self.end = end;
            let bytes = &text.as_bytes()[..end];
            match bytes.last_chunk::<LONGEST>() {
                Some(last) => self.tail[..LONGEST].copy_from_slice(last),
                None => self.tail[LONGEST - end..LONGEST].copy_from_slice(bytes),
            }
        }
    }

    #[inline(always)]
    pub(super) fn over<'a>(&'a self, text: &'a str) -> Option<Lookahead<'a>> {
        Some(Lookahead { bytes: text.as_bytes().get(..self.end)?, horizon: self })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lookahead<'a> {
    bytes: &'a [u8],
    horizon: &'a Horizon,
}

impl<'a> Lookahead<'a> {
    /// The `N` bytes from `at` on, unless that lies past the horizon.
    #[inline(always)]
    pub(super) fn piece<const N: usize>(self, at: usize) -> Option<&'a [u8; N]> {
        // The mask lets the compiler see that the sum cannot overflow.
        let at = at & (usize::MAX >> 1);
        match self.bytes.get(at..at + N) {
            Some(piece) => piece.first_chunk(),
            None => {
                rarely();
                self.horizon
                    .tail
                    .get((at + LONGEST).wrapping_sub(self.bytes.len())..)?
                    .first_chunk()
            }
        }
    }

    /// The bytes from `start` to `end`, if they lie before the horizon.
    pub(super) fn bytes(self, start: usize, end: usize) -> Option<&'a [u8]> {
        self.bytes.get(start..end)
    }

    /// Like `bytes`, as text.
    pub(super) fn text(self, start: usize, end: usize) -> Option<&'a str> {
        str::from_utf8(self.bytes(start, end)?).ok()
    }

    /// The first byte from `at` on that `test` hits, among so many `pairs` of chunks. Taking two at
    /// once spares most texts an unpredictable branch.
    #[inline(always)]
    pub(super) fn find(
        self,
        mut at: usize,
        mut pairs: usize,
        test: impl Fn(Chunk) -> u32,
    ) -> Option<(usize, u8)> {
        loop {
            let piece = self.piece(at)?;
            if let Some(hits) = NonZero::new(Chunk::twice(piece, &test)) {
                let found = hits.trailing_zeros() as usize;
                return Some((at + found, piece[found]));
            }
            pairs = pairs.checked_sub(1)?;
            at += 2 * WIDTH;
        }
    }
}
