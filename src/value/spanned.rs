use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use super::compare::compare_by;
use super::text::{Output, Text};
use super::traits::{Converter, Formatter};
use crate::description::SimpleType;
use crate::diagnostic::Invalid;
use crate::diagnostic::Span;
use crate::value::Spelling;

/// A value together with its place in the document.
///
/// It dereferences to `T`, and compares, hashes and prints as `T` alone. An element stands at its
/// name, and a value at its first character.
#[derive(Clone, Copy, Default)]
pub struct Spanned<T> {
    value: T,
    place: Place,
}

/// The span of a value, and the extent of its element.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    span: Span,
    /// How far the extent reaches before and after the span, which keeps every text of a tree small.
    before: u32,
    after: u32,
    lines: u32,
    columns: i32,
}

impl Place {
    /// In `before`, for an extent that is too large to be kept.
    const UNKNOWN: u32 = u32::MAX;

    /// For a value that has no element of its own.
    #[inline]
    pub(crate) fn of(span: Span) -> Self {
        Self { span, before: 0, after: 0, lines: 0, columns: 0 }
    }

    #[inline]
    pub(crate) fn within(extent: Span, span: Span) -> Self {
        let margins = || {
            Some(Self {
                span,
                before: span.start.checked_sub(extent.start)?.try_into().ok()?,
                after: extent.end.saturating_sub(span.end).try_into().ok()?,
                lines: span.position.line.checked_sub(extent.position.line)?.try_into().ok()?,
                columns: extent
                    .position
                    .column
                    .wrapping_sub(span.position.column)
                    .cast_signed()
                    .try_into()
                    .ok()?,
            })
        };
        let known = margins().filter(|_| extent.document == span.document);
        known.unwrap_or(Self { before: Self::UNKNOWN, ..Self::of(span) })
    }

    fn extent(self) -> Span {
        let Self { mut span, before, after, lines, columns } = self;
        if before == Self::UNKNOWN {
            return Span::default();
        }
        span.start -= before as usize;
        span.end += after as usize;
        span.position.line -= lines as usize;
        span.position.column = span.position.column.wrapping_add_signed(columns as isize);
        span
    }
}

impl<T> Spanned<T> {
    /// A value that comes from the program and so has no place, as a default does.
    pub fn new(value: T) -> Self {
        Self::at(Span::default(), value)
    }

    #[inline]
    pub(crate) fn at(span: Span, value: T) -> Self {
        Self::placed(Place::of(span), value)
    }

    #[inline]
    pub(crate) fn placed(place: Place, value: T) -> Self {
        Self { value, place }
    }

    /// The line, counted from 1. It is 0 if the value has no place.
    pub fn line(&self) -> usize {
        self.place.span.position.line
    }

    /// The column in Unicode scalar values, counted from 1. It is 0 if the value has no place.
    pub fn column(&self) -> usize {
        self.place.span.position.column
    }

    /// The place, for [`Invalid::at`](crate::Invalid::at) and [`Loaded::error_at`](crate::Loaded::error_at).
    pub fn span(&self) -> Span {
        self.place.span
    }

    /// The whole element that the value was read from, from its `<` to its last `>`.
    ///
    /// For an attribute, a group or a run of mixed content it is the [`span`](Self::span). An extent of
    /// 4 GiB or more has no place.
    pub fn extent(&self) -> Span {
        self.place.extent()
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

/// The converter of a `Spanned<T>`, whose `T` the converter `C` makes.
pub struct WithSpan<C>(PhantomData<C>);

#[diagnostic::do_not_recommend]
impl<C: Converter<T>, T> Converter<Spanned<T>> for WithSpan<C> {
    const SPELLING: Spelling = C::SPELLING;

    const KEEPS_SPACE: bool = C::KEEPS_SPACE;

    fn parse(text: Text<'_>) -> Result<Spanned<T>, Invalid> {
        let place = text.place();
        Ok(Spanned::placed(place, C::parse(text)?))
    }

    fn schema_type() -> SimpleType {
        C::schema_type()
    }
}

#[diagnostic::do_not_recommend]
impl<C: Formatter<T>, T> Formatter<Spanned<T>> for WithSpan<C> {
    fn format(value: &Spanned<T>, out: &mut Output<'_>) -> Result<(), Invalid> {
        C::format(value, out)
    }
}
