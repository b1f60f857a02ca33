//! Guesses the type that a declaration which cannot be parsed was meant to have, for its fallback.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::{head, recovery, variant};
use crate::errors::{Errors, Wording, nearest};
use crate::model::{Body, Choice, Declaration, Options};
use crate::names::Pick;
use crate::options::{self, Level};

/// Takes the tokens of one declaration. Its type is the first name with a capital after any `=>`.
pub fn parse(
    input: ParseStream<'_>,
    wording: &'static Wording,
) -> syn::Result<Option<Declaration>> {
    // The declaration has had its error.
    let ignored = &mut Errors::new(wording);
    let mut attributes = input.call(Attribute::parse_outer).unwrap_or_default();
    let mut options =
        options::take(&mut attributes, &Options::default(), Level::Declaration, ignored);
    options.write = true;
    let mut found = None;
    let mut keyword = None;
    let mut list = TokenStream::new();
    let mut is_rust = false;
    while !input.is_empty() {
        is_rust |= input.peek(Token![impl]) || input.peek(Token![fn]) || input.peek(Token![use]);
        if input.peek(Token![=>]) {
            found = None;
            keyword = None;
        }
        let is_type = |head: &Declaration| head.ident.to_string().starts_with(char::is_uppercase);
        found = found.or_else(|| head::parse(&input.fork()).ok().filter(is_type));
        match input.parse()? {
            TokenTree::Ident(word) if found.is_none() => {
                keyword = nearest(&word.to_string(), ["choice", "enum"]);
            }
            TokenTree::Group(group) => list = group.stream(),
            _ => {}
        }
    }
    let Some(head) = found.filter(|_| !is_rust) else { return Ok(None) };
    let one = |input: ParseStream<'_>, errors: &mut Errors| {
        variant::parse(input, Pick::ElementName, &options, errors)
    };
    let variants = || recovery::list(list, ignored, one);
    let body = match keyword.filter(|_| !head.is_own()) {
        Some("enum") => Body::Enum(variants()),
        Some(_) => Body::Choice(Choice { by: None, variants: variants() }),
        None => head.body,
    };
    Ok(Some(Declaration { attributes, options, body, ..head }))
}
