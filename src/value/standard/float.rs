//! `xs:float` and `xs:double`.

use crate::diagnostic::Invalid;
use crate::value::lexical::digits::{Eight, POWERS_OF_TEN, read_digits, without_sign};
use crate::value::lexical::number::{not_a_number, split_sign};
use crate::value::refusal::write_instead;
use crate::value::{Output, ToText, Value};

/// A short decimal with no sign and no exponent: `digits / 10^places`.
struct Plain {
    digits: u64,
    places: usize,
}

/// Reads the usual decimal, which has its point among the first eight bytes and up to eight places.
/// Those bytes and the last eight then hold all of it.
#[inline(always)]
fn read_usual(bytes: &[u8]) -> Option<Plain> {
    let (len, head) = (bytes.len(), Eight::starting(bytes));
    (len <= 16).then_some(())?;
    let point = head.leading_digits();
    let whole = head.first(point).sum();
    let Some(&stop) = bytes.get(point) else {
        return (len > 0).then_some(Plain { digits: whole, places: 0 });
    };
    let places = len - point - 1;
    (stop == b'.' && places <= 8 && len > 1).then_some(())?;
    let tail = if len >= 8 { Eight::starting(&bytes[len - 8..]) } else { head.first(len) };
    Some(Plain { digits: whole * POWERS_OF_TEN[places] + tail.last(places).value()?, places })
}

/// Reads the other decimals that may have few enough digits for a float to hold them exactly.
#[inline(always)]
fn read_plain(bytes: &[u8]) -> Option<Plain> {
    const LONGEST: usize = f64::DIGITS as usize + 2;
    (bytes.len() <= LONGEST).then_some(())?;
    let mut point = Eight::starting(bytes).leading_digits();
    if point == 8 {
        point += Eight::starting(&bytes[8..]).leading_digits();
    }
    let (whole, rest) = bytes.split_at(point);
    let fraction = if rest.is_empty() { rest } else { rest.strip_prefix(b".")? };
    let places = fraction.len();
    let digits = read_digits(whole)? * POWERS_OF_TEN[places] + read_digits(fraction)?;
    (whole.len() + places > 0).then_some(Plain { digits, places })
}

/// Refuses what Rust reads as infinite or not a number, but XML Schema does not spell so.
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
        .with_help(write_instead(spelling))
}

macro_rules! floats {
    ($($float:ident in $bits:ident, exact to ten to the $exponent:literal;)*) => {$(
        impl Value for $float {
            #[inline(always)]
            fn parse(text: &str) -> Result<Self, Invalid> {
                const POWERS: [$float; $exponent + 1] = {
                    let (mut powers, mut at) = ([1.0; $exponent + 1], 1);
                    while at < powers.len() {
                        powers[at] = powers[at - 1] * 10.0;
                        at += 1;
                    }
                    powers
                };

                #[inline(always)]
                fn exact(is_negative: bool, Plain { digits, places }: Plain) -> Option<$float> {
                    // Both operands are exact, so the division rounds once, and correctly. The x87
                    // unit would round twice.
                    let is_x87 = cfg!(all(target_arch = "x86", not(target_feature = "sse2")));
                    (!is_x87 && digits <= 1 << $float::MANTISSA_DIGITS).then_some(())?;
                    let magnitude = digits.cast_signed() as $float / POWERS.get(places)?;
                    // Any choice between two floats would compile to a branch.
                    let sign = $bits::from(is_negative).rotate_right(1);
                    Some($float::from_bits(magnitude.to_bits() | sign))
                }

                #[inline(never)]
                fn read_any(text: &str) -> Result<$float, Invalid> {
                    if let Some((is_negative, unsigned)) = without_sign(text)
                        && let Some(plain) = read_plain(unsigned)
                        && let Some(value) = exact(is_negative, plain)
                    {
                        return Ok(value);
                    }
                    match text.parse::<$float>() {
                        Ok(value) if value.is_finite() => Ok(value),
                        Ok(value) if matches!(text, "INF" | "+INF" | "-INF" | "NaN") => Ok(value),
                        Ok(_) => Err(not_finite(text, &$float::MAX)),
                        Err(_) => Err(not_a_number(text)),
                    }
                }

                if let Some((is_negative, unsigned)) = without_sign(text)
                    && let Some(plain) = read_usual(unsigned)
                    && let Some(value) = exact(is_negative, plain)
                {
                    return Ok(value);
                }
                read_any(text)
            }
        }

        impl ToText for $float {
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                if self.is_infinite() {
                    out.push_str(if *self < 0.0 { "-INF" } else { "INF" });
                    Ok(())
                } else if self.is_nan() || *self == 0.0 || (1e-6..1e16).contains(&self.abs()) {
                    write!(out, "{self}")
                } else {
                    write!(out, "{self:e}")
                }
            }
        }
    )*};
}

floats! {
    f32 in u32, exact to ten to the 10;
    f64 in u64, exact to ten to the 22;
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use crate::value::Value;
    use crate::value::testing::{help, read, refusal, rewritten, seeded, write};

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
            ("0.00000025", "2.5e-7"),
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
            refusal::<f32>("1e39"),
            "expected a number from -3.4028235e38 to 3.4028235e38 [too large]"
        );
        assert_eq!(read::<f64>("-1e309"), None);
    }

    #[test]
    fn help_gives_the_fix() {
        assert_eq!(
            refusal::<f64>("1,5"),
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

    #[test]
    fn decimals_of_every_layout_agree_with_std_to_the_bit() {
        let agree = |text: &str| {
            assert_eq!(f64::parse(text).ok().map(f64::to_bits), bits::<f64, _>(text, f64::to_bits));
            assert_eq!(f32::parse(text).ok().map(f32::to_bits), bits::<f32, _>(text, f32::to_bits));
        };
        fn bits<F: std::str::FromStr, B>(text: &str, to_bits: fn(F) -> B) -> Option<B> {
            text.parse().ok().map(to_bits)
        }
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::XorShift);
        for (whole, places) in (0..20).flat_map(|whole| (0..20).map(move |it| (whole, it))) {
            for round in 0..300 {
                let mut digits = |count: usize| -> String {
                    (0..count).map(|_| char::from(b'0' + (rng.next_u32() % 10) as u8)).collect()
                };
                let (sign, point) =
                    (["", "-", "+"][round % 3], if round % 5 > 0 { "." } else { "" });
                let mut text = format!("{sign}{}{point}{}", digits(whole), digits(places));
                agree(&text);
                let stray = ['.', '/', ':', '-', '\0', ' ', 'é'][round % 7];
                text.insert(rng.next_u32() as usize % (text.len() + 1), stray);
                agree(&text);
            }
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_fast_path_agrees_with_std(text in r"[-+]?[0-9]{0,11}\.?[0-9]{0,11}") {
            assert_eq!(read(&text).map(f64::to_bits), text.parse().ok().map(f64::to_bits));
            assert_eq!(read(&text).map(f32::to_bits), text.parse().ok().map(f32::to_bits));
        }

        #[test]
        fn round_trips_to_the_bit(double: f64, single: f32) {
            assert_eq!(read(&write(&double).unwrap()).map(f64::to_bits), Some(double.to_bits()));
            assert_eq!(read(&write(&single).unwrap()).map(f32::to_bits), Some(single.to_bits()));
        }
    }
}
