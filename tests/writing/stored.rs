//! Documents that earlier releases wrote, which every later one must still read.
//!
//! Never change the files in `stored/v1`, or the declarations here. Add a folder instead.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use xmlbind::convert::{Base64, Hex, List, Parse};
use xmlbind::{Element, Id, Invalid, Ref, bind};

use crate::support::common::XML;
use crate::support::writing::{Whole, assert_reads, pairs, strings, written};

const AWKWARD: &str = " <a> & \"b\" 'c' ]]> \r\n\t é 🦀 ";

fn check<T: Whole>(name: &str, value: &T) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/writing/stored/v1");
    for layout in ["compact", "indented"] {
        let path = folder.join(format!("{name}.{layout}.xml"));
        assert_reads(&std::fs::read_to_string(path).unwrap(), value);
    }
    written(value);
}

#[test]
fn values() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <values => Values(
            attribute label: String,
            attribute on: bool,
            attribute mark: char,
            attribute scope: Scope,
            attribute ports: Vec<u16> with List,
            attribute host: IpAddr with Parse,
            required least: i128,
            multiple real: Vec<f64>,
            required wait: Duration,
            required path: PathBuf,
            required body: String,
            #[xml(cdata)] required script: String,
            required data: Vec<u8> with Base64,
            required sum: [u8; 2] with Hex,
            required pause: (),
            optional absent: Option<u8>,
        )>
        enum Scope { Compile as "compile", Test as "test" }
    }
    let values = Values {
        label: AWKWARD.into(),
        on: true,
        mark: '\t',
        scope: Scope::Test,
        ports: vec![80, 443],
        host: [192, 0, 2, 1].into(),
        least: i128::MIN,
        real: vec![0.1, -1e300, 5e-324, f64::NEG_INFINITY],
        wait: Duration::from_millis(90_500),
        path: "my files/a.txt".into(),
        body: AWKWARD.into(),
        script: AWKWARD.into(),
        data: vec![0, 255, 7, 9],
        sum: [0xAB, 1],
        pause: (),
        absent: None,
    };
    check("values", &values);
}

#[test]
fn structure() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <shop => Shop<T>(
            required size: Size,
            attributes rest: BTreeMap<String, String>,
            required address: Address as "seat",
            multiple bag: Vec<T> in "stock/bags",
            multiple tin: Option<Vec<T>> in "stock/tins",
            multiple log: Vec<Entry>,
            multiple tag: BTreeSet<String>,
            multiple prices: BTreeMap<u8, f32> entry Price,
            multiple env: BTreeMap<String, String> in "env" entry Variable,
            multiple reading: Vec<Option<u8>>,
        )>
        group Size(attribute w: u8, optional unit: Option<String>)
        group Entry(required at: u8, multiple val: Vec<String>)
        <_ => Address(text street: String)>
        <price => Price(attribute size: u8, text amount: f32)>
        <* => Variable(name key: String, text value: String)>
    }
    let shop = Shop::<u8> {
        size: Size::new(3, Some("m".into())),
        rest: pairs(&[("new", "1"), (&format!("{{{XML}}}lang"), "en"), ("{urn:example:x}k", "2")]),
        address: Address::new("High Street".into()),
        bag: vec![1, 2],
        tin: Some(vec![]),
        log: vec![Entry::new(1, vec![]), Entry::new(2, strings(["a", ""]))],
        tag: strings(["a", "b"]).into_iter().collect(),
        prices: [(1, 0.5), (2, 0.75)].into(),
        env: pairs(&[("HOME", "/home"), ("EMPTY", "")]),
        reading: vec![Some(1), None],
    };
    check("structure", &shop);
}

#[test]
fn choices() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, namespace = "urn:example:page", prefix(t = "urn:example:types"))]
        <page => Page(multiple shape: Vec<Shape>, multiple value: Vec<Typed>, required p: Paragraph)>
        choice Shape by "kind" { Disc(Disc) as "disc", Dot as "dot" }
        choice Typed by "xsi:type" { Count(u8) as "t:count", Round(Disc) as "Round" }
        <_ => Disc(attribute r: u8)>
        <p => Paragraph(multiple parts: Vec<Part>)>
        choice Part { text Words(String), Em(String) as "em", Break as "br", Other(Element) }
    }
    let free =
        Element::new("free").with_text(AWKWARD).with_child(Element::new("{urn:example:x}x:y"));
    let parts = vec![
        Part::Words("go ".into()),
        Part::Em("now".into()),
        Part::Words(" ".into()),
        Part::Break,
        Part::Other(free.with_attribute("k", AWKWARD)),
    ];
    let page = Page::new(
        vec![Shape::Dot, Shape::Disc(Disc::new(1))],
        vec![Typed::Count(2), Typed::Round(Disc::new(3))],
        Paragraph::new(parts),
    );
    check("choices", &page);
}

#[test]
fn versions_and_references() {
    #[derive(Debug, PartialEq)]
    struct Motto(Cow<'static, str>);

    impl Motto {
        fn new(words: String) -> Self {
            Self(words.into())
        }

        fn words(&self) -> &str {
            &self.0
        }
    }

    fn rename_members(mut team: Element) -> Result<Element, Invalid> {
        team.rename_children("member", "person");
        Ok(team)
    }

    bind! {
        #![xml(write)]
        #[derive(Debug, PartialEq)]
        #[xml(version = "v", migrations = [rename_members])]
        <team => Team(required motto: Motto, multiple people: Vec<Person>)>
        <motto => Motto::new(text words: String)>
        #[derive(Debug, PartialEq)]
        <person => Person(attribute id: Id<Person>, attribute boss: Ref<Person>)>
    }
    let person = |id: &str, boss: &str| Person::new(Id::new(id), Ref::new(boss));
    check("team", &Team::new(Motto("on".into()), vec![person("al", "bo"), person("bo", "al")]));
}
