//! Finds the place where a stream can go on after ill-formed XML.
//!
//! The text is not to be trusted, so only brackets and names count. It may arrive in pieces of any size,
//! which changes neither the result nor the work.

use memchr::{memchr, memchr2, memchr2_iter, memrchr};

use super::lossless::{self, Quotes, Section};
use crate::chars;

/// How far the end of a record is looked for past its error and a tag that may begin the next one, and
/// the end of a comment or other section past its start.
const LOOKAHEAD: usize = 1 << 20;
/// So many open elements of a record's name are taken for records that lack their end tags.
const MOST_NESTED: usize = 32;
/// No longer indentation is compared.
const LONGEST_INDENT: usize = 256;

/// Where the stream goes on, as an offset of the window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resync {
    /// The broken record ends here.
    AfterEndTag(usize),
    /// The next record, or the end tag of the parent, begins here.
    AtTag(usize),
    Nowhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TagKind {
    Start,
    Empty,
    End,
    /// A start tag that lacks its `>`.
    CutStart,
    CutEnd,
}

/// The record that the error is in.
struct BrokenRecord {
    start: usize,
    /// The first tag that would follow it, if it turns out to have no end tag.
    successor: Option<usize>,
    /// How many elements with the name of its parent are open in it.
    inner_parents: usize,
}

pub(crate) struct ResyncSearch {
    /// The name of the parent of the records, as it is written. It is empty around roots.
    parent: String,
    start: usize,
    error: usize,
    /// The search gives up at markup past this offset.
    bound: usize,
    /// The markup that is next, and how far its end has been looked for.
    position: usize,
    searched: usize,
    /// In a record, how many elements of its name are open. Otherwise, how many of any name in the parent.
    depth: usize,
    record: Option<BrokenRecord>,
}

impl ResyncSearch {
    /// For an `error` in the step or the record at `start`, where `depth` children of `parent` are open.
    /// A record may take `limit` bytes.
    pub(crate) fn new(
        parent: &str,
        depth: usize,
        start: usize,
        error: usize,
        limit: usize,
    ) -> Self {
        Self {
            parent: parent.to_owned(),
            start,
            error,
            bound: error.saturating_add(limit),
            position: start,
            searched: start,
            depth,
            record: None,
        }
    }

    /// Where the broken record begins, if the error has turned out to be in one.
    pub(crate) fn record_start(&self) -> Option<usize> {
        self.record.as_ref().map(|record| record.start)
    }

    /// Gives `None` if it needs more of `text`, which `is_whole` if no more will come. `is_record` tells
    /// whether records have a local name, and gives `None` if they may have any.
    pub(crate) fn advance(
        &mut self,
        text: &str,
        is_whole: bool,
        is_record: impl Fn(&str) -> Option<bool>,
    ) -> Option<Resync> {
        loop {
            let next = memchr(b'<', &text.as_bytes()[self.position..]);
            self.position = next.map_or(text.len(), |at| self.position + at);
            let open = self.position;
            if open > self.bound || (next.is_none() && is_whole) {
                return Some(self.give_up());
            } else if text.len() - open < "<!--".len() && !is_whole {
                return None;
            } else if let Some(section) = Section::at(&text.as_bytes()[open..]) {
                self.position = self.section_end(text.as_bytes(), is_whole, section)?;
            } else {
                let (kind, end) = self.tag(text.as_bytes(), is_whole)?;
                self.position = end;
                let name_start = open + usize::from(matches!(kind, TagKind::End | TagKind::CutEnd));
                let name = &text[lossless::tag_name(&text[..end], name_start)];
                let tag = FoundTag { kind, name, open, end };
                let found = self.follow(text, &tag, is_record(chars::split_prefix(name).1));
                if found.is_some() {
                    return found;
                }
            }
            self.searched = self.position;
        }
    }

    fn give_up(&self) -> Resync {
        let successor = self.record.as_ref().and_then(|record| record.successor);
        successor.map_or(Resync::Nowhere, Resync::AtTag)
    }

    /// Past the section at the position, or only past its opener if it is not closed before the next.
    fn section_end(&mut self, text: &[u8], is_whole: bool, section: Section) -> Option<usize> {
        let opener = section.opener().as_bytes();
        let content = self.position + opener.len();
        let most = content + LOOKAHEAD;
        let text = &text[..text.len().min(most)];
        let from = self.searched.saturating_sub(opener.len()).max(content);
        for at in memchr2_iter(b'<', b'>', &text[from..]).map(|at| from + at) {
            if text[content..=at].ends_with(section.closer().as_bytes()) {
                return Some(at + 1);
            } else if text[at..].starts_with(opener) {
                return Some(content);
            }
        }
        self.searched = text.len();
        (is_whole || text.len() == most).then_some(content)
    }

    /// The kind and the end of the tag at the position. No tag reaches past the next `<`.
    fn tag(&mut self, text: &[u8], is_whole: bool) -> Option<(TagKind, usize)> {
        let open = self.position;
        let is_end = text[open..].starts_with(b"</");
        let from = self.searched.max(open + 1);
        let stop = memchr2(b'<', if is_end { b'>' } else { b'<' }, &text[from..]);
        self.searched = stop.map_or(text.len(), |at| from + at);
        if stop.is_none() && !is_whole && text.len() <= self.bound {
            return None;
        } else if is_end && text[self.searched..].starts_with(b">") {
            return Some((TagKind::End, self.searched + 1));
        } else if is_end {
            return Some((TagKind::CutEnd, self.searched));
        }
        let tag = &text[open..self.searched];
        let close = Quotes::default().find_unquoted(tag, b">").or_else(|| memrchr(b'>', tag));
        Some(match close {
            Some(close) if tag[close - 1] == b'/' => (TagKind::Empty, open + close + 1),
            Some(close) => (TagKind::Start, open + close + 1),
            None => (TagKind::CutStart, self.searched),
        })
    }

    fn follow(&mut self, text: &str, tag: &FoundTag, is_record: Option<bool>) -> Option<Resync> {
        if tag.name.is_empty() || tag.kind == TagKind::CutEnd {
            return None;
        } else if self.record.is_some() {
            return self.follow_in_record(text, tag, is_record == Some(true));
        }
        let is_past_error = tag.open >= self.error && tag.open > self.start;
        let begins_record = tag.kind != TagKind::End && is_record != Some(false);
        let ends_parent = tag.kind == TagKind::End && tag.name == self.parent;
        if self.depth == 0 && (begins_record || ends_parent) && is_past_error {
            return Some(Resync::AtTag(tag.open));
        } else if self.depth == 0 && ends_parent {
            return Some(Resync::Nowhere);
        } else if self.depth == 0 && begins_record {
            self.record = Some(BrokenRecord { start: tag.open, successor: None, inner_parents: 0 });
            self.depth = 1;
            return (tag.kind == TagKind::Empty).then_some(Resync::AfterEndTag(tag.end));
        }
        self.bound = self.bound.min(self.error.saturating_add(LOOKAHEAD));
        if tag.kind != TagKind::CutStart {
            self.depth = tag.depth_after(self.depth);
        }
        None
    }

    fn follow_in_record(&mut self, text: &str, tag: &FoundTag, is_record: bool) -> Option<Resync> {
        let record = self.record.as_mut()?;
        let is_namesake = tag.name == &text[lossless::tag_name(text, record.start)];
        if tag.kind != TagKind::End && (is_record || is_namesake) {
            let successor = *record.successor.get_or_insert(tag.open);
            self.bound = successor.max(self.error) + LOOKAHEAD;
            let indent = indentation(text, record.start);
            if indent.is_some() && indent == indentation(text, tag.open) {
                return Some(Resync::AtTag(tag.open));
            }
        }
        if is_namesake {
            self.depth = tag.depth_after(self.depth);
        } else if tag.name == self.parent {
            if tag.kind == TagKind::End && record.inner_parents == 0 {
                return Some(Resync::AtTag(record.successor.unwrap_or(tag.open)));
            }
            record.inner_parents = tag.depth_after(record.inner_parents);
        }
        match self.depth {
            0 => Some(Resync::AfterEndTag(tag.end)),
            MOST_NESTED.. => Some(self.give_up()),
            _ => None,
        }
    }
}

struct FoundTag<'a> {
    kind: TagKind,
    name: &'a str,
    open: usize,
    end: usize,
}

impl FoundTag<'_> {
    fn depth_after(&self, depth: usize) -> usize {
        match self.kind {
            TagKind::Start | TagKind::CutStart => depth + 1,
            TagKind::Empty | TagKind::CutEnd => depth,
            TagKind::End => depth.saturating_sub(1),
        }
    }
}

/// The white space between the start of the line and `at`, if there is some and nothing else.
fn indentation(text: &str, at: usize) -> Option<&[u8]> {
    let before = &text.as_bytes()[at.saturating_sub(LONGEST_INDENT)..at];
    let last = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
    let indent = &before[last + 1..];
    (matches!(before[last], b'\n' | b'\r') && !indent.is_empty()).then_some(indent)
}
