//! The text that is being edited, and where its elements lie. They are numbered in document order.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::ops::Range;

use super::encoded::Encoded;
use super::error::EditError;
use super::field_children::{self, FieldChildren};
use super::outline::{self, Extent, Outline};
use super::tokens::{self, Token};
use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::{Anchor, DeclaredSecrets, Error, Point, Source, Span};
use crate::input::Window;
use crate::machine::{Machine, Purpose, bind_document};
use crate::model::Shape;
use crate::name::ResolvedName;
use crate::parse::Want;
use crate::parse::lossless::{self, AttributeRanges, Site, StartTag};
use crate::scope::Scope;
use crate::tree::{Element, QualifiedName};

/// Stands for what an entity with elements reads as. It equals no text that XML can hold.
const MARKUP: &str = "\u{FFFF}";

pub(super) struct Original<'a> {
    pub(super) text: &'a str,
    /// What spans add to offsets in the text.
    pub(super) first_offset: usize,
    pub(super) binder: &'a Binder,
    /// The secrets of the type that it is edited as.
    pub(super) secrets: DeclaredSecrets,
    elements: &'a [Extent],
    names: &'a [QualifiedName],
    /// What references read as.
    expansions: RefCell<HashMap<(String, Site), String>>,
}

impl<'a> Original<'a> {
    pub(super) fn read(document: &'a Encoded, binder: &'a Binder) -> Result<Self, Error> {
        let text = document.text.as_str();
        let Outline { elements, names } = match document.outline.get() {
            Some(outline) => outline,
            None => {
                let read = |machine: &mut Machine<'_, 'a>| outline::read(machine, Want::Nothing);
                let (outline, _) = bind_document(
                    Window::for_str(text),
                    &mut io::empty(),
                    binder,
                    Purpose::untyped(false),
                    read,
                )?;
                document.outline.get_or_init(|| outline)
            }
        };
        Ok(Self {
            text,
            first_offset: document.first_offset(),
            binder,
            secrets: DeclaredSecrets::NONE,
            elements,
            names,
            expansions: RefCell::default(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn range(&self, index: usize) -> Range<usize> {
        self.elements[index].range.clone()
    }

    pub(super) fn name(&self, index: usize) -> &QualifiedName {
        &self.names[self.elements[index].name]
    }

    /// The name as a declaration is matched with it.
    pub(super) fn resolved_name(&self, index: usize) -> ResolvedName<'_> {
        let name = self.name(index);
        let parent = self.name(self.elements[index].parent);
        let is_like_parent = name.namespace == parent.namespace;
        ResolvedName { is_like_parent, ..ResolvedName::new(name.uri(), name.local()) }
    }

    pub(super) fn parent(&self, index: usize) -> Option<usize> {
        (index > 0).then(|| self.elements[index].parent)
    }

    pub(super) fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| (child < self.elements[index].next).then_some(child);
        std::iter::successors(within(index + 1), move |&child| within(self.elements[child].next))
    }

    /// Sorts some `children` of one element by the parameters of `shape`.
    pub(super) fn children_by_field(
        &self,
        shape: &'static Shape,
        children: impl Iterator<Item = usize>,
    ) -> Vec<FieldChildren> {
        let number = |child: usize| self.elements[child].name;
        field_children::sort(shape, children, number, |child| self.resolved_name(child))
    }

    /// The element and its descendants.
    pub(super) fn subtree(&self, index: usize) -> Range<usize> {
        index..self.elements[index].next
    }

    /// The element whose name is at `span`.
    pub(super) fn element_at(&self, span: Span) -> Option<usize> {
        let start = span.range()?.start.checked_sub(1 + self.first_offset)?;
        let index = self.elements.partition_point(|it| it.range.start <= start).checked_sub(1)?;
        (self.range(index).start == start && !self.is_from_entity(index)).then_some(index)
    }

    /// The innermost element around the offset `at`.
    pub(super) fn element_around(&self, at: usize) -> Option<usize> {
        let latest = self.elements.partition_point(|it| it.range.start <= at).checked_sub(1);
        std::iter::successors(latest, |&index| self.parent(index))
            .find(|&index| self.range(index).contains(&at))
    }

    /// Whether the white space within an element only lays its children out.
    pub(super) fn has_layout(&self, index: usize) -> bool {
        self.subtree(index).len() > 1
            && self.gaps(index).into_iter().all(|gap| chars::is_blank(&self.text_of(gap)))
            && !self.attributes(index).iter().any(|(name, _)| *name == (chars::XML, "space"))
    }

    /// Whether a DTD has a say in how it reads.
    pub(super) fn has_dtd(&self) -> bool {
        self.binder.dtd.is_some() || self.text[..self.range(0).start].contains("<!DOCTYPE")
    }

    pub(super) fn is_from_entity(&self, index: usize) -> bool {
        !self.text[self.range(index)].starts_with('<')
    }

    /// An element from an entity has none in the text.
    pub(super) fn start_tag(&self, index: usize) -> Option<StartTag> {
        (!self.is_from_entity(index)).then(|| StartTag::at(self.text, self.range(index).start))
    }

    /// The declarations in scope around an element.
    pub(super) fn outer_scope(&self, index: usize) -> &Scope {
        self.parent(index).map_or(Scope::EMPTY, |parent| &self.name(parent).scope)
    }

    /// Each prefix of the document with its first meaning.
    pub(super) fn prefixes(&self, most: usize) -> Vec<(String, String)> {
        let mut found: Vec<(String, String)> = Vec::new();
        let has_inner_scopes = self.names.iter().any(|name| !name.scope.is(&self.name(0).scope));
        for index in 0..if has_inner_scopes { self.len() } else { 1 } {
            let scope = &self.name(index).scope;
            let outer = self.outer_scope(index);
            if scope.is(outer) {
                continue;
            }
            for it in scope.beyond(outer) {
                let is_fit = !matches!(&*it.prefix, "" | "xml") && !it.uri.is_empty();
                if is_fit
                    && found.len() < most
                    && found.iter().all(|(known, _)| **known != *it.prefix)
                {
                    found.push((it.prefix.to_string(), it.uri.to_string()));
                }
            }
        }
        found
    }

    /// The attributes in the start tag, without declarations, each with its namespace and local name.
    pub(super) fn attributes(&self, index: usize) -> Vec<((&str, &str), AttributeRanges)> {
        let named = |attribute: AttributeRanges| {
            let written = &self.text[attribute.name.clone()];
            if lossless::declared_prefix(written).is_some() {
                return None;
            }
            let name = match chars::split_prefix(written) {
                ("", _) => None,
                (prefix, local) => self.name(index).scope.get(prefix).zip(Some(local)),
            };
            Some((name.unwrap_or(("", written)), attribute))
        };
        let all = self.start_tag(index).map(|tag| tag.attributes).unwrap_or_default();
        all.into_iter().filter_map(named).collect()
    }

    pub(super) fn value(&self, attribute: &AttributeRanges) -> Cow<'a, str> {
        let site = Site::of(self.text, attribute);
        tokens::decoded(self.text, attribute.value.clone(), site, &|it, at| self.expand(it, at))
    }

    /// The stretches of an element's content before, between and after its children.
    pub(super) fn gaps(&self, index: usize) -> Vec<Range<usize>> {
        let Some(tag) = self.start_tag(index) else { return Vec::new() };
        let content = tag.content(self.text, self.range(index).end);
        let mut from = content.start;
        let children = self.children(index).map(|child| self.range(child));
        let gap = |next: Range<usize>| std::mem::replace(&mut from, next.end)..next.start;
        children.chain(std::iter::once(content.end..content.end)).map(gap).collect()
    }

    /// The text of an element, without that of its children.
    pub(super) fn own_text(&self, index: usize) -> String {
        self.gaps(index).into_iter().map(|gap| self.text_of(gap)).collect()
    }

    /// What one of those stretches reads as.
    pub(super) fn text_of(&self, gap: Range<usize>) -> Cow<'a, str> {
        tokens::decoded(self.text, gap, Site::Content, &|it, at| self.expand(it, at))
    }

    pub(super) fn tokens(&self, range: Range<usize>, site: Site) -> Vec<Token> {
        tokens::tokens(self.text, range, site, &|it, at| self.expand(it, at))
    }

    pub(super) fn content_tokens(&self, range: Range<usize>) -> Vec<Token> {
        self.tokens(range, Site::Content)
    }

    /// Has the parser read `reference` after the document's prolog, as only that knows all its rules.
    fn expand(&self, reference: &str, site: Site) -> String {
        let read = || {
            let prolog = &self.text[..self.range(0).start];
            let probe = match site {
                Site::Value(_) => format!("{prolog}<_ _='{reference}'/>"),
                _ => format!("{prolog}<_>{reference}</_>"),
            };
            let element: Element = self.binder.load_str(&probe).ok()?.into_value();
            if element.children().next().is_some() {
                return None;
            }
            Some(
                element
                    .optional_attribute("_")
                    .map_or(&*element.text(), |it| it.value())
                    .to_owned(),
            )
        };
        let mut known = self.expansions.borrow_mut();
        let entry = known.entry((reference.to_owned(), site));
        entry.or_insert_with(|| read().unwrap_or_else(|| MARKUP.to_owned())).clone()
    }

    /// An error at the name of an element, or at the reference that it stems from.
    #[cold]
    pub(super) fn refuse(&self, index: usize, error: EditError<'_>) -> Error {
        let is_visible = |index: &usize| !self.range(*index).is_empty();
        let index = (0..=index).rfind(is_visible).unwrap_or(0);
        let at = self.start_tag(index).map_or(self.range(index), |tag| tag.name);
        let anchor = Anchor::new(self.range(0).start, self.range(0).end, String::new());
        let first = Point { offset: self.first_offset, ..Point::START };
        let mut name = self.binder.document_name();
        name.secrets = self.secrets;
        let span = |at: Range<usize>| Span::bytes(first.offset + at.start, first.offset + at.end);
        let mut draft = error.draft().label(span(at), "");
        if let Some(hidden) = error.hidden() {
            draft = draft.label(span(hidden), "the program's value does not show this");
        }
        Source::new(name, self.text, first, anchor).error(draft, None)
    }

    /// The innermost element in which `other` first differs from the text.
    pub(super) fn first_difference(&self, other: &str) -> usize {
        let at = self.text.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
        self.element_around(at).unwrap_or(0)
    }
}
