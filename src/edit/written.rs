//! A value as the writer sees it: the elements that it writes, each with its declaration.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::lanes::{self, Lane};
use super::syntax::{self, Site, StartTag};
use crate::chars;
use crate::model::Shape;
use crate::name::ResolvedName;
use crate::scope::{Declaration, Scope};
use crate::write::{Trace, Traced};

pub(super) fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Stands for one value under its name, in any of its usual spellings.
pub(super) fn feature(name: &str, value: &str) -> u64 {
    match chars::trim(value) {
        "true" => feature(name, "1"),
        "false" => feature(name, "0"),
        // Longer numbers may differ in digits that a float lacks.
        value => match value.parse::<f64>().ok().filter(|_| value.len() < 16) {
            Some(number) => hash((name, number.to_bits())),
            None => hash((name, value)),
        },
    }
}

pub(super) struct Attribute<'a> {
    /// Its namespace and local name.
    pub(super) name: (String, &'a str),
    pub(super) prefix: &'a str,
    pub(super) value: Cow<'a, str>,
}

/// One element.
pub(super) struct Written<'a> {
    trace: &'a Trace,
    pub(super) index: usize,
    pub(super) traced: &'a Traced,
    pub(super) scope: Scope,
    pub(super) attributes: Vec<Attribute<'a>>,
    content: Range<usize>,
}

fn decoded(text: &str, range: Range<usize>, site: Site) -> Cow<'_, str> {
    syntax::decoded(text, range, site, &|reference, _| reference.to_owned())
}

impl<'a> Written<'a> {
    pub(super) fn root(trace: &'a Trace) -> Self {
        Self::new(trace, 0, Scope::default())
    }

    fn new(trace: &'a Trace, index: usize, mut scope: Scope) -> Self {
        let (text, traced) = (trace.text.as_str(), &trace.elements[index]);
        let (tag, mut plain) = (StartTag::at(text, traced.range.start), Vec::new());
        for attribute in &tag.attributes {
            let name = &text[attribute.name.clone()];
            let value = decoded(text, attribute.value.clone(), Site::Value('"'));
            match syntax::declared_prefix(name) {
                Some(prefix) => scope = scope.with(Declaration::new(prefix, value)),
                None => plain.push((chars::split_prefix(name), value)),
            }
        }
        let resolve = |((prefix, local), value): ((&'a str, &'a str), _)| {
            let uri = scope.get(prefix).filter(|_| !prefix.is_empty()).unwrap_or_default();
            Attribute { name: (uri.to_owned(), local), prefix, value }
        };
        let attributes = plain.into_iter().map(resolve).collect();
        Self {
            trace,
            index,
            traced,
            scope,
            attributes,
            content: tag.content(text, traced.range.end),
        }
    }

    pub(super) fn child(&self, index: usize) -> Self {
        Self::new(self.trace, index, self.scope.clone())
    }

    pub(super) fn children(&self) -> impl Iterator<Item = usize> + use<'a> {
        let (elements, end) = (&self.trace.elements, self.traced.next);
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(self.index + 1), move |&child| within(elements[child].next))
    }

    fn written_name(&self, index: usize) -> (&'a str, &'a str) {
        let text = &self.trace.text;
        chars::split_prefix(&text[syntax::tag_name(text, self.trace.elements[index].range.start)])
    }

    pub(super) fn prefix(&self) -> &'a str {
        self.written_name(self.index).0
    }

    /// Its namespace and local name.
    pub(super) fn name(&self) -> (&'a str, &'a str) {
        (self.trace.uri(self.index), self.written_name(self.index).1)
    }

    /// The attribute that holds its version, if it has versions.
    pub(super) fn version(&self) -> Option<&Attribute<'a>> {
        let name = self.trace.version_attribute(self.index)?;
        self.attributes.iter().find(|it| name.is(&it.name.0, it.name.1))
    }

    /// Sorts some of its `children` by the parameters of `shape`, its own or a group's.
    pub(super) fn lanes(
        &self,
        shape: &'static Shape,
        children: impl Iterator<Item = usize>,
    ) -> Vec<Lane> {
        let own = self.trace.elements[self.index].namespace;
        lanes::sort(shape, children, |child| ResolvedName {
            is_like_parent: self.trace.elements[child].namespace == own,
            ..ResolvedName::new(self.trace.uri(child), self.written_name(child).1)
        })
    }

    /// The text before, between and after its children, and whether that is CDATA.
    pub(super) fn texts(&self) -> impl Iterator<Item = (Cow<'a, str>, bool)> + use<'a> {
        let (trace, Range { start: mut from, end }) = (self.trace, self.content.clone());
        let children = self.children().map(|child| trace.elements[child].range.clone());
        children.chain(std::iter::once(end..end)).map(move |next| {
            let gap = std::mem::replace(&mut from, next.end)..next.start;
            (decoded(&trace.text, gap.clone(), Site::Content), trace.text[gap].contains('<'))
        })
    }

    pub(super) fn has_text(&self) -> bool {
        self.texts().any(|(text, _)| !text.is_empty())
    }

    /// Whether its children `own` are spelt just like the children `others` of `other`.
    pub(super) fn spells_alike(&self, own: &[usize], other: &Self, others: &[usize]) -> bool {
        let spelling = |trace: &'a Trace, index: usize| {
            &trace.text.as_bytes()[trace.elements[index].range.clone()]
        };
        own.len() == others.len()
            && self.scope.get("") == other.scope.get("")
            && own
                .iter()
                .zip(others)
                .all(|(&a, &b)| spelling(self.trace, a) == spelling(other.trace, b))
    }

    /// Equal for equal values: prefixes do not count, nor the order of attributes, sets and maps.
    pub(super) fn fingerprint(&self) -> u64 {
        let attributes = self.attributes.iter().map(|it| hash((&it.name, &it.value)));
        let (mut hasher, shape) = (DefaultHasher::new(), self.traced.shape);
        (self.name(), attributes.fold(0, u64::wrapping_add)).hash(&mut hasher);
        self.texts().for_each(|(text, _)| text.hash(&mut hasher));
        self.fingerprint_within(shape, &self.children().collect::<Vec<_>>()).hash(&mut hasher);
        hasher.finish()
    }

    /// That of some of its `children`, which `shape` declares.
    pub(super) fn fingerprint_within(&self, shape: &'static Shape, children: &[usize]) -> u64 {
        let mut hasher = DefaultHasher::new();
        if shape.is_mixed || shape.children.iter().all(|it| it.is_ordered && !it.is_group()) {
            children.iter().for_each(|&child| self.child(child).fingerprint().hash(&mut hasher));
            return hasher.finish();
        }
        for (lane, child) in self.lanes(shape, children.iter().copied()).iter().zip(shape.children)
        {
            let inner = lanes::group_of(child).unwrap_or(&Shape::EMPTY);
            let items = (0..lane.len()).map(|item| self.fingerprint_within(inner, lane.item(item)));
            if child.is_ordered {
                items.for_each(|item| item.hash(&mut hasher));
            } else {
                items.fold(0, u64::wrapping_add).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// The values in some of its `children`.
    pub(super) fn features(&self, children: &[usize]) -> Vec<u64> {
        let mut features = Vec::new();
        for index in children.iter().flat_map(|&child| child..self.trace.elements[child].next) {
            let element = self.child(index);
            let text: String = element.texts().map(|(text, _)| text).collect();
            features.extend([hash(element.name().1), feature(element.name().1, &text)]);
            features.extend(element.attributes.iter().map(|it| feature(it.name.1, &it.value)));
        }
        features
    }

    /// Whether `other` is the same value. `again` is this value written once more: what differs there,
    /// as a salted secret does, cannot be compared.
    pub(super) fn agrees_with(&self, other: &Self, again: &Self) -> bool {
        let own = self.fingerprint();
        if own == other.fingerprint() {
            return true;
        }
        let all = [self, other, again];
        let counts = all.map(|it| (it.name(), it.attributes.len(), it.children().count()));
        let mut attributes = self.attributes.iter().zip(&other.attributes).zip(&again.attributes);
        let mut children = self.children().zip(other.children()).zip(again.children());
        own != again.fingerprint()
            && counts[0] == counts[1]
            && attributes
                .all(|((a, b), c)| a.name == b.name && (a.value == b.value || a.value != c.value))
            && self
                .texts()
                .zip(other.texts())
                .zip(again.texts())
                .all(|((a, b), c)| a == b || a != c)
            && children
                .all(|((a, b), c)| self.child(a).agrees_with(&other.child(b), &again.child(c)))
    }
}
