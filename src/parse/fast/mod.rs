//! The steps of the fast path, which accept only what is usual and well-formed.
//!
//! For anything else they give `None` and stay where they are. The tokenizer then takes that step:
//! it knows every form and every error.

pub(super) mod attributes;
pub(super) mod name;
pub(super) mod skipper;
pub(super) mod tags;

use self::attributes::{other_attributes, usual_attributes};
use self::name::FastName;
use self::skipper::SkippedTag;
use self::tags::Ahead;
use super::event::{Event, Name, StrRef, Tag};
use super::limits::Limits;
use super::lookahead::Lookahead;
use super::nesting::Nesting;
use super::raw_span::RawSpan;
use crate::name::ExpectedAttribute;

/// What is known of a declared start tag: the length of its local name, and its attributes.
pub(super) type Expectation = (usize, &'static [ExpectedAttribute]);

/// The parts of a parser that the fast path needs.
pub(crate) struct FastPath<'a> {
    pub(super) ahead: Lookahead<'a>,
    pub(super) position: &'a mut usize,
    pub(super) event: &'a mut Event,
    pub(super) nesting: &'a mut Nesting,
    pub(super) is_closing: &'a mut bool,
    pub(super) limits: &'a Limits,
}

/// A start tag whose name is known, and which has not been taken yet.
#[derive(Clone, Copy)]
pub(crate) struct Examined {
    pub(crate) name: Name,
    /// The end of the text, if the element is `<a>text</a>` and may be taken whole.
    text_end: Option<usize>,
}

impl FastPath<'_> {
    /// Asks what comes next. Without `takes_prefix`, a name can only be compared, and one that has a
    /// prefix equals none.
    #[inline(always)]
    pub(crate) fn peek(&self, takes_prefix: bool) -> Option<Ahead<'_>> {
        if *self.is_closing {
            return Some(Ahead::Closing);
        }
        tags::tag_after_space(self.ahead, *self.position, self.nesting, takes_prefix)
    }

    /// Looks further at the start tag that was seen, whose local name has `length` bytes. Its element
    /// may be taken whole if it `is_value`.
    #[inline(always)]
    pub(crate) fn examine(&self, name: &FastName<'_>, length: usize, is_value: bool) -> Examined {
        let text_end = if is_value { tags::text_element(name, length) } else { None };
        Examined { name: name.complete(length), text_end }
    }

    /// Takes the name, and tells whether it has taken all of `<a>text</a>`. The element is then
    /// [closed](super::event::ElementState::Closed).
    #[inline(always)]
    pub(crate) fn take_text_element(&mut self, Examined { name, text_end }: Examined) -> bool {
        let event = &mut *self.event;
        event.name = name;
        let Some(end) = text_end else { return false };
        let Some(()) = self.nesting.push_plain(name.at, name.namespace) else { return false };
        self.nesting.pop_plain();
        event.text_at = RawSpan::new(name.at.end + 1, end);
        event.text = StrRef::of_window(event.text_at);
        event.tag = Tag::End;
        event.has_prefixes = false;
        *self.position = end + (name.at.end - name.at.start) + 3;
        true
    }

    /// Takes the rest of a start tag that `take_text_element` has left. `name` is passed in because
    /// reading it back from the event would stall the processor until the store is done.
    #[inline(always)]
    pub(crate) fn take_start(mut self, name: RawSpan, hints: &[ExpectedAttribute]) -> Option<()> {
        self.take_usual_start(name, hints).map_or_else(|at| self.take_other_start(at, hints), Some)
    }

    /// Like `take_start`, if it has only `hints`, in their order and layout. If not, gives how far it has got.
    #[inline(always)]
    pub(crate) fn take_usual_start(
        &mut self,
        name: RawSpan,
        hints: &[ExpectedAttribute],
    ) -> Result<(), usize> {
        let event = &mut *self.event;
        event.attributes.clear();
        let at = usual_attributes(self.ahead, name.end, hints, &mut event.attributes);
        event.expected.reset(!hints.is_empty(), event.attributes.len(), true);
        event.tag = Tag::Start;
        event.has_prefixes = false;
        event.number += 1;
        self.end_start_tag(name, at).ok_or(at)
    }

    /// Goes on from the offset `at` where `take_usual_start` has stopped.
    #[inline(always)]
    pub(crate) fn take_other_start(mut self, at: usize, hints: &[ExpectedAttribute]) -> Option<()> {
        let at = other_attributes(self.ahead, at, hints, self.event, self.nesting)?;
        self.event.expected.finish(self.event.attributes.len());
        self.end_start_tag(self.event.name.at, at)
    }

    #[inline(always)]
    fn end_start_tag(&mut self, name: RawSpan, at: usize) -> Option<()> {
        let end = tags::start_tag_end(self.ahead, at)?;
        if self.event.attributes.len() > self.limits.attributes {
            return None;
        }
        self.nesting.push_plain(name, self.event.name.namespace)?;
        (*self.position, *self.is_closing) = end;
        Some(())
    }

    /// Takes the end tag whose `<` is at `open`.
    #[inline(always)]
    pub(crate) fn take_end(self, open: usize) -> Option<()> {
        let end = tags::end_tag(self.ahead, open, self.nesting.expected_end()?)?;
        *self.position = end;
        self.event.name.at = RawSpan::new(open + 2, end - 1);
        self.event.tag = Tag::End;
        self.nesting.pop();
        Some(())
    }

    /// Takes the text and the end tag of `<a>text</a>`, whose start tag is the event.
    #[inline(always)]
    pub(super) fn take_rest_of_leaf(self) -> Option<()> {
        let from = *self.position;
        let name = self.nesting.expected_end().filter(|name| name.end + 1 == from)?;
        let open = tags::text_end(self.ahead, from).filter(|&open| open > from)?;
        tags::end_tag(self.ahead, open, name)?;
        self.event.text_at = RawSpan::new(from, open);
        self.event.text = StrRef::of_window(self.event.text_at);
        self.take_end(open)
    }

    /// Takes the tag whose `<` is at `open`, of either kind. `expect` may know a start tag.
    #[inline(always)]
    pub(super) fn take_tag(
        self,
        open: usize,
        expect: impl FnOnce(&FastName<'_>) -> Option<Expectation>,
    ) -> Option<Tag> {
        let Ahead::Start(name) = tags::tag(self.ahead.piece(open)?, open, self.nesting, true)?
        else {
            return self.take_end(open).map(|()| Tag::End);
        };
        let (length, hints) = expect(&name).or_else(|| Some((name.checked_length()?, &[])))?;
        let name = name.complete(length);
        self.event.name = name;
        self.take_start(name.at, hints).map(|()| Tag::Start)
    }

    /// Moves to the tag after the comments that come next, if there are any and nothing but white
    /// space is around them.
    #[inline(always)]
    pub(crate) fn pass_comments(self) -> Option<()> {
        let mut at = tags::space_end(self.ahead, *self.position)?;
        if *self.is_closing || self.ahead.piece(at)? != b"<!--" {
            return None;
        }
        loop {
            at = tags::space_end(self.ahead, tags::comment_end(self.ahead, at)?)?;
            match self.ahead.piece(at)? {
                b"<!--" => {}
                [b'<', b'/' | b'A'.., ..] => break,
                _ => return None,
            }
        }
        *self.position = at;
        Some(())
    }

    /// Takes tags until `depth` elements are left open, and shows each to `visit`. If it gives up, it may
    /// have taken some.
    #[inline(always)]
    pub(crate) fn skip_to(self, depth: usize, visit: impl FnMut(SkippedTag<'_>)) -> Option<()> {
        let Self { ahead, position, event, nesting, is_closing, limits } = self;
        if *is_closing {
            return None;
        }
        event.name.at = skipper::skip_to(ahead, position, nesting, limits, depth, visit)?;
        event.text = StrRef::default();
        event.tag = Tag::End;
        Some(())
    }
}
