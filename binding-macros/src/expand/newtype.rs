//! A value that is read as the one value that it holds.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::ext::IdentExt;

use super::generics::{self, ValueParts};
use super::held::{Held, checked};
use super::snippet::{self, local};
use super::{describe, facets, read, write};
use crate::model::{Declaration, Record};

pub fn of(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let parameter = record.parameters.first()?;
    let held = Held(&parameter.ty, parameter.converter.as_ref());
    let member = &parameter.member;
    let text = local("text");
    let value = local("value");
    let out = local("out");
    let skipped = read::skipped(record);
    let restriction = facets::restriction(&declaration.options, held);
    let restrict = local("restrict");
    let normalize = facets::white_space(&declaration.options);
    let name = declaration.ident.unraw().to_string();
    // `renew` makes the type of `text` from the normalized string. `blame` adds to a facet's error.
    let wrap = |mut parse: TokenStream, renew: TokenStream, blame: TokenStream| {
        if restriction.is_some() {
            parse =
                quote!(#parse.and_then(|#value| #restrict(&#value, &#text)#blame.map(|()| #value)));
        }
        let parse =
            checked(declaration, quote!(#parse.map(|#value| Self { #member: #value, #skipped })));
        let normalize = normalize.iter();
        quote!(#(let #value = #normalize.apply(&#text); let #text = #renew;)* #parse)
    };
    // In a document, the report names the element or attribute instead.
    let blame = quote!(.map_err(|#value| __xml::facet::of_type(#value, #name)));
    let parse = wrap(held.parse(), quote!(&*#value), blame.clone());
    let parse_in_place =
        wrap(held.parse_in_place(), quote!(#text.part(&#value)), TokenStream::new());
    let trim = parameter.options.trim || declaration.options.white_space == Some("Collapse");
    let reader = held.reader();
    let ty = held.0;
    let keeps_space = quote!(const KEEPS_SPACE: __xml::bool = #reader::KEEPS_SPACE & !#trim;);
    let marker =
        held.1.is_none().then(|| quote!(const IS_MARKER: __xml::bool = #reader::IS_MARKER;));
    let check = write::check(declaration);
    let mut format = held.format();
    let is_restricted = restriction.is_some() || normalize.is_some();
    if is_restricted {
        let reason = "its white space would change on reading";
        let normal = normalize
            .iter()
            .map(|it| quote!(__xml::facet::require(#it.apply(#text) == #text, #reason, "")?;));
        let last = if restriction.is_some() {
            quote!(#restrict(#value, #text))
        } else {
            quote!(__xml::Ok(()))
        };
        format = quote!(__xml::facet::write_checked(#out, |#out| #format, |#text| { #(#normal)* #last }));
    }
    let as_text = (held.1.is_none() && check.is_none() && !is_restricted).then(|| {
        let inner = quote_spanned!(snippet::ends(ty).0=> <#ty as __xml::AsText>::value);
        quote!(__xml::ToText::as_text(#inner(&self.#member)))
    });
    let format = quote!(#check let #value = &self.#member; #format);
    let constants = quote!(#keeps_space #marker);
    let schema_type = Some(describe::newtype_type(declaration, held, trim));
    let parse_in_place = Some(parse_in_place);
    let parts = ValueParts { parse, parse_in_place, format, constants, as_text, schema_type };
    let traits = generics::value(declaration, parts, &held.bound_for_writing());
    let methods =
        (!declaration.is_derived()).then(|| methods(declaration, ty, is_restricted, &blame));
    Some(quote!(#restriction #traits #methods))
}

/// Those of a `value` that a block defines.
fn methods(
    declaration: &Declaration,
    ty: &Type,
    is_restricted: bool,
    blame: &TokenStream,
) -> TokenStream {
    let Declaration { ident, visibility, .. } = declaration;
    let value = local("value");
    let new = if is_restricted {
        quote! {
            /// Makes one.
            ///
            /// # Errors
            ///
            /// If a document could not have this value.
            #visibility fn new(#value: #ty) -> __xml::Result<Self, __xml::Invalid> where for<'__any> Self: __xml::ToText {
                __xml::if_writable(Self(#value))#blame
            }
        }
    } else {
        quote!(#[doc = "Makes one."] #[must_use] #visibility fn new(#value: #ty) -> Self { Self(#value) })
    };
    quote! {
        impl #ident {
            #new

            /// What it holds.
            #[must_use]
            #visibility fn into_inner(self) -> #ty { self.0 }
        }

        #[automatically_derived]
        impl ::core::ops::Deref for #ident {
            type Target = #ty;

            #[inline]
            fn deref(&self) -> &#ty { &self.0 }
        }
    }
}
