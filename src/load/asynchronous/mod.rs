//! Loads and streams from tokio's `AsyncRead`.

mod buffer;
mod document;
mod stream;

pub use document::from_async_reader;
pub use stream::{AsyncStream, stream_async};
