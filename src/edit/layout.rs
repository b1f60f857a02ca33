//! Lines and indentation, and a document's habits in them.

use std::cell::OnceCell;
use std::ops::Range;

use super::original::Original;
use crate::parse::lossless::{self, Section, StartTag};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\r', '\n'];

pub(super) fn has_line_end(text: &str) -> bool {
    text.contains(LINE_ENDS)
}

/// The line end that `text` begins with.
pub(super) fn leading_line_end(text: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"].into_iter().find(|it| text.starts_with(it))
}

pub(super) struct Layout<'a> {
    original: &'a Original<'a>,
    text: &'a str,
    line_end: OnceCell<&'static str>,
    step: OnceCell<Option<&'a str>>,
    quote: OnceCell<char>,
    empty_tag_end: OnceCell<&'static str>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(original: &'a Original<'a>) -> Self {
        Self {
            original,
            text: original.text,
            line_end: OnceCell::new(),
            step: OnceCell::new(),
            quote: OnceCell::new(),
            empty_tag_end: OnceCell::new(),
        }
    }

    /// The first line end within the root, or else before it.
    pub(super) fn line_end(&self) -> &'static str {
        self.line_end.get_or_init(|| {
            let first = |text: &str| leading_line_end(&text[text.find(LINE_ENDS)?..]);
            first(&self.text[self.original.range(0).start..]).or(first(self.text)).unwrap_or("\n")
        })
    }

    /// How much further a child is indented than its parent, if any child begins a line.
    pub(super) fn step(&self) -> Option<&'a str> {
        *self.step.get_or_init(|| {
            let steps = (1..self.original.len()).filter_map(|index| {
                self.indent(index)?.strip_prefix(self.indent(self.original.parent(index)?)?)
            });
            steps.clone().find(|step| !step.is_empty()).or(steps.clone().next())
        })
    }

    /// The quote of the first attribute in the document.
    pub(super) fn quote(&self) -> char {
        *self.quote.get_or_init(|| {
            let first = self.tags().find_map(|tag| Some(tag.attributes.first()?.value.end));
            first.map_or('"', |at| self.text.as_bytes()[at].into())
        })
    }

    /// `/>`, after a space if the first empty-element tag has one.
    pub(super) fn empty_tag_end(&self) -> &'static str {
        self.empty_tag_end.get_or_init(|| match self.tags().find(|tag| tag.is_empty) {
            Some(tag) if &self.text[tag.attributes_end()..tag.end] == " />" => " />",
            _ => "/>",
        })
    }

    fn tags(&self) -> impl Iterator<Item = StartTag> {
        (0..self.original.len()).filter_map(|index| self.original.start_tag(index))
    }

    /// The indentation of an element, if it begins its line. The root always counts as doing so.
    pub(super) fn indent(&self, index: usize) -> Option<&'a str> {
        self.indent_at(self.original.range(index).start).or((index == 0).then_some(""))
    }

    pub(super) fn indent_at(&self, at: usize) -> Option<&'a str> {
        let before = self.text[..at].trim_end_matches(BLANKS);
        before.ends_with(LINE_ENDS).then(|| &self.text[before.len()..at])
    }

    fn after_blanks(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(BLANKS).len()
    }

    /// The end of the line, if only blanks and comments lie between `at` and that.
    pub(super) fn end_of_line(&self, at: usize) -> Option<usize> {
        let end = self.after_blanks(self.after_comments(at));
        self.text[end..].starts_with(LINE_ENDS).then_some(end)
    }

    /// The end of the comments that follow `at` on its line.
    fn after_comments(&self, mut at: usize) -> usize {
        while self.text[self.after_blanks(at)..].starts_with(Section::Comment.opener()) {
            at = lossless::markup_at(self.text, self.after_blanks(at)).1;
        }
        at
    }

    /// The comments and processing instructions in `range`, which holds no element.
    fn remarks(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let all = lossless::markup(self.text, range);
        all.filter(|(markup, _)| markup.is_comment_or_instruction()).map(|(_, at)| at).collect()
    }

    /// Where the comments begin that end `range`, with no space between or after them.
    pub(super) fn start_of_touching_comments(&self, range: Range<usize>) -> usize {
        let extend =
            |start, remark: &Range<usize>| if remark.end == start { remark.start } else { start };
        self.remarks(range.clone()).iter().rfold(range.end, extend)
    }

    /// The indentation of the last comment in `range` that begins a line.
    pub(super) fn indent_of_comments(&self, range: Range<usize>) -> Option<&'a str> {
        let mut indents =
            self.remarks(range).into_iter().rev().filter_map(|it| self.indent_at(it.start));
        indents.find(|indent| !indent.is_empty())
    }

    /// Whether only blanks lie in `range`.
    pub(super) fn is_blank_on_one_line(&self, range: Range<usize>) -> bool {
        self.after_blanks(range.start) >= range.end
    }

    /// What goes when `range` is removed: its line if it has one to itself, or else the blanks that
    /// set it apart.
    pub(super) fn with_its_space(&self, range: Range<usize>) -> Range<usize> {
        let before = self.text[..range.start].trim_end_matches(BLANKS).len();
        let after = self.after_blanks(range.end);
        match (self.indent_at(range.start), leading_line_end(&self.text[after..])) {
            (Some(_), Some(line_end)) => before..after + line_end.len(),
            (Some(_), None) => range.start..after,
            (None, line_end) if line_end.is_some() || after > range.end => before..range.end,
            (None, _) => range,
        }
    }

    /// The elements in `range` with the comments beside them, if they have their lines to themselves.
    /// The sibling before them ends at `from`.
    pub(super) fn with_comments_on_its_line(
        &self,
        range: Range<usize>,
        from: usize,
    ) -> Range<usize> {
        let mut start = range.start;
        for remark in self.remarks(from..range.start).into_iter().rev() {
            if !self.is_blank_on_one_line(remark.end..start) {
                break;
            }
            start = remark.start;
        }
        let end = self.after_comments(range.end);
        let rest = &self.text[self.after_blanks(end)..];
        let is_last = rest.is_empty() || rest.starts_with(LINE_ENDS) || rest.starts_with("</");
        if is_last && self.indent_at(start).is_some() { start..end } else { range }
    }

    /// An element on lines of its own, with the comments directly above it and on its line. Its
    /// previous sibling ends at `from`.
    pub(super) fn with_its_comments(&self, index: usize, from: usize) -> Range<usize> {
        let Range { mut start, end } =
            self.with_comments_on_its_line(self.original.range(index), from);
        if self.indent_at(start).is_none() {
            return start..end;
        }
        for remark in self.remarks(from..start).into_iter().rev() {
            let between = self.text[remark.end..start].trim_matches(BLANKS);
            let begins_line = remark.start == 0 || self.indent_at(remark.start).is_some();
            if leading_line_end(between) != Some(between) || !begins_line {
                break;
            }
            start = remark.start;
        }
        start..end
    }
}
