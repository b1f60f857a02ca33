//! The fast path through an element that nobody reads. It checks all, and records only the open names.
//!
//! Real files are often read once, by a processor that has yet to learn the code. So this is one short
//! loop that knows all that is usual in them, comments and long names too.

use std::num::NonZero;
use std::sync::Arc;

use super::tags;
use crate::chars;
use crate::chunk::{Chunk, WIDTH};
use crate::name::NameKey;
use crate::parse::limits::Limits;
use crate::parse::lookahead::Lookahead;
use crate::parse::namespaces::Namespaces;
use crate::parse::nesting::{FEW_ATTRIBUTES, Nesting};
use crate::parse::raw_span::RawSpan;
use crate::scope::Scope;

/// A name of up to four chunks, and room to look at one more from any place in it.
type NameView = [u8; 5 * WIDTH];

/// A well-formed name in ASCII, whose prefix is declared.
struct CheckedName {
    /// The length of the prefix and its colon.
    prefix: usize,
    length: usize,
    namespace: u32,
}

/// A tag that has been taken. An empty-element tag counts as both kinds.
pub(crate) enum SkippedTag<'a> {
    Start(SkippedStart<'a>),
    /// With the offset past it.
    End(usize),
}

pub(crate) struct SkippedStart<'a> {
    /// The offset of its `<`.
    pub(crate) at: usize,
    /// As it is written, in ASCII.
    pub(crate) name: &'a [u8],
    namespace: u32,
    namespaces: &'a Namespaces,
}

impl<'a> SkippedStart<'a> {
    pub(crate) fn scope(&self) -> &'a Scope {
        self.namespaces.shared_scope()
    }

    pub(crate) fn shared_uri(&self) -> Option<&'a Arc<str>> {
        self.namespaces.shared_uri(self.namespace)
    }
}

/// Takes tags from `position` on until `depth` elements are left open, and gives the name in the last.
/// If it gives up, `position` is the end of the last tag that it has taken.
#[inline(never)]
pub(in crate::parse) fn skip_to(
    ahead: Lookahead<'_>,
    position: &mut usize,
    nesting: &mut Nesting,
    limits: &Limits,
    depth: usize,
    mut visit: impl FnMut(SkippedTag<'_>),
) -> Option<RawSpan> {
    let mut at = *position;
    loop {
        let bytes: &[u8; size_of::<NameView>() + 2 * WIDTH] = ahead.piece(at)?;
        let stops = Chunk::twice(bytes.first_chunk()?, |chunk| chunk.any_of(*b"<>&", false));
        let Some(text) = NonZero::new(stops).map(|it| it.trailing_zeros() as usize) else {
            at += 2 * WIDTH;
            continue;
        };
        let open = at + text;
        let tag = &bytes[text..];
        let name = match tag {
            [b'<', b'/', ..] => {
                let name = nesting.expected_end()?;
                let length = name.end - name.start;
                if !tags::closes(tag.first_chunk()?, ahead.piece(name.start)?, length)
                    && !closes_long_name(ahead, open, name)
                {
                    return None;
                }
                nesting.pop();
                at = open + length + 3;
                visit(SkippedTag::End(at));
                RawSpan::new(open + 2, at - 1)
            }
            [b'<', b'A'..=b'z', ..] => {
                let view: &NameView = tag[1..].first_chunk()?;
                let stops = Chunk::twice(view.first_chunk()?, Chunk::outside_names);
                let CheckedName { length, namespace, .. } = name(view, stops, &nesting.namespaces)?;
                let name = RawSpan::new(open + 1, open + 1 + length);
                let mut is_self_closed = false;
                at = name.end + 1;
                if view[length] != b'>' {
                    (at, is_self_closed) = attributes(ahead, name.end, nesting, limits)?;
                }
                if nesting.push_plain(name, namespace).is_none() {
                    nesting.grow(limits.depth)?;
                    nesting.push_plain(name, namespace)?;
                }
                visit(SkippedTag::Start(SkippedStart {
                    at: open,
                    name: &view[..length],
                    namespace,
                    namespaces: &nesting.namespaces,
                }));
                if is_self_closed {
                    nesting.pop_plain();
                    visit(SkippedTag::End(at));
                }
                name
            }
            [b'<', b'!', b'-', b'-', ..] => {
                at = tags::comment_end(ahead, open)?;
                continue;
            }
            [b'>', ..] if ahead.piece(open.checked_sub(2)?)? != b"]]" => {
                at = open + 1;
                continue;
            }
            _ => {
                at = open + chars::predefined_entity(tag)?.1;
                continue;
            }
        };
        *position = at;
        if nesting.depth() == depth {
            return Some(name);
        }
    }
}

/// Whether the end tag at `open` repeats a `name` of any length.
#[cold]
fn closes_long_name(ahead: Lookahead<'_>, open: usize, name: RawSpan) -> bool {
    let found = ahead.bytes(open + 2, open + name.len() + 3).and_then(|it| it.strip_suffix(b">"));
    found.is_some_and(|found| ahead.bytes(name.start, name.end) == Some(found))
}

/// The name that `view` begins with, whose first byte is from `A` on. `stops` are the bytes outside names
/// among as many as are likely to hold it.
#[inline(always)]
fn name(view: &NameView, stops: u32, namespaces: &Namespaces) -> Option<CheckedName> {
    let length = first_stop(view, stops, 0).filter(|&length| length > 0)?;
    if view[length] != b':' {
        return Some(CheckedName { prefix: 0, length, namespace: namespaces.default });
    }
    let prefix = length + 1;
    let whole = first_stop(view, stops, length + 1)?;
    if length >= WIDTH || whole <= prefix || view[prefix] < b'A' {
        return None;
    }
    let namespace = namespaces.resolve_key(NameKey::cut(view.first_chunk()?, length))?;
    Some(CheckedName { prefix, length: whole, namespace })
}

/// The first byte of `view` from `from` on that is no part of a name.
#[inline(always)]
fn first_stop(view: &NameView, stops: u32, from: usize) -> Option<usize> {
    let kept = u64::MAX.checked_shl(from as u32)?;
    let stops =
        NonZero::new(u64::from(stops) & kept).or_else(|| NonZero::new(far_stops(view) & kept))?;
    Some(stops.trailing_zeros() as usize)
}

#[cold]
#[inline(never)]
fn far_stops(view: &NameView) -> u64 {
    Chunk::fourfold(&view.as_chunks().0[0], Chunk::outside_names)
}

/// Checks the rest of a start tag from `at` on. Gives the offset past it, and whether it is an
/// empty-element tag.
#[inline(never)]
fn attributes(
    ahead: Lookahead<'_>,
    mut at: usize,
    nesting: &Nesting,
    limits: &Limits,
) -> Option<(usize, bool)> {
    // Where each local name begins, and a bit for each, which spares most names a search.
    let mut locals = [0; FEW_ATTRIBUTES];
    let mut count = 0;
    let mut bits = 0_u64;
    let end = loop {
        let bytes: &[u8; size_of::<NameView>() + 1] = ahead.piece(at)?;
        let view = match bytes {
            [..=b' ', view @ ..] if view[0] >= b'A' => view,
            [..=b' ', b'/' | b'>', ..] => break at + 1,
            [..=b' ', ..] => {
                at = tags::space_end(ahead, at)? - 1;
                if let [_, b'A'..=u8::MAX] = ahead.piece(at)? {
                    continue;
                }
                break at + 1;
            }
            _ => break at,
        };
        let stops = Chunk::at(view, 0).outside_names();
        let CheckedName { prefix, length, .. } = name(view, stops, &nesting.namespaces)?;
        let first = usize::from(view[prefix]);
        let last = usize::from(view[length - 1]);
        let hash = first + 9 * last + 4 * (length - prefix);
        let local = at + 1 + prefix;
        let bit = 1 << (hash % 64);
        let is_new = bits & bit == 0 || is_none_of(ahead, &view[prefix..=length], &locals[..count]);
        if !is_new || view.starts_with(b"xmlns=") {
            return None;
        }
        *locals.get_mut(count)? = local;
        count += 1;
        bits |= bit;
        let [b'=', quote @ (b'"' | b'\''), ..] = view[length..] else { return None };
        // The second of these ends a short value. To find it, the processor need not wait for the name.
        let stops = Chunk::twice(view.first_chunk()?, |chunk| chunk.any_of(*b"\"'<&", false));
        let later = NonZero::new(stops & stops.wrapping_sub(1));
        at = match later.map(|it| it.trailing_zeros() as usize) {
            Some(end) if view[end] == quote => at + end + 2,
            _ => value_end(ahead, at + length + 3, quote)?,
        };
    };
    tags::start_tag_end(ahead, end).filter(|_| count <= limits.attributes)
}

/// Whether `name`, which ends in `=`, is at none of `places`.
#[cold]
#[inline(never)]
fn is_none_of(ahead: Lookahead<'_>, name: &[u8], places: &[usize]) -> bool {
    places.iter().all(|&at| ahead.bytes(at, at + name.len()).is_some_and(|other| other != name))
}

/// The offset past a value that goes on at `at`, and may be long or hold references.
#[inline(never)]
fn value_end(ahead: Lookahead<'_>, mut at: usize, quote: u8) -> Option<usize> {
    loop {
        let stops = |chunk: Chunk| chunk.any_of([quote, b'<', b'&'], false);
        let (stop, byte) = ahead.find(at, usize::MAX, stops)?;
        if byte == quote {
            return Some(stop + 1);
        }
        at = stop + chars::predefined_entity(ahead.piece::<6>(stop)?)?.1;
    }
}
