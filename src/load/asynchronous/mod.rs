//! Loads and streams from tokio's `AsyncRead`.

mod document;
mod inlet;
mod stream;

pub use document::from_async_reader;
pub use stream::{AsyncStream, stream_async};
