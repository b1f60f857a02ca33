//! Keeps passwords and other secrets out of reports.
//!
//! `search` finds them in a text, by the `names` that appear beside them. An excerpt masks those
//! ranges, and `masking` takes their text out of the words of a diagnostic.

mod damage;
mod embedded;
mod lenient;
mod masking;
mod names;
mod search;
mod siblings;

pub(super) use masking::{MASK, Masking};
pub(crate) use names::{DeclaredSecrets, SecretName};
pub(super) use search::{Search, overlapping};
pub(crate) use search::{ends_in_secret, has_secret};
