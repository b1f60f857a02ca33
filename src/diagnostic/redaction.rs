//! Marks the pieces of a message that come from the document, so that they can be left out.
//!
//! A message is worded once, with marks around each such piece. Only when it is finished does the
//! document's name tell whether the pieces stay or go.

use std::fmt::Display;

// Each is a pair of characters that XML forbids.
const OPEN: &str = "\u{fffe}\u{1}";
const INSTEAD: &str = "\u{fffe}\u{2}";
const CLOSE: &str = "\u{fffe}\u{3}";

/// Marks a piece of the document within a message. Redaction replaces it, and drops a line of help
/// that holds it. Shorten or quote the piece first.
pub(crate) fn withheld(piece: impl Display) -> String {
    withheld_or(piece, "(redacted)")
}

/// Like [`withheld`], with `stand_in` as what a redacted message says instead.
pub(crate) fn withheld_or(piece: impl Display, stand_in: impl Display) -> String {
    let mut piece = revealed(&piece.to_string());
    // What is left of a mark was in the document itself, and must not end the piece.
    for mark in [OPEN, INSTEAD, CLOSE] {
        piece = piece.replace(mark, &mark.escape_default().to_string());
    }
    format!("{OPEN}{piece}{INSTEAD}{stand_in}{CLOSE}")
}

pub(super) fn has_pieces(text: &str) -> bool {
    text.contains(OPEN)
}

/// `text` with its pieces, and without the marks.
pub(super) fn revealed(text: &str) -> String {
    resolved(text, |piece, _| piece)
}

/// `text` with the stand-ins in the place of its pieces.
pub(super) fn redacted(text: &str) -> String {
    resolved(text, |_, stand_in| stand_in)
}

fn resolved(mut text: &str, choose: impl for<'a> Fn(&'a str, &'a str) -> &'a str) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some((before, rest)) = text.split_once(OPEN) {
        // A piece that has lost its end reaches to the end of the text.
        let (marked, after) = rest.split_once(CLOSE).unwrap_or((rest, ""));
        let (piece, stand_in) = marked.split_once(INSTEAD).unwrap_or((marked, ""));
        out.extend([before, choose(piece, stand_in)]);
        text = after;
    }
    out + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_may_nest() {
        let text = format!("a {} e", withheld_or(format!("b {} d", withheld("c")), "x"));
        assert_eq!((revealed(&text), redacted(&text)), ("a b c d e".into(), "a x e".into()));
    }

    #[test]
    fn a_piece_cannot_end_itself() {
        for mark in [OPEN, INSTEAD, CLOSE] {
            assert_eq!(redacted(&withheld(format!("a{mark}b{mark}c"))), "(redacted)");
        }
    }
}
