//! Lets a derived struct of two fields be the entry of a map, as `into_parts` does for a record.

use proc_macro2::TokenStream;
use quote::quote;

use super::generics;
use crate::model::{Declaration, Origin, Record};

pub fn of(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let [key, value] = &record.parameters[..] else { return None };
    if declaration.origin != Origin::DerivedBind || record.variant.is_some() {
        return None;
    }
    let (parameters, _, bounds) = declaration.generics.split_for_impl();
    let (this, (key_ty, value_ty)) = (generics::this(declaration), (&key.ty, &value.ty));
    let (key, value) = (&key.member, &value.member);
    Some(quote! {
        use __xml::WithoutDrop as _;

        #[automatically_derived]
        impl #parameters __xml::Entry<#key_ty, #value_ty> for #this #bounds {
            const HAS_DROP: __xml::bool = __xml::DropProbe::<Self>::HAS_DROP;

            #[inline]
            #[allow(unreachable_code)]
            fn split(self) -> (#key_ty, #value_ty) {
                __xml::DropProbe::<Self>::end_if_drop();
                (self.#key, self.#value)
            }
        }
    })
}
