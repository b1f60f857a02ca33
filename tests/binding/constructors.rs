use std::cell::RefCell;

use xmlbind::Kind::{Constructor, InvalidValue, MissingElement};
use xmlbind::{Binder, Invalid, Spanned, bind};

use crate::support::binding::{assert_says, bound, refused};
use crate::support::common::PARSERS;

thread_local! {
    static CALLS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug, PartialEq)]
struct Range(u8, u8);

impl Range {
    fn checked(from: u8, to: u8) -> Result<Self, String> {
        if from <= to { Ok(Self(from, to)) } else { Err(format!("{to} is before {from}")) }
    }
}

#[derive(Debug, PartialEq)]
struct Port(u16);

impl Port {
    fn new(number: Spanned<u16>) -> Result<Self, Invalid> {
        match *number {
            ..1024 => {
                Err(Invalid::at(number.span(), "this port is reserved").with_help("take 8080"))
            }
            number => Ok(Self(number)),
        }
    }
}

#[derive(Debug, PartialEq)]
struct Step(Range);

impl Step {
    fn new(from: u8, to: u8) -> Result<Self, String> {
        Range::checked(from, to).map(Self)
    }
}

struct Leaf;
struct Run;
struct Tree;

fn note(call: String) {
    CALLS.with_borrow_mut(|calls| calls.push(call));
}

impl Leaf {
    fn new(id: u8, size: u8) -> Self {
        note(format!("leaf {id} {size}"));
        Self
    }
}

impl Run {
    fn new(keys: Vec<u8>, value: u8, notes: Vec<u8>) -> Self {
        note(format!("run {keys:?} {value} {notes:?}"));
        Self
    }
}

impl Tree {
    fn new(leaves: Vec<Leaf>, runs: Vec<Run>) -> Self {
        note(format!("tree {} {}", leaves.len(), runs.len()));
        Self
    }
}

bind! {
    <range => Range::checked(attribute from: u8, attribute to: u8)?>
    <port => Port::new(attribute number: Spanned<u16>)?>
    group Step::new(required from: u8, required to: u8)?
    #[derive(Debug, PartialEq)]
    <plan => Plan(multiple ranges: Vec<Range>, multiple steps: Vec<Step>)>

    <leaf => Leaf::new(attribute id: u8, optional size: u8 = 9)>
    group Run::new(multiple(1..) key: Vec<u8>, required value: u8, multiple(1..) note: Vec<u8>)
    <tree => Tree::new(multiple leaves: Vec<Leaf>, multiple runs: Vec<Run>)>
}

/// The calls that loading `xml` makes, which are the same on both parsers.
fn calls(xml: &str) -> Vec<String> {
    let [auto, xml_rs] = PARSERS.map(|parser| {
        let has_value = Binder::builder().parser(parser).build().load_str::<Tree>(xml).is_ok();
        let calls = CALLS.take();
        assert_eq!(has_value, calls.iter().any(|call| call.starts_with("tree")), "{calls:?}");
        calls
    });
    assert_eq!(auto, xml_rs);
    auto
}

#[test]
fn a_private_function_of_any_name_can_construct() {
    assert_eq!(bound::<Range>("<range from='1' to='2'/>"), Range(1, 2));
}

#[test]
fn an_error_is_reported_at_the_element() {
    let xml =
        "<plan><^range from='2' to='1'/><range from='1' to='1'/><^range from='5' to='3'/></plan>";
    assert_says(&refused::<Plan>(xml, &[Constructor; 2]), &["1 is before 2", "3 is before 5"]);
}

#[test]
fn an_error_can_point_at_one_value() {
    assert_eq!(bound::<Port>("<port number='8080'/>"), Port(8080));
    let error = refused::<Port>("<port\n  number=' ^80'/>", &[Constructor]);
    assert_says(&error, &["this port is reserved", "take 8080"]);
}

#[test]
fn the_error_of_a_group_is_reported_where_its_run_begins() {
    let xml = "<plan><from>1</from><to>2</to><^from>4</from><to>3</to></plan>";
    refused::<Plan>(xml, &[Constructor]);
    let xml = "<plan><from>1</from><^from>1</from><to>2</to><^from>4</from><to>3</to></plan>";
    refused::<Plan>(xml, &[MissingElement, Constructor]);
}

#[test]
fn a_bad_value_is_not_also_an_error() {
    refused::<Range>("<range from='2' to='^x'/>", &[InvalidValue]);
}

#[test]
fn each_constructor_is_called_once_and_children_come_first() {
    let xml = "<tree><leaf id='1'/><leaf id='2'><size>3</size></leaf>\
               <key>4</key><value>5</value><note>6</note></tree>";
    assert_eq!(calls(xml), ["leaf 1 9", "leaf 2 3", "run [4] 5 [6]", "tree 2 1"]);
}

#[test]
fn no_constructor_sees_an_invented_value() {
    for leaf in [
        "<leaf/>",
        "<leaf id='x'/>",
        "<leaf id='1'><size>x</size></leaf>",
        "<leaf id='1'><szie>3</szie></leaf>",
        "<leaf id='1'><size>3</size><size>4</size></leaf>",
    ] {
        assert_eq!(calls(&format!("<tree>{leaf}<leaf id='2'/></tree>")), ["leaf 2 9"], "{leaf}");
    }
    assert_eq!(calls("<tree><leaf id='1'><size>3</size></lef></tree>"), [""; 0]);
}

#[test]
fn no_constructor_sees_a_run_that_is_not_whole() {
    let whole = "<key>1</key><value>2</value><note>3</note>";
    for broken in [
        "<value>7</value><note>7</note>",
        "<key>7</key><value>7</value>",
        "<kye>7</kye><value>7</value><note>7</note>",
        "<key>7</key><key>x</key><value>7</value><note>7</note>",
    ] {
        for runs in [broken.to_owned(), format!("{broken}{whole}"), format!("{whole}{broken}")] {
            let calls = calls(&format!("<tree>{runs}</tree>"));
            assert!(calls.iter().all(|call| call == "run [1] 2 [3]"), "{runs}: {calls:?}");
        }
    }
}
