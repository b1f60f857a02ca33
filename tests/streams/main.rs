//! Paths, ancestors and files of many roots, through the blocking, the pushed and the async form.

mod ancestors;
#[cfg(feature = "tokio")]
mod asynchronous;
mod feed;
mod forms;
mod near_misses;
mod passing;
mod paths;
mod properties;
mod roots;
