//! Changing a document so that all else in it stays as it was.
//!
//! A `document` holds its text. To change it, `tree_diff` (for an edited tree) or `value_diff` (for
//! two values, as `written`) describes the difference as a `patch` on the elements of the `original`.
//! The `splicer` turns that into pieces of the old text and new text, and `encoded` into bytes. Unless
//! the writer's own checks cover the change, the result is read again and compared with what was asked for.

mod align;
mod comments;
mod document;
mod encoded;
mod error;
mod field_children;
mod file;
mod identity;
mod layout;
mod migration;
mod original;
mod outline;
mod output;
mod patch;
mod splicer;
mod tokens;
mod tree_diff;
mod update;
mod value_diff;
mod written;

pub use comments::Comment;
pub use document::Document;
#[cfg(all(feature = "schema", feature = "save"))]
pub(crate) use file::File;
