//! The pull parser of a stream. Its input may pause, and it forgets the text that is behind it.

use std::io::{self, Read};
use std::ops::{Deref, DerefMut};
use std::task::{Poll, ready};

use super::end_search::holds_end_tag;
use super::event::{Event, Tag, Want};
use super::limits::MARKUP;
use super::locator::boundary;
use super::nesting::Held;
use super::parser::{PullParser, State};
use super::roots;
use super::tokenizer::Tokenizer;
use super::tolerated::Tolerated;
use super::xml_rs_reader::XmlRsReader;
use crate::binder::Binder;
use crate::diagnostic::{REACH, Span};
use crate::input::{End, InputFault, Window};

/// Text is forgotten in pieces of at least this size.
const LEAST_RELEASE: usize = 32 << 10;

pub(crate) struct StreamParser {
    parser: PullParser<'static>,
    /// The start tag of the record whose end has not arrived.
    awaited: Option<Box<Checkpoint>>,
}

/// A start tag that the parser can go back to.
struct Checkpoint {
    event: Event,
    position: usize,
    /// The bytes that entities and attribute defaults had added.
    added: usize,
    element: Held,
    tolerated: Tolerated,
    /// It cannot go back, so it waits here.
    xml_rs: Option<Box<XmlRsReader>>,
}

impl StreamParser {
    pub(crate) fn new(window: Window<'static>, binder: &Binder) -> Self {
        Self { parser: PullParser::new(window, binder), awaited: None }
    }

    /// Reads `input` once, if the window is paused.
    pub(crate) fn supply(&mut self, input: &mut dyn Read) {
        self.tokenizer.window.supply(input);
    }

    /// Tells, once, whether a pause has broken off the last call.
    pub(crate) fn progress(&mut self) -> Poll<()> {
        if self.event.tag != Tag::Pause {
            return Poll::Ready(());
        }
        self.event.tag = Tag::Stop;
        Poll::Pending
    }

    /// Reads until only `depth` elements are open, or up to a fault. The window must not be open.
    pub(crate) fn pass_to(&mut self, depth: usize) -> Poll<()> {
        while self.depth() > depth {
            if let Tag::Stop | Tag::Pause = self.next(&mut io::empty(), Want::Nothing) {
                break;
            }
        }
        self.progress()
    }

    /// Reads from the end of a root up to the prolog of another, for `open_document` to read. Gives
    /// `None` if none follows, and otherwise a warning on its declared encoding if there is one.
    pub(crate) fn next_document(
        &mut self,
        input: &mut dyn Read,
        binder: &Binder,
    ) -> Option<Option<InputFault>> {
        (!self.is_stopped()).then_some(())?;
        let next = roots::next(&mut self.tokenizer, input, binder);
        self.settle(next)?.inspect(|_| self.state = State::InProlog)
    }

    /// Lets the record of the start tag take `max_input`, and ends the load if that tag is longer.
    /// It is pending unless the record is sure to be read without a pause.
    #[inline]
    pub(crate) fn begin_record(&mut self) -> Poll<()> {
        let extent = self.tag_extent();
        self.tokenizer.bound = extent.start.saturating_add(self.tokenizer.rules.limits.input);
        self.set_horizon();
        let fits = self.tokenizer.check_bound(extent.end);
        if self.settle(fits).is_none() || self.has_whole_element() {
            return Poll::Ready(());
        }
        self.awaited = Some(self.checkpoint());
        Poll::Pending
    }

    #[inline]
    fn has_whole_element(&self) -> bool {
        let Tokenizer { window, position, entities, .. } = &self.tokenizer;
        // An element that begins in an entity ends there too.
        !matches!(window.end, End::Paused)
            || self.is_closing
            || entities.is_some()
            || holds_end_tag(&window.text.as_bytes()[*position..], self.name().written().as_bytes())
    }

    #[inline(never)]
    fn checkpoint(&mut self) -> Box<Checkpoint> {
        let checkpoint = Checkpoint {
            event: std::mem::replace(&mut self.event, Event::with(Event::room())),
            position: self.tokenizer.position,
            added: self.tokenizer.added,
            element: self.nesting.hold(),
            xml_rs: self.xml_rs.take(),
            tolerated: std::mem::take(&mut self.tokenizer.tolerated),
        };
        self.set_horizon();
        Box::new(checkpoint)
    }

    /// Checks what has come of the pending record, which has `depth` elements around it. Once its end
    /// or a fault is there, makes its start tag the event again, and forgets that fault.
    #[inline(never)]
    pub(crate) fn await_record(&mut self, depth: usize) -> Poll<()> {
        ready!(self.pass_to(depth));
        if let (Some(tag), parser) = (self.awaited.take(), &mut self.parser) {
            (parser.event, parser.xml_rs) = (tag.event, tag.xml_rs);
            (parser.state, parser.is_closing) = (State::Running, false);
            parser.tokenizer.rewind(tag.position, tag.added, tag.tolerated);
            parser.nesting.reopen(tag.element);
            parser.set_horizon();
        }
        Poll::Ready(())
    }

    /// Goes on after a record that has had a report, unless the document itself is at fault. Each
    /// undeclared prefix is a defect again at its next use.
    pub(crate) fn resume(&mut self) {
        self.tokenizer.tolerated.prefixes = None;
        if let State::Halted = self.state {
            self.state = State::Running;
            self.set_horizon();
        }
    }

    /// Begins a step between records, which may take a little more than a record. Most of what has
    /// been scanned is forgotten, so no place of an earlier event may be used afterwards. `keep` is
    /// called just before that happens.
    #[inline]
    pub(crate) fn begin_gap(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        if self.tokenizer.position >= LEAST_RELEASE && !self.has_events_in_hand() {
            self.release(keep);
        }
        let most = self.tokenizer.rules.limits.input.saturating_add(MARKUP);
        self.tokenizer.bound = self.tokenizer.needed_from().saturating_add(most);
        self.set_horizon();
    }

    #[inline(never)]
    fn release(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        let (text, needed) = (&*self.tokenizer.window.text, self.tokenizer.needed_from());
        let count = boundary(text, needed.saturating_sub(REACH));
        // What stays is moved, so waiting until that is the smaller part keeps the work linear.
        if count < text.len() / 2 {
            return;
        }
        let parser = &mut self.parser;
        keep(parser);
        parser.locate_defects();
        let open = (0..parser.depth().max(1)).map(|level| parser.nesting.place_at(level));
        let kept: Vec<Span> = open.map(|at| parser.locator().locate(parser.span(at))).collect();
        let first = parser.locator().point_at(parser.tokenizer.window.first.offset + count);
        parser.places.clear();
        let places = kept.into_iter().map(|span| parser.places.record(span)).collect();
        parser.nesting.move_places(&parser.tokenizer.window.text, places);
        parser.horizon.close();
        parser.tokenizer.window.release(first);
        parser.tokenizer.shift(count);
    }

    /// The text, for another parser to read from its beginning.
    #[cfg(feature = "tokio")]
    pub(crate) fn into_window(self) -> Window<'static> {
        self.parser.tokenizer.window
    }
}

impl Deref for StreamParser {
    type Target = PullParser<'static>;

    fn deref(&self) -> &Self::Target {
        &self.parser
    }
}

impl DerefMut for StreamParser {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.parser
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binder::Parser;
    use crate::parse::At;

    #[test]
    fn a_pause_after_any_byte_loses_nothing() {
        let xml = "<!DOCTYPE a [<!ENTITY e 'x<b/>y'>]><a k='v'>1&e;<![CDATA[2]]></a >";
        let (mut bytes, mut seen) = (xml.as_bytes().chunks(1), Vec::new());
        let mut parser = StreamParser::new(Window::for_reader(), &Binder::default());
        while seen.len() < 4 {
            parser.tokenizer.window.end = End::Paused;
            parser.open_document(&mut io::empty(), Parser::Auto);
            if matches!(parser.state, State::Running)
                && parser.next(&mut io::empty(), Want::Text) != Tag::Pause
            {
                let At { start, end } = parser.tag_extent();
                seen.push((parser.str(parser.event.text).to_owned(), &xml[start..end]));
            } else {
                parser.tokenizer.window.end = End::Open;
                parser.tokenizer.window.read(&mut bytes.next().unwrap());
            }
        }
        let wanted = [("", "<a k='v'>"), ("1x", "&e;"), ("", "&e;"), ("y2", "</a >")];
        assert_eq!(seen, wanted.map(|(text, tag)| (text.to_owned(), tag)));
    }
}
