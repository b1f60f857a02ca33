//! Makes a complex type of a declaration and its shape.

use std::sync::Arc;
use std::vec::IntoIter;

use super::registry::Registry;
use super::{Body, Declaration, ItemType, Member};
use crate::chars::XSI;
use crate::description::{
    Alternative, Attribute, Builtin, ComplexType, Compositor, Content, Element, ElementId, Field,
    Literal, Merge, Name, NamePattern, Namespace, Occurs, Particle, Selector, SimpleRef,
    SimpleType, Term, TypeRef, Unknown, Version, Wildcard,
};
use crate::model::{
    self, Child, ContainerOptions, FieldOptions, Filter, Namespaces, Policy, Presence, Shape,
};

/// The type that is being made. Its groups and choices add their attributes and their text to it.
#[derive(Default)]
struct Owner {
    complex: ComplexType,
    is_mixed: bool,
}

impl Owner {
    fn with_content(mut self, particle: Particle) -> ComplexType {
        self.complex.content =
            if self.is_mixed { Content::Mixed(particle) } else { Content::Elements(particle) };
        self.complex
    }
}

impl Registry {
    pub(super) fn complex_type(&mut self, declaration: Declaration) -> ComplexType {
        let mut owner = Owner::default();
        owner.complex.name = declaration.name.to_owned();
        owner.complex.doc = declaration.doc.to_owned();
        owner.complex.options.version = declaration
            .version
            .map(|(names, migrations)| Version { attribute: self.spellings(names), migrations });
        match declaration.body {
            Body::Record { shape, attributes, children, text, name, other_attributes } => {
                let uses = shape.attributes.iter().zip(attributes);
                owner.complex.attributes.uses =
                    uses.map(|(attribute, member)| self.attribute(attribute, &member)).collect();
                owner.complex.attributes.wildcard = other_attributes.map(wildcard);
                owner.complex.options.name_type = name.as_ref().map(value_type);
                owner.complex.options.name = name.map(|member| Arc::new(field(&member)));
                let particle = self.children(shape, &mut children.into_iter(), &mut owner);
                let mut complex = owner.with_content(particle);
                if let Some(text) = text {
                    complex.content = Content::Simple(text_type(&text));
                    complex.options.text = Some(Arc::new(field(&text)));
                    text.doc.clone_into(&mut complex.options.text_doc);
                    complex.options.has_inner_text = text.options.inner_text;
                }
                complex
            }
            Body::Choice { term, options, variants } => {
                owner.complex.options.unknown = unknown(&options);
                let particle = self.choice(&term, &variants, &mut owner);
                owner.with_content(particle)
            }
            Body::Selection { selector, variants } => {
                owner.complex.options.selector = Some(self.selector(selector, &variants));
                owner.complex
            }
        }
    }

    /// The elements that a document may begin with.
    pub(super) fn root(&mut self, term: &model::Term, ty: TypeRef) -> Particle {
        let member = Member {
            name: "",
            doc: "",
            item: ItemType::from(ty),
            options: FieldOptions::DEFAULT,
            default: None,
            if_empty: None,
            merge: Merge::default(),
            is_unique: false,
            is_optional: false,
            respeller: None,
        };
        // As the root, a group has an element of its own.
        let term = if matches!(term, model::Term::Group(_)) { &model::Term::Unnamed } else { term };
        self.particle(term, Occurs::ONCE, &member, field(&member), &mut Owner::default())
    }

    /// A root that may have any name.
    pub(super) fn nameless_element(&mut self, ty: TypeRef) -> ElementId {
        self.description.add_element(Element { ty, ..Element::default() })
    }

    fn attribute(&mut self, attribute: &model::Attribute, member: &Member) -> Attribute {
        let spellings = self.spellings(attribute.names);
        let name = first_name(&spellings);
        let field = Field { obsolete: attribute.obsolete, ..field(member) };
        Attribute {
            spellings,
            doc: member.doc.into(),
            is_required: attribute.presence == Presence::Required,
            field: Some(Arc::new(field)),
            ..Attribute::new(name, value_type(member))
        }
    }

    /// The content of a record, a group or a wrapper. It takes the `members` that `shape` has.
    fn children(
        &mut self,
        shape: &Shape,
        members: &mut IntoIter<Member>,
        owner: &mut Owner,
    ) -> Particle {
        owner.complex.options.unknown = unknown(&shape.options);
        let mut items = Vec::new();
        for child in shape.children {
            if child.is_wrapper() {
                items.push(self.wrapper(child, members, &owner.complex.name));
            } else if let Some(member) = members.next() {
                items.push(self.child(child, &member, owner));
            }
        }
        let compositor =
            if shape.options.any_order { Compositor::All } else { Compositor::Sequence };
        Particle::group(compositor, items)
    }

    fn wrapper(
        &mut self,
        child: &Child,
        members: &mut IntoIter<Member>,
        context: &str,
    ) -> Particle {
        let model::Term::Named(names) = child.term else { return Particle::empty() };
        let mut wrapper = Owner::default();
        wrapper.complex.name = names.first().map(|name| name.local).unwrap_or_default().to_owned();
        wrapper.complex.context = context.to_owned();
        let content = self.children(child.inside(), members, &mut wrapper);
        let ty = TypeRef::Complex(self.description.add_complex_type(wrapper.with_content(content)));
        let element = self.element(names, ty, context);
        self.description.elements[element.0].is_nillable = child.is_optional;
        self.description.elements[element.0].is_absent_if_nil = child.is_optional;
        Particle::new(occurs(child), Term::Element(element))
    }

    fn child(&mut self, child: &Child, member: &Member, owner: &mut Owner) -> Particle {
        let field = Field { obsolete: child.obsolete, is_map: child.has_entries, ..field(member) };
        let mut occurs = occurs(child);
        // A list that is an `Option` or has a default may be absent, whatever its bounds.
        let may_be_absent = child.presence != Presence::Required && occurs.min > 0;
        if may_be_absent && occurs.min == 1 {
            occurs.min = 0;
        }
        let mut particle = self.particle(&child.term, occurs, member, field, owner);
        if child.is_optional && !child.is_group() {
            particle = self.changed(&particle, &|element| {
                element.is_nillable |= !child.always_keeps_nil;
                element.is_absent_if_nil = !child.always_keeps_nil;
                element.is_absent_if_empty = child.options.empty_is_none;
            });
        }
        if may_be_absent && occurs.min > 1 {
            let group = Particle::group(Compositor::Sequence, vec![particle]);
            return Particle { occurs: Occurs::OPTIONAL, ..group };
        }
        particle
    }

    /// `particle` with a `change` to each element. Those of a choice are shared, so they are copied.
    fn changed(&mut self, particle: &Particle, change: &dyn Fn(&mut Element)) -> Particle {
        let term = match &particle.term {
            Term::Element(id) => {
                let mut element = self.description[*id].clone();
                change(&mut element);
                Term::Element(self.description.add_element(element))
            }
            Term::Group(compositor, items) => {
                Term::Group(*compositor, items.iter().map(|it| self.changed(it, change)).collect())
            }
            term => term.clone(),
        };
        Particle { term, ..particle.clone() }
    }

    fn choice(&mut self, term: &model::Term, variants: &[Member], owner: &mut Owner) -> Particle {
        // A choice that has a group among its variants is read as a group itself.
        let terms: Vec<model::Term> = match term {
            model::Term::Group(shape) => shape.children.iter().map(|child| child.term).collect(),
            _ => term.variants().to_vec(),
        };
        let mut branches = Vec::new();
        for (term, variant) in terms.iter().zip(variants) {
            branches.push(self.particle(term, Occurs::ONCE, variant, field(variant), owner));
        }
        Particle::group(Compositor::Choice, branches)
    }

    fn particle(
        &mut self,
        term: &model::Term,
        occurs: Occurs,
        member: &Member,
        mut field: Field,
        owner: &mut Owner,
    ) -> Particle {
        let mut label = Arc::default();
        let term = match (term, &member.item.ty) {
            (model::Term::Named(names), _) => {
                let ty = self.element_type(member);
                Term::Element(self.element(names, ty, &owner.complex.name))
            }
            (model::Term::Choice(_) | model::Term::Group(_), TypeRef::Complex(id)) => {
                field.group_type = Some(*id);
                let inner = self.complete(*id);
                label = inner.name.as_str().into();
                inline(inner, occurs, &field, owner)
            }
            (model::Term::Text { .. }, _) => {
                owner.is_mixed = true;
                Particle::empty().term
            }
            (term, _) => {
                let filter =
                    if let model::Term::Within(filter) = term { Some(*filter) } else { None };
                field.takes_only_undeclared = filter.is_none();
                field.wildcard_type = self.element_type(member);
                Term::Any(wildcard(filter))
            }
        };
        let field = Some(Arc::new(field));
        let particle =
            Particle { label, doc: member.doc.into(), field, ..Particle::new(occurs, term) };
        if member.item.is_nillable {
            return self.changed(&particle, &|element| element.is_nillable = true);
        }
        particle
    }

    fn element(&mut self, names: &[model::Name], ty: TypeRef, context: &str) -> ElementId {
        let spellings = self.spellings(names);
        let name = first_name(&spellings);
        let context = context.to_owned();
        self.description.add_element(Element { name, spellings, context, ty, ..Element::default() })
    }

    /// The type of the element that `member` reads. A value that skips anything needs a complex one.
    fn element_type(&mut self, member: &Member) -> TypeRef {
        if !matches!(member.item.ty, TypeRef::Simple(_)) {
            return member.item.ty.clone();
        }
        let simple = value_type(member);
        let unknown = Unknown {
            elements: member.options.unknown_elements != Policy::Error,
            attributes: member.options.unknown_attributes != Policy::Error,
            text: false,
        };
        if unknown == Unknown::default() && !member.options.inner_text {
            return TypeRef::Simple(simple);
        }
        let mut complex = ComplexType { name: simple.name.clone(), ..ComplexType::default() };
        complex.content = Content::Simple(simple);
        complex.options.unknown = unknown;
        complex.options.has_inner_text = member.options.inner_text;
        TypeRef::Complex(self.description.add_complex_type(complex))
    }

    fn selector(&mut self, selector: &model::Selector, variants: &[Member]) -> Selector {
        let mut alternatives = Vec::new();
        for (term, variant) in selector.values.iter().zip(variants) {
            let names = if let model::Term::Named(names) = term { *names } else { &[] };
            let values = self.spellings(names).iter().map(NamePattern::first_name).collect();
            let ty = self.element_type(variant);
            alternatives.push(Alternative { values, doc: variant.doc.to_owned(), ty });
        }
        let values =
            || alternatives.iter().flat_map(|it| it.values.iter().map(move |name| (name, it)));
        let has_catch_all = alternatives.iter().any(|it| it.values.is_empty());
        let builtin = if selector.is_qualified { Builtin::QName } else { Builtin::Token };
        let mut ty = SimpleType::new(builtin);
        if !has_catch_all {
            let literal = |(name, alternative): (&Name, &Alternative)| Literal {
                text: name.local.clone(),
                name: selector.is_qualified.then(|| name.clone()),
                doc: alternative.doc.clone(),
            };
            ty.facets.values = values().map(literal).collect();
        }
        let is_required = !has_catch_all && values().all(|(name, _)| !name.local.is_empty());
        let spellings = self.spellings(selector.attribute);
        let name = first_name(&spellings);
        let attribute = Attribute { spellings, is_required, ..Attribute::new(name, ty.into()) };
        Selector { attribute, is_qualified: selector.is_qualified, alternatives }
    }

    fn spellings(&mut self, names: &[model::Name]) -> Vec<NamePattern> {
        for name in names.iter().filter(|name| !matches!(name.prefix, "" | "xml")) {
            if let Some(uri) = name.uri().filter(|uri| *uri != XSI) {
                self.description.add_prefix(name.prefix, uri);
            }
        }
        names.iter().flat_map(spellings).collect()
    }
}

/// The content of the group or choice `inner`, which `field` reads. Its other parts go to `owner`.
fn inline(inner: &ComplexType, occurs: Occurs, field: &Field, owner: &mut Owner) -> Term {
    let attributes = &mut owner.complex.attributes;
    for attribute in &inner.attributes.uses {
        let is_required = attribute.is_required && occurs.min > 0;
        let mut own = attribute.field.as_deref().cloned().unwrap_or_default();
        own.is_secret |= field.is_secret;
        own.is_key |= field.is_key;
        own.is_entry_key = field.is_entry_key;
        let field = Some(Arc::new(own));
        attributes.uses.push(Attribute { is_required, field, ..attribute.clone() });
    }
    if let Some(wildcard) = &inner.attributes.wildcard {
        attributes.wildcard = Some(wildcard.clone());
    }
    owner.is_mixed |= matches!(inner.content, Content::Mixed(_));
    let content = inner.content.particle().cloned().unwrap_or_else(Particle::empty);
    if field.is_secret { all_secret(&content).term } else { content.term }
}

fn secret(field: Option<&Field>) -> Option<Arc<Field>> {
    Some(Arc::new(Field { is_secret: true, ..field.cloned().unwrap_or_default() }))
}

/// All parameters of a group that is marked `secret` are secrets.
fn all_secret(particle: &Particle) -> Particle {
    let term = match &particle.term {
        Term::Group(compositor, items) => {
            Term::Group(*compositor, items.iter().map(all_secret).collect())
        }
        term => term.clone(),
    };
    Particle { term, field: secret(particle.field.as_deref()), ..particle.clone() }
}

pub(super) fn spellings(name: &model::Name) -> Vec<NamePattern> {
    let namespaces = match name.namespaces {
        Namespaces::None => vec![Namespace::Uri(String::new())],
        Namespaces::Any | Namespaces::NotXml => vec![Namespace::Any],
        Namespaces::Inherited => vec![Namespace::Inherited],
        Namespaces::OneOf(uris) => {
            uris.iter().map(|uri| Namespace::Uri((*uri).to_owned())).collect()
        }
    };
    let pattern = |namespace| NamePattern { namespace, local: name.local.to_owned() };
    namespaces.into_iter().map(pattern).collect()
}

pub(in crate::description) fn first_name(spellings: &[NamePattern]) -> Name {
    spellings.first().map(NamePattern::first_name).unwrap_or_default()
}

fn field(member: &Member) -> Field {
    Field {
        name: member.name,
        default: member.default.clone(),
        if_empty: member.if_empty,
        is_secret: member.options.is_secret,
        is_key: member.options.is_key,
        is_entry_key: member.options.is_first,
        is_positional: member.options.is_positional,
        is_unique: member.is_unique,
        merge: member.merge,
        respeller: member.respeller,
        ..Field::default()
    }
}

/// The texts that `member` takes, by its type and its options.
fn value_type(member: &Member) -> SimpleRef {
    let TypeRef::Simple(simple) = &member.item.ty else {
        return SimpleType::new(Builtin::Str).into();
    };
    let options = member.options;
    let simple = SimpleType::clone(simple).trimmed_unless(!options.trim);
    if options.invalid_is_absent {
        return SimpleType::union([simple, SimpleType::new(Builtin::Str)]).into();
    }
    let may_be_empty = member.if_empty.is_some() || (options.empty_is_none && member.is_optional);
    if may_be_empty { or_empty(simple) } else { simple.into() }
}

/// An optional text is absent when it is empty.
fn text_type(member: &Member) -> SimpleRef {
    let simple = value_type(member);
    if member.is_optional { or_empty(SimpleType::clone(&simple)) } else { simple }
}

fn or_empty(simple: SimpleType) -> SimpleRef {
    if simple.accepts("") { simple } else { SimpleType::union([simple, SimpleType::empty()]) }
        .into()
}

fn occurs(child: &Child) -> Occurs {
    Occurs {
        min: u32::try_from(child.min).unwrap_or(u32::MAX),
        max: u32::try_from(child.max).ok().filter(|max| *max < u32::MAX),
    }
}

fn wildcard(filter: Option<&Filter>) -> Wildcard {
    let Some(filter) = filter else { return Wildcard::ANY };
    let uris = filter.uris.iter().map(|uri| (*uri).to_owned()).collect();
    if filter.excludes { Wildcard::Not(uris) } else { Wildcard::Only(uris) }
}

pub(super) fn unknown(options: &ContainerOptions) -> Unknown {
    Unknown {
        elements: options.unknown_elements != Policy::Error,
        attributes: options.unknown_attributes != Policy::Error,
        text: options.unknown_text != Policy::Error,
    }
}
