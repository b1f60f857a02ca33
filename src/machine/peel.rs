//! Finds the `Option` in the type of a parameter: by what it is, never by how it is spelt.

use std::marker::PhantomData;

use crate::model::Presence;

/// `Probe::<T>::PEEL` is the inherent constant for an `Option`, and that of [`NotOption`] otherwise.
pub struct Probe<T>(PhantomData<T>);

/// The way between a parameter's type and what is inside its `Option`, if it is one.
pub struct Peel<Outer, Inner> {
    pub is_option: bool,
    pub inner: PhantomData<Inner>,
    pub(super) wrap: fn(Inner) -> Outer,
    /// `Some(None)` for an `Option`.
    pub(super) absent: fn() -> Option<Outer>,
}

impl<T> Probe<Option<T>> {
    pub const PEEL: Peel<Option<T>, T> =
        Peel { is_option: true, inner: PhantomData, wrap: Some, absent: || Some(None) };
}

pub trait NotOption<T> {
    const PEEL: Peel<T, T> =
        Peel { is_option: false, inner: PhantomData, wrap: |value| value, absent: || None };
}

impl<T> NotOption<T> for Probe<T> {}

impl<Outer, Inner> Peel<Outer, Inner> {
    #[inline]
    pub(super) fn when_absent(&self, presence: Presence) -> Option<Outer> {
        if presence == Presence::Optional { (self.absent)() } else { None }
    }
}
