//! The traits that a program implements to read and write its own values.

use super::padded_str::PaddedStr;
use super::text::{Output, Text};
use crate::description::SimpleType;
use crate::diagnostic::Invalid;

/// A type that is read from one piece of text: an attribute, or an element that holds only text.
///
/// ```
/// use xmlbind::{Invalid, Value, bind};
///
/// #[derive(Debug, PartialEq)]
/// struct Percent(u8);
///
/// impl Value for Percent {
///     fn parse(text: &str) -> Result<Self, Invalid> {
///         let number = text.strip_suffix('%').and_then(|digits| digits.parse().ok());
///         number.map(Percent).ok_or_else(|| Invalid::new("expected a share such as `40%`"))
///     }
/// }
///
/// bind! { <lamp => Lamp(attribute level: Percent)> }
///
/// let lamp: Lamp = xmlbind::from_str(r#"<lamp level=" 40% "/>"#)?;
/// assert_eq!(lamp.level(), &Percent(40));
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub trait Value: Sized {
    /// Whether white space around the text is part of the value, as it is for strings.
    const KEEPS_SPACE: bool = false;

    /// Makes a value from text, which is trimmed unless [`KEEPS_SPACE`](Self::KEEPS_SPACE) is set.
    ///
    /// # Errors
    ///
    /// If the text is no such value. A report puts the reason after "invalid value `x` for `name`:",
    /// so one that begins with "expected" reads well.
    fn parse(text: &str) -> Result<Self, Invalid>;

    /// The texts that it takes, for a [description](crate::description). The default is any string.
    #[must_use]
    fn schema_type() -> SimpleType {
        SimpleType::text()
    }

    /// Whether its presence is the value.
    #[doc(hidden)]
    const IS_MARKER: bool = false;

    #[doc(hidden)]
    const SERDE_FORM: SerdeForm = SerdeForm::Text;

    #[doc(hidden)]
    #[inline]
    fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
        Self::parse(text.as_str())
    }

    /// The value of a text in the usual spelling. Any other is left to `parse`.
    #[doc(hidden)]
    #[inline(always)]
    fn parse_short(_: PaddedStr<'_>) -> Option<Self> {
        None
    }
}

/// What quick-xml reads a value from, where that is not always its text.
#[derive(Debug, Clone, Copy)]
pub enum SerdeForm {
    /// It is always text.
    Text,
    /// In a `$value` field and as the root, it is the name of an element.
    Names,
    /// As a child, it is a list of elements.
    List,
}

/// The result of writing a value.
pub type Outcome<T = ()> = Result<T, Invalid>;

/// What is known of how a type reads its text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// Whatever it writes reads back.
    Exact,
    /// A text stands for its value, and says nothing more.
    #[default]
    Usual,
    /// A converter of the user's reads it, which may take the value from anywhere.
    Free,
}

/// A value that can be written as text. It is the counterpart of [`Value`].
pub trait ToText {
    /// Whether reading keeps white space around the text: see [`Value::KEEPS_SPACE`]. If not, text
    /// with such space is refused, as it would not read back.
    const KEEPS_SPACE: bool = false;

    /// Appends the text that [`Value::parse`] reads as an equal value. The writer escapes it.
    ///
    /// # Errors
    ///
    /// If no text would read back as this value.
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid>;

    #[doc(hidden)]
    const IS_MARKER: bool = false;

    #[doc(hidden)]
    const SPELLING: Spelling = Spelling::Usual;

    /// The text, if it is at hand and need not be copied.
    #[doc(hidden)]
    #[inline]
    fn as_text(&self) -> Option<&str> {
        None
    }
}

/// Implements [`ToText`] for types whose `Display` always reads back.
macro_rules! write_as_displayed {
    ($($type:ty),*) => {$(
        impl $crate::value::ToText for $type {
            fn format(&self, out: &mut $crate::value::Output<'_>) -> Result<(), Invalid> {
                write!(out, "{self}")
            }
        }
    )*};
}
pub(super) use write_as_displayed;

/// Reads a `T` from text.
pub trait Converter<T> {
    /// Whether the converter is given the white space around the text.
    const KEEPS_SPACE: bool = false;

    #[doc(hidden)]
    const SPELLING: Spelling = Spelling::Free;

    /// Makes a value from text, which is trimmed unless [`KEEPS_SPACE`](Self::KEEPS_SPACE) is set.
    ///
    /// # Errors
    ///
    /// If the text is no such value.
    fn parse(text: Text<'_>) -> Result<T, Invalid>;

    /// The texts that it takes, for a [description](crate::description). The default is any string.
    #[must_use]
    fn schema_type() -> SimpleType {
        SimpleType::text()
    }
}

/// Writes a `T` as text. A converter needs it in a declaration with `#[xml(write)]`.
#[diagnostic::on_unimplemented(
    message = "the converter `{Self}` cannot write `{T}`",
    label = "implement `xmlbind::convert::Formatter<{T}>` for it"
)]
pub trait Formatter<T>: Converter<T> {
    /// Appends the text that [`Converter::parse`] reads as an equal value. The writer escapes it.
    ///
    /// # Errors
    ///
    /// If no text would read back as this value.
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid>;
}
