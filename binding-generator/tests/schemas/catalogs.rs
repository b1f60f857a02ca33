//! How the address of an import leads to a file.

use crate::{generate, schema};

const ADDRESS: &str = "https://example.org/lib/o.xsd";

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

/// Asserts that the import of `ADDRESS` leads to the file `expected`. The catalogs have these entries.
#[track_caller]
fn assert_finds(expected: &str, catalogs: &[(&str, &str)]) {
    let main = schema(&format!("<xs:import namespace='urn:other' schemaLocation='{ADDRESS}'/>"));
    let imported = schema("").replace("xmlns:o", "targetNamespace");
    let catalogs: Vec<_> =
        catalogs.iter().map(|&(name, entries)| (name, catalog(entries))).collect();
    let mut files = vec![("a.xsd", main.as_str())];
    files.extend(
        ["o.xsd", "one/o.xsd", "two/o.xsd", "ä b/o.xsd"].map(|name| (name, imported.as_str())),
    );
    files.extend(catalogs.iter().map(|(name, text)| (*name, text.as_str())));
    let generated = generate(&files).unwrap();
    let folder =
        generated.files().iter().find(|it| it.ends_with("a.xsd")).unwrap().parent().unwrap();
    let found: Vec<_> = generated.files().iter().filter(|it| it.ends_with("o.xsd")).collect();
    assert_eq!(found, [&folder.join(expected)]);
}

fn uri(target: &str) -> String {
    format!("<uri name='{ADDRESS}' uri='{target}'/>")
}

fn rewrite(prefix: &str) -> String {
    format!("<rewriteURI uriStartString='https://example.org/lib/' rewritePrefix='{prefix}'/>")
}

#[test]
fn any_entry_comes_before_those_of_the_next_catalog() {
    let first = format!("<nextCatalog catalog='next.xml'/>{}", rewrite("one/"));
    assert_finds("one/o.xsd", &[("catalog.xml", &first), ("next.xml", &uri("two/o.xsd"))]);
    assert_finds("two/o.xsd", &[("catalog.xml", &(rewrite("one/") + &uri("two/o.xsd")))]);
}

#[test]
fn references_are_resolved_as_uris() {
    assert_finds("o.xsd", &[("catalog.xml", &rewrite("."))]);
    assert_finds("ä b/o.xsd", &[("catalog.xml", &uri("ä b/o.xsd"))]);
    assert_finds("ä b/o.xsd", &[("catalog.xml", &uri("%C3%A4%20b/./o.xsd#top"))]);
    let above = format!("<group xml:base='..'>{}</group>", uri("o.xsd"));
    assert_finds(
        "o.xsd",
        &[("catalog.xml", "<nextCatalog xml:base='one/' catalog='c.xml'/>"), ("one/c.xml", &above)],
    );
}

#[test]
fn an_ill_formed_or_circular_next_catalog_is_passed_over() {
    let next = ["bad.xml", "absent.xml", "catalog.xml", "good.xml"]
        .map(|it| format!("<nextCatalog catalog='{it}'/>"));
    assert_finds(
        "one/o.xsd",
        &[("catalog.xml", &next.concat()), ("bad.xml", "<uri"), ("good.xml", &uri("one/o.xsd"))],
    );
}

#[test]
fn a_delegate_is_asked_only_for_its_prefix() {
    let delegates = "<delegateURI uriStartString='https://example.org/other/' catalog='1.xml'/>\
        <delegateURI uriStartString='https://example.org/' catalog='2.xml'/>";
    assert_finds(
        "two/o.xsd",
        &[("catalog.xml", delegates), ("1.xml", &uri("one/o.xsd")), ("2.xml", &uri("two/o.xsd"))],
    );
}

#[test]
fn an_include_has_its_own_base() {
    let main =
        schema("<xs:include xml:base='..' schemaLocation='b.xsd'/><xs:element name='a' type='T'/>");
    let included = schema("<xs:complexType name='T'/>").replace("'root'", "'other'");
    assert!(
        generate(&[("deep/a.xsd", &main), ("b.xsd", &included)]).unwrap().warnings().is_empty()
    );
}
