//! Loosens the parts of a content model that are ambiguous for a declared type.
//!
//! The library judges that, by the rules with which it would refuse to compile the declaration.

use std::collections::HashSet;

use xmlbind::description::{Compositor, Description, Occurs, Particle, Term};

use super::normal::{Alternatives, leaves_too_few};

/// `particle`, with a list of its elements in any order in place of each part that is ambiguous.
pub(super) fn unambiguous(particle: Particle, description: &Description) -> Particle {
    let judge = Judge(description);
    if judge.is_plain(&particle) {
        return particle;
    }
    judge.settle(&particle)
}

/// Any number of the elements of `particle`.
pub(super) fn in_any_order(particle: &Particle, description: &Description) -> Particle {
    let mut alternatives = Alternatives::default();
    let mut names = HashSet::new();
    for leaf in particle.leaves() {
        if !matches!(leaf.term, Term::Element(id) if !names.insert(&description[id].name)) {
            alternatives.add(Particle { occurs: Occurs::ONCE, ..leaf.clone() });
        }
    }
    let items = alternatives.items;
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
    items.iter().any(Particle::is_compound)
}

struct Judge<'c>(&'c Description);

impl Judge<'_> {
    /// Whether there is nothing to ask about, as in most models: no name twice, and no loop in a loop.
    fn is_plain(&self, particle: &Particle) -> bool {
        fn has_loops(particle: &Particle) -> bool {
            let items = particle.items();
            (particle.occurs.max != Some(1) && has_groups(items)) || items.iter().any(has_loops)
        }
        let mut names = HashSet::new();
        let is_new =
            |it: &&Particle| matches!(it.term, Term::Element(id) if names.insert(&self.0[id].name));
        particle.leaves().iter().all(is_new) && !has_loops(particle)
    }

    /// What it gives compiles as the only parameter of a group.
    fn settle(&self, particle: &Particle) -> Particle {
        let particle = self.settle_items(particle);
        let is_ambiguous =
            self.0.first_ambiguous(Compositor::Sequence, std::slice::from_ref(&particle)).is_some();
        if is_ambiguous || leaves_too_few(&particle) {
            in_any_order(&particle, self.0)
        } else {
            particle
        }
    }

    fn settle_items(&self, particle: &Particle) -> Particle {
        let Term::Group(compositor, items) = &particle.term else { return particle.clone() };
        let mut items: Vec<Particle> = items.iter().map(|it| self.settle(it)).collect();
        // Each round merges two items or more, so a model of many clashes is given up early.
        for _ in 0..32 {
            let Some(last) = self.0.first_ambiguous(*compositor, &items) else {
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
            items.splice(span, [list]);
        }
        in_any_order(particle, self.0)
    }
}
