//! A value that holds another: a newtype, or the variant of an `enum` that takes every other text.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::read;
use super::snippet::local;
use crate::model::Declaration;

/// The type that is held, and its converter.
#[derive(Clone, Copy)]
pub struct Held<'a>(pub &'a Type, pub Option<&'a Type>);

impl Held<'_> {
    /// The trait that reads it, as the start of a path.
    pub fn reader(self) -> TokenStream {
        let Self(ty, with) = self;
        match with {
            Some(with) => quote!(<#with as __xml::Converter<#ty>>),
            None => quote!(<#ty as __xml::FromText<'static>>),
        }
    }

    /// Reads it from the `&str` called `text`.
    pub fn parse(self) -> TokenStream {
        let reader = self.reader();
        let text = local("text");
        match self.1 {
            Some(_) => quote!(__xml::without_document(#text, #reader::parse)),
            None => quote!(#reader::parse_alone(#text)),
        }
    }

    /// Reads it from the `Text` called `text`.
    pub fn parse_in_place(self) -> TokenStream {
        let reader = self.reader();
        let text = local("text");
        match self.1 {
            Some(_) => quote!(#reader::parse(#text)),
            None => quote!(#reader::from_text(#text, __xml::None)),
        }
    }

    /// Writes the reference called `value` to `out`.
    pub fn format(self) -> TokenStream {
        let Self(ty, with) = self;
        let value = local("value");
        let out = local("out");
        match with {
            Some(with) => quote!(<#with as __xml::Formatter<#ty>>::format(#value, #out)),
            None => quote!(__xml::ToText::format(<#ty as __xml::AsText>::value(#value), #out)),
        }
    }

    /// What writing needs. Under `for`, a bound that fails leaves the trait out, and is no error.
    pub fn bound_for_writing(self) -> TokenStream {
        let Self(ty, with) = self;
        match with {
            Some(with) => quote!(for<'__any> #with: __xml::Formatter<#ty>,),
            None => quote!(for<'__any> #ty: __xml::AsText,),
        }
    }
}

/// Runs the `check` of `declaration`, if it has one, on the `Result` that `parse` gives.
pub fn checked(declaration: &Declaration, parse: TokenStream) -> TokenStream {
    let value = local("value");
    match read::verdict(declaration, &quote!(&#value)) {
        Some(verdict) => quote!({ let #value: Self = #parse?; #verdict.map(|()| #value) }),
        None => parse,
    }
}
