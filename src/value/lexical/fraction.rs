//! The fraction of a second, in times and durations.

use std::fmt;

use crate::diagnostic::Invalid;

const PLACES: usize = 9;

/// The nanoseconds that the digits after a decimal point stand for.
pub(in crate::value) fn nanoseconds(digits: &str) -> Result<u32, Invalid> {
    if digits.bytes().skip(PLACES).any(|digit| digit != b'0') {
        return Err(too_precise());
    }
    let padded = digits.bytes().chain(std::iter::repeat(b'0')).take(PLACES);
    Ok(padded.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')))
}

#[cold]
fn too_precise() -> Invalid {
    Invalid::new("expected seconds with at most 9 decimal places")
        .with_label("finer than a nanosecond")
        .with_help("round the seconds to 9 decimal places")
}

/// Shows nanoseconds as a point and as few digits as they need, or as nothing if there are none.
pub(in crate::value) struct Fraction(pub(in crate::value) u32);

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut digits, mut places) = (self.0, PLACES);
        if digits == 0 {
            return Ok(());
        }
        while digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        write!(f, ".{digits:0places$}")
    }
}
