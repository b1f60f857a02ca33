//! What restricts a value.

use syn::{Expr, LitStr};

#[derive(Clone)]
pub enum Facet {
    Range(Interval),
    Above(Expr),
    Length(Interval),
    OneOf(Vec<Expr>),
    Pattern(LitStr),
    Digits(Expr),
    FractionDigits(Expr),
}

/// `from..to` or `from..=to`, with one end at least.
#[derive(Clone)]
pub struct Interval {
    pub from: Option<Expr>,
    pub to: Option<Expr>,
    pub is_inclusive: bool,
}

/// The namespaces that a wildcard takes, or else those that it `excludes`.
#[derive(Clone)]
pub struct Filter {
    pub uris: Vec<String>,
    pub excludes: bool,
}

/// The options that make a `Facet`, and that for white space, which goes with them.
pub const FACETS: [&str; 8] =
    ["range", "above", "length", "one_of", "pattern", "digits", "fraction_digits", "white_space"];
