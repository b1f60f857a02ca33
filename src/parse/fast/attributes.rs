//! The attributes of a start tag, on the fast path.

use std::num::NonZero;

use super::name::{FastName, View};
use crate::chars;
use crate::chunk::{Chunk, WIDTH};
use crate::name::{ExpandedName, ExpectedAttribute, NameKey, Pattern};
use crate::parse::event::{Event, EventAttribute, Name, StrRef};
use crate::parse::lookahead::Lookahead;
use crate::parse::nesting::{FEW_ATTRIBUTES, Nesting};
use crate::parse::raw_span::RawSpan;

/// Puts the attributes from `at` on into `attributes`, for as long as they are `hints` in their order,
/// each after one space and in double quotes. Returns their end.
#[inline(always)]
pub(in crate::parse) fn usual_attributes(
    ahead: Lookahead<'_>,
    mut at: usize,
    hints: &[ExpectedAttribute],
    attributes: &mut Vec<EventAttribute>,
) -> usize {
    let mut usual = |at: usize, ExpectedAttribute(pattern): &ExpectedAttribute| {
        let bytes: &[u8; 3 * WIDTH] = ahead.piece(at)?;
        if !Chunk::agree(bytes.first_chunk()?, &pattern.bytes, pattern.bits) {
            return None;
        }
        value(
            ahead,
            expected_name(at + 1, pattern),
            bytes[pattern.len()..].first_chunk()?,
            b'"',
            attributes,
        )
    };
    for hint in hints {
        let Some(end) = usual(at, hint) else { break };
        at = end;
    }
    at
}

/// Like `usual_attributes`, in any order and layout, and for those that are not expected.
#[inline(never)]
pub(in crate::parse) fn other_attributes(
    ahead: Lookahead<'_>,
    mut at: usize,
    hints: &[ExpectedAttribute],
    event: &mut Event,
    nesting: &Nesting,
) -> Option<usize> {
    // A bit for the hash of each name that is not expected.
    let mut hashes = 0_u64;
    loop {
        // From the last white space before the name on.
        let mut bytes: &[u8; size_of::<View>() + 1] = ahead.piece(at)?;
        if bytes[0] > b' ' {
            return Some(at);
        } else if bytes[1] <= b' ' {
            at = ahead.find(at, 8, Chunk::above_space)?.0 - 1;
            bytes = ahead.piece(at)?;
        }
        let [_, view @ ..] = bytes;
        let start = at + 1;
        let first = bytes.first_chunk()?;
        if let b'>' | b'/' = view[0] {
            return Some(start);
        }
        // Any white space and either quote will do here.
        let is_next = |ExpectedAttribute(pattern): &ExpectedAttribute| {
            Chunk::agree(first, &pattern.bytes, pattern.bits >> 1 & !1)
        };
        let name = if let Some(number) = hints.iter().position(is_next) {
            event.expected.add(number, event.attributes.len())?;
            expected_name(start, &hints[number].0)
        } else {
            let found = FastName::new(view, start, nesting, 0).resolved()?;
            let length = found.checked_length()?;
            let bit = 1 << (found.key().hash(NameKey::MULTIPLIER) / 4);
            let is_new = hashes & bit == 0
                || has_no_namesake(ahead, found.local(), length, &event.attributes);
            if !is_new || found.local()[length] != b'=' || view.starts_with(b"xmlns=") {
                return None;
            }
            hashes |= bit;
            event.has_prefixes |= found.prefix != 0;
            found.complete(length)
        };
        let [quote, first @ ..] =
            view.get(name.at.end - start + 1..)?.first_chunk::<{ WIDTH + 1 }>()?;
        let plain = match quote {
            b'"' => value(ahead, name, first, b'"', &mut event.attributes),
            b'\'' => value(ahead, name, first, b'\'', &mut event.attributes),
            _ => return None,
        };
        at = plain.or_else(|| escaped_value(ahead, name, *quote, event))?;
    }
}

#[inline(always)]
fn expected_name(start: usize, pattern: &Pattern) -> Name {
    let at = RawSpan::new(start, start + pattern.len() - 3);
    Name { written: StrRef::of_window(at), at, prefix: 0, namespace: 0 }
}

/// Whether it is sure that none of `others` has the first `length` bytes of `local` as its local name.
#[cold]
fn has_no_namesake(
    ahead: Lookahead<'_>,
    local: &[u8; Pattern::WIDTH],
    length: usize,
    others: &[EventAttribute],
) -> bool {
    let is_namesake = |other: &EventAttribute| {
        let start = other.name.at.start + other.name.prefix as usize;
        other.name.at.end - start == length
            && ahead.piece(start).is_none_or(|bytes| Chunk::agree(bytes, local, (1 << length) - 1))
    };
    others.len() < FEW_ATTRIBUTES && !others.iter().any(is_namesake)
}

/// Adds the attribute `name`, whose value begins with `first`, if that needs no decoding. Returns the
/// offset past it.
#[inline(always)]
fn value(
    ahead: Lookahead<'_>,
    name: Name,
    first: &[u8; WIDTH],
    quote: u8,
    attributes: &mut Vec<EventAttribute>,
) -> Option<usize> {
    let from = name.at.end + 2;
    let stops = |chunk: Chunk| ends_plain_value(chunk, quote);
    let (to, last) = match NonZero::new(stops(Chunk::of(first)))
        .map(|hits| hits.trailing_zeros() as usize % WIDTH)
    {
        Some(length) => (from + length, first[length]),
        None => ahead.find(from + WIDTH, usize::MAX, stops)?,
    };
    if last != quote || attributes.len() >= attributes.capacity() {
        return None;
    }
    let value_at = RawSpan::new(from, to);
    attributes.push(EventAttribute { name, value: StrRef::of_window(value_at), value_at });
    Some(to + 1)
}

/// Like `value`, where it holds references that XML itself defines, as a URL does with `&amp;`.
#[inline(never)]
fn escaped_value(ahead: Lookahead<'_>, name: Name, quote: u8, event: &mut Event) -> Option<usize> {
    if event.attributes.len() >= FEW_ATTRIBUTES {
        return None;
    }
    if !event.text.is_decoded() && !event.attributes.iter().any(|it| it.value.is_decoded()) {
        event.scratch.clear();
    }
    let from = name.at.end + 2;
    let first = event.scratch.len();
    let mut at = from;
    loop {
        let (stop, byte) = ahead.find(at, usize::MAX, |chunk| ends_plain_value(chunk, quote))?;
        event.scratch.push_str(ahead.text(at, stop)?);
        if byte == quote {
            let value = StrRef::of_scratch(&event.scratch, first);
            event.attributes.push(EventAttribute {
                name,
                value,
                value_at: RawSpan::new(from, stop),
            });
            return Some(stop + 1);
        }
        let (meant, length) = chars::predefined_entity(ahead.piece::<6>(stop)?)?;
        event.scratch.push(meant);
        at = stop + length;
    }
}

#[inline(always)]
fn ends_plain_value(chunk: Chunk, quote: u8) -> u32 {
    chunk.any_of([quote, b'&', b'<'], true)
}
