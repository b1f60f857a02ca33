//! What may stand in for an element, and for its type.

use std::collections::HashMap;

use crate::schema::components::{ComplexId, Components, Element, TypeRef, blocks};
use crate::schema::particle::{Compositor, ElementId, Particle, Term};
use crate::schema::syntax::Method;

pub(super) struct Substitutions<'c> {
    components: &'c Components,
    /// For the head of a substitution group: its members at any depth.
    members: HashMap<ElementId, Vec<ElementId>>,
    /// For a type: the named types that derive from it at any depth.
    derived: HashMap<ComplexId, Vec<ComplexId>>,
}

impl<'c> Substitutions<'c> {
    pub(super) fn new(components: &'c Components) -> Self {
        let mut all = Self { components, members: HashMap::new(), derived: HashMap::new() };
        for &id in &components.globals {
            let head = |it: &ElementId| components.element(*it).head;
            for head in std::iter::successors(head(&id), head) {
                all.members.entry(head).or_default().push(id);
            }
        }
        let base = |it: &ComplexId| match components.complex(*it).base {
            TypeRef::Complex(base) => Some(base),
            _ => None,
        };
        let types = (0..components.complex_types.len()).map(ComplexId);
        for id in types.filter(|&it| components.complex(it).global_name.is_some()) {
            for base in std::iter::successors(base(&id), base) {
                all.derived.entry(base).or_default().push(id);
            }
        }
        all
    }

    /// The types that `xsi:type` can give the element, its own first. `None` if there is nothing to
    /// choose from, or to refuse.
    pub(super) fn types_of(&self, element: &Element) -> Option<Vec<ComplexId>> {
        let TypeRef::Complex(own) = element.ty else { return None };
        let block = [&element.block[..], &self.components.complex(own).block].concat();
        let is_allowed = |&id: &ComplexId| {
            let steps =
                self.components.steps(&TypeRef::Complex(id), &element.ty).unwrap_or_default();
            !self.components.complex(id).is_abstract
                && !steps.iter().any(|it| it.is_blocked_by(&block))
        };
        let types = [own].into_iter().chain(self.derived.get(&own)?.iter().copied());
        Some(types.filter(is_allowed).collect()).filter(|all: &Vec<_>| !all.is_empty())
    }

    /// `particle` with a choice in place of each head of a substitution group.
    pub(super) fn expand(&self, particle: &Particle) -> Particle {
        let term = match &particle.term {
            Term::Group(compositor, items) => {
                Term::Group(*compositor, items.iter().map(|it| self.expand(it)).collect())
            }
            Term::Element(id)
                if self.members.contains_key(id) || self.components.element(*id).is_abstract =>
            {
                let head = self.components.element(*id);
                let members = self
                    .members
                    .get(id)
                    .into_iter()
                    .flatten()
                    .filter(|&&it| self.may_stand_in(it, head));
                let members = [id]
                    .into_iter()
                    .chain(members)
                    .filter(|&&it| !self.components.element(it).is_abstract);
                let items = members
                    .map(|&it| Particle::new(crate::output::Occurs::ONCE, Term::Element(it)));
                let doc = if particle.doc.is_empty() {
                    head.doc.as_str().into()
                } else {
                    particle.doc.clone()
                };
                let term = Term::Group(Compositor::Choice, items.collect());
                let label = head.name.local.as_str().into();
                return Particle { occurs: particle.occurs, term, label, doc };
            }
            term => term.clone(),
        };
        Particle { term, ..particle.clone() }
    }

    fn may_stand_in(&self, member: ElementId, head: &Element) -> bool {
        let ty = &self.components.element(member).ty;
        let mut block = head.block.clone();
        if let TypeRef::Complex(id) = head.ty {
            block.extend(&self.components.complex(id).block);
        }
        let is_blocked = match (self.components.steps(ty, &head.ty), ty) {
            (_, TypeRef::Simple(_)) => *ty != head.ty && blocks(&block, Method::Restriction),
            (Some(steps), _) => steps.iter().any(|it| it.is_blocked_by(&block)),
            (None, _) => false,
        };
        !is_blocked && !blocks(&head.block, Method::Substitution)
    }
}
