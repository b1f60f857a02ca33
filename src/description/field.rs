//! What a declared type says and a schema cannot.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::complex::{Attribute, ComplexId, TypeRef};
use super::name::{Name, NamePattern};
use super::simple::SimpleRef;
use crate::diagnostic::Invalid;
use crate::tree::Element;
use crate::value::Text;

/// The parameter or variant that reads an attribute, a text or some children.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Field {
    /// Its name in Rust.
    pub name: &'static str,
    /// Its value if the document has none.
    pub default: Option<DefaultValue>,
    /// The text that an empty value is read as.
    pub if_empty: Option<&'static str>,
    /// For an obsolete parameter: what to use instead.
    pub obsolete: Option<&'static str>,
    /// Whether it is marked `secret`.
    pub is_secret: bool,
    /// Whether it is marked `key`, and so identifies its record in a list.
    pub is_key: bool,
    /// Whether it is the key when its record is the entry of a map.
    pub is_entry_key: bool,
    /// For a list: whether its items are known by their index, under `key = position`.
    pub is_positional: bool,
    /// For a group or a choice: its type, whose content has been written out in its place.
    pub group_type: Option<ComplexId>,
    /// Whether it is a map, whose items are entries.
    pub is_map: bool,
    /// Whether it is a set or a map, in which no item or key may occur twice.
    pub is_unique: bool,
    /// For a list: what a later layer does to it.
    pub merge: Merge,
    /// For a wildcard: the type that reads each of its elements.
    pub wildcard_type: TypeRef,
    /// For a wildcard: whether it leaves out the names that its parent declares.
    pub takes_only_undeclared: bool,
    /// For a value that can be written: how to find its usual spelling.
    pub(crate) respeller: Option<Respeller>,
}

/// Reads a value and writes it again. It gives `None` if that text would not stand for the same value.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "layers"), allow(dead_code, reason = "only layers compare keys"))]
pub struct Respeller(pub(crate) fn(Text<'_>) -> Result<Option<String>, Invalid>);

/// Functions have no identity to compare.
impl PartialEq for Respeller {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Respeller {}

impl Hash for Respeller {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// The default of a [`Field`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DefaultValue {
    /// As a document would spell it.
    Text(String),
    /// A qualified name.
    Name {
        /// Its spelling, with the prefix that it would like to have, if any.
        text: String,
        /// What that stands for.
        name: Name,
    },
    /// The Rust expression, for a value that cannot be written as one text.
    Code(&'static str),
}

impl DefaultValue {
    /// The text, or the expression.
    #[must_use]
    pub fn as_str(&self) -> &str {
        match self {
            Self::Text(text) | Self::Name { text, .. } => text,
            Self::Code(code) => code,
        }
    }
}

/// What the items of a list in a later layer do to those before them, unless they have keys.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Merge {
    /// They replace them.
    #[default]
    Replace,
    /// They follow them.
    Append,
}

/// The parts of a record, group or choice that a schema has no place for.
#[derive(Debug, Clone, Default)]
pub struct RecordOptions {
    /// What it accepts without reading it.
    pub unknown: Unknown,
    /// The parameter that reads its text.
    pub text: Option<Arc<Field>>,
    /// The documentation of that parameter, as plain text.
    pub text_doc: String,
    /// Whether its text includes that of any elements within it.
    pub has_inner_text: bool,
    /// The parameter that reads the name of its element.
    pub name: Option<Arc<Field>>,
    /// The type of that parameter.
    pub name_type: Option<SimpleRef>,
    /// For a choice by an attribute: its variants, each of which is the type of the whole element.
    pub selector: Option<Selector>,
    /// Its version, if it has the option.
    pub version: Option<Version>,
}

/// Which undeclared parts a type accepts, because it skips them or warns of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Unknown {
    /// Children that it declares nowhere.
    pub elements: bool,
    /// Attributes that it does not declare.
    pub attributes: bool,
    /// Text between its children.
    pub text: bool,
}

/// How the value of an attribute picks the type of its element.
#[derive(Debug, Clone)]
pub struct Selector {
    /// The attribute.
    pub attribute: Attribute,
    /// Whether the values are qualified names, as those of `xsi:type` are.
    pub is_qualified: bool,
    /// The variants.
    pub alternatives: Vec<Alternative>,
}

impl Selector {
    /// Whether its attribute is the one called `local` in the namespace `xsi`.
    #[cfg(any(feature = "layers", feature = "print"))]
    pub(crate) fn is_by(&self, local: &str) -> bool {
        self.attribute.name == Name::new(crate::chars::XSI, local)
    }
}

/// One variant of a [`Selector`].
#[derive(Debug, Clone)]
pub struct Alternative {
    /// The values that pick it. An empty value also stands for an absent attribute. With no values, it
    /// takes all that no other variant does.
    pub values: Vec<Name>,
    /// Its documentation, as plain text.
    pub doc: String,
    /// The type of the element.
    pub ty: TypeRef,
}

/// The attribute that holds the version of an element. A description is of the current version.
#[derive(Debug, Clone)]
pub struct Version {
    /// The names of the attribute.
    pub attribute: Vec<NamePattern>,
    /// The function that leads from each older version to the next.
    pub(crate) migrations: Vec<fn(Element) -> Result<Element, Invalid>>,
}

impl Version {
    /// The current version, which is the number of migrations.
    #[must_use]
    pub fn current(&self) -> usize {
        self.migrations.len()
    }
}
