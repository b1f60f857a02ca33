//! The entry points: from text, bytes, readers, files, trees and event readers.

mod ancestor;
mod ancestor_stack;
#[cfg(feature = "tokio")]
mod asynchronous;
mod counts;
mod document;
mod feed;
mod loaded;
mod passed;
mod path;
mod record_reader;
mod scan;
mod search;
mod steps;
mod stream;
mod tree;

#[cfg(feature = "tokio")]
pub use asynchronous::{AsyncStream, from_async_reader, stream_async};
pub use document::{from_events, from_path, from_reader, from_slice, from_str};
pub use feed::Feed;
pub use loaded::Loaded;
pub use scan::Event;
pub use stream::{Stream, stream};
