//! Reading and writing an `enum` of text values.

use proc_macro2::TokenStream;
use quote::quote;

use super::spell::local;
use crate::model::{Declaration, Variant};

pub fn of(declaration: &Declaration, variants: &[Variant]) -> TokenStream {
    let (ident, text, out) = (&declaration.ident, local("text"), local("out"));
    let idents: Vec<_> = variants.iter().map(|variant| &variant.ident).collect();
    let firsts: Vec<&str> =
        variants.iter().map(|variant| variant.naming.names[0].local.as_str()).collect();
    let patterns = variants.iter().map(|variant| {
        let values = variant.naming.names.iter().map(|name| &name.local);
        quote!(#(#values)|*)
    });
    let visibility = &declaration.visibility;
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
            #[inline]
            fn parse(#text: &__xml::str) -> __xml::Result<Self, __xml::Invalid> {
                match #text {
                    #(#patterns => __xml::Ok(Self::#idents),)*
                    _ => __xml::Err(__xml::not_among(#text, &[#(#firsts),*])),
                }
            }
        }

        #[automatically_derived]
        impl __xml::ToText for #ident {
            #[inline]
            fn format(&self, #out: &mut __xml::Output<'_>) -> __xml::Result<(), __xml::Invalid> {
                #out.push_str(Self::as_xml_str(self));
                __xml::Ok(())
            }
        }
    }
}
