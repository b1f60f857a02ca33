//! `Element`, the generic tree for free-form parts of a document.

mod edit;
mod element;
mod lookup;
mod path;
mod prefixes;
mod record;

pub use element::{Attribute, Element, Node};
pub(crate) use element::{Origin, QualifiedName};
