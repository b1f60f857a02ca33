//! The options that the user wrote. The library has the defaults of all the others.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Expr, Ident, LitStr};

use super::facet::{Facet, Filter};
use super::name::{Name, Namespaces};

pub type Casing = fn(&str) -> String;

/// The name of a variant of the library's `Policy`.
pub type Policy = &'static str;

/// What the `#[serde(..)]` keys on a type with `#[xml(serde)]` say.
#[derive(Clone, Default)]
pub struct Serde {
    /// Whether the type says `write`, which a text value need not.
    pub writes: bool,
    /// Whether its one field stands for the whole.
    pub is_transparent: bool,
    /// For the fields of variants.
    pub fields_casing: Option<Casing>,
    /// The whole value that absent fields are taken from.
    pub default: Option<Expr>,
    /// The name that it is written under as the root. Any name is read.
    pub root: Option<Name>,
    /// Whether the enum has variants that are not in the model.
    pub skips_variants: bool,
}

/// What a part of a type with `#[xml(serde)]` is, where our own forms cannot say it.
#[derive(Clone, PartialEq, Eq)]
pub enum SerdeRole {
    /// A `$text` field beside children. It is a child whose term is text.
    Text,
    /// A `$value` field, which takes what no other field names.
    Content,
    Flattened,
    /// An `@xmlns` field, with its prefix. Its kind is `context`.
    Declaration(String),
    /// The variant that takes every other name or text.
    Other,
    /// An enum of words, which are the names of elements in a `$value` field.
    Names,
    /// A newtype of a list.
    List,
}

/// The options in force: those written at one level, over those of the levels around it.
#[derive(Clone, Default)]
pub struct Options {
    pub namespaces: Namespaces,
    pub prefixes: Vec<(String, String)>,
    pub casing: Option<Casing>,
    pub any_order: bool,
    pub unknown_elements: Option<Policy>,
    pub unknown_attributes: Option<Policy>,
    pub unknown_text: Option<Policy>,
    pub unknown_in_values: Option<Policy>,
    pub unknown_xml_attributes: Option<Policy>,
    /// `overflow = infinite`.
    pub rounds_overflow: bool,
    pub trim: bool,
    pub empty_is_none: bool,
    pub invalid_warns: bool,
    pub keeps_nil: bool,
    pub write: bool,
    pub builder: bool,
    pub display: bool,
    pub describe: bool,
    /// `merge = append`.
    pub appends: bool,
    pub secret: bool,
    pub is_key: bool,
    pub is_positional: bool,
    /// Whether it is the first of two parameters, and so the key if its record is an entry of a map.
    pub is_first: bool,
    /// Whether it is an obsolete parameter with a field, which an edit can look at.
    pub is_obsolete_field: bool,
    pub cdata: bool,
    pub inner_text: bool,
    pub qname: bool,
    pub facets: Vec<Facet>,
    /// The variant of the library's `WhiteSpace`.
    pub white_space: Option<&'static str>,
    pub if_empty: Option<LitStr>,
    /// Whether `if_empty` leaves a text of white space alone.
    pub is_exactly_empty: bool,
    pub wildcard: Option<Filter>,
    pub obsolete: Option<LitStr>,
    pub version: Option<LitStr>,
    pub migrations: Vec<Expr>,
    pub serde: Option<Serde>,
    pub role: Option<SerdeRole>,
    /// Whether one could not be read, which may have been a prefix.
    pub is_incomplete: bool,
    /// The keys that are written at this very level.
    pub keys: Vec<Ident>,
}

impl Options {
    /// Those that hold for the level within this one.
    pub fn inherited(&self) -> Self {
        Self {
            role: None,
            obsolete: None,
            version: None,
            migrations: Vec::new(),
            keys: Vec::new(),
            facets: Vec::new(),
            white_space: None,
            if_empty: None,
            wildcard: None,
            ..self.clone()
        }
    }

    /// The namespaces of an attribute that names none.
    pub fn attribute_namespaces(&self) -> Namespaces {
        if self.serde.is_some() { Namespaces::NotXml } else { Namespaces::default() }
    }

    /// Where `key` is written at this very level.
    pub fn own(&self, key: &str) -> Option<Span> {
        self.keys.iter().find(|own| *own == key).map(Ident::span)
    }

    /// The prefixes with their URIs, the innermost first, without those that are declared anew.
    pub fn prefixes_in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut seen = HashSet::new();
        let all = self.prefixes.iter().rev().map(|(prefix, uri)| (prefix.as_str(), uri.as_str()));
        all.filter(move |(prefix, _)| seen.insert(*prefix))
    }

    /// The XML name that `ident` has if none is written.
    pub fn renamed(&self, ident: &Ident) -> LitStr {
        let name = ident.unraw().to_string();
        LitStr::new(&self.casing.map_or_else(|| name.clone(), |casing| casing(&name)), ident.span())
    }
}
