//! With `redact`, no form of a diagnostic holds a value or text of the document.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};
use std::str::FromStr;
use std::time::Duration;

use xmlbind::convert::{Base64, Hex, List, Parse};
use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Binder, Diagnostic, Element, Error, Id, Invalid, Parser, Ref, Spanned, Value, bind};

use crate::support::common::PARSERS;

/// Each secret holds this, and so does each piece of advice that is made from one.
const CANARY: &str = "7319";

#[derive(Debug)]
struct Talkative;

impl Talkative {
    fn new(text: String) -> Result<Self, String> {
        Err(text)
    }
}

impl FromStr for Talkative {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Err(text.to_owned())
    }
}

impl Value for Talkative {
    fn parse(text: &str) -> Result<Self, Invalid> {
        Err(Invalid::new(text).with_help(text))
    }
}

#[derive(Debug)]
struct Checked;

impl Checked {
    fn new(text: String) -> Result<Self, String> {
        Talkative::new(text).map(|_| Self)
    }
}

#[derive(Debug)]
struct Lookup;

impl Lookup {
    fn new(any: Element) -> Result<Self, Invalid> {
        let key = any.attribute("k")?.value();
        any.parse_attribute::<u8>("k").map_err(|error| Invalid::from(error).with_help(key))?;
        Ok(Self)
    }
}

#[allow(clippy::needless_pass_by_value, reason = "the signature of a migration")]
fn refuse_to_migrate(old: Element) -> Result<Element, Invalid> {
    Err(Invalid::new(old.text()))
}

bind! {
    #![derive(Debug)]
    #[xml(version = "v", migrations = [refuse_to_migrate])]
    <old => Old(text text: String)>
    enum Mode { Fast as "fast" }
    choice Shape by kind { Round as "round" }
    <checked => Checked::new(text text: String)?>
    <lookup => Lookup::new(required any: Element)?>
    <node => Node(attribute id: Id<Node>, attribute next: Option<Ref<Node>>)>
    <var => Var(attribute name: String, text value: String)>

    #[xml(order = any)]
    <r => Root(
        attribute code: Option<String>,
        attribute port: Option<Spanned<u8>>,
        optional int: Option<i8>,
        optional float: Option<f32>,
        optional flag: Option<bool>,
        optional letter: Option<char>,
        optional marker: Option<()>,
        optional wait: Option<Duration>,
        optional ip: Option<IpAddr>,
        optional socket: Option<SocketAddr>,
        optional mode: Option<Mode>,
        optional own: Option<Talkative>,
        optional parsed: Option<Talkative> with Parse,
        optional hex: Option<[u8; 1]> with Hex,
        optional base64: Option<[u8; 1]> with Base64,
        optional list: Option<BTreeSet<u16>> with List,
        optional checked: Option<Checked>,
        optional lookup: Option<Lookup>,
        optional old: Option<Old>,
        optional qname: Option<xmlbind::QName>,
        optional shape: Option<Shape>,
        multiple node: Vec<Node>,
        multiple var: BTreeMap<String, String> entry Var,
    )>
}

fn binder(parser: Parser, redact: bool) -> Binder {
    Binder::builder().parser(parser).redact(redact).build()
}

fn forms_of_diagnostic(diagnostic: &Diagnostic) -> String {
    let parts = (diagnostic.labels(), diagnostic.help(), diagnostic.notes());
    format!("{diagnostic}{diagnostic:?}{parts:?}")
}

fn forms(error: &Error) -> String {
    let mut all = format!("{error}{error:?}{:?}", std::error::Error::source(error));
    all.extend(error.diagnostics().iter().map(forms_of_diagnostic));
    #[cfg(feature = "miette")]
    {
        miette::NarratableReportHandler::new().render_report(&mut all, error).unwrap();
        miette::JSONReportHandler::new().render_report(&mut all, error).unwrap();
    }
    all
}

/// All that each way of loading `xml` has to say.
fn reports(binder: &Binder, xml: &[u8]) -> String {
    let said = |outcome: Result<xmlbind::Loaded<Root>, Error>| match outcome {
        Ok(loaded) => loaded.warnings().iter().map(forms_of_diagnostic).collect(),
        Err(error) => forms(&error),
    };
    let mut all = said(binder.load_slice(xml)) + &said(binder.load_reader(xml));
    let mut stream = binder.stream::<Root>(xml, "");
    while let Some(record) = stream.next() {
        all.extend(record.err().as_ref().map(forms));
        all.extend(stream.warnings().iter().map(forms_of_diagnostic));
    }
    let mut reader = EventReader::new(xml);
    if let (Ok(_), Ok(start @ XmlEvent::StartElement { .. })) = (reader.next(), reader.next()) {
        all += &said(binder.load_events(&mut reader, &start));
    }
    if let Ok(tree) = binder.load_slice::<Element>(xml) {
        all.extend(tree.value().bind::<Root>().err().as_ref().map(forms));
    }
    if let Ok(tree) = xmlbind::from_slice::<Element>(xml) {
        all += &said(binder.load_element(&tree));
    }
    all
}

#[track_caller]
fn assert_no_leak(documents: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    let mut leaks = Vec::new();
    for xml in documents {
        let shown = String::from_utf8_lossy(xml.as_ref());
        let xml = xml.as_ref();
        assert!(reports(&binder(Parser::Auto, false), xml).contains(CANARY), "no test: {shown}");
        for parser in PARSERS {
            let said = reports(&binder(parser, true), xml);
            assert!(!said.is_empty(), "no report on {shown}");
            let leak = said.lines().find(|line| line.contains(CANARY) || line.contains('\u{fffe}'));
            leaks.extend(leak.map(|line| format!("{shown}\n    {line:.200}")));
        }
    }
    leaks.dedup();
    assert!(leaks.is_empty(), "{}", leaks.join("\n"));
}

fn within_root(content: &str) -> String {
    format!("<r code='7319'>{content}</r>")
}

#[test]
fn the_report_still_says_what_is_wrong_and_where() {
    let error = binder(Parser::Auto, true).load_str::<Root>("<r code='7319' port='x'><flags/></r>");
    crate::assert_report!(error.unwrap_err());
}

#[test]
fn no_value_is_shown() {
    let names =
        "int float flag letter marker wait ip socket mode own parsed hex base64 list checked";
    let texts = [
        "x7319",
        "7319,5",
        "7,319,5e",
        "7319.0.0",
        "7319 kg",
        "1_7319_",
        "P7319M",
        "7319 s",
        "::7319:x",
        "7319 7319",
    ];
    assert_no_leak(
        names
            .split(' ')
            .flat_map(|name| texts.map(|text| within_root(&format!("<{name}>{text}</{name}>")))),
    );
    assert_no_leak(
        [
            "<ip>1.2.3.4:7319</ip>",
            "<socket>::7319</socket>",
            "<int>0x1C97</int>",
            "<wait>7319</wait>",
        ]
        .map(within_root),
    );
}

#[test]
#[cfg(all(
    feature = "jiff",
    feature = "chrono",
    feature = "url",
    feature = "uuid",
    feature = "rust_decimal"
))]
fn no_value_of_another_crate_is_shown() {
    fn check<T: xmlbind::Bind<'static>>() {
        for text in [
            "7319-13-01",
            "7319-01-01",
            "7319-01-01 10:00",
            "7319-01-01T10:00:00",
            "01/02/7319",
            "7319,5",
            "P7319Y",
            "http://7319 /",
        ] {
            let xml = format!("<v>{text}</v>");
            if let Err(error) = binder(Parser::Auto, true).load_reader::<T>(xml.as_bytes()) {
                assert!(!forms(&error).contains(CANARY), "{error:?}");
            }
        }
    }
    check::<jiff::Timestamp>();
    check::<jiff::civil::Date>();
    check::<jiff::SignedDuration>();
    check::<chrono::NaiveDateTime>();
    check::<chrono::NaiveTime>();
    check::<url::Url>();
    check::<uuid::Uuid>();
    check::<rust_decimal::Decimal>();
}

#[test]
fn no_key_and_no_text_is_shown() {
    assert_no_leak(
        [
            "<node id='n7319'/><node id='n7319'/>",
            "<node id='n7319a' next='n7319b'/>",
            "<var name='7319'>7319</var><var name='7319'>7319</var>",
            "<lookup><any k='7319'/></lookup>",
            "<shape kind='7319'/>",
            "<old>7319</old>",
            "<old v='7319'/>",
            "<old v='x7319'/>",
            "<qname>p7319:a</qname>",
            "<qname>7319</qname>",
            "7319",
            "<![CDATA[7319]]>",
            "<int>1<b>7319</b></int>",
            "<unknown k='7319'>7319</unknown>",
            "<int k='7319'>1</int>",
            "<int xmlns='urn:7319'>1</int>",
        ]
        .map(within_root),
    );
    assert_no_leak(["<r int='7319'/>", "<r xmlns='urn:7319'/>", "<s k='7319'/>"]);
}

#[test]
fn no_part_of_ill_formed_xml_is_shown() {
    assert_no_leak([
        "<r code=7319/>",
        "<r code=x7319 port='1'/>",
        "<r code='7319/>",
        "<r code='7319<'/>",
        "<r code='7319' code='7319'/>",
        "<r code='a&b7319'/>",
        "<r code='a&b7319;'/>",
        "<r code='a'7319'/>",
        "<r code=“7319”/>",
        "<r>&#73190000;</r>",
        "<r>&#x7319g;</r>",
        "<r>7319]]></r>",
        "<r>1 <7319</r>",
        "<r>7319\u{7}</r>",
        "<r><!-- 7319 -- --></r>",
        "<r><![CDATA[7319",
        "<r><?xml 7319?></r>",
        "<r>7319</s>",
        "<r>7319",
        "7319<r/>",
        "<r/>7319",
        "{\"key\": 7319}",
        "<r xmlns:xml='urn:7319'/>",
        "<r xmlns:a='urn:7319' xmlns:b='urn:7319' a:k='' b:k=''/>",
        "<?xml version='7319'?><r/>",
        "<?xml version='1.0' standalone='7319'?><r/>",
        "<?xml version='1.0' encoding='x7319'?><r/>",
        "<?xml version='1.0' encoding='7319'?><r/>",
        "<?xml version='1.0' encoding='latin1'?><r code='7319é'/>",
        "<!DOCTYPE r [<!ENTITY e '7319'>]><r port='&e;'/>",
        "<!DOCTYPE r [<!ENTITY e '<a>7319'>]><r>&e;</r>",
        "<!DOCTYPE r [<!ENTITY e SYSTEM '7319'>]><r>&e;</r>",
        "<!DOCTYPE r [<!ENTITY e 7319>]><r/>",
        "<!DOCTYPE r [<!ATTLIST r port CDATA '7319'>]><r/>",
    ]);
    assert_no_leak([b"<r code='7319\xE9'/>"]);
}

#[test]
fn look_ups_and_errors_of_the_caller_quote_nothing() {
    let xml = "<r code='7319' port='1'><a>7319</a><a>7319</a></r>";
    let binder = binder(Parser::Auto, true);
    let plain = xmlbind::from_str(xml).unwrap();
    for loaded in [binder.load_str::<Element>(xml), binder.load_element(&plain)] {
        let loaded = loaded.unwrap();
        let root = loaded.value();
        for error in [
            root.child("a").unwrap_err(),
            root.child("b").unwrap_err(),
            root.attribute("secrets").unwrap_err(),
            root.parse_attribute::<u8>("secret").unwrap_err(),
            root.find("a[1]").unwrap().bind::<u8>().unwrap_err(),
            root.find("a[@k='7319']").unwrap_err(),
            root.find("a[@k='7319").unwrap_err(),
            loaded.error_at(root.span(), "in use"),
        ] {
            assert!(!forms(&error).contains(CANARY), "{error:?}");
            assert!(error.diagnostics()[0].position().is_some(), "{error:?}");
        }
    }
}

#[test]
fn a_reader_s_own_error_keeps_only_its_kind() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(io::ErrorKind::InvalidData, "cannot decrypt 7319"))
        }
    }
    let error = binder(Parser::Auto, true).load_reader::<Root>(Failing).unwrap_err();
    assert!(!forms(&error).contains(CANARY), "{error:?}");
    let cause = std::error::Error::source(&error).unwrap().downcast_ref::<io::Error>();
    assert_eq!(cause.unwrap().kind(), io::ErrorKind::InvalidData);
}
