//! What surrounds the root element.

use std::io::Read;

use super::at::At;
use super::dtd;
use super::fault::{Fault, Problem, Scan, Within};
use super::scanner::prolog::{self, Outside};
use super::tokenizer::Tokenizer;
use crate::input::{End, InputFault, InputProblem};

/// Reads the XML declaration, if there is one. Returns a warning if its encoding does not fit the bytes.
pub(super) fn declaration(
    tokenizer: &mut Tokenizer<'_>,
    input: &mut dyn Read,
) -> Scan<Option<InputFault>> {
    let declaration = tokenizer.scan_whole(input, |context| prolog::declaration(context.lexer))?;
    pass(tokenizer, declaration.end)?;
    tokenizer.rules.is_version_1_1 = declaration.is_version_1_1;
    tokenizer.rules.is_standalone = declaration.is_standalone;
    let window = &tokenizer.window;
    match declaration
        .encoding
        .and_then(|at| window.check_label(&window.text[at.start..at.end], at.into()))
    {
        Some(fault @ InputFault { problem: InputProblem::UnsupportedEncoding(_), .. }) => {
            Err(Fault::new(Problem::Input(fault.into()), At::default(), ""))
        }
        warning => Ok(warning),
    }
}

/// Reads from the XML declaration up to the root element.
pub(super) fn prolog(tokenizer: &mut Tokenizer<'_>, input: &mut dyn Read) -> Scan<()> {
    loop {
        let (from, takes_doctype) = (tokenizer.position, tokenizer.rules.dtd.is_none());
        let (end, rules) = tokenizer.scan_whole(input, |context| {
            match prolog::outside(context.lexer, from, takes_doctype)? {
                (Outside::StartTag | Outside::EndTag, at) => Ok((at, None)),
                (Outside::Doctype, at) => {
                    context.part = at;
                    dtd::read(context, at).map(|(rules, end)| (end, Some(rules)))
                }
                (Outside::Text, at) => Err(context
                    .lexer
                    .fault(Problem::TextBeforeRoot, context.lexer.character(at, Within::Text)?)),
            }
        })?;
        pass(tokenizer, end)?;
        let Some(rules) = rules else { return Ok(()) };
        tokenizer.rules = rules;
    }
}

fn pass(tokenizer: &mut Tokenizer<'_>, end: usize) -> Scan<()> {
    tokenizer.check_markup(At::new(tokenizer.position, end))?;
    tokenizer.position = end;
    Ok(())
}

/// Reads from the end of the `root` element to the end of the input.
pub(super) fn epilog(tokenizer: &mut Tokenizer<'_>, input: &mut dyn Read, root: At) -> Scan<()> {
    let (window, from) = (&tokenizer.window, tokenizer.position);
    if matches!(window.end, End::Eof) && matches!(&window.text[from..], "" | "\n" | "\r\n") {
        return tokenizer.check_bound(window.text.len());
    }
    let stray = tokenizer.scan_whole(input, |context| {
        let lexer = context.lexer;
        let (problem, at) = match prolog::outside(lexer, from, false)? {
            (Outside::StartTag, at) => (Problem::SecondRoot, lexer.any_name(at + 1, Within::Tag)?),
            (Outside::EndTag, at) => {
                (Problem::EndTagAfterRoot, lexer.any_name(at + 2, Within::Tag)?)
            }
            (_, at) => (Problem::TextAfterRoot, lexer.character(at, Within::Text)?),
        };
        Ok(lexer.fault(problem, at).related(root, ""))
    });
    let (Ok(mut fault) | Err(mut fault)) = stray;
    match fault.problem {
        Problem::Unfinished(Within::Text) => return Ok(()),
        Problem::LateDeclaration => fault.problem = Problem::SecondDocument,
        _ => {}
    }
    Err(fault)
}

/// The fault of a document that ends `within` something which begins at `since`, in the element `open`.
#[cold]
pub(super) fn cut_short(
    tokenizer: &Tokenizer<'_>,
    within: Within,
    since: usize,
    open: Option<(At, String)>,
) -> Box<Fault> {
    let text = &*tokenizer.window.text;
    let fault =
        |problem: Problem, name: &str| Fault::new(problem, At::new(text.len(), text.len()), name);
    match (within, open) {
        (Within::Text, Some((at, name))) => {
            fault(Problem::CutShort(Within::Element), &name).related(at, "")
        }
        (Within::Text, None) => {
            fault(Problem::NoRoot { is_empty: tokenizer.window.first.offset + text.len() == 0 }, "")
        }
        (_, open) => {
            let fault = fault(Problem::CutShort(within), &open.unwrap_or_default().1);
            let has_opener = text[since..].starts_with(['<', '"', '\'']);
            if has_opener { fault.related(At::new(since, since + 1), "") } else { fault }
        }
    }
}
