//! The elements around a record.

use xmlbind::{Binder, Element, QName};

use crate::support::common::{PARSERS, plain};
use crate::support::streams::{Item, assert_agree};

fn names(ancestors: &[Element]) -> String {
    let name =
        |it: &Element| it.optional_attribute("k").map_or(it.name(), |it| it.value()).to_owned();
    ancestors.iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn they_follow_the_records_whether_or_not_anyone_asked_before() {
    let xml = "<r><s k='1'><item id='1'/><s k='2'>text<item id='2'/></s><s k='&#51;'><item/></s>
        <item id='4'/></s><x><s k='4'><item id='5'/></s></x></r>";
    let wanted = ["r 1", "r 1 2", "r 1 3", "r 1", "r x 4"];
    assert_agree::<Item>(plain, "//s", xml.as_bytes(), &[1]);
    for asked in 0..1 << wanted.len() {
        let mut items = xmlbind::stream::<Item>(xml.as_bytes(), "//s");
        assert!(items.ancestors().is_empty());
        for (index, wanted) in wanted.iter().enumerate() {
            assert!(items.next().is_some());
            if asked >> index & 1 == 1 {
                assert_eq!(names(items.ancestors()), *wanted);
                assert!(items.ancestors().iter().all(|it| it.nodes().is_empty()));
            }
        }
        assert!(items.next().is_none() && items.ancestors().is_empty());
    }
}

#[test]
fn one_whose_text_is_long_gone_keeps_its_namespaces_places_and_line() {
    let filler = "<other>é</other>\n".repeat(20_000);
    let xml = format!(
        "<r xmlns:p='urn:p'><s/>\n<p:s k='p:v' p:n='x'>\n{filler}<t xmlns:p='urn:q'>{filler}<item id='1'/>"
    );
    for parser in PARSERS {
        let mut items = plain(parser).stream::<Item>(xml.as_bytes(), "r/s/t");
        items.next().unwrap().unwrap();
        let suite = &items.ancestors()[1];
        assert_eq!(suite.expanded_name(), "{urn:p}s");
        assert_eq!(suite.parse_attribute::<QName>("k").unwrap().namespace(), Some("urn:p"));
        let error = suite.parse_attribute::<u8>("{urn:p}n").unwrap_err();
        let first = &error.diagnostics()[0];
        assert_eq!(
            (first.position().unwrap().to_string(), first.path()),
            ("2:19".into(), "/r/p:s/@p:n")
        );
        assert!(error.render().contains("<p:s k='p:v' p:n='x'>"), "{error:?}");
    }
}

#[test]
fn they_have_what_a_doctype_adds() {
    let xml = "<!DOCTYPE r [<!ATTLIST r k CDATA 'default'><!ENTITY s '<s k=\"inner\"><item id=\"1\"/></s>'>]><r>&s;</r>";
    assert_agree::<Item>(plain, "//*", xml.as_bytes(), &[1]);
    let mut items = xmlbind::stream::<Item>(xml.as_bytes(), "//*");
    items.next().unwrap().unwrap();
    assert_eq!(names(items.ancestors()), "default inner");
}

#[test]
fn a_feed_has_them_before_its_first_record_is_whole() {
    let mut feed = Binder::default().feed::<Item>("stream");
    feed.push(b"<stream k='session'><item id='1' xmlns:p='urn:p'><n>");
    assert!(feed.next().is_none());
    assert_eq!(names(feed.ancestors()), "session");
}

#[test]
fn their_errors_are_redacted_too() {
    let binder = Binder::builder().redact(true).build();
    let mut items = binder.stream::<Item>(&b"<r k='secret'><item id='1'/></r>"[..], "r");
    items.next().unwrap().unwrap();
    let report = items.ancestors()[0].parse_attribute::<u8>("k").unwrap_err().render();
    assert!(report.contains("/r/@k") && !report.contains("secret"), "{report}");
}
