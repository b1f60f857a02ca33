//! What reports and spans ask of the parser: places, tolerated defects and the check of the encoding.

use std::io::{self, Read};
use std::sync::Arc;

use super::PullParser;
use crate::binder::Binder;
use crate::diagnostic::{DocumentId, KeptSource, Span};
use crate::input::InputError;
use crate::parse::error::SyntaxError;
use crate::parse::locator::Locator;
use crate::parse::tokenizer::Tokenizer;

impl PullParser<'_> {
    /// An error or a warning if the input since the last call looks like UTF-8 against its label.
    #[inline]
    pub(crate) fn check_encoding(&mut self, is_at_end: bool) -> Option<InputError> {
        if !self.tokenizer.window.has_label_to_check() {
            return None;
        }
        let text = &*self.tokenizer.window.text;
        let reached = self.stopping_point().min(text.len());
        let end = if self.is_stopped() {
            // An error may lie in the midst of what was meant as one character.
            let rest = text[reached..].chars().take(3).take_while(|c| !c.is_ascii());
            reached + rest.map(char::len_utf8).sum::<usize>()
        } else if is_at_end {
            text.len()
        } else {
            reached
        };
        let error = self.tokenizer.window.check_against_label(end)?;
        // A stream quotes only the text around its record.
        Some(InputError { at: self.locator().locate(error.at), ..error })
    }

    /// The id of the document, which it gets when that is first asked for.
    #[inline]
    pub(crate) fn document(&self, binder: &Binder) -> DocumentId {
        if self.places.document.get() == DocumentId::CURRENT {
            self.places.document.set(DocumentId::new(binder.name.as_deref()));
        }
        self.places.document.get()
    }

    /// `span` with its line, its column and its document, for a value to keep.
    #[inline(always)]
    pub(crate) fn placed(&self, span: Span, binder: &Binder) -> Span {
        let mut span = self.locator().locate(span);
        if span.document == DocumentId::CURRENT && span.has_place() {
            span.document = self.document(binder);
        }
        span
    }

    /// The offset in its document past the `>` of the current tag.
    #[inline]
    pub(crate) fn tag_end(&self) -> usize {
        if self.event.name.at.number().is_some() {
            return self.replays.tag_end;
        }
        let end = self.ahead.as_ref().map_or(self.tokenizer.position, |ahead| ahead.1);
        self.tokenizer.window.first.offset + end
    }

    /// If the current event has been recorded: the markup around it, as far as that is known.
    #[cold]
    pub(crate) fn recorded_surroundings(&self) -> Option<String> {
        self.event.name.at.number()?;
        let open = (0..self.depth()).map(|level| format!("<{}>\n", self.name_at(level)));
        Some(open.chain([self.replays.recent_markup()]).collect())
    }

    /// Whether a migration has made the current event, which the text therefore need not spell.
    pub(crate) fn is_in_migration(&self) -> bool {
        self.event.name.at.number().is_some() && self.replays.is_migrated()
    }

    /// The texts that recorded events point into.
    pub(crate) fn kept_sources(&self) -> Vec<Arc<KeptSource>> {
        self.places.kept_sources()
    }

    /// Whether the DOCTYPE declares an external entity called `name`, or may do so where it is not read.
    #[cfg(feature = "schema")]
    pub(crate) fn may_have_external_entity(&self, name: &str) -> bool {
        self.tokenizer.rules.dtd.as_ref().is_some_and(|dtd| match dtd.entities.get(name) {
            Some(entity) => matches!(entity, crate::parse::rules::Entity::External),
            None => dtd.has_unread_declarations,
        })
    }

    /// Whether defects have been read past that nobody has taken yet.
    #[inline]
    pub(crate) fn has_defects(&self) -> bool {
        !self.tokenizer.tolerated.unreported.is_empty()
    }

    /// Those defects, in their order.
    pub(crate) fn take_defects(&mut self) -> Vec<SyntaxError> {
        self.locate_defects();
        std::mem::take(&mut self.tokenizer.tolerated.unreported)
    }

    /// A stream may have forgotten their text by the time that they are reported.
    pub(in crate::parse) fn locate_defects(&mut self) {
        let Tokenizer { window, tolerated, .. } = &mut self.tokenizer;
        let locator = Locator { places: &self.places, window };
        tolerated.unreported.sort_by_key(|defect| defect.at.start);
        tolerated.unreported.iter_mut().for_each(|defect| defect.at = locator.locate(defect.at));
    }

    /// Reads to the end of the line where the load has stopped, so that a report can quote it. Returns
    /// the error of the reader, if that is why it stopped.
    pub(crate) fn finish_line(&mut self, input: &mut dyn Read) -> Option<io::Error> {
        let from = self.stopping_point();
        self.tokenizer.window.complete_line(input, from);
        self.tokenizer.window.cause.take()
    }

    /// How far the window has been scanned, or the place of the error if that is further.
    pub(crate) fn stopping_point(&self) -> usize {
        let error = self.error().and_then(|error| self.locator().offset_of(error.at));
        self.tokenizer.position.max(error.unwrap_or(0))
    }
}
