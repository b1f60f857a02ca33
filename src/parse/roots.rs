//! What appears between the roots of a file that has many.

use std::io::Read;

use super::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use super::raw_span::RawSpan;
use super::rules::Rules;
use super::scanner::context::Context;
use super::scanner::prolog::{self, Declaration, Outside};
use super::tokenizer::Tokenizer;
use crate::binder::Binder;
use crate::chars;
use crate::defect::Defect;
use crate::input::{InputError, InputErrorKind};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What begins after a root.
enum Next {
    Root,
    Doctype,
    Declaration(Declaration),
}

/// Moves to the prolog of the next root, past its declaration. Returns `None` if none begins, and
/// otherwise a warning if the declared encoding does not fit the bytes.
///
/// A root without a declaration or a DOCTYPE of its own goes by those of the one before.
pub(super) fn next(
    tokenizer: &mut Tokenizer<'_>,
    input: &mut dyn Read,
    binder: &Binder,
) -> Scan<Option<Option<InputError>>> {
    let from = tokenizer.position;
    let mut stray = None;
    let found = match tokenizer.scan_whole(input, |context| find(context, from, &mut stray)) {
        Err(error) if matches!(error.kind, SyntaxErrorKind::Unfinished(Within::Text)) => None,
        found => found?,
    };
    let Some((next, start)) = found else { return Ok(None) };
    let end = if let Next::Declaration(declaration) = &next { declaration.end } else { start };
    tokenizer.check_markup(RawSpan::new(from, end))?;
    if let Some(stray) = stray {
        tokenizer.pass_invalid_chars(stray.at.start)?;
        tokenizer.skip_invalid_chars(start);
        tokenizer.note(*stray);
    }
    tokenizer.pass_invalid_chars(end)?;
    tokenizer.position = end;
    if !matches!(next, Next::Root) {
        tokenizer.rules = Rules::of(binder);
    }
    let Next::Declaration(declaration) = next else { return Ok(Some(None)) };
    tokenizer.rules.is_version_1_1 = declaration.is_version_1_1;
    tokenizer.rules.is_standalone = declaration.is_standalone;
    let Some(label) = declaration.encoding else {
        // A declaration without a label says UTF-8.
        if tokenizer.window.is_legacy() {
            return Err(SyntaxError::new(
                SyntaxErrorKind::ChangedEncoding,
                RawSpan::new(start, end),
                "",
            ));
        }
        return Ok(Some(None));
    };
    check_label(tokenizer, label).map(Some)
}

/// Sets `stray` to the defect of any text that it skips on the way.
fn find(
    context: &mut Context<'_>,
    mut from: usize,
    stray: &mut Option<Box<SyntaxError>>,
) -> Scan<Option<(Next, usize)>> {
    let lexer = context.lexer;
    let tolerated = context.rules.tolerated;
    let sides = [
        (SyntaxErrorKind::TextAfterRoot, Defect::Trailing),
        (SyntaxErrorKind::TextBeforeRoot, Defect::Prolog),
    ];
    let side = sides.into_iter().find(|(_, defect)| tolerated.has(*defect));
    *stray = None;
    loop {
        if let Some((kind, defect)) = &side
            && !lexer.0[lexer.past_misc(from).unwrap_or(from)..].starts_with(BYTE_ORDER_MARK)
            && let (end, Some(first)) = prolog::past_stray_text(lexer, from)?
        {
            *stray = Some(lexer.error(kind.clone(), first).being(*defect));
            from = end;
        }
        return Ok(match prolog::outside(lexer, from, true) {
            Ok((Outside::StartTag, at)) => Some((Next::Root, at)),
            Ok((Outside::Doctype, at)) => Some((Next::Doctype, at)),
            Ok((Outside::Text, at)) if lexer.0[at..].starts_with(BYTE_ORDER_MARK) => {
                from = at + BYTE_ORDER_MARK.len();
                continue;
            }
            Ok(_) => None,
            Err(error) if matches!(error.kind, SyntaxErrorKind::LateDeclaration) => {
                let at = error.at.start;
                if !chars::is_space(lexer.byte(at + 5)) {
                    return Err(error);
                }
                Some((Next::Declaration(prolog::declaration_at(context, at)?), at))
            }
            Err(error) => return Err(error),
        });
    }
}

/// The whole file has one encoding, so a later document cannot be read if it names another.
fn check_label(tokenizer: &mut Tokenizer<'_>, at: RawSpan) -> Scan<Option<InputError>> {
    match tokenizer.check_label(at) {
        Some(InputError { kind: InputErrorKind::UnsupportedEncoding(label), .. }) => {
            Err(SyntaxError::new(SyntaxErrorKind::ChangedEncoding, at, &label))
        }
        warning => Ok(warning),
    }
}
