//! Events that were recorded earlier: from a tree, or from the caller's own reader.

use std::sync::Arc;

use super::event::{Attribute, Name, Piece, Tag};
use super::events::Events;
use super::limits::Limits;
use super::namespaces::NO_PREFIX;
use super::places::SharedSource;
use crate::binder::Binder;
use crate::diagnostic::{Draft, Span};
use crate::input::Window;
use crate::key::Key;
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
    Start { name: RecordedName, attributes: Vec<RecordedAttribute>, declarations: Vec<Declaration> },
    End(Span),
}

impl RecordedTag {
    /// Checks the limits that do not depend on the elements around it.
    pub(super) fn check(&self, limits: &Limits) -> Result<(), Box<Draft>> {
        let Self::Start { name, attributes, .. } = self else { return Ok(()) };
        limits.check_length(name.written.len(), name.span)?;
        for RecordedAttribute { name, value, value_span } in attributes {
            limits.check_length(name.written.len(), name.span)?;
            limits.check_length(value.len(), *value_span)?;
        }
        attributes
            .get(limits.attributes)
            .map_or(Ok(()), |excess| Err(limits.too_many_attributes(excess.name.span)))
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

/// The events of one element.
pub(super) struct Replay {
    events: Arc<[Recorded]>,
    given: usize,
    /// What a migration makes was within the limits as it was read. Only its depth still matters.
    is_migrated: bool,
}

impl Replay {
    /// The text of the next event, if its tag is an end tag.
    pub(super) fn text_before_end(&self) -> Option<&str> {
        let next = self.events.get(self.given)?;
        matches!(next.tag, RecordedTag::End(_)).then_some(&next.text)
    }
}

impl Events<'_> {
    /// A parser of recorded events alone. Their spans point into `backing`.
    pub(crate) fn recorded(
        events: Arc<[Recorded]>,
        backing: Option<SharedSource>,
        binder: &Binder,
    ) -> Self {
        let mut parser = Self::new(Window::for_str(""), binder);
        parser.backing = backing;
        parser.replays.push(Replay { events, given: 0, is_migrated: false });
        parser.choose_path();
        parser
    }

    /// Makes `events`, which are those of one migrated element, come next.
    pub(crate) fn replay(&mut self, events: Arc<[Recorded]>) {
        self.replays.push(Replay { events, given: 0, is_migrated: true });
        self.choose_path();
    }

    pub(super) fn replay_next(&mut self) -> Tag {
        let Some(Replay { events, given, is_migrated }) = self.replays.pop() else {
            return self.halt();
        };
        if given + 1 < events.len() {
            self.replays.push(Replay { events: events.clone(), given: given + 1, is_migrated });
        }
        let recorded = &events[given];
        if let RecordedTag::Start { name, attributes, .. } = &recorded.tag {
            for name in attributes.iter().map(|attribute| &attribute.name).chain([name]) {
                let length = name.namespace.as_deref().map_or(0, str::len);
                if self.charge_uri(length, name.span).is_none() {
                    return Tag::Stop;
                }
            }
        }
        let replayed = self
            .take_recorded(recorded)
            .and_then(|()| if is_migrated { Ok(()) } else { self.check_recorded(recorded) });
        if let Err(draft) = replayed {
            self.fault.get_or_insert(draft);
            self.halt();
        }
        self.event.tag
    }

    fn check_recorded(&self, recorded: &Recorded) -> Result<(), Box<Draft>> {
        let (limits, namespaces) = (&self.rules.limits, &self.nesting.namespaces);
        limits.check_length(recorded.text.len(), recorded.text_span)?;
        recorded.tag.check(limits)?;
        // A tree may repeat declarations, or lack some. Each of its namespaces would need one.
        if namespaces.len() > limits.namespaces && namespaces.distinct() > limits.namespaces {
            return Err(limits.too_many_namespaces(self.span(self.event.name.at)));
        }
        Ok(())
    }

    /// Makes `recorded` the event.
    fn take_recorded(&mut self, recorded: &Recorded) -> Result<(), Box<Draft>> {
        let at = self.record(recorded.text_span);
        self.replace_text(&recorded.text, at);
        let (name, attributes, declarations) = match &recorded.tag {
            RecordedTag::Start { name, attributes, declarations } => {
                (name, attributes, declarations)
            }
            RecordedTag::End(span) => {
                (self.event.name.at, self.event.tag) = (self.record(*span), Tag::End);
                self.nesting.pop();
                return Ok(());
            }
        };
        self.event.tag = Tag::Start;
        self.event.name = self.unresolved(name);
        self.nesting
            .push(&self.event, "", &self.rules.limits)
            .map_err(|draft| self.placed(*draft))?;
        for Declaration { prefix, uri } in declarations {
            self.nesting.namespaces.declare(prefix, uri);
        }
        self.event.name = self.resolved(self.event.name, name);
        self.nesting.open[self.nesting.depth - 1].namespace = self.event.name.namespace;
        self.event.has_prefixes = attributes.iter().any(|it| it.name.namespace.is_some());
        self.event.attributes.clear();
        for attribute in attributes {
            let name = self.unresolved(&attribute.name);
            let attribute = Attribute {
                name: self.resolved(name, &attribute.name),
                value: Piece::stored(&mut self.event.scratch, &attribute.value),
                value_at: self.record(attribute.value_span),
                is_taken: false,
            };
            self.event.attributes.push(attribute);
        }
        Ok(())
    }

    fn unresolved(&mut self, name: &RecordedName) -> Name {
        let at = self.record(name.span);
        Name::stored(&name.written, at, &mut self.event.scratch)
    }

    fn resolved(&mut self, name: Name, recorded: &RecordedName) -> Name {
        let uri = recorded.namespace.as_deref().unwrap_or_default();
        let namespaces = &mut self.nesting.namespaces;
        let namespace =
            namespaces.number_of(uri).unwrap_or_else(|| namespaces.declare(NO_PREFIX, uri));
        Name { key: Key::of(self.str(name.local()).as_bytes()), namespace, ..name }
    }
}
