//! Notices UTF-8 in a document that declares a legacy encoding.
//!
//! Text in such an encoding is hardly ever valid UTF-8 as well. So the label is in doubt from the
//! first byte beyond ASCII, for as long as all bytes are.

use encoding_rs::Encoding;

use super::error::{InputError, InputErrorKind, Mislabel};
use crate::diagnostic::Span;

/// In a multi-byte encoding, up to one character in five is two bytes of valid UTF-8 by chance. So it
/// takes this many of those, or fewer that are less likely, to be sure.
const SURE: usize = 8;

/// Text is encoded again in pieces of about this size, as the first mostly settles the question.
const PIECE: usize = 4 << 10;

/// How much some bytes look like UTF-8.
#[derive(Debug, Default)]
pub(crate) struct Evidence {
    weight: usize,
    is_refuted: bool,
    /// The bytes of a character that is not whole yet.
    partial: Vec<u8>,
}

impl Evidence {
    /// Whether `bytes` are UTF-8 rather than the `declared` encoding.
    pub(crate) fn is_utf8(bytes: &[u8], declared: &'static Encoding) -> bool {
        let mut evidence = Self::default();
        evidence.add(bytes);
        // What is not even valid as declared leaves no doubt.
        let is_invalid = || declared.decode_without_bom_handling(bytes).1;
        evidence.is_sure(declared) || (!evidence.is_refuted && evidence.weight > 0 && is_invalid())
    }

    fn is_sure(&self, declared: &'static Encoding) -> bool {
        !self.is_refuted && self.weight >= if declared.is_single_byte() { 1 } else { SURE }
    }

    /// Returns the first character beyond ASCII in `bytes`, if they are UTF-8.
    fn add(&mut self, bytes: &[u8]) -> Option<char> {
        let bytes = [&std::mem::take(&mut self.partial), bytes].concat();
        let valid = Encoding::utf8_valid_up_to(&bytes);
        self.is_refuted |=
            str::from_utf8(&bytes[valid..]).is_err_and(|it| it.error_len().is_some());
        if self.is_refuted {
            return None;
        }
        self.partial = bytes[valid..].to_vec();
        let text = str::from_utf8(&bytes[..valid]).ok()?;
        let mut others = text.char_indices().filter(|(_, c)| !c.is_ascii()).peekable();
        let first = others.peek().map(|(_, c)| *c);
        for (at, c) in others.take(SURE) {
            let is_in_word = text[..at].ends_with(|c: char| c.is_ascii_alphabetic())
                && text[at + c.len_utf8()..].starts_with(|c: char| c.is_ascii_lowercase());
            self.weight += match c.len_utf8() {
                _ if is_in_word => SURE,
                2 => 1,
                _ => SURE / 2,
            };
        }
        first
    }
}

/// Checks the text of one document against its label, part by part.
#[derive(Debug)]
pub(super) struct LabelCheck {
    label: String,
    evidence: Evidence,
    /// The offset in the document up to which the text has been checked.
    checked: usize,
    has_warned: bool,
}

impl LabelCheck {
    /// For the document whose declaration names `label` at the offset `start`.
    pub(super) fn new(label: &str, start: usize) -> Box<Self> {
        let evidence = Evidence::default();
        Box::new(Self { label: label.to_owned(), evidence, checked: start, has_warned: false })
    }

    /// Checks what is new in `text`, which begins at the offset `first` and has been decoded from
    /// `encoding`. That is UTF-8 if the label has been overruled.
    pub(super) fn check(
        &mut self,
        text: &str,
        first: usize,
        encoding: &'static Encoding,
    ) -> Option<InputError> {
        let from = self.checked.saturating_sub(first);
        let new = text.get(from..).filter(|_| !self.evidence.is_refuted)?;
        self.checked = first + text.len();
        let ascii = Encoding::ascii_valid_up_to(new.as_bytes());
        let meant = self.gather(&new[ascii.saturating_sub(1)..], encoding)?;
        let outcome = match self.evidence.is_sure(encoding) {
            _ if self.evidence.is_refuted => return None,
            _ if encoding == encoding_rs::UTF_8 => Mislabel::Overruled,
            true => Mislabel::Refused,
            false => Mislabel::InDoubt,
        };
        if outcome != Mislabel::Refused && std::mem::replace(&mut self.has_warned, true) {
            return None;
        }
        let shown =
            encoding.decode_without_bom_handling(meant.to_string().as_bytes()).0.chars().count();
        let length: usize = new[ascii..].chars().take(shown).map(char::len_utf8).sum();
        let start = first + from + ascii;
        let kind = InputErrorKind::LooksLikeUtf8 { label: self.label.clone(), meant, outcome };
        Some(InputError { kind, at: Span::bytes(start, start + length) })
    }

    /// Passes what is new in `text` if [`check`](Self::check) is sure to say nothing of it.
    #[cfg(feature = "rayon")]
    pub(super) fn passes(&mut self, text: &str, first: usize) -> bool {
        let new = text.get(self.checked.saturating_sub(first)..).unwrap_or_default();
        let is_passed = self.evidence.is_refuted || new.is_ascii();
        if is_passed {
            // A stream that resumes may have gone back.
            self.checked = self.checked.max(first + text.len());
        }
        is_passed
    }

    /// Weighs the bytes that `text` was decoded from, and returns their first character as UTF-8.
    fn gather(&mut self, mut text: &str, encoding: &'static Encoding) -> Option<char> {
        let mut first = None;
        while !text.is_empty() && !self.evidence.is_refuted {
            let end = (PIECE..text.len()).find(|&at| text.is_char_boundary(at));
            let (piece, rest) = text.split_at(end.unwrap_or(text.len()));
            let (bytes, _, is_lossy) = encoding.encode(piece);
            if !is_lossy {
                let found = self.evidence.add(&bytes);
                first = first.or(found);
            }
            text = rest;
        }
        first
    }
}
