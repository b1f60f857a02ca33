//! Turns finished markup into the bytes of an encoding other than UTF-8.

use std::ops::Range;

use foldhash::HashMap;

use super::error::{Outcome, WriteError};
use super::escape;
use crate::input::Codec;
use crate::parse::lossless::{self, Attributes, Markup, Section, Site};

/// Encodes one document, which may come in pieces that end between two tags.
pub(super) struct Transcoder {
    codec: Codec,
    /// What the codec has said of each character, as it is slow to ask.
    holds: HashMap<char, bool>,
    /// The same for ASCII, which is most of any document.
    holds_ascii: [bool; 128],
    /// Whether a reader could take all bytes so far for UTF-8 under a wrong label.
    may_look_like_utf8: bool,
    has_begun: bool,
}

impl Transcoder {
    /// The one for the encoding `label`. UTF-8 needs none.
    pub(super) fn of(label: &str) -> Outcome<Option<Self>> {
        let codec = Codec::of_label(label).ok_or(WriteError::UnknownEncoding(label))?;
        let holds_ascii = std::array::from_fn(|byte| codec.holds(char::from(byte as u8)));
        Ok((!codec.is_utf8()).then(|| Self {
            codec,
            holds: HashMap::default(),
            holds_ascii,
            may_look_like_utf8: !codec.is_utf16(),
            has_begun: false,
        }))
    }

    /// Appends the next piece of the document to `bytes`. After an error nothing has changed.
    pub(super) fn encode(&mut self, markup: &str, bytes: &mut Vec<u8>) -> Outcome {
        let before = self.may_look_like_utf8;
        let text =
            self.with_references(markup).inspect_err(|_| self.may_look_like_utf8 = before)?;
        if !self.has_begun && self.codec.is_utf16() {
            bytes.extend(self.codec.encode("\u{feff}"));
        }
        self.has_begun = true;
        bytes.extend(self.codec.encode(&text));
        Ok(())
    }

    /// `markup` with a reference for each character that cannot stand for itself.
    fn with_references(&mut self, markup: &str) -> Outcome<String> {
        let mut text = String::with_capacity(markup.len());
        let mut reached = 0;
        for (site, range) in texts(markup) {
            self.push_syntax(&markup[reached..range.start], &mut text)?;
            reached = range.end;
            self.push_text(&markup[range], site, &mut text);
        }
        self.push_syntax(&markup[reached..], &mut text)?;
        Ok(text)
    }

    fn holds(&mut self, c: char) -> bool {
        match self.holds_ascii.get(c as usize) {
            Some(holds) => *holds,
            None => *self.holds.entry(c).or_insert_with(|| self.codec.holds(c)),
        }
    }

    /// For names, processing instructions and the DOCTYPE, which have no references.
    fn push_syntax(&mut self, syntax: &str, out: &mut String) -> Outcome {
        if let Some(character) = syntax.chars().find(|&c| !self.holds(c)) {
            return Err(WriteError::Unencodable { character, encoding: self.codec.name() }.into());
        }
        out.push_str(syntax);
        Ok(())
    }

    /// For text that has been escaped for `site`.
    fn push_text(&mut self, mut rest: &str, site: Site, out: &mut String) {
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|c: char| c.is_ascii() != first.is_ascii());
            let (run, after) = rest.split_at(end.unwrap_or(rest.len()));
            let is_in_doubt = !first.is_ascii() && self.is_in_doubt(run);
            for c in run.chars() {
                if !is_in_doubt && self.holds(c) {
                    out.push(c)
                } else {
                    escape::reference_at(site, c, out)
                }
            }
            rest = after;
        }
    }

    /// Whether the bytes of `run`, which has no ASCII, would make the document look like UTF-8. A load
    /// refuses that. Once some bytes are not UTF-8, none after them can mislead.
    fn is_in_doubt(&mut self, run: &str) -> bool {
        if !self.may_look_like_utf8 {
            return false;
        }
        let spelt: String = run.chars().map(|c| if self.holds(c) { c } else { '&' }).collect();
        let bytes = self.codec.encode(&spelt);
        self.may_look_like_utf8 = str::from_utf8(&bytes).is_ok();
        self.may_look_like_utf8 && !bytes.is_ascii()
    }
}

/// The parts of `markup` that can hold references, in order.
fn texts(markup: &str) -> impl Iterator<Item = (Site, Range<usize>)> {
    let mut reached = 0;
    lossless::markup(markup, 0..markup.len()).flat_map(move |(kind, at)| {
        let before = (Site::Content, reached..at.start);
        reached = at.end;
        let is_start = matches!(kind, Markup::StartTag | Markup::EmptyTag);
        let attributes = is_start.then(|| Attributes::of(markup, at.start)).into_iter().flatten();
        let values = attributes.map(|it| (Site::of(markup, &it), it.value));
        let cdata = (kind == Markup::Section(Section::Cdata)).then(|| {
            (
                Site::Cdata,
                at.start + Section::Cdata.opener().len()..at.end - Section::Cdata.closer().len(),
            )
        });
        [before].into_iter().chain(values).chain(cdata)
    })
}
