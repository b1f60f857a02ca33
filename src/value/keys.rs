//! Checks that ids are unique and that references have targets.

use std::any::TypeId;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::diagnostic::wording::{quoted, quoted_value, sensitive};
use crate::diagnostic::{Draft, Kind, Proposal, Span, suggest};

/// Only so many references get a search for a similar id, as each search reads all ids.
const MOST_SEARCHES: usize = 128;

/// An id, or a reference to one, among the ids of the type `of`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Key<'a> {
    pub(crate) of: TypeId,
    pub(crate) text: &'a str,
    pub(crate) is_reference: bool,
}

/// The ids and references of one document.
#[derive(Debug, Default)]
pub(crate) struct Keys(Vec<Noted>);

#[derive(Debug)]
struct Noted {
    of: TypeId,
    text: String,
    is_reference: bool,
    span: Span,
}

impl Keys {
    pub(crate) fn note(&mut self, Key { of, text, is_reference }: Key<'_>, span: Span) {
        self.0.push(Noted { of, text: text.to_owned(), is_reference, span });
    }

    /// Puts all but the first `count` at `span`.
    pub(crate) fn place_after(&mut self, count: usize, span: Span) {
        self.0[count..].iter_mut().for_each(|key| key.span = span);
    }

    /// Whether there is an id among those after the first `count`.
    pub(crate) fn has_id_after(&self, count: usize) -> bool {
        self.0[count..].iter().any(|noted| !noted.is_reference)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Up to `most` errors of each kind. References are checked only if `has_all_ids`, as one to an
    /// id that an error has hidden is no error of its own.
    #[inline]
    pub(crate) fn errors(&self, has_all_ids: bool, most: usize) -> Vec<Draft> {
        let mut errors = Vec::new();
        if self.0.is_empty() {
            return errors;
        }
        let ids = || self.0.iter().filter(|key| !key.is_reference);
        let mut first_of = HashMap::new();
        for id in ids() {
            match first_of.entry((id.of, id.text.as_str())) {
                Entry::Vacant(place) => drop(place.insert(id)),
                Entry::Occupied(first) if errors.len() < most => {
                    errors.push(repeated_id(&id.text, id.span, first.get().span));
                }
                Entry::Occupied(_) => {}
            }
        }
        let dangles = |key: &&Noted| {
            has_all_ids && key.is_reference && !first_of.contains_key(&(key.of, key.text.as_str()))
        };
        for (index, reference) in self.0.iter().filter(dangles).take(most).enumerate() {
            let text = &reference.text;
            if index >= MOST_SEARCHES {
                errors.push(lacking("nothing of the right kind", text, reference.span));
                continue;
            }
            let same_kind =
                ids().filter(|id| id.of == reference.of).map(|id| (id.text.as_str(), id.span));
            errors.push(match ids().find(|id| id.text == *text) {
                Some(other) => lacking("nothing of the right kind", text, reference.span)
                    .label(other.span, "this id belongs to another kind of element"),
                None => dangling_reference(text, reference.span, suggest::nearest(text, same_kind)),
            });
        }
        errors
    }
}

pub(crate) fn repeated_id(text: &str, span: Span, first: Span) -> Draft {
    Draft::new(Kind::Duplicate, format!("the id {} is used twice", quoted_value(text)))
        .label(span, "used again here")
        .label(first, "first used here")
        .help("give one of the two another id")
}

/// A reference to an id that the document lacks, though it may have a `similar` one.
pub(crate) fn dangling_reference(text: &str, span: Span, similar: Option<(&str, Span)>) -> Draft {
    let draft = lacking("nothing", text, span);
    match similar {
        Some((near, at)) => draft
            .label(at, "a similar id")
            .help(sensitive(suggest::did_you_mean(text, near, &quoted(near))))
            // The typo may as well be in the id, so this is never certain.
            .fix(Proposal::value(span, text, near)),
        None => draft.help("add an element with this id, or remove the reference"),
    }
}

fn lacking(who: &str, text: &str, span: Span) -> Draft {
    Draft::new(Kind::Reference, format!("{who} has the id {}", quoted_value(text)))
        .label(span, "this refers to it")
}
