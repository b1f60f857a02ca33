//! What a schema may lack or have, and still give a module.

use crate::{generate, schema};

/// Asserts that the schema of `body` has one warning with `words`, on the line of `body`. Returns the module.
#[track_caller]
fn assert_warns(body: &str, words: &str) -> String {
    let generated = generate(&[("a.xsd", &schema(body))]).unwrap();
    let [warning] = generated.warnings() else { panic!("{:?}", generated.warnings()) };
    assert!(warning.is_warning() && warning.message().contains(words), "{warning}");
    assert!(
        warning.file().ends_with("a.xsd") && warning.render().contains("2 │"),
        "{}",
        warning.render()
    );
    generated.code().to_owned()
}

#[test]
fn an_absent_file_that_nothing_uses_is_left_out() {
    assert_warns(
        "<xs:import namespace='urn:other' schemaLocation='https://example.org/o.xsd'/>",
        "o.xsd` is no local file",
    );
    assert_warns("<xs:include schemaLocation='absent.xsd'/>", "`absent.xsd` is no local file");
}

#[test]
fn the_attributes_of_xsi_are_built_in() {
    let xsi = "'http://www.w3.org/2001/XMLSchema-instance'";
    let body = format!(
        "<xs:import namespace={xsi} schemaLocation={xsi}/>\
         <xs:element name='a'><xs:complexType><xs:attribute xmlns:i={xsi} ref='i:type'/></xs:complexType></xs:element>"
    );
    assert_warns(&body, "built in");
}

#[test]
fn assertions_are_not_checked() {
    let asserts =
        "<xs:complexType name='T'><xs:assert test='1'/><xs:assert test='2'/></xs:complexType>";
    assert_warns(asserts, "<assert> belongs to XML Schema 1.1, and is not checked");
    let assertion = "<xs:simpleType name='T'><xs:restriction base='xs:int'><xs:assertion test='1'/></xs:restriction></xs:simpleType>";
    assert_warns(assertion, "<assertion>");
    assert!(
        assert_warns("<xs:element name='a' type='xs:dateTimeStamp'/>", "only as `dateTime`")
            .contains("xs::DateTime")
    );
}

#[test]
fn the_definition_for_version_1_0_is_taken() {
    let vc = "xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning'";
    for (newer, older) in [
        ("vc:minVersion='1.1'", "vc:maxVersion='1.1'"),
        ("vc:typeAvailable='xs:dateTimeStamp'", "vc:typeUnavailable='xs:dateTimeStamp'"),
        ("vc:facetAvailable='xs:assertion'", "vc:facetUnavailable='xs:assertion'"),
    ] {
        let body = format!(
            "<xs:element {vc} {newer} name='a' type='xs:dateTimeStamp'/><xs:element {vc} {older} name='a' type='xs:dateTime'/>"
        );
        assert!(assert_warns(&body, "left out by its `vc:").contains("A(xs::DateTime)"));
    }
    let whole = schema("").replace("xmlns:o=", &format!("{vc} vc:minVersion='1.1' xmlns:o="));
    let generated = generate(&[("a.xsd", &whole)]).unwrap();
    assert!(generated.code().contains("\"root\"") && generated.warnings().len() == 1);
}
