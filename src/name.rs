//! A name of the document, as it is matched with a declared one.

/// What matching asks of a name. The parser answers without slicing its text, where it can.
pub(crate) trait ExpandedName {
    /// Of the local name.
    fn key(&self) -> NameKey;
    fn has_local(&self, local: &LocalName) -> bool;
    fn is_in(&self, namespaces: &Uris) -> bool;
    /// Whether the element is the root, or has the namespace of its parent.
    fn is_like_parent(&self) -> bool;
}

/// A declared local name.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LocalName<'s> {
    pub(crate) key: NameKey,
    pub(crate) pattern: Pattern,
    pub(crate) text: &'s str,
}

impl<'s> LocalName<'s> {
    pub(crate) const fn new(text: &'s str) -> Self {
        Self { key: NameKey::of(text.as_bytes()), pattern: Pattern::of(&[text]), text }
    }
}

/// Bytes that the parser can compare with its input in a few instructions.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pattern {
    pub(crate) bytes: [u8; Self::WIDTH],
    /// A bit for each of them before the padding.
    pub(crate) bits: u32,
    length: u8,
}

impl Pattern {
    pub(crate) const WIDTH: usize = 32;
    /// No text holds a zero byte.
    const NEVER: Self = Self { bytes: [0; Self::WIDTH], bits: 1, length: 0 };

    /// Parts that are empty or too long make a pattern that never matches.
    const fn of(mut parts: &[&str]) -> Self {
        let mut bytes = [0; Self::WIDTH];
        let mut length = 0;
        while let [part, rest @ ..] = parts {
            let mut part = part.as_bytes();
            if part.is_empty() || length + part.len() >= Self::WIDTH {
                return Self::NEVER;
            }
            // Calls are slow at compile time, and so is `copy_from_slice`.
            while let [byte, more @ ..] = part {
                bytes[length] = *byte;
                length += 1;
                part = more;
            }
            parts = rest;
        }
        Self { bytes, bits: (1 << length) - 1, length: length as u8 }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        usize::from(self.length) % Self::WIDTH
    }
}

/// The namespaces that a declared name may have. The empty URI stands for none.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Uris<'s> {
    pub(crate) all: &'s [&'s str],
    pub(crate) has_none: bool,
    /// Tells the lists of one program apart, so that the parser can remember which one a namespace
    /// was found in. It is never 0, and never made from a document.
    pub(crate) fingerprint: u64,
}

impl<'s> Uris<'s> {
    pub(crate) const fn new(all: &'s [&'s str]) -> Self {
        let mut has_none = false;
        let mut hash = 0u64;
        let mut rest = all;
        while let [uri, more @ ..] = rest {
            let mut bytes = uri.as_bytes();
            while let Some((word, more)) = bytes.split_first_chunk() {
                hash = mixed(hash, u64::from_le_bytes(*word));
                bytes = more;
            }
            hash = mixed(mixed(hash, NameKey::of(bytes).0), uri.len() as u64);
            has_none = has_none || uri.is_empty();
            rest = more;
        }
        Self { all, has_none, fingerprint: hash | 1 }
    }
}

#[inline]
const fn mixed(hash: u64, word: u64) -> u64 {
    let product = (hash ^ word ^ 0x243F_6A88_85A3_08D3) as u128 * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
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

    #[inline]
    fn has_local(&self, local: &LocalName) -> bool {
        self.key == local.key && (!self.key.is_full() || self.local == local.text)
    }

    fn is_in(&self, namespaces: &Uris) -> bool {
        // To compare two empty strings can take a hundred cycles, as their address is no real one.
        if self.uri.is_empty() { namespaces.has_none } else { namespaces.all.contains(&self.uri) }
    }

    fn is_like_parent(&self) -> bool {
        self.is_like_parent
    }
}

/// The first bytes of a name, so that most names compare as two integers.
///
/// No name holds a zero byte. Two equal keys therefore mean equal names, unless the key is full.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct NameKey(pub(crate) u64, u64);

impl NameKey {
    pub(crate) const WIDTH: usize = 16;
    /// A good one for [`hash`](Self::hash), as are its powers.
    pub(crate) const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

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
        let length = name.len();
        while at < length && at < Self::WIDTH {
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

    /// A hash of the whole name, of which it leaves `rest`.
    #[cfg(feature = "schema")]
    #[inline(always)]
    pub(crate) fn hash_with(self, rest: &[u8]) -> usize {
        let fold = |hash: u64, byte: &u8| hash.rotate_left(7) ^ u64::from(*byte);
        mixed(self.0, rest.iter().fold(self.1.wrapping_mul(Self::MULTIPLIER), fold)) as usize
    }

    #[inline]
    pub(crate) const fn hash(self, multiplier: u64) -> u8 {
        ((self.0 ^ self.1.rotate_left(29)).wrapping_mul(multiplier) >> 56) as u8
    }
}

/// An attribute that a start tag is likely to have, so that the parser can compare instead of scan.
/// The pattern reaches from the space before its name to its opening quote.
#[derive(Debug, Clone, Copy)]
pub struct ExpectedAttribute(pub(crate) Pattern);

impl ExpectedAttribute {
    /// This many may be expected of one tag.
    pub(crate) const MOST: usize = 32;

    /// `name` has no prefix.
    #[must_use]
    pub const fn new(name: &str) -> Self {
        Self(Pattern::of(&[" ", name, "=\""]))
    }

    /// Whether the parser can find it at all.
    pub(crate) const fn is_usable(&self) -> bool {
        self.0.length > 0
    }
}
