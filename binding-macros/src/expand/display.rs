//! `#[xml(display)]`: `Display` and `FromStr`, by way of the type's own `ToText` and `Value`.

use proc_macro2::TokenStream;
use quote::quote;

use super::generics;
use super::snippet::local;
use crate::model::Declaration;

pub fn of(declaration: &Declaration) -> Option<TokenStream> {
    if !declaration.options.display || !declaration.is_text_value() {
        return None;
    }
    let (parameters, _, clause) = declaration.generics.split_for_impl();
    let bounds = clause.into_iter().flat_map(|clause| &clause.predicates);
    let bounds = quote!(where #(#bounds,)* Self: __xml::Value + __xml::ToText);
    let this = generics::this(declaration);
    let text = local("text");
    let out = local("out");
    Some(quote! {
        #[automatically_derived]
        impl #parameters ::core::fmt::Display for #this #bounds {
            fn fmt(&self, #out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __xml::display(self, #out)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::str::FromStr for #this #bounds {
            type Err = __xml::Invalid;

            fn from_str(#text: &__xml::str) -> __xml::Result<Self, __xml::Invalid> {
                __xml::parse_alone(#text)
            }
        }
    })
}
