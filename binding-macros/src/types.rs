//! What can be told from how a type is spelt.
//!
//! This serves getters, bounds and early errors alone. What a parameter means is decided by its
//! real type, so an alias binds like the type that it stands for.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, Ident, PathArguments, Type};

/// `ty` without brackets, which a macro's `$ty` adds too.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last name in the path of `ty`, and its type arguments.
pub fn parts(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|_| path.qself.is_none())?;
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    let types = arguments.into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(bare(ty)),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

/// What `ty` holds, if it is one of `wrappers` around one type; or else `ty`.
pub fn peeled<'a>(ty: &'a Type, wrappers: &[&str]) -> &'a Type {
    match parts(ty) {
        Some((name, arguments)) if arguments.len() == 1 && wrappers.contains(&name.as_str()) => {
            peeled(arguments[0], wrappers)
        }
        _ => bare(ty),
    }
}

/// The items of a collection: the values, for a map.
pub fn items(ty: &Type) -> Option<&Type> {
    match peeled(ty, &["Option"]) {
        Type::Array(array) => Some(bare(&array.elem)),
        Type::Slice(slice) => Some(bare(&slice.elem)),
        ty => match *parts(ty)?.1.last()? {
            inner @ (Type::Array(_) | Type::Slice(_)) if parts(ty)?.0 != "Vec" => items(inner),
            inner => Some(inner),
        },
    }
}

pub fn mentions(tokens: impl ToTokens, ident: &Ident) -> bool {
    fn search(tokens: TokenStream, ident: &Ident) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(found) => found == *ident,
            TokenTree::Group(group) => search(group.stream(), ident),
            _ => false,
        })
    }
    search(tokens.into_token_stream(), ident)
}
