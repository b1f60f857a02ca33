//! Finds the schema that a document names.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::catalog::Catalog;
use super::uri::Base;
use crate::binder::{DEFAULT_BINDER, Parser};
use crate::chars::XSI;
use crate::diagnostic::{Error, Span};
use crate::input::Window;
use crate::parse::lossless::{self, Markup};
use crate::parse::{PullParser, Tag, Want};

/// Finds the local files of the schemas that documents name.
///
/// Whoever writes a document then chooses the rules that it is held to. For documents from others, name
/// the schema yourself.
pub struct Finder(Catalog);

/// What a document names as its schema.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Locations {
    /// The local files, for [`Schema::open_all`](super::Schema::open_all).
    pub files: Vec<PathBuf>,
    /// The addresses that lead to no local file.
    pub unavailable: Vec<String>,
}

impl Finder {
    /// A finder that also asks these OASIS `catalogs`.
    ///
    /// # Errors
    ///
    /// If a catalog cannot be read.
    pub fn new(catalogs: &[PathBuf]) -> Result<Self, Error> {
        Catalog::read(catalogs).map(Self)
    }

    /// What the `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` of the root name, or else the
    /// DOCTYPE. Addresses are relative to `path`.
    ///
    /// It reads `document` a little past the start tag of its root. What is ill-formed names nothing.
    pub fn find(&self, path: &Path, mut document: impl Read) -> Locations {
        let mut parser = PullParser::new(Window::for_reader(), &DEFAULT_BINDER);
        parser.open_document(&mut document, Parser::Auto);
        let base = Base::of(path);
        let mut locations = Locations::default();
        if parser.next(&mut document, Want::Elements) == Tag::Start {
            for (namespace, address) in hints(&parser) {
                let by_namespace = || self.0.find(namespace).filter(|file| file.is_file());
                locations.add(address, self.0.locate(address, &base).or_else(by_namespace));
            }
        }
        if locations == Locations::default()
            && let Some((system, public)) = external_id(&parser)
        {
            locations.add(system, self.0.locate_entity(system, public, &base));
        }
        locations
    }
}

impl std::fmt::Debug for Finder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Finder").field(&self.0.paths).finish()
    }
}

impl Locations {
    fn add(&mut self, address: &str, file: Option<PathBuf>) {
        match file {
            Some(file) => self.files.push(file),
            None => self.unavailable.push(address.to_owned()),
        }
    }
}

/// Each namespace that the start tag gives an address for, and that address.
fn hints<'p>(parser: &'p PullParser<'_>) -> Vec<(&'p str, &'p str)> {
    let mut all = Vec::new();
    for (name, attribute) in parser.attribute_names().zip(&parser.event().attributes) {
        let value = parser.str(attribute.value);
        match (name.uri(), name.local()) {
            (XSI, "noNamespaceSchemaLocation") => all.push(("", value.trim())),
            (XSI, "schemaLocation") => {
                let words: Vec<&str> = value.split_ascii_whitespace().collect();
                // A word alone is most likely an address without its namespace.
                all.extend(words.chunks(2).map(|pair| (pair[0], pair[pair.len() - 1])));
            }
            _ => {}
        }
    }
    all
}

/// The system and the public identifier in the DOCTYPE that has been read.
fn external_id<'p>(parser: &'p PullParser<'_>) -> Option<(&'p str, Option<&'p str>)> {
    let start = parser.span(Default::default()).start;
    let text = parser.locator().written(Span::bytes(start, start + parser.offset()))?;
    let (_, doctype) =
        lossless::markup(text, 0..text.len()).find(|(it, _)| *it == Markup::Doctype)?;
    let mut rest = &text[doctype.start..];
    let mut literals = Vec::new();
    while let Some(at) = rest.find(['"', '\'', '[', '>'])
        && let quote @ ("\"" | "'") = &rest[at..=at]
    {
        let (literal, after) = rest[at + 1..].split_once(quote)?;
        literals.push(literal);
        rest = after;
    }
    Some((literals.pop()?, literals.pop()))
}
