//! The part of the document that is in memory.

use std::borrow::Cow;
use std::io::{self, Read};

use super::decoder::{Decoder, Ending, Flaw};
use super::encoding::{self, Detected, Scheme};
use super::fault::{InputFault, InputProblem};
use super::mislabel::Evidence;
use crate::chars;
use crate::diagnostic::{Point, REACH, Span};

/// What comes after the text of a [`Window`].
pub(crate) enum End {
    /// The reader may have more.
    Open,
    /// More may be given later, and nothing is to be read.
    Paused,
    Eof,
    /// Something that is not text. It is reported when the parser gets there, which keeps
    /// diagnostics in document order.
    Fault(Box<InputFault>),
}

/// Text that holds only characters which XML allows. In particular it holds no NUL, so the scanner
/// can use that byte for "no more".
pub(crate) struct Window<'de> {
    pub(crate) text: Cow<'de, str>,
    /// Where `text` begins in the document.
    pub(crate) first: Point,
    /// Whether the text may hold a CR. Most documents have none, which saves looking for it.
    pub(crate) has_returns: bool,
    pub(crate) end: End,
    pub(crate) cause: Option<io::Error>,
    /// What has been read past a fault, for a report to quote.
    rest: String,
    detected: Option<Detected>,
    evidence: Evidence,
    has_warned_of_label: bool,
    /// None once the input has ended.
    decoder: Option<Box<Decoder>>,
}

impl<'de> Window<'de> {
    fn new(text: Cow<'de, str>, end: End) -> Self {
        Self {
            text,
            first: Point::START,
            has_returns: false,
            end,
            cause: None,
            rest: String::new(),
            detected: None,
            evidence: Evidence::default(),
            has_warned_of_label: false,
            decoder: None,
        }
    }

    pub(crate) fn for_reader() -> Self {
        Self { decoder: Some(Box::default()), ..Self::new(Cow::Owned(String::new()), End::Open) }
    }

    /// A window that reads only what it is given by [`supply`](Self::supply).
    pub(crate) fn paused() -> Self {
        Self { end: End::Paused, ..Self::for_reader() }
    }

    pub(crate) fn for_str(text: &'de str) -> Self {
        Self::whole(text.strip_prefix('\u{feff}').unwrap_or(text))
    }

    /// A window that borrows `bytes`, if they are UTF-8 throughout.
    pub(crate) fn for_slice(bytes: &'de [u8]) -> Option<Self> {
        let detected = encoding::detect(bytes).ok()?;
        let is_ascii = || detected.scheme == Scheme::Ascii && bytes.is_ascii();
        (detected.scheme == Scheme::Utf8 || is_ascii()).then_some(())?;
        let text = simdutf8::basic::from_utf8(&bytes[detected.mark..]).ok()?;
        Some(Self { detected: Some(detected), ..Self::whole(text) })
    }

    fn whole(text: &'de str) -> Self {
        let mut window = Self::new(Cow::Borrowed(text), End::Eof);
        window.check_characters(0);
        window
    }

    /// The text for as long as the input lives, if it is the input itself.
    #[inline]
    pub(crate) fn borrowed(&self) -> Option<&'de str> {
        match self.text {
            Cow::Borrowed(text) => Some(text),
            Cow::Owned(_) => None,
        }
    }

    /// Reads once, unless the input has ended.
    pub(crate) fn read(&mut self, input: &mut dyn Read) {
        let (End::Open, Some(decoder)) = (&self.end, &mut self.decoder) else { return };
        let known = self.text.len();
        let ending = decoder.read(input, self.text.to_mut()).err();
        (self.detected, self.evidence) = (decoder.detected, decoder.evidence);
        let flaw = decoder.flaw.take().zip(self.detected);
        if let Some(ending) = ending {
            self.finish(ending);
        }
        if let Some((Flaw { at, byte }, detected)) = flaw {
            self.stop(at, InputProblem::InvalidBytes { encoding: detected.scheme.name(), byte });
        }
        self.check_characters(known);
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
            Ending::Unsupported(format) => self.stop(0, InputProblem::UnsupportedFormat(format)),
            Ending::Failed(error) => {
                let (kind, message) = (error.kind(), error.to_string());
                let is_custom = error.get_ref().is_some();
                self.stop(self.text.len(), InputProblem::ReadFailed { kind, message, is_custom });
                self.cause = Some(error);
            }
        }
    }

    /// Makes the text reach as far past `from` as a report quotes, through any fault. It must not be
    /// scanned afterwards.
    pub(crate) fn complete_line(&mut self, input: &mut dyn Read, from: usize) {
        let is_enough = |text: &str| {
            let rest = text.as_bytes().get(from..).unwrap_or_default();
            rest.len() > REACH || rest.contains(&b'\n') || rest.contains(&b'\r')
        };
        if !self.rest.is_empty() && !is_enough(&self.text) {
            self.text.to_mut().push_str(&std::mem::take(&mut self.rest));
        }
        let Some(mut decoder) = self.decoder.take() else { return };
        while !is_enough(&self.text) && decoder.read(input, self.text.to_mut()).is_ok() {}
    }

    /// Forgets the text before `first`.
    pub(crate) fn release(&mut self, first: Point) {
        self.text.to_mut().drain(..first.offset - self.first.offset);
        self.first = first;
    }

    /// A warning or an error if the declared encoding `label` does not fit the bytes.
    pub(crate) fn check_label(&self, label: &str, at: Span) -> Option<InputFault> {
        Some(InputFault { problem: self.detected?.check(label)?, at })
    }

    /// A warning, once, if the document declares a legacy encoding and yet all its bytes up to the
    /// offset `end` of `text` are UTF-8. Ask before the text is released.
    #[inline]
    pub(crate) fn mislabel_warning(&mut self, end: usize) -> Option<InputFault> {
        if !self.evidence.suggests_utf8(self.first.offset + end) || self.has_warned_of_label {
            return None;
        }
        self.has_warned_of_label = true;
        self.evidence.warning(self.detected?.scheme.name())
    }

    /// Ends the text at `at`, because of `problem`.
    #[cold]
    fn stop(&mut self, at: usize, problem: InputProblem) {
        match &mut self.text {
            Cow::Borrowed(text) => {
                self.rest = text[at..].chars().take(REACH).collect();
                *text = &text[..at];
            }
            Cow::Owned(text) => self.rest.insert_str(0, &text.split_off(at)),
        }
        let end = self.first.offset + at;
        self.end = End::Fault(Box::new(InputFault { problem, at: Span::bytes(end, end) }));
    }

    fn check_characters(&mut self, from: usize) {
        if let Some(at) = chars::survey(&self.text[from..], &mut self.has_returns) {
            let code = self.text[from + at..].chars().next().map_or(0, u32::from);
            self.stop(from + at, InputProblem::ForbiddenCharacter(code));
        }
    }
}
