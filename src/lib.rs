//! Loads XML into immutable values, and reports what does not fit like a compiler.
//!
//! ```
//! xmlbind::bind! {
//!     #![derive(Debug)]
//!     <shelf => Shelf(attribute width: u16, multiple book: Vec<String>)>
//! }
//!
//! let shelf: Shelf = xmlbind::from_str(r#"<shelf width="80"><book>Emma</book></shelf>"#)?;
//! assert_eq!(shelf.book(), ["Emma"]);
//!
//! let error = xmlbind::from_str::<Shelf>(r#"<shelf width="80"><bok/></shelf>"#).unwrap_err();
//! assert_eq!(error.to_string(), "<input>:1:20: unexpected element <bok> in <shelf>");
//! assert_eq!(error.diagnostics()[0].help(), ["did you mean <book>?"]);
//! # Ok::<(), xmlbind::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Learn the library | the [`manual`], from its [tutorial](manual::tutorial) on |
//! | Declare types | [`bind!`], or derive [`Bind`](macro@Bind) and [`Value`](macro@Value) |
//! | Load a document | [`from_path`], [`from_str`], and [`Binder`] for options and warnings |
//! | Load a configuration from several files | [`Binder::layers`], and [the manual](manual::config) |
//! | Print a schema, a template or a reference | [`describe`] |
//! | Check a document against a schema | [the manual](manual::checking) |
//! | Read a document of any size | [`stream()`], or [`Binder::feed`] for bytes that you bring |
//! | Show or inspect errors | [`Error`], [`Diagnostic`] |
//! | Correct typos in a file | [`Binder::fix`], [`Fix`] |
//! | Read a type of your own | [`Value`], [`convert`], [`Collection`], [`Bind`] |
//! | Keep free-form content, or places | [`Element`], [`Spanned`] |
//! | Link records | [`Id`], [`Ref`], [`Index`] |
//! | Write | [`to_path`], [`to_string`], and [`Writer`] for options |
//! | Change a file, and keep its comments and layout | [`Document`] |
//!
//! The manual lists [the Cargo features](manual::loading#cargo-features).

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// The core keeps a few functions that only a default feature calls. Without that feature they are not compiled to code.
#![cfg_attr(
    not(all(
        feature = "edit",
        feature = "layers",
        feature = "print",
        feature = "save",
        feature = "xml-rs"
    )),
    allow(dead_code, unused_imports)
)]

mod binder;
mod chars;
mod chunk;
mod config;
mod declare;
mod defect;
pub mod description;
mod diagnostic;
#[cfg(feature = "edit")]
mod edit;
mod hint;
mod html;
mod input;
mod load;
mod machine;
#[cfg(any(doc, doctest))]
pub mod manual;
mod marker;
mod model;
mod name;
mod nillable;
mod parse;
mod recover;
#[cfg(feature = "save")]
mod save;
#[cfg(feature = "schema")]
pub mod schema;
mod scope;
#[cfg(feature = "serde")]
mod serialization;
mod tree;
mod value;
#[cfg(feature = "write")]
mod write;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use binder::{Binder, BinderBuilder, Parser};
pub use config::IncludeElement;
#[cfg(feature = "layers")]
pub use config::Layers;
pub use defect::Defect;
pub use description::Description;
pub use description::declared::{Describe, describe};
pub use diagnostic::{Diagnostic, Error, Fix, Invalid, Kind, Label, Position, Span, TextEdit};
#[cfg(feature = "edit")]
pub use edit::{Comment, Document};
#[cfg(feature = "xml-rs")]
pub use load::from_events;
#[cfg(feature = "tokio")]
pub use load::{AsyncStream, from_async_reader, stream_async};
pub use load::{
    Event, Feed, Fixed, Loaded, Stream, from_path, from_reader, from_slice, from_str, stream,
};
#[cfg(feature = "rayon")]
pub use load::{ParMap, ParStream};
pub use machine::Bind;
pub use nillable::Nillable;
#[cfg(feature = "save")]
pub use save::replace_file;
#[cfg(feature = "schema")]
pub use schema::Schema;
#[cfg(feature = "serde")]
pub use serialization::serde_as;
pub use tree::{Attribute, Element, Node};
pub use value::{
    Collection, FromText, Id, Index, QName, Ref, Repeated, ScopedString, Spanned, ToText, Value,
    Verbatim, convert, xs,
};
#[cfg(all(feature = "write", feature = "xml-rs"))]
pub use write::to_events;
#[cfg(all(feature = "write", feature = "save"))]
pub use write::to_path;
#[cfg(feature = "write")]
pub use write::{Doctype, RecordWriter, ToXml, Writer, WriterBuilder, to_string, to_writer};
/// The xml-rs that [`from_events`] takes its reader from, and [`to_events`] its writer.
#[cfg(feature = "xml-rs")]
pub use xml_rs as xml;
/// Binds a struct or an enum of your own to an element: see [the manual](manual::derive).
///
/// ```
/// #[derive(xmlbind::Bind)]
/// #[xml(name = "shelf")]
/// struct Shelf {
///     #[xml(attribute)]
///     width: u16,
///     #[xml(name = "book")]
///     books: Vec<String>,
/// }
///
/// let shelf: Shelf = xmlbind::from_str(r#"<shelf width="80"><book>Emma</book></shelf>"#)?;
/// assert_eq!((shelf.width, shelf.books), (80, vec!["Emma".to_owned()]));
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub use xmlbind_macros::Bind;
/// Makes a text value of an enum or a newtype of your own: see [the manual](manual::derive#values).
///
/// ```
/// #[derive(Debug, PartialEq, xmlbind::Value)]
/// #[xml(rename_all = "lowercase")]
/// enum Limit { Unbounded, AtMost(u32) }
///
/// assert_eq!(xmlbind::from_str::<Limit>("<max>unbounded</max>")?, Limit::Unbounded);
/// assert_eq!(xmlbind::from_str::<Limit>("<max>3</max>")?, Limit::AtMost(3));
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub use xmlbind_macros::Value;
