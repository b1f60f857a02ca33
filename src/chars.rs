//! The character classes of XML 1.0, shared by reading and writing.

use std::ops::Range;

use xml_rs::common::{is_name_char, is_name_start_char};

use crate::chunk::{Chunk, WIDTH};

/// This many bytes are checked for forbidden characters at once.
const BLOCK: usize = 256;
const LONG_TEXT: usize = 16 * BLOCK;

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
pub(crate) const XS: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The quotes that word processors put in the place of straight ones.
pub(crate) const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

#[inline]
pub(crate) const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

pub(crate) fn is_space_char(c: char) -> bool {
    u8::try_from(c).is_ok_and(is_space)
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// `text` without XML's four white space characters at its ends.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        [only] if *only > b' ' => text,
        _ => text.trim_matches(is_space_char),
    }
}

/// Whether `text` is a name without a colon.
pub(crate) fn is_local_name(text: &str) -> bool {
    text.starts_with(is_name_start_char) && text.chars().all(|c| c != ':' && is_name_char(c))
}

/// The control characters that a search passes over. The fewer they are, the faster it is.
type Controls = u8;
const LF: Controls = 0;
const LF_TAB: Controls = 1;
const LF_TAB_CR: Controls = 2;

/// Whether `chunks` have a control character other than those `PASSED`, or a byte from 0xEF on, with
/// which U+FFFE and U+FFFF begin. Running extremes compile to few vector instructions.
#[inline(always)]
fn has_suspect<const PASSED: Controls>(chunks: &[[u8; WIDTH]]) -> bool {
    let mut least = [u8::MAX; WIDTH];
    let mut most = [0; WIDTH];
    let mut inner = [u8::MAX; WIDTH];
    for chunk in chunks {
        for (lane, &byte) in chunk.iter().enumerate() {
            let allowed = if PASSED == LF_TAB_CR && byte == b'\r' { u8::MAX } else { 0 };
            // This shuffles the control characters so that LF is the greatest.
            let shuffled = if PASSED == LF { byte ^ (b'\n' ^ 0x1F) } else { byte };
            least[lane] = least[lane].min(shuffled);
            most[lane] = most[lane].max(byte);
            inner[lane] = inner[lane].min(byte.wrapping_sub(0x0B) | allowed);
        }
    }
    let hits = |lanes: &[u8; WIDTH], low: u8, high: u8| Chunk::of(lanes).within(low, high);
    let controls = match PASSED {
        LF => hits(&least, 0, 0x1E),
        _ => hits(&least, 0, 0x08) | hits(&inner, 0, 0x1F - 0x0B),
    };
    controls | hits(&most, 0xEF, 0xFF) != 0
}

/// Where the first suspect block from `from` on begins, or else the end of `bytes`.
#[inline(never)]
fn next_suspect<const PASSED: Controls>(bytes: &[u8], from: usize) -> usize {
    let (blocks, rest) = bytes[from..].as_chunks::<BLOCK>();
    if let Some(index) = blocks.iter().position(|block| has_suspect::<PASSED>(block.as_chunks().0))
    {
        return from + index * BLOCK;
    }
    // The last chunk overlaps the one before it, which spares a loop over single bytes.
    let is_plain = |last: &[u8; WIDTH]| {
        !(has_suspect::<PASSED>(rest.as_chunks().0) | has_suspect::<PASSED>(&[*last]))
    };
    bytes.len() - if bytes.last_chunk().is_some_and(is_plain) { 0 } else { rest.len() }
}

/// The offset of the first character that XML allows nowhere.
pub(crate) fn find_forbidden(text: &str) -> Option<usize> {
    survey(text, &mut false)
}

/// The last offset up to `at` that splits neither a character nor a CRLF.
pub(crate) fn boundary(text: &str, at: usize) -> usize {
    let splits = |at: usize| {
        !text.is_char_boundary(at) || (text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    (0..=at.min(text.len())).rfind(|&at| !splits(at)).unwrap_or(0)
}

/// Like [`find_forbidden`], and sets `has_returns` if there may be a CR before that offset.
pub(crate) fn survey(text: &str, has_returns: &mut bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut from = 0;
    // In a short text, to begin again at the first tab would cost more than can be gained.
    let mut has_tabs = bytes.len() < LONG_TEXT;
    loop {
        let start = match (*has_returns, has_tabs) {
            (false, false) => next_suspect::<LF>(bytes, from),
            (false, true) => next_suspect::<LF_TAB>(bytes, from),
            (true, _) => next_suspect::<LF_TAB_CR>(bytes, from),
        };
        if start == bytes.len() {
            return None;
        }
        let block = &bytes[start..bytes.len().min(start + BLOCK)];
        if !*has_returns && block.contains(&b'\r') {
            from = start;
            *has_returns = true;
        } else if !has_tabs && block.contains(&b'\t') {
            from = start;
            has_tabs = true;
        } else if let Some(at) = first_forbidden(bytes, start..start + block.len()) {
            return Some(at);
        } else {
            from = start + block.len();
        }
    }
}

/// The first forbidden character that begins within `block`.
#[inline(never)]
fn first_forbidden(bytes: &[u8], block: Range<usize>) -> Option<usize> {
    let is_forbidden = |&at: &usize| match bytes[at..] {
        [0xEF, 0xBF, 0xBE | 0xBF, ..] => true,
        [byte, ..] => byte < 0x20 && !is_space(byte),
        [] => false,
    };
    let is_suspect = |&at: &usize| {
        bytes[at..].first_chunk().is_none_or(|chunk| has_suspect::<LF_TAB_CR>(&[*chunk]))
    };
    let mut suspects = block.clone().step_by(WIDTH).filter(is_suspect);
    suspects.find_map(|at| (at..block.end.min(at + WIDTH)).find(is_forbidden))
}

/// The prefix of a qualified name, which may be empty, and its local name.
pub(crate) fn split_prefix(name: &str) -> (&str, &str) {
    // Names are too short for a search to pay.
    let colon = name.bytes().position(|byte| byte == b':');
    colon.map_or(("", name), |at| (&name[..at], &name[at + 1..]))
}

/// The namespace of `{uri}local`, which is empty for a plain `local`, and its local name.
pub(crate) fn split_namespace(name: &str) -> (&str, &str) {
    name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')).unwrap_or(("", name))
}

/// The name as `{uri}local`, or as `local` if it has no namespace.
pub(crate) fn join_namespace(uri: &str, local: &str) -> String {
    if uri.is_empty() { local.to_owned() } else { format!("{{{uri}}}{local}") }
}

/// Whether XML cannot hold `c`.
pub(crate) fn is_forbidden(c: char) -> bool {
    find_forbidden(c.encode_utf8(&mut [0; 4])).is_some()
}

/// The character and the length of the reference that begins `bytes`, if XML itself defines it.
#[inline(always)]
pub(crate) fn predefined_entity(bytes: &[u8]) -> Option<(char, usize)> {
    match bytes {
        [b'&', b'a', b'm', b'p', b';', ..] => Some(('&', 5)),
        [b'&', b'l', b't', b';', ..] => Some(('<', 4)),
        [b'&', b'g', b't', b';', ..] => Some(('>', 4)),
        [b'&', b'q', b'u', b'o', b't', b';', ..] => Some(('"', 6)),
        [b'&', b'a', b'p', b'o', b's', b';', ..] => Some(('\'', 6)),
        _ => None,
    }
}

/// The number in a character reference, given what is between its `&` and its `;`, such as `#xA0`.
/// A number that is too large gives `u32::MAX`, which is no character either.
#[inline]
pub(crate) fn reference_code(body: &str) -> Option<u32> {
    let number = body.strip_prefix('#')?;
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return None;
    }
    Some(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
}

pub(crate) fn is_high_surrogate(code: u32) -> bool {
    (0xD800..0xDC00).contains(&code)
}

/// The character that two UTF-16 code units make, if they are a surrogate pair.
pub(crate) fn join_surrogates(high: u32, low: u32) -> Option<char> {
    if !is_high_surrogate(high) || !(0xDC00..0xE000).contains(&low) {
        return None;
    }
    char::from_u32(0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00))
}

/// `text` with LF for each CRLF and each lone CR.
pub(crate) fn normalize_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_character_is_found_at_any_place() {
        for (length, before) in [0, 5, 16, 40, 255, 256, 300, 530, LONG_TEXT + 20]
            .into_iter()
            .flat_map(|it| ["", "\r", "\n", "\t", "🦀\t\n\u{fffd}"].map(|before| (it, before)))
        {
            for at in (0..=length).step_by(if length < LONG_TEXT { 1 } else { 147 }) {
                let text =
                    |c: char| format!("{before}{}{c}{}", "x".repeat(at), "y".repeat(length - at));
                let controls = ('\0'..' ').filter(|&c| !is_space_char(c));
                for forbidden in controls.chain(['\u{fffe}', '\u{ffff}']) {
                    assert_eq!(find_forbidden(&text(forbidden)), Some(before.len() + at));
                }
                let mut has_returns = false;
                assert_eq!((survey(&text('\r'), &mut has_returns), has_returns), (None, true));
            }
        }
    }
}
