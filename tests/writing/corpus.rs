//! Any document that is read as an `Element` is written so that it reads back equal.
//!
//! `XMLBIND_CORPUS` names a folder of real documents, which may lie in folders of their own.

use std::env;
use std::path::{Path, PathBuf};

use xmlbind::Element;

use crate::support::common::files_below;
use crate::support::writing::written;

const SAMPLES: [&str; 4] = [
    r#"<!DOCTYPE n [<!ENTITY w "<b k='&#38;#9;'>west</b>"><!ATTLIST n op CDATA "a>b">]><n>&w;&#13;</n>"#,
    "<?p?><a>\r\n <!--c--> <![CDATA[]]]]>&gt;<?q?>\u{85}\u{2028}\u{feff}</a>",
    r#"<a xmlns="urn:1" xmlns:p="urn:1" p:k="" k=""><p:b xmlns:p="urn:2" xmlns=""><c/></p:b></a>"#,
    r#"<größe xml:space="preserve" 単位="🦀"> <x/> </größe>"#,
];

/// Notes beside the documents are passed over.
fn check_folder(folder: &Path) {
    let is_note = |path: &PathBuf| {
        ["md", "tsv", "txt"].iter().any(|it| path.extension() == Some(it.as_ref()))
    };
    let files: Vec<PathBuf> = files_below(folder).into_iter().filter(|it| !is_note(it)).collect();
    assert!(!files.is_empty(), "{} holds no documents", folder.display());
    for path in files {
        println!("{}", path.display());
        written(&xmlbind::from_path::<Element>(&path).unwrap());
    }
}

#[test]
fn documents_read_back_equal() {
    for sample in SAMPLES {
        written(&xmlbind::from_str::<Element>(sample).unwrap());
    }
    check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/writing/stored/v1"));
}

#[test]
#[ignore = "needs the folder XMLBIND_CORPUS"]
fn real_documents_read_back_equal() {
    check_folder(env::var_os("XMLBIND_CORPUS").unwrap().as_ref());
}
