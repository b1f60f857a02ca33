//! `Document`: an edit changes its own bytes, and no others.

mod comments;
mod encodings;
mod files;
mod hidden_data;
mod iconv;
mod identity;
mod options;
mod owners;
mod properties;
mod real_files;
mod schema_forms;
mod trees;
mod unchanged_parts;
mod values;

#[path = "../support"]
mod support {
    pub mod common;
    pub mod editing;
}
