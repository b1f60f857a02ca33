//! The integers that have no bound on one side, or on either.

use std::cmp::Ordering;

use super::decimal::Decimal;
use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::advice::malformed;

macro_rules! integers {
    ($($(#[$doc:meta])* $type:ident: $has_sign:expr, $expected:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type(Decimal);

        impl $type {
            /// The digits, which any integer type can parse.
            #[must_use]
            pub fn as_str(&self) -> &str {
                self.0.as_str()
            }

            /// The number, if it fits.
            #[must_use]
            pub fn to_i64(&self) -> Option<i64> {
                self.as_str().parse().ok()
            }

            /// The number, if it fits.
            #[must_use]
            pub fn to_u64(&self) -> Option<u64> {
                self.as_str().parse().ok()
            }

            fn read(text: &str) -> Result<Self, Invalid> {
                let has_sign: fn(Ordering) -> bool = $has_sign;
                match Decimal::read(text).filter(|_| !text.contains('.')) {
                    Some(number) if has_sign(number.sign()) => Ok(Self(number)),
                    Some(_) => Err(malformed(text, $expected, "out of range", None)),
                    None => Err(malformed(text, $expected, "not a whole number", None)),
                }
            }
        }

        spelling!($type, $type::read, $type::as_str);

        impl PartialEq<i64> for $type {
            fn eq(&self, other: &i64) -> bool {
                self.to_i64() == Some(*other)
            }
        }
    )*};
}

integers! {
    /// An `xs:integer` of any size. It holds digits, and does no arithmetic.
    Integer: |_| true, "expected a whole number";
    /// An [`Integer`] from 0 up.
    NonNegativeInteger: Ordering::is_ge, "expected a whole number of 0 or more";
    /// An [`Integer`] from 1 up.
    PositiveInteger: Ordering::is_gt, "expected a whole number of 1 or more";
    /// An [`Integer`] from 0 down.
    NonPositiveInteger: Ordering::is_le, "expected a whole number of 0 or less";
    /// An [`Integer`] from -1 down.
    NegativeInteger: Ordering::is_lt, "expected a whole number of -1 or less";
}

impl From<i64> for Integer {
    fn from(number: i64) -> Self {
        Self(number.into())
    }
}

macro_rules! try_from {
    ($($type:ident),*) => {$(
        impl TryFrom<i64> for $type {
            type Error = Invalid;

            fn try_from(number: i64) -> Result<Self, Invalid> {
                Self::read(itoa::Buffer::new().format(number))
            }
        }
    )*};
}

try_from!(NonNegativeInteger, PositiveInteger, NonPositiveInteger, NegativeInteger);
