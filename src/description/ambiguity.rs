//! Asks the rules that a declaration must pass at compile time about a content model of a schema.

#[expect(clippy::duplicate_mod, reason = "the rules are written once, for two kinds of model")]
#[path = "../model/ambiguity.rs"]
mod rules;

use std::collections::{BTreeSet, HashMap};

use super::Description;
use super::name::{Name, Wildcard};
use super::particle::{self, Compositor, Occurs, Particle};
use crate::model::Clash;

impl Description {
    /// The index of the first of `items` that a declared type could not have in a group of this kind,
    /// because the content model would be ambiguous. `bind!` would not compile it.
    #[must_use]
    pub fn first_ambiguous(&self, compositor: Compositor, items: &[Particle]) -> Option<usize> {
        let shape = Builder::new(self, items).shape(compositor, items);
        (0..items.len()).find(|&index| rules::check_ambiguity(&shape, index).is_some())
    }
}

// The next three types mirror those of `model`, as far as the rules look at them.

struct Shape {
    compositor: Compositor,
    children: Vec<Child>,
    needs_children: bool,
}

struct Child {
    term: Term,
    min: usize,
    max: usize,
    is_list: bool,
}

enum Term {
    /// An element, by the numbers of its name and of its namespace.
    Named {
        name: usize,
        namespace: usize,
    },
    /// A wildcard. For the number of each namespace, whether it takes that.
    Within(Vec<bool>),
    Choice(Vec<Term>),
    Group(Shape),
}

impl Shape {
    const fn members(&self) -> &[Child] {
        self.children.as_slice()
    }

    const fn is_choice(&self) -> bool {
        matches!(self.compositor, Compositor::Choice)
    }

    const fn is_unordered(&self) -> bool {
        matches!(self.compositor, Compositor::All)
    }
}

impl Child {
    const fn may_be_empty(&self) -> bool {
        self.min == 0
            || matches!(&self.term, Term::Group(group) if self.max == 1 && !group.needs_children)
    }

    const fn is_wrapper(&self) -> bool {
        false
    }
}

impl Term {
    const fn variants(&self) -> &[Self] {
        if let Self::Choice(terms) = self { terms.as_slice() } else { &[] }
    }
}

const fn leaf_overlap(one: &Term, other: &Term) -> Option<Clash> {
    let overlaps = match (one, other) {
        (Term::Named { name: one, .. }, Term::Named { name: other, .. }) => *one == *other,
        (Term::Named { namespace, .. }, Term::Within(admitted))
        | (Term::Within(admitted), Term::Named { namespace, .. }) => {
            admitted.as_slice()[*namespace]
        }
        (Term::Within(one), Term::Within(other)) => have_common(one.as_slice(), other.as_slice()),
        _ => false,
    };
    if overlaps { Some(Clash::AnyElement) } else { None }
}

const fn have_common(one: &[bool], other: &[bool]) -> bool {
    let mut index = 0;
    while index < one.len() && !(one[index] && other[index]) {
        index += 1;
    }
    index < one.len()
}

struct Builder<'a> {
    description: &'a Description,
    names: HashMap<&'a Name, usize>,
    /// Those that the model mentions, in order.
    namespaces: Vec<&'a str>,
}

impl<'a> Builder<'a> {
    fn new(description: &'a Description, items: &'a [Particle]) -> Self {
        let mut namespaces = BTreeSet::new();
        for leaf in items.iter().flat_map(Particle::leaves) {
            match &leaf.term {
                particle::Term::Element(id) => {
                    namespaces.insert(description[*id].name.namespace.as_str());
                }
                particle::Term::Any(Wildcard::Only(uris) | Wildcard::Not(uris)) => {
                    namespaces.extend(uris.iter().map(String::as_str));
                }
                particle::Term::Group(..) => {}
            }
        }
        Self { description, names: HashMap::new(), namespaces: namespaces.into_iter().collect() }
    }

    fn shape(&mut self, compositor: Compositor, items: &[Particle]) -> Shape {
        let children: Vec<Child> = items.iter().map(|item| self.child(item)).collect();
        let needs_children =
            compositor == Compositor::Choice || !children.iter().all(Child::may_be_empty);
        Shape { compositor, children, needs_children }
    }

    fn child(&mut self, particle: &Particle) -> Child {
        let Occurs { min, max } = particle.occurs;
        Child {
            term: self.term(particle),
            min: min as usize,
            max: max.map_or(usize::MAX, |max| max as usize),
            is_list: max != Some(1),
        }
    }

    fn term(&mut self, particle: &Particle) -> Term {
        match &particle.term {
            particle::Term::Element(id) => {
                let name = &self.description[*id].name;
                let namespace =
                    self.namespaces.partition_point(|uri| *uri < name.namespace.as_str());
                let next = self.names.len();
                Term::Named { name: *self.names.entry(name).or_insert(next), namespace }
            }
            particle::Term::Any(wildcard) => {
                let mentioned = self.namespaces.iter().map(|uri| wildcard.admits(uri));
                let takes_others = matches!(wildcard, Wildcard::Not(_));
                Term::Within(mentioned.chain([takes_others]).collect())
            }
            particle::Term::Group(Compositor::Choice, items) => self.choice(items),
            particle::Term::Group(compositor, items) => Term::Group(self.shape(*compositor, items)),
        }
    }

    fn choice(&mut self, branches: &[Particle]) -> Term {
        if !branches.iter().any(Particle::is_compound) {
            return Term::Choice(branches.iter().map(|branch| self.term(branch)).collect());
        }
        // A branch that is optional or repeats is declared as a group of one parameter.
        let as_variant = |branch: &Particle| match branch.occurs {
            Occurs::ONCE => branch.clone(),
            _ => Particle::group(Compositor::Sequence, vec![branch.clone()]),
        };
        let variants: Vec<Particle> = branches.iter().map(as_variant).collect();
        Term::Group(self.shape(Compositor::Choice, &variants))
    }
}
