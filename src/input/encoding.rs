//! Tells a document's encoding from its first bytes.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::fault::{Format, InputProblem};
use crate::binder::Binder;
use crate::chars;
use crate::defect::Defect;

/// A declaration that does not end within this many bytes is not searched for an encoding.
const LONGEST_DECLARATION: usize = 4096;
/// Nor is one that begins later than this.
const LATEST_DECLARATION: usize = 32 << 10;

/// The names of ASCII, in their letters and digits alone.
const ASCII: [&str; 13] = [
    "ascii",
    "usascii",
    "ascii7",
    "csascii",
    "us",
    "646",
    "iso646us",
    "iso646irv1991",
    "isoir6",
    "ansix341968",
    "ansix341986",
    "cp367",
    "ibm367",
];

/// encoding_rs follows web browsers, and reads ASCII and some parts of ISO 8859 as the Windows code
/// pages that extend them. XML does not.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scheme {
    Utf8,
    Ascii,
    Latin1,
    /// A Windows code page, but with control characters at 0x80 to 0x9F.
    Iso(&'static Encoding),
    Other(&'static Encoding),
}

impl Scheme {
    fn named(label: &[u8]) -> Option<Self> {
        if label.eq_ignore_ascii_case(b"utf-8") {
            return Some(Self::Utf8);
        }
        if ASCII.contains(&essence(label).as_str()) {
            return Some(Self::Ascii);
        }
        let label = label.trim_ascii().to_ascii_lowercase();
        let encoding = match &label[..] {
            b"latin-1" => return Some(Self::Latin1),
            b"utf16" => UTF_16LE,
            label => Encoding::for_label_no_replacement(label).or_else(|| respelt(label))?,
        };
        Some(match encoding {
            it if it == UTF_8 => Self::Utf8,
            it if it == WINDOWS_1252 && !label.ends_with(b"1252") => Self::Latin1,
            it if it == WINDOWS_1254 && !label.ends_with(b"1254") => Self::Iso(it),
            it if it == WINDOWS_874 && !label.ends_with(b"874") => Self::Iso(it),
            _ => Self::Other(encoding),
        })
    }

    pub(super) fn is_utf16(self) -> bool {
        self == Self::Other(UTF_16LE) || self == Self::Other(UTF_16BE)
    }

    /// Whether bytes that are meant as UTF-8 would be read as other characters.
    pub(super) fn is_legacy(self) -> bool {
        !matches!(self, Self::Utf8 | Self::Ascii) && !self.is_utf16()
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Ascii => "US-ASCII",
            Self::Latin1 => "ISO-8859-1",
            Self::Iso(encoding) if encoding == WINDOWS_1254 => "ISO-8859-9",
            Self::Iso(_) => "ISO-8859-11",
            Self::Other(encoding) => encoding.name(),
        }
    }
}

/// The letters and digits of a label, in lower case.
fn essence(label: &[u8]) -> String {
    let kept = label.iter().filter(|byte| byte.is_ascii_alphanumeric());
    kept.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// The encoding of a label as Java, Python or Windows spell it, such as `windows_1252` or `cp874`.
fn respelt(label: &[u8]) -> Option<&'static Encoding> {
    let label = str::from_utf8(label).ok()?.replace('_', "-");
    let spellings = [
        label
            .replace("cp932", "shift_jis")
            .replace("cp936", "gbk")
            .replace("macroman", "macintosh"),
        label.replace("cp-", "windows-"),
        label.replace("cp", "windows-"),
        format!("x-{label}"),
    ];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// How the bytes of a document are read.
#[derive(Debug, Clone, Copy)]
pub(super) struct Detected {
    pub(super) scheme: Scheme,
    /// The length of the byte-order mark.
    pub(super) mark: usize,
    /// Whether the caller has named the encoding, so that the declaration does not count.
    pub(super) is_given: bool,
}

impl Detected {
    /// What is wrong with a declaration that names `label`, if anything.
    pub(super) fn check(self, label: &str) -> Option<InputProblem> {
        if self.is_given {
            return None;
        }
        let correct = if self.scheme.is_utf16() { "UTF-16" } else { self.scheme.name() };
        let declared = Scheme::named(label.as_bytes());
        let is_wide = self.scheme.is_utf16();
        let names_order =
            matches!(essence(label.as_bytes()).as_str(), "utf16le" | "utf16be" | "unicodefffe");
        if declared
            .is_some_and(|it| it == self.scheme || (it.is_utf16() && is_wide && !names_order))
        {
            return None;
        }
        let (label, found) =
            (label.to_owned(), if names_order { self.scheme.name() } else { correct });
        let bytes_win = self.mark > 0 || is_wide || declared.is_some_and(Scheme::is_utf16);
        Some(if bytes_win {
            InputProblem::WrongLabel { label, found, correct }
        } else {
            InputProblem::UnsupportedEncoding(label)
        })
    }
}

/// Finds the encoding as a binder's options say.
#[derive(Default)]
pub(super) struct Detector {
    given: Option<Arc<str>>,
    /// Whether something may stand before the declaration.
    allows_late_declaration: bool,
}

impl Detector {
    pub(super) fn of(binder: &Binder) -> Self {
        let allows_late_declaration = binder.tolerated.has(Defect::Prolog);
        Self { given: binder.encoding.clone(), allows_late_declaration }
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

    pub(super) fn detect(&self, head: &[u8]) -> Result<Detected, InputProblem> {
        let sniffed = sniff(head).map_err(InputProblem::UnsupportedFormat)?;
        let (scheme, mark) = match (sniffed, &self.given) {
            (Some(found @ (_, 1..)), _) | (Some(found), None) => found,
            (_, Some(label)) => {
                let named = Scheme::named(label.as_bytes())
                    .ok_or_else(|| InputProblem::UnsupportedGivenEncoding(label.to_string()))?;
                // "UTF-16" leaves the order of the bytes open.
                let scheme = sniffed.filter(|_| named.is_utf16()).map_or(named, |found| found.0);
                return Ok(Detected { scheme, mark: 0, is_given: true });
            }
            (None, None) => {
                let declared =
                    self.first_markup(head).and_then(declared_label).and_then(Scheme::named);
                (declared.filter(|scheme| !scheme.is_utf16()).unwrap_or(Scheme::Utf8), 0)
            }
        };
        Ok(Detected { scheme, mark, is_given: false })
    }

    /// `head` from where a declaration would begin, if that is known yet.
    fn first_markup<'a>(&self, head: &'a [u8]) -> Option<&'a [u8]> {
        if !self.allows_late_declaration {
            return Some(head);
        }
        let (early, mut at) = (&head[..head.len().min(LATEST_DECLARATION)], 0);
        loop {
            at += memchr::memchr(b'<', &early[at..])?;
            let past = |opener: usize, closer: &[u8]| {
                Some(opener + memchr::memmem::find(&early[at + opener..], closer)?)
            };
            at += match &early[at + 1..] {
                [b'?', b'x', b'm', b'l', ..=b' ', ..] => return Some(&head[at..]),
                [b'?', ..] => past(2, b"?>")?,
                [b'!', b'-', b'-', ..] => past(4, b"-->")?,
                [] | b"!" | b"!-" => return None,
                [b'!' | b'A'..=b'Z' | b'_' | b'a'..=b'z', ..] => return Some(&head[at..]),
                _ => 1,
            };
        }
    }
}

/// The encoding and the length of its mark, if the first four bytes tell them.
fn sniff(head: &[u8]) -> Result<Option<(Scheme, usize)>, Format> {
    Ok(Some(match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(Format::Utf32),
        [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..] => return Err(Format::Utf32),
        [0x4C, 0x6F, 0xA7, 0x94, ..] => return Err(Format::Ebcdic),
        [0x1F, 0x8B, ..] => return Err(Format::Gzip),
        [b'P', b'K', 3, 4, ..] => return Err(Format::Zip),
        [b'b', b'p', b'l', b'i', ..] => return Err(Format::BinaryPlist),
        [0xEF, 0xBB, 0xBF, ..] => (Scheme::Utf8, 3),
        [0xFF, 0xFE, ..] => (Scheme::Other(UTF_16LE), 2),
        [0xFE, 0xFF, ..] => (Scheme::Other(UTF_16BE), 2),
        [b'<', 0, _, 0, ..] => (Scheme::Other(UTF_16LE), 0),
        [0, b'<', 0, _, ..] => (Scheme::Other(UTF_16BE), 0),
        _ => return Ok(None),
    }))
}

/// A loose reading, as the parser checks the declaration once there is text.
fn declared_label(head: &[u8]) -> Option<&[u8]> {
    let rest = head[..head.len().min(LONGEST_DECLARATION)].strip_prefix(b"<?xml")?;
    chars::is_space(*rest.first()?).then_some(())?;
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let keyword = declaration.windows(8).position(|word| word == b"encoding")?;
    declaration[keyword..].split(|byte| b"\"'".contains(byte)).nth(1)
}
