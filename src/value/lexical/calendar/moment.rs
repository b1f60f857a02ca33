//! Reads, checks and writes a date, a time or both.

use std::cmp::Ordering;
use std::fmt;

use super::parts::{Clock, Day};
use super::scan::{self, Fields};
use crate::diagnostic::{Correction, Invalid};
use crate::value::advice::{Advice, malformed, write_instead};
use crate::value::lexical::fraction::{Fraction, nanoseconds};

/// The furthest that XML Schema lets an offset be from UTC, in seconds.
const WIDEST_OFFSET: u32 = 14 * 3600;

/// Whether an offset may follow a [`Form`] that does not need one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SpareOffset {
    Kept,
    Refused,
}

/// The parts that a type holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Date,
    Time,
    /// A date and a time, with no offset.
    Civil,
    /// A date, a time and an offset.
    #[cfg_attr(not(any(feature = "chrono", feature = "jiff")), allow(dead_code))]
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

/// The parts of any [`Form`]. Those that the form lacks mean nothing.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moment {
    pub(crate) day: Day,
    pub(crate) clock: Clock,
    /// Seconds east of UTC.
    pub(crate) offset: Option<i32>,
}

impl Moment {
    /// Reads exactly the parts of `form`, and checks all but the range of the year. `24:00:00`
    /// becomes the start of the next day.
    pub(crate) fn parse(text: &str, form: Form, spare: SpareOffset) -> Result<Self, Invalid> {
        let fields = Fields::scan(text).ok_or_else(|| misspelt(text, form, spare))?;
        check_form(text, &fields, form, spare)?;
        let mut day = fields.day.unwrap_or_default();
        if fields.day.is_some() {
            day.check()?;
        }
        let mut clock =
            Clock { nanosecond: nanoseconds(fields.fraction), ..fields.clock.unwrap_or_default() };
        // Digits that are cut off still put a time past the end of the day.
        let has_fraction = fields.fraction.bytes().any(|digit| digit != b'0');
        Clock { nanosecond: has_fraction.into(), ..clock }.check().map_err(|reason| {
            let is_leap = clock.second == 60 && Clock { second: 59, ..clock }.check().is_ok();
            reason.with_fix(is_leap.then(|| Correction::new(text, text.replacen(":60", ":59", 1))))
        })?;
        if clock == Clock::END_OF_DAY {
            clock = Clock::default();
            day = fields.day.map_or(day, Day::next);
        }
        fields.offset.map_or(Ok(()), check_offset)?;
        Ok(Self { day, clock, offset: fields.offset })
    }

    /// The seconds and nanoseconds since a fixed start, with an absent offset taken as UTC.
    pub(crate) fn since_epoch(self) -> (i128, u32) {
        let Clock { hour, minute, second, nanosecond } = self.clock;
        let local = self.day.number() * 86_400 + i128::from(hour * 3600 + minute * 60 + second);
        (local - i128::from(self.offset.unwrap_or(0)), nanosecond)
    }

    /// An absent offset may be any, so the order must be the same for both extremes.
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        let (seconds, nanoseconds) = self.since_epoch();
        let is_alike = self.offset.is_some() == other.offset.is_some();
        let doubt = if is_alike { 0 } else { i128::from(WIDEST_OFFSET) };
        let [early, late] =
            [-doubt, doubt].map(|shift| (seconds + shift, nanoseconds).cmp(&other.since_epoch()));
        (early == late).then_some(early)
    }
}

/// Shows the parts of a form, and the offset if there is one.
pub(crate) struct Spelling(pub(crate) Moment, pub(crate) Form);

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(moment, form) = *self;
        if form != Form::Time {
            let Day { year, month, day } = moment.day;
            let sign = if year < 0 { "-" } else { "" };
            let joint = if form == Form::Date { "" } else { "T" };
            write!(f, "{sign}{:04}-{month:02}-{day:02}{joint}", year.unsigned_abs())?;
        }
        if form != Form::Date {
            let Clock { hour, minute, second, nanosecond } = moment.clock;
            write!(f, "{hour:02}:{minute:02}:{second:02}{}", Fraction(nanosecond))?;
        }
        match moment.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                let seconds = offset.unsigned_abs();
                write!(f, "{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60)
            }
        }
    }
}

pub(crate) fn check_offset(seconds: i32) -> Result<(), Invalid> {
    if seconds.unsigned_abs() > WIDEST_OFFSET {
        return Err(Invalid::new("expected an offset from `-14:00` to `+14:00`")
            .with_label("no such offset"));
    }
    Ok(())
}

/// Refuses a part too many or too few: none is ever dropped or made up.
fn check_form(
    text: &str,
    fields: &Fields<'_>,
    form: Form,
    spare: SpareOffset,
) -> Result<(), Invalid> {
    let refuse = |reason: &str, label: &str, help: &str, meant: &str| {
        Err(Invalid::new(reason).with_label(label).with_advice(text, Advice::to_write(meant, help)))
    };
    let offset = fields.offset_text;
    let local = text.strip_suffix(offset).unwrap_or(text);
    let (date, time) = text.split_once('T').unwrap_or((local, ""));
    let expected = form.expected();
    match (form, fields.day, fields.clock, fields.offset) {
        (Form::Date, Some(_), Some(_), _) => {
            refuse(expected, "has a time", "leave out the time", date)
        }
        (Form::Time, Some(_), Some(_), _) => {
            refuse(expected, "has a date", "leave out the date", time)
        }
        (Form::Date | Form::Civil | Form::Instant, None, _, _) => {
            Err(malformed(text, expected, "has no date", None))
        }
        (Form::Time, _, None, _) => Err(malformed(text, expected, "has no time", None)),
        (Form::Civil | Form::Instant, _, None, _) => {
            let help = "add the time after a `T`, as in `T00:00:00`";
            refuse(expected, "has no time", help, &format!("{local}T00:00:00{offset}"))
        }
        (Form::Instant, _, _, None) => refuse(
            "expected a date and time with an offset from UTC",
            "has no offset",
            "add `Z` for UTC, or an offset such as `+01:00`",
            &format!("{text}Z"),
        ),
        (Form::Date | Form::Time | Form::Civil, _, _, Some(_)) if spare == SpareOffset::Refused => {
            refuse(
                &format!("{expected}, with no offset from UTC"),
                "has an offset",
                &format!("if it is right as local time, leave out `{offset}`"),
                local,
            )
        }
        _ => Ok(()),
    }
}

#[cold]
fn misspelt(text: &str, form: Form, spare: SpareOffset) -> Invalid {
    let layout = match form {
        Form::Date => "the form is `YYYY-MM-DD`",
        Form::Time => "the form is `hh:mm:ss`, on the 24-hour clock",
        Form::Civil => "the form is `YYYY-MM-DDThh:mm:ss`",
        Form::Instant => "the form is `YYYY-MM-DDThh:mm:ss`, then `Z` or an offset like `+01:00`",
    };
    let fits = |corrected: &String| {
        Fields::scan(corrected)
            .is_some_and(|fields| check_form(corrected, &fields, form, spare).is_ok())
    };
    let advice = scan::respelt(text)
        .filter(fits)
        .map_or(layout.into(), |text| write_instead(&text).only_reading());
    malformed(text, form.expected(), "not in this form", Some(advice))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Draft, Kind, Span};

    fn error(text: &str, form: Form) -> Draft {
        let reason = Moment::parse(text, form, SpareOffset::Refused).unwrap_err();
        reason.into_drafts(Kind::InvalidValue, Span::default(), |it| it).remove(0).revealed()
    }

    #[test]
    fn errors_give_the_range() {
        for (text, form, reason) in [
            ("1900-02-29", Form::Date, "expected a day from 01 to 28"),
            ("2024-31-12", Form::Date, "expected a month from 01 to 12"),
            ("24:00:00.1", Form::Time, "expected a time from `00:00:00` to `24:00:00`"),
            ("10:60:00", Form::Time, "expected a minute from 00 to 59"),
            ("23:59:60", Form::Time, "expected a second from 00 to 59"),
            ("24:00:00.0000000001", Form::Time, "expected a time from `00:00:00` to `24:00:00`"),
            (
                "2024-01-01T00:00:00+14:01",
                Form::Instant,
                "expected an offset from `-14:00` to `+14:00`",
            ),
        ] {
            assert_eq!(error(text, form).message, reason);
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
            assert_eq!(error(text, form).help, [help]);
        }
    }
}
