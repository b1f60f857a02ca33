//! Changing a document so that all else in it stays as it was.
//!
//! A `document` holds its text. To change it, `tree_diff` (for an edited tree) or `value_diff` (for
//! two values, as `written`) describes the difference as a `patch` on the elements of the `original`.
//! The `splicer` turns that into pieces of the old text and new text, and `encoded` into bytes. The
//! result is read again and compared with what was asked for before it counts.

mod align;
mod document;
mod encoded;
mod file;
mod lanes;
mod layout;
mod original;
mod outline;
mod output;
mod patch;
mod prefixes;
mod refusal;
mod splicer;
mod syntax;
mod tree_diff;
mod update;
mod value_diff;
mod written;

pub use document::Document;
