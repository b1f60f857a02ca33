//! Every type of an element in one form, so that no printer tells values, records and choices apart.

use std::borrow::Cow;

use crate::description::declared::first_name;
use crate::description::{
    Alternative, Attribute, Builtin, ComplexType, Constraint, Content, Description, Literal, Name,
    Occurs, Particle, Selector, SimpleType, Term, TypeRef, Version, Wildcard,
};

/// One thing that an element may hold. Only a choice by an attribute has more than one.
pub(super) struct Variant<'a> {
    /// The type that it stems from.
    pub(super) ty: &'a TypeRef,
    /// The choices by an attribute that lead to it, outermost first.
    pub(super) picks: Vec<(&'a Selector, &'a Alternative)>,
    /// Its attributes include the one that holds the version.
    pub(super) complex: Cow<'a, ComplexType>,
}

impl Variant<'_> {
    /// Whether `xsi:nil="true"` picks it.
    pub(super) fn is_nil(&self) -> bool {
        self.picks.iter().any(|(selector, alternative)| {
            selector.is_by("nil") && alternative.values.iter().any(|value| value.local == "true")
        })
    }
}

impl Alternative {
    /// The first value that picks it, unless it needs none.
    pub(super) fn required_value(&self) -> Option<&Name> {
        let may_be_absent = self.values.iter().any(|value| value.local.is_empty());
        self.values.first().filter(|_| !may_be_absent)
    }
}

impl Description {
    pub(super) fn variants<'a>(&'a self, ty: &'a TypeRef) -> Vec<Variant<'a>> {
        let complex = match ty {
            TypeRef::Complex(id) => Cow::Borrowed(&self[*id]),
            TypeRef::Simple(simple) => Cow::Owned(ComplexType {
                content: Content::Simple(simple.clone()),
                ..ComplexType::default()
            }),
            TypeRef::Any => Cow::Owned(anything()),
        };
        let mut variants = Vec::new();
        let TypeRef::Complex(id) = ty else {
            return vec![Variant { ty, picks: Vec::new(), complex }];
        };
        let options = &self[*id].options;
        match &options.selector {
            None => variants.push(Variant { ty, picks: Vec::new(), complex }),
            Some(selector) => {
                for alternative in &selector.alternatives {
                    for mut variant in self.variants(&alternative.ty) {
                        variant.picks.insert(0, (selector, alternative));
                        variants.push(variant);
                    }
                }
            }
        }
        if let Some(version) = &options.version {
            for variant in &mut variants {
                variant.complex.to_mut().attributes.uses.insert(0, version_attribute(version));
            }
        }
        variants
    }
}

fn anything() -> ComplexType {
    let mut complex = ComplexType::default();
    complex.attributes.wildcard = Some(Wildcard::ANY);
    complex.content = Content::Mixed(Particle::new(Occurs::ANY, Term::Any(Wildcard::ANY)));
    complex
}

/// An element without the attribute has the version 0.
fn version_attribute(version: &Version) -> Attribute {
    let current = version.current().to_string();
    let ty = SimpleType::new(Builtin::Integer).with_values([&current]);
    Attribute {
        spellings: version.attribute.clone(),
        doc: "The version of the format.".into(),
        constraint: Some(Constraint { value: Literal::new(current), is_fixed: true }),
        is_required: version.current() > 0,
        ..Attribute::new(first_name(&version.attribute), ty.into())
    }
}
