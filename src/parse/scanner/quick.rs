//! The common forms of text and tags, scanned with few instructions.
//!
//! Each function accepts only what is well-formed and needs no decoding. For anything else it gives
//! `None`, and the tokenizer takes that step: it knows every form and every fault.
//! Working on chunks of a fixed size saves the bounds checks.

use super::search::{self, CLASSES, NAME_PART, NAME_START, chunk_at};
use super::tag::XMLNS;
use crate::name::NameKey;
use crate::parse::at::At;
use crate::parse::event::{Attribute, Event, Name, Piece, Want};

/// Longer names are left to the scanner. A mask of this value proves an index to be within a chunk.
const LONGEST_NAME: usize = 31;

/// Up to this many attributes are compared pair by pair.
pub(in crate::parse) const FEW_ATTRIBUTES: usize = 24;

/// A name, and the bytes that decide what follows it.
type Chunk = [u8; LONGEST_NAME + 3];

/// The name that an end tag must have.
#[derive(Debug, Default)]
pub(in crate::parse) struct EndName {
    key: NameKey,
    length: usize,
    /// Set only if the key does not hold all of it.
    long: String,
}

impl EndName {
    /// `name` still has the key of its whole text, which is `written`.
    #[inline(always)]
    pub(in crate::parse) fn set<'a>(&mut self, name: &Name, written: impl FnOnce() -> &'a str) {
        (self.key, self.length) = (name.key, name.written.len());
        if name.key.is_full() {
            written().clone_into(&mut self.long);
        }
    }

    pub(in crate::parse) fn text(&self) -> String {
        if self.key.is_full() { self.long.clone() } else { self.key.name() }
    }

    pub(in crate::parse) fn is(&self, name: &[u8]) -> bool {
        if self.key.is_full() {
            name == self.long.as_bytes()
        } else {
            NameKey::of(name) == self.key
        }
    }
}

/// Makes the text from `from` on that of the event, if it is plain, and returns the `<` after it.
#[inline(always)]
pub(in crate::parse) fn text(
    bytes: &[u8],
    from: usize,
    want: Want,
    event: &mut Event,
) -> Option<usize> {
    let open = match want {
        Want::Elements => search::past_indentation(bytes, from),
        Want::Text => search::near(bytes, from, *b"<&]\r")?,
        Want::Nothing => search::near(bytes, from, *b"<&]")?,
    };
    event.text = Piece::of_window(At::new(from, if want == Want::Text { open } else { from }));
    event.text_at = At::new(from, open);
    (*bytes.get(open)? == b'<').then_some(open)
}

/// The place of the name, if the end tag at `open` is the `expected` one.
#[inline(always)]
pub(in crate::parse) fn end_tag(bytes: &[u8], open: usize, expected: &EndName) -> Option<At> {
    let (start, length) = (open + 2, expected.length);
    let is_it = match chunk_at(bytes, start) {
        Some(chunk) if length < NameKey::WIDTH => {
            chunk[length] == b'>' && NameKey::cut(chunk, length) == expected.key
        }
        _ => *bytes.get(start + length)? == b'>' && expected.is(&bytes[start..start + length]),
    };
    is_it.then(|| At::new(start, start + length))
}

#[inline(always)]
fn has_class(byte: u8, class: u8) -> bool {
    CLASSES[usize::from(byte)] & class != 0
}

/// The length of the run of name characters that begins `chunk`, cut off at the longest name.
#[inline(always)]
fn part_length(chunk: &Chunk) -> usize {
    // Unrolled, this loop costs less than any arithmetic on whole words, as names repeat and so its
    // branches are foreseen.
    for (at, &byte) in chunk[..12].iter().enumerate().skip(1) {
        if !has_class(byte, NAME_PART) {
            return at;
        }
    }
    past_part(chunk, 12)
}

#[inline(always)]
fn past_part(chunk: &Chunk, from: usize) -> usize {
    (from..LONGEST_NAME).find(|&at| !has_class(chunk[at], NAME_PART)).unwrap_or(LONGEST_NAME)
}

/// The name whose first character begins `chunk`, which stands at `start`, and its length. If the
/// name is not a short one in ASCII, what follows that length is no delimiter.
#[inline(always)]
fn name(chunk: &Chunk, start: usize) -> Option<(Name, usize)> {
    let (mut length, mut prefix) = (part_length(chunk) & LONGEST_NAME, 0);
    if chunk[length] == b':' {
        (has_class(chunk[length + 1], NAME_START) && length + 2 <= LONGEST_NAME).then_some(())?;
        (prefix, length) = (length as u32 + 1, past_part(chunk, length + 2) & LONGEST_NAME);
    }
    let (key, end) = (NameKey::cut(chunk.first_chunk()?, length), start + length);
    Some((
        Name {
            key,
            written: Piece::of_window(At::new(start, end)),
            at: At::new(start, end),
            prefix,
            namespace: 0,
        },
        length,
    ))
}

/// A start tag whose attributes are in the event.
pub(in crate::parse) struct StartTag {
    pub(in crate::parse) name: Name,
    pub(in crate::parse) end: usize,
    pub(in crate::parse) is_self_closed: bool,
    /// Whether the attributes are sure to be distinct, few enough, and without a part in namespaces.
    pub(in crate::parse) is_simple: bool,
}

#[inline(always)]
pub(in crate::parse) fn start_tag(
    bytes: &[u8],
    open: usize,
    attributes: &mut Vec<Attribute>,
    most: usize,
) -> Option<StartTag> {
    let chunk: &Chunk = chunk_at(bytes, open + 1)?;
    has_class(chunk[0], NAME_START).then_some(())?;
    let (name, length) = name(chunk, open + 1)?;
    attributes.clear();
    let (mut at, mut is_simple) = (open + 1 + length, true);
    if chunk[length] == b'>' {
        return Some(StartTag { name, end: at + 1, is_self_closed: false, is_simple });
    }
    if chunk[length] <= b' ' {
        (at, is_simple) = self::attributes(bytes, at, attributes)?;
        is_simple &= attributes.len() <= most;
    }
    match bytes.get(at..)? {
        [b'>', ..] => Some(StartTag { name, end: at + 1, is_self_closed: false, is_simple }),
        [b'/', b'>', ..] => Some(StartTag { name, end: at + 2, is_self_closed: true, is_simple }),
        _ => None,
    }
}

/// Scans the attributes after the white space at `at`. Returns their end, and whether they are simple.
#[inline(never)]
fn attributes(
    bytes: &[u8],
    mut at: usize,
    attributes: &mut Vec<Attribute>,
) -> Option<(usize, bool)> {
    // Each name has a bit, by a hash. Only names that share one can be equal.
    let (mut seen, mut is_simple) = (0u64, true);
    loop {
        at += 1;
        let mut chunk: &Chunk = chunk_at(bytes, at)?;
        if !has_class(chunk[0], NAME_START) {
            at = search::past_indentation(bytes, at);
            chunk = chunk_at(bytes, at)?;
            if !has_class(chunk[0], NAME_START) {
                break;
            }
        }
        let (name, length) = name(chunk, at)?;
        let from = at + length + 2;
        let (to, next) = match [chunk[length], chunk[length + 1]] {
            [b'=', b'"'] => value_end(bytes, from, b'"')?,
            [b'=', b'\''] => value_end(bytes, from, b'\'')?,
            _ => return None,
        };
        if attributes.len() == attributes.capacity() {
            return None;
        }
        let bit = name.key.bit();
        if name.prefix != 0
            || name.key == XMLNS
            || (seen & bit != 0 && may_repeat(attributes, name.key))
        {
            is_simple = false;
        }
        seen |= bit;
        let (value, value_at) = (Piece::of_window(At::new(from, to)), At::new(from, to));
        attributes.push(Attribute { name, value, value_at });
        at = to + 1;
        if next > b' ' {
            break;
        }
    }
    Some((at, is_simple))
}

#[inline(always)]
fn may_repeat(attributes: &[Attribute], key: NameKey) -> bool {
    attributes.len() > FEW_ATTRIBUTES || attributes.iter().any(|other| other.name.key == key)
}

/// The closing quote of a plain value, and the byte after it.
#[inline(always)]
fn value_end(bytes: &[u8], from: usize, quote: u8) -> Option<(usize, u8)> {
    let to = search::in_value(bytes, from, quote)?;
    let &[last, next] = chunk_at(bytes, to)?;
    (last == quote).then_some((to, next))
}
