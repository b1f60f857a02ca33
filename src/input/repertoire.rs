//! The characters that new text may have under a document's label.
//!
//! encoding_rs follows web browsers, and takes some labels for a larger encoding. That suits reading,
//! but what is written must mean the same to a reader that takes the label at its word, as glibc's
//! iconv does, and with it libxml2.

use std::ops::RangeInclusive;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};

use super::encoding::is_utf16;

/// The bytes of characters, as big-endian numbers, that such a reader refuses or takes for others.
type Disputed = &'static [RangeInclusive<u32>];

const C1: Disputed = &[0x80..=0x9F];
const KOI8_U: Disputed = &[0x93..=0x9F, 0xAE..=0xAE, 0xBE..=0xBE];
/// Combining marks, which iconv joins with the letter before them.
const HEBREW: Disputed = &[0xC0..=0xD2];
const VIETNAMESE: Disputed = &[0xCC..=0xCC, 0xD2..=0xD2, 0xDE..=0xDE, 0xEC..=0xEC, 0xF2..=0xF2];
#[rustfmt::skip]
const GB2312: Disputed = &[
    0xA1A4..=0xA1A4, 0xA1AA..=0xA1AA, 0xA2A1..=0xA2B0, 0xA6D9..=0xA6FE, 0xA8BB..=0xA8C4, 0xF8A1..=0xFEFE,
];
#[rustfmt::skip]
const GBK: Disputed = &[
    0xA6D9..=0xA6DF, 0xA6EC..=0xA6ED, 0xA6F3..=0xA6F3, 0xA8BC..=0xA8BC, 0xA8BF..=0xA8BF, 0xA989..=0xA995,
    0xFE50..=0xFEFE,
];
#[rustfmt::skip]
const BIG5: Disputed = &[
    0xA145..=0xA145, 0xA14E..=0xA14E, 0xA15A..=0xA15A, 0xA1C2..=0xA1C5, 0xA1E3..=0xA1E3, 0xA1F2..=0xA1F3,
    0xA1FE..=0xA247, 0xA3C0..=0xA3E1, 0xC6A1..=0xC8FE, 0xF9FE..=0xFEFE,
];
/// Six signs that Microsoft maps in its own way, and the rows that NEC and IBM have added.
#[rustfmt::skip]
const EUC_JP: Disputed = &[
    0xA1C1..=0xA1C2, 0xA1DD..=0xA1DD, 0xA1F1..=0xA1F2, 0xA2CC..=0xA2CC, 0xADA1..=0xADFE, 0xF9A1..=0xFCFE,
];
/// Like `EUC_JP`, and the bytes of `\` and `~`, which stand for `¥` and `‾`.
#[rustfmt::skip]
const SHIFT_JIS: Disputed = &[
    0x5C..=0x5C, 0x7E..=0x7E, 0x8160..=0x8161, 0x817C..=0x817C, 0x8191..=0x8192, 0x81CA..=0x81CA,
    0x8740..=0x879F, 0xED40..=0xFCFC,
];

#[derive(Debug, Clone, Copy)]
pub(super) struct Repertoire {
    encoding: &'static Encoding,
    name: &'static str,
    disputed: Disputed,
    /// Whether all bytes beyond ASCII come in pairs from 0xA1 on.
    is_euc: bool,
}

impl Repertoire {
    pub(super) const ASCII: Self = Self {
        encoding: &encoding_rs::WINDOWS_1252_INIT,
        name: "US-ASCII",
        disputed: &[0x80..=0xFF],
        is_euc: false,
    };

    /// The repertoire of `label`, which stands for `encoding`.
    pub(super) fn of(encoding: &'static Encoding, label: &[u8]) -> Self {
        let whole = Self { encoding, name: encoding.name(), disputed: &[], is_euc: false };
        if encoding == UTF_8 {
            return whole;
        }
        let label = String::from_utf8_lossy(label).trim().to_ascii_lowercase();
        let is_code_page =
            ["1252", "1254", "874", "932", "31j", "949"].iter().any(|it| label.ends_with(it));
        let without = |disputed| Self { disputed, ..whole };
        match encoding.name() {
            _ if is_code_page => whole,
            "windows-1252" if label.contains("ascii") || label.starts_with("ansi") => Self::ASCII,
            "windows-1252" => Self { name: "ISO-8859-1", ..without(C1) },
            "windows-1254" => Self { name: "ISO-8859-9", ..without(C1) },
            "windows-874" => Self { name: "ISO-8859-11", ..without(&[0x80..=0xA0]) },
            "windows-1255" => without(HEBREW),
            "windows-1258" => without(VIETNAMESE),
            "KOI8-U" => without(KOI8_U),
            "macintosh" => without(&[0xC6..=0xC6, 0xF0..=0xF0]),
            "x-mac-cyrillic" => without(&[0xFF..=0xFF]),
            "GBK" if !label.ends_with("gbk") => {
                Self { name: "GB2312", is_euc: true, ..without(GB2312) }
            }
            "GBK" | "gb18030" => without(GBK),
            "Big5" => without(BIG5),
            "EUC-JP" | "ISO-2022-JP" => without(EUC_JP),
            "Shift_JIS" => without(SHIFT_JIS),
            "EUC-KR" => Self { is_euc: true, ..whole },
            _ => whole,
        }
    }

    pub(super) fn name(self) -> &'static str {
        self.name
    }

    /// Whether `c` can be written, and reads back.
    pub(super) fn holds(self, c: char) -> bool {
        let is_disputed = |code: u32| self.disputed.iter().any(|range| range.contains(&code));
        if c.is_ascii() {
            return !is_disputed(c.into());
        } else if self.encoding == UTF_8 || is_utf16(self.encoding) {
            return true;
        }
        // Browsers give these control characters the bytes that a code page leaves undefined.
        if c.is_control() && (self.name.starts_with("windows-") || self.name == "Shift_JIS") {
            return false;
        }
        let text = c.to_string();
        let (bytes, ..) = self.encoding.encode(&text);
        let code = match *bytes {
            // Between its shifts, it has the bytes of EUC-JP without their high bits.
            [_, _, _, lead, trail, _, _, _] if self.encoding == ISO_2022_JP => {
                u32::from_be_bytes([0, 0, lead, trail]) | 0x8080
            }
            _ => bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)),
        };
        let is_private = ('\u{E000}'..='\u{F8FF}').contains(&c);
        let is_extension = self.is_euc && bytes.iter().any(|&byte| byte < 0xA1);
        !(is_private || is_extension || is_disputed(code))
            && self.encoding.decode_without_bom_handling(&bytes).0 == text
    }
}
