//! Adapters that give values the form that JSON users expect. `xmlbind generate --serde` uses them.
//!
//! An adapter is a type that mirrors the type of a field: `Option<Nillable<Number>>` suits an
//! `Option<Nillable<xs::Decimal>>`. They need a format that describes itself, as JSON does.
//!
//! | Adapter | For | Form |
//! |---|---|---|
//! | [`Same`] | Any type with serde's traits | Its own |
//! | [`Text`] | Any value | A string |
//! | [`Number`] | An integer or decimal of any size | A number, or a string if a number would lose digits |
//! | [`Spelt`] | A [`Verbatim`](crate::Verbatim) number | A number, or a string if a number would lose its spelling |
//! | [`Float`] | `f32` and `f64` | A number, or `"INF"`, `"-INF"` or `"NaN"` |
//! | [`Base64`] | Bytes | A string in Base64 |
//! | `()` | An empty element | `{}` |
//! | `Nillable<A>` | A child that may be nil | `null` if it is nil |
//! | `Option<A>`, `Vec<A>`, `Box<A>` | Those types | As usual |
//!
//! ```
//! use xmlbind::serde_as::{As, Number};
//! use xmlbind::{Nillable, xs};
//!
//! xmlbind::bind! {
//!     #[derive(serde::Serialize, serde::Deserialize)]
//!     <bill => Bill(#[serde(with = "As::<Vec<Nillable<Number>>>")] multiple sum: Vec<Nillable<xs::Decimal>>)>
//! }
//!
//! let bill = Bill::new(vec![Nillable::Value(xs::literal("9.5")), Nillable::Nil]);
//! assert_eq!(serde_json::to_string(&bill)?, r#"{"sum":[9.5,null]}"#);
//! # Ok::<(), serde_json::Error>(())
//! ```

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::Nillable;
pub use crate::convert::Base64;
use crate::convert::{Converter, Formatter};
use crate::value::{ToText, Value, parse_alone, text_of, without_document, xs};

/// Any decimal number with so many digits is the shortest spelling of an `f64`.
const EXACT_DIGITS: usize = 15;

/// Serializes a `T` in another form than its own.
pub trait Adapter<T> {
    /// Whether `null` is one of its forms, so that it does not mean `None`.
    const HAS_NULL: bool = false;

    /// Serializes `value`.
    ///
    /// # Errors
    ///
    /// If the serializer fails, or the value has no such form.
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;

    /// Deserializes a value.
    ///
    /// # Errors
    ///
    /// If the data is not in this form, or is no such value.
    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// Makes an adapter fit for `#[serde(with = "As::<A>")]`.
#[derive(Debug)]
pub struct As<A>(PhantomData<A>);

impl<A> As<A> {
    /// Calls [`Adapter::serialize`].
    ///
    /// # Errors
    ///
    /// Those of the adapter.
    pub fn serialize<T, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>
    where
        A: Adapter<T>,
    {
        A::serialize(value, serializer)
    }

    /// Calls [`Adapter::deserialize`].
    ///
    /// # Errors
    ///
    /// Those of the adapter.
    pub fn deserialize<'de, T, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>
    where
        A: Adapter<T>,
    {
        A::deserialize(deserializer)
    }
}

/// Implements serde's traits for a `value` of a block in the same module, as in
/// `serde_value!(Price as Number)`. The adapter is for the type that it holds. Deserializing checks its facets.
#[macro_export]
macro_rules! serde_value {
    ($value:ident as $adapter:ty) => {
        impl $crate::__private::serde::Serialize for $value {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::serde_as::As::<$adapter>::serialize(&self.0, serializer)
            }
        }

        impl<'de> $crate::__private::serde::Deserialize<'de> for $value {
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                let value = Self($crate::serde_as::As::<$adapter>::deserialize(deserializer)?);
                let checked = $crate::__private::if_writable(value);
                checked.map_err(|reason| {
                    $crate::__private::serde::de::Error::custom($crate::__private::facet::of_type(
                        reason,
                        stringify!($value),
                    ))
                })
            }
        }
    };
}

/// A `T`, or a reference to one, with serde's traits by way of the adapter `A`.
struct Adapted<T, A>(T, PhantomData<A>);

impl<T, A: Adapter<T>> Serialize for Adapted<&T, A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        A::serialize(self.0, serializer)
    }
}

impl<'de, T, A: Adapter<T>> Deserialize<'de> for Adapted<T, A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(A::deserialize(deserializer)?, PhantomData))
    }
}

/// Implements [`Adapter`] from two expressions.
macro_rules! adapter {
    (
        [$($generics:tt)*] $adapter:ty => $type:ty $(, has null: $has_null:expr)?;
        |$value:pat_param, $serializer:ident| $serialize:expr;
        |$deserializer:ident| $deserialize:expr
    ) => {
        impl<$($generics)*> Adapter<$type> for $adapter {
            $(const HAS_NULL: bool = $has_null;)?

            fn serialize<S: Serializer>($value: &$type, $serializer: S) -> Result<S::Ok, S::Error> {
                $serialize
            }

            fn deserialize<'de, D: Deserializer<'de>>($deserializer: D) -> Result<$type, D::Error> {
                $deserialize
            }
        }
    };
}

/// The adapter that keeps a type's own form.
#[derive(Debug)]
pub struct Same;

adapter! {
    [T: Serialize + DeserializeOwned] Same => T;
    |value, serializer| value.serialize(serializer);
    |deserializer| T::deserialize(deserializer)
}

/// The adapter for a value as the string that XML has for it.
#[derive(Debug)]
pub struct Text;

adapter! {
    [T: Value + ToText] Text => T;
    |value, serializer| serializer.serialize_str(&spelling(value)?);
    |deserializer| parse_alone(&String::deserialize(deserializer)?).map_err(de::Error::custom)
}

/// The adapter for an integer or a decimal. With more digits than an `f64` keeps, a fraction is a string.
#[derive(Debug)]
pub struct Number;

adapter! {
    [T: Value + ToText] Number => T;
    |value, serializer| {
        let text = spelling(value)?;
        let shortest = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        serialize_number(shortest, &text, serializer)
    };
    |deserializer| deserialize_number(deserializer, true)
}

/// Like [`Number`], but a number that is not in its shortest spelling is a string too.
#[derive(Debug)]
pub struct Spelt;

adapter! {
    [T: Value + ToText] Spelt => T;
    |value, serializer| {
        let text = spelling(value)?;
        serialize_number(&text, &text, serializer)
    };
    |deserializer| deserialize_number(deserializer, true)
}

/// The adapter for a float. JSON has no numbers for infinity and NaN, so those are strings.
#[derive(Debug)]
pub struct Float;

adapter! {
    [T: Value + ToText + Serialize + Copy + Into<f64>] Float => T;
    |value, serializer| {
        if (*value).into().is_finite() { value.serialize(serializer) } else { Text::serialize(value, serializer) }
    };
    |deserializer| deserialize_number(deserializer, false)
}

adapter! {
    [T: crate::Collection<Item = u8> + AsRef<[u8]>] Base64 => T;
    |value, serializer| serializer.serialize_str(&text_of(&|out| Self::format(value, out)).unwrap_or_default());
    |deserializer| without_document(&String::deserialize(deserializer)?, Self::parse).map_err(de::Error::custom)
}

/// An empty element. As a unit it would be `null`, which means absent or nil.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Empty {}

adapter! {
    [] () => ();
    |_, serializer| Empty {}.serialize(serializer);
    |deserializer| Empty::deserialize(deserializer).map(drop)
}

adapter! {
    [T, A: Adapter<T>] Nillable<A> => Nillable<T>, has null: true;
    |value, serializer| value.value().map(|it| Adapted::<_, A>(it, PhantomData)).serialize(serializer);
    |deserializer| Ok(Option::<Adapted<T, A>>::deserialize(deserializer)?.map(|it| it.0).into())
}

// Where `null` means nil, the field of a `None` must be left out.
adapter! {
    [T, A: Adapter<T>] Option<A> => Option<T>;
    |value, serializer| value.as_ref().map(|it| Adapted::<_, A>(it, PhantomData)).serialize(serializer);
    |deserializer| if A::HAS_NULL {
        A::deserialize(deserializer).map(Some)
    } else {
        Ok(Option::<Adapted<T, A>>::deserialize(deserializer)?.map(|it| it.0))
    }
}

adapter! {
    [T, A: Adapter<T>] Vec<A> => Vec<T>;
    |value, serializer| serializer.collect_seq(value.iter().map(|it| Adapted::<_, A>(it, PhantomData)));
    |deserializer| Ok(Vec::<Adapted<T, A>>::deserialize(deserializer)?.into_iter().map(|it| it.0).collect())
}

adapter! {
    [T, A: Adapter<T>] Box<A> => Box<T>, has null: A::HAS_NULL;
    |value, serializer| A::serialize(value, serializer);
    |deserializer| A::deserialize(deserializer).map(Box::new)
}

fn spelling<E: ser::Error>(value: &impl ToText) -> Result<String, E> {
    text_of(&|out| value.format(out))
        .ok_or_else(|| E::custom("the value cannot be written as text"))
}

/// Serializes the number that reads back as `shortest`, if there is one, and else the string `text`.
fn serialize_number<S: Serializer>(
    shortest: &str,
    text: &str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    fn exactly<T: std::str::FromStr + ToString>(text: &str) -> Option<T> {
        text.parse().ok().filter(|number: &T| number.to_string() == text)
    }
    if let Some(number) = exactly(shortest) {
        serializer.serialize_i64(number)
    } else if let Some(number) = exactly(shortest) {
        serializer.serialize_u64(number)
    } else if let Some(number) = exactly(shortest).filter(|_| is_exact(shortest)) {
        serializer.serialize_f64(number)
    } else {
        serializer.serialize_str(text)
    }
}

/// Whether `text` is a decimal number that every reader of JSON takes in and gives back unchanged.
fn is_exact(text: &str) -> bool {
    /// The greatest power of ten that an `f64` holds exactly.
    const EXACT_POWER: usize = 22;
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    xs::Decimal::parse(text).is_ok()
        && digits.len() <= EXACT_POWER
        && digits.trim_start_matches('0').len() <= EXACT_DIGITS
}

/// Reads a number or a string as a `T`. A number that `must_be_exact` is refused if it may have been rounded.
fn deserialize_number<'de, T: Value, D: Deserializer<'de>>(
    deserializer: D,
    must_be_exact: bool,
) -> Result<T, D::Error> {
    let text = deserializer.deserialize_any(Numeral { must_be_exact })?;
    parse_alone(&text).map_err(de::Error::custom)
}

/// Gives the text of a number or a string.
struct Numeral {
    must_be_exact: bool,
}

impl de::Visitor<'_> for Numeral {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a string that spells one")
    }

    fn visit_i64<E>(self, number: i64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_u64<E>(self, number: u64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<String, E> {
        let text = text_of(&|out| number.format(out)).unwrap_or_default();
        if !self.must_be_exact {
            return Ok(text);
        }
        let decimal = number.to_string();
        if is_exact(&decimal) {
            return Ok(decimal);
        }
        Err(E::custom(format_args!(
            "{text} may have been rounded: give a number with so many digits as a string"
        )))
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }
}
