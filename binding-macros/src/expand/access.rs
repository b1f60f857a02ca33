//! How a getter hands out its value, which goes by the spelling of the type.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Type, TypeArray};

use super::default;
use crate::model::{Body, Declaration};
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

pub enum Access {
    Copied,
    /// As a reference to this type, which it dereferences to.
    Dereferenced(TokenStream),
    Borrowed,
}

/// A block, with what it says about the names of types.
pub struct Block<'a> {
    pub declarations: &'a [Declaration],
    /// The names that do not stand for a standard type here.
    shadowed: Vec<String>,
}

impl<'a> Block<'a> {
    pub fn new(declarations: &'a [Declaration]) -> Self {
        let mut shadowed: Vec<_> = declarations.iter().map(|it| it.ident.to_string()).collect();
        // Only a `String` of the user's own gives a reason to spell out the standard one.
        let mut members = declarations.iter().flat_map(Declaration::members);
        if members.any(|(_, ty)| tokens::mentions(ty, "string")) {
            shadowed.push("String".to_owned());
        }
        Self { declarations, shadowed }
    }

    /// The name and the arguments of `ty`, if it may be a standard type.
    fn standard<'t>(&self, ty: &'t Type) -> Option<(String, Vec<&'t Type>)> {
        let first = types::path(ty)?.segments.first()?.ident.to_string();
        let is_standard = match types::plain_name(ty) {
            Some(_) => !self.shadowed.contains(&first),
            None => STANDARD_ROOTS.contains(&first.as_str()),
        };
        types::parts(ty).filter(|_| is_standard)
    }

    pub fn inside_option<'t>(&self, ty: &'t Type) -> Option<&'t Type> {
        let (name, arguments) = self.standard(ty)?;
        (name == "Option" && arguments.len() == 1).then(|| arguments[0])
    }

    fn is_copied_enum(&self, ty: &Type) -> bool {
        let mut declared = self.declarations.iter();
        declared.find(|it| types::plain_name(ty) == Some(&it.ident)).is_some_and(|it| {
            (!matches!(it.body, Body::Record(_)) || it.is_newtype())
                && it.generics.params.is_empty()
                && default::has_derive(it, "Copy")
        })
    }

    pub fn access(&self, ty: &Type) -> Access {
        if self.is_copied_enum(ty) {
            return Access::Copied;
        }
        let Some((name, arguments)) = self.standard(ty) else { return Access::Borrowed };
        let is_number = |name: &str| types::NUMBERS.contains(&name);
        let is_non_zero =
            name.strip_prefix("NonZero").is_some_and(|it| is_number(&it.to_lowercase()));
        let is_pointer = ["Cow", "Box", "Rc", "Arc"].contains(&name.as_str());
        Access::Dereferenced(match (name.as_str(), &arguments[..]) {
            (name, []) if name == "bool" || is_number(name) || is_non_zero => {
                return Access::Copied;
            }
            ("NonZero", [_]) => return Access::Copied,
            ("char", []) => return Access::Copied,
            ("String", []) => quote!(__xml::str),
            (_, [inner]) if is_pointer && types::is_str(inner) => quote!(__xml::str),
            (_, [slice @ Type::Slice(_)]) if is_pointer => quote!(#slice),
            ("Vec", [item]) => quote!([#item]),
            ("SmallVec", [Type::Array(TypeArray { elem, .. })]) => quote!([#elem]),
            _ => return Access::Borrowed,
        })
    }
}
