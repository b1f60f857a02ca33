//! Guesses the type that a declaration which cannot be parsed was meant to have, for its stub.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::declaration::assemble;
use super::head::{self, Head};
use super::variant::{self, Pick};
use crate::errors::{Errors, nearest};
use crate::model::{Body, Choice, Declaration, Form, Record};
use crate::options::{Level, Options};

/// Takes the tokens of one declaration. Its type is the first name with a capital after any `=>`.
pub fn parse(input: ParseStream<'_>, shared: &[Attribute]) -> syn::Result<Option<Declaration>> {
    // The declaration has had its error.
    let ignored = &mut Errors::default();
    let mut own = input.call(Attribute::parse_outer).unwrap_or_default();
    let mut options = Options::default().within(&mut own, Level::Declaration, ignored);
    options.write = true;
    let (mut found, mut keyword, mut list, mut is_rust) = (None, None, TokenStream::new(), false);
    while !input.is_empty() {
        is_rust |= input.peek(Token![impl]) || input.peek(Token![fn]) || input.peek(Token![use]);
        if input.peek(Token![=>]) {
            (found, keyword) = (None, None);
        }
        let is_type = |head: &Head| head.ident.to_string().starts_with(char::is_uppercase);
        found = found.or_else(|| head::parse(&input.fork()).ok().filter(is_type));
        match input.parse()? {
            TokenTree::Ident(word) if found.is_none() => {
                keyword = nearest(&word.to_string(), &["choice", "enum"]);
            }
            TokenTree::Group(group) => list = group.stream(),
            _ => {}
        }
    }
    let Some(head) = found.filter(|_| !is_rust) else { return Ok(None) };
    let variants = || {
        super::list(list, ignored, |input, ignored| {
            variant::parse(input, Pick::ElementName, &options, ignored)
        })
    };
    let body = match keyword.filter(|_| head.constructor.is_none()) {
        Some("enum") => Body::Enum(variants()),
        Some(_) => Body::Choice(Choice { by: None, variants: variants() }),
        None => Body::Record(Record {
            form: Form::Unnamed,
            constructor: head.constructor.clone(),
            is_fallible: false,
            parameters: Vec::new(),
        }),
    };
    let attributes = shared.iter().cloned().chain(own).collect();
    Ok(Some(Declaration { attributes, options, ..assemble(head, body) }))
}
