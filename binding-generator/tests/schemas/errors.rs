//! An error in a schema is a report with its place.

use xmlbind_generator::Error;

use crate::{generate, schema};

/// The error for a schema of `body`, which is on the second line.
fn error(body: &str) -> Error {
    generate(&[("a.xsd", &schema(body))]).unwrap_err()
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
    let import = format!("{import}<xs:element name='a' type='o:T'/>");
    assert_reports(&import, r#"<uri name="https://example.org/o.xsd" uri="o.xsd"/>"#);
    let include = "<xs:include schemaLocation='absent.xsd'/><xs:element name='a' type='T'/>";
    assert_reports(include, "`absent.xsd` is no local file");
    assert_reports(include, "it is needed for the type `T`");
}

#[test]
fn one_catalog_is_shown_for_all_remote_imports() {
    let import = |name: &str| {
        format!(
            "<xs:import namespace='urn:{name}' schemaLocation='https://example.org/{name}.xsd'/>"
        )
    };
    let user = "<xs:element name='a' xmlns:p='urn:p' type='p:T'/>";
    let report =
        error(&("\n".repeat(9) + &import("o") + &import("p") + &import("o") + user)).render();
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
    assert_reports("<xs:complexType name='T'><xs:openContent/></xs:complexType>", "XML Schema 1.1");
}

#[test]
fn another_language_is_named() {
    for (name, text, words) in [
        (
            "a.rng",
            "<grammar xmlns='http://relaxng.org/ns/structure/1.0'/>",
            "is a RELAX NG schema,",
        ),
        (
            "a.xsd",
            "<element xmlns='http://relaxng.org/ns/structure/1.0'/>",
            "is a RELAX NG schema,",
        ),
        ("a.rnc", "element a { text }", "in the compact syntax"),
        ("a.sch", "<schema xmlns='http://purl.oclc.org/dsdl/schematron'/>", "Schematron"),
        ("a.wsdl", "<description xmlns='http://www.w3.org/ns/wsdl'/>", "WSDL 2.0"),
    ] {
        let error = generate(&[(name, text)]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_large_substitution_group_in_as_many_types_is_refused() {
    let member = |number| {
        let content = "<xs:sequence><xs:element ref='root'/></xs:sequence>";
        format!(
            "<xs:element name='e{number}' substitutionGroup='root'><xs:complexType>{content}</xs:complexType></xs:element>"
        )
    };
    let error = error(&(0..1001).map(member).collect::<String>());
    assert!(error.to_string().contains("more than 1000000 particles"), "{error}");
}
