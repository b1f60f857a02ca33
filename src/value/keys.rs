//! Checks that ids are unique and that references have targets.

use std::any::TypeId;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::text::Key;
use crate::diagnostic::wording::{quoted, quoted_value, withheld};
use crate::diagnostic::{Draft, Kind, Span, suggest};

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
    pub(crate) fn note(&mut self, key: Key<'_>, span: Span) {
        self.0.push(Noted {
            of: key.of,
            text: key.text.to_owned(),
            is_reference: key.is_reference,
            span,
        });
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Up to `most` faults of each kind. References are checked only if `has_all_ids`, as one to an
    /// id that a mistake has hidden is no mistake of its own.
    #[inline]
    pub(crate) fn faults(&self, has_all_ids: bool, most: usize) -> Vec<Draft> {
        let mut faults = Vec::new();
        if self.0.is_empty() {
            return faults;
        }
        let ids = || self.0.iter().filter(|key| !key.is_reference);
        let mut first_of = HashMap::new();
        for id in ids() {
            match first_of.entry((id.of, id.text.as_str())) {
                Entry::Vacant(place) => drop(place.insert(id)),
                Entry::Occupied(first) if faults.len() < most => {
                    let draft = Draft::new(
                        Kind::Duplicate,
                        format!("the id {} is used twice", quoted_value(&id.text)),
                    )
                    .label(id.span, "used again here")
                    .label(first.get().span, "first used here");
                    faults.push(draft.help("give one of the two another id"));
                }
                Entry::Occupied(_) => {}
            }
        }
        let dangles = |key: &&Noted| {
            has_all_ids && key.is_reference && !first_of.contains_key(&(key.of, key.text.as_str()))
        };
        for reference in self.0.iter().filter(dangles).take(most) {
            let text = &reference.text;
            let kin = ids().filter(|id| id.of == reference.of).map(|id| (id.text.as_str(), id));
            let draft =
                Draft::new(Kind::Reference, format!("nothing has the id {}", quoted_value(text)))
                    .label(reference.span, "this refers to it");
            let draft = match (ids().find(|id| id.text == *text), suggest::nearest(text, kin)) {
                (Some(other), _) => Draft {
                    message: format!("nothing of the right kind has the id {}", quoted_value(text)),
                    ..draft
                }
                .label(other.span, "this id belongs to another kind of element"),
                (None, Some((near, id))) => draft
                    .label(id.span, "a similar id")
                    .help(withheld(suggest::did_you_mean(text, near, &quoted(near)))),
                (None, None) => draft.help("add an element with this id, or remove the reference"),
            };
            faults.push(draft);
        }
        faults
    }
}
