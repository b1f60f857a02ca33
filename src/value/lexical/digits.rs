//! Reads decimal digits eight at a time.

use crate::bytes::first_word;

/// So many digits cannot overflow a `u64`.
pub(crate) const SHORT: usize = 19;

const ONES: u64 = u64::from_le_bytes([1; 8]);

pub(crate) const POWERS_OF_TEN: [u64; SHORT + 1] = {
    let (mut powers, mut at) = ([1; SHORT + 1], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// Eight bytes of text, the first one lowest. A digit stands as its value.
#[derive(Clone, Copy)]
pub(crate) struct Eight(u64);

impl Eight {
    /// The start of `bytes`. What lies past their end is no digit.
    #[inline(always)]
    pub(crate) fn starting(bytes: &[u8]) -> Self {
        Self(first_word(bytes) ^ (ONES * u64::from(b'0')))
    }

    /// The first `count` bytes, up to 8, after leading zeros.
    #[inline(always)]
    pub(crate) fn first(self, count: usize) -> Self {
        // In two steps, as no shift takes all 64 bits.
        let half = 32 - 4 * count;
        Self(self.0 << half << half)
    }

    /// The last `count` bytes, up to 8, after leading zeros.
    #[inline(always)]
    pub(crate) fn last(self, count: usize) -> Self {
        const KEPT: [u64; 9] = {
            let (mut kept, mut count) = ([u64::MAX; 9], 0);
            while count < 8 {
                kept[count] = !(u64::MAX >> (8 * count));
                count += 1;
            }
            kept
        };
        Self(self.0 & KEPT[count])
    }

    /// Bits in the first byte that is no digit, and none before it.
    #[inline(always)]
    fn faults(self) -> u64 {
        (self.0 | self.0.wrapping_add(ONES * 6)) & (ONES * 0xF0)
    }

    /// How many digits it begins with.
    #[inline(always)]
    pub(crate) fn leading_digits(self) -> usize {
        self.faults().trailing_zeros() as usize / 8
    }

    /// The number, if all are digits.
    #[inline(always)]
    pub(crate) fn value(self) -> Option<u64> {
        (self.faults() == 0).then(|| self.sum())
    }

    /// The number, given that all are digits. Each step joins neighbours in all lanes at once.
    #[inline(always)]
    pub(crate) fn sum(self) -> u64 {
        let pairs = self.0.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
        let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
        fours.wrapping_mul(10_000 << 32 | 1) >> 32
    }
}

/// The number that up to [`SHORT`] digits spell. No digits spell 0.
#[inline(always)]
pub(crate) fn read_digits(bytes: &[u8]) -> Option<u64> {
    let len = bytes.len();
    let first = |count: usize| Eight::starting(bytes).first(count).value();
    let eight_before = |end: usize| Eight::starting(&bytes[end - 8..]).value();
    match len {
        1..=3 => {
            const WEIGHTS: &[[u64; 2]] = &[[0, 0], [10, 0], [100, 10]];
            // With fewer than three, a digit is read twice and weighs nothing the second time.
            let digit = |at: usize| u64::from(bytes[at].wrapping_sub(b'0'));
            let (first, middle, last) = (digit(0), digit(len / 2), digit(len - 1));
            let [high, low] = WEIGHTS[len - 1];
            (first.max(middle).max(last) <= 9).then_some(first * high + middle * low + last)
        }
        0 | 4..=7 => first(len),
        8..=16 => Some(first(len - 8)? * POWERS_OF_TEN[8] + eight_before(len)?),
        17..=SHORT => {
            let high = first(len - 16)? * POWERS_OF_TEN[8] + eight_before(len - 8)?;
            Some(high * POWERS_OF_TEN[8] + eight_before(len)?)
        }
        _ => None,
    }
}

/// Whether `text` is negative, and what follows its sign. Signs come in no order that a processor
/// could predict, so it does not branch on them.
#[inline(always)]
pub(crate) fn without_sign(text: &str) -> Option<(bool, &[u8])> {
    let first = *text.as_bytes().first()?;
    let has_sign = (first == b'-') | (first == b'+');
    Some((first == b'-', &text.as_bytes()[usize::from(has_sign)..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_of_any_length_take_no_other_byte() {
        for len in 1..=SHORT {
            for (at, byte) in (0..len).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let mut bytes = b"9081726354990817263"[..len].to_vec();
                bytes[at] = byte;
                let parsed = || str::from_utf8(&bytes).unwrap().parse().unwrap();
                assert_eq!(read_digits(&bytes), byte.is_ascii_digit().then(parsed));
            }
        }
        assert_eq!((read_digits(b""), read_digits(&[b'1'; SHORT + 1])), (Some(0), None));
    }
}
