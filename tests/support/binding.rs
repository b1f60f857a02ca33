//! Loads each document four ways, which must agree: both parsers, from a string and from a reader.

#![allow(dead_code, reason = "each test program uses only a part")]

use std::fmt::Debug;

use xmlbind::{Bind, Binder, Diagnostic, Error, Kind, Loaded, Parser, Position};

use super::common::{Pieces, plain};

/// A type that the four ways can be compared on.
pub trait Model: for<'de> Bind<'de> + Debug + PartialEq {}

impl<T: for<'de> Bind<'de> + Debug + PartialEq> Model for T {}

/// The value if there is one, and all that the diagnostics say.
fn outcome<T>(loaded: &Result<Loaded<T>, Error>) -> (Option<&T>, Vec<(Kind, String)>) {
    let said = |all: &[Diagnostic]| all.iter().map(|it| (it.kind(), it.render())).collect();
    match loaded {
        Ok(loaded) => (Some(loaded.value()), said(loaded.warnings())),
        Err(error) => (None, said(error.diagnostics())),
    }
}

pub fn load_with<T: Model>(
    binder: impl Fn(Parser) -> Binder,
    xml: &str,
) -> Result<Loaded<T>, Error> {
    let auto = binder(Parser::Auto);
    let xml_rs = binder(Parser::XmlRs);
    let first = auto.load_str::<T>(xml);
    // Short pieces cut names and characters in two.
    let others = [
        ("a reader", auto.load_reader(Pieces(xml.as_bytes(), 7))),
        ("xml-rs", xml_rs.load_str(xml)),
        ("xml-rs on a reader", xml_rs.load_reader(Pieces(xml.as_bytes(), 7))),
    ];
    for (loader, other) in &others {
        assert!(outcome(other) == outcome(&first), "{loader} gives\n{other:?}\nand not\n{first:?}");
    }
    first
}

pub fn load<T: Model>(xml: &str) -> Result<Loaded<T>, Error> {
    load_with(plain, xml)
}

/// The value of a document that has neither errors nor warnings.
#[track_caller]
pub fn bound<T: Model>(xml: &str) -> T {
    warned(xml, &[])
}

/// The value of a document that has a warning of each of `kinds`, at the places marked with `^`.
#[track_caller]
pub fn warned<T: Model>(marked: &str, kinds: &[Kind]) -> T {
    let loaded = load::<T>(&marked.replace('^', "")).unwrap();
    assert_marked(loaded.warnings(), marked, kinds);
    loaded.into_value()
}

/// The error of a document that has one of each of `kinds`, at the places marked with `^`.
#[track_caller]
pub fn refused<T: Model>(marked: &str, kinds: &[Kind]) -> Error {
    let error = load::<T>(&marked.replace('^', "")).unwrap_err();
    assert_marked(error.diagnostics(), marked, kinds);
    error
}

#[track_caller]
fn assert_marked(diagnostics: &[Diagnostic], marked: &str, kinds: &[Kind]) {
    let places = marks(marked);
    assert_eq!(places.len(), kinds.len(), "each kind needs one mark in {marked}");
    let found: Vec<_> = diagnostics.iter().map(|it| (it.kind(), it.position())).collect();
    let wanted: Vec<_> = kinds.iter().copied().zip(places.into_iter().map(Some)).collect();
    assert_eq!(found, wanted, "for {marked}\n{diagnostics:?}");
}

/// The position of each `^`, in the text without them.
pub fn marks(marked: &str) -> Vec<Position> {
    let text = marked.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let mut places = Vec::new();
    for (line, text) in (1..).zip(text.split('\n')) {
        for (at, _) in text.match_indices('^') {
            places.push(Position { line, column: 1 + text[..at].replace('^', "").chars().count() });
        }
    }
    places
}

/// Asserts that the diagnostics have each of `words` outside the lines that they quote.
#[track_caller]
pub fn assert_says(error: &Error, words: &[&str]) {
    let mut said = Vec::new();
    for diagnostic in error.diagnostics() {
        said.push(diagnostic.message());
        said.extend(diagnostic.labels().iter().map(xmlbind::Label::message));
        said.extend(diagnostic.help().iter().map(String::as_str));
    }
    for word in words {
        assert!(said.iter().any(|text| text.contains(word)), "no {word:?} in\n{error:?}");
    }
}

/// Asserts that the first diagnostic's second label is at the `^`.
#[track_caller]
pub fn assert_also_marks(error: &Error, marked: &str) {
    let second = error.diagnostics()[0].labels().get(1).and_then(|label| label.span().position());
    assert_eq!(Vec::from_iter(second), marks(marked), "{error:?}");
}
