//! The options that receivers demand: what each writes, and that it reads back equal.

use std::io::{Seek, Write};
use std::process::Command;

use xmlbind::{Binder, Doctype, Element, Error, QName, Writer, bind};

use crate::support::common::XSI;
use crate::support::writing::{Whole, assert_reads};

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, namespace = "urn:bill", prefix(b = "urn:basic"))]

    <bill => Bill(
        attribute currency: String = "EUR",
        attribute issuer: Option<String> as "b:issuer",
        attribute kind: QName = QName::new("urn:basic", "plain"),
        required note: String as "b:note",
        optional terms: Terms = Terms::new(30, "net".into()),
        multiple lines: Vec<Line>,
    )>
    <terms => Terms(attribute days: u8 = 30, optional rule: String as "b:rule" = "net")>
    <"b:line" => Line(attribute count: u8 = 1, #[xml(cdata)] required title: String)>
}

fn bill(text: &str) -> Bill {
    let lines = vec![Line::new(1, text.into()), Line::new(2, "b".into())];
    let kind = QName::new("urn:basic", "plain");
    Bill::new(
        "EUR".into(),
        Some(text.into()),
        kind,
        text.into(),
        Terms::new(30, "net".into()),
        lines,
    )
}

/// Texts that some encodings lack, or that would look like UTF-8 in them.
const TEXTS: [&str; 5] = ["a", "é€ <&> \\~ ]]> 🦀\r\n", "Ã© Ã¼", "日本語 ① 똠 ]]é>", "Жук \u{85}"];

const ENCODINGS: [&str; 12] = [
    "utf-8",
    "UTF-16",
    "UTF-16BE",
    "US-ASCII",
    "ISO-8859-1",
    "ISO-8859-15",
    "windows-1252",
    "KOI8-R",
    "Shift_JIS",
    "ISO-2022-JP",
    "EUC-KR",
    "GB2312",
];

/// A writer for each option, and one with them all.
fn writers() -> Vec<Writer> {
    let new = Writer::builder;
    let mut all = vec![
        new().standalone(true).build(),
        new().doctype(Doctype::name_only()).build(),
        new().doctype(Doctype::system("a \"b\".dtd")).standalone(false).build(),
        new().doctype(Doctype::public("-//A//Bill's 1.0//EN", "bill.dtd")).build(),
        new().instruction("xml-stylesheet", "href='a.css' <b>").instruction("empty", "").build(),
        new().schema_location("urn:bill", "a&b.xsd").schema_location("", "c d.xsd").build(),
        new().schema_location("urn:bill", "a.xsd").prefix("xsi", "urn:other").build(),
        new().default_namespaces(true).build(),
        new().omit_defaults(true).build(),
        new()
            .encoding("ISO-8859-1")
            .indent("\t")
            .standalone(false)
            .doctype(Doctype::system("é.dtd"))
            .instruction("é", "é")
            .schema_location("urn:bill", "€.xsd")
            .default_namespaces(true)
            .omit_defaults(true)
            .build(),
    ];
    all.extend(ENCODINGS.map(|label| new().encoding(label).build()));
    all
}

/// Checks that `read` gives the value back from what each writer makes of it, also as a stream.
fn check_all(read: impl Fn(&[u8]) -> Vec<u8>) {
    bind! { #[derive(Debug, PartialEq)] <bills => Bills(multiple bills: Vec<Bill> in "year")> }

    for writer in writers() {
        let mut stream = writer.stream(Vec::new(), &[Element::new("bills")]).unwrap();
        stream.open(&Element::new("year")).unwrap();
        for bill in TEXTS.map(bill) {
            let bytes = read(&writer.to_bytes(&bill).unwrap());
            assert_eq!(xmlbind::from_slice::<Bill>(&bytes).unwrap(), bill, "{writer:?}");
            stream.write(&bill).unwrap();
        }
        let bytes = read(&stream.finish().unwrap());
        let strict = Binder::builder().deny_warnings(true).build();
        let loaded = strict.load_reader::<Bills>(&bytes[..]).unwrap();
        assert_eq!(loaded.value().bills(), TEXTS.map(bill), "{writer:?}");
    }
}

#[test]
fn each_option_reads_back_equal() {
    check_all(<[u8]>::to_vec);
}

#[test]
#[ignore = "needs xmllint"]
fn each_option_reads_back_equal_through_libxml2() {
    check_all(|bytes| {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        file.rewind().unwrap();
        let arguments = ["--nonet", "--dropdtd", "--encode", "UTF-8", "-"];
        let output = Command::new("xmllint").args(arguments).stdin(file).output().unwrap();
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaints.is_empty(), "{complaints}");
        output.stdout
    });
}

#[test]
fn the_prolog_has_its_parts_in_order() {
    let writer = Writer::builder()
        .doctype(Doctype::public("-//A//EN", "a.dtd"))
        .instruction("go", "now")
        .standalone(false)
        .schema_location("urn:a", "old.xsd")
        .schema_location("urn:a", "a.xsd")
        .schema_location("urn:b", "b.xsd")
        .prefix("a", "urn:a")
        .build();
    let expected = format!(
        r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<?go now?>
<!DOCTYPE a:r PUBLIC "-//A//EN" "a.dtd">
<a:r xmlns:a="urn:a" xmlns:xsi="{XSI}" xsi:schemaLocation="urn:a a.xsd urn:b b.xsd"/>"#
    );
    assert_eq!(writer.to_string(&Element::new("{urn:a}r")).unwrap(), expected);
}

#[test]
fn an_encoding_writes_what_it_holds_and_references_for_the_rest() {
    let latin = Writer::builder().encoding("ISO-8859-1").build();
    let bytes =
        latin.to_bytes(&Element::new("é").with_attribute("a", "Ã©").with_text("é€Ã©")).unwrap();
    let expected = b"<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<\xE9 a=\"&#195;&#169;\">\xE9&#8364;\xC3\xA9</\xE9>";
    assert_eq!(bytes, expected);
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    latin.to_path(&file, &Element::new("é")).unwrap();
    assert!(std::fs::read(&file).unwrap().ends_with(b"<\xE9/>"));
    for (label, text) in
        [("windows-1252", "\u{9d}"), ("windows-1250", "\u{81}"), ("Shift_JIS", "\u{80}")]
    {
        let writer = Writer::builder().encoding(label).build();
        let bytes = writer.to_bytes(&Element::new("a").with_text(text)).unwrap();
        assert!(bytes.is_ascii(), "{label}");
        assert_eq!(xmlbind::from_slice::<String>(&bytes).unwrap(), text);
    }
    let wide = Writer::builder().encoding("UTF-16").build();
    assert!(wide.to_bytes(&Element::new("a")).unwrap().starts_with(b"\xFF\xFE<\0?\0"));
}

#[test]
fn an_option_that_would_break_the_document_is_an_error() {
    let new = Writer::builder;
    let root = Element::new("ж").with_attribute(&format!("{{{XSI}}}schemaLocation"), "a b");
    for (writer, words) in [
        (new().encoding("latin-99").build(), "`latin-99` is not known"),
        (new().encoding(" utf-8").build(), "is not known"),
        (new().encoding("ISO-8859-1").build(), "ISO-8859-1 cannot hold the character U+0436"),
        (new().instruction("XML", "").build(), "other than `xml`"),
        (new().instruction("a", "?><b/>").build(), "neither hold `?>`"),
        (new().instruction("a", "\0").build(), "U+0000"),
        (new().doctype(Doctype::system("'\"")).build(), "both kinds of quote"),
        (new().doctype(Doctype::public("\"", "a")).build(), "public identifier"),
        (new().schema_location("urn:a", "a b").build(), "holds white space"),
        (
            new().schema_location("urn:a", "a").build(),
            "`xsi:schemaLocation` would be written twice",
        ),
    ] {
        let streamed = writer.stream(Vec::new(), std::slice::from_ref(&root)).unwrap_err();
        for error in [writer.to_bytes(&root).unwrap_err(), streamed] {
            assert!(error.to_string().contains(words), "{error}");
        }
    }
    let error = new().encoding("UTF-16").build().to_string(&root).unwrap_err();
    assert_eq!(error.diagnostics()[0].help(), ["call `to_bytes`, `to_writer` or `to_path`"]);
}

#[track_caller]
fn written_by<T: Whole>(writer: &Writer, value: &T) -> String {
    let xml = writer.to_string(value).unwrap();
    assert_reads(&xml, value);
    xml
}

#[test]
fn default_namespaces_leave_prefixes_to_attributes_and_to_the_callers_choice() {
    let options = Writer::builder().default_namespaces(true).omit_defaults(true);
    let expected = concat!(
        r#"<bill xmlns="urn:bill" xmlns:b="urn:basic" b:issuer="a"><note xmlns="urn:basic">a</note>"#,
        r#"<line xmlns="urn:basic"><title xmlns="urn:bill"><![CDATA[a]]></title></line>"#,
        r#"<line xmlns="urn:basic" count="2"><title xmlns="urn:bill"><![CDATA[b]]></title></line></bill>"#,
    );
    assert_eq!(written_by(&options.build(), &bill("a")), expected);
    let chosen = Writer::builder().default_namespaces(true).prefix("c", "urn:basic").build();
    assert!(written_by(&chosen, &bill("a")).contains("<c:note>a</c:note>"));
}

#[test]
fn a_default_stays_where_its_absence_would_change_the_value() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]

        <r => Root(
            attribute kind: QName = QName::new("urn:a", "k"),
            optional first: u8 as "n" = 1,
            optional second: u8 as "n" = 2,
            optional size: Option<Size>,
            #[xml(empty = none)] optional inner: Option<Inner>,
            optional last: u8 in "w" = 3,
        )>
        group Size(attribute width: u8 = 4)
        <inner => Inner(optional depth: u8 in "w" = 5)>
    }

    let root =
        Root::new(QName::new("urn:b", "k"), 1, 9, Some(Size::new(4)), Some(Inner::new(5)), 3);
    let expected = r#"<r xmlns:ns1="urn:b" kind="ns1:k" width="4"><n>1</n><n>9</n><inner><w><depth>5</depth></w></inner></r>"#;
    assert_eq!(written_by(&Writer::builder().omit_defaults(true).build(), &root), expected);
}

#[test]
fn a_stream_opens_and_closes_parents() -> Result<(), Error> {
    let item = |name: &str| Element::new(name).with_attribute("{urn:p}p:id", "1");
    let writer = Writer::builder().indent(" ").encoding("US-ASCII").build();
    let mut stream = writer.stream(Vec::new(), &[Element::new("root"), Element::new("head")])?;
    stream.write(&Element::new("title"))?;
    stream.close()?;
    stream.open(&item("group"))?;
    stream.write(&item("a"))?;
    assert!(stream.write(&item("é")).is_err());
    assert!(stream.open(&item("é")).is_err());
    let error = stream.open(&Element::new("bad").with_text("\0")).unwrap_err();
    assert_eq!(error.diagnostics()[0].path(), "/root/group/bad[2]");
    stream.open(&Element::new("{urn:q}inner"))?;
    stream.write(&item("b"))?;
    stream.close()?;
    stream.close()?;
    assert!(stream.close().is_err());
    stream.write(&item("c"))?;
    stream.open(&Element::new("last"))?;
    stream.write(&Element::new("d"))?;
    let expected = r#"<?xml version="1.0" encoding="US-ASCII"?>
<root>
 <head>
  <title/>
 </head>
 <group xmlns:p="urn:p" p:id="1">
  <a p:id="1"/>
  <inner xmlns="urn:q">
   <b xmlns="" p:id="1"/>
  </inner>
 </group>
 <c xmlns:p="urn:p" p:id="1"/>
 <last>
  <d/>
 </last>
</root>
"#;
    assert_eq!(String::from_utf8(stream.finish()?).unwrap(), expected);
    Ok(())
}
