//! A whole block: its inner attributes, then its declarations.

use proc_macro2::{TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{AttrStyle, Attribute, Token};

use super::conditions::excludes;
use super::recovery::{parse_all, skip_to_declaration};
use super::{declaration, duplicates, salvage};
use crate::errors::{Errors, Wording};
use crate::model::{Declaration, Options};
use crate::options::{self, Level};

const RENAME: &str = "write `as \"name\" | \"alias\"` after the type";

pub const WORDING: Wording = Wording {
    rename: "as",
    wrapper: "in \"a/b\"",
    entry: "entry Type",
    newtype: "a `value Name(Type)`",
    not_options: &[
        ("rename", RENAME),
        ("alias", RENAME),
        ("default", "write `= value` after the type"),
    ],
};

pub fn block(tokens: TokenStream, errors: &mut Errors) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    let mut salvaged = Vec::new();
    parse_all(tokens, errors, |input, errors| {
        let mut shared = errors.keep(input.call(Attribute::parse_inner)).unwrap_or_default();
        shared.retain(|attribute| !attribute.path().is_ident("doc"));
        shared.iter_mut().for_each(|attribute| attribute.style = AttrStyle::Outer);
        let mut options = options::take(&mut shared, &Options::default(), Level::Block, errors);
        let of_block = errors.since(0);
        if of_block.is_some() {
            options.is_incomplete = true;
            skip_to_declaration(input)?;
        }
        while !input.is_empty() {
            let start = input.cursor();
            let before = errors.count();
            let parsed = declaration::parse(input, &options, errors);
            let parsed = errors.keep(parsed);
            let complete = |own: Declaration| Declaration {
                attributes: [&shared[..], &own.attributes].concat(),
                error: errors.since(before).or_else(|| of_block.clone()),
                ..own
            };
            if let Some(declaration) = parsed {
                declarations.push(complete(declaration));
            } else {
                if input.cursor() == start {
                    input.parse::<TokenTree>()?;
                }
                skip_to_declaration(input)?;
                let guess = |input: ParseStream<'_>| salvage::parse(input, errors.wording);
                salvaged.extend(guess.parse2(between(start, input.cursor()))?.map(complete));
            }
            while input.peek(Token![;]) || input.peek(Token![,]) {
                input.parse::<TokenTree>()?;
            }
        }
        Ok(())
    });
    declarations.retain(|declaration| !excludes(&declaration.attributes));
    for guess in salvaged {
        if declarations.iter().all(|known| known.ident != guess.ident) {
            declarations.push(guess);
        }
    }
    duplicates::remove(&mut declarations, errors);
    declarations
}

fn between(mut start: Cursor<'_>, end: Cursor<'_>) -> TokenStream {
    let mut tokens = TokenStream::new();
    while let Some((token, next)) = start.token_tree().filter(|_| start < end) {
        tokens.extend([token]);
        start = next;
    }
    tokens
}
