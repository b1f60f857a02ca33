//! Bytes outside an edit stay, and new text is spelt in the document's encoding.

use xmlbind::{Binder, Document, Element, Kind};

fn declared(label: &str, body: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?>").as_bytes(), body].concat()
}

#[track_caller]
fn with_text(bytes: &[u8], text: &str) -> Vec<u8> {
    let mut document = Document::from_bytes(bytes).unwrap();
    assert_eq!(document.to_bytes().unwrap(), bytes);
    document.root_mut().child_mut("b").unwrap().set_text(text);
    document.to_bytes().unwrap()
}

#[test]
fn a_character_that_the_encoding_lacks_becomes_a_reference() {
    let cases: [(&str, &[u8], &str, &[u8]); 7] = [
        ("ISO-8859-1", b"\xE9\x80", "é€", b"\xE9&#8364;"),
        ("windows-1252", b"\x80", "é€ł", b"\xE9\x80&#322;"),
        ("ISO-8859-9", b"\x80", "ğ€", b"\xF0&#8364;"),
        ("US-ASCII", b"&#233;", "é", b"&#233;"),
        // Encoding its text would give other bytes for the first two, and a backslash for the yen.
        ("Shift_JIS", b"\x87\x90\xED\x40", "あ¥", b"\x82\xA0&#165;"),
        ("GB18030", b"\x80\x81\x30\x81\x30", "中", b"\xD6\xD0"),
        ("ISO-2022-JP", b"\x1B$@$\"\x1B(J", "い", b"\x1B$B$$\x1B(J"),
    ];
    for (label, kept, text, spelt) in cases {
        let whole = |value: &[u8]| {
            declared(label, &[b"<a>", kept, b"<b>", value, b"</b>", kept, b"</a>"].concat())
        };
        let found = with_text(&whole(b"1"), text);
        assert_eq!(
            found.escape_ascii().to_string(),
            whole(spelt).escape_ascii().to_string(),
            "{label}"
        );
    }
}

#[test]
fn utf_16_keeps_its_mark_and_its_order() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let encoded = |text: &str| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        for mark in ["\u{feff}", ""] {
            let xml = format!("{mark}<a k='🦀'><b>é1</b>語</a>");
            assert_eq!(with_text(&encoded(&xml), "é🦀"), encoded(&xml.replace('1', "🦀")));
        }
    }
}

#[test]
fn any_text_reads_back_in_every_place_and_encoding() {
    let pieces = [
        "]]>", "]", ">", "'", "\"", "<b/>", "&amp;", "\r\n", "\t", "é", "あ", "い", "🦀", "\u{85}",
        "-->", " ", "\\",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for label in ["UTF-8", "ISO-8859-1", "Shift_JIS", "ISO-2022-JP", "EUC-KR", "US-ASCII"] {
        let mut bytes = declared(label, b"<a s='' d=\"\">\r\n<b/><c><![CDATA[]]></c></a>");
        for _ in 0..60 {
            let text: String =
                (0..random.usize(..5)).map(|_| random.choice(pieces).unwrap()).collect();
            let mut document = Document::from_bytes(&bytes).unwrap();
            let root = document.root_mut();
            ["s", "d"].into_iter().for_each(|name| root.set_attribute(name, &text));
            root.children_mut().for_each(|child| child.set_text(&text));
            bytes = document
                .to_bytes()
                .unwrap_or_else(|it| panic!("{label} {text:?} {}: {it}", bytes.escape_ascii()));
            assert_eq!(&xmlbind::from_slice::<Element>(&bytes).unwrap(), document.root());
        }
    }
}

#[test]
fn a_name_that_the_encoding_lacks_is_an_error() {
    let mut document = Document::from_bytes(&declared("ISO-8859-1", b"<a/>")).unwrap();
    document.root_mut().rename("語");
    assert_eq!(document.to_bytes().unwrap_err().diagnostics()[0].kind(), Kind::Encoding);
}

#[test]
fn a_string_gives_bytes_that_match_its_label() {
    let saved = |label: &str, text: &str| {
        let xml = format!("<?xml version='1.0' encoding='{label}'?><a k='{text}'/>");
        let mut document = Document::parse(&xml).unwrap();
        document.root_mut().set_text("é€");
        let bytes = document.to_bytes().unwrap();
        let loaded = Binder::default().load_slice::<Element>(&bytes).unwrap();
        assert!(loaded.warnings().is_empty() && loaded.value() == document.root());
        bytes
    };
    assert_eq!(saved("latin1", "é"), declared("latin1", b"<a k='\xE9'>\xE9&#8364;</a>"));
    assert_eq!(saved("latin1", "語"), declared("UTF-8", "<a k='語'>é&#8364;</a>".as_bytes()));
    assert!(saved("utf-16", "é").starts_with(b"\xFF\xFE<\0"));
}

#[test]
fn no_edit_gives_bytes_that_a_load_would_take_for_a_wrong_label() {
    assert!(
        with_text(&declared("latin1", b"<a><b/></a>"), "MÃ¼ller")
            .ends_with(b"M&#195;&#188;ller</b></a>")
    );
    let mut document =
        Document::from_bytes(&declared("latin1", b"<a k='\xE9'>\xC3\xBC</a>")).unwrap();
    document.root_mut().remove_attribute("k");
    assert_eq!(document.to_bytes().unwrap_err().diagnostics()[0].kind(), Kind::Encoding);
}

#[test]
fn the_encoding_of_the_binder_holds() {
    let mut document =
        Binder::builder().encoding("windows-1252").build().from_bytes(b"<a>\x80</a>").unwrap();
    document.root_mut().set_text("€é");
    assert_eq!(document.to_bytes().unwrap(), b"<a>\x80\xE9</a>");
}
