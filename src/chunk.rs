//! Looks at sixteen bytes at once. For short text that is faster than a call of `memchr`.
//!
//! The crate `wide` makes it SSE2, NEON or the SIMD of WebAssembly, and plain arithmetic elsewhere.
//! Each test gives a bit for each byte, that of the first byte lowest.

use wide::bytemuck::cast;
use wide::{i8x16, i16x8, u8x16, u16x8};

pub(crate) const WIDTH: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Chunk(u8x16);

impl Chunk {
    /// The bytes from `at` on. Past the end stands `&`, at which every search stops.
    #[inline(always)]
    pub(crate) fn at(bytes: &[u8], at: usize) -> Self {
        match bytes.get(at..).and_then(<[u8]>::first_chunk) {
            Some(chunk) => Self::of(chunk),
            None => Self::of(&padded(bytes, at)),
        }
    }

    #[inline(always)]
    pub(crate) fn of(bytes: &[u8; WIDTH]) -> Self {
        Self(u8x16::from(*bytes))
    }

    /// The bits that `test` gives for two chunks in a row.
    #[inline(always)]
    pub(crate) fn twice(bytes: &[u8; 2 * WIDTH], test: impl Fn(Self) -> u32) -> u32 {
        let halves = bytes.as_chunks().0;
        test(Self::of(&halves[0])) | test(Self::of(&halves[1])) << WIDTH
    }

    /// Like `twice`, for four.
    #[inline(always)]
    pub(crate) fn fourfold(bytes: &[u8; 4 * WIDTH], test: impl Fn(Self) -> u32) -> u64 {
        let half = |index: usize| u64::from(Self::twice(&bytes.as_chunks().0[index], &test));
        half(0) | half(1) << (2 * WIDTH)
    }

    /// Whether `one` and `other` are the same in the bytes that have `bits`. It looks at their second
    /// halves only if need be.
    #[inline(always)]
    pub(crate) fn agree(one: &[u8; 2 * WIDTH], other: &[u8; 2 * WIDTH], bits: u32) -> bool {
        let same = |at: usize| Self::at(one, at).0.simd_eq(Self::at(other, at).0).to_bitmask();
        let unmet = bits & !same(0);
        unmet == 0 || (unmet & 0xFFFF == 0 && (unmet >> WIDTH) & !same(WIDTH) == 0)
    }

    /// The bytes that are one of `stops`, or with `controls` a control character.
    #[inline(always)]
    pub(crate) fn any_of<const N: usize>(self, stops: [u8; N], controls: bool) -> u32 {
        let hits = stops.into_iter().fold(u8x16::ZERO, |hits, stop| hits | equal(self.0, stop));
        if controls { hits | within(self.0, 0, 0x1F) } else { hits }.to_bitmask()
    }

    /// The bytes that lie in `low..=high`. The range may wrap around.
    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> u32 {
        if low == high {
            return self.any_of([low], false);
        }
        within(self.0, low, high).to_bitmask()
    }

    #[inline(always)]
    pub(crate) fn above_space(self) -> u32 {
        self.within(0x21, 0xFF)
    }

    /// The bytes that end a name or its prefix in a well-formed tag, and some that no name may hold.
    #[inline(always)]
    pub(crate) fn delimiters(self) -> u32 {
        (within(self.0, 0, b',') | equal(self.0, b'/') | within(self.0, b':', b'@')).to_bitmask()
    }

    /// The bytes other than ASCII letters, digits, `_`, `-` and `.`. All delimiters are among them.
    #[inline(always)]
    pub(crate) fn outside_names(self) -> u32 {
        let letters = within(self.0 | u8x16::splat(0x20), b'a', b'z');
        let digits_and_marks = within(self.0, b'-', b'9') ^ equal(self.0, b'/');
        (letters | digits_and_marks | equal(self.0, b'_')).to_bitmask() ^ 0xFFFF
    }

    /// Its last `count` bytes, after the others of `other`.
    #[inline(always)]
    pub(crate) fn last_after(self, count: usize, other: Self) -> Self {
        const STEP: &[u8] = [[0; WIDTH], [u8::MAX; WIDTH]].as_flattened();
        let kept = Self::at(STEP, count).0;
        Self(other.0 ^ ((self.0 ^ other.0) & kept))
    }

    /// The number that it spells, if it is all digits.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<u64> {
        let digits = self.0 ^ u8x16::splat(b'0');
        (Self(digits).within(0, 9) == 0xFFFF).then(|| {
            let (high, low) = sums(digits);
            high * 100_000_000 + low
        })
    }
}

#[cold]
#[inline(never)]
fn padded(bytes: &[u8], at: usize) -> [u8; WIDTH] {
    let rest = bytes.get(at..).unwrap_or_default();
    let mut chunk = [b'&'; WIDTH];
    chunk[..rest.len()].copy_from_slice(rest);
    chunk
}

#[inline(always)]
fn equal(lanes: u8x16, byte: u8) -> u8x16 {
    lanes.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn within(lanes: u8x16, low: u8, high: u8) -> u8x16 {
    if high == u8::MAX {
        return lanes.max(u8x16::splat(low)).simd_eq(lanes);
    }
    // With the range moved to the top of the signed bytes, one comparison tells.
    let shifted = (lanes - u8x16::splat(high.wrapping_sub(0x7F))).cast_signed();
    let below = 0x7E_u8.wrapping_sub(high.wrapping_sub(low)).cast_signed();
    shifted.simd_gt(i8x16::splat(below)).cast_unsigned()
}

/// The numbers that the two halves of `digits` make.
#[inline(always)]
fn sums(digits: u8x16) -> (u64, u64) {
    // The first digit of a pair is the low byte of its lane, or on a big-endian processor the high one.
    let lanes: u16x8 = cast(digits);
    let pairs = if cfg!(target_endian = "little") {
        (lanes * u16x8::splat(10 << 8 | 1)) >> 8_u32
    } else {
        (lanes >> 8_u32) * u16x8::splat(10) + (lanes & u16x8::splat(0xFF))
    };
    let fours = pairs.cast_signed().dot(i16x8::from([100, 1, 100, 1, 100, 1, 100, 1]));
    let packed = i16x8::from_i32x8_saturate(cast([fours, fours]));
    let eights = packed.dot(i16x8::from([10_000, 1, 10_000, 1, 10_000, 1, 10_000, 1]));
    let [high, low, ..] = eights.to_array().map(|sum| u64::from(sum.cast_unsigned()));
    (high, low)
}

/// The offset of the first byte from `from` on that `test` hits, or else the length of `bytes`.
#[inline(always)]
pub(crate) fn first_hit(bytes: &[u8], mut from: usize, test: impl Fn(Chunk) -> u32) -> usize {
    while from < bytes.len() {
        let hits = test(Chunk::at(bytes, from));
        if hits != 0 {
            return bytes.len().min(from + hits.trailing_zeros() as usize);
        }
        from += WIDTH;
    }
    bytes.len()
}

/// The offset of the first of `words` in `bytes`, in any letter case. They must be in lower case.
#[inline(always)]
pub(crate) fn find_any_word<const N: usize>(bytes: &[u8], words: [&[u8; 3]; N]) -> Option<usize> {
    let splats = words.map(|word| word.map(u8x16::splat));
    let mut at = 0;
    while at < bytes.len() {
        // Of all bytes, only a letter in either case gives that letter in lower case when this bit is set.
        let lower_case = |shift: usize| Chunk::at(bytes, at + shift).0 | u8x16::splat(0x20);
        let text = [lower_case(0), lower_case(1), lower_case(2)];
        let mut hits = u8x16::ZERO;
        for word in &splats {
            hits |= text[0].simd_eq(word[0]) & text[1].simd_eq(word[1]) & text[2].simd_eq(word[2]);
        }
        if let bits @ 1.. = hits.to_bitmask() {
            return Some(at + bits.trailing_zeros() as usize);
        }
        at += WIDTH;
    }
    None
}

/// Up to the first eight of `bytes`, the first one lowest, filled up with zeros.
#[inline(always)]
pub(crate) fn first_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let Some(eight) = bytes.first_chunk() {
        u64::from_le_bytes(*eight)
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let widened = |four: &[u8; 4]| u64::from(u32::from_le_bytes(*four));
        widened(first) | widened(last) << (8 * (len - 4))
    } else if len > 0 {
        let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

/// A bit for each byte of `block` that lies in `low..=high`, that of the first byte lowest.
/// The range may wrap around. `N` is 16, 32, 48 or 64.
#[inline(always)]
pub(crate) fn bits_within<const N: usize>(block: &[u8; N], low: u8, high: u8) -> u64 {
    let mut bits = 0;
    for (index, sixteen) in block.as_chunks().0.iter().enumerate() {
        bits |= u64::from(Chunk::of(sixteen).within(low, high)) << (16 * index);
    }
    bits
}

/// Like `bits_within`, for the bytes that are `byte`.
#[inline(always)]
pub(crate) fn bits_of<const N: usize>(block: &[u8; N], byte: u8) -> u64 {
    bits_within(block, byte, byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_is_found_among_any_others() {
        for (filler, byte) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let mut bytes = [filler; WIDTH];
            bytes[usize::from(filler ^ byte) % WIDTH] = byte;
            let ranges = [(0, 0x1F), (0x21, 0xFF), (b':', b'@'), (0x80, 0xBF), (0x80, b'\r')];
            for (low, high) in ranges.into_iter().chain([(byte, byte)]) {
                let is_hit = |at: usize| bytes[at].wrapping_sub(low) <= high.wrapping_sub(low);
                let wanted: u32 = (0..WIDTH).map(|at| u32::from(is_hit(at)) << at).sum();
                assert_eq!(Chunk::of(&bytes).within(low, high), wanted);
            }
        }
    }

    #[test]
    fn sixteen_digits_make_their_number() {
        for number in [0_u64, 9_999_999_999_999_999, 1_234_567_890_123_456, 9_081_726_354_990_817] {
            assert_eq!(Chunk::at(format!("{number:016}").as_bytes(), 0).number(), Some(number));
        }
    }

    #[test]
    fn a_name_character_is_one_by_xml() {
        for byte in 0..128 {
            let chunk = Chunk::of(&[byte; WIDTH]);
            let is_part = byte != b':' && xml_rs::common::is_name_char(byte.into());
            assert_eq!(chunk.delimiters() & !chunk.outside_names(), 0);
            assert_eq!(chunk.outside_names(), if is_part { 0 } else { 0xFFFF });
            assert_eq!(Chunk::of(&[byte + 128; WIDTH]).outside_names(), 0xFFFF);
        }
    }

    #[test]
    fn a_word_holds_the_first_bytes_of_any_length() {
        for len in 0..12 {
            let mut wanted = *b"abcdefgh";
            wanted[len.min(8)..].fill(0);
            assert_eq!(first_word(&b"abcdefghijkl"[..len]).to_le_bytes(), wanted);
        }
    }
}
