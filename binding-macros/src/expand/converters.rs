//! Settles what depends on the whole declaration, such as the converter of each parameter and variant.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::snippet::{self, numbered};
use crate::model::{Body, Choice, Declaration, Kind, Options, Parameter};
use crate::types;

/// Gives the members of `declaration` their final converters, and adds the types for those to `items`.
pub fn settle(declaration: &mut Declaration, items: &mut Vec<TokenStream>) {
    // A text value holds exactly what its converter makes.
    let holds_spans = !declaration.is_text_value();
    match &mut declaration.body {
        Body::Record(record) => {
            let has_fields = record.constructor.is_none();
            if let ([first, _], true) = (&mut record.parameters[..], has_fields) {
                first.options.is_first = true;
            }
            for parameter in &mut record.parameters {
                let options = &mut parameter.options;
                options.is_obsolete_field = has_fields && options.obsolete.is_some();
                if holds_spans && is_spanned(value_type(parameter)) {
                    add_span(&mut parameter.converter);
                }
                fill_empty_text(&mut parameter.options, &mut parameter.converter, items);
            }
        }
        Body::Choice(Choice { variants, .. }) => {
            for variant in variants {
                if variant.ty.as_ref().is_some_and(is_spanned) {
                    add_span(&mut variant.converter);
                }
                fill_empty_text(&mut variant.options, &mut variant.converter, items);
                variant.fields.iter_mut().for_each(|record| settle(record, items));
            }
        }
        Body::Enum(_) => {}
    }
}

/// What one piece of text of `parameter` is read as, as far as the spelling shows it.
fn value_type(parameter: &Parameter) -> &Type {
    let spelt = match (parameter.kind, types::items(&parameter.ty)) {
        (Kind::Attributes, Some(Type::Tuple(pair))) => pair.elems.last(),
        (Kind::Attributes, values) => values,
        _ => None,
    };
    types::peeled(spelt.unwrap_or(parameter.spelt_item()), &["Option"])
}

fn is_spanned(ty: &Type) -> bool {
    types::parts(ty).is_some_and(|(name, arguments)| name == "Spanned" && arguments.len() == 1)
}

/// A generic converter could make a `Spanned` or what that holds, and the compiler would not choose.
fn add_span(converter: &mut Option<Type>) {
    let Some(inner) = converter else { return };
    let (first, last) = snippet::ends(inner);
    let close = quote_spanned!(last=> >);
    *inner = Type::Verbatim(quote_spanned!(first=> __xml::WithSpan<#inner #close));
}

/// Makes a converter of the option `if_empty`.
fn fill_empty_text(
    options: &mut Options,
    converter: &mut Option<Type>,
    items: &mut Vec<TokenStream>,
) {
    let Some(text) = &options.if_empty else { return };
    let name = numbered("Fallback", items.len());
    items.push(quote! {
        struct #name;
        impl __xml::facet::Fallback for #name { const TEXT: &'static __xml::str = #text; }
    });
    *converter = Some(Type::Verbatim(if options.is_exactly_empty {
        // The converter must see the white space, and so trims it itself.
        let trims = std::mem::take(&mut options.trim);
        quote!(__xml::facet::IfExactlyEmpty<#name, #trims>)
    } else {
        quote!(__xml::facet::IfEmpty<#name>)
    }));
}
