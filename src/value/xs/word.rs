//! The strings that XML itself restricts.

use std::any::TypeId;
use std::ops::Deref;

use xml_rs::common::{is_name_char, is_name_start_char};

use crate::chars;
use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::advice::malformed;
use crate::value::{Key, Output, Text, ToText, Value};

macro_rules! words {
    ($($(#[$doc:meta])* $type:ident: $is_valid:expr, $expected:expr $(, unique as $id:ty)?;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type(Box<str>);

        impl $type {
            /// The text.
            #[must_use]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl Value for $type {
            #[inline]
            fn schema_type() -> SimpleType {
                SimpleType::new(Builtin::$type)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                if $is_valid(text) { Ok(Self(text.into())) } else { Err(malformed(text, $expected, "not in that form", None)) }
            }

            $(fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
                let key = Key { of: TypeId::of::<$id>(), text: text.as_str(), is_reference: false };
                Self::parse(key.text).inspect(|_| text.around.note_key(key))
            })?
        }

        impl ToText for $type {
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                let text = self.as_str();
                $(let text = &crate::value::Id::<$id>::new(text);)?
                text.format(out)
            }
        }

        impl std::str::FromStr for $type {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                Value::parse(chars::trim(text))
            }
        }

        impl Deref for $type {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }

        impl PartialEq<str> for $type {
            fn eq(&self, other: &str) -> bool {
                *self.0 == *other
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&self.0)
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(&self.0, f)
            }
        }
    )*};
}

const LOCAL_NAME: &str = "expected a letter or `_`, and then only those, digits, `-` and `.`";

words! {
    /// An `xs:Name`: an XML name, which may hold colons.
    Name: is_name, "expected a letter, `_` or `:`, and then only those, digits, `-` and `.`";
    /// An `xs:NCName`: an XML name without a colon.
    NcName: chars::is_local_name, LOCAL_NAME;
    /// An `xs:ID`: an [`NcName`] that no other `xs::Id` of its document has. A `Ref<xs::Id>` refers to one.
    Id: chars::is_local_name, LOCAL_NAME, unique as Self;
    /// An `xs:NMTOKEN`: one or more of the characters that names are made of.
    NmToken: is_token, "expected one word of letters, digits, `-`, `.`, `_` and `:`";
    /// An `xs:language`, such as `en` or `pt-BR`.
    Language: is_language, "expected a language such as `en` or `pt-BR`";
}

pub(crate) fn is_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_name_char)
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start_char) && is_token(text)
}

pub(crate) fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        let is_allowed =
            |byte: u8| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit());
        (1..=8).contains(&part.len()) && part.bytes().all(is_allowed)
    })
}
