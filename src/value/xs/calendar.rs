//! `xs:date`, `xs:time` and `xs:dateTime`. Each wraps a `Moment`, and shows some of its parts.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::{self, Clock, Day, Form, Moment, SpareOffset, Spelling};

/// XML Schema lets a reader bound the year, and asks for four digits at least.
const LAST_YEAR: i64 = 999_999_999_999_999_999;

/// A getter for each field of the moment's `day`, or of its `clock`.
macro_rules! getters {
    ($part:ident: $($(#[$doc:meta])* $field:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $field(&self) -> $type {
            self.0.$part.$field as $type
        }
    )*};
    (day) => {
        getters! { day:
            /// The year. The one before 1 is 0.
            year: i64,
            /// The month, from 1 to 12.
            month: u8,
            /// The day of the month, from 1.
            day: u8,
        }
    };
    (clock) => {
        getters! { clock:
            /// The hour, from 0 to 23.
            hour: u8,
            /// The minute, from 0 to 59.
            minute: u8,
            /// The second, from 0 to 59.
            second: u8,
            /// The fraction of the second, in nanoseconds.
            nanosecond: u32,
        }
    };
}

/// An `xs:date`, such as `2024-03-05`, `2024-03-05+01:00` or `-0044-03-15`.
///
/// The calendar is the Gregorian one throughout, and a year has up to 18 digits.
#[derive(Clone, Copy)]
pub struct Date(pub(crate) Moment);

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

    pub(crate) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
        if !(-LAST_YEAR..=LAST_YEAR).contains(&moment.day.year) {
            return Err(calendar::out_of_range("a year", &-LAST_YEAR, &LAST_YEAR));
        }
        Ok(Self(Moment { clock: Clock::default(), ..moment }))
    }

    getters!(day);
}

/// An `xs:time`, such as `18:30:00`, `18:30:00.25Z` or `18:30:00-05:00`.
///
/// `24:00:00` is read as `00:00:00`.
#[derive(Clone, Copy)]
pub struct Time(pub(crate) Moment);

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

    pub(crate) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
        Ok(Self::of(moment))
    }

    /// All times lie on one day, so that they compare by clock and offset alone.
    fn of(moment: Moment) -> Self {
        Self(Moment { day: Day::default(), ..moment })
    }

    getters!(clock);
}

/// An `xs:dateTime`, such as `2021-10-10T09:55:20.952` or `9999-12-31T23:59:59Z`.
///
/// Its years are those of [`Date`]. `T24:00:00` is read as the start of the next day.
#[derive(Clone, Copy)]
pub struct DateTime(pub(crate) Moment);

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

    pub(crate) fn from_moment(moment: Moment) -> Result<Self, Invalid> {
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

    getters!(day);
    getters!(clock);
}

/// What all three have: an optional offset, a spelling, and an order by their place in time.
macro_rules! moments {
    ($($type:ident: $form:expr;)*) => {$(
        impl $type {
            /// The offset from UTC in minutes, positive to the east, if there is one.
            #[must_use]
            pub fn offset_minutes(&self) -> Option<i16> {
                self.0.offset.map(|seconds| (seconds / 60) as i16)
            }

            /// The same value with this offset from UTC. No other part changes.
            ///
            /// # Errors
            ///
            /// If the offset is more than 14 hours.
            pub fn with_offset_minutes(self, minutes: i16) -> Result<Self, Invalid> {
                let seconds = i32::from(minutes) * 60;
                calendar::check_offset(seconds)?;
                Ok(Self(Moment { offset: Some(seconds), ..self.0 }))
            }

            /// The same value with no offset. No other part changes.
            #[must_use]
            pub fn without_offset(self) -> Self {
                Self(Moment { offset: None, ..self.0 })
            }
        }

        spelling!(
            $type,
            |text| Moment::parse(text, $form, SpareOffset::Kept).and_then($type::from_moment),
            |value: &$type| Spelling(value.0, $form)
        );

        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl Eq for $type {}

        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.0.compare(other.0)
            }
        }

        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.since_epoch().hash(state);
            }
        }
    )*};
}

moments! {
    Date: Form::Date;
    Time: Form::Time;
    DateTime: Form::Civil;
}
