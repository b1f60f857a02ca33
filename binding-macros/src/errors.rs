//! Gathers compile errors, and words suggestions.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

/// Returns an error at `span`, with a message as `format!` takes it.
macro_rules! bail {
    ($span:expr, $($message:tt)+) => {
        return Err(syn::Error::new($span, format!($($message)+)))
    };
}
pub(crate) use bail;

/// How a front end spells the fixes that shared code suggests.
pub struct Wording {
    pub rename: &'static str,
    pub wrapper: &'static str,
    pub entry: &'static str,
    /// What takes facets.
    pub newtype: &'static str,
    /// Keys that users try in `#[xml(..)]`, each with what to write instead.
    pub not_options: &'static [(&'static str, &'static str)],
}

pub struct Errors {
    list: Vec<syn::Error>,
    pub wording: &'static Wording,
}

impl Errors {
    pub fn new(wording: &'static Wording) -> Self {
        Self { list: Vec::new(), wording }
    }

    pub fn push(&mut self, error: syn::Error) {
        self.list.push(error);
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
        self.list.len()
    }

    /// Drops all but the first of the errors after there were `count`, as the rest may follow from it.
    pub fn keep_first_since(&mut self, count: usize) {
        self.list.truncate(count + 1);
    }

    /// The first error after there were `count` of them.
    pub fn since(&self, count: usize) -> Option<syn::Error> {
        self.list.get(count).cloned()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.list.iter().map(syn::Error::to_compile_error));
    }
}

/// The one of `known` that `found` is a misspelling of.
pub fn nearest<'a>(found: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| word.to_lowercase().replace(['-', '_'], "");
    let distances =
        known.into_iter().map(|word| (strsim::osa_distance(&plain(found), &plain(word)), word));
    let near = distances.filter(|(distance, word)| *distance <= (word.len() / 3).max(1));
    near.min_by_key(|(distance, _)| *distance).map(|(_, word)| word)
}

/// The value of `found` in `known`. The error has a suggestion, or else lists all that is known.
pub fn lookup<T: Copy>(span: Span, what: &str, found: &str, known: &[(&str, T)]) -> syn::Result<T> {
    if let Some((_, value)) = known.iter().find(|(word, _)| *word == found) {
        return Ok(*value);
    }
    let words: Vec<&str> = known.iter().map(|(word, _)| *word).collect();
    match nearest(found, words.iter().copied()) {
        Some(near) => bail!(span, "unknown {what} `{found}`: did you mean `{near}`?"),
        None => bail!(span, "unknown {what} `{found}`: expected one of `{}`", words.join("`, `")),
    }
}
