//! The scanner: finds the text and tags of XML 1.0 and checks their spelling.
//!
//! It holds no state of the document. Where the text runs out it says so, and the caller reads more
//! and scans the same step again. That is how one scanner serves slices and readers.

mod faults;
mod lanes;
mod markup;
mod prolog;
pub(super) mod quick;
mod reference;
mod search;
mod tag;
mod text;

pub(super) use faults::syntax;
pub(super) use prolog::Outside;
pub(super) use reference::{Reference, undefined_entity};

use super::event::{At, Event, Want};
use super::limits::Limits;
use crate::binder::Entities;
use crate::diagnostic::Draft;
use crate::input::Window;
use crate::key::Key;

/// What holds for a whole document.
#[derive(Debug)]
pub(super) struct Rules {
    pub(super) limits: Limits,
    pub(super) entities: Entities,
    pub(super) defers: Deferred,
    /// Whether the DOCTYPE names declarations outside the document.
    pub(super) has_unread_declarations: bool,
    /// XML 1.1 lets a document refer to control characters.
    pub(super) is_version_1_1: bool,
    /// The entities whose declarations are not used, as they follow an unread parameter entity.
    pub(super) ignored_entities: Vec<String>,
}

/// Which references to entities are left for the general parser to expand.
#[derive(Debug, Clone, Copy)]
pub(super) enum Deferred {
    None,
    /// Those that the binder defines. No other can be right, as the document declares none.
    Own,
    All,
}

/// Why scanning stopped short. Offsets are those of the text that was scanned.
#[derive(Debug)]
pub(super) enum Stop {
    /// The text ran out within something, which is named unless it is mere text.
    More {
        within: &'static str,
        since: usize,
    },
    /// Text holds a reference that the caller must expand. The event has the text before it.
    Entity(At),

    Fault(Box<Draft>),
}

/// The name of the end tag that would fit.
pub(super) struct Expected<'a> {
    pub(super) key: Key,
    pub(super) length: usize,
    /// Set only if the key is full.
    pub(super) long_name: &'a String,
}

/// A method that returns `None` has set `stop`. Keeping the reason out of the return value lets
/// the hot methods return in registers.
pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) rules: &'a Rules,
    pub(super) event: &'a mut Event,
    /// Whether the text may hold a CR that ends a line. One in an entity's text stems from a
    /// character reference, and stays as it is.
    pub(super) has_returns: bool,
    /// The bytes that the caller's own entities have added.
    pub(super) added: usize,
    /// The bytes that were added before this step.
    pub(super) added_before: usize,
    /// The offset of the text in the document.
    base: usize,
    /// Where the latest name, value or run of text begins.
    pub(super) part: usize,
    pub(super) is_past_root: bool,
    stop: Option<Stop>,
}

impl<'a> Scanner<'a> {
    /// A scanner of a part of a value, or of the text of an entity.
    #[inline]
    pub(super) fn new(text: &'a str, rules: &'a Rules, event: &'a mut Event) -> Self {
        Self {
            text,
            rules,
            event,
            has_returns: false,
            added: 0,
            added_before: 0,
            base: 0,
            part: 0,
            is_past_root: false,
            stop: None,
        }
    }

    #[inline]
    pub(super) fn of_window(
        window: &'a Window<'_>,
        rules: &'a Rules,
        event: &'a mut Event,
    ) -> Self {
        Self {
            has_returns: window.has_returns,
            base: window.first.offset,
            ..Self::new(&window.text, rules, event)
        }
    }

    /// Scans a run of text and the tag after it, and returns the offset past that tag.
    pub(super) fn step(&mut self, from: usize, want: Want) -> Option<usize> {
        let open = self.text_run(from, want)?;
        let end = self.tag(open)?;
        if end - from > self.rules.limits.length || self.added > 0 {
            self.check_lengths()?;
        }
        Some(end)
    }

    /// Pairs the result of a method with the reason why it stopped.
    pub(super) fn outcome<T>(&mut self, result: Option<T>) -> Result<T, Stop> {
        result.ok_or_else(|| self.stop.take().unwrap_or(Stop::More { within: "", since: 0 }))
    }

    #[cold]
    fn check_lengths(&mut self) -> Option<()> {
        let event = &*self.event;
        let attributes = event.attributes.iter().filter(|_| event.tag == super::Tag::Start);
        let parts = attributes.flat_map(|it| [(it.name.at, 0), (it.value_at, it.value.len())]);
        let mut parts =
            [(event.text_at, event.text.len()), (event.name.at, 0)].into_iter().chain(parts);
        let limits = &self.rules.limits;
        match parts.find(|(at, decoded)| (at.end - at.start).max(*decoded) > limits.length) {
            Some((at, _)) => self.fail(limits.too_long(at.relative())),
            None => Some(()),
        }
    }

    /// The byte at `at`, or 0 past the end.
    #[inline]
    pub(super) fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline]
    pub(super) fn skip_space(&self, at: usize) -> usize {
        search::past_space(self.text.as_bytes(), at)
    }

    /// Whether `word` stands at `at`. It stops if the text ends before that is clear.
    #[inline]
    pub(super) fn looking_at(
        &mut self,
        at: usize,
        word: &str,
        within: &'static str,
    ) -> Option<bool> {
        let rest = &self.text.as_bytes()[at..];
        match rest.get(..word.len()) {
            Some(found) => Some(found == word.as_bytes()),
            None if word.as_bytes().starts_with(rest) => self.more(within, at),
            None => Some(false),
        }
    }

    #[cold]
    pub(super) fn halt<T>(&mut self, stop: Stop) -> Option<T> {
        self.stop = Some(stop);
        None
    }

    #[cold]
    pub(super) fn more<T>(&mut self, within: &'static str, since: usize) -> Option<T> {
        self.halt(Stop::More { within, since })
    }

    #[cold]
    pub(super) fn fail<T>(&mut self, draft: impl Into<Box<Draft>>) -> Option<T> {
        self.halt(Stop::Fault(draft.into()))
    }
}
