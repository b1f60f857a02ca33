//! The static description of a declared type, and the rules of order that follow from it.
//!
//! The macro emits the description. Reading, writing, the words "expected ..." and the checks at
//! compile time all work from it.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

mod attribute;
mod check;
mod child;
mod filter;
mod finding;
mod index;
mod masks;
mod name;
mod nature;
mod options;
mod other_value;
mod progress;
mod qualified_value;
mod secrets;
mod selector;
mod shape;
mod term;

pub use attribute::Attribute;
pub use check::{
    check_attribute, check_beside_text, check_child, check_named, check_value, check_variant,
};
pub use child::Child;
pub use filter::Filter;
pub use finding::{Clash, Earlier, Finding, refuse, refuse_derived};
pub(crate) use index::Entry;
pub(crate) use masks::Masks;
pub(crate) use name::NIL;
pub use name::{Name, Namespaces};
pub use nature::{Nature, Parts, Variant};
pub use options::{Hint, Layout, Marker, Policy, Presence, Reading};
pub use other_value::{write_other, write_other_name};
pub(crate) use progress::{Fit, Gap, Offer, Progress, Route, Step, Tally, Target, openers};
pub use qualified_value::{parse_variant, read_variant, write_variant};
pub(crate) use secrets::secrets_of;
pub use selector::Selector;
pub use shape::Shape;
pub(crate) use term::Subject;
pub use term::Term;
