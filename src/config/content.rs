//! Finds the part of a description that an element of a tree belongs to.

use smallvec::SmallVec;

use crate::chars::{self, XSI};
use crate::description::{
    self, Alternative, ComplexType, Compositor, Description, NamePattern, Particle, Selector, Term,
    TypeRef, Version,
};
use crate::diagnostic::Invalid;
use crate::tree::{Attribute, Element};
use crate::value::Value;

/// A list that is made for each merged element, and mostly needs no allocation.
pub(super) type Few<T> = SmallVec<[T; 8]>;

/// The content model of one element, for looking its children up.
#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub(super) description: &'a Description,
    /// The namespace of the element, which its children may inherit.
    pub(super) namespace: &'a str,
}

impl<'a> Model<'a> {
    /// The element or wildcard within `particle` that takes `child`. A name comes before a wildcard.
    pub(super) fn leaf_for<'p>(
        self,
        particle: &'p Particle,
        child: &Element,
    ) -> Option<&'p Particle> {
        self.named_leaf(particle, child).or_else(|| wildcard_leaf(particle, child))
    }

    fn named_leaf<'p>(self, particle: &'p Particle, child: &Element) -> Option<&'p Particle> {
        match &particle.term {
            Term::Element(id) => {
                has_name(&self.description[*id], child, Some(self.namespace)).then_some(particle)
            }
            Term::Any(_) => None,
            Term::Group(_, items) => items.iter().find_map(|item| self.named_leaf(item, child)),
        }
    }

    /// For each of `children`: the index of the one of `slots` that takes it, if one does.
    ///
    /// A layer may leave anything out, and the machine reports what is out of order. So a child goes to
    /// the first slot with room from the place of the child before it, or else to any that has its name.
    pub(super) fn assign<'e>(
        self,
        slots: &[&Particle],
        children: impl Iterator<Item = &'e Element>,
    ) -> Few<Option<usize>> {
        let mut room: Few<usize> = slots.iter().map(|slot| capacity(slot)).collect();
        let mut position = 0;
        let place = |child: &Element| {
            let order = || (position..slots.len()).chain(0..position);
            let names = |index: &usize| self.named_leaf(slots[*index], child).is_some();
            let takes = |index: &usize| wildcard_leaf(slots[*index], child).is_some();
            let has_room = |index: &usize| room[*index] > 0;
            let index = (order().filter(has_room).find(names))
                .or_else(|| order().find(names))
                .or_else(|| order().filter(has_room).find(takes))
                .or_else(|| order().find(takes))?;
            room[index] = room[index].saturating_sub(1);
            position = index;
            Some(index)
        };
        children.map(place).collect()
    }

    /// How many of `elements` one occurrence of `particle` takes.
    pub(super) fn run_length(self, particle: &Particle, elements: &[Element]) -> usize {
        let Term::Group(compositor, items) = &particle.term else {
            return usize::from(
                elements.first().is_some_and(|it| self.leaf_for(particle, it).is_some()),
            );
        };
        let mut unused: Few<&Particle> = items.iter().collect();
        let mut length = 0;
        loop {
            let lengths = unused.iter().map(|item| self.repeated_length(item, &elements[length..]));
            let Some((index, taken)) = lengths.enumerate().find(|(_, taken)| *taken > 0) else {
                return length;
            };
            length += taken;
            match compositor {
                Compositor::Choice => return length,
                Compositor::Sequence => drop(unused.drain(..=index)),
                Compositor::All => drop(unused.remove(index)),
            }
        }
    }

    /// How many of `elements` all the occurrences of `particle` take.
    fn repeated_length(self, particle: &Particle, elements: &[Element]) -> usize {
        let mut length = 0;
        for _ in 0..particle.occurs.max.unwrap_or(u32::MAX) {
            match self.run_length(particle, &elements[length..]) {
                0 => break,
                taken => length += taken,
            }
        }
        length
    }
}

fn wildcard_leaf<'p>(particle: &'p Particle, child: &Element) -> Option<&'p Particle> {
    match &particle.term {
        Term::Element(_) => None,
        Term::Any(wildcard) => wildcard.admits(child.name.uri()).then_some(particle),
        Term::Group(_, items) => items.iter().find_map(|item| wildcard_leaf(item, child)),
    }
}

/// How many elements `particle` can take.
fn capacity(particle: &Particle) -> usize {
    let each = match &particle.term {
        Term::Element(_) | Term::Any(_) => 1,
        Term::Group(Compositor::Choice, items) => items.iter().map(capacity).max().unwrap_or(0),
        Term::Group(_, items) => items.iter().map(capacity).fold(0, usize::saturating_add),
    };
    each.saturating_mul(particle.occurs.max.map_or(usize::MAX, |max| max as usize))
}

/// The single children, choices and lists in one occurrence of `particle`, in their order.
pub(super) fn slots(particle: &Particle) -> Few<&Particle> {
    let mut slots = Few::new();
    add_slots(particle, &mut slots);
    slots
}

fn add_slots<'p>(particle: &'p Particle, slots: &mut Few<&'p Particle>) {
    if !particle.is(Compositor::Sequence) && !particle.is(Compositor::All) {
        return slots.push(particle);
    }
    for item in particle.items() {
        if is_list(item) { slots.push(item) } else { add_slots(item, slots) }
    }
}

pub(super) fn is_list(particle: &Particle) -> bool {
    particle.occurs.max != Some(1)
}

/// Whether `element` has a name of `declared`. A root that is declared without a name has any.
pub(super) fn has_name(
    declared: &description::Element,
    element: &Element,
    parent: Option<&str>,
) -> bool {
    let matches =
        |spelling: &NamePattern| spelling.matches(element.name.uri(), element.name(), parent);
    declared.spellings.is_empty() || declared.spellings.iter().any(matches)
}

/// The type of `root`, unless the description has no root of its name.
pub(super) fn root_type<'a>(description: &'a Description, root: &Element) -> Option<&'a TypeRef> {
    let mut roots: Vec<&description::Element> =
        description.roots.iter().map(|id| &description[*id]).collect();
    roots.sort_by_key(|declared| declared.spellings.is_empty());
    roots.into_iter().find(|declared| has_name(declared, root, None)).map(|declared| &declared.ty)
}

pub(super) fn is_named(spellings: &[NamePattern], attribute: &Attribute) -> bool {
    spellings.iter().any(|spelling| spelling.matches(attribute.name.uri(), attribute.name(), None))
}

pub(super) fn find_attribute<'e>(
    element: &'e Element,
    spellings: &[NamePattern],
) -> Option<&'e Attribute> {
    element.attributes().iter().find(|attribute| is_named(spellings, attribute))
}

pub(super) fn is_nil(element: &Element) -> bool {
    let says_nil = |attribute: &Attribute| {
        attribute.namespace() == Some(XSI)
            && attribute.name() == "nil"
            && bool::parse(chars::trim(attribute.value())).is_ok_and(|is_nil| is_nil)
    };
    element.attributes().iter().any(says_nil)
}

/// The variant that `element` picks, as the machine would find it.
pub(super) fn alternative<'a>(
    selector: &'a Selector,
    element: &Element,
) -> Option<&'a Alternative> {
    let attribute = find_attribute(element, &selector.attribute.spellings);
    let value = attribute.map_or("", |attribute| chars::trim(attribute.value()));
    let (uri, local) = match chars::split_prefix(value) {
        (prefix, local) if selector.is_qualified => {
            (element.resolve_prefix(prefix).unwrap_or_default(), local)
        }
        _ => ("", value),
    };
    let is_value = |name: &description::Name| {
        name.local == local && (local.is_empty() || name.namespace == uri)
    };
    let alternatives = || selector.alternatives.iter();
    let named = alternatives().find(|alternative| alternative.values.iter().any(is_value));
    named.or_else(|| alternatives().find(|alternative| alternative.values.is_empty()))
}

/// The complex type of `ty`, if it is one.
pub(super) fn complex<'a>(description: &'a Description, ty: &TypeRef) -> Option<&'a ComplexType> {
    if let TypeRef::Complex(id) = ty { Some(&description[*id]) } else { None }
}

/// The name of the attribute that holds `version`, as `{uri}local`.
pub(super) fn version_attribute(version: &Version) -> String {
    version.attribute.first().map(|spelling| spelling.first_name().to_string()).unwrap_or_default()
}

/// Whether `element` has the current version of `complex`, if that has versions.
pub(super) fn is_current(element: &Element, complex: &ComplexType) -> bool {
    complex.options.version.as_ref().is_none_or(|version| {
        let found = find_attribute(element, &version.attribute);
        found.map_or(Ok(0), |it| chars::trim(it.value()).parse()) == Ok(version.current())
    })
}

/// Brings `element` to the current version of `complex`.
pub(super) fn migrate(element: &mut Element, complex: &ComplexType) -> Result<(), Invalid> {
    let Some(version) = &complex.options.version else { return Ok(()) };
    element
        .migrate(&version_attribute(version), version.current(), &|from| version.migrations[from])
}
