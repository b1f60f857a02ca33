//! Merges lists. Items that have a key merge by it, and the others are replaced or added to.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};
use smallvec::SmallVec;

use super::{Elements, Merger};
use crate::config::content::{
    self, Few, Model, alternative, complex, find_attribute, is_list, is_nil,
};
use crate::description::{
    Attribute, Builtin, Category, ComplexType, Compositor, Content, DefaultValue, Description,
    Field, Merge, Particle, SimpleType, TypeRef,
};
use crate::tree::Element;
use crate::value::{Value, xs};

/// The elements of one item: one, or those of one repetition of a group.
type Item = Elements;

/// Which parameters of an item are its key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KeyKind {
    /// The first of an entry of a map.
    Entry,
    Marked,
    Id,
}

/// The key of an item, while it is put together.
#[derive(Default)]
struct Key {
    text: String,
    /// The address of its particle, as items of different variants are different items.
    variant: usize,
    /// Whether the type of the item has a key, and whether the item gives a part of it.
    is_declared: bool,
    is_given: bool,
}

impl Key {
    fn add(&mut self, value: Option<&str>, field: Option<&Field>, ty: Option<&SimpleType>) {
        self.is_declared = true;
        self.is_given |= value.is_some();
        let default = match field.and_then(|field| field.default.as_ref()) {
            Some(DefaultValue::Text(text)) => Some(text.as_str()),
            _ => None,
        };
        // XML forbids these two characters, so no value has them.
        match value.or(default) {
            Some(value) => {
                let value = ty.map_or(value.into(), |ty| canonical(ty, value));
                self.text.reserve(value.len() + 1);
                self.text.extend([&*value, "\0"]);
            }
            None => self.text.push('\u{1}'),
        }
    }
}

impl KeyKind {
    /// Those that an item may have, the strongest first.
    fn all(is_entry: bool) -> &'static [Self] {
        if is_entry { &[Self::Entry] } else { &[Self::Marked, Self::Id] }
    }

    fn selects(self, field: Option<&Field>, ty: Option<&SimpleType>) -> bool {
        match self {
            Self::Entry => field.is_some_and(|field| field.is_entry_key),
            Self::Marked => field.is_some_and(|field| field.is_key),
            Self::Id => ty.is_some_and(|ty| {
                ty.builtin() == Some(Builtin::Id)
                    || ty.identity.as_ref().is_some_and(|it| !it.is_reference)
            }),
        }
    }
}

pub(super) fn is_key(attribute: &Attribute, is_of_entry: bool) -> bool {
    KeyKind::all(is_of_entry)
        .iter()
        .any(|kind| kind.selects(attribute.field.as_deref(), Some(&attribute.ty)))
}

impl<'a> Merger<'a> {
    pub(super) fn list(
        &mut self,
        model: Model<'_>,
        list: &'a Particle,
        earlier: Elements,
        later: Elements,
    ) -> Elements {
        let appends = list.field.as_ref().is_some_and(|field| field.merge == Merge::Append);
        let mut earlier = self.items(model, list, earlier);
        let mut later = self.items(model, list, later);
        if !appends && later.iter().any(|(key, _)| key.is_none()) {
            for (_, replaced) in earlier.extract_if(.., |(key, _)| key.is_none()) {
                self.discard(&replaced);
            }
        }
        // Items with equal keys pair in order.
        let mut places: HashMap<(usize, String), SmallVec<[usize; 1]>> =
            HashMap::with_capacity(earlier.len());
        for (index, (key, _)) in earlier.iter_mut().enumerate().rev() {
            if let Some(key) = key.take() {
                places.entry((key.variant, key.text)).or_default().push(index);
            }
        }
        let mut items: Vec<Item> = earlier.into_iter().map(|(_, item)| item).collect();
        for (key, item) in later.drain(..) {
            let is_given = key.as_ref().is_some_and(|key| key.is_given);
            let place = key.and_then(|key| places.get_mut(&(key.variant, key.text))?.pop());
            let before = place.map(|index| std::mem::take(&mut items[index])).unwrap_or_default();
            if is_given && item.iter().any(is_nil) {
                self.discard(&before);
                self.discard(&item);
                continue;
            }
            let merged = self.occurrence(model, list, before, item);
            match place {
                Some(index) => items[index] = merged,
                None => items.push(merged),
            }
        }
        let mut merged = Elements::with_capacity(items.len());
        items.into_iter().for_each(|item| merged.extend(item));
        merged
    }

    /// The items of `list`, each with its key if its type has one.
    fn items(
        &self,
        model: Model<'_>,
        list: &'a Particle,
        elements: Elements,
    ) -> Vec<(Option<Key>, Item)> {
        let mut items = Vec::with_capacity(elements.len());
        let mut rest = elements.into_iter();
        while !rest.as_slice().is_empty() {
            let length = model.run_length(list, rest.as_slice()).max(1);
            let mut item: Item = rest.by_ref().take(length).collect();
            items.push((self.key(model, list, &mut item, items.len()), item));
        }
        items
    }

    fn key(
        &self,
        model: Model<'_>,
        list: &'a Particle,
        item: &mut Item,
        index: usize,
    ) -> Option<Key> {
        let field = list.field.as_deref()?;
        if field.is_positional {
            return Some(Key {
                text: index.to_string(),
                variant: 0,
                is_declared: true,
                is_given: true,
            });
        }
        let model = Model { description: self.description, namespace: model.namespace };
        if let Some(choice) = field.group_type {
            super::migrate_all(item.iter_mut(), &self.description[choice]);
        }
        let particle = variant_of(model, list, item.first()?)?;
        for &kind in KeyKind::all(field.is_map) {
            let mut key = Key::default();
            if particle.items().is_empty() {
                add_element_key(
                    model.description,
                    model.type_of(particle),
                    &mut item[0],
                    kind,
                    &mut key,
                );
            } else {
                add_children_key(model, particle, &item.iter().collect::<Few<_>>(), kind, &mut key);
            }
            if key.is_declared {
                return Some(Key { variant: std::ptr::from_ref(particle).addr(), ..key });
            }
        }
        // A set holds a value once, however many layers add it.
        let ty = self.description.text_type(model.type_of(particle))?;
        (field.is_unique && field.merge == Merge::Append).then(|| {
            let mut key = Key::default();
            key.add(Some(&item[0].text()), None, Some(ty));
            key
        })
    }

    /// Whether a wrapper of the type `ty` holds nothing but a list that a later layer replaces.
    pub(super) fn holds_only_plain_list(&self, ty: &TypeRef) -> bool {
        let particle = complex(self.description, ty).and_then(|complex| complex.content.particle());
        let slots = particle.map(content::slots).unwrap_or_default();
        let [list] = slots[..] else { return false };
        let is_plain =
            |field: &Field| field.merge == Merge::Replace && !field.is_map && !field.is_positional;
        let model = Model { description: self.description, namespace: "" };
        let has_key = |leaf: &&Particle| {
            KeyKind::all(false).iter().any(|&kind| {
                let mut key = Key::default();
                add_element_key(
                    self.description,
                    model.type_of(leaf),
                    &mut Element::new("_"),
                    kind,
                    &mut key,
                );
                key.is_declared
                    || (list.items().len() > 1 && kind.selects(leaf.field.as_deref(), None))
            })
        };
        is_list(list)
            && list.field.as_deref().is_some_and(is_plain)
            && !list.leaves().iter().any(has_key)
    }
}

/// The element, wildcard or group that is the item which begins with `first`.
fn variant_of<'p>(
    model: Model<'_>,
    particle: &'p Particle,
    first: &Element,
) -> Option<&'p Particle> {
    if !particle.is(Compositor::Choice) {
        return Some(particle);
    }
    let branches: Few<&Particle> = particle.items().iter().collect();
    let index = model.assign(&branches, [first].into_iter())[0]?;
    variant_of(model, branches[index], first)
}

fn add_element_key(
    description: &Description,
    ty: &TypeRef,
    element: &mut Element,
    kind: KeyKind,
    key: &mut Key,
) {
    let Some(complex) = complex(description, ty) else { return };
    if element.span().has_place() {
        super::migrate_all([&mut *element].into_iter(), complex);
    }
    let Some(selector) = &complex.options.selector else {
        return add_record_key(description, complex, element, kind, key);
    };
    // An item that does not name its variant is found by the key that the variants have.
    let own = alternative(selector, element);
    for variant in own.into_iter().chain(&selector.alternatives) {
        if !key.is_declared {
            add_element_key(description, &variant.ty, element, kind, key);
        }
    }
}

fn add_record_key(
    description: &Description,
    complex: &ComplexType,
    element: &Element,
    kind: KeyKind,
    key: &mut Key,
) {
    if kind.selects(complex.options.name.as_deref(), None) {
        key.add(Some(element.name()), None, None);
    }
    for declared in &complex.attributes.uses {
        let field = declared.field.as_deref();
        if kind.selects(field, Some(&declared.ty)) {
            let value = find_attribute(element, &declared.spellings).map(|it| it.value());
            key.add(value, field, Some(&declared.ty));
        }
    }
    match &complex.content {
        Content::Simple(ty) if kind.selects(complex.options.text.as_deref(), Some(ty)) => {
            key.add(Some(&element.text()), None, Some(ty));
        }
        Content::Simple(_) => {}
        // An entry has one key.
        Content::Elements(_) | Content::Mixed(_) if kind == KeyKind::Entry && key.is_declared => {}
        Content::Elements(particle) | Content::Mixed(particle) => {
            let model = Model { description, namespace: element.name.uri() };
            add_children_key(model, particle, &element.children().collect::<Few<_>>(), kind, key);
        }
    }
}

fn add_children_key(
    model: Model<'_>,
    particle: &Particle,
    children: &[&Element],
    kind: KeyKind,
    key: &mut Key,
) {
    for item in particle.items() {
        let field = item.field.as_deref();
        let ty = model.type_of(item);
        let text_type = model.description.text_type(ty).map(|simple| &**simple);
        let own = || children.iter().copied().filter(|child| model.leaf_for(item, child).is_some());
        if kind.selects(field, text_type) {
            let texts: Vec<Cow<'_, str>> = own().map(Element::text).collect();
            if texts.is_empty() {
                key.add(None, field, text_type);
            }
            texts.iter().for_each(|text| key.add(Some(text), field, text_type));
        } else if let (None, Some(wrapper)) = (field, complex(model.description, ty))
            && let Some(content) = wrapper.content.particle()
        {
            let inner: Vec<&Element> = own().flat_map(Element::children).collect();
            add_children_key(model, content, &inner, kind, key);
        } else if !is_list(item) && kind != KeyKind::Entry {
            add_children_key(model, item, children, kind, key);
        }
    }
}

/// One spelling for all texts that are the same value of `ty`.
fn canonical<'t>(ty: &SimpleType, text: &'t str) -> Cow<'t, str> {
    let text = ty.white_space().apply(text);
    let spelling = match ty.category() {
        Some(Category::Integer(..)) => xs::Integer::parse(&text).ok().map(|it| it.to_string()),
        Some(Category::Boolean) => bool::parse(&text).ok().map(|it| it.to_string()),
        _ => None,
    };
    spelling.map_or(text, Cow::Owned)
}
