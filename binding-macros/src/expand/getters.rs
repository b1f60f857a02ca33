//! The functions of a record: `new`, a getter for each parameter, and `into_parts`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Type, TypeArray};

use super::definitions::doc_unless_given;
use super::snippet::{self, numbered, unlinted};
use crate::model::{Declaration, Parameter, Record};
use crate::{tokens, types};

/// What the path of a standard type can begin with.
const STANDARD_ROOTS: [&str; 13] = [
    "std",
    "core",
    "alloc",
    "smallvec",
    "borrow",
    "boxed",
    "num",
    "option",
    "primitive",
    "rc",
    "string",
    "sync",
    "vec",
];

/// The names that do not stand for a standard type in this block.
pub fn shadowed(declarations: &[Declaration]) -> Vec<String> {
    let mut names: Vec<String> = declarations.iter().map(|it| it.ident.to_string()).collect();
    // Only a `String` of the user's own gives a reason to spell out the standard one.
    let mut members = declarations.iter().flat_map(Declaration::members);
    names
        .extend(members.any(|(_, ty)| tokens::mentions(ty, "string")).then(|| "String".to_owned()));
    names
}

pub fn of(declaration: &Declaration, record: &Record, shadowed: &[String]) -> Option<TokenStream> {
    if declaration.is_own() {
        return None;
    }
    let Declaration { visibility, ident, .. } = declaration;
    let (parameters, arguments, _) = declaration.generics.split_for_impl();
    let fields: Vec<Ident> = record.parameters.iter().map(|it| unlinted(&it.ident)).collect();
    let types: Vec<&Type> = record.parameters.iter().map(|it| &it.ty).collect();
    // As a pattern, a name such as `Name` could stand for a unit struct or a constant.
    let inputs: Vec<Ident> = (fields.iter().enumerate())
        .map(|(index, field)| match field.to_string().starts_with(char::is_uppercase) {
            true => numbered("part", index),
            false => field.clone(),
        })
        .collect();
    let parts = (!fields.is_empty()).then(|| quote!((#(self.#fields,)*)));
    let getters = each(declaration, record, shadowed);
    // Clippy's limit, about which it speaks even in the code of a macro.
    let allowed = (inputs.len() > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    Some(quote! {
        impl #parameters #ident #arguments {
            /// Makes a value from its parts.
            #[inline]
            #[must_use]
            #allowed
            #visibility fn new(#(#inputs: #types),*) -> Self { Self { #(#fields: #inputs),* } }

            #getters

            /// Takes the value apart, in the order of its parameters.
            #[inline]
            #visibility fn into_parts(self) -> (#(#types,)*) { #parts }
        }
    })
}

/// The getters alone.
pub fn each(declaration: &Declaration, record: &Record, shadowed: &[String]) -> TokenStream {
    let visibility = &declaration.visibility;
    let one = |parameter: &Parameter| {
        let field = unlinted(&parameter.ident);
        let passed = (parameter.attributes.iter())
            .filter(|it| it.path().is_ident("doc") || it.path().is_ident("deprecated"));
        let summary = format!("The value of `{}`.", field.unraw());
        let summary = doc_unless_given(&parameter.attributes, &summary);
        let allowed =
            (field == "iter").then(|| quote!(#[allow(clippy::iter_not_returning_iterator)]));
        let (output, code) = getter(&field, &parameter.ty, shadowed);
        quote!(#summary #(#passed)* #allowed #[inline] #[must_use] #visibility fn #field(&self) -> #output { #code })
    };
    record.parameters.iter().map(one).collect()
}

/// The name and the arguments of `ty`, if it may be a standard type.
fn standard<'a>(ty: &'a Type, shadowed: &[String]) -> Option<(String, Vec<&'a Type>)> {
    let first = types::path(ty)?.segments.first()?.ident.to_string();
    let is_standard = match types::plain_name(ty) {
        Some(_) => !shadowed.contains(&first),
        None => STANDARD_ROOTS.contains(&first.as_str()),
    };
    types::parts(ty).filter(|_| is_standard)
}

/// The type that the getter returns, and its body.
fn getter(field: &Ident, ty: &Type, shadowed: &[String]) -> (TokenStream, TokenStream) {
    let this = quote!(self);
    let span = snippet::ours_at(snippet::ends(ty).0);
    let borrowed = |output: TokenStream| (quote!(&#output), quote_spanned!(span=> &#this.#field));
    let Some((name, arguments)) = standard(ty, shadowed) else { return borrowed(quote!(#ty)) };
    let is_number = |name: &str| types::NUMBERS.contains(&name);
    let is_non_zero = name.strip_prefix("NonZero").is_some_and(|it| is_number(&it.to_lowercase()));
    let is_pointer = ["Cow", "Box", "Rc", "Arc"].contains(&name.as_str());
    let copied = (quote!(#ty), quote!(self.#field));
    match (name.as_str(), &arguments[..]) {
        (name, []) if name == "bool" || is_number(name) || is_non_zero => copied,
        ("NonZero", [_]) => copied,
        ("String", []) => borrowed(quote!(__xml::str)),
        (_, [inner]) if is_pointer && types::is_str(inner) => borrowed(quote!(__xml::str)),
        (_, [slice @ Type::Slice(_)]) if is_pointer => borrowed(quote!(#slice)),
        ("Vec", [item]) => borrowed(quote!([#item])),
        ("SmallVec", [Type::Array(TypeArray { elem, .. })]) => borrowed(quote!([#elem])),
        ("Option", [inner]) => (quote!(__xml::Option<&#inner>), quote!(self.#field.as_ref())),
        _ => borrowed(quote!(#ty)),
    }
}
