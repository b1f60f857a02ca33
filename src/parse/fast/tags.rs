//! The common forms of text and tags, recognised for the fast path with few instructions and no calls.

use std::num::NonZero;

use super::name::{FastName, View};
use crate::chunk::{Chunk, WIDTH, bits_of};
use crate::hint::rarely;
use crate::name::Pattern;
use crate::parse::lookahead::Lookahead;
use crate::parse::nesting::Nesting;
use crate::parse::raw_span::RawSpan;

/// The tag that comes next. It has not been taken yet.
pub(crate) enum Ahead<'a> {
    Start(FastName<'a>),
    /// With the offset of its `<`.
    End(usize),
    /// The end of an empty-element tag.
    Closing,
}

/// The bytes from a `<` on.
type TagView = [u8; size_of::<View>() + 1];

/// The tag after the white space from `from` on.
#[inline(always)]
pub(in crate::parse) fn tag_after_space<'a>(
    ahead: Lookahead<'a>,
    from: usize,
    nesting: &'a Nesting,
    takes_prefix: bool,
) -> Option<Ahead<'a>> {
    let bytes: &[u8; size_of::<TagView>() + WIDTH] = ahead.piece(from)?;
    let (open, view) = match NonZero::new(Chunk::at(bytes, 0).above_space()) {
        Some(hits) => {
            let length = hits.trailing_zeros() as usize % WIDTH;
            (from + length, bytes[length..].first_chunk()?)
        }
        None => {
            rarely();
            let open = space_end(ahead, from + WIDTH)?;
            (open, ahead.piece(open)?)
        }
    };
    tag(view, open, nesting, takes_prefix)
}

/// The tag at `open`, which `view` begins with.
#[inline(always)]
pub(in crate::parse) fn tag<'a>(
    view: &'a TagView,
    open: usize,
    nesting: &'a Nesting,
    takes_prefix: bool,
) -> Option<Ahead<'a>> {
    match view {
        [b'<', b'/', ..] => Some(Ahead::End(open)),
        [b'<', name @ ..] => {
            let name = FastName::new(name, open + 1, nesting, nesting.namespaces.default);
            Some(Ahead::Start(if takes_prefix { name.resolved()? } else { name }))
        }
        _ => None,
    }
}

/// The end of the white space from `from` on. All bytes up to 0x20 are such, as XML allows no others.
#[inline(always)]
pub(in crate::parse) fn space_end(ahead: Lookahead<'_>, from: usize) -> Option<usize> {
    Some(ahead.find(from, 8, Chunk::above_space)?.0)
}

#[inline(always)]
fn ends_text(chunk: Chunk) -> u32 {
    chunk.any_of(*b"<>&\r", false)
}

/// The end of the text from `from` on that needs no decoding, unless it is so long that `memchr` is faster.
#[inline(always)]
pub(in crate::parse) fn text_end(ahead: Lookahead<'_>, from: usize) -> Option<usize> {
    Some(ahead.find(from, 3, ends_text)?.0)
}

/// The offset past the comment whose `<!--` is at `open`.
#[inline(never)]
pub(in crate::parse) fn comment_end(ahead: Lookahead<'_>, open: usize) -> Option<usize> {
    let mut at = open + 4;
    loop {
        let bytes: &[u8; 4 * WIDTH + 2] = ahead.piece(at)?;
        let dashes = bits_of::<{ 4 * WIDTH }>(bytes.first_chunk()?, b'-');
        if let Some(pairs) = NonZero::new(dashes & dashes >> 1) {
            let end = pairs.trailing_zeros() as usize + 2;
            return (bytes[end] == b'>').then_some(at + end + 1);
        }
        at += 4 * WIDTH - 1;
    }
}

/// The end of the text of the element that begins with `name`, if that is short and all that it holds.
/// Its local name has `length` bytes.
#[inline(always)]
pub(in crate::parse) fn text_element(name: &FastName<'_>, length: usize) -> Option<usize> {
    let view = name.view;
    let length = name.prefix + length;
    if length >= Pattern::WIDTH || view[length] != b'>' {
        return None;
    }
    let rest = &view[length + 1..];
    let count =
        NonZero::new(Chunk::twice(rest.first_chunk()?, ends_text))?.trailing_zeros() as usize;
    closes(rest[count..].first_chunk()?, view.first_chunk()?, length)
        .then_some(name.start + length + 1 + count)
}

/// The offset past the end tag at `open`, if it is one and repeats the `name` of a start tag.
#[inline(always)]
pub(in crate::parse) fn end_tag(ahead: Lookahead<'_>, open: usize, name: RawSpan) -> Option<usize> {
    let length = name.end - name.start;
    closes(ahead.piece(open)?, ahead.piece(name.start)?, length).then_some(open + length + 3)
}

/// Whether `tag` is the end tag for the first `length` bytes of `name`.
#[inline(always)]
pub(in crate::parse) fn closes(
    tag: &[u8; Pattern::WIDTH + 2],
    name: &[u8; Pattern::WIDTH],
    length: usize,
) -> bool {
    let [b'<', b'/', found @ ..] = tag else { return false };
    found.get(length) == Some(&b'>') && Chunk::agree(found, name, (1 << length) - 1)
}

/// The offset past the start tag whose attributes end at `at`, and whether it is an empty-element tag.
#[inline(always)]
pub(in crate::parse) fn start_tag_end(ahead: Lookahead<'_>, at: usize) -> Option<(usize, bool)> {
    let end = ahead.piece(at)?;
    let is_self_closed = end == b"/>";
    (is_self_closed | (end[0] == b'>'))
        .then_some((at + 1 + usize::from(is_self_closed), is_self_closed))
}
