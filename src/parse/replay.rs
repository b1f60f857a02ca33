//! Events that were recorded earlier: from a tree, or from the caller's own reader.

use std::sync::Arc;

use super::error::{Limit, Scan};
use super::event::{Event, EventAttribute, Name, StrRef, Tag};
use super::locator::Places;
use super::nesting::Nesting;
use super::tokenizer::Tokenizer;
use crate::diagnostic::Span;
use crate::scope::Declaration;

/// A run of text and the tag after it.
#[derive(Debug)]
pub(crate) struct Recorded {
    pub(crate) text: String,
    pub(crate) text_span: Span,
    pub(crate) tag: RecordedTag,
}

#[derive(Debug)]
pub(crate) enum RecordedTag {
    Start {
        name: RecordedName,
        attributes: Vec<RecordedAttribute>,
        declarations: Vec<Declaration>,
    },
    /// The name in the tag, and the offset past its `>`.
    End(Span, usize),
}

impl Recorded {
    pub(super) fn spans(&self) -> impl Iterator<Item = Span> {
        let (tag, attributes) = match &self.tag {
            RecordedTag::Start { name, attributes, .. } => (name.span, &attributes[..]),
            RecordedTag::End(span, _) => (*span, &[][..]),
        };
        [self.text_span, tag].into_iter().chain(attributes.iter().map(|it| it.value_span))
    }
}

#[derive(Debug)]
pub(crate) struct RecordedName {
    /// With its prefix, if it had one.
    pub(crate) written: String,
    pub(crate) namespace: Option<Arc<str>>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct RecordedAttribute {
    pub(crate) name: RecordedName,
    pub(crate) value: String,
    pub(crate) value_span: Span,
}

/// What has made the events of a replay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maker {
    /// They are those of a tree or of the caller's own reader.
    Caller,
    /// The load itself, by resolving variables and includes.
    Assembly,
    Migration,
}

/// The events of one element.
struct Replay {
    events: Arc<[Recorded]>,
    given: usize,
    maker: Maker,
}

/// The elements that are being replayed, the innermost last.
#[derive(Default)]
pub(super) struct Replays {
    open: Vec<Replay>,
    /// The one that has ended last.
    ended: Option<Replay>,
    /// The offset past the `>` of the latest end tag.
    pub(super) tag_end: usize,
}

impl Replays {
    pub(super) fn push(&mut self, events: Arc<[Recorded]>, maker: Maker) {
        self.open.push(Replay { events, given: 0, maker });
    }

    pub(super) fn is_playing(&self) -> bool {
        !self.open.is_empty()
    }

    /// Whether the latest event is one that a migration has made.
    pub(super) fn is_migrated(&self) -> bool {
        self.open.iter().chain(&self.ended).any(|replay| replay.maker == Maker::Migration)
    }

    /// The text of the next event, if its tag is an end tag.
    pub(super) fn text_before_end(&self) -> Option<&str> {
        let next = self.open.last().and_then(|replay| replay.events.get(replay.given))?;
        matches!(next.tag, RecordedTag::End(..)).then_some(&next.text)
    }

    /// The last few events as markup, with nothing escaped.
    pub(super) fn recent_markup(&self) -> String {
        const RECENT: usize = 64;
        let Some(Replay { events, given, .. }) = self.ended.as_ref().or(self.open.last()) else {
            return String::new();
        };
        let mut markup = String::new();
        let mut open = Vec::new();
        for Recorded { text, tag, .. } in events[..*given].iter().skip(given.saturating_sub(RECENT))
        {
            markup += beginning(text);
            let RecordedTag::Start { name, attributes, .. } = tag else {
                markup += &format!("</{}>", open.pop().unwrap_or("_"));
                continue;
            };
            open.push(&name.written);
            markup += &format!("<{}", name.written);
            for RecordedAttribute { name, value, .. } in attributes {
                markup += &format!(" {}=\"{}\"", name.written, beginning(value));
            }
            markup.push('>');
        }
        markup
    }

    /// Makes the next of them the event, and holds it to the limits.
    pub(super) fn next(
        &mut self,
        event: &mut Event,
        nesting: &mut Nesting,
        places: &mut Places,
        tokenizer: &mut Tokenizer<'_>,
    ) -> Scan<()> {
        let Some(replay) = self.open.last_mut() else { return Ok(()) };
        let given = replay.given;
        // What the load itself makes was within the limits as it was read. Only its depth still matters.
        let is_own = replay.maker != Maker::Caller;
        replay.given += 1;
        self.ended = self.open.pop_if(|replay| replay.given == replay.events.len());
        let Some(Replay { events, .. }) = self.ended.as_ref().or(self.open.last()) else {
            return Ok(());
        };
        let Recorded { text, text_span, tag } = &events[given];
        let limits = tokenizer.rules.limits;
        event.scratch.clear();
        event.text = StrRef::stored(&mut event.scratch, text);
        event.text_at = places.record(*text_span);
        if !is_own {
            limits.check_length(text.len(), event.text_at)?;
        }
        let (name, attributes, declarations) = match tag {
            RecordedTag::Start { name, attributes, declarations } => {
                (name, attributes, declarations)
            }
            RecordedTag::End(span, tag_end) => {
                self.tag_end = *tag_end;
                event.name.at = places.record(*span);
                event.tag = Tag::End;
                nesting.pop();
                return Ok(());
            }
        };
        event.tag = Tag::Start;
        event.name = Name::stored(&name.written, places.record(name.span), &mut event.scratch);
        nesting.push(event, "", &limits)?;
        for Declaration { prefix, uri } in declarations {
            nesting.namespaces.declare(prefix, uri);
        }
        let mut resolved = |found: Name, recorded: &RecordedName| -> Scan<Name> {
            let uri = recorded.namespace.as_deref().unwrap_or_default();
            tokenizer.charge_uri(uri.len(), found.at)?;
            Ok(Name { namespace: nesting.namespaces.number_for(uri), ..found })
        };
        event.name = resolved(event.name, name)?;
        event.has_prefixes = attributes.iter().any(|it| it.name.namespace.is_some());
        event.attributes.clear();
        for RecordedAttribute { name, value, value_span } in attributes {
            let found = Name::stored(&name.written, places.record(name.span), &mut event.scratch);
            let value = StrRef::stored(&mut event.scratch, value);
            let value_at = places.record(*value_span);
            event.attributes.push(EventAttribute { name: resolved(found, name)?, value, value_at });
        }
        nesting.set_namespace(event.name.namespace);
        if is_own {
            return Ok(());
        }
        // A tree may repeat declarations, or lack some. Each of its namespaces would need one.
        if nesting.namespaces.len() > limits.namespaces
            && nesting.namespaces.distinct() > limits.namespaces
        {
            return Err(limits.passed(Limit::Namespaces, event.name.at));
        }
        event.check_lengths(&limits).and_then(|()| event.check_attribute_count(&limits))
    }
}

/// As much of `text` as a message may hold.
fn beginning(text: &str) -> &str {
    text.char_indices().nth(1024).map_or(text, |(end, _)| &text[..end])
}
