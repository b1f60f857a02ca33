//! `xs:float` and `xs:double`.

use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::write_instead;
use crate::value::lexical::number::{not_a_number, split_sign};
use crate::value::{Output, PaddedStr, Text, ToText, Value};

#[cold]
fn not_finite(text: &str, most: &dyn std::fmt::LowerExp) -> Invalid {
    let (is_negative, unsigned) = split_sign(text);
    let spelling = match unsigned.as_bytes().first() {
        Some(b'n' | b'N') => "NaN",
        Some(b'i' | b'I') if is_negative => "-INF",
        Some(b'i' | b'I') => "INF",
        _ => {
            return Invalid::new(format_args!("expected a number from -{most:e} to {most:e}"))
                .with_label(if is_negative { "too small" } else { "too large" });
        }
    };
    Invalid::new("expected a number, `INF`, `-INF` or `NaN`")
        .with_label("spelt another way")
        .with_advice(text, write_instead(spelling).only_reading())
}

/// The x87 unit rounds twice.
const IS_X87: bool = cfg!(all(target_arch = "x86", not(target_feature = "sse2")));

trait Float: Sized + 'static {
    /// The powers of ten that the type holds exactly.
    const POWERS: &'static [Self];

    /// The digits before the point, and those after it with a 1 in front, if a decimal of few digits
    /// reads as this value. No two such decimals read alike, so it is the one that `Display` gives.
    fn short_decimal(self) -> Option<(u64, u64)>;
}

/// Writes what [`Float::short_decimal`] has given.
fn write_decimal(is_negative: bool, (whole, mut fraction): (u64, u64), out: &mut Output<'_>) {
    for power in [100_000_000, 10_000, 100, 10] {
        if fraction % power == 0 {
            fraction /= power;
        }
    }
    let mut buffer = itoa::Buffer::new();
    if is_negative {
        out.text.push('-');
    }
    out.push_str(buffer.format(whole));
    if fraction > 1 {
        out.text.push('.');
        out.push_str(&buffer.format(fraction)[1..]);
    }
}

macro_rules! floats {
    ($($float:ident as $builtin:ident in $bits:ident, exact to ten to the $exponent:literal;)*) => {$(
        impl Float for $float {
            const POWERS: &'static [Self] = &{
                let mut powers = [1.0; $exponent + 1];
                let mut at = 1;
                while at < powers.len() {
                    powers[at] = powers[at - 1] * 10.0;
                    at += 1;
                }
                powers
            };

            fn short_decimal(self) -> Option<(u64, u64)> {
                let magnitude = self.abs();
                let whole = (magnitude as i64).cast_unsigned();
                let length = whole.checked_ilog10().map_or(0, |it| it + 1);
                let scale = Self::POWERS[Self::DIGITS.checked_sub(length)? as usize];
                let digits = (magnitude * scale + 0.5) as i64;
                if IS_X87 || digits as Self / scale != magnitude {
                    return None;
                }
                let one = (scale as i64).cast_unsigned();
                Some((whole, one + digits.cast_unsigned() - whole * one))
            }
        }

        impl Value for $float {
            #[inline]
            fn schema_type() -> SimpleType {
                SimpleType::new(Builtin::$builtin)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                match text.parse::<$float>() {
                    Ok(value) if value.is_finite() => Ok(value),
                    Ok(value) if matches!(text, "INF" | "+INF" | "-INF" | "NaN") => Ok(value),
                    Ok(_) => Err(not_finite(text, &$float::MAX)),
                    Err(_) => Err(not_a_number(text)),
                }
            }

            #[inline]
            fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
                Self::parse(text.as_str()).or_else(|reason| {
                    // quick-xml takes Rust's words too, such as `inf`.
                    let is_word = text.ends_with(char::is_alphabetic);
                    let is_taken = if is_word { text.around.is_serde() } else { text.around.rounds_overflow() };
                    text.parse().ok().filter(|_| is_taken).ok_or(reason)
                })
            }

            #[inline(always)]
            fn parse_short(text: PaddedStr<'_>) -> Option<Self> {
                let (is_negative, digits, places) = text.numeral()?.decimal()?;
                // Both operands are exact, so the division rounds once, and correctly.
                if IS_X87 || digits > 1 << $float::MANTISSA_DIGITS {
                    return None;
                }
                let magnitude = digits.cast_signed() as $float / Self::POWERS.get(places)?;
                // Any choice between two floats would compile to a branch.
                let sign = $bits::from(is_negative).rotate_right(1);
                Some($float::from_bits(magnitude.to_bits() | sign))
            }
        }

        impl ToText for $float {
            const SPELLING: Spelling = Spelling::Exact;

            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                if let Some(decimal) = self.short_decimal() {
                    write_decimal(self.is_sign_negative(), decimal, out);
                    Ok(())
                } else if self.is_infinite() {
                    out.push_str(if *self < 0.0 { "-INF" } else { "INF" });
                    Ok(())
                } else if self.is_nan() || *self == 0.0 || (1e-20..=1e21).contains(&self.abs()) {
                    // Many readers take only a decimal, as those of GPX do.
                    write!(out, "{self}")
                } else {
                    write!(out, "{self:e}")
                }
            }
        }
    )*};
}

floats! {
    f32 as Float in u32, exact to ten to the 10;
    f64 as Double in u64, exact to ten to the 22;
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::value::testing::{error, help, read, rewritten, seeded, write};

    #[test]
    fn reads_and_writes_schema_spellings() {
        for (text, written) in [
            (".5", "0.5"),
            ("5.", "5"),
            ("+1.25E2", "125"),
            ("-0", "-0"),
            ("+INF", "INF"),
            ("-INF", "-INF"),
            ("NaN", "NaN"),
            ("1e300", "1e300"),
            ("3.1e-7", "0.00000031"),
            ("-1e-20", "-0.00000000000000000001"),
            ("9e-21", "9e-21"),
            ("1e21", "1000000000000000000000"),
            ("1.1e21", "1.1e21"),
        ] {
            assert_eq!(rewritten::<f64>(text), written);
        }
        for text in ["", ".", "-.", "1.2.3", "e5", "1e", "--1", "1f"] {
            assert_eq!(read::<f64>(text), None, "{text}");
        }
    }

    #[test]
    fn refuses_overflow() {
        assert_eq!(
            error::<f32>("1e39"),
            "expected a number from -3.4028235e38 to 3.4028235e38 [too large]"
        );
        assert_eq!(read::<f64>("-1e309"), None);
    }

    #[test]
    fn help_gives_the_fix() {
        assert_eq!(
            error::<f64>("1,5"),
            "expected a decimal point, as in `1.5` [has a comma] write `1.5`"
        );
        for (text, expected) in [
            ("inf", "write `INF`"),
            ("-Infinity", "write `-INF`"),
            ("nan", "write `NaN`"),
            ("-NaN", "write `NaN`"),
            ("1,500", "write `1500` if the comma separates thousands, or else `1.500`"),
            ("0,500", "write `0.500`"),
            ("1.234,5", "leave out the separators: write `1234.5`"),
            ("1,234.5", "leave out the separators: write `1234.5`"),
            ("$5", "write the number alone, without `$`, in the unit that is expected here"),
        ] {
            assert_eq!(help::<f64>(text), expected);
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn short_decimals_are_spelt_as_display_does(number: i64, shift in 0..60, places in 0..20) {
            let text = format!("{}e-{places}", number >> shift);
            let double: f64 = text.parse().unwrap();
            let single: f32 = text.parse().unwrap();
            assert_eq!(write(&double).unwrap(), double.to_string());
            assert_eq!(write(&single).unwrap(), single.to_string());
        }

        #[test]
        fn round_trips_to_the_bit(double: f64, single: f32) {
            assert_eq!(read(&write(&double).unwrap()).map(f64::to_bits), Some(double.to_bits()));
            assert_eq!(read(&write(&single).unwrap()).map(f32::to_bits), Some(single.to_bits()));
        }
    }
}
