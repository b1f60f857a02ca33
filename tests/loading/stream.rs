//! Records one by one.

use std::cell::Cell;
use std::io::{self, Read};
use std::thread;

use xmlbind::{Binder, Element, Error, Id, Invalid, Kind, Parser, Ref, Spanned, bind};

use crate::support::binding::{assert_says, marks};
use crate::support::common::{PARSERS, Pieces, plain};
use crate::support::loading::{at, only};

fn rename(mut old: Element) -> Result<Element, Invalid> {
    old.rename_attribute("number", "id")?;
    Ok(old)
}

bind! {
    #![derive(Debug, PartialEq)]
    <item => Item(attribute id: Spanned<u32>, multiple n: Vec<u8>, optional note: Option<String>)>
    #[xml(version = "v", migrations = [rename])]
    <item => Migrated(attribute id: Spanned<u32>, multiple n: Vec<u8>)>
}

/// The id of each record, or else the kind and path of each of its errors.
#[track_caller]
fn summary(binder: impl Fn(Parser) -> Binder, xml: &str, path: &str) -> Vec<String> {
    let run = |parser, size| -> Vec<String> {
        let items = binder(parser).stream::<Item>(Pieces(xml.as_bytes(), size), path);
        let words = |error: Error| {
            let each =
                error.diagnostics().iter().map(|it| format!("{:?} {}", it.kind(), it.path()));
            each.collect::<Vec<_>>().join(", ").trim().to_owned()
        };
        items.map(|item| item.map_or_else(words, |item| (**item.id()).to_string())).collect()
    };
    let first = run(Parser::Auto, usize::MAX);
    for (parser, size) in [(Parser::Auto, 1), (Parser::XmlRs, 1), (Parser::XmlRs, usize::MAX)] {
        assert_eq!(run(parser, size), first, "{parser:?} in pieces of {size}");
    }
    first
}

#[test]
fn only_children_at_the_path_are_yielded() {
    let xml = "<a><item id='0'/><b>words<item id='1'/><c><item id='9'/><b><item id='9'/></b></c>
        <other xmlns='urn:other'/></b><c><item id='9'/></c><b/><b><item id='2'/></b></a>";
    for path in ["a/b", "/a/b/"] {
        assert_eq!(summary(plain, xml, path), ["1", "2"]);
    }
    assert_eq!(summary(plain, xml, "a"), ["0"]);
    assert_eq!(summary(plain, xml, "a/absent"), ["MissingElement /a"]);
    assert_eq!(summary(plain, "<a/>", "a"), [""; 0]);
    assert_eq!(summary(plain, "<item id='5'/>", ""), ["5"]);
}

#[test]
fn a_wrong_root_is_the_only_item() {
    for path in ["feed", ""] {
        let items: Vec<_> =
            xmlbind::stream::<Item>(&b"<Feed><item id='1'/></Feed>"[..], path).collect();
        let [Err(error)] = &items[..] else { panic!("{items:?}") };
        assert_eq!(only(error, Kind::UnexpectedElement).position(), at(1, 2));
        assert_says(error, &["the root element is <Feed>"]);
    }
}

#[test]
fn a_path_that_the_document_lacks_is_the_last_item() {
    for (start, words, path, wanted) in [
        ("<a><^b>", "there is no <c> in <b>", "a/b/c", "MissingElement /a/b"),
        ("<^a><b>", "there is no <c> in <a>", "a/c/d", "MissingElement /a"),
    ] {
        let marked = format!("{start}{}</b><b/></a>", "<item id='1'/>\n".repeat(4000));
        let xml = marked.replace('^', "");
        assert_eq!(summary(plain, &xml, path), [wanted]);

        let error = xmlbind::stream::<Item>(xml.as_bytes(), path).next().unwrap().unwrap_err();
        let diagnostic = only(&error, Kind::MissingElement);
        assert!(diagnostic.message().ends_with(words) && !error.is_fatal(), "{error:?}");
        assert_eq!(diagnostic.position(), Some(marks(&marked)[0]));
    }
}

#[test]
fn an_empty_parent_or_ill_formed_xml_needs_no_such_error() {
    let strict = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    assert_eq!(summary(strict, "<a><b><other/></b></a>", "a/b"), [""; 0]);
    assert_eq!(summary(strict, "<a><b/><b><c/></b><b/></a>", "a/b/c"), [""; 0]);
    assert_eq!(summary(strict, "<a><other/>", "a/b"), ["Syntax /a"]);
}

#[test]
fn it_goes_on_after_a_bad_record() {
    let xml = "<a><b/><b><item id='1'/><item id='x'><n>y</n></item><item/><item id='4'/></b></a>";
    let wanted = [
        "1",
        "InvalidValue /a/b[2]/item[2]/@id, InvalidValue /a/b[2]/item[2]/n",
        "MissingAttribute /a/b[2]/item[3]",
        "4",
    ];
    assert_eq!(summary(plain, xml, "a/b"), wanted);
}

#[test]
fn it_goes_on_after_a_record_with_too_many_errors() {
    let binder =
        |parser| Binder::builder().parser(parser).max_errors(1).deny_warnings(true).build();
    let xml = "<a><item id='x'><n>y</n><item id='9'/></item><item id='x' k=''/><item id='3'/></a>";
    let wanted = ["InvalidValue /a/item[1]/@id", "InvalidValue /a/item[2]/@id", "3"];
    assert_eq!(summary(binder, xml, "a"), wanted);

    let xml = "<a><item number='x'><n>y</n><n>z</n></item><item number='2'/></a>";
    let items = binder(Parser::Auto).stream::<Migrated>(xml.as_bytes(), "a");
    assert_eq!(
        items.map(|item| item.ok().map(|it| **it.id())).collect::<Vec<_>>(),
        [None, Some(2)]
    );
}

#[test]
fn it_ends_after_ill_formed_xml() {
    for (rest, wanted) in [
        ("<item id='2'><n></item><item id='3'/></a>", "Syntax /a/item[2]/n"),
        ("&<item id='3'/></a>", "Syntax /a"),
        ("", "Syntax /a"),
        ("</a><item id='3'/>", "Syntax"),
    ] {
        assert_eq!(summary(plain, &format!("<a><item id='1'/>{rest}"), "a"), ["1", wanted]);
    }
    assert_eq!(summary(plain, "", "a"), ["Syntax"]);
}

#[test]
fn warnings_belong_to_the_latest_item() {
    let xml = "<?xml version='1.0' encoding='utf-16'?><a><item id='1'/><item id='2' k=''/><item id='3'/></a>";
    let lenient = Binder::builder().allow_unknown(true).build();
    let mut stream = lenient.stream::<Item>(xml.as_bytes(), "a");
    for wanted in [&[Kind::Encoding][..], &[Kind::UnknownAttribute], &[]] {
        stream.next().unwrap().unwrap();
        assert_eq!(stream.warnings().iter().map(|it| it.kind()).collect::<Vec<_>>(), wanted);
    }
    let strict = |parser| Binder::builder().parser(parser).deny_warnings(true).build();
    assert_eq!(summary(strict, xml, "a"), ["Encoding", "1", "UnknownAttribute /a/item[2]/@k", "3"]);
}

#[test]
fn each_record_has_ids_of_its_own() {
    bind! { #[derive(Debug)] <p => Person(attribute id: Id<Person>, attribute boss: Option<Ref<Person>>)> }
    let xml = b"<a><p id='x'/><p id='x' boss='x'/><p id='y' boss='x'/></a>";
    let kinds =
        xmlbind::stream::<Person>(&xml[..], "a").map(|it| Some(it.err()?.diagnostics()[0].kind()));
    assert_eq!(kinds.collect::<Vec<_>>(), [None, None, Some(Kind::Reference)]);
}

const RECORDS: usize = 2000;

/// A document that is many times what a stream holds, as `<a>` around `record` many times and
/// then `last`. Returns the position of the `^` in `last` too.
fn long(doctype: &str, record: &str, last: &str, line_end: &str) -> (String, xmlbind::Position) {
    let filler = format!("{record}<!-- {} -->{line_end}", "é🦀 ".repeat(70));
    let marked = format!("{doctype}<a xmlns:p='urn:p'>{line_end}{}{last}", filler.repeat(RECORDS));
    (marked.replace('^', ""), marks(&marked)[0])
}

#[test]
fn a_late_error_has_its_true_place_path_and_line() {
    let entities = "<!DOCTYPE a [<!ENTITY r '<item id=\"1\"/>'>]>";
    for (parser, doctype, record, line_end) in [
        (Parser::Auto, "", "<item id='1'/>", "\r\n"),
        (Parser::Auto, "", "<item id='1'/>", "\r"),
        (Parser::Auto, "", "<item id='1'/>", ""),
        (Parser::Auto, entities, "&r;", "\n"),
        (Parser::XmlRs, "", "<item id='1'/>", ""),
    ] {
        let (xml, place) = long(doctype, record, "<item id='^last'/></a>", line_end);
        let items: Vec<_> = plain(parser).stream::<Item>(xml.as_bytes(), "a").collect();
        let (Err(error), good) = items.split_last().unwrap() else {
            panic!("the last record binds")
        };
        assert_eq!((good.len(), good.iter().flatten().count()), (RECORDS, RECORDS));
        let diagnostic = only(error, Kind::InvalidValue);
        assert_eq!((diagnostic.position(), diagnostic.path()), (Some(place), "/a/item[2001]/@id"));
        assert_eq!(&xml[diagnostic.span().range().unwrap()], "last");
        assert!(error.render().contains("<item id='last'/></a>"), "{error:?}");
    }
}

#[test]
fn late_values_have_their_true_places_and_namespaces() {
    let (xml, place) = long("", "<item id='1'/>", "<item id='^2'/><p:x>bad</p:x></a>", "\r\n");
    let item = xmlbind::stream::<Item>(xml.as_bytes(), "a").last().unwrap().unwrap();
    assert_eq!(item.id().span().position(), Some(place));
    let migrated = xmlbind::stream::<Migrated>(xml.as_bytes(), "a").last().unwrap().unwrap();
    assert_eq!(migrated.id().span().position(), Some(place));

    let element = xmlbind::stream::<Element>(xml.as_bytes(), "a").last().unwrap().unwrap();
    assert_eq!(element.expanded_name(), "{urn:p}x");
    let error = element.bind::<u8>().unwrap_err();
    let diagnostic = only(&error, Kind::InvalidValue);
    assert_eq!((diagnostic.position(), diagnostic.path()), (at(place.line, 20), "/a/p:x[1]"));
    assert!(error.render().contains("<p:x>bad</p:x>"), "{error:?}");
}

#[test]
fn a_start_tag_that_is_long_gone_can_still_be_pointed_at() {
    for last in ["</^b>", "^"] {
        let (xml, place) = long("\n", "<other/>", last, "\n");
        let error = xmlbind::stream::<Item>(xml.as_bytes(), "a").next().unwrap().unwrap_err();
        let labels = only(&error, Kind::Syntax).labels();
        let places: Vec<_> = labels.iter().map(|label| label.span().position()).collect();
        assert_eq!(places, [Some(place), at(2, 2)]);
    }
}

#[test]
fn a_bad_record_from_an_entity_has_its_path() {
    let xml = "<!DOCTYPE a [<!ENTITY r '<item/>'>]><a>&r;<item id='2'/>&r;</a>";
    let wanted = ["MissingAttribute /a/item[1]", "2", "MissingAttribute /a/item[3]"];
    assert_eq!(summary(plain, xml, "a"), wanted);
}

/// Like a connection on which only the first `sent` bytes have come, so that reading on would wait.
struct Live<'a> {
    bytes: &'a [u8],
    given: usize,
    sent: &'a Cell<usize>,
}

impl Read for Live<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(self.given < self.sent.get(), "it waits for bytes that the record does not need");
        let count = (&self.bytes[self.given..self.sent.get()]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

#[test]
fn a_record_comes_as_soon_as_its_last_byte() {
    let noted = |note: String| format!("<item id='1'><note>{note}</note></item>");
    let messages = [
        "<a><item id='1'/>".to_owned(),
        "\n<item id='x'></item>".to_owned(),
        noted(format!("<![CDATA[{}]]>", "<p>words</p>".repeat(3000))),
        noted("&lt;p>words".repeat(3000)),
        noted("<!-- > --><![CDATA[>]]>".repeat(12)),
    ];
    let xml = messages.concat();
    for (parser, size) in PARSERS.into_iter().flat_map(|it| [(it, 1), (it, 1400)]) {
        let sent = Cell::new(0);
        let live = Live { bytes: xml.as_bytes(), given: 0, sent: &sent };
        let mut stream = plain(parser).stream::<Item>(Pieces(live, size), "a");
        for message in &messages {
            sent.set(sent.get() + message.len());
            assert_eq!(stream.next().unwrap().is_ok(), !message.contains("'x'"));
        }
    }
}

#[test]
fn a_stream_outlives_its_binder_and_path_and_moves_between_threads() {
    fn open(xml: &'static str) -> impl Iterator<Item = Result<Item, Error>> + Send {
        let binder = Binder::builder().name("feed").build();
        let path = String::from("a");
        binder.stream::<Item>(xml.as_bytes(), &path)
    }
    let mut stream = open("<a><item id='1'/><item/></a>");
    assert_eq!(**stream.next().unwrap().unwrap().id(), 1);
    let error = thread::spawn(move || stream.next()).join().unwrap().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "feed:1:19: missing attribute `id` on <item>");
}
