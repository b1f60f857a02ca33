//! Makes text stay text.

use super::error::{Outcome, WriteError};
use crate::chars;
use crate::chunk::{Chunk, first_word};
use crate::input::Codec;
use crate::parse::lossless::Site;

/// So many bytes are tested at once.
const BLOCK: usize = 16;

#[inline(always)]
pub(super) fn text(text: &str, out: &mut String) -> Outcome {
    escape::<false>(text, out)
}

/// For a value between double quotes.
#[inline(always)]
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
    let table = const {
        let mut table = [false; 256];
        let mut byte = 0;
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
    if bytes.len() - start < BLOCK && is_surely_plain(&last_bytes(bytes)) {
        return None;
    }
    bytes[start..].iter().position(|&byte| table[usize::from(byte)]).map(|at| start + at)
}

/// Whether nothing in `block` is special, in a text or in a value.
#[inline(always)]
fn is_surely_plain(block: &[u8; BLOCK]) -> bool {
    Chunk::of(block).any_of(*b"<>\"&\xEF", true) == 0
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
    let bytes = text.as_bytes();
    let is_short_and_plain = bytes.len() <= 2 * BLOCK
        && is_surely_plain(&last_bytes(bytes))
        && bytes.first_chunk().is_none_or(is_surely_plain);
    if !is_short_and_plain {
        return escape_any::<IN_VALUE>(text, out);
    }
    out.push_str(text);
    Ok(())
}

#[inline(never)]
fn escape_any<const IN_VALUE: bool>(mut rest: &str, out: &mut String) -> Outcome {
    while let Some(at) = find_special::<IN_VALUE>(rest.as_bytes()) {
        let (plain, special) = rest.split_at(at);
        let length = special.chars().next().map_or(1, char::len_utf8);
        out.push_str(plain);
        out.push_str(
            reference(special.as_bytes()[0]).map_or_else(|| allowed(&special[..length]), Ok)?,
        );
        rest = &special[length..];
    }
    out.push_str(rest);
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
