//! Gives each declared type one place in a description, however often and wherever it is used.

use std::collections::HashMap;

use super::{Declaration, ItemType};
use crate::description::{ComplexId, ComplexType, Description, Term, TypeRef};
use crate::model::{self, ContainerOptions};

type Declare = fn(&mut Registry) -> Declaration;

/// Builds a description. Types may contain each other, so a type gets its id when it is first
/// mentioned, and its content later.
#[derive(Default)]
pub struct Registry {
    pub(super) description: Description,
    /// By the address of a static of the declaration, and the name of the type with its arguments.
    known: HashMap<(usize, &'static str), ComplexId>,
    /// The types whose content is still to be made.
    pending: HashMap<ComplexId, Declare>,
}

impl Registry {
    /// The type `T`, whose declaration owns `anchor`. A type with lifetimes has no `TypeId` to go by.
    pub fn declare<T>(&mut self, anchor: &'static u8, declare: Declare) -> TypeRef {
        self.declare_at((std::ptr::from_ref(anchor).addr(), std::any::type_name::<T>()), declare)
    }

    fn declare_at(&mut self, key: (usize, &'static str), declare: Declare) -> TypeRef {
        let id = *self.known.entry(key).or_insert_with(|| {
            let id = self.description.add_complex_type(ComplexType::default());
            self.pending.insert(id, declare);
            id
        });
        TypeRef::Complex(id)
    }

    /// The type of a variant that holds nothing.
    pub fn unit(&mut self, options: ContainerOptions) -> ItemType {
        let mut unit = ComplexType::default();
        unit.options.unknown = super::content::unknown(&options);
        TypeRef::Complex(self.description.add_complex_type(unit)).into()
    }

    /// The type `id` with its content. Groups and choices cannot contain themselves, so this ends.
    pub(super) fn complete(&mut self, id: ComplexId) -> &ComplexType {
        if let Some(declare) = self.pending.remove(&id) {
            let declaration = declare(self);
            self.description.complex_types[id.0] = self.complex_type(declaration);
        }
        &self.description[id]
    }

    /// The description whose root has the type `ty`, and the names that `term` gives it.
    pub(super) fn finish(mut self, term: &model::Term, ty: TypeRef) -> Description {
        let root = self.root(term, ty);
        let mut next = 0;
        while next < self.description.complex_types.len() {
            self.complete(ComplexId(next));
            next += 1;
        }
        for leaf in root.leaves() {
            let id = match (&leaf.term, &leaf.field) {
                (Term::Element(id), _) => *id,
                (_, field) => {
                    let ty = field.as_ref().map(|field| field.wildcard_type.clone());
                    self.nameless_element(ty.unwrap_or_default())
                }
            };
            self.description.roots.push(id);
        }
        self.description
    }
}
