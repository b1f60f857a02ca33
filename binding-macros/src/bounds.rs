//! What a generic declaration needs of its type parameters.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Ident, Type, TypeParam, TypeParamBound};

use crate::model::{Body, Declaration, Kind, Need, Role};
use crate::{tokens, types};

/// Fills in the `needs` of each declaration.
pub fn infer(declarations: &mut [Declaration]) {
    for index in 0..declarations.len() {
        let owner = &declarations[index];
        let mut search = Search { all: declarations, owner, stack: vec![index], needs: Vec::new() };
        uses(owner).into_iter().for_each(|need| search.add(need));
        declarations[index].needs = search.needs;
    }
}

/// Each type that `declaration` reads, without the `Option` or the collection around it.
fn uses(declaration: &Declaration) -> Vec<Need> {
    let parameters = declaration.parameters().iter().map(|it| {
        let (ty, role) = match (it.kind, it.entry.as_ref().or(types::items(&it.ty))) {
            (Kind::Context, _) => (&it.ty, Role::Context),
            (Kind::Multiple, None) => (&it.ty, Role::Collection),
            (Kind::Multiple, Some(item)) => (item, Role::Child),
            (Kind::Attributes, Some(value)) => (value, Role::Text),
            // Whatever it is called, this can only be an `Option`.
            (Kind::Optional, _) if it.default.is_none() => {
                (types::only_argument(&it.ty).unwrap_or(&it.ty), Role::Child)
            }
            (Kind::Required | Kind::Optional, _) => (&it.ty, Role::Child),
            _ => (&it.ty, Role::Text),
        };
        Need { ty: ty.clone(), role, converter: it.converter.clone() }
    });
    let variants = declaration.variants().iter().filter(|it| it.fields.is_none());
    let is_value = matches!(declaration.body, Body::Enum(_));
    let variants = variants.filter_map(|it| {
        let role = if is_value || it.text.is_some() { Role::Text } else { Role::Child };
        Some(Need { ty: it.ty.clone()?, role, converter: it.converter.clone() })
    });
    parameters.chain(variants).chain(declaration.variant_records().flat_map(uses)).collect()
}

struct Search<'a> {
    all: &'a [Declaration],
    owner: &'a Declaration,
    /// The declarations that are being looked into.
    stack: Vec<usize>,
    needs: Vec<Need>,
}

impl Search<'_> {
    fn add(&mut self, Need { ty, role, converter }: Need) {
        let ty = match role {
            Role::Context => &ty,
            _ if converter.is_some() => types::peeled(&ty, &["Option", "Spanned"]),
            _ => types::peeled(&ty, &["Option", "Spanned", "Box", "Rc", "Arc"]),
        };
        let mentioned: Vec<&TypeParam> = (self.owner.generics.type_params())
            .filter(|it| tokens::mentions(quote!(#ty #converter), &it.ident))
            .collect();
        let is_read = matches!(role, Role::Child | Role::Text) && converter.is_none();
        if mentioned.is_empty() {
            return;
        }
        if is_read && mentioned.iter().all(|parameter| is_bound_by_hand(parameter)) {
            let own = |it: &&TypeParam| Need { ty: types::named(&it.ident), role, converter: None };
            self.needs.extend(mentioned.iter().map(own));
        } else if let Some(index) = self.declaration_of(ty).filter(|_| is_read) {
            self.look_into(index, ty);
        } else {
            self.needs.push(Need { ty: ty.clone(), role, converter });
        }
    }

    fn declaration_of(&self, ty: &Type) -> Option<usize> {
        let name = types::plain_name(ty)?;
        let count = types::arguments(ty).len();
        self.all.iter().position(|it| it.ident == *name && it.generics.params.len() == count)
    }

    /// A bound on a type that contains the owner could never be proved, so a type of the block
    /// passes on its own needs instead.
    fn look_into(&mut self, index: usize, ty: &Type) {
        if self.stack.contains(&index) {
            return;
        }
        let inner = &self.all[index];
        let given = inner.generics.params.iter().zip(types::arguments(ty));
        let given: Vec<(&Ident, TokenStream)> = given
            .map(|(parameter, argument)| match (parameter, argument) {
                (GenericParam::Lifetime(it), syn::GenericArgument::Lifetime(argument)) => {
                    (&it.lifetime.ident, argument.ident.to_token_stream())
                }
                _ => (types::name_of(parameter), argument.to_token_stream()),
            })
            .collect();
        let argument = |ident: &Ident| given.iter().find(|it| it.0 == ident).map(|it| it.1.clone());
        let fill = |ty: &Type| syn::parse2::<Type>(tokens::replaced(ty, &argument)).ok();
        self.stack.push(index);
        for Need { ty, role, converter } in uses(inner) {
            if let Some(ty) = fill(&ty) {
                self.add(Need { ty, role, converter: converter.as_ref().and_then(fill) });
            }
        }
        self.stack.pop();
    }
}

/// Such a bound says that the parameter itself is read, as within an alias that hides how.
fn is_bound_by_hand(parameter: &TypeParam) -> bool {
    parameter.bounds.iter().any(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return false };
        let name = bound.path.segments.last();
        name.is_some_and(|it| ["Value", "FromText", "Bind"].iter().any(|known| it.ident == known))
    })
}
