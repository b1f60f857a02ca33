//! Refusals of what lies outside its range.

use std::fmt::Display;

use crate::diagnostic::Invalid;

#[cold]
pub(super) fn no_such(field: &str, least: u32, most: u32) -> Invalid {
    Invalid::new(format_args!("expected a {field} from {least:02} to {most:02}"))
        .with_label(format!("no such {field}"))
}

/// Refuses a date or time beyond the range of its type.
#[cold]
pub(in crate::value) fn out_of_range(
    what: &str,
    least: &dyn Display,
    most: &dyn Display,
) -> Invalid {
    Invalid::new(format_args!("expected {what} from {least} to {most}")).with_label("out of range")
}
