//! `Element`, the generic tree for free-form parts of a document.

mod attribute;
mod edit;
mod element;
mod lookup;
mod name;
mod path;
mod prefixes;
mod record;

pub use attribute::Attribute;
pub(crate) use element::Origin;
pub use element::{Element, Node};
pub(crate) use name::QualifiedName;
