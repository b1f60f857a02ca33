//! The heads of the generated implementations, with the bounds that their parameters need.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Generics, Type, parse_quote};

use super::spell::local;
use crate::model::{Body, Declaration, Kind};
use crate::types;

/// One place where a declaration reads a type.
struct Use<'a> {
    ty: &'a Type,
    kind: Kind,
    converter: Option<&'a Type>,
}

fn uses(declaration: &Declaration) -> Vec<Use<'_>> {
    match &declaration.body {
        Body::Record(record) => (record.parameters.iter())
            .map(|it| Use {
                ty: it.entry.as_ref().unwrap_or(&it.ty),
                kind: it.kind,
                converter: it.converter.as_ref(),
            })
            .collect(),
        Body::Choice(choice) => (choice.variants.iter())
            .filter_map(|it| {
                let kind = if it.text.is_some() { Kind::Text } else { Kind::Required };
                Some(Use { ty: it.ty.as_ref()?, kind, converter: it.converter.as_ref() })
            })
            .collect(),
        Body::Enum(_) => Vec::new(),
    }
}

/// The generics of `declaration`, each type among them bound by how it is used.
fn bounded(declaration: &Declaration, is_writing: bool) -> Generics {
    let mut generics = declaration.generics.clone();
    for Use { ty, kind, converter } in uses(declaration) {
        for ident in declaration
            .generics
            .type_params()
            .map(|it| &it.ident)
            .filter(|ident| types::mentions(ty, ident))
        {
            let is_list = matches!(kind, Kind::Multiple | Kind::Attributes);
            let made = types::peeled(
                types::items(ty).filter(|_| is_list).unwrap_or(ty),
                &["Option", "Spanned"],
            );
            generics.make_where_clause().predicates.push(match (converter, kind, is_writing) {
                (Some(converter), _, false) => parse_quote!(#converter: __xml::Converter<#made>),
                (Some(converter), _, true) => parse_quote!(#converter: __xml::Formatter<#made>),
                (None, Kind::Context, _) => parse_quote!(#ident: __xml::Clone + 'static),
                (None, kind, false) if kind.is_child() => parse_quote!(#ident: __xml::Bind<'__de>),
                (None, kind, true) if kind.is_child() => parse_quote!(#ident: __xml::ToXml),
                (None, _, false) => parse_quote!(#ident: __xml::FromText<'__de>),
                (None, _, true) => parse_quote!(#ident: __xml::AsText),
            });
        }
    }
    generics
}

/// An implementation of `Bind` with `members`.
pub fn reading(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let mut generics = if declaration.is_broken {
        declaration.generics.clone()
    } else {
        bounded(declaration, false)
    };
    let lifetimes = declaration.generics.lifetimes().map(|it| &it.lifetime);
    generics.params.insert(0, parse_quote!('__de: #(#lifetimes)+*));
    let (parameters, _, bounds) = generics.split_for_impl();
    let (path, arguments, element) =
        (&declaration.path, declaration.generics.split_for_impl().1, local("element"));
    quote! {
        #[automatically_derived]
        impl #parameters __xml::Bind<'__de> for #path #arguments #bounds {
            #members

            #[inline]
            fn from_element(#element: __xml::Element) -> __xml::Result<Self, __xml::Invalid> {
                __xml::from_tree(&#element)
            }
        }
    }
}

/// An implementation of `name`, a trait for writing, with `members`.
pub fn for_writing(
    declaration: &Declaration,
    name: &TokenStream,
    members: &TokenStream,
) -> TokenStream {
    let mut generics = if declaration.is_broken {
        declaration.generics.clone()
    } else {
        bounded(declaration, true)
    };
    if is_generic(declaration) {
        generics.make_where_clause().predicates.push(parse_quote!(Self: __xml::Bind<'static>));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let path = &declaration.path;
    quote!(#[automatically_derived] impl #parameters #name for #path #arguments #bounds { #members })
}

/// An implementation of `ToXml` with `members`.
pub fn writing(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let members = quote! {
        const TERM: __xml::Term = <Self as __xml::Bind<'static>>::TERM;

        #members

        #[inline]
        fn to_element(&self) -> __xml::Result<__xml::Element, __xml::Invalid> {
            __xml::to_tree(self)
        }
    };
    for_writing(declaration, &quote!(__xml::ToXml), &members)
}

/// Implementations that do nothing, for a declaration whose error stops the build anyway.
pub fn stubs(declaration: &Declaration) -> TokenStream {
    let read = reading(declaration, &TokenStream::new());
    let write = declaration.options.write.then(|| writing(declaration, &TokenStream::new()));
    quote!(#read #write)
}

fn is_generic(declaration: &Declaration) -> bool {
    declaration.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)))
}

/// Runs `checks` at compile time, each made from the tokens for `Self as Bind`. Returns what goes
/// beside the implementation, and what goes into a function of it.
///
/// With type parameters the description is known only for each use, so the checks run then.
pub fn checks(
    declaration: &Declaration,
    checks: impl Fn(&TokenStream) -> Vec<TokenStream>,
) -> (TokenStream, TokenStream) {
    if is_generic(declaration) {
        let checks = checks(&quote!(<Self as __xml::Bind<'__de>>));
        return (TokenStream::new(), quote!(#(const { #checks };)*));
    }
    let (path, lifetimes) =
        (&declaration.path, declaration.generics.lifetimes().map(|_| quote!('static)));
    let checks = checks(&quote!(<#path<#(#lifetimes),*> as __xml::Bind<'static>>));
    (quote!(#(const _: () = #checks;)*), TokenStream::new())
}
