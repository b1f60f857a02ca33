//! Finds the ends of values and tags in text that need not be well-formed.
//!
//! A secret may hold the very quote or bracket that a report is about. So where the text is in doubt,
//! these functions take more of it than a parser would.

use std::ops::Range;

use memchr::memmem;
use smallvec::SmallVec;

use crate::chars::{CURLY_QUOTES, boundary};
use crate::diagnostic::suggest::is_near_miss;
use crate::parse::lossless::CDATA_START;

/// This many quotes or end tags are tried as the end of one value, which keeps the work linear.
const MOST_TRIES: usize = 8;

/// How far ahead the end tag of a first child, or the end of a line, is looked for.
const LOOKAHEAD: usize = 16 << 10;

#[derive(Clone, Copy)]
pub(super) struct Lenient<'a>(pub(super) &'a str);

/// The attributes of a start tag.
pub(super) struct Tag {
    /// Each name and its value.
    pub(super) attributes: SmallVec<[(Range<usize>, Range<usize>); 8]>,
    /// Past its `>`, or where it breaks off.
    pub(super) end: usize,
    pub(super) is_self_closed: bool,
}

/// The lead bytes of typographic quotes and of the no-break space are left out.
#[inline]
pub(super) fn is_name_byte(byte: u8) -> bool {
    const TABLE: &[bool; 256] = &{
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            let byte = index as u8;
            table[index] = byte.is_ascii_alphanumeric()
                || matches!(byte, b'_' | b'-' | b'.' | 0x80..=0xC1 | 0xC3..=0xE1 | 0xE3..);
            index += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

impl<'a> Lenient<'a> {
    /// 0 past the end.
    #[inline]
    pub(super) fn byte(self, at: usize) -> u8 {
        self.0.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline]
    pub(super) fn until(self, from: usize, stop: impl Fn(u8) -> bool) -> usize {
        let rest = self.0.as_bytes().get(from..).unwrap_or_default();
        rest.iter().position(|&byte| stop(byte)).map_or(self.0.len(), |at| from + at)
    }

    /// The offset past the character at `at`.
    #[inline]
    pub(super) fn past_character(self, at: usize) -> usize {
        self.until(at + 1, |byte| byte & 0xC0 != 0x80)
    }

    #[inline]
    pub(super) fn past_space(self, at: usize) -> usize {
        self.until(at, |byte| !byte.is_ascii_whitespace())
    }

    /// The name at `at` with its prefix. It is empty if there is none.
    #[inline]
    pub(super) fn name(self, at: usize) -> &'a str {
        let end = self.until(at, |byte| !is_name_byte(byte) && byte != b':');
        self.0.get(at..end).unwrap_or_default()
    }

    pub(super) fn find(self, from: usize, word: &str) -> Option<usize> {
        Some(from + memmem::find(self.0.as_bytes().get(from..)?, word.as_bytes())?)
    }

    /// The value that is given to the name which ends at `name_end`, with or without `=` and quotes.
    pub(super) fn value_after(self, name_end: usize) -> Option<Range<usize>> {
        let sign = self.past_space(name_end);
        let start = self.until(sign, |byte| byte != b'=' && !byte.is_ascii_whitespace());
        let is_quoted = matches!(self.byte(start), b'"' | b'\'');
        let is_curly = self.0[start..].starts_with(CURLY_QUOTES);
        (start > sign || is_quoted || is_curly).then(|| self.value_at(start))
    }

    /// The value that begins at `start`, inside any quotes.
    pub(super) fn value_at(self, start: usize) -> Range<usize> {
        match self.byte(start) {
            quote @ (b'"' | b'\'') => start + 1..self.closing_quote(start + 1, quote),
            _ => start..self.unquoted_end(start),
        }
    }

    fn closing_quote(self, from: usize, quote: u8) -> usize {
        let quotes = memchr::memchr_iter(quote, &self.0.as_bytes()[from..]).map(|at| from + at);
        let mut quotes = quotes.take(MOST_TRIES).peekable();
        let first = quotes.peek().copied();
        let closing = quotes.find(|&at| self.ends_value(at, quote));
        // With none that fits, the rest of the line may well be part of the value.
        closing.unwrap_or_else(|| first.map_or(self.0.len(), |at| self.line_end(at)))
    }

    /// Whether the `quote` at `at` is followed by what follows a value.
    fn ends_value(self, at: usize, quote: u8) -> bool {
        let fits = match self.byte(at + 1) {
            b'/' | b'?' => self.byte(at + 2) == b'>',
            b'>' | b',' | b'}' => true,
            byte => byte.is_ascii_whitespace() || at + 1 == self.0.len(),
        };
        let next = self.until(at + 1, |byte| byte == quote || matches!(byte, b'\n' | b'\r'));
        let between = &self.0[at + 1..next];
        let opens_another = between.trim_end().ends_with(['=', ':', ',']);
        let is_in_later_markup = between.contains('>') && between.contains('<');
        fits && (self.byte(next) != quote || opens_another || is_in_later_markup)
    }

    /// Without quotes, a value ends at the next attribute, or with its tag, its text or its line.
    fn unquoted_end(self, start: usize) -> usize {
        let mut at = start;
        loop {
            let next = self.past_space(at);
            let ends = match (self.byte(at), self.byte(at + 1)) {
                (b'\n' | b'\r', _) | (b'<', b'/') | (b'/', b'>') => true,
                (b'"' | b'\'', _) => at > start && self.ends_value(at, self.byte(at)),
                (b' ' | b'\t', _) => self.is_attribute(next),
                _ => at >= self.0.len(),
            };
            if ends {
                return at.min(self.0.len());
            }
            at = self.until(at + 1, |byte| !matches!(byte, b' ' | b'\t') || next == at);
        }
    }

    fn is_attribute(self, at: usize) -> bool {
        let end = at + self.name(at).len();
        end > at && self.byte(end) == b'=' && matches!(self.byte(end + 1), b'"' | b'\'')
    }

    /// It goes only so far, as one line may have any number of values that have lost their quotes.
    fn line_end(self, from: usize) -> usize {
        let most = boundary(self.0, from + LOOKAHEAD);
        memchr::memchr2(b'\n', b'\r', &self.0.as_bytes()[from..most]).map_or(most, |at| from + at)
    }

    /// The rest of a start tag from `at` on. What is no attribute is passed over.
    pub(super) fn tag(self, mut at: usize) -> Tag {
        let mut attributes = SmallVec::new();
        // A value that has lost its quote runs into the next tags, which are read on their own too.
        let mut runaways = 0;
        while at < self.0.len() && !matches!(self.byte(at), b'<' | b'>') && runaways < 2 {
            let name = at..at + self.name(at).len();
            if name.is_empty() {
                at = self.past_character(at);
            } else if let Some(value) = self.value_after(name.end) {
                at = value.end;
                runaways += usize::from(self.0[value.clone()].contains('<'));
                attributes.push((name, value));
            } else {
                at = name.end;
            }
        }
        let is_closed = self.byte(at) == b'>';
        let is_self_closed = is_closed && self.0[..at].ends_with('/');
        Tag { attributes, end: at + usize::from(is_closed), is_self_closed }
    }

    /// The text or the CDATA section that begins the element whose name ends at `name_end`.
    pub(super) fn first_text(self, name_end: usize) -> Range<usize> {
        let tag_end = self.until(name_end, |byte| matches!(byte, b'<' | b'>'));
        let start = self.past_space(tag_end + 1);
        if self.0[start..].starts_with(CDATA_START) {
            let start = start + CDATA_START.len();
            return start..self.until(start, |byte| matches!(byte, b'<' | b']'));
        }
        start..self.until(start, |byte| byte == b'<')
    }

    /// Whether the content from `start` on is child elements, rather than a text that begins with `<`.
    pub(super) fn has_children(self, start: usize) -> bool {
        let open = self.past_space(start);
        let name = if self.byte(open) == b'<' { self.name(open + 1) } else { return false };
        if name.is_empty() {
            return self.0[open..].starts_with("<!--");
        }
        let ahead = &self.0.as_bytes()[open..self.0.len().min(open + LOOKAHEAD)];
        let first_tag = &ahead[..memchr::memchr(b'>', ahead).unwrap_or(0)];
        (first_tag.ends_with(b"/") && first_tag.contains(&b'='))
            || memmem::find(ahead, format!("</{name}").as_bytes()).is_some()
            || (self.0[start..open].contains('\n') && self.byte(open + 1 + name.len()) == b'>')
    }

    /// The `</` that ends the text of the element `name` from `start` on, or else the end.
    pub(super) fn end_of_text(self, name: &str, start: usize) -> usize {
        let mut at = self.past_space(start);
        if self.0[at..].starts_with("<![CDATA[") {
            at = self.find(at, "]]>").unwrap_or(self.0.len());
        }
        let ends = memmem::find_iter(&self.0.as_bytes()[at..], "</").map(|found| at + found);
        let ends: SmallVec<[usize; MOST_TRIES]> = ends.take(MOST_TRIES).collect();
        let is_own = |end: &&usize| {
            let found = self.name(**end + 2);
            found == name || is_near_miss(found, name)
        };
        ends.iter().find(is_own).or(ends.first()).copied().unwrap_or(self.0.len())
    }

    /// The `</` that ends the children of the element `name` from `start` on, or else the end.
    pub(super) fn end_of_children(self, name: &str, start: usize) -> usize {
        let mut depth = 0_usize;
        for open in memchr::memchr_iter(b'<', &self.0.as_bytes()[start..]).map(|at| start + at) {
            if self.byte(open + 1) == b'/' && self.name(open + 2) == name {
                let Some(outer) = depth.checked_sub(1) else { return open };
                depth = outer;
            } else if self.name(open + 1) == name {
                depth += usize::from(!self.tag(open + 1 + name.len()).is_self_closed);
            }
        }
        self.0.len()
    }
}
