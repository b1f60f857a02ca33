//! `xs:duration`, as far as it is a fixed length of time that is not negative.

use std::time::Duration;

use crate::description::SimpleType;
use crate::diagnostic::Invalid;
use crate::value::lexical::duration::Period;
use crate::value::{Output, ToText, Value, xs};

impl Value for Duration {
    fn parse(text: &str) -> Result<Self, Invalid> {
        let length = Period::parse(text)?.unsigned_length();
        length.map_err(|reason| xs::suggest::<xs::Duration>("Duration", text, reason))
    }

    fn schema_type() -> SimpleType {
        SimpleType::unsigned_length()
    }
}

impl ToText for Duration {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        write!(out, "{}", Period::from_length(false, *self))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::{assert_round_trip, error, help, read, rewritten, seeded};

    const TAKE: &str =
        "to accept this value, the program can declare it as `xmlbind::xs::Duration`";

    #[test]
    fn reads_and_writes_schema_spellings() {
        assert_eq!(read("PT1M30S"), Some(Duration::from_secs(90)));
        assert_eq!(read("P2DT3.5S"), Some(Duration::from_millis(172_803_500)));
        assert_eq!(read("PT0.0000000010000S"), Some(Duration::from_nanos(1)));
        assert_eq!(rewritten::<Duration>("P0Y0M0DT36H"), "P1DT12H");
        assert_eq!(rewritten::<Duration>("PT24H"), "P1D");
        assert_eq!(rewritten::<Duration>("-P0D"), "PT0S");
        assert_round_trip(Duration::MAX);
        for text in ["", "P", "PT", "P1DT", "PTS", "PT.S", "PD", "PT1S1M", "PT-1S", "+PT1S", "PT1"]
        {
            assert_eq!(read::<Duration>(text), None, "{text}");
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        assert_eq!(
            error::<Duration>("-PT1S"),
            format!("expected a duration of `PT0S` or more [negative] {TAKE}")
        );
        assert_eq!(
            error::<Duration>(&format!("P{}D", "9".repeat(50))),
            "expected a duration from `PT0S` to `P213503982334601DT7H15.999999999S` [too long]"
        );
        assert_eq!(
            help::<Duration>("P1Y"),
            format!("give the length in days, as in `P30D`; {TAKE}")
        );
        assert_eq!(
            help::<Duration>("P5M"),
            format!("give the length in days, as in `P30D`; for minutes, write `PT5M`; {TAKE}")
        );
    }

    #[test]
    fn help_translates_other_spellings() {
        for (text, corrected) in [
            ("90s", "PT1M30S"),
            ("1h 30min", "PT1H30M"),
            ("250 ms", "PT0.25S"),
            ("01:30:00", "PT1H30M"),
            ("pt5m", "PT5M"),
            ("P5S", "PT5S"),
            ("P2W", "P14D"),
            ("PT1.5H", "PT1H30M"),
            ("PT1,5S", "PT1.5S"),
        ] {
            assert_eq!(help::<Duration>(text), format!("write `{corrected}`"));
        }
        assert_eq!(
            help::<Duration>("30"),
            "give the unit: write `PT30S` for seconds, or `PT30M` for minutes"
        );
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn round_trips(seconds: u64, shift in 0..64, nanoseconds in 0..1_000_000_000_u32) {
            assert_round_trip(Duration::new(seconds >> shift, nanoseconds));
        }
    }
}
