//! Records that are written one by one.

use std::cell::Cell;
use std::error::Error as _;
use std::io::{self, Write};

use xmlbind::{Element, Id, Kind, Ref, Writer, bind};

use crate::support::tree::tree;

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, prefix(x = "urn:x"))]
    <item => Item(attribute mark: Option<u8> as "x:mark", multiple notes: Vec<Note> in "notes")>
    group Note(required line: String)
    <node => Node(attribute id: Id<Node>, optional next: Option<Ref<Node>>, multiple nodes: Vec<Node>)>
    choice Part { text Words(String), Break as "br" }
}

fn item(mark: Option<u8>, line: &str) -> Item {
    Item::new(mark, vec![Note::new(line.into())])
}

fn feed() -> [Element; 1] {
    [Element::new("feed")]
}

/// Takes `room` bytes, and then fails once.
struct Sink<'a> {
    taken: &'a Cell<usize>,
    room: usize,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = bytes.len().min(self.room - self.taken.get());
        if length == 0 {
            self.room = usize::MAX;
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.taken.set(self.taken.get() + length);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn records_lie_within_the_elements_around_them() {
    let writer = Writer::builder().indent(" ").declaration(true).prefix("x", "urn:x").build();
    let around = [
        tree(r#"<rss v="2"/>"#),
        tree(r#"<y:channel xmlns:y="urn:y"><title>t</title></y:channel>"#),
    ];
    let mut records = writer.stream(Vec::new(), &around).unwrap();
    records.write(&item(Some(1), "a")).unwrap();
    records.write(&Item::new(None, vec![])).unwrap();
    let xml = String::from_utf8(records.finish().unwrap()).unwrap();
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<rss xmlns:x="urn:x" xmlns:y="urn:y" v="2">
 <y:channel>
  <title>t</title>
  <item x:mark="1">
   <notes>
    <line>a</line>
   </notes>
  </item>
  <item/>
 </y:channel>
</rss>
"#;
    assert_eq!(xml, expected);
    let read: Result<Vec<Item>, _> = xmlbind::stream(xml.as_bytes(), "rss/channel").collect();
    assert_eq!(read.unwrap(), [item(Some(1), "a"), Item::new(None, vec![])]);
}

#[test]
fn a_document_may_have_no_records_but_needs_a_root() {
    let records = Writer::default().stream(Vec::new(), &feed()).unwrap();
    assert_eq!(records.finish().unwrap(), b"<feed></feed>");
    let error = Writer::default().stream(Vec::new(), &[]).unwrap_err();
    assert!(error.to_string().contains("needs a root"), "{error}");
    let error = Writer::default().stream(Vec::new(), &[Element::new("a"), Element::new("1")]);
    assert_eq!(error.unwrap_err().diagnostics()[0].path(), "/a");
}

#[test]
fn a_failed_record_leaves_no_trace() {
    let mut records = Writer::default().stream(Vec::new(), &feed()).unwrap();
    records.write(&item(None, "a")).unwrap();
    let error = records.write(&item(Some(1), "\u{1}")).unwrap_err();
    assert_eq!(error.diagnostics()[0].path(), "/feed/item[2]/notes/line");
    let error = records.write(&Part::Words("stray".into())).unwrap_err();
    assert_eq!(error.diagnostics()[0].path(), "/feed");
    records.write(&item(Some(2), "b")).unwrap();
    records.write(&Item::new(Some(3), vec![])).unwrap();
    assert_eq!(
        String::from_utf8(records.finish().unwrap()).unwrap(),
        r#"<feed><item><notes><line>a</line></notes></item><item xmlns:x="urn:x" x:mark="2"><notes><line>b</line></notes></item><item xmlns:x="urn:x" x:mark="3"/></feed>"#
    );
}

#[test]
fn ids_are_checked_within_a_record_and_references_may_leave_it() {
    let node = |id: &str, nodes| Node::new(Id::new(id), Some(Ref::new("b")), nodes);
    let mut records = Writer::default().stream(Vec::new(), &feed()).unwrap();
    records.write(&node("a", vec![])).unwrap();
    let error = records.write(&node("b", vec![node("b", vec![])])).unwrap_err();
    let first = &error.diagnostics()[0];
    assert_eq!((first.kind(), first.path()), (Kind::Duplicate, "/feed/node[2]/node/@id"));
    records.write(&node("b", vec![])).unwrap();
    let whole: Element = xmlbind::from_slice(&records.finish().unwrap()).unwrap();
    assert_eq!(whole.children().count(), 2);
}

#[test]
fn little_is_held_back_however_many_records_there_are() {
    let taken = Cell::new(0);
    let record = item(Some(1), &"x".repeat(100));
    let length = xmlbind::to_string(&record).unwrap().len();
    let mut records =
        Writer::default().stream(Sink { taken: &taken, room: usize::MAX }, &feed()).unwrap();
    let mut total = "<feed>".len();
    for _ in 0..5000 {
        records.write(&record).unwrap();
        total += length;
        assert!(total - taken.get() < 64 << 10);
    }
    records.flush().unwrap();
    assert_eq!(taken.get(), total);
}

#[test]
fn after_the_sink_has_failed_nothing_more_is_sent() {
    let taken = Cell::new(0);
    let mut records = Writer::default().stream(Sink { taken: &taken, room: 10 }, &feed()).unwrap();
    records.write(&item(None, "a")).unwrap();
    let error = records.flush().unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::StorageFull));
    assert!(records.write(&item(None, "b")).is_err());
    assert!(records.finish().is_err());
    assert_eq!(taken.get(), 10);
}

#[test]
fn a_sink_that_fails_at_any_byte_gives_an_error() {
    let record = item(None, "a");
    let length = xmlbind::to_string(&record).unwrap().len();
    for room in 0..=length + "<feed></feed>".len() {
        let taken = Cell::new(0);
        let whole =
            Writer::default().stream(Sink { taken: &taken, room }, &feed()).and_then(|mut all| {
                all.write(&record)?;
                all.finish()
            });
        assert_eq!(whole.is_ok(), room == length + "<feed></feed>".len());
        taken.set(0);
        assert_eq!(
            xmlbind::to_writer(Sink { taken: &taken, room }, &record).is_ok(),
            room >= length
        );
    }
}

#[test]
fn an_invalid_value_sends_nothing_to_a_writer() {
    let mut bytes = Vec::new();
    assert!(xmlbind::to_writer(&mut bytes, &item(None, "\u{1}")).is_err());
    assert!(bytes.is_empty());
}
