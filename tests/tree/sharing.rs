//! Elements of one name share memory, and places are packed. Neither may show.

use std::panic::{RefUnwindSafe, UnwindSafe};

use xmlbind::{Attribute, Element, Position};

#[test]
fn an_edit_leaves_other_elements_of_the_same_name_alone() {
    let mut root: Element = xmlbind::from_str(r#"<r><a a="1"/><a a="2"/></r>"#).unwrap();
    let first = root.children_mut().next().unwrap();
    first.declare_prefix("p", "urn:p");
    first.rename("b");
    first.rename_attribute("a", "c").unwrap();
    let second = root.child("a").unwrap();
    assert_eq!((second.resolve_prefix("p"), second.attributes()[0].name()), (None, "a"));
    assert_eq!(root.child("b").unwrap().resolve_prefix("p"), Some("urn:p"));
}

#[test]
fn one_spelling_keeps_the_meaning_that_it_has_in_each_place() {
    let xml = r#"<r xmlns="urn:1"><a a=""/><a xmlns="urn:2"/><a xmlns:p="urn:p"/><a/></r>"#;
    let root: Element = xmlbind::from_str(xml).unwrap();
    let seen = root.children().map(|it| (it.namespace().unwrap(), it.resolve_prefix("p")));
    let wanted = [("urn:1", None), ("urn:2", None), ("urn:1", Some("urn:p")), ("urn:1", None)];
    assert_eq!(Vec::from_iter(seen), wanted);
    assert_eq!(root.find("a[1]").unwrap().attributes()[0].namespace(), None);
}

#[test]
fn places_that_lie_far_apart_are_exact() {
    let value = "é".repeat(70_000);
    let gap = "\r\n".repeat(70_000);
    let root: Element = xmlbind::from_str(&format!("<r k='{value}' m='1'>{gap}</r>")).unwrap();
    let [long, next] = root.attributes() else { panic!("there are two attributes") };
    assert_eq!(long.value_span().range(), Some(6..140_006));
    assert_eq!(next.span().position(), Some(Position { line: 1, column: 70_009 }));
    let missing = root.child("a").unwrap_err();
    assert_eq!(missing.to_string(), "<input>:70001:3: missing element <a> in <r>");
}

#[test]
fn an_attribute_may_cross_threads_and_panics() {
    fn check<T: Send + Sync + UnwindSafe + RefUnwindSafe>(attribute: &T) -> &T {
        attribute
    }
    let root: Element = xmlbind::from_str("<r k='v'/>").unwrap();
    let attribute: &Attribute = check(&root.attributes()[0]);
    assert_eq!(std::panic::catch_unwind(|| attribute.value()).unwrap(), "v");
}
