use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind};
use super::raw_span::RawSpan;
use crate::binder::{Binder, DEFAULT_MAX_LENGTH};
use crate::diagnostic::Span;

/// Markup that a limit is not about, such as a DOCTYPE, may take this many bytes more.
pub(super) const MARKUP: usize = 64 << 10;

#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub(super) depth: usize,
    pub(super) attributes: usize,
    pub(super) namespaces: usize,
    pub(super) length: usize,
    /// The limit on the length of a text which a stream passes over.
    pub(super) passed_length: usize,
    pub(super) input: usize,
    expansion: usize,
    expansion_ratio: usize,
}

impl Limits {
    pub(super) fn of(binder: &Binder) -> Self {
        Self {
            depth: binder.max_depth,
            attributes: binder.max_attributes,
            namespaces: binder.max_namespaces.min(u32::MAX as usize / 2),
            length: binder.max_length.unwrap_or(DEFAULT_MAX_LENGTH),
            passed_length: binder.max_length.unwrap_or(usize::MAX),
            input: binder.input_limit(false),
            expansion: binder.max_expansion,
            expansion_ratio: binder.max_expansion_ratio,
        }
    }

    /// Lets entities add so many `bytes` in all, however much has been read.
    #[cfg(feature = "rayon")]
    pub(super) fn fix_expansion(&mut self, bytes: usize) {
        self.expansion = bytes;
        self.expansion_ratio = 0;
    }

    /// The error for passing one of the limits that are fixed.
    #[cold]
    pub(super) fn passed(&self, limit: Limit, at: impl Into<Span>) -> Box<SyntaxError> {
        let value = match limit {
            Limit::Depth => self.depth,
            Limit::Attributes => self.attributes,
            Limit::Namespaces => self.namespaces,
            Limit::Length => self.length,
            Limit::Input => self.input,
            Limit::Expansion | Limit::UriCopies(_) => self.expansion,
        };
        SyntaxError::new(SyntaxErrorKind::Limit(limit, value), at, "")
    }

    pub(super) fn check_length(&self, length: usize, at: impl Into<Span>) -> Scan<()> {
        if length > self.length { Err(self.passed(Limit::Length, at)) } else { Ok(()) }
    }

    /// How many bytes may be added to a document that is read up to `read`.
    #[inline]
    pub(super) fn expansion_limit(&self, read: usize) -> usize {
        self.expansion.max(self.expansion_ratio.saturating_mul(read))
    }

    /// Adds `bytes` to those `added` so far, when the document is read up to `read`.
    #[inline]
    pub(super) fn charge(
        &self,
        added: &mut usize,
        bytes: usize,
        read: usize,
        at: RawSpan,
    ) -> Scan<()> {
        *added = added.saturating_add(bytes);
        let limit = self.expansion_limit(read);
        if *added > limit {
            return Err(SyntaxError::new(SyntaxErrorKind::Limit(Limit::Expansion, limit), at, ""));
        }
        Ok(())
    }
}
