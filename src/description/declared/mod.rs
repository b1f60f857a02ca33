//! The description of a declared type.
//!
//! Names, occurrences and options are in the type's constant `Shape` already. The option `describe` adds
//! a function that gives the rest as a [`Declaration`], and the [`Registry`] puts the two together.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

mod content;
mod registry;
mod values;

use std::borrow::Cow;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

pub(super) use self::content::first_name;
pub use self::registry::Registry;
pub use self::values::{
    NotOptional, NotRespellable, Optional, Respell, Respellable, Spell, Unwritable,
    Variant as ValueVariant, Writable, enum_type, newtype_type,
};
use super::field::Respeller;
use super::{DefaultValue, Description, Merge, TypeRef};
use crate::machine::{Bind, Migration};
use crate::marker::{Direct, Inside, Plain, With};
use crate::model::{self, ContainerOptions, FieldOptions, Filter, Shape};
use crate::tree::Element;
use crate::value::convert::Converter;
use crate::value::{Spanned, Value};

/// A type that has a [`Description`].
///
/// The option `describe` implements it, and every [`Value`] has it. For a type whose [`Bind`] is written
/// by hand, `impl Describe for MyType {}` says that its element may hold anything.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no description",
    label = "declare it with `#[xml(describe)]`, or write `impl xmlbind::Describe for {Self} {{}}` to allow any content"
)]
pub trait Describe {
    #[doc(hidden)]
    fn describe(_: &mut Registry) -> TypeRef {
        TypeRef::Any
    }
}

/// The description of the documents that load as a `T`, which is declared with the option `describe`.
///
/// It evaluates the default of each parameter once.
#[must_use]
pub fn describe<'de, T: Bind<'de> + Describe>() -> Description {
    let mut registry = Registry::default();
    let ty = T::describe(&mut registry);
    registry.finish(&T::TYPE_INFO.term, ty)
}

/// What a type's `Shape` does not say.
pub struct Declaration {
    pub name: &'static str,
    pub doc: &'static str,
    pub version: Option<(&'static [model::Name], Vec<Migration>)>,
    pub body: Body,
}

#[allow(clippy::large_enum_variant, reason = "each is taken apart as soon as it is made")]
pub enum Body {
    /// A record or a group.
    Record {
        shape: &'static Shape,
        attributes: Vec<Member>,
        /// In the order of the shape, with those of each wrapper in its place.
        children: Vec<Member>,
        text: Option<Member>,
        name: Option<Member>,
        /// If it has an `attributes` parameter: the filter of that.
        other_attributes: Option<Option<&'static Filter>>,
    },
    /// A choice by name.
    Choice { term: model::Term, options: ContainerOptions, variants: Vec<Member> },
    /// A choice by an attribute.
    Selection { selector: &'static model::Selector, variants: Vec<Member> },
}

/// A parameter or a variant.
pub struct Member {
    pub name: &'static str,
    pub doc: &'static str,
    pub item: ItemType,
    pub options: FieldOptions,
    pub default: Option<DefaultValue>,
    pub if_empty: Option<&'static str>,
    pub merge: Merge,
    /// Whether it is a set or a map.
    pub is_unique: bool,
    /// Whether it is an `Option`, or has a default.
    pub is_optional: bool,
    pub respeller: Option<Respeller>,
}

/// The type of one attribute, text or child.
pub struct ItemType {
    ty: TypeRef,
    /// Whether it is an item of a list that may be nil.
    is_nillable: bool,
}

impl From<TypeRef> for ItemType {
    fn from(ty: TypeRef) -> Self {
        Self { ty, is_nillable: false }
    }
}

/// A type that a parameter can hold, with the converter `C`. `M` is a marker, which the compiler infers.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no description",
    label = "declare it with `#[xml(describe)]`, or write `impl xmlbind::Describe for {Self} {{}}` to allow any content"
)]
pub trait DescribeItem<C, M> {
    fn item_type(registry: &mut Registry) -> ItemType;
}

pub fn item_type<C, M, T: DescribeItem<C, M>>(
    _: PhantomData<T>,
    registry: &mut Registry,
) -> ItemType {
    T::item_type(registry)
}

#[diagnostic::do_not_recommend]
impl<T: Value> Describe for T {
    fn describe(_: &mut Registry) -> TypeRef {
        TypeRef::Simple(T::schema_type().trimmed_unless(T::KEEPS_SPACE).into())
    }
}

#[diagnostic::do_not_recommend]
impl Describe for Cow<'_, str> {
    fn describe(registry: &mut Registry) -> TypeRef {
        String::describe(registry)
    }
}

impl Describe for Element {}

macro_rules! see_through {
    ($($wrapper:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Describe> Describe for $wrapper<T> {
            fn describe(registry: &mut Registry) -> TypeRef {
                T::describe(registry)
            }
        }
    )*};
}

see_through!(Rc, Arc, Spanned);

#[diagnostic::do_not_recommend]
impl<T: Describe> DescribeItem<Plain, Direct> for T {
    fn item_type(registry: &mut Registry) -> ItemType {
        T::describe(registry).into()
    }
}

#[diagnostic::do_not_recommend]
impl<M, T: DescribeItem<Plain, M>> DescribeItem<Plain, Inside<M>> for Box<T> {
    fn item_type(registry: &mut Registry) -> ItemType {
        T::item_type(registry)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Describe> DescribeItem<Plain, Inside<Direct>> for Spanned<Box<T>> {
    fn item_type(registry: &mut Registry) -> ItemType {
        T::describe(registry).into()
    }
}

#[diagnostic::do_not_recommend]
impl<M, T: DescribeItem<Plain, M>> DescribeItem<Plain, Inside<M>> for Option<T> {
    fn item_type(registry: &mut Registry) -> ItemType {
        ItemType { is_nillable: true, ..T::item_type(registry) }
    }
}

#[diagnostic::do_not_recommend]
impl<C: Converter<T>, T> DescribeItem<With<C>, Direct> for T {
    fn item_type(_: &mut Registry) -> ItemType {
        converted::<C, T>()
    }
}

#[diagnostic::do_not_recommend]
impl<C: Converter<T>, T> DescribeItem<With<C>, Inside<Direct>> for Spanned<T> {
    fn item_type(_: &mut Registry) -> ItemType {
        converted::<C, T>()
    }
}

fn converted<C: Converter<T>, T>() -> ItemType {
    TypeRef::Simple(C::schema_type().trimmed_unless(C::KEEPS_SPACE).into()).into()
}
