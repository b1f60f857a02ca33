//! A value that holds another: a newtype, or the variant of an `enum` that takes every other text.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::snippet::{self, local};
use super::{generics, read, write};
use crate::model::{Declaration, Record};

/// The type that is held, and its converter.
#[derive(Clone, Copy)]
pub struct Held<'a>(pub &'a Type, pub Option<&'a Type>);

impl Held<'_> {
    /// The trait that reads it, as the start of a path.
    fn reader(self) -> TokenStream {
        let Self(ty, with) = self;
        match with {
            Some(with) => quote!(<#with as __xml::Converter<#ty>>),
            None => quote!(<#ty as __xml::FromText<'static>>),
        }
    }

    /// Reads it from the `&str` called `text`.
    pub fn parse(self) -> TokenStream {
        let (reader, text) = (self.reader(), local("text"));
        match self.1 {
            Some(_) => quote!(__xml::without_document(#text, #reader::parse)),
            None => quote!(#reader::parse_alone(#text)),
        }
    }

    /// Reads it from the `Text` called `text`.
    pub fn parse_in_place(self) -> TokenStream {
        let (reader, text) = (self.reader(), local("text"));
        match self.1 {
            Some(_) => quote!(#reader::parse(#text)),
            None => quote!(#reader::from_text(#text, __xml::None)),
        }
    }

    /// Writes the reference called `value` to `out`.
    pub fn format(self) -> TokenStream {
        let (Self(ty, with), value, out) = (self, local("value"), local("out"));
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

pub fn newtype(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let parameter = record.parameters.first()?;
    let (held, member) = (Held(&parameter.ty, parameter.converter.as_ref()), &parameter.member);
    let (text, value, out) = (local("text"), local("value"), local("out"));
    let skipped = read::skipped(record);
    let wrap = |parse| {
        checked(declaration, quote!(#parse.map(|#value| Self { #member: #value, #skipped })))
    };
    let (parse, parse_in_place) = (wrap(held.parse()), wrap(held.parse_in_place()));
    let (reader, trim, ty) = (held.reader(), parameter.options.trim, held.0);
    let keeps_space = quote!(const KEEPS_SPACE: __xml::bool = #reader::KEEPS_SPACE & !#trim;);
    let marker =
        held.1.is_none().then(|| quote!(const IS_MARKER: __xml::bool = #reader::IS_MARKER;));
    let reading = quote! {
        #keeps_space
        #marker

        #[inline]
        fn parse(#text: &__xml::str) -> __xml::Result<Self, __xml::Invalid> { #parse }

        #[inline]
        fn parse_in_place(#text: __xml::Text<'_>) -> __xml::Result<Self, __xml::Invalid> { #parse_in_place }
    };
    let (check, format) = (write::check(declaration), held.format());
    let as_text = (held.1.is_none() && check.is_none()).then(|| {
        let inner = quote_spanned!(snippet::ends(ty).0=> <#ty as __xml::AsText>::value);
        quote! {
            #[inline]
            fn as_text(&self) -> __xml::Option<&__xml::str> { __xml::ToText::as_text(#inner(&self.#member)) }
        }
    });
    let writing = quote! {
        #keeps_space
        #marker
        #as_text

        #[inline]
        fn format(&self, #out: &mut __xml::Output<'_>) -> __xml::Outcome {
            #check
            let #value = &self.#member;
            #format
        }
    };
    Some(generics::value(declaration, &reading, &held.bound_for_writing(), &writing))
}
