//! From the declarations of a DTD to a description.
//!
//! A DTD knows no namespaces. Its prefixes get their meaning from the defaults of its `xmlns` attributes.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use super::{AttributeUse, Content, Dtd, ElementType, Model, ModelTerm};
use crate::chars::{self, XML, XSI};
use crate::description::{
    self, Attribute, AttributeGroup, Attributes, ComplexType, Compositor, Constraint, Description,
    Element, ElementId, Literal, Name, Occurs, Particle, SimpleRef, SimpleType, Term, TypeRef,
    Wildcard,
};
use crate::diagnostic::Error;
use crate::parse::dtd_reader::Location;
use crate::parse::lossless::declared_prefix;
use crate::schema::resolve::BUILTINS;

#[derive(Default)]
pub(super) struct Translation {
    pub(super) description: Description,
    /// An `<!ATTLIST>` for each default of an `xmlns` attribute.
    pub(super) namespace_defaults: String,
    pub(super) warnings: Vec<(String, Location)>,
}

struct Translator<'d> {
    dtd: &'d Dtd<'d>,
    out: Translation,
    /// The namespace of each prefix.
    prefixes: HashMap<&'d str, &'d str>,
    /// For each element type: its declaration, unless its prefix has no known namespace.
    ids: Vec<Option<ElementId>>,
    /// The types of enumerated attributes, by their names and values.
    enumerations: HashMap<(&'d str, &'d [String]), SimpleRef>,
    /// The attributes that a parameter entity brings, by its name and theirs.
    groups: HashMap<(&'d str, Vec<&'d str>), Arc<AttributeGroup>>,
    warned: HashSet<String>,
}

pub(super) fn translate(dtd: &Dtd<'_>) -> Result<Translation, Error> {
    let mut translator = Translator {
        dtd,
        out: Translation::default(),
        prefixes: HashMap::from([("xml", XML), ("xsi", XSI)]),
        ids: Vec::new(),
        enumerations: HashMap::new(),
        groups: HashMap::new(),
        warned: HashSet::new(),
    };
    translator.declare_elements();
    let roots = translator.out.description.roots.iter();
    let all = roots.map(|&id| Particle::new(Occurs::ONCE, Term::Element(id))).collect();
    let any = Particle { occurs: Occurs::ANY, ..Particle::group(Compositor::Choice, all) };
    for (index, element) in dtd.elements.iter().enumerate() {
        if let Some(id) = translator.ids[index] {
            translator.out.description.elements[id.0].ty =
                translator.element_type(element, id, &any)?;
        }
    }
    Ok(translator.out)
}

impl<'d> Translator<'d> {
    fn warn(&mut self, message: String, location: &Location) {
        if self.warned.insert(message.clone()) {
            self.out.warnings.push((message, location.clone()));
        }
    }

    fn uses(&self, element: &ElementType) -> &'d [AttributeUse] {
        self.dtd.attributes.get(&element.name).map_or(&[], Vec::as_slice)
    }

    fn declare_elements(&mut self) {
        let own = self.dtd.elements.iter().map(|element| self.declare_namespaces(element));
        let own: Vec<Option<&str>> = own.collect();
        for (element, default) in self.dtd.elements.iter().zip(self.inherit(own)) {
            let is_open = |it: &&AttributeUse| it.name == "xmlns" && it.default.is_none();
            if let Some(open) =
                self.uses(element).iter().find(is_open).filter(|_| default.is_empty())
            {
                let message =
                    "`xmlns` has no default, so names without a prefix must be in no namespace";
                self.warn(message.to_owned(), &open.location);
            }
            let name = self.name(&element.name, default, &element.location);
            let description = &mut self.out.description;
            let id = name.map(|name| {
                if !name.namespace.is_empty() && !description.namespaces.contains(&name.namespace) {
                    description.namespaces.push(name.namespace.clone());
                }
                description.add_element(Element { name, ..Element::default() })
            });
            description.roots.extend(id);
            self.ids.push(id);
        }
    }

    /// Notes the prefixes that `element` declares by default, and returns its default namespace.
    fn declare_namespaces(&mut self, element: &ElementType) -> Option<&'d str> {
        let mut default = None;
        for attribute in self.uses(element) {
            let (Some(prefix), Some(uri)) = (declared_prefix(&attribute.name), &attribute.default)
            else {
                continue;
            };
            let escaped = uri.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
            self.out.namespace_defaults +=
                &format!("<!ATTLIST {} {} CDATA \"{escaped}\">\n", element.name, attribute.name);
            if prefix.is_empty() {
                default = Some(uri.as_str());
            } else if !uri.is_empty() && !self.prefixes.contains_key(prefix) {
                self.prefixes.insert(prefix, uri);
                self.out.description.add_prefix(prefix, uri);
            }
        }
        default
    }

    /// The default namespace in each element: its own, or else that of the nearest one that may contain it.
    fn inherit(&self, mut defaults: Vec<Option<&'d str>>) -> Vec<&'d str> {
        let mut pending: VecDeque<usize> =
            (0..defaults.len()).filter(|&it| defaults[it].is_some()).collect();
        let mut of_any_content = None;
        while let Some(parent) = pending.pop_front() {
            let names = match &self.dtd.elements[parent].content {
                Content::Mixed(model) | Content::Children(model) => model.names(),
                Content::Text => continue,
                Content::Any => {
                    of_any_content = of_any_content.or(defaults[parent]);
                    continue;
                }
            };
            for &child in names.into_iter().filter_map(|name| self.dtd.indices.get(name)) {
                if defaults[child].is_none() {
                    defaults[child] = defaults[parent];
                    pending.push_back(child);
                }
            }
        }
        defaults.into_iter().map(|it| it.or(of_any_content).unwrap_or_default()).collect()
    }

    /// What the name `written` stands for, unless its prefix has no known namespace.
    fn name(&mut self, written: &str, default: &str, location: &Location) -> Option<Name> {
        let (prefix, local) = chars::split_prefix(written);
        let namespace =
            if prefix.is_empty() { Some(default) } else { self.prefixes.get(prefix).copied() };
        if namespace.is_none() {
            let message = format!(
                "`xmlns:{prefix}` has no default, so any name in a namespace is accepted in place of those with this prefix"
            );
            self.warn(message, location);
        }
        Some(Name::new(namespace?, local))
    }

    /// `any` is the content model that takes every element.
    fn element_type(
        &mut self,
        element: &ElementType,
        id: ElementId,
        any: &Particle,
    ) -> Result<TypeRef, Error> {
        let Name { namespace, local } = self.out.description[id].name.clone();
        let attributes = self.attributes(element, &local);
        let content = match &element.content {
            Content::Text if attributes.is_empty() => {
                return Ok(TypeRef::Simple(self.builtin("string")));
            }
            Content::Text => description::Content::Simple(self.builtin("string")),
            Content::Any => description::Content::Mixed(any.clone()),
            Content::Mixed(model) => {
                description::Content::Mixed(self.particle(model, &element.location)?)
            }
            Content::Children(model) => {
                description::Content::Elements(self.particle(model, &element.location)?)
            }
        };
        let complex =
            ComplexType { name: local, namespace, attributes, content, ..ComplexType::default() };
        Ok(TypeRef::Complex(self.out.description.add_complex_type(complex)))
    }

    fn builtin(&self, name: &str) -> SimpleRef {
        let TypeRef::Simple(simple) = &BUILTINS[name] else { unreachable!() };
        simple.clone()
    }

    fn particle(&mut self, model: &Model, location: &Location) -> Result<Particle, Error> {
        let (compositor, models) = match &model.term {
            ModelTerm::Name(name, _) => {
                return Ok(Particle::new(model.occurs, self.term(name, location)?));
            }
            ModelTerm::Group(compositor, models) => (*compositor, models),
        };
        let mut items = Vec::new();
        for model in models {
            let mut item = self.particle(model, location)?;
            // A parameter entity is what a DTD has in place of a named choice.
            if let (Compositor::Choice, ModelTerm::Name(_, Some(entity))) =
                (compositor, &model.term)
            {
                item.label = entity.as_str().into();
            }
            items.push(item);
        }
        Ok(Particle::new(model.occurs, Term::Group(compositor, items.into())))
    }

    fn term(&mut self, name: &str, location: &Location) -> Result<Term, Error> {
        if let Some(&index) = self.dtd.indices.get(name) {
            return Ok(self.ids[index].map_or_else(|| Term::Any(in_a_namespace()), Term::Element));
        }
        if let Some(error) = self.dtd.missing_file(&format!("<{name}>")) {
            return Err(error);
        }
        self.warn(format!("<{name}> is not declared, so no valid document has it"), location);
        Ok(Term::Group(Compositor::Choice, Arc::default()))
    }

    fn attributes(&mut self, element: &ElementType, owner: &str) -> Attributes {
        let mut attributes = Attributes::default();
        let mut named = Vec::new();
        for written in self.uses(element).iter().filter(|it| declared_prefix(&it.name).is_none()) {
            match self.name(&written.name, "", &written.location) {
                Some(name) => named.push((written, name)),
                None => attributes.wildcard = Some(in_a_namespace()),
            }
        }
        // Two prefixes may stand for one namespace.
        let mut seen = HashSet::new();
        named.retain(|(_, name)| seen.insert(name.clone()));
        for run in named.chunk_by(|one, other| one.0.entity == other.0.entity) {
            let names = run.iter().map(|(written, _)| written.name.as_str()).collect();
            let group = run[0].0.entity.as_deref().map(|entity| self.group(entity, names));
            for (written, name) in run {
                let attribute = self.attribute(written, name, owner);
                attributes.uses.push(Attribute { group: group.clone(), ..attribute });
            }
        }
        attributes
    }

    fn group(&mut self, entity: &'d str, names: Vec<&'d str>) -> Arc<AttributeGroup> {
        let number = self.groups.len();
        let group = AttributeGroup {
            number,
            name: entity.to_owned(),
            doc: String::new(),
            len: names.len(),
        };
        Arc::clone(self.groups.entry((entity, names)).or_insert_with(|| Arc::new(group)))
    }

    fn attribute(&mut self, written: &'d AttributeUse, name: &Name, owner: &str) -> Attribute {
        let mut ty = self.builtin(written.builtin);
        if !written.values.is_empty() {
            let enumeration = || {
                let simple = SimpleType::clone(&ty).named(&name.local).with_values(&written.values);
                SimpleType { context: owner.to_owned(), ..simple }.into()
            };
            ty = self
                .enumerations
                .entry((&written.name, &written.values))
                .or_insert_with(enumeration)
                .clone();
        }
        let mut attribute =
            Attribute { is_required: written.is_required, ..Attribute::new(name.clone(), ty) };
        match &written.default {
            Some(text) if attribute.ty.accepts(text) => {
                attribute.constraint =
                    Some(Constraint { value: Literal::new(text), is_fixed: written.is_fixed });
            }
            Some(text) => {
                let message = format!(
                    "the default `{text}` is not a value of `{}`, and is left out",
                    written.name
                );
                self.warn(message, &written.location);
            }
            None => {}
        }
        attribute
    }
}

fn in_a_namespace() -> Wildcard {
    Wildcard::Not(vec![String::new()])
}
