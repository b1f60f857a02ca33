//! What the code of `bind!` and the generator refer to. It is no part of the public API, and may change in any release.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

pub use std::clone::Clone;
pub use std::collections::BTreeSet;
pub use std::convert::{AsRef, From, identity};
pub use std::default::Default;
use std::fmt::Display;
pub use std::iter::Iterator;
pub use std::marker::PhantomData;
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, str, usize};
pub use std::result::Result::{self, Err, Ok};
pub use std::string::String;
pub use std::sync::LazyLock;
pub use std::vec;

#[cfg(feature = "serde")]
pub use serde;
pub use typed_builder;
pub use xmlbind_macros::bind;

pub use crate::__require_patterns as require_patterns;
pub use crate::convert::{Converter, Formatter, Output, Text};
pub use crate::description::declared as described;
pub use crate::description::facets::Measures;
use crate::diagnostic::Error;
pub use crate::diagnostic::Invalid;
#[cfg(feature = "schema")]
pub use crate::diagnostic::suggest::nearest;
pub use crate::machine::Migration;
pub use crate::machine::{
    Branch, Frame, Machine, Many, Mark, NotOption, Opening, Partial, Probe, Single, attribute,
    context, declaration, flattened, from_tree, item, keeps_space, list, migrate, name,
    other_attributes, other_variant, parts_of, passes_over, read_group, run_of_text, select, text,
    unit, variant,
};
pub use crate::marker::{Plain, With};
pub use crate::model::{
    Attribute, Child, Clash, ContainerOptions, DeclarationError, Earlier, FieldOptions, Filter,
    Hint, Marker, Name, Namespaces, Policy, Presence, Selector, Shape, Term, TypeInfo, Variant,
    check_attribute, check_beside_text, check_child, check_named, check_value, check_variant,
    parse_variant, read_variant, refuse, refuse_derived, write_other, write_other_name,
    write_variant,
};
pub use crate::name::ExpectedAttribute;
pub use crate::recover::{nor_among, not_among};
pub use crate::value::{
    AnyEntry, AsText, DropProbe, Entry, Outcome, SerdeForm, WithSpan, WithoutDrop, display, facet,
    if_writable, parse_alone, without_document,
};

pub use crate::__if_writing as if_writing;
#[cfg(feature = "write")]
pub use crate::ToXml;
#[cfg(feature = "write")]
pub use crate::write::{
    Always, Emit, EmitText, Peek, Place, Serializer, StartTag, Wrapper, WriteEntry, check_list,
    check_none, conversion, spell_count, to_tree,
};
pub use crate::{Bind, Element, FromText, QName, ToText, Value};

#[inline(always)]
pub fn once<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Calls the `check` of a derived type, which may be a closure with no types spelt.
#[inline]
pub fn check<T, E>(value: &T, check: impl FnOnce(&T) -> Result<(), E>) -> Result<(), E> {
    check(value)
}

#[must_use]
pub const fn value_of_pair<K, V>(_: PhantomData<(K, V)>) -> PhantomData<V> {
    PhantomData
}

/// The error of a constructor. `ConstructorError(error).reason()` is an inherent method for the errors that
/// have places of their own, and that of [`Displayed`] for any other.
pub struct ConstructorError<E>(pub E);

pub trait Placed: Into<Invalid> {}

impl Placed for Invalid {}

impl Placed for Error {}

impl<E: Placed> ConstructorError<E> {
    pub fn reason(self) -> Invalid {
        self.0.into()
    }
}

pub trait Displayed<E> {
    fn reason(self) -> Invalid
    where
        E: Display;
}

impl<E> Displayed<E> for ConstructorError<E> {
    fn reason(self) -> Invalid
    where
        E: Display,
    {
        // The alternate form gives the causes too, for errors such as anyhow's.
        Invalid::new(format_args!("{:#}", self.0))
    }
}

/// What a constructor without `?` returns.
#[diagnostic::on_unimplemented(
    message = "the constructor returns `{Self}`, not `{T}`",
    label = "this must return `{T}`: for a `Result`, write `?` after the parameters"
)]
pub trait Constructed<T> {
    fn value(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> Constructed<T> for T {
    #[inline]
    fn value(self) -> T {
        self
    }
}

/// What a constructor with `?` returns.
#[diagnostic::on_unimplemented(
    message = "the constructor returns `{Self}`, not a `Result` of `{T}`",
    label = "this must return `Result<{T}, E>`: if it cannot fail, remove the `?` after the parameters"
)]
pub trait Attempted<T> {
    type Error;

    fn outcome(self) -> Result<T, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Attempted<T> for Result<T, E> {
    type Error = E;

    #[inline]
    fn outcome(self) -> Self {
        self
    }
}

#[cfg(feature = "pattern")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_patterns {
    () => {};
}

#[cfg(not(feature = "pattern"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_patterns {
    () => {
        ::core::compile_error!(
            "`pattern` needs a feature of xmlbind: cargo add xmlbind --features pattern"
        )
    };
}

#[cfg(feature = "write")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_writing {
    ({ $($items:tt)* } else { $($otherwise:tt)* }) => { $($items)* };
}

#[cfg(not(feature = "write"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_writing {
    ({ $($items:tt)* } else { $($otherwise:tt)* }) => { $($otherwise)* };
}
