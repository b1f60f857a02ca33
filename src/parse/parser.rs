//! The pull parser that the machine drives.

use std::io::{self, Read};
use std::sync::Arc;
use std::task::Poll;

use super::at::At;
use super::checkpoint::Checkpoint;
use super::end_search::holds_end_tag;
use super::event::{Event, Name, Piece, Tag, Want};
use super::fault::{Fault, Problem, Scan};
use super::found::FoundName;
use super::limits::MARKUP;
use super::locator::{Locator, Places, SharedSource, boundary};
use super::lookahead::{Horizon, Lookahead};
use super::nesting::Nesting;
use super::quick::{self, Ahead, Examined};
use super::quick_attributes::{other_attributes, usual_attributes};
use super::quick_name::QuickName;
use super::replay::{Recorded, Replays};
use super::rules::Rules;
use super::tokenizer::Tokenizer;
use super::xml_rs_reader::{MOST_NAMESPACES, XmlRsReader};
use super::{document, roots};
use crate::binder::{Binder, Parser};
use crate::chars;
use crate::defect::Defect;
use crate::diagnostic::{REACH, Span};
use crate::input::{End, InputFault, Window};
use crate::name::ExpectedAttribute;
use crate::value::Short;

/// A stream forgets text in pieces of at least this size.
const LEAST_RELEASE: usize = 32 << 10;

pub(crate) struct PullParser<'de> {
    event: Event,
    tokenizer: Tokenizer<'de>,
    nesting: Nesting,
    /// Whether the next event is the end of an empty-element tag.
    is_closing: bool,
    /// How far into the window the fast way may look. Only `set_horizon` decides that.
    horizon: Horizon,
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
    #[inline(always)]
    pub(crate) fn new(mut window: Window<'de>, binder: &Binder) -> Self {
        window.prepare(binder);
        // What can fail comes first, so that the rest is built in its place.
        let (attributes, open) = (Event::room(), Nesting::room(binder.max_depth));
        Self {
            tokenizer: Tokenizer::new(window, Rules::of(binder)),
            event: Event::with(attributes),
            nesting: Nesting::with(open),
            is_closing: false,
            horizon: Horizon::CLOSED,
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
            let read = document::prolog(&mut self.tokenizer, input).and_then(|()| {
                document::declare_given_prefixes(&self.tokenizer.rules, &mut self.nesting)
            });
            self.nesting.tolerates_undeclared =
                self.tokenizer.rules.tolerated.has(Defect::UndeclaredPrefix);
            if self.settle(read).is_some() {
                self.state = State::Running;
                let Tokenizer { rules, window, position, .. } = &self.tokenizer;
                // The prolog of a later root need not begin a document, as xml-rs would take it to.
                let start = if self.event.number == 0 { 0 } else { window.first.offset + position };
                self.xml_rs =
                    (parser == Parser::XmlRs).then(|| XmlRsReader::new(rules, start)).flatten();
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

    /// Or else up to the prolog of another root, for [`open_document`](Self::open_document) to read.
    /// Gives `None` if none follows, and otherwise a warning on its declared encoding if there is one.
    pub(crate) fn next_document(
        &mut self,
        input: &mut dyn Read,
        binder: &Binder,
    ) -> Option<Option<InputFault>> {
        (!self.is_stopped()).then_some(())?;
        let next = roots::next(&mut self.tokenizer, input, binder);
        self.settle(next)?.inspect(|_| self.state = State::InProlog)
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

    /// Whether the element of the start tag is sure to be read without a pause.
    #[inline]
    pub(crate) fn can_read_element(&self) -> bool {
        let Tokenizer { window, position, entities, .. } = &self.tokenizer;
        // An element that begins in an entity ends there too.
        !matches!(window.end, End::Paused)
            || self.is_closing
            || entities.is_some()
            || holds_end_tag(&window.text.as_bytes()[*position..], self.name().written().as_bytes())
    }

    /// Otherwise lets it be read twice: to its end at most, and again after a [`rewind`](Self::rewind).
    pub(crate) fn checkpoint(&mut self) -> Box<Checkpoint> {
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

    /// Makes that start tag the event again, and forgets any fault since.
    pub(crate) fn rewind(&mut self, checkpoint: Checkpoint) {
        let Checkpoint { event, position, added, element, xml_rs, tolerated } = checkpoint;
        (self.event, self.xml_rs, self.state, self.is_closing) =
            (event, xml_rs, State::Running, false);
        self.tokenizer.rewind(position, added, tolerated);
        self.nesting.reopen(element);
        self.set_horizon();
    }

    /// The text, for another parser to read from its beginning.
    #[cfg(feature = "tokio")]
    pub(crate) fn into_window(self) -> Window<'de> {
        self.tokenizer.window
    }

    /// Moves to the next event. The root element must be open, or be next.
    #[inline(never)]
    pub(crate) fn next(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        self.next_expecting(input, want, |_| None)
    }

    /// The same. `expect` may know the name of a start tag, and then gives the length of its local
    /// name and the attributes to expect.
    #[inline(always)]
    pub(crate) fn next_expecting(
        &mut self,
        input: &mut dyn Read,
        want: Want,
        expect: impl FnOnce(&QuickName<'_>) -> Option<(usize, &'static [ExpectedAttribute])>,
    ) -> Tag {
        if self.take_self_closing() {
            return Tag::End;
        }
        let quickly = self.take_text(want).and_then(|open| {
            match quick::tag(self.lookahead()?.piece(open)?, open, &self.nesting, true)? {
                Ahead::End(open) => self.take_end(open).map(|()| Tag::End),
                Ahead::Closing => None,
                Ahead::Start(name) => {
                    let (length, hints) =
                        expect(&name).or_else(|| Some((name.checked_length()?, &[])))?;
                    self.event.name = name.complete(length);
                    self.take_start(self.event.name.at, hints).map(|()| Tag::Start)
                }
            }
        });
        quickly.unwrap_or_else(|| self.next_in_full(input, want))
    }

    /// The same where text and an end tag are expected.
    #[inline(always)]
    pub(crate) fn next_text(&mut self, input: &mut dyn Read) -> Tag {
        if self.take_self_closing()
            || self.take_text(Want::Text).and_then(|open| self.take_end(open)).is_some()
        {
            return Tag::End;
        }
        self.next_in_full(input, Want::Text)
    }

    #[inline(always)]
    fn lookahead(&self) -> Option<Lookahead<'_>> {
        self.horizon.over(&self.tokenizer.window.text)
    }

    /// Makes the next text that of the event, and returns the `<` of the tag after it.
    #[inline(always)]
    fn take_text(&mut self, want: Want) -> Option<usize> {
        let (ahead, from) = (self.lookahead()?, self.tokenizer.position);
        let end = match want {
            Want::Elements => quick::space_end(ahead, from),
            Want::Text => quick::text_end(ahead, from),
            Want::Nothing => quick::skipped_text_end(ahead, from),
        };
        let Some((open, [b'<', b'/' | b'A'..])) =
            end.and_then(|end| Some((end, ahead.piece(end)?)))
        else {
            return self.tokenizer.text_before(self.horizon.end(), &mut self.event, want);
        };
        self.event.text_at = At::new(from, open);
        self.event.text = if want == Want::Text {
            Piece::of_window(self.event.text_at)
        } else {
            Piece::default()
        };
        Some(open)
    }

    /// Asks what comes next. The `take_` calls then move past it, unless they fail. Without
    /// `takes_prefix`, a name can only be compared, and one that has a prefix equals none.
    #[inline(always)]
    pub(crate) fn peek(&self, takes_prefix: bool) -> Option<Ahead<'_>> {
        if self.is_closing {
            return Some(Ahead::Closing);
        }
        quick::tag_after_space(
            self.lookahead()?,
            self.tokenizer.position,
            &self.nesting,
            takes_prefix,
        )
    }

    #[inline(always)]
    pub(crate) fn take_end(&mut self, open: usize) -> Option<()> {
        let end = quick::end_tag(self.lookahead()?, open, self.nesting.expected_end()?)?;
        (self.tokenizer.position, self.event.name.at, self.event.tag) =
            (end, At::new(open + 2, end - 1), Tag::End);
        self.nesting.pop_quickly();
        Some(())
    }

    /// Looks further at the start tag that was seen, whose local name has `length` bytes. Its element
    /// may be taken whole if it `is_value`.
    #[inline(always)]
    pub(crate) fn examine(&self, name: &QuickName<'_>, length: usize, is_value: bool) -> Examined {
        let text_end = match self.lookahead() {
            Some(ahead) if is_value => quick::text_element(ahead, name, length),
            _ => None,
        };
        Examined { name: name.complete(length), text_end }
    }

    /// Takes the name, and tells whether it has taken all of `<a>text</a>`. The event is then its
    /// text and its end, with the name of its start.
    #[inline(always)]
    pub(crate) fn take_text_element(&mut self, Examined { name, text_end }: Examined) -> bool {
        let event = &mut self.event;
        event.name = name;
        let Some(end) = text_end else { return false };
        let Some(()) = self.nesting.push_quickly(name.at, name.namespace) else { return false };
        self.nesting.pop_quickly();
        event.text_at = At::new(name.at.end + 1, end);
        (event.text, event.tag, event.has_prefixes) =
            (Piece::of_window(event.text_at), Tag::End, false);
        self.tokenizer.position = end + (name.at.end - name.at.start) + 3;
        true
    }

    /// Or else takes the rest of the start tag, whose name stands at `name`. To read that from the
    /// event would make the processor wait until it is stored.
    #[inline(always)]
    pub(crate) fn take_start(&mut self, name: At, hints: &[ExpectedAttribute]) -> Option<()> {
        let (ahead, event) = (self.horizon.over(&self.tokenizer.window.text)?, &mut self.event);
        event.attributes.clear();
        let mut at = usual_attributes(ahead, name.end, hints, &mut event.attributes);
        event.expected.reset(!hints.is_empty(), event.attributes.len(), true);
        (event.tag, event.has_prefixes, event.number) = (Tag::Start, false, event.number + 1);
        let end = quick::start_tag_end(ahead, at).or_else(|| {
            at = other_attributes(ahead, at, hints, event, &self.nesting)?;
            event.expected.finish(event.attributes.len());
            quick::start_tag_end(ahead, at)
        })?;
        (event.attributes.len() <= self.tokenizer.rules.limits.attributes).then_some(())?;
        self.nesting.push_quickly(name, event.name.namespace)?;
        (self.tokenizer.position, self.is_closing) = end;
        Some(())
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
        self.event.expected.reset(false, 0, self.event.attributes.is_empty());
        self.settle(moved);
        self.set_horizon();
        self.event.tag
    }

    /// Opens or closes the element of the tag that was scanned.
    fn accept(&mut self) -> Scan<()> {
        let Tokenizer { window, rules, position, tolerated, .. } = &mut self.tokenizer;
        let (event, nesting) = (&mut self.event, &mut self.nesting);
        if event.tag == Tag::Start {
            nesting.start(event, &window.text, &rules.limits)?;
            if !nesting.undeclared.is_empty() {
                nesting.undeclared.drain(..).for_each(|it| tolerated.add(it, window, rules));
            }
        } else {
            nesting.end(event, &window.text)?;
        }
        // xml-rs refuses an element with the prefix `xml`, which is allowed.
        let name = event.name.written;
        self.xml_rs.take_if(|_| {
            tolerated.has_had_any
                || (event.tag == Tag::Start
                    && name.get(&window.text, &event.scratch).starts_with("xml:"))
        });
        if let Some(xml_rs) = &mut self.xml_rs {
            xml_rs.read_step(window, *position, event, nesting)?;
            self.xml_rs.take_if(|_| nesting.namespaces.len() > MOST_NAMESPACES);
        }
        self.is_closing = event.tag == Tag::Start && event.is_self_closed;
        Ok(())
    }

    /// The fast way takes only steps that need nothing but the window, and can pass no limit on length.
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
        self.horizon.move_to(
            if is_plain { window.sound_length().min(*bound).min(longest) } else { 0 },
            &window.text,
        );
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
                    .map(|it| (self.nesting.place_at(it), self.name_at(it).to_owned()));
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

    /// Reads to the end of the element whose start tag is the event.
    pub(crate) fn skip(&mut self, input: &mut dyn Read) {
        let depth = self.depth();
        while self.depth() >= depth && self.skip_quickly(depth).is_none() {
            if let Tag::Stop | Tag::Pause = self.next(input, Want::Nothing) {
                break;
            }
        }
    }

    /// The same for the element at `depth`, as far as the fast way gets.
    #[inline(always)]
    fn skip_quickly(&mut self, depth: usize) -> Option<()> {
        (!self.is_closing).then_some(())?;
        let Tokenizer { window, position, rules, .. } = &mut self.tokenizer;
        let (ahead, most) = (self.horizon.over(&window.text)?, rules.limits.attributes);
        let open =
            quick::pass_content(ahead, position, &mut self.nesting, depth, &mut self.event, most)?;
        self.event.text = Piece::default();
        self.take_end(open)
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
    /// `keep` is called just before that happens.
    #[inline]
    pub(crate) fn begin_gap(&mut self, keep: impl FnOnce(&Self)) {
        if self.tokenizer.position >= LEAST_RELEASE
            && self.ahead.is_none()
            && !self.replays.is_playing()
        {
            self.release(keep);
        }
        let most = self.tokenizer.rules.limits.input.saturating_add(MARKUP);
        self.tokenizer.bound = self.tokenizer.needed_from().saturating_add(most);
        self.set_horizon();
    }

    #[inline(never)]
    fn release(&mut self, keep: impl FnOnce(&Self)) {
        let text = &*self.tokenizer.window.text;
        let count = boundary(text, self.tokenizer.needed_from().saturating_sub(REACH));
        // What stays is moved, so waiting until that is the smaller part keeps the work linear.
        if count < text.len() / 2 {
            return;
        }
        keep(self);
        self.locate_defects();
        let open = (0..self.depth().max(1)).map(|level| self.nesting.place_at(level));
        let kept: Vec<Span> = open.map(|at| self.locator().locate(self.span(at))).collect();
        let first = self.locator().point_at(self.tokenizer.window.first.offset + count);
        self.places.clear();
        let places = kept.into_iter().map(|span| self.places.record(span)).collect();
        self.nesting.move_places(&self.tokenizer.window.text, places);
        self.horizon.close();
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

    /// The name of the open element at `level`, the root being 0; or of the one that has just ended.
    pub(crate) fn name_at(&self, level: usize) -> &str {
        self.nesting.name_at(level, &self.tokenizer.window.text)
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

    #[inline(always)]
    pub(crate) fn short(&self, piece: Piece) -> Short<'_> {
        piece.short(&self.tokenizer.window.text)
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

    /// Whether defects have been read past that nobody has taken yet.
    #[inline]
    pub(crate) fn has_defects(&self) -> bool {
        !self.tokenizer.tolerated.unreported.is_empty()
    }

    /// Those defects, in their order.
    pub(crate) fn take_defects(&mut self) -> Vec<Fault> {
        self.locate_defects();
        std::mem::take(&mut self.tokenizer.tolerated.unreported)
    }

    /// Makes each undeclared prefix a defect again at its next use.
    pub(crate) fn forget_undeclared(&mut self) {
        self.tokenizer.tolerated.prefixes.clear();
    }

    /// A stream may have forgotten their text by the time that they are reported.
    fn locate_defects(&mut self) {
        let Tokenizer { window, tolerated, .. } = &mut self.tokenizer;
        let locator = Locator { places: &self.places, window };
        tolerated.unreported.sort_by_key(|defect| defect.at.start);
        tolerated.unreported.iter_mut().for_each(|defect| defect.at = locator.locate(defect.at));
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
