//! Notices UTF-8 in a document that declares a legacy encoding.
//!
//! Text in such an encoding is hardly ever valid UTF-8 as well. So the label is in doubt from the
//! first byte beyond ASCII, for as long as all bytes are.

use encoding_rs::Encoding;

use super::encoding::Detected;
use super::fault::{InputFault, InputProblem};
use crate::diagnostic::Span;

/// All offsets are those of the document's text, and do not depend on how the reads are cut.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Evidence {
    /// The bytes of a character that is not whole yet.
    partial: [u8; 4],
    length: usize,
    start: usize,
    /// The first character beyond ASCII, and where the text that it was read as ends.
    first: Option<(char, usize)>,
    /// Where the bytes stop being UTF-8.
    refuted_at: Option<usize>,
}

impl Evidence {
    /// Examines `bytes` and hands them to `decode`, in pieces that end wherever an offset is needed.
    /// That returns how long the text then is.
    pub(super) fn gather(&mut self, bytes: &[u8], mut decode: impl FnMut(&[u8]) -> usize) {
        let (mut at, mut decoded) = (0, 0);
        let mut offset_of = |at: usize| decode(&bytes[std::mem::replace(&mut decoded, at)..at]);
        while self.refuted_at.is_none() {
            if self.length == 0 {
                at += Encoding::ascii_valid_up_to(&bytes[at..]);
            }
            let Some(&byte) = bytes.get(at) else { break };
            if self.length == 0 && self.first.is_none() {
                self.start = offset_of(at);
            }
            self.partial[self.length] = byte;
            self.length += 1;
            match str::from_utf8(&self.partial[..self.length]) {
                Ok(whole) => {
                    self.first =
                        self.first.or_else(|| Some((whole.chars().next()?, offset_of(at + 1))));
                    self.length = 0;
                }
                Err(error) if error.error_len().is_some() => self.refuted_at = Some(offset_of(at)),
                Err(_) => {}
            }
            at += 1;
        }
        offset_of(bytes.len());
    }

    /// Whether the bytes of the text before `end` look like UTF-8.
    #[inline]
    pub(super) fn suggests_utf8(&self, end: usize) -> bool {
        self.first.is_some() && self.start < end && self.refuted_at.is_none_or(|at| at >= end)
    }

    #[cold]
    pub(super) fn warning(&self, detected: Detected) -> Option<InputFault> {
        let (first, end) = self.first?;
        let (declared, is_given) = (detected.scheme.name(), detected.is_given);
        let problem = InputProblem::LooksLikeUtf8 { declared, is_given, first };
        Some(InputFault { problem, at: Span::bytes(self.start, end) })
    }
}
