//! Tells, much faster than the parser could, whether the end of an element has arrived.

use memchr::memchr;

use super::lossless::{Quotes, Section};
use crate::chunk::bits_of;

const BLOCK: usize = 64;

/// Whether `content` holds the end tag of the element called `name` that it is the content of.
///
/// If it says so, the parser is sure to reach that tag or an error within `content`. Only elements of
/// the same name, comments, CDATA and processing instructions matter, as no other markup can hold a `<`.
pub(super) fn holds_end_tag(content: &[u8], name: &[u8]) -> bool {
    search(content, name).is_some()
}

fn search(mut rest: &[u8], name: &[u8]) -> Option<()> {
    let is_named = |tag: &[u8]| {
        tag.starts_with(name) && matches!(tag.get(name.len()), Some(b'>' | b'/' | ..=b' '))
    };
    let mut depth = 1_usize;
    loop {
        rest = &rest[next_candidate(rest, *name.first()?)?..];
        let length = match (Section::at(rest), &rest[1..]) {
            (Some(section), _) => section.length(rest)?,
            (None, [b'/', tag @ ..]) if is_named(tag) => {
                depth -= 1;
                if depth == 0 {
                    return memchr(b'>', tag).map(drop);
                }
                1
            }
            (None, tag) if is_named(tag) => {
                let close = Quotes::default().find_unquoted(rest, b">")?;
                depth += usize::from(rest[close - 1] != b'/');
                close
            }
            _ => 1,
        };
        rest = &rest[length..];
    }
}

/// The next `<` that may matter to a name which begins with `initial`.
#[inline]
fn next_candidate(text: &[u8], initial: u8) -> Option<usize> {
    let mut at = 0;
    while let Some(block) = text[at..].first_chunk::<BLOCK>() {
        let initials = bits_of(block, initial);
        let seconds = initials | bits_of(block, b'!') | bits_of(block, b'?');
        let hits = bits_of(block, b'<') & (seconds | bits_of(block, b'/') & initials >> 1) >> 1;
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize);
        }
        // What follows the last two bytes is not in the block.
        at += BLOCK - 2;
    }
    Some(at + memchr(b'<', &text[at..])?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_byte_of_the_element_ends_it() {
        for content in [
            "</a>",
            "<ab>/></ab><b/></a\n>",
            "<a k='/>'><a l=\"'>\"/><a/></a></a>",
            "<!--></a>--><![CDATA[</a>]]><?p </a> ?><!-- <a> --></a>",
        ] {
            for lead in 0..2 * BLOCK {
                let text = format!("{}{content}{}", "x".repeat(lead), " ".repeat(2 * BLOCK));
                let ends = |end: &usize| holds_end_tag(&text.as_bytes()[..*end], b"a");
                let first = lead + content.len();
                assert!((0..=text.len()).filter(ends).eq(first..=text.len()), "{text}");
            }
        }
    }
}
