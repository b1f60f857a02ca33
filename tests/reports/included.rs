//! A constructor, converter or migration that loads another document and fails with its error.

use std::error::Error as _;
use std::io;

use xmlbind::convert::{Converter, Text};
use xmlbind::{Binder, Element, Error, Invalid, Kind, bind};

#[derive(Debug)]
struct Include;

fn load<T: xmlbind::Bind<'static>>(name: &str, xml: &str) -> Result<T, Error> {
    Ok(Binder::builder().name(name).build().load_reader(xml.as_bytes())?.into_value())
}

impl Include {
    fn new(href: String) -> Result<Self, Error> {
        match href.as_str() {
            "part.xml" => load::<Part>(&href, "\n\n<part size='big'/>").map(|_| Self),
            "middle.xml" => load(&href, "<include href='part.xml'/>"),
            "main.xml" => load::<Part>(&href, "\n\n<part size='big'/>").map(|_| Self),
            "tree.xml" => load::<Element>(&href, "\n\n<tree/>")?.child("leaf").map(|_| Self),
            _ => xmlbind::from_path::<Part>(href).map(|_| Self),
        }
    }
}

#[derive(Debug)]
struct Embedded;

impl Converter<u8> for Embedded {
    fn parse(text: Text<'_>) -> Result<u8, Invalid> {
        Ok(load::<Part>("embedded", &text)?.size())
    }
}

#[derive(Debug)]
struct Lookup;

impl Lookup {
    fn new(any: Element) -> Result<Self, Error> {
        any.child("leaf").map(|_| Self)
    }
}

bind! {
    #![derive(Debug)]
    <part => Part(attribute size: u8)>
    <include => Include::new(attribute href: String)?>
    <lookup => Lookup::new(required any: Element)?>
    <main => Main(attribute n: u8 = 0, optional include: Option<Include>, optional data: u8 with Embedded = 0)>
}

fn including(href: &str) -> Error {
    load::<Main>("main.xml", &format!("<main>\n <include href='{href}'/></main>")).unwrap_err()
}

#[test]
fn the_report_is_on_the_inner_file_with_a_note() {
    crate::assert_report!(including("part.xml"));
}

#[test]
fn each_file_on_the_way_has_its_note() {
    assert_eq!(
        including("middle.xml").diagnostics()[0].notes(),
        [
            "this document was asked for at middle.xml:1:2, in /include",
            "this document was asked for at main.xml:2:3, in /main/include"
        ]
    );
}

#[test]
fn two_documents_of_one_name_are_told_apart() {
    assert!(including("main.xml").render().contains("3 │ <part size='big'/>"));
}

#[test]
fn a_look_up_in_another_document_is_reported_there() {
    assert_eq!(including("tree.xml").to_string(), "tree.xml:3:2: missing element <leaf> in <tree>");
}

#[test]
fn a_file_that_does_not_open_keeps_its_cause() {
    let error = including("no/such.xml");
    assert!(error.to_string().starts_with("main.xml:2:3: cannot open `no/such.xml`"), "{error}");
    assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}

#[test]
fn a_converter_s_document_is_in_order_among_the_other_errors() {
    let xml = "<main n='x'><data>&lt;part/></data><more/></main>";
    let error = load::<Main>("main.xml", xml).unwrap_err();
    let files: Vec<_> = error.diagnostics().iter().map(|it| (it.file(), it.path())).collect();
    assert_eq!(
        files,
        [("main.xml", "/main/@n"), ("embedded", "/part"), ("main.xml", "/main/more")]
    );
}

#[test]
fn a_look_up_in_the_same_document_has_no_note() {
    let xml = "<lookup>\n<any/></lookup>";
    let direct = load::<Lookup>("main.xml", xml).unwrap_err();
    let later = load::<Element>("main.xml", xml).unwrap().bind::<Lookup>().unwrap_err();
    assert_eq!(direct.render(), later.render());
    assert_eq!(direct.to_string(), "main.xml:2:2: missing element <leaf> in <any>");
    assert_eq!(direct.diagnostics()[0].notes(), [""; 0]);
}

#[test]
fn redaction_covers_the_inner_file_and_its_name() {
    for href in ["part.xml", "middle.xml", "no/such.xml"] {
        let binder = Binder::builder().redact(true).build();
        let error = binder.load_str::<Include>(&format!("<include href='{href}'/>")).unwrap_err();
        let report = error.render();
        assert!(!report.contains(".xml") && !report.contains("big"), "{report}");
        assert!(report.contains("<input>:1:2"), "{report}");
    }
}
