//! Building and changing a tree.

use xmlbind::{Element, Node};

use crate::support::tree::{errors, text_of, tree};

fn edited(xml: &str, edit: impl FnOnce(&mut Element)) -> String {
    let mut element = tree(xml);
    edit(&mut element);
    let xml = text_of(&element);
    assert_eq!(tree(&xml), element);
    xml
}

#[test]
fn a_tree_is_built_as_reading_would_give_it() {
    let built = Element::new("{urn:a}p:a")
        .with_attribute("{urn:a}p:k", "0")
        .with_attribute("{urn:a}q:k", "1")
        .with_text("")
        .with_child(Element::new("b"))
        .with_text("x")
        .with_text("y");
    let xml = r#"<p:a xmlns:p="urn:a" p:k="1"><b/>xy</p:a>"#;
    assert_eq!((&built, text_of(&built).as_str()), (&tree(xml), xml));
}

#[test]
fn renaming_keeps_the_namespace_unless_one_is_given() {
    let xml = edited(r#"<a xmlns="urn:a"><b/><c/><b/></a>"#, |a| {
        a.rename("z");
        a.rename_children("b", "{}y");
        a.child_mut("c").unwrap().rename("{urn:c}c");
    });
    assert_eq!(xml, r#"<z xmlns="urn:a"><y xmlns=""/><c xmlns="urn:c"/><y xmlns=""/></z>"#);
}

#[test]
fn attributes_are_set_renamed_moved_and_removed() {
    let xml = edited(r#"<a i="1" j="2" k="3"><b k="0"/></a>"#, |a| {
        a.set_attribute("i", "4");
        a.set_attribute("xml:lang", "en");
        assert!(a.rename_attribute("j", "m").unwrap());
        assert!(a.rename_attribute("m", "m").unwrap());
        assert!(!a.rename_attribute("j", "n").unwrap());
        let k = a.remove_attribute("k").unwrap();
        assert_eq!(a.remove_attribute("k"), None);
        a.child_mut("b").unwrap().insert_attribute(k);
    });
    assert_eq!(xml, r#"<a i="4" m="2" xml:lang="en"><b k="3"/></a>"#);
}

#[test]
fn children_are_inserted_by_their_number_and_share_the_namespace() {
    let xml = edited(r#"<a xmlns="urn:a">t<b/>u<c/></a>"#, |a| {
        for (index, name) in [(1, "x"), (0, "y"), (9, "z")] {
            a.insert_child(index, a.new_child(name));
        }
    });
    assert_eq!(xml, r#"<a xmlns="urn:a">t<y/><b/>u<x/><c/><z/></a>"#);
}

#[test]
fn removing_children_joins_the_text_around_them() {
    let mut a = tree("<a>1<b>x</b>2<c/>3<b>y</b>4<d k=''/></a>");
    let removed = a.remove_children("b");
    assert_eq!(removed.iter().map(Element::text).collect::<Vec<_>>(), ["x", "y"]);
    assert_eq!(a.remove_child("c").unwrap(), Some(Element::new("c")));
    assert_eq!(a.remove_child("c").unwrap(), None);
    assert_eq!(a.remove_children_if(|child| !child.attributes().is_empty()).len(), 1);
    assert!(matches!(a.nodes(), [Node::Text(text)] if text.as_str() == "1234"));
}

#[test]
fn text_replaces_all_content() {
    assert_eq!(edited("<a>x<b/></a>", |a| a.set_text("y")), "<a>y</a>");
    assert_eq!(edited("<a>x</a>", |a| a.set_text("")), "<a/>");
}

#[test]
fn values_move_between_attributes_and_children() {
    let xml = edited(r#"<a k="1" e=""><j>2</j></a>"#, |a| {
        for name in ["k", "e"] {
            let child = a.attribute_to_child(name, name).unwrap();
            a.push_child(child);
        }
        assert_eq!(a.attribute_to_child("k", "k"), None);
        assert!(a.child_to_attribute("j", "m").unwrap());
        assert!(!a.child_to_attribute("j", "n").unwrap());
    });
    assert_eq!(xml, r#"<a m="2"><k>1</k><e/></a>"#);
}

#[test]
fn an_edit_that_would_lose_something_fails_and_changes_nothing() {
    let before = tree(r#"<a i="1" j="2"><b/><b/><c k=""/><d><e/></d><f/></a>"#);
    let mut a = before.clone();
    assert_eq!(errors(a.rename_attribute("i", "j")), ["Duplicate 1:10 /a/@j"]);
    assert_eq!(errors(a.remove_child("b")), ["UnexpectedElement 1:21 /a/b[2]"]);
    assert_eq!(errors(a.child_mut("b")), ["UnexpectedElement 1:21 /a/b[2]"]);
    assert_eq!(errors(a.child_mut("zzz")), ["MissingElement 1:50 /a"]);
    assert_eq!(errors(a.child_to_attribute("c", "c")), ["Migration 1:27 /a/c/@k"]);
    assert_eq!(errors(a.child_to_attribute("d", "d")), ["Migration 1:37 /a/d/e"]);
    assert_eq!(errors(a.child_to_attribute("f", "i")), ["Duplicate 1:4 /a/@i"]);
    assert_eq!(a, before);
}

#[test]
fn a_new_type_keeps_the_meaning_of_its_prefix() {
    let xml = edited(r#"<a xmlns:i="XSI" xmlns:t="urn:t" i:type="t:Old"/>"#, |a| {
        a.set_attribute("xsi:type", "t:New");
    });
    assert!(xml.contains(r#"xmlns:t="urn:t""#), "{xml}");
    let xml = edited(r#"<a xmlns:i="XSI" xmlns:t="urn:t" i:type="t:Old"/>"#, |a| {
        a.rename_attribute("xsi:type", "kind").unwrap();
    });
    assert!(xml.ends_with(r#" xmlns:t="urn:t" kind="t:Old"/>"#), "{xml}");
}
