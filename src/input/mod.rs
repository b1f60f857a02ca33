//! Bytes to text: encodings and buffering.

mod decoder;
mod encoding;
mod window;

pub(crate) use window::{End, Window};
