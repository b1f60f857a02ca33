//! Reads the options that restrict a value or a wildcard.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Expr, ExprLit, Ident, Lit, LitStr, RangeLimits, Token, bracketed};

use crate::errors::bail;
use crate::model::{Facet, Filter, Interval};

/// The example in the error for a `key` that has no value.
pub fn example(key: &Ident) -> &'static str {
    match key.to_string().as_str() {
        "range" | "length" => "1..=10",
        "one_of" => "[1, 2, 4]",
        "pattern" => "\"[a-z]+\"",
        "wildcard" => "not \"uri\"",
        _ => "2",
    }
}

/// What follows `key =`.
pub fn facet(key: &Ident, input: ParseStream<'_>) -> syn::Result<Facet> {
    Ok(match key.to_string().as_str() {
        "range" => Facet::Range(interval(key, input)?),
        "length" => Facet::Length(interval(key, input)?),
        "above" => Facet::Above(input.parse()?),
        "pattern" => Facet::Pattern(input.parse()?),
        "digits" => Facet::Digits(input.parse()?),
        "fraction_digits" => Facet::FractionDigits(input.parse()?),
        _ => {
            let list;
            bracketed!(list in input);
            let values = list.parse_terminated(Expr::parse, Token![,])?;
            if values.is_empty() {
                bail!(key.span(), "`one_of` lists no value, so no text could fit: add one");
            }
            Facet::OneOf(values.into_iter().collect())
        }
    })
}

fn interval(key: &Ident, input: ParseStream<'_>) -> syn::Result<Interval> {
    let range = match input.parse()? {
        Expr::Range(range) if range.start.is_some() || range.end.is_some() => range,
        exact if key == "length" && !matches!(exact, Expr::Range(_)) => {
            return Ok(Interval { from: Some(exact.clone()), to: Some(exact), is_inclusive: true });
        }
        other => {
            return Err(syn::Error::new_spanned(
                other,
                "expected a range, such as `1..=10`, `1..` or `..=10`",
            ));
        }
    };
    let is_inclusive = matches!(range.limits, RangeLimits::Closed(_));
    let number = |end: &Option<Box<Expr>>| match end.as_deref()? {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse::<u128>().ok(),
        _ => None,
    };
    if number(&range.start)
        .zip(number(&range.end))
        .is_some_and(|(from, to)| from > to || (from == to && !is_inclusive))
    {
        return Err(syn::Error::new_spanned(range, "this range is empty, so no text could fit it"));
    }
    Ok(Interval { from: range.start.map(|it| *it), to: range.end.map(|it| *it), is_inclusive })
}

/// What follows `wildcard =`.
pub fn filter(input: ParseStream<'_>) -> syn::Result<Filter> {
    let word: Option<Ident> = input.parse()?;
    match &word {
        Some(word) if word == "any" => Ok(Filter { uris: Vec::new(), excludes: true }),
        _ if input.peek(LitStr) && word.as_ref().is_none_or(|word| word == "not") => {
            let uris = Punctuated::<LitStr, Token![|]>::parse_separated_nonempty(input)?;
            Ok(Filter { uris: uris.iter().map(LitStr::value).collect(), excludes: word.is_some() })
        }
        _ => bail!(
            word.map_or(input.span(), |it| it.span()),
            "expected `any`, or URIs in quotes that are joined by `|`, which may follow `not`"
        ),
    }
}
