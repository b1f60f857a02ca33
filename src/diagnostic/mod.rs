//! What went wrong and where: kinds, places, suggestions and reports.
//!
//! Each stage writes [`Draft`]s that hold byte offsets alone. When a load ends, its [`Source`] works
//! out their lines, paths and excerpts and turns them into self-contained [`Diagnostic`]s.

mod draft;
mod error;
mod excerpt;
mod finished;
mod invalid;
mod kind;
mod lines;
#[cfg(feature = "miette")]
mod miette;
mod name;
mod outline;
mod redaction;
mod render;
mod sink;
#[cfg(feature = "miette")]
mod snippets;
mod source;
mod span;
pub(crate) mod suggest;
pub(crate) mod wording;

pub(crate) use draft::Draft;
pub use draft::Label;
pub use error::Error;
pub(crate) use excerpt::REACH;
pub use finished::Diagnostic;
pub use invalid::Invalid;
pub use kind::Kind;
pub(crate) use lines::Point;
pub(crate) use name::DocumentName;
pub(crate) use outline::{Anchor, OutlineBuilder};
pub(crate) use sink::Sink;
pub(crate) use source::Source;
pub use span::{Position, Span};
