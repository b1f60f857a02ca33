//! Cuts a date or time into its fields, whatever their values.

use super::parts::{Clock, Day};
use crate::value::lexical::number::{is_digits, split_digits};

/// The parts that a text has.
pub(super) struct Fields<'a> {
    pub(super) day: Option<Day>,
    /// Without its nanoseconds.
    pub(super) clock: Option<Clock>,
    /// The digits after the point of the seconds.
    pub(super) fraction: &'a str,
    pub(super) offset: Option<i32>,
    pub(super) offset_text: &'a str,
}

impl<'a> Fields<'a> {
    pub(super) fn scan(text: &'a str) -> Option<Self> {
        let mut rest = Rest(text);
        let day = if text.as_bytes().get(2) == Some(&b':') { None } else { Some(rest.day()?) };
        let clock = if day.is_none() || rest.take('T') { Some(rest.clock()?) } else { None };
        let fraction = if clock.is_some() && rest.take('.') { rest.digits()? } else { "" };
        let offset_text = rest.0;
        let offset = if offset_text.is_empty() { None } else { Some(rest.offset()?) };
        rest.0.is_empty().then_some(Self { day, clock, fraction, offset, offset_text })
    }
}

/// The text that is still to be read.
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn take(&mut self, mark: char) -> bool {
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn digits(&mut self) -> Option<&'a str> {
        let (digits, rest) = split_digits(self.0);
        self.0 = rest;
        (!digits.is_empty()).then_some(digits)
    }

    fn pair(&mut self) -> Option<u32> {
        self.digits().filter(|digits| digits.len() == 2)?.parse().ok()
    }

    fn pair_after(&mut self, mark: char) -> Option<u32> {
        self.take(mark).then(|| self.pair())?
    }

    fn day(&mut self) -> Option<Day> {
        let sign = if self.take('-') { -1 } else { 1 };
        let digits = self.digits()?;
        if digits.len() < 4 || (digits.len() > 4 && digits.starts_with('0')) {
            return None;
        }
        // A year that overflows is beyond the range of every type, and is refused as such.
        let year = sign * digits.parse().unwrap_or(i64::MAX);
        Some(Day { year, month: self.pair_after('-')?, day: self.pair_after('-')? })
    }

    fn clock(&mut self) -> Option<Clock> {
        let hour = self.pair()?;
        let minute = self.pair_after(':')?;
        let second = self.pair_after(':')?;
        Some(Clock { hour, minute, second, nanosecond: 0 })
    }

    fn offset(&mut self) -> Option<i32> {
        if self.take('Z') {
            return Some(0);
        }
        let sign = if self.take('-') { -1 } else { self.take('+').then_some(1)? };
        let hours = self.pair()?;
        let minutes = self.pair_after(':').filter(|count| *count < 60)?;
        Some(sign * i32::try_from(hours * 3600 + minutes * 60).ok()?)
    }
}

/// `text` with the common departures from XML Schema undone, as in `2024/1/5 9:30 +0100`. It need
/// not scan even then.
pub(super) fn respelt(text: &str) -> Option<String> {
    const LONGEST: usize = 64;
    if text.len() > LONGEST {
        return None;
    }
    let text = text.to_ascii_uppercase().replace("UTC", "Z").replace("GMT", "Z").replace(',', ".");
    let (date, time) = match text.split_once(['T', ' ']) {
        Some((date, time)) if !date.contains(':') => (date, time),
        _ if text.contains(':') => ("", text.as_str()),
        _ => (text.as_str(), ""),
    };
    let time = time.replace(' ', "");
    let (clock, offset) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let padded = |fields: &str, marks: &[char], joint: &str| {
        let pad = |field: &str| if field.len() == 1 { format!("0{field}") } else { field.into() };
        fields.split(marks).map(pad).collect::<Vec<_>>().join(joint)
    };
    let date = padded(date, &['-', '/', '.'], "-");
    let joint = if date.is_empty() || clock.is_empty() { "" } else { "T" };
    let seconds = if clock.matches(':').count() == 1 { ":00" } else { "" };
    let clock = padded(clock, &[':'], ":");
    let offset = match offset.get(1..).filter(|digits| is_digits(digits)).map(str::len) {
        Some(2) => format!("{offset}:00"),
        Some(4) => format!("{}:{}", &offset[..3], &offset[3..]),
        _ => offset.into(),
    };
    Some(format!("{date}{joint}{clock}{seconds}{offset}"))
}
