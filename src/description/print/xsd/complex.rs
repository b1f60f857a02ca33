//! Elements and complex types.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Printer;
use super::files::Tag;
use super::model::{Kind, Model, widened};
use crate::chars::{self, XS};
use crate::description::print::variants::Variant;
use crate::description::print::words;
use crate::description::{
    Builtin, Compositor, Content, DefaultValue, Element, Name, Namespace, Occurs, Particle,
    SimpleType, Term, TypeRef, Wildcard,
};

/// A type in one of its uses. Each use that differs is a complex type of the schema.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct TypeUse {
    pub(super) ty: TypeRef,
    /// That of the element, which its children may inherit.
    pub(super) namespace: String,
    /// The target namespace of the file that has the definition.
    pub(super) home: String,
    /// A schema asks even a nil element for its required attributes, which the loader does not.
    pub(super) has_optional_attributes: bool,
    pub(super) may_be_empty: bool,
}

/// An element under one of its names.
#[derive(Clone)]
pub(super) struct Declaration {
    pub(super) name: Name,
    /// The qualified name of its type.
    pub(super) ty: String,
    doc: String,
    /// Whether it may have `xsi:nil`, even if only with the value `false`.
    is_nillable: bool,
    /// Whether it always has a value, so that an identity constraint can have it as a field.
    pub(super) has_value: bool,
}

impl TypeUse {
    /// What stands for the parent of a root in `namespace`.
    pub(super) fn top(namespace: &str) -> Self {
        Self { namespace: namespace.to_owned(), home: namespace.to_owned(), ..Self::default() }
    }
}

impl Declaration {
    /// Whether a type in the file `home` can declare it.
    pub(super) fn is_local_to(&self, home: &str) -> bool {
        self.name.namespace.is_empty() || self.name.namespace == home
    }

    pub(super) fn tag(&self) -> Tag {
        Tag::new("element")
            .named(&self.name.local)
            .with("type", &self.ty)
            .with_if(self.is_nillable, "nillable", true)
            .documented(&self.doc)
    }
}

impl Printer<'_> {
    /// The element of `particle` under `name`, as a child of `parent`.
    pub(super) fn declare(
        &mut self,
        name: Name,
        particle: &Particle,
        parent: &TypeUse,
    ) -> Option<Declaration> {
        let Term::Element(id) = particle.term else { return None };
        let element = &self.description[id];
        let options = self.options;
        let variants = self.description.variants(&element.ty);
        let is_tolerated = element.is_absent_if_nil && options.is_strict;
        let may_be_nil = (element.is_nillable && !is_tolerated)
            || options.is_partial
            || variants.iter().any(Variant::is_nil);
        let mut attributes = variants.iter().flat_map(|it| &it.complex.attributes.uses);
        let has_required = attributes.clone().any(|attribute| attribute.is_required)
            || variants.iter().any(|variant| !variant.picks.is_empty());
        let reads_nil = attributes.any(|attribute| attribute.name.local == "nil");
        let usage = TypeUse {
            ty: element.ty.clone(),
            namespace: name.namespace.clone(),
            home: if name.namespace.is_empty() { &parent.home } else { &name.namespace }.clone(),
            has_optional_attributes: has_required && (may_be_nil || element.is_absent_if_empty),
            may_be_empty: element.is_absent_if_empty,
        };
        let holds_text = matches!(&variants[..], [only] if only.picks.is_empty()
            && matches!(only.complex.content, Content::Simple(_))
            && !self.skips_elements(only));
        Some(Declaration {
            name,
            ty: self.type_name(usage),
            doc: self.element_doc(particle, element, &parent.ty),
            is_nillable: may_be_nil
                || reads_nil
                || element.ty == TypeRef::Any
                || !options.is_strict,
            has_value: holds_text && !may_be_nil,
        })
    }

    /// A `default` would stand for an empty element, and not for an absent one, so it is only mentioned.
    fn element_doc(&self, particle: &Particle, element: &Element, owner: &TypeRef) -> String {
        let mut docs = words::element_docs(self.description, particle, element);
        let mut default = self.secrets.element_default(owner, element, particle.field.as_deref());
        if let TypeRef::Complex(id) = element.ty {
            let options = &self.description[id].options;
            docs.push(options.text_doc.clone());
            let of_text =
                self.secrets.element_default(&element.ty, element, options.text.as_deref());
            default = default.or(of_text);
        }
        let text = match default {
            Some(DefaultValue::Text(text)) => Some(text),
            Some(DefaultValue::Name { name, .. }) => Some(name.to_string()),
            Some(DefaultValue::Code(_)) | None => None,
        };
        docs.extend(text.map(|text| format!("The default is {}.", words::quoted(&text))));
        words::lines(docs)
    }

    /// The qualified name of the complex type for `usage`.
    fn type_name(&mut self, mut usage: TypeUse) -> String {
        let complex = match &usage.ty {
            TypeRef::Complex(id) => &self.description[*id],
            TypeRef::Any => {
                let usage = TypeUse::top(&usage.home);
                let definition = self.complex_type("", &usage);
                return self.files.define(&usage.home, "anything", definition);
            }
            TypeRef::Simple(simple) => {
                let definition = self.complex_type("", &usage);
                return self.files.define(
                    &usage.home,
                    &format!("{}.element", simple.name),
                    definition,
                );
            }
        };
        if complex.options.selector.as_ref().is_some_and(|selector| selector.is_by("type")) {
            // Every type that `xsi:type` may name derives from this one.
            return "xs:anyType".to_owned();
        }
        usage.has_optional_attributes &= !self.options.is_partial;
        if !self.names.contains_key(&usage) {
            let hint = if complex.name.is_empty() { "empty" } else { &complex.name };
            let name = self.files.reserve(&usage.home, hint);
            self.names.insert(usage.clone(), name.clone());
            self.waiting.push_back((name, usage.clone()));
        }
        self.files.prefixes.qualify(&self.names[&usage])
    }

    /// Gives each variant of a choice by `xsi:type` a type with the name that picks it.
    pub(super) fn reserve_xsi_types(&mut self) {
        let selectors = self.description.complex_types.iter().flat_map(|it| &it.options.selector);
        let mut types = BTreeMap::new();
        for alternative in selectors.filter(|it| it.is_by("type")).flat_map(|it| &it.alternatives) {
            self.identities.has_hidden_ids = true;
            let values = alternative.values.iter();
            for name in values.filter(|name| !name.local.is_empty() && name.namespace != XS) {
                let known = types.entry(name).or_insert(&alternative.ty);
                if *known != &alternative.ty {
                    *known = &TypeRef::Any;
                }
            }
        }
        let root = self.options.root_namespaces()[0];
        for (name, ty) in types {
            self.files.take(name);
            let mut usage = TypeUse { ty: ty.clone(), ..TypeUse::top(&name.namespace) };
            if !root.is_empty() {
                root.clone_into(&mut usage.namespace);
            }
            self.waiting.push_back((name.clone(), usage));
        }
    }

    /// The definition for `usage`, whose qualified name is `name`. It takes what any variant takes.
    pub(super) fn complex_type(&mut self, name: &str, usage: &TypeUse) -> Tag {
        let mut variants = self.description.variants(&usage.ty);
        let attributes = self.attributes(name, usage, &variants);
        variants.retain(|variant| !variant.is_nil());
        let definition = Tag::new("complexType");
        if let Some(base) = self.text_type(usage, &variants) {
            let extension = Tag::new("extension").with("base", base).children(attributes);
            return definition.child(Tag::new("simpleContent").child(extension));
        }
        let declared = self.declared_model(usage, &variants);
        let model = declared.allowed(&usage.home);
        self.note_children(name, &variants, &declared, &model);
        let content = match &model.kind {
            Kind::Group(..) => self.model(&model, name, &usage.home),
            _ => Tag::new("sequence").child(self.model(&model, name, &usage.home)),
        };
        let is_mixed = variants.iter().any(|variant| self.takes_text(variant));
        definition.with_if(is_mixed, "mixed", true).child(content).children(attributes)
    }

    fn skips_elements(&self, variant: &Variant<'_>) -> bool {
        let options = &variant.complex.options;
        options.has_inner_text || (options.unknown.elements && !self.options.is_strict)
    }

    fn takes_text(&self, variant: &Variant<'_>) -> bool {
        !matches!(variant.complex.content, Content::Elements(_))
            || (variant.complex.options.unknown.text && !self.options.is_strict)
    }

    /// The type of the text, if none of the `variants` has children.
    fn text_type(&mut self, usage: &TypeUse, variants: &[Variant<'_>]) -> Option<String> {
        // An element with no content at all could not even hold a line end.
        let empty = SimpleType::empty();
        let any = SimpleType::new(Builtin::Str);
        let mut types: Vec<&SimpleType> = Vec::new();
        for variant in variants {
            types.push(match &variant.complex.content {
                _ if self.skips_elements(variant) => return None,
                Content::Simple(simple) => simple,
                Content::Elements(it) | Content::Mixed(it) if !it.leaves().is_empty() => {
                    return None;
                }
                _ if self.takes_text(variant) => &any,
                _ => &empty,
            });
        }
        let has_attributes = variants.iter().any(|it| !it.complex.attributes.is_empty());
        if usage.may_be_empty || types.is_empty() || (self.options.is_partial && has_attributes) {
            types.push(&empty);
        }
        self.identities.has_hidden_ids |= types.iter().any(|simple| simple.has_ids());
        if types.iter().all(|simple| std::ptr::eq(*simple, &empty)) {
            return Some(self.simple_type(&usage.home, &empty));
        }
        Some(self.value_type(&usage.home, &types))
    }

    /// The children of `variants`, with one type for each name.
    fn declared_model(&mut self, usage: &TypeUse, variants: &[Variant<'_>]) -> Model {
        let mut branches = Vec::new();
        for variant in variants {
            let empty = Particle::empty();
            let particle = variant.complex.content.particle().unwrap_or(&empty);
            let parent = TypeUse { ty: variant.ty.clone(), ..usage.clone() };
            branches.push(if self.skips_elements(variant) {
                // No element can be declared beside a wildcard that takes its name.
                self.identities.has_hidden_ids = true;
                let min = (!particle.may_be_empty() && !self.options.is_partial).into();
                Model { occurs: Occurs { min, max: None }, kind: Kind::Any(Wildcard::ANY) }
            } else {
                self.particle(particle, &parent, &[])
            });
        }
        let mut model = Model::group(Compositor::Choice, Occurs::ONCE, branches);
        if usage.may_be_empty {
            model = model.optional();
        }
        let inconsistent = model.inconsistent_names();
        model.replace_elements(&mut |element| {
            if inconsistent.contains(&element.name) {
                self.identities.has_hidden_ids = true;
                let is_local = element.is_local_to(&usage.home);
                let home = if is_local { &usage.home } else { &element.name.namespace };
                let ty = self.type_name(TypeUse::top(home));
                *element = Rc::new(Declaration { ty, has_value: false, ..(**element).clone() });
            }
        });
        model
    }

    /// `docs` are those of the groups and choices around `particle`.
    fn particle(&mut self, particle: &Particle, parent: &TypeUse, docs: &[String]) -> Model {
        let mut occurs = particle.occurs;
        if self.options.is_partial {
            occurs.min = 0;
        }
        match &particle.term {
            Term::Element(id) => {
                let element = &self.description[*id];
                let mut branches = Vec::new();
                for name in element.names(&parent.namespace) {
                    branches.extend(self.declare(name, particle, parent).map(|mut declaration| {
                        declaration.doc = words::lines([docs, &[declaration.doc]].concat());
                        Model::once(Kind::Element(Rc::new(declaration)))
                    }));
                }
                let is_anywhere = element.spellings.iter().any(|it| it.namespace == Namespace::Any);
                if is_anywhere && !self.options.is_strict {
                    self.identities.has_hidden_ids = true;
                    let others = Wildcard::Not(vec![parent.namespace.clone()]);
                    branches.push(Model::once(Kind::Any(widened(&others, &parent.home))));
                }
                Model::group(Compositor::Choice, occurs, branches)
            }
            Term::Any(wildcard) => {
                let ty = particle.field.as_ref().map(|field| &field.wildcard_type);
                self.identities.has_hidden_ids |= ty.is_some_and(|ty| *ty != TypeRef::Any);
                Model { occurs, kind: Kind::Any(widened(wildcard, &parent.home)) }
            }
            Term::Group(compositor, items) => {
                let docs = [docs, &[particle.doc.to_string()]].concat();
                let items = items.iter().map(|item| self.particle(item, parent, &docs)).collect();
                // In a layer, its items are optional already.
                let is_once = self.options.is_partial && occurs.max == Some(1);
                Model::group(*compositor, if is_once { Occurs::ONCE } else { occurs }, items)
            }
        }
    }

    /// Prints a part of the content of the type `owner`, in the file `home`.
    fn model(&mut self, model: &Model, owner: &str, home: &str) -> Tag {
        let group = |content: Tag| Tag::new("group").child(Tag::new("sequence").child(content));
        let tag = match &model.kind {
            Kind::Element(element) if element.is_local_to(home) => {
                element.tag().with_if(element.name.namespace != home, "form", "unqualified")
            }
            // A global element would be a valid root, and a name can have only one.
            Kind::Element(element) => {
                let Name { namespace, local } = &element.name;
                self.files.import(home, namespace);
                Tag::new("group")
                    .with("ref", self.files.define(namespace, local, group(element.tag())))
            }
            Kind::Any(wildcard @ Wildcard::Not(uris))
                if !uris.is_empty() && wildcard.admits("") =>
            {
                Tag::new("choice").children(["##other", "##local"].map(|it| skipping("any", it)))
            }
            Kind::Any(wildcard) => skipping("any", &namespaces(wildcard)),
            Kind::Group(compositor, items) => {
                let name = match compositor {
                    Compositor::Sequence => "sequence",
                    Compositor::Choice => "choice",
                    Compositor::All => "all",
                };
                Tag::new(name).children(items.iter().map(|item| self.model(item, owner, home)))
            }
            Kind::Shared(inner) => {
                let definition = group(self.model(inner, owner, home));
                let hint = format!("{}.rest", chars::split_prefix(owner).1);
                Tag::new("group").with("ref", self.files.define(home, &hint, definition))
            }
        };
        tag.occurring(model.occurs)
    }
}

/// The wildcard `name`, which does not check what it takes.
pub(super) fn skipping(name: &'static str, namespaces: &str) -> Tag {
    Tag::new(name)
        .with_if(namespaces != "##any", "namespace", namespaces)
        .with("processContents", "skip")
}

/// The attribute `namespace` for a wildcard that has been [`widened`].
pub(super) fn namespaces(wildcard: &Wildcard) -> String {
    match wildcard {
        Wildcard::Not(_) if wildcard.admits("") => "##any".to_owned(),
        Wildcard::Not(_) => "##other".to_owned(),
        Wildcard::Only(uris) => {
            let uris = uris.iter().map(|uri| if uri.is_empty() { "##local" } else { uri });
            uris.collect::<Vec<_>>().join(" ")
        }
    }
}
