//! The sink that records what a value writes, in place of text. Edits compare two such traces, and
//! `to_element` makes a tree of one.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::forms::{Form, Forms, Label, Marks, NO_SHAPE, Role};
use super::requirements::Versions;
use crate::binder::Binder;
use crate::diagnostic::{DocumentId, Span};
use crate::model::Name;
use crate::scope::{Declaration, Scope};
use crate::tree::{Attribute, Element, Node, Origin, QualifiedName, SpanPair, TreeBuilder};
use crate::value::Spanned;

/// An element, or one of its attributes, texts or notes. An element's own items follow it.
#[derive(Clone, Copy)]
struct Item {
    form: u32,
    /// How many items it spans, with itself. While it is open, the index of its parent.
    size: u32,
    /// Where its text begins, which ends where that of the next item does.
    start: u32,
}

/// A part of a value that cannot be written. An edit fails for it only if the old value lacks an equal one.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct DeferredError {
    pub(super) reason: String,
    /// The text of the part, which tells it from others with the same reason.
    pub(super) text: String,
}

#[derive(Default)]
pub(crate) struct Trace {
    items: Vec<Item>,
    text: String,
    pub(crate) forms: Forms,
    open: u32,
    /// The latest attribute or text, or the element that has ended last.
    latest: usize,
    /// The marks of the value that is written next.
    pub(super) next_marks: Marks,
    /// The items that equal their default, in order.
    defaults: Vec<usize>,
    /// The digest of each default that has come up, by the address of its parameter.
    pub(super) known_defaults: HashMap<usize, Option<u64>>,
    /// Of the elements that have them, in order.
    versions: Vec<(usize, Versions)>,
    /// The prefixes that the root declares for all, with their namespaces.
    pub(crate) shared_prefixes: Vec<(String, String)>,
    /// Whether code of the user's makes a part of the value from its elements.
    pub(crate) has_constructor: bool,
    /// Why parts of it could not be written into a new document.
    pub(crate) deferred_errors: Vec<DeferredError>,
}

impl Trace {
    /// One whose forms have the numbers of `forms`, with room for a document of about `length` bytes.
    pub(super) fn new(forms: Forms, length: usize) -> Box<Self> {
        let items = Vec::with_capacity(length / 8);
        let text = String::with_capacity(length / 2);
        Box::new(Self { items, text, forms, ..Self::default() })
    }

    /// An empty one, for the first trace of a document that has these `prefixes` to follow.
    pub(crate) fn of_prefixes(prefixes: Vec<(String, String)>) -> Self {
        Self { shared_prefixes: prefixes, ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    /// The scope around its root.
    pub(crate) fn shared_scope(&self) -> Scope {
        let shared =
            self.shared_prefixes.iter().map(|(prefix, uri)| Declaration::new(prefix, &**uri));
        shared.fold(Scope::default(), |scope, it| scope.with(it))
    }

    /// Whether its offsets have had room.
    pub(super) fn is_whole(&self) -> bool {
        u32::try_from(self.items.len().max(self.text.len())).is_ok()
    }

    #[inline]
    pub(crate) fn form(&self, index: usize) -> &Form {
        self.forms.get(self.items[index].form)
    }

    /// Equal for items of one form, in traces that descend from each other.
    pub(crate) fn form_number(&self, index: usize) -> u32 {
        self.items[index].form
    }

    /// The text of an item, with that of the items within it.
    #[inline]
    pub(crate) fn text(&self, index: usize) -> &str {
        let end = self.items.get(self.extent(index).end).map(|next| next.start as usize);
        &self.text[self.items[index].start as usize..end.unwrap_or(self.text.len())]
    }

    /// The item and all within it.
    #[inline]
    pub(crate) fn extent(&self, index: usize) -> Range<usize> {
        index..index + self.items[index].size as usize
    }

    /// The items directly within an element.
    #[inline]
    pub(crate) fn parts(&self, element: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.extent(element).end;
        let within = move |part: usize| (part < end).then_some(part);
        std::iter::successors(within(element + 1), move |&part| within(self.extent(part).end))
    }

    /// Whether the item `own` is written just as `others` is in `other`.
    pub(crate) fn is_same(&self, own: usize, other: &Self, others: usize) -> bool {
        let left = &self.items[self.extent(own)];
        let right = &other.items[other.extent(others)];
        let shift = right[0].start.wrapping_sub(left[0].start);
        let is_same = |(a, b): (&Item, &Item)| {
            a.form == b.form && a.size == b.size && a.start.wrapping_add(shift) == b.start
        };
        left.len() == right.len()
            && self.text(own) == other.text(others)
            && left.iter().zip(right).all(is_same)
    }

    pub(crate) fn is_default(&self, index: usize) -> bool {
        self.defaults.binary_search(&index).is_ok()
    }

    /// Those of a choice come before those of its variant.
    pub(crate) fn versions(&self, element: usize) -> impl Iterator<Item = Versions> {
        let first = self.versions.partition_point(|(index, _)| *index < element);
        self.versions[first..].iter().take_while(move |it| it.0 == element).map(|it| it.1)
    }

    #[inline(always)]
    fn push(&mut self, form: u32, size: u32) {
        self.items.push(Item { form, size, start: self.text.len() as u32 });
    }

    /// For the element that starts next.
    pub(super) fn add_versions(&mut self, all: impl Iterator<Item = Versions>) {
        self.versions.extend(all.map(|versions| (self.items.len(), versions)));
    }

    #[inline(always)]
    pub(super) fn start(&mut self, label: Label<'_>) {
        let form = self.forms.number(label);
        self.start_form(form);
    }

    #[inline(always)]
    pub(super) fn start_form(&mut self, form: u32) {
        let index = self.items.len();
        let parent = std::mem::replace(&mut self.open, index as u32);
        self.push(form, parent);
    }

    #[inline]
    pub(super) fn end(&mut self) {
        self.latest = self.open as usize;
        let size = (self.items.len() - self.latest) as u32;
        self.open = std::mem::replace(&mut self.items[self.latest].size, size);
    }

    /// Adds an attribute or a text.
    #[inline(always)]
    pub(super) fn value(&mut self, label: Label<'_>, text: &str) {
        let marks = std::mem::take(&mut self.next_marks);
        let form = match label.role {
            Role::Text => self.forms.text_number(marks),
            _ => self.forms.number(Label { marks, ..label }),
        };
        self.push_value(form, text);
    }

    /// Like `value`, for an attribute that has a plain name, and these `marks` too.
    #[inline(always)]
    pub(super) fn plain_attribute(&mut self, name: &'static Name, marks: Marks, text: &str) {
        let marks = std::mem::take(&mut self.next_marks).with(marks, true);
        let form = self.forms.plain_number(Role::Attribute, marks, &NO_SHAPE, "", name);
        self.push_value(form, text);
    }

    #[inline(always)]
    fn push_value(&mut self, form: u32, text: &str) {
        self.latest = self.items.len();
        self.push(form, 1);
        self.text.push_str(text);
    }

    /// Adds a whole element of the form `element`, which holds a `text` with these `marks`.
    #[inline(always)]
    pub(super) fn leaf(&mut self, element: u32, marks: Marks, text: &str) {
        let marks = std::mem::take(&mut self.next_marks).with(marks, true);
        let form = self.forms.text_number(marks);
        self.latest = self.items.len();
        self.push(element, 2);
        self.push(form, 1);
        self.text.push_str(text);
    }

    pub(super) fn note(&mut self, label: Label<'_>, text: &str) {
        let form = self.forms.number(label);
        self.push(form, 1);
        self.text.push_str(text);
    }

    /// Takes back the innermost element.
    pub(super) fn discard(&mut self) {
        let index = self.open as usize;
        let Item { size: parent, start, .. } = self.items[index];
        self.open = parent;
        self.items.truncate(index);
        self.text.truncate(start as usize);
    }

    /// Stands for the local names and the texts in the latest item.
    pub(super) fn digest_of_latest(&self) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        for index in self.extent(self.latest) {
            match self.form(index) {
                Form { role: Role::Declaration, .. } => {}
                form if form.role.is_element() => {
                    let parts = self.parts(index).map(|part| self.form(part).role);
                    (&form.local, parts.filter(|role| role.is_element()).count()).hash(&mut hasher);
                }
                form => (&form.local, self.text(index), form.marks.has(Marks::REFUSED))
                    .hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    pub(super) fn latest_text(&self) -> &str {
        self.text(self.latest)
    }

    pub(super) fn mark_latest_as_default(&mut self) {
        let at = self.defaults.partition_point(|&index| index < self.latest);
        self.defaults.insert(at, self.latest);
    }
}

/// Makes an `Element` of a trace. The tree has no places, and `binder` is the one that binds it.
pub(super) fn to_element(trace: &Trace, binder: &Binder) -> Option<Element> {
    let mut builder = TreeBuilder::new(Origin::new(binder, DocumentId::CURRENT).into());
    let outermost = trace.shared_scope();
    // Where each open element ends, and its scope.
    let mut open: Vec<(usize, Scope)> = Vec::new();
    let mut root = None;
    for index in 0..trace.len() {
        let role = trace.form(index).role;
        if role.is_element() {
            let outer = open.last().map_or(&outermost, |(_, scope)| scope);
            let scope = start_element(&mut builder, trace, index, outer.clone());
            open.push((trace.extent(index).end, scope));
        } else if role.is_text() && !trace.text(index).is_empty() {
            builder.add(Node::Text(Spanned::new(trace.text(index).to_owned())));
        }
        while open.pop_if(|(end, _)| *end == index + 1).is_some() {
            root = builder.end(false, |span| span);
        }
    }
    root
}

/// Begins the element at `index`, and gives the scope within it.
fn start_element(builder: &mut TreeBuilder, trace: &Trace, index: usize, outer: Scope) -> Scope {
    let parts = |role| trace.parts(index).filter(move |&part| trace.form(part).role == role);
    let declaration = |part| Declaration::new(&trace.form(part).local, trace.text(part));
    let scope = parts(Role::Declaration).fold(outer, |scope, part| scope.with(declaration(part)));
    let mut name = |Form { uri, prefix, local, .. }: &Form| -> Arc<QualifiedName> {
        let namespace = Some(uri).filter(|uri| !uri.is_empty());
        match &**prefix {
            "" => builder.names.get(local, namespace, &scope),
            prefix => builder.names.get(&format!("{prefix}:{local}"), namespace, &scope),
        }
    };
    let attribute = |part| Attribute {
        name: name(trace.form(part)),
        value: trace.text(part).into(),
        spans: SpanPair::default(),
    };
    let attributes = parts(Role::Attribute).map(attribute).collect();
    let name = name(trace.form(index));
    builder.start(name, Span::default(), attributes);
    scope
}
