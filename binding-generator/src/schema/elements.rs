//! The type that an element is read as.

use xmlbind::description::{
    Attributes, Builtin, ComplexId, ComplexType, Content, ElementId, Name, SimpleRef, TypeRef,
    Wildcard,
};

use super::values::{is_usual, respells};
use super::{Held, Key, Translator};
use crate::output::{Body, Declaration, Kind, Member, Type, XS, XSI};

impl Translator<'_> {
    /// A parameter or variant for one such element.
    pub(super) fn element(&mut self, kind: Kind, id: ElementId) -> Member {
        let element = &self.description[id];
        let held = match (&element.ty, self.by_type(id)) {
            (_, Some(choice)) => choice,
            (TypeRef::Complex(complex), None) => self.complex(*complex, id),
            (TypeRef::Simple(simple), None) => self.simple(simple, id),
            (TypeRef::Any, None) if element.is_nillable => {
                let wildcard = Some(Wildcard::Not(Vec::new()));
                let attributes = Attributes { wildcard, ..Attributes::default() };
                self.or_nil(
                    Type::ELEMENT,
                    &ComplexType {
                        name: "element".to_owned(),
                        attributes,
                        ..ComplexType::default()
                    },
                )
            }
            (TypeRef::Any, None) => Held::plain(Type::ELEMENT),
        };
        if let Some(declared) = held.ty.declared() {
            self.elements.entry(declared).or_default().push(id);
        }
        held.in_member(Member {
            doc: element.doc.clone(),
            ..Member::named(kind, &element.name, None)
        })
    }

    fn constraint_key(&self, element: ElementId) -> Option<(String, bool)> {
        self.description[element].constraint.as_ref().map(|it| (it.value.text.clone(), it.is_fixed))
    }

    /// The choice by `xsi:type` for an element, if it needs one.
    fn by_type(&mut self, id: ElementId) -> Option<Held> {
        let description = self.description;
        let element = &self.description[id];
        let TypeRef::Complex(own) = element.ty else { return None };
        let usage = (
            element.ty.clone(),
            element.block.clone(),
            element.is_nillable,
            self.constraint_key(id),
        );
        if let Some(choice) = self.derived.get(&usage) {
            return Some(choice.clone());
        }
        let types = self.substitutions.types_of(element)?;
        let key = Key::Derived(
            [&[own], &types[..]].concat(),
            element.is_nillable,
            self.constraint_key(id),
        );
        let choice = Held::declared(self.once(key, |this| {
            let members = types.into_iter().map(|it| this.derived_variant(it, id)).collect();
            this.choice_by_type(&description[own].name, &description[own].namespace, id, members)
        }));
        self.derived.insert(usage, choice.clone());
        Some(choice)
    }

    /// The variant for an `element` that has the type `complex`.
    fn derived_variant(&mut self, complex: ComplexId, element: ElementId) -> Member {
        let definition = &self.description[complex];
        let plain = (self.description[element].ty == TypeRef::Complex(complex)).then(Name::default);
        let names = plain.into_iter().chain(definition.global_name.clone()).collect();
        let variant = Member { names, ..Member::new(Kind::Variant, &definition.name, None) };
        self.complex(complex, element).in_member(variant)
    }

    /// The choice for an `element` whose own type is `name`, of the schema for `namespace`.
    fn choice_by_type(
        &self,
        name: &str,
        namespace: &str,
        element: ElementId,
        members: Vec<Member>,
    ) -> Declaration {
        let doc = format!("{name} or a type that derives from it, as xsi:type says.");
        let body = Body::Choice(Some(Name::new(XSI, "type")));
        let context =
            if self.description[element].is_nillable { "nillable" } else { "" }.to_owned();
        let namespace = namespace.to_owned();
        Declaration {
            members,
            doc,
            context,
            namespace,
            ..Declaration::new(&format!("any {name}"), body)
        }
    }

    /// An element of a simple type, to which `xsi:type` may add attributes.
    fn simple(&mut self, simple: &SimpleRef, id: ElementId) -> Held {
        let description = self.description;
        let element = &description[id];
        let extensions = self.substitutions.extensions_of(element, simple);
        if extensions.is_empty() || simple.builtin() == Some(Builtin::AnySimpleType) {
            return self.text_only(simple, id);
        }
        let key = Key::Extended(simple.clone(), element.is_nillable, self.constraint_key(id));
        Held::declared(self.once(key, |this| {
            let namespace = if super::is_builtin(simple) { XS } else { &simple.namespace };
            let names = vec![Name::default(), Name::new(namespace, &simple.name)];
            let plain = Member { names, ..Member::new(Kind::Variant, &simple.name, None) };
            let mut members = vec![this.text_only(simple, id).in_member(plain)];
            members.extend(extensions.into_iter().map(|it| this.derived_variant(it, id)));
            // A simple type that derives from it.
            members.push(Member::new(Kind::Variant, "other", Some(Type::ELEMENT)));
            this.choice_by_type(&simple.name, &simple.namespace, id, members)
        }))
    }

    fn complex(&mut self, mut id: ComplexId, element: ElementId) -> Held {
        let description = self.description;
        while let (true, TypeRef::Complex(base)) =
            (description[id].is_like_base, &description[id].base)
        {
            id = *base;
        }
        let complex = &description[id];
        let is_nillable = description[element].is_nillable;
        let nillable = |ty: Type| Held::plain(if is_nillable { ty.within("Nillable") } else { ty });
        let value = match &complex.content {
            Content::Simple(simple) if complex.attributes.is_empty() => {
                return self.text_only(simple, element);
            }
            Content::Mixed(it) if complex.attributes.is_empty() && it.leaves().is_empty() => {
                return nillable(Type::STRING);
            }
            Content::Elements(it)
                if complex.attributes.is_empty()
                    && it.size() == 1
                    && it.may_be_empty()
                    && it.leaves().is_empty() =>
            {
                return nillable(Type::Builtin("()"));
            }
            Content::Simple(_) => self.constraint_key(element),
            _ => None,
        };
        let source = value.is_some().then_some(element);
        let count = self.module.declarations.len();
        let record = self.once(Key::Record(id, value), |_| {
            let doc = if complex.doc.is_empty() && complex.global_name.is_none() {
                &description[element].doc
            } else {
                &complex.doc
            };
            let name = source.map_or(&complex.name, |it| &description[it].name.local);
            let doc = doc.clone();
            let context = complex.context.clone();
            let namespace = complex.namespace.clone();
            Declaration { doc, context, namespace, ..Declaration::new(name, Body::Record(None)) }
        });
        if record.0 >= count {
            self.unfilled.push_back((record, id, source));
        }
        if !is_nillable || complex.attributes.is_empty() {
            return nillable(Type::Declared(record));
        }
        self.or_nil(Type::Declared(record), complex)
    }

    /// `value`, or a nil element that keeps the attributes of `complex`.
    fn or_nil(&mut self, value: Type, complex: &ComplexType) -> Held {
        let declaration = |word: &str, body: Body, members: Vec<Member>| Declaration {
            members,
            context: complex.context.clone(),
            ..Declaration::new(&format!("{word} {}", complex.name), body)
        };
        let variant = |name: &str, ty: Type, values: &[&str]| Member {
            names: values.iter().map(|it| Name::new("", it)).collect(),
            ..Member::new(Kind::Variant, name, Some(ty))
        };
        Held::declared(self.once(Key::Nillable(value.clone()), |this| {
            let attributes = this.attributes(&complex.attributes, &complex.name);
            let nil = this.module.add(declaration("nil", Body::Record(None), attributes));
            let variants = vec![
                variant("Value", value, &["", "false", "0"]),
                variant("Nil", Type::Declared(nil), &["true", "1"]),
            ];
            declaration("nillable", Body::Choice(Some(Name::new(XSI, "nil"))), variants)
        }))
    }

    /// An element with no attributes.
    fn text_only(&mut self, simple: &SimpleRef, id: ElementId) -> Held {
        let element = &self.description[id];
        let mut held = self.text(simple, Some(id));
        // Without its `xsi:type`, such a value would lose its meaning.
        let is_untyped = simple.builtin() == Some(Builtin::AnySimpleType);
        if is_untyped || (element.is_nillable && element.constraint.is_some()) {
            let ty = Some(Type::Builtin("QName").within("Option"));
            let ty =
                is_untyped.then(|| Member::named(Kind::Attribute, &Name::new(XSI, "type"), ty));
            let members = ty
                .into_iter()
                .chain([held.in_member(Member::new(Kind::Text, "value", None))])
                .collect();
            let record = Declaration::new(&element.name.local, Body::Record(None));
            held = Held::declared(self.module.add(Declaration {
                members,
                context: element.context.clone(),
                ..record
            }));
        } else if element.is_nillable && held.converter.is_some() {
            held = Held::plain(self.value_alone(simple));
        }
        if element.is_nillable { Held { ty: held.ty.within("Nillable"), ..held } } else { held }
    }

    /// The text of an element, which may have a default or fixed value.
    pub(super) fn text(&mut self, simple: &SimpleRef, element: Option<ElementId>) -> Held {
        let element = element.map(|id| &self.description[id]);
        let Some((element, constraint)) =
            element.and_then(|it| Some((it, it.constraint.as_ref()?)))
        else {
            return self.value(simple);
        };
        let simple = self.constrained(simple, constraint, &element.name.local, &element.context);
        let mut held = self.value(&simple);
        // libxml2 compares a fixed value with an element's text as it is spelt.
        let is_respelled = respells(&simple) || !is_usual(&simple, &constraint.value.text);
        if constraint.is_fixed && !simple.has_names() && is_respelled {
            held = Held::plain(self.value_alone(&simple).within("Verbatim"));
        }
        // A name in the schema would be resolved with the prefixes of the document.
        if !constraint.value.text.is_empty()
            && !simple.has_names()
            && simple.accepts(&constraint.value.text)
        {
            if held.converter.is_some() {
                held = Held::plain(self.value_alone(&simple));
            }
            held.options.push(format!(
                "if_empty = exactly {:?}",
                simple.normalized(&constraint.value.text)
            ));
        }
        held
    }
}
