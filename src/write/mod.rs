//! Values to XML.
//!
//! The text is written directly, as the writer of xml-rs does not round-trip unaided. Each child is
//! also offered to the same state machine that reads, so what would not read back is refused.

mod attributes;
mod emitter;
mod escape;
mod file;
mod groups;
mod parts;
mod prefixes;
mod records;
mod to_xml;
mod tree;
mod writer;

pub use emitter::{Emitter, Outcome, Place};
pub use parts::{Always, Emit, EmitText, Peek, WriteEntry, converted};
pub use records::RecordWriter;
pub use to_xml::{ToXml, to_tree};
pub use writer::{Writer, WriterBuilder, to_path, to_string, to_writer};
