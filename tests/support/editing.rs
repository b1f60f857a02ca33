//! Edits documents, and gives their text or the error.

use std::fmt::Debug;

use xmlbind::{Bind, Document, Element, ToXml};

#[track_caller]
pub fn text(document: &Document) -> String {
    String::from_utf8(document.to_bytes().unwrap()).unwrap()
}

/// `xml` after an edit of its tree.
#[track_caller]
pub fn edited(xml: &str, edit: impl FnOnce(&mut Element)) -> String {
    let mut document = Document::parse(xml).unwrap();
    edit(document.root_mut());
    text(&document)
}

/// `xml` after an update to the value that `wanted` holds.
#[track_caller]
pub fn updated<T: for<'de> Bind<'de> + ToXml + Debug + PartialEq>(
    xml: &str,
    wanted: &str,
) -> String {
    let mut document = Document::parse(xml).unwrap();
    let value = xmlbind::from_str::<T>(wanted).unwrap();
    document.update(&value).unwrap();
    assert_eq!(document.bind::<T>().unwrap(), value);
    text(&document)
}

/// Checks that an update to the value of `xml` with `old` replaced makes just that replacement.
#[track_caller]
pub fn assert_replaces<T: for<'de> Bind<'de> + ToXml + Debug + PartialEq>(
    xml: &str,
    old: &str,
    new: &str,
) {
    assert_eq!(xml.matches(old).count(), 1, "{old}");
    let wanted = xml.replace(old, new);
    assert_eq!(updated::<T>(xml, &wanted), wanted);
}

/// What is left of `old` and of `new` without the ends that they share.
pub fn difference<'a>(old: &'a [u8], new: &'a [u8]) -> (&'a [u8], &'a [u8]) {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let old = &old[head..];
    let new = &new[head..];
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    (&old[..old.len() - tail], &new[..new.len() - tail])
}

/// `xml` after `change` to its value. An error must leave the document as it was.
#[track_caller]
pub fn changed<T: for<'de> Bind<'de> + ToXml + Debug + PartialEq>(
    xml: &str,
    change: impl FnOnce(&mut T),
) -> Result<String, String> {
    let mut document = Document::parse(xml).unwrap();
    let mut value: T = document.bind().unwrap();
    change(&mut value);
    match document.update(&value) {
        Ok(()) => assert_eq!(document.bind::<T>().unwrap(), value),
        Err(error) => {
            assert_eq!(text(&document), xml);
            return Err(error.render());
        }
    }
    Ok(text(&document))
}

#[track_caller]
pub fn assert_refused(outcome: Result<String, String>, words: &str) {
    let report = outcome.unwrap_err();
    assert!(report.contains(words), "{report}");
}
