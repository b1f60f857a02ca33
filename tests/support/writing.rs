//! Writes values, and checks that they read back or fail with a path.

use std::fmt::Debug;

use xmlbind::{Bind, Binder, Element, Node, ToXml, Writer};

use super::common::{PARSERS, XSI};

pub trait Whole: ToXml + for<'de> Bind<'de> + PartialEq + Debug {}

impl<T: ToXml + for<'de> Bind<'de> + PartialEq + Debug> Whole for T {}

pub fn indented() -> Writer {
    Writer::builder().indent("  ").declaration(true).build()
}

/// Checks that both parsers read `xml` as `value`, and that roxmltree sees the same content.
#[track_caller]
pub fn assert_reads<T: Whole>(xml: &str, value: &T) {
    for parser in PARSERS {
        let loaded = Binder::builder().parser(parser).deny_warnings(true).build().load_str(xml);
        let again: T = loaded.unwrap_or_else(|error| panic!("{xml}\n{error:?}")).into_value();
        assert_eq!(&again, value, "{parser:?} on {xml}");
    }
    let theirs = roxmltree::Document::parse(xml).unwrap_or_else(|error| panic!("{xml}\n{error}"));
    assert_same(&xmlbind::from_str(xml).unwrap(), theirs.root_element());
}

fn assert_same(ours: &Element, theirs: roxmltree::Node<'_, '_>) {
    let name = theirs.tag_name();
    let namespace = name.namespace().filter(|uri| !uri.is_empty());
    assert_eq!((ours.namespace(), ours.name()), (namespace, name.name()));
    assert_eq!(
        ours.attributes()
            .iter()
            .map(|it| (it.namespace(), it.name(), it.value()))
            .collect::<Vec<_>>(),
        theirs.attributes().map(|it| (it.namespace(), it.name(), it.value())).collect::<Vec<_>>()
    );
    assert_eq!(ours.nodes().len(), theirs.children().count());
    for (ours, theirs) in ours.nodes().iter().zip(theirs.children()) {
        match ours {
            Node::Element(child) => assert_same(child, theirs),
            Node::Text(text) => assert_eq!(Some(text.as_str()), theirs.text()),
        }
    }
}

/// Checks that `value` reads back, indented or not, and returns it on one line.
#[track_caller]
pub fn written<T: Whole>(value: &T) -> String {
    assert_reads(&indented().to_string(value).unwrap(), value);
    let xml = xmlbind::to_string(value).unwrap();
    assert_reads(&xml, value);
    xml
}

/// Checks that `xml` is what is written for the value that it holds.
#[track_caller]
pub fn assert_stable<T: Whole>(xml: &str) {
    let xml = xml.replace("XSI", XSI);
    assert_eq!(written(&xmlbind::from_str::<T>(&xml).unwrap()), xml);
}

/// The error for `value`, which indentation does not change.
#[track_caller]
pub fn error_of<T: ToXml>(value: &T) -> String {
    let error = xmlbind::to_string(value).unwrap_err().to_string();
    assert_eq!(indented().to_string(value).unwrap_err().to_string(), error);
    error
}

#[track_caller]
pub fn assert_refused<T: ToXml>(value: &T, path: &str, words: &str) {
    let error = error_of(value);
    assert!(error.starts_with(&format!("{path}: ")) && error.contains(words), "{error}");
}

pub fn strings<const N: usize>(items: [&str; N]) -> Vec<String> {
    items.map(String::from).into()
}

pub fn pairs<C: FromIterator<(String, String)>>(pairs: &[(&str, &str)]) -> C {
    pairs.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect()
}
