//! Gives recorded events to the parser, in place of those of its text.

use super::error::{Limit, Scan};
use super::event::{Event, EventAttribute, Name, StrRef, Tag};
use super::locator::Places;
use super::nesting::Nesting;
use super::raw_span::RawSpan;
use super::recording::{RecordedName, RecordedTag, Recording};
use super::tokenizer::Tokenizer;
use crate::scope::Declaration;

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
    recording: Recording,
    /// The number that the parser's places have given to its first span.
    first_span: usize,
    given: usize,
    maker: Maker,
}

/// The elements that are being replayed, the innermost last.
#[derive(Default)]
pub(super) struct Replays {
    open: Vec<Replay>,
    /// The one that has ended last. It is boxed to keep a parser that never replays small.
    ended: Option<Box<Replay>>,
    /// The offset past the `>` of the latest end tag.
    pub(super) tag_end: usize,
}

impl Replays {
    pub(super) fn push(&mut self, mut recording: Recording, maker: Maker, places: &mut Places) {
        let first_span = places.record_all(std::mem::take(&mut recording.spans));
        self.open.push(Replay { recording, first_span, given: 0, maker });
    }

    #[inline]
    pub(super) fn is_playing(&self) -> bool {
        !self.open.is_empty()
    }

    /// Whether the latest event is one that a migration has made.
    pub(super) fn is_migrated(&self) -> bool {
        let mut replays = self.open.iter().chain(self.ended.as_deref());
        replays.any(|replay| replay.maker == Maker::Migration)
    }

    /// The text of the next event, if its tag is an end tag.
    pub(super) fn text_before_end(&self) -> Option<&str> {
        let next = self.open.last().and_then(|replay| replay.recording.event(replay.given))?;
        matches!(next.tag, RecordedTag::End(_)).then(|| next.text())
    }

    /// The last few events as markup, with nothing escaped.
    pub(super) fn recent_markup(&self) -> String {
        const RECENT: usize = 64;
        let Some(Replay { recording, given, .. }) = self.ended.as_deref().or(self.open.last())
        else {
            return String::new();
        };
        let mut markup = String::new();
        let mut open = Vec::new();
        for event in (given.saturating_sub(RECENT)..*given).filter_map(|it| recording.event(it)) {
            markup += beginning(event.text());
            let Some((name, attributes)) = event.start_tag() else {
                markup += &format!("</{}>", open.pop().unwrap_or("_"));
                continue;
            };
            open.push(name);
            markup += &format!("<{name}");
            for [name, value] in attributes {
                markup += &format!(" {name}=\"{}\"", beginning(value));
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
        tokenizer: &mut Tokenizer<'_>,
    ) -> Scan<()> {
        let Some(replay) = self.open.last_mut() else { return Ok(()) };
        let index = replay.given;
        replay.given += 1;
        let has_ended = replay.given == replay.recording.events.len();
        self.ended = if has_ended { self.open.pop().map(Box::new) } else { None };
        let Some(replay) = self.ended.as_deref().or(self.open.last()) else { return Ok(()) };
        let Some(recorded) = replay.recording.event(index) else { return Ok(()) };
        // What the load itself makes was within the limits as it was read. Only its depth still matters.
        let is_own = replay.maker != Maker::Caller;
        let limits = tokenizer.rules.limits;
        let place = |span: usize| RawSpan::recorded(replay.first_span + span);
        event.scratch.clear();
        event.scratch.push_str(recorded.strings);
        let mut end = 0;
        let mut next_string = |length: usize| {
            end += length;
            StrRef::in_scratch(end - length, end)
        };
        event.text = next_string(recorded.text_length);
        event.text_at = place(recorded.spans.start);
        if !is_own {
            limits.check_length(recorded.text_length, event.text_at)?;
        }
        let name_span = recorded.name_span();
        let name = match recorded.tag {
            RecordedTag::Start(name) => name,
            RecordedTag::End(tag_end) => {
                self.tag_end = tag_end;
                event.name.at = place(name_span);
                event.tag = Tag::End;
                nesting.pop();
                return Ok(());
            }
        };
        event.tag = Tag::Start;
        event.name = Name::in_scratch(next_string(name.length), place(name_span), &event.scratch);
        nesting.push(event, "", &limits)?;
        for Declaration { prefix, uri, .. } in recorded.declarations {
            nesting.namespaces.declare(prefix, uri);
        }
        let mut resolved = |found: Name, name: RecordedName| -> Scan<Name> {
            let Some(uri) = replay.recording.uri(name) else { return Ok(found) };
            tokenizer.charge_uri(uri.len(), found.at)?;
            Ok(Name { namespace: nesting.namespaces.number_for(uri), ..found })
        };
        event.name = resolved(event.name, name)?;
        event.has_prefixes = false;
        event.attributes.clear();
        for (attribute, span) in recorded.attributes.iter().zip((name_span + 1..).step_by(2)) {
            let written = next_string(attribute.name.length);
            let found = Name::in_scratch(written, place(span), &event.scratch);
            let name = resolved(found, attribute.name)?;
            let value = next_string(attribute.value_length);
            event.has_prefixes |= name.namespace != 0;
            event.attributes.push(EventAttribute { name, value, value_at: place(span + 1) });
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
        // No string of an event is longer than all of them.
        if recorded.strings.len() > limits.length {
            event.check_lengths(&limits)?;
        }
        event.check_attribute_count(&limits)
    }
}

/// As much of `text` as a message may hold.
fn beginning(text: &str) -> &str {
    text.char_indices().nth(1024).map_or(text, |(end, _)| &text[..end])
}
