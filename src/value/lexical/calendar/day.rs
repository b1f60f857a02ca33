//! Days of the Gregorian calendar.

use super::range::no_such;
use crate::diagnostic::Invalid;

/// A day of the Gregorian calendar.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::value) struct Day {
    pub(in crate::value) year: i64,
    pub(in crate::value) month: u32,
    pub(in crate::value) day: u32,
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
    pub(in crate::value) fn number(self) -> i128 {
        let year = i128::from(self.year) - i128::from(self.month < 3);
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        let months = (self.month + 9) % 12;
        year * 365 + leap_days + i128::from((153 * months + 2) / 5 + self.day) - 1
    }

    pub(in crate::value) fn check(self) -> Result<(), Invalid> {
        if !(1..=12).contains(&self.month) {
            Err(no_such("month", 1, 12).with_help("the order is year, month, day"))
        } else if !(1..=self.days_in_month()).contains(&self.day) {
            Err(no_such("day", 1, self.days_in_month()).with_label("no such day in this month"))
        } else {
            Ok(())
        }
    }
}
