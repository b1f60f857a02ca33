use std::fmt;
use std::ops::Deref;

use super::compare::compare_by;
use crate::diagnostic::Span;

/// A value together with its place in the document.
///
/// It dereferences to `T`, and compares, hashes and prints as `T` alone. An element stands at its
/// name, and a value at its first character.
#[derive(Clone, Copy, Default)]
pub struct Spanned<T> {
    value: T,
    span: Span,
}

impl<T> Spanned<T> {
    /// A value that comes from the program and so has no place, as a default does.
    pub fn new(value: T) -> Self {
        Self::at(Span::default(), value)
    }

    pub(crate) fn at(span: Span, value: T) -> Self {
        Self { value, span }
    }

    /// The line, counted from 1. It is 0 if the value has no place.
    pub fn line(&self) -> usize {
        self.span.position.line
    }

    /// The column in Unicode scalar values, counted from 1. It is 0 if the value has no place.
    pub fn column(&self) -> usize {
        self.span.position.column
    }

    /// The place, for [`Invalid::at`](crate::Invalid::at) and [`Loaded::error_at`](crate::Loaded::error_at).
    pub fn span(&self) -> Span {
        self.span
    }

    /// The value without its place.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> From<T> for Spanned<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> std::borrow::Borrow<T> for Spanned<T> {
    fn borrow(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

compare_by!(Spanned by T, |it| &it.value);
