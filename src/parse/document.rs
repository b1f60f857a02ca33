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
        .map_err(|fault| blame(fault, tokenizer, Defect::Prolog))?;
    tokenizer.skip_flaws(declaration.start);
    pass(tokenizer, declaration.end)?;
    tokenizer.rules.is_version_1_1 = declaration.is_version_1_1;
    tokenizer.rules.is_standalone = declaration.is_standalone;
    match declaration.encoding.and_then(|at| tokenizer.check_label(at)) {
        Some(fault @ InputError { problem: InputErrorKind::UnsupportedEncoding(_), .. }) => {
            Err(SyntaxError::of_input(fault))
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
                    lexer.fault(SyntaxErrorKind::TextBeforeRoot, at).being(Defect::Prolog),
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
                    .fault(SyntaxErrorKind::TextBeforeRoot, lexer.character(at, Within::Text)?)),
            }
        });
        let (stray, end, rules) =
            scanned.map_err(|fault| blame(fault, tokenizer, Defect::Prolog))?;
        if let Some(stray) = stray {
            tokenizer.pass_flaws(stray.start)?;
            tokenizer.skip_flaws(stray.end);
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
    tokenizer.position = end;
    tokenizer.pass_flaws(end)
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

/// Marks `fault` as the `defect` of its side of the root, if tolerating that would read past it.
#[cold]
fn blame(fault: Box<SyntaxError>, tokenizer: &Tokenizer<'_>, defect: Defect) -> Box<SyntaxError> {
    let text = &*tokenizer.window.text;
    let from = tokenizer.position;
    let is_defect = match fault.problem {
        SyntaxErrorKind::TextBeforeRoot => !matches!(&*fault.found, "{" | "["),
        SyntaxErrorKind::TextAfterRoot => true,
        // A invalid character that is in no comment or other markup is stray text.
        SyntaxErrorKind::Input(_) if fault.defect.is_some() => {
            prolog::past_stray_text(Lexer(text), from).is_ok_and(|(end, _)| end == text.len())
        }
        _ => prolog::is_at_declaration(&fault) && from == 0,
    };
    if is_defect { fault.being(defect) } else { fault }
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
        let end;
        (end, stray) = past_tolerated(lexer, from, context.rules, Defect::Trailing)?;
        let (problem, at) = match prolog::outside(lexer, end, false)? {
            (Outside::StartTag, at) => {
                (SyntaxErrorKind::SecondRoot, lexer.any_name(at + 1, Within::Tag)?)
            }
            (Outside::EndTag, at) => {
                (SyntaxErrorKind::EndTagAfterRoot, lexer.any_name(at + 2, Within::Tag)?)
            }
            (_, at) => (SyntaxErrorKind::TextAfterRoot, lexer.character(at, Within::Text)?),
        };
        Ok(lexer.fault(problem, at).related(root, ""))
    });
    let (Ok(mut fault) | Err(mut fault)) = excess;
    match fault.problem {
        SyntaxErrorKind::Unfinished(Within::Text) => return pass_trailing(tokenizer, stray),
        SyntaxErrorKind::LateDeclaration => fault.problem = SyntaxErrorKind::SecondDocument,
        _ => {}
    }
    Err(blame(fault, tokenizer, Defect::Trailing))
}

/// Passes the rest of the input, in which all from the first `stray` character on is one defect.
fn pass_trailing(tokenizer: &mut Tokenizer<'_>, stray: Option<RawSpan>) -> Scan<()> {
    let end = tokenizer.window.text.len();
    tokenizer.pass_flaws(stray.map_or(end, |at| at.start))?;
    if let Some(at) = stray {
        tokenizer.skip_flaws(end);
        tokenizer.note(
            *SyntaxError::new(SyntaxErrorKind::TextAfterRoot, at, "").being(Defect::Trailing),
        );
        // A report quotes only what has been scanned.
        tokenizer.position = at.end;
    }
    Ok(())
}

/// The fault of a document that ends `within` something which begins at `since`, in the element `open`.
#[cold]
pub(super) fn cut_short(
    tokenizer: &Tokenizer<'_>,
    within: Within,
    since: usize,
    open: Option<(RawSpan, String)>,
) -> Box<SyntaxError> {
    let text = &*tokenizer.window.text;
    let fault = |problem: SyntaxErrorKind, name: &str| {
        SyntaxError::new(problem, RawSpan::new(text.len(), text.len()), name)
    };
    match (within, open) {
        (Within::Text, Some((at, name))) => {
            fault(SyntaxErrorKind::CutShort(Within::Element), &name).related(at, "")
        }
        (Within::Text, None) => fault(
            SyntaxErrorKind::NoRoot {
                is_empty: tokenizer.window.first.offset + text.len() == tokenizer.window.start,
            },
            "",
        ),
        (_, open) => {
            let fault = fault(SyntaxErrorKind::CutShort(within), &open.unwrap_or_default().1);
            let has_opener = text[since..].starts_with(['<', '"', '\'']);
            if has_opener { fault.related(RawSpan::new(since, since + 1), "") } else { fault }
        }
    }
}
