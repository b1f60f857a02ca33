//! Text to values and back.

mod collection;
mod context;
pub mod convert;
mod from_text;
mod spanned;
mod text;
mod traits;

pub use collection::{Collection, Repeated};
pub(crate) use context::Context;
pub use from_text::FromText;
pub use spanned::Spanned;
pub(crate) use text::{Key, Output, Surroundings, Text};
pub use traits::{ToText, Value};
