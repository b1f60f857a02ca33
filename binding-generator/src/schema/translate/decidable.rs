//! Loosens the parts of a content model that one greedy pass cannot decide.
//!
//! The judge is the library's own check, the one that would refuse to compile the declaration.

use std::collections::HashSet;

use xmlbind::__private as library;

use super::normal::{add_alternative, leaves_too_few};
use crate::output::{Occurs, Wildcard};
use crate::schema::components::Components;
use crate::schema::particle::{Compositor, Particle, Term};

/// `particle`, with a list of its elements in any order in place of each part that is refused.
pub(super) fn decidable(particle: Particle, components: &Components) -> Particle {
    let judge = Judge(components);
    if judge.is_plain(&particle) {
        return particle;
    }
    judge.settle(&particle)
}

/// Any number of the elements of `particle`.
pub(super) fn in_any_order(particle: &Particle, components: &Components) -> Particle {
    let mut items = Vec::new();
    let mut names = HashSet::new();
    for leaf in particle.leaves() {
        if !matches!(leaf.term, Term::Element(id) if !names.insert(&components.element(id).name)) {
            add_alternative(&mut items, Particle { occurs: Occurs::ONCE, ..leaf.clone() });
        }
    }
    let occurs = Occurs { min: u32::from(!particle.may_be_empty()), max: None };
    match &items[..] {
        [only] => Particle { occurs, ..only.clone() },
        _ => Particle {
            occurs,
            label: particle.label.clone(),
            ..Particle::group(Compositor::Choice, items)
        },
    }
}

/// Whether a choice has a branch of more than one element.
pub(super) fn has_groups(items: &[Particle]) -> bool {
    items.iter().any(is_group)
}

pub(super) fn is_group(branch: &Particle) -> bool {
    branch.occurs != Occurs::ONCE || matches!(branch.term, Term::Group(..))
}

struct Judge<'c>(&'c Components);

impl Judge<'_> {
    /// Whether there is nothing to ask about, as in most models: no name twice, and no loop in a loop.
    fn is_plain(&self, particle: &Particle) -> bool {
        fn has_loops(particle: &Particle) -> bool {
            let items = particle.items();
            (particle.occurs.max != Some(1) && has_groups(items)) || items.iter().any(has_loops)
        }
        let mut names = HashSet::new();
        let is_new = |it: &&Particle| matches!(it.term, Term::Element(id) if names.insert(&self.0.element(id).name));
        particle.leaves().iter().all(is_new) && !has_loops(particle)
    }

    /// What it gives is sound as the only parameter of a group.
    fn settle(&self, particle: &Particle) -> Particle {
        let particle = self.settle_items(particle);
        let is_refused =
            self.first_refused(Compositor::Sequence, &[self.child(&particle)]).is_some();
        if is_refused || leaves_too_few(&particle) {
            in_any_order(&particle, self.0)
        } else {
            particle
        }
    }

    fn settle_items(&self, particle: &Particle) -> Particle {
        let Term::Group(compositor, items) = &particle.term else { return particle.clone() };
        let mut items: Vec<Particle> = items.iter().map(|it| self.settle(it)).collect();
        let mut children: Vec<_> = items.iter().map(|it| self.child(it)).collect();
        // Each round merges two items or more, so a model of many clashes is given up early.
        for _ in 0..32 {
            let Some(last) = self.first_refused(*compositor, &children) else {
                return Particle {
                    term: Term::Group(*compositor, items.into()),
                    ..particle.clone()
                };
            };
            if *compositor != Compositor::Sequence {
                break;
            }
            let span = last.saturating_sub(1)..=last;
            let list =
                in_any_order(&Particle::group(*compositor, items[span.clone()].to_vec()), self.0);
            children.splice(span.clone(), [self.child(&list)]);
            items.splice(span, [list]);
        }
        in_any_order(particle, self.0)
    }

    fn first_refused(&self, compositor: Compositor, children: &[library::Child]) -> Option<usize> {
        let shape = shape(compositor, children);
        (0..children.len()).find(|&index| library::check_child(shape, index).is_some())
    }

    fn child(&self, particle: &Particle) -> library::Child {
        let term = self.term(particle);
        let reading = library::FieldOptions::DEFAULT;
        let required = library::Presence::Required;
        let optional = library::Presence::Optional;
        match particle.occurs {
            Occurs::ONCE => library::Child::required(term, required, reading),
            Occurs::OPTIONAL => library::Child::optional(term, optional, reading),
            Occurs { min, max } => {
                let bounds = (min as usize, max.map_or(usize::MAX, |max| max as usize));
                library::Child::multiple(term, required, reading, bounds, (None, true))
            }
        }
    }

    /// The library's descriptions are static, so these are leaked. Few models get this far.
    fn term(&self, particle: &Particle) -> library::Term {
        let leaked = |uris: &[String]| {
            &*uris.iter().map(|it| &*it.clone().leak()).collect::<Vec<_>>().leak()
        };
        match &particle.term {
            Term::Element(id) => {
                let name = &self.0.element(*id).name;
                let namespaces =
                    library::Namespaces::OneOf(leaked(std::slice::from_ref(&name.namespace)));
                library::Term::Named(
                    vec![library::Name::new("", name.local.clone().leak(), namespaces)].leak(),
                )
            }
            Term::Any(wildcard) => {
                let (Wildcard::Only(uris) | Wildcard::Not(uris)) = wildcard;
                let filter = library::Filter {
                    uris: leaked(uris),
                    excludes: matches!(wildcard, Wildcard::Not(_)),
                };
                library::Term::Within(Box::leak(Box::new(filter)))
            }
            Term::Group(Compositor::Choice, items) if !has_groups(items) => library::Term::Choice(
                items.iter().map(|it| self.term(it)).collect::<Vec<_>>().leak(),
            ),
            Term::Group(compositor, items) => {
                let child = |item: &Particle| match compositor {
                    // Such a branch is declared as a group of one parameter.
                    Compositor::Choice if item.occurs != Occurs::ONCE => {
                        self.child(&Particle::group(Compositor::Sequence, vec![item.clone()]))
                    }
                    _ => self.child(item),
                };
                library::Term::Group(shape(
                    *compositor,
                    &items.iter().map(child).collect::<Vec<_>>(),
                ))
            }
        }
    }
}

fn shape(compositor: Compositor, children: &[library::Child]) -> &'static library::Shape {
    let any_order = compositor == Compositor::All;
    let is_choice = compositor == Compositor::Choice;
    let layout =
        library::ContainerOptions { any_order, is_choice, ..library::ContainerOptions::DEFAULT };
    Box::leak(Box::new(library::Shape::new(&[], children.to_vec().leak(), layout)))
}
