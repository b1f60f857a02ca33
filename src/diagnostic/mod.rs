//! What went wrong and where: kinds, places, suggestions and reports.
//!
//! Each stage writes [`Draft`]s that hold byte offsets alone. When a load ends, a [`Reporter`]
//! works out their lines, paths and excerpts from its [`Source`], and turns them into self-contained [`Diagnostic`]s.

mod document_id;
mod draft;
mod error;
mod excerpt;
mod finished;
mod fix;
mod invalid;
mod lines;
#[cfg(feature = "miette")]
mod miette;
pub(crate) mod nested;
mod outline;
mod proposal;
mod redaction;
mod render;
mod reporter;
mod secrets;
#[cfg(feature = "serde")]
mod serialize;
mod sink;
#[cfg(feature = "miette")]
mod snippets;
mod source;
mod span;
pub(crate) mod suggest;
pub(crate) mod wording;

pub(crate) use document_id::{DocumentId, DocumentName, UNNAMED};
pub(crate) use draft::Draft;
pub use draft::{Kind, Label};
pub use error::Error;
pub(crate) use excerpt::REACH;
pub use finished::Diagnostic;
pub use fix::{Fix, TextEdit};
pub use invalid::Invalid;
pub(crate) use lines::{Point, plain_columns};
pub(crate) use outline::{Anchor, OutlineBuilder, attribute_step, path_step};
pub(crate) use proposal::{Correction, Edits, Marked, Named, Proposal, qualified};
pub(crate) use reporter::Reporter;
pub(crate) use secrets::{DeclaredSecrets, SecretName, ends_in_secret, has_secret};
pub(crate) use sink::Sink;
pub(crate) use source::{KeptSource, Source};
pub use span::{Position, Span};
