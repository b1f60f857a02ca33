//! The structs and enums that a block defines.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Attribute, Ident, Meta};

use super::default;
use super::snippet::{ours_at, unlinted};
use crate::model::{Body, Choice, Declaration, Form, Variant};

/// A doc comment, unless `attributes` has one.
pub fn doc_unless_given(attributes: &[Attribute], text: &str) -> Option<TokenStream> {
    let is_doc =
        |it: &Attribute| matches!(&it.meta, Meta::NameValue(it) if it.path.is_ident("doc"));
    (!attributes.iter().any(is_doc)).then(|| quote!(#[doc = #text]))
}

/// `unknown` is the type of a fallback that uses its generic parameters.
pub fn of(declaration: &Declaration, unknown: Option<&TokenStream>) -> TokenStream {
    let Declaration { attributes, visibility, ident, .. } = declaration;
    let (summary, keyword, members, allowed) = match &declaration.body {
        Body::Record(_) if declaration.is_own() => return TokenStream::new(),
        Body::Record(record) => {
            let summary = match &record.form {
                Form::Named(names) if !names.is_empty() => {
                    format!("The element `<{}>`.", names[0].local)
                }
                Form::Group => "A group of attributes and children.".to_owned(),
                _ => "An element.".to_owned(),
            };
            let fields = record.parameters.iter().map(|parameter| {
                let (attributes, ident, ty) =
                    (&parameter.attributes, unlinted(&parameter.ident), &parameter.ty);
                quote!(#(#attributes)* #ident: #ty)
            });
            let fields = fields.chain(unknown.map(|ty| quote!(__unknown: #ty)));
            (summary, "struct", quote!(#(#fields),*), None)
        }
        Body::Choice(Choice { variants, .. }) | Body::Enum(variants) => {
            let is_choice = matches!(declaration.body, Body::Choice(_));
            let what = if is_choice { "elements" } else { "text values" };
            let allowed =
                share_a_word(ident, variants).then(|| quote!(#[allow(clippy::enum_variant_names)]));
            let variants = variants.iter().map(variant);
            (format!("One of several {what}."), "enum", quote!(#(#variants),*), allowed)
        }
    };
    let (doc, span) = (doc_unless_given(attributes, &summary), ours_at(ident.span()));
    let attributes = default::other_attributes(declaration);
    let (keyword, parameters) = (Ident::new(keyword, span), &declaration.generics.params);
    // Without brackets of ours, the compiler would offer to make a misspelt type a generic
    // parameter here but not in the implementations, and so report it twice.
    quote_spanned!(span=> #doc #attributes #allowed #visibility #keyword #ident<#parameters> { #members })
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

fn variant(variant: &Variant) -> TokenStream {
    let Variant { attributes, ident, .. } = variant;
    let summary = match variant.naming.names.first() {
        _ if variant.text.is_some() => "Text.".to_owned(),
        Some(name) if variant.naming.is_explicit && !name.local.is_empty() => {
            format!("`{}` in the document.", name.local)
        }
        _ => format!("The variant `{ident}`."),
    };
    let doc = doc_unless_given(attributes, &summary);
    // The inner brackets make the field part of the macro's code, on which lints are silent.
    let (ident, held) = (unlinted(ident), variant.ty.iter());
    quote!(#doc #(#attributes)* #ident #(((#held)))*)
}
