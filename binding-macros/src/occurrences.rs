//! Reads the bounds of a `multiple`, for any front end.

use proc_macro2::Group;
use syn::parse::{ParseStream, Parser};
use syn::{LitInt, Token};

/// The fewest and the most children that `group` allows.
pub fn parse(group: &Group) -> syn::Result<(usize, Option<usize>)> {
    bounds.parse2(group.stream()).map_err(|error| syn::Error::new(group.span(), error))
}

fn bounds(input: ParseStream<'_>) -> syn::Result<(usize, Option<usize>)> {
    let number = || {
        input.parse::<Option<LitInt>>()?.map(|literal| literal.base10_parse::<usize>()).transpose()
    };
    let min = number()?;
    let max = if input.parse::<Option<Token![..=]>>()?.is_some() {
        number()?.map(Some)
    } else if input.parse::<Option<Token![..]>>()?.is_some() {
        Some(number()?.map(|end| end.saturating_sub(1)))
    } else {
        min.map(Some)
    };
    let refuse = |message: &str| Err(syn::Error::new(input.span(), message));
    match (min.unwrap_or(0), max.filter(|_| input.is_empty())) {
        (_, None) => refuse("bounds are whole numbers, such as `(1..)`, `(2..=4)` or `(3)`"),
        (min, Some(Some(max))) if max < min || max == 0 => refuse(
            "these bounds allow no child: the upper one must be at least 1, and at least the lower one",
        ),
        (min, Some(max)) => Ok((min, max)),
    }
}
