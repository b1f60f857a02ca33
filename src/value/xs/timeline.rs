//! Equality and order of dates and times, by their place in time.

use std::cmp::Ordering;

use crate::diagnostic::Invalid;
use crate::value::lexical::calendar::{self, Clock, Moment, WIDEST_OFFSET};

/// The seconds and nanoseconds since a fixed start, with an absent offset taken as UTC.
pub(super) fn place(moment: Moment) -> (i128, u32) {
    let Clock { hour, minute, second, nanosecond } = moment.clock;
    let local = moment.day.number() * 86_400 + i128::from(hour * 3600 + minute * 60 + second);
    (local - i128::from(moment.offset.unwrap_or(0)), nanosecond)
}

/// An absent offset may be any, so the order must be the same for both extremes.
pub(super) fn compare(left: Moment, right: Moment) -> Option<Ordering> {
    let ((seconds, nanoseconds), other) = (place(left), place(right));
    let is_alike = left.offset.is_some() == right.offset.is_some();
    let doubt = if is_alike { 0 } else { i128::from(WIDEST_OFFSET) };
    let [early, late] = [-doubt, doubt].map(|shift| (seconds + shift, nanoseconds).cmp(&other));
    (early == late).then_some(early)
}

pub(super) fn with_offset(moment: Moment, minutes: i16) -> Result<Moment, Invalid> {
    let seconds = i32::from(minutes) * 60;
    calendar::check_offset(seconds)?;
    Ok(Moment { offset: Some(seconds), ..moment })
}

pub(super) fn offset_minutes(moment: Moment) -> Option<i16> {
    moment.offset.map(|seconds| (seconds / 60) as i16)
}

/// Implements the traits of comparison for a type that wraps a `Moment`.
macro_rules! on_timeline {
    ($type:ident) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.partial_cmp(other) == Some(std::cmp::Ordering::Equal)
            }
        }

        impl Eq for $type {}

        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                $crate::value::xs::timeline::compare(self.0, other.0)
            }
        }

        impl std::hash::Hash for $type {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                $crate::value::xs::timeline::place(self.0).hash(state);
            }
        }
    };
}

pub(super) use on_timeline;
