//! Any bytes as a tree, with plain xml-rs as a second opinion.

#![no_main]

use libfuzzer_sys::fuzz_target;
use xmlbind::xml::name::OwnedName;
use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Binder, Element};
use xmlbind_fuzz::sound_tree;

fn expanded(name: &OwnedName) -> String {
    match name.namespace_ref() {
        Some(uri) if !uri.is_empty() => format!("{{{uri}}}{}", name.local_name),
        _ => name.local_name.clone(),
    }
}

/// The tree that xml-rs reads unaided, if it accepts `text` as XML 1.0 in UTF-8.
fn second_opinion(text: &str) -> Option<Element> {
    let mut open: Vec<Element> = Vec::new();
    for event in EventReader::from_str(text) {
        match event.ok()? {
            XmlEvent::StartDocument { version, encoding, .. } => {
                let is_plain =
                    version.to_string() == "1.0" && encoding.eq_ignore_ascii_case("utf-8");
                if !is_plain {
                    return None;
                }
            }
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
            XmlEvent::EndElement { .. } => {
                let element = open.pop()?;
                let Some(parent) = open.last_mut() else { return Some(element) };
                parent.push_child(element);
            }
            _ => {}
        }
    }
    None
}

xmlbind::bind! {
    #[xml(namespace = any, order = any)]
    #[xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = skip)]
    <_ => Skipping(attributes all: Vec<(String, String)>)>
}

fuzz_target!(|bytes: &[u8]| {
    let read = xmlbind::from_slice::<Element>(bytes).err().map(|error| error.render());
    assert_eq!(xmlbind::from_slice::<Skipping>(bytes).err().map(|error| error.render()), read);
    let Some(tree) = sound_tree(bytes, |parser| Binder::builder().parser(parser).build()) else {
        return;
    };
    let text = str::from_utf8(bytes).ok().filter(|text| !text.contains("<!DOCTYPE"));
    if let Some(other) = text.and_then(second_opinion) {
        assert_eq!(tree, other);
    }
    sound_tree(bytes, |parser| {
        let binder = Binder::builder().parser(parser).max_length(24);
        binder.max_depth(4).max_attributes(3).max_namespaces(3).build()
    });
});
