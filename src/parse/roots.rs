//! What stands between the roots of a file that has many.

use std::io::Read;

use super::at::At;
use super::fault::{Fault, Problem, Scan, Within};
use super::rules::Rules;
use super::scanner::lexer::Lexer;
use super::scanner::prolog::{self, Declaration, Outside};
use super::tokenizer::Tokenizer;
use crate::binder::Binder;
use crate::input::{InputFault, InputProblem};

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
) -> Scan<Option<Option<InputFault>>> {
    let from = tokenizer.position;
    let found = match tokenizer.scan_whole(input, |context| find(context.lexer, from)) {
        Err(fault) if matches!(fault.problem, Problem::Unfinished(Within::Text)) => None,
        found => found?,
    };
    let Some((next, start)) = found else { return Ok(None) };
    let length = if let Next::Declaration(declaration) = &next { declaration.end } else { 0 };
    tokenizer.check_markup(At::new(from, start + length))?;
    tokenizer.position = start + length;
    if !matches!(next, Next::Root) {
        tokenizer.rules = Rules::of(binder);
    }
    let Next::Declaration(declaration) = next else { return Ok(Some(None)) };
    tokenizer.rules.is_version_1_1 = declaration.is_version_1_1;
    tokenizer.rules.is_standalone = declaration.is_standalone;
    let Some(label) = declaration.encoding else { return Ok(Some(None)) };
    check_label(tokenizer, At::new(start + label.start, start + label.end)).map(Some)
}

fn find(lexer: Lexer<'_>, mut from: usize) -> Scan<Option<(Next, usize)>> {
    loop {
        return Ok(match prolog::outside(lexer, from, true) {
            Ok((Outside::StartTag, at)) => Some((Next::Root, at)),
            Ok((Outside::Doctype, at)) => Some((Next::Doctype, at)),
            Ok((Outside::Text, at)) if lexer.0[at..].starts_with(BYTE_ORDER_MARK) => {
                from = at + BYTE_ORDER_MARK.len();
                continue;
            }
            Ok(_) => None,
            Err(fault) if matches!(fault.problem, Problem::LateDeclaration) => {
                let at = fault.at.start;
                let declaration = prolog::declaration(Lexer(&lexer.0[at..]));
                match declaration.map_err(|fault| fault.shifted(at))? {
                    Declaration { end: 0, .. } => return Err(fault),
                    declaration => Some((Next::Declaration(declaration), at)),
                }
            }
            Err(fault) => return Err(fault),
        });
    }
}

/// The whole file has one encoding, so a later document cannot be read if it names another.
fn check_label(tokenizer: &Tokenizer<'_>, at: At) -> Scan<Option<InputFault>> {
    let (window, label) = (&tokenizer.window, &tokenizer.window.text[at.start..at.end]);
    let offset = window.first.offset;
    match window.check_label(label, At::new(offset + at.start, offset + at.end).into()) {
        Some(InputFault { problem: InputProblem::UnsupportedEncoding(_), .. }) => {
            Err(Fault::new(Problem::ChangedEncoding, at, label))
        }
        warning => Ok(warning),
    }
}
