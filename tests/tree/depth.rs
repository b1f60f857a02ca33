//! A program can build a tree of any depth, and nothing overflows the stack on it.

use std::hash::{BuildHasher, RandomState};

use xmlbind::{Element, Kind};

fn deep(text: &str) -> Element {
    let innermost = Element::new("a").with_text(text);
    (0..200_000).fold(innermost, |inner, _| Element::new("a").with_child(inner))
}

#[test]
fn a_deep_tree_is_dropped_cloned_compared_hashed_and_shown() {
    let tree = deep("x");
    let hasher = RandomState::new();
    let copy = tree.clone();
    assert!(tree == copy && tree != deep("y"));
    assert_eq!(hasher.hash_one(&tree), hasher.hash_one(&copy));
    assert!(format!("{tree:?}").contains(".. }"));
    assert_eq!(tree.text(), "x");
}

#[test]
fn a_deep_tree_is_refused_where_it_would_take_stack() {
    let tree = deep("x");
    assert_eq!(tree.bind::<Element>().unwrap_err().diagnostics()[0].kind(), Kind::Limit);
    assert_eq!(xmlbind::to_string(&tree).unwrap_err().diagnostics()[0].kind(), Kind::Limit);
    let mut document = xmlbind::Document::parse("<a/>").unwrap();
    *document.root_mut() = tree.clone();
    assert_eq!(document.to_bytes().unwrap_err().diagnostics()[0].kind(), Kind::Limit);
    #[cfg(feature = "serde")]
    assert!(serde_json::to_string(&tree).unwrap_err().to_string().contains("nest deeper"));
}
