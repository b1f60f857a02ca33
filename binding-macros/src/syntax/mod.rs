//! Tokens to the model. After a mistake it goes on with the next parameter or declaration.

mod clauses;
mod declaration;
mod head;
mod parameter;
mod salvage;
mod variant;

use proc_macro2::{TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{AttrStyle, Attribute, Ident, LitStr, Token};

use crate::conditions::excludes;
use crate::errors::Errors;
use crate::model::Declaration;
use crate::options::{Level, Options};

pub fn block(tokens: TokenStream, errors: &mut Errors) -> Vec<Declaration> {
    let (mut declarations, mut salvaged) = (Vec::new(), Vec::new());
    let parsed = (|input: ParseStream<'_>| {
        let mut shared = errors.keep(input.call(Attribute::parse_inner)).unwrap_or_default();
        shared.retain(|attribute| !attribute.path().is_ident("doc"));
        shared.iter_mut().for_each(|attribute| attribute.style = AttrStyle::Outer);
        let mut options = Options::default().within(&mut shared, Level::Block, errors);
        let of_block = errors.since(0);
        options.is_incomplete = of_block.is_some();
        if of_block.is_some() {
            skip_to_declaration(input)?;
        }
        while !input.is_empty() {
            let (start, before) = (input.cursor(), errors.count());
            let parsed = declaration::parse(input, &shared, &options, errors);
            let parsed = errors.keep(parsed);
            let error = errors.since(before).or_else(|| of_block.clone());
            if let Some(declaration) = parsed {
                declarations.push(Declaration { error, ..declaration });
            } else {
                if input.cursor() == start {
                    input.parse::<TokenTree>()?;
                }
                skip_to_declaration(input)?;
                let found = (|input: ParseStream<'_>| salvage::parse(input, &shared))
                    .parse2(between(start, input.cursor()))?;
                salvaged.extend(found.map(|declaration| Declaration { error, ..declaration }));
            }
            while input.peek(Token![;]) || input.peek(Token![,]) {
                input.parse::<TokenTree>()?;
            }
        }
        Ok(())
    })
    .parse2(tokens);
    leftovers(parsed, 0, errors);
    declarations.retain(|declaration| !excludes(&declaration.attributes));
    for guess in salvaged {
        if declarations.iter().all(|known| known.ident != guess.ident) {
            declarations.push(guess);
        }
    }
    declarations
}

fn skip_to_declaration(input: ParseStream<'_>) -> syn::Result<()> {
    while !input.is_empty() && !starts_declaration(input) {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

fn starts_declaration(input: ParseStream<'_>) -> bool {
    let word = input.cursor().ident().map(|(word, _)| word.to_string()).unwrap_or_default();
    input.peek(Token![pub])
        || (input.peek(Token![#]) && (input.peek2(syn::token::Bracket) || input.peek2(Token![!])))
        || (input.peek(Token![<]) && (input.peek3(Token![=>]) || input.peek3(Token![|])))
        || (declaration::KEYWORDS.contains(&word.as_str()) && input.peek2(Ident))
}

fn between(mut start: Cursor<'_>, end: Cursor<'_>) -> TokenStream {
    let mut tokens = TokenStream::new();
    while let Some((token, next)) = start.token_tree().filter(|_| start < end) {
        tokens.extend([token]);
        start = next;
    }
    tokens
}

/// An identifier, which may be a keyword, or a string.
pub fn word(input: ParseStream<'_>) -> syn::Result<LitStr> {
    if input.peek(LitStr) {
        return input.parse();
    }
    let ident = input
        .call(Ident::parse_any)
        .map_err(|error| syn::Error::new(error.span(), "expected a name, bare or in quotes"))?;
    Ok(LitStr::new(&ident.unraw().to_string(), ident.span()))
}

/// A type, with a shorter message than syn's if there is none.
fn ty(input: ParseStream<'_>) -> syn::Result<syn::Type> {
    input.parse().map_err(|error| {
        let is_list = error.to_string().contains("expected one of");
        if is_list { syn::Error::new(error.span(), "expected a type") } else { error }
    })
}

/// One or more words, joined by `|`.
fn words(input: ParseStream<'_>) -> syn::Result<Vec<LitStr>> {
    let mut words = vec![word(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        words.push(word(input)?);
    }
    if input.peek(Token![-])
        || input.peek(Token![.])
        || (input.peek(Token![:]) && !input.peek(Token![::]))
    {
        return Err(input
            .error("a name with `-`, `.` or a prefix stands in quotes, such as `\"mime-type\"`"));
    }
    Ok(words)
}

/// The parts of a list that has no commas within its parts, other than inside brackets.
pub fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let parts =
        tokens.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect()).collect()
}

/// syn reports at the end what a mistake has left unread within brackets, which is no news then.
fn leftovers(parsed: syn::Result<()>, before: usize, errors: &mut Errors) {
    if errors.count() == before {
        errors.keep(parsed);
    }
}

/// Parses the items of a bracketed list with `item`, which takes the comma after each too. Each
/// item has one mistake at most.
fn list<T>(
    tokens: TokenStream,
    errors: &mut Errors,
    mut item: impl FnMut(ParseStream<'_>, &mut Errors) -> syn::Result<T>,
) -> Vec<T> {
    let (mut items, at_start) = (Vec::new(), errors.count());
    let parsed = (|input: ParseStream<'_>| {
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
    })
    .parse2(tokens);
    leftovers(parsed, at_start, errors);
    items
}

/// Skips to just after the next comma that is not among generic arguments.
fn skip_item(input: ParseStream<'_>) -> syn::Result<()> {
    while !input.is_empty() {
        let is_comma = matches!(input.parse()?, TokenTree::Punct(it) if it.as_char() == ',');
        if is_comma && !is_among_arguments(input.cursor()) {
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
