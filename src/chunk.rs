//! Looks at sixteen bytes at once. For short text that is faster than a call of `memchr`.
//!
//! Each test gives a bit for each byte, that of the first byte lowest.

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use words as native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use vector as native;

pub(crate) const WIDTH: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Chunk(native::Lanes);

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
        Self(native::load(bytes))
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
        let same =
            |at: usize| native::bits(native::equal(Self::at(one, at).0, Self::at(other, at).0));
        let unmet = bits & !same(0);
        unmet == 0 || (unmet & 0xFFFF == 0 && (unmet >> WIDTH) & !same(WIDTH) == 0)
    }

    /// The bytes that are one of `stops`, or with `controls` a control character.
    #[inline(always)]
    pub(crate) fn any_of<const N: usize>(self, stops: [u8; N], controls: bool) -> u32 {
        let equal = |stop: u8| native::equal(self.0, native::splat(stop));
        let hits = stops.into_iter().fold(native::splat(0), |hits, stop| hits | equal(stop));
        native::bits(if controls { hits | native::within(self.0, 0, 0x1F) } else { hits })
    }

    /// The bytes that lie in `low..=high`. The range may wrap around.
    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> u32 {
        if low == high {
            return self.any_of([low], false);
        }
        native::bits(native::within(self.0, low, high))
    }

    #[inline(always)]
    pub(crate) fn above_space(self) -> u32 {
        self.within(0x21, 0xFF)
    }

    /// The bytes that end a name or its prefix in a well-formed tag, and some that no name may hold.
    #[inline(always)]
    pub(crate) fn delimiters(self) -> u32 {
        let slash = native::equal(self.0, native::splat(b'/'));
        native::bits(native::within(self.0, 0, b',') | slash | native::within(self.0, b':', b'@'))
    }

    /// The bytes other than ASCII letters, digits, `_`, `-` and `.`. All delimiters are among them.
    #[inline(always)]
    pub(crate) fn outside_names(self) -> u32 {
        let is = |byte: u8| native::equal(self.0, native::splat(byte));
        let letters = native::within(self.0 | native::splat(0x20), b'a', b'z');
        native::bits(letters | (native::within(self.0, b'-', b'9') ^ is(b'/')) | is(b'_')) ^ 0xFFFF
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
        let digits = self.0 ^ native::splat(b'0');
        (Self(digits).within(0, 9) == 0xFFFF).then(|| {
            let (high, low) = native::sums(digits);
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

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    pub use safe_arch::{
        cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i as load, m128i as Lanes,
    };
    use safe_arch::{
        cmp_gt_mask_i8_m128i, get_i64_from_m128i_s, max_u8_m128i, move_mask_i8_m128i,
        mul_i16_horizontal_add_m128i as multiply_and_add, mul_i16_keep_low_m128i,
        pack_i32_to_i16_m128i, set_splat_i8_m128i, set_splat_i16_m128i, set_splat_i32_m128i,
        shr_imm_u16_m128i, sub_i8_m128i,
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
        // With the range moved to the top of the signed bytes, one comparison tells.
        let shifted = sub_i8_m128i(lanes, splat(high.wrapping_sub(0x7F)));
        cmp_gt_mask_i8_m128i(shifted, splat(0x7E_u8.wrapping_sub(high.wrapping_sub(low))))
    }

    #[inline(always)]
    pub fn bits(hits: Lanes) -> u32 {
        move_mask_i8_m128i(hits).cast_unsigned()
    }

    /// The numbers that the two halves of `digits` make.
    #[inline(always)]
    pub fn sums(digits: Lanes) -> (u64, u64) {
        let pairs = shr_imm_u16_m128i::<8>(mul_i16_keep_low_m128i(
            digits,
            set_splat_i16_m128i(10 << 8 | 1),
        ));
        let fours = multiply_and_add(pairs, set_splat_i32_m128i(1 << 16 | 100));
        let eights = multiply_and_add(
            pack_i32_to_i16_m128i(fours, fours),
            set_splat_i32_m128i(1 << 16 | 10_000),
        );
        let both = get_i64_from_m128i_s(eights).cast_unsigned();
        (both & 0xFFFF_FFFF, both >> 32)
    }
}

/// Like `vector`, in plain arithmetic, for other processors. A hit is the high bit of its byte.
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

    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        let above = high.checked_add(1).map_or(0, |next| at_least(lanes, next));
        at_least(lanes, low) ^ above ^ if low > high { HIGH } else { 0 }
    }

    #[inline(always)]
    fn at_least(lanes: Lanes, least: u8) -> Lanes {
        let in_low_bits = (lanes & !HIGH) + splat(0x80 - (least & 0x7F));
        HIGH & if least < 0x80 { in_low_bits | lanes } else { in_low_bits & lanes }
    }

    #[inline(always)]
    pub fn sums(digits: Lanes) -> (u64, u64) {
        let sum = |eight: u64| {
            let pairs = eight.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
            let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
            fours.wrapping_mul(10_000 << 32 | 1) >> 32
        };
        (sum(digits as u64), sum((digits >> 64) as u64))
    }

    #[inline(always)]
    pub fn bits(hits: Lanes) -> u32 {
        let gather = |word: u64| (word.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32;
        gather(hits as u64) | gather((hits >> 64) as u64) << 8
    }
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
    fn both_ways_find_each_byte_among_any_others() {
        for (filler, byte) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let mut bytes = [filler; WIDTH];
            bytes[usize::from(filler ^ byte) % WIDTH] = byte;
            let wanted = |test: &dyn Fn(u8) -> bool| {
                (0..WIDTH).map(|at| u32::from(test(bytes[at])) << at).sum::<u32>()
            };
            let ours = native::load(&bytes);
            let plain = words::load(&bytes);
            for (low, high) in [(0, 0x1F), (0x21, 0xFF), (b':', b'@'), (0x80, 0xBF), (0x80, b'\r')]
            {
                let wanted = wanted(&|it| it.wrapping_sub(low) <= high.wrapping_sub(low));
                assert_eq!(native::bits(native::within(ours, low, high)), wanted);
                assert_eq!(words::bits(words::within(plain, low, high)), wanted);
            }
            let wanted = wanted(&|it| it == byte);
            assert_eq!(native::bits(native::equal(ours, native::splat(byte))), wanted);
            assert_eq!(words::bits(words::equal(plain, words::splat(byte))), wanted);
        }
    }

    #[test]
    fn both_ways_sum_digits() {
        for number in [0_u64, 9_999_999_999_999_999, 1_234_567_890_123_456, 9_081_726_354_990_817] {
            let digits = <[u8; WIDTH]>::try_from(format!("{number:016}").as_bytes())
                .unwrap()
                .map(|it| it - b'0');
            let wanted = (number / 100_000_000, number % 100_000_000);
            assert_eq!(native::sums(native::load(&digits)), wanted);
            assert_eq!(words::sums(words::load(&digits)), wanted);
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
