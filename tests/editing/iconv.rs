//! What an edit writes in a legacy encoding means the same to glibc's iconv.

use std::io::{Seek, Write};
use std::process::Command;

use xmlbind::Document;

const LABELS: &str = "US-ASCII IBM866 ISO-8859-1 ISO-8859-2 ISO-8859-3 ISO-8859-4 ISO-8859-5 ISO-8859-6 \
    ISO-8859-7 ISO-8859-8 ISO-8859-9 ISO-8859-10 ISO-8859-11 ISO-8859-13 ISO-8859-14 ISO-8859-15 ISO-8859-16 \
    KOI8-R KOI8-U KOI8-RU macintosh TIS-620 windows-874 windows-1250 windows-1251 windows-1252 windows-1253 \
    windows-1254 windows-1255 windows-1256 windows-1257 windows-1258 GB2312 GBK GB18030 Big5 Big5-HKSCS EUC-JP \
    ISO-2022-JP Shift_JIS windows-31J EUC-KR";

fn with_text(label: &str, text: &str) -> Vec<u8> {
    let xml = format!("<?xml version='1.0' encoding='{label}'?><a/>");
    let mut document = Document::from_bytes(xml.as_bytes()).unwrap();
    document.root_mut().set_text(text);
    document.to_bytes().unwrap()
}

#[test]
fn a_character_beyond_the_label_becomes_a_reference() {
    for (label, c) in [("EUC-KR", '똠'), ("Shift_JIS", '①'), ("Shift_JIS", '\\'), ("GB2312", '體')]
    {
        let written = with_text(label, &c.to_string());
        assert!(written.ends_with(format!("<a>&#{};</a>", u32::from(c)).as_bytes()), "{label}");
    }
    assert!(with_text("GBK", "體").ends_with(b"<a>\xF3\x77</a>"));
}

#[test]
#[ignore = "needs glibc's iconv"]
fn each_character_reads_back_through_iconv() {
    for label in LABELS.split(' ') {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        // Any other is a reference in any case.
        let last = if encoding.is_single_byte() { '\u{2600}' } else { '\u{2FFFF}' };
        let candidates = (' '..=last)
            .chain('\u{F8FF}'..='\u{FB02}')
            .filter(|c| !"\u{FFFE}\u{FFFF}".contains(*c));
        let is_mapped = |c: &char| !encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        let is_sampled =
            |c: &char| label != "GB18030" || *c <= '\u{FFFF}' || u32::from(*c) % 64 == 0;
        let text: String = candidates.filter(is_sampled).filter(is_mapped).collect();

        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&with_text(label, &text)).unwrap();
        file.rewind().unwrap();
        let output =
            Command::new("iconv").args(["-f", label, "-t", "UTF-8"]).stdin(file).output().unwrap();
        assert!(output.status.success(), "{label}: {}", String::from_utf8_lossy(&output.stderr));
        let found: String = xmlbind::from_str(str::from_utf8(&output.stdout).unwrap()).unwrap();
        assert_eq!(text.chars().zip(found.chars()).find(|(a, b)| a != b), None, "{label}");
        assert_eq!(found.len(), text.len(), "{label}");
    }
}
