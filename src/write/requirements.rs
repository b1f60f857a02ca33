//! What choices and versions require of the next start tag, so that its element reads back.

use super::error::{Outcome, WriteError, ensure};
use super::markup::Markup;
use super::naming::AttributeName;
use super::place::Place;
use crate::chars;
use crate::machine::Migration;
use crate::model::{Name, Selector, Term, Token};
use crate::value::Value;

/// What an attribute must say.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    /// It must select the variant with this index.
    Variant(&'static Selector, usize),
    Version(Versions),
}

#[derive(Clone, Copy)]
pub(super) struct Required {
    pub(super) name: &'static Name,
    pub(super) expected: Expected,
    pub(super) is_written: bool,
}

/// The versions of a type.
#[derive(Clone, Copy)]
pub(crate) struct Versions {
    pub(crate) attribute: &'static Name,
    pub(crate) current: usize,
    /// Gives the migration from a version.
    pub(crate) migration: fn(usize) -> Migration,
}

#[derive(Default)]
pub struct Requirements {
    /// Of each of these choices, the variant with this index must be the one that takes the name.
    variants: Vec<(&'static [Term], usize)>,
    pub(super) attributes: Vec<Required>,
}

impl Requirements {
    /// Says that the next element is the variant `index` of a choice by name.
    #[inline]
    pub fn variant(&mut self, terms: &'static [Term], index: usize) {
        if !matches!(terms[index], Term::Named(_)) {
            self.variants.push((terms, index));
        }
    }

    /// Says that the next element is the variant `index` of a choice by an attribute.
    pub fn selection(&mut self, selector: &'static Selector, index: usize) {
        let name = &selector.attribute[0];
        let expected = Expected::Variant(selector, index);
        self.attributes.push(Required { name, expected, is_written: false });
    }

    pub fn version(
        &mut self,
        attribute: &'static [Name],
        current: usize,
        migration: fn(usize) -> Migration,
    ) {
        let expected = Expected::Version(Versions { attribute: &attribute[0], current, migration });
        self.attributes.push(Required { name: &attribute[0], expected, is_written: false });
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.variants.is_empty() && self.attributes.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.variants.clear();
        self.attributes.clear();
    }

    /// A number that tells the variants of choices by an attribute apart.
    pub(super) fn variant_code(&self) -> u16 {
        self.attributes.iter().fold(0, |code, required| match required.expected {
            Expected::Variant(_, index) => code.rotate_left(8) ^ (index as u16).wrapping_add(1),
            Expected::Version(_) => code,
        })
    }

    pub(super) fn versions(&self) -> impl Iterator<Item = Versions> {
        self.attributes.iter().filter_map(|required| match required.expected {
            Expected::Version(versions) => Some(versions),
            Expected::Variant(..) => None,
        })
    }

    /// A type without a namespace can be named only where there is no default namespace.
    pub(super) fn default_namespace(&self) -> Option<&'static str> {
        self.attributes.iter().find_map(|required| match required.expected {
            Expected::Variant(selector, index) if selector.is_qualified => {
                spelling(selector, index)?.uri().filter(|uri| uri.is_empty())
            }
            _ => None,
        })
    }

    /// Whether reading would choose the same variants for an element named `token`.
    pub(super) fn accepts(&mut self, token: Token<'_>, place: Place) -> bool {
        let is_chosen = |(terms, index)| Term::variant(terms, &token) == Some(index);
        // A choice by name within a choice by an attribute can change the name.
        let keeps_name = self.attributes.is_empty()
            || place.child.is_none_or(|(child, _)| child.term.accepts_alone(&token));
        keeps_name && self.variants.drain(..).all(is_chosen)
    }

    /// What is required of the attribute `name`.
    pub(super) fn of(&mut self, name: AttributeName<'_>) -> impl Iterator<Item = &mut Required> {
        self.attributes.iter_mut().filter(move |it| it.name.is(name.uri, name.local))
    }

    /// At the end of the start tag: checks the attributes that it lacks.
    #[inline]
    pub(super) fn finish(&mut self, markup: &mut Markup) -> Outcome {
        if self.attributes.is_empty() { Ok(()) } else { self.check_absent(markup) }
    }

    fn check_absent(&mut self, markup: &mut Markup) -> Outcome {
        while let Some(required) = self.attributes.pop() {
            if !required.is_written {
                required.check(None, markup)?;
            }
        }
        Ok(())
    }
}

impl Required {
    /// Whether reading keeps this attribute from an `attributes` parameter.
    pub(super) fn is_claimed(&self) -> bool {
        !matches!(self.expected, Expected::Variant(it, index) if it.catch_all() == Some(index))
    }

    /// Checks the attribute's `text`, or its absence.
    pub(super) fn check(self, text: Option<&str>, markup: &mut Markup) -> Outcome {
        let name = self.name;
        let value = chars::trim(text.unwrap_or_default());
        match self.expected {
            Expected::Version(Versions { current, .. }) => {
                let version = text.map_or(Some(0), |_| usize::parse(value).ok());
                ensure(version == Some(current), WriteError::Version { name, text, current })
            }
            Expected::Variant(selector, index) => ensure(
                selects(selector, index, value, markup)?,
                WriteError::Selector { name, text },
            ),
        }
        .inspect_err(|_| markup.failed_attribute = Some(name.written()))
    }
}

/// Whether `value` selects the variant `index`. A prefix that stands for nothing so far is declared
/// so that it does.
fn selects(
    selector: &'static Selector,
    index: usize,
    value: &str,
    markup: &mut Markup,
) -> Outcome<bool> {
    let (uri, local) = selector.resolve(value, |prefix| markup.resolve_prefix(prefix));
    if let Some(uri) = uri {
        return Ok(selector.named(uri, local).or(selector.catch_all()) == Some(index));
    }
    let namesake = |term: &'static Term| term.names().find(|name| name.local == local);
    let Some(name) = namesake(&selector.values[index]) else {
        // The prefix may yet be declared on the root, and for any namespace.
        let is_unknown = selector.values.iter().find_map(namesake).is_none();
        return Ok(is_unknown && selector.catch_all() == Some(index));
    };
    let uri = markup.prefixes.number(name.uri().unwrap_or_default())?;
    Ok(markup.prefixes.pin(chars::split_prefix(value).0, uri, markup.level()))
}

/// The value that is written for a variant, unless it is a catch-all or stands for no attribute.
pub(super) fn spelling(selector: &'static Selector, index: usize) -> Option<&'static Name> {
    match &selector.values[index] {
        Term::Named([name, ..]) if !name.local.is_empty() => Some(name),
        _ => None,
    }
}
