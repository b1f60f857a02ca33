//! The parameters that are read from one piece of text, or from none.
//!
//! Each function gives `None` after a mistake, and also where a default is to be used.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::any::Any;

use super::cursor::{Cursor, Frame};
use super::types::{Peel, Scalar};
use super::values::Holder;
use crate::model::{Attribute, Presence, Reading};
use crate::value::Collection;

impl<Outer, Inner> Peel<Outer, Inner> {
    #[inline]
    pub(super) fn when_absent(&self, presence: Presence) -> Option<Outer> {
        if presence == Presence::Optional { (self.absent)() } else { None }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn attribute<'de, C, M, Outer, T: Scalar<'de, C, M>>(
    peel: Peel<Outer, T>,
    cursor: &mut Cursor<'_, 'de>,
    declared: &'static Attribute,
) -> Option<Outer> {
    let reading = declared.reading;
    let may_vanish =
        reading.empty_is_none && declared.presence != Presence::Required && !T::IS_MARKER;
    match cursor.take_attribute(declared) {
        Some(index)
            if !(may_vanish
                && cursor.is_empty(Holder::Attribute(index), T::KEEPS_SPACE && !reading.trim)) =>
        {
            attribute_value(cursor, index, reading).map(peel.wrap)
        }
        _ => peel.when_absent(declared.presence),
    }
}

/// One copy serves all attributes of a type.
#[inline(never)]
fn attribute_value<'de, C, M, T: Scalar<'de, C, M>>(
    cursor: &mut Cursor<'_, 'de>,
    index: usize,
    reading: Reading,
) -> Option<T> {
    cursor.convert(Holder::Attribute(index), reading)
}

/// Reads the element of `frame` to its end. Empty text counts as absent, if it may.
#[inline]
pub fn text<'de, C, M, Outer, T: Scalar<'de, C, M>>(
    peel: Peel<Outer, T>,
    cursor: &mut Cursor<'_, 'de>,
    frame: &mut Frame,
    reading: Reading,
    has_default: bool,
) -> Option<Outer> {
    cursor.own_text(frame, reading).then_some(())?;
    let presence = Presence::of(peel.is_option, has_default);
    if presence != Presence::Required
        && cursor.is_empty(Holder::Text, T::KEEPS_SPACE && !reading.trim)
    {
        return peel.when_absent(presence);
    }
    cursor.convert(Holder::Text, reading).map(peel.wrap)
}

/// The run of text that a `text` variant has matched.
pub fn run_of_text<'de, C, M, T: Scalar<'de, C, M>>(
    cursor: &mut Cursor<'_, 'de>,
    reading: Reading,
) -> Option<T> {
    cursor.convert(Holder::Text, reading)
}

#[must_use]
pub const fn keeps_space<'de, C, M, T: Scalar<'de, C, M>>() -> bool {
    T::KEEPS_SPACE
}

pub fn name<'de, C, M, T: Scalar<'de, C, M>>(cursor: &mut Cursor<'_, 'de>) -> Option<T> {
    cursor.convert(Holder::Name, Reading::DEFAULT)
}

pub fn rest<'de, C, M, L, K, V>(cursor: &mut Cursor<'_, 'de>, reading: Reading) -> Option<L>
where
    L: Collection<Item = (K, V)>,
    K: From<String>,
    V: Scalar<'de, C, M>,
{
    let mut builder = L::Builder::default();
    let mut is_whole = true;
    for (index, key) in cursor.take_rest() {
        if let Some(value) = cursor.convert(Holder::Attribute(index), reading) {
            is_whole &= L::add(&mut builder, (key.into(), value)).is_ok();
        }
    }
    let rest = L::finish(builder).filter(|_| is_whole);
    if rest.is_none() {
        cursor.unsuitable("attributes");
    }
    rest
}

pub fn context<T: Any + Clone>(cursor: &mut Cursor<'_, '_>) -> Option<T> {
    cursor.context_value()
}

/// Reads an element that holds only the text of a value.
#[inline]
pub(super) fn read_value<'de, C, M, T: Scalar<'de, C, M>>(
    cursor: &mut Cursor<'_, 'de>,
    reading: Reading,
) -> Option<T> {
    if cursor.value_element(reading) { cursor.convert(Holder::Text, reading) } else { None }
}
