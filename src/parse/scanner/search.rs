//! Finds the ends of tokens: a table for names, eight bytes at a time for short text, and `memchr`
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

/// Sets the high bit of the first byte of `word` that is below `bound`. Later bits mean nothing.
#[inline]
fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(bound)) & !word
}

#[inline]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

#[inline]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    bytes.get(at..at + 8)?.try_into().ok().map(u64::from_le_bytes)
}

#[inline]
fn first_hit(hits: u64) -> Option<usize> {
    let hits = hits & HIGH_BITS;
    (hits != 0).then(|| hits.trailing_zeros() as usize / 8)
}

#[inline]
pub(super) fn past_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// Like [`past_space`], and quicker for a line end and indentation.
#[inline]
pub(super) fn past_indentation(bytes: &[u8], mut at: usize) -> usize {
    // The text has no control characters but tab, LF and CR, so all bytes up to 0x20 are space.
    while let Some(word) = word_at(bytes, at) {
        let above_space = ((word & !HIGH_BITS) + ONES * (0x7F - 0x20)) | word;
        match first_hit(above_space) {
            Some(found) => return at + found,
            None => at += 8,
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

/// The next `quote`, `<`, `&`, tab or line end; or else the end.
#[inline]
pub(super) fn in_value(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    while let Some(word) = word_at(bytes, at) {
        let hits = equal(word, quote) | equal(word, b'<') | equal(word, b'&') | below(word, b' ');
        match first_hit(hits) {
            Some(found) => return at + found,
            None => at += 8,
        }
    }
    let is_plain = |byte: u8| byte >= b' ' && ![quote, b'<', b'&'].contains(&byte);
    at + bytes[at..].iter().take_while(|&&byte| is_plain(byte)).count()
}

/// The next `<`, `&`, `]` or CR, if one is near; or else how far there is none.
#[inline]
pub(super) fn near_in_text(bytes: &[u8], mut at: usize) -> Result<usize, usize> {
    for _ in 0..4 {
        let Some(word) = word_at(bytes, at) else { break };
        let hits = equal(word, b'<') | equal(word, b'&') | equal(word, b']') | equal(word, b'\r');
        match first_hit(hits) {
            Some(found) => return Ok(at + found),
            None => at += 8,
        }
    }
    Err(at)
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
