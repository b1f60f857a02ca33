//! The pull parser that the machine drives.

mod reporting;

use std::io::Read;

use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind};
use super::event::{Event, Name, StrRef, Tag, Want};
use super::fast::name::FastName;
use super::fast::{Expectation, FastPath, tags};
use super::found::FoundName;
use super::locator::{Locator, Places};
use super::lookahead::Horizon;
use super::nesting::Nesting;
use super::outside_root;
use super::raw_span::RawSpan;
use super::recording::Recording;
use super::replay::{Maker, Replays};
use super::rules::Rules;
use super::tokenizer::{Gap, Tokenizer};
use super::xml_rs_reader::{MOST_NAMESPACES, XmlRsReader};
use crate::binder::{Binder, Parser};
use crate::chars;
use crate::defect::Defect;
use crate::diagnostic::{DocumentId, Point, Span};
use crate::hint::rarely;
use crate::input::{InputError, Window};
use crate::value::PaddedStr;

pub(crate) struct PullParser<'de> {
    pub(super) event: Event,
    pub(super) tokenizer: Tokenizer<'de>,
    pub(super) nesting: Nesting,
    /// Whether the next event is the end of an empty-element tag.
    pub(super) is_closing: bool,
    /// How far into the window the fast path may look. Only `set_horizon` decides that.
    pub(super) horizon: Horizon,
    pub(super) state: State,
    pub(super) xml_rs: Option<Box<XmlRsReader>>,
    replays: Replays,
    /// An event that has been scanned and not yet given, and the end of the tag before it.
    ahead: Option<Box<(Event, usize)>>,
    pub(super) places: Places,
}

pub(super) enum State {
    BeforeDeclaration,
    InProlog,
    Running,
    /// The caller has seen enough.
    Halted,
    Failed(Box<SyntaxError>),
}

impl<'de> PullParser<'de> {
    #[inline(always)]
    pub(crate) fn new(mut window: Window<'de>, binder: &Binder) -> Self {
        window.prepare(binder);
        // Allocating first lets the compiler build the rest in place, as nothing can unwind after it.
        let attributes = Event::room();
        let open = Nesting::room(binder.max_depth);
        let mut rules = Rules::of(binder);
        rules.limits.input = binder.input_limit(window.has_known_length);
        Self {
            tokenizer: Tokenizer::new(window, rules),
            event: Event::with(attributes),
            nesting: Nesting::with(open),
            is_closing: false,
            horizon: Horizon::closed(),
            state: State::BeforeDeclaration,
            xml_rs: None,
            replays: Replays::default(),
            ahead: None,
            places: Places::default(),
        }
    }

    /// A parser of recorded events alone, which stem from `document` or from none.
    pub(crate) fn recorded(
        recording: Recording,
        document: Option<DocumentId>,
        binder: &Binder,
    ) -> Self {
        let mut parser = Self::new(Window::for_str(""), binder);
        parser.state = State::Running;
        parser.places.document.set(document.unwrap_or_default());
        parser.replay(recording, Maker::Caller);
        parser
    }

    /// A parser of `text`, which is one element of `document` and needs no DTD. It begins at `first`, where
    /// `prefixes` are in scope.
    pub(crate) fn for_element(
        text: &str,
        first: Point,
        document: DocumentId,
        prefixes: &[(String, String)],
        binder: &Binder,
    ) -> Self {
        let mut window = Window::for_copy(text);
        window.first = first;
        let mut parser = Self::new(window, binder);
        parser.state = State::Running;
        parser.places.document.set(document);
        // The limit is on reading a document, which has been done.
        parser.tokenizer.bound = usize::MAX;
        let declared = parser.nesting.declare_given(prefixes);
        parser.settle(declared);
        parser.set_horizon();
        parser
    }

    /// Whether each element of the document means the same when its text is read alone.
    pub(crate) fn has_self_contained_elements(&self) -> bool {
        self.tokenizer.rules.is_plain() && !self.replays.is_playing()
    }

    /// Reads up to the root element, and returns a warning on the declared encoding if there is one.
    /// After a pause, call it again.
    pub(crate) fn open_document(
        &mut self,
        input: &mut dyn Read,
        parser: Parser,
    ) -> Option<Box<InputError>> {
        let mut warning = None;
        if let State::BeforeDeclaration = self.state {
            let declared = outside_root::declaration(&mut self.tokenizer, input);
            warning = self.settle(declared)?;
            self.state = State::InProlog;
        }
        if let State::InProlog = self.state {
            let read = outside_root::prolog(&mut self.tokenizer, input).and_then(|()| {
                outside_root::declare_given_prefixes(&self.tokenizer.rules, &mut self.nesting)
            });
            self.nesting.tolerates_undeclared =
                self.tokenizer.rules.tolerated.has(Defect::UndeclaredPrefix);
            if self.settle(read).is_some() {
                self.state = State::Running;
                if parser != Parser::Auto {
                    // The prolog of a later root need not begin a document, as xml-rs would take it to.
                    let here = self.tokenizer.window.first.offset + self.offset();
                    let Window { first, start, .. } = self.tokenizer.window;
                    let is_first = self.event.number == 0 && first.offset == start;
                    let start = if is_first { start } else { here };
                    self.xml_rs = XmlRsReader::new(&self.tokenizer.rules, start);
                }
                self.set_horizon();
            }
        }
        warning
    }

    /// Reads from the end of the root element to the end of the input.
    pub(crate) fn close_document(&mut self, input: &mut dyn Read) {
        if !self.is_stopped() {
            let read = outside_root::epilog(&mut self.tokenizer, input, self.nesting.place_at(0));
            self.settle(read);
        }
    }

    /// Moves to the next event. The root element must be open, or be next.
    #[inline(never)]
    pub(crate) fn next(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        self.next_expecting(input, want, |_| None)
    }

    /// Like `next`. `expect` may know the name of a start tag.
    #[inline(always)]
    pub(crate) fn next_expecting(
        &mut self,
        input: &mut dyn Read,
        want: Want,
        expect: impl FnOnce(&FastName<'_>) -> Option<Expectation>,
    ) -> Tag {
        if self.take_self_closing() {
            return Tag::End;
        }
        let fast = self.take_text(want).and_then(|open| self.fast_path()?.take_tag(open, expect));
        fast.unwrap_or_else(|| self.next_slow(input, want))
    }

    /// Like `next_expecting`, where text and an end tag are expected.
    #[inline(always)]
    pub(crate) fn next_text(&mut self, input: &mut dyn Read) -> Tag {
        if self.take_self_closing()
            || self.take_text(Want::Text).and_then(|it| self.fast_path()?.take_end(it)).is_some()
        {
            return Tag::End;
        }
        self.next_slow(input, Want::Text)
    }

    /// If the start tag is `<a>`, and a plain text and the end tag are all that follows it, moves to that
    /// end tag. Tells whether it has.
    #[inline(always)]
    pub(crate) fn take_rest_of_leaf(&mut self) -> bool {
        self.fast_path().and_then(FastPath::take_rest_of_leaf).is_some()
    }

    /// Whether the next event is a recorded one.
    #[inline]
    pub(crate) fn is_replaying(&self) -> bool {
        self.replays.is_playing()
    }

    /// Lends out the fast path at the current position.
    #[inline(always)]
    pub(crate) fn fast_path(&mut self) -> Option<FastPath<'_>> {
        let Self { event, tokenizer, nesting, is_closing, horizon, .. } = self;
        let Tokenizer { window, position, rules: Rules { limits, .. }, .. } = tokenizer;
        let Some(ahead) = horizon.over(&window.text) else {
            rarely();
            return None;
        };
        Some(FastPath { ahead, position, event, nesting, is_closing, limits })
    }

    /// Makes the next text that of the event, and returns the `<` of the tag after it.
    #[inline(always)]
    fn take_text(&mut self, want: Want) -> Option<usize> {
        let (ahead, from) = self.fast_path().map(|fast| (fast.ahead, *fast.position))?;
        let end = match want {
            Want::Elements => tags::space_end(ahead, from),
            Want::Text | Want::Nothing => tags::text_end(ahead, from),
        };
        let Some((open, [b'<', b'/' | b'A'..])) =
            end.and_then(|end| Some((end, ahead.piece(end)?)))
        else {
            if self.replays.is_playing() {
                return None;
            }
            return self.tokenizer.text_before(self.horizon.end(), &mut self.event, want);
        };
        self.event.text_at = RawSpan::new(from, open);
        self.event.text = if want == Want::Text {
            StrRef::of_window(self.event.text_at)
        } else {
            StrRef::default()
        };
        Some(open)
    }

    #[inline(never)]
    fn next_slow(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        if self.is_stopped() {
            return self.halt();
        }
        let number = self.event.number + 1;
        let moved = if self.replays.is_playing() {
            self.replays.next(&mut self.event, &mut self.nesting, &mut self.tokenizer)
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
        let event = &mut self.event;
        let nesting = &mut self.nesting;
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

    /// The fast path takes only steps that need nothing but the window, and can pass no limit on length.
    pub(super) fn set_horizon(&mut self) {
        let Tokenizer { window, rules, position, bound, entities, step_start, .. } =
            &self.tokenizer;
        let is_plain = matches!(self.state, State::Running)
            && step_start.is_none()
            && entities.is_none()
            && !rules.changes_attributes()
            && self.xml_rs.is_none()
            && !self.has_events_in_hand();
        let longest = position.saturating_add(rules.limits.length);
        self.horizon.move_to(
            if is_plain { window.valid_length().min(*bound).min(longest) } else { 0 },
            &window.text,
        );
    }

    /// Whether the next event has been scanned or recorded already.
    #[inline]
    pub(super) fn has_events_in_hand(&self) -> bool {
        self.ahead.is_some() || self.replays.is_playing()
    }

    pub(super) fn drop_events_in_hand(&mut self) {
        self.ahead = None;
        self.replays = Replays::default();
    }

    /// Pauses or ends the load if `outcome` is an error, whose offsets are those of the window.
    #[inline]
    pub(super) fn settle<T>(&mut self, outcome: Scan<T>) -> Option<T> {
        outcome.map_err(|error| self.fail(error)).ok()
    }

    #[cold]
    fn fail(&mut self, mut error: Box<SyntaxError>) {
        match error.kind {
            SyntaxErrorKind::Paused => {
                self.event.tag = Tag::Pause;
                return;
            }
            SyntaxErrorKind::Limit(Limit::Input, _) if self.tokenizer.gap == Gap::Short => {
                self.tokenizer.gap = Gap::Overrun;
                self.event.tag = Tag::Pause;
                return;
            }
            SyntaxErrorKind::Unfinished(within) => {
                let open = self
                    .depth()
                    .checked_sub(1)
                    .map(|it| (self.nesting.place_at(it), self.name_at(it).to_owned()));
                error = outside_root::cut_short(&self.tokenizer, within, error.at.start, open);
            }
            _ => {}
        }
        for span in [&mut error.at, &mut error.related.0] {
            *span = self.span(RawSpan::new(span.start, span.end));
        }
        if let SyntaxErrorKind::Input(input) = &error.kind {
            error.at = input.at;
        }
        if self.error().is_none() {
            self.state = State::Failed(error);
        }
        self.halt();
    }

    /// Moves to the end of an empty-element tag, if that is the next event.
    #[inline]
    pub(crate) fn take_self_closing(&mut self) -> bool {
        if !self.is_closing {
            return false;
        }
        self.is_closing = false;
        self.event.text = StrRef::default();
        self.event.tag = Tag::End;
        self.nesting.pop();
        true
    }

    /// Reads to the end of the element whose start tag is the event.
    pub(crate) fn skip(&mut self, input: &mut dyn Read) {
        let depth = self.depth().saturating_sub(1);
        while self.depth() > depth
            && self.fast_path().and_then(|fast| fast.skip_to(depth, |_| ())).is_none()
        {
            if let Tag::Stop | Tag::Pause = self.next(input, Want::Nothing) {
                break;
            }
        }
    }

    /// Whether the element that has just started holds nothing. With `trim`, white space is nothing.
    pub(crate) fn is_empty_ahead(&mut self, input: &mut dyn Read, trim: bool) -> bool {
        let is_nothing = |text: &str| text.is_empty() || (trim && chars::is_blank(text));
        if self.is_closing || self.replays.is_playing() {
            return self.is_closing || self.replays.text_before_end().is_some_and(is_nothing);
        }
        if self.ahead.is_none() && !self.is_stopped() {
            let mut next = Event::default();
            let tag_end = self.tokenizer.position;
            let scanned = self.tokenizer.step(input, &mut next, Want::Text, self.nesting.depth());
            self.ahead = self.settle(scanned).map(|()| Box::new((next, tag_end)));
            self.set_horizon();
        }
        self.ahead.as_deref().is_some_and(|(next, _)| {
            next.tag == Tag::End
                && is_nothing(next.text.get(&self.tokenizer.window.text, &next.scratch))
        })
    }

    /// Makes the events of `recording` come next.
    pub(crate) fn replay(&mut self, recording: Recording, maker: Maker) {
        self.replays.push(recording, maker, &mut self.places);
        self.set_horizon();
    }

    /// Ends the load. Every later event is [`Tag::Stop`].
    pub(crate) fn halt(&mut self) -> Tag {
        if !self.is_stopped() {
            self.state = State::Halted;
        }
        self.event.text = StrRef::default();
        self.event.tag = Tag::Stop;
        self.set_horizon();
        Tag::Stop
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.state, State::Halted | State::Failed(_))
    }

    /// Why the load has stopped, unless it was halted.
    #[inline]
    pub(crate) fn error(&self) -> Option<&SyntaxError> {
        if let State::Failed(error) = &self.state { Some(error) } else { None }
    }

    /// Whether text that the caller has joined is within the limit. If not, the load ends.
    pub(crate) fn allows_length(&mut self, length: usize, at: RawSpan) -> bool {
        let checked = self.tokenizer.rules.limits.check_length(length, at);
        self.settle(checked).is_some()
    }

    /// How many more bytes variables and includes may add to the document.
    pub(crate) fn expansion_room(&self) -> usize {
        self.tokenizer.expansion_room()
    }

    /// Counts `bytes` that they have added.
    pub(crate) fn add_expansion(&mut self, bytes: usize) {
        self.tokenizer.add_expansion(bytes);
    }

    /// Whether the caller may make one more copy of an attribute's URI. If not, the load ends.
    pub(crate) fn allows_copy_of_uri(&mut self, attribute: usize) -> bool {
        let name = self.attribute_name(attribute);
        let charged = self.tokenizer.charge_uri(name.uri().len(), name.at());
        self.settle(charged).is_some()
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

    #[inline(always)]
    pub(crate) fn str(&self, piece: StrRef) -> &str {
        piece.get(&self.tokenizer.window.text, &self.event.scratch)
    }

    #[inline(always)]
    pub(crate) fn short(&self, piece: StrRef) -> PaddedStr<'_> {
        piece.short(&self.tokenizer.window.text)
    }

    /// The piece as a slice of the caller's input, if it appears there as it is.
    #[inline]
    pub(crate) fn borrowed(&self, piece: StrRef) -> Option<&'de str> {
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
    pub(crate) fn tag_extent(&self) -> RawSpan {
        let end = self.ahead.as_ref().map_or(self.tokenizer.position, |ahead| ahead.1);
        let name = self.event.name.at.start.min(end);
        let before = &self.tokenizer.window.text.as_bytes()[..name];
        let opener = if before.ends_with(b"</") { 2 } else { usize::from(before.ends_with(b"<")) };
        RawSpan::new(name - opener, end)
    }

    #[inline]
    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator { places: &self.places, window: &self.tokenizer.window }
    }

    /// The span of `at`, whose line may not be worked out yet.
    #[inline(always)]
    pub(crate) fn span(&self, at: RawSpan) -> Span {
        self.locator().span(at)
    }

    /// How far the window has been scanned.
    pub(crate) fn offset(&self) -> usize {
        self.tokenizer.position
    }
}
