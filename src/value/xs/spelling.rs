//! Text, for all four types.

use crate::diagnostic::Invalid;
use crate::value::Value;

/// Adds to another type's error of `text` that `T`, which is called `name`, takes it, if it does.
#[cold]
pub(crate) fn suggest<T: Value>(name: &str, text: &str, reason: Invalid) -> Invalid {
    match T::parse(text) {
        Ok(_) => reason.with_help(format_args!(
            "to accept this value, the program can declare it as `xmlbind::xs::{name}`"
        )),
        Err(_) => reason,
    }
}

/// Implements the traits of text, from a function that reads and one that gives a `Display`.
macro_rules! spelling {
    ($type:ident, $read:expr, $show:expr) => {
        spelling!($type as $type, $read, $show);
    };
    ($type:ident as $builtin:ident, $read:expr, $show:expr) => {
        impl $crate::value::Value for $type {
            #[inline]
            fn schema_type() -> $crate::description::SimpleType {
                $crate::description::SimpleType::new($crate::description::Builtin::$builtin)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                $read(text)
            }
        }

        $crate::value::traits::write_as_displayed!($type);

        /// White space around the text is ignored, as it is in a document.
        impl std::str::FromStr for $type {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                $crate::value::Value::parse($crate::chars::trim(text))
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let shown = $show(self);
                if f.width().is_some() { f.pad(&shown.to_string()) } else { write!(f, "{shown}") }
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}

pub(super) use spelling;
