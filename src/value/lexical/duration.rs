//! `xs:duration`, such as `-P1Y2M3DT4H5M6.7S`, and advice on other spellings.

use std::fmt;
use std::time::Duration;

use super::fraction::{Fraction, nanoseconds};
use super::number::{is_digits, split_decimal, split_sign};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::value::advice::{Advice, malformed, write_instead};

const SECOND: u128 = 1_000_000_000;

/// The units of other spellings, in nanoseconds.
const UNITS: [(&[&str], u128); 8] = [
    (&["ns"], 1),
    (&["us", "µs"], 1_000),
    (&["ms", "millisecond", "milliseconds"], 1_000_000),
    (&["s", "sec", "secs", "second", "seconds"], SECOND),
    (&["m", "min", "mins", "minute", "minutes"], 60 * SECOND),
    (&["h", "hr", "hrs", "hour", "hours"], 3600 * SECOND),
    (&["d", "day", "days"], 86_400 * SECOND),
    (&["w", "week", "weeks"], 604_800 * SECOND),
];

/// A duration as it is written. A number too large for its field is held as the largest there is,
/// which is beyond the range of every type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub(crate) is_negative: bool,
    pub(crate) years: u128,
    pub(crate) months: u128,
    pub(crate) days: u128,
    pub(crate) hours: u128,
    pub(crate) minutes: u128,
    pub(crate) seconds: u128,
    pub(crate) nanoseconds: u32,
}

impl Period {
    pub(crate) fn parse(text: &str) -> Result<Self, Invalid> {
        let (period, fraction) = Self::scan(text).ok_or_else(|| not_a_duration(text))?;
        Ok(Self { nanoseconds: nanoseconds(fraction), ..period })
    }

    /// The whole fields, and the digits after the point of the seconds.
    fn scan(text: &str) -> Option<(Self, &str)> {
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
    pub(crate) fn from_length(is_negative: bool, length: Duration) -> Self {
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
    pub(crate) fn length(&self) -> Result<Option<Duration>, Invalid> {
        if self.years != 0 || self.months != 0 {
            return Err(self.no_fixed_length());
        }
        let seconds = u64::try_from(self.total_seconds()).ok();
        Ok(seconds.map(|seconds| Duration::new(seconds, self.nanoseconds)))
    }

    /// The length, for a type that has no sign.
    pub(crate) fn unsigned_length(&self) -> Result<Duration, Invalid> {
        match self.length()? {
            Some(length) if !self.is_negative || length.is_zero() => Ok(length),
            _ if self.is_negative => {
                Err(Invalid::new("expected a duration of `PT0S` or more").with_label("negative"))
            }
            _ => Err(out_of_range(Self::default(), Self::from_length(false, Duration::MAX))),
        }
    }

    /// The days, hours, minutes and whole seconds, in seconds.
    pub(crate) fn total_seconds(&self) -> u128 {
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
            let advice = write_instead(&minutes.to_string()).after("for minutes, ");
            invalid.with_advice(&self.to_string(), advice)
        } else {
            invalid
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == (Self { is_negative: self.is_negative, ..Self::default() }) {
            return f.write_str("PT0S");
        }
        let date = [(self.years, 'Y'), (self.months, 'M'), (self.days, 'D')];
        let clock = [(self.hours, 'H'), (self.minutes, 'M')];
        let is_set = |field: &&(u128, char)| field.0 != 0;
        let has_seconds = self.seconds != 0 || self.nanoseconds != 0;
        f.write_str(if self.is_negative { "-P" } else { "P" })?;
        date.iter().filter(is_set).try_for_each(|(count, unit)| write!(f, "{count}{unit}"))?;
        if self.hours != 0 || self.minutes != 0 || has_seconds {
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
    let field = text.split_once(unit).filter(|(digits, _)| is_digits(digits));
    let Some((digits, rest)) = field else { return 0 };
    *text = rest;
    saturating(digits)
}

fn saturating(digits: &str) -> u128 {
    if digits.is_empty() { 0 } else { digits.parse().unwrap_or(u128::MAX) }
}

#[cold]
fn not_a_duration(text: &str) -> Invalid {
    malformed(text, "expected a duration such as `PT1M30S`", "not a duration", Some(advice(text)))
}

/// Refuses a duration that lies outside the range of its type.
#[cold]
pub(crate) fn out_of_range(least: Period, most: Period) -> Invalid {
    Invalid::new(format_args!("expected a duration from `{least}` to `{most}`"))
        .with_label("too long")
}

/// Refuses a duration that has more than `most` of one unit.
#[cold]
pub(crate) fn too_many(unit: &str, most: u64) -> Invalid {
    Invalid::new(format_args!("expected a duration with 0 to {most} {unit}")).with_label("too long")
}

/// How to fix `text`, which is no duration.
fn advice(text: &str) -> Advice {
    if split_decimal(text).is_some() {
        let [seconds, minutes] = ['S', 'M'].map(|unit| quoted(&format!("PT{text}{unit}")));
        let or_minutes =
            if is_digits(text) { format!(", or {minutes} for minutes") } else { "".into() };
        let help = format!("give the unit: write {seconds} for seconds{or_minutes}");
        return Advice::to_write(format!("PT{text}S"), help);
    }
    match corrected(text) {
        Some(corrected) => write_instead(&corrected).only_reading(),
        None => "write `P`, any days, then `T` and any hours, minutes and seconds: `P2DT3H4M5.5S`"
            .into(),
    }
}

fn corrected(text: &str) -> Option<String> {
    let capitals = text.to_ascii_uppercase().replace(',', ".");
    if Period::scan(&capitals).is_some() {
        return Some(capitals);
    }
    let (is_negative, unsigned) = split_sign(text);
    let total = from_clock(unsigned).or_else(|| from_units(unsigned))?;
    let length =
        Duration::new((total / SECOND).try_into().ok()?, (total % SECOND).try_into().ok()?);
    Some(Period::from_length(is_negative, length).to_string())
}

/// The nanoseconds in `01:30:00`.
fn from_clock(text: &str) -> Option<u128> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    scaled(hours, 3600 * SECOND)?
        .checked_add(scaled(minutes, 60 * SECOND)?)?
        .checked_add(scaled(seconds, SECOND)?)
}

/// The nanoseconds in `1h 30m`, and in near misses such as `P5S`, `PT1.5H` and `P2W`.
fn from_units(text: &str) -> Option<u128> {
    let lower = text.to_lowercase();
    // Between `P` and `T`, an `M` means months.
    let date = lower.strip_prefix('p').and_then(|fields| fields.split('t').next());
    if date.is_some_and(|date| date.contains('m') && !date.contains(['h', 's'])) {
        return None;
    }
    let words = lower.strip_prefix('p').map(|fields| fields.replace('t', " "));
    let mut rest = words.as_deref().unwrap_or(&lower).trim_start();
    let mut total: Option<u128> = None;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let end = after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len());
        let (_, unit) = UNITS.iter().find(|(names, _)| names.contains(&&after[..end]))?;
        total = Some(total.unwrap_or(0).checked_add(scaled(number.trim(), *unit)?)?);
        rest = &after[end..];
    }
    total
}

fn scaled(number: &str, unit: u128) -> Option<u128> {
    let (whole, fraction) = split_decimal(number)?;
    let whole: u128 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    let fraction = u128::from(nanoseconds(fraction));
    whole.checked_mul(unit)?.checked_add(fraction * unit / SECOND)
}
