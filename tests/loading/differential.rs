//! Plain xml-rs, with nothing of xmlbind before it, is a second opinion on seeded documents.

use xmlbind::xml::name::OwnedName;
use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Element, Kind};

use crate::support::common::plain;
use crate::support::generator::Generator;
use crate::support::loading::load_all;

fn expanded(name: &OwnedName) -> String {
    match name.namespace_ref() {
        Some(uri) if !uri.is_empty() => format!("{{{uri}}}{}", name.local_name),
        _ => name.local_name.clone(),
    }
}

fn tree_of_xml_rs(xml: &str) -> Option<Element> {
    let mut open = Vec::<Element>::new();
    let mut root = None;
    for event in EventReader::from_str(xml) {
        match event.ok()? {
            XmlEvent::StartElement { name, attributes, .. } => {
                let mut element = Element::new(&expanded(&name));
                for attribute in attributes {
                    element.set_attribute(&expanded(&attribute.name), attribute.value);
                }
                open.push(element);
            }
            XmlEvent::Characters(text) | XmlEvent::CData(text) | XmlEvent::Whitespace(text) => {
                let element = open.pop().map(|element| element.with_text(text));
                open.extend(element);
            }
            XmlEvent::EndElement { .. } => match (open.pop()?, open.last_mut()) {
                (element, Some(parent)) => parent.push_child(element),
                (element, None) => root = Some(element),
            },
            _ => {}
        }
    }
    root
}

/// xml-rs is known to misread what a DOCTYPE declares.
fn without_doctype(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Generator> {
    seeds.map(Generator::document).filter(|it| !it.xml.contains("<!DOCTYPE"))
}

#[test]
fn both_read_the_same_tree() {
    let mut count = 0;
    for Generator { xml, .. } in without_doctype(5000..5600) {
        assert_eq!(xmlbind::from_str(&xml).ok(), tree_of_xml_rs(&xml), "{xml:?}");
        count += 1;
    }
    assert!(count > 200, "only {count} documents were compared");
}

#[test]
fn a_damaged_document_that_loads_is_the_same_to_both() {
    let mut loaded = 0;
    let mut refused = 0;
    for mut generator in without_doctype(6000..9000) {
        let mut characters: Vec<char> = generator.xml.chars().collect();
        let place = generator.below(characters.len());
        characters[place] =
            generator.pick(&['<', '>', '&', '\'', '"', '/', ':', '=', ']', ' ', 'x']);
        let xml: String = characters.into_iter().collect();
        match xmlbind::from_str::<Element>(&xml) {
            Ok(tree) => {
                assert_eq!(Some(tree), tree_of_xml_rs(&xml), "{xml:?}");
                loaded += 1;
            }
            Err(error) => {
                assert_eq!(error.diagnostics()[0].kind(), Kind::Syntax);
                refused += 1;
            }
        }
    }
    assert!(loaded > 100 && refused > 100, "{loaded} loaded, {refused} refused");
}

#[test]
fn the_scanner_takes_over_from_xml_rs_among_many_namespaces() {
    let declarations: String = (0..100).map(|it| format!(" xmlns:p{it}='urn:{it}'")).collect();
    let xml = format!("<r><a>1</a><b{declarations}><p99:c p7:k='&amp;'/></b><d>2</d></r>");
    let tree = load_all(plain, xml.as_bytes()).unwrap().into_value();
    assert_eq!(Some(tree), tree_of_xml_rs(&xml));
}

#[test]
fn an_element_may_have_the_prefix_xml_on_both_parsers() {
    let xml = b"<a><xml:b>text</xml:b><xml:c/></a>";
    let root =
        crate::support::loading::load_all(crate::support::common::plain, xml).unwrap().into_value();
    let names: Vec<_> = root.children().map(|child| child.name().to_owned()).collect();
    assert_eq!(names, ["b", "c"]);
}
