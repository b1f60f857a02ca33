//! The static description of a declared type, and the rules of order that follow from it.
//!
//! The macro emits the description. Reading, writing, the words "expected ..." and the checks at
//! compile time all work from it.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

mod check;
mod marker;
mod progress;
mod qualified_value;
mod shape;
mod term;

pub use check::{check_attribute, check_child, check_variant};
pub use marker::Marker;
pub(crate) use progress::{Fit, Gap, Offer, Progress, Route, Step, Tally, Target};
pub use qualified_value::{parse_variant, read_variant, write_variant};
pub use shape::{Attribute, Child, Layout, Policy, Presence, Reading, Shape};
pub(crate) use term::Subject;
pub use term::{Name, Namespaces, Selector, Term};
