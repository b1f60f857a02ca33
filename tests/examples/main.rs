//! Runs the built examples as a user would, and checks what they print and how they exit.
//!
//! `cargo test` builds the examples. `cargo test --test examples` builds only those that are
//! absent, so run `cargo build --examples` first after a change.

mod command_line;
mod feed;
mod gpx;
mod junit;
mod movie;
mod msbuild;
mod plist;
mod pom;
mod runner;
mod settings;
mod stream;
mod tmx;
mod tree;
