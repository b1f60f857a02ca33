//! Values are strings, and a `Spanned` is its value alone.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::value::{Id, QName, Ref, ScopedString, Spanned, parse_alone, xs};

impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

/// The value has no place.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spanned<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
    }
}

macro_rules! keys {
    ($($key:ident),*) => {$(
        impl<T> Serialize for $key<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        /// Keys are not checked against each other here, but when the value is written as XML.
        impl<'de, T> Deserialize<'de> for $key<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer).map(Self::new)
            }
        }
    )*};
}

keys!(Id, Ref);

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                parse_alone(&String::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    )*};
}

as_displayed!(QName, xs::Date, xs::Time, xs::DateTime, xs::Duration);
as_displayed!(xs::Year, xs::YearMonth, xs::Month, xs::MonthDay, xs::Day);
as_displayed!(xs::Decimal, xs::Integer, xs::NonNegativeInteger, xs::PositiveInteger);
as_displayed!(xs::NonPositiveInteger, xs::NegativeInteger);
as_displayed!(xs::Name, xs::NcName, xs::Id, xs::NmToken, xs::Language);

impl<T> Serialize for crate::Verbatim<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de, T: crate::Value> Deserialize<'de> for crate::Verbatim<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse_alone(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// The forms of a `ScopedString` in a format for people. In any other, it is a pair.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Scoped {
    Plain(String),
    WithPrefixes { text: String, prefixes: BTreeMap<String, String> },
}

impl Serialize for ScopedString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return (self.as_str(), prefixes_of(self)).serialize(serializer);
        } else if self.namespaces.is_empty() {
            return serializer.serialize_str(self);
        }
        Scoped::WithPrefixes { text: self.to_string(), prefixes: prefixes_of(self) }
            .serialize(serializer)
    }
}

fn prefixes_of(string: &ScopedString) -> BTreeMap<String, String> {
    string.namespaces.iter().map(|(prefix, uri)| (prefix.clone(), uri.to_string())).collect()
}

impl<'de> Deserialize<'de> for ScopedString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (text, prefixes) = if deserializer.is_human_readable() {
            match Scoped::deserialize(deserializer)? {
                Scoped::Plain(text) => (text, BTreeMap::new()),
                Scoped::WithPrefixes { text, prefixes } => (text, prefixes),
            }
        } else {
            Deserialize::deserialize(deserializer)?
        };
        Ok(prefixes
            .iter()
            .fold(text.into(), |string: Self, (prefix, uri)| string.with_prefix(prefix, uri)))
    }
}
