//! Tokens to the model. After a mistake it goes on with the next parameter or declaration.

mod clauses;
mod declaration;
mod parameter;
mod variant;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{AttrStyle, Attribute, Ident, LitStr, Token};

use crate::mistakes::Mistakes;
use crate::model::Declaration;
use crate::options::{Level, Options};

pub fn block(tokens: TokenStream, mistakes: &mut Mistakes) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    let parsed = (|input: ParseStream<'_>| {
        let mut shared = input.call(Attribute::parse_inner)?;
        shared.retain(|attribute| !attribute.path().is_ident("doc"));
        shared.iter_mut().for_each(|attribute| attribute.style = AttrStyle::Outer);
        let options = Options::default().within(&mut shared, Level::Block, mistakes);
        let is_block_broken = mistakes.count() > 0;
        while !input.is_empty() {
            let before = mistakes.count();
            let parsed = declaration::parse(input, &shared, &options, mistakes);
            match mistakes.keep(parsed) {
                Some(mut declaration) => {
                    declaration.is_broken |= is_block_broken || mistakes.count() > before;
                    declarations.push(declaration);
                }
                None => skip_declaration(input)?,
            }
            while input.peek(Token![;]) || input.peek(Token![,]) {
                input.parse::<TokenTree>()?;
            }
        }
        Ok(())
    })
    .parse2(tokens);
    mistakes.keep(parsed);
    declarations
}

/// Skips to just after the next list of parameters or variants.
fn skip_declaration(input: ParseStream<'_>) -> syn::Result<()> {
    while !input.is_empty() {
        if matches!(input.parse()?, TokenTree::Group(group) if group.delimiter() != Delimiter::Bracket)
        {
            input.parse::<Option<Token![?]>>()?;
            input.parse::<Option<Token![>]>>()?;
            break;
        }
    }
    Ok(())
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

/// Parses the items of a bracketed list with `item`, which takes the comma after each too.
fn list<T>(
    tokens: TokenStream,
    mistakes: &mut Mistakes,
    mut item: impl FnMut(ParseStream<'_>, &mut Mistakes) -> syn::Result<T>,
) -> Vec<T> {
    let mut items = Vec::new();
    let parsed = (|input: ParseStream<'_>| {
        while !input.is_empty() {
            let parsed = item(input, mistakes);
            match mistakes.keep(parsed) {
                Some(item) => items.push(item),
                None => skip_item(input)?,
            }
        }
        Ok(())
    })
    .parse2(tokens);
    mistakes.keep(parsed);
    items
}

/// Skips to just after the next comma that is not among generic arguments.
fn skip_item(input: ParseStream<'_>) -> syn::Result<()> {
    let mut depth = 0usize;
    while !input.is_empty() {
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth = depth.saturating_sub(1),
            TokenTree::Punct(punct) if punct.as_char() == ',' && depth == 0 => break,
            _ => {}
        }
    }
    Ok(())
}

/// A `cfg` would take a field away from under the code that fills it.
fn refuse_cfg(attributes: &mut Vec<Attribute>, mistakes: &mut Mistakes) {
    attributes.retain(|attribute| {
        let is_cfg = attribute.path().is_ident("cfg");
        if is_cfg {
            mistakes
                .on(attribute, "`cfg` works on a whole declaration only: write one for each case");
        }
        !is_cfg
    });
}
