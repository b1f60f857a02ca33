//! Looks at sixteen bytes at once. For short text that is quicker than a call of `memchr`.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use vector::{first_above_space, first_of};
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use words::{first_above_space, first_of};

pub(super) const WIDTH: usize = 16;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    use safe_arch::{
        cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i as load, m128i, max_u8_m128i as max,
        min_u8_m128i as min, move_mask_i8_m128i, set_splat_i8_m128i, zeroed_m128i,
    };

    #[inline(always)]
    fn splat(byte: u8) -> m128i {
        set_splat_i8_m128i(byte.cast_signed())
    }

    #[inline(always)]
    fn first(hits: m128i) -> Option<usize> {
        let bits = move_mask_i8_m128i(hits);
        (bits != 0).then(|| bits.trailing_zeros() as usize)
    }

    /// The first byte that is one of `stops`, or with `controls` a control character.
    #[inline(always)]
    pub fn first_of<const N: usize>(
        chunk: &[u8; 16],
        stops: [u8; N],
        controls: bool,
    ) -> Option<usize> {
        let bytes = load(chunk);
        let mut hits =
            if controls { equal(min(bytes, splat(0x1F)), bytes) } else { zeroed_m128i() };
        for stop in stops {
            hits |= equal(bytes, splat(stop));
        }
        first(hits)
    }

    #[inline(always)]
    pub fn first_above_space(chunk: &[u8; 16]) -> Option<usize> {
        let bytes = load(chunk);
        first(equal(max(bytes, splat(0x21)), bytes))
    }
}

/// The same in plain arithmetic, for other processors.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod words {
    const ONES: u64 = u64::from_le_bytes([1; 8]);

    /// `hits` sets the high bit of the first byte that it looks for. Later bits mean nothing.
    #[inline(always)]
    fn first(chunk: &[u8; 16], hits: impl Fn(u64) -> u64) -> Option<usize> {
        chunk.as_chunks().0.iter().zip([0, 8]).find_map(|(word, before)| {
            let hits = hits(u64::from_le_bytes(*word)) & (ONES * 0x80);
            (hits != 0).then(|| before + hits.trailing_zeros() as usize / 8)
        })
    }

    #[inline(always)]
    pub fn first_of<const N: usize>(
        chunk: &[u8; 16],
        stops: [u8; N],
        controls: bool,
    ) -> Option<usize> {
        first(chunk, |word| {
            let low = if controls { word.wrapping_sub(ONES * 0x20) } else { 0 };
            let equal =
                |hits: u64, stop: &u8| hits | (word ^ (ONES * u64::from(*stop))).wrapping_sub(ONES);
            stops.iter().fold(low, equal) & !word
        })
    }

    #[inline(always)]
    pub fn first_above_space(chunk: &[u8; 16]) -> Option<usize> {
        first(chunk, |word| ((word & (ONES * 0x7F)) + ONES * (0x7F - 0x20)) | word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_find_the_first_byte_among_any_others() {
        for (filler, byte, at) in
            (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b, usize::from(a ^ b) % WIDTH)))
        {
            let mut chunk = [filler; WIDTH];
            chunk[at] = byte;
            for controls in [false, true] {
                let expected =
                    chunk.iter().position(|&b| b == b'"' || b == b'<' || (controls && b < 0x20));
                assert_eq!(first_of(&chunk, [b'"', b'<'], controls), expected);
                assert_eq!(words::first_of(&chunk, [b'"', b'<'], controls), expected);
            }
            let expected = chunk.iter().position(|&b| b > b' ');
            assert_eq!(
                (first_above_space(&chunk), words::first_above_space(&chunk)),
                (expected, expected)
            );
        }
    }
}
