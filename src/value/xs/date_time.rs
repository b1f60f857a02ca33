//! `xs:dateTime`.

use super::date::Date;
use super::spelling::spelling;
use super::time::Time;
use super::timeline::{self, on_timeline};
use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::{Clock, Form, Moment, Spelling};

/// An `xs:dateTime`, such as `2021-10-10T09:55:20.952` or `9999-12-31T23:59:59Z`.
///
/// Its years are those of [`Date`]. `T24:00:00` is read as the start of the next day.
#[derive(Clone, Copy)]
pub struct DateTime(pub(in crate::value) Moment);

impl DateTime {
    /// A time on a date, with the offset from UTC that either of them has.
    ///
    /// # Errors
    ///
    /// If both have an offset, and the two differ.
    pub fn new(date: Date, time: Time) -> Result<Self, Invalid> {
        match (date.0.offset, time.0.offset) {
            (Some(one), Some(other)) if one != other => {
                Err(Invalid::new("the date and the time have different offsets from UTC"))
            }
            (one, other) => {
                Ok(Self(Moment { day: date.0.day, clock: time.0.clock, offset: one.or(other) }))
            }
        }
    }

    pub(in crate::value) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
        Date::from_moment(moment).map(|_| Self(moment))
    }

    /// The date, with the same offset.
    #[must_use]
    pub fn date(&self) -> Date {
        Date(Moment { clock: Clock::default(), ..self.0 })
    }

    /// The time of day, with the same offset.
    #[must_use]
    pub fn time(&self) -> Time {
        Time::of(self.0)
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

    /// The hour, from 0 to 23.
    #[must_use]
    pub fn hour(&self) -> u8 {
        self.0.clock.hour as u8
    }

    /// The minute, from 0 to 59.
    #[must_use]
    pub fn minute(&self) -> u8 {
        self.0.clock.minute as u8
    }

    /// The second, from 0 to 59.
    #[must_use]
    pub fn second(&self) -> u8 {
        self.0.clock.second as u8
    }

    /// The fraction of the second, in nanoseconds.
    #[must_use]
    pub fn nanosecond(&self) -> u32 {
        self.0.clock.nanosecond
    }

    /// The offset from UTC in minutes, positive to the east, if there is one.
    #[must_use]
    pub fn offset_minutes(&self) -> Option<i16> {
        timeline::offset_minutes(self.0)
    }

    /// The same date and time with this offset from UTC. No other part changes.
    ///
    /// # Errors
    ///
    /// If the offset is more than 14 hours.
    pub fn with_offset_minutes(self, minutes: i16) -> Result<Self, Invalid> {
        timeline::with_offset(self.0, minutes).map(Self)
    }

    /// The same date and time with no offset. No other part changes.
    #[must_use]
    pub fn without_offset(self) -> Self {
        Self(Moment { offset: None, ..self.0 })
    }
}

spelling!(
    DateTime,
    |text| Moment::parse_with_any_offset(text, Form::Civil).and_then(DateTime::from_moment),
    |value: &DateTime| Spelling(value.0, Form::Civil)
);
on_timeline!(DateTime);
