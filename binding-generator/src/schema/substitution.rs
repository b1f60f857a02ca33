//! What may replace an element, and its type.

use std::collections::{HashMap, HashSet};

use xmlbind::description::{
    ComplexId, Compositor, Description, Element, ElementId, Method, Occurs, Particle, SimpleRef,
    Term, TypeRef,
};

use crate::error::Error;

/// How many particles all types together may have, with the members of each substitution group counted.
const MAX_PARTICLES: usize = 1_000_000;

pub(super) struct Substitutions<'c> {
    description: &'c Description,
    /// For the head of a substitution group: its members at any depth.
    members: HashMap<ElementId, Vec<ElementId>>,
    /// For a type: the named types that derive from it at any depth.
    derived: HashMap<ComplexId, Vec<ComplexId>>,
    /// The types that only `xsi:type` can use, each with the simple type to which it adds attributes.
    extensions: Vec<(ComplexId, &'c SimpleRef)>,
}

impl<'c> Substitutions<'c> {
    pub(super) fn new(description: &'c Description) -> Self {
        let extensions = unused_extensions(description);
        let mut all =
            Self { description, members: HashMap::new(), derived: HashMap::new(), extensions };
        for &id in &description.roots {
            let head = |it: &ElementId| description[*it].head;
            for head in std::iter::successors(head(&id), head) {
                all.members.entry(head).or_default().push(id);
            }
        }
        let base = |it: &ComplexId| match description[*it].base {
            TypeRef::Complex(base) => Some(base),
            _ => None,
        };
        let types = (0..description.complex_types.len()).map(ComplexId);
        for id in types.filter(|&it| description[it].global_name.is_some()) {
            for base in std::iter::successors(base(&id), base) {
                all.derived.entry(base).or_default().push(id);
            }
        }
        all
    }

    pub(super) fn check_size(&self) -> Result<(), Error> {
        let size = |leaf: &Particle| match leaf.term {
            Term::Element(id) => 1 + self.members.get(&id).map_or(0, Vec::len),
            _ => 1,
        };
        let models = self.description.complex_types.iter().filter_map(|it| it.content.particle());
        if models.flat_map(Particle::leaves).map(size).sum::<usize>() <= MAX_PARTICLES {
            return Ok(());
        }
        Err(Error::new(format_args!(
            "with their substitution groups written out, the types have more than {MAX_PARTICLES} particles, which is the limit"
        )))
    }

    /// The types with attributes that `xsi:type` can give an element of the type `simple`.
    pub(super) fn extensions_of(&self, element: &Element, simple: &SimpleRef) -> Vec<ComplexId> {
        if element.block.contains(&Method::Extension) {
            return Vec::new();
        }
        let is_derived = |base: &SimpleRef| {
            base == simple || (super::is_builtin(simple) && base.builtin() == simple.builtin())
        };
        self.extensions.iter().filter(|(_, base)| is_derived(base)).map(|(id, _)| *id).collect()
    }

    /// The types that `xsi:type` can give the element, its own first. `None` if there is nothing to
    /// choose from, or to refuse.
    pub(super) fn types_of(&self, element: &Element) -> Option<Vec<ComplexId>> {
        let TypeRef::Complex(own) = element.ty else { return None };
        let block = [&element.block[..], &self.description[own].block].concat();
        let is_allowed = |&id: &ComplexId| {
            let steps =
                self.description.derivation(&TypeRef::Complex(id), &element.ty).unwrap_or_default();
            !self.description[id].is_abstract
                && !steps.iter().any(|it| block.contains(&it.method()))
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
                if self.members.contains_key(id) || self.description[*id].is_abstract =>
            {
                let head = &self.description[*id];
                let members = self
                    .members
                    .get(id)
                    .into_iter()
                    .flatten()
                    .filter(|&&it| self.may_replace(it, head));
                let members = [id]
                    .into_iter()
                    .chain(members)
                    .filter(|&&it| !self.description[it].is_abstract);
                let items = members.map(|&it| Particle::new(Occurs::ONCE, Term::Element(it)));
                let doc = if particle.doc.is_empty() {
                    head.doc.as_str().into()
                } else {
                    particle.doc.clone()
                };
                let term = Term::Group(Compositor::Choice, items.collect());
                let label = head.name.local.as_str().into();
                return Particle { label, doc, ..Particle::new(particle.occurs, term) };
            }
            term => term.clone(),
        };
        Particle { term, ..particle.clone() }
    }

    fn may_replace(&self, member: ElementId, head: &Element) -> bool {
        let ty = &self.description[member].ty;
        let mut block = head.block.clone();
        if let TypeRef::Complex(id) = head.ty {
            block.extend(&self.description[id].block);
        }
        let is_blocked = match (self.description.derivation(ty, &head.ty), ty) {
            (_, TypeRef::Simple(_)) => *ty != head.ty && block.contains(&Method::Restriction),
            (Some(steps), _) => steps.iter().any(|it| block.contains(&it.method())),
            (None, _) => false,
        };
        !is_blocked && !head.block.contains(&Method::Substitution)
    }
}

/// The types that add attributes to a simple type, and that are unrelated to the type of any element.
///
/// The others are left out, or most schemas would need a choice for each of their strings.
fn unused_extensions(description: &Description) -> Vec<(ComplexId, &SimpleRef)> {
    let complex = |ty: &TypeRef| if let TypeRef::Complex(id) = ty { Some(*id) } else { None };
    let lineage =
        |id: ComplexId| std::iter::successors(Some(id), move |&it| complex(&description[it].base));
    let declared: HashSet<ComplexId> =
        description.elements.iter().filter_map(|it| complex(&it.ty)).collect();
    let used: HashSet<ComplexId> = declared.iter().flat_map(|&id| lineage(id)).collect();
    let mut extensions = Vec::new();
    for (index, ty) in description.complex_types.iter().enumerate() {
        let id = ComplexId(index);
        let is_candidate = ty.global_name.is_some() && !ty.is_abstract && !ty.attributes.is_empty();
        if is_candidate
            && !used.contains(&id)
            && lineage(id).all(|it| !declared.contains(&it))
            && let Some(TypeRef::Simple(base)) = lineage(id).last().map(|it| &description[it].base)
        {
            extensions.push((id, base));
        }
    }
    extensions
}
