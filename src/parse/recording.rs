//! The events of one element, kept for a replay. They come from a tree, or from the caller's own reader.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::Span;
use crate::scope::Declaration;

/// Each kind of part has one list, so that an event needs no allocation of its own.
#[derive(Debug, Clone, Default)]
pub(crate) struct Recording {
    pub(super) events: Vec<Recorded>,
    /// For each event: its text, its name, and the name and the value of each attribute.
    pub(super) strings: String,
    /// The places of those strings, in the same order. An empty text has none.
    pub(super) spans: Vec<Span>,
    pub(super) attributes: Vec<RecordedAttribute>,
    pub(super) declarations: Vec<Declaration>,
    /// A namespace is added again unless it is among the latest few.
    uris: Vec<Arc<str>>,
    /// Where the parts of the next event begin.
    next: Starts,
}

/// An index into each list of a recording.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Starts {
    pub(super) string: usize,
    pub(super) span: usize,
    pub(super) attribute: usize,
    pub(super) declaration: usize,
}

/// A run of text and the tag after it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Recorded {
    starts: Starts,
    pub(super) text_length: usize,
    pub(super) tag: RecordedTag,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum RecordedTag {
    Start(RecordedName),
    /// With the offset past its `>`.
    End(usize),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct RecordedName {
    /// With its prefix, if it has one.
    pub(super) length: usize,
    /// 0 for no namespace, or else one more than an index of the URIs.
    uri: usize,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct RecordedAttribute {
    pub(super) name: RecordedName,
    pub(super) value_length: usize,
}

/// A name as it is given to a recording.
#[derive(Clone, Copy)]
pub(crate) struct GivenName<'a> {
    pub(crate) written: &'a str,
    pub(crate) namespace: Option<&'a Arc<str>>,
    pub(crate) span: Span,
}

/// One event with its parts.
pub(super) struct RecordedEvent<'a> {
    pub(super) text_length: usize,
    pub(super) tag: RecordedTag,
    pub(super) strings: &'a str,
    pub(super) spans: Range<usize>,
    pub(super) attributes: &'a [RecordedAttribute],
    pub(super) declarations: &'a [Declaration],
}

impl Recording {
    /// With room for a document of about so many bytes, which spares most of the copying as it grows.
    pub(crate) fn with_room(bytes: usize) -> Self {
        // A changed tree may hold far less than its document did.
        let bytes = bytes.min(64 << 10);
        Self {
            events: Vec::with_capacity(bytes / 16),
            strings: String::with_capacity(bytes),
            spans: Vec::with_capacity(bytes / 8),
            attributes: Vec::with_capacity(bytes / 32),
            ..Self::default()
        }
    }

    /// Adds to the text before the next tag. That text is at the `span` of its first piece.
    #[inline]
    pub(crate) fn text(&mut self, text: &str, span: Span) {
        if self.text_length() == 0 && !text.is_empty() {
            self.spans.push(span);
        }
        self.strings.push_str(text);
    }

    /// How much text has come since the last tag.
    #[inline]
    pub(super) fn text_length(&self) -> usize {
        self.strings.len() - self.next.string
    }

    /// Adds a namespace declaration to the next start tag.
    pub(crate) fn declare(&mut self, declaration: Declaration) {
        self.declarations.push(declaration);
    }

    /// Adds a start tag. Each attribute has a name, a value and the place of that value.
    #[inline]
    pub(crate) fn start<'a>(
        &mut self,
        name: GivenName<'_>,
        attributes: impl Iterator<Item = (GivenName<'a>, &'a str, Span)>,
    ) {
        let text_length = self.text_length();
        let name = self.add_name(name);
        for (name, value, value_span) in attributes {
            let name = self.add_name(name);
            self.strings.push_str(value);
            self.spans.push(value_span);
            self.attributes.push(RecordedAttribute { name, value_length: value.len() });
        }
        self.add_event(text_length, RecordedTag::Start(name));
    }

    /// Adds an end tag, whose name is at `span` and whose `>` ends at the offset `tag_end`.
    #[inline]
    pub(crate) fn end(&mut self, span: Span, tag_end: usize) {
        self.spans.push(span);
        self.add_event(self.text_length(), RecordedTag::End(tag_end));
    }

    #[inline]
    fn add_name(&mut self, name: GivenName<'_>) -> RecordedName {
        self.strings.push_str(name.written);
        self.spans.push(name.span);
        let uri = name.namespace.map_or(0, |uri| self.add_uri(uri));
        RecordedName { length: name.written.len(), uri }
    }

    fn add_uri(&mut self, uri: &Arc<str>) -> usize {
        const LATEST: usize = 4;
        let mut latest = self.uris.iter().enumerate().rev().take(LATEST);
        if let Some((index, _)) = latest.find(|(_, known)| Arc::ptr_eq(known, uri)) {
            return index + 1;
        }
        self.uris.push(uri.clone());
        self.uris.len()
    }

    #[inline]
    fn add_event(&mut self, text_length: usize, tag: RecordedTag) {
        self.events.push(Recorded { starts: self.next, text_length, tag });
        self.next = Starts {
            string: self.strings.len(),
            span: self.spans.len(),
            attribute: self.attributes.len(),
            declaration: self.declarations.len(),
        };
    }

    /// The event with `index`, if there are that many.
    #[inline(always)]
    pub(super) fn event(&self, index: usize) -> Option<RecordedEvent<'_>> {
        let Recorded { starts, text_length, tag } = *self.events.get(index)?;
        let ends = self.events.get(index + 1).map_or(self.next, |next| next.starts);
        Some(RecordedEvent {
            text_length,
            tag,
            strings: &self.strings[starts.string..ends.string],
            spans: starts.span..ends.span,
            attributes: &self.attributes[starts.attribute..ends.attribute],
            declarations: &self.declarations[starts.declaration..ends.declaration],
        })
    }

    /// The namespace of `name`, if it has one.
    #[inline]
    pub(super) fn uri(&self, name: RecordedName) -> Option<&str> {
        Some(&self.uris[name.uri.checked_sub(1)?])
    }
}

impl<'a> RecordedEvent<'a> {
    pub(super) fn text(&self) -> &'a str {
        &self.strings[..self.text_length]
    }

    /// The index of the span of its tag's name. Two spans for each attribute follow that.
    #[inline]
    pub(super) fn name_span(&self) -> usize {
        self.spans.start + usize::from(self.text_length > 0)
    }

    /// The name of a start tag, and the names and values of its attributes.
    pub(super) fn start_tag(&self) -> Option<(&'a str, impl Iterator<Item = [&'a str; 2]>)> {
        let RecordedTag::Start(name) = self.tag else { return None };
        let mut rest = &self.strings[self.text_length..];
        let mut take = move |length: usize| {
            let (taken, after) = rest.split_at(length);
            rest = after;
            taken
        };
        let name = take(name.length);
        let attributes = self.attributes.iter();
        Some((name, attributes.map(move |it| [take(it.name.length), take(it.value_length)])))
    }
}
