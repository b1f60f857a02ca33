//! `xs:time`.

use super::spelling::spelling;
use super::timeline::{self, on_timeline};
use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::{self, Clock, Day, Form, Moment, Spelling};

/// An `xs:time`, such as `18:30:00`, `18:30:00.25Z` or `18:30:00-05:00`.
///
/// `24:00:00` is read as `00:00:00`.
#[derive(Clone, Copy)]
pub struct Time(pub(in crate::value) Moment);

impl Time {
    /// A time with no offset from UTC.
    ///
    /// # Errors
    ///
    /// If it is not from `00:00:00` to `23:59:59.999999999`.
    pub fn new(hour: u8, minute: u8, second: u8, nanosecond: u32) -> Result<Self, Invalid> {
        if hour > 23 {
            return Err(calendar::out_of_range("an hour", &0, &23));
        }
        if nanosecond > 999_999_999 {
            return Err(calendar::out_of_range("nanoseconds", &0, &999_999_999));
        }
        let clock =
            Clock { hour: hour.into(), minute: minute.into(), second: second.into(), nanosecond };
        clock.check()?;
        Self::from_moment(Moment { clock, ..Moment::default() })
    }

    pub(in crate::value) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
        Ok(Self::of(moment))
    }

    /// All times lie on one day, so that they compare by clock and offset alone.
    pub(super) fn of(moment: Moment) -> Self {
        Self(Moment { day: Day::default(), ..moment })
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

    /// The same time with this offset from UTC. No other part changes.
    ///
    /// # Errors
    ///
    /// If the offset is more than 14 hours.
    pub fn with_offset_minutes(self, minutes: i16) -> Result<Self, Invalid> {
        timeline::with_offset(self.0, minutes).map(Self)
    }

    /// The same time with no offset. No other part changes.
    #[must_use]
    pub fn without_offset(self) -> Self {
        Self(Moment { offset: None, ..self.0 })
    }
}

spelling!(
    Time,
    |text| Moment::parse_with_any_offset(text, Form::Time).and_then(Time::from_moment),
    |value: &Time| Spelling(value.0, Form::Time)
);
on_timeline!(Time);
