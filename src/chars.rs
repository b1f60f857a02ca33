//! The character classes of XML 1.0, shared by reading and writing.

use xml_rs::common::{is_name_char, is_name_start_char};

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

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

/// Whether `block` has a control character other than tab, LF and `allowed`, or a byte from 0xEF on,
/// with which U+FFFE and U+FFFF begin. Two running minimums compile to few vector instructions.
#[inline(always)]
fn has_suspect(block: &[u8], allowed: Option<u8>) -> bool {
    let (mut outer, mut inner) = (u8::MAX, u8::MAX);
    for &byte in block {
        outer = outer.min(byte.wrapping_sub(0xEF));
        inner = inner.min(if Some(byte) == allowed { u8::MAX } else { byte.wrapping_sub(0x0B) });
    }
    (outer <= 0x08u8.wrapping_sub(0xEF)) | (inner <= 0x1F - 0x0B)
}

/// The offset of the first character that XML allows nowhere.
pub(crate) fn find_forbidden(text: &str) -> Option<usize> {
    survey(text, &mut false)
}

/// Like [`find_forbidden`], and sets `has_returns` if there may be a CR before that offset.
pub(crate) fn survey(text: &str, has_returns: &mut bool) -> Option<usize> {
    const BLOCK: usize = 256;
    let bytes = text.as_bytes();
    let is_forbidden = |&at: &usize| match bytes[at..] {
        [0xEF, 0xBF, 0xBE | 0xBF, ..] => true,
        [byte, ..] => byte < 0x20 && !is_space(byte),
        [] => false,
    };
    let mut in_block = |start: usize, block: &[u8]| {
        *has_returns |= block.contains(&b'\r');
        let mut small = block
            .chunks(32)
            .zip((start..).step_by(32))
            .filter(|(small, _)| has_suspect(small, Some(b'\r')));
        (
            small.find_map(|(small, start)| (start..start + small.len()).find(is_forbidden)),
            *has_returns,
        )
    };
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    let mut allows_returns = false;
    for (index, block) in blocks.iter().enumerate() {
        if if allows_returns { has_suspect(block, Some(b'\r')) } else { has_suspect(block, None) } {
            match in_block(index * BLOCK, block) {
                (None, has_returns) => allows_returns = has_returns,
                (found, _) => return found,
            }
        }
    }
    // The last piece overlaps the one before it, which spares a loop over single bytes.
    let is_suspect = match bytes.last_chunk::<64>() {
        Some(last) => {
            rest.as_chunks::<64>().0.iter().chain([last]).any(|piece| has_suspect(piece, None))
        }
        None => has_suspect(rest, None),
    };
    is_suspect.then(|| in_block(bytes.len() - rest.len(), rest).0)?
}

/// The prefix of a qualified name, which may be empty, and its local name.
pub(crate) fn split_prefix(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

/// The namespace of `{uri}local`, which is empty for a plain `local`, and its local name.
pub(crate) fn split_namespace(name: &str) -> (&str, &str) {
    name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')).unwrap_or(("", name))
}

/// The name as `{uri}local`, or as `local` if it has no namespace.
pub(crate) fn join_namespace(uri: &str, local: &str) -> String {
    if uri.is_empty() { local.to_owned() } else { format!("{{{uri}}}{local}") }
}
