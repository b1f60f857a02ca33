//! Values to XML.
//!
//! The text is written directly, as the writer of xml-rs does not round-trip unaided. Each child is
//! also offered to the same state machine that reads, so what would not read back is refused.

#![allow(missing_docs, reason = "much is public only for the code of `bind!`")]

mod attributes;
mod defaults;
mod demands;
mod elements;
mod emitter;
mod escape;
mod failure;
pub(crate) mod file;
mod groups;
mod lists;
mod naming;
mod parts;
mod prefixes;
mod qualified;
mod records;
mod refusal;
mod text;
mod to_xml;
mod tree;
mod writer;

pub use emitter::{Emitter, Outcome, Place};
pub use parts::{Always, Emit, EmitText, Peek, WriteEntry, conversion};
pub use records::RecordWriter;
pub use to_xml::{ToXml, to_tree};
pub use writer::{Writer, WriterBuilder, to_path, to_string, to_writer};
