//! The parameters of a record that go into its start tag.

use std::collections::BTreeSet;

use super::attributes::Attributes;
use super::error::{Outcome, WriteError, ensure};
use super::naming::AttributeName;
use super::order::Order;
use super::place::{OpenElement, Place, check_none};
use super::serde_fields::attribute_of_key;
use super::values::Values;
use crate::chars;
use crate::model::{Attribute, FieldOptions, Filter, Shape};
use crate::value::{Spelling, ToText};

/// A start tag that still takes attributes. No content can be written while it lives.
pub struct StartTag<'a> {
    pub(super) attributes: Attributes<'a>,
    pub values: &'a mut Values,
    pub(super) order: &'a mut Order,
    pub(super) shape: &'static Shape,
    pub(super) element: OpenElement,
}

impl StartTag<'_> {
    /// Writes an `attribute` parameter. `is_default_empty` says that it has a default without text.
    /// One that may hold prefixes, as `xsi:type` does, comes with the `prefixes` of its declaration.
    #[inline(never)]
    pub fn attribute<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        is_default_empty: bool,
        prefixes: Option<&[(&str, &str)]>,
    ) -> Outcome {
        let name = &declared.names[0];
        // The fast path is for a string, a number or the like.
        if const { matches!(T::SPELLING, Spelling::Exact) }
            && prefixes.is_none_or(<[_]>::is_empty)
            && self.attributes.is_plain(name)
            && !self.order.has_open_groups()
            && let Some(text) = self.values.exact_text(value, declared.options)
            && self.attributes.markup.exact_attribute(name, text, &declared.options)
        {
            return Ok(());
        }
        self.any_attribute(declared, value, is_default_empty, prefixes)
    }

    /// The slow path of `attribute`.
    #[inline(never)]
    fn any_attribute<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
        is_default_empty: bool,
        prefixes: Option<&[(&str, &str)]>,
    ) -> Outcome {
        let name = &declared.names[0];
        let attributes = &mut self.attributes;
        if attributes.markup.trace.is_some() {
            attributes.markup.mark_groups(self.order);
        }
        let text = self.values.text(value, declared.options, attributes.markup);
        text.and_then(|(text, has_asked)| {
            let is_lost = text.is_empty() && declared.drops_empty(T::IS_MARKER);
            attributes.markup.require(!is_lost || is_default_empty, WriteError::Empty)?;
            attributes.declared(name, text)?;
            let Some(prefixes) = prefixes.filter(|_| !has_asked) else { return Ok(()) };
            attributes.declare_used_prefixes(name.into(), text, prefixes)
        })
        .inspect_err(|_| self.blame(declared))
    }

    /// Checks an `attribute` parameter that is `None`, as [`check_none`] does.
    #[inline]
    pub fn absent_attribute(&mut self, declared: &Attribute, reads_as_none: bool) -> Outcome {
        check_none(reads_as_none).inspect_err(|_| self.blame(declared))
    }

    #[cold]
    fn blame(&mut self, declared: &Attribute) {
        self.attributes.markup.failed_attribute = Some(declared.names[0].written());
    }

    /// Writes an entry of an `attributes` parameter. `keys` are those of the entries before it.
    pub fn other_attribute<T: ToText + ?Sized>(
        &mut self,
        keys: &mut BTreeSet<String>,
        (key, value): (&str, &T),
        options: FieldOptions,
        prefixes: &[(&str, &str)],
        filter: Option<&Filter>,
    ) -> Outcome {
        let unmarked = options.is_serde.then(|| attribute_of_key(key)).transpose()?;
        let key = unmarked.as_deref().unwrap_or(key);
        let (uri, local) = chars::split_namespace(key);
        let prefix = prefixes.iter().find(|(_, known)| *known == uri).map_or("", |it| it.0);
        let name = AttributeName { uri, prefix, local };
        let is_taken = self.shape.attribute_named(uri, local).is_some()
            || self.attributes.requirements.of(name).any(|it| it.is_claimed())
            || !self.order.takes_other_attributes(self.shape);
        let mut write = || {
            ensure(!key.starts_with("{}"), WriteError::EmptyBraces(key))?;
            ensure(
                filter.is_none_or(|it| it.admits_attribute(uri)),
                WriteError::OutsideWildcard(key),
            )?;
            ensure(!is_taken, WriteError::TakenAttribute(key))?;
            ensure(keys.insert(key.to_owned()), WriteError::RepeatedAttribute(key))?;
            let (text, has_asked) = self.values.text(value, options, self.attributes.markup)?;
            self.attributes.undeclared(name, text)?;
            if has_asked {
                Ok(())
            } else {
                self.attributes.declare_used_prefixes(name, text, prefixes)
            }
        };
        write().inspect_err(|_| self.attributes.markup.failed_attribute = Some(local.to_owned()))
    }

    /// Calls `write` for the attributes of the child at `place`, if that is a group.
    #[inline]
    pub(super) fn group(
        &mut self,
        place: Place,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if self.order.begin_group(place) {
            let before = self.attributes.markup.len();
            write(self)?;
            self.order.end_group_attributes(self.attributes.markup.len() > before);
        }
        Ok(())
    }

    /// Checks that no required attribute is missing.
    #[inline]
    pub fn finish(&mut self) -> Outcome<OpenElement> {
        self.attributes.requirements.finish(self.attributes.markup)?;
        Ok(self.element)
    }
}
