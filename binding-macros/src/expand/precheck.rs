//! Checks a generic declaration before anything uses it.
//!
//! Its own description exists only for each use, and is checked when that is built, which
//! `cargo check` does not do. So a copy is checked too, which has all that does not depend on
//! the type parameters.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{GenericArgument, GenericParam, Generics, Ident, Type};

use super::{choice, generics, shape};
use crate::model::{Body, Declaration, Kind, Naming, Parameter};
use crate::{tokens, types};

pub fn of(declaration: &Declaration) -> Option<TokenStream> {
    if !generics::is_generic(declaration) {
        return None;
    }
    let copy = without_type_parameters(declaration);
    let (constants, checks) = match &copy.body {
        Body::Record(record) => {
            let children = record.children(copy.options.any_order);
            (
                shape::constants(&copy, record, &children),
                generics::checks(&copy, |this| shape::checks(record, &children, this)).0,
            )
        }
        Body::Choice(body) => (
            choice::constants(&copy, body),
            generics::checks(&copy, |this| choice::checks(body, this)).0,
        ),
        Body::Enum(_) => return None,
    };
    let Declaration { ident, generics, arguments, .. } = &copy;
    let implementation = generics::read_impl(&copy, &constants);
    Some(quote!(struct #ident #generics(#(&#arguments ()),*); #implementation #checks))
}

fn without_type_parameters(declaration: &Declaration) -> Declaration {
    let ident = Ident::new("__Precheck", Span::call_site());
    let lifetimes = || declaration.generics.lifetimes();
    let mut copy = Declaration {
        path: ident.clone().into(),
        ident,
        generics: Generics {
            params: lifetimes().cloned().map(GenericParam::Lifetime).collect(),
            ..Generics::default()
        },
        arguments: lifetimes().map(|it| GenericArgument::Lifetime(it.lifetime.clone())).collect(),
        needs: Vec::new(),
        ..declaration.clone()
    };
    let this = Ident::new("Self", Span::call_site());
    let unknown: Vec<&Ident> = (declaration.generics.params.iter())
        .filter(|it| !matches!(it, GenericParam::Lifetime(_)))
        .map(types::name_of)
        .chain([&this])
        .collect();
    let is_unknown = |types: [Option<&Type>; 3]| {
        types.iter().any(|ty| unknown.iter().any(|ident| tokens::mentions(ty, ident)))
    };
    match &mut copy.body {
        Body::Record(record) => {
            for it in &mut record.parameters {
                if is_unknown([Some(&it.ty), it.entry.as_ref(), it.converter.as_ref()]) {
                    it.ty = placeholder(it, &unknown);
                    it.entry = None;
                    it.options.role = None;
                    it.converter = None;
                    it.options.wildcard = None;
                    if it.kind.is_child() {
                        forget_name(&mut it.naming);
                    }
                }
            }
        }
        Body::Choice(choice) => {
            for it in &mut choice.variants {
                if is_unknown([it.ty.as_ref(), it.converter.as_ref(), None]) {
                    it.ty = Some(Type::Verbatim(quote!(())));
                    it.converter = None;
                    it.fields = None;
                    it.group = None;
                    it.options.wildcard = None;
                    forget_name(&mut it.naming);
                }
            }
        }
        Body::Enum(_) => {}
    }
    copy
}

/// Without `as`, the name may be that of the unknown type. No name overlaps with none.
fn forget_name(naming: &mut Naming) {
    if !naming.is_explicit {
        *naming = Naming { names: Vec::new(), is_explicit: true };
    }
}

/// A type that fits the kind of `parameter`, unless its spelling shows that the real one does not.
fn placeholder(parameter: &Parameter, unknown: &[&Ident]) -> Type {
    let is_option = match types::plain_name(&parameter.ty) {
        Some(name) if name == "Option" => true,
        Some(name) if unknown.contains(&name) => false,
        _ => parameter.kind != Kind::Required,
    };
    Type::Verbatim(match parameter.kind {
        Kind::Multiple => quote!(::std::vec::Vec<()>),
        _ if is_option => quote!(__xml::Option<()>),
        _ => quote!(()),
    })
}
