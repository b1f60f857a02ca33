//! Splits a list at white space.

use std::ops::Range;

use crate::chunk::{bits_of, bits_within};

const BLOCK: usize = 64;

/// The places of the items that `str::split_ascii_whitespace` gives, found a block at a time.
pub(crate) struct Items<'a> {
    text: &'a str,
    /// Where the block that was looked at last ends.
    block_end: usize,
    /// A bit for each byte of that block at which an item begins or ends, unless it has been given.
    edges: u64,
    /// 1 if the last byte of that block belongs to an item.
    carry: u64,
}

impl<'a> Items<'a> {
    #[inline]
    pub(crate) fn of(text: &'a str) -> Self {
        Self { text, block_end: 0, edges: 0, carry: 0 }
    }

    #[inline(always)]
    fn next_edge(&mut self) -> Option<usize> {
        while self.edges == 0 {
            let in_items = item_bits(self.text.as_bytes().get(self.block_end..)?);
            self.edges = in_items ^ (in_items << 1 | self.carry);
            self.carry = in_items >> (BLOCK - 1);
            self.block_end += BLOCK;
        }
        let edge = self.block_end - BLOCK + self.edges.trailing_zeros() as usize;
        self.edges &= self.edges - 1;
        Some(edge)
    }
}

impl Iterator for Items<'_> {
    type Item = Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Range<usize>> {
        Some(self.next_edge()?..self.next_edge()?)
    }
}

/// A bit for each of the first bytes of `rest` that is no white space.
fn item_bits(rest: &[u8]) -> u64 {
    let of_block = |block: &[u8; BLOCK]| {
        let controls = bits_within(block, b'\t', b'\r');
        let controls = if controls == 0 { 0 } else { controls & !bits_of(block, 0x0B) };
        !(bits_of(block, b' ') | controls)
    };
    rest.first_chunk().map(of_block).unwrap_or_else(|| {
        let mut block = [b' '; BLOCK];
        block[..rest.len()].copy_from_slice(rest);
        of_block(&block)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::testing::seeded;

    fn assert_like_std(text: &str) {
        assert_eq!(
            Vec::from_iter(Items::of(text).map(|at| &text[at])),
            Vec::from_iter(text.split_ascii_whitespace())
        );
    }

    #[test]
    fn items_and_gaps_may_end_anywhere_in_a_block() {
        for (gap, item) in (0..140).flat_map(|gap| (0..140).map(move |item| (gap, item))) {
            assert_like_std(&(" ".repeat(gap) + &"x".repeat(item)));
            assert_like_std(&("x".repeat(item) + &"\n".repeat(gap) + "y"));
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn agrees_with_std(text in "[\\x08-\\x0E !1é\u{a0}東]{0,200}") {
            assert_like_std(&text);
        }
    }
}
