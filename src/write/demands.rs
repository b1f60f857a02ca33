//! What a choice or a version asks of the next element, so that it reads back.

use super::emitter::{Emitter, Outcome, Place};
use super::naming::Naming;
use super::prefixes::NO_NAMESPACE;
use super::refusal::refusal;
use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{quoted, quoted_value, tag};
use crate::model::{Name, Selector, Term};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// The variant with this index must be the one that takes its name.
    Variant(&'static [Term], usize),
    Attribute(&'static Name, Need),
}

#[derive(Clone, Copy)]
pub(super) enum Need {
    /// The attribute must select the variant with this index.
    Selection(&'static Selector, usize),
    Version(usize),
}

/// An attribute that the open start tag must get right.
#[derive(Clone, Copy)]
pub(super) struct Owed {
    name: &'static Name,
    need: Need,
    is_met: bool,
}

impl Emitter<'_> {
    /// Says that the next element is the variant `index` of a choice by name.
    #[inline]
    pub fn demand_variant(&mut self, terms: &'static [Term], index: usize) {
        if !matches!(terms[index], Term::Named(_)) {
            self.demands.push(Demand::Variant(terms, index));
        }
    }

    /// Says that the next element is the variant `index` of a choice by an attribute.
    pub fn demand_selection(&mut self, selector: &'static Selector, index: usize) {
        let need = Need::Selection(selector, index);
        self.demands.push(Demand::Attribute(&selector.attribute[0], need));
    }

    pub fn demand_version(&mut self, attribute: &'static [Name], version: usize) {
        self.demands.push(Demand::Attribute(&attribute[0], Need::Version(version)));
    }

    /// A type without a namespace can be named only where there is no default namespace.
    pub(super) fn demanded_default(&self) -> Option<&'static str> {
        self.demands.iter().find_map(|demand| match demand {
            Demand::Attribute(_, Need::Selection(selector, index)) if selector.is_qualified => {
                spelling(selector, *index)?.uri().filter(|uri| uri.is_empty())
            }
            _ => None,
        })
    }

    pub(super) fn check_variant(&self, place: Place, naming: &Naming<'_>) -> Outcome {
        let subject = naming.subject(self.prefixes.uri(self.namespace()));
        let is_stolen = |demand: &Demand| match demand {
            Demand::Variant(terms, index) => Term::variant(terms, &subject) != Some(*index),
            // A choice by name within a choice by an attribute can change the name.
            Demand::Attribute(..) => {
                place.child.is_some_and(|(child, _)| !child.term.accepts_alone(&subject))
            }
        };
        if self.demands.iter().any(is_stolen) {
            let name = tag(naming.local);
            return Err(refusal(format_args!("{name} would not read back as this variant")));
        }
        Ok(())
    }

    /// Writes the attributes that are asked of the element that has just begun, but for those that
    /// the value `holds` and so writes itself.
    pub(super) fn meet_demands(&mut self, holds: &dyn Fn(&Name) -> bool) -> Outcome {
        self.owed.extend(self.demands.drain(..).filter_map(|demand| match demand {
            Demand::Attribute(name, need) => Some(Owed { name, need, is_met: false }),
            Demand::Variant(..) => None,
        }));
        for index in 0..self.owed.len() {
            let Owed { name, need, is_met } = self.owed[index];
            match need {
                _ if is_met || holds(name) => {}
                Need::Version(version) => {
                    self.named_attribute(name, itoa::Buffer::new().format(version))?;
                }
                Need::Selection(selector, index) => self.select(name, selector, index)?,
            }
        }
        Ok(())
    }

    fn select(&mut self, attribute: &Name, selector: &'static Selector, index: usize) -> Outcome {
        let Some(value) = spelling(selector, index) else { return Ok(()) };
        let uri = value.uri().filter(|_| selector.is_qualified).unwrap_or_default();
        let uri = self.prefixes.number(uri)?;
        if uri == NO_NAMESPACE || uri == self.default_namespace() {
            return self.named_attribute(attribute, value.local);
        }
        let prefix = self.prefixes.prefix(uri, value.prefix, self.open.len() - 1);
        let text = format!("{prefix}:{}", value.local);
        self.named_attribute(attribute, &text)
    }

    /// Whether something is asked of this attribute of the open start tag.
    pub(super) fn is_owed(&self, uri: &str, local: &str) -> bool {
        self.owed.iter().any(|owed| owed.name.is(uri, local))
    }

    /// Whether reading keeps this attribute from an `attributes` parameter.
    pub(super) fn is_claimed(&self, uri: &str, local: &str) -> bool {
        self.owed.iter().filter(|owed| owed.name.is(uri, local)).any(|owed| match owed.need {
            Need::Selection(selector, index) => selector.catch_all() != Some(index),
            Need::Version(_) => true,
        })
    }

    /// Checks an attribute of the open start tag against what is asked of it.
    pub(super) fn check_owed(&mut self, uri: &str, local: &str, text: &str) -> Outcome {
        for index in 0..self.owed.len() {
            if self.owed[index].name.is(uri, local) {
                self.check_need(self.owed[index], Some(text))?;
                self.owed[index].is_met = true;
            }
        }
        Ok(())
    }

    /// At the end of a start tag: checks the attributes that it lacks.
    #[inline]
    pub(super) fn settle_demands(&mut self) -> Outcome {
        while let Some(owed) = self.owed.pop() {
            if !owed.is_met {
                self.check_need(owed, None)?;
            }
        }
        Ok(())
    }

    fn check_need(&mut self, Owed { name, need, .. }: Owed, text: Option<&str>) -> Outcome {
        let value = chars::trim(text.unwrap_or_default());
        let reason = match need {
            Need::Version(version)
                if text.map_or(Some(0), |_| usize::parse(value).ok()) != Some(version) =>
            {
                format!("must give the current version, {version}")
            }
            Need::Selection(selector, index) if !self.selects(selector, index, value)? => {
                "would read back as another variant".to_owned()
            }
            _ => return Ok(()),
        };
        let name = name.written();
        let subject = match text {
            Some(text) => format!("{} in {}", quoted_value(text), quoted(&name)),
            None => format!("an element without {}", quoted(&name)),
        };
        self.failed_attribute = Some(name);
        Err(refusal(format_args!("{subject} {reason}")))
    }

    fn selects(
        &mut self,
        selector: &'static Selector,
        index: usize,
        value: &str,
    ) -> Result<bool, Invalid> {
        let (prefix, local) = chars::split_prefix(value);
        let named = if !selector.is_qualified || value.is_empty() {
            selector.named("", value)
        } else if prefix.is_empty() {
            selector.named(self.prefixes.uri(self.default_namespace()), local)
        } else if let Some(uri) = self.prefixes.resolve(prefix) {
            selector.named(self.prefixes.uri(uri), local)
        } else {
            return self.selects_unbound(selector, index, prefix, local);
        };
        Ok(named.or(selector.catch_all()) == Some(index))
    }

    /// For a string that names a type with a prefix which stands for nothing so far.
    fn selects_unbound(
        &mut self,
        selector: &'static Selector,
        index: usize,
        prefix: &str,
        local: &str,
    ) -> Result<bool, Invalid> {
        let namesake = |term: &'static Term| term.names().find(|name| name.local == local);
        let Some(name) = namesake(&selector.values[index]) else {
            // The prefix may yet be declared on the root, and for any namespace.
            let is_unknown = selector.values.iter().find_map(namesake).is_none();
            return Ok(is_unknown && selector.catch_all() == Some(index));
        };
        let uri = self.prefixes.number(name.uri().unwrap_or_default())?;
        Ok(self.prefixes.pin(prefix, uri, self.open.len() - 1))
    }
}

/// The value that is written for a variant, unless it is a catch-all or stands for no attribute.
fn spelling(selector: &'static Selector, index: usize) -> Option<&'static Name> {
    match &selector.values[index] {
        Term::Named([name, ..]) if !name.local.is_empty() => Some(name),
        _ => None,
    }
}
