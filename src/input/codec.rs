//! A document's encoding in both directions, for editing it.

use std::ops::Range;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::decoder::Decoder;
use super::encoding::{Detected, Detector, is_utf16, named};
use super::repertoire::Repertoire;
use crate::binder::Binder;

const ESCAPE: u8 = 0x1B;
/// Shifts ISO-2022-JP to ASCII. Its other shifts are as long.
const TO_ASCII: &[u8] = b"\x1B(B";

#[derive(Clone, Copy)]
pub(crate) struct Codec {
    detected: Detected,
    /// What new text must fit in. It differs for a string that declares a legacy encoding.
    repertoire: Repertoire,
}

impl Codec {
    /// The codec in which `binder` reads `bytes`.
    pub(crate) fn of_bytes(bytes: &[u8], binder: &Binder) -> Self {
        let detector = Detector::of(binder);
        let detected = detector.detect_whole(bytes).unwrap_or(Detected::new(UTF_8, 0));
        let repertoire = match detected.encoding {
            // Only ASCII reads the same under a label that has been overruled.
            encoding if encoding == UTF_8 && detected.rests_on_label() => Repertoire::ASCII,
            encoding => Repertoire::of(encoding, detector.label(bytes).unwrap_or_default()),
        };
        Self { detected, repertoire }
    }

    /// The codec for a new document that declares `label`, if XML allows that name and we know it.
    pub(crate) fn of_label(label: &str) -> Option<Self> {
        let is_name = label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        let encoding = named(label.as_bytes()).filter(|_| is_name)?;
        Some(Self {
            detected: Detected::new(encoding, 0),
            repertoire: Repertoire::of(encoding, label.as_bytes()),
        })
    }

    /// UTF-8, but new text must fit the encoding that `text` declares.
    pub(crate) fn of_text(text: &str) -> Self {
        let Self { detected, repertoire } = Self::of_bytes(text.as_bytes(), &Binder::default());
        Self { detected: Detected::new(UTF_8, detected.mark), repertoire }
    }

    /// The bytes of a document's `text` in the encoding that it declares, unless that is UTF-8. Where
    /// the encoding cannot hold the text, the declaration changes instead.
    pub(crate) fn as_declared(text: &str) -> Option<Vec<u8>> {
        let detector = Detector::of(&Binder::default());
        let label = detector.label(text.as_bytes())?;
        let bytes = match named(label) {
            Some(encoding) if encoding == UTF_8 => return None,
            Some(encoding) if is_utf16(encoding) => {
                Some(encode(encoding, &format!("\u{feff}{text}")))
            }
            Some(encoding) => {
                let codec = Self::of_bytes(text.as_bytes(), &Binder::default());
                let fits = text.chars().all(|c| codec.holds(c));
                fits.then(|| encode(encoding, text)).filter(|bytes| !codec.is_mislabel(bytes))
            }
            None => None,
        };
        let start = label.as_ptr().addr() - text.as_ptr().addr();
        bytes.or_else(|| {
            Some([&text[..start], "UTF-8", &text[start + label.len()..]].concat().into())
        })
    }

    /// The one to write `value` in. If its bytes would look like UTF-8, they give way to references.
    pub(crate) fn for_value(self, value: &str) -> Self {
        let is_in_doubt =
            !self.is_utf8() && self.is_mislabel(&encode(self.detected.encoding, value));
        if is_in_doubt { Self { repertoire: Repertoire::ASCII, ..self } } else { self }
    }

    /// Whether a load would refuse `bytes`, as they look like UTF-8 under a legacy label.
    pub(crate) fn is_mislabel(self, bytes: &[u8]) -> bool {
        !self.is_utf8() && self.detected.corrected(bytes).encoding == UTF_8
    }

    pub(crate) fn name(self) -> &'static str {
        self.repertoire.name()
    }

    pub(crate) fn is_utf8(self) -> bool {
        self.detected.encoding == UTF_8
    }

    /// The length of the byte-order mark. A load takes a second one for text.
    pub(crate) fn first_mark_length(self) -> usize {
        self.detected.mark
    }

    pub(crate) fn is_utf16(self) -> bool {
        is_utf16(self.detected.encoding)
    }

    /// The encoding must [hold](Self::holds) all of `text`.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        encode(self.detected.encoding, text)
    }

    /// The length of the byte-order mark, and of any that repeat it.
    pub(crate) fn mark_length(self, bytes: &[u8]) -> usize {
        let mark = &bytes[..self.detected.mark];
        mark.len() * bytes.chunks(mark.len().max(1)).take_while(|it| *it == mark).count()
    }

    fn decoder(self) -> Decoder {
        let mut decoder = Decoder::default();
        decoder.detected = Some(self.detected);
        decoder
    }

    /// The text of the `bytes` after the mark, as a load sees it.
    pub(crate) fn decode(self, mut bytes: &[u8]) -> String {
        if self.is_utf8()
            && let Ok(text) = simdutf8::basic::from_utf8(bytes)
        {
            return text.to_owned();
        }
        let mut decoder = self.decoder();
        let mut text = String::with_capacity(bytes.len());
        while decoder.read(&mut bytes, &mut text).is_ok() {}
        text
    }

    /// For each of the rising `offsets` in the text of `bytes`, where the character before it ends.
    pub(crate) fn byte_offsets(self, bytes: &[u8], offsets: &[usize]) -> Vec<usize> {
        let mut decoder = self.decoder();
        let mut text = String::new();
        let mut read = 0;
        let unit = if is_utf16(self.detected.encoding) { 2 } else { 1 };
        let find = |&offset: &usize| {
            while text.len() < offset && read < bytes.len() {
                // A byte gives at most three of UTF-8, and a few may be held back.
                let step = ((offset - text.len()) / 3).saturating_sub(4).max(1);
                let mut piece = &bytes[read..bytes.len().min(read + step)];
                read += piece.len();
                while !piece.is_empty() && decoder.read(&mut piece, &mut text).is_ok() {}
            }
            // Invalid bytes show only with the byte after them, which has then been decoded too.
            read.saturating_sub(unit * text.get(offset..).map_or(0, |rest| rest.chars().count()))
        };
        offsets.iter().map(find).collect()
    }

    /// Whether `c` can be written, and reads back.
    pub(crate) fn holds(self, c: char) -> bool {
        self.repertoire.holds(c)
    }

    pub(crate) fn joiner(self, old: &[u8]) -> Joiner<'_> {
        let encoding = self.detected.encoding;
        let shifts = (encoding == ISO_2022_JP).then(|| memchr::memchr_iter(ESCAPE, old).collect());
        Joiner { encoding, old, shifts, state: TO_ASCII, bytes: Vec::with_capacity(old.len()) }
    }
}

fn encode(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    match encoding {
        // encoding_rs does not write UTF-16.
        it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding.encode(text).0.into_owned(),
    }
}

/// Joins pieces of old bytes with new text.
pub(crate) struct Joiner<'a> {
    encoding: &'static Encoding,
    old: &'a [u8],
    /// For an encoding with states: where the old bytes change theirs.
    shifts: Option<Vec<usize>>,
    state: &'a [u8],
    bytes: Vec<u8>,
}

impl<'a> Joiner<'a> {
    pub(crate) fn copy(&mut self, range: Range<usize>) {
        let first = self.state_at(range.start);
        let last = self.state_at(range.end);
        self.push(self.old.get(range).unwrap_or_default(), first, last);
    }

    /// The encoding must [hold](Codec::holds) all of `text`.
    pub(crate) fn encode(&mut self, text: &str) {
        self.push(&encode(self.encoding, text), TO_ASCII, TO_ASCII);
    }

    pub(crate) fn finish(self) -> Vec<u8> {
        self.bytes
    }

    fn state_at(&self, offset: usize) -> &'a [u8] {
        let shifts = self.shifts.as_deref().unwrap_or_default();
        let last = shifts[..shifts.partition_point(|&at| at < offset)].last();
        last.and_then(|&at| self.old.get(at..at + TO_ASCII.len())).unwrap_or(TO_ASCII)
    }

    /// Adds `piece`, which begins in the state `first` and ends in `last`.
    fn push(&mut self, piece: &[u8], first: &[u8], last: &'a [u8]) {
        if self.shifts.is_some() && !piece.is_empty() {
            let has_shift = piece[0] == ESCAPE;
            // Two shifts in a row are an error.
            if let [.., ESCAPE, _, _] = self.bytes[..]
                && (has_shift || first != self.state)
            {
                self.bytes.truncate(self.bytes.len() - TO_ASCII.len());
            }
            if !has_shift && first != self.state {
                self.bytes.extend(first);
            }
            self.state = last;
        }
        self.bytes.extend(piece);
    }
}
