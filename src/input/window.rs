//! The part of the document that is in memory.

#[cfg(feature = "rayon")]
mod pieces;

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::UTF_8;

use super::decoder::{Decoder, Ending, InvalidChar};
use super::encoding::{Detected, Detector};
use super::error::{InputError, InputErrorKind};
use super::invalid_chars::{InvalidCharKind, InvalidChars};
use super::mislabel::LabelCheck;
use crate::binder::Binder;
use crate::chars;
use crate::defect::Defect;
use crate::diagnostic::{Point, REACH, Span};

/// A long text that the caller has given is checked in parts of about this many bytes, so that each is
/// still in the processor's cache when it is scanned.
const PART: usize = 256 << 10;

/// What comes after the text of a [`Window`].
pub(crate) enum End {
    /// The reader may have more, or the caller's text has.
    Open,
    /// More may be given later, and nothing is to be read.
    Paused,
    Eof,
    /// Something that is not text. It is reported when the parser gets there, which keeps
    /// diagnostics in document order.
    Error(Box<InputError>),
}

/// Text that holds only characters which XML allows, unless the binder tolerates a defect that may
/// consist of others. It is then [valid](Self::valid_length) only up to the next invalid character.
pub(crate) struct Window<'de> {
    pub(crate) text: Cow<'de, str>,
    /// Where `text` begins in the document.
    pub(crate) first: Point,
    /// The offset of the document's first character, which is past the byte-order mark of UTF-8.
    pub(crate) start: usize,
    /// Whether the length of the input was known beforehand.
    pub(crate) has_known_length: bool,
    /// Whether the text may hold a CR. Most documents have none, which saves looking for it.
    pub(crate) has_returns: bool,
    pub(crate) end: End,
    pub(crate) cause: Option<io::Error>,
    /// What has been read past an error, for a report to quote.
    rest: String,
    /// What a piece has past its body. It is not parsed yet, but a report may quote it.
    lookahead: String,
    /// How much of that the text would take in, as it may end at an invalid character.
    valid_lookahead: usize,
    detected: Option<Detected>,
    label_check: Option<Box<LabelCheck>>,
    is_unchecked_copy: bool,
    /// All of the caller's text, while `text` is only the beginning that has been checked.
    given: Option<&'de str>,
    /// None once the input has ended.
    decoder: Option<Box<Decoder>>,
    /// None if the text ends at its first invalid character.
    invalid_chars: Option<Box<InvalidChars>>,
}

impl<'de> Window<'de> {
    #[inline]
    fn new(text: Cow<'de, str>, end: End) -> Self {
        Self {
            text,
            first: Point::START,
            start: 0,
            has_known_length: true,
            has_returns: false,
            end,
            cause: None,
            rest: String::new(),
            lookahead: String::new(),
            valid_lookahead: 0,
            detected: None,
            label_check: None,
            is_unchecked_copy: false,
            given: None,
            decoder: None,
            invalid_chars: None,
        }
    }

    /// For a reader of unknown length.
    pub(crate) fn for_reader() -> Self {
        Self::for_reader_of(false)
    }

    pub(crate) fn for_reader_of(has_known_length: bool) -> Self {
        Self {
            decoder: Some(Box::default()),
            has_known_length,
            ..Self::new(Cow::Owned(String::new()), End::Open)
        }
    }

    /// A window that reads only what it is given by [`supply`](Self::supply).
    pub(crate) fn paused() -> Self {
        Self { end: End::Paused, ..Self::for_reader() }
    }

    #[inline]
    pub(crate) fn for_str(text: &'de str) -> Self {
        let rest = text.strip_prefix('\u{feff}').unwrap_or(text);
        Self::whole(rest).after_mark(text.len() - rest.len())
    }

    /// For a text that a byte-order mark of this `length` has been taken from.
    #[inline]
    pub(crate) fn after_mark(mut self, length: usize) -> Self {
        self.start = length;
        self.first.offset = length;
        self
    }

    /// Never holds text back to look at what follows it.
    pub(crate) fn live(mut self) -> Self {
        self.decoder.iter_mut().for_each(|decoder| decoder.is_live = true);
        self
    }

    /// Lets the text go on past invalid characters, for a parser that goes on after an error.
    pub(crate) fn keep_invalid_chars(&mut self, binder: &Binder) {
        self.invalid_chars = Some(InvalidChars::new(binder.most_defects()));
    }

    /// A window with a copy of `text`, for values that must outlive that.
    pub(crate) fn for_copy(text: &str) -> Self {
        Self { is_unchecked_copy: true, ..Self::new(Cow::Owned(text.to_owned()), End::Eof) }
    }

    /// A window that borrows `bytes`, if they are UTF-8 throughout.
    pub(crate) fn for_slice(bytes: &'de [u8], binder: &Binder) -> Option<Self> {
        let detected = Detector::of(binder).detect_whole(bytes).ok()?;
        let is_ascii = || detected.encoding.is_ascii_compatible() && bytes.is_ascii();
        if detected.encoding != UTF_8 && !is_ascii() {
            return None;
        }
        let text = simdutf8::basic::from_utf8(&bytes[detected.mark..]).ok()?;
        Some(Self { detected: Some(detected), ..Self::whole(text) }.after_mark(detected.mark))
    }

    #[inline]
    fn whole(text: &'de str) -> Self {
        Self::new(Cow::Borrowed(text), End::Eof)
    }

    /// Takes on the options of `binder`, and checks the text that is there, or its first part. Call it
    /// before all else, and again if what a reader has given is to be read once more.
    #[inline]
    pub(crate) fn prepare(&mut self, binder: &Binder) {
        let with_invalid_chars =
            [Defect::Prolog, Defect::Trailing, Defect::ControlCharacters, Defect::InvalidBytes];
        if self.invalid_chars.is_some() {
            self.restore_invalid_chars(0);
        } else if with_invalid_chars.into_iter().any(|defect| binder.tolerated.has(defect)) {
            self.keep_invalid_chars(binder);
        }
        if let Some(decoder) = &mut self.decoder {
            decoder.detector = Detector::of(binder);
        } else if self.text.len() > PART
            && self.invalid_chars.is_none()
            && self.borrowed().is_some()
        {
            self.given = self.borrowed();
            self.text = Cow::Borrowed("");
            self.end = End::Open;
            self.widen(0);
        } else if self.borrowed().is_some() || std::mem::take(&mut self.is_unchecked_copy) {
            self.check_characters(0);
        }
    }

    /// How much of the text lies before the next invalid character that has not been passed.
    #[inline]
    pub(crate) fn valid_length(&self) -> usize {
        let Some(invalid_chars) = &self.invalid_chars else { return self.text.len() };
        let next = [InvalidCharKind::Character, InvalidCharKind::Bytes]
            .map(|kind| invalid_chars.next(kind));
        let offsets = next.into_iter().flatten().map(|it| it.at.saturating_sub(self.first.offset));
        offsets.min().unwrap_or(self.text.len())
    }

    /// The next invalid character of `kind`, if it lies before the offset `end` of the text. It is then passed.
    pub(crate) fn take_invalid_char(
        &mut self,
        kind: InvalidCharKind,
        end: usize,
    ) -> Option<InputError> {
        let InvalidChar { at, byte } = self.invalid_chars.as_ref()?.next(kind)?;
        let offset = at.checked_sub(self.first.offset).filter(|&offset| offset < end)?;
        let found = self.text[offset..].chars().next()?;
        let error_kind = match kind {
            InvalidCharKind::Character => InputErrorKind::ForbiddenCharacter(found.into()),
            InvalidCharKind::Bytes => {
                InputErrorKind::InvalidBytes { encoding: self.detected?.encoding.name(), byte }
            }
        };
        self.pass_invalid_chars(kind, offset + found.len_utf8());
        Some(InputError { kind: error_kind, at: Span::bytes(at, at) })
    }

    /// Takes back the passing of the invalid characters from the offset `from` of the text on.
    pub(crate) fn restore_invalid_chars(&mut self, from: usize) {
        if let Some(invalid_chars) = &mut self.invalid_chars {
            invalid_chars.restore(&self.text, from, self.first.offset);
        }
    }

    /// Passes all invalid characters of `kind` before the offset `end` of the text.
    pub(crate) fn pass_invalid_chars(&mut self, kind: InvalidCharKind, end: usize) {
        if let Some(invalid_chars) = &mut self.invalid_chars {
            invalid_chars.pass(kind, &self.text, end, self.first.offset);
        }
    }

    /// The text for as long as the input lives, if it is the input itself.
    #[inline]
    pub(crate) fn borrowed(&self) -> Option<&'de str> {
        match self.text {
            Cow::Borrowed(text) => Some(text),
            Cow::Owned(_) => None,
        }
    }

    /// Takes in the next part of the caller's text, and tells whether there was one. All from `needed`
    /// on will be scanned again, so the part is much longer than that.
    #[inline(never)]
    pub(crate) fn widen(&mut self, needed: usize) -> bool {
        let Some(given) = self.given else { return false };
        let known = self.text.len();
        let least = known.saturating_add(PART.max((known - needed).saturating_mul(8)));
        // Where a tag ends, nothing has to be scanned again.
        let bracket = given.as_bytes().get(least..).and_then(|rest| memchr::memchr(b'>', rest));
        let end = bracket.map_or(given.len(), |at| least + at + 1);
        let forbidden = chars::survey(&given[known..end], &mut self.has_returns);
        if forbidden.is_none() && end < given.len() {
            self.text = Cow::Borrowed(&given[..end]);
            return true;
        }
        self.text = Cow::Borrowed(given);
        self.given = None;
        self.end = End::Eof;
        if let Some(at) = forbidden {
            self.stop_at_character(known + at);
        }
        true
    }

    /// Reads once, unless the input has ended.
    pub(crate) fn read(&mut self, input: &mut dyn Read) {
        let (End::Open, Some(decoder)) = (&self.end, &mut self.decoder) else { return };
        let known = self.text.len();
        let ending = decoder.read(input, self.text.to_mut()).err();
        let invalid_bytes = std::mem::take(&mut decoder.invalid_chars);
        let detected = decoder.detected;
        self.set_detected(detected);
        self.take_in(known, &invalid_bytes, ending);
        self.check_characters(known);
    }

    fn set_detected(&mut self, detected: Option<Detected>) {
        if let (None, Some(detected)) = (self.detected, detected) {
            self.start = detected.first_offset();
            self.first.offset = self.start;
        }
        self.detected = detected;
    }

    /// Follows what the decoder has found in the text past the first `known` bytes.
    fn take_in(&mut self, known: usize, invalid_bytes: &[InvalidChar], ending: Option<Ending>) {
        let mut invalid_char = invalid_bytes.first().copied().zip(self.detected);
        if let Some(invalid_chars) = &mut self.invalid_chars {
            invalid_chars.add_bytes(invalid_bytes, &self.text, known, self.first.offset);
            invalid_char = None;
        }
        if let Some(ending) = ending {
            self.finish(ending);
        }
        if let Some((InvalidChar { at, byte }, detected)) = invalid_char {
            self.stop(
                at,
                InputErrorKind::InvalidBytes { encoding: detected.encoding.name(), byte },
            );
        }
    }

    /// Reads once if the window is paused, and pauses again.
    pub(crate) fn supply(&mut self, input: &mut dyn Read) {
        if let End::Paused = self.end {
            self.end = End::Open;
            self.read(input);
            if let End::Open = self.end {
                self.end = End::Paused;
            }
        }
    }

    fn finish(&mut self, ending: Ending) {
        self.decoder = None;
        match ending {
            Ending::Eof => self.end = End::Eof,
            Ending::Unsupported(kind) => self.stop(0, kind),
            Ending::Failed(error) => {
                let kind = error.kind();
                let message = error.to_string();
                let is_custom = error.get_ref().is_some();
                self.stop(self.text.len(), InputErrorKind::ReadFailed { kind, message, is_custom });
                self.cause = Some(error);
            }
        }
    }

    /// Makes the text reach as far past `from` as a report quotes, through any error. It must not be
    /// scanned afterwards.
    pub(crate) fn complete_line(&mut self, input: &mut dyn Read, from: usize) {
        let is_enough = |text: &str| {
            let rest = text.as_bytes().get(from..).unwrap_or_default();
            rest.len() > REACH || rest.contains(&b'\n') || rest.contains(&b'\r')
        };
        self.valid_lookahead = self.lookahead.len();
        if let Some(given) = self.given.take() {
            self.text = Cow::Borrowed(given);
        } else if !self.rest.is_empty() && !is_enough(&self.text) {
            self.text.to_mut().push_str(&std::mem::take(&mut self.rest));
        }
        let Some(mut decoder) = self.decoder.take() else { return };
        while !is_enough(&self.text) && decoder.read(input, self.text.to_mut()).is_ok() {}
    }

    /// What is known to follow the text directly.
    pub(crate) fn lookahead(&self) -> &str {
        if self.rest.is_empty() { &self.lookahead[..self.valid_lookahead] } else { "" }
    }

    /// Forgets the text before `first`.
    pub(crate) fn release(&mut self, first: Point) {
        self.text.to_mut().drain(..first.offset - self.first.offset);
        self.first = first;
        if let Some(invalid_chars) = &mut self.invalid_chars {
            invalid_chars.release(first.offset);
        }
    }

    /// Whether it was given as text or in UTF-8, so that the label `UTF-8` needs no check.
    #[inline]
    pub(crate) fn is_utf8(&self) -> bool {
        self.detected.is_none_or(|it| it.encoding == UTF_8)
    }

    /// A warning or an error if the declared encoding `label` does not fit the bytes.
    /// `at` is its place in the document.
    pub(crate) fn check_label(&mut self, label: &str, at: Span) -> Option<InputError> {
        let detected = self.detected?;
        let mismatch = detected.check(label);
        // A later label that the bytes are not read by changes nothing.
        if mismatch.is_none() || self.label_check.is_none() {
            self.label_check = detected.rests_on_label().then(|| LabelCheck::new(label, at.end));
        }
        Some(InputError { kind: mismatch?, at })
    }

    /// Whether a legacy label decides how the bytes are read.
    pub(crate) fn is_legacy(&self) -> bool {
        self.detected.is_some_and(|it| it.rests_on_label() && it.encoding != UTF_8)
    }

    #[inline]
    pub(crate) fn has_label_to_check(&self) -> bool {
        self.label_check.is_some()
    }

    /// An error or a warning if the document declares a legacy encoding, and yet its bytes up to the
    /// offset `end` of `text` look like UTF-8. It is about the text since the last call, so ask before
    /// that is released.
    pub(crate) fn check_against_label(&mut self, end: usize) -> Option<InputError> {
        let check = self.label_check.as_mut()?;

        let detected = self.detected.filter(|it| it.rests_on_label())?;
        check.check(&self.text[..end], self.first.offset, detected.encoding)
    }

    /// Ends the text at `at`, with an error of this `kind`.
    #[cold]
    fn stop(&mut self, at: usize, kind: InputErrorKind) {
        match &mut self.text {
            Cow::Borrowed(text) => {
                self.rest = text[at..].chars().take(REACH).collect();
                *text = &text[..at];
            }
            Cow::Owned(text) => self.rest.insert_str(0, &text.split_off(at)),
        }
        let end = self.first.offset + at;
        self.end = End::Error(Box::new(InputError { kind, at: Span::bytes(end, end) }));
    }

    #[cold]
    fn stop_at_character(&mut self, at: usize) {
        let code = self.text[at..].chars().next().map_or(0, u32::from);
        self.stop(at, InputErrorKind::ForbiddenCharacter(code));
    }

    fn check_characters(&mut self, from: usize) {
        if let Some(at) = chars::survey(&self.text[from..], &mut self.has_returns) {
            if let Some(invalid_chars) = &mut self.invalid_chars {
                // The survey has not looked any further.
                self.has_returns = true;
                return invalid_chars.add_character(self.first.offset + from + at);
            }
            self.stop_at_character(from + at);
        }
    }
}
