//! What checking needs of a schema beyond its description. Each part is made when a document first needs it.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::OnceLock;

use super::content_model::ContentModel;
use super::name_table::NameTable;
use super::normal::Unsupported;
use crate::chars::XS;
use crate::description::{
    Attributes, ComplexId, ComplexType, Compositor, Content, Description, Element, ElementId,
    Method, Name, Particle, SimpleRef, Term, TypeRef, Wildcard,
};
use crate::schema::resolve::BUILTINS;

pub(super) struct Grammar {
    roots: OnceLock<NameTable<ElementId>>,
    attributes: OnceLock<NameTable<usize>>,
    types: OnceLock<HashMap<Name, TypeRef>>,
    local_names: OnceLock<HashSet<String>>,
    /// For the head of a substitution group: the elements that name it.
    members: HashMap<ElementId, Vec<ElementId>>,
    /// By the id of the type.
    rules: Vec<OnceLock<Box<TypeRules>>>,
    any_type: OnceLock<Box<TypeRules>>,
}

/// A complex type, ready to check elements.
pub(super) struct TypeRules {
    pub(super) attributes: Attributes,
    /// The index of each of those among their `uses`.
    pub(super) attribute_names: NameTable<usize>,
    pub(super) required_attributes: usize,
    /// Whether an absent attribute may still refer to an id, through its default.
    pub(super) has_default_references: bool,
    pub(super) text: TextRule,
    pub(super) model: Result<ContentModel, Unsupported>,
}

/// The text that a type allows.
pub(super) enum TextRule {
    /// Not even white space.
    None,
    WhiteSpace,
    Any,
    Value(SimpleRef),
}

impl TypeRules {
    /// Whether a start tag without attributes needs a check.
    #[inline]
    pub(super) fn heeds_absent_attributes(&self) -> bool {
        self.required_attributes > 0 || self.has_default_references
    }
}

impl Grammar {
    pub(super) fn new(description: &Description) -> Self {
        let mut members: HashMap<ElementId, Vec<ElementId>> = HashMap::new();
        for &id in &description.roots {
            if let Some(head) = description[id].head {
                members.entry(head).or_default().push(id);
            }
        }
        Self {
            roots: OnceLock::new(),
            attributes: OnceLock::new(),
            types: OnceLock::new(),
            local_names: OnceLock::new(),
            members,
            rules: description.complex_types.iter().map(|_| OnceLock::new()).collect(),
            any_type: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn roots(&self, description: &Description) -> &NameTable<ElementId> {
        self.roots.get_or_init(|| {
            description.roots.iter().map(|&id| (&description[id].name, id)).collect()
        })
    }

    /// The index of each global attribute.
    pub(super) fn attributes(&self, description: &Description) -> &NameTable<usize> {
        self.attributes
            .get_or_init(|| description.attributes.iter().map(|it| &it.name).zip(0..).collect())
    }

    /// Whether any element has the name `local`.
    pub(super) fn declares(&self, description: &Description, local: &str) -> bool {
        let all = || description.elements.iter().map(|it| it.name.local.clone()).collect();
        self.local_names.get_or_init(all).contains(local)
    }

    /// All types that have a name, the built-in ones too.
    pub(super) fn types(&self, description: &Description) -> &HashMap<Name, TypeRef> {
        self.types.get_or_init(|| {
            let simple = description.simple_types.iter();
            let simple = simple.map(|(name, ty)| (name.clone(), TypeRef::Simple(ty.clone())));
            let complex = description.complex_types.iter().enumerate().filter_map(|(index, ty)| {
                Some((ty.global_name.clone()?, TypeRef::Complex(ComplexId(index))))
            });
            let builtin = BUILTINS.iter().map(|(local, ty)| (Name::new(XS, local), ty.clone()));
            simple.chain(complex).chain(builtin).collect()
        })
    }

    #[inline]
    pub(super) fn rules(&self, description: &Description, id: ComplexId) -> &TypeRules {
        self.rules[id.0].get_or_init(|| self.make_rules(description, &description[id]))
    }

    /// Those of `xs:anyType`, but for its children, which need no content model.
    #[inline]
    pub(super) fn any_type(&self, description: &Description) -> &TypeRules {
        self.any_type.get_or_init(|| {
            let attributes = Attributes { wildcard: Some(Wildcard::ANY), ..Attributes::default() };
            let content = Content::Mixed(Particle::empty());
            self.make_rules(
                description,
                &ComplexType { attributes, content, ..ComplexType::default() },
            )
        })
    }

    fn make_rules(&self, description: &Description, ty: &ComplexType) -> Box<TypeRules> {
        let uses = &ty.attributes.uses;
        let text = match &ty.content {
            Content::Simple(simple) => TextRule::Value(simple.clone()),
            Content::Mixed(_) => TextRule::Any,
            Content::Elements(particle) if is_no_content(particle) => TextRule::None,
            Content::Elements(_) => TextRule::WhiteSpace,
        };
        let empty = Particle::empty();
        let particle = ty.content.particle().unwrap_or(&empty);
        Box::new(TypeRules {
            attributes: ty.attributes.clone(),
            attribute_names: uses.iter().map(|it| &it.name).zip(0..).collect(),
            required_attributes: uses.iter().filter(|it| it.is_required).count(),
            has_default_references: uses
                .iter()
                .any(|it| it.constraint.is_some() && it.ty.checker().has_ids()),
            text,
            model: ContentModel::new(particle, description, self),
        })
    }

    /// `head`, and the members of its substitution group at any depth that may take its place.
    pub(super) fn substitutes(&self, description: &Description, head: ElementId) -> Vec<ElementId> {
        let mut all = vec![head];
        let mut next = 0;
        while let Some(id) = all.get(next) {
            all.extend(self.members.get(id).into_iter().flatten());
            next += 1;
        }
        all.retain(|&id| {
            id == head || may_substitute(description, &description[id], &description[head])
        });
        all
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").finish_non_exhaustive()
    }
}

/// Whether XML Schema calls this content empty. A reference to an empty group is not.
fn is_no_content(particle: &Particle) -> bool {
    let is_empty_group = matches!(particle.term, Term::Group(..))
        && particle.items().is_empty()
        && particle.label.is_empty()
        && (particle.occurs.min == 0 || !particle.is(Compositor::Choice));
    is_empty_group || particle.occurs.max == Some(0)
}

fn may_substitute(description: &Description, member: &Element, head: &Element) -> bool {
    let Some(derivation) = Derivation::of(description, &member.ty, &head.ty) else { return false };
    let is_blocked = |method: &Method| {
        head.block.contains(method) || derivation.blocked_on_the_way.contains(method)
    };
    !head.block.contains(&Method::Substitution) && !derivation.methods.iter().any(is_blocked)
}

/// How one type derives from another.
#[derive(Default)]
pub(super) struct Derivation {
    pub(super) methods: Vec<Method>,
    /// What the base and the types between the two block.
    blocked_on_the_way: Vec<Method>,
}

impl Derivation {
    pub(super) fn of(description: &Description, derived: &TypeRef, base: &TypeRef) -> Option<Self> {
        let mut derivation = Self::default();
        let mut current = derived;
        while let TypeRef::Complex(id) = current
            && current != base
        {
            derivation.methods.push(description[*id].method());
            current = &description[*id].base;
            if let TypeRef::Complex(id) = current {
                derivation.blocked_on_the_way.extend(&description[*id].block);
            }
        }
        match (current, base) {
            (TypeRef::Simple(own), TypeRef::Simple(base)) if own.is_same_definition(base) => {}
            (TypeRef::Simple(own), TypeRef::Simple(base)) if !own.derives_from(base) => {
                return None;
            }
            (TypeRef::Simple(_), TypeRef::Simple(_) | TypeRef::Any) => {
                derivation.methods.push(Method::Restriction);
            }
            _ if current == base => {}
            _ => return None,
        }
        Some(derivation)
    }
}
