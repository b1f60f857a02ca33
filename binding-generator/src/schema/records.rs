//! The parameters of records, and the groups and choices that they hold.

use std::sync::Arc;

use xmlbind::description::{
    Attribute, Attributes, ComplexId, ComplexType, Compositor, Content, Description, ElementId,
    Name, Occurs, Particle, Term, TypeRef,
};

use super::ambiguous::unambiguous;
use super::normal::normalize;
use super::values::respells;
use super::{Held, Key, Translator};
use crate::output::{Body, Declaration, Id, Kind, Member, Type, XSI};

/// An attribute group with fewer attributes than this is written out where it is used.
const SMALLEST_GROUP: usize = 4;

/// Like `SMALLEST_GROUP`, for a named choice within another.
const SMALLEST_CHOICE: usize = 12;

impl Translator<'_> {
    pub(super) fn fill(&mut self, id: Id, complex: ComplexId, element: Option<ElementId>) {
        let description = self.description;
        let complex = &self.description[complex];
        let mut members = self.attributes(&complex.attributes, &complex.name);
        match &complex.content {
            Content::Simple(simple) => members
                .push(self.text(simple, element).in_member(Member::new(Kind::Text, "value", None))),
            Content::Mixed(particle) => {
                members.extend(self.mixed(particle, owner(description, complex, particle)))
            }
            Content::Elements(particle) => {
                let particle = unambiguous(self.normal(particle), self.description);
                let is_spread = particle.occurs == Occurs::ONCE
                    && (particle.is(Compositor::Sequence) || particle.is(Compositor::All));
                self.module[id].is_unordered = is_spread && particle.is(Compositor::All);
                let items =
                    if is_spread { particle.items() } else { std::slice::from_ref(&particle) };
                let leaves = particle.leaves();
                for item in items.iter().filter(|it| !it.leaves().is_empty()) {
                    let wrapped = self.wrapped(item, &leaves);
                    let owner = owner(description, complex, item);
                    members.push(wrapped.unwrap_or_else(|| self.parameter(item, owner)));
                }
            }
        }
        self.module[id].members = members;
    }

    pub(super) fn normal(&self, particle: &Particle) -> Particle {
        normalize(&self.substitutions.expand(particle), self.description)
    }

    pub(super) fn attributes(&mut self, attributes: &Attributes, owner: &str) -> Vec<Member> {
        let mut members = Vec::new();
        // A choice reads these two.
        let is_selector = |it: &Attribute| {
            let is_xsi = it.name.namespace == XSI && !self.module.is_of_dtd;
            is_xsi && matches!(it.name.local.as_str(), "type" | "nil")
        };
        let uses: Vec<&Attribute> = attributes.uses.iter().filter(|it| !is_selector(it)).collect();
        for run in uses.chunk_by(|one, other| {
            one.group.as_ref().map(Arc::as_ptr) == other.group.as_ref().map(Arc::as_ptr)
        }) {
            let Some(group) =
                run[0].group.as_ref().filter(|it| it.len == run.len() && it.len >= SMALLEST_GROUP)
            else {
                members.extend(run.iter().map(|it| self.attribute(it, owner)));
                continue;
            };
            let id = self.once(Key::Attributes(Arc::clone(group)), |this| {
                let members = run.iter().map(|it| this.attribute(it, &group.name)).collect();
                Declaration {
                    members,
                    doc: group.doc.clone(),
                    ..Declaration::new(&group.name, Body::Group)
                }
            });
            members.push(Member::new(Kind::Required, &group.name, Some(Type::Declared(id))));
        }
        if let Some(wildcard) = attributes.wildcard.clone().filter(|it| !it.is_empty()) {
            let member = Member::new(Kind::Attributes, "other_attributes", Some(Type::ATTRIBUTES));
            members.push(Member { wildcard: Some(wildcard), ..member });
        }
        members
    }

    fn attribute(&mut self, attribute: &Attribute, owner: &str) -> Member {
        let mut member = Member {
            doc: attribute.doc.to_string(),
            ..Member::named(Kind::Attribute, &attribute.name, None)
        };
        let simple = match &attribute.constraint {
            Some(constraint) => {
                self.constrained(&attribute.ty, constraint, &attribute.name.local, owner)
            }
            None => attribute.ty.clone(),
        };
        let mut held = self.value(&simple);
        // The writer must know what the prefix in it stands for.
        if attribute.name == Name::new(XSI, "type") && held.ty == Type::STRING {
            held = Held::plain(Type::Builtin("ScopedString"));
        }
        let is_fixed = attribute.constraint.as_ref().is_some_and(|it| it.is_fixed);
        if is_fixed && simple.builtin().is_none() && !simple.has_names() && respells(&simple) {
            held = Held::plain(self.value_alone(&simple).within("Verbatim"));
        }
        if let Some(constraint) = attribute.constraint.as_ref().filter(|_| !attribute.is_required) {
            member.default = self.default(&simple, &mut held, &constraint.value);
        }
        if !attribute.is_required && member.default.is_none() {
            held.ty = held.ty.within("Option");
        }
        held.in_member(member)
    }

    /// The list within `particle`, if that is an element which holds nothing else. `siblings` are the
    /// leaves of the content that it appears in.
    fn wrapped(&mut self, particle: &Particle, siblings: &[&Particle]) -> Option<Member> {
        let Term::Element(id) = particle.term else { return None };
        let description = self.description;
        let element = &self.description[id];
        let TypeRef::Complex(complex) = element.ty else { return None };
        let complex = &description[complex];
        let Content::Elements(content) = &complex.content else { return None };
        let is_rival = |it: &&&Particle| match &it.term {
            Term::Element(other) => description[*other].name == element.name,
            Term::Any(wildcard) => wildcard.admits(&element.name.namespace),
            Term::Group(..) => false,
        };
        let is_bare =
            particle.occurs.max == Some(1) && complex.attributes.is_empty() && !element.is_nillable;
        if !is_bare || siblings.iter().filter(is_rival).count() > 1 {
            return None;
        }
        let list = unambiguous(self.normal(content), description);
        let holds_elements = !matches!(list.term, Term::Group(..))
            || (list.is(Compositor::Choice)
                && !list.items().is_empty()
                && !list.items().iter().any(Particle::is_compound));
        // A wrapper that must be there even when it is empty needs a record.
        if list.occurs.max == Some(1)
            || !holds_elements
            || (particle.occurs.min == 1 && list.occurs.min == 0)
            || self.substitutions.types_of(element).is_some()
        {
            return None;
        }
        let mut member = self.parameter(&list, &element.name.local);
        if particle.occurs.min == 0 {
            member.ty = member.ty.map(|ty| ty.within("Option"));
        }
        let doc = [&*particle.doc, &element.doc, &member.doc]
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default()
            .to_owned();
        Some(Member {
            name: element.name.local.clone(),
            doc,
            wrappers: vec![element.name.clone()],
            ..member
        })
    }

    pub(super) fn parameter(&mut self, particle: &Particle, owner: &str) -> Member {
        let mut member = self.one(particle, Kind::Required, owner);
        if let Some(ty) = member.ty.take() {
            let (kind, ty) = ty.occurring(particle.occurs);
            member.kind = kind;
            member.ty = Some(ty);
        }
        member
    }

    /// Many elements from one named choice stay a choice, which all that use it share.
    pub(super) fn variants(&mut self, branches: &[Particle], owner: &str) -> Vec<Member> {
        let is_element = |it: &Particle| !it.is_compound() && matches!(it.term, Term::Element(_));
        let mut variants = Vec::new();
        for run in branches
            .chunk_by(|one, other| one.label == other.label && is_element(one) && is_element(other))
        {
            if run.len() < SMALLEST_CHOICE || run[0].label.is_empty() {
                variants.extend(run.iter().map(|it| self.variant(it, owner)));
                continue;
            }
            let items = run.iter().map(|it| Particle { label: "".into(), ..it.clone() }).collect();
            let choice = Particle {
                label: run[0].label.clone(),
                ..Particle::group(Compositor::Choice, items)
            };
            variants.push(self.one(&choice, Kind::Variant, owner));
        }
        variants
    }

    fn variant(&mut self, branch: &Particle, owner: &str) -> Member {
        if !branch.is_compound() {
            return self.one(branch, Kind::Variant, owner);
        } else if branch.occurs == Occurs::ONCE {
            return self.one(branch, Kind::GroupVariant, owner);
        }
        let label = format!("{} list", self.lead(branch)).into();
        self.one(
            &Particle { label, ..Particle::group(Compositor::Sequence, vec![branch.clone()]) },
            Kind::GroupVariant,
            owner,
        )
    }

    /// A member for one occurrence of `particle`.
    pub(super) fn one(&mut self, particle: &Particle, kind: Kind, owner: &str) -> Member {
        let mut member = match &particle.term {
            Term::Element(id) => self.element(kind, *id),
            Term::Any(wildcard) => Member {
                wildcard: Some(wildcard.clone()),
                ..Member::new(kind, "any", Some(Type::ELEMENT))
            },
            Term::Group(compositor, items) => {
                let (name, type_name) = self.names_of_group(particle, kind, owner);
                let id = self.once(Key::Group(particle.term.clone(), false), |this| {
                    let is_choice = *compositor == Compositor::Choice;
                    let members = match is_choice {
                        true => this.variants(items, owner),
                        false => items.iter().map(|it| this.parameter(it, owner)).collect(),
                    };
                    Declaration {
                        members,
                        is_unordered: *compositor == Compositor::All,
                        doc: particle.doc.to_string(),
                        context: if type_name.starts_with(owner) {
                            String::new()
                        } else {
                            owner.to_owned()
                        },
                        ..Declaration::new(
                            &type_name,
                            if is_choice { Body::Choice(None) } else { Body::Group },
                        )
                    }
                });
                return Member::new(kind, &name, Some(Type::Declared(id)));
            }
        };
        if !particle.doc.is_empty() {
            member.doc = particle.doc.to_string();
        }
        member
    }

    /// The names of the member and of its type.
    fn names_of_group(&self, group: &Particle, kind: Kind, owner: &str) -> (String, String) {
        let leads: Vec<String> = group.items().iter().map(|it| self.lead(it)).collect();
        let label = group.label.to_string();
        let either = leads.join(" or ");
        if !group.is(Compositor::Choice) {
            let lead = self.lead(group);
            let type_name = if label.is_empty() { format!("{lead} group") } else { label };
            (if kind == Kind::GroupVariant { lead } else { type_name.clone() }, type_name)
        } else if leads.contains(&label) {
            (label.clone(), format!("any {label}"))
        } else if !label.is_empty() {
            (label.clone(), label)
        } else if group.occurs.max != Some(1) {
            ("items".to_owned(), format!("{owner} item"))
        } else if either.len() <= 32 {
            (either.clone(), either)
        } else {
            ("choice".to_owned(), format!("{owner} choice"))
        }
    }

    /// What to call `particle`: its name, or that of what it begins with.
    fn lead(&self, particle: &Particle) -> String {
        match &particle.term {
            Term::Element(id) => self.description[*id].name.local.clone(),
            Term::Any(_) => "any".to_owned(),
            Term::Group(..) if !particle.label.is_empty() => particle.label.to_string(),
            Term::Group(_, items) => {
                let first = items.iter().find(|it| !it.may_be_empty()).or(items.first());
                first.map(|it| self.lead(it)).unwrap_or_default()
            }
        }
    }
}

/// The start of the names for `part`, after the type that brings it into the content of `complex`.
fn owner<'a>(description: &'a Description, complex: &'a ComplexType, part: &Particle) -> &'a str {
    let extended = |it: &&'a ComplexType| match it.base {
        TypeRef::Complex(base) if it.is_extension => Some(&description[base]),
        _ => None,
    };
    let last = part.leaves().pop().map(|it| &it.term);
    let has_part = |it: &&ComplexType| {
        let leaves = it.content.particle().map(Particle::leaves).unwrap_or_default();
        leaves.iter().any(|leaf| Some(&leaf.term) == last)
    };
    let bases = std::iter::successors(extended(&complex), extended);
    stem(bases.take_while(has_part).last().unwrap_or(complex))
}

/// The name of `complex` as the start of another: `OrderItem` reads better than `OrderTypeItem`.
fn stem(complex: &ComplexType) -> &str {
    let stem = complex.name.strip_suffix("Type").filter(|_| complex.global_name.is_some());
    stem.filter(|it| it.ends_with(char::is_alphanumeric)).unwrap_or(&complex.name)
}
