//! Merges lists. Items that have a key merge by it, and the others are replaced or added to.

use foldhash::{HashMap, HashMapExt};
use smallvec::SmallVec;

use super::{Elements, Merger};
use crate::config::content::{self, Few, Model, complex, is_list, is_nil};
use crate::config::key::{Key, KeyKind};
use crate::description::atom::ValueKey;
use crate::description::{Compositor, Field, Merge, Particle, Term, TypeRef};
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Kind};
use crate::tree::Element;

struct Item {
    /// One element, or those of one repetition of a group.
    elements: Elements,
    key: Option<Key>,
    /// Whether the key is all of the item, so that there is nothing to merge.
    is_whole: bool,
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
        let later = self.items(model, list, later);
        if !appends && later.iter().any(|item| item.key.is_none()) {
            for replaced in earlier.extract_if(.., |item| item.key.is_none()) {
                self.discard(&replaced.elements);
            }
        }
        // Items with equal keys pair in order.
        let mut places: HashMap<ValueKey, SmallVec<[usize; 1]>> =
            HashMap::with_capacity(earlier.len());
        for (index, item) in earlier.iter_mut().enumerate().rev() {
            if let Some(key) = item.key.take() {
                places.entry(key.bytes).or_default().push(index);
            }
        }
        let mut items: Vec<Elements> = earlier.into_iter().map(|item| item.elements).collect();
        for Item { elements, key, is_whole } in later {
            let key = key.unwrap_or_default();
            let place = places.get_mut(&key.bytes).and_then(SmallVec::pop);
            let mut before =
                place.map(|index| std::mem::take(&mut items[index])).unwrap_or_default();
            let removes = key.is_given && !is_whole && self.removes(model, list, &elements);
            if removes || is_whole {
                self.discard(&std::mem::take(&mut before));
            }
            match place {
                Some(_) if removes => self.discard(&elements),
                None if removes && key.is_invalid => self.errors.push(no_key_error(&elements[0])),
                // If a variable in its key is not set, that stays an error.
                None if removes => {}
                Some(index) => items[index] = self.occurrence(model, list, before, elements),
                None => items.push(self.occurrence(model, list, before, elements)),
            }
        }
        self.joined(model, list, items)
    }

    /// Whether `item` says that it is to be removed. In a group, an optional nil removes only itself.
    fn removes(&self, model: Model<'_>, list: &Particle, item: &[Element]) -> bool {
        let variant = item.first().and_then(|first| variant_of(model, list, first));
        let is_group = variant.is_some_and(|variant| !variant.items().is_empty());
        let may_be_nil = |element: &Element| match model.leaf_for(list, element).map(|it| &it.term)
        {
            Some(Term::Element(id)) => {
                let declared = &self.description[*id];
                let selector = complex(self.description, &declared.ty)
                    .and_then(|complex| complex.options.selector.as_ref());
                declared.is_nillable || selector.is_some_and(|selector| selector.is_by("nil"))
            }
            _ => false,
        };
        item.iter().any(|element| is_nil(element) && !(is_group && may_be_nil(element)))
    }

    /// The elements of all `items`. A group has no tags, so one that lacks its start could run into another.
    fn joined(&mut self, model: Model<'_>, list: &Particle, items: Vec<Elements>) -> Elements {
        let lengths: Vec<usize> = items.iter().map(Elements::len).collect();
        let mut all = Elements::with_capacity(items.len());
        items.into_iter().for_each(|item| all.extend(item));
        if list.items().is_empty() {
            return all;
        }
        let mut rest = &all[..];
        for length in lengths.into_iter().filter(|length| *length > 0) {
            if model.run_length(list, rest) > length {
                let name = tag(&rest[length].name.written);
                let message = format!("{name} would continue an item of another layer");
                let draft = Draft::new(Kind::UnexpectedElement, message)
                    .label(rest[length].span(), "")
                    .label(rest[0].span(), "that item");
                self.errors.push(draft.help("begin each item with its first element"));
                break;
            }
            rest = &rest[length..];
        }
        all
    }

    fn items(&self, model: Model<'_>, list: &'a Particle, elements: Elements) -> Vec<Item> {
        let mut items = Vec::with_capacity(elements.len());
        let mut rest = elements.into_iter();
        while !rest.as_slice().is_empty() {
            let length = model.run_length(list, rest.as_slice()).max(1);
            let elements = rest.by_ref().take(length).collect();
            let mut item = Item { elements, key: None, is_whole: false };
            self.identify(model, list, &mut item, items.len());
            items.push(item);
        }
        items
    }

    /// Gives the item at `index` its key, if it has one.
    fn identify(&self, model: Model<'_>, list: &'a Particle, item: &mut Item, index: usize) {
        let Some(field) = list.field.as_deref() else { return };
        if field.is_positional {
            item.key = Some(Key::of_position(index));
            return;
        }
        if let Some(choice) = field.group_type {
            super::migrate_all(item.elements.iter_mut(), &self.description[choice]);
        }
        let Some(variant) = variant_of(model, list, &item.elements[0]) else { return };
        let elements: Few<&Element> = item.elements.iter().collect();
        let key = |kind: &KeyKind| self.key(model, variant, &elements, *kind);
        item.key = KeyKind::declared(field.is_map).iter().find_map(key);
        // A set holds a value once, however many layers add it. A map whose key is not known loses no entry.
        if item.key.is_none() && (field.is_map || (field.is_unique && field.merge == Merge::Append))
        {
            item.key = key(&KeyKind::Whole);
            item.is_whole = true;
        }
    }

    /// The key of that `kind`, if `variant` has one. With no `elements`, it tells only that.
    fn key(
        &self,
        model: Model<'_>,
        variant: &Particle,
        elements: &[&Element],
        kind: KeyKind,
    ) -> Option<Key> {
        let mut key = Key::default();
        key.push_variant(variant);
        let parent = || Element::new(&format!("{{{}}}_", model.namespace));
        let ty = self.description.type_of(variant);
        let field = variant.field.as_deref();
        match (&variant.term, elements) {
            (Term::Group(..), _) => {
                self.keys.add_children(variant, &parent(), elements, kind, &mut key);
            }
            (_, [element, ..]) => self.keys.add_element(ty, field, element, kind, &mut key),
            (_, []) => self.keys.add_element(ty, field, &parent(), kind, &mut key),
        }
        key.is_declared.then_some(key)
    }

    /// Whether a wrapper of the type `ty` holds nothing but a list that a later layer replaces.
    pub(super) fn holds_only_plain_list(&self, ty: &TypeRef) -> bool {
        let particle = complex(self.description, ty).and_then(|complex| complex.content.particle());
        let slots = particle.map(content::slots).unwrap_or_default();
        let [list] = slots[..] else { return false };
        let is_plain =
            |field: &Field| field.merge == Merge::Replace && !field.is_map && !field.is_positional;
        is_list(list) && list.field.as_deref().is_some_and(is_plain) && !self.has_key(list)
    }

    /// Whether some variant of the items of `list` declares a key.
    fn has_key(&self, list: &Particle) -> bool {
        if list.is(Compositor::Choice) {
            return list.items().iter().any(|variant| self.has_key(variant));
        }
        let model = Model { description: self.description, namespace: "" };
        KeyKind::declared(false).iter().any(|kind| self.key(model, list, &[], *kind).is_some())
    }
}

fn no_key_error(item: &Element) -> Draft {
    let name = tag(&item.name.written);
    Draft::new(Kind::InvalidValue, format!("{name} is nil, but its key is incomplete or invalid"))
        .label(item.span(), "")
        .help("give the whole key of the item that is to be removed")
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
