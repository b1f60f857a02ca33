//! Looks at several bytes at once, with no branch that depends on what they are.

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
        bits |= u64::from(sixteen_within(sixteen, low, high)) << (16 * index);
    }
    bits
}

/// The same for the bytes that are `byte`.
#[inline(always)]
pub(crate) fn bits_of<const N: usize>(block: &[u8; N], byte: u8) -> u64 {
    bits_within(block, byte, byte)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn sixteen_within(bytes: &[u8; 16], low: u8, high: u8) -> u32 {
    use safe_arch::{
        cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i, min_u8_m128i, move_mask_i8_m128i,
        set_splat_i8_m128i, sub_i8_m128i,
    };

    let splat = |byte: u8| set_splat_i8_m128i(byte.cast_signed());
    let lanes = load_unaligned_m128i(bytes);
    let hits = if low == high {
        equal(lanes, splat(low))
    } else {
        let shifted = sub_i8_m128i(lanes, splat(low));
        equal(min_u8_m128i(shifted, splat(high.wrapping_sub(low))), shifted)
    };
    move_mask_i8_m128i(hits).cast_unsigned()
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable_within as sixteen_within;

/// A multiplication gathers the hits of eight bytes.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable_within(bytes: &[u8; 16], low: u8, high: u8) -> u32 {
    let hits = u128::from_le_bytes(
        bytes.map(|byte| u8::from(byte.wrapping_sub(low) <= high.wrapping_sub(low))),
    );
    let gather = |word: u64| (word.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32;
    gather(hits as u64) | gather((hits >> 64) as u64) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_holds_the_first_bytes_of_any_length() {
        for len in 0..12 {
            let mut wanted = *b"abcdefgh";
            wanted[len.min(8)..].fill(0);
            assert_eq!(first_word(&b"abcdefghijkl"[..len]).to_le_bytes(), wanted);
        }
    }

    #[test]
    fn both_ways_find_each_byte_in_each_lane() {
        for (low, high) in [(b'\n', b'\n'), (b'\t', b'\r'), (0x80, 0xBF), (0x80, b'\r')] {
            for start in 0..=255_u8 {
                let bytes = std::array::from_fn(|at| start.wrapping_add(at as u8));
                let outside = high + 1..low;
                let is_hit = |byte| {
                    if low <= high { (low..=high).contains(byte) } else { !outside.contains(byte) }
                };
                let hit = |at: usize| u32::from(is_hit(&bytes[at])) << at;
                let wanted: u32 = (0..16).map(hit).sum();
                assert_eq!(sixteen_within(&bytes, low, high), wanted);
                assert_eq!(portable_within(&bytes, low, high), wanted);
            }
        }
    }
}
