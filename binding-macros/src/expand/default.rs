//! `#[derive(Default)]` on a record that declares defaults, which the standard derive cannot see.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use super::snippet::{self, unlinted};
use crate::model::{Body, Declaration, Parameter, Record};
use crate::tokens;

/// The record, if the macro implements `Default` for it in the place of the derive.
fn replaced(declaration: &Declaration) -> Option<&Record> {
    let Body::Record(record) = &declaration.body else { return None };
    let parameters = || record.parameters.iter();
    let is_derived = has_derive(declaration, "Default");
    // This attribute belongs to another crate's derive of the same name.
    let has_own_defaults =
        parameters().flat_map(|it| &it.attributes).any(|it| it.path().is_ident("default"));
    let has_defaults = parameters().any(|it| it.default.is_some());
    (is_derived && has_defaults && !has_own_defaults && !declaration.is_own()).then_some(record)
}

/// Whether it derives the standard trait `name`.
pub fn has_derive(declaration: &Declaration, name: &str) -> bool {
    declaration.attributes.iter().filter_map(derives).flatten().any(|it| is_standard(&it, name))
}

fn derives(attribute: &Attribute) -> Option<Punctuated<Path, Token![,]>> {
    if !is_standard(attribute.path(), "derive") {
        return None;
    }
    attribute.parse_args_with(Punctuated::parse_terminated).ok()
}

fn is_default(path: &Path) -> bool {
    is_standard(path, "Default")
}

/// Whether `path` is `name`, bare or within the standard library.
fn is_standard(path: &Path, name: &str) -> bool {
    let mut names = path.segments.iter().map(|segment| &segment.ident);
    names.next_back().is_some_and(|last| last == name)
        && names.next().is_none_or(|root| root == "std" || root == "core")
}

/// The attributes of the type, without a derive that [`of`] replaces.
pub fn other_attributes(declaration: &Declaration) -> TokenStream {
    let is_replaced = replaced(declaration).is_some();
    let one = |attribute: &Attribute| match derives(attribute).filter(|_| is_replaced) {
        Some(paths) if paths.iter().any(is_default) => {
            let derive = attribute.path();
            let others = paths.iter().filter(|it| !is_default(it));
            quote!(#[#derive(#(#others),*)])
        }
        _ => attribute.to_token_stream(),
    };
    declaration.attributes.iter().map(one).collect()
}

pub fn of(declaration: &Declaration) -> Option<TokenStream> {
    let record = replaced(declaration)?;
    let ident = &declaration.ident;
    let (parameters, arguments, _) = declaration.generics.split_for_impl();
    let generic: Vec<_> = declaration.generics.type_params().map(|it| &it.ident).collect();
    // A type such as `T::Item` needs a bound of its own, as the derive gives it.
    let undeclared = record.parameters.iter().filter(|it| it.default.is_none()).map(|it| &it.ty);
    let dependent = undeclared.filter(|ty| generic.iter().any(|name| tokens::mentions(ty, name)));
    let fields = record.parameters.iter().map(|it| unlinted(&it.ident));
    let values = record.parameters.iter().map(|it| value(declaration, it));
    let (bounds, body) = match declaration.error {
        Some(_) => (TokenStream::new(), quote!(loop {})),
        None => (
            quote!(#(#generic: ::core::default::Default,)* #(#dependent: ::core::default::Default,)*),
            quote!(Self { #(#fields: #values),* }),
        ),
    };
    Some(quote! {
        #[automatically_derived]
        impl #parameters ::core::default::Default for #ident #arguments where #bounds {
            #[inline]
            fn default() -> Self { #body }
        }
    })
}

fn value(declaration: &Declaration, parameter: &Parameter) -> TokenStream {
    let span = snippet::ours_at(snippet::ends(&parameter.ty).0);
    let of_type = quote_spanned!(span=> ::core::default::Default::default());
    let calls_itself = words(parameter).windows(4).any(|it| {
        (it[0] == "Self" || declaration.ident == it[0]) && it[1..] == [":", ":", "default"]
    });
    declared(parameter).filter(|_| !calls_itself).unwrap_or(of_type)
}

/// The declared default, as an expression that can appear in any function.
pub fn declared(parameter: &Parameter) -> Option<TokenStream> {
    let declared = snippet::typed_default(parameter)?;
    // While reading, the expression is in a function that returns an `Option`.
    Some(match words(parameter).iter().any(|word| word == "?" || word == "return") {
        true => quote!(__xml::Option::unwrap_or_default(__xml::once(|| __xml::Some(#declared)))),
        false => declared,
    })
}

fn words(parameter: &Parameter) -> Vec<String> {
    tokens::flatten(&parameter.default).iter().map(ToString::to_string).collect()
}
