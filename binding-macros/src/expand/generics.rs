//! The heads of the generated implementations, with the bounds that their parameters need.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, GenericParam};

use super::snippet::local;
use crate::model::{Body, Declaration, Kind, Need, Role};
use crate::types;

/// The declared type, with its generic arguments.
pub fn this(declaration: &Declaration) -> TokenStream {
    let Declaration { path, arguments, .. } = declaration;
    if arguments.is_empty() { quote!(#path) } else { quote!(#path<#(#arguments),*>) }
}

/// The generic parameters, as an implementation declares them.
fn parameters(declaration: &Declaration) -> impl Iterator<Item = GenericParam> + '_ {
    declaration.generics.params.iter().cloned().map(|mut parameter| {
        match &mut parameter {
            GenericParam::Type(it) => (it.eq_token, it.default) = (None, None),
            GenericParam::Const(it) => (it.eq_token, it.default) = (None, None),
            GenericParam::Lifetime(_) => {}
        }
        parameter
    })
}

fn needs(declaration: &Declaration) -> &[Need] {
    if declaration.error.is_some() { &[] } else { &declaration.needs }
}

fn bound_for_reading(Need { ty, role }: &Need, input: &TokenStream) -> TokenStream {
    match role {
        Role::Child => quote!(#ty: __xml::Bind<#input>,),
        Role::Text => quote!(#ty: __xml::FromText<#input>,),
        Role::Converted(converter) => quote!(#converter: __xml::Converter<#ty>,),
        Role::Collection => quote!(#ty: __xmlbind::Collection<Item: __xml::Bind<#input>>,),
        Role::Context => quote!(#ty: __xml::Clone + 'static,),
    }
}

fn bound_for_writing(Need { ty, role }: &Need) -> Option<TokenStream> {
    match role {
        Role::Child => Some(quote!(#ty: __xml::ToXml,)),
        Role::Text => Some(quote!(#ty: __xml::AsText,)),
        Role::Converted(converter) => Some(quote!(#converter: __xml::Formatter<#ty>,)),
        Role::Collection | Role::Context => None,
    }
}

/// Whether it reads a type such as `Cow<'static, str>`, which can borrow from static input alone.
fn borrows_for_ever(declaration: &Declaration) -> bool {
    let is_static = |ty: &syn::Type| types::lifetimes(ty).iter().any(|it| it.ident == "static");
    match &declaration.body {
        Body::Record(record) => (record.parameters.iter())
            .any(|it| it.kind != Kind::Context && it.converter.is_none() && is_static(&it.ty)),
        Body::Choice(choice) => (choice.variants.iter())
            .any(|it| it.converter.is_none() && it.ty.as_ref().is_some_and(is_static)),
        Body::Enum(_) => false,
    }
}

/// An implementation of `Bind` with `members`.
pub fn reading(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let lifetimes = declaration.generics.lifetimes().map(|it| &it.lifetime);
    let lifetimes = lifetimes.map(|it| quote!(#it));
    let outlived = lifetimes.chain(borrows_for_ever(declaration).then(|| quote!('static)));
    let bounds = needs(declaration).iter().map(|need| bound_for_reading(need, &quote!('__de)));
    let (parameters, this, element) =
        (parameters(declaration), this(declaration), local("element"));
    quote! {
        #[automatically_derived]
        impl<'__de: #(#outlived)+*, #(#parameters),*> __xml::Bind<'__de> for #this where #(#bounds)* {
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
    // Writing goes by the description, which is part of reading.
    let read = needs(declaration).iter().map(|need| bound_for_reading(need, &quote!('static)));
    let write = needs(declaration).iter().filter_map(bound_for_writing);
    let (parameters, this) = (parameters(declaration), this(declaration));
    quote! {
        #[automatically_derived]
        impl<#(#parameters),*> #name for #this where #(#read)* #(#write)* { #members }
    }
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

pub fn is_generic(declaration: &Declaration) -> bool {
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
    let arguments = declaration.arguments.iter().map(|argument| match argument {
        GenericArgument::Lifetime(_) => quote!('static),
        _ => quote!(#argument),
    });
    let path = &declaration.path;
    let checks = checks(&quote!(<#path<#(#arguments),*> as __xml::Bind<'static>>));
    (quote!(#(const _: () = #checks;)*), TokenStream::new())
}
