//! The types that a parameter can read from text.
//!
//! `Box` cannot be a value beside the blanket implementations, nor can `Spanned` see through any
//! converter. So the trait has a marker `M`, which the compiler infers and which keeps those apart.

use crate::diagnostic::Invalid;
use crate::marker::{Direct, Inside, Plain, With};
use crate::value::convert::Converter;
use crate::value::{FromText, PaddedStr, Spanned, Text};

/// A type that is read from text, with the converter `C`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from text",
    label = "derive or implement `xmlbind::Value` for it, or name a converter that makes it: `Parse` serves any `FromStr` type, and `List` a collection"
)]
pub trait Scalar<'de, C, M>: Sized {
    /// What the converter makes.
    type Core;
    const KEEPS_SPACE: bool;
    const BORROWS: bool = false;
    const IS_MARKER: bool = false;

    fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid>;

    #[inline(always)]
    fn from_short(_: PaddedStr<'_>) -> Option<Self> {
        None
    }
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

    #[inline(always)]
    fn from_short(text: PaddedStr<'_>) -> Option<Self> {
        <T as FromText<'de>>::from_short(text)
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
        Ok(Self::placed(text.place(), C::parse(text)?))
    }
}

#[must_use]
pub const fn keeps_space<'de, C, M, T: Scalar<'de, C, M>>() -> bool {
    T::KEEPS_SPACE
}
