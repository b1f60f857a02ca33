//! The check of a value against its facets, and the converters that stand for `if_empty`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprLit, Lit};

use super::held::Held;
use super::snippet::{self, local};
use crate::model::{Facet, Interval, Options};

/// A function `restrict` of a value and its text, if `options` have facets.
pub fn restriction(options: &Options, held: Held<'_>) -> Option<TokenStream> {
    options.facets.first()?;
    let restrict = local("restrict");
    let value = local("value");
    let text = local("text");
    let ty = held.0;
    let checks = options.facets.iter().map(|facet| {
        let (holds, expected, label) = test(facet, held);
        quote!(__xml::facet::require(#holds, #expected, #label)?;)
    });
    Some(
        quote!(fn #restrict(#value: &#ty, #text: &__xml::str) -> __xml::Outcome { #(#checks)* __xml::Ok(()) }),
    )
}

/// What must hold, and the words and the label if it does not.
fn test(facet: &Facet, held: Held<'_>) -> (TokenStream, String, &'static str) {
    let value = local("value");
    let text = local("text");
    let ty = held.0;
    let compare = |method: &str, bound: &Expr| {
        let span = snippet::ours_at(snippet::ends(bound).0);
        let bound = constant(bound, held);
        let name = if method == "eq" { "PartialEq" } else { "PartialOrd" };
        let method = snippet::standard(method);
        let name = snippet::standard(name);
        quote_spanned!(span=> <#ty as ::core::cmp::#name>::#method(#value, #bound))
    };
    let count = |count: &Expr| quote!(__xml::identity::<__xml::usize>(#count));
    match facet {
        Facet::Range(range) => {
            (within(range, compare), format!("expected a value {}", worded(range)), "out of range")
        }
        Facet::Above(bound) => (
            compare("gt", bound),
            format!("expected a value above {}", shown(bound)),
            "out of range",
        ),
        Facet::OneOf(values) => {
            let tests = values.iter().map(|it| match it {
                // `NaN` equals nothing.
                Expr::Lit(ExprLit { lit: Lit::Str(word), .. }) if word.value() == "NaN" => {
                    quote!(#text == #word)
                }
                _ => compare("eq", it),
            });
            let mut words: Vec<String> =
                values.iter().take(12).map(|it| format!("`{}`", shown(it))).collect();
            words.extend((values.len() > 12).then(|| format!("and {} more", values.len() - 12)));
            let lead = if values.len() > 1 { "one of " } else { "" };
            (
                quote!([#(#tests),*].contains(&true)),
                format!("expected {lead}{}", words.join(", ")),
                "not allowed",
            )
        }
        Facet::Length(range) => {
            let length =
                quote_spanned!(snippet::ends(ty).0=> <#ty as __xml::facet::Length>::length(#value));
            let holds = within(range, |method, bound| {
                let method = snippet::standard(method);
                let bound = count(bound);
                quote!(::core::cmp::PartialOrd::#method(&#length, &#bound))
            });
            (holds, format!("expected a length {}", worded(range)), "wrong length")
        }
        Facet::Pattern(pattern) => {
            let matches = quote_spanned!(snippet::ours_at(pattern.span())=> __xml::matches_pattern!(#pattern, #text));
            (
                matches,
                format!("expected a match of the pattern `{}`", pattern.value()),
                "does not match",
            )
        }
        Facet::Digits(most) => {
            let limit = count(most);
            (
                quote!(__xml::facet::digits(#text).0 <= #limit),
                format!("expected at most {} digits", shown(most)),
                "too many digits",
            )
        }
        Facet::FractionDigits(most) => {
            let limit = count(most);
            let expected = format!("expected at most {} digits after the point", shown(most));
            (quote!(__xml::facet::digits(#text).1 <= #limit), expected, "too many digits")
        }
    }
}

/// A reference to the value of `bound`. A string is read as a document's text would be.
fn constant(bound: &Expr, held: Held<'_>) -> TokenStream {
    let Expr::Lit(ExprLit { lit: Lit::Str(written), .. }) = bound else { return quote!(&(#bound)) };
    let ty = held.0;
    let text = local("text");
    let parse = held.parse();
    quote!({
        static __BOUND: __xml::facet::Constant<#ty> = __xml::facet::Constant::new(#written);
        __BOUND.get(|#text| #parse)?
    })
}

fn within(range: &Interval, compare: impl Fn(&str, &Expr) -> TokenStream) -> TokenStream {
    let from = range.from.iter().map(|it| compare("ge", it));
    let tests = from
        .chain(range.to.iter().map(|it| compare(if range.is_inclusive { "le" } else { "lt" }, it)));
    quote!(#(#tests)&&*)
}

fn worded(range: &Interval) -> String {
    match (range.from.as_ref().map(shown), range.to.as_ref().map(shown), range.is_inclusive) {
        (Some(from), Some(to), true) if from == to => format!("of {from}"),
        (Some(from), Some(to), true) => format!("from {from} to {to}"),
        (Some(from), Some(to), false) => format!("of at least {from} and below {to}"),
        (Some(from), None, _) => format!("of at least {from}"),
        (None, to, true) => format!("of at most {}", to.unwrap_or_default()),
        (None, to, false) => format!("below {}", to.unwrap_or_default()),
    }
}

fn shown(bound: &Expr) -> String {
    match bound {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => text.value(),
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_digits().to_owned(),
        _ => bound.to_token_stream().to_string().replace(' ', ""),
    }
}
