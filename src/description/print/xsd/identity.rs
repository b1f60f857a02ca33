//! Identity constraints. They say what a content model cannot: that the items of a set or the keys of a
//! map differ, that a child in any order occurs once, and that references have their ids.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::Printer;
use super::complex::Declaration;
use super::files::{Tag, as_name};
use super::model::Model;
use crate::description::print::names;
use crate::description::print::variants::Variant;
use crate::description::{
    Attribute, Category, Content, Element, Field, Identity, Name, Occurs, Particle, SimpleType,
    Term, TypeRef,
};

/// How many paths from the root are searched for ids and references.
const MOST_PATHS: usize = 10_000;

/// What is known of each complex type, by its qualified name.
#[derive(Default)]
pub(super) struct Identities {
    /// The constraints that each element of the type gets.
    pub(super) constraints: HashMap<String, Vec<Tag>>,
    /// The step to each child, and its type.
    children: HashMap<String, Vec<(String, String)>>,
    /// The steps to the attributes that are ids or references.
    keys: HashMap<String, Vec<(String, Identity)>>,
    /// Whether a document may have ids that no path selects. References cannot be checked then.
    pub(super) has_hidden_ids: bool,
}

/// The paths to the elements that have an id or a reference, by that and the step to its attribute.
type Selectors = BTreeMap<(Identity, String), Vec<String>>;

impl Printer<'_> {
    /// `name` is that of `attribute`, if it has just one.
    pub(super) fn note_attribute(
        &mut self,
        owner: &str,
        attribute: &Attribute,
        name: Option<&Name>,
    ) {
        match (attribute.ty.identity, name) {
            (Some(identity), Some(name)) => {
                let step = self.attribute_step(name);
                self.identities.keys.entry(owner.to_owned()).or_default().push((step, identity));
            }
            _ => self.identities.has_hidden_ids |= attribute.ty.has_ids(),
        }
    }

    /// Asks for exactly one of the attributes `names`.
    pub(super) fn require_one_of(&mut self, owner: &str, names: &[Name]) {
        let steps: Vec<String> = names.iter().map(|name| self.attribute_step(name)).collect();
        let name = format!("needs-{}", names[0].local);
        self.constrain(owner, constraint("key", &name, ".", &steps.join("|")));
    }

    /// `printed` is the model that the type `owner` has in the place of the `declared` one.
    pub(super) fn note_children(
        &mut self,
        owner: &str,
        variants: &[Variant<'_>],
        declared: &Model,
        printed: &Model,
    ) {
        let elements = printed.elements();
        // A wildcard may have taken the place of some elements.
        let is_whole = !declared.elements().iter().any(|it| printed.skips(&it.name));
        self.identities.has_hidden_ids |= !is_whole;
        let child = |it: &Declaration| (self.files.prefixes.qualify(&it.name), it.ty.clone());
        let children = elements.iter().map(|it| &***it).map(child).collect();
        self.identities.children.insert(owner.to_owned(), children);
        let [variant] = variants else { return };
        if !is_whole {
            return;
        }
        let uncounted = if printed.is_whole_all() { Vec::new() } else { declared.uncounted() };
        for (element, is_required) in uncounted.iter().filter(|(element, _)| element.has_value) {
            // The field of a key may not be nillable.
            let kind = if *is_required && self.options.is_strict { "key" } else { "unique" };
            let step = self.files.prefixes.qualify(&element.name);
            let name = format!("one-{}", element.name.local);
            self.constrain(owner, constraint(kind, &name, ".", &step));
        }
        // Two placeholders may be equal, and a layer may list a key to remove it.
        if self.options.has_placeholders || self.options.is_partial {
            return;
        }
        let Some(content) = variant.complex.content.particle() else { return };
        for (name, field) in self.distinct_children(content, &elements) {
            let step = self.files.prefixes.qualify(&name);
            let name = format!("distinct-{}", name.local);
            self.constrain(owner, constraint("unique", &name, &step, &field));
        }
    }

    /// The children that are the items of a set or a map, each with the path to its key.
    fn distinct_children(
        &mut self,
        content: &Particle,
        printed: &[&Rc<Declaration>],
    ) -> Vec<(Name, String)> {
        let description = self.description;
        let local_name = |leaf: &Particle| match leaf.term {
            Term::Element(id) => Some(&description[id].name.local),
            _ => None,
        };
        let mut found = Vec::new();
        // A list within a group that repeats starts afresh, so only the type's own lists count.
        for item in content.items() {
            let Some(field) = &item.field else { continue };
            // The first child of an entry that is a group is the key, and so is like the item of a set.
            let first = item.items().first().filter(|it| field.is_map && it.is_entry_key());
            let is_map = field.is_map && first.is_none();
            let item = first.unwrap_or(item);
            let Term::Element(id) = &item.term else { continue };
            let element = &description[*id];
            let namesakes =
                content.leaves().into_iter().filter(|it| local_name(it) == local_name(item));
            if !field.is_unique || element.is_nillable || namesakes.count() > 1 {
                continue;
            }
            for child in printed.iter().filter(|it| it.name.local == element.name.local) {
                let key = self.key_path(element, child, is_map);
                found.extend(key.map(|key| (child.name.clone(), key)));
            }
        }
        found
    }

    /// The path from an item of a set or a map to what tells it from the others.
    fn key_path(&mut self, element: &Element, item: &Declaration, is_map: bool) -> Option<String> {
        let variants = self.description.variants(&element.ty);
        let [Variant { complex, .. }] = &variants[..] else { return None };
        let is_key = |field: &Field| is_map && field.is_entry_key;
        let mut attributes = complex.attributes.uses.iter();
        let is_key_attribute = |it: &&Attribute| it.field.as_deref().is_some_and(is_key);
        if let Some(attribute) = attributes.find(is_key_attribute) {
            // A group that is the key may have more parts.
            let items = complex.content.particle().map_or(&[][..], Particle::items);
            let has_key_children = |item: &Particle| {
                item.field.as_deref().is_some_and(is_key) && !item.leaves().is_empty()
            };
            let is_alone =
                attributes.find(is_key_attribute).is_none() && !items.iter().any(has_key_children);
            let names = names(&attribute.name, &attribute.spellings, &item.name.namespace);
            return (is_alone && is_comparable(&attribute.ty))
                .then(|| self.attribute_step(&names[0]));
        }
        match &complex.content {
            Content::Simple(simple) => {
                let is_whole_item = !is_map && complex.options.text.is_none();
                let is_it = is_whole_item || complex.options.text.as_deref().is_some_and(is_key);
                (is_it && item.has_value && is_comparable(simple)).then(|| ".".to_owned())
            }
            Content::Elements(content) | Content::Mixed(content) => {
                let first = content.items().first()?;
                let Term::Element(id) = first.term else { return None };
                let key = &self.description[id];
                let TypeRef::Simple(simple) = &key.ty else { return None };
                let is_alone = content.leaves().iter().skip(1).all(|leaf| {
                    matches!(leaf.term, Term::Element(id) if self.description[id].name != key.name)
                });
                let is_usable = is_map
                    && first.is_entry_key()
                    && is_alone
                    && is_comparable(simple)
                    && (self.options.is_strict || !complex.options.unknown.elements);
                is_usable.then(|| self.files.prefixes.qualify(&key.names(&item.name.namespace)[0]))
            }
        }
    }

    /// The constraints of a `root` on the ids and references within it.
    pub(super) fn id_constraints(&mut self, root: &Declaration) -> Vec<Tag> {
        if self.identities.keys.is_empty() || self.options.has_placeholders {
            return Vec::new();
        }
        let (selectors, is_complete) = self.identities.selectors(&root.ty);
        let has_all_ids =
            is_complete && !self.identities.has_hidden_ids && !self.options.is_partial;
        let mut tags = Vec::new();
        for ((id, field), paths) in selectors.iter().filter(|((key, _), _)| !key.is_reference) {
            let hint = id.target.split('<').next().and_then(|path| path.rsplit("::").next());
            let hint = hint.unwrap_or_default();
            let name = self.files.reserve(&root.name.namespace, &format!("{hint}-id"));
            tags.push(constraint("unique", &name.local, &paths.join("|"), field));
            if !has_all_ids || selectors.keys().filter(|(key, _)| key == id).count() > 1 {
                continue;
            }
            let reference = Identity { is_reference: true, ..*id };
            for ((_, field), paths) in selectors.iter().filter(|((key, _), _)| *key == reference) {
                let own = self.files.reserve(&name.namespace, &format!("{hint}-reference"));
                let keyref = constraint("keyref", &own.local, &paths.join("|"), field);
                tags.push(keyref.with("refer", self.files.prefixes.qualify(&name)));
            }
        }
        tags
    }

    fn attribute_step(&mut self, name: &Name) -> String {
        format!("@{}", self.files.prefixes.qualify(name))
    }

    fn constrain(&mut self, owner: &str, constraint: Tag) {
        self.identities.constraints.entry(owner.to_owned()).or_default().push(constraint);
    }
}

impl Particle {
    /// Whether it is one child, which is the key if its record or group is the entry of a map.
    fn is_entry_key(&self) -> bool {
        self.occurs == Occurs::ONCE && self.field.as_ref().is_some_and(|field| field.is_entry_key)
    }
}

impl Identities {
    /// The selectors below an element of the type `root`, and whether they are all. Recursion has no
    /// end of paths.
    fn selectors<'a>(&'a self, root: &'a str) -> (Selectors, bool) {
        let mut selectors = Selectors::new();
        let mut is_complete = true;
        let mut waiting = vec![(".".to_owned(), vec![root])];
        for _ in 0..MOST_PATHS {
            let Some((path, types)) = waiting.pop() else { break };
            let ty = types[types.len() - 1];
            for (field, identity) in self.keys.get(ty).into_iter().flatten() {
                selectors.entry((*identity, field.clone())).or_default().push(path.clone());
            }
            for (step, child) in self.children.get(ty).into_iter().flatten() {
                if types.contains(&child.as_str()) {
                    is_complete = false;
                } else {
                    waiting.push((format!("{path}/{step}"), [&types[..], &[child]].concat()));
                }
            }
        }
        (selectors, is_complete && waiting.is_empty())
    }
}

/// Whether two values that a validator finds equal are equal for the loader too.
fn is_comparable(simple: &SimpleType) -> bool {
    matches!(simple.category(), Some(Category::Str | Category::Integer(..)))
}

fn constraint(kind: &'static str, name: &str, selector: &str, field: &str) -> Tag {
    Tag::new(kind)
        .named(&as_name(name))
        .child(Tag::new("selector").with("xpath", selector))
        .child(Tag::new("field").with("xpath", field))
}
