//! Other people's documents: those in and below the folders that `XMLBIND_CORPUS`, `XMLBIND_SCHEMAS`
//! and `XMLBIND_XMLCONF` (the unpacked W3C suite) name, beside the samples of the examples.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::{env, fs};

use xmlbind::{Document, Element, Node};

use crate::support::common::files_below;
use crate::support::editing::difference;

/// Each variable, and how many files of its folder load. One that stops loading would go unchecked.
type Folder = (&'static str, usize);

const CORPUS: Folder = ("XMLBIND_CORPUS", 71);
const SCHEMAS: Folder = ("XMLBIND_SCHEMAS", 223);
const XMLCONF: Folder = ("XMLBIND_XMLCONF", 1877);

/// Calls `check` with each file below `folder` that loads as a tree, which must be `expected` many.
fn for_each_document(folder: &Path, expected: usize, check: fn(&[u8], &Element)) {
    let mut count = 0;
    for path in files_below(folder) {
        let bytes = fs::read(&path).unwrap();
        let Ok(root) = xmlbind::from_slice(&bytes) else { continue };
        let outcome = std::panic::catch_unwind(AssertUnwindSafe(|| check(&bytes, &root)));
        assert!(outcome.is_ok(), "{}", path.display());
        count += 1;
    }
    assert_eq!(count, expected, "the documents that load in {}", folder.display());
}

#[test]
fn the_samples_of_the_examples() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/examples/samples");
    for check in [
        no_edit_keeps_every_byte,
        a_new_attribute_only_adds_bytes,
        one_edit_changes_only_its_own_bytes,
    ] {
        for_each_document(&samples, 11, check);
    }
}

#[test]
#[ignore = "needs the folders XMLBIND_CORPUS, XMLBIND_SCHEMAS and XMLBIND_XMLCONF"]
fn real_documents() {
    let check_in = |(variable, expected): Folder, check| {
        for_each_document(env::var_os(variable).expect(variable).as_ref(), expected, check);
    };
    for folder in [CORPUS, SCHEMAS, XMLCONF] {
        check_in(folder, no_edit_keeps_every_byte as fn(&[u8], &Element));
    }
    check_in(XMLCONF, a_new_attribute_only_adds_bytes);
    check_in(CORPUS, one_edit_changes_only_its_own_bytes);
}

fn edited(bytes: &[u8], edit: impl FnOnce(&mut Element)) -> Vec<u8> {
    let mut document = Document::from_bytes(bytes).unwrap();
    edit(document.root_mut());
    document.to_bytes().unwrap()
}

fn no_edit_keeps_every_byte(bytes: &[u8], root: &Element) {
    let mut document = Document::from_bytes(bytes).unwrap();
    document.update(root).unwrap();
    assert!(document.root_mut() == root && document.to_bytes().unwrap() == bytes);
}

fn a_new_attribute_only_adds_bytes(bytes: &[u8], _: &Element) {
    let new = edited(bytes, |root| root.set_attribute("added", "語"));
    let (removed, added) = difference(bytes, &new);
    assert!(removed.is_empty() && !added.is_empty());
}

/// The path of a leaf in the middle of the document, and of its parent.
fn middle_leaf(root: &Element) -> Option<(String, String, usize)> {
    let mut parent = String::new();
    let mut path = ".".to_owned();
    let mut index = None;
    let mut element = root;
    while let count @ 1.. = element.children().count() {
        element = element.children().nth(count / 2)?;
        parent = path.clone();
        index = Some(count / 2);
        path += &format!("/*[{}]", count / 2 + 1);
    }
    Some((path, parent, index?))
}

fn at<'a>(root: &'a mut Element, path: &str) -> &'a mut Element {
    if path == "." { root } else { root.find_mut(path).unwrap() }
}

/// `bytes` as text, as far as that is ASCII.
fn ascii(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace('\0', "")
}

fn one_edit_changes_only_its_own_bytes(bytes: &[u8], root: &Element) {
    let Some((path, parent, index)) = middle_leaf(root) else { return };
    let leaf = root.find(&path).unwrap();
    let change = |root: &mut Element| match (leaf.nodes(), leaf.attributes()) {
        ([Node::Text(text)], _) => at(root, &path).set_text(format!("{}~", **text)),
        (_, [first, ..]) => {
            at(root, &path).set_attribute(&first.expanded_name(), format!("{}~", first.value()))
        }
        _ => at(root, &path).rename(&format!("{}_", leaf.name())),
    };
    let changed = edited(bytes, change);
    if !leaf.nodes().is_empty() || !leaf.attributes().is_empty() {
        let (removed, added) = difference(bytes, &changed);
        assert_eq!((ascii(removed), ascii(added)), (String::new(), "~".to_owned()));
    }
    let mut document = Document::from_bytes(bytes).unwrap();
    let mut value = root.clone();
    change(&mut value);
    document.update(&value).unwrap();
    assert!(document.to_bytes().unwrap() == changed);

    let grown = edited(bytes, |root| {
        let parent = at(root, &parent);
        parent.insert_child(index + 1, parent.new_child("added"));
    });
    let (removed, added) = difference(bytes, &grown);
    assert!(removed.is_empty() && ascii(added).matches('<').count() == 1, "{}", ascii(added));
    assert!(edited(&grown, |root| drop(at(root, &parent).remove_children("added"))) == bytes);

    let shrunk = edited(bytes, |root| {
        drop(at(root, &parent).remove_children_if(|it| it.span() == leaf.span()))
    });
    let (removed, added) = difference(bytes, &shrunk);
    let count = |root: &Element| root.find_all("//*").unwrap().len();
    assert!(added.is_empty() && !removed.is_empty());
    assert_eq!(count(&xmlbind::from_slice(&shrunk).unwrap()), count(root) - 1);
}
