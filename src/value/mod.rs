//! Text to values and back.

mod collection;
mod context;
pub mod convert;
mod foreign;
mod from_text;
mod lexical;
mod reference;
mod refusal;
mod spanned;
mod standard;
#[cfg(test)]
mod testing;
mod text;
mod traits;

pub use collection::{Collection, Repeated};
pub(crate) use context::Context;
pub use from_text::FromText;
pub use reference::{Id, Index, Ref};
pub use spanned::Spanned;
pub(crate) use text::{Key, Output, Surroundings, Text};
pub use traits::{ToText, Value};
