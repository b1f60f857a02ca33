//! Events to constructor calls, in one forward pass.
//!
//! A valid document passes, in order: `load` reads the root with a type's `bind`; the code of
//! `bind!` opens a `frame` for the element, takes its `attributes`, and asks the frame which of its
//! `slots` takes each child, which `prediction` or else `search` finds out; `text` hands text to a
//! value's type. All share one `state`.
//!
//! A read that returns `None` has handed its error to `recover`. Every read consumes its whole
//! element, whether or not it succeeds, so that binding can go on.

#![allow(missing_docs, reason = "much is public only for the code of `bind!`")]

mod absence;
mod attributes;
mod bind;
mod capture;
mod choice;
mod cursor;
mod frame;
mod group;
mod item;
mod load;
mod mark;
mod migration;
mod option_adapter;
mod outcome;
mod prediction;
mod scalar;
mod search;
mod seen;
mod serde_fields;
mod slots;
mod state;
mod text;
mod value_text;

pub use absence::passes_over;
pub use attributes::{attribute, other_attributes};
pub use bind::{Bind, from_tree, parts_of, read_group};
pub(crate) use bind::{assemble_if_asked, read_root};
pub(crate) use capture::capture;
pub use choice::{Branch, select, unit, variant};
pub use frame::{Frame, Opening};
pub use group::Partial;
#[cfg(feature = "xml-rs")]
pub(crate) use load::bind_recorded;
pub(crate) use load::{bind_assembled, bind_document, bind_tree, check_structure, present};
pub use mark::{Mark, context};
pub use migration::{Migration, migrate};
pub use option_adapter::{NotOption, Probe};
pub(crate) use outcome::{Finished, PendingReport, Purpose};
pub use scalar::{Scalar, keeps_space};
pub use serde_fields::{declaration, other_variant};
pub use slots::{Many, Single, flattened, item, list};
pub use state::Machine;
pub(crate) use state::Stacks;
pub(crate) use text::first_attribute;
pub use text::{name, run_of_text, text};
