//! A text among its neighbours. If it is short, a fixed number of bytes can then be read for it, with
//! no branch on its length, which the processor could not foresee.

use crate::chunk::{Chunk, WIDTH};
use crate::hint::rarely;

/// The least that common allocators hand out is about this much.
const LEAST_ALLOCATION: usize = 24;

/// Sixteen digits, a point and a sign.
const LONGEST: usize = WIDTH + 2;

/// A text as it is in the document. It is not trimmed. Its methods give `None` if it is empty or
/// long, or too near an end of the whole.
#[derive(Debug, Clone, Copy)]
pub struct PaddedStr<'a> {
    whole: &'a str,
    start: usize,
    end: usize,
}

impl<'a> PaddedStr<'a> {
    /// The text `whole[start..end]`.
    #[inline(always)]
    pub(crate) fn within(whole: &'a str, start: usize, end: usize) -> Self {
        Self { whole, start, end }
    }

    #[inline(always)]
    fn length(self, most: usize) -> Option<usize> {
        Some(self.end.wrapping_sub(self.start)).filter(|length| (1..=most).contains(length))
    }

    #[inline(always)]
    pub(super) fn string(self) -> Option<String> {
        let length = self.length(LEAST_ALLOCATION)?;
        let Some(text) =
            self.whole.split_at_checked(self.start).and_then(|it| it.1.get(..LEAST_ALLOCATION))
        else {
            rarely();
            return None;
        };
        let mut string = text.to_owned();
        string.truncate(length);
        Some(string)
    }

    #[inline(always)]
    pub(super) fn numeral(self) -> Option<Numeral<'a>> {
        let length = self.length(LONGEST)?;
        let bytes = self.whole.as_bytes().get(self.end.checked_sub(LONGEST)?..self.end)?;
        Some(Numeral { bytes: bytes.first_chunk()?, length })
    }
}

/// A short text that may spell a number or a truth value.
#[derive(Clone, Copy)]
pub(super) struct Numeral<'a> {
    /// The text, after what comes before it.
    bytes: &'a [u8; LONGEST],
    length: usize,
}

impl Numeral<'_> {
    #[inline(always)]
    pub(super) fn is<const N: usize>(self, word: &[u8; N]) -> bool {
        (self.length == N) & (self.bytes.last_chunk() == Some(word))
    }

    /// Whether it begins with a minus sign, and how long it is without that.
    #[inline(always)]
    fn sign(self) -> (bool, usize) {
        let is_negative = self.bytes[LONGEST - self.length] == b'-';
        (is_negative, self.length - usize::from(is_negative))
    }

    /// The sixteen bytes that end `back` bytes before the end.
    #[inline(always)]
    fn chunk(self, back: usize) -> Chunk {
        Chunk::at(self.bytes, LONGEST - WIDTH - back)
    }

    /// Its value, if it is digits alone.
    #[inline(always)]
    pub(super) fn unsigned(self) -> Option<u64> {
        number(self.chunk(0), self.length)
    }

    /// Like `unsigned`, where a minus sign may come first.
    #[inline(always)]
    pub(super) fn signed(self) -> Option<i64> {
        let (is_negative, count) = self.sign();
        let magnitude = number(self.chunk(0), count)?.cast_signed();
        Some(if is_negative { -magnitude } else { magnitude })
    }

    /// Like `signed`, where a point may be among the digits: whether it is negative, the number that the
    /// digits make, and how many of them follow the point.
    #[inline(always)]
    pub(super) fn decimal(self) -> Option<(bool, u64, usize)> {
        let (is_negative, count) = self.sign();
        let last = self.chunk(0);
        let places =
            (last.any_of([b'.'], false) << WIDTH | 1 << (WIDTH - 1)).leading_zeros() as usize;
        if places >= count.min(WIDTH) {
            return Some((is_negative, number(last, count)?, 0));
        }
        Some((is_negative, number(last.last_after(places, self.chunk(1)), count - 1)?, places))
    }
}

/// The number that the last `count` bytes of `chunk` spell.
#[inline(always)]
fn number(chunk: Chunk, count: usize) -> Option<u64> {
    if !(1..=WIDTH).contains(&count) {
        return None;
    }
    chunk.last_after(count, Chunk::of(&[b'0'; WIDTH])).number()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::Value;
    use crate::value::testing::seeded;

    fn read<T: Value>(before: &str, text: &str) -> Option<T> {
        let whole = format!("{before}{text}");
        T::parse_short(PaddedStr::within(&whole, before.len(), whole.len()))
    }

    #[test]
    fn usual_numbers_are_read() {
        let before = "-1.2345678901.34-.";
        assert_eq!(read(before, "9999999999999999"), Some(9_999_999_999_999_999_u64));
        assert_eq!(read(before, "-128"), Some(i8::MIN));
        assert_eq!(read(before, "-122.7947041920001"), Some(-122.794_704_192_000_1));
        assert_eq!([".5", "5.", "5"].map(|text| read(before, text)), [0.5, 5.0, 5.0].map(Some));
        assert_eq!(
            ["true", "0", "TRUE"].map(|text| read(before, text)),
            [Some(true), Some(false), None]
        );
    }

    #[test]
    fn a_string_takes_nothing_of_its_neighbours() {
        let whole = "aé東🦀".repeat(8);
        let places = || whole.char_indices().map(|(at, _)| at);
        let parts = places().flat_map(|start| {
            places().filter(move |&end| end >= start).map(move |end| (start, end))
        });
        let read: Vec<_> = parts
            .filter_map(|(start, end)| {
                Some((PaddedStr::within(&whole, start, end).string()?, &whole[start..end]))
            })
            .collect();
        assert!(read.len() > 20 && read.iter().all(|(string, wanted)| string == wanted));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, ..seeded() })]

        #[test]
        fn what_is_read_agrees_with_std(
            before in "[-.0-9]{18}",
            text in r"[-+ ]?[0-9]{0,18}[./:é-]?[0-9]{0,9}\.?",
        ) {
            fn agrees<T: Value + std::str::FromStr + std::fmt::Debug>(before: &str, text: &str) {
                if let Some(value) = read::<T>(before, text) {
                    assert_eq!(format!("{:?}", Some(value)), format!("{:?}", text.parse::<T>().ok()));
                }
            }
            for check in [agrees::<u8>, agrees::<i16>, agrees::<u64>, agrees::<i64>, agrees::<f32>, agrees::<f64>] {
                check(&before, &text);
            }
        }
    }
}
