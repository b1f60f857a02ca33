//! The defects that have been read past, until they are reported.

use std::collections::BTreeSet;

use super::error::{Scan, SyntaxError, SyntaxErrorKind};
use super::raw_span::RawSpan;
use super::rules::Rules;
use crate::defect::Defect;
use crate::diagnostic::Span;
use crate::input::{InvalidCharKind, Window};

/// The defects of one scan, in offsets of its text. They count only if the scan comes to its end.
#[derive(Default)]
pub(super) struct Notes(Vec<SyntaxError>);

impl Notes {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes note of `error` if the rules tolerate it, and else gives it back.
    #[cold]
    pub(super) fn tolerate(&mut self, error: Box<SyntaxError>, rules: &Rules) -> Scan<()> {
        if !error.defect.is_some_and(|defect| rules.tolerated.has(defect)) {
            return Err(error);
        }
        if self.0.len() < rules.most_defects {
            self.0.push(*error);
        }
        Ok(())
    }

    pub(super) fn append(&mut self, other: Self, rules: &Rules) {
        self.0.extend(other.0.into_iter().take(rules.most_defects.saturating_sub(self.0.len())));
    }

    /// Moves those past the first `count` from the text of the entity `name` to its `reference`.
    pub(super) fn move_to_entity(&mut self, count: usize, name: &str, reference: RawSpan) {
        for error in &mut self.0[count..] {
            error.at = reference.into();
            error.related.0 = Span::default();
            error.entity.get_or_insert_with(|| name.to_owned());
        }
    }
}

/// The defects of a document, in its own offsets.
#[derive(Default)]
pub(super) struct Tolerated {
    pub(super) unreported: Vec<SyntaxError>,
    /// Whether the document has had any.
    pub(super) has_had_any: bool,
    /// The undeclared prefixes that have been noted. Each is one defect, however often it is used.
    /// An empty set would take time to drop.
    pub(super) prefixes: Option<BTreeSet<String>>,
}

impl Tolerated {
    /// Keeps the `notes` on the text of `window`.
    #[inline]
    pub(super) fn keep(&mut self, notes: Notes, window: &Window<'_>, rules: &Rules) {
        for error in notes.0 {
            self.add(error, window, rules);
        }
    }

    #[cold]
    pub(super) fn add(&mut self, mut error: SyntaxError, window: &Window<'_>, rules: &Rules) {
        self.has_had_any = true;
        if self.unreported.len() >= rules.most_defects {
            return;
        } else if error.defect == Some(Defect::UndeclaredPrefix) {
            let noted = self.prefixes.get_or_insert_default();
            if noted.contains(&error.found) {
                return;
            } else if noted.len() < rules.most_defects {
                noted.insert(error.found.clone());
            }
        }
        let first = window.first.offset;
        let at = error.at;
        error.at = match &error.kind {
            SyntaxErrorKind::Input(input) => input.at,
            _ => Span::bytes(first + at.start, first + at.end),
        };
        error.related.0 = Span::default();
        self.unreported.push(error);
    }

    /// Passes the invalid characters of `window` before `end`. The first that is not tolerated is the error.
    #[cold]
    pub(super) fn pass_invalid_chars(
        &mut self,
        window: &mut Window<'_>,
        end: usize,
        rules: &Rules,
    ) -> Scan<()> {
        let kinds = [
            (InvalidCharKind::Character, Defect::ControlCharacters),
            (InvalidCharKind::Bytes, Defect::InvalidBytes),
        ];
        let refused = kinds.into_iter().filter(|(_, defect)| !rules.tolerated.has(*defect));
        let first = refused.filter_map(|(kind, _)| window.take_invalid_char(kind, end));
        if let Some(invalid_char) = first.min_by_key(|invalid_char| invalid_char.at.start) {
            return Err(SyntaxError::of_input(invalid_char));
        }
        self.has_had_any = true;
        for (kind, _) in kinds {
            while self.unreported.len() < rules.most_defects
                && let Some(invalid_char) = window.take_invalid_char(kind, end)
            {
                self.add(*SyntaxError::of_input(invalid_char), window, rules);
            }
            window.pass_invalid_chars(kind, end);
        }
        Ok(())
    }
}
