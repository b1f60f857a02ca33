//! Whole numbers: an optional sign, then decimal digits.

use std::num::NonZero;

use crate::diagnostic::Invalid;
use crate::value::lexical::number::{is_digits, not_a_whole_number, split_sign};
use crate::value::{Output, ToText, Value};

/// So many digits cannot overflow a `u64`.
const SHORT: usize = 19;

#[inline]
fn read<T: TryFrom<i128> + TryFrom<u128>>(text: &str) -> Option<T> {
    let (is_negative, digits) = split_sign(text);
    if !(1..=SHORT).contains(&digits.len()) {
        return read_long(is_negative, digits);
    }
    let mut magnitude: u64 = 0;
    for byte in digits.bytes() {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        magnitude = magnitude * 10 + u64::from(digit);
    }
    let magnitude = i128::from(magnitude);
    T::try_from(if is_negative { -magnitude } else { magnitude }).ok()
}

#[inline(never)]
fn read_long<T: TryFrom<i128> + TryFrom<u128>>(is_negative: bool, digits: &str) -> Option<T> {
    // `parse` would take a second sign.
    let magnitude: u128 = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    if is_negative {
        T::try_from(0_i128.checked_sub_unsigned(magnitude)?).ok()
    } else {
        T::try_from(magnitude).ok()
    }
}

/// The numbers that a type holds.
struct Range {
    least: i128,
    most: u128,
    has_zero: bool,
}

#[cold]
#[inline(never)]
fn refuse(text: &str, range: &Range) -> Invalid {
    let Range { least, most, has_zero } = *range;
    let except = if least < 0 && !has_zero { ", other than 0" } else { "" };
    let reason = format!("expected a whole number from {least} to {most}{except}");
    let (is_negative, digits) = split_sign(text);
    if !is_digits(digits) {
        return not_a_whole_number(text, &reason);
    }
    Invalid::new(reason).with_label(match is_negative {
        _ if digits.bytes().all(|digit| digit == b'0') => "zero",
        true if least >= 0 => "negative",
        true => "too small",
        false => "too large",
    })
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn parse(text: &str) -> Result<Self, Invalid> {
                const RANGE: Range = Range {
                    least: <$integer>::MIN as i128,
                    most: <$integer>::MAX as u128,
                    has_zero: true,
                };
                read(text).ok_or_else(|| refuse(text, &RANGE))
            }
        }

        impl ToText for $integer {
            #[inline]
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                out.push_str(itoa::Buffer::new().format(*self));
                Ok(())
            }
        }

        impl Value for NonZero<$integer> {
            #[inline]
            fn parse(text: &str) -> Result<Self, Invalid> {
                const RANGE: Range = Range {
                    least: NonZero::<$integer>::MIN.get() as i128,
                    most: <$integer>::MAX as u128,
                    has_zero: false,
                };
                read(text).and_then(Self::new).ok_or_else(|| refuse(text, &RANGE))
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
