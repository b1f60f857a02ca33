//! The difference between two values, as a patch on the elements that the old one was read from.
//!
//! Each step has three elements in view: the `source` in the document, and the `old` and the `new`
//! one that the writer makes. What old and new share is not touched. What only the source has is
//! `hidden` data, which must stay with its element.

mod fresh;
mod hidden;
mod lists;
mod pairing;
mod placeholders;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use self::fresh::{name_within, note_prefixes};
use self::lists::{Changes, Parents};
use super::error::EditError;
use super::field_children::FieldChildren;
use super::migration::Outdated;
use super::original::Original;
use super::patch::{AttributeChange, Content, Name, Part, Patch};
use super::written::{Value, Written};
use crate::chars::{self, XSI};
use crate::diagnostic::Error;
use crate::model::{Shape, Token};
use crate::name::ResolvedName;
use crate::write::{Marks, Role};

const NIL: (&str, &str) = (XSI, "nil");

pub(super) enum Difference {
    /// It `is_sure` to read back if plain values change or children go, which the writer has checked.
    Patch { root: Part, is_sure: bool },
    /// These elements must be migrated before they can change.
    Outdated(Outdated),
}

struct Comparison<'a> {
    original: &'a Original<'a>,
    has_dtd: bool,
    notes: RefCell<Notes<'a>>,
}

/// What a comparison finds beside its patch.
#[derive(Default)]
struct Notes<'a> {
    /// The first reason not to apply it, at an element.
    error: Option<(usize, EditError<'static>)>,
    outdated: Outdated,
    /// For each type of which an item with hidden data is removed: that item, and the data.
    removed: Vec<(&'a str, usize, Range<usize>)>,
    /// The types of which an item is added.
    added: HashSet<&'a str>,
    /// The values that are written, each under its name, if the document may have placeholders.
    values: Option<HashSet<(String, String)>>,
    /// The elements that are known to have no hidden data.
    clean: HashSet<usize>,
    is_in_doubt: bool,
}

pub(super) fn compare<'a>(
    original: &'a Original<'a>,
    old: &Written<'a>,
    new: &Written<'a>,
) -> Result<Difference, Error> {
    let values = placeholders::may_occur(original, old).then(HashSet::default);
    let has_dtd = original.has_dtd();
    let comparison =
        Comparison { original, has_dtd, notes: RefCell::new(Notes { values, ..Notes::default() }) };
    let root = comparison.root(old, new);
    comparison.check_placeholders(old);
    let notes = comparison.notes.into_inner();
    if !notes.outdated.is_empty() {
        return Ok(Difference::Outdated(notes.outdated));
    }
    let replaced = notes.removed.into_iter().find(|(name, ..)| notes.added.contains(name));
    let replaced = replaced.map(|(_, item, hidden)| (item, EditError::RemovedAndAdded(hidden)));
    if let Some((element, error)) = notes.error.or(replaced) {
        return Err(original.refuse(element, error));
    }
    let is_plain = [old, new]
        .iter()
        .all(|it| !it.trace().has_constructor && it.trace().deferred_errors.is_empty());
    let is_sure = is_plain && !notes.is_in_doubt && !has_dtd && root.is_plain(original);
    Ok(Difference::Patch { root, is_sure })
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

fn is_nil(element: &Written<'_>) -> bool {
    element.attributes().any(|it| it.name == NIL && it.value.text == "true")
}

/// Whether an element of another name can be made from `old` by renaming it.
fn are_alike(old: &Written<'_>, new: &Written<'_>) -> bool {
    let one = old.shape();
    let other = new.shape();
    let form =
        |it: &Shape| (!it.has_attributes && it.children.is_empty()).then_some(it.options.has_text);
    old.is_tree() == new.is_tree()
        && (std::ptr::eq(one, other) || (form(one).is_some() && form(one) == form(other)))
}

impl<'a> Comparison<'a> {
    fn refuse(&self, element: usize, error: EditError<'static>) {
        self.notes.borrow_mut().error.get_or_insert((element, error));
    }

    /// Has the result read back before it counts.
    fn doubt(&self) {
        self.notes.borrow_mut().is_in_doubt = true;
    }

    fn root(&self, old: &Written<'a>, new: &Written<'a>) -> Part {
        let name = (old.name() != new.name())
            .then(|| Name::new(new.name().0, &new.form.prefix, new.name().1));
        let patch = if name.is_none() || are_alike(old, new) {
            self.element(0, Some(old), Some(new))
        } else {
            self.as_other_variant(0, Some(old), new)
        };
        Patch { name, ..patch }.into_part()
    }

    /// Without `old`, the source has counted as absent. Without `new`, it is a wrapper that is emptied.
    fn element(
        &self,
        source: usize,
        old: Option<&Written<'a>>,
        new: Option<&Written<'a>>,
    ) -> Patch {
        let mut patch = Patch::of(source);
        let Some(either) = new.or(old) else { return patch };
        if old.is_some_and(|old| self.awaits_migration(source, old)) {
            return patch;
        } else if let Some(new) = new.filter(|new| self.changes_variant(source, old, new)) {
            return self.as_other_variant(source, old, new);
        }
        let both = old.zip(new);
        let keeps_attributes = both.is_some_and(|(old, new)| old.has_same_attributes(new));
        if !keeps_attributes {
            self.attributes(&mut patch, source, old, new, &|_| false);
        }
        let parents =
            Parents { source, old: old.unwrap_or(either), new: either, is_emptied: new.is_none() };
        let shape = either.shape();
        patch.content = match new {
            Some(new) if shape.is_mixed || new.is_tree() => {
                self.mixed(&mut patch, parents, old.is_some())
            }
            Some(new) if shape.options.has_text => self.text(&mut patch, source, old, new),
            _ if !keeps_attributes && both.is_some_and(|(old, new)| old.has_same_content(new)) => {
                Content::Same
            }
            _ => {
                let [old, new] = [old, new].map(|it| it.into_iter().flat_map(Written::children));
                let mut changes = Changes::default();
                self.parameters(
                    parents,
                    shape,
                    (self.original.children(source), old, new),
                    &mut changes,
                );
                changes.into_content(self.original.children(source))
            }
        };
        patch
    }

    /// The trimmed value of an attribute in the source.
    fn found(&self, source: usize, name: (&str, &str)) -> Option<String> {
        let (_, attribute) =
            self.original.attributes(source).into_iter().find(|it| it.0 == name)?;
        Some(chars::trim(&self.original.value(&attribute)).to_owned())
    }

    fn is_outdated(&self, source: usize, old: &Written<'_>) -> bool {
        old.trace().versions(old.index).any(|versions| {
            let name = (versions.attribute.uri().unwrap_or_default(), versions.attribute.local);
            self.found(source, name).map_or(Ok(0), |it| it.parse()) != Ok(versions.current)
        })
    }

    /// Whether the source is of an older version. It is then noted, to be migrated.
    fn awaits_migration(&self, source: usize, old: &Written<'_>) -> bool {
        // A nil element is never read as its type.
        let is_outdated = self.is_outdated(source, old) && !self.was_nil(source);
        if is_outdated {
            let versions = old.trace().versions(old.index).collect();
            self.notes.borrow_mut().outdated.insert(source, versions);
        }
        is_outdated
    }

    fn was_nil(&self, source: usize) -> bool {
        // The attribute needs a prefix.
        !self.original.name(source).scope.is_empty()
            && matches!(self.found(source, NIL).as_deref(), Some("true" | "1"))
    }

    /// Whether the source is to be of another type, or to begin or end being nil.
    fn changes_variant(&self, source: usize, old: Option<&Written<'_>>, new: &Written<'_>) -> bool {
        let is_nil_data = new.is_tree() || new.shape().takes_nil();
        (self.was_nil(source) != is_nil(new) && !is_nil_data)
            || old.is_some_and(|old| old.form.marks.variant() != new.form.marks.variant())
    }

    /// Makes the source hold `new` in place of all that `old` has shown.
    fn as_other_variant(
        &self,
        source: usize,
        old: Option<&Written<'a>>,
        new: &Written<'a>,
    ) -> Patch {
        if let Some(old) = old.filter(|_| !self.was_nil(source)) {
            self.check_variant(source, old, true);
        }
        let was_shown = |name: (&str, &str)| {
            name == NIL
                || old.is_some_and(|old| {
                    old.shape().attribute_named(name.0, name.1).is_some()
                        || old.attributes().any(|it| it.name == name)
                })
        };
        self.anew(source, new, &was_shown)
    }

    /// Makes the source hold `new`, and drops the other attributes that `is_dropped`. Children of the same
    /// name are reused, which keeps their comments.
    fn anew(
        &self,
        source: usize,
        new: &Written<'a>,
        is_dropped: &dyn Fn((&str, &str)) -> bool,
    ) -> Patch {
        let original = self.original;
        let mut patch = Patch::of(source);
        self.doubt();
        self.attributes(&mut patch, source, None, Some(new), is_dropped);
        let mut namesakes: HashMap<_, VecDeque<usize>> = HashMap::default();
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
                Some(namesake) => {
                    self.note_added(child.form);
                    self.anew(namesake, &child, &|_| true).into_part()
                }
                None => self.fresh(&child, name),
            }
        };
        let children: Vec<Part> = new.children().map(reuse).collect();
        let is_exact = new.is_tree() || new.shape().is_mixed || new.shape().children.is_empty();
        patch.content = if is_exact || !chars::is_blank(&original.own_text(source)) {
            Content::exact(self.with_text(&mut patch, new, children))
        } else {
            Content::children(children, original.children(source))
        };
        patch
    }

    fn attributes(
        &self,
        patch: &mut Patch,
        source: usize,
        old: Option<&Written<'a>>,
        new: Option<&Written<'a>>,
        is_dropped: &dyn Fn((&str, &str)) -> bool,
    ) {
        let Some(shape) = new.or(old).map(Written::shape) else { return };
        let mut present: HashMap<_, _> = self.original.attributes(source).into_iter().collect();
        let mut take = |name: (&'a str, &'a str)| {
            present.remove(&name).or_else(|| {
                let aliases = shape.attribute_named(name.0, name.1)?.names;
                let found = *present.keys().find(|name| {
                    aliases
                        .iter()
                        .any(|it| it.matches_attribute(&ResolvedName::new(name.0, name.1)))
                })?;
                present.remove(&found)
            })
        };
        let olds = old.into_iter().flat_map(Written::attributes);
        let mut olds: HashMap<_, _> = olds.map(|it| (it.name, it.value)).collect();
        for (new, attribute) in
            new.into_iter().flat_map(|new| new.attributes().map(move |it| (new, it)))
        {
            let (uri, local) = attribute.name;
            let value = &attribute.value;
            let old = olds.remove(&attribute.name);
            if old.as_ref() == Some(value) {
                continue;
            } else if !uri.is_empty() {
                self.doubt();
            }
            note_prefixes(patch, new, value);
            self.note_value(local, value);
            patch.attributes.push(match take(attribute.name) {
                Some(found) => {
                    let spelt = &self.original.text[found.value.clone()];
                    let value = self.replacement(
                        source,
                        spelt,
                        &self.original.value(&found),
                        old.as_ref(),
                        value,
                    );
                    AttributeChange::Set { at: found.name.start, name: None, value }
                }
                None => AttributeChange::Add(
                    Name::new(uri, attribute.prefix, local),
                    value.text.to_string(),
                ),
            });
        }
        let mut gone: Vec<_> = olds.into_keys().filter_map(take).collect();
        let is_cleared = |(uri, local): (&str, &str)| {
            let declared = shape.attribute_named(uri, local).filter(|it| it.obsolete.is_some());
            declared.is_some_and(|it| is_cleared(old, new, &format!("@{}", it.names[0].local)))
        };
        gone.extend(
            present.into_iter().filter(|it| is_dropped(it.0) || is_cleared(it.0)).map(|it| it.1),
        );
        patch
            .attributes
            .extend(gone.iter().map(|it| AttributeChange::Remove { at: it.name.start }));
    }

    /// The text for `new`, in place of one in `source` that is `spelt` so, reads as `found` and has given `old`.
    fn replacement(
        &self,
        source: usize,
        spelt: &str,
        found: &str,
        old: Option<&Value<'_>>,
        new: &Value<'_>,
    ) -> String {
        let old = old.map(|old| &*old.text);
        let is_plain = new.marks.has(Marks::EXACT)
            && old.map(chars::trim) == Some(chars::trim(found))
            && !spelt.contains(['&', '<', ']', '\r']);
        if !is_plain {
            self.doubt();
        }
        if old.is_some_and(|old| placeholders::would_reveal(found, old, &new.text)) {
            self.refuse(source, EditError::Placeholder);
        }
        padded(found, old, &new.text)
    }

    fn text(
        &self,
        patch: &mut Patch,
        source: usize,
        old: Option<&Written<'a>>,
        new: &Written<'a>,
    ) -> Content {
        let original = self.original;
        let value = new.texts().swap_remove(0);
        let old_value = old.map(|old| old.texts().swap_remove(0));
        if old_value.as_ref() == Some(&value) {
            return Content::Same;
        }
        note_prefixes(patch, new, &value);
        self.note_value(new.name().1, &value);
        let takes_all = value.marks.has(Marks::INNER_TEXT)
            || old_value.as_ref().is_some_and(|it| it.marks.has(Marks::INNER_TEXT));
        if let Some(child) = original.children(source).next().filter(|_| takes_all) {
            self.refuse(source, EditError::InnerText(original.range(child)));
        }
        let spelt = original.gaps(source).pop().map_or("", |gap| &original.text[gap]);
        let text =
            self.replacement(source, spelt, &original.own_text(source), old_value.as_ref(), &value);
        let parts =
            (!text.is_empty()).then(|| Part::text(text, value.is_cdata)).into_iter().collect();
        Content::Exact { parts, skipped: original.children(source).collect() }
    }

    /// The children of the source that mixed content or a tree, like `element`, has read.
    fn read_children(&self, source: usize, element: &Written<'_>) -> FieldChildren {
        let shape = element.shape();
        let is_read = |&child: &usize| {
            element.is_tree()
                || shape.accepts(&shape.classify(Token::of(self.original.resolved_name(child))))
        };
        FieldChildren::of(self.original.children(source).filter(is_read).collect())
    }

    /// For mixed content and for trees, whose children are one list.
    fn mixed(&self, patch: &mut Patch, parents: Parents<'_, 'a>, has_old: bool) -> Content {
        let original = self.original;
        let Parents { source, old, new, .. } = parents;
        self.doubt();
        let sources = self.read_children(source, new);
        let olds = FieldChildren::of(old.children().filter(|_| has_old).collect());
        let news = FieldChildren::of(new.children().collect());
        let list = lists::List::new(parents, None, [&sources, &olds, &news]);
        let pairing = self.pair(&list);
        let is_layout = !old.has_text()
            && !new.has_text()
            && original.own_text(source).contains(chars::is_space_char);
        if is_layout || (has_old && pairing.keeps_places(olds.len()) && old.texts() == new.texts())
        {
            let mut changes = Changes::default();
            self.rearrange(&list, pairing, &mut changes);
            return changes.into_content(original.children(source));
        } else if has_old && olds.is_empty() && news.is_empty() {
            return self.text(patch, source, Some(old), new);
        }
        let (children, used) = self.sequence(&list, pairing);
        let skipped =
            original.children(source).filter(|it| used.binary_search(it).is_err()).collect();
        Content::Exact { parts: self.with_text(patch, new, children), skipped }
    }
}

/// Whether the obsolete parameter `name` has a value in `old`, and none in `new`.
fn is_cleared(old: Option<&Written<'_>>, new: Option<&Written<'_>>, name: &str) -> bool {
    let has_value = |it: &Written<'_>| it.has_note(Role::Obsolete, name);
    old.is_some_and(has_value) && !new.is_some_and(has_value)
}
