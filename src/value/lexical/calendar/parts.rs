//! The two parts of a moment, and the errors of what lies outside its range.

use std::fmt::Display;

use crate::diagnostic::Invalid;

/// A day of the Gregorian calendar.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Day {
    pub(crate) year: i64,
    pub(crate) month: u32,
    pub(crate) day: u32,
}

impl Day {
    fn days_in_month(self) -> u32 {
        match self.month {
            2 if self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    pub(super) fn next(self) -> Self {
        if self.day < self.days_in_month() {
            Self { day: self.day + 1, ..self }
        } else if self.month < 12 {
            Self { month: self.month + 1, day: 1, ..self }
        } else {
            Self { year: self.year.saturating_add(1), month: 1, day: 1 }
        }
    }

    /// The days since 1 March of the year 0. Counting from March puts each leap day last.
    pub(crate) fn number(self) -> i128 {
        let year = i128::from(self.year) - i128::from(self.month < 3);
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        let months = (self.month + 9) % 12;
        year * 365 + leap_days + i128::from((153 * months + 2) / 5 + self.day) - 1
    }

    pub(crate) fn check(self) -> Result<(), Invalid> {
        if !(1..=12).contains(&self.month) {
            Err(no_such("month", 1, 12).with_help("the order is year, month, day"))
        } else if !(1..=self.days_in_month()).contains(&self.day) {
            Err(no_such("day", 1, self.days_in_month()).with_label("no such day in this month"))
        } else {
            Ok(())
        }
    }
}

/// A time of day.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Clock {
    pub(crate) hour: u32,
    pub(crate) minute: u32,
    pub(crate) second: u32,
    pub(crate) nanosecond: u32,
}

impl Clock {
    pub(super) const END_OF_DAY: Self = Self { hour: 24, minute: 0, second: 0, nanosecond: 0 };

    pub(crate) fn check(self) -> Result<(), Invalid> {
        if self.hour > 23 && self != Self::END_OF_DAY {
            Err(Invalid::new("expected a time from `00:00:00` to `24:00:00`")
                .with_label("past the end of the day"))
        } else if self.minute > 59 {
            Err(no_such("minute", 0, 59))
        } else if self.second == 60 {
            Err(no_such("second", 0, 59).with_help("for a leap second, write `59`"))
        } else if self.second > 59 {
            Err(no_such("second", 0, 59))
        } else {
            Ok(())
        }
    }
}

#[cold]
fn no_such(field: &str, least: u32, most: u32) -> Invalid {
    Invalid::new(format_args!("expected a {field} from {least:02} to {most:02}"))
        .with_label(format!("no such {field}"))
}

/// Refuses a date or time beyond the range of its type.
#[cold]
pub(crate) fn out_of_range(what: &str, least: &dyn Display, most: &dyn Display) -> Invalid {
    Invalid::new(format_args!("expected {what} from {least} to {most}")).with_label("out of range")
}
