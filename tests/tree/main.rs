//! `Element`, and what builds on it or spans a document: migrations, obsolete parameters and ids.

mod binding;
mod depth;
mod editing;
mod hashing;
mod lookups;
mod migrations;
mod obsolete;
mod paths;
mod references;
mod sharing;

#[path = "../support"]
mod support {
    pub mod common;
    pub mod tree;
}
