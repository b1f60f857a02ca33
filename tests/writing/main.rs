//! Writing: what is written reads back equal, or else writing fails with a path.

mod by_hand;
mod choices;
mod corpus;
mod errors;
mod events;
mod files;
mod forms;
mod getters;
mod namespaces;
mod options;
mod prefixes;
mod properties;
mod qnames;
mod receivers;
mod records;
mod redaction;
mod stored;
#[cfg(feature = "serde")]
mod stored_serde;
mod text;

#[path = "../support"]
mod support {
    pub mod common;
    pub mod properties;
    pub mod tree;
    pub mod writing;
}
