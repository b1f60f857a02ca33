//! The pull parser that the machine drives.

use std::cell::Cell;
use std::io::Read;
use std::sync::Arc;

use super::event::{At, Event, Name, Piece, Tag, Want};
use super::general::General;
use super::limits::Limits;
use super::nesting::Nesting;
use super::places::SharedSource;
use super::replay::Replay;
use super::scanner::{Deferred, Rules, Scanner, Stop, quick};
use crate::binder::Binder;
use crate::chars;
use crate::diagnostic::{Draft, Point, Span};
use crate::input::Window;
use crate::scope::Scope;

pub(crate) struct Events<'de> {
    pub(crate) event: Event,
    pub(crate) window: Window<'de>,
    /// Why the run stopped, unless the machine halted it.
    pub(crate) fault: Option<Box<Draft>>,
    /// How far the window has been scanned.
    pub(super) position: usize,
    /// The offset in the window at which `max_input` ends.
    pub(super) bound: usize,
    pub(super) rules: Rules,
    pub(super) nesting: Nesting,
    /// The bytes that entities and attribute defaults have added.
    pub(super) added: usize,
    /// Whether the next event is the end of an empty-element tag.
    is_closing: bool,
    /// The same, kept while the run is halted.
    was_closing: bool,
    /// Whether the next event comes straight from the scanner. It sums up the four fields below.
    is_plain: bool,
    is_stopped: bool,
    pub(super) general: Option<Box<General>>,
    pub(super) replays: Vec<Replay>,
    ahead: Option<Box<(Event, bool)>>,
    /// The spans that recorded events refer to by number.
    pub(super) spans: Vec<Span>,
    /// The text that those spans point into, if it is not the window.
    pub(super) backing: Option<SharedSource>,
    /// The last place whose line was worked out.
    pub(super) point: Cell<Point>,
}

impl<'de> Events<'de> {
    pub(crate) fn new(window: Window<'de>, binder: &Binder) -> Self {
        Self {
            event: Event::with_room(),
            window,
            fault: None,
            position: 0,
            bound: binder.max_input.unwrap_or(usize::MAX),
            rules: Rules {
                limits: Limits::of(binder),
                entities: binder.entities.clone(),
                defers: Deferred::None,
                has_unread_declarations: false,
                is_version_1_1: false,
                ignored_entities: Vec::new(),
            },
            nesting: Nesting::with_room(binder.max_depth),
            added: 0,
            is_closing: false,
            was_closing: false,
            is_plain: true,
            is_stopped: false,
            general: None,
            replays: Vec::new(),
            ahead: None,
            spans: Vec::new(),
            backing: None,
            point: Cell::new(Point::START),
        }
    }

    /// Moves to the next event. The root element must be open, or be next.
    pub(crate) fn advance(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        if self.take_self_closing() {
            return Tag::End;
        }
        self.advance_quickly(want).unwrap_or_else(|| self.advance_otherwise(input, want))
    }

    /// What [`advance`](Self::advance) does where [`advance_quickly`](Self::advance_quickly) has declined.
    #[inline(never)]
    pub(crate) fn advance_otherwise(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        if self.take_self_closing() {
            return Tag::End;
        }
        self.scan(want).unwrap_or_else(|| self.advance_slowly(input, want))
    }

    /// Reads to the end of the element whose start tag is the event.
    pub(crate) fn skip(&mut self, input: &mut dyn Read) {
        let depth = self.depth();
        while self.depth() >= depth {
            let tag = self.advance_quickly(Want::Nothing);
            if tag.unwrap_or_else(|| self.advance_otherwise(input, Want::Nothing)) == Tag::Stop {
                break;
            }
        }
    }

    /// Whether the start tag is an empty-element tag.
    #[inline]
    pub(crate) fn is_self_closed(&self) -> bool {
        self.is_closing
    }

    /// Moves to the end of an empty-element tag, if that is the next event.
    #[inline]
    pub(crate) fn take_self_closing(&mut self) -> bool {
        if !self.is_closing {
            return false;
        }
        self.is_closing = false;
        self.nesting.pop();
        self.event.text = Piece::default();
        self.event.tag = Tag::End;
        true
    }

    /// Moves to the next event if its text and tag have common forms. This is for the few loops that
    /// take most of a run's time.
    #[inline(always)]
    pub(crate) fn advance_quickly(&mut self, want: Want) -> Option<Tag> {
        if !self.is_plain || self.is_closing {
            return None;
        }
        let (bytes, from) = (self.window.text.as_bytes(), self.position);
        let open = quick::text_end(bytes, from, want)?;
        (*bytes.get(open)? == b'<').then_some(())?;
        self.event.text = Piece::of_window(from, if want == Want::Text { open } else { from });
        if want == Want::Text {
            self.event.text_at = At::new(from, open);
        }
        self.quick_tag(open)
    }

    #[inline(always)]
    fn quick_tag(&mut self, open: usize) -> Option<Tag> {
        let (bytes, from, limits) =
            (self.window.text.as_bytes(), self.position, &self.rules.limits);
        if *bytes.get(open + 1)? == b'/' {
            let name = quick::end_tag(bytes, open, self.nesting.expected()?)?;
            (name.end - from <= limits.length && name.end < self.bound).then_some(())?;
            (self.position, self.event.name.at, self.event.tag) = (name.end + 1, name, Tag::End);
            self.nesting.pop();
            return Some(Tag::End);
        }
        let tag = quick::start_tag(bytes, open, &mut self.event.attributes, limits.attributes)?;
        (tag.end - from <= limits.length && tag.end <= self.bound).then_some(())?;
        let event = &mut self.event;
        (self.position, event.tag, event.has_prefixes) = (tag.end, Tag::Start, !tag.is_simple);
        if tag.is_simple
            && let Some(name) = self.nesting.push_simple(tag.name)
        {
            (event.name, self.is_closing) = (name, tag.is_self_closed);
            return Some(Tag::Start);
        }
        (event.name, event.is_self_closed) = (tag.name, tag.is_self_closed);
        Some(self.accept_unusual())
    }

    #[inline(never)]
    fn accept_unusual(&mut self) -> Tag {
        let event = &mut self.event;
        if event.has_prefixes
            || self.nesting.push_unusual(&mut event.name, &self.window.text).is_none()
        {
            return self.accept(false);
        }
        self.is_closing = event.is_self_closed;
        Tag::Start
    }

    /// Takes a step that lies whole in the window. Whatever goes wrong, the slow way scans the step
    /// again and deals with it.
    fn scan(&mut self, want: Want) -> Option<Tag> {
        self.is_plain.then_some(())?;
        let from = self.position;
        let open = match quick::past_comments(self.window.text.as_bytes(), from, want) {
            Some(open) => {
                self.event.scratch.clear();
                self.event.text = Piece::default();
                open
            }
            None => self.scan_part(|scanner| scanner.text_run(from, want))?,
        };
        self.quick_tag(open).or_else(|| {
            let end = self.scan_part(|scanner| scanner.tag(open))?;
            (end - from <= self.rules.limits.length && end <= self.bound).then_some(())?;
            self.position = end;
            Some(self.accept(false))
        })
    }

    #[inline]
    fn scan_part(&mut self, part: impl FnOnce(&mut Scanner<'_>) -> Option<usize>) -> Option<usize> {
        let mut scanner = Scanner::of_window(&self.window, &self.rules, &mut self.event);
        part(&mut scanner).filter(|_| scanner.added == 0)
    }

    #[inline(never)]
    fn advance_slowly(&mut self, input: &mut dyn Read, want: Want) -> Tag {
        let tag = if self.is_stopped {
            self.halt()
        } else if !self.replays.is_empty() {
            self.replay_next()
        } else if let Some(ahead) = self.ahead.take() {
            self.event = ahead.0;
            self.accept(ahead.1)
        } else {
            self.produce(input, want)
                .map_or(Tag::Stop, |is_expected_end| self.accept(is_expected_end))
        };
        self.choose_path();
        tag
    }

    pub(super) fn choose_path(&mut self) {
        self.is_plain = !self.is_stopped
            && self.general.is_none()
            && self.replays.is_empty()
            && self.ahead.is_none();
    }

    /// Fills the event from the document, and tells whether it is known to be the expected end.
    fn produce(&mut self, input: &mut dyn Read, want: Want) -> Option<bool> {
        if let Some(mut general) = self.general.take() {
            let produced = general.step(self, input, want);
            self.general = Some(general);
            return produced.map(|()| true);
        }
        let from = self.position;
        let step = |scanner: &mut Scanner<'_>| Some((scanner.step(from, want)?, scanner.added));
        match self.scan_whole(input, step) {
            Ok((end, added)) => {
                (self.position, self.added) = (end, self.added + added);
                Some(false)
            }
            Err(stop) => self.give_up(stop),
        }
    }

    /// Opens or closes the element of the tag that was scanned.
    #[inline(never)]
    fn accept(&mut self, is_expected_end: bool) -> Tag {
        let (event, text, limits) = (&mut self.event, &*self.window.text, &self.rules.limits);
        let accepted = if event.tag == Tag::Start {
            self.is_closing = event.is_self_closed;
            let nesting = &mut self.nesting;
            nesting.push(event, text, limits).and_then(|()| nesting.resolve(event, text, limits))
        } else if is_expected_end {
            self.nesting.pop();
            Ok(())
        } else {
            let name = event.name.written.get(text, &event.scratch);
            self.nesting.check_end(name, event.name.at).map(|()| self.nesting.pop())
        };
        if let Err(draft) = accepted {
            self.give_up::<()>(Stop::Fault(draft));
        }
        self.event.tag
    }

    /// Ends the run. Every later event is [`Tag::Stop`].
    pub(crate) fn halt(&mut self) -> Tag {
        self.was_closing |= self.is_closing;
        (self.is_stopped, self.is_plain, self.is_closing) = (true, false, false);
        self.event.text = Piece::default();
        self.event.tag = Tag::Stop;
        Tag::Stop
    }

    /// Goes on after [`halt`](Self::halt), unless the document itself is at fault.
    pub(crate) fn resume(&mut self) {
        if self.is_stopped && self.fault.is_none() {
            (self.is_stopped, self.is_closing) = (false, std::mem::take(&mut self.was_closing));
            self.choose_path();
        }
    }

    /// Whether events that are yet to come point into text that has been scanned.
    pub(super) fn holds_places(&self) -> bool {
        self.ahead.is_some() || !self.replays.is_empty()
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Whether the element that has just started holds nothing. With `trim`, white space is nothing.
    pub(crate) fn is_empty_ahead(&mut self, input: &mut dyn Read, trim: bool) -> bool {
        let is_nothing = |text: &str| text.is_empty() || (trim && chars::is_blank(text));
        if self.is_closing {
            return true;
        }
        if let Some(replay) = self.replays.last() {
            return replay.text_before_end().is_some_and(is_nothing);
        }
        if self.ahead.is_none() && !self.is_stopped {
            let start = std::mem::take(&mut self.event);
            let produced = self.produce(input, Want::Text);
            let next = std::mem::replace(&mut self.event, start);
            self.ahead = produced.map(|is_expected_end| Box::new((next, is_expected_end)));
            self.choose_path();
        }
        self.ahead.as_deref().is_some_and(|(next, _)| {
            next.tag == Tag::End && is_nothing(next.text.get(&self.window.text, &next.scratch))
        })
    }

    /// Whether text that was joined from several events is within the limit. If not, the run ends.
    pub(crate) fn allows_length(&mut self, length: usize, at: At) -> bool {
        let checked = self.rules.limits.check_length(length, at.relative());
        checked.map_or_else(|draft| self.give_up(Stop::Fault(draft)), Some).is_some()
    }

    /// Makes `text` the text of the event, whose other strings are not needed any more.
    pub(crate) fn replace_text(&mut self, text: &str, at: At) {
        self.event.scratch.clear();
        self.event.text = Piece::stored(&mut self.event.scratch, text);
        self.event.text_at = at;
    }

    #[inline]
    pub(crate) fn str(&self, piece: Piece) -> &str {
        piece.get(&self.window.text, &self.event.scratch)
    }

    /// The piece as a slice of the caller's input, if it stands there as it is.
    #[inline]
    pub(crate) fn borrowed(&self, piece: Piece) -> Option<&'de str> {
        piece.in_window(self.window.borrowed()?)
    }

    #[inline]
    pub(crate) fn uri(&self, name: &Name) -> &str {
        self.nesting.namespaces.uri(name.namespace)
    }

    pub(crate) fn shared_uri(&self, name: &Name) -> Option<&Arc<str>> {
        self.nesting.namespaces.shared_uri(name.namespace)
    }

    /// Counts one more copy of the URI of the name at `span` against the limit on expansion, if the URI
    /// is absurdly long. Each use of a short prefix would otherwise cost all of it.
    pub(crate) fn charge_uri(&mut self, length: usize, span: Span) -> Option<()> {
        const FREE: usize = 1024;
        if length <= FREE {
            return Some(());
        }
        let (read, at) = (self.window.first.offset + self.position, self.record(span));
        let Err(mut draft) = self.rules.limits.charge(&mut self.added, length, read, at) else {
            return Some(());
        };
        draft.message = format!(
            "a namespace of {length} bytes is used more often than the limit on added text allows"
        );
        self.give_up(Stop::Fault(draft))
    }

    /// The namespace of `prefix` at the current tag: `None` if it is not declared.
    pub(crate) fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        let namespaces = &self.nesting.namespaces;
        let uri = namespaces.resolve(prefix).map(|number| namespaces.uri(number));
        uri.filter(|uri| prefix.is_empty() || !uri.is_empty())
    }

    /// The namespace of `prefix` in the attributes of the start tag, if it has one.
    pub(crate) fn namespace_in_tag(&self, prefix: &str) -> Option<&Arc<str>> {
        self.nesting.namespaces.lookup(prefix)
    }

    /// The same in the text of the event, which comes before its tag has begun or ended a scope.
    pub(crate) fn namespace_in_text(&self, prefix: &str) -> Option<&Arc<str>> {
        let namespaces = &self.nesting.namespaces;
        match self.nesting.innermost().filter(|_| self.event.tag == Tag::Start) {
            Some(next) => namespaces.lookup_among(next.outer_bindings, prefix),
            None => namespaces.lookup_in_ended(prefix),
        }
    }

    /// The declarations in scope, for a tree to keep.
    pub(crate) fn scope(&self) -> Scope {
        self.nesting.namespaces.scope()
    }

    /// Whether the element of the start tag is the root, or has the namespace of its parent.
    #[inline]
    pub(crate) fn is_like_parent(&self) -> bool {
        let parent = self.nesting.open.get(self.nesting.depth.wrapping_sub(2));
        parent.is_none_or(|parent| parent.namespace == self.event.name.namespace)
    }

    /// How many elements are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.nesting.depth
    }

    /// The name of the open element at `level`, the root being 0; or of the one that has just ended.
    pub(crate) fn name_at(&self, level: usize) -> String {
        self.nesting.open[level].name()
    }

    #[inline]
    pub(crate) fn place_at(&self, level: usize) -> At {
        self.nesting.open[level].at
    }
}
