//! Small readers of tokens that every stage may use.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Ident, Lifetime, LitStr};

use crate::errors::bail;

/// An identifier, which may be a keyword. `what` says what is expected.
pub fn ident(input: ParseStream<'_>, what: &str) -> syn::Result<Ident> {
    input.call(Ident::parse_any).or_else(|error| bail!(error.span(), "expected {what}"))
}

/// An identifier or a string.
pub fn word(input: ParseStream<'_>) -> syn::Result<LitStr> {
    if input.peek(LitStr) {
        return input.parse();
    }
    let ident = ident(input, "a name, bare or in quotes")?;
    Ok(LitStr::new(&ident.unraw().to_string(), ident.span()))
}

pub fn is_punct(token: &TokenTree, punct: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == punct)
}

/// The parts of a list that has no commas within its parts, other than inside brackets.
pub fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let parts = tokens.split(|token| is_punct(token, ','));
    parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect()).collect()
}

/// The tokens at any depth, without their brackets.
pub fn flatten(tokens: impl ToTokens) -> Vec<TokenTree> {
    let each = |token| match token {
        TokenTree::Group(group) => flatten(group.stream()),
        other => vec![other],
    };
    tokens.into_token_stream().into_iter().flat_map(each).collect()
}

/// `tokens` with each identifier replaced that `with` has something for.
pub fn replaced(
    tokens: impl ToTokens,
    with: &dyn Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let one = |token: TokenTree| match &token {
        TokenTree::Ident(ident) => with(ident).unwrap_or_else(|| token.into()),
        TokenTree::Group(group) => {
            let mut new = Group::new(group.delimiter(), replaced(group.stream(), with));
            new.set_span(group.span());
            new.into_token_stream()
        }
        _ => token.into(),
    };
    tokens.into_token_stream().into_iter().map(one).collect()
}

pub fn mentions(tokens: impl ToTokens, name: &(impl ToString + ?Sized)) -> bool {
    let name = name.to_string();
    flatten(tokens).iter().any(|token| matches!(token, TokenTree::Ident(it) if *it == name))
}

pub fn lifetimes(tokens: impl ToTokens) -> Vec<Lifetime> {
    let lifetime = |pair: &[TokenTree]| match pair {
        [mark, TokenTree::Ident(ident)] if is_punct(mark, '\'') => {
            Some(Lifetime { apostrophe: mark.span(), ident: ident.clone() })
        }
        _ => None,
    };
    flatten(tokens).windows(2).filter_map(lifetime).collect()
}
