//! The entry points: from text, bytes, readers, files, trees and event readers.

mod ancestor_stack;
#[cfg(feature = "tokio")]
mod asynchronous;
mod entry_points;
mod feed;
mod fix;
mod loaded;
mod open_path;
#[cfg(feature = "rayon")]
mod parallel;
mod passed;
mod path;
mod record_name;
mod record_reader;
mod scan;
mod stream;
mod tree;

#[cfg(feature = "tokio")]
pub use asynchronous::{AsyncStream, from_async_reader, stream_async};
#[cfg(feature = "xml-rs")]
pub use entry_points::from_events;
pub use entry_points::{from_path, from_reader, from_slice, from_str};
pub use feed::Feed;
#[cfg(feature = "schema")]
pub(crate) use fix::Checker;
pub use fix::Fixed;
pub use loaded::Loaded;
#[cfg(feature = "schema")]
pub(crate) use open_path::OpenPath;
#[cfg(feature = "rayon")]
pub use parallel::{ParMap, ParStream};
pub use scan::Event;
pub use stream::{Stream, stream};
