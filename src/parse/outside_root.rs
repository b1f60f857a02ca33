//! What surrounds the root element.

use std::io::Read;

use super::dtd;
use super::error::{Scan, SyntaxError, SyntaxErrorKind, Within};
use super::nesting::Nesting;
use super::raw_span::RawSpan;
use super::rules::Rules;
use super::scanner::lexer::Lexer;
use super::scanner::prolog::{self, Outside};
use super::tokenizer::Tokenizer;
use crate::defect::Defect;
use crate::input::{InputError, InputErrorKind};

/// Reads the XML declaration, if there is one. Returns a warning if its encoding does not fit the bytes.
#[inline]
pub(super) fn declaration(
    tokenizer: &mut Tokenizer<'_>,
    input: &mut dyn Read,
) -> Scan<Option<Box<InputError>>> {
    match tokenizer.whole().and_then(prolog::usual_declaration) {
        Some(length) if tokenizer.window.is_utf8() => pass(tokenizer, length).map(|()| None),
        _ => any_declaration(tokenizer, input),
    }
}

#[inline(never)]
fn any_declaration(
    tokenizer: &mut Tokenizer<'_>,
    input: &mut dyn Read,
) -> Scan<Option<Box<InputError>>> {
    let declaration = tokenizer
        .scan_whole(input, prolog::declaration)
        .map_err(|error| blame(error, tokenizer, Defect::Prolog))?;
    tokenizer.skip_invalid_chars(declaration.start);
    pass(tokenizer, declaration.end)?;
    tokenizer.rules.is_version_1_1 = declaration.is_version_1_1;
    tokenizer.rules.is_standalone = declaration.is_standalone;
    match declaration.encoding.and_then(|at| tokenizer.check_label(at)) {
        Some(error @ InputError { kind: InputErrorKind::UnsupportedEncoding(_), .. }) => {
            Err(SyntaxError::of_input(error))
        }
        warning => Ok(warning.map(Box::new)),
    }
}

/// Reads from the XML declaration up to the root element.
#[inline]
pub(super) fn prolog(tokenizer: &mut Tokenizer<'_>, input: &mut dyn Read) -> Scan<()> {
    if let Some(text) = tokenizer.whole().filter(|_| tokenizer.rules.given_dtd.is_none()) {
        let at = Lexer(text).skip_space(tokenizer.position);
        if let [b'<', b'A'..=b'Z' | b'a'..=b'z', ..] = text.as_bytes()[at..] {
            return pass(tokenizer, at);
        }
    }
    any_prolog(tokenizer, input)
}

#[inline(never)]
fn any_prolog(tokenizer: &mut Tokenizer<'_>, input: &mut dyn Read) -> Scan<()> {
    loop {
        let from = tokenizer.position;
        let takes_doctype = tokenizer.rules.dtd.is_none();
        let scanned = tokenizer.scan_whole(input, |context| {
            let lexer = context.lexer;
            let (end, stray) = past_tolerated(lexer, from, context.rules, Defect::Prolog)?;
            if let Some(at) = stray {
                context.tolerate(
                    lexer.error(SyntaxErrorKind::TextBeforeRoot, at).being(Defect::Prolog),
                )?;
            }
            let stray = stray.map(|first| RawSpan::new(first.start, end));
            match prolog::outside(lexer, end, takes_doctype)? {
                (Outside::StartTag | Outside::EndTag, at) => Ok((stray, at, None)),
                (Outside::Doctype, at) => {
                    context.part = at;
                    dtd::read(context, at).map(|(rules, end)| (stray, end, Some(rules)))
                }
                (Outside::Text, at) => Err(lexer
                    .error(SyntaxErrorKind::TextBeforeRoot, lexer.character(at, Within::Text)?)),
            }
        });
        let (stray, end, rules) =
            scanned.map_err(|error| blame(error, tokenizer, Defect::Prolog))?;
        if let Some(stray) = stray {
            tokenizer.pass_invalid_chars(stray.start)?;
            tokenizer.skip_invalid_chars(stray.end);
        }
        pass(tokenizer, end)?;
        match rules {
            Some(rules) => tokenizer.rules = rules,
            None if takes_doctype && tokenizer.rules.given_dtd.is_some() => {
                tokenizer.rules = dtd::read_given(&tokenizer.rules, &mut tokenizer.added)?;
                return Ok(());
            }
            None => return Ok(()),
        }
    }
}

/// Puts the prefixes that the caller has given in scope, around the root.
#[inline]
pub(super) fn declare_given_prefixes(rules: &Rules, nesting: &mut Nesting) -> Scan<()> {
    rules.given_prefixes.as_ref().map_or(Ok(()), |prefixes| nesting.declare_given(prefixes))
}

#[inline]
fn pass(tokenizer: &mut Tokenizer<'_>, end: usize) -> Scan<()> {
    tokenizer.check_markup(RawSpan::new(tokenizer.position, end))?;
    // A shortcut may have finished a step that was waiting for more text.
    tokenizer.abandon_step();
    tokenizer.position = end;
    tokenizer.pass_invalid_chars(end)
}

/// Skips the text from `from` on if `defect` is tolerated. Returns its end, and its first character.
#[inline]
fn past_tolerated(
    lexer: Lexer<'_>,
    from: usize,
    rules: &Rules,
    defect: Defect,
) -> Scan<(usize, Option<RawSpan>)> {
    if rules.tolerated.has(defect) {
        prolog::past_stray_text(lexer, from)
    } else {
        Ok((from, None))
    }
}

/// Marks `error` as the `defect` of its side of the root, if tolerating that would read past it.
#[cold]
fn blame(error: Box<SyntaxError>, tokenizer: &Tokenizer<'_>, defect: Defect) -> Box<SyntaxError> {
    let text = &*tokenizer.window.text;
    let from = tokenizer.position;
    let is_defect = match error.kind {
        SyntaxErrorKind::TextBeforeRoot => !matches!(&*error.found, "{" | "["),
        SyntaxErrorKind::TextAfterRoot => true,
        // An invalid character that is in no comment or other markup is stray text.
        SyntaxErrorKind::Input(_) if error.defect.is_some() => {
            prolog::past_stray_text(Lexer(text), from).is_ok_and(|(end, _)| end == text.len())
        }
        _ => prolog::is_at_declaration(&error) && from == 0,
    };
    if is_defect { error.being(defect) } else { error }
}

/// Reads from the end of the `root` element to the end of the input.
pub(super) fn epilog(
    tokenizer: &mut Tokenizer<'_>,
    input: &mut dyn Read,
    root: RawSpan,
) -> Scan<()> {
    let from = tokenizer.position;
    if let Some([] | b"\n" | b"\r\n") = tokenizer.whole().map(|text| &text.as_bytes()[from..]) {
        return Ok(());
    }
    let mut stray = None;
    let excess = tokenizer.scan_whole(input, |context| {
        let lexer = context.lexer;
        let (end, first_stray) = past_tolerated(lexer, from, context.rules, Defect::Trailing)?;
        stray = first_stray;
        let (kind, at) = match prolog::outside(lexer, end, false)? {
            (Outside::StartTag, at) => {
                (SyntaxErrorKind::SecondRoot, lexer.any_name(at + 1, Within::Tag)?)
            }
            (Outside::EndTag, at) => {
                (SyntaxErrorKind::EndTagAfterRoot, lexer.any_name(at + 2, Within::Tag)?)
            }
            (_, at) => (SyntaxErrorKind::TextAfterRoot, lexer.character(at, Within::Text)?),
        };
        Ok(lexer.error(kind, at).related(root, ""))
    });
    let (Ok(mut error) | Err(mut error)) = excess;
    match error.kind {
        SyntaxErrorKind::Unfinished(Within::Text) => return pass_trailing(tokenizer, stray),
        SyntaxErrorKind::LateDeclaration => error.kind = SyntaxErrorKind::SecondDocument,
        _ => {}
    }
    Err(blame(error, tokenizer, Defect::Trailing))
}

/// Passes the rest of the input, in which all from the first `stray` character on is one defect.
fn pass_trailing(tokenizer: &mut Tokenizer<'_>, stray: Option<RawSpan>) -> Scan<()> {
    let end = tokenizer.window.text.len();
    tokenizer.pass_invalid_chars(stray.map_or(end, |at| at.start))?;
    if let Some(at) = stray {
        tokenizer.skip_invalid_chars(end);
        tokenizer.note(
            *SyntaxError::new(SyntaxErrorKind::TextAfterRoot, at, "").being(Defect::Trailing),
        );
        // A report quotes only what has been scanned.
        tokenizer.position = at.end;
    }
    Ok(())
}

/// The error of a document that ends `within` something which begins at `since`, in the element `open`.
#[cold]
pub(super) fn cut_short(
    tokenizer: &Tokenizer<'_>,
    within: Within,
    since: usize,
    open: Option<(RawSpan, String)>,
) -> Box<SyntaxError> {
    let text = &*tokenizer.window.text;
    let error = |kind: SyntaxErrorKind, name: &str| {
        SyntaxError::new(kind, RawSpan::new(text.len(), text.len()), name)
    };
    match (within, open) {
        (Within::Text, Some((at, name))) => {
            error(SyntaxErrorKind::CutShort(Within::Element), &name).related(at, "")
        }
        (Within::Text, None) => error(
            SyntaxErrorKind::NoRoot {
                is_empty: tokenizer.window.first.offset + text.len() == tokenizer.window.start,
            },
            "",
        ),
        (_, open) => {
            let error = error(SyntaxErrorKind::CutShort(within), &open.unwrap_or_default().1);
            let has_opener = text[since..].starts_with(['<', '"', '\'']);
            if has_opener { error.related(RawSpan::new(since, since + 1), "") } else { error }
        }
    }
}
