//! The DOCTYPE: what its internal subset says of entities and attributes.
//!
//! Nothing outside the document is ever opened.

mod attribute_lists;
mod declarations;
mod subset;
mod tokens;

pub(super) use attribute_lists::apply;
pub(super) use subset::read;
