//! The facets of a value as data, and the measures that the library checks against them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprLit, ExprUnary, Lit, UnOp};

use super::describe;
use super::held::Held;
use super::snippet::{self, local};
use crate::model::{Facet, Interval, Options};

/// An expression for the `Facets` that `options` give.
pub fn data(options: &Options, held: Held<'_>) -> TokenStream {
    let mut fields = TokenStream::new();
    let mut patterns = Vec::new();
    let count = |count: &Expr| quote!(__xml::identity::<__xml::usize>(#count));
    for facet in &options.facets {
        for (field, limit) in limits(facet) {
            let text = text_of(limit, held);
            fields.extend(quote!(#field: __xml::Some(#text),));
        }
        match facet {
            Facet::Range(_) | Facet::Above(_) => {}
            Facet::OneOf(values) => {
                let texts = values.iter().map(|value| text_of(value, held));
                fields.extend(
                    quote!(values: __xml::vec![#(__xmlbind::description::Literal::new(#texts)),*],),
                );
            }
            Facet::Length(Interval { from, to, is_inclusive }) => {
                let min = from.iter().map(count);
                let max = to.iter().map(count);
                let step = (!is_inclusive).then(|| quote!(-1));
                fields.extend(quote!(#(min_length: __xml::Some(#min),)* #(max_length: __xml::Some(#max #step),)*));
            }
            Facet::Pattern(pattern) => patterns.push(pattern),
            Facet::Digits(most) => {
                let most = count(most);
                fields.extend(quote!(digits: __xml::Some(#most),));
            }
            Facet::FractionDigits(most) => {
                let most = count(most);
                fields.extend(quote!(fraction_digits: __xml::Some(#most),));
            }
        }
    }
    if !patterns.is_empty() {
        fields.extend(quote!(patterns: __xml::vec![#(__xmlbind::description::PatternFacet::new(#patterns)),*],));
    }
    if let Some(way) = white_space(options) {
        fields.extend(quote!(white_space: __xml::Some(#way),));
    }
    quote!(__xmlbind::description::Facets { #fields ..__xml::Default::default() })
}

/// The `WhiteSpace` that `options` give, if they give one.
pub fn white_space(options: &Options) -> Option<TokenStream> {
    let variant = snippet::standard(options.white_space?);
    Some(quote!(__xmlbind::description::WhiteSpace::#variant))
}

/// A static `FACETS`, and a function `restrict` of a value and its text, if `options` have facets.
pub fn restriction(options: &Options, held: Held<'_>) -> Option<TokenStream> {
    options.facets.first()?;
    let restrict = local("restrict");
    let value = local("value");
    let text = local("text");
    let ty = held.0;
    let data = data(options, held);
    let measures = options.facets.iter().map(|facet| measures(facet, held));
    let feature = options.facets.iter().find_map(|facet| match facet {
        Facet::Pattern(pattern) => {
            Some(quote_spanned!(snippet::ours_at(pattern.span())=> __xml::require_patterns!();))
        }
        _ => None,
    });
    Some(quote! {
        static __FACETS: __xml::LazyLock<__xmlbind::description::Facets> = __xml::LazyLock::new(|| #data);

        fn #restrict(#value: &#ty, #text: &__xml::str) -> __xml::Outcome {
            #feature
            __xml::Measures { #(#measures)* ..__xml::Measures::NONE }.check(&__FACETS, #text)
        }
    })
}

/// The limits that `facet` sets, each with its field in `Facets` and `Measures`.
fn limits(facet: &Facet) -> Vec<(syn::Ident, &Expr)> {
    let limits = match facet {
        Facet::Above(limit) => vec![("min_exclusive", limit)],
        Facet::Range(Interval { from, to, is_inclusive }) => {
            let max = if *is_inclusive { "max_inclusive" } else { "max_exclusive" };
            let from = from.iter().map(|limit| ("min_inclusive", limit));
            from.chain(to.iter().map(|limit| (max, limit))).collect()
        }
        _ => Vec::new(),
    };
    limits.into_iter().map(|(field, limit)| (snippet::standard(field), limit)).collect()
}

/// The fields of `Measures` that `facet` needs.
fn measures(facet: &Facet, held: Held<'_>) -> TokenStream {
    let value = local("value");
    let text = local("text");
    let ty = held.0;
    let compare = |name: &str, method: &str, operand: &Expr| {
        let span = snippet::ours_at(snippet::ends(operand).0);
        let operand = constant(operand, held);
        let name = snippet::standard(name);
        let method = snippet::standard(method);
        quote_spanned!(span=> <#ty as ::core::cmp::#name>::#method(#value, #operand))
    };
    match facet {
        Facet::OneOf(values) => {
            let tests = values.iter().map(|operand| match operand {
                // `NaN` equals nothing.
                Expr::Lit(ExprLit { lit: Lit::Str(word), .. }) if word.value() == "NaN" => {
                    quote!(#text == #word)
                }
                _ => compare("PartialEq", "eq", operand),
            });
            quote!(is_listed: [#(#tests),*].contains(&true),)
        }
        Facet::Length(_) => {
            let length =
                quote_spanned!(snippet::ends(ty).0=> <#ty as __xml::facet::Length>::length(#value));
            quote!(length: __xml::Some(#length),)
        }
        _ => {
            let order = |(field, limit): (syn::Ident, &Expr)| {
                let order = compare("PartialOrd", "partial_cmp", limit);
                quote!(#field: #order,)
            };
            limits(facet).into_iter().map(order).collect()
        }
    }
}

/// A reference to the value of `operand`. A string is read as a document's text would be.
fn constant(operand: &Expr, held: Held<'_>) -> TokenStream {
    let Expr::Lit(ExprLit { lit: Lit::Str(written), .. }) = operand else {
        return quote!(&(#operand));
    };
    let ty = held.0;
    let text = local("text");
    let parse = held.parse();
    quote!({
        static __OPERAND: __xml::facet::Constant<#ty> = __xml::facet::Constant::new(#written);
        __OPERAND.get(|#text| #parse)?
    })
}

/// A `String` with the text of `operand`: as it is written if it is a literal, and else as the value
/// writes itself.
fn text_of(operand: &Expr, held: Held<'_>) -> TokenStream {
    if let Some(text) = literal_text(operand) {
        return quote!(__xml::String::from(#text));
    }
    let code = operand.to_token_stream().to_string().replace(' ', "");
    let spelling = describe::spelling(&quote!(&(#operand)), held.1);
    quote!(#spelling.unwrap_or_else(|| __xml::String::from(#code)))
}

fn literal_text(operand: &Expr) -> Option<String> {
    match operand {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().to_owned()),
        Expr::Lit(ExprLit { lit: Lit::Float(number), .. }) => {
            Some(number.base10_digits().to_owned())
        }
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", literal_text(expr)?))
        }
        Expr::Group(group) => literal_text(&group.expr),
        _ => None,
    }
}
