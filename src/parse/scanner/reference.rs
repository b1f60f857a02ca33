//! References: `&amp;`, `&#160;` and `&name;`.

use xml_rs::common::is_xml10_char;

use super::lexer::{Lexer, unfinished};
use crate::defect::Defect;
use crate::parse::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::Rules;

#[derive(Debug, Clone, Copy)]
pub(in crate::parse) enum Reference<'a> {
    Numeric(char),
    /// One of the five entities that XML defines.
    Predefined(char),
    Entity(&'a str),
    /// A tolerated `&` that begins no reference.
    Bare,
}

/// Reads the reference whose `&` is at `at`, and returns the offset past its `;` too.
#[inline(always)]
pub(in crate::parse) fn read<'a>(
    lexer: Lexer<'a>,
    at: usize,
    rules: &Rules,
) -> Scan<(Reference<'a>, usize)> {
    match predefined(&lexer.0.as_bytes()[at..]) {
        Some((c, length)) => Ok((Reference::Predefined(c), at + length)),
        None if lexer.byte(at + 1) == b'#' => character(lexer, at, rules),
        None => entity(lexer, at),
    }
}

/// The character and the length of the reference that begins `bytes`, if XML itself defines it.
#[inline(always)]
pub(in crate::parse) fn predefined(bytes: &[u8]) -> Option<(char, usize)> {
    match bytes {
        [b'&', b'a', b'm', b'p', b';', ..] => Some(('&', 5)),
        [b'&', b'l', b't', b';', ..] => Some(('<', 4)),
        [b'&', b'g', b't', b';', ..] => Some(('>', 4)),
        [b'&', b'q', b'u', b'o', b't', b';', ..] => Some(('"', 6)),
        [b'&', b'a', b'p', b'o', b's', b';', ..] => Some(('\'', 6)),
        _ => None,
    }
}

fn entity(lexer: Lexer<'_>, at: usize) -> Scan<(Reference<'_>, usize)> {
    let end = lexer.past_name_characters(at + 1);
    let name = &lexer.0[at + 1..end];
    match lexer.byte(end) {
        0 => unfinished(Within::Reference, at),
        b';' if lexer.starts_name(at + 1) => Ok((Reference::Entity(name), end + 1)),
        _ => Err(lexer
            .fault(SyntaxErrorKind::BareAmpersand(name.to_owned()), RawSpan::new(at, at + 1))
            .being(Defect::BareAmpersand)),
    }
}

fn character<'a>(lexer: Lexer<'a>, at: usize, rules: &Rules) -> Scan<(Reference<'a>, usize)> {
    let (code, end) = code(lexer, at)?;
    match char::from_u32(code) {
        Some(c) if is_xml10_char(c) || (rules.is_version_1_1 && (1..0x20).contains(&code)) => {
            Ok((Reference::Numeric(c), end))
        }
        _ => {
            let pair = surrogate_pair(lexer, code, end)?;
            let defect = char::from_u32(pair.unwrap_or(code)).map(|_| Defect::ControlCharacters);
            Err(lexer
                .fault(SyntaxErrorKind::ForbiddenReference(code, pair), RawSpan::new(at, end))
                .being(defect))
        }
    }
}

/// What the reference with `fault` is read as if that is tolerated, and the offset past it.
#[cold]
pub(super) fn as_meant(lexer: Lexer<'_>, fault: &SyntaxError) -> (Reference<'static>, usize) {
    let SyntaxErrorKind::ForbiddenReference(first, pair) = fault.problem else {
        return (Reference::Bare, fault.at.start + 1);
    };
    let second = pair.and_then(|_| code(lexer, fault.at.end).ok());
    let meant = char::from_u32(pair.unwrap_or(first)).unwrap_or(char::REPLACEMENT_CHARACTER);
    (Reference::Numeric(meant), second.map_or(fault.at.end, |(_, end)| end))
}

/// The number in the character reference at `at`, and the offset past it.
fn code(lexer: Lexer<'_>, at: usize) -> Scan<(u32, usize)> {
    let (start, radix) = if lexer.byte(at + 2) == b'x' { (at + 3, 16) } else { (at + 2, 10) };
    let end = start + lexer.0[start..].bytes().take_while(u8::is_ascii_alphanumeric).count();
    let digits = &lexer.0[start..end];
    match lexer.byte(end) {
        0 => unfinished(Within::Reference, at),
        b';' if !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)) => {
            Ok((u32::from_str_radix(digits, radix).unwrap_or(u32::MAX), end + 1))
        }
        _ => Err(lexer
            .fault(SyntaxErrorKind::MalformedReference, RawSpan::new(at, end))
            .being(Defect::BareAmpersand)),
    }
}

/// The character that `high` makes with the reference at `at`, if the two are a surrogate pair.
#[cold]
fn surrogate_pair(lexer: Lexer<'_>, high: u32, at: usize) -> Scan<Option<u32>> {
    if !(0xD800..0xDC00).contains(&high) || !lexer.looking_at(at, "&#", Within::Reference)? {
        return Ok(None);
    }
    match code(lexer, at) {
        Ok((low @ 0xDC00..0xE000, _)) => {
            Ok(Some(0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00)))
        }
        Err(fault) if matches!(fault.problem, SyntaxErrorKind::Unfinished(_)) => Err(fault),
        _ => Ok(None),
    }
}
