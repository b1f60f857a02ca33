//! Types that only select an implementation of a trait, for reading and for writing.

use std::marker::PhantomData;

/// No converter.
pub struct Plain;

/// The converter `C`.
pub struct With<C>(PhantomData<C>);

/// The type itself.
pub struct Direct;

/// What a pointer or wrapper holds, reached as `M` says.
pub struct Inside<M>(PhantomData<M>);
