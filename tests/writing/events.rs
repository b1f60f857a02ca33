//! Values within a document that the caller makes with xml-rs.

use std::error::Error as _;
use std::io::{self, Write};

use xmlbind::xml::writer::{EmitterConfig, EventWriter, XmlEvent};
use xmlbind::{Element, Id, Kind, QName, Ref, Writer, bind};

use crate::support::tree::tree;
use crate::support::writing::{Whole, assert_reads, indented};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <note => Note(attribute title: String, required body: String, #[xml(cdata)] required code: String)>
    <node => Linked(attribute id: Id<Linked>, attribute next: Ref<Linked>)>

    #[xml(namespace = "urn:outer", prefix(p = "urn:p"))]
    <part => Part(attribute kind: QName as "p:kind", required size: u8)>
}

fn note(text: &str) -> Note {
    Note::new(text.into(), text.into(), text.into())
}

fn bare() -> EmitterConfig {
    EmitterConfig::new().write_document_declaration(false)
}

fn text(events: EventWriter<Vec<u8>>) -> String {
    String::from_utf8(events.into_inner()).unwrap()
}

/// Writes `value` twice where the default namespace and `p` have each had two meanings, under each
/// option of xml-rs that could change it.
#[track_caller]
fn assert_reads_back<T: Whole>(value: &T) {
    let unescaped = EmitterConfig { perform_escaping: false, ..bare() };
    let eager = bare().normalize_empty_elements(false).cdata_to_characters(true);
    for config in [EmitterConfig::new(), bare().perform_indent(true), unescaped, eager] {
        for writer in [Writer::default(), indented()] {
            let mut events = config.clone().create_writer(Vec::new());
            for (default, p) in [("urn:outer", "urn:p"), ("urn:inner", "urn:other")] {
                events.write(XmlEvent::start_element("a").default_ns(default).ns("p", p)).unwrap();
            }
            writer.to_events(&mut events, value).unwrap();
            writer.to_events(&mut events, value).unwrap();
            events.write(XmlEvent::start_element("p:after")).unwrap();
            (0..3).for_each(|_| events.write(XmlEvent::end_element()).unwrap());

            let xml = text(events);
            let root: Element = xmlbind::from_str(&xml).unwrap();
            assert_reads(&xml, &root);
            let children: Vec<_> = root.children().flat_map(Element::children).collect();
            let [first, second, after] = children[..] else { panic!("{xml}") };
            assert_eq!(&first.bind::<T>().unwrap(), value, "{xml}");
            assert_eq!(&second.bind::<T>().unwrap(), value, "{xml}");
            assert_eq!(after.namespace(), Some("urn:other"));
        }
    }
}

#[test]
fn text_stays_as_it_is() {
    for text in ["", "a\tb\r\nc\r", " <a b=\"'\"/> &amp; ]]> "] {
        assert_reads_back(&note(text));
    }
    assert_reads_back(&tree("<p><b>bold</b><i><u/></i> text</p>"));
}

#[test]
fn names_keep_their_namespaces_whatever_is_in_scope() {
    for xml in [
        r#"<part xmlns="urn:outer" xmlns:p="urn:p" p:kind="p:Bolt"><size>1</size></part>"#,
        r#"<part xmlns="urn:outer" xmlns:p="urn:p" p:kind="Bolt"><size>1</size></part>"#,
        r#"<o:part xmlns:o="urn:outer" xmlns:p="urn:p" p:kind="Bolt"><o:size>1</o:size></o:part>"#,
    ] {
        assert_reads_back(&xmlbind::from_str::<Part>(xml).unwrap());
    }
    assert_reads_back(&tree(r#"<p:a xmlns:p="urn:p"><b/></p:a>"#));
    assert_reads_back(&tree(r#"<a xmlns="urn:a"><b xmlns=""><c xmlns="urn:a"/></b></a>"#));
}

#[test]
fn a_value_may_be_the_root() {
    let mut events = EventWriter::new(Vec::new());
    indented().to_events(&mut events, &note("a")).unwrap();
    let xml = text(events);
    assert_eq!(xml.matches("<?xml").count(), 1);
    assert!(xml.contains("\n  <body>a</body>\n"), "{xml}");
    assert_reads(&xml, &note("a"));
}

#[test]
fn a_refused_value_leaves_no_trace() {
    let mut events = bare().create_writer(Vec::new());
    events.write(XmlEvent::start_element("a")).unwrap();
    let bell = Note::new("a".into(), "\u{7}".into(), "a".into());
    assert_eq!(
        xmlbind::to_events(&mut events, &bell).unwrap_err().to_string(),
        "/note/body: cannot be written: XML cannot hold the character U+0007"
    );
    events.write(XmlEvent::end_element()).unwrap();
    assert_eq!(text(events), "<a />");
}

#[test]
fn a_reference_may_have_its_target_in_another_value() {
    let mut events = bare().create_writer(Vec::new());
    xmlbind::to_events(&mut events, &Linked::new(Id::new("a"), Ref::new("b"))).unwrap();
    assert_eq!(text(events), r#"<node xmlns="" id="a" next="b"/>"#);
}

#[test]
fn a_failure_of_the_sink_keeps_its_cause() {
    struct Full;

    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let error = xmlbind::to_events(&mut bare().create_writer(Full), &note("a")).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::StorageFull));
}
