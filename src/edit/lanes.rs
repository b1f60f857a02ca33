//! Sorts the children of an element by the parameter that takes them.

use crate::model::{Child, Offer, Progress, Route, Shape, Subject, Tally, Term};
use crate::name::ResolvedName;

/// The elements of one parameter. An item is an element, or one repetition of a group.
#[derive(Default)]
pub(super) struct Lane {
    pub(super) elements: Vec<usize>,
    /// For a group: where each item begins.
    starts: Vec<usize>,
}

impl Lane {
    pub(super) fn of(elements: Vec<usize>) -> Self {
        Self { elements, starts: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        if self.starts.is_empty() { self.elements.len() } else { self.starts.len() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    pub(super) fn item(&self, index: usize) -> &[usize] {
        match self.starts.get(index..) {
            Some([start, end, ..]) => &self.elements[*start..*end],
            Some([start]) => &self.elements[*start..],
            _ => &self.elements[index..=index],
        }
    }
}

pub(super) fn group_of(child: &Child) -> Option<&'static Shape> {
    if let Term::Group(group) = child.term { Some(group) } else { None }
}

/// A lane for each child of `shape`. An element that reading skips is in none.
pub(super) fn sort<'a>(
    shape: &'static Shape,
    elements: impl Iterator<Item = usize>,
    name: impl Fn(usize) -> ResolvedName<'a>,
) -> Vec<Lane> {
    let mut lanes: Vec<Lane> = shape.children.iter().map(|_| Lane::default()).collect();
    let mut tallies = vec![Tally::<()>::default(); shape.width];
    let mut route = Route::new();
    let mut progress = Progress { shape, tallies: &mut tallies };
    progress.begin(&|_| false);
    let mut last: Option<(ResolvedName<'_>, usize)> = None;
    for element in elements {
        let name = name(element);
        // The items of a list mostly have one name.
        let is_same = |(last, _): &(ResolvedName<'_>, usize)| {
            std::ptr::eq(last.uri, name.uri) && last.local == name.local
        };
        if let Some((_, index)) = last.filter(is_same) {
            lanes[index].elements.push(element);
            continue;
        }
        let subject = shape.classify(Subject::of(name));
        let offer = shape.is_ambiguous.then(|| progress.offer(&subject, (), &mut route));
        let (index, begins_group) = match offer {
            Some(Offer::Taken(index)) => {
                (Some(index), route.last().is_some_and(|it| it.begins_group))
            }
            _ => (shape.children.iter().position(|child| child.term.accepts(&subject)), false),
        };
        let Some(index) = index else { continue };
        last = (!shape.is_ambiguous).then_some((name, index));
        let Lane { elements, starts } = &mut lanes[index];
        if shape.children[index].is_group() && (begins_group || elements.is_empty()) {
            starts.push(elements.len());
        }
        elements.push(element);
    }
    lanes
}
