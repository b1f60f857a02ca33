//! Text to values and back.

mod advice;
mod alone;
mod collection;
mod compare;
mod context;
pub mod convert;
mod entry;
pub mod facet;
mod from_text;
mod keys;
mod lexical;
mod padded_str;
mod qname;
mod reference;
mod scoped_string;
mod spanned;
mod standard;
#[cfg(test)]
pub(crate) mod testing;
mod text;
mod third_party;
mod traits;
mod verbatim;
pub mod xs;

#[cfg(feature = "layers")]
pub(crate) use alone::with_context;
pub use alone::without_document;
pub use alone::{display, if_writable, parse_alone};
pub(crate) use alone::{text_and_namespaces, text_of};
pub use collection::{Collection, Repeated};
pub(crate) use context::Context;
pub use entry::{AnyEntry, DropProbe, Entry, WithoutDrop};
pub use from_text::AsText;
pub use from_text::FromText;
pub(crate) use keys::{Key, Keys};
#[cfg(feature = "schema")]
pub(crate) use keys::{dangling_reference, repeated_id};
pub use padded_str::PaddedStr;
pub use qname::QName;
pub use reference::{Id, Index, Ref};
pub use scoped_string::ScopedString;
pub(crate) use spanned::Place;
pub use spanned::{Spanned, WithSpan};
pub(crate) use text::{Declarations, Output, Surroundings, Text};
pub(crate) use traits::Spelling;
pub use traits::{Outcome, SerdeForm, ToText, Value};
pub use verbatim::Verbatim;
