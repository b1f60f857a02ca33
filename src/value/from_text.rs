//! The values that are read from text or written as text, bare or within a pointer or a `Spanned`.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::alone::without_document;
use super::padded_str::PaddedStr;
use super::spanned::Spanned;
use super::text::Text;
use super::traits::ToText;
use super::traits::Value;
use crate::chars;
use crate::description::SimpleType;
use crate::diagnostic::Invalid;

/// All that can be read from text without a converter: a [`Value`], a `Cow<str>` that borrows
/// from the input, or one of these in [`Spanned`], `Rc` or `Arc`.
///
/// Use it as a bound. To make a type of your own readable, implement [`Value`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from text",
    label = "derive or implement `xmlbind::Value` for it, or name a converter, such as `Parse` for a `FromStr` type"
)]
pub trait FromText<'de>: Sized {
    #[doc(hidden)]
    const KEEPS_SPACE: bool;

    #[doc(hidden)]
    const IS_MARKER: bool = false;

    /// Whether `from_text` makes use of `borrowed`.
    #[doc(hidden)]
    const BORROWS: bool = false;

    /// `borrowed` is the same text within the input, if it stands there as it is.
    #[doc(hidden)]
    fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid>;

    #[doc(hidden)]
    #[inline(always)]
    fn from_short(_: PaddedStr<'_>) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    fn schema_type() -> SimpleType;

    /// Reads text that has no document around it.
    #[doc(hidden)]
    fn parse_alone(text: &str) -> Result<Self, Invalid> {
        without_document(text, |text| Self::from_text(text, None))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: Value> FromText<'de> for T {
    const KEEPS_SPACE: bool = <T as Value>::KEEPS_SPACE;
    const IS_MARKER: bool = <T as Value>::IS_MARKER;

    #[inline(always)]
    fn from_text(text: Text<'_>, _: Option<&'de str>) -> Result<Self, Invalid> {
        T::parse_in_place(text)
    }

    #[inline(always)]
    fn from_short(text: PaddedStr<'_>) -> Option<Self> {
        T::parse_short(text)
    }

    fn parse_alone(text: &str) -> Result<Self, Invalid> {
        T::parse(text)
    }

    fn schema_type() -> SimpleType {
        <T as Value>::schema_type()
    }
}

#[diagnostic::do_not_recommend]
impl<'a, 'de: 'a> FromText<'de> for Cow<'a, str> {
    const KEEPS_SPACE: bool = true;
    const BORROWS: bool = true;

    #[inline(always)]
    fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid> {
        Ok(borrowed.map_or_else(|| Cow::Owned(text.as_str().to_owned()), Cow::Borrowed))
    }

    fn schema_type() -> SimpleType {
        <String as Value>::schema_type()
    }
}

macro_rules! see_through {
    ($($wrapper:ident: $wrap:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'de, T: FromText<'de>> FromText<'de> for $wrapper<T> {
            const KEEPS_SPACE: bool = T::KEEPS_SPACE;
            const IS_MARKER: bool = T::IS_MARKER;
            const BORROWS: bool = T::BORROWS;

            fn from_text(text: Text<'_>, borrowed: Option<&'de str>) -> Result<Self, Invalid> {
                let wrap: fn(T, Text<'_>) -> Self = $wrap;
                Ok(wrap(T::from_text(text, borrowed)?, text))
            }

            fn schema_type() -> SimpleType {
                T::schema_type()
            }
        }
    )*};
}

see_through! {
    Spanned: |value, text| Spanned::placed(text.place(), value);
    Rc: |value, _| Rc::new(value);
    Arc: |value, _| Arc::new(value);
}

impl Text<'_> {
    /// Reads the text as a value type, as a parameter of that type would.
    ///
    /// # Errors
    ///
    /// If the text is no such value. The error points at this text, also if it is a
    /// [`part`](Self::part).
    pub fn value<T: FromText<'static>>(&self) -> Result<T, Invalid> {
        let text = if T::KEEPS_SPACE { *self } else { self.part(chars::trim(self.as_str())) };
        T::from_text(text, None).map_err(|reason| self.around.refuse(text.as_str(), reason))
    }
}

/// A [`ToText`] value, bare or within `Spanned`, `Rc` or `Arc`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as text",
    label = "implement `xmlbind::ToText` for it, or name a converter"
)]
#[allow(missing_docs, reason = "public only for the code of `bind!`")]
pub trait AsText {
    type Value: ToText + ?Sized;

    fn value(&self) -> &Self::Value;
}

#[diagnostic::do_not_recommend]
impl<T: ToText + ?Sized> AsText for T {
    type Value = T;

    #[inline]
    fn value(&self) -> &T {
        self
    }
}

macro_rules! write_through {
    ($($wrapper:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: AsText> AsText for $wrapper<T> {
            type Value = T::Value;

            fn value(&self) -> &T::Value {
                T::value(self)
            }
        }
    )*};
}

write_through!(Spanned, Rc, Arc);
