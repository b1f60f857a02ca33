//! Paths, ancestors and files of many roots, through the blocking, the pushed and the async form.

mod ancestors;
#[cfg(feature = "tokio")]
mod asynchronous;
mod feed;
mod named;
mod near_misses;
mod passing;
mod paths;
mod properties;
mod resume;
mod roots;

#[path = "../support"]
mod support {
    pub mod common;
    pub mod properties;
    pub mod streams;
}
