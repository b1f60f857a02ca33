//! Gathers compile errors, and words suggestions.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    pub fn at(&mut self, span: Span, message: impl Display) {
        self.push(syn::Error::new(span, message));
    }

    pub fn on(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Drops all but the first of the errors after there were `count`, as the rest may follow from it.
    pub fn keep_first_since(&mut self, count: usize) {
        self.0.truncate(count + 1);
    }

    /// The first mistake after there were `count` of them.
    pub fn since(&self, count: usize) -> Option<syn::Error> {
        self.0.get(count).cloned()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}

/// The one of `known` that `found` is a slip for.
pub fn nearest<'a>(found: &str, known: &[&'a str]) -> Option<&'a str> {
    let plain = |word: &str| word.to_lowercase().replace(['-', '_'], "");
    let distances =
        known.iter().map(|word| (strsim::osa_distance(&plain(found), &plain(word)), *word));
    let near = distances.filter(|(distance, word)| *distance <= (word.len() / 3).max(1));
    near.min_by_key(|(distance, _)| *distance).map(|(_, word)| word)
}

/// "unknown `what` ..", with a suggestion or else all that is known.
pub fn unknown(span: Span, what: &str, found: &str, known: &[&str]) -> syn::Error {
    let advice = match nearest(found, known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("expected one of `{}`", known.join("`, `")),
    };
    syn::Error::new(span, format!("unknown {what} `{found}`: {advice}"))
}
