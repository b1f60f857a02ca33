//! The pull parser that the machine drives.

use std::io::{self, Read};
use std::sync::Arc;

use super::at::At;
use super::document;
use super::event::{Event, Name, Piece, Tag, Want};
use super::fault::{Fault, Problem, Scan};
use super::found::FoundName;
use super::limits::MARKUP;
use super::locator::{Locator, Places, SharedSource, boundary};
use super::nesting::Nesting;
use super::replay::{Recorded, Replays};
use super::rules::Rules;
use super::scanner::quick;
use super::tokenizer::Tokenizer;
use super::xml_rs_reader::{MOST_NAMESPACES, XmlRsReader};
use crate::binder::{Binder, Parser};
use crate::chars;
use crate::diagnostic::{REACH, Span};
use crate::input::{InputFault, Window};

/// A stream forgets text in pieces of at least this size.
const LEAST_RELEASE: usize = 32 << 10;

pub(crate) struct PullParser<'de> {
    event: Event,
    tokenizer: Tokenizer<'de>,
    nesting: Nesting,
    /// Whether the next event is the end of an empty-element tag.
    is_closing: bool,
    /// How far into the window the quick path may look. Only `set_horizon` decides that.
    horizon: usize,
    state: State,
    xml_rs: Option<Box<XmlRsReader>>,
    replays: Replays,
    /// An event that has been scanned and not yet given, and the end of the tag before it.
    ahead: Option<Box<(Event, usize)>>,
    places: Places,
}

enum State {
    BeforeDeclaration,
    InProlog,
    Running,
    /// The caller has seen enough.
    Halted,
    Failed(Box<Fault>),
}

impl<'de> PullParser<'de> {
    pub(crate) fn new(window: Window<'de>, binder: &Binder) -> Self {
        Self {
            event: Event::with_room(),
            tokenizer: Tokenizer::new(window, Rules::of(binder)),
            nesting: Nesting::with_room(binder.max_depth),
            is_closing: false,
            horizon: 0,
            state: State::BeforeDeclaration,
            xml_rs: None,
            replays: Replays::default(),
            ahead: None,
            places: Places::default(),
        }
    }

    /// A parser of recorded events alone. Their spans point into `backing`.
    pub(crate) fn recorded(
        events: Arc<[Recorded]>,
        backing: Option<SharedSource>,
        binder: &Binder,
    ) -> Self {
        let mut parser = Self::new(Window::for_str(""), binder);
        (parser.state, parser.places.backing) = (State::Running, backing);
        parser.replays.push(events, false);
        parser
    }

    /// Reads up to the root element, and returns a warning on the declared encoding if there is one.
    /// After a pause, call it again.
    pub(crate) fn open_document(
        &mut self,
        input: &mut dyn Read,
        parser: Parser,
    ) -> Option<InputFault> {
        let mut warning = None;
        if let State::BeforeDeclaration = self.state {
            let declared = document::declaration(&mut self.tokenizer, input);
            warning = self.settle(declared)?;
            self.state = State::InProlog;
        }
        if let State::InProlog = self.state {
            let read = document::prolog(&mut self.tokenizer, input);
            if self.settle(read).is_some() {
                self.state = State::Running;
                self.xml_rs = (parser == Parser::XmlRs)
                    .then(|| XmlRsReader::new(&self.tokenizer.rules))
                    .flatten();
                self.set_horizon();
            }
        }
        warning
    }

    /// Reads from the end of the root element to the end of the input.
    pub(crate) fn close_document(&mut self, input: &mut dyn Read) {
        if !self.is_stopped() {
            let read = document::epilog(&mut self.tokenizer, input, self.nesting.place_at(0));
            self.settle(read);
        }
    }

    /// Moves to the next event. The root element must be open, or be next.
    #[inline(always)]
    pub(crate) fn next(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        self.next_quickly(want).unwrap_or_else(|| self.next_in_full(input, want))
    }

    /// Takes the step if its text and tag have common forms.
    #[inline(always)]
    fn next_quickly(&mut self, want: Want) -> Option<Tag> {
        if self.take_self_closing() {
            return Some(Tag::End);
        }
        let Tokenizer { window, position, rules, .. } = &mut self.tokenizer;
        let (event, nesting) = (&mut self.event, &mut self.nesting);
        let bytes = window.text.as_bytes().get(..self.horizon)?;
        let open = quick::text(bytes, *position, want, event)?;
        if *bytes.get(open + 1)? == b'/' {
            let name = quick::end_tag(bytes, open, nesting.expected_end()?)?;
            (*position, event.name.at, event.tag) = (name.end + 1, name, Tag::End);
            nesting.pop();
            return Some(Tag::End);
        }
        let tag = quick::start_tag(bytes, open, &mut event.attributes, rules.limits.attributes)?;
        (*position, event.tag, event.has_prefixes) = (tag.end, Tag::Start, !tag.is_simple);
        (event.name, event.is_self_closed, event.number) =
            (tag.name, tag.is_self_closed, event.number + 1);
        if tag.is_simple && nesting.push_quickly(&mut event.name, &window.text).is_some() {
            self.is_closing = tag.is_self_closed;
            return Some(Tag::Start);
        }
        Some(self.accept_quick_tag())
    }

    #[inline(never)]
    fn accept_quick_tag(&mut self) -> Tag {
        let accepted = self.accept();
        self.settle(accepted);
        self.event.tag
    }

    #[inline(never)]
    fn next_in_full(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        if self.is_stopped() {
            return self.halt();
        }
        let number = self.event.number + 1;
        let moved = if self.replays.is_playing() {
            self.replays.next(
                &mut self.event,
                &mut self.nesting,
                &mut self.places,
                &mut self.tokenizer,
            )
        } else if let Some(ahead) = self.ahead.take() {
            self.event = ahead.0;
            self.accept()
        } else {
            self.tokenizer
                .step(input, &mut self.event, want, self.nesting.depth())
                .and_then(|()| self.accept())
        };
        self.event.number = number;
        self.settle(moved);
        self.set_horizon();
        self.event.tag
    }

    /// Opens or closes the element of the tag that was scanned.
    fn accept(&mut self) -> Scan<()> {
        let Tokenizer { window, rules, position, .. } = &self.tokenizer;
        let (event, nesting) = (&mut self.event, &mut self.nesting);
        if event.tag == Tag::Start {
            nesting.start(event, &window.text, &rules.limits)?;
        } else {
            nesting.end(event, &window.text)?;
        }
        if let Some(xml_rs) = &mut self.xml_rs {
            xml_rs.read_step(window, *position, event, nesting)?;
            self.xml_rs.take_if(|_| nesting.namespaces.len() > MOST_NAMESPACES);
        }
        self.is_closing = event.tag == Tag::Start && event.is_self_closed;
        Ok(())
    }

    /// The quick path takes only steps that need nothing but the window, and can pass no limit on length.
    fn set_horizon(&mut self) {
        let Tokenizer { window, rules, position, bound, entities, step_start, .. } =
            &self.tokenizer;
        let is_plain = matches!(self.state, State::Running)
            && step_start.is_none()
            && entities.is_none()
            && !rules.changes_attributes()
            && self.xml_rs.is_none()
            && !self.replays.is_playing()
            && self.ahead.is_none();
        let longest = position.saturating_add(rules.limits.length);
        self.horizon = if is_plain { window.text.len().min(*bound).min(longest) } else { 0 };
    }

    /// Pauses or ends the load if `outcome` is a fault, whose offsets are those of the window.
    #[inline]
    fn settle<T>(&mut self, outcome: Scan<T>) -> Option<T> {
        outcome.map_err(|fault| self.fail(fault)).ok()
    }

    #[cold]
    fn fail(&mut self, mut fault: Box<Fault>) {
        match fault.problem {
            Problem::Paused => return self.event.tag = Tag::Pause,
            Problem::Unfinished(within) => {
                let open = self
                    .depth()
                    .checked_sub(1)
                    .map(|it| (self.nesting.place_at(it), self.nesting.name_at(it)));
                fault = document::cut_short(&self.tokenizer, within, fault.at.start, open);
            }
            _ => {}
        }
        for span in [&mut fault.at, &mut fault.related.0] {
            *span = self.span(At::new(span.start, span.end));
        }
        if let Problem::Input(input) = &fault.problem {
            fault.at = input.at;
        }
        if self.fault().is_none() {
            self.state = State::Failed(fault);
        }
        self.halt();
    }

    /// Moves to the end of an empty-element tag, if that is the next event.
    #[inline]
    pub(crate) fn take_self_closing(&mut self) -> bool {
        if !self.is_closing {
            return false;
        }
        (self.is_closing, self.event.text, self.event.tag) = (false, Piece::default(), Tag::End);
        self.nesting.pop();
        true
    }

    /// Whether the start tag is an empty-element tag.
    #[inline]
    pub(crate) fn is_self_closed(&self) -> bool {
        self.is_closing
    }

    /// Reads to the end of the element whose start tag is the event.
    pub(crate) fn skip(&mut self, input: &mut dyn Read) {
        let depth = self.depth();
        while self.depth() >= depth
            && matches!(self.next(input, Want::Nothing), Tag::Start | Tag::End)
        {}
    }

    /// Whether the element that has just started holds nothing. With `trim`, white space is nothing.
    pub(crate) fn is_empty_ahead(&mut self, input: &mut dyn Read, trim: bool) -> bool {
        let is_nothing = |text: &str| text.is_empty() || (trim && chars::is_blank(text));
        if self.is_closing || self.replays.is_playing() {
            return self.is_closing || self.replays.text_before_end().is_some_and(is_nothing);
        }
        if self.ahead.is_none() && !self.is_stopped() {
            let (mut next, tag_end) = (Event::default(), self.tokenizer.position);
            let scanned = self.tokenizer.step(input, &mut next, Want::Text, self.nesting.depth());
            self.ahead = self.settle(scanned).map(|()| Box::new((next, tag_end)));
            self.set_horizon();
        }
        self.ahead.as_deref().is_some_and(|(next, _)| {
            next.tag == Tag::End
                && is_nothing(next.text.get(&self.tokenizer.window.text, &next.scratch))
        })
    }

    /// Makes `events`, which are those of one migrated element, come next.
    pub(crate) fn replay(&mut self, events: Arc<[Recorded]>) {
        self.replays.push(events, true);
        self.set_horizon();
    }

    /// Ends the load. Every later event is [`Tag::Stop`].
    pub(crate) fn halt(&mut self) -> Tag {
        if !self.is_stopped() {
            self.state = State::Halted;
        }
        (self.event.text, self.event.tag) = (Piece::default(), Tag::Stop);
        self.set_horizon();
        Tag::Stop
    }

    /// Goes on after [`halt`](Self::halt), unless the document itself is at fault.
    pub(crate) fn resume(&mut self) {
        if let State::Halted = self.state {
            self.state = State::Running;
            self.set_horizon();
        }
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.state, State::Halted | State::Failed(_))
    }

    /// Why the load has stopped, unless it was halted.
    #[inline]
    pub(crate) fn fault(&self) -> Option<&Fault> {
        if let State::Failed(fault) = &self.state { Some(fault) } else { None }
    }

    /// Whether text that the caller has joined is within the limit. If not, the load ends.
    pub(crate) fn allows_length(&mut self, length: usize, at: At) -> bool {
        let checked = self.tokenizer.rules.limits.check_length(length, at);
        self.settle(checked).is_some()
    }

    /// Whether the caller may make one more copy of an attribute's URI. If not, the load ends.
    pub(crate) fn allows_copy_of_uri(&mut self, attribute: usize) -> bool {
        let name = self.attribute_name(attribute);
        let charged = self.tokenizer.charge_uri(name.uri().len(), name.at());
        self.settle(charged).is_some()
    }

    /// Lets the record of the start tag take `max_input`, and ends the load if that tag is longer.
    pub(crate) fn begin_record(&mut self) -> bool {
        let extent = self.tag_extent();
        self.tokenizer.bound = extent.start.saturating_add(self.tokenizer.rules.limits.input);
        self.set_horizon();
        self.settle(self.tokenizer.check_bound(extent.end)).is_some()
    }

    /// Begins a step between the records of a stream, which may take a little more than a record. Most
    /// of what has been scanned is forgotten, so no place of an earlier event may be used afterwards.
    pub(crate) fn begin_gap(&mut self) {
        if self.tokenizer.position >= LEAST_RELEASE
            && self.ahead.is_none()
            && !self.replays.is_playing()
        {
            self.release();
        }
        let most = self.tokenizer.rules.limits.input.saturating_add(MARKUP);
        self.tokenizer.bound = self.tokenizer.needed_from().saturating_add(most);
        self.set_horizon();
    }

    #[inline(never)]
    fn release(&mut self) {
        let text = &*self.tokenizer.window.text;
        let count = boundary(text, self.tokenizer.needed_from().saturating_sub(REACH));
        // What stays is moved, so waiting until that is the smaller part keeps the work linear.
        if count < text.len() / 2 {
            return;
        }
        let open = (0..self.depth().max(1)).map(|level| self.nesting.place_at(level));
        let kept: Vec<Span> = open.map(|at| self.locator().locate(self.span(at))).collect();
        let first = self.locator().point_at(self.tokenizer.window.first.offset + count);
        self.places.clear();
        self.nesting.move_places(kept.into_iter().map(|span| self.places.record(span)));
        self.tokenizer.window.release(first);
        self.tokenizer.shift(count);
    }

    #[inline]
    pub(crate) fn event(&self) -> &Event {
        &self.event
    }

    /// The elements that are open, and the namespaces that they declare.
    #[inline]
    pub(crate) fn nesting(&self) -> &Nesting {
        &self.nesting
    }

    /// How many elements are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.nesting.depth()
    }

    #[inline]
    pub(crate) fn str(&self, piece: Piece) -> &str {
        piece.get(&self.tokenizer.window.text, &self.event.scratch)
    }

    /// The piece as a slice of the caller's input, if it stands there as it is.
    #[inline]
    pub(crate) fn borrowed(&self, piece: Piece) -> Option<&'de str> {
        piece.in_window(self.tokenizer.window.borrowed()?)
    }

    #[inline(always)]
    pub(crate) fn found<'a>(&'a self, name: &'a Name) -> FoundName<'a> {
        FoundName {
            name,
            event: &self.event,
            window: &self.tokenizer.window.text,
            nesting: &self.nesting,
        }
    }

    /// The name of the start tag.
    #[inline(always)]
    pub(crate) fn name(&self) -> FoundName<'_> {
        self.found(&self.event.name)
    }

    #[inline]
    pub(crate) fn attribute_name(&self, index: usize) -> FoundName<'_> {
        self.found(&self.event.attributes[index].name)
    }

    #[inline]
    pub(crate) fn attribute_names(&self) -> impl Iterator<Item = FoundName<'_>> {
        self.event.attributes.iter().map(|attribute| self.found(&attribute.name))
    }

    /// The level of the element that holds the text of the event.
    pub(crate) fn text_level(&self) -> usize {
        self.depth() - if self.event.tag == Tag::Start { 2 } else { 0 }
    }

    /// The current tag in the window from its `<` to its `>`, or the reference to the entity that it
    /// stems from. An element reaches from the start of its first tag to the end of its last.
    pub(crate) fn tag_extent(&self) -> At {
        let end = self.ahead.as_ref().map_or(self.tokenizer.position, |ahead| ahead.1);
        let name = self.event.name.at.start.min(end);
        let before = &self.tokenizer.window.text.as_bytes()[..name];
        let opener = if before.ends_with(b"</") { 2 } else { usize::from(before.ends_with(b"<")) };
        At::new(name - opener, end)
    }

    #[inline]
    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator { places: &self.places, window: &self.tokenizer.window }
    }

    /// The span of `at`, whose line may not be worked out yet.
    pub(crate) fn span(&self, at: At) -> Span {
        self.locator().span(at)
    }

    /// How far the window has been scanned.
    pub(crate) fn offset(&self) -> usize {
        self.tokenizer.position
    }

    /// A warning, once, if the input up to here looks like UTF-8 against its label.
    #[inline]
    pub(crate) fn encoding_warning(&mut self, is_at_end: bool) -> Option<InputFault> {
        let Tokenizer { window, position, .. } = &mut self.tokenizer;
        let end = if is_at_end { window.text.len() } else { *position };
        let warning = window.mislabel_warning(end)?;
        // A stream quotes only the text around its record.
        Some(InputFault { at: self.locator().locate(warning.at), ..warning })
    }

    /// Reads to the end of the line where the load has stopped, so that a report can quote it. Returns
    /// the error of the reader, if that is why it stopped.
    pub(crate) fn finish_line(&mut self, input: &mut dyn Read) -> Option<io::Error> {
        let from = self.stopping_point();
        self.tokenizer.window.complete_line(input, from);
        self.tokenizer.window.cause.take()
    }

    /// How far the window has been scanned, or the place of the fault if that is further.
    pub(super) fn stopping_point(&self) -> usize {
        let fault = self.fault().and_then(|fault| self.locator().offset_of(fault.at));
        self.tokenizer.position.max(fault.unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::End;

    #[test]
    fn a_pause_after_any_byte_loses_nothing() {
        let xml = "<!DOCTYPE a [<!ENTITY e 'x<b/>y'>]><a k='v'>1&e;<![CDATA[2]]></a >";
        let (mut bytes, mut seen) = (xml.as_bytes().chunks(1), Vec::new());
        let mut parser = PullParser::new(Window::for_reader(), &Binder::default());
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
