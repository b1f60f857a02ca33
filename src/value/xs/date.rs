//! `xs:date`.

use super::spelling::spelling;
use super::timeline::{self, on_timeline};
use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::{self, Clock, Day, Form, Moment, Spelling};

/// XML Schema lets a reader bound the year, and asks for four digits at least.
const LAST_YEAR: i64 = 999_999_999_999_999_999;

/// An `xs:date`, such as `2024-03-05`, `2024-03-05+01:00` or `-0044-03-15`.
///
/// The calendar is the Gregorian one throughout, and a year has up to 18 digits.
#[derive(Clone, Copy)]
pub struct Date(pub(in crate::value) Moment);

impl Date {
    /// A date with no offset from UTC.
    ///
    /// # Errors
    ///
    /// If there is no such day, or the year has more than 18 digits.
    pub fn new(year: i64, month: u8, day: u8) -> Result<Self, Invalid> {
        let day = Day { year, month: month.into(), day: day.into() };
        day.check()?;
        Self::from_moment(Moment { day, ..Moment::default() })
    }

    pub(in crate::value) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
        if !(-LAST_YEAR..=LAST_YEAR).contains(&moment.day.year) {
            return Err(calendar::out_of_range("a year", &-LAST_YEAR, &LAST_YEAR));
        }
        Ok(Self(Moment { clock: Clock::default(), ..moment }))
    }

    /// The year. The one before 1 is 0.
    #[must_use]
    pub fn year(&self) -> i64 {
        self.0.day.year
    }

    /// The month, from 1 to 12.
    #[must_use]
    pub fn month(&self) -> u8 {
        self.0.day.month as u8
    }

    /// The day of the month, from 1.
    #[must_use]
    pub fn day(&self) -> u8 {
        self.0.day.day as u8
    }

    /// The offset from UTC in minutes, positive to the east, if there is one.
    #[must_use]
    pub fn offset_minutes(&self) -> Option<i16> {
        timeline::offset_minutes(self.0)
    }

    /// The same date with this offset from UTC. No other part changes.
    ///
    /// # Errors
    ///
    /// If the offset is more than 14 hours.
    pub fn with_offset_minutes(self, minutes: i16) -> Result<Self, Invalid> {
        timeline::with_offset(self.0, minutes).map(Self)
    }

    /// The same date with no offset. No other part changes.
    #[must_use]
    pub fn without_offset(self) -> Self {
        Self(Moment { offset: None, ..self.0 })
    }
}

spelling!(
    Date,
    |text| Moment::parse_with_any_offset(text, Form::Date).and_then(Date::from_moment),
    |value: &Date| Spelling(value.0, Form::Date)
);
on_timeline!(Date);
