//! `Document`: an edit changes its own bytes, and no others.

mod encodings;
mod files;
mod options;
mod properties;
mod real_files;
mod schema_forms;
mod support;
mod trees;
mod values;
