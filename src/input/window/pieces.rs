//! A window that is given its text in decoded pieces.

use super::{End, Window};
use crate::binder::Binder;
use crate::chars;
use crate::input::decoder::InvalidChar;
use crate::input::pieces::Piece;

impl Window<'_> {
    /// Adds the body of `piece` to a paused window. Returns a text that is no longer needed.
    pub(crate) fn append(&mut self, mut piece: Piece) -> String {
        if !matches!(self.end, End::Paused) {
            return piece.text;
        }
        self.set_detected(piece.detected);
        let body_end = piece.body.end - piece.first.offset;
        self.take_lookahead(&mut piece, body_end);
        let known = self.text.len();
        let overlap = self.first.offset + known - piece.first.offset;
        if self.first.offset == piece.first.offset {
            std::mem::swap(self.text.to_mut(), &mut piece.text);
        } else {
            self.text.to_mut().push_str(&piece.text[overlap..]);
        }
        let new = piece.invalid_bytes.iter().filter(|it| (overlap..body_end).contains(&it.at));
        let invalid_bytes: Vec<_> =
            new.map(|&it| InvalidChar { at: it.at - overlap + known, ..it }).collect();
        self.take_in(known, &invalid_bytes, piece.ending);
        if piece.is_valid {
            self.has_returns |= piece.has_returns;
        } else {
            self.check_characters(known);
        }
        piece.text
    }

    /// Keeps the parser out of what follows `body_end`, so that each report has the rest of its line.
    fn take_lookahead(&mut self, piece: &mut Piece, body_end: usize) {
        piece.text[body_end..].clone_into(&mut self.lookahead);
        piece.text.truncate(body_end);
        let invalid_byte = piece.invalid_bytes.iter().find_map(|it| it.at.checked_sub(body_end));
        let invalid = invalid_byte.into_iter().chain(chars::find_forbidden(&self.lookahead)).min();
        let end = invalid.filter(|_| self.invalid_chars.is_none());
        self.valid_lookahead = end.unwrap_or(self.lookahead.len());
    }

    /// Makes the text of `piece` all that an empty window has, until it [gives it back](Self::give_back).
    pub(crate) fn borrow_from(&mut self, piece: &mut Piece, binder: &Binder) {
        let forbidden = chars::survey(&piece.text, &mut piece.has_returns);
        piece.is_valid = forbidden.is_none() && piece.invalid_bytes.is_empty();
        std::mem::swap(self.text.to_mut(), &mut piece.text);
        self.first = piece.first;
        self.detected = piece.detected;
        self.has_returns = piece.has_returns;
        self.end = End::Eof;
        if !piece.is_valid {
            self.keep_invalid_chars(binder);
            self.take_in(0, &piece.invalid_bytes, None);
            self.check_characters(0);
        }
    }

    pub(crate) fn give_back(&mut self, piece: &mut Piece) {
        std::mem::swap(self.text.to_mut(), &mut piece.text);
    }

    /// Passes the text up to the offset `end` if the check of the label is sure to say nothing of it.
    #[inline]
    pub(crate) fn passes_label_check(&mut self, end: usize) -> bool {
        let first = self.first.offset;
        self.label_check.as_mut().is_none_or(|check| check.passes(&self.text[..end], first))
    }
}
