//! The characters that new text may have under a document's label.
//!
//! encoding_rs follows web browsers, and takes some labels for a larger encoding. That suits reading,
//! but what is written must mean the same to a reader that takes the label at its word.

use encoding_rs::{Encoding, UTF_8, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::encoding::is_utf16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Repertoire {
    Ascii,
    /// A part of ISO 8859, which lacks what its Windows code page has at 0x80 to 0x9F.
    Iso(&'static Encoding, &'static str),
    Whole(&'static Encoding),
}

impl Repertoire {
    /// That of `label`, which stands for `encoding`.
    pub(super) fn of(encoding: &'static Encoding, label: &[u8]) -> Self {
        let label = String::from_utf8_lossy(label).trim().to_ascii_lowercase();
        let is_code_page = ["1252", "1254", "874"].iter().any(|number| label.ends_with(number));
        match encoding {
            _ if is_code_page => Self::Whole(encoding),
            it if it == WINDOWS_1252 && (label.contains("ascii") || label.starts_with("ansi")) => {
                Self::Ascii
            }
            it if it == WINDOWS_1252 => Self::Iso(it, "ISO-8859-1"),
            it if it == WINDOWS_1254 => Self::Iso(it, "ISO-8859-9"),
            it if it == WINDOWS_874 => Self::Iso(it, "ISO-8859-11"),
            _ => Self::Whole(encoding),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ascii => "US-ASCII",
            Self::Iso(_, name) => name,
            Self::Whole(encoding) => encoding.name(),
        }
    }

    /// Whether `c` can be written, and reads back.
    pub(super) fn holds(self, c: char) -> bool {
        let encoding = match self {
            _ if c.is_ascii() => return true,
            Self::Ascii => return false,
            Self::Whole(encoding) if encoding == UTF_8 || is_utf16(encoding) => return true,
            Self::Iso(encoding, _) | Self::Whole(encoding) => encoding,
        };
        let text = c.to_string();
        let (bytes, ..) = encoding.encode(&text);
        let is_extension = matches!((self, &*bytes), (Self::Iso(..), [0x80..=0x9F]));
        !is_extension && encoding.decode_without_bom_handling(&bytes).0 == text
    }
}
