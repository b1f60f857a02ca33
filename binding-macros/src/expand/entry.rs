//! Lets a derived struct of two fields be the entry of a map, as `into_parts` does for a record.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;

use super::generics;
use super::snippet::{local, unlinted};
use crate::model::{Declaration, Origin, Record};

pub fn of(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let [key, value] = &record.parameters[..] else { return None };
    if declaration.origin != Origin::DerivedBind || record.variant.is_some() {
        return None;
    }
    let (parameters, _, bounds) = declaration.generics.split_for_impl();
    let this = generics::this(declaration);
    let key_ty = &key.ty;
    let value_ty = &value.ty;
    let key = &key.member;
    let value = &value.member;
    let stand_in = stand_in(key, value);
    let whole = local("whole");
    Some(quote! {
        use __xml::WithoutDrop as _;

        #[automatically_derived]
        impl #parameters __xml::Entry<#key_ty, #value_ty> for #this #bounds {
            const HAS_DROP: __xml::bool = __xml::DropProbe::<Self>::HAS_DROP;

            #[inline]
            fn split(self) -> (#key_ty, #value_ty) {
                #stand_in
                let #whole = __xml::DropProbe::<Self>::movable::<__StandIn<#key_ty, #value_ty>>(self);
                (#whole.#key, #whole.#value)
            }
        }
    })
}

/// A struct that has the two fields, and no `Drop`.
fn stand_in(key: &Member, value: &Member) -> TokenStream {
    match (key, value) {
        (Member::Unnamed(key), Member::Unnamed(value)) => {
            let skipped = |count: u32| vec![quote!(()); count as usize];
            let before = skipped(key.index);
            let between = skipped(value.index - key.index - 1);
            quote!(struct __StandIn<K, V>(#(#before,)* K, #(#between,)* V);)
        }
        _ => {
            let [key, value] = [key, value].map(|it| unlinted(&syn::parse_quote!(#it)));
            quote!(struct __StandIn<K, V> { #key: K, #value: V })
        }
    }
}
