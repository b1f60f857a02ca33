//! Decodes the input into pieces that can be parsed apart from each other.

use std::io::Read;
use std::ops::Range;

use super::decoder::{Decoder, Ending, InvalidChar};
use super::encoding::{Detected, Detector};
use crate::binder::Binder;
use crate::chars::boundary;
use crate::diagnostic::{Point, REACH};

/// A piece repeats this much of the text before its body, which a report on the record before may quote.
const LEAD: usize = REACH + Piece::LEAD_SPACE;
/// A piece that has grown to this length is cut, even if that is in the midst of a record.
const LONGEST: usize = 4 << 20;
/// This much is read past the wanted length at first, in the hope that a record begins there.
const MARGIN: usize = 4 << 10;

/// A stretch of the decoded input. It overlaps its neighbours by what a report may quote.
pub(crate) struct Piece {
    pub(super) text: String,
    pub(crate) first: Point,
    /// The part that is in the body of no other piece, in offsets of the document.
    pub(crate) body: Range<usize>,
    /// In offsets of `text`.
    pub(super) invalid_bytes: Vec<InvalidChar>,
    pub(super) detected: Option<Detected>,
    /// Only the last piece has one.
    pub(super) ending: Option<Ending>,
    /// Whether the text has been searched, and holds no invalid character.
    pub(super) is_valid: bool,
    /// If it is valid: whether it may hold a CR.
    pub(super) has_returns: bool,
}

pub(crate) struct PieceReader {
    decoder: Decoder,
    /// The beginning of the next piece, until the last has been given.
    next: Option<Piece>,
    /// Texts that are no longer needed, for their room.
    spare: Vec<String>,
}

impl PieceReader {
    pub(crate) fn new(binder: &Binder) -> Self {
        let mut decoder = Decoder::default();
        decoder.detector = Detector::of(binder);
        decoder.is_live = true;
        Self { decoder, next: Some(Piece::at(Point::START, 0, String::new())), spare: Vec::new() }
    }

    pub(crate) fn recycle(&mut self, mut text: String) {
        text.clear();
        if text.capacity() <= 2 * LONGEST {
            self.spare.push(text);
        }
    }

    /// The next piece, whose body has about `length` bytes. It ends at the first place after those that
    /// `find_cut` finds among the offsets of a text.
    pub(crate) fn read(
        &mut self,
        input: &mut dyn Read,
        length: usize,
        find_cut: impl Fn(&str, Range<usize>) -> Option<usize>,
    ) -> Option<Piece> {
        let mut piece = self.next.take()?;
        let mut from = piece.body.start - piece.first.offset + length;
        let mut margin = MARGIN;
        loop {
            self.fill(&mut piece, input, from + margin);
            let has_ended = piece.ending.is_some();
            let to = piece.text.len() - if has_ended { 0 } else { REACH };
            let forced = (to >= LONGEST + length).then(|| boundary(&piece.text, to));
            if let Some(cut) = find_cut(&piece.text, from.min(to)..to).or(forced) {
                self.next = Some(piece.split_off(cut, self.spare.pop().unwrap_or_default()));
                return Some(piece);
            } else if has_ended {
                piece.body.end = piece.first.offset + piece.text.len();
                return Some(piece);
            }
            from = to;
            margin = (2 * margin).min(LONGEST / 16);
        }
    }

    /// Reads until the text has this `length`, or the input ends.
    fn fill(&mut self, piece: &mut Piece, input: &mut dyn Read, length: usize) {
        piece.text.reserve((length + MARGIN).saturating_sub(piece.text.len()));
        while piece.text.len() < length && piece.ending.is_none() {
            self.decoder.most = Some(length - piece.text.len());
            piece.ending = self.decoder.read(input, &mut piece.text).err();
            piece.invalid_bytes.append(&mut self.decoder.invalid_chars);
            if let (None, Some(detected)) = (piece.detected, self.decoder.detected) {
                piece.first.offset = detected.first_offset();
                piece.body.start = piece.first.offset;
            }
            piece.detected = self.decoder.detected;
        }
    }
}

impl Piece {
    /// How far before its body that record may end.
    pub(crate) const LEAD_SPACE: usize = 256;

    fn at(first: Point, body_start: usize, text: String) -> Self {
        Self {
            text,
            first,
            body: body_start..body_start,
            invalid_bytes: Vec::new(),
            detected: None,
            ending: None,
            is_valid: false,
            has_returns: false,
        }
    }

    /// Ends the body at the offset `cut` of the text, and begins the next piece in `room`.
    fn split_off(&mut self, cut: usize, mut room: String) -> Self {
        let start = boundary(&self.text, cut.saturating_sub(LEAD));
        let end = boundary(&self.text, cut + REACH);
        self.body.end = self.first.offset + cut;
        room.push_str(&self.text[start..]);
        let first = self.first.moved(&self.text, self.first, self.first.offset + start);
        let mut next = Self::at(first, self.body.end, room);
        let later = self.invalid_bytes.iter().filter(|it| it.at >= start);
        next.invalid_bytes = later.map(|&it| InvalidChar { at: it.at - start, ..it }).collect();
        next.detected = self.detected;
        next.ending = self.ending.take();
        self.text.truncate(end);
        self.invalid_bytes.retain(|it| it.at < end);
        next
    }
}
