//! The ways into the library: from text, bytes, readers, files, trees and event readers.

mod document;
mod loaded;
mod stream;
mod tree;
mod walk;

pub use document::{from_events, from_path, from_reader, from_slice, from_str};
pub use loaded::Loaded;
pub use stream::{Stream, stream};
