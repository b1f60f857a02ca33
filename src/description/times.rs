//! The schema types of the Rust types that hold only some of the dates, times or durations of XML Schema.

use super::{Builtin, PatternFacet, SimpleType};

impl SimpleType {
    /// The durations that have a fixed length and are not negative. A fraction is cut after nine digits.
    pub(crate) fn unsigned_length() -> Self {
        let pattern = r"P(0+Y)?(0+M)?([0-9]+D)?(T.+)?|-P[0YMDTHS]*(\.(0*|0{9}[0-9]+)S)?";
        subset(Builtin::Duration, pattern, "without years, months or a sign")
    }

    /// The durations that have a fixed length.
    #[cfg(any(feature = "chrono", feature = "jiff"))]
    pub(crate) fn signed_length() -> Self {
        subset(Builtin::Duration, "-?P(0+Y)?(0+M)?([0-9]+D)?(T.+)?", "without years or months")
    }

    /// The values of `builtin` that have an offset from UTC, or else those that have none.
    #[cfg(any(feature = "chrono", feature = "jiff"))]
    pub(crate) fn moment(builtin: Builtin, has_offset: bool) -> Self {
        if has_offset {
            subset(builtin, r".+(Z|[+\-][0-9]{2}:[0-9]{2})", "with an offset")
        } else {
            subset(builtin, r"[\-0-9]+|([\-0-9]+T)?[0-9:.]+", "without an offset")
        }
    }
}

fn subset(builtin: Builtin, pattern: &str, words: &'static str) -> SimpleType {
    let mut pattern = PatternFacet::new(pattern);
    pattern.words = Some(words);
    let mut simple = SimpleType::new(builtin);
    simple.facets.patterns.push(pattern);
    simple
}
