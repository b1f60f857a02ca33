//! What a declaration with an error expands to, so that the code which uses it adds no errors.
//!
//! The fallback leans on a type that has the error's own error within it. The compiler shows that
//! error once, and says nothing about anything that involves such a type.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{GenericParam, Type, parse_quote};

use super::access::Block;
use super::{builder, definitions, generics, getters};
use crate::model::{Body, Choice, Declaration, Origin};

/// Returns what goes into the user's module, and what needs the library.
pub fn of(
    declaration: &Declaration,
    error: &syn::Error,
    block: &Block<'_>,
) -> (TokenStream, TokenStream) {
    if declaration.origin == Origin::DerivedBind {
        return (TokenStream::new(), derived(declaration));
    } else if declaration.is_own() {
        return (TokenStream::new(), generics::fallback(declaration));
    }
    let Declaration { visibility, ident, .. } = declaration;
    let (names, uses): (Vec<_>, Vec<_>) = (declaration.generics.params.iter())
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => {
                Some((quote!(#lifetime), quote!(&#lifetime ())))
            }
            GenericParam::Type(syn::TypeParam { ident, .. }) => {
                Some((quote!(#ident), quote!(*const #ident)))
            }
            GenericParam::Const(_) => None,
        })
        .unzip();
    let alias = format_ident!("__Invalid{}", ident, span = proc_macro2::Span::call_site());
    let unknown = quote!(#alias<#(#names),*>);
    let error = error.clone().into_iter().next().map(syn::Error::into_compile_error);
    let repaired = with_valid_types(declaration, &unknown);
    let definition = definitions::of(
        &repaired,
        block.declarations,
        &TokenStream::new(),
        (!names.is_empty()).then_some(&unknown),
    );
    let (parameters, arguments, _) = declaration.generics.split_for_impl();
    let read_and_write = generics::fallback(declaration);
    let this = quote!(#ident #arguments);
    // A parameter may have been lost, so any getter and any arguments of `new` will do.
    let (members, is_record) = match &repaired.body {
        Body::Record(record) => {
            let getters =
                (!declaration.is_newtype()).then(|| getters::each(&repaired, record, block));
            let builder = builder::fallback(declaration, &unknown);
            (quote!(#visibility const new: #unknown = loop {}; #builder #getters), true)
        }
        Body::Choice(_) => (TokenStream::new(), false),
        Body::Enum(_) => {
            (quote!(#visibility const fn as_xml_str(&self) -> &'static __xml::str { "" }), false)
        }
    };
    let deref = is_record.then(|| {
        quote! {
            impl #parameters ::core::ops::Deref for #this {
                type Target = #unknown;
                fn deref(&self) -> &Self::Target { loop {} }
            }
        }
    });
    let items = quote! {
        #[doc(hidden)]
        #visibility type #unknown = <[(#(#uses,)*); #error] as ::core::iter::IntoIterator>::Item;
        #definition
    };
    (items, quote!(impl #parameters #this { #members } #deref #read_and_write))
}

/// It serves as the entry of any map, and leaves no import of a converter unused.
fn derived(declaration: &Declaration) -> TokenStream {
    let mut generics = declaration.generics.clone();
    generics.params.extend::<[GenericParam; 2]>([parse_quote!(__K), parse_quote!(__V)]);
    let (parameters, _, bounds) = generics.split_for_impl();
    let read_and_write = generics::fallback(declaration);
    let this = generics::this(declaration);
    let records = declaration.variant_records().chain([declaration]);
    let converters = (records.flat_map(Declaration::parameters).map(|it| &it.converter))
        .chain(declaration.variants().iter().map(|it| &it.converter))
        .flatten();
    quote! {
        #read_and_write
        impl #parameters __xml::Entry<__K, __V> for #this #bounds {
            const HAS_DROP: __xml::bool = false;
            fn split(self) -> (__K, __V) { #(let _: #converters;)* loop {} }
        }
        __xml::if_writing!({
            impl #parameters __xml::WriteEntry<__K, __V> for #this #bounds {
                fn write_entry(_: &__K, _: &__V, _: &mut __xml::Serializer, _: __xml::Place) -> __xml::Outcome { loop {} }
            }
        } else {});
    }
}

fn with_valid_types(declaration: &Declaration, unknown: &TokenStream) -> Declaration {
    let mut repaired = declaration.clone();
    let types: Vec<&mut Type> = match &mut repaired.body {
        _ if !declaration.has_invalid_types => Vec::new(),
        Body::Record(record) => record.parameters.iter_mut().map(|it| &mut it.ty).collect(),
        Body::Choice(Choice { variants, .. }) | Body::Enum(variants) => {
            variants.iter_mut().filter_map(|it| it.ty.as_mut()).collect()
        }
    };
    types.into_iter().for_each(|ty| *ty = Type::Verbatim(unknown.clone()));
    repaired
}
