#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod binder;
mod chars;
mod declare;
mod diagnostic;
mod input;
mod key;
mod load;
mod machine;
#[cfg(doctest)]
mod manual;
mod marker;
mod model;
mod parse;
mod tree;
mod value;
mod write;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use binder::{Binder, BinderBuilder, Parser};
pub use diagnostic::{Diagnostic, Error, Invalid, Kind, Label, Position, Span};
pub use load::{Loaded, Stream, from_events, from_path, from_reader, from_slice, from_str, stream};
pub use machine::Bind;
pub use tree::{Attribute, Element, Node};
pub use value::{Collection, FromText, Id, Index, Ref, Repeated, Spanned, ToText, Value, convert};
pub use write::{RecordWriter, ToXml, Writer, WriterBuilder, to_path, to_string, to_writer};
/// The xml-rs that [`from_events`] takes its reader from.
pub use xml_rs as xml;
