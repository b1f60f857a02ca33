//! Makes the parser of a stream go on at another place than where it has stopped.

use std::io::Read;
use std::task::Poll;

use super::StreamParser;
use crate::input::{End, InputErrorKind};
use crate::parse::error::{Limit, SyntaxErrorKind};
use crate::parse::event::Tag;
use crate::parse::parser::State;
use crate::parse::resync::{Resync, ResyncSearch};
use crate::parse::tokenizer::Gap;
use crate::parse::tolerated::Tolerated;

impl StreamParser {
    /// Whether an error has stopped the parser that says nothing about the rest of the input.
    pub(crate) fn has_local_error(&self) -> bool {
        self.error().is_some_and(|error| match &error.kind {
            SyntaxErrorKind::Input(input) => matches!(
                input.kind,
                InputErrorKind::ForbiddenCharacter(_) | InputErrorKind::InvalidBytes { .. }
            ),
            SyntaxErrorKind::Limit(Limit::Expansion | Limit::UriCopies(_), _) => false,
            _ => true,
        })
    }

    /// A search from the offset `start` of the window for a place to go on after the error. Records have
    /// `depth` elements around them, and `inner` more are open at `start`.
    pub(crate) fn begin_resync(&self, depth: usize, inner: usize, start: usize) -> ResyncSearch {
        let parent = depth.checked_sub(1).map_or("", |level| self.name_at(level));
        let error = self.error().and_then(|error| self.locator().offset_of(error.at));
        // What lies past `max_input` is not kept for the search.
        let limit = if self.is_past_input_limit() { 0 } else { self.tokenizer.rules.limits.input };
        ResyncSearch::new(parent, inner, start, error.unwrap_or(start), limit)
    }

    /// If the error is the end tag of an outer element: where that tag begins in the window, and how many
    /// elements it expects to be open.
    pub(crate) fn outer_end_tag(&self) -> Option<(usize, usize)> {
        let error = self.error().filter(|error| error.entity.is_none())?;
        let SyntaxErrorKind::UnclosedElement = error.kind else { return None };
        let start = self.text()[..self.locator().offset_of(error.at)?].strip_suffix("</")?.len();
        let level = (0..self.depth()).rfind(|&level| self.name_at(level) == error.found)?;
        Some((start, level + 1))
    }

    /// Reads as far as `search` needs. For `is_record`, see [`ResyncSearch::advance`].
    pub(crate) fn resync(
        &mut self,
        search: &mut ResyncSearch,
        input: &mut dyn Read,
        is_record: impl Fn(&str) -> Option<bool>,
    ) -> Poll<Resync> {
        let window = &mut self.tokenizer.window;
        loop {
            let is_whole = matches!(window.end, End::Eof | End::Error(_));
            if let Some(found) = search.advance(&window.text, is_whole, &is_record) {
                return Poll::Ready(found);
            } else if let End::Paused = window.end {
                return Poll::Pending;
            }
            window.read(input);
        }
    }

    /// Forgets any error, and goes on at the offset `position` of the window with `depth` elements open.
    pub(crate) fn restart(&mut self, position: usize, depth: usize) {
        let parser = &mut self.parser;
        parser.state = State::Running;
        parser.event.tag = Tag::End;
        parser.is_closing = false;
        parser.xml_rs = None;
        parser.drop_events_in_hand();
        parser.nesting.close_to(depth);
        parser.tokenizer.gap = Gap::None;
        parser.tokenizer.rewind(position, parser.tokenizer.added, Tolerated::default());
        parser.set_horizon();
    }
}
