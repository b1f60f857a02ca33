//! The common forms of text and tags, scanned with few instructions.
//!
//! Each function accepts only what is well-formed and needs no decoding. For anything else it gives
//! `None`, and the [`Scanner`](super::Scanner) takes that piece: it knows every form and every fault.
//! Working on chunks of a fixed size saves the bounds checks.

use super::Expected;
use super::search::{self, CLASSES, NAME_PART, NAME_START};
use super::tag::XMLNS;
use crate::key::Key;
use crate::parse::event::{At, Attribute, Event, Name, Piece, Want};

const LONGEST_NAME: usize = 36;

/// A name, and the few bytes that decide what follows it.
type Chunk = [u8; LONGEST_NAME + 4];

/// Where the text from `from` on ends, if it is plain. The caller checks that a tag is there.
#[inline(always)]
pub(in crate::parse) fn text_end(bytes: &[u8], from: usize, want: Want) -> Option<usize> {
    match want {
        Want::Elements => Some(search::past_indentation(bytes, from)),
        Want::Text => {
            search::near(bytes, from, |b| (b == b'<') | (b == b'&') | (b == b']') | (b == b'\r'))
        }
        Want::Nothing => search::near(bytes, from, |b| (b == b'<') | (b == b'&') | (b == b']')),
    }
}

/// The place of the name, if the end tag at `open` is the expected one.
#[inline(always)]
pub(in crate::parse) fn end_tag(bytes: &[u8], open: usize, (key, length): Expected) -> Option<At> {
    let start = open + 2;
    let chunk = bytes.get(start..)?.first_chunk()?;
    (*chunk.get(length)? == b'>' && Key::cut(chunk, length) == key)
        .then(|| At::new(start, start + length))
}

#[inline(always)]
fn has_class(byte: u8, class: u8) -> bool {
    CLASSES[usize::from(byte)] & class != 0
}

/// The ASCII name that begins `chunk`, which stands at `start`, and its length.
#[inline(always)]
fn name(chunk: &Chunk, start: usize) -> Option<(Name, usize)> {
    has_class(chunk[0], NAME_START).then_some(())?;
    let past_part = |from: usize| (from..LONGEST_NAME).find(|&at| !has_class(chunk[at], NAME_PART));
    // Unrolled, this loop costs less than any arithmetic on whole words, as names repeat and so its
    // branches are foreseen.
    let mut length =
        (1..12).find(|&at| !has_class(chunk[at], NAME_PART)).or_else(|| past_part(12))?;
    let mut prefix = 0;
    if chunk[length] == b':' {
        has_class(chunk[length + 1], NAME_START).then_some(())?;
        (prefix, length) = (length as u32 + 1, past_part(length + 2)?);
    }
    let (key, end) = (Key::cut(chunk.first_chunk()?, length), start + length);
    Some((
        Name {
            key,
            written: Piece::of_window(start, end),
            at: At::new(start, end),
            prefix,
            namespace: 0,
        },
        length,
    ))
}

/// Fills the event from the start tag at `open`. Returns the offset past it, and whether its
/// attributes are sure to be distinct.
#[inline(always)]
pub(in crate::parse) fn start_tag(
    bytes: &[u8],
    open: usize,
    event: &mut Event,
) -> Option<(usize, bool)> {
    let chunk: &Chunk = bytes.get(open + 1..)?.first_chunk()?;
    let length;
    (event.name, length) = name(chunk, open + 1)?;
    event.attributes.clear();
    event.has_prefixes = false;
    let (mut at, mut next) = (open + 1 + length, chunk[length]);
    // One bit for each name so far, chosen by a hash.
    let (mut seen, mut clashes) = (0u64, 0u64);
    while next <= b' ' {
        at += 1;
        let mut chunk: &Chunk = bytes.get(at..)?.first_chunk()?;
        if !has_class(chunk[0], NAME_START) {
            at = search::past_indentation(bytes, at);
            chunk = bytes.get(at..)?.first_chunk()?;
            if matches!(chunk[0], b'>' | b'/') {
                next = chunk[0];
                break;
            }
        }
        let (name, length) = name(chunk, at)?;
        let (b'=', quote @ (b'"' | b'\'')) = (chunk[length], chunk[length + 1]) else {
            return None;
        };
        let from = at + length + 2;
        let to = search::in_value(bytes, from, quote)?;
        let &[last, after] = bytes.get(to..)?.first_chunk()?;
        if last != quote || event.attributes.len() == event.attributes.capacity() {
            return None;
        }
        let (value, value_at) = (Piece::of_window(from, to), At::new(from, to));
        event.attributes.push(Attribute { name, value, value_at, is_taken: false });
        if name.prefix != 0 || name.key == XMLNS {
            event.has_prefixes = true;
        }
        let bit = name.key.bit();
        (seen, clashes) = (seen | bit, clashes | (seen & bit));
        (at, next) = (to + 1, after);
    }
    event.is_self_closed = next != b'>';
    if event.is_self_closed {
        at += 1;
        (next == b'/' && bytes.get(at) == Some(&b'>')).then_some(())?;
    }
    Some((at + 1, clashes == 0))
}
