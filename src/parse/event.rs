//! The one event type: a run of text, and the tag that ends it.

use super::error::{Limit, Scan};
use super::limits::Limits;
use super::raw_span::{ELSEWHERE, RawSpan};
use crate::name::{ExpectedAttribute, NameKey};
use crate::value::PaddedStr;

/// A string of an event: a slice of the window, or of the event's scratch if it had to be decoded.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct StrRef {
    start: usize,
    end: usize,
}

impl StrRef {
    #[inline]
    pub(super) fn of_window(at: RawSpan) -> Self {
        Self { start: at.start, end: at.end }
    }

    /// All that `scratch` holds from `start` on.
    #[inline]
    pub(super) fn of_scratch(scratch: &str, start: usize) -> Self {
        Self::in_scratch(start, scratch.len())
    }

    #[inline]
    pub(super) fn in_scratch(start: usize, end: usize) -> Self {
        Self { start: ELSEWHERE | start, end: ELSEWHERE | end }
    }

    pub(super) fn stored(scratch: &mut String, text: &str) -> Self {
        scratch.push_str(text);
        Self::of_scratch(scratch, scratch.len() - text.len())
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.end == self.start
    }

    #[inline]
    pub(super) fn is_decoded(self) -> bool {
        self.start >= ELSEWHERE
    }

    #[inline]
    pub(super) fn in_window(self, window: &str) -> Option<&str> {
        window.get(self.start..self.end)
    }

    #[inline(always)]
    pub(super) fn short(self, window: &str) -> PaddedStr<'_> {
        PaddedStr::within(window, self.start, self.end)
    }

    /// The text that holds it, and its start and end there.
    #[inline(always)]
    fn place<'a>(self, window: &'a str, scratch: &'a str) -> (&'a [u8], usize, usize) {
        let text = if self.is_decoded() { scratch } else { window };
        (text.as_bytes(), self.start & !ELSEWHERE, self.end & !ELSEWHERE)
    }

    #[inline]
    pub(super) fn key(self, window: &str, scratch: &str) -> NameKey {
        let (text, start, end) = self.place(window, scratch);
        NameKey::within(text, start, end)
    }

    /// Faster than [`get`](Self::get), as it need not check the bounds of characters.
    #[inline(always)]
    pub(super) fn bytes<'a>(self, window: &'a str, scratch: &'a str) -> &'a [u8] {
        let (text, start, end) = self.place(window, scratch);
        &text[start..end]
    }

    #[inline(always)]
    pub(super) fn get<'a>(self, window: &'a str, scratch: &'a str) -> &'a str {
        if self.start < ELSEWHERE {
            &window[self.start..self.end]
        } else {
            &scratch[self.start - ELSEWHERE..self.end - ELSEWHERE]
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Name {
    /// The name with its prefix.
    pub(crate) written: StrRef,
    pub(crate) at: RawSpan,
    /// The length of the prefix and its colon.
    pub(super) prefix: u32,
    /// 0 for none. Equal numbers mean equal namespaces.
    pub(crate) namespace: u32,
}

impl Name {
    /// A name that is not a slice of the window, before its namespace is resolved.
    pub(super) fn stored(written: &str, at: RawSpan, scratch: &mut String) -> Self {
        Self::in_scratch(StrRef::stored(scratch, written), at, scratch)
    }

    /// Like `stored`, for a name that `scratch` holds already.
    #[inline]
    pub(super) fn in_scratch(written: StrRef, at: RawSpan, scratch: &str) -> Self {
        let colon = written.bytes("", scratch).iter().position(|&byte| byte == b':');
        let prefix = colon.and_then(|colon| u32::try_from(colon + 1).ok());
        Self { written, at, prefix: prefix.unwrap_or(0), namespace: 0 }
    }

    #[inline]
    pub(crate) fn local(&self) -> StrRef {
        StrRef { start: self.written.start + self.prefix as usize, end: self.written.end }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct EventAttribute {
    pub(crate) name: Name,
    pub(crate) value: StrRef,
    /// Inside the quotes.
    pub(crate) value_at: RawSpan,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tag {
    Start,
    /// An empty-element tag gives a start and then an end.
    End,
    /// The input has no more for now. The same call goes on when it has.
    Pause,
    /// The load is over: the XML is ill-formed, or the machine has halted it.
    #[default]
    Stop,
}

/// How much the parser has read of the child element that has been matched last.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ElementState {
    /// Only its start tag, which is the event.
    Open,
    /// All of it. The fast path takes `<a>text</a>` in one step, and the event then has its name and text.
    Closed,
}

/// What the caller will do with the text of an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    Text,
    /// White space alone may be left out.
    Elements,
    /// The text is only checked, and need not be right.
    Nothing,
}

/// What has become of the attributes that the caller expected of a start tag.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Matches {
    /// Whether the parser has looked for any.
    pub(crate) is_known: bool,
    /// How many of them begin the tag, in their order.
    pub(crate) in_order: u8,
    /// Whether the tag has no others.
    pub(crate) is_all: bool,
    /// A bit for each of the rest that is there.
    present: u32,
    /// A bit for each attribute of the tag that is one of those.
    matched: u32,
    /// For each of those: its index in the tag.
    indices: [u8; ExpectedAttribute::MOST],
}

impl Matches {
    /// For a tag that begins with `in_order` of them.
    #[inline(always)]
    pub(super) fn reset(&mut self, is_known: bool, in_order: usize, is_all: bool) {
        self.is_known = is_known;
        self.in_order = in_order as u8;
        self.is_all = is_all;
        self.present = 0;
        self.matched = 0;
    }

    /// Notes that the one with this `number` has `index` in the tag, unless it is there already.
    #[inline(always)]
    pub(super) fn add(&mut self, number: usize, index: usize) -> Option<()> {
        if self.index_of(number).is_some() || index >= ExpectedAttribute::MOST {
            return None;
        }
        *self.indices.get_mut(number)? = index as u8;
        self.present |= 1 << number;
        self.matched |= 1 << index;
        Some(())
    }

    /// Ends a tag of `count` attributes.
    #[inline(always)]
    pub(super) fn finish(&mut self, count: usize) {
        self.is_all =
            count < ExpectedAttribute::MOST && self.matched == (1 << count) - (1 << self.in_order);
    }

    /// The index of the one with this `number`, if it is there.
    #[inline(always)]
    pub(crate) fn index_of(&self, number: usize) -> Option<usize> {
        if number < self.in_order.into() {
            return Some(number);
        }
        self.indices
            .get(number)
            .filter(|_| self.present >> number & 1 != 0)
            .map(|&index| index.into())
    }

    /// Whether the attribute with `index` is one of them.
    pub(crate) fn has(&self, index: usize) -> bool {
        index < self.in_order.into()
            || (index < ExpectedAttribute::MOST && self.matched >> index & 1 != 0)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Event {
    /// All text before the tag, joined across CDATA, comments and references.
    pub(crate) text: StrRef,
    /// Of text that was left out, the place may be missing too.
    pub(crate) text_at: RawSpan,
    pub(crate) tag: Tag,
    /// Counts the start tags, so that no two have the same number.
    pub(crate) number: usize,
    /// Of an end tag, only the place is set.
    pub(crate) name: Name,
    /// Without namespace declarations.
    pub(crate) attributes: Vec<EventAttribute>,
    /// Whether an attribute may have a namespace.
    pub(crate) has_prefixes: bool,
    pub(crate) expected: Matches,
    pub(super) is_self_closed: bool,
    pub(super) scratch: String,
}

impl Event {
    /// A list with room for the attributes of most tags, as the fast path never allocates.
    #[inline]
    pub(super) fn room() -> Vec<EventAttribute> {
        Vec::with_capacity(12)
    }

    #[inline]
    pub(super) fn with(attributes: Vec<EventAttribute>) -> Self {
        Self { attributes, ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn element_state(&self) -> ElementState {
        if self.tag == Tag::End { ElementState::Closed } else { ElementState::Open }
    }

    pub(super) fn clear_text(&mut self) {
        self.scratch.clear();
        self.text = StrRef::default();
    }

    /// Lets `append` add to the text, which is copied if it is still a slice of `window`.
    #[inline(always)]
    pub(super) fn extend_text(&mut self, window: &str, append: impl FnOnce(&mut String)) {
        // Asking this first spares all but the first piece of a text the slicing.
        if !self.text.is_decoded() {
            self.scratch.push_str(self.text.in_window(window).unwrap_or_default());
        }
        append(&mut self.scratch);
        self.text = StrRef::of_scratch(&self.scratch, 0);
    }

    /// Copies the strings of a tag out of the `text` of an entity, and moves it to the `reference`.
    pub(super) fn relocate_tag(&mut self, text: &str, reference: RawSpan) {
        let mut relocate = |piece: &mut StrRef, at: &mut RawSpan| {
            *piece =
                piece.in_window(text).map_or(*piece, |it| StrRef::stored(&mut self.scratch, it));
            *at = reference;
        };
        relocate(&mut self.name.written, &mut self.name.at);
        for attribute in self.attributes.iter_mut().filter(|_| self.tag == Tag::Start) {
            relocate(&mut attribute.name.written, &mut attribute.name.at);
            relocate(&mut attribute.value, &mut attribute.value_at);
        }
    }

    pub(super) fn check_attribute_count(&self, limits: &Limits) -> Scan<()> {
        let excess = self.attributes.get(limits.attributes);
        excess.map_or(Ok(()), |excess| Err(limits.passed(Limit::Attributes, excess.name.at)))
    }

    /// Holds the names and values of the tag to the limit, as written and as decoded.
    pub(super) fn check_lengths(&self, limits: &Limits) -> Scan<()> {
        let attributes = self.attributes.iter().filter(|_| self.tag == Tag::Start);
        let parts =
            attributes.flat_map(|it| [(it.name.at, it.name.written), (it.value_at, it.value)]);
        let mut parts = [(self.name.at, self.name.written)].into_iter().chain(parts);
        parts.try_for_each(|(at, piece)| limits.check_length(at.len().max(piece.len()), at))
    }
}
