//! Writing: what is written reads back equal, or else writing fails with a path.

mod choices;
mod corpus;
mod files;
mod forms;
mod getters;
mod namespaces;
mod options;
mod properties;
mod records;
mod refusals;
mod stored;
mod support;
mod text;
