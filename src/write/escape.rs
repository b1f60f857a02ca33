//! Makes text stay text.

use super::error::{Outcome, WriteError};
use crate::chars;
use crate::chunk::{Chunk, first_word};
use crate::input::Codec;
use crate::parse::lossless::Site;

/// So many bytes are tested at once.
const BLOCK: usize = 16;

/// A text of up to two blocks that is not empty, and needs no escaping in content or in a value.
#[derive(Clone, Copy)]
pub(super) struct ShortText<'a>(&'a str);

impl<'a> ShortText<'a> {
    #[inline(always)]
    pub(super) fn new(text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let is_short = (1..=2 * BLOCK).contains(&bytes.len())
            && is_surely_plain(&last_bytes(bytes))
            && bytes.first_chunk().is_none_or(is_surely_plain);
        is_short.then_some(Self(text))
    }

    #[inline(always)]
    pub(super) fn as_str(self) -> &'a str {
        self.0
    }
}

pub(super) fn text(text: &str, out: &mut String) -> Outcome {
    escape::<false>(text, out)
}

/// For a value between double quotes.
pub(super) fn value(text: &str, out: &mut String) -> Outcome {
    escape::<true>(text, out)
}

/// A bit for each byte that needs a closer look in a value, and so for each that does in content.
/// 0xEF begins U+FFFE and U+FFFF.
#[inline(always)]
fn special(chunk: Chunk) -> u32 {
    chunk.any_of(*b"<>\"&\xEF", true)
}

#[inline(always)]
fn is_surely_plain(block: &[u8; BLOCK]) -> bool {
    special(Chunk::of(block)) == 0
}

/// A block that holds at least the last sixteen of `bytes`, and nothing special beside. It spares a
/// loop whose end the processor cannot predict.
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

#[inline(always)]
fn escape<const IN_VALUE: bool>(text: &str, out: &mut String) -> Outcome {
    let (blocks, rest) = text.as_bytes().as_chunks::<{ 4 * BLOCK }>();
    let mut last = [b' '; 4 * BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    out.reserve(text.len());
    let mut copied = 0;
    for number in 0..=blocks.len() {
        let mut bits = Chunk::fourfold(blocks.get(number).unwrap_or(&last), special);
        while bits != 0 {
            let at = number * 4 * BLOCK + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let byte = text.as_bytes()[at];
            if !IN_VALUE && matches!(byte, b'\t' | b'\n' | b'"') {
                continue;
            }
            let Some(reference) = reference(byte) else {
                let forbidden = text[at..].chars().next().filter(|&c| chars::is_forbidden(c));
                forbidden.map_or(Ok(()), |c| Err(WriteError::Character(c)))?;
                continue;
            };
            out.push_str(&text[copied..at]);
            out.push_str(reference);
            copied = at + 1;
        }
    }
    out.push_str(&text[copied..]);
    Ok(())
}

/// The reference for a byte that cannot stand for itself everywhere.
#[inline]
fn reference(byte: u8) -> Option<&'static str> {
    Some(match byte {
        b'<' => "&lt;",
        b'>' => "&gt;",
        b'&' => "&amp;",
        b'"' => "&quot;",
        b'\'' => "&apos;",
        b'\t' => "&#9;",
        b'\n' => "&#10;",
        b'\r' => "&#13;",
        _ => return None,
    })
}

/// How text must be spelt at one place of a document that exists already.
#[derive(Clone, Copy)]
pub(crate) struct Fit<'a> {
    pub(crate) site: Site,
    pub(crate) codec: Codec,
    pub(crate) line_end: &'a str,
}

impl Fit<'_> {
    /// Appends `c`, as a reference if it is one that XML forbids.
    pub(crate) fn push(self, c: char, out: &mut String) {
        // XML 1.1 would take some of these for line ends, and refuse the others.
        let is_unsafe = matches!(c, '\r' | '\u{7F}'..='\u{9F}' | '\u{2028}');
        let needs_number = chars::is_forbidden(c) || is_unsafe || !self.codec.holds(c);
        let is_markup = match self.site {
            Site::Cdata => false,
            Site::Content => matches!(c, '<' | '>' | '&'),
            Site::Value(quote) => matches!(c, '<' | '>' | '&' | '\t' | '\n') || c == quote,
        };
        match (c, self.site) {
            _ if is_markup => out.extend(reference(c as u8)),
            ('\n', _) => out.push_str(self.line_end),
            _ if needs_number => reference_at(self.site, c, out),
            ('>', Site::Cdata) if out.ends_with("]]") => out.push_str("]]><![CDATA[>"),
            _ => out.push(c),
        }
    }
}

/// Appends the character reference for `c`. A CDATA section is broken off around it.
pub(super) fn reference_at(site: Site, c: char, out: &mut String) {
    let reference = format!("&#{};", u32::from(c));
    match site {
        Site::Cdata => out.extend(["]]>", &reference, "<![CDATA["]),
        Site::Content | Site::Value(_) => out.push_str(&reference),
    }
}

/// The markup of a processing instruction, unless it would not read back. Nothing can be escaped in it.
pub(crate) fn instruction(target: &str, text: &str) -> Result<String, &'static str> {
    if !chars::is_local_name(target) || target.eq_ignore_ascii_case("xml") {
        Err("the target of a processing instruction is a name without a colon, other than `xml`")
    } else if text.contains('\r') {
        Err("a processing instruction cannot hold a CR")
    } else if text.contains("?>") || text.starts_with(chars::is_space_char) {
        Err("a processing instruction can neither hold `?>` nor begin with white space")
    } else if text.is_empty() {
        Ok(format!("<?{target}?>"))
    } else {
        Ok(format!("<?{target} {text}?>"))
    }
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

pub(super) fn allowed(text: &str) -> Outcome<&str> {
    match chars::find_forbidden(text).and_then(|at| text[at..].chars().next()) {
        None => Ok(text),
        Some(c) => Err(WriteError::Character(c).into()),
    }
}
