//! Hands the text of attributes and elements to value types, and places what they refuse.

use std::sync::Arc;

use super::cursor::{Cursor, Frame};
use super::types::Scalar;
use crate::chars;
use crate::diagnostic::wording::{quoted, quoted_value};
use crate::diagnostic::{Draft, Invalid, Kind, Span};
use crate::marker::{Direct, Plain};
use crate::model::{Reading, Shape};
use crate::parse::{Piece, Progress, Tag, Want};
use crate::value::{Context, FromText, Key, Surroundings, Text};

/// Where in the event the text of a value stands.
#[derive(Debug, Clone, Copy)]
pub(super) enum Holder {
    Attribute(usize),
    Text,
    Name,
}

struct Around<'a, 'c, 'de> {
    cursor: &'a Cursor<'c, 'de>,
    holder: Holder,
    whole: &'a str,
    progress: Progress,
}

impl Around<'_, '_, '_> {
    fn place(&self, part: &str) -> Span {
        self.cursor.span_of(self.holder, self.whole, part, &self.progress)
    }

    #[cold]
    fn drafts(&self, part: &str, reason: Invalid) -> Vec<Draft> {
        let cursor = self.cursor;
        let owner = match self.holder {
            Holder::Attribute(index) => {
                quoted(cursor.events.str(cursor.events.event.attributes[index].name.written))
            }
            Holder::Text => cursor.element(cursor.text_level()),
            Holder::Name => "the name of an element".to_owned(),
        };
        reason.into_drafts(Kind::InvalidValue, self.place(part), |reason| match part {
            "" if chars::is_blank(self.whole) => format!("{owner} is empty: {reason}"),
            "" => format!("{owner} has an empty item: {reason}"),
            _ => format!("invalid value {} for {owner}: {reason}", quoted_value(part)),
        })
    }
}

impl Surroundings for Around<'_, '_, '_> {
    fn context(&self) -> &Context {
        &self.cursor.binder.context
    }

    fn span(&self, part: &str) -> Span {
        self.cursor.give(self.place(part))
    }

    fn refuse(&self, part: &str, reason: Invalid) -> Invalid {
        Invalid::placed(self.drafts(part, reason))
    }

    fn note_key(&self, key: Key<'_>) {
        self.cursor.keys.borrow_mut().note(key, self.place(key.text));
    }

    fn max_errors(&self) -> usize {
        self.cursor.sink.limit()
    }

    fn resolve_prefix(&self, prefix: &str) -> Option<&Arc<str>> {
        let events = &self.cursor.events;
        match self.holder {
            Holder::Text => events.namespace_in_text(prefix),
            // The text is the local name alone.
            Holder::Name if prefix.is_empty() => events.shared_uri(&events.event.name),
            Holder::Name | Holder::Attribute(_) => events.namespace_in_tag(prefix),
        }
    }
}

impl<'de> Cursor<'_, 'de> {
    #[inline]
    pub(super) fn piece(&self, holder: Holder) -> Piece {
        let event = &self.events.event;
        match holder {
            Holder::Attribute(index) => event.attributes[index].value,
            Holder::Text => event.text,
            Holder::Name => event.name.local(),
        }
    }

    /// The span of `part`, a slice of the text `whole` that `holder` has.
    pub(super) fn span_of(
        &self,
        holder: Holder,
        whole: &str,
        part: &str,
        progress: &Progress,
    ) -> Span {
        let event = &self.events.event;
        let at = match holder {
            Holder::Attribute(index) => event.attributes[index].value_at,
            Holder::Text if !part.is_empty() => event.text_at,
            Holder::Text => return self.start_of(self.text_level()),
            Holder::Name => return self.here(),
        };
        match part.as_ptr().addr().checked_sub(whole.as_ptr().addr()) {
            Some(start) if !part.is_empty() && start + part.len() <= whole.len() => {
                self.events.narrow(at, start, start + part.len(), progress)
            }
            _ => self.events.span(at),
        }
    }

    /// The span of the text of the event as a value, or else of the element that has just ended.
    pub(super) fn value_span(&self, keeps_space: bool) -> Span {
        let whole = self.events.str(self.events.event.text);
        let text = if keeps_space { whole } else { chars::trim(whole) };
        self.give(self.span_of(Holder::Text, whole, text, &Progress::default()))
    }

    /// Whether the text of `holder` is nothing, once a value's rules of trimming are applied.
    pub(super) fn is_empty(&self, holder: Holder, keeps_space: bool) -> bool {
        let text = self.events.str(self.piece(holder));
        text.is_empty() || (!keeps_space && chars::is_blank(text))
    }

    #[inline(always)]
    pub(super) fn convert<C, M, T: Scalar<'de, C, M>>(
        &mut self,
        holder: Holder,
        reading: Reading,
    ) -> Option<T> {
        let piece = self.piece(holder);
        let trimmed = |text| if T::KEEPS_SPACE && !reading.trim { text } else { chars::trim(text) };
        let borrowed = if T::BORROWS { self.events.borrowed(piece) } else { None };
        let borrowed = borrowed.map(|text| if reading.trim { chars::trim(text) } else { text });
        let whole = self.events.str(piece);
        let text = trimmed(whole);
        let around = Around { cursor: self, holder, whole, progress: Progress::default() };
        match T::from_text(Text { text, around: &around }, borrowed) {
            Ok(value) => Some(value),
            Err(reason) => {
                self.refuse_value(holder, T::KEEPS_SPACE && !reading.trim, reason);
                None
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_value(&mut self, holder: Holder, keeps_space: bool, reason: Invalid) {
        let whole = self.events.str(self.piece(holder));
        let around = Around { cursor: self, holder, whole, progress: Progress::default() };
        self.report_all(
            around.drafts(if keeps_space { whole } else { chars::trim(whole) }, reason),
        );
    }

    pub(super) fn convert_plain<T: FromText<'de>>(
        &mut self,
        holder: Holder,
        reading: Reading,
    ) -> Option<T> {
        self.convert::<Plain, Direct, T>(holder, reading)
    }

    /// Reads the first attribute of the start tag, and nothing else.
    pub(crate) fn first_attribute<T: FromText<'de>>(&mut self) -> Option<T> {
        let value = self.convert_plain(Holder::Attribute(0), Reading::DEFAULT);
        self.has_unread_parts = true;
        value
    }

    #[cold]
    pub(super) fn report_all(&mut self, drafts: Vec<Draft>) {
        drafts.into_iter().for_each(|draft| self.report(draft));
    }

    /// Reads an element that may hold only text, which is then the text of the event. Tells whether
    /// there is a value to be made of it.
    #[inline]
    pub(super) fn value_element(&mut self, reading: Reading) -> bool {
        if !self.events.event.attributes.is_empty() && !self.value_attributes(reading) {
            return false;
        }
        self.text_then_end() || self.text_around_children(None, reading)
    }

    fn text_then_end(&mut self) -> bool {
        let tag = self.events.advance_quickly(Want::Text);
        tag.unwrap_or_else(|| self.events.advance_otherwise(self.input, Want::Text)) == Tag::End
    }

    #[inline(never)]
    fn value_attributes(&mut self, reading: Reading) -> bool {
        if self.refuses_nil() {
            return false;
        }
        for index in 0..self.events.event.attributes.len() {
            if !self.events.event.attributes[index].is_taken {
                self.leftover_attribute(index, &Shape::EMPTY, reading.unknown_attributes);
            }
        }
        true
    }

    /// Nil is not the empty string, so a value that must be there cannot be nil.
    pub(super) fn refuses_nil(&mut self) -> bool {
        let is_nil = self.is_nil();
        if is_nil {
            let draft = Draft::new(
                Kind::MissingElement,
                format!("{} is nil, but it needs a value", self.found()),
            );
            self.report(draft.label(self.here(), "").help("remove `xsi:nil`, and give it a value"));
            self.skip();
        }
        is_nil
    }

    /// Reads the rest of the element of `frame`, whose text is then the text of the event.
    #[inline]
    pub(super) fn own_text(&mut self, frame: &mut Frame, reading: Reading) -> bool {
        self.text_then_end() || self.text_around_children(Some(frame), reading)
    }

    /// Joins the text of an element that holds children against its declaration. Only a record,
    /// which has a `frame`, can have the option to pass them over.
    #[cold]
    fn text_around_children(&mut self, frame: Option<&mut Frame>, reading: Reading) -> bool {
        if self.events.event.tag == Tag::Stop {
            return false;
        }
        let mut own = self.frame(&Shape::TEXT, self.text_level());
        let frame = frame.unwrap_or(&mut own);
        let (faults, mut text, mut at) = (self.faults, String::new(), self.events.event.text_at);
        loop {
            if text.is_empty() {
                at = self.events.event.text_at;
            }
            text.push_str(self.events.str(self.events.event.text));
            if !self.events.allows_length(text.len(), at) {
                return false;
            }
            match self.events.event.tag {
                Tag::Start if reading.inner_text => {}
                Tag::Start => self.stranger(frame),
                Tag::End if self.events.depth() > frame.level => {}
                Tag::End => break,
                Tag::Stop => return false,
            }
            self.advance(Want::Text);
        }
        self.events.replace_text(&text, at);
        self.faults == faults
    }
}
