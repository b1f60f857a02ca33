//! Start and end tags.

use super::reference::Reference;
use super::search::{self, CLASSES, NAME_START};
use super::{Expected, Scanner};
use crate::chars::is_space;
use crate::key::Key;
use crate::parse::event::{At, Attribute, Name, Piece, Tag};

pub(super) const WITHIN: &str = "a tag";
const XMLNS: Key = Key::of(b"xmlns");

impl Scanner<'_> {
    #[inline]
    pub(super) fn end_tag(&mut self, open: usize, (key, length): Expected) -> Option<usize> {
        let start = open + 2;
        self.event.tag = Tag::End;
        if let Some(bytes) = self.text.as_bytes()[start..].first_chunk()
            && bytes.get(length) == Some(&b'>')
            && Key::cut(bytes, length) == key
        {
            self.event.name.at = At::new(start, start + length);
            self.is_expected_end = true;
            return Some(start + length + 1);
        }
        self.other_end_tag(start)
    }

    #[inline(never)]
    fn other_end_tag(&mut self, start: usize) -> Option<usize> {
        let end = self.any_name(start, WITHIN)?;
        self.event.name.at = At::new(start, end);
        self.event.name.written = Piece::of_window(start, end);
        let close = self.skip_space(end);
        if self.byte(close) != b'>' {
            return self.expected("`>` to finish the end tag", close, WITHIN);
        }
        Some(close + 1)
    }

    #[inline]
    pub(super) fn start_tag(&mut self, open: usize) -> Option<usize> {
        let Some((mut at, prefix)) = self.name(open + 1) else { return self.bad_tag_start(open) };
        self.event.name = self.name_of(open + 1, at, prefix);
        self.event.tag = Tag::Start;
        self.event.has_prefixes = false;
        self.event.attributes.clear();
        loop {
            let after = at;
            if self.byte(at) == b' ' {
                at += 1;
            }
            if is_space(self.byte(at)) {
                at = search::past_indentation(self.text.as_bytes(), at);
            }
            match self.byte(at) {
                b'>' => {
                    self.event.is_self_closed = false;
                    return Some(at + 1);
                }
                b'/' if self.byte(at + 1) == b'>' => {
                    self.event.is_self_closed = true;
                    return Some(at + 2);
                }
                _ if at == after => return self.bad_tag_rest(after, at),
                _ => at = self.attribute(after, at)?,
            }
        }
    }

    /// The end of the name at `start`, and the length of its prefix.
    #[inline]
    fn name(&mut self, start: usize) -> Option<(usize, u32)> {
        let bytes = self.text.as_bytes();
        let starts_name = |at: usize| CLASSES[usize::from(self.byte(at))] & NAME_START != 0;
        let ends_name = |at: usize| !matches!(self.byte(at), b':' | 0 | 0x80..);
        if starts_name(start) {
            let end = search::past_ascii_name(bytes, start + 1);
            if ends_name(end) {
                return Some((end, 0));
            }
            if self.byte(end) == b':' && starts_name(end + 1) {
                let local_end = search::past_ascii_name(bytes, end + 2);
                if let (true, Ok(prefix)) = (ends_name(local_end), u32::try_from(end + 1 - start)) {
                    return Some((local_end, prefix));
                }
            }
        }
        self.qualified_name(start, WITHIN)
    }

    #[inline]
    fn name_of(&self, start: usize, end: usize, prefix: u32) -> Name {
        Name {
            key: Key::within(self.text.as_bytes(), start, end),
            written: Piece::of_window(start, end),
            at: At::new(start, end),
            prefix,
            namespace: 0,
        }
    }

    /// `after` is the end of what came before the attribute at `start`.
    #[inline]
    fn attribute(&mut self, after: usize, start: usize) -> Option<usize> {
        let Some((end, prefix)) = self.name(start) else {
            return self.bad_attribute_start(after, start);
        };
        let name = self.name_of(start, end, prefix);
        let (from, quote) = match (self.byte(end), self.byte(end + 1)) {
            (b'=', quote @ (b'"' | b'\'')) => (end + 2, quote),
            _ => self.spaced_equals(name.at)?,
        };
        let mut to = search::in_value(self.text.as_bytes(), from, quote);
        let mut value = Piece::of_window(from, to);
        if self.byte(to) != quote {
            (value, to) = self.decoded_value(from, to, quote)?;
        }
        self.event.has_prefixes |= prefix != 0 || name.key == XMLNS;
        if self.event.attributes.len() == self.event.attributes.capacity() {
            self.make_room(name.at)?;
        }
        let value_at = At::new(from, to);
        self.event.attributes.push(Attribute { name, value, value_at, is_taken: false });
        Some(to + 1)
    }

    /// The exact limits are checked when the tag is whole. This keeps it from growing without end.
    #[cold]
    fn make_room(&mut self, at: At) -> Option<()> {
        let limits = &self.rules.limits;
        let attributes = &self.event.attributes;
        if attributes.len() > limits.attributes.saturating_add(limits.namespaces) {
            let is_declaration =
                |it: &&Attribute| self.text[it.name.at.start..].starts_with("xmlns");
            return self.fail(
                match attributes.iter().filter(|it| !is_declaration(it)).nth(limits.attributes) {
                    Some(excess) => limits.too_many_attributes(excess.name.at.relative()),
                    None => limits.too_many_namespaces(at.relative()),
                },
            );
        }
        self.event.attributes.reserve(8);
        Some(())
    }

    /// The start of the value after the attribute's `name`, and its quote.
    #[inline(never)]
    pub(super) fn spaced_equals(&mut self, name: At) -> Option<(usize, u8)> {
        let equals = self.skip_space(name.end);
        if self.byte(equals) != b'=' {
            return self.without_value(name, equals);
        }
        let open = self.skip_space(equals + 1);
        match self.byte(open) {
            quote @ (b'"' | b'\'') => Some((open + 1, quote)),
            _ => self.without_quotes(name, open),
        }
    }

    /// Decodes a value that is plain up to `at`, and finds its closing quote.
    #[inline(never)]
    fn decoded_value(&mut self, from: usize, mut at: usize, quote: u8) -> Option<(Piece, usize)> {
        let first = self.event.scratch.len();
        let mut start = from;
        loop {
            self.event.scratch.push_str(&self.text[start..at]);
            start = match self.byte(at) {
                0 => return self.more("an attribute's value", from - 1),
                b'<' => return self.bracket_in_value(from - 1, at),
                b'&' => {
                    let (reference, end) = self.reference(at)?;
                    if !(self.rules.defers_entities && matches!(reference, Reference::Entity(_))) {
                        self.expand(reference, At::new(at, end))?;
                    }
                    end
                }
                b'\r' if self.byte(at + 1) == b'\n' => at + 1,
                b'\t' | b'\n' | b'\r' => {
                    self.event.scratch.push(' ');
                    at + 1
                }
                _ => return Some((Piece::of_scratch(&self.event.scratch, first), at)),
            };
            at = search::in_value(self.text.as_bytes(), start, quote);
        }
    }
}
