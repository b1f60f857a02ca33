//! Reads bytes in pieces and turns them into text.

use std::io::{self, ErrorKind, Read};

use encoding_rs::DecoderResult;

use super::encoding::{self, Detected, Scheme};
use crate::diagnostic::{Draft, Kind, REACH};

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;
/// A read is tried again after an interruption, but a reader that does nothing else must not hang.
const MOST_INTERRUPTIONS: usize = 10_000;

/// Why there is no more text.
pub(super) enum Ending {
    Eof,
    Failed(io::Error),
    /// With a little of the text from there on, as far as it can be made out.
    Undecodable(Box<Draft>, String),
}

#[derive(Default)]
pub(super) struct Decoder {
    buffer: Vec<u8>,
    /// How many bytes at the front of `buffer` are not decoded yet.
    held: usize,
    pub(super) detected: Option<Detected>,
    other: Option<encoding_rs::Decoder>,
}

impl Decoder {
    /// Reads once, and appends to `text` what can be decoded.
    pub(super) fn read(&mut self, input: &mut dyn Read, text: &mut String) -> Result<(), Ending> {
        let is_last = self.fill(input).map_err(Ending::Failed)? == 0;
        let mut start = 0;
        let detected = match self.detected {
            Some(detected) => detected,
            None if is_last || encoding::is_enough(&self.buffer[..self.held]) => {
                let found = encoding::detect(&self.buffer[..self.held]);
                let found = *self
                    .detected
                    .insert(found.map_err(|draft| Ending::Undecodable(draft, String::new()))?);
                start = found.mark;
                found
            }
            None => return Ok(()),
        };
        let bytes = &self.buffer[start..self.held];
        let used = match detected.scheme {
            Scheme::Utf8 => utf8(bytes, is_last, text),
            Scheme::Ascii => ascii(bytes, text),
            Scheme::Latin1 => {
                text.push_str(&encoding_rs::mem::decode_latin1(bytes));
                Ok(bytes.len())
            }
            Scheme::Other(encoding) => {
                let fresh = || encoding.new_decoder_without_bom_handling();
                other(self.other.get_or_insert_with(fresh), bytes, is_last, text)
            }
        };
        let used =
            start + used.map_err(|at| undecodable(detected.scheme, at.map(|at| &bytes[at..])))?;
        self.buffer.copy_within(used..self.held, 0);
        self.held -= used;
        if is_last { Err(Ending::Eof) } else { Ok(()) }
    }

    fn fill(&mut self, input: &mut dyn Read) -> io::Result<usize> {
        if self.buffer.is_empty() {
            self.buffer.resize(FIRST_READ, 0);
        }
        let room = &mut self.buffer[self.held..];
        let mut interruptions = 0;
        let count = loop {
            match input.read(room) {
                Err(error)
                    if error.kind() == ErrorKind::Interrupted
                        && interruptions < MOST_INTERRUPTIONS =>
                {
                    interruptions += 1;
                }
                result => break result?,
            }
        };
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

/// How many bytes were used; or else the offset of the one that is wrong, where that is known.
type Decoded = Result<usize, Option<usize>>;

fn utf8(bytes: &[u8], is_last: bool, text: &mut String) -> Decoded {
    let error = match simdutf8::compat::from_utf8(bytes) {
        Ok(whole) => {
            text.push_str(whole);
            return Ok(bytes.len());
        }
        Err(error) => error,
    };
    let valid = error.valid_up_to();
    text.push_str(simdutf8::basic::from_utf8(&bytes[..valid]).unwrap_or_default());
    let goes_on = error.error_len().is_none() && !is_last;
    if goes_on { Ok(valid) } else { Err(Some(valid)) }
}

fn ascii(bytes: &[u8], text: &mut String) -> Decoded {
    let valid = encoding_rs::Encoding::ascii_valid_up_to(bytes);
    utf8(&bytes[..valid], true, text)?;
    if valid == bytes.len() { Ok(valid) } else { Err(Some(valid)) }
}

fn other(
    decoder: &mut encoding_rs::Decoder,
    bytes: &[u8],
    is_last: bool,
    text: &mut String,
) -> Decoded {
    // encoding_rs touches all of a string's spare room, so it gets a small string of its own.
    let mut piece = String::with_capacity(3 * bytes.len().min(FIRST_READ) + 16);
    let mut used = 0;
    loop {
        let (result, count) =
            decoder.decode_to_string_without_replacement(&bytes[used..], &mut piece, is_last);
        used += count;
        text.push_str(&piece);
        piece.clear();
        match result {
            DecoderResult::InputEmpty => return Ok(used),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => return Err(None),
        }
    }
}

#[cold]
fn undecodable(scheme: Scheme, rest: Option<&[u8]>) -> Ending {
    let byte = rest.and_then(<[u8]>::first);
    let rest = rest
        .map_or("\u{fffd}".into(), |rest| String::from_utf8_lossy(&rest[..rest.len().min(REACH)]));
    let what =
        byte.map_or("the bytes here are".to_owned(), |byte| format!("the byte 0x{byte:02X} is"));
    let draft = Draft::new(Kind::Encoding, format!("{what} not valid {}", scheme.name())).help(
        "save the file as UTF-8, or declare the encoding that it is in, such as \
         `<?xml version=\"1.0\" encoding=\"windows-1252\"?>`",
    );
    Ending::Undecodable(Box::new(draft), rest.into_owned())
}
