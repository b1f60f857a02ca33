//! A whole report of each sort of ill-formed XML.

use xmlbind::{Element, Kind};

use crate::{assert_report, reports};

reports! {
    bare_ampersand: Element, Syntax, "<team>R & D</team>";
    ampersand_in_a_link: Element, Syntax, r#"<link to="https://example.com/?a=1&b=2"/>"#;
    html_entity: Element, Syntax, "<price>10&nbsp;kg</price>";
    bracket_in_a_value: Element, Syntax, r#"<rule when="a < b"/>"#;
    bracket_in_text: Element, Syntax, "<rule>a < b</rule>";
    missing_quotes: Element, Syntax, "<movie id=1/>";
    missing_closing_quote: Element, Syntax, r#"<movie id="1 title="Alien"/>"#;
    curly_quotes: Element, Syntax, "<movie title=“Alien”/>";
    repeated_attribute: Element, Syntax, r#"<movie id="1" id="2"/>"#;
    wrong_end_tag: Element, Syntax, "<movie>\n  <cast>Weaver</Cast>\n</movie>";
    missing_end_tag: Element, Syntax, "<movie>\n  <cast>Weaver\n</movie>";
    unbound_prefix: Element, Syntax, "<book>\n  <dc:title>Emma</dc:title>\n</book>";
    text_before_the_declaration: Element, Syntax, "\n<?xml version=\"1.0\"?>\n<movie/>";
    second_root: Element, Syntax, "<movie/>\n<movie/>";
    cut_short_between_tags: Element, Syntax, "<catalog>\n  <movie/>\n";
    cut_short_within_a_tag: Element, Syntax, "<catalog>\n  <movie title=\"Ali";
    empty_file: Element, Syntax, "";
    json: Element, Syntax, r#"{"movie": {"title": "Alien"}}"#;
    html: Element, Syntax, "<!doctype html>\n<html></html>";
}

fn refuse(bytes: &[u8]) -> xmlbind::Error {
    let error = xmlbind::from_slice::<Element>(bytes).unwrap_err();
    assert_eq!(xmlbind::from_reader::<Element>(bytes).unwrap_err().render(), error.render());
    error
}

#[test]
fn wrong_encoding() {
    let error = refuse(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<title>Am\xe9lie</title>");
    assert_eq!(error.diagnostics()[0].kind(), Kind::Encoding);
    assert_report!(error);
}

#[test]
fn unknown_encoding() {
    let error = refuse(b"<?xml version=\"1.0\" encoding=\"UFT-8\"?>\n<title/>");
    assert_eq!(error.diagnostics()[0].kind(), Kind::Encoding);
    assert_report!(error);
}

#[test]
fn gzip() {
    assert_report!(refuse(b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\xb3\x49"));
}
