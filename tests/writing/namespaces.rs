//! Namespaces are declared once, at the root, wherever that keeps their meaning.

use xmlbind::{Element, Writer, bind};

use crate::support::common::XSI;
use crate::support::tree::tree;
use crate::support::writing::{assert_reads, assert_refused, assert_stable, written};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, namespace = "urn:feed" | "urn:old", prefix(dc = "urn:dc", m = "urn:media"))]

    <feed => Feed(multiple entries: Vec<Entry>, multiple clip: Vec<u8> in "m:clips")>
    <entry => Entry(
        attribute lang: Option<String> as "xml:lang",
        attribute rank: u8 as "dc:rank",
        required creator: String as "dc:creator",
        optional plain: Option<Plain>,
    )>
    #[xml(namespace = "")]
    <plain => Plain(optional back: Option<Back>)>
    <back => Back()>
}

fn feed() -> Feed {
    Feed::new((1..=2).map(|rank| Entry::new(None, rank, "al".into(), None)).collect(), vec![])
}

#[test]
fn the_root_declares_just_what_is_used() {
    assert_eq!(
        written(&feed()),
        r#"<feed xmlns="urn:feed" xmlns:dc="urn:dc"><entry dc:rank="1"><dc:creator>al</dc:creator></entry><entry dc:rank="2"><dc:creator>al</dc:creator></entry></feed>"#
    );
}

#[test]
fn a_child_without_a_namespace_undeclares_the_default() {
    assert_stable::<Entry>(
        r#"<entry xmlns="urn:feed" xmlns:dc="urn:dc" xml:lang="en" dc:rank="1"><dc:creator/><plain xmlns=""><back xmlns="urn:feed"/></plain></entry>"#,
    );
    assert_stable::<Element>(r#"<a xmlns="urn:a"><b xmlns=""><c/></b><d/></a>"#);
}

#[test]
fn chosen_prefixes_win_over_those_of_the_declaration() {
    let writer = Writer::builder().prefix("dc", "urn:feed").prefix("x", "urn:unused").build();
    let xml = writer.to_string(&feed()).unwrap();
    let start = r#"<dc:feed xmlns:dc="urn:feed" xmlns:x="urn:unused" xmlns:ns3="urn:dc"><dc:entry ns3:rank="1">"#;
    assert!(xml.starts_with(start), "{xml}");
    assert_reads(&xml, &feed());
}

#[test]
fn a_prefix_that_cannot_be_chosen_is_an_error() {
    for (prefix, uri) in
        [("", "urn:a"), ("a:b", "urn:a"), ("xml", "urn:a"), ("xmlns", "urn:a"), ("a", "")]
    {
        let error = Writer::builder().prefix(prefix, uri).build().to_string(&feed()).unwrap_err();
        assert!(error.to_string().contains("cannot stand for"), "{error}");
    }
    let twice =
        |uri| Writer::builder().prefix("a", "urn:a").prefix("a", uri).build().to_string(&feed());
    assert!(twice("urn:a").is_ok() && twice("urn:b").is_err());
}

#[test]
fn one_prefix_for_two_namespaces_is_kept_apart() {
    assert_stable::<Element>(
        r#"<a><p:b xmlns:p="urn:1" p:k="1"/><p:b xmlns:p="urn:2" p:k="2"/></a>"#,
    );
}

#[test]
fn an_attribute_in_the_default_namespace_takes_a_prefix() {
    let element =
        Element::new("{urn:a&\"b}x").with_attribute("{urn:a&\"b}k", "1").with_attribute("k", "2");
    assert_eq!(
        written(&element),
        r#"<x xmlns="urn:a&amp;&quot;b" xmlns:ns1="urn:a&amp;&quot;b" ns1:k="1" k="2"/>"#
    );
}

/// The namespace of each `xsi:type`, in document order.
fn type_namespaces(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let namespace = |node: roxmltree::Node<'_, '_>| {
        let prefix = node.attribute((XSI, "type"))?.split_once(':').map(|(prefix, _)| prefix);
        Some(node.lookup_namespace_uri(prefix).unwrap_or_default().to_owned())
    };
    document.descendants().filter_map(namespace).collect()
}

#[test]
fn the_prefix_within_a_type_keeps_its_meaning() {
    let element = tree(
        r#"<p:a xmlns:p="urn:1" xmlns:i="XSI" i:type="p:T">
             <q:b xmlns:q="urn:1" xmlns:p="urn:2" i:type="p:T"><q:c q:k="" i:type="q:T"/></q:b>
             <p:b xmlns="urn:3" i:type="T"><p:c xmlns="" i:type="T"/></p:b>
             <p:b i:type="p:T"/>
           </p:a>"#,
    );
    for writer in [Writer::default(), Writer::builder().prefix("p", "urn:other").build()] {
        let xml = writer.to_string(&element).unwrap();
        assert_reads(&xml, &element);
        assert_eq!(type_namespaces(&xml), ["urn:1", "urn:2", "urn:1", "urn:3", "", "urn:1"]);
    }
}

#[test]
fn more_namespaces_than_may_be_in_scope_still_read_back() {
    let child =
        |n| Element::new(&format!("{{urn:{n}}}p:c")).with_attribute(&format!("{{urn:k{n}}}k"), "");
    let element = (0..6000).map(child).fold(Element::new("a"), Element::with_child);
    let xml = xmlbind::to_string(&element).unwrap();
    assert!(xmlbind::from_str::<Element>(&xml).unwrap() == element);
}

#[test]
fn a_name_in_any_namespace_stays_in_that_of_its_parent() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        #[xml(namespace = "urn:a")]
        <a => Outer(required inner: Inner)>
        #[xml(namespace = any)]
        <b => Inner(required c: u8)>
    }
    assert_stable::<Outer>(r#"<a xmlns="urn:a"><b><c>1</c></b></a>"#);
    let writer = Writer::builder().prefix("p", "urn:a").build();
    assert_eq!(
        writer.to_string(&Outer::new(Inner::new(1))).unwrap(),
        r#"<p:a xmlns:p="urn:a"><p:b><p:c>1</p:c></p:b></p:a>"#
    );
}

#[test]
fn an_inherited_namespace_is_that_of_the_parent_whatever_its_prefix() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, prefix(p = "urn:p"))]
        #[xml(namespace = "urn:a")]
        <a => Outer(required inner: Inner as "p:b")>
        #[xml(namespace = inherit)]
        <_ => Inner(required c: u8, multiple others: Vec<Element>)>
    }
    assert_stable::<Outer>(r#"<a xmlns="urn:a" xmlns:p="urn:p"><p:b><p:c>1</p:c><c/></p:b></a>"#);
    let namesake = Outer::new(Inner::new(1, vec![Element::new("{urn:p}c")]));
    assert_refused(&namesake, "/a/p:b", "another parameter");
}

#[test]
fn other_attributes_take_the_prefixes_of_the_declaration() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, prefix(app = "urn:outer", tools = "urn:t"))]
        #[xml(prefix(app = "urn:a"))]
        <view => View(attributes all: Vec<(String, String)>)>
    }
    assert_stable::<View>(
        r#"<view xmlns:ns1="urn:outer" xmlns:app="urn:a" xmlns:tools="urn:t" ns1:k="0" app:k="1" tools:k="2" k="3"/>"#,
    );
}
