//! A whole report of each kind.

use std::collections::BTreeMap;
use std::io::{self, Read};

use xmlbind::{Binder, Element, Id, Invalid, Kind, Ref, bind};

use crate::support::binding::load_with;
use crate::support::catalog::{Catalog, DIRECTOR, Movie, movie};
use crate::{assert_report, reports};

fn rename_host(_: Element) -> Result<Element, Invalid> {
    Err(Invalid::new("a file of version 0 must name its host"))
}

bind! {
    #![derive(Debug, PartialEq)]

    <var => Var(attribute name: String, text value: String)>
    <env => Env(multiple vars: BTreeMap<String, String> entry Var)>
    <team => Team(multiple people: Vec<Person>)>
    <person => Person(attribute id: Id<Person>, attribute boss: Option<Ref<Person>>)>
    <job => Job(#[xml(obsolete = "use <timeout>")] optional wait: Option<u8>, optional timeout: Option<u8>)>
    #[xml(version = "v", migrations = [rename_host])]
    <server => Server()>
}

reports! {
    syntax: Movie, Syntax, &movie(&[DIRECTOR, "<cast>Weaver</cats>"]);
    unexpected_element: Movie, UnexpectedElement, &movie(&[DIRECTOR, "<budget>11</budget>"]);
    missing_element: Movie, MissingElement, &movie(&["<cast>Weaver</cast>"]);
    missing_element_at_the_end: Catalog, MissingElement, "<catalog>\n</catalog>";
    missing_element_in_an_empty_tag: Catalog, MissingElement, "<catalog/>";
    unexpected_text: Movie, UnexpectedText, &movie(&[DIRECTOR, "Sigourney Weaver"]);
    unknown_attribute: Movie, UnknownAttribute, &movie(&[r#"<director nmae="Ridley Scott"/>"#]);
    missing_attribute: Movie, MissingAttribute, &movie(&["<director/>"]);
    invalid_value: Movie, InvalidValue, &movie(&[DIRECTOR, r#"<release year="late 1979"/>"#]);
    duplicate_key: Env, Duplicate, "<env>\n  <var name=\"A\">1</var>\n  <var name=\"A\">2</var>\n</env>";
    duplicate_id: Team, Duplicate, "<team>\n  <person id=\"ada\"/>\n  <person id=\"ada\"/>\n</team>";
    constructor: Movie, Constructor, &movie(&[DIRECTOR, r#"<run from="1980" to="1979"/>"#]);
    reference: Team, Reference, "<team>\n  <person id=\"grace\"/>\n  <person id=\"ada\" boss=\"garce\"/>\n</team>";
    failed_migration: Server, Migration, "<server/>";
    newer_version: Server, Migration, "<server v=\"2\"/>";
}

struct Unplugged;

impl Read for Unplugged {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is unplugged"))
    }
}

#[test]
fn io() {
    let error = xmlbind::from_reader::<Catalog>(b"<catalog>\n  <mov".chain(Unplugged)).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
    assert_report!(error);
}

#[test]
fn encoding() {
    let error = xmlbind::from_slice::<Movie>(b"<movie id=\"1\" title=\"Am\xe9lie\"/>").unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Encoding);
    assert_report!(error);
}

#[test]
fn limit() {
    let binder = |parser| Binder::builder().parser(parser).max_depth(2).build();
    let error = load_with::<Element>(binder, "<a>\n  <b>\n    <c/>\n  </b>\n</a>").unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Limit);
    assert_report!(error);
}

#[test]
fn obsolete() {
    let loaded = crate::support::binding::load::<Job>("<job>\n  <wait>5</wait>\n</job>").unwrap();
    let [warning] = loaded.warnings() else { panic!("{loaded:?}") };
    assert_eq!(warning.kind(), Kind::Obsolete);
    assert_report!(warning);
}
