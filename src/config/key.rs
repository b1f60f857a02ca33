//! Tells which items of a list are the same item, by the values of their keys and not by their spelling.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::content::{self, Few, Model, alternative, complex, find_attribute, is_list, is_nil};
use crate::description::atom::{ValueKey, ValueScope};
use crate::description::{
    Attribute, Builtin, Category, ComplexType, Compositor, Content, DefaultValue, Description,
    Field, Name, Particle, SimpleRef, TypeRef,
};
use crate::tree::{Element, Node};
use crate::value::{Context, with_context};

/// Which parameters of an item are its key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KeyKind {
    /// The first of an entry of a map.
    Entry,
    Marked,
    Id,
    /// All of them, as in the item of a set, or in a record that is a key.
    Whole,
}

impl KeyKind {
    /// Those that an item may declare, the strongest first.
    pub(super) fn declared(is_entry: bool) -> &'static [Self] {
        &[Self::Entry, Self::Marked, Self::Id][usize::from(!is_entry)..]
    }

    pub(super) fn is_key(attribute: &Attribute, is_of_entry: bool) -> bool {
        let selects = |kind: &Self| kind.selects(attribute.field.as_deref(), Some(&attribute.ty));
        Self::declared(is_of_entry).iter().any(selects)
    }

    pub(super) fn selects(self, field: Option<&Field>, ty: Option<&SimpleRef>) -> bool {
        match self {
            Self::Entry => field.is_some_and(|field| field.is_entry_key),
            Self::Marked => field.is_some_and(|field| field.is_key),
            Self::Id => ty.is_some_and(|ty| {
                ty.builtin() == Some(Builtin::Id)
                    || ty.identity.as_ref().is_some_and(|it| !it.is_reference)
            }),
            Self::Whole => true,
        }
    }
}

/// The key of an item, while it is put together.
#[derive(Default)]
pub(super) struct Key {
    /// Equal for equal keys.
    pub(super) bytes: ValueKey,
    /// Whether the type of the item has a key.
    pub(super) is_declared: bool,
    /// Whether the item gives a part of it.
    pub(super) is_given: bool,
    /// Whether a part is invalid, or is required and absent.
    pub(super) is_invalid: bool,
}

impl Key {
    pub(super) fn of_position(index: usize) -> Self {
        let mut key = Self { is_declared: true, is_given: true, ..Self::default() };
        key.push(b'#', &index.to_le_bytes());
        key
    }

    /// Items and parts of different variants differ, whatever they hold.
    pub(super) fn push_variant<T>(&mut self, variant: &T) {
        self.push(b'|', &std::ptr::from_ref(variant).addr().to_le_bytes());
    }

    /// The tag and the length keep one part from running into the next.
    fn push(&mut self, tag: u8, bytes: &[u8]) {
        self.bytes.push(tag);
        self.bytes.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(bytes);
    }

    /// Adds `element` as it is written, for a type that has no description.
    fn push_tree(&mut self, element: &Element) {
        self.push(b'<', element.expanded_name().as_bytes());
        self.push_attributes(element, &[]);
        for node in element.nodes() {
            match node {
                Node::Text(text) => self.push(b't', text.as_bytes()),
                Node::Element(child) => self.push_tree(child),
            }
        }
        self.push(b'>', &[]);
    }

    /// Adds the attributes of `element` that are not `declared`.
    fn push_attributes(&mut self, element: &Element, declared: &[Attribute]) {
        let mut others: Vec<_> = element.attributes().iter().collect();
        others.retain(|it| !declared.iter().any(|known| content::is_named(&known.spellings, it)));
        others.sort_by_key(|attribute| attribute.name.identity());
        for attribute in others {
            self.push(b'@', attribute.expanded_name().as_bytes());
            self.push(b't', attribute.value().as_bytes());
        }
    }
}

/// Reads keys.
#[derive(Clone, Copy)]
pub(super) struct KeyReader<'a> {
    pub(super) description: &'a Description,
    /// That of the binder, which a converter may need.
    pub(super) context: &'a Context,
}

/// One place for a value: an attribute, a text, or a name.
#[derive(Clone, Copy)]
pub(super) struct ValuePlace<'a> {
    pub(super) field: Option<&'a Field>,
    pub(super) ty: &'a SimpleRef,
    /// The element whose prefixes the value may use.
    pub(super) holder: &'a Element,
}

impl KeyReader<'_> {
    /// Whether `text`, or the default in its absence, is the same value as `other`.
    pub(super) fn is_same(self, place: ValuePlace<'_>, text: Option<&str>, other: &str) -> bool {
        let bytes = |text| {
            let mut key = Key::default();
            self.add_value(place, text, &mut key);
            key.bytes
        };
        bytes(text) == bytes(Some(other))
    }

    fn add_value(self, place: ValuePlace<'_>, text: Option<&str>, key: &mut Key) {
        key.is_declared = true;
        key.is_given |= text.is_some();
        let default = place.field.and_then(|field| field.default.as_ref());
        let (text, scope): (&str, &dyn ValueScope) = match (text, default) {
            (Some(text), _) => (text, place.holder),
            (None, Some(DefaultValue::Text(text))) => (text, place.holder),
            (None, Some(DefaultValue::Name { name, .. })) => (&name.local, name),
            (None, Some(DefaultValue::Code(_)) | None) => return key.push(b'-', &[]),
        };
        // The schema type says all of strings and integers, and only it is given the prefixes in scope.
        let is_plain = place.ty.name == Builtin::Str.name()
            || matches!(place.ty.category(), Some(Category::Integer(..)))
            || place.ty.has_names();
        let respeller = place.field.and_then(|field| field.respeller).filter(|_| !is_plain);
        let respelled = respeller.map(|it| with_context(text, self.context, it.0));
        let spelling = match &respelled {
            Some(Ok(Some(spelling))) => spelling,
            _ => text,
        };
        let checker = place.ty.checker();
        let is_accepted = checker.accepts(spelling, scope);
        key.is_invalid |= respelled.as_ref().map_or(!is_accepted, Result::is_err);
        if is_accepted {
            key.push(b'v', &checker.key(spelling, scope));
        } else {
            key.push(b't', place.ty.white_space().apply(spelling).as_bytes());
        }
    }

    /// Adds the parts of `element` that `kind` selects.
    pub(super) fn add_element(
        self,
        ty: &TypeRef,
        field: Option<&Field>,
        element: &Element,
        kind: KeyKind,
        key: &mut Key,
    ) {
        let is_whole = kind == KeyKind::Whole;
        key.is_declared |= is_whole;
        let complex = match ty {
            TypeRef::Complex(id) => &self.description[*id],
            _ if !is_whole => return,
            _ if is_nil(element) => return key.push(b'-', &[]),
            TypeRef::Any => return key.push_tree(element),
            TypeRef::Simple(ty) => {
                let place = ValuePlace { field, ty, holder: element };
                return self.add_value(place, Some(&element.text()), key);
            }
        };
        let mut element = Cow::Borrowed(element);
        if element.span().has_place() && !content::is_current(&element, complex) {
            // The check of its layer reports an element that cannot be migrated.
            key.is_invalid |= content::migrate(element.to_mut(), complex).is_err();
        }
        let Some(selector) = &complex.options.selector else {
            return self.add_record(complex, field, &element, kind, key);
        };
        let own = alternative(selector, &element);
        if is_whole {
            let Some(own) = own else { return key.push_tree(&element) };
            key.push_variant(own);
            return self.add_element(&own.ty, None, &element, kind, key);
        }
        // An item that does not name its variant is found by the key that the variants have.
        for variant in own.into_iter().chain(&selector.alternatives) {
            if !key.is_declared {
                self.add_element(&variant.ty, None, &element, kind, key);
            }
        }
    }

    fn add_record(
        self,
        complex: &ComplexType,
        field: Option<&Field>,
        element: &Element,
        kind: KeyKind,
        key: &mut Key,
    ) {
        let options = &complex.options;
        let place = |field, ty| ValuePlace { field, ty, holder: element };
        if let Some(ty) = &options.name_type
            && kind.selects(options.name.as_deref(), None)
        {
            let name = if ty.has_names() { &element.name.written } else { element.name() };
            self.add_value(place(options.name.as_deref(), ty), Some(name), key);
        }
        for declared in &complex.attributes.uses {
            let field = declared.field.as_deref();
            if kind.selects(field, Some(&declared.ty)) {
                let value = find_attribute(element, &declared.spellings).map(|it| it.value());
                key.is_invalid |= value.is_none() && declared.is_required;
                self.add_value(place(field, &declared.ty), value, key);
            }
        }
        if kind == KeyKind::Whole && complex.attributes.wildcard.is_some() {
            key.push_attributes(element, &complex.attributes.uses);
        }
        match &complex.content {
            Content::Simple(ty) if kind.selects(options.text.as_deref(), Some(ty)) => {
                let field = options.text.as_deref().or(field);
                let text = element.text();
                let is_default = text.is_empty() && has_default(options.text.as_deref());
                self.add_value(place(field, ty), Some(&*text).filter(|_| !is_default), key);
            }
            Content::Simple(_) => {}
            Content::Mixed(_) if kind == KeyKind::Whole => key.push_tree(element),
            Content::Elements(particle) | Content::Mixed(particle) => {
                let children: Few<&Element> = element.children().collect();
                self.add_children(particle, element, &children, kind, key);
            }
        }
    }

    /// Adds those of `children` that `kind` selects. They are one occurrence of `particle` in `parent`.
    pub(super) fn add_children(
        self,
        particle: &Particle,
        parent: &Element,
        children: &[&Element],
        kind: KeyKind,
        key: &mut Key,
    ) {
        let model = Model { description: self.description, namespace: parent.name.uri() };
        let slots = if particle.is(Compositor::Choice) {
            particle.items().iter().collect()
        } else {
            content::slots(particle)
        };
        let places = LazyCell::new(|| model.assign(&slots, children.iter().copied()));
        let mut waiting: Few<_> = particle.items().iter().rev().map(|item| (item, kind)).collect();
        while let Some((item, kind)) = waiting.pop() {
            let field = item.field.as_deref();
            let is_selected =
                kind.selects(field, self.description.text_type(self.description.type_of(item)));
            let Some(slot) = slots.iter().position(|slot| std::ptr::eq(*slot, item)) else {
                // The first parameter of a group is no key, unless the group is.
                if is_selected || kind != KeyKind::Entry {
                    let kind = if is_selected { KeyKind::Whole } else { kind };
                    waiting.extend(item.items().iter().rev().map(|item| (item, kind)));
                }
                continue;
            };
            let own = || -> Few<&Element> {
                let placed = children.iter().zip(places.iter());
                placed.filter(|(_, place)| **place == Some(slot)).map(|(it, _)| *it).collect()
            };
            let wrapper = complex(self.description, self.description.type_of(item))
                .filter(|_| field.is_none());
            if let Some(content) = wrapper.and_then(|wrapper| wrapper.content.particle()) {
                let own = own();
                let inner: Few<&Element> = own.iter().flat_map(|it| it.children()).collect();
                self.add_children(content, own.first().unwrap_or(&parent), &inner, kind, key);
            } else if is_selected {
                let own = own();
                let is_required = item.occurs.min > 0 && !particle.is(Compositor::Choice);
                key.is_invalid |= own.is_empty() && is_required;
                self.add_slot(model, item, parent, &own, key);
            } else if !is_list(item) && !item.items().is_empty() && kind != KeyKind::Entry {
                self.add_children(item, parent, &own(), kind, key);
            }
        }
    }

    /// Adds all that `slot` has taken.
    fn add_slot(
        self,
        model: Model<'_>,
        slot: &Particle,
        parent: &Element,
        taken: &[&Element],
        key: &mut Key,
    ) {
        key.is_declared = true;
        key.is_given |= !taken.is_empty();
        key.push(b'(', &[]);
        for element in taken {
            let Some(leaf) = model.leaf_for(slot, element) else { continue };
            if !std::ptr::eq(leaf, slot) {
                key.push_variant(leaf);
            }
            let field = leaf.field.as_deref();
            self.add_element(self.description.type_of(leaf), field, element, KeyKind::Whole, key);
        }
        if let ([], Some(ty)) = (taken, self.description.text_type(self.description.type_of(slot)))
        {
            let place = ValuePlace { field: slot.field.as_deref(), ty, holder: parent };
            self.add_value(place, None, key);
        }
        key.push(b')', &[]);
    }
}

fn has_default(field: Option<&Field>) -> bool {
    let default = field.and_then(|field| field.default.as_ref());
    matches!(default, Some(DefaultValue::Text(_) | DefaultValue::Name { .. }))
}

/// The scope in which its local name stands for it.
impl ValueScope for Name {
    fn namespace(&self, _: &str) -> Option<&str> {
        Some(&self.namespace)
    }
}

impl ValueScope for Element {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.resolve_prefix(prefix).or(prefix.is_empty().then_some(""))
    }
}
