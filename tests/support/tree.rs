//! Loads trees, and lists the places of their errors.

#![allow(dead_code, reason = "each test program uses only a part")]

use std::fmt::Debug;

use xmlbind::{Bind, Diagnostic, Element, Error};

use super::common::{XSI, binders};

/// Each diagnostic as `Kind line:column path`.
pub fn places(diagnostics: &[Diagnostic]) -> Vec<String> {
    let place = |it: &Diagnostic| {
        let position = it.position().map_or_else(|| "-".to_owned(), |at| at.to_string());
        format!("{:?} {position} {}", it.kind(), it.path())
    };
    diagnostics.iter().map(place).collect()
}

#[track_caller]
pub fn errors<T: Debug>(outcome: Result<T, Error>) -> Vec<String> {
    places(outcome.unwrap_err().diagnostics())
}

/// Loads with both parsers, from a string and from a reader, and checks that all four agree.
#[track_caller]
pub fn load<T: for<'de> Bind<'de> + Debug>(xml: &str) -> Result<T, Error> {
    let xml = xml.replace("XSI", XSI);
    let first = xmlbind::from_str::<T>(&xml);
    for binder in binders() {
        for loaded in [binder.load_str::<T>(&xml), binder.load_reader::<T>(xml.as_bytes())] {
            assert_eq!(format!("{:?}", loaded.map(|it| it.into_value())), format!("{first:?}"));
        }
    }
    first
}

#[track_caller]
pub fn tree(xml: &str) -> Element {
    load(xml).unwrap()
}

#[track_caller]
pub fn text_of(element: &Element) -> String {
    xmlbind::to_string(element).unwrap()
}
