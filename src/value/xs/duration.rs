//! `xs:duration`.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::Day;
use crate::value::lexical::duration::{Period, too_many};

const NANOSECONDS: i128 = 1_000_000_000;

/// A getter for each unit.
macro_rules! units {
    ($($unit:ident),*) => {$(
        #[doc = concat!("The whole ", stringify!($unit), " as they are written, without the sign.")]
        #[must_use]
        pub fn $unit(&self) -> u64 {
            self.$unit
        }
    )*};
}

/// An `xs:duration`, such as `PT1M30S`, `P1Y6M` or `-P3DT0.5S`.
///
/// Each unit is kept as it is written, up to `u64::MAX` of it, so `PT90M` stays `PT90M`. Its value
/// is its [months](Self::total_months) and its [nanoseconds](Self::total_nanoseconds), so that
/// equals `PT1H30M`. The default is `PT0S`.
///
/// ```
/// use xmlbind::xs::Duration;
///
/// let notice = -Duration::new(0, 3, 0, std::time::Duration::from_secs(90));
/// assert_eq!(notice.to_string(), "-P3MT1M30S");
/// ```
#[derive(Clone, Copy, Default)]
pub struct Duration {
    /// Never set for zero.
    is_negative: bool,
    years: u64,
    months: u64,
    days: u64,
    hours: u64,
    minutes: u64,
    seconds: u64,
    nanoseconds: u32,
}

impl Duration {
    /// A duration whose `time` is split into hours, minutes and seconds. `-` makes it negative.
    #[must_use]
    pub fn new(years: u64, months: u64, days: u64, time: std::time::Duration) -> Self {
        let seconds = time.as_secs();
        let nanoseconds = time.subsec_nanos();
        let hours = seconds / 3600;
        let minutes = seconds / 60 % 60;
        let seconds = seconds % 60;
        Self { is_negative: false, years, months, days, hours, minutes, seconds, nanoseconds }
    }

    pub(crate) fn from_period(period: &Period) -> Result<Self, Invalid> {
        let held = |count: u128, unit| u64::try_from(count).map_err(|_| too_many(unit, u64::MAX));
        let length = Self {
            is_negative: false,
            years: held(period.years, "years")?,
            months: held(period.months, "months")?,
            days: held(period.days, "days")?,
            hours: held(period.hours, "hours")?,
            minutes: held(period.minutes, "minutes")?,
            seconds: held(period.seconds, "seconds")?,
            nanoseconds: period.nanoseconds,
        };
        Ok(if period.is_negative { -length } else { length })
    }

    pub(crate) fn period(&self) -> Period {
        Period {
            is_negative: self.is_negative,
            years: self.years.into(),
            months: self.months.into(),
            days: self.days.into(),
            hours: self.hours.into(),
            minutes: self.minutes.into(),
            seconds: self.seconds.into(),
            nanoseconds: self.nanoseconds,
        }
    }

    /// Whether it is less than zero. The sign holds for all of its units.
    #[must_use]
    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    units!(years, months, days, hours, minutes, seconds);

    /// The fraction of a second in nanoseconds, without the sign.
    #[must_use]
    pub fn nanoseconds(&self) -> u32 {
        self.nanoseconds
    }

    /// The years and months in months, with the sign.
    #[must_use]
    pub fn total_months(&self) -> i128 {
        self.signed(i128::from(self.years) * 12 + i128::from(self.months))
    }

    /// All but the years and months in nanoseconds, with the sign. A day is 24 hours.
    #[must_use]
    pub fn total_nanoseconds(&self) -> i128 {
        // Four units of 64 bits come to less than 2^81 seconds.
        let seconds = self.period().total_seconds().cast_signed();
        self.signed(seconds * NANOSECONDS + i128::from(self.nanoseconds))
    }

    fn signed(&self, count: i128) -> i128 {
        if self.is_negative { -count } else { count }
    }

    fn value(&self) -> (i128, i128) {
        (self.total_months(), self.total_nanoseconds())
    }

    /// Where it ends if it begins on the first of a month, in nanoseconds since a fixed start.
    fn end(&self, year: i128, month: i128) -> i128 {
        // The calendar repeats after 400 years.
        const CYCLE_MONTHS: i128 = 4800;
        const CYCLE_DAYS: i128 = 146_097;
        let months = year * 12 + month - 1 + self.total_months();
        let cycles = months.div_euclid(CYCLE_MONTHS);
        let rest = months.rem_euclid(CYCLE_MONTHS) as u32;
        let day = Day { year: (rest / 12).into(), month: rest % 12 + 1, day: 1 };
        (cycles * CYCLE_DAYS + day.number()) * 86_400 * NANOSECONDS + self.total_nanoseconds()
    }
}

spelling!(Duration, |text| Duration::from_period(&Period::parse(text)?), Duration::period);

impl Neg for Duration {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative && self.value() != (0, 0), ..self }
    }
}

impl PartialEq for Duration {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value()
    }
}

impl Eq for Duration {}

impl Hash for Duration {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value().hash(state);
    }
}

/// One duration is less than another if it ends earlier wherever the two begin.
impl PartialOrd for Duration {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        // XML Schema names these months as those from which lengths differ the most.
        let [first, rest @ ..] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)]
            .map(|(year, month)| self.end(year, month).cmp(&other.end(year, month)));
        // `P400Y` always ends with `P146097D`, and yet they are different values.
        (rest == [first; 3] && (first.is_ne() || self == other)).then_some(first)
    }
}

impl From<std::time::Duration> for Duration {
    fn from(length: std::time::Duration) -> Self {
        let days = length.as_secs() / 86_400;
        Self::new(0, 0, days, length - std::time::Duration::from_secs(days * 86_400))
    }
}

/// Fails if the value is negative or too long, or has years or months.
impl TryFrom<Duration> for std::time::Duration {
    type Error = Invalid;

    fn try_from(value: Duration) -> Result<Self, Invalid> {
        value.period().unsigned_length()
    }
}
