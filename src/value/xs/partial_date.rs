//! `xs:gYear` and related types. Each is a [`Date`] whose other parts are fixed.

use smallvec::SmallVec;

use super::calendar::Date;
use super::spelling::spelling;
use crate::diagnostic::Invalid;
use crate::value::Value;
use crate::value::advice::malformed;

/// How a spelling becomes that of a date: `mark` gives way to `before`, and `after` is added.
struct Padding {
    mark: &'static str,
    before: &'static str,
    after: &'static str,
}

impl Padding {
    fn read(&self, text: &str) -> Option<Date> {
        let (parts, offset) = split_offset(text.strip_prefix(self.mark)?);
        // The first edition of the standard wrote a month as `--03--`.
        let is_month = !self.before.is_empty() && !self.after.is_empty();
        let parts = parts.strip_suffix("--").filter(|_| is_month).unwrap_or(parts);
        let padded: SmallVec<[u8; 32]> =
            [self.before, parts, self.after, offset].into_iter().flat_map(str::bytes).collect();
        Date::parse(str::from_utf8(&padded).ok()?).ok()
    }

    fn show(&self, date: Date) -> String {
        let text = date.to_string();
        let (parts, offset) = split_offset(&text);
        [self.mark, &parts[self.before.len()..parts.len() - self.after.len()], offset].concat()
    }
}

fn split_offset(text: &str) -> (&str, &str) {
    match text.as_bytes() {
        [.., b'Z'] => text.split_at(text.len() - 1),
        [.., b'+' | b'-', _, _, b':', _, _] => text.split_at(text.len() - 6),
        _ => (text, ""),
    }
}

macro_rules! partial_dates {
    ($($type:ident($($part:ident: $number:ty),*) as $builtin:ident $name:literal $example:literal: $mark:literal $before:literal $after:literal;)*) => {$(
        #[doc = concat!("An `xs:", $name, "`, such as `", $example, "`, with an offset from UTC or without.")]
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Hash)]
        pub struct $type(pub(crate) Date);

        impl $type {
            const PADDING: Padding = Padding { mark: $mark, before: $before, after: $after };

            $(
                #[doc = concat!("The ", stringify!($part), ", as [`Date`] counts it.")]
                #[must_use]
                pub fn $part(&self) -> $number {
                    self.0.$part()
                }
            )*

            /// The offset from UTC in minutes, positive to the east, if there is one.
            #[must_use]
            pub fn offset_minutes(&self) -> Option<i16> {
                self.0.offset_minutes()
            }

            fn read(text: &str) -> Result<Self, Invalid> {
                let reason = concat!("expected a part of a date in the form `", $example, "`");
                Self::PADDING.read(text).map(Self).ok_or_else(|| malformed(text, reason, "not in that form", None))
            }
        }

        spelling!($type as $builtin, $type::read, |value: &$type| $type::PADDING.show(value.0));
    )*};
}

// 1972 is a leap year.
partial_dates! {
    Year(year: i64) as GYear "gYear" "2024": "" "" "-01-01";
    YearMonth(year: i64, month: u8) as GYearMonth "gYearMonth" "2024-03": "" "" "-01";
    Month(month: u8) as GMonth "gMonth" "--03": "--" "1972-" "-01";
    MonthDay(month: u8, day: u8) as GMonthDay "gMonthDay" "--03-05": "--" "1972-" "";
    Day(day: u8) as GDay "gDay" "---05": "---" "1972-12-" "";
}
