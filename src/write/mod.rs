//! Values to XML.
//!
//! Generated code hands the parts of a value to a [`Serializer`], and its attributes to a
//! [`StartTag`]. They refuse what would not read back, and leave the rest to `markup`, whose sink
//! is text or a `trace`. It writes the text itself, as the writer of xml-rs does not round-trip unaided.

#![allow(missing_docs, reason = "much is public only for the code of `bind!`")]

mod attributes;
mod buffer;
mod defaults;
mod edit_notes;
mod error;
pub(crate) mod escape;
mod failure;

mod forms;
mod lists;
mod markup;
mod naming;
mod order;
mod outermost;
mod parts;
mod place;
mod prefixes;
mod prolog;
mod records;
mod requirements;
mod serde_fields;
mod serializer;
mod start_tag;
mod tag_prefixes;
mod to_xml;
mod trace;
mod tracer;
mod transcode;
mod tree;
mod values;
mod writer;

pub use edit_notes::spell_count;

pub(crate) use forms::{Form, Marks, Role};
pub use lists::{Wrapper, check_list};
pub use parts::{Always, Emit, EmitText, Peek, WriteEntry, conversion};
pub use place::{Place, check_none};
pub use prolog::Doctype;
pub use records::RecordWriter;
pub(crate) use requirements::Versions;
pub use serializer::Serializer;
pub use start_tag::StartTag;
pub(crate) use tag_prefixes::{NewName, TagPrefixes};
pub use to_xml::{ToXml, to_tree};
pub(crate) use trace::{DeferredError, Trace};
pub(crate) use tracer::Tracer;
#[cfg(feature = "xml-rs")]
pub use writer::to_events;
#[cfg(feature = "save")]
pub use writer::to_path;
pub use writer::{Writer, WriterBuilder, to_string, to_writer};
