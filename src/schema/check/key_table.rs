//! Tables of the values that must differ, and the ids of a document.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::Entry;
use smallvec::SmallVec;

use super::validator::Validator;
use super::values::{DocumentScope, span_of, text_of};
use crate::description::atom::{Atom, ValueScope};
use crate::description::lexical::Checker;
use crate::description::{Builtin, Literal};
use crate::diagnostic::{Draft, Span, suggest};
use crate::parse::Bookmark;
use crate::recover::Owner;
use crate::value::{dangling_reference, repeated_id};

/// A table of up to this many values is searched for one that a reference may be a typo for.
const MOST_COMPARED: usize = 2000;

/// The bytes of a value. Most need no allocation.
pub(super) type StoredKey = SmallVec<[u8; 16]>;

/// For each value, its first place. That has its line, as its text may be gone when it is reported.
/// The hash table holds only indices, so that much of a large one fits the processor's cache.
#[derive(Default)]
pub(super) struct KeyTable(pub(super) IndexMap<StoredKey, Span, RandomState>);

/// A reference whose target has not come yet.
pub(super) struct Reference<'s> {
    pub(super) key: StoredKey,
    /// Its value as the document has it, unless that is the key.
    pub(super) written: Option<Box<str>>,
    pub(super) span: Span,
    pub(super) holder: Holder<'s>,
}

/// What holds a value, as far as the schema tells.
#[derive(Clone, Copy)]
pub(super) enum Holder<'s> {
    Attribute(&'s str),
    /// The name of an element, or the path of a field.
    Path(&'s str),
}

impl KeyTable {
    /// Adds `key`, or else returns its first place.
    pub(super) fn insert(&mut self, key: &[u8], span: Span) -> Option<Span> {
        match self.0.entry(StoredKey::from_slice(key)) {
            Entry::Occupied(first) => return Some(*first.get()),
            Entry::Vacant(place) => place.insert(span),
        };
        None
    }

    pub(super) fn has(&self, key: &[u8]) -> bool {
        self.0.get(key).is_some_and(Span::has_place)
    }

    /// Adds the values of `other`. One that both have loses its place, as a reference to it would be ambiguous.
    pub(super) fn merge(&mut self, mut other: Self) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        for (key, span) in other.0.into_iter().filter(|(_, span)| span.has_place()) {
            self.0.entry(key).and_modify(|first| *first = Span::default()).or_insert(span);
        }
    }

    /// The string that `text` is most likely a typo for.
    pub(super) fn nearest(&self, text: &str) -> Option<(&str, Span)> {
        if self.0.len() > MOST_COMPARED {
            return None;
        }
        let strings =
            self.0.iter().filter_map(|(key, span)| Some((str::from_utf8(key).ok()?, *span)));
        suggest::nearest(
            text,
            strings.filter(|(key, _)| *key != text && !key.contains(char::is_control)),
        )
    }
}

impl Reference<'_> {
    pub(super) fn text(&self) -> &str {
        self.written.as_deref().unwrap_or_else(|| str::from_utf8(&self.key).unwrap_or_default())
    }
}

#[derive(Default)]
pub(super) struct Ids<'s> {
    table: KeyTable,
    references: Vec<Reference<'s>>,
}

impl<'s> Validator<'s> {
    /// Notes the ids and references in the valid text of `owner`, or in the `default` that it has instead.
    #[inline(never)]
    pub(super) fn note_ids(
        &mut self,
        owner: Owner,
        checker: Checker<'_>,
        default: Option<&Literal>,
        holder: Holder<'s>,
    ) {
        let Self { parser, ids, log, .. } = self;
        let in_document = DocumentScope::of(owner, parser);
        let (text, scope): (&str, &dyn ValueScope) = match default {
            Some(value) => (&value.text, value),
            None => (text_of(owner, parser), &in_document),
        };
        let bookmark = Bookmark::default();
        let mut drafts = Vec::new();
        checker.for_each_atom(text, scope, &mut |builtin: Builtin, part: &str, _: &Atom<'_>| {
            let in_text = if default.is_some() { "" } else { part };
            let span = || parser.locator().locate(span_of(owner, in_text, parser, &bookmark));
            if builtin == Builtin::Id {
                let first = ids.table.insert(part.as_bytes(), span());
                if let Some(first) = first.filter(|_| drafts.len() <= log.sink.limit()) {
                    drafts.push(repeated_id(part, span(), first));
                }
            } else if builtin == Builtin::IdRef && !ids.table.has(part.as_bytes()) {
                let key = StoredKey::from_slice(part.as_bytes());
                ids.references.push(Reference { key, written: None, span: span(), holder });
            }
        });
        drafts.into_iter().for_each(|draft| self.report(draft));
    }

    pub(super) fn check_id_references(&mut self) {
        let Ids { table, references } = std::mem::take(&mut self.ids);
        let dangling = references.iter().filter(|reference| !table.has(&reference.key));
        self.report_references(dangling, |it| {
            dangling_reference(it.text(), it.span, table.nearest(it.text()))
        });
    }

    /// Reports references that have no target, unless an error may have hidden that.
    pub(super) fn report_references<'r>(
        &mut self,
        dangling: impl Iterator<Item = &'r Reference<'r>>,
        word: impl Fn(&Reference<'_>) -> Draft,
    ) {
        for reference in dangling {
            if self.log.has_unread_parts || self.parser.is_stopped() {
                return;
            }
            self.report_in(word(reference), reference.holder);
        }
    }

    /// Reports `draft`, which is about a value in `holder` whose text may have been forgotten.
    pub(super) fn report_in(&mut self, mut draft: Draft, holder: Holder<'_>) {
        if self.parser.locator().offset_of(draft.span()).is_none() {
            // The path also tells whether the value is a secret.
            draft.path = match holder {
                Holder::Attribute(local) => format!("//@{local}"),
                Holder::Path(steps) => format!("//{steps}"),
            };
        }
        self.report(draft);
    }
}
