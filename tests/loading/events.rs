//! Binding in the middle of a caller's own xml-rs loop.

use std::error::Error as _;
use std::io::{ErrorKind, Read};

use xmlbind::xml::reader::{EventReader, ParserConfig, XmlEvent};
use xmlbind::{Binder, Element, Kind, Spanned, bind};

use crate::support::common::Failing;
use crate::support::loading::{at, only, tree};

bind! {
    #![derive(Debug, PartialEq)]
    <item => Item(attribute id: Spanned<u8>, multiple note: Vec<String>)>
}

fn reach(reader: &mut EventReader<impl Read>, wanted: &str) -> XmlEvent {
    let is_it = |event: &XmlEvent| {
        assert_ne!(*event, XmlEvent::EndDocument);
        matches!(event, XmlEvent::StartElement { name, .. } if name.local_name == wanted)
    };
    std::iter::repeat_with(|| reader.next().unwrap()).find(is_it).unwrap()
}

fn next_item(reader: &mut EventReader<impl Read>) -> Result<Item, xmlbind::Error> {
    let start = reach(reader, "item");
    xmlbind::from_events(reader, &start)
}

#[test]
fn the_reader_stands_after_the_element_whether_or_not_it_binds() {
    let xml = "<all><item id='1'><note/></item>a<item id='x'><odd><item/></odd></item>b<item id='3'/>c</all>";
    let mut reader = EventReader::from_str(xml);
    for (id, after) in [(Some(1), "a"), (None, "b"), (Some(3), "c")] {
        assert_eq!(next_item(&mut reader).ok().map(|item| **item.id()), id);
        assert_eq!(reader.next().unwrap(), XmlEvent::Characters(after.into()));
    }
}

#[test]
fn text_is_joined_however_the_reader_is_configured() {
    let xml = "<item id='1'><note> <![CDATA[<]]><!--c-->&amp;<?p?>z</note></item>";
    let config = ParserConfig::new().ignore_comments(false).coalesce_characters(false);
    for mut reader in [EventReader::from_str(xml), config.create_reader(xml.as_bytes())] {
        assert_eq!(next_item(&mut reader).unwrap().note(), [" <&z"]);
    }
}

#[test]
fn the_namespaces_of_ancestors_apply() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(namespace = "urn:d", prefix(t = "urn:t"))]
        <art => Art(required shape: Shape)>
        choice Shape by "xsi:type" { Dot as "t:dot" }
    }
    let scope = "xmlns='urn:d' xmlns:k='urn:t' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";
    let xml = format!("<all {scope}><art><shape i:type='k:dot'/></art><art k:a='1'>x</art></all>");
    let mut reader = EventReader::from_str(&xml);
    let start = reach(&mut reader, "art");
    assert_eq!(xmlbind::from_events::<Art>(&mut reader, &start).unwrap(), Art::new(Shape::Dot));
    let start = reach(&mut reader, "art");
    let element: Element = xmlbind::from_events(&mut reader, &start).unwrap();
    assert_eq!(element, tree(&format!("<art {scope} k:a='1'>x</art>")));
}

#[test]
fn reports_have_places_and_paths_that_do_not_claim_the_root() {
    let xml = "<all>\n <item id='x'>\n  <note/><note><b/></note>\n </item></all>";
    let error = next_item(&mut EventReader::from_str(xml)).unwrap_err();
    let found: Vec<_> = error.diagnostics().iter().map(|it| (it.position(), it.path())).collect();
    assert_eq!(found, [(at(2, 3), "//item/@id"), (at(3, 17), "//item/note[2]/b")]);
}

#[test]
fn a_root_is_placed_at_its_name_with_or_without_a_declaration() {
    for (xml, place) in [
        ("<item id='1'></item>", at(1, 2)),
        ("<item\n id='1'>\n<note/></item>", at(1, 2)),
        ("  <item id='1'></item>", at(1, 4)),
        ("<?xml version='1.0'?>\n<item id='1'/>", at(2, 2)),
    ] {
        assert_eq!(
            next_item(&mut EventReader::from_str(xml)).unwrap().id().span().position(),
            place
        );
    }
}

#[test]
fn a_binder_keeps_warnings_and_places_later_errors() {
    let mut reader = EventReader::from_str("<all>\n<item id='1' odd=''/></all>");
    let start = reach(&mut reader, "item");
    let binder = Binder::builder().name("all.xml").allow_unknown(true).build();
    let loaded = binder.load_events::<Item>(&mut reader, &start).unwrap();
    assert_eq!(loaded.warnings()[0].to_string(), "all.xml:2:2: unknown attribute `odd` on <item>");
    assert_eq!(
        loaded.error_at(loaded.value().id().span(), "taken").to_string(),
        "all.xml:2:2: taken"
    );
}

#[test]
fn an_event_that_is_no_start_tag_is_refused_without_reading() {
    let mut reader = EventReader::from_str("<item id='1'/>");
    let first = reader.next().unwrap();
    only(&xmlbind::from_events::<Item>(&mut reader, &first).unwrap_err(), Kind::MissingElement);
    assert_eq!(**next_item(&mut reader).unwrap().id(), 1);
}

#[test]
fn errors_of_the_reader_keep_their_kind() {
    let start = "<all>\n<item id='1'>\n<note>".as_bytes();
    for (rest, kind) in
        [(&b"</item>"[..], Kind::Syntax), (b"", Kind::Syntax), (b"\xff</note>", Kind::Encoding)]
    {
        let error = next_item(&mut EventReader::new(start.chain(rest))).unwrap_err();
        assert_eq!(only(&error, kind).position().unwrap().line, 3);
    }
    let error =
        next_item(&mut EventReader::new(start.chain(Failing(ErrorKind::TimedOut)))).unwrap_err();
    only(&error, Kind::Io);
    assert_eq!(error.source().unwrap().to_string(), "the line is down");
}
