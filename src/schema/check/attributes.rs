//! Checks the attributes of a start tag.

use smallvec::SmallVec;

use super::grammar::TypeRules;
use super::validator::Validator;
use super::xsi::Xsi;
use crate::chars::XSI;
use crate::description::{Attribute, Builtin, Processing};
use crate::model::Policy;
use crate::model::borrowed::Shape;
use crate::recover::{Leftovers, schema as words};

/// What a type makes of an attribute that it does not declare.
enum Other<'s> {
    /// A wildcard takes it, and the schema has this global declaration.
    Global(&'s Attribute),
    Unchecked,
    /// A wildcard takes it, but needs a declaration that the schema lacks.
    Undeclared,
    Unknown,
}

impl<'s> Validator<'s> {
    /// `rules` are those of the element's type, unless that is simple.
    #[inline]
    pub(super) fn check_attributes(&mut self, rules: Option<&'s TypeRules>) {
        let count = self.parser.event().attributes.len();
        let mut required = 0;
        let mut has_others = false;
        for index in 0..count {
            let Some(declared) = self.declared_attribute(rules, index) else {
                has_others = true;
                continue;
            };
            required += usize::from(declared.is_required);
            self.check_attribute_value(declared, index);
        }
        if has_others
            || rules
                .is_some_and(|it| it.required_attributes > required || it.has_default_references)
        {
            self.check_other_attributes(rules, required);
        }
    }

    #[inline(always)]
    fn declared_attribute(
        &self,
        rules: Option<&'s TypeRules>,
        index: usize,
    ) -> Option<&'s Attribute> {
        let rules = rules?;
        Some(&rules.attributes.uses[rules.attribute_names.get(self.parser.attribute_name(index))?])
    }

    fn other_attribute(&self, rules: Option<&'s TypeRules>, index: usize) -> Other<'s> {
        let name = self.parser.attribute_name(index);
        let takes_it = |rules: &&TypeRules| {
            rules.attributes.wildcard.as_ref().is_some_and(|it| it.admits(name.uri()))
        };
        let processing = rules.filter(takes_it).map(|rules| rules.attributes.processing);
        match processing {
            _ if Xsi::has(name) => Other::Unchecked,
            None => Other::Unknown,
            Some(Processing::Skip) => Other::Unchecked,
            Some(processing) => match self.grammar.attributes(self.description).get(name) {
                Some(global) => Other::Global(&self.description.attributes[global]),
                None if processing == Processing::Strict => Other::Undeclared,
                None => Other::Unchecked,
            },
        }
    }

    /// The declaration that the attribute with `index` is checked against, if there is one.
    pub(super) fn declaration_of(
        &self,
        rules: Option<&'s TypeRules>,
        index: usize,
    ) -> Option<&'s Attribute> {
        self.declared_attribute(rules, index).or_else(|| match self.other_attribute(rules, index) {
            Other::Global(declared) => Some(declared),
            _ => None,
        })
    }

    /// Checks the attributes that the type does not declare, and those that the tag lacks. It has
    /// `required` of the required ones.
    #[inline(never)]
    fn check_other_attributes(&mut self, rules: Option<&'s TypeRules>, required: usize) {
        let uses = rules.map_or(&[][..], |rules| &rules.attributes.uses);
        let is_id = |attribute: &Attribute| attribute.ty.builtin() == Some(Builtin::Id);
        let mut has_other_id = false;
        let mut unknown = SmallVec::new();
        for index in 0..self.parser.event().attributes.len() {
            if self.declared_attribute(rules, index).is_some() {
                continue;
            }
            match self.other_attribute(rules, index) {
                Other::Global(declared)
                    if is_id(declared) && (has_other_id || uses.iter().any(is_id)) =>
                {
                    self.report(words::second_id(&self.parser, index));
                }
                Other::Global(declared) => {
                    has_other_id |= is_id(declared);
                    self.check_attribute_value(declared, index);
                }
                Other::Unchecked => {}
                Other::Undeclared => self.report(words::undeclared_attribute(&self.parser, index)),
                Other::Unknown => unknown.push(index),
            }
        }
        if !unknown.is_empty() || rules.is_some_and(|it| it.required_attributes > required) {
            self.report_attributes(rules, unknown);
        }
        if let Some(rules) = rules.filter(|it| it.has_default_references) {
            for index in self.absent_attributes(rules) {
                self.note_default_references(&rules.attributes.uses[index]);
            }
        }
    }

    /// The indices of the uses that the start tag lacks.
    pub(super) fn absent_attributes(&self, rules: &TypeRules) -> Vec<usize> {
        let mut is_present = vec![false; rules.attributes.uses.len()];
        for index in
            self.parser.attribute_names().filter_map(|name| rules.attribute_names.get(name))
        {
            is_present[index] = true;
        }
        (0..is_present.len()).filter(|&index| !is_present[index]).collect()
    }

    fn is_xsi(&self, index: usize) -> bool {
        self.parser.attribute_name(index).uri() == XSI
    }

    #[cold]
    fn report_attributes(&mut self, rules: Option<&'s TypeRules>, mut free: SmallVec<[usize; 8]>) {
        let shape = rules.map_or(&Shape::EMPTY, |rules| self.shapes.of(rules, &self.parser));
        // A load lets any element have these.
        for &index in &free {
            if self.is_xsi(index) && !self.parser.is_stopped() {
                self.report(words::unknown_xsi_attribute(&self.parser, index, shape));
            }
        }
        free.retain(|index| !self.is_xsi(*index));
        let mut absent = Vec::new();
        if let Some(rules) = rules {
            let required = self
                .absent_attributes(rules)
                .into_iter()
                .filter(|&it| rules.attributes.uses[it].is_required);
            absent.extend(required.map(|index| &shape.attributes[index]));
        }
        self.recover(|recovery| {
            let leftovers =
                Leftovers { shape, policy: Policy::Error, xml_policy: Policy::Error, free, absent };
            leftovers.report(recovery.parser, recovery.log, recovery.pending);
        });
    }
}
