//! Times of day.

use super::range::no_such;
use crate::diagnostic::Invalid;

/// A time of day.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::value) struct Clock {
    pub(in crate::value) hour: u32,
    pub(in crate::value) minute: u32,
    pub(in crate::value) second: u32,
    pub(in crate::value) nanosecond: u32,
}

impl Clock {
    pub(super) const END_OF_DAY: Self = Self { hour: 24, minute: 0, second: 0, nanosecond: 0 };

    pub(in crate::value) fn check(self) -> Result<(), Invalid> {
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
