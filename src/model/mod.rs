//! The static description of a declared type, and the rules of order that follow from it.
//!
//! The macro emits the description. Reading, writing, the words "expected ..." and the checks at
//! compile time all work from it.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

mod ambiguity;
mod attribute;
mod check;
mod child;
mod enum_value;
mod error;
mod index;
mod masks;
mod matcher;
mod name;
mod options;
mod secrets;
mod selector;
mod shape;
mod term;
mod type_info;

pub use check::{
    check_attribute, check_beside_text, check_child, check_named, check_value, check_variant,
};
pub use enum_value::{parse_variant, read_variant, write_variant};
pub use enum_value::{write_other, write_other_name};
pub use error::{Clash, DeclarationError, Earlier, refuse, refuse_derived};
pub(crate) use index::Entry;
pub(crate) use masks::Masks;
pub(crate) use matcher::{
    ContentMatcher, Counter, Fit, Gap, MatchResult, Route, Step, Target, openers,
};
pub(crate) use name::NIL;
pub use options::{ContainerOptions, FieldOptions, Hint, Marker, Policy, Presence};
pub(crate) use secrets::{element_names_of, secrets_of};
pub use selector::Selector;
pub(crate) use term::Token;
use term::leaf_overlap;
pub use type_info::{Parts, TypeInfo, Variant};

/// The parts of a shape with the lifetime of what they borrow. A validator makes shapes at run time, to
/// report through the same recovery as a load.
pub(crate) mod borrowed {
    pub(crate) use super::attribute::Attribute;
    pub(crate) use super::child::Child;
    pub(crate) use super::name::Filter;
    pub(crate) use super::name::{Name, Namespaces};
    pub(crate) use super::shape::Shape;
    pub(crate) use super::term::Term;
}

// Those of a declared type are constants.
pub type Attribute = attribute::Attribute<'static>;
pub type Child = child::Child<'static>;
pub type Filter = name::Filter<'static>;
pub type Name = name::Name<'static>;
pub type Namespaces = name::Namespaces<'static>;
pub type Shape = shape::Shape<'static>;
pub type Term = term::Term<'static>;
