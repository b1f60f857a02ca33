//! No prefix is lost on saving, and none changes its meaning.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Binder, Element, Invalid, Parser, QName, ToXml, Writer, bind};

use crate::support::common::XSI;
use crate::support::properties::check;
use crate::support::tree::tree;
use crate::support::writing::{assert_refused, assert_stable, written};

const MC: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";

type Scope = BTreeMap<String, String>;

/// The namespaces in scope at each element, in document order, as roxmltree sees them.
fn scopes(xml: &str) -> Vec<Scope> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(xml, options);
    let document = document.unwrap_or_else(|error| panic!("{xml}\n{error}"));
    let scope = |node: roxmltree::Node<'_, '_>| {
        let bound = node.namespaces().filter(|it| !it.uri().is_empty());
        bound.map(|it| (it.name().unwrap_or_default().to_owned(), it.uri().to_owned())).collect()
    };
    document.descendants().filter(roxmltree::Node::is_element).map(scope).collect()
}

/// Checks that each prefix of `before`, and the default namespace, means the same in `after`.
#[track_caller]
fn assert_kept(before: &[Scope], after: &[Scope]) {
    assert_eq!(before.len(), after.len());
    for (before, after) in before.iter().zip(after) {
        let is_kept = |(prefix, uri)| after.get::<String>(prefix) == Some(uri);
        assert!(
            before.iter().all(is_kept) && before.get("") == after.get(""),
            "{before:?} became {after:?}"
        );
    }
}

/// What `prefix` stands for at the last element of `xml`.
fn last_meaning(xml: &str, prefix: &str) -> Option<String> {
    scopes(xml).pop().unwrap().remove(prefix)
}

fn unchanged(element: Element) -> Result<Element, Invalid> {
    Ok(element)
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    #[xml(namespace = "urn:holder")]
    <holder => Holder(multiple parts: Vec<Element>)>
    #[xml(namespace = any, version = "v", migrations = [unchanged])]
    <* => Migrated(multiple parts: Vec<Element>, attributes rest: Vec<(String, String)>)>
    <v => Open(attributes rest: Vec<(String, String)>)>
    #[xml(prefix(p = "urn:p"))]
    <v => Informed(attributes rest: Vec<(String, String)>)>
}

#[test]
fn a_declaration_that_only_a_value_uses_is_kept() {
    assert_stable::<Element>(r#"<book xmlns:mc="urn:mc" xmlns:x15="urn:x15" mc:Ignorable="x15"/>"#);
}

#[test]
fn a_prefix_keeps_each_of_its_meanings() {
    for xml in [
        r#"<r><a xmlns:p="urn:1"><p:x q="p:v"/></a><b xmlns:p="urn:2"><p:x q="p:v"/></b></r>"#,
        r#"<p:r xmlns="urn:1" xmlns:p="urn:p"><p:a xmlns="urn:2" q="v"/><p:a xmlns="" q="v"/></p:r>"#,
        r#"<b:r xmlns="urn:1" xmlns:a="urn:1" xmlns:b="urn:1"><a:x b:k=""/><x a:k=""/></b:r>"#,
    ] {
        assert_stable::<Element>(xml);
    }
}

#[test]
fn a_chosen_prefix_changes_names_but_no_value() {
    let writer = Writer::builder().prefix("s", "urn:1").prefix("p", "urn:other").build();
    let xml = r#"<r xmlns="urn:1" xmlns:p="urn:p"><a q="p:v"/></r>"#;
    let again = writer.to_string(&tree(xml)).unwrap();
    assert!(again.starts_with("<s:r ") && again.contains("<s:a "), "{again}");
    assert_kept(&scopes(xml), &scopes(&again));
}

#[test]
fn a_record_declares_the_prefixes_of_its_elements_once() {
    assert_stable::<Holder>(
        r#"<holder xmlns="urn:holder" xmlns:p="urn:p"><a q="p:v"/><a q="p:w"/><a xmlns:p="urn:2" q="p:v"/><a q="p:x"/></holder>"#,
    );
}

#[test]
fn a_moved_attribute_brings_its_prefixes() {
    let mut from =
        tree(r#"<a xmlns:p="urn:1" xmlns:u="urn:u" q="p:v"><c xmlns:p="urn:3">p:v</c></a>"#);
    let attribute = from.remove_attribute("q").unwrap();
    for xml in ["<b/>", r#"<p:b xmlns:p="urn:2"/>"#] {
        let mut to = tree(xml);
        to.insert_attribute(attribute.clone());
        assert_eq!(last_meaning(&written(&to), "p").unwrap(), "urn:1");
        assert_eq!(to.parse_attribute::<QName>("q").unwrap(), QName::new("urn:1", "v"));
    }
    from.child_to_attribute("c", "c").unwrap();
    assert_eq!(last_meaning(&written(&from), "p").unwrap(), "urn:3");
    let child = from.attribute_to_child("c", "c").unwrap();
    assert_eq!(child.bind::<QName>().unwrap(), QName::new("urn:3", "v"));

    let mut clashing = tree(r#"<b xmlns:p="urn:2" own="p:v"/>"#);
    clashing.insert_attribute(attribute);
    let error = xmlbind::to_string(&clashing).unwrap_err().to_string();
    assert!(error.contains("`p` does not stand for one namespace"), "{error}");
    assert!(clashing.parse_attribute::<QName>("own").is_err());
}

#[test]
fn a_moved_type_brings_the_default_namespace() {
    let mut from = tree(r#"<a xmlns="urn:1" xmlns:i="XSI" i:type="T"/>"#);
    let mut to = tree(r#"<b xmlns="urn:2"/>"#);
    to.insert_attribute(from.remove_attribute("xsi:type").unwrap());
    assert_eq!(last_meaning(&written(&to), "").unwrap(), "urn:1");
}

#[test]
fn a_new_name_changes_no_prefix() {
    let mut element = tree(r#"<p:a xmlns="urn:d" xmlns:p="urn:1" q="p:v"/>"#);
    let before = scopes(&written(&element));
    for name in ["b", "{urn:1}c", "{urn:2}p:d"] {
        element.rename(name);
        assert_kept(&before, &scopes(&written(&element)));
    }
}

#[test]
fn a_tree_that_the_program_makes_declares_its_own_prefixes() {
    let typed = Element::new("a").with_attribute("xsi:type", "p:T");
    assert_refused(&typed, "/a/@xsi:type", "`p` in the value would not be declared");
    assert_refused(&tree("<a/>").with_attribute("xsi:type", "p:T"), "/a/@xsi:type", "`p`");
    assert_stable::<Element>(r#"<a xmlns:i="XSI" i:type="undeclared:T"/>"#);
    let parent = Element::new("r").with_prefix("p", "urn:p").with_child(typed.clone());
    assert_eq!(last_meaning(&written(&parent), "p").unwrap(), "urn:p");
    assert_eq!(parent.prefixes().collect::<Vec<_>>(), [("p", "urn:p")]);
    for (prefix, uri) in [("xmlns", "urn:p"), ("xml", "urn:p"), ("a b", "urn:p"), ("p", "")] {
        assert!(xmlbind::to_string(&Element::new("a").with_prefix(prefix, uri)).is_err());
    }
}

#[test]
fn a_prefix_among_other_attributes_is_declared_or_refused() {
    for (attribute, path) in
        [(r#"xsi:type="p:T""#, "/v/@type"), (r#"mc:Ignorable="p""#, "/v/@Ignorable")]
    {
        let xml = format!(r#"<v xmlns:xsi="{XSI}" xmlns:mc="{MC}" xmlns:p="urn:p" {attribute}/>"#);
        let open: Open = xmlbind::from_str(&xml).unwrap();
        assert_refused(&open, path, "`p` in the value would not be declared");
        let chosen = Writer::builder().prefix("p", "urn:p").build().to_string(&open).unwrap();
        let informed = written(&xmlbind::from_str::<Informed>(&xml).unwrap());
        for again in [chosen, informed] {
            assert_eq!(last_meaning(&again, "p").unwrap(), "urn:p");
        }
    }
    assert_stable::<Informed>(r#"<v xmlns:p="urn:p" base="p:T" link="mailto:al"/>"#);
}

#[test]
fn a_prefix_that_is_in_scope_by_chance_does_not_count() {
    let xml = format!(
        r#"<v xmlns:a="urn:a" xmlns:xsi="{XSI}" xmlns:ns1="urn:p" a:k="" xsi:type="ns1:T"/>"#
    );
    assert_refused(&xmlbind::from_str::<Open>(&xml).unwrap(), "/v/@type", "`ns1`");
}

#[test]
fn a_type_in_a_string_parameter_is_declared_or_refused() {
    bind! { #[xml(write, prefix(p = "urn:p"))] <v => Typed(attribute kind: String as "xsi:type")> }
    let xml = xmlbind::to_string(&Typed::new("p:T".into())).unwrap();
    assert_eq!(last_meaning(&xml, "p").unwrap(), "urn:p");
    assert_refused(&Typed::new("q:T".into()), "/v/@xsi:type", "`q`");
}

#[test]
fn a_record_may_use_the_prefixes_of_the_elements_around_it() {
    let around = [tree(r#"<r xmlns:p="urn:p"/>"#)];
    let mut records = Writer::default().stream(Vec::new(), &around).unwrap();
    records.write(&Open::new(vec![(format!("{{{XSI}}}type"), "p:T".into())])).unwrap();
    let xml = String::from_utf8(records.finish().unwrap()).unwrap();
    assert_eq!(last_meaning(&xml, "p").unwrap(), "urn:p");
}

#[test]
fn many_declarations_are_not_repeated_for_each_child() {
    let declarations: String = (0..500).map(|n| format!(r#" xmlns:p{n}="urn:{n}""#)).collect();
    let xml =
        format!(r#"<holder xmlns="urn:holder"{declarations}>{}</holder>"#, "<a/>".repeat(2000));
    assert_eq!(xmlbind::to_string(&tree(&xml)).unwrap(), xml);
    assert_eq!(xmlbind::to_string(&xmlbind::from_str::<Holder>(&xml).unwrap()).unwrap(), xml);
}

#[test]
fn debug_escapes_a_control_character_in_a_namespace() {
    let element = Element::new("{u\u{1b}}a").with_attribute("{v\u{1b}\n}k", "\u{1b}");
    let shown = format!("{element:?} {:?}", QName::new("\u{1b}", "a"));
    assert!(!shown.contains(char::is_control) && shown.contains(r"{v\u{1b}\n}k"), "{shown:?}");
}

/// An element that takes its prefixes from those in scope by number.
#[derive(Debug, Clone)]
struct Sketch {
    declared: BTreeMap<&'static str, &'static str>,
    choices: [usize; 2],
    children: Vec<Sketch>,
}

impl Sketch {
    fn xml(&self, outer: &[&'static str]) -> String {
        let mut known = outer.to_vec();
        let mut attributes = String::new();
        for (&prefix, uri) in
            self.declared.iter().filter(|(it, uri)| it.is_empty() || !uri.is_empty())
        {
            attributes +=
                &format!(" xmlns{}{prefix}='{uri}'", if prefix.is_empty() { "" } else { ":" });
            known.push(prefix);
        }
        let [name, key] = self.choices.map(|choice| match known[choice % known.len()] {
            "" => "n".to_owned(),
            prefix => format!("{prefix}:n"),
        });
        let content: String = self.children.iter().map(|child| child.xml(&known)).collect();
        format!("<{name}{attributes} {key}='{name}'>{content}</{name}>")
    }
}

fn documents() -> impl Strategy<Value = String> {
    let prefixes = select(&["", "p", "q", "ns1", "ns2", "xsi"][..]);
    let uris = select(&["", "urn:1", "urn:2", "urn:holder", "a&amp;b"][..]);
    let leaf = (btree_map(prefixes, uris, 0..4), [0..12_usize, 0..12])
        .prop_map(|(declared, choices)| Sketch { declared, choices, children: Vec::new() });
    let sketches = leaf.prop_recursive(4, 16, 3, |inner| {
        (inner.clone(), vec(inner, 1..4)).prop_map(|(own, children)| Sketch { children, ..own })
    });
    sketches.prop_map(|sketch| sketch.xml(&[""]))
}

fn from_events(xml: &str) -> Element {
    let mut reader = EventReader::from_str(xml);
    let is_start = |event: &XmlEvent| matches!(event, XmlEvent::StartElement { .. });
    let start = std::iter::repeat_with(|| reader.next().unwrap()).find(is_start).unwrap();
    xmlbind::from_events(&mut reader, &start).unwrap()
}

#[test]
fn generated_documents_keep_their_scopes_however_they_are_read() {
    let xml_rs = Binder::builder().parser(Parser::XmlRs).build();
    check(500, documents(), |xml| {
        let root = tree(&xml);
        let parsed = xml_rs.load_str(&xml).unwrap().into_value();
        for element in [root.bind().unwrap(), from_events(&xml), parsed, root] {
            assert_eq!(scopes(&xmlbind::to_string(&element).unwrap()), scopes(&xml));
        }
    });
}

#[test]
fn generated_children_keep_their_scopes_wherever_they_go() {
    check(500, (documents(), documents()), |(xml, other)| {
        let root = tree(&xml);
        let before = &scopes(&xml)[1..];
        let children: Vec<Element> = root.children().cloned().collect();
        let alone = children.iter().flat_map(|it| scopes(&xmlbind::to_string(it).unwrap()));
        assert_eq!(alone.collect::<Vec<_>>(), before);

        let assert_ends = |xml: String| {
            let after = scopes(&xml);
            assert_kept(before, &after[after.len() - before.len()..]);
        };
        let holder = Holder::new(children.clone());
        assert_ends(written(&holder));
        assert_ends(written(&holder.to_element().unwrap()));
        assert_ends(written(
            &xmlbind::from_str::<Migrated>(&xml).map(|it| Holder::new(it.into_parts().0)).unwrap(),
        ));
        for parent in [
            Element::new("{urn:1}p:new"),
            tree(&other),
            root.children().next().unwrap_or(&root).clone(),
        ] {
            let moved = children.iter().cloned().fold(parent, Element::with_child);
            assert_ends(written(&moved));
            assert_ends(written(&moved.bind::<Element>().unwrap()));
        }
        let mut records = Writer::default().stream(Vec::new(), &[tree(&other)]).unwrap();
        children.iter().for_each(|child| records.write(child).unwrap());
        assert_ends(String::from_utf8(records.finish().unwrap()).unwrap());
    });
}

/// `XMLBIND_SCHEMAS` names a folder with a folder for each schema, which holds `documents`.
#[test]
#[ignore = "needs the folder XMLBIND_SCHEMAS"]
fn real_documents_keep_their_scopes() {
    let schemas = env::var_os("XMLBIND_SCHEMAS").unwrap();
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = entries(schemas.as_ref()).map(|it| it.join("documents")).filter(|it| it.is_dir());
    let paths: Vec<_> = folders.flat_map(|folder| entries(&folder)).collect();
    assert!(!paths.is_empty(), "{} holds no documents", schemas.display());
    for path in &paths {
        let again = xmlbind::to_string(&xmlbind::from_path::<Element>(path).unwrap()).unwrap();
        let before = scopes(&String::from_utf8_lossy(&fs::read(path).unwrap()));
        assert!(scopes(&again) == before, "{}", path.display());
    }
    println!("{} documents", paths.len());
}

#[test]
fn a_default_namespace_on_an_element_without_one_is_an_error_that_says_so() {
    let error = xmlbind::to_string(&Element::new("a").with_prefix("", "urn:x")).unwrap_err();
    let message = "cannot be written: an element without a namespace can have no default one";
    assert_eq!(error.diagnostics()[0].message(), message);
    assert!(error.diagnostics()[0].help()[0].starts_with("spell its name `{uri}local`"));
}
