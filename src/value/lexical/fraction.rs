//! The fraction of a second, in times and durations.

use std::fmt;

const PLACES: usize = 9;

/// The nanoseconds that the digits after a decimal point stand for. Those beyond the ninth are cut
/// off: rounding could carry into the next day.
pub(crate) fn nanoseconds(digits: &str) -> u32 {
    let padded = digits.bytes().chain(std::iter::repeat(b'0')).take(PLACES);
    padded.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}

/// Shows nanoseconds as a point and as few digits as they need, or as nothing if there are none.
pub(crate) struct Fraction(pub(crate) u32);

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = self.0;
        let mut places = PLACES;
        if digits == 0 {
            return Ok(());
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            places -= 1;
        }
        write!(f, ".{digits:0places$}")
    }
}
