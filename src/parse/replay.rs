//! Events that were recorded earlier: from a tree, or from the caller's own reader.

use std::sync::Arc;

use super::event::{Attribute, Name, Piece, Tag};
use super::events::Events;
use super::places::SharedSource;
use super::scanner::Stop;
use crate::binder::Binder;
use crate::diagnostic::Span;
use crate::input::Window;
use crate::key::Key;

/// No prefix is spelt like this, so a namespace that is declared under it hides none.
const NO_PREFIX: &str = "?";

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
        /// The prefix in the value of `xsi:type`, and its namespace.
        type_prefix: Option<(String, String)>,
    },
    End(Span),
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

/// The events of one element, and how many have been given.
pub(super) struct Replay(Arc<[Recorded]>, usize);

impl Replay {
    /// The text of the next event, if its tag is an end tag.
    pub(super) fn text_before_end(&self) -> Option<&str> {
        let next = self.0.get(self.1)?;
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
        parser.replay(events);
        parser
    }

    /// Makes `events`, which are those of one element, come next.
    pub(crate) fn replay(&mut self, events: Arc<[Recorded]>) {
        self.replays.push(Replay(events, 0));
        self.choose_path();
    }

    pub(super) fn replay_next(&mut self) -> Tag {
        let Some(Replay(events, index)) = self.replays.pop() else { return self.halt() };
        if index + 1 < events.len() {
            self.replays.push(Replay(events.clone(), index + 1));
        }
        let recorded = &events[index];

        let at = self.record(recorded.text_span);
        self.replace_text(&recorded.text, at);
        match &recorded.tag {
            RecordedTag::End(span) => {
                self.event.name.at = self.record(*span);
                self.event.tag = Tag::End;
                self.nesting.pop();
            }
            RecordedTag::Start { name, attributes, type_prefix } => {
                self.event.tag = Tag::Start;
                self.event.name = self.unresolved(name);
                if let Err(draft) = self.nesting.push(&self.event, "", &self.rules.limits) {
                    self.give_up::<()>(Stop::Fault(draft));
                    return Tag::Stop;
                }
                if let Some((prefix, uri)) = type_prefix {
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
            }
        }
        self.event.tag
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
