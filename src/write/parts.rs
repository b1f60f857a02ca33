//! How a field, or what a getter returns, is taken apart for writing.
//!
//! A getter may give `u16`, `&str`, `Option<&T>` or `&[T]` for one declared type, so these traits go
//! by the type that is at hand. Their marker `M` is inferred.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use super::error::Outcome;
use super::place::Place;
use super::serializer::Serializer;
use super::start_tag::StartTag;
use super::to_xml::ToXml;
use super::values::Values;
use crate::diagnostic::Invalid;
use crate::machine::Scalar;
use crate::marker::{Direct, Inside, With};
use crate::value::convert::{Converter, Formatter};
use crate::value::{AsText, Output, Spanned, Spelling, ToText};

/// Each inherent method serves one kind of `T`, and its namesake in [`Always`] serves the others.
pub struct Peek<T>(pub T);

impl<'v, T> Peek<&'v Option<T>> {
    #[inline]
    pub fn present(self) -> Option<&'v T> {
        self.0.as_ref()
    }
}

impl<'v, T> Peek<&&'v Option<T>> {
    #[inline]
    pub fn present(self) -> Option<&'v T> {
        self.0.as_ref()
    }
}

impl<'v, T: ?Sized> Peek<&&'v T> {
    #[inline]
    pub fn item(self) -> &'v T {
        self.0
    }
}

impl<T: ToText + ?Sized> Peek<&T> {
    #[must_use]
    pub fn spelling(self, values: &Values) -> String {
        values.spelling(self.0)
    }

    pub fn content(self, out: &mut Serializer, place: Place) -> Option<Outcome> {
        Some(out.content(self.0, place, false))
    }
}

impl<T: Iterator> Peek<T> {
    #[inline]
    pub fn listed(self) -> Vec<T::Item> {
        self.0.collect()
    }
}

pub trait Always<T> {
    /// What is inside an `Option`, or else the value.
    fn present(self) -> Option<T>;

    /// One reference to an item, whether `iter()` gives references or values.
    fn item(self) -> T;

    /// The items of an iterator, or else the collection.
    fn listed(self) -> T;

    /// The text of a value, or else nothing.
    fn spelling(self, values: &Values) -> String;

    /// Writes a value in a `$value` field, and nothing else.
    fn content(self, out: &mut Serializer, place: Place) -> Option<Outcome>;
}

impl<T> Always<T> for Peek<T> {
    #[inline]
    fn present(self) -> Option<T> {
        Some(self.0)
    }

    #[inline]
    fn item(self) -> T {
        self.0
    }

    #[inline]
    fn listed(self) -> T {
        self.0
    }

    fn spelling(self, _: &Values) -> String {
        String::new()
    }

    #[inline]
    fn content(self, _: &mut Serializer, _: Place) -> Option<Outcome> {
        None
    }
}

/// A child.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as a child element",
    label = "add `#[xml(write)]` to its declaration, or implement `xmlbind::ToText` for it"
)]
pub trait Emit<M> {
    fn emit(&self, out: &mut Serializer, place: Place) -> Outcome;
    fn emit_attributes(&self, tag: &mut StartTag<'_>, place: Place) -> Outcome;
}

#[diagnostic::do_not_recommend]
impl<T: ToXml + ?Sized> Emit<Direct> for T {
    #[inline]
    fn emit(&self, out: &mut Serializer, place: Place) -> Outcome {
        self.write(out, place)
    }

    #[inline]
    fn emit_attributes(&self, tag: &mut StartTag<'_>, place: Place) -> Outcome {
        tag.group(place, |tag| self.write_attributes(tag))
    }
}

/// An item of a list that may be nil.
#[diagnostic::do_not_recommend]
impl<M, T: Emit<M>> Emit<Inside<M>> for Option<T> {
    fn emit(&self, out: &mut Serializer, place: Place) -> Outcome {
        match self {
            Some(item) => item.emit(out, Place { drops_nil: true, ..place }),
            None => out.nil(place),
        }
    }

    fn emit_attributes(&self, _: &mut StartTag<'_>, _: Place) -> Outcome {
        Ok(())
    }
}

/// The text of an attribute or an element.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as text",
    label = "implement `xmlbind::ToText` for it, or name a converter"
)]
pub trait EmitText<M> {
    type Value: ToText + ?Sized;

    fn text(&self) -> &Self::Value;
}

#[diagnostic::do_not_recommend]
impl<T: AsText + ?Sized> EmitText<Direct> for T {
    type Value = T::Value;

    #[inline]
    fn text(&self) -> &T::Value {
        self.value()
    }
}

macro_rules! see_through {
    ($($pointer:ty $(: ?$sized:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M, T: Emit<M> $(+ ?$sized)?> Emit<Inside<M>> for $pointer {
            #[inline]
            fn emit(&self, out: &mut Serializer, place: Place) -> Outcome {
                T::emit(self, out, place)
            }

            #[inline]
            fn emit_attributes(&self, tag: &mut StartTag<'_>, place: Place) -> Outcome {
                T::emit_attributes(self, tag, place)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M, T: EmitText<M> $(+ ?$sized)?> EmitText<Inside<M>> for $pointer {
            type Value = T::Value;

            #[inline]
            fn text(&self) -> &T::Value {
                T::text(self)
            }
        }
    )*};
}

see_through!(&T: ?Sized, Box<T>, Spanned<Box<T>>);

/// A record or group of two parameters, written from a key and a value of a map.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot write the entries of this map",
    label = "give it two parameters or fields, key then value, and `#[xml(write)]`"
)]
pub trait WriteEntry<K, V> {
    fn write_entry(key: &K, value: &V, out: &mut Serializer, place: Place) -> Outcome;
}

/// A value together with its converter `C`. It holds that as a function, so that a converter which
/// cannot write is one compile error.
pub struct Converted<'v, C, T>(Held<'v, T>, fn(&T, &mut Output<'_>) -> Outcome, PhantomData<C>);

pub enum Held<'v, T> {
    Borrowed(&'v T),
    Owned(T),
}

impl<C: Converter<T>, T> ToText for Converted<'_, C, T> {
    const SPELLING: Spelling = C::SPELLING;

    const KEEPS_SPACE: bool = C::KEEPS_SPACE;

    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        match &self.0 {
            Held::Borrowed(value) => (self.1)(value, out),
            Held::Owned(value) => (self.1)(value, out),
        }
    }
}

/// The converter `C` of a `T`. It is a step of its own so that `T` is known, and can be named, by
/// the time that the compiler finds that `C` cannot write.
pub struct Conversion<C, T>(PhantomData<(C, T)>);

/// The converter of a parameter that is declared as a `Declared`.
#[inline]
#[must_use]
pub fn conversion<C, M, Declared: Scalar<'static, With<C>, M>>(
    _: PhantomData<Declared>,
) -> Conversion<C, Declared::Core> {
    Conversion(PhantomData)
}

impl<C, T> Conversion<C, T> {
    #[inline]
    pub fn of<V, G: View<T, V> + ?Sized>(self, value: &G) -> Converted<'_, C, T>
    where
        C: Formatter<T>,
    {
        Converted(value.view(), C::format, PhantomData)
    }
}

/// What a converter of `T` can be given.
#[diagnostic::on_unimplemented(
    message = "the getter gives `{Self}`, but the converter writes `{T}`",
    label = "let the getter return `{T}` or a reference to it"
)]
pub trait View<T, M> {
    fn view(&self) -> Held<'_, T>;
}

impl<T> View<T, Direct> for T {
    fn view(&self) -> Held<'_, T> {
        Held::Borrowed(self)
    }
}

impl<T, M, G: View<T, M> + ?Sized> View<T, Inside<M>> for &G {
    fn view(&self) -> Held<'_, T> {
        G::view(self)
    }
}

impl<T> View<T, Inside<Direct>> for Spanned<T> {
    fn view(&self) -> Held<'_, T> {
        Held::Borrowed(self)
    }
}

impl<T: for<'a> From<&'a str>> View<T, Direct> for str {
    fn view(&self) -> Held<'_, T> {
        Held::Owned(self.into())
    }
}

impl<U, T: for<'a> From<&'a [U]>> View<T, Direct> for [U] {
    fn view(&self) -> Held<'_, T> {
        Held::Owned(self.into())
    }
}

impl View<PathBuf, Direct> for Path {
    fn view(&self) -> Held<'_, PathBuf> {
        Held::Owned(self.into())
    }
}
