//! A document piece by piece.

use xmlbind::{Binder, Element, Event, Kind};

/// The tree that the events describe.
fn scanned(binder: &Binder, bytes: &[u8]) -> Element {
    let mut open = vec![Element::new("file")];
    let visit = |event: Event<'_>| match event {
        Event::Start(tag) => open.push(tag),
        Event::Text(text) => {
            let element = open.pop().unwrap();
            open.push(element.with_text(text));
        }
        _ => {
            let element = open.pop().unwrap();
            open.last_mut().unwrap().push_child(element);
        }
    };
    binder.scan(bytes, visit).unwrap();
    open[0].children().next().unwrap().clone()
}

#[test]
fn the_events_are_those_of_a_load() {
    let part = "<p:b xmlns:q='urn:q' q:c='&#49;'>x<![CDATA[<]]><!-- -->y&e;</p:b>\r\n<d/>";
    let doctype = "<!DOCTYPE a [<!ENTITY e 'one<i>two</i>'><!ATTLIST d k CDATA 'v'>]>";
    let xml = format!("{doctype}<a xmlns='urn:a' xmlns:p='urn:p'>{}</a>", part.repeat(5000));
    let loaded: Element = xmlbind::from_str(&xml).unwrap();
    for parser in [xmlbind::Parser::Auto, xmlbind::Parser::XmlRs] {
        assert!(scanned(&Binder::builder().parser(parser).build(), xml.as_bytes()) == loaded);
    }
}

#[test]
fn an_error_is_reported_as_by_a_load() {
    let long = format!("<a>{}<b></a>", "<b/>\n".repeat(50_000));
    for xml in ["", "<a>", "<a/>b", "<a b='1' b='2'/>", &long] {
        let error = Binder::default().scan(xml.as_bytes(), |_| {}).unwrap_err();
        assert_eq!(error.to_string(), xmlbind::from_str::<Element>(xml).unwrap_err().to_string());
    }
}

#[test]
fn warnings_are_returned() {
    let xml = "<?xml version='1.0' encoding='UTF-16'?><a>é</a>";
    let warnings = Binder::default().scan(xml.as_bytes(), |_| {}).unwrap();
    assert_eq!(warnings.iter().map(|it| it.kind()).collect::<Vec<_>>(), [Kind::Encoding]);
}

#[test]
fn tolerated_defects_are_warnings_up_to_the_limit() {
    let xml = format!("<a>{}</a>", "<b>x & y</b>\n".repeat(50_000));
    let binder = Binder::builder().tolerate_all().max_errors(3).build();
    let warnings = binder.scan(xml.as_bytes(), |_| {}).unwrap();
    let lines: Vec<_> = warnings.iter().map(|it| it.position().unwrap().line).collect();
    assert_eq!(lines, [1, 2, 3]);
}
