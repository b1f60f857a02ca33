//! A name of the document, as it is matched with a declared one.

/// What matching asks of a name. The parser answers without slicing its text, where it can.
pub(crate) trait ExpandedName {
    /// Of the local name.
    fn key(&self) -> NameKey;
    fn has_local(&self, local: &str) -> bool;
    /// The empty URI stands for no namespace.
    fn is_in(&self, uri: &str) -> bool;
    /// Whether the element is the root, or has the namespace of its parent.
    fn is_like_parent(&self) -> bool;
}

/// A name with all its answers at hand.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ResolvedName<'a> {
    pub(crate) key: NameKey,
    pub(crate) local: &'a str,
    pub(crate) uri: &'a str,
    pub(crate) is_like_parent: bool,
}

impl<'a> ResolvedName<'a> {
    pub(crate) fn new(uri: &'a str, local: &'a str) -> Self {
        Self { key: NameKey::of(local.as_bytes()), local, uri, is_like_parent: true }
    }
}

impl ExpandedName for ResolvedName<'_> {
    fn key(&self) -> NameKey {
        self.key
    }

    fn has_local(&self, local: &str) -> bool {
        self.local == local
    }

    fn is_in(&self, uri: &str) -> bool {
        self.uri == uri
    }

    fn is_like_parent(&self) -> bool {
        self.is_like_parent
    }
}

/// The first bytes of a name, so that most names compare as two integers.
///
/// No name holds a zero byte. Two equal keys therefore mean equal names, unless the key is full.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct NameKey(u64, u64);

impl NameKey {
    pub(crate) const WIDTH: usize = 16;

    const MASKS: [Self; Self::WIDTH + 1] = {
        let mut masks = [Self(u64::MAX, u64::MAX); Self::WIDTH + 1];
        let mut length = 0;
        while length < Self::WIDTH {
            let mask = (1u128 << (8 * length)) - 1;
            masks[length] = Self(mask as u64, (mask >> 64) as u64);
            length += 1;
        }
        masks
    };

    pub(crate) const fn of(name: &[u8]) -> Self {
        let mut bytes = [0; Self::WIDTH];
        let mut at = 0;
        while at < name.len() && at < Self::WIDTH {
            bytes[at] = name[at];
            at += 1;
        }
        Self::cut(&bytes, Self::WIDTH)
    }

    /// The key of the first `length` of `bytes`.
    #[inline]
    pub(crate) const fn cut(bytes: &[u8; Self::WIDTH], length: usize) -> Self {
        let whole = u128::from_le_bytes(*bytes);
        let mask = Self::MASKS[if length < Self::WIDTH { length } else { Self::WIDTH }];
        Self(whole as u64 & mask.0, (whole >> 64) as u64 & mask.1)
    }

    /// The key of `text[start..end]`.
    #[inline]
    pub(crate) fn within(text: &[u8], start: usize, end: usize) -> Self {
        match text[start..].first_chunk() {
            Some(bytes) => Self::cut(bytes, end - start),
            None => Self::near_end(&text[start..end]),
        }
    }

    #[cold]
    fn near_end(name: &[u8]) -> Self {
        Self::of(name)
    }

    #[inline]
    pub(crate) const fn is_full(self) -> bool {
        self.1 >> 56 != 0
    }

    /// One of 64 bits, by a hash of the name.
    #[inline]
    pub(crate) const fn bit(self) -> u64 {
        1 << (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
    }

    /// The name, given that the key is not full.
    pub(crate) fn name(self) -> String {
        let bytes = [self.0.to_le_bytes(), self.1.to_le_bytes()].concat();
        String::from_utf8_lossy(&bytes).trim_end_matches('\0').to_owned()
    }
}
