//! Rewrites a content model to the plainest one that takes the same documents, which gives the
//! fewest types.

use std::collections::HashSet;

use xmlbind::description::{Compositor, Description, Occurs, Particle, Term};

pub(super) fn normalize(particle: &Particle, description: &Description) -> Particle {
    if particle.occurs.max == Some(0) {
        return Particle::empty();
    }
    let (compositor, items) = match &particle.term {
        Term::Group(compositor, items) => {
            (*compositor, items.iter().map(|it| normalize(it, description)).collect())
        }
        Term::Any(wildcard) if wildcard.is_empty() => (Compositor::Choice, Vec::new()),
        _ => return particle.clone(),
    };
    let mut occurs = particle.occurs;
    let is_loop = occurs.max.is_none() && items.iter().all(Particle::may_be_empty);
    let (compositor, items) = match compositor {
        Compositor::Choice => (compositor, alternatives(items, &mut occurs)),
        _ if items.iter().any(is_impossible) => (Compositor::Choice, Vec::new()),
        // `(a?, b?)*` is `(a | b)*`.
        _ if is_loop => {
            occurs.min = 0;
            (Compositor::Choice, alternatives(items, &mut occurs))
        }
        Compositor::All => (compositor, items.into_iter().filter(|it| !is_nothing(it)).collect()),
        Compositor::Sequence => (compositor, in_sequence(items, description)),
    };
    let mut group =
        Particle { occurs, term: Term::Group(compositor, items.into()), ..particle.clone() };
    match group.items() {
        [] if group.may_be_empty() => return Particle::empty(),
        // `(a{2,3})?` is no range of counts.
        [only] if only.occurs.min <= 1 || occurs.max == Some(occurs.min) => {
            let max = only.occurs.max.zip(occurs.max).and_then(|(a, b)| a.checked_mul(b));
            let occurs = Occurs { min: only.occurs.min.saturating_mul(occurs.min), max };
            let label = if only.label.is_empty() { &group.label } else { &only.label }.clone();
            let merged = Particle { occurs, label, ..only.clone() };
            return if only.items().is_empty() || occurs == only.occurs {
                merged
            } else {
                normalize(&merged, description)
            };
        }
        _ => {}
    }
    if group.term_may_be_empty() {
        // Only an element picks a variant, so a choice without one must be absent.
        group.occurs.min = u32::from(occurs.max == Some(1) && !group.is(Compositor::Choice));
    } else if occurs.min > 1 && absorbs(&group, &|it| it.max != Some(it.min)) {
        group.occurs.min = 1;
    }
    group
}

fn is_impossible(particle: &Particle) -> bool {
    particle.is(Compositor::Choice) && particle.items().is_empty()
}

fn is_nothing(particle: &Particle) -> bool {
    particle.is(Compositor::Sequence) && particle.items().is_empty()
}

/// Whether one repetition may take what a document means as two, through a part whose count `grows`.
/// Reading is greedy, and would then count too few.
fn absorbs(group: &Particle, grows: &dyn Fn(Occurs) -> bool) -> bool {
    let needed = group.items().iter().filter(|it| !it.may_be_empty()).count();
    let takes_more = |it: &Particle| !it.may_be_empty() && (grows(it.occurs) || absorbs(it, grows));
    (group.is(Compositor::Choice) || needed <= 1) && group.items().iter().any(takes_more)
}

/// Whether a greedy repetition may leave too little for the next, as four `a` do in `(a{2,3})*`.
pub(super) fn leaves_too_few(group: &Particle) -> bool {
    let is_short_run = |it: Occurs| it.min > 1 && it.max.is_some_and(|max| max > it.min);
    group.occurs.max != Some(1) && absorbs(group, &is_short_run)
}

fn in_sequence(items: Vec<Particle>, description: &Description) -> Vec<Particle> {
    let mut all: Vec<Particle> = Vec::new();
    let spliced = items.into_iter().flat_map(|item| {
        if item.is(Compositor::Sequence) && item.occurs == Occurs::ONCE {
            item.items().to_vec()
        } else {
            vec![item]
        }
    });
    let is_same = |one: &Term, other: &Term| match (one, other) {
        (Term::Element(one), Term::Element(other)) => {
            description[*one].name == description[*other].name
        }
        _ => one == other,
    };
    for item in spliced {
        match all.last_mut() {
            Some(last)
                if last.occurs.max != Some(last.occurs.min) && is_same(&last.term, &item.term) =>
            {
                last.occurs.min = last.occurs.min.saturating_add(item.occurs.min);
                last.occurs.max =
                    last.occurs.max.zip(item.occurs.max).and_then(|(a, b)| a.checked_add(b));
            }
            _ => all.push(item),
        }
    }
    all
}

/// The branches of a choice, none of which is optional: that is moved out into `occurs`.
fn alternatives(mut pending: Vec<Particle>, occurs: &mut Occurs) -> Vec<Particle> {
    if pending.iter().any(Particle::may_be_empty) {
        occurs.min = 0;
    }
    let is_loop = occurs.max.is_none() && occurs.min <= 1;
    let mut all = Alternatives::default();
    pending.reverse();
    while let Some(mut item) = pending.pop() {
        item.occurs.min = item.occurs.min.max(1);
        if is_loop && item.occurs.min == 1 {
            item.occurs = Occurs::ONCE;
        }
        let is_spliced = item.is(Compositor::Choice)
            || is_nothing(&item)
            || (is_loop && item.term_may_be_empty());
        if is_spliced && item.occurs == Occurs::ONCE {
            // An element remembers the named choice that it comes from.
            let inherits =
                |it: &Particle| matches!(it.term, Term::Element(_)) && !item.label.is_empty();
            let labelled = |it: &Particle| Particle {
                label: if inherits(it) { &item.label } else { &it.label }.clone(),
                ..it.clone()
            };
            pending.extend(item.items().iter().rev().map(labelled));
        } else if !is_impossible(&item) {
            all.add(item);
        }
    }
    all.items
}

/// The branches of a choice that is being built.
#[derive(Default)]
pub(super) struct Alternatives {
    pub(super) items: Vec<Particle>,
    seen: HashSet<(Occurs, Term)>,
    /// The index of the wildcard that occurs once.
    wildcard: Option<usize>,
}

impl Alternatives {
    /// Adds `item` unless it is there, and keeps the wildcards as one.
    pub(super) fn add(&mut self, item: Particle) {
        if let (Term::Any(new), Occurs::ONCE) = (&item.term, item.occurs) {
            let index = *self.wildcard.get_or_insert(self.items.len());
            if let Some(Particle { term: Term::Any(known), .. }) = self.items.get_mut(index) {
                *known = known.union(new);
                return;
            }
        }
        if self.seen.insert((item.occurs, item.term.clone())) {
            self.items.push(item);
        }
    }
}
