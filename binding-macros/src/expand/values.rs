//! Reading and writing an `enum` of text values.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::snippet::{self, local};
use crate::model::{Declaration, Name, Variant};

pub fn of(declaration: &Declaration, variants: &[Variant]) -> TokenStream {
    let (ident, visibility, out) = (&declaration.ident, &declaration.visibility, local("out"));
    let idents: Vec<&Ident> = variants.iter().map(|variant| &variant.ident).collect();
    let firsts: Vec<String> = variants.iter().map(first_spelling).collect();
    let (read, write) = match declaration.options.qname {
        true => qualified(variants, &idents),
        false => plain(variants, &idents, &firsts),
    };
    // The name leaves `as_str` free for the user.
    quote! {
        impl #ident {
            /// The text that stands for this value in a document.
            #[inline]
            #[must_use]
            #visibility const fn as_xml_str(&self) -> &'static __xml::str {
                match self { #(Self::#idents => #firsts,)* }
            }
        }

        #[automatically_derived]
        impl __xml::Value for #ident {
            #read
        }

        #[automatically_derived]
        impl __xml::ToText for #ident {
            #[inline]
            fn format(&self, #out: &mut __xml::Output<'_>) -> __xml::Result<(), __xml::Invalid> {
                #write
            }
        }
    }
}

fn first_spelling(variant: &Variant) -> String {
    let Name { prefix, local, .. } = &variant.naming.names[0];
    if prefix.is_empty() { local.clone() } else { format!("{prefix}:{local}") }
}

/// The methods of `Value` and the body of `ToText::format`, for variants that are compared as text.
fn plain(variants: &[Variant], idents: &[&Ident], firsts: &[String]) -> (TokenStream, TokenStream) {
    let (text, out) = (local("text"), local("out"));
    let patterns = variants.iter().map(|variant| {
        let values = variant.naming.names.iter().map(|name| &name.local);
        quote!(#(#values)|*)
    });
    let read = quote! {
        #[inline]
        fn parse(#text: &__xml::str) -> __xml::Result<Self, __xml::Invalid> {
            match #text {
                #(#patterns => __xml::Ok(Self::#idents),)*
                _ => __xml::Err(__xml::not_among(#text, &[#(#firsts),*])),
            }
        }
    };
    (read, quote!(#out.push_str(Self::as_xml_str(self)); __xml::Ok(())))
}

/// The same for variants that are qualified names.
fn qualified(variants: &[Variant], idents: &[&Ident]) -> (TokenStream, TokenStream) {
    let (text, out, index) = (local("text"), local("out"), local("index"));
    let names: Vec<_> = variants.iter().map(|it| snippet::names(&it.naming.names)).collect();
    let patterns = (0..variants.len())
        .map(|index| if index + 1 < variants.len() { quote!(#index) } else { quote!(_) });
    let all = quote!(const { &[#(#names),*] });
    let pick = quote!(|#index| match #index { #(#patterns => Self::#idents,)* });
    let read = quote! {
        fn parse(#text: &__xml::str) -> __xml::Result<Self, __xml::Invalid> {
            __xml::parse_variant(#text, #all).map(#pick)
        }

        fn parse_in_place(#text: __xml::Text<'_>) -> __xml::Result<Self, __xml::Invalid> {
            __xml::read_variant(#text, #all).map(#pick)
        }
    };
    let write = quote!(match self { #(Self::#idents => __xml::write_variant(const { &(#names)[0] }, #out),)* });
    (read, write)
}
