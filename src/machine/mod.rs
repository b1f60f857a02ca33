//! Events to constructor calls, in one forward pass.
//!
//! The code that `bind!` emits holds a slot for each parameter and asks the [`Cursor`] which slot
//! takes the next child. Matching, recovery and wording live here, once, and are not generic.
//!
//! A read that returns `None` has reported why. Every read consumes its whole element, whether or
//! not it succeeds, so that binding can go on after a mistake.

mod attributes;
mod bind;
mod capture;
mod children;
mod choice;
mod cursor;
mod group;
mod recovery;
mod repair;
mod run;
mod scalars;
mod slots;
mod strangers;
mod trouble;
mod types;
mod values;

pub use bind::{Bind, from_tree};
pub use choice::not_among;
pub use cursor::Cursor;
pub(crate) use cursor::subject;
pub use group::{Partial, read_group};
pub(crate) use run::{Findings, Finished, bind_document, bind_recorded, bind_tree, present};
pub use scalars::{attribute, context, keeps_space, name, rest, run_of_text, text};
pub use slots::{Many, Single, item, list};
pub use types::{NotOption, Probe, Scalar};
