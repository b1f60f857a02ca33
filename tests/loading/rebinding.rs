//! A tree that is as it was read is bound from its text, and any other by a replay. Both must agree.

use xmlbind::{Binder, Element, Node};

use crate::support::generator::Generator;
use crate::support::loading::outline;

/// The same tree, with every element marked as changed.
fn touched(mut element: Element) -> Element {
    for child in element.children_mut() {
        *child = touched(child.clone());
    }
    element
}

fn all_elements(root: &Element) -> Vec<&Element> {
    std::iter::once(root).chain(root.children().flat_map(all_elements)).collect()
}

/// The byte ranges of all parts, and the prefixes of each element.
fn details(root: &Element) -> Vec<String> {
    let detail = |element: &Element| {
        let texts = element.nodes().iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.span()),
            Node::Element(_) => None,
        });
        let values = element.attributes().iter().map(|it| it.value_span());
        let spans: Vec<_> = texts.chain(values).chain([element.extent()]).collect();
        let mut prefixes: Vec<_> = element.prefixes().collect();
        prefixes.sort_unstable();
        format!("{spans:?} {prefixes:?}")
    };
    all_elements(root).into_iter().map(detail).collect()
}

#[test]
fn any_part_of_a_tree_binds_to_itself_whether_or_not_it_was_touched() {
    for seed in 0..300 {
        let xml = format!("{}{}", Generator::document(seed).xml, " ".repeat(200));
        let root: Element = xmlbind::from_str(&xml).unwrap();
        for element in all_elements(&root) {
            for source in [element.clone(), touched(element.clone())] {
                let again: Element = source.bind().unwrap();
                assert_eq!(outline(&again), outline(element), "seed {seed}");
                assert_eq!(details(&again), details(element), "seed {seed}");
            }
        }
    }
}

xmlbind::bind! {
    #[derive(Debug)]
    <host => Host(attribute port: u16, required name: String, optional weight: Option<u8>)>
}

#[test]
fn both_give_the_same_reports() {
    let xml = "<all>\n <é/><host port='x' size='1'>\n  <nmae>a</nmae><weight>300</weight>?</host>\n</all>";
    let root: Element = xmlbind::from_str(xml).unwrap();
    let host = root.child("host").unwrap();
    let error = host.bind::<Host>().unwrap_err();
    assert_eq!(error.diagnostics().len(), 5, "{error:#}");
    let replayed = touched(host.clone()).bind::<Host>().unwrap_err();
    assert_eq!(format!("{error:#}"), format!("{replayed:#}"));
}

#[test]
fn every_change_is_seen_by_the_next_bind() {
    let changes: [fn(&mut Element); 15] = [
        |it| it.rename("z"),
        |it| it.set_text("z"),
        |it| it.set_attribute("k", "z"),
        |it| it.set_attribute("new", "z"),
        |it| drop(it.remove_attribute("k")),
        |it| drop(it.rename_attribute("k", "z")),
        |it| it.push_child(Element::new("z")),
        |it| it.insert_child(0, Element::new("z")),
        |it| it.child_mut("b").unwrap().set_text("z"),
        |it| it.find_mut("c/d").unwrap().rename("z"),
        |it| it.rename_children("b", "z"),
        |it| drop(it.remove_children("b")),
        |it| drop(it.attribute_to_child("k", "z")),
        |it| drop(it.child_to_attribute("b", "z")),
        |it| *it = it.clone().with_text("z"),
    ];
    let xml = format!("<a k='v'><b>one</b><c><d>two</d></c></a>{}", " ".repeat(200));
    let original: Element = xmlbind::from_str(&xml).unwrap();
    for (number, change) in changes.into_iter().enumerate() {
        let mut changed = original.clone();
        change(&mut changed);
        assert_ne!(changed, original, "change {number}");
        assert_eq!(changed.bind::<Element>().unwrap(), changed, "change {number}");
    }
    let declared = original.with_prefix("p", "urn:p").bind::<Element>().unwrap();
    assert_eq!(declared.resolve_prefix("p"), Some("urn:p"));
}

#[test]
fn what_a_doctype_or_the_binder_has_added_stays() {
    let xml = "<!DOCTYPE host [<!ATTLIST host port CDATA '80'>]><host><name>a</name></host>";
    let tree: Element = xmlbind::from_str(xml).unwrap();
    assert_eq!(tree.bind::<Host>().unwrap().port(), 80);
    let tree: Element = xmlbind::from_str("<host port='1'><name>some name</name></host>").unwrap();
    let other = Binder::builder().max_input(8).build();
    assert_eq!(other.load_element::<Host>(&tree).unwrap().value().name(), "some name");
}
