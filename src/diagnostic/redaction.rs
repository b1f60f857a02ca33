//! Marks the pieces of a message that come from the document, so that they can be left out.
//!
//! A message is worded once, with marks around each such piece. Only when it is finished is it known
//! whether the pieces stay or go.

use std::fmt::Display;

// Each is a pair of characters that XML forbids.
const MARK: char = '\u{fffe}';
const OPEN_VALUE: &str = "\u{fffe}\u{1}";
const INSTEAD: &str = "\u{fffe}\u{2}";
const CLOSE: &str = "\u{fffe}\u{3}";
const OPEN_PROSE: &str = "\u{fffe}\u{4}";

/// In a substitute, this becomes the word for why the piece is left out: "redacted" or "secret".
pub(crate) const HIDDEN: &str = "\u{fffe}\u{6}";
/// The substitute for most pieces: [`HIDDEN`] in brackets.
pub(super) const REDACTED: &str = "(\u{fffe}\u{6})";

/// One marked part of a message.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) substitute: &'a str,
    /// Whether it is the program's own words, which may hold the document's anywhere. If not, it is
    /// a value of the document or describes one.
    pub(super) is_prose: bool,
}

impl Piece<'_> {
    /// What a message says instead of the piece, which is left out because it is `reason`.
    pub(super) fn hidden_as(self, reason: &str) -> String {
        self.substitute.replace(HIDDEN, reason)
    }

    pub(super) fn marked(self) -> String {
        let open = if self.is_prose { OPEN_PROSE } else { OPEN_VALUE };
        [open, &unmarked(self.text), INSTEAD, &unmarked(self.substitute), CLOSE].concat()
    }
}

/// `text` without marks. What is left of one was in the document itself, and must not end a piece.
fn unmarked(text: &str) -> String {
    let has_marks = text.match_indices(MARK).any(|(at, _)| !text[at..].starts_with(HIDDEN));
    if !has_marks {
        return text.to_owned();
    }
    let escaped = |text: String, mark: &str| text.replace(mark, &mark.escape_default().to_string());
    [OPEN_VALUE, OPEN_PROSE, INSTEAD, CLOSE].into_iter().fold(revealed(text), escaped)
}

/// Marks a piece of the document within a message. Redaction replaces it, and drops a line of help
/// that holds it. Shorten or quote the piece first.
pub(crate) fn sensitive(piece: impl Display) -> String {
    sensitive_or(piece, REDACTED)
}

/// Like [`sensitive`], with `substitute` as what a redacted message says instead.
pub(crate) fn sensitive_or(piece: impl Display, substitute: impl Display) -> String {
    Piece { text: &piece.to_string(), substitute: &substitute.to_string(), is_prose: false }
        .marked()
}

/// Like [`sensitive_or`], for words of the program's own.
pub(crate) fn sensitive_prose(text: &str, substitute: &str) -> String {
    Piece { text, substitute, is_prose: true }.marked()
}

pub(super) fn has_pieces(text: &str) -> bool {
    first_piece(text).is_some()
}

pub(super) fn has_value(text: &str) -> bool {
    text.contains(OPEN_VALUE)
}

/// `text` with its pieces, and without the marks.
pub(super) fn revealed(text: &str) -> String {
    replace_pieces(text, |piece| piece.text.to_owned())
}

/// `text` with the substitutes in the place of its pieces.
pub(super) fn redacted(text: &str) -> String {
    replace_pieces(text, |piece| piece.hidden_as("redacted"))
}

pub(super) fn replace_pieces(
    mut text: &str,
    mut replace: impl FnMut(Piece<'_>) -> String,
) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some(start) = first_piece(text) {
        let is_prose = text[start..].starts_with(OPEN_PROSE);
        let rest = &text[start + OPEN_VALUE.len()..];
        // A piece that has lost its end reaches to the end of the text.
        let (marked, after) = split_at_mark(rest, CLOSE);
        let (piece, substitute) = split_at_mark(marked, INSTEAD);
        out.push_str(&text[..start]);
        out.push_str(&replace(Piece { text: piece, substitute, is_prose }));
        text = after;
    }
    out + text
}

/// The text before the first `mark` and after it. Without one, all of it comes before.
fn split_at_mark<'a>(text: &'a str, mark: &str) -> (&'a str, &'a str) {
    let split = |(at, _)| Some((&text[..at], text[at..].strip_prefix(mark)?));
    text.match_indices(MARK).find_map(split).unwrap_or((text, ""))
}

fn first_piece(text: &str) -> Option<usize> {
    let opens = |&at: &usize| [OPEN_VALUE, OPEN_PROSE].iter().any(|it| text[at..].starts_with(it));
    text.match_indices(MARK).map(|(at, _)| at).find(opens)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_may_nest() {
        let text = format!("a {} e", sensitive_or(format!("b {} d", sensitive("c")), "x"));
        assert_eq!((revealed(&text), redacted(&text)), ("a b c d e".into(), "a x e".into()));
    }

    #[test]
    fn a_piece_cannot_end_itself() {
        for mark in [OPEN_VALUE, OPEN_PROSE, INSTEAD, CLOSE] {
            assert_eq!(redacted(&sensitive(format!("a{mark}b{mark}c"))), "(redacted)");
        }
    }
}
