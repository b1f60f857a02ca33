//! `#[xml(builder)]`: what typed-builder is told about a record, and the `with_` methods.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Type;
use syn::ext::IdentExt;

use super::snippet::{ours_at, unlinted};
use super::{default, generics};
use crate::model::{Body, Declaration, Kind, Parameter};
use crate::{tokens, types};

/// Whether it gets a builder. On a block, the option passes over all but the records it defines.
fn is_wanted(declaration: &Declaration) -> bool {
    declaration.options.builder
        && matches!(declaration.body, Body::Record(_))
        && !declaration.is_own()
        && !declaration.is_newtype()
}

fn is_built(declaration: &Declaration) -> bool {
    is_wanted(declaration) && declaration.error.is_none()
}

/// Whether a getter is called `name`, which has been reported if a method of ours is too.
fn has_getter(declaration: &Declaration, name: &str) -> bool {
    declaration.parameters().iter().any(|it| it.ident.unraw() == name)
}

/// What stands for `builder` in a declaration with an error.
pub fn fallback(declaration: &Declaration, unknown: &TokenStream) -> Option<TokenStream> {
    let visibility = &declaration.visibility;
    (is_wanted(declaration) && !has_getter(declaration, "builder"))
        .then(|| quote!(#visibility const builder: #unknown = loop {};))
}

/// The attributes of the struct.
pub fn derive(
    declaration: &Declaration,
    block: &[Declaration],
    library: &dyn ToTokens,
) -> Option<TokenStream> {
    if !is_built(declaration) {
        return None;
    }
    let mut name = format_ident!("{}Builder", declaration.ident);
    while block.iter().any(|it| it.ident == name) {
        name = format_ident!("{name}_");
    }
    let name = unlinted(&name);
    let path = quote!(#library::__private::typed_builder);
    Some(quote! {
        #[derive(#path::TypedBuilder)]
        #[builder(crate_module_path = #path, doc, builder_type(name = #name))]
    })
}

/// The field of `parameter`, with its attributes for the builder if there is one.
pub fn field(declaration: &Declaration, parameter: &Parameter) -> TokenStream {
    let ident = unlinted(&parameter.ident);
    let ty = &parameter.ty;
    if !is_built(declaration) {
        return quote!(#ident: #ty);
    }
    // In its methods, `Self` would mean the builder.
    let ty = tokens::replaced(ty, &|word| (word == "Self").then(|| generics::this(declaration)));
    let default = if parameter.default.is_some() {
        let function = named("__default_", parameter);
        Some(quote!(#[builder(default = Self::#function())]))
    } else {
        // With `for`, a collection that has no `Default` is no error, but has to be given.
        may_be_empty(parameter).then(
            || quote!(#[builder(default, default_where(for<'__any> #ty: ::core::default::Default))]),
        )
    };
    let setter = (ident.unraw() == "build").then(|| quote!(#[builder(setter(prefix = "with_"))]));
    quote!(#default #setter #ident: #ty)
}

fn may_be_empty(parameter: &Parameter) -> bool {
    match parameter.kind {
        Kind::Optional | Kind::Attributes => true,
        Kind::Multiple => !matches!(types::bare(&parameter.ty), Type::Array(_)),
        _ => types::parts(&parameter.ty)
            .is_some_and(|(name, arguments)| name == "Option" && arguments.len() == 1),
    }
}

fn named(prefix: &str, parameter: &Parameter) -> Ident {
    format_ident!("{prefix}{}", parameter.ident, span = ours_at(parameter.ident.span()))
}

/// The `with_` methods, and a function for each declared default. Within the builder's own code,
/// the names of earlier parameters would hide those that a default uses.
pub fn methods(declaration: &Declaration) -> Option<TokenStream> {
    if !is_wanted(declaration) {
        return None;
    }
    let visibility = &declaration.visibility;
    let value = Ident::new("value", proc_macro2::Span::mixed_site());
    let one = |parameter: &Parameter| {
        let field = unlinted(&parameter.ident);
        let ty = &parameter.ty;
        let with = named("with_", parameter);
        let function = named("__default_", parameter);
        if has_getter(declaration, &with.to_string()) {
            return TokenStream::new();
        }
        let doc = format!("The same value with another `{}`.", field.unraw());
        let deprecated = parameter.attributes.iter().filter(|it| it.path().is_ident("deprecated"));
        let default = default::declared(parameter).filter(|_| is_built(declaration));
        let default = default.map(|default| quote!(fn #function() -> #ty { #default }));
        quote! {
            #[doc = #doc]
            #(#deprecated)*
            #[inline]
            #[must_use]
            #visibility fn #with(mut self, #value: #ty) -> Self { self.#field = #value; self }

            #default
        }
    };
    Some(declaration.parameters().iter().map(one).collect())
}
