//! A mistake in a schema is a report with its place.

use std::fs;

use xmlbind_generator::{Error, Generator};

/// The error for a schema of `body`, which stands on the second line.
fn error(body: &str) -> Error {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xsd");
    let head = r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:other">"#;
    fs::write(&path, format!("{head}\n{body}\n<xs:element name='root'/></xs:schema>")).unwrap();
    Generator::new([path]).generate().unwrap_err()
}

#[track_caller]
fn assert_reports(body: &str, words: &str) {
    let error = error(body);
    assert!(error.render().contains(words), "{error:?}");
    assert_eq!(error.diagnostics()[0].position().map(|it| it.line), Some(2), "{error:?}");
}

fn restriction(base: &str, facets: &str) -> String {
    format!(
        "<xs:simpleType name='T'><xs:restriction base='{base}'>{facets}</xs:restriction></xs:simpleType>"
    )
}

#[test]
fn a_wrong_reference_has_a_suggestion() {
    assert_reports("<xs:element name='a' type='xs:strng'/>", "XMLSchema}string`?");
    assert_reports("<xs:element name='a' type='o:T'/>", r#"<uri name="urn:other""#);
    assert_reports("<xs:element name='a' minOcurs='0'/>", "did you mean `minOccurs`?");
}

#[test]
fn a_remote_import_shows_the_line_for_a_catalog() {
    let import = "<xs:import namespace='urn:other' schemaLocation='https://example.org/o.xsd'/>";
    assert_reports(import, r#"<uri name="https://example.org/o.xsd" uri="o.xsd"/>"#);
    assert_reports("<xs:include schemaLocation='absent.xsd'/>", "`absent.xsd` is no local file");
}

#[test]
fn one_catalog_is_shown_for_all_remote_imports() {
    let import = |name: &str| {
        format!(
            "<xs:import namespace='urn:{name}' schemaLocation='https://example.org/{name}.xsd'/>"
        )
    };
    let report = error(&("\n".repeat(9) + &import("o") + &import("p") + &import("o"))).render();
    let catalog = r#"
     <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
       <uri name="https://example.org/o.xsd" uri="o.xsd"/>
       <uri name="https://example.org/p.xsd" uri="p.xsd"/>
     </catalog>
"#;
    assert!(report.ends_with(catalog) && report.contains("\n   = help: "), "{report}");
}

#[test]
fn wrong_facets_and_values_are_refused() {
    assert_reports(&restriction("xs:string", "<xs:pattern value='[a'/>"), "invalid pattern");
    assert_reports(&restriction("xs:int", "<xs:length value='1'/>"), "does not apply");
    assert_reports(
        &restriction("xs:date", "<xs:minInclusive value='soon'/>"),
        "`soon` is not a value",
    );
    assert_reports(
        &restriction("xs:int", "<xs:minInclusive value='5'/><xs:maxExclusive value='5'/>"),
        "leave no value",
    );
    assert_reports(&restriction("xs:byte", "<xs:minInclusive value='500'/>"), "leave no value");
    assert_reports("<xs:attribute name='a' type='xs:byte' default='300'/>", "`300` is not a value");
}

#[test]
fn a_definition_in_terms_of_itself_is_refused() {
    assert_reports(&restriction("T", ""), "in terms of itself");
    assert_reports("<xs:element name='a' substitutionGroup='a'/>", "in terms of itself");
    assert_reports(
        "<xs:group name='g'><xs:choice><xs:group ref='g'/></xs:choice></xs:group>",
        "in terms of itself",
    );
    let extension = "<xs:complexContent><xs:extension base='T'/></xs:complexContent>";
    assert_reports(
        &format!("<xs:complexType name='T'>{extension}</xs:complexType>"),
        "derives from itself",
    );
}

#[test]
fn groups_that_multiply_are_refused() {
    let group = |number: usize| {
        let half = if number < 60 {
            format!("<xs:group ref='g{}'/>", number + 1)
        } else {
            "<xs:any/>".into()
        };
        format!("<xs:group name='g{number}'><xs:sequence>{half}{half}</xs:sequence></xs:group>")
    };
    assert_reports(&(0..=60).map(group).collect::<String>(), "more than 5000 particles");
}

#[test]
fn a_newer_construct_is_named_as_such() {
    assert_reports(
        "<xs:complexType name='T'><xs:assert test='1'/></xs:complexType>",
        "XML Schema 1.1",
    );
}
