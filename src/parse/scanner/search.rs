//! Finds the ends of tokens: sixteen bytes at a time for short text, and `memchr`
//! for long text.

use crate::chars::is_space;
use crate::chunk::{Chunk, WIDTH};

#[inline]
pub(super) fn past_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// The first byte from `at` on that `test` hits. It must hit `&`, and so finds the end at the latest.
#[inline(always)]
fn find(bytes: &[u8], mut at: usize, test: impl Fn(Chunk) -> u32) -> usize {
    loop {
        match test(Chunk::at(bytes, at)) {
            0 => at += WIDTH,
            hits => return at + hits.trailing_zeros() as usize,
        }
    }
}

/// Like [`past_space`], and faster for a line end and indentation.
#[inline(always)]
pub(super) fn past_indentation(bytes: &[u8], at: usize) -> usize {
    find(bytes, at, |chunk| !chunk.any_of(*b" \t\n\r", false) & 0xFFFF)
}

/// The end of the ASCII characters of a name without a colon.
#[inline]
pub(super) fn past_ascii_name(bytes: &[u8], at: usize) -> usize {
    find(bytes, at, Chunk::outside_names)
}

/// The length of the prefix with its colon and of the whole, if a well-formed name in ASCII is at
/// `at` and ends within two chunks.
#[inline(always)]
pub(super) fn short_name(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    let bytes: &[u8; 2 * WIDTH] = bytes.get(at..)?.first_chunk()?;
    let stops = Chunk::twice(bytes, Chunk::outside_names);
    let mut prefix = 0;
    let mut length = stops.trailing_zeros();
    if *bytes.get(length as usize)? == b':' && bytes[0].is_ascii_alphabetic() {
        prefix = length + 1;
        length = (stops & (stops - 1)).trailing_zeros();
    }
    let first = bytes.get(prefix as usize)?;
    let next = bytes.get(length as usize)?;
    (first.is_ascii_alphabetic() && next.is_ascii() && *next != b':')
        .then_some((prefix, length as usize))
}

/// The next `quote`, `<`, `&` or control character; or else the end.
#[inline(always)]
pub(super) fn past_plain_value(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    let stops = |chunk: Chunk| chunk.any_of([quote, b'<', b'&'], true);
    while let Some(pair) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match Chunk::twice(pair, stops) {
            0 => at += 2 * WIDTH,
            hits => return at + hits.trailing_zeros() as usize,
        }
    }
    find(bytes, at, stops)
}

/// The next `<`, `&` or `>`; or else the end.
#[inline(always)]
pub(super) fn in_text(bytes: &[u8], at: usize) -> usize {
    let stops = |chunk: Chunk| chunk.any_of(*b"<>&", false);
    let near = bytes[at..].first_chunk().map(|near| Chunk::fourfold(near, stops));
    let from = match near {
        Some(0) => at + 4 * WIDTH,
        Some(hits) => return at + hits.trailing_zeros() as usize,
        None => at,
    };
    memchr::memchr3(b'<', b'&', b'>', &bytes[from..]).map_or(bytes.len(), |found| from + found)
}

/// The start of the next `closer`, a word whose first byte is rare.
#[inline]
pub(in crate::parse) fn closer(bytes: &[u8], at: usize, closer: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(closer[0], &bytes[at..]).map(|found| at + found);
    starts.find(|&start| bytes[start..].starts_with(closer))
}
