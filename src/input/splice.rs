//! Encodes a changed text so that each piece which is kept has the bytes that it had.

use std::ops::Range;

use super::codec::Codec;

/// A piece of the old text, and where it appears in the new one.
pub(crate) struct Copied {
    pub(crate) from: Range<usize>,
    pub(crate) at: usize,
}

impl Codec {
    /// The bytes of `text`, which has `copies` of a text of `old_length` that the bytes `old` spell.
    /// `None` if those would read as other text beside their new neighbours.
    pub(crate) fn splice(
        self,
        old: &[u8],
        old_length: usize,
        text: &str,
        copies: &[Copied],
    ) -> Option<Vec<u8>> {
        let mut cuts: Vec<usize> =
            copies.iter().flat_map(|it| [it.from.start, it.from.end]).collect();
        cuts.sort_unstable();
        let offsets = self.byte_offsets(old, &cuts);
        let offset = |cut: usize| match cuts.partition_point(|&it| it < cut) {
            _ if cut == old_length => old.len(),
            index => offsets[index],
        };
        let mut joiner = self.joiner(old);
        let mut reached = 0;
        for copy in copies {
            joiner.encode(&text[reached..copy.at]);
            joiner.copy(offset(copy.from.start)..offset(copy.from.end));
            reached = copy.at + copy.from.len();
        }
        joiner.encode(&text[reached..]);
        let bytes = joiner.finish();
        (self.decode(&bytes) == text && !self.is_mislabel(&bytes)).then_some(bytes)
    }
}
