//! A name that the fast path sees ahead. If it equals a declared one it is well-formed, so it is
//! compared rather than checked.

use std::num::NonZero;

use crate::chunk::{Chunk, WIDTH};
use crate::name::{ExpandedName, LocalName, NameKey, Pattern, Uris};
use crate::parse::event::{Name, StrRef};
use crate::parse::nesting::Nesting;
use crate::parse::raw_span::RawSpan;

/// Enough for a prefix, a name, a short text and an end tag.
pub(in crate::parse) type View = [u8; 7 * WIDTH + 8];

/// The beginning of a name. Its end and its spelling are not known yet.
#[derive(Clone, Copy)]
pub(crate) struct FastName<'a> {
    /// From the prefix on.
    pub(in crate::parse) view: &'a View,
    pub(in crate::parse) start: usize,
    /// The length of the prefix and its colon.
    pub(in crate::parse) prefix: usize,
    namespace: u32,
    /// How far the first delimiter is into the local name, up to `WIDTH`.
    delimiter: usize,
    /// Whether it is taken to be in whatever namespace is asked for.
    is_anywhere: bool,
    nesting: &'a Nesting,
}

impl<'a> FastName<'a> {
    /// The name at `start`, which `view` begins with, as if it had no prefix.
    #[inline(always)]
    pub(in crate::parse) fn new(
        view: &'a View,
        start: usize,
        nesting: &'a Nesting,
        namespace: u32,
    ) -> Self {
        let delimiter = first_delimiter(view, 0);
        Self { view, start, prefix: 0, namespace, delimiter, is_anywhere: false, nesting }
    }

    /// Like `new`, with its prefix, if it has one.
    #[inline(always)]
    pub(crate) fn resolved(self) -> Option<Self> {
        let Self { view, delimiter, .. } = self;
        if view[delimiter] != b':' {
            return Some(self);
        }
        if !(1..WIDTH).contains(&delimiter) {
            return None;
        }
        let namespace =
            self.nesting.namespaces.resolve_key(NameKey::cut(view.first_chunk()?, delimiter))?;
        Some(Self {
            prefix: delimiter + 1,
            namespace,
            delimiter: first_delimiter(view, delimiter + 1),
            ..self
        })
    }

    /// Like `resolved`, to be matched by its local name alone.
    #[inline(always)]
    pub(crate) fn anywhere(self) -> Self {
        Self { is_anywhere: true, ..self }
    }

    /// From the local name on.
    #[inline(always)]
    pub(in crate::parse) fn local(&self) -> &'a [u8; Pattern::WIDTH] {
        &self.view[self.prefix..].as_chunks().0[0]
    }

    /// Its length without the prefix, if it is a short name in ASCII.
    #[inline(always)]
    pub(crate) fn checked_length(&self) -> Option<usize> {
        let bytes = self.local();
        let first = Chunk::at(bytes, 0);
        let second = Chunk::at(bytes, WIDTH);
        let mut length = self.delimiter;
        let mut others = first.outside_names();
        if length == WIDTH {
            length += NonZero::new(second.delimiters())?.trailing_zeros() as usize % WIDTH;
            others |= second.outside_names() << WIDTH;
        }
        (length > 0 && bytes[0] >= b'A' && others.trailing_zeros() as usize >= length)
            .then_some(length)
    }

    /// The name for an event, given the `length` of its local name.
    #[inline(always)]
    pub(crate) fn complete(&self, length: usize) -> Name {
        let at = RawSpan::new(self.start, self.start + self.prefix + length);
        Name {
            written: StrRef::of_window(at),
            at,
            prefix: self.prefix as u32,
            namespace: self.namespace,
        }
    }
}

#[inline(always)]
fn first_delimiter(view: &View, from: usize) -> usize {
    (Chunk::at(view, from).delimiters() | 1 << WIDTH).trailing_zeros() as usize
}

/// It may wrongly say no for a long name, or for a namespace that the slow path has not compared yet.
/// The slow path then decides.
impl ExpandedName for FastName<'_> {
    #[inline(always)]
    fn key(&self) -> NameKey {
        NameKey::cut(&self.local().as_chunks().0[0], self.delimiter)
    }

    #[inline(always)]
    fn has_local(&self, local: &LocalName) -> bool {
        let bytes = self.local();
        let pattern = &local.pattern;
        Chunk::agree(bytes, &pattern.bytes, pattern.bits)
            && matches!(bytes[pattern.len()], b'>' | b'/' | ..=b' ')
    }

    #[inline(always)]
    fn is_in(&self, namespaces: &Uris) -> bool {
        self.is_anywhere || self.nesting.namespaces.is_known_in(self.namespace, namespaces)
    }

    #[inline(always)]
    fn is_like_parent(&self) -> bool {
        self.nesting.innermost().is_none_or(|parent| parent.namespace == self.namespace)
    }
}
