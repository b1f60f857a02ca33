//! `xs:decimal`, with any number of digits.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::advice::malformed;

/// An `xs:decimal` of any size, such as `-12.50`.
///
/// It holds digits, and does no arithmetic. It compares by value, and keeps the zeros at the end of
/// its fraction: `1.50` equals `1.5`, and is written `1.50`.
#[derive(Clone)]
pub struct Decimal(Box<str>);

impl Decimal {
    /// `None` unless `text` is digits, with a sign and a point or without.
    pub(super) fn read(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let all = || whole.bytes().chain(fraction.bytes());
        if all().next().is_none() || !all().all(|it| it.is_ascii_digit()) {
            return None;
        }
        let sign = if text.starts_with('-') && all().any(|it| it != b'0') { "-" } else { "" };
        let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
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
        match self.magnitude() {
            _ if self.0.starts_with('-') => Ordering::Less,
            (_, "0", "") => Ordering::Equal,
            _ => Ordering::Greater,
        }
    }

    /// Parts that compare as the absolute values do.
    fn magnitude(&self) -> (usize, &str, &str) {
        let digits = self.0.trim_start_matches('-');
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        (whole.len(), whole, fraction.trim_end_matches('0'))
    }
}

fn parse(text: &str) -> Result<Decimal, Invalid> {
    let reason = "expected a decimal number such as `-12.50`, with no exponent";
    Decimal::read(text).ok_or_else(|| malformed(text, reason, "not a decimal number", None))
}

spelling!(Decimal, parse, Decimal::as_str);

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = self.magnitude().cmp(&other.magnitude());
        let by_size = if self.sign().is_lt() { by_size.reverse() } else { by_size };
        self.sign().cmp(&other.sign()).then(by_size)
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
        (self.sign(), self.magnitude()).hash(state);
    }
}

impl From<i64> for Decimal {
    fn from(number: i64) -> Self {
        Self(itoa::Buffer::new().format(number).into())
    }
}
