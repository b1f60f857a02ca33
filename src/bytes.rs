//! Looks at several bytes at once, with no branch that depends on what they are.

use crate::chunk::Chunk;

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
    fn a_word_holds_the_first_bytes_of_any_length() {
        for len in 0..12 {
            let mut wanted = *b"abcdefgh";
            wanted[len.min(8)..].fill(0);
            assert_eq!(first_word(&b"abcdefghijkl"[..len]).to_le_bytes(), wanted);
        }
    }
}
