//! Writes the fields that only a type with `#[xml(serde)]` has.

use super::error::{Outcome, WriteError};
use super::markup::Content;
use super::place::Place;
use super::serializer::Serializer;
use crate::chars::{self, XML};
use crate::model::{FieldOptions, Presence, Shape, Term};
use crate::value::ToText;

impl Serializer {
    /// Like [`text`](Self::text), for a field that reads white space alone as absent, if it may be.
    pub fn serde_text<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        options: FieldOptions,
        refuses_empty: bool,
        presence: Presence,
    ) -> Outcome {
        self.text(value, options, refuses_empty)?;
        let is_lost = presence != Presence::Required && self.markup.content() == Content::OnlySpace;
        self.markup.require(!is_lost, WriteError::Empty)
    }

    /// Writes a value in a `$text` field beside children, or in a `$value` field.
    /// `is_default_empty` says that the field has a default without text.
    pub fn content<T: ToText + ?Sized>(
        &mut self,
        value: &T,
        place: Place,
        is_default_empty: bool,
    ) -> Outcome {
        if place.options.reads_name {
            let name = self.own_name(value)?;
            let place = place.variant(Some(&Term::Wildcard), place.options);
            let element = self.open(place, &Shape::EMPTY, Some(&name))?.finish()?;
            self.close(element)
        } else if is_default_empty && self.values.is_empty(value) {
            Ok(())
        } else {
            self.text_variant(value, place)
        }
    }
}

/// The attribute for `key` of a flattened map, as `local` or `{uri}local`.
pub(super) fn attribute_of_key(key: &str) -> Outcome<String> {
    let name = key.strip_prefix('@').filter(|name| !name.starts_with('{'));
    let name = name.ok_or(WriteError::UnmarkedKey(key))?;
    let xml_name = name.strip_prefix("xml:").map(|local| chars::join_namespace(XML, local));
    Ok(xml_name.unwrap_or_else(|| name.to_owned()))
}
