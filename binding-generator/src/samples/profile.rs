//! What the samples have shown of some elements of one name. Its size does not grow with their number.

use std::collections::BTreeMap;

use super::children::{Children, MOST_NAMES};
use super::values::Values;
use crate::output::{Name, XSI};

#[derive(Debug, Clone, Default)]
pub(super) struct Profile {
    pub(super) name: Name,
    /// The local name of the parent. It is empty for a root.
    pub(super) parent: String,
    /// How many elements there were, without the `nils`.
    pub(super) count: u64,
    /// How many had nothing but `xsi:nil="true"`.
    pub(super) nils: u64,
    /// Whether one of the counted elements was nil too.
    pub(super) has_counted_nil: bool,
    pub(super) attributes: Vec<AttributeProfile>,
    /// Whether there were more attributes than those.
    pub(super) has_other_attributes: bool,
    pub(super) children: Children,
    /// The texts of the elements that had no child.
    pub(super) values: Values,
    /// Whether there was text other than the white space of layout.
    pub(super) has_text: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct AttributeProfile {
    pub(super) name: Name,
    pub(super) count: u64,
    pub(super) values: Values,
    /// The prefixes that its values list, with their namespaces.
    pub(super) prefixes: BTreeMap<String, String>,
}

impl Profile {
    /// `None` if it is new and there are too many.
    pub(super) fn attribute(
        &mut self,
        namespace: &str,
        local: &str,
    ) -> Option<&mut AttributeProfile> {
        let mut names = self.attributes.iter().map(|it| &it.name);
        let index = names.position(|it| it.local == local && it.namespace == namespace);
        let index = index.unwrap_or(self.attributes.len());
        if index == MOST_NAMES {
            self.has_other_attributes = true;
        } else if index == self.attributes.len() {
            let name = Name::new(namespace, local);
            self.attributes.push(AttributeProfile { name, ..AttributeProfile::default() });
        }
        self.attributes.get_mut(index)
    }

    /// The names of its attributes and children.
    pub(super) fn names(&self) -> impl Iterator<Item = &Name> {
        let attributes = self.attributes.iter().map(|it| &it.name);
        attributes.chain(self.children.all.iter().map(|it| &it.name))
    }

    /// Whether it needs no record.
    pub(super) fn is_plain(&self) -> bool {
        self.attributes.is_empty() && self.children.is_empty() && !self.is_root()
    }

    pub(super) fn is_root(&self) -> bool {
        self.parent.is_empty()
    }

    /// Where other elements have needed `xsi:nil` as an attribute, or no parameter can say that it may
    /// be nil, counts the `nils` as such elements too.
    pub(super) fn settle_nils(&mut self) {
        let has_attribute = self.attributes.iter().any(|it| it.name == Name::new(XSI, "nil"));
        if self.nils == 0 || !(has_attribute || self.has_other_attributes || self.is_root()) {
            return;
        }
        let nils = std::mem::take(&mut self.nils);
        self.count += nils;
        self.has_counted_nil = true;
        self.values.has_empty = true;
        if let Some(attribute) = self.attribute(XSI, "nil") {
            attribute.count += nils;
            attribute.values.add_true();
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        if other.is_root() {
            self.parent.clear();
        }
        self.count += other.count;
        self.nils += other.nils;
        self.has_counted_nil |= other.has_counted_nil;
        self.has_other_attributes |= other.has_other_attributes;
        self.has_text |= other.has_text;
        self.values.absorb(&other.values);
        self.children.absorb(&other.children);
        for theirs in &other.attributes {
            if let Some(ours) = self.attribute(&theirs.name.namespace, &theirs.name.local) {
                ours.count += theirs.count;
                ours.values.absorb(&theirs.values);
                ours.prefixes.extend(theirs.prefixes.clone());
            }
        }
    }
}
