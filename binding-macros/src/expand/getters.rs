//! The functions of a record: `new`, a getter for each parameter, and `into_parts`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Ident, Type};

use super::access::{Access, Block};
use super::snippet::{self, numbered, unlinted};
use super::{builder, docs};
use crate::model::{Declaration, Parameter, Record};

pub fn of(declaration: &Declaration, record: &Record, block: &Block<'_>) -> Option<TokenStream> {
    if declaration.is_own() {
        return None;
    }
    let Declaration { visibility, ident, .. } = declaration;
    let (parameters, arguments, _) = declaration.generics.split_for_impl();
    let fields: Vec<Ident> = record.parameters.iter().map(|it| unlinted(&it.ident)).collect();
    let types: Vec<&Type> = record.parameters.iter().map(|it| &it.ty).collect();
    // As a pattern, a name such as `Name` could stand for a unit struct or a constant.
    let inputs: Vec<Ident> = (fields.iter().enumerate())
        .map(|(index, field)| match field.to_string().starts_with(char::is_uppercase) {
            true => numbered("part", index),
            false => field.clone(),
        })
        .collect();
    let parts = (!fields.is_empty()).then(|| quote!((#(self.#fields,)*)));
    let getters = each(declaration, record, block);
    // Clippy's limit, about which it speaks even in the code of a macro.
    let allowed = (inputs.len() > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    Some(quote! {
        impl #parameters #ident #arguments {
            /// Makes a value from its parts.
            #[inline]
            #[must_use]
            #allowed
            #visibility fn new(#(#inputs: #types),*) -> Self { Self { #(#fields: #inputs),* } }

            #getters

            /// Takes the value apart, in the order of its parameters.
            #[inline]
            #visibility fn into_parts(self) -> (#(#types,)*) { #parts }
        }
    })
}

/// The methods for each parameter.
pub fn each(declaration: &Declaration, record: &Record, block: &Block<'_>) -> TokenStream {
    let visibility = &declaration.visibility;
    let one = |parameter: &Parameter| {
        let field = unlinted(&parameter.ident);
        let passed = (parameter.attributes.iter())
            .filter(|it| it.path().is_ident("doc") || it.path().is_ident("deprecated"));
        let doc =
            docs::after(&parameter.attributes, &docs::of_parameter(parameter, block.declarations));
        let allowed =
            (field == "iter").then(|| quote!(#[allow(clippy::iter_not_returning_iterator)]));
        let (output, code) = getter(&field, &parameter.ty, block);
        quote!(#(#passed)* #doc #allowed #[inline] #[must_use] #visibility fn #field(&self) -> #output { #code })
    };
    record.parameters.iter().map(one).chain(builder::methods(declaration)).collect()
}

/// The type that the getter returns, and its body.
fn getter(field: &Ident, ty: &Type, block: &Block<'_>) -> (TokenStream, TokenStream) {
    if let Some(inner) = block.inside_option(ty) {
        return match block.access(inner) {
            Access::Copied => (quote!(#ty), quote!(self.#field)),
            Access::Dereferenced(target) => {
                (quote!(__xml::Option<&#target>), quote!(self.#field.as_deref()))
            }
            Access::Borrowed => (quote!(__xml::Option<&#inner>), quote!(self.#field.as_ref())),
        };
    }
    let this = quote!(self);
    let span = snippet::ours_at(snippet::ends(ty).0);
    let borrowed = quote_spanned!(span=> &#this.#field);
    match block.access(ty) {
        Access::Copied => (quote!(#ty), quote!(self.#field)),
        Access::Dereferenced(target) => (quote!(&#target), borrowed),
        Access::Borrowed => (quote!(&#ty), borrowed),
    }
}
