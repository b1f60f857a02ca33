//! `xs:date`, `xs:time` and `xs:dateTime`, for every crate that has types for them.
//!
//! As in XML Schema 1.1, the year before `0001` is `0000`.

mod scan;

use std::fmt::Display;

use self::scan::Fields;
use crate::diagnostic::Invalid;
use crate::value::Output;
use crate::value::lexical::fraction::{Fraction, nanoseconds};
use crate::value::refusal::{malformed, write_instead};

/// The furthest that XML Schema lets an offset be from UTC, in seconds.
const WIDEST_OFFSET: u32 = 14 * 3600;

/// The parts that a type holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Date,
    Time,
    /// A date and a time, with no offset.
    Civil,
    /// A date, a time and an offset.
    Instant,
}

impl Form {
    fn expected(self) -> &'static str {
        match self {
            Self::Date => "expected a date such as `2024-12-31`",
            Self::Time => "expected a time such as `18:30:00`",
            Self::Civil => "expected a date and time such as `2024-12-31T18:30:00`",
            Self::Instant => "expected a date and time such as `2024-12-31T18:30:00Z`",
        }
    }
}

/// A day of the Gregorian calendar.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Day {
    pub(super) year: i32,
    pub(super) month: u32,
    pub(super) day: u32,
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

    fn next(self) -> Self {
        if self.day < self.days_in_month() {
            Self { day: self.day + 1, ..self }
        } else if self.month < 12 {
            Self { month: self.month + 1, day: 1, ..self }
        } else {
            Self { year: self.year.saturating_add(1), month: 1, day: 1 }
        }
    }

    fn check(self) -> Result<(), Invalid> {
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
pub(super) struct Clock {
    pub(super) hour: u32,
    pub(super) minute: u32,
    pub(super) second: u32,
    pub(super) nanosecond: u32,
}

impl Clock {
    const END_OF_DAY: Self = Self { hour: 24, minute: 0, second: 0, nanosecond: 0 };

    fn check(self) -> Result<(), Invalid> {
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

/// The parts of any [`Form`]. Those that the form lacks mean nothing.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moment {
    pub(super) day: Day,
    pub(super) clock: Clock,
    /// Seconds east of UTC.
    pub(super) offset: i32,
}

impl Moment {
    /// Reads exactly the parts of `form`, and checks all but the range of the year. `24:00:00`
    /// becomes the start of the next day.
    pub(super) fn parse(text: &str, form: Form) -> Result<Self, Invalid> {
        let fields = Fields::scan(text).ok_or_else(|| misspelt(text, form))?;
        check_form(text, &fields, form)?;
        let mut day = fields.day.unwrap_or_default();
        if fields.day.is_some() {
            day.check()?;
        }
        let nanosecond = nanoseconds(fields.fraction)?;
        let mut clock = Clock { nanosecond, ..fields.clock.unwrap_or_default() };
        clock.check()?;
        if clock == Clock::END_OF_DAY {
            (day, clock) = (day.next(), Clock::default());
        }
        let offset = fields.offset.unwrap_or(0);
        if offset.unsigned_abs() > WIDEST_OFFSET {
            return Err(Invalid::new("expected an offset from `-14:00` to `+14:00`")
                .with_label("no such offset"));
        }
        Ok(Self { day, clock, offset })
    }

    pub(super) fn write(&self, form: Form, out: &mut Output<'_>) -> Result<(), Invalid> {
        if form != Form::Time {
            let Day { year, month, day } = self.day;
            let sign = if year < 0 { "-" } else { "" };
            let joint = if form == Form::Date { "" } else { "T" };
            write!(out, "{sign}{:04}-{month:02}-{day:02}{joint}", year.unsigned_abs())?;
        }
        if form != Form::Date {
            let Clock { hour, minute, second, nanosecond } = self.clock;
            if nanosecond >= 1_000_000_000 {
                return Err(Invalid::new("XML Schema has no spelling for a leap second"));
            }
            write!(out, "{hour:02}:{minute:02}:{second:02}{}", Fraction(nanosecond))?;
        }
        if form == Form::Instant { write_offset(self.offset, out) } else { Ok(()) }
    }
}

fn write_offset(offset: i32, out: &mut Output<'_>) -> Result<(), Invalid> {
    let seconds = offset.unsigned_abs();
    if seconds > WIDEST_OFFSET || !seconds.is_multiple_of(60) {
        return Err(Invalid::new(format_args!(
            "XML Schema has no spelling for an offset of {offset} seconds"
        ))
        .with_help("an offset is whole minutes and at most 14 hours: convert the time to UTC"));
    }
    if offset == 0 {
        out.push_str("Z");
        return Ok(());
    }
    let sign = if offset < 0 { '-' } else { '+' };
    write!(out, "{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60)
}

/// Refuses a part too many or too few: none is ever dropped or made up.
fn check_form(text: &str, fields: &Fields<'_>, form: Form) -> Result<(), Invalid> {
    let refuse = |reason: &str, label: &str, advice: &str| {
        Err(Invalid::new(reason).with_label(label).with_help(advice))
    };
    let expected = form.expected();
    match (form, fields.day, fields.clock, fields.offset) {
        (Form::Date, Some(_), Some(_), _) => refuse(expected, "has a time", "leave out the time"),
        (Form::Time, Some(_), Some(_), _) => refuse(expected, "has a date", "leave out the date"),
        (Form::Date | Form::Civil | Form::Instant, None, _, _) => {
            Err(malformed(text, expected, "has no date", None))
        }
        (Form::Time, _, None, _) => Err(malformed(text, expected, "has no time", None)),
        (Form::Civil | Form::Instant, _, None, _) => {
            refuse(expected, "has no time", "add the time after a `T`, as in `T00:00:00`")
        }
        (Form::Instant, _, _, None) => refuse(
            "expected a date and time with an offset from UTC",
            "has no offset",
            "add `Z` for UTC, or an offset such as `+01:00`",
        ),
        (Form::Date | Form::Time | Form::Civil, _, _, Some(_)) => refuse(
            &format!("{expected}, with no offset from UTC"),
            "has an offset",
            &format!("if it is right as local time, leave out `{}`", fields.offset_text),
        ),
        _ => Ok(()),
    }
}

#[cold]
fn misspelt(text: &str, form: Form) -> Invalid {
    let layout = match form {
        Form::Date => "the form is `YYYY-MM-DD`",
        Form::Time => "the form is `hh:mm:ss`, on the 24-hour clock",
        Form::Civil => "the form is `YYYY-MM-DDThh:mm:ss`",
        Form::Instant => "the form is `YYYY-MM-DDThh:mm:ss`, then `Z` or an offset like `+01:00`",
    };
    let fits = |mended: &String| {
        Fields::scan(mended).is_some_and(|fields| check_form(mended, &fields, form).is_ok())
    };
    let advice =
        scan::respelt(text).filter(fits).map_or(layout.into(), |text| write_instead(&text));
    malformed(text, form.expected(), "not in this form", Some(advice))
}

#[cold]
fn no_such(field: &str, least: u32, most: u32) -> Invalid {
    Invalid::new(format_args!("expected a {field} from {least:02} to {most:02}"))
        .with_label(format!("no such {field}"))
}

/// Refuses a date or time beyond the range of its type.
#[cold]
pub(super) fn out_of_range(what: &str, least: &dyn Display, most: &dyn Display) -> Invalid {
    Invalid::new(format_args!("expected {what} from {least} to {most}")).with_label("out of range")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Kind, Span};
    use crate::value::testing::output;

    /// The text as it is written again, or else the reason and the help.
    fn outcome(text: &str, form: Form) -> Result<String, (String, String)> {
        match Moment::parse(text, form) {
            Ok(moment) => Ok(output(|out| moment.write(form, out)).unwrap().0),
            Err(reason) => {
                let draft = reason
                    .into_drafts(Kind::InvalidValue, Span::default(), |m| m)
                    .remove(0)
                    .revealed();
                Err((draft.message, draft.help.concat()))
            }
        }
    }

    #[test]
    fn reads_and_writes_schema_spellings() {
        for (text, form, written) in [
            ("2000-02-29", Form::Date, "2000-02-29"),
            ("-0044-03-15", Form::Date, "-0044-03-15"),
            ("12345-01-01", Form::Date, "12345-01-01"),
            ("24:00:00", Form::Time, "00:00:00"),
            ("01:02:03.0400", Form::Time, "01:02:03.04"),
            ("2023-02-28T24:00:00", Form::Civil, "2023-03-01T00:00:00"),
            ("2024-12-31T24:00:00.0-00:00", Form::Instant, "2025-01-01T00:00:00Z"),
            ("2024-01-01T00:00:00-00:30", Form::Instant, "2024-01-01T00:00:00-00:30"),
        ] {
            assert_eq!(outcome(text, form).unwrap(), written);
        }
    }

    #[test]
    fn refusals_give_the_range() {
        for (text, form, reason) in [
            ("1900-02-29", Form::Date, "expected a day from 01 to 28"),
            ("2024-31-12", Form::Date, "expected a month from 01 to 12"),
            ("24:00:00.1", Form::Time, "expected a time from `00:00:00` to `24:00:00`"),
            ("10:60:00", Form::Time, "expected a minute from 00 to 59"),
            ("23:59:60", Form::Time, "expected a second from 00 to 59"),
            ("00:00:00.0000000001", Form::Time, "expected seconds with at most 9 decimal places"),
            (
                "2024-01-01T00:00:00+14:01",
                Form::Instant,
                "expected an offset from `-14:00` to `+14:00`",
            ),
        ] {
            assert_eq!(outcome(text, form).unwrap_err().0, reason);
        }
    }

    #[test]
    fn help_gives_the_fix() {
        for (text, form, help) in [
            (
                "2024-01-05T09:30:00",
                Form::Instant,
                "add `Z` for UTC, or an offset such as `+01:00`",
            ),
            ("2024-01-05T09:30:00Z", Form::Civil, "if it is right as local time, leave out `Z`"),
            ("2024-01-05+01:00", Form::Date, "if it is right as local time, leave out `+01:00`"),
            ("2024-01-05T09:30:00", Form::Date, "leave out the time"),
            ("2024-01-05", Form::Civil, "add the time after a `T`, as in `T00:00:00`"),
            ("2024/1/5 9:30 +0100", Form::Instant, "write `2024-01-05T09:30:00+01:00`"),
            ("2024-01-05 09:30:00 UTC", Form::Instant, "write `2024-01-05T09:30:00Z`"),
            ("9:30", Form::Time, "write `09:30:00`"),
            ("05.01.2024", Form::Date, "the form is `YYYY-MM-DD`"),
        ] {
            assert_eq!(outcome(text, form).unwrap_err().1, help);
        }
    }
}
