//! `xs:duration`, such as `-P1Y2M3DT4H5M6.7S`.

use std::fmt;
use std::time::Duration;

use super::duration_advice::advice;
use super::fraction::{Fraction, nanoseconds};
use super::number::{is_digits, split_decimal, split_digits};
use crate::diagnostic::Invalid;
use crate::value::refusal::{malformed, write_instead};

/// A duration as it is written. A number too large for its field is held as the largest there is,
/// which is beyond the range of every type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::value) struct Period {
    pub(in crate::value) is_negative: bool,
    pub(in crate::value) years: u128,
    pub(in crate::value) months: u128,
    pub(in crate::value) days: u128,
    pub(in crate::value) hours: u128,
    pub(in crate::value) minutes: u128,
    pub(in crate::value) seconds: u128,
    pub(in crate::value) nanoseconds: u32,
}

impl Period {
    pub(in crate::value) fn parse(text: &str) -> Result<Self, Invalid> {
        let (period, fraction) = Self::scan(text).ok_or_else(|| not_a_duration(text))?;
        Ok(Self { nanoseconds: nanoseconds(fraction), ..period })
    }

    /// The whole fields, and the digits after the point of the seconds.
    pub(super) fn scan(text: &str) -> Option<(Self, &str)> {
        let unsigned = text.strip_prefix('-');
        let fields = unsigned.unwrap_or(text).strip_prefix('P')?;
        if fields.is_empty() || fields.ends_with('T') {
            return None;
        }
        let (mut date, mut time) = fields.split_once('T').unwrap_or((fields, ""));
        let [years, months, days] = ['Y', 'M', 'D'].map(|unit| take_field(&mut date, unit));
        let [hours, minutes] = ['H', 'M'].map(|unit| take_field(&mut time, unit));
        let (seconds, fraction) =
            if time.is_empty() { ("", "") } else { split_decimal(time.strip_suffix('S')?)? };
        let period = Self {
            is_negative: unsigned.is_some(),
            years,
            months,
            days,
            hours,
            minutes,
            seconds: saturating(seconds),
            nanoseconds: 0,
        };
        date.is_empty().then_some((period, fraction))
    }

    /// Splits a length of time into days, hours, minutes and seconds.
    pub(in crate::value) fn from_length(is_negative: bool, length: Duration) -> Self {
        let seconds = u128::from(length.as_secs());
        Self {
            is_negative,
            days: seconds / 86_400,
            hours: seconds / 3600 % 24,
            minutes: seconds / 60 % 60,
            seconds: seconds % 60,
            nanoseconds: length.subsec_nanos(),
            ..Self::default()
        }
    }

    /// The length without the sign, with days of 24 hours. `None` if it is too long to hold.
    ///
    /// Fails for years and months, which have no fixed length.
    pub(in crate::value) fn length(&self) -> Result<Option<Duration>, Invalid> {
        if self.years != 0 || self.months != 0 {
            return Err(self.no_fixed_length());
        }
        let seconds = u64::try_from(self.total_seconds()).ok();
        Ok(seconds.map(|seconds| Duration::new(seconds, self.nanoseconds)))
    }

    /// The length, for a type that has no sign.
    pub(in crate::value) fn unsigned_length(&self) -> Result<Duration, Invalid> {
        match self.length()? {
            Some(length) if !self.is_negative || length.is_zero() => Ok(length),
            _ if self.is_negative => {
                Err(Invalid::new("expected a duration of `PT0S` or more").with_label("negative"))
            }
            _ => Err(out_of_range(Self::default(), Self::from_length(false, Duration::MAX))),
        }
    }

    /// The days, hours, minutes and whole seconds, in seconds.
    pub(in crate::value) fn total_seconds(&self) -> u128 {
        let fields = [(self.days, 86_400), (self.hours, 3600), (self.minutes, 60)];
        fields.iter().fold(self.seconds, |sum, (count, unit)| {
            sum.saturating_add(count.saturating_mul(*unit))
        })
    }

    #[cold]
    fn no_fixed_length(&self) -> Invalid {
        let invalid = Invalid::new("expected a duration in days, hours, minutes and seconds")
            .with_label("years and months have no fixed length")
            .with_help("give the length in days, as in `P30D`");
        let Self { is_negative, months, .. } = *self;
        if *self == (Self { is_negative, months, ..Self::default() }) && months < u128::MAX {
            let minutes = Self { is_negative, minutes: months, ..Self::default() };
            invalid.with_help(format_args!("for minutes, {}", write_instead(&minutes.to_string())))
        } else {
            invalid
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date = [(self.years, 'Y'), (self.months, 'M'), (self.days, 'D')];
        let clock = [(self.hours, 'H'), (self.minutes, 'M')];
        let is_set = |field: &&(u128, char)| field.0 != 0;
        let has_clock = clock.iter().any(|field| is_set(&field));
        let has_seconds = self.seconds != 0 || self.nanoseconds != 0;
        if !has_clock && !has_seconds && !date.iter().any(|field| is_set(&field)) {
            return f.write_str("PT0S");
        }
        f.write_str(if self.is_negative { "-P" } else { "P" })?;
        date.iter().filter(is_set).try_for_each(|(count, unit)| write!(f, "{count}{unit}"))?;
        if has_clock || has_seconds {
            f.write_str("T")?;
        }
        clock.iter().filter(is_set).try_for_each(|(count, unit)| write!(f, "{count}{unit}"))?;
        if has_seconds {
            write!(f, "{}{}S", self.seconds, Fraction(self.nanoseconds))?;
        }
        Ok(())
    }
}

/// Takes a number and its `unit` off the start of `text`. An absent field counts as 0.
fn take_field(text: &mut &str, unit: char) -> u128 {
    let (digits, rest) = split_digits(text);
    match rest.strip_prefix(unit) {
        Some(rest) if is_digits(digits) => {
            *text = rest;
            saturating(digits)
        }
        _ => 0,
    }
}

fn saturating(digits: &str) -> u128 {
    digits
        .bytes()
        .fold(0, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
}

#[cold]
fn not_a_duration(text: &str) -> Invalid {
    malformed(text, "expected a duration such as `PT1M30S`", "not a duration", Some(advice(text)))
}

/// Refuses a duration that lies outside the range of its type.
#[cold]
pub(in crate::value) fn out_of_range(least: Period, most: Period) -> Invalid {
    Invalid::new(format_args!("expected a duration from `{least}` to `{most}`"))
        .with_label("too long")
}
