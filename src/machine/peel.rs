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
    /// Like `wrap`, but an `Option` may be `None`.
    wrap_optional: fn(Option<Inner>) -> Option<Outer>,
}

impl<T> Probe<Option<T>> {
    pub const PEEL: Peel<Option<T>, T> =
        Peel { is_option: true, inner: PhantomData, wrap: Some, wrap_optional: Some };
}

pub trait NotOption<T> {
    const PEEL: Peel<T, T> = Peel {
        is_option: false,
        inner: PhantomData,
        wrap: |value| value,
        wrap_optional: |value| value,
    };
}

impl<T> NotOption<T> for Probe<T> {}

impl<Outer, Inner> Peel<Outer, Inner> {
    /// Gives `None` where `value` is needed or has a default. It does not ask whether an optional
    /// value is there, as the processor cannot foresee that.
    #[inline(always)]
    pub(super) fn apply(&self, value: Option<Inner>, presence: Presence) -> Option<Outer> {
        if presence == Presence::Optional {
            (self.wrap_optional)(value)
        } else {
            value.map(self.wrap)
        }
    }
}
