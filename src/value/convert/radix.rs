use std::num::NonZero;

use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::malformed;
use crate::value::lexical::number::split_sign;
use crate::value::traits::{Converter, Formatter};
use crate::value::{Output, Text, ToText, Value};

/// Reads an integer in decimal, or after `0x`, `0o` or `0b`, and writes it in decimal.
///
/// A sign stands before the prefix, and letters may have either case. A leading zero alone does not
/// mean octal. The digits are a number and no bit pattern, so `0xFF` is too large for an `i8`.
///
/// ```
/// use xmlbind::{bind, convert::Radix};
///
/// bind! { <register => Register(attribute address: u32 with Radix, attribute step: i8 with Radix)> }
///
/// let register: Register = xmlbind::from_str(r#"<register address="0x40F0" step="-0b100"/>"#)?;
/// assert_eq!((register.address(), register.step()), (0x40F0, -4));
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Radix;

/// Leaves the range, and the error of what lies outside it, to the type's own reading.
fn read<T: Value>(text: &str) -> Result<T, Invalid> {
    let (is_negative, unsigned) = split_sign(text);
    let (radix, expected) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, "expected the digits `0` to `9` and `A` to `F` after `0x`"),
        [b'0', b'o' | b'O', ..] => (8, "expected the digits `0` to `7` after `0o`"),
        [b'0', b'b' | b'B', ..] => (2, "expected the digits `0` and `1` after `0b`"),
        _ => return T::parse(text),
    };
    let digits = &unsigned[2..];
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(malformed(text, expected, "not a whole number", None));
    }
    let sign = if is_negative { "-" } else { "" };
    T::parse(&match u128::from_str_radix(digits, radix) {
        Ok(magnitude) => format!("{sign}{magnitude}"),
        // This too is beyond every type.
        Err(_) => format!("{sign}{}0", u128::MAX),
    })
}

const SPELLINGS: &str = r"[+\-]?([0-9]+|0[xX][0-9A-Fa-f]+|0[oO][0-7]+|0[bB][01]+)";

macro_rules! integers {
    ($($integer:ty),*) => { integers!(@each $($integer, NonZero<$integer>),*); };
    (@each $($type:ty),*) => {$(
        impl Converter<$type> for Radix {
            #[inline]
            fn schema_type() -> SimpleType {
                SimpleType::new(Builtin::Token).named("integer in any radix").with_pattern(SPELLINGS)
            }

            const SPELLING: Spelling = Spelling::Usual;

            #[inline]
            fn parse(text: Text<'_>) -> Result<$type, Invalid> {
                read(text.as_str())
            }
        }

        #[diagnostic::do_not_recommend]
        impl Formatter<$type> for Radix {
            #[inline]
            fn format(value: &$type, out: &mut Output<'_>) -> Result<(), Invalid> {
                value.format(out)
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::{convert, errors, seeded, write_with};

    #[test]
    fn reads_each_prefix_and_sign() {
        for (text, number) in
            [("010", 10), ("0XfF", 255), ("+0o17", 15), ("-0b11", -3), ("-0x0", 0)]
        {
            assert_eq!(convert::<Radix, i16>(text).unwrap(), number);
        }
        assert_eq!(convert::<Radix, i128>(&format!("-0x8{:031}", 0)).unwrap(), i128::MIN);
        assert_eq!(convert::<Radix, u128>(&format!("{:#b}", u128::MAX)).unwrap(), u128::MAX);
        assert_eq!(write_with::<Radix, _>(&-255).unwrap(), "-255");
    }

    #[test]
    fn refuses_what_is_out_of_range_or_misspelt() {
        for text in ["0x80", "-0x81", &format!("0x1{:032}", 0)] {
            assert_eq!(errors::<Radix, i8>(text), ["0: expected a whole number from -128 to 127"]);
        }
        assert!(convert::<Radix, u128>(&format!("0x1{:032}", 0)).is_err());
        assert!(convert::<Radix, NonZero<u8>>("0x0").is_err());
        assert_eq!(errors::<Radix, u8>("0b2"), ["0: expected the digits `0` and `1` after `0b`"]);
        for text in ["", "0x", "0x-1", "0x+1", "--0x1", "0x 1", "0o8", "FF", "0xé"] {
            assert!(convert::<Radix, i32>(text).is_err(), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn agrees_with_std(number: i64) {
            let sign = if number < 0 { "-" } else { "" };
            let size = number.unsigned_abs();
            for digits in [format!("{size:#x}"), format!("{size:#o}"), format!("{size:#b}")] {
                assert_eq!(convert::<Radix, i64>(&format!("{sign}{digits}")).unwrap(), number);
            }
        }
    }
}
