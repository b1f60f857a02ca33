//! Makes text stay text.

use super::refusal::{Outcome, Refusal};
use crate::bytes::first_word;
use crate::chars;
use crate::chunk::Chunk;

#[inline]
pub(super) fn text(text: &str, out: &mut String) -> Outcome {
    escape::<false>(text, out)
}

/// For a value between double quotes.
#[inline]
pub(super) fn value(text: &str, out: &mut String) -> Outcome {
    escape::<true>(text, out)
}

/// Whether a byte needs a closer look. 0xEF begins U+FFFE and U+FFFF.
///
/// Without branches, the test of a block becomes vector code.
#[inline]
const fn is_special<const IN_VALUE: bool>(byte: u8) -> bool {
    let is_control = (byte < 0x20) & (IN_VALUE | ((byte != b'\t') & (byte != b'\n')));
    let is_markup = (byte == b'<') | (byte == b'>') | (byte == b'&') | (IN_VALUE & (byte == b'"'));
    is_control | is_markup | (byte == 0xEF)
}

#[inline]
fn find_special<const IN_VALUE: bool>(bytes: &[u8]) -> Option<usize> {
    const BLOCK: usize = 16;
    let table = const {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < table.len() {
            table[byte] = is_special::<IN_VALUE>(byte as u8);
            byte += 1;
        }
        &{ table }
    };
    let is_plain = |block: &&[u8; BLOCK]| {
        block.iter().fold(0, |any, &byte| any | u8::from(is_special::<IN_VALUE>(byte))) == 0
    };
    let start = BLOCK * bytes.as_chunks::<BLOCK>().0.iter().take_while(is_plain).count();
    if bytes.len() - start < BLOCK && Chunk::of(&last_bytes(bytes)).any_of(*b"<>\"&\xEF", true) == 0
    {
        return None;
    }
    bytes[start..].iter().position(|&byte| table[usize::from(byte)]).map(|at| start + at)
}

/// A block that holds at least the last sixteen of `bytes`, and nothing special beside. It spares a
/// loop whose end cannot be foreseen.
#[inline(always)]
fn last_bytes(bytes: &[u8]) -> [u8; 16] {
    let joined = |one: u64, other: u64| (u128::from(one) << 64 | u128::from(other)).to_le_bytes();
    if let Some(last) = bytes.last_chunk() {
        *last
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        joined(u64::from_le_bytes(*first), u64::from_le_bytes(*last))
    } else {
        let spaces = u64::from_le_bytes([b' '; 8]);
        joined(first_word(bytes) | spaces << (8 * bytes.len()), spaces)
    }
}

fn escape<const IN_VALUE: bool>(mut rest: &str, out: &mut String) -> Outcome {
    while let Some(at) = find_special::<IN_VALUE>(rest.as_bytes()) {
        let (plain, special) = rest.split_at(at);
        let length = special.chars().next().map_or(1, char::len_utf8);
        out.push_str(plain);
        out.push_str(match special.as_bytes()[0] {
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'&' => "&amp;",
            b'"' => "&quot;",
            b'\t' => "&#9;",
            b'\n' => "&#10;",
            b'\r' => "&#13;",
            _ => allowed(&special[..length])?,
        });
        rest = &special[length..];
    }
    out.push_str(rest);
    Ok(())
}

/// CDATA can hold neither its own end nor a CR, so the section is broken off around them.
pub(super) fn cdata(text: &str, out: &mut String) -> Outcome {
    for (index, line) in allowed(text)?.split('\r').enumerate() {
        if index > 0 {
            out.push_str("&#13;");
        }
        if !line.is_empty() {
            out.extend(["<![CDATA[", &line.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
        }
    }
    Ok(())
}

fn allowed(text: &str) -> Outcome<&str> {
    match chars::find_forbidden(text).and_then(|at| text[at..].chars().next()) {
        None => Ok(text),
        Some(c) => Err(Refusal::Character(c).into()),
    }
}
