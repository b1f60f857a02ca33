//! The functions of a record: `new`, a getter for each parameter, and `into_parts`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Type};

use super::definitions::doc_unless_given;
use crate::model::{Body, Declaration};
use crate::types;

const BY_VALUE: [&str; 15] = [
    "bool", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
    "f32", "f64",
];

/// `own_names` are the types of the block, which are not the standard ones of their names.
pub fn of(declaration: &Declaration, own_names: &[String]) -> Option<TokenStream> {
    let Body::Record(record) = &declaration.body else { return None };
    if record.constructor.is_some() {
        return None;
    }
    let Declaration { visibility, ident, .. } = declaration;
    let (parameters, arguments, _) = declaration.generics.split_for_impl();
    let idents: Vec<&Ident> = record.parameters.iter().map(|it| &it.ident).collect();
    let types: Vec<&Type> = record.parameters.iter().map(|it| &it.ty).collect();
    let has_cycle = record.parameters.iter().any(|it| it.closes_cycle);
    let body = |code: TokenStream| if has_cycle { quote!(::core::unreachable!()) } else { code };
    let getters = record.parameters.iter().map(|parameter| {
        let ident = &parameter.ident;
        let docs = parameter.attributes.iter().filter(|it| it.path().is_ident("doc") || it.path().is_ident("deprecated"));
        let summary = doc_unless_given(&parameter.attributes, &format!("The value of `{}`.", ident.unraw()));
        let (output, code) = getter(ident, &parameter.ty, own_names);
        let code = body(code);
        quote!(#summary #(#docs)* #[inline] #[must_use] #visibility fn #ident(&self) -> #output { #code })
    });
    let (new, parts) = (body(quote!(Self { #(#idents),* })), body(quote!((#(self.#idents,)*))));
    let unused = has_cycle.then(|| quote!(#[allow(unused_variables)]));
    Some(quote! {
        #unused
        impl #parameters #ident #arguments {
            /// Makes a value from its parts.
            #[inline]
            #[must_use]
            #visibility fn new(#(#idents: #types),*) -> Self { #new }

            #(#getters)*

            /// Takes the value apart, in the order of its parameters.
            #[inline]
            #visibility fn into_parts(self) -> (#(#types,)*) { #parts }
        }
    })
}

/// The type that the getter returns, and its body.
fn getter(ident: &Ident, ty: &Type, own_names: &[String]) -> (TokenStream, TokenStream) {
    let borrowed = |output: TokenStream| (quote!(&#output), quote!(&self.#ident));
    let Some((name, arguments)) = types::parts(ty).filter(|(name, _)| !own_names.contains(name))
    else {
        return borrowed(quote!(#ty));
    };
    let is_number = |name: &str| BY_VALUE.iter().any(|known| known.eq_ignore_ascii_case(name));
    let is_str = |ty: &Type| types::parts(ty).is_some_and(|(name, _)| name == "str");
    match (name.as_str(), &arguments[..]) {
        (name, [])
            if BY_VALUE.contains(&name) || name.strip_prefix("NonZero").is_some_and(is_number) =>
        {
            (quote!(#ty), quote!(self.#ident))
        }
        ("NonZero", [_]) => (quote!(#ty), quote!(self.#ident)),
        ("String", []) => borrowed(quote!(__xml::str)),
        ("Cow" | "Box" | "Rc" | "Arc", [inner]) if is_str(inner) => borrowed(quote!(__xml::str)),
        ("Cow" | "Box" | "Rc" | "Arc", [slice @ Type::Slice(_)]) => borrowed(quote!(#slice)),
        ("Vec", [item]) => borrowed(quote!([#item])),
        ("SmallVec", [Type::Array(array)]) => {
            let item = &array.elem;
            borrowed(quote!([#item]))
        }
        ("Option", [inner]) => (quote!(__xml::Option<&#inner>), quote!(self.#ident.as_ref())),
        _ => borrowed(quote!(#ty)),
    }
}
