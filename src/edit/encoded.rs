//! A document's text together with the bytes that spell it.

use std::sync::OnceLock;

use super::outline::Outline;
use super::output::Output;
use crate::input::Codec;

pub(super) struct Encoded {
    pub(super) text: String,
    pub(super) codec: Codec,
    /// The outline of the text, once it is known.
    pub(super) outline: OnceLock<Outline>,
    mark: Vec<u8>,
    /// The bytes after the mark, unless they are the text's own. Encoding the text need not give them back.
    bytes: Option<Vec<u8>>,
}

impl Encoded {
    /// `outline` is the one that a load of `bytes` has found.
    pub(super) fn new(bytes: &[u8], codec: Codec, outline: Outline) -> Self {
        let (mark, bytes) = bytes.split_at(codec.mark_length(bytes));
        let text = codec.decode(bytes);
        let bytes = (!codec.is_utf8() || text.as_bytes() != bytes).then(|| bytes.to_owned());
        // A load takes a second mark for text, which shifts its offsets.
        let outline = if mark.len() <= "\u{feff}".len() { outline.into() } else { OnceLock::new() };
        Self { text, codec, outline, mark: mark.to_owned(), bytes }
    }

    /// The offset that spans give the first character of the text.
    pub(super) fn first_offset(&self) -> usize {
        if self.codec.is_utf8() { self.mark.len() } else { 0 }
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        [&self.mark, self.bytes.as_deref().unwrap_or(self.text.as_bytes())].concat()
    }

    /// The edited text, in which each copied piece has the bytes that it had. `None` if those would
    /// read as other text beside their new neighbours.
    pub(super) fn edited(&self, Output { text, copies, .. }: Output<'_>) -> Option<Self> {
        let codec = self.codec;
        let outline = OnceLock::new();
        let mark = self.mark.clone();
        let Some(old) = &self.bytes else {
            return Some(Self { text, codec, outline, mark, bytes: None });
        };
        let bytes = codec.splice(old, self.text.len(), &text, &copies)?;
        Some(Self { text, codec, outline, mark, bytes: Some(bytes) })
    }
}
