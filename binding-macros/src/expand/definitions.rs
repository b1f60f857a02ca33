//! The structs and enums that a block defines.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Type};

use crate::model::{Body, Declaration, Form, Variant};

/// A doc comment, unless `attributes` has one.
pub fn doc_unless_given(attributes: &[Attribute], text: &str) -> Option<TokenStream> {
    (!attributes.iter().any(|attribute| attribute.path().is_ident("doc")))
        .then(|| quote!(#[doc = #text]))
}

/// A stub boxes what closes a cycle, so that its type has a size.
fn stored(ty: &Type, closes_cycle: bool) -> TokenStream {
    if closes_cycle { quote!(::std::boxed::Box<#ty>) } else { quote!(#ty) }
}

pub fn of(declaration: &Declaration) -> Option<TokenStream> {
    let Declaration { attributes, visibility, ident, generics, .. } = declaration;
    let (summary, item) = match &declaration.body {
        Body::Record(record) if record.constructor.is_some() => return None,
        Body::Record(record) => {
            let summary = match &record.form {
                Form::Named(names) if !names.is_empty() => {
                    format!("The element `<{}>`.", names[0].local)
                }
                Form::Group => "A run of attributes and children.".to_owned(),
                _ => "An element.".to_owned(),
            };
            let fields = record.parameters.iter().map(|parameter| {
                let (attributes, ident) = (&parameter.attributes, &parameter.ident);
                let ty = stored(&parameter.ty, parameter.closes_cycle);
                quote!(#(#attributes)* #ident: #ty)
            });
            (summary, quote!(struct #ident #generics { #(#fields),* }))
        }
        Body::Choice(choice) => {
            let variants = choice.variants.iter().map(variant);
            (
                "One of several elements.".to_owned(),
                quote!(enum #ident #generics { #(#variants),* }),
            )
        }
        Body::Enum(values) => {
            let variants = values.iter().map(variant);
            (
                "One of several text values.".to_owned(),
                quote!(enum #ident #generics { #(#variants),* }),
            )
        }
    };
    let doc = doc_unless_given(attributes, &summary);
    // The names and sizes of fields follow the XML format, which the author often cannot change.
    Some(quote! {
        #doc
        #(#attributes)*
        #[allow(dead_code, clippy::struct_field_names, clippy::struct_excessive_bools)]
        #[allow(clippy::enum_variant_names, clippy::large_enum_variant)]
        #visibility #item
    })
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
    let held = variant.ty.iter().map(|ty| stored(ty, variant.closes_cycle));
    quote!(#doc #(#attributes)* #ident #((#held))*)
}
