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

/// The offset of the first character that XML allows nowhere.
pub(crate) fn find_forbidden(text: &str) -> Option<usize> {
    const BLOCK: usize = 128;
    let bytes = text.as_bytes();
    // U+FFFE and U+FFFF begin with 0xEF. Without branches, the test of a block becomes vector code.
    let is_suspect =
        |b: u8| ((b < 0x20) & (b != b'\t') & (b != b'\n') & (b != b'\r')) | (b == 0xEF);
    let is_forbidden = |&at: &usize| match bytes[at..] {
        [0xEF, 0xBF, 0xBE | 0xBF, ..] => true,
        [byte, ..] => byte < 0x20 && !is_space(byte),
        [] => false,
    };
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    let has_suspect =
        |block: &[u8]| block.iter().fold(0, |any, &b| any | u8::from(is_suspect(b))) != 0;
    for (index, block) in blocks.iter().enumerate() {
        if has_suspect(block)
            && let Some(at) = (index * BLOCK..(index + 1) * BLOCK).find(is_forbidden)
        {
            return Some(at);
        }
    }
    has_suspect(rest).then(|| (bytes.len() - rest.len()..bytes.len()).find(is_forbidden))?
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
