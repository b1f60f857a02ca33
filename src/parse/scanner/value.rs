//! The values of attributes, where they need decoding.

use std::collections::HashSet;

use super::context::Context;
use super::lexer::{Lexer, unfinished};
use super::reference::Reference;
use super::search;
use crate::chars::is_space_char;
use crate::parse::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;
use crate::parse::rules::Replacement;

/// Appends the value that begins at `from` to `out`, and returns the offset of its closing quote.
pub(in crate::parse) fn decode(
    context: &mut Context<'_>,
    from: usize,
    out: &mut String,
) -> Scan<usize> {
    let lexer = context.lexer;
    let quote = lexer.byte(from - 1);
    let mut start = from;
    loop {
        let at = search::past_plain_value(lexer.0.as_bytes(), start, quote);
        out.push_str(&lexer.0[start..at]);
        start = at + 1;
        match lexer.byte(at) {
            0 => return unfinished(Within::Value, from - 1),
            b'<' => return Err(bracket(lexer, from, at)),
            b'&' => {
                let (reference, end) = context.reference(lexer, at)?;
                match reference {
                    Reference::Numeric(c) | Reference::Predefined(c) => out.push(c),
                    Reference::Bare => out.push('&'),
                    Reference::Entity(name) => expand(context, name, RawSpan::new(at, end), out)?,
                }
                start = end;
            }
            b'\r' if context.has_returns() && lexer.byte(at + 1) == b'\n' => {}
            b'\t' | b'\n' | b'\r' => out.push(' '),
            byte if byte == quote => return Ok(at),
            _ => out.push_str(&lexer.0[at..start]),
        }
    }
}

/// The error for the `<` at `at` in the value that begins at `from`.
#[cold]
pub(in crate::parse) fn bracket(lexer: Lexer<'_>, from: usize, at: usize) -> Box<SyntaxError> {
    let error = lexer.error(SyntaxErrorKind::BracketInValue, RawSpan::new(at, at + 1));
    error.related(RawSpan::new(from - 1, from), &lexer.0[from..at])
}

/// Appends the text of the entity `name`, whose reference is at `at`, without recursion.
fn expand<'a>(context: &mut Context<'a>, name: &'a str, at: RawSpan, out: &mut String) -> Scan<()> {
    // The name of each entity that is being expanded, and the rest of its text.
    let mut stack = Vec::<(&str, &str)>::new();
    let mut open = HashSet::new();
    let mut entering = Some(name);
    loop {
        if let Some(name) = entering.take() {
            let (text, is_final) = match context.replacement(name, at)? {
                Replacement::Own(text) => (text, true),
                Replacement::Plain(text) => (text, !text.contains(['\t', '\n', '\r'])),
                Replacement::Markup(text) => (&**text, false),
            };
            if !is_final && !open.insert(name) {
                return Err(SyntaxError::new(SyntaxErrorKind::CircularEntity, at, name));
            }
            context.charge(text.len(), at)?;
            if is_final { out.push_str(text) } else { stack.push((name, text)) }
        }
        let Some((name, rest)) = stack.last_mut() else { return Ok(()) };
        let (plain, special) = rest.split_at(rest.find(['&', '<']).unwrap_or(rest.len()));
        out.extend(plain.chars().map(|c| if is_space_char(c) { ' ' } else { c }));
        if special.is_empty() {
            open.remove(name);
            stack.pop();
            continue;
        } else if special.starts_with('<') {
            return Err(
                SyntaxError::new(SyntaxErrorKind::BracketInValue, at, "<").in_entity(name, at)
            );
        }
        let known = context.notes.len();
        let (reference, end) =
            context.reference(Lexer(special), 0).map_err(|error| error.in_entity(name, at))?;
        context.notes.move_to_entity(known, name, at);
        *rest = &special[end..];
        match reference {
            Reference::Numeric(c) | Reference::Predefined(c) => out.push(c),
            Reference::Bare => out.push('&'),
            Reference::Entity(inner) => entering = Some(inner),
        }
    }
}

/// The value of an attribute whose declared type is not CDATA.
pub(in crate::parse) fn collapsed(value: &str) -> String {
    value.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
