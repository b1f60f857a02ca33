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

pub use attribute::Attribute;
pub use check::{
    check_attribute, check_beside_text, check_child, check_named, check_value, check_variant,
};
pub use child::Child;
pub use enum_value::{parse_variant, read_variant, write_variant};
pub use enum_value::{write_other, write_other_name};
pub use error::{Clash, DeclarationError, Earlier, refuse, refuse_derived};
pub(crate) use index::Entry;
pub(crate) use masks::Masks;
pub(crate) use matcher::{
    ContentMatcher, Counter, Fit, Gap, MatchResult, Route, Step, Target, openers,
};
pub use name::Filter;
pub(crate) use name::NIL;
pub use name::{Name, Namespaces};
pub use options::{ContainerOptions, FieldOptions, Hint, Marker, Policy, Presence};
pub(crate) use secrets::{element_names_of, secrets_of};
pub use selector::Selector;
pub use shape::Shape;
pub use term::Term;
pub(crate) use term::Token;
use term::leaf_overlap;
pub use type_info::{Parts, TypeInfo, Variant};
