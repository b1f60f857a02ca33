//! Finds the ends of tokens: a table for names, sixteen bytes at a time for short text, and `memchr`
//! for long text.

use super::lanes::{self, WIDTH};
use crate::chars::is_space;

pub(super) const NAME_START: u8 = 1;
pub(super) const NAME_PART: u8 = 2;

/// The classes of ASCII bytes in a name without a colon.
pub(super) static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0u8;
    while byte < 128 {
        classes[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => NAME_START | NAME_PART,
            b'0'..=b'9' | b'-' | b'.' => NAME_PART,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[inline]
pub(super) fn past_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// Like [`past_space`], and quicker for a line end and indentation.
#[inline(always)]
pub(super) fn past_indentation(bytes: &[u8], mut at: usize) -> usize {
    // The text has no control characters but tab, LF and CR, so all bytes up to 0x20 are space.
    while let Some(chunk) = chunk_at(bytes, at) {
        match lanes::first_above_space(chunk) {
            Some(found) => return at + found,
            None => at += WIDTH,
        }
    }
    past_space(bytes, at)
}

#[inline]
pub(super) fn past_ascii_name(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| CLASSES[usize::from(byte)] & NAME_PART != 0) {
        at += 1;
    }
    at
}

#[inline(always)]
pub(super) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    // Written so, the test of the bounds is one comparison within a loop.
    (at <= bytes.len().checked_sub(N)?).then(|| bytes[at..].first_chunk())?
}

/// The next of `stops`, unless it is far away or near the end.
#[inline(always)]
pub(super) fn near<const N: usize>(bytes: &[u8], from: usize, stops: [u8; N]) -> Option<usize> {
    let mut at = from;
    loop {
        match lanes::first_of(chunk_at(bytes, at)?, stops, false) {
            Some(found) => return Some(at + found),
            None if at - from < 4 * WIDTH => at += WIDTH,
            None => return None,
        }
    }
}

/// The next `quote`, `<`, `&`, tab or line end, unless that is near the end.
#[inline(always)]
pub(super) fn in_value(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match lanes::first_of(chunk_at(bytes, at)?, [quote, b'<', b'&'], true) {
            Some(found) => return Some(at + found),
            None => at += WIDTH,
        }
    }
}

/// The next `quote`, `<`, `&`, tab or line end; or else the end.
pub(super) fn past_plain_value(bytes: &[u8], at: usize, quote: u8) -> usize {
    let is_plain = |byte: &&u8| **byte >= b' ' && ![quote, b'<', b'&'].contains(byte);
    in_value(bytes, at, quote)
        .unwrap_or_else(|| at + bytes[at..].iter().take_while(is_plain).count())
}

/// The next `<`, `&` or `]`; or else the end.
#[inline]
pub(super) fn far_in_text(bytes: &[u8], at: usize) -> usize {
    memchr::memchr3(b'<', b'&', b']', &bytes[at..]).map_or(bytes.len(), |found| at + found)
}

/// The start of the next `closer`, a word whose first byte is rare.
#[inline]
pub(super) fn closer(bytes: &[u8], at: usize, closer: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(closer[0], &bytes[at..]).map(|found| at + found);
    starts.find(|&start| bytes[start..].starts_with(closer))
}
