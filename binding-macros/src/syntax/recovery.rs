//! Finds the next item or declaration after an error.

use proc_macro2::{TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Ident, Token};

use crate::errors::Errors;
use crate::tokens::is_punct;

pub const KEYWORDS: [&str; 4] = ["group", "choice", "enum", "value"];

pub fn skip_to_declaration(input: ParseStream<'_>) -> syn::Result<()> {
    while !input.is_empty() && !starts_declaration(input) {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

pub fn starts_declaration(input: ParseStream<'_>) -> bool {
    let word = input.cursor().ident().map(|(word, _)| word.to_string()).unwrap_or_default();
    input.peek(Token![pub])
        || (input.peek(Token![#]) && (input.peek2(syn::token::Bracket) || input.peek2(Token![!])))
        || (input.peek(Token![<]) && (input.peek3(Token![=>]) || input.peek3(Token![|])))
        || (KEYWORDS.contains(&word.as_str()) && input.peek2(Ident))
}

/// Runs `parser`. syn reports at the end what was left unread within brackets, which is no news
/// after another error.
pub fn parse_all(
    tokens: TokenStream,
    errors: &mut Errors,
    parser: impl FnOnce(ParseStream<'_>, &mut Errors) -> syn::Result<()>,
) {
    let before = errors.count();
    let parsed = (|input: ParseStream<'_>| parser(input, errors)).parse2(tokens);
    if errors.count() == before {
        errors.keep(parsed);
    }
}

/// Parses the items of a bracketed list with `item`, which takes the comma after each too. Each
/// item has one error at most.
pub fn list<T>(
    tokens: TokenStream,
    errors: &mut Errors,
    mut item: impl FnMut(ParseStream<'_>, &mut Errors) -> syn::Result<T>,
) -> Vec<T> {
    let mut items = Vec::new();
    parse_all(tokens, errors, |input, errors| {
        while !input.is_empty() {
            let before = errors.count();
            let parsed = item(input, errors);
            match errors.keep(parsed) {
                Some(item) => items.push(item),
                None => skip_item(input)?,
            }
            errors.keep_first_since(before);
        }
        Ok(())
    });
    items
}

/// Skips to just after the next comma that is not among generic arguments.
pub fn skip_item(input: ParseStream<'_>) -> syn::Result<()> {
    while !input.is_empty() {
        if is_punct(&input.parse()?, ',') && !is_among_arguments(input.cursor()) {
            break;
        }
    }
    Ok(())
}

/// Whether a `>` that closes something earlier comes before the next parameter's `:`.
fn is_among_arguments(mut rest: Cursor<'_>) -> bool {
    while let Some((token, next)) = rest.token_tree() {
        match token {
            TokenTree::Punct(it) if it.as_char() == '>' => return true,
            TokenTree::Punct(it) if [':', '<'].contains(&it.as_char()) => return false,
            _ => rest = next,
        }
    }
    false
}
