//! The DOCTYPE: what its internal subset, and the DTD that the caller gives, say of entities and attributes.
//!
//! Nothing outside the document is ever opened.

mod attribute_lists;
mod declarations;
mod external;
mod subset;
mod tokens;

pub(super) use attribute_lists::apply;
pub(super) use subset::{read, read_given};
