//! `xs:decimal`, with any number of digits.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::advice::malformed;
use crate::value::lexical::number::{not_a_number, split_decimal, split_sign};

/// An `xs:decimal` of any size, such as `-12.50`.
///
/// It holds digits, and does no arithmetic. It compares by value, and keeps the zeros at the end of
/// its fraction: `1.50` equals `1.5`, and is written `1.50`.
#[derive(Clone)]
pub struct Decimal(Box<str>);

impl Decimal {
    /// `None` unless `text` is digits, with a sign and a point or without.
    pub(super) fn read(text: &str) -> Option<Self> {
        let number = Numeral::read(text)?;
        let sign = if number.is_negative { "-" } else { "" };
        let whole = if number.whole.is_empty() { "0" } else { number.whole };
        let fraction = text.split_once('.').map_or("", |(_, fraction)| fraction);
        let point = if fraction.is_empty() { "" } else { "." };
        Some(Self([sign, whole, point, fraction].concat().into()))
    }

    /// The digits, which the decimal types of other crates can parse.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The nearest `f64`.
    #[must_use]
    pub fn to_f64(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }

    /// How it compares with zero.
    pub(super) fn sign(&self) -> Ordering {
        self.numeral().compare(&Numeral::default())
    }

    fn numeral(&self) -> Numeral<'_> {
        Numeral::read(&self.0).unwrap_or_default()
    }
}

/// The parts of a decimal number that decide its value. Zeros at either end are left out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Numeral<'t> {
    /// Never set for zero.
    pub(crate) is_negative: bool,
    pub(crate) whole: &'t str,
    pub(crate) fraction: &'t str,
    pub(crate) has_point: bool,
}

impl<'t> Numeral<'t> {
    /// `None` unless `text` is digits, with a sign and a point or without.
    #[inline]
    pub(crate) fn read(text: &'t str) -> Option<Self> {
        let (has_minus, digits) = split_sign(text);
        let (whole, fraction) = split_decimal(digits)?;
        let has_point = whole.len() < digits.len();
        let is_zero = |digit: &u8| *digit == b'0';
        let whole = &whole[whole.bytes().take_while(is_zero).count()..];
        let fraction =
            &fraction[..fraction.len() - fraction.bytes().rev().take_while(is_zero).count()];
        let is_negative = has_minus && whole.len() + fraction.len() > 0;
        Some(Self { is_negative, whole, fraction, has_point })
    }

    #[inline]
    pub(crate) fn compare(&self, other: &Numeral<'_>) -> Ordering {
        let by_size = (self.whole.len().cmp(&other.whole.len()))
            .then_with(|| self.whole.bytes().cmp(other.whole.bytes()))
            .then_with(|| self.fraction.bytes().cmp(other.fraction.bytes()));
        let by_size = if self.is_negative { by_size.reverse() } else { by_size };
        other.is_negative.cmp(&self.is_negative).then(by_size)
    }

    /// The whole part, or a number beyond 64 bits if it is that large.
    #[inline]
    pub(crate) fn saturated(&self) -> i128 {
        let append = |sum: u64, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        let magnitude = self.whole.bytes().try_fold(0, append).map_or(i128::MAX, i128::from);
        if self.is_negative { -magnitude } else { magnitude }
    }
}

fn parse(text: &str) -> Result<Decimal, Invalid> {
    let reason = "expected a decimal number such as `-12.50`, with no exponent";
    Decimal::read(text).ok_or_else(|| {
        if text.contains(',') {
            not_a_number(text)
        } else {
            malformed(text, reason, "not a decimal number", None)
        }
    })
}

spelling!(Decimal, parse, Decimal::as_str);

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.numeral().compare(&other.numeral())
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Numeral { is_negative, whole, fraction, .. } = self.numeral();
        (is_negative, whole, fraction).hash(state);
    }
}

impl From<i64> for Decimal {
    fn from(number: i64) -> Self {
        Self(itoa::Buffer::new().format(number).into())
    }
}
