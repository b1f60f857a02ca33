//! Tells a document's encoding from its first bytes.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::error::{Format, InputErrorKind};
use super::mislabel::Evidence;
use crate::binder::Binder;
use crate::chars;
use crate::defect::Defect;
use crate::parse::lossless::Section;

/// A declaration that does not end within this many bytes is not searched for an encoding.
const LONGEST_DECLARATION: usize = 4096;
/// Nor is one that begins later than this.
const LATEST_DECLARATION: usize = 32 << 10;

/// The encoding of `label`, which may have other separators than encoding_rs knows, as in `latin-1`.
pub(super) fn named(label: &[u8]) -> Option<&'static Encoding> {
    let label = str::from_utf8(label).ok()?;
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['_', '-'], "")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

pub(super) fn is_utf16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// How the bytes of a document are read.
#[derive(Debug, Clone, Copy)]
pub(super) struct Detected {
    pub(super) encoding: &'static Encoding,
    /// The length of the byte-order mark.
    pub(super) mark: usize,
    /// Whether the caller has named the encoding, so that the declaration does not count.
    is_given: bool,
    /// The declared encoding, if the bytes are read as UTF-8 against it.
    overruled: Option<&'static Encoding>,
}

impl Detected {
    pub(super) const fn new(encoding: &'static Encoding, mark: usize) -> Self {
        Self { encoding, mark, is_given: false, overruled: None }
    }

    /// The offset of the first character. Only in UTF-8 do offsets count the bytes as they are given.
    pub(super) fn first_offset(self) -> usize {
        if self.encoding == UTF_8 { self.mark } else { 0 }
    }

    /// Whether only the declaration says what the bytes beyond ASCII are, and may be wrong in that.
    pub(super) fn rests_on_label(self) -> bool {
        let is_legacy = self.encoding != UTF_8 && !is_utf16(self.encoding);
        !self.is_given && (is_legacy || self.overruled.is_some())
    }

    /// UTF-8, if `bytes` are that against their label.
    pub(super) fn corrected(self, bytes: &[u8]) -> Self {
        if !self.rests_on_label() || !Evidence::is_utf8(bytes, self.encoding) {
            return self;
        }
        Self { encoding: UTF_8, overruled: Some(self.encoding), ..self }
    }

    /// What is wrong with a declaration that names `label`, if anything.
    pub(super) fn check(self, label: &str) -> Option<InputErrorKind> {
        let declared = named(label.as_bytes());
        let is_wide = is_utf16(self.encoding);
        let names_order = declared == Some(UTF_16BE) || label.to_ascii_lowercase().ends_with("le");
        let fits = |declared: &'static Encoding| {
            [Some(self.encoding), self.overruled].contains(&Some(declared))
                || (is_utf16(declared) && is_wide && !names_order)
        };
        if self.is_given || declared.is_some_and(fits) {
            return None;
        }
        let label = label.to_owned();
        if self.mark == 0 && !is_wide && !declared.is_some_and(is_utf16) {
            return Some(InputErrorKind::UnsupportedEncoding(label));
        }
        let correct = if is_wide { "UTF-16" } else { self.encoding.name() };
        let found = if names_order { self.encoding.name() } else { correct };
        Some(InputErrorKind::WrongLabel { label, found, correct })
    }
}

/// Finds the encoding as a binder's options say.
#[derive(Default)]
pub(super) struct Detector {
    given: Option<Arc<str>>,
    /// Whether something may come before the declaration.
    allows_late_declaration: bool,
    /// Whether bytes that are UTF-8 overrule a legacy label.
    pub(super) corrects_label: bool,
}

impl Detector {
    pub(super) fn of(binder: &Binder) -> Self {
        let allows_late_declaration = binder.tolerated.has(Defect::Prolog);
        let corrects_label = binder.tolerated.has(Defect::WrongEncoding);
        Self { given: binder.encoding.clone(), allows_late_declaration, corrects_label }
    }

    /// Whether `head` is enough of the document for [`detect`](Self::detect).
    pub(super) fn is_enough(&self, head: &[u8]) -> bool {
        let is_whole = |rest: &[u8]| {
            !rest.starts_with(b"<?xm") || rest.len() >= LONGEST_DECLARATION || rest.contains(&b'>')
        };
        // No signature begins with a tag of one letter, which may be all that a live source sends.
        (head.len() >= 4 || matches!(head, [b'<', b'A'..=b'z', b'>']))
            && (self.given.is_some()
                || !matches!(sniff(head), Ok(None))
                || self.first_markup(head).map_or(head.len() >= LATEST_DECLARATION, is_whole))
    }

    /// The encoding of a document that begins with `head`.
    pub(super) fn detect(&self, head: &[u8]) -> Result<Detected, InputErrorKind> {
        let sniffed = sniff(head).map_err(InputErrorKind::UnsupportedFormat)?;
        match (sniffed, &self.given) {
            (Some(found), given) if found.mark > 0 || given.is_none() => Ok(found),
            (_, Some(label)) => {
                let unknown = || InputErrorKind::UnsupportedGivenEncoding(label.to_string());
                let given = named(label.as_bytes()).ok_or_else(unknown)?;
                // "UTF-16" leaves the order of the bytes open.
                let encoding = sniffed.filter(|_| is_utf16(given)).map_or(given, |it| it.encoding);
                Ok(Detected { is_given: true, ..Detected::new(encoding, 0) })
            }
            _ => {
                let declared = self.label(head).and_then(named).filter(|it| !is_utf16(it));
                Ok(Detected::new(declared.unwrap_or(UTF_8), 0))
            }
        }
    }

    /// The encoding of the document that is all of `bytes`.
    pub(super) fn detect_whole(&self, bytes: &[u8]) -> Result<Detected, InputErrorKind> {
        let detected = self.detect(bytes)?;
        Ok(if self.corrects_label { detected.corrected(bytes) } else { detected })
    }

    /// The label that the caller has given, or else the one that `head` declares.
    pub(super) fn label<'a>(&'a self, head: &'a [u8]) -> Option<&'a [u8]> {
        let given = self.given.as_deref().map(str::as_bytes);
        given.or_else(|| declared_label(self.first_markup(head)?))
    }

    /// `head` from where a declaration would begin, if that is known yet.
    fn first_markup<'a>(&self, head: &'a [u8]) -> Option<&'a [u8]> {
        if !self.allows_late_declaration {
            return Some(head);
        }
        let early = &head[..head.len().min(LATEST_DECLARATION)];
        let mut at = 0;
        loop {
            at += memchr::memchr(b'<', &early[at..])?;
            let rest = &early[at..];
            let is_declaration = matches!(rest, [b'<', b'?', b'x', b'm', b'l', ..=b' ', ..]);
            if let Some(section @ (Section::Comment | Section::Instruction)) = Section::at(rest)
                && !is_declaration
            {
                at += section.length(rest)?;
                continue;
            }
            match &rest[1..] {
                [] | b"!" | b"!-" => return None,
                [b'?' | b'!' | b'A'..=b'Z' | b'_' | b'a'..=b'z', ..] => return Some(&head[at..]),
                _ => at += 1,
            }
        }
    }
}

/// The encoding and the length of its mark, if the first four bytes tell them.
fn sniff(head: &[u8]) -> Result<Option<Detected>, Format> {
    Ok(Some(match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(Format::Utf32),
        [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..] => return Err(Format::Utf32),
        [0x4C, 0x6F, 0xA7, 0x94, ..] => return Err(Format::Ebcdic),
        [0x1F, 0x8B, ..] => return Err(Format::Gzip),
        [b'P', b'K', 3, 4, ..] => return Err(Format::Zip),
        [b'b', b'p', b'l', b'i', ..] => return Err(Format::BinaryPlist),
        [0xEF, 0xBB, 0xBF, ..] => Detected::new(UTF_8, 3),
        [0xFF, 0xFE, ..] => Detected::new(UTF_16LE, 2),
        [0xFE, 0xFF, ..] => Detected::new(UTF_16BE, 2),
        [b'<', 0, _, 0, ..] => Detected::new(UTF_16LE, 0),
        [0, b'<', 0, _, ..] => Detected::new(UTF_16BE, 0),
        _ => return Ok(None),
    }))
}

/// A loose reading, as the parser checks the declaration once there is text.
fn declared_label(head: &[u8]) -> Option<&[u8]> {
    let rest = head[..head.len().min(LONGEST_DECLARATION)].strip_prefix(b"<?xml")?;
    if !chars::is_space(*rest.first()?) {
        return None;
    }
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let keyword = declaration.windows(8).position(|word| word == b"encoding")?;
    declaration[keyword..].split(|byte| b"\"'".contains(byte)).nth(1)
}
