//! Loads and streams from tokio's `AsyncRead`.

mod buffer;
mod stream;
mod whole_document;

pub use stream::{AsyncStream, stream_async};
pub use whole_document::from_async_reader;
