//! Looks at sixteen bytes at once. For short text that is quicker than a call of `memchr`.
//!
//! Each test gives a bit for each byte, that of the first byte lowest.

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use words as native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use vector as native;

pub(in crate::parse) const WIDTH: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::parse) struct Chunk(native::Lanes);

impl Chunk {
    /// The bytes from `at` on. Past the end stands `&`, at which every search stops.
    #[inline(always)]
    pub(in crate::parse) fn at(bytes: &[u8], at: usize) -> Self {
        Self::of(&Self::bytes_at(bytes, at))
    }

    #[inline(always)]
    pub(in crate::parse) fn bytes_at(bytes: &[u8], at: usize) -> [u8; WIDTH] {
        match bytes.get(at..at.wrapping_add(WIDTH)).and_then(<[u8]>::first_chunk) {
            Some(chunk) => *chunk,
            None => padded(bytes, at),
        }
    }

    #[inline(always)]
    pub(in crate::parse) fn of(bytes: &[u8; WIDTH]) -> Self {
        Self(native::load(bytes))
    }

    /// The bits that `test` gives for two chunks in a row.
    #[inline(always)]
    pub(in crate::parse) fn twice(bytes: &[u8; 2 * WIDTH], test: impl Fn(Self) -> u32) -> u32 {
        let halves = bytes.as_chunks().0;
        test(Self::of(&halves[0])) | test(Self::of(&halves[1])) << WIDTH
    }

    /// The bytes that are the same in `other`.
    #[inline(always)]
    pub(in crate::parse) fn same(self, other: Self) -> u32 {
        native::bits(native::equal(self.0, other.0))
    }

    /// The bytes that are one of `stops`, or with `controls` a control character.
    #[inline(always)]
    pub(in crate::parse) fn any_of<const N: usize>(self, stops: [u8; N], controls: bool) -> u32 {
        let start = if controls { native::within(self.0, 0, 0x1F) } else { native::splat(0) };
        let equal = |stop: u8| native::equal(self.0, native::splat(stop));
        native::bits(stops.into_iter().fold(start, |hits, stop| hits | equal(stop)))
    }

    #[inline(always)]
    pub(in crate::parse) fn above_space(self) -> u32 {
        native::bits(native::within(self.0, 0x21, 0xFF))
    }

    /// The bytes that end a name or its prefix in a well-formed tag, and some that no name may hold.
    #[inline(always)]
    pub(in crate::parse) fn delimiters(self) -> u32 {
        let slash = native::equal(self.0, native::splat(b'/'));
        native::bits(native::within(self.0, 0, b',') | slash | native::within(self.0, b':', b'@'))
    }

    /// The bytes that are ASCII letters, digits, `_`, `-` or `.`, among those that are no delimiters.
    #[inline(always)]
    pub(in crate::parse) fn name_characters(self) -> u32 {
        let underscore = native::equal(self.0, native::splat(b'_'));
        native::bits(
            native::within(self.0, 0, b'Z') | underscore | native::within(self.0, b'a', b'z'),
        )
    }
}

#[cold]
#[inline(never)]
fn padded(bytes: &[u8], at: usize) -> [u8; WIDTH] {
    let (rest, mut chunk) = (bytes.get(at..).unwrap_or_default(), [b'&'; WIDTH]);
    chunk[..rest.len()].copy_from_slice(rest);
    chunk
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    pub use safe_arch::{
        cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i as load, m128i as Lanes,
    };
    use safe_arch::{
        max_u8_m128i, min_u8_m128i, move_mask_i8_m128i, set_splat_i8_m128i, sub_i8_m128i,
    };

    #[inline(always)]
    pub fn splat(byte: u8) -> Lanes {
        set_splat_i8_m128i(byte.cast_signed())
    }

    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        if high == u8::MAX {
            return equal(max_u8_m128i(lanes, splat(low)), lanes);
        }
        let shifted = sub_i8_m128i(lanes, splat(low));
        equal(min_u8_m128i(shifted, splat(high - low)), shifted)
    }

    #[inline(always)]
    pub fn bits(hits: Lanes) -> u32 {
        move_mask_i8_m128i(hits).cast_unsigned()
    }
}

/// The same in plain arithmetic, for other processors. A hit is the high bit of its byte.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod words {
    pub type Lanes = u128;

    const HIGH: Lanes = splat(0x80);

    #[inline(always)]
    pub fn load(bytes: &[u8; 16]) -> Lanes {
        Lanes::from_le_bytes(*bytes)
    }

    #[inline(always)]
    pub const fn splat(byte: u8) -> Lanes {
        Lanes::from_le_bytes([byte; 16])
    }

    #[inline(always)]
    pub fn equal(one: Lanes, other: Lanes) -> Lanes {
        !at_least(one ^ other, 1) & HIGH
    }

    /// `low` is ASCII, and so is `high` unless it is the last byte of all.
    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        at_least(lanes, low) & if high == u8::MAX { HIGH } else { !at_least(lanes, high + 1) }
    }

    #[inline(always)]
    fn at_least(lanes: Lanes, least: u8) -> Lanes {
        (((lanes & !HIGH) + splat(0x80 - least)) | lanes) & HIGH
    }

    #[inline(always)]
    pub fn bits(hits: Lanes) -> u32 {
        let gather = |word: u64| (word.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32;
        gather(hits as u64) | gather((hits >> 64) as u64) << 8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_find_each_byte_among_any_others() {
        for (filler, byte) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let mut bytes = [filler; WIDTH];
            bytes[usize::from(filler ^ byte) % WIDTH] = byte;
            let wanted = |test: &dyn Fn(u8) -> bool| {
                (0..WIDTH).map(|at| u32::from(test(bytes[at])) << at).sum::<u32>()
            };
            let (ours, plain) = (native::load(&bytes), words::load(&bytes));
            for (low, high) in [(0, 0x1F), (0x21, 0xFF), (b':', b'@')] {
                let wanted = wanted(&|it| (low..=high).contains(&it));
                assert_eq!(native::bits(native::within(ours, low, high)), wanted);
                assert_eq!(words::bits(words::within(plain, low, high)), wanted);
            }
            let wanted = wanted(&|it| it == byte);
            assert_eq!(native::bits(native::equal(ours, native::splat(byte))), wanted);
            assert_eq!(words::bits(words::equal(plain, words::splat(byte))), wanted);
        }
    }

    #[test]
    fn a_name_character_is_one_by_xml() {
        for byte in 0..128 {
            let chunk = Chunk::of(&[byte; WIDTH]);
            let is_part = chunk.name_characters() & !chunk.delimiters() != 0;
            assert_eq!(is_part, byte != b':' && xml_rs::common::is_name_char(byte.into()));
        }
    }
}
