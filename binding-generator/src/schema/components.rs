//! A schema with its references resolved, and with what types inherit written out.

use std::rc::Rc;

use super::particle::{ElementId, Particle};
use super::simple::SimpleRef;
use super::syntax::{Literal, Method};
use crate::output::{Name, Wildcard};

#[derive(Default)]
pub(super) struct Components {
    pub(super) elements: Vec<Element>,
    pub(super) complex_types: Vec<Complex>,
    /// The global elements, in the order of their files.
    pub(super) globals: Vec<ElementId>,
    /// The prefixes that the files use, then one made up for each file, with their namespaces.
    pub(super) prefixes: Vec<(String, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ComplexId(pub(super) usize);

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum TypeRef {
    #[default]
    Any,
    Simple(SimpleRef),
    Complex(ComplexId),
}

pub(super) struct Element {
    pub(super) name: Name,
    /// The name of what it is declared in.
    pub(super) context: String,
    pub(super) doc: String,
    pub(super) ty: TypeRef,
    pub(super) constraint: Option<Constraint>,
    pub(super) is_nillable: bool,
    pub(super) is_abstract: bool,
    pub(super) block: Vec<Method>,
    /// The element that it may stand in for.
    pub(super) head: Option<ElementId>,
}

/// A default or fixed value.
#[derive(Clone)]
pub(super) struct Constraint {
    pub(super) value: Literal,
    pub(super) is_fixed: bool,
}

#[derive(Clone, Default)]
pub(super) struct Complex {
    /// What `xsi:type` calls it.
    pub(super) global_name: Option<Name>,
    /// Its name, or else that of its element.
    pub(super) name: String,
    pub(super) context: String,
    /// That of its file.
    pub(super) namespace: String,
    pub(super) doc: String,
    pub(super) is_abstract: bool,
    pub(super) block: Vec<Method>,
    pub(super) base: TypeRef,
    pub(super) is_extension: bool,
    /// Whether it has the very attributes and content of its base.
    pub(super) is_like_base: bool,
    pub(super) attributes: Attributes,
    pub(super) content: Content,
}

#[derive(Clone, PartialEq)]
pub(super) enum Content {
    Simple(SimpleRef),
    Elements(Particle),
    Mixed(Particle),
}

impl Default for Content {
    fn default() -> Self {
        Self::Elements(Particle::empty())
    }
}

#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub(super) uses: Vec<Attribute>,
    pub(super) prohibited: Vec<Name>,
    pub(super) wildcard: Option<Wildcard>,
}

impl Attributes {
    pub(super) fn is_empty(&self) -> bool {
        self.uses.is_empty() && self.wildcard.as_ref().is_none_or(Wildcard::is_empty)
    }
}

#[derive(Clone)]
pub(super) struct Attribute {
    pub(super) name: Name,
    pub(super) doc: Rc<str>,
    pub(super) ty: SimpleRef,
    pub(super) constraint: Option<Constraint>,
    pub(super) is_required: bool,
    /// The outermost attribute group that it has come through.
    pub(super) group: Option<Rc<AttributeGroup>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct AttributeGroup {
    /// Tells it from the one that it redefines.
    pub(super) number: usize,
    pub(super) name: String,
    pub(super) doc: String,
    /// How many attributes it has.
    pub(super) len: usize,
}

impl Components {
    pub(super) fn element(&self, id: ElementId) -> &Element {
        &self.elements[id.0]
    }

    pub(super) fn complex(&self, id: ComplexId) -> &Complex {
        &self.complex_types[id.0]
    }

    /// The stem of the type that brings `part` into the content of `complex`.
    pub(super) fn owner<'c>(&'c self, complex: &'c Complex, part: &Particle) -> &'c str {
        let extended = |it: &&'c Complex| match it.base {
            TypeRef::Complex(base) if it.is_extension => Some(self.complex(base)),
            _ => None,
        };
        let last = part.leaves().pop().map(|it| &it.term);
        let has_part = |it: &&Complex| match &it.content {
            Content::Elements(all) | Content::Mixed(all) => {
                all.leaves().iter().any(|it| Some(&it.term) == last)
            }
            Content::Simple(_) => false,
        };
        let bases = std::iter::successors(extended(&complex), extended);
        bases.take_while(has_part).last().unwrap_or(complex).stem()
    }

    /// The types on the way from `derived` up to `base`, which is left out. `None` if there is no way.
    pub(super) fn steps(&self, derived: &TypeRef, base: &TypeRef) -> Option<Vec<&Complex>> {
        let mut steps = Vec::new();
        let mut at = derived;
        while at != base {
            let TypeRef::Complex(id) = at else { return (*base == TypeRef::Any).then_some(steps) };
            steps.push(self.complex(*id));
            at = &self.complex(*id).base;
        }
        Some(steps)
    }
}

impl Complex {
    /// Its name as the start of another: `OrderItem` reads better than `OrderTypeItem`.
    pub(super) fn stem(&self) -> &str {
        let stem = self.name.strip_suffix("Type").filter(|_| self.global_name.is_some());
        stem.filter(|it| it.ends_with(char::is_alphanumeric)).unwrap_or(&self.name)
    }

    pub(super) fn is_blocked_by(&self, block: &[Method]) -> bool {
        blocks(block, if self.is_extension { Method::Extension } else { Method::Restriction })
    }
}

pub(super) fn blocks(block: &[Method], method: Method) -> bool {
    block.contains(&method) || block.contains(&Method::All)
}
