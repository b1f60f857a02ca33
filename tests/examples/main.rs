//! Runs the built examples as a user would, and checks what they print and how they exit.
//!
//! Each run first has Cargo bring the examples up to date, so that none is stale.

mod command_line;
#[cfg(feature = "serde")]
mod config;
mod described;
mod edit;
mod feed;
mod gpx;
mod junit;
mod movie;
mod msbuild;
mod plist;
mod pom;
mod settings;
#[cfg(feature = "rayon")]
mod stream;
mod tmx;
mod tree;
mod urdf;

#[path = "../support"]
mod support {
    pub mod common;
    pub mod examples;
    pub mod outline;
    pub mod xmllint;
}
