//! What appears outside the root element.

use super::context::Context;
use super::lexer::{Lexer, unfinished};
use crate::chars::is_space;
use crate::defect::Defect;
use crate::parse::error::{Expected, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;

const WITHIN: Within = Within::XmlDeclaration;

#[derive(Debug, Default)]
pub(in crate::parse) struct Declaration {
    /// Past 0 if something is tolerated before it.
    pub(in crate::parse) start: usize,
    pub(in crate::parse) end: usize,
    pub(in crate::parse) encoding: Option<RawSpan>,
    pub(in crate::parse) is_standalone: bool,
    pub(in crate::parse) is_version_1_1: bool,
}

/// What follows the white space and comments outside the root element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::parse) enum Outside {
    Doctype,
    StartTag,
    EndTag,
    Text,
}

/// The length of the declaration, if it is one of those that nearly all documents begin with.
#[inline]
pub(in crate::parse) fn usual_declaration(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("<?xml version=\"1.0\"")?;
    let ends = [" encoding=\"UTF-8\"?>", " encoding=\"utf-8\"?>", "?>"];
    ends.into_iter().find_map(|end| Some(text.len() - rest.strip_prefix(end)?.len()))
}

pub(in crate::parse) fn declaration(context: &mut Context<'_>) -> Scan<Declaration> {
    let lexer = context.lexer;
    // Even `<?xml` alone leaves open whether this is a declaration.
    lexer.looking_at(0, "<?xml ", Within::Text)?;
    let start = if lexer.0.starts_with("<?xml") && is_space(lexer.byte(5)) {
        0
    } else if context.rules.tolerated.has(Defect::Prolog)
        && let Some(start) = late_declaration(context)?
    {
        start
    } else {
        return Ok(Declaration::default());
    };
    declaration_at(context, start)
}

/// Reads the declaration whose `<?xml` is at `start`.
pub(in crate::parse) fn declaration_at(
    context: &mut Context<'_>,
    start: usize,
) -> Scan<Declaration> {
    let lexer = context.lexer;
    let mut at = start + 5;
    let version = setting(lexer, &mut at, "version", |_| true, SyntaxErrorKind::BadVersion)?;
    let wrong_version = match version {
        Some(version) if is_version(lexer.slice(version)) => None,
        Some(version) => Some(lexer.error(SyntaxErrorKind::BadVersion, version)),
        None => {
            let found = lexer.character(lexer.skip_space(at), WITHIN)?;
            Some(lexer.error(
                SyntaxErrorKind::Expected(Expected::Token("version=\"1.0\""), WITHIN),
                found,
            ))
        }
    };
    wrong_version.map_or(Ok(()), |error| context.tolerate(error.being(Defect::Prolog)))?;
    let encoding = setting(lexer, &mut at, "encoding", is_label, SyntaxErrorKind::BadEncodingName)?;
    let is_answer = |text: &str| matches!(text, "yes" | "no");
    let standalone =
        setting(lexer, &mut at, "standalone", is_answer, SyntaxErrorKind::BadStandalone)?;
    at = lexer.skip_space(at);
    if !lexer.looking_at(at, "?>", WITHIN)? {
        return lexer.expected(Expected::EndOfXmlDeclaration, at, WITHIN);
    }
    let is_standalone = standalone.is_some_and(|answer| lexer.slice(answer) == "yes");
    Ok(Declaration {
        start,
        end: at + 2,
        encoding,
        is_standalone,
        is_version_1_1: version.is_some_and(|version| lexer.slice(version) == "1.1"),
    })
}

/// Whether `error` is about a declaration that has been taken for a processing instruction.
pub(in crate::parse) fn is_at_declaration(error: &SyntaxError) -> bool {
    matches!(
        error.kind,
        SyntaxErrorKind::LateDeclaration | SyntaxErrorKind::DeclarationWithoutVersion
    )
}

/// Where the declaration begins, if there is one. All that comes before it is one defect.
#[cold]
fn late_declaration(context: &mut Context<'_>) -> Scan<Option<usize>> {
    let (start, stray) = past_stray_text(context.lexer, 0)?;
    let error = match outside(context.lexer, start, true) {
        Err(error) if is_at_declaration(&error) => error,
        other => return other.map(|_| None),
    };
    if start > 0 {
        let error =
            stray.map_or(error, |at| context.lexer.error(SyntaxErrorKind::TextBeforeRoot, at));
        context.tolerate(error.being(Defect::Prolog))?;
    }
    Ok(Some(start))
}

/// Skips white space, comments and text. Returns their end, and the first character of the text.
#[cold]
pub(in crate::parse) fn past_stray_text(
    lexer: Lexer<'_>,
    mut at: usize,
) -> Scan<(usize, Option<RawSpan>)> {
    let mut first = None;
    loop {
        at = lexer.skip_space(at);
        at = match (lexer.byte(at), lexer.byte(at + 1), lexer.byte(at + 2)) {
            (b'<', b'?', _) | (b'<', b'!', b'-') => match lexer.comment_or_instruction(at) {
                Err(error) if is_at_declaration(&error) => return Ok((at, first)),
                end => end?,
            },
            (0, ..) | (b'<', 0 | b'!' | b'/', _) => return Ok((at, first)),
            (b'<', ..) if lexer.starts_name(at + 1) => return Ok((at, first)),
            _ => {
                let stray = lexer.character(at, Within::Text)?;
                first.get_or_insert(stray);
                lexer.0[stray.end..].find('<').map_or(lexer.0.len(), |length| stray.end + length)
            }
        };
    }
}

fn is_version(text: &str) -> bool {
    text.strip_prefix("1.")
        .is_some_and(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_digit()))
}

fn is_label(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|b| b.is_ascii_alphanumeric() || matches!(b, b'.' | b'_' | b'-'))
}

/// The value of ` name="value"`, if that is at `at`.
fn setting(
    lexer: Lexer<'_>,
    at: &mut usize,
    name: &str,
    is_well_formed: fn(&str) -> bool,
    kind: SyntaxErrorKind,
) -> Scan<Option<RawSpan>> {
    let start = lexer.skip_space(*at);
    if !lexer.looking_at(start, name, WITHIN)? {
        return Ok(None);
    } else if start == *at {
        return lexer.expected(Expected::Space, start, WITHIN);
    }
    let (from, quote) = lexer.equals(RawSpan::new(start, start + name.len()))?;
    let is_inside = |&byte: &u8| ![quote, b'<', b'>', b'?'].contains(&byte);
    let value = RawSpan::new(from, from + lexer.0[from..].bytes().take_while(is_inside).count());
    if lexer.byte(value.end) != quote {
        return lexer.expected(Expected::ClosingQuote, value.end, WITHIN);
    }
    *at = value.end + 1;
    if is_well_formed(lexer.slice(value)) { Ok(Some(value)) } else { Err(lexer.error(kind, value)) }
}

/// Skips white space and comments, and tells what comes after them, and where.
pub(in crate::parse) fn outside(
    lexer: Lexer<'_>,
    from: usize,
    takes_doctype: bool,
) -> Scan<(Outside, usize)> {
    let at = lexer.past_misc(from)?;
    let next = match (lexer.byte(at), lexer.byte(at + 1)) {
        (0, _) => return unfinished(Within::Text, from),
        (b'<', 0) => return unfinished(Within::Tag, at),
        (b'<', b'!') if lexer.looking_at(at, "<!DOCTYPE", Within::Tag)? && takes_doctype => {
            Outside::Doctype
        }
        (b'<', b'!') => return lexer.unknown_markup(at),
        (b'<', b'/') => Outside::EndTag,
        (b'<', _) => Outside::StartTag,
        _ => Outside::Text,
    };
    Ok((next, at))
}
