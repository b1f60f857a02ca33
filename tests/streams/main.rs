//! Paths, ancestors and files of many roots, through each form of stream.

mod ancestors;
#[cfg(feature = "tokio")]
mod asynchronous;
mod feed;
mod named;
mod near_misses;
#[cfg(feature = "rayon")]
mod parallel;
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
