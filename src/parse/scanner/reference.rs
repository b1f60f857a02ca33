//! References: `&amp;`, `&#160;` and `&name;`.

use xml_rs::common::is_xml10_char;

use super::lexer::{Lexer, unfinished};
use crate::chars;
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
    match chars::predefined_entity(&lexer.0.as_bytes()[at..]) {
        Some((c, length)) => Ok((Reference::Predefined(c), at + length)),
        None if lexer.byte(at + 1) == b'#' => character(lexer, at, rules),
        None => entity(lexer, at),
    }
}

fn entity(lexer: Lexer<'_>, at: usize) -> Scan<(Reference<'_>, usize)> {
    let end = lexer.past_name_characters(at + 1);
    let name = &lexer.0[at + 1..end];
    match lexer.byte(end) {
        0 => unfinished(Within::Reference, at),
        b';' if lexer.starts_name(at + 1) => Ok((Reference::Entity(name), end + 1)),
        _ => Err(lexer
            .error(SyntaxErrorKind::BareAmpersand(name.to_owned()), RawSpan::new(at, at + 1))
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
                .error(SyntaxErrorKind::ForbiddenReference(code, pair), RawSpan::new(at, end))
                .being(defect))
        }
    }
}

/// What the reference with `error` is read as if that is tolerated, and the offset past it.
#[cold]
pub(super) fn as_meant(lexer: Lexer<'_>, error: &SyntaxError) -> (Reference<'static>, usize) {
    let SyntaxErrorKind::ForbiddenReference(first, pair) = error.kind else {
        return (Reference::Bare, error.at.start + 1);
    };
    let second = pair.and_then(|_| code(lexer, error.at.end).ok());
    let meant = char::from_u32(pair.unwrap_or(first)).unwrap_or(char::REPLACEMENT_CHARACTER);
    (Reference::Numeric(meant), second.map_or(error.at.end, |(_, end)| end))
}

/// The number in the character reference at `at`, and the offset past it.
fn code(lexer: Lexer<'_>, at: usize) -> Scan<(u32, usize)> {
    let start = at + "&#".len();
    let end = start + lexer.0[start..].bytes().take_while(u8::is_ascii_alphanumeric).count();
    match (lexer.byte(end), chars::reference_code(&lexer.0[at + 1..end])) {
        (0, _) => unfinished(Within::Reference, at),
        (b';', Some(code)) => Ok((code, end + 1)),
        _ => Err(lexer
            .error(SyntaxErrorKind::MalformedReference, RawSpan::new(at, end))
            .being(Defect::BareAmpersand)),
    }
}

/// The character that `high` makes with the reference at `at`, if the two are a surrogate pair.
#[cold]
fn surrogate_pair(lexer: Lexer<'_>, high: u32, at: usize) -> Scan<Option<u32>> {
    if !chars::is_high_surrogate(high) || !lexer.looking_at(at, "&#", Within::Reference)? {
        return Ok(None);
    }
    match code(lexer, at) {
        Ok((low, _)) => Ok(chars::join_surrogates(high, low).map(u32::from)),
        Err(error) if matches!(error.kind, SyntaxErrorKind::Unfinished(_)) => Err(error),
        _ => Ok(None),
    }
}
