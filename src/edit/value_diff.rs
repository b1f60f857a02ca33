//! The difference between two values, as a patch on the elements that the old one was read from.
//!
//! Each step has three elements in view: the `source` in the document, and the `old` and the `new`
//! one that the writer makes. What old and new share is not touched, and what only the source has,
//! reading has skipped.

mod lists;

use std::collections::{HashMap, VecDeque};

use self::lists::{Changes, Family};
use super::lanes::Lane;
use super::original::Original;
use super::patch::{AttributeChange, Content, Name, Part, Patch};
use super::written::Written;
use crate::chars::{self, XSI};
use crate::model::{Shape, Subject};

pub(super) struct Comparison<'a> {
    pub(super) original: &'a Original<'a>,
    /// Whether to allow for a constructor that reorders a list, and for a wrapper whose mere presence
    /// counts. It is slower, and may change more.
    pub(super) is_wary: bool,
}

/// `new` with the white space that reading has trimmed from `source` to get `old`.
fn padded(source: &str, old: Option<&str>, new: &str) -> String {
    let trimmed = chars::trim(source);
    if old.is_none_or(|old| old == source)
        || trimmed.is_empty()
        || new.is_empty()
        || chars::trim(new) != new
    {
        return new.to_owned();
    }
    let start = source.len() - source.trim_start_matches(chars::is_space_char).len();
    [&source[..start], new, &source[start + trimmed.len()..]].concat()
}

/// Notes the prefixes that `value`, which stands in `element`, may use.
fn note_prefixes(patch: &mut Patch, element: &Written<'_>, value: &str) {
    for word in value.split_ascii_whitespace() {
        if let Some((prefix, local)) = word.split_once(':')
            && let Some(uri) = element.scope.get(prefix)
            && !prefix.is_empty()
            && chars::is_local_name(local)
        {
            patch.prefixes.push((prefix.to_owned(), uri.to_owned()));
        }
    }
}

fn is_nil(element: &Written<'_>) -> bool {
    element.attributes.iter().any(|it| (&*it.name.0, it.name.1, &*it.value) == (XSI, "nil", "true"))
}

/// The text and the `children` of `element`, in their order.
fn with_text(patch: &mut Patch, element: &Written<'_>, children: Vec<Part>) -> Vec<Part> {
    let (mut parts, mut children) = (Vec::new(), children.into_iter());
    for (text, is_cdata) in element.texts() {
        note_prefixes(patch, element, &text);
        parts.extend((!text.is_empty()).then(|| Part::text(text, is_cdata)));
        parts.extend(children.next());
    }
    parts
}

/// The name of `child`, whose `parent` lies in the namespace `actual` in the document. Where the
/// declaration leaves a choice, it follows its parent.
fn name_within(child: &Written<'_>, parent: &Written<'_>, actual: &str) -> Name {
    let (uri, local) = child.name();
    let accepts = |uri| parent.traced.shape.accepts(&Subject::element(uri, local));
    let follows =
        uri == parent.name().0 && !child.traced.is_tree && (accepts(actual) || !accepts(uri));
    Name::new(if follows { actual } else { uri }, child.prefix(), local)
}

/// An element that the document lacks.
fn fresh(new: &Written<'_>, name: Name) -> Part {
    let children = new.children().map(|child| fresh_child(new, child, &name.uri)).collect();
    fresh_around(new, name, children)
}

fn fresh_around(new: &Written<'_>, name: Name, children: Vec<Part>) -> Part {
    let mut patch = Patch::default();
    for attribute in &new.attributes {
        note_prefixes(&mut patch, new, &attribute.value);
        let name = Name::new(&attribute.name.0, attribute.prefix, attribute.name.1);
        patch.attributes.push(AttributeChange::Add(name, attribute.value.to_string()));
    }
    patch.content = if new.traced.is_tree || new.traced.shape.is_mixed || new.has_text() {
        Content::exact(with_text(&mut patch, new, children))
    } else {
        Content::Children(children)
    };
    Patch { name: Some(name), ..patch }.into_part()
}

fn fresh_child(parent: &Written<'_>, child: usize, actual: &str) -> Part {
    let child = parent.child(child);
    fresh(&child, name_within(&child, parent, actual))
}

impl Comparison<'_> {
    pub(super) fn root(&self, old: &Written<'_>, new: &Written<'_>) -> Part {
        let name =
            (old.name() != new.name()).then(|| Name::new(new.name().0, new.prefix(), new.name().1));
        let patch = if name.is_none() || lists::are_alike(old, new) {
            self.element(0, Some(old), Some(new))
        } else {
            self.anew(0, new)
        };
        Patch { name, ..patch }.into_part()
    }

    /// Without `old`, the source has counted as absent. Without `new`, it is a wrapper that is emptied.
    fn element(
        &self,
        source: usize,
        old: Option<&Written<'_>>,
        new: Option<&Written<'_>>,
    ) -> Patch {
        if let Some(new) = new
            && self.needs_writing_anew(source, old, new)
        {
            return self.anew(source, new);
        }
        let mut patch = Patch::of(source);
        self.attributes(&mut patch, source, old, new, false);
        let Some(either) = new.or(old) else { return patch };
        let family = Family { source, old: old.unwrap_or(either), new: either };
        let shape = either.traced.shape;
        patch.content = match new {
            Some(new) if shape.is_mixed || new.traced.is_tree => {
                self.mixed(&mut patch, family, old.is_some())
            }
            Some(new) if shape.layout.has_text => self.text(&mut patch, source, old, new),
            _ => {
                let [old, new] = [old, new].map(|it| it.into_iter().flat_map(Written::children));
                let mut changes = Changes::default();
                self.parameters(
                    family,
                    shape,
                    (self.original.children(source), old, new),
                    &mut changes,
                );
                changes.into_content(self.original.children(source))
            }
        };
        patch
    }

    /// Whether the source was migrated, is nil, or is to be of another type.
    fn needs_writing_anew(
        &self,
        source: usize,
        old: Option<&Written<'_>>,
        new: &Written<'_>,
    ) -> bool {
        let attributes = self.original.attributes(source);
        let found = |name: (&str, &str)| {
            let (_, attribute) = attributes.iter().find(|it| it.0 == name)?;
            Some(chars::trim(&self.original.value(attribute)).to_owned())
        };
        let is_migrated = old.and_then(Written::version).is_some_and(|version| {
            let number =
                found((&version.name.0, version.name.1)).map_or(Ok(0), |it| it.parse::<usize>());
            number != version.value.parse()
        });
        let was_nil = matches!(found((XSI, "nil")).as_deref(), Some("true" | "1"));
        let is_nil_data = new.traced.is_tree || new.traced.shape.takes_nil();
        is_migrated
            || (was_nil != is_nil(new) && !is_nil_data)
            || old.is_some_and(|old| old.traced.variant != new.traced.variant)
    }

    /// Makes the source hold `new` and nothing else. Children of the same name are reused, which keeps
    /// their comments.
    fn anew(&self, source: usize, new: &Written<'_>) -> Patch {
        let (original, mut patch) = (self.original, Patch::of(source));
        self.attributes(&mut patch, source, None, Some(new), true);
        let mut namesakes: HashMap<_, VecDeque<usize>> = HashMap::new();
        for child in original.children(source) {
            let name = original.name(child);
            namesakes
                .entry((name.uri().to_owned(), name.local().to_owned()))
                .or_default()
                .push_back(child);
        }
        let reuse = |child: usize| {
            let child = new.child(child);
            let name = name_within(&child, new, original.name(source).uri());
            match namesakes
                .get_mut(&(name.uri.clone(), name.local.clone()))
                .and_then(VecDeque::pop_front)
            {
                Some(namesake) => self.anew(namesake, &child).into_part(),
                None => fresh(&child, name),
            }
        };
        let children: Vec<Part> = new.children().map(reuse).collect();
        let shape = new.traced.shape;
        let is_exact = new.traced.is_tree || shape.is_mixed || shape.children.is_empty();
        patch.content = if is_exact || !chars::is_blank(&original.own_text(source)) {
            Content::exact(with_text(&mut patch, new, children))
        } else {
            Content::children(children, original.children(source))
        };
        patch
    }

    fn attributes(
        &self,
        patch: &mut Patch,
        source: usize,
        old: Option<&Written<'_>>,
        new: Option<&Written<'_>>,
        drops_others: bool,
    ) {
        let shape = new.or(old).map_or(&Shape::EMPTY, |it| it.traced.shape);
        let owned = |(uri, local): (&str, &str)| (uri.to_owned(), local.to_owned());
        let present = self.original.attributes(source).into_iter();
        let mut present: HashMap<_, _> = present.map(|(name, it)| (owned(name), it)).collect();
        let mut take = |uri: &str, local: &str| {
            present.remove(&owned((uri, local))).or_else(|| {
                let aliases = shape.attribute_named(uri, local)?.names;
                let found =
                    present.keys().find(|name| aliases.iter().any(|it| it.is(&name.0, &name.1)));
                present.remove(&found?.clone())
            })
        };
        let olds = old.into_iter().flat_map(|it| &it.attributes);
        let mut olds: HashMap<_, _> = olds.map(|it| (&it.name, &*it.value)).collect();
        for (new, attribute) in
            new.into_iter().flat_map(|new| new.attributes.iter().map(move |it| (new, it)))
        {
            let ((uri, local), value) = (&attribute.name, &*attribute.value);
            let old = olds.remove(&attribute.name);
            if old == Some(value) {
                continue;
            }
            note_prefixes(patch, new, value);
            patch.attributes.push(match take(uri, local) {
                Some(found) => {
                    let value = padded(&self.original.value(&found), old, value);
                    AttributeChange::Set { at: found.name.start, name: None, value }
                }
                None => {
                    AttributeChange::Add(Name::new(uri, attribute.prefix, local), value.to_owned())
                }
            });
        }
        let mut gone: Vec<_> = olds.keys().filter_map(|(uri, local)| take(uri, local)).collect();
        // Where a schema lies is no part of any version.
        let is_dropped = |name: &(String, String)| {
            drops_others && !(name.0 == XSI && name.1.ends_with("Location"))
        };
        gone.extend(present.into_iter().filter(|(name, _)| is_dropped(name)).map(|(_, it)| it));
        patch
            .attributes
            .extend(gone.iter().map(|it| AttributeChange::Remove { at: it.name.start }));
    }

    fn text(
        &self,
        patch: &mut Patch,
        source: usize,
        old: Option<&Written<'_>>,
        new: &Written<'_>,
    ) -> Content {
        let (text, is_cdata) = new.texts().next().unwrap_or_default();
        let old_text = old.and_then(|old| old.texts().next()).map(|it| it.0);
        if old_text.as_ref() == Some(&text) {
            return Content::Same;
        }
        note_prefixes(patch, new, &text);
        let takes_all = old.unwrap_or(new).traced.takes_inner_text;
        let (skipped, has_children) =
            (self.original.children(source), self.original.subtree(source).len() > 1);
        let old_text = old_text.filter(|_| !(takes_all && has_children));
        let text = padded(&self.original.own_text(source), old_text.as_deref(), &text);
        let parts = (!text.is_empty()).then(|| Part::text(text, is_cdata)).into_iter().collect();
        Content::Exact { parts, skipped: skipped.filter(|_| !takes_all).collect() }
    }

    /// For mixed content and for trees, whose children are one list.
    fn mixed(&self, patch: &mut Patch, family: Family<'_>, has_old: bool) -> Content {
        let (original, Family { source, old, new }) = (self.original, family);
        let shape = new.traced.shape;
        let is_read = |&child: &usize| {
            new.traced.is_tree
                || shape.accepts(&shape.classify(Subject::of(original.resolved_name(child))))
        };
        let sources = Lane::of(original.children(source).filter(is_read).collect());
        let olds = Lane::of(old.children().filter(|_| has_old).collect());
        let news = Lane::of(new.children().collect());
        if !old.has_text()
            && !new.has_text()
            && original.own_text(source).contains(chars::is_space_char)
            || has_old && old.texts().eq(new.texts()) && self.keeps_places(family, &olds, &news)
        {
            let mut changes = Changes::default();
            self.list(family, None, [&sources, &olds, &news], Changes::END, &mut changes);
            return changes.into_content(original.children(source));
        } else if has_old && olds.len() + news.len() == 0 {
            return self.text(patch, source, Some(old), new);
        }
        let (children, used) = self.sequence(family, [&sources, &olds, &news]);
        let skipped =
            original.children(source).filter(|it| used.binary_search(it).is_err()).collect();
        Content::Exact { parts: with_text(patch, new, children), skipped }
    }
}
