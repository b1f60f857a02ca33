//! Whole numbers: an optional sign, then decimal digits.

use std::fmt::Display;
use std::num::NonZero;
use std::str::FromStr;

use crate::description::{Builtin, Category, Facets, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::lexical::number::{is_digits, not_a_whole_number, split_sign};
use crate::value::{Output, PaddedStr, ToText, Value};

/// `parse` would refuse `-0` for a type without a sign.
#[inline]
fn read<T: FromStr>(text: &str) -> Option<T> {
    let zeros = || text.strip_prefix('-').filter(|rest| rest.bytes().all(|byte| byte == b'0'));
    text.parse().ok().or_else(|| zeros()?.parse().ok())
}

#[cold]
#[inline(never)]
fn refuse(text: &str, least: &dyn Display, most: &dyn Display, has_zero: bool) -> Invalid {
    let is_signed = least.to_string().starts_with('-');
    let except = if is_signed && !has_zero { ", other than 0" } else { "" };
    let reason = format!("expected a whole number from {least} to {most}{except}");
    let (is_negative, digits) = split_sign(text);
    if !is_digits(digits) {
        return not_a_whole_number(text, &reason);
    }
    Invalid::new(reason).with_label(match is_negative {
        _ if digits.bytes().all(|digit| digit == b'0') => "zero",
        true if is_signed => "too small",
        true => "negative",
        false => "too large",
    })
}

/// The built-in type that has exactly this range, or else `xs:integer` with it.
fn integer_type(least: i128, greatest: u128) -> SimpleType {
    let range = Category::Integer(Some(least), i128::try_from(greatest).ok());
    let has_range = |builtin: &&Builtin| builtin.category() == range && greatest <= u64::MAX.into();
    if let Some(builtin) = Builtin::ALL.iter().find(has_range) {
        return SimpleType::new(*builtin);
    }
    let min_inclusive = Some(least.to_string());
    let max_inclusive = Some(greatest.to_string());
    SimpleType::new(Builtin::Integer).with_facets(Facets {
        min_inclusive,
        max_inclusive,
        ..Facets::default()
    })
}

fn without_zero(integer: SimpleType, is_unsigned: bool) -> SimpleType {
    if is_unsigned {
        integer.with_facets(Facets { min_inclusive: Some("1".to_owned()), ..Facets::default() })
    } else {
        integer.with_pattern(".*[1-9].*")
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn schema_type() -> SimpleType {
                integer_type(Self::MIN as i128, Self::MAX as u128)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                read(text).ok_or_else(|| refuse(text, &Self::MIN, &Self::MAX, true))
            }

            #[inline(always)]
            fn parse_short(text: PaddedStr<'_>) -> Option<Self> {
                let text = text.numeral()?;
                if Self::MIN == 0 { text.unsigned()?.try_into().ok() } else { text.signed()?.try_into().ok() }
            }
        }

        impl ToText for $integer {
            const SPELLING: Spelling = Spelling::Exact;

            #[inline]
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                out.push_str(itoa::Buffer::new().format(*self));
                Ok(())
            }
        }

        impl Value for NonZero<$integer> {
            #[inline]
            fn schema_type() -> SimpleType {
                without_zero(<$integer>::schema_type(), <$integer>::MIN == 0)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                read(text).ok_or_else(|| refuse(text, &Self::MIN, &Self::MAX, false))
            }

            #[inline(always)]
            fn parse_short(text: PaddedStr<'_>) -> Option<Self> {
                Self::new(<$integer>::parse_short(text)?)
            }
        }

        impl ToText for NonZero<$integer> {
            #[inline]
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                self.get().format(out)
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::{assert_round_trip, error, help, read, seeded};

    #[test]
    fn reads_signs_and_leading_zeros() {
        assert_eq!(read("+5"), Some(5_u8));
        assert_eq!(read(" 007\n"), Some(7_u8));
        assert_eq!(read("-0"), Some(0_u8));
        assert_eq!(read("-128"), Some(i8::MIN));
        assert_eq!(read(&format!("{}9", "0".repeat(60))), Some(9_u8));
        assert_eq!(read(&format!("-{}", "0".repeat(60))), Some(0_u128));
        for text in ["", "+", "-", "+-1", "1 2", "٣", "-+00000000000000000000001"] {
            assert_eq!(read::<i64>(text), None, "{text}");
        }
    }

    #[test]
    fn holds_the_ends_of_each_range() {
        assert_round_trip(u64::MAX);
        assert_round_trip(i64::MIN);
        assert_round_trip(u128::MAX);
        assert_round_trip(i128::MIN);
        assert_round_trip(NonZero::<i8>::MIN);
        assert_eq!(read::<u64>("18446744073709551616"), None);
        assert_eq!(read::<i128>("-170141183460469231731687303715884105729"), None);
    }

    #[test]
    fn errors_give_the_range() {
        assert_eq!(error::<u16>("70000"), "expected a whole number from 0 to 65535 [too large]");
        assert_eq!(error::<u8>("-1"), "expected a whole number from 0 to 255 [negative]");
        assert_eq!(error::<u8>(""), "expected a whole number from 0 to 255 [empty]");
        assert_eq!(error::<i8>("-129"), "expected a whole number from -128 to 127 [too small]");
        assert_eq!(error::<NonZero<u8>>("0"), "expected a whole number from 1 to 255 [zero]");
        assert_eq!(
            error::<NonZero<i8>>("-0"),
            "expected a whole number from -128 to 127, other than 0 [zero]"
        );
    }

    #[test]
    fn help_gives_the_fix() {
        for (text, expected) in [
            ("1,234,567", "leave out the separators: write `1234567`"),
            ("-1_000", "leave out the separators: write `-1000`"),
            (
                "1,000",
                "if the mark separates thousands, write `1000`; a fraction is not allowed here",
            ),
            ("3.0", "write `3`"),
            ("1,5", "a fraction is not allowed here: round the number"),
            ("0xFF", "only decimal digits are allowed: write `255`"),
            ("1e3", "write out all the digits"),
            ("12 px", "write the number alone, without `px`, in the unit that is expected here"),
            ("\u{2212}4", "the text holds a typographic minus sign (U+2212): write `-` instead"),
            ("4\u{a0}", "the text holds a no-break space (U+00A0): remove it"),
            ("many", ""),
        ] {
            assert_eq!(help::<i32>(text), expected);
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn agrees_with_std(text in "[-+]{0,2}0{0,3}[0-9]{0,41}") {
            assert_eq!(read::<i16>(&text), text.parse().ok());
            assert_eq!(read::<i64>(&text), text.parse().ok());
            assert_eq!(read::<i128>(&text), text.parse().ok());
        }
    }
}
