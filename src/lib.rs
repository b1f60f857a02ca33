//! Loads XML into immutable values.

#![warn(missing_docs)]

mod chars;
mod diagnostic;
mod value;

pub use diagnostic::{Diagnostic, Error, Invalid, Kind, Label, Position, Span};
pub use value::{Collection, FromText, Repeated, Spanned, ToText, Value, convert};
