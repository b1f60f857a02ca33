//! The pull parser of a stream. Its input may pause, and it forgets the text that is behind it.

#[cfg(feature = "rayon")]
mod fork;
mod restart;

use std::io::{self, Read};
use std::ops::{Deref, DerefMut};
use std::task::{Poll, ready};

#[cfg(feature = "rayon")]
pub(crate) use self::fork::{Fit, ParserContext};
use super::end_search::holds_end_tag;
use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind, Within};
use super::event::{Event, Tag, Want};
use super::filler::{Filler, Progress};
use super::limits::MARKUP;
use super::nesting::Held;
use super::parser::{PullParser, State};
use super::raw_span::RawSpan;
use super::roots;
use super::scanner::lexer::Lexer;
use super::tokenizer::{Gap, Tokenizer};
use super::tolerated::Tolerated;
use super::xml_rs_reader::XmlRsReader;
use crate::binder::Binder;
use crate::chars::boundary;
use crate::diagnostic::{Point, REACH, Span};
use crate::input::{End, InputError, Window};

/// Text is forgotten in pieces of at least this size. No form of stream forgets any before it has read so much.
pub(crate) const LEAST_RELEASE: usize = 32 << 10;

pub(crate) struct StreamParser {
    parser: PullParser<'static>,
    /// The start tag of the record whose end has not arrived.
    awaited: Option<Box<Checkpoint>>,
    passing: Option<Box<Passing>>,
    least_release: usize,
}

/// A long step between records.
struct Passing {
    filler: Filler,
    start: Span,
    /// The markup that has begun the latest comment, CDATA or processing instruction.
    opener: Span,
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
        let parser = PullParser::new(window, binder);
        Self { parser, awaited: None, passing: None, least_release: LEAST_RELEASE }
    }

    /// Reads `input` once, if the window is paused.
    pub(crate) fn supply(&mut self, input: &mut dyn Read) {
        self.tokenizer.window.supply(input);
    }

    /// The text that is in memory.
    #[inline]
    pub(crate) fn text(&self) -> &str {
        &self.tokenizer.window.text
    }

    /// Where the offset `at` of the window lies in the document.
    #[inline]
    pub(crate) fn document_offset(&self, at: usize) -> usize {
        self.tokenizer.window.first.offset + at
    }

    /// Tells, once, whether a pause has broken off the last call.
    pub(crate) fn progress(&mut self) -> Poll<()> {
        if self.event.tag != Tag::Pause {
            return Poll::Ready(());
        }
        self.event.tag = Tag::Stop;
        Poll::Pending
    }

    /// Reads until only `depth` elements are open, or up to an error. The window must not be open.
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
    ) -> Option<Option<InputError>> {
        if self.is_stopped() {
            return None;
        }
        let next = roots::next(&mut self.tokenizer, input, binder);
        self.settle(next)?.inspect(|_| self.state = State::InProlog)
    }

    /// Lets the record of the start tag take `max_input`, and ends the load if that tag is longer.
    /// It is pending unless the record is sure to be read without a pause.
    #[inline]
    pub(crate) fn begin_record(&mut self) -> Poll<()> {
        let extent = self.tag_extent();
        self.tokenizer.gap = Gap::None;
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
    /// or an error is there, makes its start tag the event again, and forgets that error.
    #[inline(never)]
    pub(crate) fn await_record(&mut self, depth: usize) -> Poll<()> {
        ready!(self.pass_to(depth));
        if let Some(tag) = self.awaited.take() {
            let parser = &mut self.parser;
            parser.event = tag.event;
            parser.xml_rs = tag.xml_rs;
            parser.state = State::Running;
            parser.is_closing = false;
            parser.tokenizer.rewind(tag.position, tag.added, tag.tolerated);
            parser.nesting.reopen(tag.element);
            parser.set_horizon();
        }
        Poll::Ready(())
    }

    /// Goes on after a record that has had a report, unless the document itself is ill-formed. Each
    /// undeclared prefix is a defect again at its next use.
    pub(crate) fn resume(&mut self) {
        self.tokenizer.tolerated.prefixes = None;
        if let State::Halted = self.state {
            self.state = State::Running;
            self.set_horizon();
        }
    }

    /// Reads what is left of a record that has `depth` elements around it, up to an error.
    pub(crate) fn skip_rest(&mut self, input: &mut dyn Read, depth: usize) {
        while self.depth() > depth && !self.is_stopped() && self.progress().is_ready() {
            self.skip(input);
        }
    }

    /// Goes on after a record that has passed `max_input`. The rest of the record is
    /// then still to be passed over.
    pub(crate) fn resume_after_limit(&mut self) {
        self.state = State::Running;
        self.xml_rs = None;
        self.tokenizer.abandon_step();
        self.set_horizon();
    }

    /// Completes the line of an error that nothing can follow, and returns the error of the reader. A live
    /// reader could keep the rest of the line waiting, so only what has come is taken.
    pub(crate) fn finish_line_if_fatal(&mut self, binder: &Binder) -> Option<io::Error> {
        let may_go_on = self.is_past_input_limit() || (binder.resume && self.has_local_error());
        let is_fatal = self.error().is_some() && !may_go_on;
        if is_fatal { self.finish_line(&mut io::empty()) } else { None }
    }

    /// Whether `max_input` is what has stopped the parser.
    pub(crate) fn is_past_input_limit(&self) -> bool {
        self.error()
            .is_some_and(|error| matches!(error.kind, SyntaxErrorKind::Limit(Limit::Input, _)))
    }

    /// The name of the start tag between records that has passed `max_input`, if that is the error.
    pub(crate) fn overlong_tag(&self) -> Option<&str> {
        let Tokenizer { window, position, gap, .. } = &self.tokenizer;
        let is_overlong = *gap == Gap::Rest && self.is_past_input_limit();
        let lexer = Lexer(&window.text);
        if !is_overlong || lexer.byte(*position) != b'<' {
            return None;
        }
        lexer.any_name(position + 1, Within::Tag).ok().map(|name| lexer.slice(name))
    }

    /// Goes on after that error, past the element of that tag.
    pub(crate) fn pass_overlong_element(&mut self) {
        self.resume_after_limit();
        self.passing = Some(self.begin_passing(Filler::for_unchecked_element()));
        self.tokenizer.gap = Gap::Overrun;
    }

    fn begin_passing(&self, filler: Filler) -> Box<Passing> {
        let from = self.tokenizer.needed_from();
        let start = self.locator().locate(self.span(RawSpan::new(from, from)));
        Box::new(Passing { filler, start, opener: Span::default() })
    }

    /// Begins a step that may take a little more than a record. Most of what has been scanned is
    /// forgotten, so no place of an earlier event may be used afterwards. `keep` is called just before
    /// that happens.
    #[inline]
    pub(crate) fn begin_step(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        self.release_if_due(keep);
        self.allow(self.tokenizer.rules.limits.input.saturating_add(MARKUP), Gap::None);
    }

    /// Like [`begin_step`](Self::begin_step), for a step whose text nobody reads. It may be of any length:
    /// a long one pauses, and is then [passed](Self::pass_on) piece by piece.
    #[inline]
    pub(crate) fn begin_gap(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        self.release_if_due(keep);
        self.allow(MARKUP, Gap::Short);
    }

    #[inline]
    fn allow(&mut self, length: usize, gap: Gap) {
        self.tokenizer.bound = self.tokenizer.needed_from().saturating_add(length);
        self.tokenizer.gap = gap;
        self.set_horizon();
    }

    #[inline]
    pub(crate) fn is_in_long_gap(&self) -> bool {
        self.tokenizer.gap == Gap::Overrun
    }

    /// Passes what the window has of a long step, and reads once. When it is no longer
    /// [in](Self::is_in_long_gap) that, the call which has paused can go on.
    #[inline(never)]
    pub(crate) fn pass_on(&mut self, input: &mut dyn Read) -> Poll<()> {
        let begun = self.passing.take();
        let mut passing =
            begun.unwrap_or_else(|| self.begin_passing(Filler::new(self.depth() == 0)));
        // xml-rs would have to be given all of it.
        self.xml_rs = None;
        self.event.tag = Tag::Stop;
        self.tokenizer.abandon_step();
        let outcome = match self.pass_window(&mut passing) {
            Ok(true) => Ok(()),
            Err(error) => Err(error),
            Ok(false) => {
                let window = &mut self.tokenizer.window;
                let end = RawSpan::new(window.text.len(), window.text.len());
                let unfinished =
                    |within| Err(SyntaxError::new(SyntaxErrorKind::Unfinished(within), end, ""));
                match &window.end {
                    End::Eof => passing.filler.unfinished().map_or(Ok(()), unfinished),
                    End::Error(error) => Err(SyntaxError::of_input((**error).clone())),
                    End::Paused => {
                        self.passing = Some(passing);
                        return Poll::Pending;
                    }
                    End::Open => {
                        window.read(input);
                        self.passing = Some(passing);
                        return Poll::Ready(());
                    }
                }
            }
        };
        self.end_passing(&passing, outcome);
        Poll::Ready(())
    }

    /// Passes as much as the window has, and tells whether the rest is for the scanner.
    fn pass_window(&mut self, passing: &mut Passing) -> Scan<bool> {
        if let State::BeforeDeclaration = self.state {
            return Ok(true);
        }
        loop {
            let progress = passing.filler.advance(&mut self.tokenizer);
            let length = self.step_start() - passing.start.start;
            let limits = &self.tokenizer.rules.limits;
            let room = if self.depth() == 0 { MARKUP } else { 0 };
            if length.saturating_sub(room) > limits.passed_length && !passing.filler.is_unchecked()
            {
                return Err(limits.passed(Limit::Length, RawSpan::default()));
            }
            match progress? {
                Progress::Some => {}
                Progress::Opened(at) => passing.opener = self.locator().locate(self.span(at)),
                Progress::NeedsText => return Ok(false),
                Progress::Done => return Ok(true),
            }
        }
    }

    fn end_passing(&mut self, passing: &Passing, outcome: Scan<()>) {
        if passing.filler.is_unchecked() {
            self.allow(MARKUP, Gap::Short);
        } else {
            self.allow(self.tokenizer.rules.limits.input.saturating_add(MARKUP), Gap::Rest);
        }
        self.settle(outcome);
        // What an error has begun with may have been forgotten since.
        if let State::Failed(error) = &mut self.state {
            match error.kind {
                SyntaxErrorKind::CutShort(_) | SyntaxErrorKind::DashesInComment => {
                    error.related.0 = passing.opener
                }
                SyntaxErrorKind::Limit(..) => error.at = passing.start,
                _ => {}
            }
        }
    }

    /// Forgets most of what has been scanned, if that is worth it. `keep` is called just before.
    #[inline]
    pub(crate) fn release_if_due(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        if self.tokenizer.position >= self.least_release && !self.has_events_in_hand() {
            self.release(keep);
        }
    }

    /// Whether all that has been scanned has been given, and the position is in the document's own text.
    #[cfg(feature = "schema")]
    pub(crate) fn is_between_tags(&self) -> bool {
        !self.is_closing && !self.has_events_in_hand() && self.tokenizer.entities.is_none()
    }

    /// Forgets most of what has been scanned. The places in `kept` are changed so that they stay usable.
    #[cfg(feature = "schema")]
    pub(crate) fn release_keeping(&mut self, kept: Vec<&mut RawSpan>) {
        let spans: Vec<Span> =
            kept.iter().map(|at| self.locator().locate(self.span(**at))).collect();
        self.release(|_| {});
        for (at, span) in kept.into_iter().zip(spans) {
            *at = self.places.record(span);
        }
        self.set_horizon();
    }

    /// The offset in the document at which the next step begins.
    #[inline]
    pub(crate) fn step_start(&self) -> usize {
        self.tokenizer.window.first.offset + self.tokenizer.needed_from()
    }

    #[inline(never)]
    fn release(&mut self, keep: impl FnOnce(&PullParser<'_>)) {
        let text = &*self.tokenizer.window.text;
        let needed = self.tokenizer.needed_from();
        let count = boundary(text, needed.saturating_sub(REACH));
        // What stays is moved, so waiting until that is the smaller part keeps the work linear.
        if count >= text.len() / 2 {
            self.release_to(self.locator().point_at(self.document_offset(count)), keep);
        }
    }

    /// Forgets the text before `first`.
    fn release_to(&mut self, first: Point, keep: impl FnOnce(&PullParser<'_>)) {
        let count = self.locator().window_offset(first.offset);
        let parser = &mut self.parser;
        keep(parser);
        parser.locate_defects();
        let open = (0..parser.depth().max(1)).map(|level| parser.nesting.place_at(level));
        let kept: Vec<Span> = open.map(|at| parser.locator().locate(parser.span(at))).collect();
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

    #[test]
    fn a_pause_after_any_byte_loses_nothing() {
        let xml = "<!DOCTYPE a [<!ENTITY e 'x<b/>y'>]><a k='v'>1&e;<![CDATA[2]]></a >";
        let mut bytes = xml.as_bytes().chunks(1);
        let mut seen = Vec::new();
        let mut parser = StreamParser::new(Window::for_reader(), &Binder::default());
        while seen.len() < 4 {
            parser.tokenizer.window.end = End::Paused;
            parser.open_document(&mut io::empty(), Parser::Auto);
            if matches!(parser.state, State::Running)
                && parser.next(&mut io::empty(), Want::Text) != Tag::Pause
            {
                let RawSpan { start, end } = parser.tag_extent();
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
