//! Finds the ends of tokens: a table for names, sixteen bytes at a time for short text, and `memchr`
//! for long text.

use crate::chars::is_space;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES * 0x80;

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
    while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*word);
        let above_space = (((word & !HIGH_BITS) + ONES * (0x7F - 0x20)) | word) & HIGH_BITS;
        if above_space != 0 {
            return at + above_space.trailing_zeros() as usize / 8;
        }
        at += 8;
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

/// The first byte of the sixteen at `at` that `stops`. With a test that has no branches, this
/// compiles to vector instructions.
#[inline(always)]
fn in_chunk(bytes: &[u8], at: usize, stops: impl Fn(u8) -> bool) -> Option<Option<usize>> {
    let chunk: &[u8; 16] = bytes.get(at..)?.first_chunk()?;
    let mut hits = [0; 16];
    for (hit, &byte) in hits.iter_mut().zip(chunk) {
        *hit = if stops(byte) { 0xFF } else { 0 };
    }
    let hits = u128::from_le_bytes(hits);
    Some((hits != 0).then(|| at + hits.trailing_zeros() as usize / 8))
}

/// The next byte that `stops`, unless it is far away or near the end.
#[inline(always)]
pub(super) fn near(bytes: &[u8], from: usize, stops: impl Fn(u8) -> bool + Copy) -> Option<usize> {
    let mut at = from;
    loop {
        match in_chunk(bytes, at, stops)? {
            None if at - from < 64 => at += 16,
            found => return found,
        }
    }
}

#[inline(always)]
fn stops_value(byte: u8, quote: u8) -> bool {
    (byte == quote) | (byte == b'<') | (byte == b'&') | (byte < b' ')
}

/// The next `quote`, `<`, `&`, tab or line end, unless that is near the end.
#[inline(always)]
pub(super) fn in_value(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match in_chunk(bytes, at, |byte| stops_value(byte, quote))? {
            None => at += 16,
            found => return found,
        }
    }
}

/// The next `quote`, `<`, `&`, tab or line end; or else the end.
pub(super) fn past_plain_value(bytes: &[u8], at: usize, quote: u8) -> usize {
    let slowly = || at + bytes[at..].iter().take_while(|&&byte| !stops_value(byte, quote)).count();
    in_value(bytes, at, quote).unwrap_or_else(slowly)
}

/// The next `<`, `&` or `]`; or else the end.
#[inline]
pub(super) fn far_in_text(bytes: &[u8], at: usize) -> usize {
    memchr::memchr3(b'<', b'&', b']', &bytes[at..]).map_or(bytes.len(), |found| at + found)
}

/// The start of the next `closer`, a word whose first byte is rare.
pub(super) fn closer(bytes: &[u8], at: usize, closer: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(closer[0], &bytes[at..]).map(|found| at + found);
    starts.find(|&start| bytes[start..].starts_with(closer))
}
