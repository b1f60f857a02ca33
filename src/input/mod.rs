//! Bytes to text: encodings and buffering.

mod codec;
mod decoder;
mod encoding;
mod error;
mod invalid_chars;
mod mislabel;
#[cfg(feature = "rayon")]
mod pieces;
mod repertoire;
mod splice;
mod window;

pub(crate) use codec::Codec;
pub(crate) use error::{Format, InputError, InputErrorKind, Mislabel};
pub(crate) use invalid_chars::InvalidCharKind;
pub(crate) use mislabel::Evidence;
#[cfg(feature = "rayon")]
pub(crate) use pieces::{Piece, PieceReader};
pub(crate) use splice::Copied;
pub(crate) use window::{End, Window};
