//! Keeps the defaults of secrets out of all that is printed.

use std::collections::HashSet;

use super::markup::escape_value;
use crate::description::{
    Attribute, ComplexId, DefaultValue, Description, Element, ElementId, Field, Literal, Particle,
    Term, TypeRef,
};
use crate::diagnostic::has_secret;

/// Knows the types that are used within a secret, all of whose defaults are secrets too.
pub(super) struct Secrets(HashSet<ComplexId>);

impl Secrets {
    pub(super) fn new(description: &Description) -> Self {
        let is_named_so = |id: ElementId| is_secret(None, &description[id].name.local, "text");
        let roots = description.roots.iter().filter(|id| is_named_so(**id));
        let mut waiting: Vec<&TypeRef> = roots.map(|id| &description[*id].ty).collect();
        for particle in description.complex_types.iter().filter_map(|it| it.content.particle()) {
            for leaf in particle.leaves() {
                if leaf.field.as_ref().is_some_and(|field| field.is_secret)
                    || matches!(leaf.term, Term::Element(id) if is_named_so(id))
                {
                    waiting.push(description.type_of(leaf));
                }
            }
        }
        let mut types = HashSet::new();
        while let Some(ty) = waiting.pop() {
            let TypeRef::Complex(id) = ty else { continue };
            if !types.insert(*id) {
                continue;
            }
            let complex = &description[*id];
            let alternatives = complex.options.selector.iter().flat_map(|it| &it.alternatives);
            waiting.extend(alternatives.map(|alternative| &alternative.ty));
            let leaves = complex.content.particle().into_iter().flat_map(Particle::leaves);
            waiting.extend(leaves.map(|leaf| description.type_of(leaf)));
        }
        Self(types)
    }

    /// The default of an attribute of `owner`, if it may be shown.
    pub(super) fn attribute_default(
        &self,
        owner: &TypeRef,
        attribute: &Attribute,
    ) -> Option<DefaultValue> {
        let given = attribute.constraint.as_ref().map(|it| &it.value);
        self.shown(owner, &attribute.name.local, attribute.field.as_deref(), given)
    }

    /// The default of a child or of the text of `owner`, which `field` reads, if it may be shown.
    pub(super) fn element_default(
        &self,
        owner: &TypeRef,
        element: &Element,
        field: Option<&Field>,
    ) -> Option<DefaultValue> {
        let given = element.constraint.as_ref().map(|it| &it.value);
        self.shown(owner, &element.name.local, field, given)
    }

    fn shown(
        &self,
        owner: &TypeRef,
        name: &str,
        field: Option<&Field>,
        given_by_schema: Option<&Literal>,
    ) -> Option<DefaultValue> {
        if matches!(owner, TypeRef::Complex(id) if self.0.contains(id)) {
            return None;
        }
        let declared = field.and_then(|field| field.default.clone());
        let default = declared.or_else(|| given_by_schema.map(default_of))?;
        (!is_secret(field, name, default.as_str())).then_some(default)
    }
}

fn default_of(literal: &Literal) -> DefaultValue {
    let text = literal.text.clone();
    match literal.name.clone() {
        Some(name) => DefaultValue::Name { text, name },
        None => DefaultValue::Text(text),
    }
}

/// Whether a report would mask `value`, or a part of it.
fn is_secret(field: Option<&Field>, name: &str, value: &str) -> bool {
    field.is_some_and(|field| field.is_secret)
        || has_secret(&format!("<{name}>{}</{name}>", escape_value(value)))
}
