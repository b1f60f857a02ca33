//! Start and end tags.

use super::{Scanner, search};
use crate::key::Key;
use crate::parse::event::{At, Attribute, Name, Piece, Tag};
use crate::parse::namespaces::is_declaration;

pub(super) const WITHIN: &str = "a tag";
pub(super) const XMLNS: Key = Key::of(b"xmlns");

impl Scanner<'_> {
    /// Scans the tag whose `<` is at `open`, and returns the offset past it.
    pub(in crate::parse) fn tag(&mut self, open: usize) -> Option<usize> {
        if self.byte(open + 1) == b'/' { self.end_tag(open + 2) } else { self.start_tag(open) }
    }

    fn end_tag(&mut self, start: usize) -> Option<usize> {
        self.part = start;
        let end = self.any_name(start, WITHIN)?;
        self.event.tag = Tag::End;
        self.event.name.at = At::new(start, end);
        self.event.name.written = Piece::of_window(start, end);
        let close = self.skip_space(end);
        if self.byte(close) != b'>' {
            return self.expected("`>` to finish the end tag", close, WITHIN);
        }
        Some(close + 1)
    }

    fn start_tag(&mut self, open: usize) -> Option<usize> {
        if !self.starts_name(open + 1) {
            return self.bad_tag_start(open);
        }
        self.event.name = self.name(open + 1)?;
        self.event.tag = Tag::Start;
        self.event.has_prefixes = false;
        self.event.attributes.clear();
        let mut after = self.event.name.at.end;
        loop {
            let at = self.skip_space(after);
            self.event.is_self_closed = self.byte(at) == b'/';
            match self.byte(at) {
                b'>' => return Some(at + 1),
                b'/' if self.byte(at + 1) == b'>' => return Some(at + 2),
                _ if at == after || !self.starts_name(at) => return self.bad_tag_rest(after, at),
                _ => after = self.attribute(at)?,
            }
        }
    }

    fn name(&mut self, start: usize) -> Option<Name> {
        self.part = start;
        let (end, prefix) = self.qualified_name(start, WITHIN)?;
        let (key, written) =
            (Key::within(self.text.as_bytes(), start, end), Piece::of_window(start, end));
        Some(Name { key, written, at: At::new(start, end), prefix, namespace: 0 })
    }

    fn attribute(&mut self, start: usize) -> Option<usize> {
        let name = self.name(start)?;
        let (from, quote) = self.equals(name.at)?;
        self.part = from;
        let mut to = search::past_plain_value(self.text.as_bytes(), from, quote);
        let mut value = Piece::of_window(from, to);
        if self.byte(to) != quote {
            (value, to) = self.decoded_value(from, to, quote)?;
        }
        self.event.has_prefixes |= name.prefix != 0 || name.key == XMLNS;
        let value_at = At::new(from, to);
        self.event.attributes.push(Attribute { name, value, value_at, is_taken: false });
        let limits = &self.rules.limits;
        if self.event.attributes.len() > limits.attributes.saturating_add(limits.namespaces) {
            return self.too_crowded();
        }
        Some(to + 1)
    }

    /// The exact limits are checked when the tag is whole. This keeps it from growing without end.
    #[cold]
    fn too_crowded<T>(&mut self) -> Option<T> {
        let limits = &self.rules.limits;
        let places = self.event.attributes.iter().map(|attribute| attribute.name.at);
        let (declarations, others): (Vec<At>, Vec<At>) =
            places.partition(|at| is_declaration(&self.text[at.start..at.end]));
        self.fail(match declarations.get(limits.namespaces) {
            Some(excess) => limits.too_many_namespaces(excess.relative()),
            None => limits.too_many_attributes(others[limits.attributes].relative()),
        })
    }

    /// The start of the value after the attribute's `name`, and its quote.
    pub(super) fn equals(&mut self, name: At) -> Option<(usize, u8)> {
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
                    if !self.rules.defers(reference) {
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
            at = search::past_plain_value(self.text.as_bytes(), start, quote);
        }
    }
}
