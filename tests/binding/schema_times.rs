//! The `xs` types take every date, time and duration, and the narrower types point to them.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, Hash, RandomState};
use std::str::FromStr;
use std::time::Duration;

use xmlbind::{Element, Invalid, Kind, Value, xs};

use crate::support::binding::{bound, refused};

fn parsed<T: FromStr<Err = Invalid>>(text: &str) -> T {
    text.parse().unwrap()
}

#[track_caller]
fn assert_spelt<T: FromStr<Err = Invalid> + Display>(
    kept: &[&str],
    changed: &[(&str, &str)],
    wrong: &[&str],
) {
    for (text, shown) in kept.iter().map(|text| (*text, *text)).chain(changed.iter().copied()) {
        assert_eq!(parsed::<T>(text).to_string(), shown);
    }
    for text in wrong {
        assert!(text.parse::<T>().is_err(), "{text}");
    }
}

#[track_caller]
fn assert_ordered<T: FromStr<Err = Invalid> + PartialOrd + Hash>(
    pairs: &[(&str, Option<Ordering>, &str)],
) {
    let hasher = RandomState::new();
    for (left, order, right) in pairs {
        let one = parsed::<T>(left);
        let other = parsed::<T>(right);
        assert_eq!(one.partial_cmp(&other), *order, "{left} and {right}");
        assert_eq!(other.partial_cmp(&one), order.map(Ordering::reverse));
        assert_eq!(one == other, *order == Some(Equal));
        assert!(one != other || hasher.hash_one(one) == hasher.hash_one(other));
    }
}

/// The `xs` type that the error of `text` as a `T` names.
#[track_caller]
fn suggested<T: Value + Debug>(text: &str) -> Option<String> {
    let element: Element = xmlbind::from_str(&format!("<a v='{text}'/>")).unwrap();
    let error = element.parse_attribute::<T>("v").unwrap_err();
    let (_, name) = error.diagnostics()[0].help().last()?.split_once("`xmlbind::xs::")?;
    Some(name.trim_end_matches('`').into())
}

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <event => Event(
        attribute day: xs::Date,
        attribute at: xs::Time,
        multiple stamp: Vec<xs::DateTime>,
        required term: xs::Duration,
    )>
}

#[test]
fn a_document_loads_and_is_written_as_it_was() {
    let xml = concat!(
        r#"<event day="2024-03-05+01:00" at="18:30:00Z"><stamp>2021-10-10T09:55:20.952</stamp>"#,
        "<stamp>9999-12-31T23:59:59Z</stamp><term>-P1Y14MT90M</term></event>"
    );
    assert_eq!(xmlbind::to_string(&bound::<Event>(xml)).unwrap(), xml);
    let marked =
        "<event day='^2023-02-29' at='^18:30'><stamp> ^2024-03-05 </stamp><term>^P</term></event>";
    refused::<Event>(marked, &[Kind::InvalidValue; 4]);
}

#[test]
fn every_spelling_of_the_schema_is_read_and_no_other() {
    assert_spelt::<xs::Date>(
        &[
            "2024-02-29",
            "2024-03-05Z",
            "0000-02-29",
            "-0044-03-15-14:00",
            "999999999999999999-12-31",
        ],
        &[(" 2024-03-05-00:00\n", "2024-03-05Z")],
        &[
            "",
            "1900-02-29",
            "24-03-05",
            "02024-03-05",
            "+2024-03-05",
            "2024-03-05+14:01",
            "2024-03-05T00:00:00",
            "1000000000000000000-01-01",
            "-99999999999999999999-01-01",
        ],
    );
    assert_spelt::<xs::Time>(
        &["00:00:00", "18:30:00.25+05:45", "18:30:00-00:30"],
        &[("24:00:00.000Z", "00:00:00Z"), ("23:59:59.99999999999", "23:59:59.999999999")],
        &[
            "18:30",
            "24:00:01",
            "24:00:00.0000000001",
            "23:59:60",
            "18:30:00.",
            "18:30:00+01",
            "18:30:00z",
        ],
    );
    assert_spelt::<xs::DateTime>(
        &["-12345-01-01T00:00:00", "2024-03-05T18:30:00.000000001+14:00"],
        &[
            ("2023-02-28T24:00:00.0-00:00", "2023-03-01T00:00:00Z"),
            ("2000-02-29T01:02:03.0400", "2000-02-29T01:02:03.04"),
            ("9999-12-31T24:00:00Z", "10000-01-01T00:00:00Z"),
            ("-0001-12-31T24:00:00", "0000-01-01T00:00:00"),
        ],
        &["2024-03-05", "18:30:00", "2024-03-05 18:30:00", "999999999999999999-12-31T24:00:00"],
    );
    assert_spelt::<xs::Duration>(
        &["P1Y2M3DT4H5M6.7S", "-P14M", "PT36H", "PT0S", "P18446744073709551615Y"],
        &[
            ("-P0D", "PT0S"),
            ("-PT0.0000000001S", "PT0S"),
            ("PT9.966666666666667S", "PT9.966666666S"),
        ],
        &["P", "PT", "P1YT", "P-1Y", "+P1Y", "P1.5Y", "P1W", "P1M1Y", "P18446744073709551616Y"],
    );
    assert_eq!(format!("{:>6}", xs::Duration::default()), "  PT0S");
}

#[test]
fn values_compare_as_the_schema_says() {
    assert_ordered::<xs::DateTime>(&[
        ("2024-03-01T00:30:00+01:00", Some(Equal), "2024-02-29T23:30:00Z"),
        ("1900-03-01T00:30:00+01:00", Some(Equal), "1900-02-28T23:30:00Z"),
        ("0000-01-01T00:30:00+01:00", Some(Equal), "-0001-12-31T23:30:00Z"),
        ("2024-03-05T00:00:00", None, "2024-03-05T00:00:00Z"),
        ("2024-03-05T00:00:00", None, "2024-03-05T14:00:00Z"),
        ("2024-03-05T00:00:00", Some(Less), "2024-03-05T14:00:00.1Z"),
    ]);
    assert_ordered::<xs::Date>(&[
        ("2024-03-05+01:00", Some(Less), "2024-03-05Z"),
        ("2024-03-05+12:00", Some(Equal), "2024-03-04-12:00"),
        ("999999999999999999-01-01", Some(Greater), "-999999999999999999-01-01"),
    ]);
    assert_ordered::<xs::Time>(&[
        ("12:00:00+01:00", Some(Equal), "11:00:00Z"),
        ("24:00:00", Some(Equal), "00:00:00"),
        ("23:00:00-02:00", Some(Greater), "01:00:00Z"),
    ]);
    let most = format!("P{0}Y{0}M{0}DT{0}H{0}M{0}S", u64::MAX);
    assert_ordered::<xs::Duration>(&[
        ("P1Y", Some(Equal), "P12M"),
        ("P1D", Some(Equal), "PT23H60M"),
        ("P1M", Some(Greater), "P27D"),
        ("P1M", None, "P28D"),
        ("P1M", None, "P31D"),
        ("P1Y", Some(Less), "P367D"),
        ("P400Y", None, "P146097D"),
        ("-P1M", Some(Less), "-PT1S"),
        (&most, Some(Greater), &format!("-{most}")),
    ]);
}

#[test]
fn values_are_built_and_taken_apart() -> Result<(), Invalid> {
    let date = xs::Date::new(-44, 3, 15)?;
    let time = xs::Time::new(11, 5, 7, 250)?;
    let both = xs::DateTime::new(date, time.with_offset_minutes(-90)?)?;
    assert_eq!(both.to_string(), "-0044-03-15T11:05:07.00000025-01:30");
    assert_eq!(
        (both.year(), both.month(), both.day(), both.offset_minutes()),
        (-44, 3, 15, Some(-90))
    );
    assert_eq!((both.hour(), both.minute(), both.second(), both.nanosecond()), (11, 5, 7, 250));
    assert_eq!((both.date().without_offset(), both.time().without_offset()), (date, time));
    assert!(xs::DateTime::new(date.with_offset_minutes(0)?, both.time()).is_err());
    assert!(xs::Date::new(2023, 2, 29).is_err() && date.with_offset_minutes(841).is_err());
    assert!(xs::Time::new(24, 0, 0, 0).is_err() && xs::Time::new(0, 0, 0, 1_000_000_000).is_err());

    let term = -xs::Duration::new(1, 2, 3, Duration::new(14_706, 7));
    assert_eq!((term.is_negative(), term.years(), term.months(), term.days()), (true, 1, 2, 3));
    assert_eq!((term.hours(), term.minutes(), term.seconds(), term.nanoseconds()), (4, 5, 6, 7));
    assert_eq!((term.total_months(), term.total_nanoseconds()), (-14, -273_906_000_000_007));
    assert!(Duration::try_from(term).is_err());
    assert_eq!(Duration::try_from(xs::Duration::from(Duration::MAX))?, Duration::MAX);
    Ok(())
}

#[test]
fn the_standard_duration_cuts_digits_and_names_the_wider_type() {
    assert_eq!(Duration::parse("PT9.966666666666667S").unwrap(), Duration::new(9, 966_666_666));
    assert_eq!(suggested::<Duration>("P1Y").unwrap(), "Duration");
    assert_eq!(suggested::<Duration>("-PT1S").unwrap(), "Duration");
    assert_eq!(suggested::<Duration>("90s"), None);
}

/// For each type: a text that it takes, with `#` for a fraction, and one that only `xs` takes.
macro_rules! narrower {
    ($($feature:literal $test:ident: $type:ty, $xs:ident, $good:literal, not $wider:literal;)*) => {$(
        #[cfg(feature = $feature)]
        #[test]
        fn $test() {
            let cut = $good.replace('#', ".966666666");
            let read = <$type as Value>::parse(&$good.replace('#', ".966666666666667")).unwrap();
            let converted = <$type>::try_from(parsed::<xs::$xs>(&cut)).unwrap();
            for value in [read, converted] {
                assert_eq!(xs::$xs::try_from(value).unwrap().to_string(), cut);
            }
            assert_eq!(suggested::<$type>($wider).unwrap(), stringify!($xs));
            assert_eq!(suggested::<$type>("soon"), None);
            assert!(<$type>::try_from(parsed::<xs::$xs>($wider)).is_err());
        }
    )*};
}

narrower! {
    "jiff" jiff_date: jiff::civil::Date, Date, "-0044-03-15", not "2024-03-05+01:00";
    "jiff" jiff_time: jiff::civil::Time, Time, "18:30:00#", not "18:30:00Z";
    "jiff" jiff_civil: jiff::civil::DateTime, DateTime, "2024-03-05T18:30:00#", not "10000-01-01T00:00:00";
    "jiff" jiff_timestamp: jiff::Timestamp, DateTime, "2024-03-05T18:30:00#Z", not "9999-12-31T23:59:59Z";
    "jiff" jiff_zoned: jiff::ZonedDateTime, DateTime, "2024-03-05T18:30:00#+05:45", not "2021-10-10T09:55:20.952";
    "jiff" jiff_duration: jiff::SignedDuration, Duration, "-P1DT9#S", not "P1M";
    "jiff" jiff_span: jiff::Span, Duration, "-P1Y14MT9#S", not "P20000Y";
    "chrono" chrono_date: chrono::NaiveDate, Date, "12345-03-15", not "4294969320-03-05";
    "chrono" chrono_time: chrono::NaiveTime, Time, "18:30:00#", not "18:30:00Z";
    "chrono" chrono_civil: chrono::NaiveDateTime, DateTime, "2024-03-05T18:30:00#", not "2024-03-05T18:30:00Z";
    "chrono" chrono_utc: chrono::DateTime<chrono::Utc>, DateTime, "9999-12-31T23:59:59#Z", not "2021-10-10T09:55:20.952";
    "chrono" chrono_fixed: chrono::DateTime<chrono::FixedOffset>, DateTime, "2024-03-05T18:30:00#-03:30", not "300000-01-01T00:00:00Z";
    "chrono" chrono_delta: chrono::TimeDelta, Duration, "-P1DT9#S", not "P1Y";
}

#[cfg(feature = "chrono")]
#[test]
fn what_the_schema_cannot_spell_does_not_convert() {
    let leap = chrono::NaiveTime::from_hms_milli_opt(23, 59, 59, 1500).unwrap();
    assert!(xs::Time::try_from(leap).is_err());
    let odd = chrono::FixedOffset::east_opt(561).unwrap();
    assert!(xs::DateTime::try_from(chrono::DateTime::UNIX_EPOCH.with_timezone(&odd)).is_err());
}
