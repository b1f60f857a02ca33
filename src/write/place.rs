//! Where a value is written, and what would read back as absent there.

use super::error::{Outcome, WriteError, ensure};
use crate::model::{Child, FieldOptions, Shape, Term};

/// Which child of the open element or group a value is.
#[derive(Clone, Copy)]
pub struct Place {
    pub(super) term: &'static Term,
    pub(super) options: FieldOptions,
    /// The parameter, and its index. The root has none, nor has an element within a tree.
    pub(super) child: Option<(&'static Child, usize)>,
    /// Whether an element with `xsi:nil` would be read as no value here.
    pub(super) drops_nil: bool,
    /// Whether the default is an empty element, which then loses nothing by counting as absent.
    pub(super) has_empty_default: bool,
}

impl Place {
    #[inline]
    pub(super) fn root(term: &'static Term) -> Self {
        let options = FieldOptions::DEFAULT;
        Self { term, options, child: None, drops_nil: false, has_empty_default: false }
    }

    #[must_use]
    #[inline]
    pub fn child(shape: &'static Shape, index: usize) -> Self {
        let child = &shape.children[index];
        let options = child.options;
        let drops_nil = child.is_optional && !child.always_keeps_nil;
        Self { options, child: Some((child, index)), drops_nil, ..Self::root(&child.term) }
    }

    /// Like `variant`, for a choice by `xsi:nil`, whose variants keep the options of their parameter.
    #[must_use]
    #[inline]
    pub fn nil_variant(self, options: FieldOptions) -> Self {
        self.variant(None, options.within_nillable(self.options))
    }

    /// The same place for a variant of a choice. One that is chosen by name brings its own `term`.
    #[must_use]
    #[inline]
    pub fn variant(self, term: Option<&'static Term>, options: FieldOptions) -> Self {
        Self { term: term.unwrap_or(self.term), options, ..self }
    }
}

/// An element that is to be closed, and what it must hold by then if it has no attribute.
#[derive(Clone, Copy, Default)]
pub struct OpenElement {
    pub(super) refuses_empty: bool,
    pub(super) refuses_blank: bool,
}

/// Checks a parameter that is `None`. `reads_as_none` says that its type is an `Option`, and that
/// its default, if it has one, is `None` too.
#[inline]
pub fn check_none(reads_as_none: bool) -> Outcome {
    ensure(reads_as_none, WriteError::NotNone)
}
