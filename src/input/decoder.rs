//! Reads bytes in pieces and turns them into text.

use std::io::{self, ErrorKind, Read};

use encoding_rs::{DecoderResult, Encoding};

use super::encoding::{Detected, Detector, Scheme};
use super::fault::InputProblem;
use super::mislabel::Evidence;

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;
/// A read is tried again after an interruption, but a reader that does nothing else must not hang.
const MOST_INTERRUPTIONS: usize = 10_000;

/// Why there is no more text.
pub(super) enum Ending {
    Eof,
    Failed(io::Error),
    Unsupported(InputProblem),
}

/// Bytes that are wrong for the encoding.
#[derive(Clone, Copy)]
pub(super) struct Flaw {
    /// The offset in the text of the U+FFFD that stands for them.
    pub(super) at: usize,
    pub(super) byte: Option<u8>,
}

/// Decodes past wrong bytes too, so that a report can quote the rest of their line.
#[derive(Default)]
pub(super) struct Decoder {
    buffer: Vec<u8>,
    /// How many bytes at the front of `buffer` are not decoded yet.
    held: usize,
    pub(super) detector: Detector,
    pub(super) detected: Option<Detected>,
    /// Those of the latest read.
    pub(super) flaws: Vec<Flaw>,
    pub(super) evidence: Evidence,
    /// How long the text is that has been decoded in all.
    length: usize,
    other: Option<encoding_rs::Decoder>,
}

impl Decoder {
    /// Reads once, and appends to `text` what can be decoded.
    pub(super) fn read(&mut self, input: &mut dyn Read, text: &mut String) -> Result<(), Ending> {
        self.flaws.clear();
        let is_last = self.fill(input).map_err(Ending::Failed)? == 0;
        let mut start = 0;
        let detected = match self.detected {
            Some(detected) => detected,
            None if is_last || self.detector.is_enough(&self.buffer[..self.held]) => {
                let found = self.detector.detect(&self.buffer[..self.held]);
                let found = *self.detected.insert(found.map_err(Ending::Unsupported)?);
                start = found.mark;
                found
            }
            None => return Ok(()),
        };
        let bytes = &self.buffer[start..self.held];
        let (scheme, known) = (detected.scheme, text.len());
        let mut out = Output { scheme, state: &mut self.other, text, flaws: &mut self.flaws };
        let mut rest = bytes;
        if scheme.is_legacy() {
            self.evidence.gather(std::mem::take(&mut rest), |piece| {
                out.decode(piece, false);
                self.length + out.text.len() - known
            });
        }
        let used = self.held - out.decode(rest, is_last);
        self.length += text.len() - known;
        self.buffer.copy_within(used..self.held, 0);
        self.held -= used;
        if is_last { Err(Ending::Eof) } else { Ok(()) }
    }

    fn fill(&mut self, input: &mut dyn Read) -> io::Result<usize> {
        if self.buffer.is_empty() {
            self.buffer.resize(FIRST_READ, 0);
        }
        let room = &mut self.buffer[self.held..];
        let count = std::iter::repeat_with(|| input.read(room))
            .take(MOST_INTERRUPTIONS)
            .find(|read| !matches!(read, Err(error) if error.kind() == ErrorKind::Interrupted))
            .unwrap_or_else(|| input.read(room))?;
        if count > room.len() {
            return Err(io::Error::other(
                "the reader claims more bytes than it was given room for",
            ));
        }
        self.held += count;
        if self.held == self.buffer.len() {
            self.buffer.resize(LARGEST_READ, 0);
        }
        Ok(count)
    }
}

struct Output<'a> {
    scheme: Scheme,
    state: &'a mut Option<encoding_rs::Decoder>,
    text: &'a mut String,
    flaws: &'a mut Vec<Flaw>,
}

impl Output<'_> {
    /// Returns how many bytes at the end must be given again with those that follow.
    fn decode(&mut self, bytes: &[u8], is_last: bool) -> usize {
        match self.scheme {
            Scheme::Utf8 => return self.utf8(bytes, is_last),
            Scheme::Ascii => self.ascii(bytes),
            Scheme::Latin1 => self.text.push_str(&encoding_rs::mem::decode_latin1(bytes)),
            Scheme::Iso(encoding) => self.with_controls(encoding, bytes),
            Scheme::Other(encoding) => self.other(encoding, bytes, is_last),
        }
        0
    }

    /// For an encoding of single bytes, in which 0x80 to 0x9F are the characters of those numbers.
    fn with_controls(&mut self, encoding: &'static Encoding, mut bytes: &[u8]) {
        while let Some(at) = bytes.iter().position(|byte| (0x80..=0x9F).contains(byte)) {
            self.other(encoding, &bytes[..at], false);
            self.text.push(char::from(bytes[at]));
            bytes = &bytes[at + 1..];
        }
        self.other(encoding, bytes, false);
    }

    #[cold]
    fn wrong(&mut self, byte: Option<u8>) {
        self.flaws.push(Flaw { at: self.text.len(), byte });
        self.text.push(char::REPLACEMENT_CHARACTER);
    }

    /// Returns how many bytes at the end begin a character that is not whole yet.
    fn utf8(&mut self, mut bytes: &[u8], is_last: bool) -> usize {
        loop {
            let error = match simdutf8::compat::from_utf8(bytes) {
                Ok(whole) => {
                    self.text.push_str(whole);
                    return 0;
                }
                Err(error) => error,
            };
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            self.text.push_str(simdutf8::basic::from_utf8(valid).unwrap_or_default());
            if error.error_len().is_none() && !is_last {
                return rest.len();
            }
            self.wrong(Some(rest[0]));
            bytes = &rest[error.error_len().unwrap_or(rest.len())..];
        }
    }

    fn ascii(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (valid, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
            self.utf8(valid, true);
            let Some((&byte, after)) = rest.split_first() else { return };
            self.wrong(Some(byte));
            bytes = after;
        }
    }

    fn other(&mut self, encoding: &'static Encoding, mut bytes: &[u8], is_last: bool) {
        // encoding_rs touches all of a string's spare room, so it gets a small string of its own.
        let mut piece = String::with_capacity(3 * bytes.len().min(FIRST_READ) + 16);
        loop {
            let decoder =
                self.state.get_or_insert_with(|| encoding.new_decoder_without_bom_handling());
            let (result, count) =
                decoder.decode_to_string_without_replacement(bytes, &mut piece, is_last);
            bytes = &bytes[count..];
            self.text.push_str(&piece);
            piece.clear();
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => self.wrong(None),
            }
        }
    }
}
