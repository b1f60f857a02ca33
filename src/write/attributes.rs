//! Writes attributes, also those that a choice or a version asks of the next element.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::collections::HashMap;

use super::emitter::{Emitter, Naming, Outcome, Place, sound_name, would_vanish};
use super::escape;
use crate::chars::{self, XSI};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::model::{Attribute, Name, Presence, Reading, Selector, Shape, Subject, Term};
use crate::value::ToText;

/// What the value around the next element needs of it, in order to read back.
pub(super) enum Demand {
    /// The variant with this index must be the one that takes its name.
    Variant(&'static [Term], usize),
    /// Its attribute must select the variant with this index.
    Selection(&'static Selector, usize),
    Version(&'static Name, usize),
}

/// The attributes of the start tag by `{uri}local`. A declaration cannot repeat one, so they are
/// watched only once something else adds to them. No value says that the name must stay unused.
#[derive(Default)]
pub(super) struct Given {
    pub(super) is_watching: bool,
    values: HashMap<String, Option<String>>,
    /// For a catch-all variant: the values that its attribute must not have.
    shunned: Option<&'static Selector>,
}

impl Given {
    fn watch(&mut self) {
        if !std::mem::replace(&mut self.is_watching, true) {
            self.values.clear();
            self.shunned = None;
        }
    }
}

impl Emitter<'_> {
    /// Says that the next element is the variant `index` of a choice by name.
    pub fn demand_variant(&mut self, terms: &'static [Term], index: usize) {
        if !matches!(terms[index], Term::Named(_)) {
            self.demands.push(Demand::Variant(terms, index));
        }
    }

    /// Says that the next element is the variant `index` of a choice by an attribute.
    pub fn demand_selection(&mut self, selector: &'static Selector, index: usize) {
        self.demands.push(Demand::Selection(selector, index));
    }

    pub fn demand_version(&mut self, attribute: &'static [Name], version: usize) {
        self.demands.push(Demand::Version(&attribute[0], version));
    }

    /// A type without a namespace can be named only where there is no default namespace.
    pub(super) fn demanded_default(&self) -> Option<&'static str> {
        self.demands.iter().find_map(|demand| match demand {
            Demand::Selection(selector, index) if selector.is_qualified => {
                match selector.values[*index] {
                    Term::Named([name, ..]) if !name.local.is_empty() => {
                        name.uri().filter(|uri| uri.is_empty())
                    }
                    _ => None,
                }
            }
            _ => None,
        })
    }

    pub(super) fn check_variant(&self, naming: &Naming<'_>, inherited: usize) -> Outcome {
        let subject =
            Subject::element(naming.uri.unwrap_or(self.prefixes.uri(inherited)), naming.local);
        let is_stolen = |demand: &Demand| matches!(demand, Demand::Variant(terms, index) if Term::variant(terms, &subject) != Some(*index));
        if self.demands.iter().any(is_stolen) {
            return Err(Invalid::new(format_args!(
                "<{}> would read back as another variant",
                naming.local
            )));
        }
        Ok(())
    }

    pub(super) fn meet_demands(&mut self) -> Outcome {
        for demand in std::mem::take(&mut self.demands) {
            self.given.watch();
            match demand {
                Demand::Variant(..) => {}
                Demand::Version(name, version) => {
                    self.named_attribute(name, itoa::Buffer::new().format(version))?
                }
                Demand::Selection(selector, index) => self.select(selector, index)?,
            }
        }
        Ok(())
    }

    fn select(&mut self, selector: &'static Selector, index: usize) -> Outcome {
        let attribute = &selector.attribute[0];
        let Term::Named([value, ..]) = selector.values[index] else {
            self.given.shunned = Some(selector);
            return Ok(());
        };
        if value.local.is_empty() {
            self.given.values.insert(
                chars::join_namespace(attribute.uri().unwrap_or_default(), attribute.local),
                None,
            );
            return Ok(());
        }
        let uri = self
            .prefixes
            .number(value.uri().filter(|_| selector.is_qualified).unwrap_or_default())?;
        let is_bare = uri == 0 || self.open.last().is_some_and(|open| open.default == uri);
        let text = if is_bare {
            value.local.to_owned()
        } else {
            format!("{}:{}", self.prefixes.prefix(uri, value.prefix), value.local)
        };
        self.named_attribute(attribute, &text)
    }

    /// Writes an `attribute` parameter.
    #[inline]
    pub fn attribute<T: ToText + ?Sized>(
        &mut self,
        declared: &'static Attribute,
        value: &T,
    ) -> Outcome {
        let name = &declared.names[0];
        self.attribute = Some(name);
        self.with_text(value, declared.reading, |out, text| {
            if text.is_empty()
                && declared.reading.empty_is_none
                && declared.presence != Presence::Required
            {
                return Err(would_vanish());
            }
            out.named_attribute(name, text)
        })?;
        self.attribute = None;
        Ok(())
    }

    /// Writes one entry of an `attributes` parameter.
    pub fn other_attribute<T: ToText + ?Sized>(
        &mut self,
        key: &str,
        value: &T,
        reading: Reading,
    ) -> Outcome {
        let (uri, local) = chars::split_namespace(key);
        if key.starts_with("{}")
            || self.open.last().is_some_and(|open| open.shape.attribute_named(uri, local).is_some())
        {
            return Err(Invalid::new(format_args!(
                "the attribute {} would not read back among the other attributes",
                quoted(key)
            )));
        } else if self.given.is_watching && self.given.values.contains_key(key) {
            return Err(Invalid::new(format_args!(
                "the attribute {} would be written twice",
                quoted(key)
            )));
        }
        self.with_text(value, reading, |out, text| out.free_attribute(uri, "", local, text))
    }

    /// Writes an attribute whose name comes from a value.
    pub(super) fn free_attribute(
        &mut self,
        uri: &str,
        wish: &str,
        local: &str,
        text: &str,
    ) -> Outcome {
        if uri.is_empty() && local == "xmlns" {
            return Err(Invalid::new("`xmlns` is not an attribute")
                .with_help("name the element as `{uri}local` instead"));
        }
        let is_optional = self
            .open
            .last()
            .and_then(|open| open.place.child)
            .is_some_and(|(child, _)| child.is_optional);
        if is_optional
            && (uri, local) == (XSI, "nil")
            && !matches!(chars::trim(text), "false" | "0")
        {
            return Err(Invalid::new("an element with `xsi:nil` would read back as absent"));
        }
        self.given.watch();
        self.write_attribute(uri, wish, sound_name(local)?, text)
    }

    #[inline]
    fn named_attribute(&mut self, name: &Name, text: &str) -> Outcome {
        self.write_attribute(name.uri().unwrap_or_default(), name.prefix, name.local, text)
    }

    fn write_attribute(&mut self, uri: &str, wish: &str, local: &str, text: &str) -> Outcome {
        if self.given.is_watching && !self.is_new(uri, local, text)? {
            return Ok(());
        }
        if let Some(open) = self.open.last_mut() {
            open.has_attributes = true;
        }
        self.out.push(' ');
        if !uri.is_empty() {
            let uri = self.prefixes.number(uri)?;
            self.out.extend([self.prefixes.prefix(uri, wish), ":"]);
        }
        self.out.push_str(local);
        self.out.push_str("=\"");
        escape::value(text, &mut self.out)?;
        self.out.push('"');
        Ok(())
    }

    /// Whether the attribute has yet to be written. It may be there already with the same value.
    fn is_new(&mut self, uri: &str, local: &str, text: &str) -> Result<bool, Invalid> {
        if let Some(selector) = self.given.shunned.filter(|it| it.attribute[0].is(uri, local)) {
            let value = if selector.is_qualified {
                chars::split_prefix(chars::trim(text)).1
            } else {
                chars::trim(text)
            };
            if selector.values.iter().flat_map(Term::names).any(|name| name.local == value) {
                return Err(Invalid::new(format_args!(
                    "{} would read back as another variant",
                    quoted(text)
                )));
            }
        }
        match self.given.values.insert(chars::join_namespace(uri, local), Some(text.to_owned())) {
            None => Ok(true),
            Some(earlier) if earlier.as_deref() == Some(text) => Ok(false),
            Some(_) => Err(Invalid::new(format_args!(
                "the attribute {} would be written with two different values",
                quoted(local)
            ))),
        }
    }

    /// Writes an item of a list that is `None`.
    pub(super) fn nil(&mut self, place: Place) -> Outcome {
        let term = place.term.leaves().into_iter().find(|leaf| matches!(leaf, Term::Named(_)));
        if matches!(place.term, Term::Group(_)) {
            return Err(Invalid::new("a group has no element that could be nil"));
        }
        self.open(place.variant(term, place.reading), &Shape::EMPTY, None)?;
        self.write_attribute(XSI, "xsi", "nil", "true")?;
        self.close()
    }
}
