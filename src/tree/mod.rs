//! `Element`, the generic tree for free-form parts of a document.

mod attribute;
mod builder;
mod content;
mod edit;
mod element;

mod lookup;
mod name;
mod name_cache;
mod path;
mod prefixes;
mod record;
mod spans;
mod traits;

pub use attribute::Attribute;
pub(crate) use builder::TreeBuilder;
pub use element::{Element, Node};
pub(crate) use name::{Origin, QualifiedName};
pub(crate) use name_cache::{NameCache, name_hash};
pub(crate) use path::{LocationStep, Path, Test};
pub(crate) use spans::SpanPair;
