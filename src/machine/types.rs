//! How the type of a parameter is taken apart: by what it is, never by how it is spelt.
//!
//! `Box` cannot implement [`Bind`] beside the blanket implementation for values, nor can `Spanned`
//! see through any converter. So [`Scalar`] and [`Item`] have a marker `M`, which the compiler
//! infers and which keeps their implementations apart.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::marker::PhantomData;

use super::bind::Bind;
use super::cursor::Cursor;
use super::group::Partial;
use super::scalars::read_value;
use crate::diagnostic::Invalid;
use crate::marker::{Direct, Inside, Plain, With};
use crate::model::{Marker, Reading, Term};
use crate::value::convert::Converter;
use crate::value::{FromText, Spanned, Text};

/// `Probe::<T>::PEEL` is the inherent constant for an `Option`, and that of [`NotOption`] otherwise.
pub struct Probe<T>(PhantomData<T>);

/// The way between a parameter's type and what is inside its `Option`, if it is one.
pub struct Peel<Outer, Inner> {
    pub is_option: bool,
    pub inner: PhantomData<Inner>,
    pub(super) wrap: fn(Inner) -> Outer,
    /// `Some(None)` for an `Option`.
    pub(super) absent: fn() -> Option<Outer>,
}

impl<T> Probe<Option<T>> {
    pub const PEEL: Peel<Option<T>, T> =
        Peel { is_option: true, inner: PhantomData, wrap: Some, absent: || Some(None) };
}

pub trait NotOption<T> {
    const PEEL: Peel<T, T> =
        Peel { is_option: false, inner: PhantomData, wrap: |value| value, absent: || None };
}

impl<T> NotOption<T> for Probe<T> {}

/// A type that is read from text, with the converter `C`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from text",
    label = "not a value type, or not one that this converter makes",
    note = "implement `xmlbind::Value` for it, or name a converter: `with Parse` serves any `FromStr` type, and `with List` a collection",
    note = "for a fixed set of words, declare an `enum` inside `bind!`"
)]
pub trait Scalar<'de, C, M>: Sized {
    /// What the converter makes.
    type Core;
    const KEEPS_SPACE: bool;
    const BORROWS: bool = false;
    const IS_MARKER: bool = false;

    fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid>;
}

#[diagnostic::do_not_recommend]
impl<'de, T: FromText<'de>> Scalar<'de, Plain, Direct> for T {
    type Core = T;
    const KEEPS_SPACE: bool = <T as FromText<'de>>::KEEPS_SPACE;
    const IS_MARKER: bool = <T as FromText<'de>>::IS_MARKER;
    const BORROWS: bool = <T as FromText<'de>>::BORROWS;

    #[inline(always)]
    fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid> {
        <T as FromText<'de>>::from_text(text, borrowed)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: FromText<'de>> Scalar<'de, Plain, Inside<Direct>> for Box<T> {
    type Core = T;
    const KEEPS_SPACE: bool = <T as FromText<'de>>::KEEPS_SPACE;
    const IS_MARKER: bool = <T as FromText<'de>>::IS_MARKER;

    fn from_text(text: Text<'_>, _: Option<&'de str>) -> Result<Self, Invalid> {
        <T as FromText<'de>>::from_text(text, None).map(Box::new)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, C: Converter<T>, T> Scalar<'de, With<C>, Direct> for T {
    type Core = T;
    const KEEPS_SPACE: bool = C::KEEPS_SPACE;

    fn from_text(text: Text<'_>, _: Option<&'de str>) -> Result<Self, Invalid> {
        C::parse(text)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, C: Converter<T>, T> Scalar<'de, With<C>, Inside<Direct>> for Spanned<T> {
    type Core = T;
    const KEEPS_SPACE: bool = C::KEEPS_SPACE;

    fn from_text(text: Text<'_>, _: Option<&'de str>) -> Result<Self, Invalid> {
        Ok(Self::at(text.span(), C::parse(text)?))
    }
}

/// A type that is read from a child, with the converter `C`. Its members are those of [`Bind`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a child element",
    label = "neither a bound type nor a value",
    note = "declare it with `bind!`, implement `xmlbind::Value` for it, or name a converter such as `with Parse`",
    note = "a collection needs the kind `multiple`, and a map needs an `entry` as well"
)]
pub trait Item<'de, C, M>: Sized {
    const TERM: Term = Term::Unnamed;
    const TEXT: Option<bool>;
    const MARKER: Marker = Marker::No;

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self>;

    fn begin<'x>(_: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Item<'de, Plain, Direct> for T {
    const TERM: Term = <T as Bind<'de>>::TERM;
    const TEXT: Option<bool> = <T as Bind<'de>>::TEXT;
    const MARKER: Marker = <T as Bind<'de>>::MARKER;

    #[inline]
    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        <T as Bind<'de>>::read(cursor, reading)
    }

    fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        <T as Bind<'de>>::begin(cursor)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, M, T: Item<'de, Plain, M>> Item<'de, Plain, Inside<M>> for Box<T> {
    const TERM: Term = T::TERM;
    const TEXT: Option<bool> = T::TEXT;
    const MARKER: Marker = T::MARKER;

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        T::read(cursor, reading).map(Box::new)
    }

    fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        Some(T::begin(cursor)?.map(Box::new))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: Bind<'de>> Item<'de, Plain, Inside<Direct>> for Spanned<Box<T>> {
    const TERM: Term = <T as Bind<'de>>::TERM;
    const TEXT: Option<bool> = <T as Bind<'de>>::TEXT;
    const MARKER: Marker = <T as Bind<'de>>::MARKER;

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        cursor.spanned(
            <T as Bind<'de>>::TEXT,
            reading,
            <Box<T> as Item<'de, Plain, Inside<Direct>>>::read,
        )
    }

    fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        let span = cursor.give(cursor.here());
        Some(<T as Bind<'de>>::begin(cursor)?.map(move |value| Self::at(span, Box::new(value))))
    }
}

/// An item of a list that may be nil.
#[diagnostic::do_not_recommend]
impl<'de, M, T: Item<'de, Plain, M>> Item<'de, Plain, Inside<M>> for Option<T> {
    const TERM: Term = T::TERM;
    const TEXT: Option<bool> = T::TEXT;
    const MARKER: Marker = T::MARKER;

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        if cursor.passes_nil() { Some(None) } else { T::read(cursor, reading).map(Some) }
    }

    fn begin<'x>(cursor: &mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, Self>>
    where
        Self: 'x,
        'de: 'x,
    {
        Some(T::begin(cursor)?.map(Some))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, C, M, T: Scalar<'de, With<C>, M>> Item<'de, With<C>, M> for T {
    const TEXT: Option<bool> = Some(T::KEEPS_SPACE);

    fn read(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<Self> {
        read_value::<With<C>, M, T>(cursor, reading)
    }
}
