//! Merges the tree of a later layer into that of the earlier ones, as the description says.
//!
//! Nothing is reported here that the machine can report. What fits no declaration is carried along, so
//! that the machine finds it in the merged tree.

mod lists;
mod removals;

use std::mem;

use foldhash::HashSet;
use smallvec::SmallVec;

use super::content::{
    self, Few, Model, alternative, complex, find_attribute, is_list, is_named, is_nil,
};
use super::key::{KeyKind, KeyReader};
use super::provenance::{Merged, Provenance};
use crate::chars;
use crate::description::{
    Alternative, ComplexType, Compositor, Content, Description, Merge, Namespace, Particle,
    Selector, Term, TypeRef,
};
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Kind};
use crate::scope::Scope;
use crate::tree::{Attribute, Element, Node};

pub(super) struct Merger<'a> {
    description: &'a Description,
    keys: KeyReader<'a>,
    provenance: &'a mut Provenance,
    /// Whether the later layer has an `xsi:nil`, which may remove an item that was never there.
    has_nil: bool,
    errors: &'a mut Vec<Draft>,
}

/// What one slot or one item of a list has taken, which is mostly one element.
type Elements = SmallVec<[Element; 1]>;

/// The children of one element, sorted by the slot that takes them.
struct Sorted {
    by_slot: Vec<Elements>,
    /// Unknown elements and stray text, each with the number of the slots that come before it.
    others: Vec<(usize, Node)>,
}

/// The root `later`, merged into the root of the `earlier` layers, if there are any.
pub(super) fn merge(
    keys: KeyReader<'_>,
    earlier: Option<Element>,
    later: Element,
    provenance: &mut Provenance,
    errors: &mut Vec<Draft>,
) -> Element {
    let description = keys.description;
    let mut merger = Merger { description, keys, provenance, has_nil: has_nil(&later), errors };
    let ty = content::root_type(description, &later);
    let is_same_type =
        |earlier: &Element| ty.is_some() && content::root_type(description, earlier) == ty;
    match earlier {
        // The check of the layer has reported the wrong root.
        Some(earlier) if ty.is_none() => earlier,
        Some(earlier) if !is_same_type(&earlier) => merger.replace(Some(earlier), later),
        earlier => merger.element(ty.unwrap_or(&TypeRef::Any), false, earlier, later),
    }
}

fn has_nil(root: &Element) -> bool {
    if root.text_as_read().is_some_and(|text| !text.contains("nil")) {
        return false;
    }
    let mut waiting = vec![root];
    while let Some(element) = waiting.pop() {
        if is_nil(element) {
            return true;
        }
        waiting.extend(element.children());
    }
    false
}

impl<'a> Merger<'a> {
    fn replace(&mut self, earlier: Option<Element>, later: Element) -> Element {
        earlier.inspect(|earlier| self.provenance.discard(earlier));
        later
    }

    fn discard(&mut self, elements: &[Element]) {
        elements.iter().for_each(|element| self.provenance.discard(element));
    }

    /// An element that `is_entry` is that of a map.
    fn element(
        &mut self,
        ty: &'a TypeRef,
        is_entry: bool,
        mut earlier: Option<Element>,
        mut later: Element,
    ) -> Element {
        if let Some(nil) = earlier.take_if(|earlier| is_nil(earlier)) {
            self.provenance.discard(&nil);
        }
        let Some(complex) = complex(self.description, ty) else {
            return self.replace(earlier, later);
        };
        if is_nil(&later) || (earlier.is_none() && !self.has_nil) {
            return self.replace(earlier, later);
        }
        if !migrate_all(earlier.iter_mut().chain([&mut later]), complex) {
            return self.replace(earlier, later);
        }
        if let Some(selector) = &complex.options.selector {
            return self.variant(selector, earlier, later);
        }
        let mut earlier_nodes = Vec::new();
        let mut earlier_scope = Scope::default();
        let has_text = !matches!(complex.content, Content::Elements(_));
        let keeps_text =
            has_text && is_blank(later.nodes()) && !has_only_keys(complex, is_entry, &later);
        if let Some(mut earlier) = earlier {
            self.check_namespace(complex, &earlier, &later);
            self.check_default_namespace(complex, &earlier, &later, keeps_text);
            self.provenance.merges.push(Merged {
                start: later.span(),
                end: later.end_span(),
                earlier: earlier.span(),
            });
            self.attributes(complex, mem::take(earlier.attributes_mut()).into_vec(), &mut later);
            earlier_nodes = mem::take(earlier.nodes_mut());
            earlier_scope = earlier.scope().clone();
        }
        let later_nodes = mem::take(later.nodes_mut());
        *later.nodes_mut() = match &complex.content {
            Content::Elements(particle) => {
                let model = Model { description: self.description, namespace: later.name.uri() };
                self.children(model, particle, earlier_nodes, later_nodes)
            }
            Content::Mixed(particle) if appends(particle) && !is_blank(&later_nodes) => {
                earlier_nodes.extend(later_nodes);
                earlier_nodes
            }
            Content::Mixed(particle) if appends(particle) && !earlier_nodes.is_empty() => {
                earlier_nodes
            }
            // An element that only sets attributes leaves the text as it is.
            Content::Simple(_) | Content::Mixed(_) if keeps_text => {
                for node in &earlier_nodes {
                    if let Node::Text(text) = node {
                        later.adopt_text_prefixes(text, &earlier_scope);
                    }
                }
                earlier_nodes
            }
            Content::Simple(_) | Content::Mixed(_) => {
                self.provenance.discard_nodes(&earlier_nodes);
                later_nodes
            }
        };
        later
    }

    /// For a choice by an attribute. An element that does not name its variant has that of the other.
    fn variant(
        &mut self,
        selector: &'a Selector,
        mut earlier: Option<Element>,
        mut later: Element,
    ) -> Element {
        let spellings = &selector.attribute.spellings;
        let before = earlier.as_ref().and_then(|earlier| alternative(selector, earlier));
        if find_attribute(&later, spellings).is_none()
            && let Some(earlier) = &mut earlier
            && let Some(name) = find_attribute(earlier, spellings).map(Attribute::expanded_name)
        {
            later.adopt_attributes(Vec::from_iter(earlier.remove_attribute(&name)));
        }
        let chosen = alternative(selector, &later);
        if let (Some(before), Some(chosen)) = (before, chosen)
            && !std::ptr::eq(before, chosen)
            && let Some(other) = earlier.take()
        {
            self.provenance.discard(&other);
        }
        // If neither names one, a still later layer may. Until then, one that knows the children serves.
        let fits = |variant: &&Alternative| {
            let model = Model { description: self.description, namespace: later.name.uri() };
            let content =
                complex(self.description, &variant.ty).and_then(|it| it.content.particle());
            later
                .children()
                .all(|child| content.is_some_and(|it| model.leaf_for(it, child).is_some()))
        };
        let variants = &selector.alternatives;
        let stand_in = || match find_attribute(&later, spellings) {
            Some(_) => None,
            None => variants.iter().find(fits).or(variants.first()),
        };
        match chosen.or_else(stand_in) {
            Some(chosen) => self.element(&chosen.ty, false, earlier, later),
            None => self.replace(earlier, later),
        }
    }

    /// Children that inherit their namespace would become unknown under a parent in another one.
    fn check_namespace(&mut self, complex: &ComplexType, earlier: &Element, later: &Element) {
        if earlier.namespace() == later.namespace() || earlier.children().next().is_none() {
            return;
        }
        let inherits = |leaf: &&Particle| match leaf.term {
            Term::Element(id) => {
                self.description[id].spellings.iter().any(|it| it.namespace == Namespace::Inherited)
            }
            _ => false,
        };
        let leaves = complex.content.particle().map(Particle::leaves).unwrap_or_default();
        if leaves.iter().any(inherits)
            && self.errors.iter().all(|it| it.span().document != later.span().document)
        {
            let message = format!(
                "{} is in another namespace than in an earlier layer",
                tag(&later.name.written)
            );
            let draft = Draft::new(Kind::UnexpectedElement, message)
                .label(later.span(), "")
                .label(earlier.span(), "the earlier one");
            self.errors.push(draft.help("give all layers the same `xmlns`"));
        }
    }

    /// A qualified name without a prefix would become another one under another default namespace.
    fn check_default_namespace(
        &mut self,
        complex: &ComplexType,
        earlier: &Element,
        later: &Element,
        keeps_text: bool,
    ) {
        if earlier.resolve_prefix("") == later.resolve_prefix("") {
            return;
        }
        let uses = complex.attributes.uses.iter();
        let kept =
            uses.filter(|it| it.ty.has_names() && find_attribute(later, &it.spellings).is_none());
        let attributes = kept.filter_map(|it| find_attribute(earlier, &it.spellings));
        let values = attributes.filter(|it| !it.is_type()).map(|it| (it.value(), it.value_span()));
        let has_names = matches!(&complex.content, Content::Simple(ty) if ty.has_names());
        let text = earlier.only_text().filter(|_| keeps_text && has_names);
        for (value, span) in values.chain(text.map(|text| (text, earlier.text_span()))) {
            if value.split_ascii_whitespace().any(|name| !name.contains(':')) {
                let message = "this name would take the default namespace of a later layer";
                let draft = Draft::new(Kind::InvalidValue, message)
                    .label(span, "")
                    .label(later.span(), "the later element");
                self.errors.push(draft.help("give all layers the same `xmlns`"));
            }
        }
    }

    /// Gives `later` those of the `earlier` attributes that it does not set under any of their names.
    fn attributes(
        &mut self,
        complex: &ComplexType,
        mut earlier: Vec<Attribute>,
        later: &mut Element,
    ) {
        let own: HashSet<_> = later.attributes().iter().map(|it| it.name.identity()).collect();
        let declared = complex.attributes.uses.iter().map(|declared| &declared.spellings);
        let aliases: Few<_> = declared
            .filter(|spellings| spellings.len() > 1 && find_attribute(later, spellings).is_some())
            .collect();
        earlier.retain(|attribute| {
            let is_set = own.contains(&attribute.name.identity())
                || aliases.iter().any(|spellings| is_named(spellings, attribute));
            if is_set {
                self.provenance.discard_attribute(attribute);
            }
            !is_set
        });
        later.adopt_attributes(earlier);
    }

    fn children(
        &mut self,
        model: Model<'_>,
        particle: &'a Particle,
        earlier: Vec<Node>,
        later: Vec<Node>,
    ) -> Vec<Node> {
        let slots = content::slots(particle);
        let mut nodes = Vec::with_capacity(earlier.len().max(later.len()));
        let earlier = sort(model, &slots, earlier);
        let later = sort(model, &slots, later);
        let mut others = earlier.others;
        others.extend(later.others);
        others.sort_by_key(|(slots_before, _)| *slots_before);
        let mut others = others.into_iter().peekable();
        for (index, (earlier, later)) in earlier.by_slot.into_iter().zip(later.by_slot).enumerate()
        {
            while let Some((_, node)) = others.next_if(|(slots_before, _)| *slots_before <= index) {
                nodes.push(node);
            }
            nodes.extend(
                self.slot(model, slots[index], earlier, later).into_iter().map(Node::Element),
            );
        }
        nodes.extend(others.map(|(_, node)| node));
        if self.has_nil {
            self.drop_removed_groups(model, particle, &mut nodes);
        }
        nodes
    }

    fn slot(
        &mut self,
        model: Model<'_>,
        slot: &'a Particle,
        earlier: Elements,
        later: Elements,
    ) -> Elements {
        if later.is_empty() {
            earlier
        } else if earlier.is_empty() && !self.has_nil {
            later
        } else if is_list(slot) {
            self.list(model, slot, earlier, later)
        } else {
            self.occurrence(model, slot, earlier, later)
        }
    }

    /// Merges the elements of one occurrence of `particle`.
    fn occurrence(
        &mut self,
        model: Model<'_>,
        particle: &'a Particle,
        mut earlier: Elements,
        mut later: Elements,
    ) -> Elements {
        match &particle.term {
            Term::Group(Compositor::Choice, branches) => {
                let choice = particle.field.as_ref().and_then(|field| field.group_type);
                let both = earlier.iter_mut().chain(&mut later);
                let is_current = choice.is_none_or(|id| migrate_all(both, &self.description[id]));
                let branches: Few<&Particle> = branches.iter().collect();
                let branch_of = |elements: &[Element]| {
                    *model.assign(&branches, elements.iter().take(1)).first()?
                };
                let chosen = branch_of(&later).filter(|_| is_current);
                if branch_of(&earlier) != chosen || chosen.is_none() {
                    let is_idle = |index| removals::only_remove(model, branches[index], &later);
                    if self.has_nil && !is_list(particle) && chosen.is_some_and(is_idle) {
                        self.discard(&later);
                        return earlier;
                    }
                    self.discard(&mem::take(&mut earlier));
                }
                match chosen {
                    Some(index) => self.slot(model, branches[index], earlier, later),
                    None => later,
                }
            }
            Term::Group(..) => {
                let nodes = |elements: Elements| elements.into_iter().map(Node::Element).collect();
                let merged = self.children(model, particle, nodes(earlier), nodes(later));
                let element =
                    |node| if let Node::Element(element) = node { Some(element) } else { None };
                merged.into_iter().filter_map(element).collect()
            }
            Term::Element(_) | Term::Any(_) => {
                // A second element is an error of its layer, which is reported already.
                earlier.truncate(1);
                let first = later.remove(0);
                later.insert(0, self.leaf(particle, earlier.pop(), first));
                later
            }
        }
    }

    fn leaf(&mut self, leaf: &'a Particle, earlier: Option<Element>, later: Element) -> Element {
        let ty = self.description.type_of(leaf);
        let is_wrapper = leaf.field.is_none();
        let is_other_name = matches!(leaf.term, Term::Any(_))
            && earlier
                .as_ref()
                .is_some_and(|earlier| earlier.name.identity() != later.name.identity());
        if is_other_name
            || (is_wrapper && is_blank(later.nodes()) && self.holds_only_plain_list(ty))
        {
            return self.replace(earlier, later);
        }
        let is_entry = leaf.field.as_ref().is_some_and(|field| field.is_map);
        self.element(ty, is_entry, earlier, later)
    }
}

/// Whether all of `elements` are now of the current version. The check of its layer reports one that is not.
fn migrate_all<'e>(
    mut elements: impl Iterator<Item = &'e mut Element>,
    complex: &ComplexType,
) -> bool {
    elements.all(|element| content::migrate(element, complex).is_ok())
}

/// Whether `element` has no attributes but those that say which element it is.
fn has_only_keys(complex: &ComplexType, is_entry: bool, element: &Element) -> bool {
    let mut others = complex.attributes.uses.iter().filter(|it| !KeyKind::is_key(it, is_entry));
    others.all(|declared| find_attribute(element, &declared.spellings).is_none())
}

/// Whether a list in the mixed content `particle` has `merge = append`.
fn appends(particle: &Particle) -> bool {
    let slots = content::slots(particle);
    slots.iter().any(|slot| slot.field.as_ref().is_some_and(|field| field.merge == Merge::Append))
}

fn is_blank(nodes: &[Node]) -> bool {
    nodes.iter().all(|node| matches!(node, Node::Text(text) if chars::is_blank(text)))
}

fn sort(model: Model<'_>, slots: &[&Particle], nodes: Vec<Node>) -> Sorted {
    let children = nodes.iter().filter_map(|node| match node {
        Node::Element(child) => Some(child),
        Node::Text(_) => None,
    });
    let mut places = model.assign(slots, children).into_iter();
    let mut sorted =
        Sorted { by_slot: slots.iter().map(|_| Elements::new()).collect(), others: Vec::new() };
    let mut slots_before = 0;
    for node in nodes {
        match node {
            Node::Element(child) => match places.next().flatten() {
                Some(index) => {
                    sorted.by_slot[index].push(child);
                    slots_before = index + 1;
                }
                None => sorted.others.push((slots_before, Node::Element(child))),
            },
            Node::Text(text) if chars::is_blank(&text) => {}
            text @ Node::Text(_) => sorted.others.push((slots_before, text)),
        }
    }
    sorted
}
