//! Rewrites a content model to a plainer one that takes exactly the same children. It has the form in
//! which a type would be declared, so that the two are reported on alike.

use super::grammar::Grammar;
use crate::description::{
    Compositor, Description, ElementId, Particle, Processing, Term, Wildcard,
};

/// How deep groups may be nested. Each step of a derivation by extension counts too.
pub(super) const MAX_NESTING: usize = 600;

/// The `max` of what may repeat without end.
pub(super) const UNBOUNDED: u32 = u32::MAX;

/// Why a content model cannot be checked.
#[derive(Clone, Copy)]
pub(super) enum Unsupported {
    TooDeep,
    /// An `all` group repeats, lies within another group, or holds one.
    NestedAll,
}

/// A normalized particle. One whose term may be empty has a `min` of 0.
pub(super) struct Part {
    pub(super) min: u32,
    pub(super) max: u32,
    pub(super) kind: PartKind,
}

pub(super) enum PartKind {
    /// One element, of any of these alternatives. With none, no document can have it.
    Leaf(Vec<Alternative>),
    Group(Compositor, Vec<Part>),
}

#[derive(Clone)]
pub(super) enum Alternative {
    Element(ElementId),
    Any(Wildcard, Processing),
}

impl Part {
    fn once(kind: PartKind) -> Self {
        Self { min: 1, max: 1, kind }
    }

    fn is_once(&self) -> bool {
        self.min == 1 && self.max == 1
    }

    fn is(&self, compositor: Compositor) -> bool {
        matches!(self.kind, PartKind::Group(own, _) if own == compositor)
    }

    /// Whether it is a group that occurs once, though it may have become optional by being emptiable.
    fn is_single_group(&self, compositor: Compositor) -> bool {
        self.is(compositor) && self.max == 1 && (self.min == 1 || self.kind.may_be_empty())
    }

    fn into_items(self) -> Vec<Self> {
        if let PartKind::Group(_, items) = self.kind { items } else { Vec::new() }
    }
}

impl PartKind {
    pub(super) fn may_be_empty(&self) -> bool {
        match self {
            Self::Leaf(_) => false,
            Self::Group(Compositor::Choice, items) => items.iter().any(|item| item.min == 0),
            Self::Group(_, items) => items.iter().all(|item| item.min == 0),
        }
    }
}

pub(super) struct Normalizer<'a> {
    pub(super) description: &'a Description,
    pub(super) grammar: &'a Grammar,
}

impl Normalizer<'_> {
    /// The whole content: a sequence or an `all` group that occurs once.
    pub(super) fn content(&self, particle: &Particle) -> Result<Part, Unsupported> {
        let mut items = in_sequence(self.part(particle, 0)?.into_iter().collect());
        // XML Schema 1.1 lets one `all` group extend another.
        if !items.is_empty() && items.iter().all(|item| item.is_single_group(Compositor::All)) {
            items = items.into_iter().flat_map(Part::into_items).collect();
            return Ok(Part::once(PartKind::Group(Compositor::All, items)));
        }
        Ok(Part::once(PartKind::Group(Compositor::Sequence, items)))
    }

    /// It is `None` for a particle that may not occur, which XML Schema takes as no particle at all.
    fn part(&self, particle: &Particle, depth: usize) -> Result<Option<Part>, Unsupported> {
        let max = particle.occurs.max.unwrap_or(UNBOUNDED);
        if max == 0 {
            return Ok(None);
        } else if depth > MAX_NESTING {
            return Err(Unsupported::TooDeep);
        }
        let kind = match &particle.term {
            Term::Element(id) => {
                let substitutes = self.grammar.substitutes(self.description, *id);
                PartKind::Leaf(substitutes.into_iter().map(Alternative::Element).collect())
            }
            Term::Any(wildcard) => {
                PartKind::Leaf(vec![Alternative::Any(wildcard.clone(), particle.processing)])
            }
            Term::Group(compositor, particles) => {
                let mut items = Vec::new();
                for particle in particles.iter() {
                    items.extend(self.part(particle, depth + 1)?);
                }
                return Ok(Some(group(*compositor, items, particle.occurs.min, max)));
            }
        };
        Ok(Some(Part { min: particle.occurs.min, max, kind }))
    }
}

fn group(compositor: Compositor, items: Vec<Part>, mut min: u32, max: u32) -> Part {
    let mut items = match compositor {
        Compositor::Sequence => in_sequence(items),
        Compositor::All => items,
        Compositor::Choice => {
            if items.iter().any(|item| item.min == 0) {
                min = 0;
            }
            alternatives(items, min <= 1 && max == UNBOUNDED)
        }
    };
    // `(a{2,3})?` is no range of counts.
    if let [only] = &items[..]
        && (only.min <= 1 || min == max)
        && let Some(only) = items.pop()
    {
        return Part {
            min: only.min.saturating_mul(min),
            max: only.max.saturating_mul(max),
            ..only
        };
    }
    let kind = match compositor {
        Compositor::Choice if items.is_empty() => PartKind::Leaf(Vec::new()),
        _ if items.is_empty() => {
            return Part { min: 0, max: 1, kind: PartKind::Group(Compositor::Sequence, items) };
        }
        Compositor::Choice => {
            PartKind::Group(compositor, items.into_iter().map(as_variant).collect())
        }
        _ => PartKind::Group(compositor, items),
    };
    Part { min: if kind.may_be_empty() { 0 } else { min }, max, kind }
}

fn in_sequence(items: Vec<Part>) -> Vec<Part> {
    let spliced = |item: Part| {
        if item.is_single_group(Compositor::Sequence) { item.into_items() } else { vec![item] }
    };
    items.into_iter().flat_map(spliced).collect()
}

/// The branches of a choice whose own count says whether it may be empty. Single elements become one leaf.
fn alternatives(mut pending: Vec<Part>, is_loop: bool) -> Vec<Part> {
    let mut all: Vec<Part> = Vec::new();
    pending.reverse();
    while let Some(mut item) = pending.pop() {
        if !item.kind.may_be_empty() {
            item.min = item.min.max(1);
        }
        if is_loop && item.min == 1 {
            item.max = 1;
        }
        let is_once = item.is_once();
        let last = all.last_mut().filter(|last| last.is_once());
        match (last.map(|last| &mut last.kind), &mut item.kind) {
            (Some(PartKind::Leaf(known)), PartKind::Leaf(more)) if is_once => known.append(more),
            (_, PartKind::Group(_, items)) if items.is_empty() => {}
            (_, PartKind::Group(Compositor::Choice, items)) if item.max == 1 => {
                pending.extend(items.drain(..).rev());
            }
            _ => all.push(item),
        }
    }
    all
}

/// A branch that repeats is declared as a group of one parameter.
fn as_variant(branch: Part) -> Part {
    if branch.max == 1 {
        branch
    } else {
        Part::once(PartKind::Group(Compositor::Sequence, vec![branch]))
    }
}
