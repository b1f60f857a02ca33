//! Content models that XML Schema 1.0 allows.
//!
//! In such a model, the name of a child alone decides which particle takes it (unique particle
//! attribution), and `xs:all` holds only single elements. A model that breaks these rules is widened.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::complex::Declaration;
use crate::description::{Compositor, Name, Occurs, Wildcard};

/// How many children in any order are counted beside a list. The model has a branch for each order.
const MOST_COUNTED: usize = 4;

#[derive(Clone)]
pub(super) struct Model {
    pub(super) occurs: Occurs,
    pub(super) kind: Kind,
}

#[derive(Clone)]
pub(super) enum Kind {
    Element(Rc<Declaration>),
    Any(Wildcard),
    Group(Compositor, Vec<Model>),
    /// A part that the model repeats, so that it is printed once as a named group.
    Shared(Box<Model>),
}

impl Model {
    pub(super) fn once(kind: Kind) -> Self {
        Self { occurs: Occurs::ONCE, kind }
    }

    /// A group, without the levels that add nothing.
    pub(super) fn group(compositor: Compositor, mut occurs: Occurs, items: Vec<Self>) -> Self {
        let mut kept = Vec::new();
        for item in items {
            match item.kind {
                _ if item.is_empty() && compositor == Compositor::Choice => occurs.min = 0,
                _ if item.is_empty() => {}
                Kind::Group(own, inner) if own == compositor && item.occurs == Occurs::ONCE => {
                    kept.extend(inner);
                }
                _ => kept.push(item),
            }
        }
        // Within `All`, even a single group loses its order.
        if kept.len() == 1 && compositor != Compositor::All {
            if occurs == Occurs::ONCE {
                return kept.swap_remove(0);
            } else if kept[0].occurs == Occurs::ONCE {
                return Self { occurs, ..kept.swap_remove(0) };
            }
        }
        Self { occurs, kind: Kind::Group(compositor, kept) }
    }

    fn sequence(items: Vec<Self>) -> Self {
        Self::group(Compositor::Sequence, Occurs::ONCE, items)
    }

    pub(super) fn optional(self) -> Self {
        Self::group(Compositor::Sequence, Occurs::OPTIONAL, vec![self])
    }

    pub(super) fn is_empty(&self) -> bool {
        self.occurs.max == Some(0)
            || matches!(&self.kind, Kind::Group(_, items) if items.is_empty())
    }

    fn items(&self) -> &[Self] {
        match &self.kind {
            Kind::Group(_, items) => items,
            Kind::Shared(inner) => std::slice::from_ref(inner),
            Kind::Element(_) | Kind::Any(_) => &[],
        }
    }

    fn is(&self, compositor: Compositor) -> bool {
        matches!(self.kind, Kind::Group(own, _) if own == compositor)
    }

    fn is_leaf(&self) -> bool {
        matches!(self.kind, Kind::Element(_) | Kind::Any(_))
    }

    fn leaves(&self) -> Vec<&Self> {
        if self.is_leaf() {
            vec![self]
        } else {
            self.items().iter().flat_map(Self::leaves).collect()
        }
    }

    /// Its elements, each name once.
    pub(super) fn elements(&self) -> Vec<&Rc<Declaration>> {
        let mut seen = HashSet::new();
        let mut elements = Vec::new();
        for leaf in self.leaves() {
            if let Kind::Element(element) = &leaf.kind
                && seen.insert(&element.name)
            {
                elements.push(element);
            }
        }
        elements
    }

    /// Whether one of its wildcards takes `name`.
    pub(super) fn skips(&self, name: &Name) -> bool {
        let takes =
            |leaf: &&Self| matches!(&leaf.kind, Kind::Any(it) if it.admits(&name.namespace));
        self.leaves().iter().any(takes)
    }

    fn may_be_empty(&self) -> bool {
        let mut items = self.items().iter();
        match self.kind {
            _ if self.occurs.min == 0 => true,
            Kind::Element(_) | Kind::Any(_) => false,
            Kind::Group(Compositor::Choice, _) => items.any(Self::may_be_empty),
            _ => items.all(Self::may_be_empty),
        }
    }

    /// Whether each occurrence of it is exactly one element.
    fn takes_one(&self) -> bool {
        let is_single = |item: &Self| item.occurs == Occurs::ONCE && item.takes_one();
        self.is_leaf() || (self.is(Compositor::Choice) && self.items().iter().all(is_single))
    }

    /// The names that have more than one type in it, which a model may not have.
    pub(super) fn inconsistent_names(&self) -> HashSet<Name> {
        let mut types = HashMap::new();
        let mut names = HashSet::new();
        for leaf in self.leaves() {
            if let Kind::Element(element) = &leaf.kind
                && *types.entry(&element.name).or_insert(&element.ty) != &element.ty
            {
                names.insert(element.name.clone());
            }
        }
        names
    }

    pub(super) fn replace_elements(&mut self, replace: &mut impl FnMut(&mut Rc<Declaration>)) {
        match &mut self.kind {
            Kind::Element(element) => replace(element),
            Kind::Group(_, items) => items.iter_mut().for_each(|it| it.replace_elements(replace)),
            Kind::Shared(inner) => inner.replace_elements(replace),
            Kind::Any(_) => {}
        }
    }

    /// The closest model that the file `home` can have, and that takes all that this one takes.
    pub(super) fn allowed(&self, home: &str) -> Self {
        let members = self.members();
        let is_plain = |member: &Self| {
            let Kind::Element(element) = &member.kind else { return false };
            member.occurs.max == Some(1) && element.is_local_to(home)
        };
        if self.is_whole_all()
            && members.iter().all(is_plain)
            && members.len() == self.elements().len()
        {
            return Self::once(Kind::Group(Compositor::All, members));
        }
        let exact = self.ordered(home);
        if exact.is_deterministic() {
            return exact;
        }
        let is_sequence = self.is(Compositor::Sequence) && self.occurs == Occurs::ONCE;
        let items = if is_sequence { self.items() } else { &[] };
        // The children before the ambiguous part are still checked.
        let partly_exact = (1..items.len()).rev().map(|length| {
            let start = Self::sequence(items[..length].to_vec()).ordered(home);
            Self::sequence(vec![start, Self::sequence(items[length..].to_vec()).loosened(home)])
        });
        let mut candidates = partly_exact.filter(Self::is_deterministic);
        candidates.next().unwrap_or_else(|| self.loosened(home))
    }

    pub(super) fn is_whole_all(&self) -> bool {
        self.is(Compositor::All) && self.occurs == Occurs::ONCE
    }

    /// The elements that [`allowed`](Self::allowed) leaves uncounted though they may occur only once,
    /// each with whether it is required.
    pub(super) fn uncounted(&self) -> Vec<(Rc<Declaration>, bool)> {
        if !self.is_whole_all() || self.leaves().len() != self.elements().len() {
            return Vec::new();
        }
        let single = |member: Self| match member.kind {
            Kind::Element(element) if member.occurs.max == Some(1) => {
                Some((element, member.occurs.min > 0))
            }
            _ => None,
        };
        split_counted(self.members()).1.into_iter().filter_map(single).collect()
    }

    /// Its items, with those of each group that does not repeat in the place of that group.
    fn members(&self) -> Vec<Self> {
        let mut members = Vec::new();
        for item in self.items() {
            if item.is_leaf() || item.is(Compositor::Choice) || item.occurs.max != Some(1) {
                members.push(item.clone());
                continue;
            }
            for mut member in item.members() {
                member.occurs.min *= item.occurs.min;
                members.push(member);
            }
        }
        members
    }

    /// This model with sequences and choices in the place of each `All`.
    fn ordered(&self, home: &str) -> Self {
        let (compositor, items) = match &self.kind {
            Kind::Group(Compositor::All, _) => match &self.members()[..] {
                [only] => (Compositor::Sequence, vec![only.ordered(home)]),
                members => {
                    let (counted, free) = split_counted(members.to_vec());
                    (Compositor::Sequence, vec![permutations(&counted, &free, home)])
                }
            },
            Kind::Group(own, items) => (*own, items.iter().map(|it| it.ordered(home)).collect()),
            _ => return self.clone(),
        };
        Self::group(compositor, self.occurs, items)
    }

    /// Any number of its elements in any order. A wildcard replaces the elements that it takes.
    fn loosened(&self, home: &str) -> Self {
        let mut wildcard = Wildcard::Only(Vec::new());
        for leaf in self.leaves() {
            if let Kind::Any(own) = &leaf.kind {
                wildcard = widened(&wildcard.union(own), home);
            }
        }
        let elements = self.elements().into_iter();
        let apart = elements.filter(|element| !wildcard.admits(&element.name.namespace));
        let mut branches: Vec<Self> =
            apart.map(|it| Self::once(Kind::Element(it.clone()))).collect();
        if !wildcard.is_empty() {
            branches.push(Self::once(Kind::Any(wildcard)));
        }
        let occurs = Occurs { min: (!self.may_be_empty()).into(), max: None };
        Self::group(Compositor::Choice, occurs, branches)
    }

    fn is_deterministic(&self) -> bool {
        are_distinct(&self.first()) && self.is_deterministic_before(Vec::new())
    }

    /// `next` has the leaves that may take the element after this model.
    fn is_deterministic_before<'a>(&'a self, mut next: Vec<&'a Self>) -> bool {
        if self.occurs.max != Some(1) {
            next.extend(self.first());
        }
        if self.is_leaf() {
            return are_distinct(&next);
        }
        for item in self.items().iter().rev() {
            if !item.is_deterministic_before(next.clone()) {
                return false;
            }
            if !self.is(Compositor::Choice) {
                if !item.may_be_empty() {
                    next.clear();
                }
                next.extend(item.first());
            }
        }
        true
    }

    /// The leaves that may take its first element.
    fn first(&self) -> Vec<&Self> {
        if self.is_leaf() {
            return vec![self];
        }
        let mut first = Vec::new();
        for item in self.items() {
            first.extend(item.first());
            if !self.is(Compositor::Choice) && !item.may_be_empty() {
                break;
            }
        }
        first
    }
}

/// Whether no element fits two of `leaves`. One leaf may be listed twice.
fn are_distinct(leaves: &[&Model]) -> bool {
    let mut seen = HashSet::new();
    let mut names = HashSet::new();
    let mut taken = Wildcard::Only(Vec::new());
    for leaf in leaves.iter().filter(|leaf| seen.insert(std::ptr::from_ref(**leaf))) {
        match &leaf.kind {
            Kind::Element(element) if !names.insert(&element.name) => return false,
            Kind::Any(wildcard) if !taken.intersection(wildcard).is_empty() => return false,
            Kind::Any(wildcard) => taken = taken.union(wildcard),
            _ => {}
        }
    }
    !names.iter().any(|name| taken.admits(&name.namespace))
}

/// Splits the members of an `All` into those whose occurrences the model counts, and the others.
fn split_counted(members: Vec<Model>) -> (Vec<Model>, Vec<Model>) {
    let has_bounds = |it: &Model| it.takes_one() && (it.occurs.min > 0 || it.occurs.max == Some(1));
    let all_fit = members.iter().filter(|it| has_bounds(it)).count() <= MOST_COUNTED;
    let mut counted = Vec::new();
    let mut free = Vec::new();
    for member in members {
        let is_wanted = has_bounds(&member) && (all_fit || member.occurs.min > 0);
        if is_wanted && counted.len() < MOST_COUNTED {
            counted.push(member);
        } else {
            free.push(member);
        }
    }
    (counted, free)
}

/// Each of `counted` in any order, with any number of `free` ones between them. Of a list, only the
/// first item is counted.
fn permutations(counted: &[Model], free: &[Model], home: &str) -> Model {
    let mut between = Model::once(Kind::Group(Compositor::Choice, free.to_vec())).loosened(home);
    between.occurs = Occurs::ANY;
    let mut branches = Vec::new();
    for (index, member) in counted.iter().enumerate() {
        let others = [&counted[..index], &counted[index + 1..]].concat();
        let mut free = free.to_vec();
        free.extend((member.occurs.max != Some(1)).then(|| member.clone()));
        let rest = shared(permutations(&others, &free, home));
        branches.push(Model::sequence(vec![Model::once(member.kind.clone()), rest]));
    }
    if branches.is_empty() {
        return between;
    }
    let is_required = counted.iter().any(|member| member.occurs.min > 0);
    let occurs = if is_required { Occurs::ONCE } else { Occurs::OPTIONAL };
    Model::sequence(vec![shared(between), Model::group(Compositor::Choice, occurs, branches)])
}

fn shared(model: Model) -> Model {
    if model.is_empty() { model } else { Model::once(Kind::Shared(Box::new(model))) }
}

/// The narrowest wildcard around `wildcard` that the file `home` can have. It can leave out only its own
/// namespace, and with that no namespace.
pub(super) fn widened(wildcard: &Wildcard, home: &str) -> Wildcard {
    match wildcard {
        Wildcard::Only(_) => wildcard.clone(),
        Wildcard::Not(_) if wildcard.admits(home) => Wildcard::ANY,
        Wildcard::Not(uris) => Wildcard::Not(
            uris.iter().filter(|uri| ["", home].contains(&&***uri)).cloned().collect(),
        ),
    }
}
