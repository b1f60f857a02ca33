//! Finds the `Option` in the type of a parameter: by what it is, never by how it is spelt.

use std::convert::identity;
use std::marker::PhantomData;

use crate::model::Presence;

/// `Probe::<T>::OPTION_ADAPTER` is the inherent constant for an `Option`, and that of [`NotOption`] otherwise.
pub struct Probe<T>(PhantomData<T>);

/// Converts between a parameter's type and what is inside its `Option`, if it is one.
pub struct OptionAdapter<Outer, Inner> {
    pub is_option: bool,
    pub inner: PhantomData<Inner>,
    /// Keeps `None` as it is.
    wrap: Wrap<Inner, Outer>,
    /// Makes an `Option` that is `None` of it.
    wrap_optional: Wrap<Inner, Outer>,
}

pub(super) type Wrap<Inner, Outer> = fn(Option<Inner>) -> Option<Outer>;

impl<T> Probe<Option<T>> {
    pub const OPTION_ADAPTER: OptionAdapter<Option<T>, T> = OptionAdapter {
        is_option: true,
        inner: PhantomData,
        wrap: |it| it.map(Some),
        wrap_optional: Some,
    };
}

pub trait NotOption<T> {
    const OPTION_ADAPTER: OptionAdapter<T, T> = OptionAdapter {
        is_option: false,
        inner: PhantomData,
        wrap: identity,
        wrap_optional: identity,
    };
}

impl<T> NotOption<T> for Probe<T> {}

impl<Outer, Inner> OptionAdapter<Outer, Inner> {
    /// The function gives `None` where a value is needed or has a default. It does not ask whether
    /// an optional value is there, as the processor cannot predict that.
    #[inline(always)]
    pub(super) const fn for_presence(&self, presence: Presence) -> Wrap<Inner, Outer> {
        if matches!(presence, Presence::Optional) { self.wrap_optional } else { self.wrap }
    }
}
