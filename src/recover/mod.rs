//! The cold path: what an error was, how to read on after it, and the words that report it.
//!
//! The parser and the machine hand over data: a `SyntaxError`, a [`BindError`], or an element that a
//! [`Recovery`] must find a place for. All their messages are worded here.

mod attributes;
mod elements;
mod error;
mod fixes;
pub(crate) mod input;
mod leftovers;
mod log;
mod namespaces;
mod order;
mod recovery;
mod repair;
mod scene;
#[cfg(feature = "schema")]
pub(crate) mod schema;
pub(crate) mod stream;
pub(crate) mod syntax;
mod values;

pub(crate) use attributes::{is_standard, meant_attribute};
pub(crate) use error::BindError;
pub(crate) use leftovers::Leftovers;
pub(crate) use log::{Log, Skips};
pub(crate) use recovery::Recovery;
pub(crate) use repair::Pending;
pub(crate) use scene::shown;
#[cfg(feature = "schema")]
pub(crate) use values::with_nearest;
pub(crate) use values::{Owner, ValueError};
pub use values::{nor_among, not_among};
