//! The state of a document that is being written. The modules beside this one add to it.

use std::any::TypeId;
use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::demands::{Demand, Owed};
use super::groups::Groups;
use super::lists::Wrapper;
use super::prefixes::{Mark, Prefixes};
use super::qualified::DefaultUse;
use super::refusal::refusal;
use super::writer::Writer;
use crate::chars;
use crate::diagnostic::{Invalid, Span};
use crate::model::{Child, Reading, Shape, Term};
use crate::value::Keys;

/// A failure leaves the emitter as it was then, so that it still knows the path.
pub type Outcome = Result<(), Invalid>;

/// Where a value is written: as which child of the element or group that is open.
#[derive(Clone, Copy)]
pub struct Place {
    pub(super) term: &'static Term,
    pub(super) reading: Reading,
    /// The parameter, and its index. The root has none, nor has an element within a tree.
    pub(super) child: Option<(&'static Child, usize)>,
    /// Whether an element with `xsi:nil` would be read as no value here.
    pub(super) heeds_nil: bool,
    /// Whether an empty element would be read as another value here.
    pub(super) heeds_empty: bool,
}

impl Place {
    pub(super) fn root(term: &'static Term) -> Self {
        Self { term, reading: Reading::DEFAULT, child: None, heeds_nil: false, heeds_empty: false }
    }

    #[must_use]
    #[inline]
    pub fn child(shape: &'static Shape, index: usize) -> Self {
        let child = &shape.children[index];
        Self {
            term: &child.term,
            reading: child.reading,
            child: Some((child, index)),
            heeds_nil: child.is_optional,
            heeds_empty: child.is_optional && child.reading.empty_is_none,
        }
    }

    /// The same place for a variant of a choice. One that is chosen by name brings its own `term`.
    #[must_use]
    #[inline]
    pub fn variant(self, term: Option<&'static Term>, reading: Reading) -> Self {
        Self { term: term.unwrap_or(self.term), reading, ..self }
    }
}

/// What an element holds so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// Its start tag still lacks the `>`.
    Nothing,
    OnlySpace,
    EndsInText,
    EndsInElement,
}

/// An element whose end tag is still to be written.
pub(super) struct Open {
    pub(super) shape: &'static Shape,
    pub(super) place: Place,
    pub(super) name: Range<usize>,
    pub(super) namespace: usize,
    /// The default namespace within it.
    pub(super) default: usize,
    pub(super) content: Content,
    pub(super) has_attributes: bool,
    /// Whether white space within it would be content.
    pub(super) is_verbatim: bool,
}

/// The element on which namespaces are declared: the root, or the record of a stream.
#[derive(Default)]
pub(super) struct Outermost {
    pub(super) level: usize,
    /// Empty until it has begun.
    pub(super) name: Range<usize>,
    pub(super) declarations_at: usize,
    /// For a record: its number, from 1.
    pub(super) number: usize,
}

pub struct Emitter<'w> {
    pub(super) writer: Cow<'w, Writer>,
    pub(super) out: String,
    pub(super) open: Vec<Open>,
    pub(super) outermost: Outermost,
    pub(super) prefixes: Prefixes,
    pub(super) default_use: DefaultUse,
    /// Whether a value has asked for a prefix, rather than spelt one.
    pub(super) has_asked_for_prefix: bool,
    /// The namespace in the `name` parameter of the next element, if that has one.
    pub(super) own_namespace: Option<String>,
    pub(super) groups: Groups,
    pub(super) wrappers: Vec<Wrapper>,
    /// What is asked of the next element.
    pub(super) demands: Vec<Demand>,
    /// What is asked of the start tag that is open.
    pub(super) owed: Vec<Owed>,
    /// The keys of the `attributes` parameter that is being written.
    pub(super) other_attributes: HashSet<String>,
    /// The attribute that a failure is about.
    pub(super) failed_attribute: Option<String>,
    /// Holds the text of a value, and the ids among it, before that is escaped.
    pub(super) scratch: (String, Vec<(TypeId, String, bool)>),
    /// The spans are offsets in `out`.
    pub(super) keys: Keys<Span>,
}

impl<'w> Emitter<'w> {
    pub(super) fn new(writer: Cow<'w, Writer>) -> Self {
        Self {
            writer,
            out: String::new(),
            open: Vec::new(),
            outermost: Outermost::default(),
            prefixes: Prefixes::default(),
            default_use: DefaultUse::Free,
            has_asked_for_prefix: false,
            own_namespace: None,
            groups: Groups::default(),
            wrappers: Vec::new(),
            demands: Vec::new(),
            owed: Vec::new(),
            other_attributes: HashSet::new(),
            failed_attribute: None,
            scratch: Default::default(),
            keys: Keys::default(),
        }
    }

    pub(super) fn begin_document(&mut self) -> Outcome {
        let Writer { indent, declaration, prefixes, .. } = &*self.writer;
        if !indent.as_deref().is_none_or(chars::is_blank) {
            return Err(refusal("the indentation must be white space"));
        }
        if *declaration {
            self.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        }
        prefixes.iter().try_for_each(|(prefix, uri)| self.prefixes.choose(prefix, uri))
    }

    pub(super) fn end_document(&mut self) {
        self.out.extend(self.writer.indent.is_some().then_some('\n'));
    }

    /// Declares the prefixes that have come up `since` on the outermost element, and returns the
    /// length that this adds.
    pub(super) fn declare_prefixes(&mut self, since: Mark) -> usize {
        let declarations = self.prefixes.shared_declarations(since);
        if !declarations.is_empty() {
            self.out.insert_str(self.outermost.declarations_at, &declarations);
        }
        declarations.len()
    }

    /// Takes back all that a failed record has written.
    pub(super) fn unwind(&mut self, length: usize) {
        self.open.truncate(self.outermost.level);
        self.prefixes.leave(self.outermost.level);
        self.out.truncate(length);
        self.groups = Groups::default();
        self.wrappers.clear();
        self.demands.clear();
        self.owed.clear();
        self.failed_attribute = None;
        self.own_namespace = None;
        self.scratch.1.clear();
        self.keys = Keys::default();
    }
}
