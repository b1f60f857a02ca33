//! Bytes to text: encodings and buffering.

mod codec;
mod decoder;
mod encoding;
mod fault;
mod flaws;
mod mislabel;
mod repertoire;
mod window;

pub(crate) use codec::Codec;
pub(crate) use fault::{Format, InputFault, InputProblem, Mislabel};
pub(crate) use flaws::FlawKind;
pub(crate) use window::{End, Window};
