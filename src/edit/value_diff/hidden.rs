//! Finds hidden data: what an element of the document holds, and the value that was read from it does
//! not show.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::{Comparison, NIL, placeholders};
use crate::chars::{self, XML, XSI};
use crate::edit::error::EditError;
use crate::edit::field_children::{FieldChildren, group_of};
use crate::edit::identity;
use crate::edit::original::Original;
use crate::edit::written::{Value, Written, feature, hash};
use crate::model::{Child, Shape};
use crate::write::Marks;

/// One piece of hidden data.
pub(super) struct Hidden {
    element: usize,
    pub(super) at: Range<usize>,
    /// Whether it is an attribute that any type passes over.
    is_exempt: bool,
    /// For placeholders: the name of their value, and what they have been read as.
    meaning: Option<(String, Vec<String>)>,
}

struct Search<'c, 'a> {
    comparison: &'c Comparison<'a>,
    /// Whether the elements are about to go or change, so that it does no harm to migrate them.
    is_leaving: bool,
    found: Vec<Hidden>,
    /// The type of each item that has some, with its element and the first piece.
    items: Vec<(&'a str, usize, Range<usize>)>,
}

impl<'a> Comparison<'a> {
    fn search(&self, is_leaving: bool) -> Search<'_, 'a> {
        Search { comparison: self, is_leaving, found: Vec::new(), items: Vec::new() }
    }

    /// The hidden data in the item of `list` that has the elements `sources`, and has been read as `olds`.
    pub(super) fn hidden(
        &self,
        parent: &Written<'a>,
        list: Option<&'static Child>,
        sources: &[usize],
        olds: &[usize],
    ) -> Vec<Hidden> {
        let mut search = self.search(false);
        search.item(parent, list, sources, olds);
        search.found
    }

    /// Notes that this item goes, and gives its first piece of hidden data.
    pub(super) fn note_removed(
        &self,
        parent: &Written<'a>,
        list: Option<&'static Child>,
        sources: &[usize],
        olds: &[usize],
    ) -> Option<Range<usize>> {
        let mut search = self.search(true);
        search.item(parent, list, sources, olds);
        self.notes.borrow_mut().removed.append(&mut search.items);
        search.found.into_iter().next().map(|hidden| hidden.at)
    }

    /// Equal for equal `hidden` data.
    pub(super) fn digest(&self, hidden: &[Hidden]) -> u64 {
        hidden.iter().fold(0, |digest, it| hash((digest, &self.original.text[it.at.clone()])))
    }

    /// Refuses to make another variant of the source if that would drop hidden data. It `keeps_tag` if
    /// it stays the same element.
    pub(super) fn check_variant(&self, source: usize, old: &Written<'a>, keeps_tag: bool) {
        let mut search = self.search(true);
        search.element(source, old);
        let is_dropped = |it: &Hidden| !(keeps_tag && it.is_exempt && it.element == source);
        if let Some(hidden) = search.found.into_iter().find(is_dropped) {
            self.refuse(source, EditError::Variant(hidden.at));
        }
    }

    /// Like `check_variant`, for an element of `child` that has given no value.
    pub(super) fn check_absent(&self, source: usize, child: &'static Child) {
        let mut search = self.search(true);
        search.absent(source, Some(child));
        if let Some(hidden) = search.found.into_iter().next() {
            self.refuse(source, EditError::Variant(hidden.at));
        }
    }

    /// Refuses to write a value that the document has a placeholder for.
    pub(super) fn check_placeholders(&self, root: &Written<'a>) {
        let Some(values) = self.notes.borrow_mut().values.take().filter(|it| !it.is_empty()) else {
            return;
        };
        let mut written = placeholders::NewValues::new(&values);
        let mut is_written = |(name, meanings): &(String, Vec<String>)| {
            meanings.iter().any(|it| written.reveals(name, it))
        };
        let mut search = self.search(false);
        search.element(0, root);
        if let Some(hidden) =
            search.found.iter().find(|it| it.meaning.as_ref().is_some_and(&mut is_written))
        {
            return self.refuse(hidden.element, EditError::Placeholder);
        }
        // Comparing texts cannot tell where one value ends in `${A}${B}`, but the binder knows.
        let variables = placeholders::variable_values(self.original);
        if let Some(used) = variables.iter().find(|it| written.reveals(&it.holder, &it.value)) {
            let element = self.original.element_around(used.span.start).unwrap_or(0);
            self.refuse(element, EditError::Placeholder);
        }
    }
}

impl<'a> Search<'_, 'a> {
    fn original(&self) -> &'a Original<'a> {
        self.comparison.original
    }

    fn add(&mut self, element: usize, at: Range<usize>) {
        self.found.push(Hidden { element, at, is_exempt: false, meaning: None });
    }

    fn add_element(&mut self, element: usize) {
        self.add(element, self.original().range(element));
    }

    fn item(
        &mut self,
        parent: &Written<'a>,
        list: Option<&'static Child>,
        sources: &[usize],
        olds: &[usize],
    ) {
        match list.and_then(group_of) {
            Some(group) => self.children(Some(parent), group, sources, olds),
            None => self.element(sources[0], &parent.child(olds[0])),
        }
    }

    fn element(&mut self, source: usize, old: &Written<'a>) {
        let comparison = self.comparison;
        let before = self.found.len();
        if comparison.notes.borrow().clean.contains(&source) {
            return;
        } else if self.is_leaving && comparison.awaits_migration(source, old) {
            return self.add_element(source);
        } else if self.is_bare_value(source, old) {
            return;
        }
        self.attributes(source, old.shape(), Some(old));
        self.content(source, old);
        match self.found.get(before) {
            Some(first) if old.form.marks.has(Marks::ITEM) => {
                self.items.push((identity::type_name(old.form), source, first.at.clone()));
            }
            Some(_) => {}
            // To look at a leaf again costs no more than to remember it.
            None if self.original().subtree(source).len() == 1 => {}
            None => _ = comparison.notes.borrow_mut().clean.insert(source),
        }
    }

    /// Whether the source is just `<a>text</a>`, and `old` shows that text. Most elements are.
    fn is_bare_value(&self, source: usize, old: &Written<'_>) -> bool {
        let original = self.original();
        let trace = old.trace();
        let is_free = |item| trace.form(item).marks.has(Marks::FREE);
        let after_name =
            original.range(source).start + "<".len() + original.name(source).written.len();
        old.shape().options.has_text
            && original.subtree(source).len() == 1
            && !original.is_from_entity(source)
            && original.text[after_name..].starts_with('>')
            && !trace.extent(old.index).any(is_free)
            && !placeholders::may_be_spelt_in(&original.text[original.range(source)])
    }

    fn attributes(&mut self, source: usize, shape: &Shape, old: Option<&Written<'a>>) {
        let original = self.original();
        let shown: HashMap<_, _> =
            old.into_iter().flat_map(Written::attributes).map(|it| (it.name, it.value)).collect();
        for (name @ (uri, local), attribute) in original.attributes(source) {
            let at = attribute.name.start..attribute.value.end + 1;
            let found = original.value(&attribute);
            let declared = shape.attribute_named(uri, local);
            let first_name =
                declared.map(|it| (it.names[0].uri().unwrap_or_default(), it.names[0].local));
            let is_absent =
                declared.is_some_and(|it| it.obsolete.is_some() || chars::is_blank(&found));
            match shown.get(&name).or_else(|| shown.get(&first_name?)) {
                Some(value) => self.value(source, at, first_name.unwrap_or(name).1, &found, value),
                None if name == NIL || is_absent => {}
                None => self.found.push(Hidden {
                    element: source,
                    at,
                    is_exempt: [XML, XSI].contains(&uri),
                    meaning: None,
                }),
            }
        }
    }

    /// The text `found` has been read as `value`.
    fn value(
        &mut self,
        element: usize,
        at: Range<usize>,
        name: &str,
        found: &str,
        value: &Value<'_>,
    ) {
        let is_respelt = || {
            let found = chars::trim(found);
            let text = chars::trim(&value.text);
            found.is_empty()
                || found.eq_ignore_ascii_case(text)
                || feature("", found) == feature("", text)
        };
        let meanings = placeholders::meanings(found, &value.text);
        if !meanings.is_empty() {
            // A fallback is in the file already.
            let unseen = meanings.into_iter().filter(|meaning| !found.contains(meaning));
            let meaning = Some((name.to_owned(), unseen.map(str::to_owned).collect()));
            self.found.push(Hidden { element, at, is_exempt: false, meaning });
        } else if value.marks.has(Marks::FREE) && !value.is_unstable && !is_respelt() {
            self.add(element, at);
        }
    }

    fn content(&mut self, source: usize, old: &Written<'a>) {
        let original = self.original();
        let shape = old.shape();
        let sources: Vec<usize> = original.children(source).collect();
        let olds: Vec<usize> = old.children().collect();
        if shape.options.has_text {
            sources.iter().for_each(|&child| self.add_element(child));
            let at = original.gaps(source).pop().unwrap_or_default();
            self.value(source, at, old.name().1, &original.own_text(source), &old.texts()[0]);
        } else if shape.is_mixed || old.is_tree() {
            let read = self.comparison.read_children(source, old);
            let is_skipped = |child: &&usize| read.elements.binary_search(child).is_err();
            sources.iter().filter(is_skipped).for_each(|&child| self.add_element(child));
            self.field(Some(old), None, &read, &FieldChildren::of(olds));
        } else {
            self.text_between_children(source);
            self.children(Some(old), shape, &sources, &olds);
        }
    }

    fn text_between_children(&mut self, source: usize) {
        let original = self.original();
        for gap in original.gaps(source) {
            if !chars::is_blank(&original.text_of(gap.clone())) {
                let text = &original.text[gap.clone()];
                let start = gap.end - text.trim_ascii_start().len();
                self.add(source, start..gap.start + text.trim_ascii_end().len());
            }
        }
    }

    /// The `sources` have been read by `shape`, and have given the children `olds` of `parent`.
    fn children(
        &mut self,
        parent: Option<&Written<'a>>,
        shape: &'static Shape,
        sources: &[usize],
        olds: &[usize],
    ) {
        let original = self.original();
        let read = original.children_by_field(shape, sources.iter().copied());
        if read.iter().map(|field| field.elements.len()).sum::<usize>() < sources.len() {
            let known: HashSet<usize> =
                read.iter().flat_map(|field| &field.elements).copied().collect();
            sources
                .iter()
                .filter(|it| !known.contains(it))
                .for_each(|&child| self.add_element(child));
        }
        let written = parent
            .map(|parent| parent.children_by_field(shape, olds.iter().copied()))
            .unwrap_or_default();
        for (index, child) in
            shape.children.iter().enumerate().filter(|(_, it)| it.obsolete.is_none())
        {
            self.field(
                parent,
                Some(child),
                &read[index],
                written.get(index).unwrap_or(&FieldChildren::default()),
            );
        }
    }

    fn field(
        &mut self,
        parent: Option<&Written<'a>>,
        list: Option<&'static Child>,
        sources: &FieldChildren,
        olds: &FieldChildren,
    ) {
        let mut is_shown = vec![false; sources.len()];
        if let Some(parent) = parent.filter(|_| !sources.is_empty()) {
            for (old, home) in
                self.comparison.homes(parent, list, sources, olds).into_iter().enumerate()
            {
                let Some(home) = home else { continue };
                is_shown[home] = true;
                self.item(parent, list, sources.item(home), olds.item(old));
            }
        }
        let unshown = (0..sources.len()).filter(|&item| !is_shown[item]);
        unshown.flat_map(|item| sources.item(item)).for_each(|&source| self.absent(source, list));
    }

    /// For an element of `list` that has given no value.
    fn absent(&mut self, source: usize, list: Option<&'static Child>) {
        let Some(list) = list else { return self.add_element(source) };
        let children: Vec<usize> = self.original().children(source).collect();
        self.attributes(source, list.inside(), None);
        self.text_between_children(source);
        self.children(None, list.inside(), &children, &[]);
    }
}
