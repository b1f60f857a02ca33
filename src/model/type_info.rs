//! What a parameter needs to know of the type that it holds.

use super::Name;
use super::Shape;
use super::Term;
use super::options::{Hint, Marker};
use crate::value::SerdeForm;

#[derive(Debug, Clone, Copy)]
pub struct TypeInfo {
    pub term: Term,
    /// For a value: whether it keeps white space.
    pub text: Option<bool>,
    pub serde_form: SerdeForm,
    pub marker: Marker,
    pub hint: Hint,
    /// A function, as constants cannot refer to each other in a circle.
    pub parts: fn() -> Parts,
}

/// All that a type holds.
#[derive(Debug, Clone, Copy)]
pub struct Parts {
    pub(crate) shape: &'static Shape,
    pub(crate) variants: &'static [Variant],
}

impl Parts {
    pub(super) fn none() -> Self {
        Self { shape: &Shape::EMPTY, variants: &[] }
    }
}

/// One variant of a choice.
#[derive(Debug, Clone, Copy)]
pub struct Variant {
    /// Those that the choice gives its element. It has none if it reads the element of the choice.
    pub names: &'static [Name],
    pub type_info: TypeInfo,
    pub is_secret: bool,
}

impl TypeInfo {
    pub const UNNAMED: Self = Self {
        term: Term::Unnamed,
        text: None,
        serde_form: SerdeForm::Text,
        marker: Marker::No,
        hint: Hint::NONE,
        parts: Parts::none,
    };

    pub(crate) const fn of_value(keeps_space: bool, is_marker: bool) -> Self {
        let marker = if is_marker { Marker::Yes } else { Marker::No };
        Self { text: Some(keeps_space), marker, hint: Hint::VALUE, ..Self::UNNAMED }
    }
}
