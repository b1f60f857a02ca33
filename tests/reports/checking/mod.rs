//! Checking documents against a schema at run time.

mod content_models;
mod declarations;
mod keys;
mod large;
mod values;

use std::fs;

use xmlbind::{Binder, Error, Kind, Schema};

use crate::assert_report;

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

fn open(name: &str, text: &str) -> Result<Schema, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    Schema::open(path)
}

/// `definitions` have the prefix `x` for XML Schema.
fn try_schema(definitions: &str) -> Result<Schema, Error> {
    open(
        "a.xsd",
        &format!("<x:schema xmlns:x='http://www.w3.org/2001/XMLSchema'>{definitions}</x:schema>"),
    )
}

#[track_caller]
fn schema(definitions: &str) -> Schema {
    try_schema(definitions).unwrap()
}

fn kinds(schema: &Schema, xml: &str) -> Vec<Kind> {
    let error = schema.check_str(xml).err();
    error.iter().flat_map(Error::diagnostics).map(|it| it.kind()).collect()
}

/// Each document, in which `XSI` declares that prefix, has errors of these kinds.
#[track_caller]
fn assert_kinds(schema: &Schema, cases: &[(&str, &[Kind])]) {
    for (xml, expected) in cases {
        let xml = xml.replace("XSI", XSI);
        assert_eq!(kinds(schema, &xml), *expected, "{xml}\n{:?}", schema.check_str(&xml));
    }
}

const ORDER: &str = "<x:element name='order'><x:complexType>
    <x:sequence>
      <x:element name='buyer' type='x:string'/>
      <x:element name='password' type='x:int' minOccurs='0'/>
      <x:element name='item' maxOccurs='unbounded'><x:complexType>
        <x:attribute name='sku' use='required'/>
        <x:attribute name='count' type='x:positiveInteger'/>
      </x:complexType></x:element>
    </x:sequence>
  </x:complexType>
  <x:key name='sku'><x:selector xpath='item'/><x:field xpath='@sku'/></x:key>
</x:element>";

#[test]
fn manual() {
    let xml = "<order>\n  <byer>Ada</byer>\n  <item sku=\"A7\" count=\"2\"/>\n  <item sku=\"A7\"/>\n</order>";
    let binder = Binder::builder().name("order.xml").build();
    let error = binder.check(&schema(ORDER), xml.as_bytes()).unwrap_err();
    insta::with_settings!({ snapshot_path => "../snapshots" }, { assert_report!(error) });
}

#[test]
fn a_path_a_text_and_a_reader_give_the_same_report() {
    fn shared(schema: impl Send + Sync + AsRef<Schema>) -> impl AsRef<Schema> {
        schema
    }
    let schema = shared(Box::new(schema(ORDER)));
    let schema = schema.as_ref();
    let xml = "<order><buyer/><item count='0'/></order>";
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, xml).unwrap();
    let report = schema.check_str(xml).unwrap_err().render();
    assert_eq!(schema.check_reader(xml.as_bytes()).unwrap_err().render(), report);
    let of_file = schema.check_path(&file).unwrap_err().render();
    assert_eq!(of_file.replace(file.path().to_str().unwrap(), "<input>"), report);
    assert_eq!(schema.check_path("absent.xml").unwrap_err().diagnostics()[0].kind(), Kind::Io);
}

#[test]
fn a_text_ignores_its_declared_encoding() {
    for label in ["ISO-8859-1", "UTF-16", "unknown"] {
        let xml = format!(
            "\u{feff}<?xml version='1.0' encoding='{label}'?><order><buyer>é</buyer><item sku=''/></order>"
        );
        schema(ORDER).check_str(&xml).unwrap();
    }
}

#[test]
fn errors_before_ill_formed_xml_are_kept() {
    let error =
        schema(ORDER).check_str("<order><item sku='1'/><item sku='2'></order>").unwrap_err();
    let kinds: Vec<Kind> = error.diagnostics().iter().map(|it| it.kind()).collect();
    assert_eq!(kinds, [Kind::MissingElement, Kind::Syntax]);
    assert!(error.is_fatal());
}

#[test]
fn secrets_are_masked() {
    let xml = "<order><buyer/><password>hunter2</password><item sku='1'/></order>";
    let report = schema(ORDER).check_str(xml).unwrap_err().render();
    assert!(report.contains("<password>") && !report.contains("hunter2"), "{report}");
}

#[test]
fn the_options_of_a_binder_hold() {
    let schema = schema(ORDER);
    let xml = "<order><buyer/><extra><deep/></extra><item sku='1' count='none'/><item/></order>";
    let check = |binder: Binder| binder.check(&schema, xml.as_bytes()).unwrap_err();
    let lenient = check(Binder::builder().allow_unknown(true).build());
    assert_eq!((lenient.diagnostics().len(), lenient.warnings().len()), (2, 1));
    assert!(check(Binder::builder().max_errors(2).build()).is_cut_short());
    assert!(!check(Binder::builder().redact(true).build()).render().contains("none"));
    for binder in [Binder::builder().max_depth(2).build(), Binder::builder().max_input(30).build()]
    {
        assert_eq!(check(binder).diagnostics().last().unwrap().kind(), Kind::Limit);
    }
}

#[test]
fn certain_fixes_are_applied_and_saved() {
    let schema = schema(ORDER);
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "<order><byer>Q & A</byer><item Sku='1'/><item/></order>").unwrap();
    let fixed = Binder::default().fix_file(&schema, &file).unwrap();
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        "<order><buyer>Q &amp; A</buyer><item sku='1'/><item/></order>"
    );
    assert_eq!(fixed.applied().len(), 3);
    assert_eq!(fixed.into_outcome().unwrap_err().diagnostics()[0].kind(), Kind::MissingAttribute);
}

#[test]
fn the_unrestricted_schema_asks_only_for_well_formed_xml() {
    let cases: &[(&str, &[Kind])] =
        &[("<a XSI xsi:type='b'><c/>d</a>", &[]), ("<a><b></a>", &[Kind::Syntax])];
    assert_kinds(&Schema::unrestricted(), cases);
}
