//! The edited text, made of pieces of the original and of new text.

use std::ops::Range;

use crate::chars;
use crate::input::{Codec, Copied};
use crate::parse::lossless::Site;
use crate::write::escape::Fit;

pub(super) struct Output<'a> {
    original: &'a str,
    pub(super) codec: Codec,
    pub(super) text: String,
    pub(super) copies: Vec<Copied>,
}

impl<'a> Output<'a> {
    pub(super) fn new(original: &'a str, codec: Codec) -> Self {
        let text = String::with_capacity(original.len() + 1024);
        Self { original, codec, text, copies: Vec::new() }
    }

    pub(super) fn copy(&mut self, from: Range<usize>) {
        if from.is_empty() {
            return;
        }
        let at = self.text.len();
        self.text.push_str(&self.original[from.clone()]);
        match self.copies.last_mut() {
            Some(last) if last.from.end == from.start && last.at + last.from.len() == at => {
                last.from.end = from.end;
            }
            _ => self.copies.push(Copied { from, at }),
        }
    }

    pub(super) fn markup<const N: usize>(&mut self, pieces: [&str; N]) {
        self.text.extend(pieces);
    }

    /// Writes `value` so that it reads back at `site`. A character that XML forbids is the error,
    /// unless it is in the `old` value, which shows that this document may hold it.
    pub(super) fn escaped(
        &mut self,
        value: &str,
        old: &str,
        site: Site,
        line_end: &str,
    ) -> Result<(), char> {
        let fit = Fit { site, codec: self.codec.for_value(value), line_end };
        let mut allowed = Vec::new();
        for c in value.chars() {
            if chars::is_forbidden(c) && !allowed.contains(&c) {
                if c == '\u{FFFF}' || !old.contains(c) {
                    return Err(c);
                }
                allowed.push(c);
            }
            fit.push(c, &mut self.text);
        }
        Ok(())
    }
}
