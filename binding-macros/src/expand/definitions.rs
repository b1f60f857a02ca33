//! The structs and enums that a block defines.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::snippet::{ours_at, unlinted};
use super::{builder, default, docs};
use crate::model::{Body, Choice, Declaration, Variant};

/// `unknown` is the type of a fallback that uses its generic parameters.
pub fn of(
    declaration: &Declaration,
    block: &[Declaration],
    library: &dyn ToTokens,
    unknown: Option<&TokenStream>,
) -> TokenStream {
    let Declaration { attributes, visibility, ident, .. } = declaration;
    let (keyword, members, ours) = match &declaration.body {
        _ if declaration.is_own() => return TokenStream::new(),
        Body::Record(record) if declaration.is_newtype() => {
            let held = record.parameters.iter().map(|it| &it.ty);
            let doc = docs::after(attributes, "A text value.");
            return quote_spanned!(ours_at(ident.span())=> #(#attributes)* #doc #visibility struct #ident(#(#held)*););
        }
        Body::Record(record) => {
            let fields = record.parameters.iter().map(|parameter| {
                let attributes = &parameter.attributes;
                let field = builder::field(declaration, parameter);
                quote!(#(#attributes)* #field)
            });
            let fields = fields.chain(unknown.map(|ty| quote!(__unknown: #ty)));
            ("struct", quote!(#(#fields),*), builder::derive(declaration, block, library))
        }
        Body::Choice(Choice { variants, .. }) | Body::Enum(variants) => {
            let allowed =
                share_a_word(ident, variants).then(|| quote!(#[allow(clippy::enum_variant_names)]));
            let variants = variants.iter().map(|it| variant(it, declaration, block));
            ("enum", quote!(#(#variants),*), allowed)
        }
    };
    let doc = docs::after(attributes, &docs::of_type(declaration));
    let span = ours_at(ident.span());
    let attributes = default::other_attributes(declaration);
    let keyword = Ident::new(keyword, span);
    let parameters = &declaration.generics.params;
    // Without brackets of ours, the compiler would offer to make a misspelt type a generic
    // parameter here but not in the implementations, and so report it twice.
    quote_spanned!(span=> #attributes #doc #ours #visibility #keyword #ident<#parameters> { #members })
}

/// Whether clippy may object to the names of the variants, which follow the XML format.
fn share_a_word(ident: &Ident, variants: &[Variant]) -> bool {
    let own = ident.to_string();
    let names: Vec<String> = variants.iter().map(|it| it.ident.to_string()).collect();
    let words: Vec<String> = names.iter().map(|name| name.to_snake_case()).collect();
    let all_have_one = |word: fn(&str) -> Option<&str>| {
        words.windows(2).all(|pair| word(&pair[0]) == word(&pair[1]))
    };
    names.len() >= 3
        && (names.iter().any(|name| name.starts_with(&own) || name.ends_with(&own))
            || all_have_one(|name| name.split('_').next())
            || all_have_one(|name| name.rsplit('_').next()))
}

fn variant(variant: &Variant, around: &Declaration, block: &[Declaration]) -> TokenStream {
    let Variant { attributes, ident, .. } = variant;
    let doc = docs::after(attributes, &docs::of_variant(variant, around, block));
    // The inner brackets make the field part of the macro's code, on which lints are silent.
    let ident = unlinted(ident);
    let held = variant.ty.iter();
    quote!(#(#attributes)* #doc #ident #(((#held)))*)
}
