//! Reads bytes in pieces and turns them into text.

use std::io::{self, ErrorKind, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::encoding::{Detected, Detector};
use super::error::InputErrorKind;

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;
/// This many bytes at most are held back to tell whether they overrule their label.
const LONGEST_DOUBT: usize = 16 << 20;

/// A read is tried again after an interruption, but a reader that does nothing else must not hang.
const MOST_INTERRUPTIONS: usize = 10_000;

/// Why there is no more text.
pub(super) enum Ending {
    Eof,
    Failed(io::Error),
    Unsupported(InputErrorKind),
}

/// Bytes that are wrong for the encoding.
#[derive(Clone, Copy)]
pub(super) struct InvalidChar {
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
    /// The invalid bytes of the latest read.
    pub(super) invalid_chars: Vec<InvalidChar>,
    /// Whether the bytes may yet overrule their label. Only ASCII is decoded until then.
    is_in_doubt: bool,
    /// Whether text is needed as soon as it has come, as for a stream.
    pub(super) is_live: bool,
    /// How many bytes to ask the reader for at most.
    pub(super) most: Option<usize>,
    other: Option<encoding_rs::Decoder>,
}

impl Decoder {
    /// Reads once, and appends to `text` what can be decoded.
    pub(super) fn read(&mut self, input: &mut dyn Read, text: &mut String) -> Result<(), Ending> {
        self.invalid_chars.clear();
        let is_last = self.fill(input).map_err(Ending::Failed)? == 0;
        self.decode(text, is_last)?;
        if self.is_in_doubt && self.held > 0 {
            // Only the ASCII before the held bytes has been taken, and they may be enough already.
            self.decode(text, is_last)?;
        }
        if is_last { Err(Ending::Eof) } else { Ok(()) }
    }

    fn decode(&mut self, text: &mut String, is_last: bool) -> Result<(), Ending> {
        let mut start = 0;
        let mut detected = match self.detected {
            Some(detected) => detected,
            None if is_last || self.detector.is_enough(&self.buffer[..self.held]) => {
                let found = self.detector.detect(&self.buffer[..self.held]);
                let found = *self.detected.insert(found.map_err(Ending::Unsupported)?);
                start = found.mark;
                self.is_in_doubt = self.detector.corrects_label && found.rests_on_label();
                found
            }
            None => return Ok(()),
        };
        let mut bytes = &self.buffer[start..self.held];
        if self.is_in_doubt {
            let ascii = Encoding::ascii_valid_up_to(bytes);
            if ascii == 0
                && let Some(sample) = self.sample(bytes, is_last)
            {
                // The letter before the first character is evidence too.
                let before = text.bytes().next_back().filter(u8::is_ascii);
                detected = detected.corrected(&[before.as_slice(), sample].concat());
                self.detected = Some(detected);
                self.is_in_doubt = false;
            } else {
                bytes = &bytes[..ascii];
            }
        }
        let end = start + bytes.len();
        let mut out =
            Output { state: &mut self.other, text, invalid_chars: &mut self.invalid_chars };
        let used = end - out.decode(detected.encoding, bytes, is_last && !self.is_in_doubt);
        if used > 0 {
            self.buffer.copy_within(used..self.held, 0);
        }
        self.held -= used;
        Ok(())
    }

    /// The part of `bytes` by which their label is judged, once all of it has come.
    fn sample<'a>(&self, bytes: &'a [u8], is_last: bool) -> Option<&'a [u8]> {
        let most = if self.is_live { LARGEST_READ } else { LONGEST_DOUBT };
        let bytes = &bytes[..bytes.len().min(most)];
        let bracket = self.is_live.then(|| memchr::memchr2(b'<', b'>', bytes)).flatten();
        let is_whole = (is_last && !bytes.is_empty()) || bytes.len() == most;
        bracket.map(|at| &bytes[..=at]).or(is_whole.then_some(bytes))
    }

    fn fill(&mut self, input: &mut dyn Read) -> io::Result<usize> {
        if self.buffer.is_empty() {
            self.buffer.resize(FIRST_READ, 0);
        }
        let free = self.buffer.len() - self.held;
        let room = &mut self.buffer[self.held..][..self.most.map_or(free, |most| most.min(free))];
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
            let growth = if self.is_in_doubt { 2 * self.held } else { self.held };
            self.buffer.resize(growth.max(LARGEST_READ), 0);
        }
        Ok(count)
    }
}

struct Output<'a> {
    state: &'a mut Option<encoding_rs::Decoder>,
    text: &'a mut String,
    invalid_chars: &'a mut Vec<InvalidChar>,
}

impl Output<'_> {
    /// Returns how many bytes at the end must be given again with those that follow.
    fn decode(&mut self, encoding: &'static Encoding, bytes: &[u8], is_last: bool) -> usize {
        if encoding == UTF_8 {
            return self.utf8(bytes, is_last);
        }
        self.other(encoding, bytes, is_last);
        0
    }

    #[cold]
    fn wrong(&mut self, byte: Option<u8>) {
        self.invalid_chars.push(InvalidChar { at: self.text.len(), byte });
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
