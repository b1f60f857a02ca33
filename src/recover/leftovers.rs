//! Decides what the attributes that no parameter has taken were meant to be.

use smallvec::SmallVec;

use super::attributes::{self, is_standard};
use super::log::{Log, skip_warning};
use super::repair::Pending;
use crate::chars::XML;
use crate::diagnostic::suggest;
use crate::model::Policy;
use crate::model::borrowed::{Attribute, Child, Name, Shape, Term};
use crate::parse::PullParser;

pub(crate) struct Leftovers<'s> {
    pub(crate) shape: &'s Shape<'s>,
    pub(crate) policy: Policy,
    /// The policy for attributes in the `xml` namespace.
    pub(crate) xml_policy: Policy,
    /// The indices of the attributes.
    pub(crate) free: SmallVec<[usize; 8]>,
    /// Required attributes that were looked for in vain.
    pub(crate) absent: Vec<&'s Attribute<'s>>,
}

impl<'s> Leftovers<'s> {
    /// Reports what is sure now. What only the children can tell is left `pending`.
    pub(crate) fn report(
        mut self,
        parser: &mut PullParser<'_>,
        log: &mut Log,
        pending: &mut Option<Box<Pending<'s>>>,
    ) {
        self.policy = log.policy(self.policy);
        for declared in std::mem::take(&mut self.absent) {
            if let Some((index, draft)) =
                attributes::misspelling(parser, &declared.names[0], self.shape, &self.free)
            {
                self.free.retain(|free| *free != index);
                log.push(parser, draft, Policy::Error);
                continue;
            }
            let pending = pending.get_or_insert_default();
            pending.attributes.push(declared);
            let unknown = self.free.iter().copied().find(|&index| self.is_unknown(parser, index));
            if let Some(index) = unknown.filter(|_| pending.unknown.is_none()) {
                let draft = attributes::undeclared(parser, index, self.shape);
                // It may have been meant for the absent one, and the two are then one error.
                let is_error = log.is_error(self.policy);
                self.free.retain(|free| *free != index || !is_error);
                pending.unknown = Some((draft, is_error));
            }
        }
        for &index in &self.free {
            if let Some(declared) = self.shape.attribute_for(&parser.attribute_name(index)) {
                let draft = attributes::repeated_alias(parser, index, declared);
                log.push(parser, draft, Policy::Error);
            } else if self.xml_policy != Policy::Skip && parser.attribute_name(index).uri() == XML {
                let policy = log.policy(self.xml_policy);
                log.push(parser, attributes::undeclared(parser, index, self.shape), policy);
            } else if is_standard(parser, index) {
                if let Some(draft) = attributes::misspelt_standard(parser, index, self.shape) {
                    log.push(parser, draft, self.policy);
                }
            } else if let Some(node) = self.required_child(parser.attribute_name(index).local()) {
                let draft = attributes::misplaced(parser, index);
                pending.get_or_insert_default().misplaced.push((node, draft));
            } else if !log.is_heard(self.policy) || parser.is_stopped() {
            } else if self.policy != Policy::Skip {
                log.push(parser, attributes::undeclared(parser, index, self.shape), self.policy);
            } else if log.is_first_skip(
                self.shape,
                parser.attribute_name(index),
                Some(parser.name().local()),
            ) {
                let draft = skip_warning(attributes::undeclared(parser, index, self.shape));
                log.push(parser, draft, Policy::Warn);
            }
        }
    }

    /// Whether the attribute with `index` is nothing that the type knows.
    fn is_unknown(&self, parser: &PullParser<'_>, index: usize) -> bool {
        let name = parser.attribute_name(index);
        let is_near = |declared: &Name| suggest::is_near(name.local(), declared.local);
        !is_standard(parser, index)
            && self.shape.find_attribute(&|declared| declared.names.iter().any(is_near)).is_none()
            && self.shape.find_child_name(&|child| child.local == name.local()).is_none()
    }

    /// The counter of the required child that is called `local`.
    fn required_child(&self, local: &str) -> Option<usize> {
        let is_namesake = |child: &Child| {
            child.min > 0 && matches!(child.term, Term::Named([name, ..]) if name.local == local)
        };
        self.shape.nodes(0).find(|(child, _)| is_namesake(child)).map(|(_, node)| node)
    }
}
