//! The part of the document that is in memory.

use std::borrow::Cow;
use std::io::{self, Read};

use super::decoder::{Decoder, Ending};
use super::encoding::{self, Detected, Scheme};
use crate::chars;
use crate::diagnostic::{Draft, Kind, Point, REACH, Span};

/// What comes after the text of a [`Window`].
pub(crate) enum End {
    /// The reader may have more.
    Open,
    Eof,
    /// Something that is not text. It is reported when the parser gets there, which keeps
    /// diagnostics in document order.
    Fault(Box<Draft>),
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
    /// A little of what follows a fault, for a report to quote.
    rest: String,
    detected: Option<Detected>,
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
            decoder: None,
        }
    }

    pub(crate) fn for_reader() -> Self {
        Self::new(Cow::Owned(String::new()), End::Open)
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

    /// Reads until `is_enough` holds for the whole text and the newest part of it, or to the end.
    pub(crate) fn extend(&mut self, input: &mut dyn Read, is_enough: impl Fn(&str, &str) -> bool) {
        while matches!(self.end, End::Open) {
            let known = self.text.len();
            let decoder = self.decoder.get_or_insert_default();
            let ending = decoder.read(input, self.text.to_mut()).err();
            self.detected = decoder.detected;
            match ending {
                None => {}
                Some(Ending::Eof) => self.end = End::Eof,
                Some(Ending::Undecodable(draft, rest)) => {
                    self.rest = rest;
                    self.stop(*draft, "the text is unreadable from here")
                }
                Some(Ending::Failed(error)) => {
                    let draft = Draft::new(Kind::Io, format!("reading failed: {error}"));
                    self.stop(draft, "the input was read up to here");
                    self.cause = Some(error);
                }
            }
            self.check_characters(known);
            if self.text.len() > known && is_enough(&self.text, &self.text[known..]) {
                break;
            }
        }
    }

    /// Adds what follows a fault to the text, which must not be scanned afterwards.
    pub(crate) fn reveal_rest(&mut self) {
        if !self.rest.is_empty() {
            self.text.to_mut().push_str(&std::mem::take(&mut self.rest));
        }
    }

    /// Forgets the text before `first`.
    pub(crate) fn release(&mut self, first: Point) {
        self.text.to_mut().drain(..first.offset - self.first.offset);
        self.first = first;
    }

    /// A warning or an error if the declared encoding `label` does not fit the bytes.
    pub(crate) fn check_label(&self, label: &str, span: Span) -> Option<Draft> {
        self.detected?.check(label, span)
    }

    fn stop(&mut self, draft: Draft, words: &str) {
        let end = self.first.offset + self.text.len();
        let draft =
            if draft.labels.is_empty() { draft.label(Span::bytes(end, end), words) } else { draft };
        self.end = End::Fault(Box::new(draft));
    }

    fn check_characters(&mut self, from: usize) {
        let Some(at) = chars::survey(&self.text[from..], &mut self.has_returns).map(|at| from + at)
        else {
            return;
        };
        let code = self.text[at..].chars().next().map_or(0, u32::from);
        self.rest = self.text[at..].chars().take(REACH).collect();
        match &mut self.text {
            Cow::Borrowed(text) => *text = &text[..at],
            Cow::Owned(text) => text.truncate(at),
        }
        let help = if code == 0 && at < 4 {
            "the file may be binary, or in UTF-16 without a byte-order mark: save it as UTF-8"
        } else {
            "remove it: XML has no way to hold this character, not even as `&#..;`"
        };
        let message = format!("the character U+{code:04X} is not allowed in XML");
        self.stop(
            Draft::new(Kind::Syntax, message).help(help),
            "this character cannot be seen in most editors",
        );
    }
}
