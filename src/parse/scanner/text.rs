//! Runs of text between tags.

use super::{Scanner, Stop, search, syntax};
use crate::parse::event::{At, Piece, Want};

/// Text that is being joined. It stays a slice of the input until a second piece comes.
#[derive(Default)]
struct Joined {
    slice: At,
    is_copied: bool,
}

impl Scanner<'_> {
    /// Scans up to the `<` of the next tag.
    pub(in crate::parse) fn text_run(&mut self, from: usize, want: Want) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let mut at = from;
        self.event.scratch.clear();
        if want != Want::Text {
            // Comments between elements are common, and the space around them needs no joining.
            let end = self.past_remarks(from)?;
            if self.byte(end) == b'<' && !matches!(self.byte(end + 1), b'!' | 0) {
                return self.end_text(from, end, &Joined::default());
            }
        }
        let mut joined = Joined::default();
        let mut start = at;
        loop {
            at = search::far_in_text(bytes, at);
            if self.byte(at) == b']' {
                if bytes[at..].starts_with(b"]]>") {
                    let draft = syntax("`]]>` is not allowed in text", At::new(at, at + 3), "");
                    return self.fail(draft.help("write `]]&gt;`"));
                }
                at += 1;
                continue;
            }
            self.join(&mut joined, start, at);
            at = match (self.byte(at), self.byte(at + 1)) {
                (0, _) => {
                    self.end_text(from, at, &joined);
                    return self.more("", from);
                }
                (b'&', _) => self.text_reference(from, at, &mut joined)?,
                (_, b'!') if self.looking_at(at, "<![CDATA[", "a tag")? => {
                    let Some(end) = search::closer(bytes, at + 9, b"]]>") else {
                        return self.more("a CDATA section", at);
                    };
                    self.join(&mut joined, at + 9, end);
                    end + 3
                }
                (_, b'!' | b'?') => self.remark(at)?,
                (_, 0) => return self.more("a tag", at),
                _ => return self.end_text(from, at, &joined),
            };
            start = at;
        }
    }

    fn text_reference(&mut self, from: usize, at: usize, joined: &mut Joined) -> Option<usize> {
        let (reference, end) = self.reference(at)?;
        if self.rules.defers(reference) {
            self.end_text(from, at, joined);
            return self.halt(Stop::Entity(At::new(at, end)));
        }
        self.copy(joined);
        self.expand(reference, At::new(at, end))?;
        Some(end)
    }

    fn end_text(&mut self, from: usize, end: usize, joined: &Joined) -> Option<usize> {
        self.event.text_at = At::new(from, end);
        self.event.text = if joined.is_copied {
            Piece::of_scratch(&self.event.scratch, 0)
        } else {
            Piece::of_window(joined.slice.start, joined.slice.end)
        };
        Some(end)
    }

    fn copy(&mut self, joined: &mut Joined) {
        if !joined.is_copied {
            self.event.scratch.push_str(&self.text[joined.slice.start..joined.slice.end]);
            joined.is_copied = true;
        }
    }

    /// Adds `start..end`, with each CRLF and lone CR as LF.
    fn join(&mut self, joined: &mut Joined, start: usize, end: usize) {
        if start == end {
            return;
        }
        let mut rest = &self.text[start..end];
        let has_returns = self.has_returns;
        let next_return =
            |text: &str| has_returns.then(|| memchr::memchr(b'\r', text.as_bytes()))?;
        let mut found = next_return(rest);
        if found.is_none() && !joined.is_copied && joined.slice.start == joined.slice.end {
            joined.slice = At::new(start, end);
            return;
        }
        self.copy(joined);
        while let Some(at) = found {
            self.event.scratch.push_str(&rest[..at]);
            rest = &rest[at + 1..];
            if !rest.starts_with('\n') {
                self.event.scratch.push('\n');
            }
            found = next_return(rest);
        }
        self.event.scratch.push_str(rest);
    }
}
