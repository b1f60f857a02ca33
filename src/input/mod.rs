//! Bytes to text: encodings and buffering.

mod decoder;
mod encoding;
mod mislabel;
mod window;

pub(crate) use window::{End, Window};
