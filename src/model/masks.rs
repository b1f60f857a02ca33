//! The rules of order for a shape whose children need no counting: one bit says whether each has come.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Masks {
    /// Whether they say all that [`ContentMatcher`](super::Progress) would.
    pub(crate) suffice: bool,
    required: u64,
    single: u64,
    any_order: bool,
}

impl Masks {
    pub(super) const fn new(any_order: bool) -> Self {
        Self { suffice: true, required: 0, single: 0, any_order }
    }

    pub(super) const fn add(&mut self, index: usize, min: usize, max: usize) {
        self.suffice &= index < 64 && min <= 1 && (max == 1 || max == usize::MAX);
        self.required |= ((min > 0) as u64) << (index % 64);
        self.single |= ((max == 1) as u64) << (index % 64);
    }

    /// These rules, or if a gap `is_allowed`, the same with nothing required.
    #[inline(always)]
    pub(crate) fn with_gaps(&self, is_allowed: bool) -> Self {
        Self { required: if is_allowed { 0 } else { self.required }, ..*self }
    }

    /// The bit of the child with `index`, if that may come after those that have been `seen`.
    #[inline(always)]
    pub(crate) fn admit(&self, seen: u64, index: u8) -> Option<u64> {
        let bit = 1 << (index % 64);
        let is_in_order = || seen >> (index % 64) <= 1 && !seen & self.required & (bit - 1) == 0;
        (seen & self.single & bit == 0 && (self.any_order || is_in_order())).then_some(bit)
    }

    /// Whether a sequence may go past the child with `index`.
    #[inline(always)]
    pub(crate) fn may_pass(&self, seen: u64, index: u8) -> bool {
        self.required & !seen & 1 << (index % 64) == 0
    }

    /// The child that is likeliest to come after the one with `index` and this `bit`.
    #[inline(always)]
    pub(crate) fn successor(&self, index: u8, bit: u64) -> u8 {
        index + u8::from(self.single & bit != 0)
    }

    #[inline(always)]
    pub(crate) fn may_end(&self, seen: u64) -> bool {
        self.required & !seen == 0
    }
}
