//! A derived struct of two fields, as the entry of a map.

#![allow(missing_docs, reason = "public only for the generated code")]

use std::marker::PhantomData;

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an entry of this map",
    label = "an entry is a bound struct of two fields, with the types of the key and then the value"
)]
pub trait Entry<K, V>: Sized {
    const HAS_DROP: bool;

    fn split(self) -> (K, V);

    #[inline]
    fn into_parts(self) -> (K, V) {
        const {
            assert!(!Self::HAS_DROP, "an entry is taken apart, so it cannot implement `Drop`");
        }
        self.split()
    }
}

/// Gives every type `into_parts`, so that one which is no entry gets the advice of [`Entry`].
pub trait AnyEntry: Sized {
    #[inline]
    fn into_parts<K, V>(self) -> (K, V)
    where
        Self: Entry<K, V>,
    {
        Entry::into_parts(self)
    }
}

impl<T> AnyEntry for T {}

/// Its inherent items serve a `T` that implements `Drop`, and those of [`WithoutDrop`] any other.
///
/// No field can be moved out of such a `T`, yet it must be able to derive `Bind`. So its code takes
/// apart a stand-in with the same fields, and is never run.
pub struct DropProbe<T>(PhantomData<T>);

#[expect(drop_bounds, reason = "only `Drop` itself forbids moving a field")]
impl<T: Drop> DropProbe<T> {
    pub const HAS_DROP: bool = true;

    pub fn movable<StandIn>(_: T) -> StandIn {
        unreachable!("`into_parts` does not compile for this type")
    }
}

pub trait WithoutDrop<T> {
    const HAS_DROP: bool = false;

    #[inline]
    fn movable<StandIn>(whole: T) -> T {
        whole
    }
}

impl<T> WithoutDrop<T> for DropProbe<T> {}
