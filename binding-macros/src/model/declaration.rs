//! One declared type.

use proc_macro2::Span;
use syn::{Attribute, Expr, GenericArgument, Generics, Ident, Path, Type, Visibility};

use super::name::{Name, Naming};
use super::options::{Options, SerdeRole};
use super::record::{Kind, Parameter, Record};

#[derive(Clone)]
pub struct Declaration {
    /// Those that pass through to the type, the block's first.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// The type's name, after any modules.
    pub path: Path,
    pub ident: Ident,
    pub origin: Origin,
    pub generics: Generics,
    /// What follows the path in angle brackets: the generics by name, and any real types.
    pub arguments: Vec<GenericArgument>,
    pub needs: Vec<Need>,
    pub options: Options,
    pub version: Option<Name>,
    /// The function that judges each value of a derived type.
    pub check: Option<Expr>,
    pub body: Body,
    /// Its first error. If it has one, it expands to a fallback.
    pub error: Option<syn::Error>,
    /// Whether its types would give errors of their own, and so must stay out of the fallback.
    pub has_invalid_types: bool,
}

/// The macro that a declaration comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Block,
    /// A `value` of a block, whose body is like that of a derived newtype.
    BlockValue,
    DerivedBind,
    /// With a record as its body, it is a newtype: the one parameter is the text.
    DerivedValue,
}

/// A type that depends on type parameters, and what it must be good for.
#[derive(Clone)]
pub struct Need {
    pub ty: Type,
    pub role: Role,
    pub converter: Option<Type>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Child,
    Text,
    /// A collection whose spelling does not show its items.
    Collection,
    Context,
}

#[derive(Clone)]
pub enum Body {
    Record(Record),
    Choice(Choice),
    Enum(Vec<Variant>),
}

#[derive(Clone)]
pub struct Choice {
    pub by: Option<Name>,
    pub variants: Vec<Variant>,
}

#[derive(Clone)]
pub struct Variant {
    pub attributes: Vec<Attribute>,
    /// The word `text`, if it has it.
    pub text: Option<Span>,
    /// Like `text`, for `group`.
    pub group: Option<Span>,
    pub ident: Ident,
    pub ty: Option<Type>,
    /// For a variant with fields: the hidden record that reads them, which is then its `ty`.
    pub fields: Option<Box<Declaration>>,
    pub naming: Naming,
    pub converter: Option<Type>,
    pub options: Options,
}

impl Variant {
    /// Whether it has serde's `other`.
    pub fn is_other(&self) -> bool {
        self.options.role == Some(SerdeRole::Other)
    }
}

impl Choice {
    /// Whether it is read as a group, because a variant is one.
    pub fn has_groups(&self) -> bool {
        self.variants.iter().any(|variant| variant.group.is_some())
    }
}

impl Declaration {
    /// Whether the type is the user's own, so that the block does not define it.
    pub fn is_own(&self) -> bool {
        self.is_derived()
            || matches!(&self.body, Body::Record(record) if record.constructor.is_some())
    }

    /// Whether it is read from one piece of text: an `enum`, or a newtype of a value.
    pub fn is_text_value(&self) -> bool {
        matches!(self.body, Body::Enum(_))
            || self.is_newtype()
            || self.origin == Origin::DerivedValue
    }

    /// Whether it has an element of its own, but can also be read as a group for serde's `flatten`.
    pub fn can_flatten(&self) -> bool {
        let Body::Record(record) = &self.body else { return false };
        self.options.serde.is_some()
            && !record.is_group()
            && record.variant.is_none()
            && self.version.is_none()
            && !record.parameters.iter().any(|it| matches!(it.kind, Kind::Text | Kind::Name))
    }

    pub fn is_derived(&self) -> bool {
        matches!(self.origin, Origin::DerivedBind | Origin::DerivedValue)
    }

    pub fn is_newtype(&self) -> bool {
        matches!(self.origin, Origin::BlockValue | Origin::DerivedValue)
            && matches!(self.body, Body::Record(_))
    }

    /// The declared type, with its generic arguments.
    pub fn ty(&self) -> Type {
        let Self { path, arguments, .. } = self;
        syn::parse_quote!(#path<#(#arguments),*>)
    }

    /// The hidden records of the variants that have fields.
    pub fn variant_records(&self) -> impl Iterator<Item = &Self> {
        self.variants().iter().filter_map(|variant| variant.fields.as_deref())
    }

    pub fn parameters(&self) -> &[Parameter] {
        if let Body::Record(record) = &self.body { &record.parameters } else { &[] }
    }

    pub fn variants(&self) -> &[Variant] {
        match &self.body {
            Body::Record(_) => &[],
            Body::Choice(Choice { variants, .. }) | Body::Enum(variants) => variants,
        }
    }

    /// The attributes and the type of each parameter or variant.
    pub fn members(&self) -> Vec<(&[Attribute], Option<&Type>)> {
        let parameters = self.parameters().iter().map(|it| (&it.attributes[..], Some(&it.ty)));
        let variants = self.variants().iter().map(|it| (&it.attributes[..], it.ty.as_ref()));
        parameters.chain(variants).collect()
    }

    /// The types that are read by their own traits, with no converter.
    pub fn plain_types(&self) -> impl Iterator<Item = &Type> {
        let parameters = self.parameters().iter().filter(|it| it.is_plain());
        let variants = self.variants().iter().filter(|it| it.converter.is_none());
        parameters.map(|it| &it.ty).chain(variants.filter_map(|it| it.ty.as_ref()))
    }

    /// Keeps `error`, unless it has an earlier one.
    pub fn note(&mut self, error: Option<syn::Error>) {
        self.error = self.error.take().or(error);
    }
}
