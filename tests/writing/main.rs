//! Writing: what is written reads back equal, or else writing fails with a path.

mod by_hand;
mod choices;
mod corpus;
mod events;
mod files;
mod forms;
mod getters;
mod namespaces;
mod options;
mod prefixes;
mod properties;
mod qnames;
mod records;
mod redaction;
mod refusals;
mod stored;
#[cfg(feature = "serde")]
mod stored_serde;
mod support;
mod text;
