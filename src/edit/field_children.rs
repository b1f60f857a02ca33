//! Sorts the children of an element by the parameter that takes them.

use crate::model::{Child, ContentMatcher, Counter, MatchResult, Route, Shape, Term, Token};
use crate::name::ResolvedName;

/// A list of children begins with room for so many, which spares a short one its growing.
pub(super) const FEW_CHILDREN: usize = 32;

/// The elements of one parameter. An item is an element, or one repetition of a group.
#[derive(Default)]
pub(super) struct FieldChildren {
    pub(super) elements: Vec<usize>,
    /// For a group: where each item begins.
    starts: Vec<usize>,
}

impl FieldChildren {
    pub(super) fn of(elements: Vec<usize>) -> Self {
        Self { elements, starts: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        if self.starts.is_empty() { self.elements.len() } else { self.starts.len() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    #[inline]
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

/// The elements of each child of `shape`. An element that reading skips is left out, unless it appears within
/// one repetition of a group. Elements with an equal `name_number` have the same `name`.
pub(super) fn sort<'a>(
    shape: &'static Shape,
    elements: impl Iterator<Item = usize>,
    name_number: impl Fn(usize) -> usize,
    name: impl Fn(usize) -> ResolvedName<'a>,
) -> Vec<FieldChildren> {
    let mut fields: Vec<FieldChildren> =
        shape.children.iter().map(|_| FieldChildren::default()).collect();
    let width = if shape.is_ambiguous { shape.width } else { 0 };
    let mut counters = vec![Counter::<()>::default(); width];
    let mut route = Route::new();
    let mut matcher = ContentMatcher { shape, counters: &mut counters };
    if shape.is_ambiguous {
        matcher.begin(&|_| false);
    }
    let mut last: Option<(usize, usize)> = None;
    let mut skipped = Vec::new();
    let mut latest = None;
    for element in elements {
        let number = name_number(element);
        // The items of a list mostly have one name.
        if let Some((_, index)) = last.filter(|last| last.0 == number) {
            fields[index].elements.push(element);
            continue;
        }
        let token = shape.classify(Token::of(name(element)));
        let offer = shape.is_ambiguous.then(|| matcher.offer(&token, (), &mut route));
        let (index, begins_group) = match offer {
            Some(MatchResult::Taken(index)) => {
                (Some(index), route.last().is_some_and(|it| it.begins_group))
            }
            _ => (shape.children.iter().position(|child| child.term.accepts(&token)), false),
        };
        let Some(index) = index else {
            skipped.push(element);
            continue;
        };
        last = (!shape.is_ambiguous).then_some((number, index));
        let FieldChildren { elements, starts } = &mut fields[index];
        if shape.children[index].is_group() && (begins_group || elements.is_empty()) {
            starts.push(elements.len());
        } else if shape.children[index].is_group()
            && shape.children[index].max > 1
            && latest == Some(index)
        {
            elements.append(&mut skipped);
        }
        skipped.clear();
        latest = Some(index);
        if elements.is_empty() && shape.children[index].max > 1 {
            elements.reserve(FEW_CHILDREN);
        }
        elements.push(element);
    }
    fields
}
