//! Any text as a path into a fixed tree.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use xmlbind::{Element, Kind};
use xmlbind_fuzz::report;

static TREE: LazyLock<Element> = LazyLock::new(|| {
    let xml = r#"<a xmlns:p="urn:p"><b k="v"><c>v</c><c k=""/><b><c xml:lang="é">é</c></b></b>
        <p:b p:k="v"><a><a><c/></a></a></p:b><é k="'"/><b/></a>"#;
    xmlbind::from_str(xml).unwrap()
});

fuzz_target!(|path: &str| {
    let all = TREE.find_all(path);
    let optional = TREE.find_optional(path);
    let one = TREE.find(path);
    for error in [all.as_ref().err(), optional.as_ref().err(), one.as_ref().err()] {
        error.map(|error| report(error.diagnostics()));
    }
    let Ok(all) = all else {
        return assert_eq!(one.unwrap_err().diagnostics()[0].kind(), Kind::Syntax);
    };
    assert!(all.is_sorted_by(|a, b| a.span().position() < b.span().position()));
    assert_eq!(optional.ok(), (all.len() < 2).then(|| all.first().copied()));
    assert_eq!(one.ok(), (all.len() == 1).then(|| all[0]));
});
