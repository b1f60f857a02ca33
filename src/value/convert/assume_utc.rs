use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::malformed;
use crate::value::lexical::number::{is_digits, split_digits};
use crate::value::traits::{Converter, Formatter};
use crate::value::{Output, Text, ToText, Value, xs};

/// Reads an instant from a date, or from a date and time with or without seconds and offset.
///
/// What is missing is taken as midnight, zero seconds and UTC. A space may stand for the `T` and
/// before the offset, which may also be spelt `+0100` or `+01`. Writing gives the full form.
///
/// It reads [`xs::DateTime`], jiff's `Timestamp` and `ZonedDateTime`, and chrono's `DateTime<Utc>`
/// and `DateTime<FixedOffset>`.
///
/// ```
/// use xmlbind::{bind, convert::AssumeUtc, xs};
///
/// bind! { <page => Page(attribute changed: xs::DateTime with AssumeUtc)> }
///
/// let page: Page = xmlbind::from_str(r#"<page changed="2024-03-05"/>"#)?;
/// assert_eq!(page.changed().to_string(), "2024-03-05T00:00:00Z");
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct AssumeUtc;

fn read<T: Value>(text: &str) -> Result<T, Invalid> {
    T::parse(&completed(text).ok_or_else(|| misspelt(text))?)
}

/// `text` in the full form of XML Schema, if it has one of the shorter ones.
fn completed(text: &str) -> Option<String> {
    let (year, rest) = split_digits(text.strip_prefix('-').unwrap_or(text));
    let rest = after(rest, "-00-00").filter(|_| year.len() >= 4)?;
    let date = &text[..text.len() - rest.len()];
    let time = rest.strip_prefix(['T', ' ']).filter(|time| after(time, "00:00").is_some());
    let (clock, rest) = match time {
        Some(time) => time.split_at(time.find(['Z', '+', '-', ' ']).unwrap_or(time.len())),
        None => ("00:00", rest),
    };
    let seconds = match after(clock, "00:00:00") {
        None if after(clock, "00:00") == Some("") => ":00",
        Some(fraction) if fraction.strip_prefix('.').map_or(fraction.is_empty(), is_digits) => "",
        _ => return None,
    };
    Some(format!("{date}T{clock}{seconds}{}", offset(rest, time.is_some())?))
}

fn offset(text: &str, follows_time: bool) -> Option<String> {
    let text = text.strip_prefix(' ').unwrap_or(text);
    if matches!(text, "" | "Z") {
        return Some("Z".to_owned());
    }
    let rest = after(text.strip_prefix(['+', '-'])?, "00")?;
    // After a date alone, `-10` is more likely an hour than an offset.
    let minutes = match rest {
        "" if follows_time => "00",
        _ if follows_time && after(rest, "00") == Some("") => rest,
        _ if after(rest, ":00") == Some("") => &rest[1..],
        _ => return None,
    };
    Some(format!("{}:{minutes}", &text[..3]))
}

/// What follows `pattern` at the start of `text`. A `0` in it stands for any digit.
fn after<'a>(text: &'a str, pattern: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(pattern.len())?;
    let fits =
        |(byte, wanted): (u8, u8)| byte == wanted || (wanted == b'0' && byte.is_ascii_digit());
    start.bytes().zip(pattern.bytes()).all(fits).then_some(rest)
}

#[cold]
fn misspelt(text: &str) -> Invalid {
    let reason =
        "expected a date such as `2024-12-31`, or a date and time such as `2024-12-31T18:30`";
    let form = "the form is `YYYY-MM-DD`, then perhaps `Thh:mm` or `Thh:mm:ss`, then perhaps an offset like `+01:00`";
    malformed(text, reason, "not in this form", Some(form.into()))
}

impl Converter<xs::DateTime> for AssumeUtc {
    const SPELLING: Spelling = Spelling::Usual;

    fn parse(text: Text<'_>) -> Result<xs::DateTime, Invalid> {
        read(text.as_str())
    }
}

#[diagnostic::do_not_recommend]
impl Formatter<xs::DateTime> for AssumeUtc {
    fn format(value: &xs::DateTime, out: &mut Output<'_>) -> Result<(), Invalid> {
        if value.offset_minutes().is_none() {
            return Err(Invalid::new("the value has no offset, and would read back as UTC")
                .with_help("give it one by `with_offset_minutes`"));
        }
        value.format(out)
    }
}

macro_rules! instants {
    ($($feature:literal: $type:ty;)*) => {$(
        #[cfg(feature = $feature)]
        impl Converter<$type> for AssumeUtc {
            const SPELLING: Spelling = Spelling::Usual;

            fn parse(text: Text<'_>) -> Result<$type, Invalid> {
                read(text.as_str())
            }
        }

        #[cfg(feature = $feature)]
        #[diagnostic::do_not_recommend]
        impl Formatter<$type> for AssumeUtc {
            fn format(value: &$type, out: &mut Output<'_>) -> Result<(), Invalid> {
                ToText::format(value, out)
            }
        }
    )*};
}

instants! {
    "jiff": jiff::Timestamp;
    "jiff": jiff::ZonedDateTime;
    "chrono": chrono::DateTime<chrono::Utc>;
    "chrono": chrono::DateTime<chrono::FixedOffset>;
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use super::*;
    use crate::value::testing::{convert, errors, write_with};

    fn rewritten<T: Debug>(text: &str) -> String
    where
        AssumeUtc: Formatter<T>,
    {
        write_with::<AssumeUtc, T>(&convert::<AssumeUtc, T>(text).unwrap()).unwrap()
    }

    #[test]
    fn fills_in_what_is_missing() {
        for (text, full) in [
            ("2024-03-05", "2024-03-05T00:00:00Z"),
            ("2024-03-05Z", "2024-03-05T00:00:00Z"),
            ("2024-03-05-05:00", "2024-03-05T00:00:00-05:00"),
            ("2024-03-05T18:30", "2024-03-05T18:30:00Z"),
            ("2024-03-05T18:30+01:00", "2024-03-05T18:30:00+01:00"),
            ("2024-03-05 18:30:07.25", "2024-03-05T18:30:07.25Z"),
            ("2024-03-05 18:30:07 -0330", "2024-03-05T18:30:07-03:30"),
            ("2024-03-05T18:30:07+02", "2024-03-05T18:30:07+02:00"),
            ("2024-12-31T24:00", "2025-01-01T00:00:00Z"),
            ("-0044-03-15", "-0044-03-15T00:00:00Z"),
        ] {
            assert_eq!(rewritten::<xs::DateTime>(text), full);
            #[cfg(feature = "jiff")]
            assert_eq!(rewritten::<jiff::ZonedDateTime>(text), full);
            #[cfg(feature = "chrono")]
            assert_eq!(rewritten::<chrono::DateTime<chrono::FixedOffset>>(text), full);
        }
        #[cfg(feature = "jiff")]
        assert_eq!(rewritten::<jiff::Timestamp>("2024-03-05+01:00"), "2024-03-04T23:00:00Z");
        #[cfg(feature = "chrono")]
        assert_eq!(
            rewritten::<chrono::DateTime<chrono::Utc>>("2024-03-05"),
            "2024-03-05T00:00:00Z"
        );
    }

    #[test]
    fn guesses_nothing_else() {
        let error = |text: &str| errors::<AssumeUtc, xs::DateTime>(text).remove(0);
        for text in ["", "2024-03", "18:30", "24-03-05", "2024-03-é"] {
            assert!(error(text).starts_with("0: expected a date such as"), "{text}");
        }
        for end in
            ["T", "T18", "-10", "T18:30.5", "T18:30:0", "T18:30 PM", "T18:30+1", "1", "T18:30Zé"]
        {
            assert!(error(&format!("2024-03-05{end}")).contains("a date such as"), "{end}");
        }
        assert_eq!(error("2023-02-29"), "0: expected a day from 01 to 28");
        let local: xs::DateTime = "2024-03-05T18:30:00".parse().unwrap();
        assert!(write_with::<AssumeUtc, _>(&local).unwrap_err().contains("no offset"));
    }
}
