//! What a parameter needs to know of the type that it holds.

use super::options::{Hint, Marker};
use super::term::Term;

#[derive(Debug, Clone, Copy)]
pub struct Nature {
    pub term: Term,
    /// For a value: whether it keeps white space.
    pub text: Option<bool>,
    pub marker: Marker,
    pub hint: Hint,
}

impl Nature {
    pub const UNNAMED: Self =
        Self { term: Term::Unnamed, text: None, marker: Marker::No, hint: Hint::NONE };

    pub(crate) const fn of_value(keeps_space: bool, is_marker: bool) -> Self {
        let marker = if is_marker { Marker::Yes } else { Marker::No };
        Self { term: Term::Unnamed, text: Some(keeps_space), marker, hint: Hint::VALUE }
    }
}
