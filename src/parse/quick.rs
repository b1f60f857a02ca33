//! The fast way: the common forms of text and tags, recognised with few instructions and no calls.
//!
//! It accepts only what is well-formed. For anything else it gives `None`, and the tokenizer takes
//! that step: it knows every form and every fault. A name that equals a declared one is well-formed,
//! so it is compared rather than checked.

use std::num::NonZero;

use super::at::At;
use super::event::{Attribute, Event, Name, Piece};
use super::lookahead::{Lookahead, rarely};
use super::nesting::{FEW_ATTRIBUTES, Nesting};
use super::scanner::lanes::{Chunk, WIDTH};
use crate::name::{ExpandedName, ExpectedAttribute, LocalName, NameKey, Pattern, Uris};

type Bytes = [u8; Pattern::WIDTH];

/// The beginning of a name whose prefix is resolved. Its end and its spelling are not known yet.
#[derive(Clone, Copy)]
pub(crate) struct QuickName<'a> {
    /// From the local name on.
    bytes: &'a Bytes,
    start: usize,
    /// The length of the prefix and its colon.
    prefix: usize,
    namespace: u32,
    nesting: &'a Nesting,
}

impl<'a> QuickName<'a> {
    /// The name at `start`, which `bytes` begin with. Without a prefix, it is in the namespace `default`.
    #[inline(always)]
    pub(super) fn new(
        bytes: &'a [u8; 3 * WIDTH],
        start: usize,
        nesting: &'a Nesting,
        default: u32,
    ) -> Option<Self> {
        let first = bytes.first_chunk()?;
        // What comes before a colon is the prefix if it is a declared one, as that holds no delimiter.
        let colon = NonZero::new(Chunk::of(first).any_of([b':'], false) & !1)
            .map(|hits| hits.trailing_zeros());
        let prefixed = colon.and_then(|colon| {
            let colon = colon as usize % WIDTH;
            Some((colon + 1, nesting.namespaces.resolve_key(NameKey::cut(first, colon))?))
        });
        let (prefix, namespace) = prefixed.unwrap_or((0, default));
        Some(Self { bytes: bytes[prefix..].first_chunk()?, start, prefix, namespace, nesting })
    }

    /// Its length without the prefix, if it is a short name in ASCII.
    #[inline(always)]
    pub(super) fn checked_length(&self) -> Option<usize> {
        let ends = |chunk: Chunk| (chunk.delimiters() | !chunk.name_characters()) & 0xFFFF;
        let length = first_hit(self.bytes, ends)?;
        (length > 0
            && self.bytes[0] >= b'A'
            && self.bytes[length] < b'A'
            && self.bytes[length] != b':')
            .then_some(length)
    }

    /// The name for an event, given the `length` of its local name.
    #[inline(always)]
    pub(crate) fn complete(&self, length: usize) -> Name {
        let at = At::new(self.start, self.start + self.prefix + length);
        Name {
            written: Piece::of_window(at),
            at,
            prefix: self.prefix as u32,
            namespace: self.namespace,
        }
    }
}

/// It may deny a long name, and a namespace that the complete way has not compared yet.
impl ExpandedName for QuickName<'_> {
    #[inline(always)]
    fn key(&self) -> NameKey {
        let first = &self.bytes.as_chunks().0[0];
        NameKey::cut(first, (Chunk::of(first).delimiters() | 1 << WIDTH).trailing_zeros() as usize)
    }

    #[inline(always)]
    fn has_local(&self, local: &LocalName) -> bool {
        begins(self.bytes, &local.pattern)
            && matches!(self.bytes[local.pattern.len()], b'>' | b'/' | ..=b' ')
    }

    #[inline(always)]
    fn is_in(&self, namespaces: &Uris) -> bool {
        self.nesting.namespaces.is_known_in(self.namespace, namespaces)
    }

    #[inline(always)]
    fn is_like_parent(&self) -> bool {
        self.nesting.innermost().is_none_or(|parent| parent.namespace == self.namespace)
    }
}

/// Looks at the second half only if need be.
#[inline(always)]
fn first_hit(bytes: &Bytes, test: impl Fn(Chunk) -> u32) -> Option<usize> {
    let halves = bytes.as_chunks().0;
    let hits = NonZero::new(test(Chunk::of(&halves[0])))
        .or_else(|| NonZero::new(test(Chunk::of(&halves[1])) << WIDTH))?;
    Some(hits.trailing_zeros() as usize)
}

/// Whether `one` and `other` are the same in the bytes that have `bits`.
#[inline(always)]
fn agree(one: &Bytes, other: &Bytes, bits: u32) -> bool {
    let same = |half: usize| {
        Chunk::of(&one.as_chunks().0[half]).same(Chunk::of(&other.as_chunks().0[half]))
    };
    let unmet = bits & !same(0);
    unmet == 0 || (unmet & 0xFFFF == 0 && (unmet >> WIDTH) & !same(1) == 0)
}

#[inline(always)]
fn begins(bytes: &Bytes, pattern: &Pattern) -> bool {
    agree(bytes, &pattern.bytes, pattern.bits)
}

/// The end of the white space from `from` on. All bytes up to 0x20 are such, as XML allows no others.
#[inline(always)]
pub(super) fn space_end(ahead: Lookahead<'_>, from: usize) -> Option<usize> {
    if let Some(hits) = NonZero::new(Chunk::of(ahead.piece(from)?).above_space()) {
        return Some(from + hits.trailing_zeros() as usize);
    }
    rarely();
    Some(ahead.find(from + WIDTH, 8, Chunk::above_space)?.0)
}

/// The end of the text from `from` on that needs no decoding, unless it is so long that `memchr` is quicker.
#[inline(always)]
pub(super) fn text_end(ahead: Lookahead<'_>, from: usize) -> Option<usize> {
    Some(ahead.find(from, 3, |chunk| chunk.any_of(*b"<&>\r", false))?.0)
}

/// The same for text that nobody wants, whose line ends may be any.
#[inline(always)]
pub(super) fn skipped_text_end(ahead: Lookahead<'_>, from: usize) -> Option<usize> {
    Some(ahead.find(from, 3, |chunk| chunk.any_of(*b"<&>", false))?.0)
}

/// The offset past the end tag at `open`, if it is one and repeats the `name` of a start tag.
#[inline(always)]
pub(super) fn end_tag(ahead: Lookahead<'_>, open: usize, name: At) -> Option<usize> {
    let (tag, length): (&[u8; 3 * WIDTH], _) = (ahead.piece(open)?, name.end - name.start);
    (length < Pattern::WIDTH && tag.starts_with(b"</") && tag[length + 2] == b'>').then_some(())?;
    agree(tag[2..].first_chunk()?, ahead.piece(name.start)?, (1 << length) - 1)
        .then_some(open + length + 3)
}

/// Puts the attributes from `at` on into the event, for as long as they are `hints` in their order,
/// each after one space and in double quotes. Returns their end.
#[inline(always)]
pub(super) fn usual_attributes(
    ahead: Lookahead<'_>,
    mut at: usize,
    hints: &[ExpectedAttribute],
    attributes: &mut Vec<Attribute>,
) -> usize {
    let mut usual = |at: usize, ExpectedAttribute(pattern): &ExpectedAttribute| {
        let piece: &[u8; 3 * WIDTH] = ahead.piece(at)?;
        (piece[0] == b' '
            && begins(piece[1..].first_chunk()?, pattern)
            && piece[pattern.len() + 1] == b'"')
            .then_some(())?;
        value(ahead, plain_name(at + 1, pattern), b'"', attributes)
    };
    for hint in hints {
        let Some(end) = usual(at, hint) else { break };
        at = end;
    }
    at
}

/// The same in any order and layout, and for those that are not expected.
#[inline(never)]
pub(super) fn other_attributes(
    ahead: Lookahead<'_>,
    mut at: usize,
    hints: &[ExpectedAttribute],
    event: &mut Event,
    nesting: &Nesting,
) -> Option<usize> {
    loop {
        let start = match *ahead.piece(at)? {
            [0x21..=0xFF, _] => return Some(at),
            [_, 0x21..=0xFF] => at + 1,
            _ => space_end(ahead, at)?,
        };
        let (piece, index): (&[u8; 3 * WIDTH], _) = (ahead.piece(start)?, event.attributes.len());
        if let b'>' | b'/' = piece[0] {
            return Some(start);
        }
        let bytes = piece.first_chunk()?;
        let name = if let Some(number) = hints.iter().position(|hint| begins(bytes, &hint.0)) {
            event.expected.add(number, index)?;
            plain_name(start, &hints[number].0)
        } else {
            let name = unexpected_name(
                ahead,
                QuickName::new(piece, start, nesting, 0)?,
                &event.attributes,
            )?;
            event.has_prefixes |= name.prefix != 0;
            name
        };
        at = match ahead.piece(name.at.end + 1)? {
            [b'"'] => value(ahead, name, b'"', &mut event.attributes)?,
            [b'\''] => value(ahead, name, b'\'', &mut event.attributes)?,
            _ => return None,
        };
    }
}

/// The name of an expected attribute.
#[inline(always)]
fn plain_name(start: usize, pattern: &Pattern) -> Name {
    let at = At::new(start, start + pattern.len() - 1);
    Name { written: Piece::of_window(at), at, prefix: 0, namespace: 0 }
}

/// The name of another, if `=` follows it, it declares no namespace, and it is sure to be none of `others`.
#[inline(always)]
fn unexpected_name(
    ahead: Lookahead<'_>,
    name: QuickName<'_>,
    others: &[Attribute],
) -> Option<Name> {
    let length = name.checked_length()?;
    let is_namesake = |other: &Attribute| {
        let local = other.name.at.start + other.name.prefix as usize;
        other.name.at.end - local == length
            && ahead.piece(local).is_none_or(|bytes| agree(bytes, name.bytes, (1 << length) - 1))
    };
    let is_new = others.len() < FEW_ATTRIBUTES && !others.iter().any(is_namesake);
    (is_new && name.bytes[length] == b'=' && !name.bytes.starts_with(b"xmlns="))
        .then(|| name.complete(length))
}

/// Adds the attribute `name`, if its value needs no decoding, and returns the offset past that.
#[inline(always)]
fn value(
    ahead: Lookahead<'_>,
    name: Name,
    quote: u8,
    attributes: &mut Vec<Attribute>,
) -> Option<usize> {
    let (from, stops) = (name.at.end + 2, |chunk: Chunk| chunk.any_of([quote, b'<', b'&'], true));
    let first = ahead.piece(from)?;
    let (to, last) = match NonZero::new(stops(Chunk::of(first)))
        .map(|hits| hits.trailing_zeros() as usize % WIDTH)
    {
        Some(length) => (from + length, first[length]),
        None => ahead.find(from + WIDTH, usize::MAX, stops)?,
    };
    (last == quote && attributes.len() < attributes.capacity()).then_some(())?;
    let value_at = At::new(from, to);
    attributes.push(Attribute { name, value: Piece::of_window(value_at), value_at });
    Some(to + 1)
}
