//! Finds the parts of a text as they are spelt, for editing it and for placing reports in it.
//!
//! Checking the text is the scanner's job, so nothing here reports an error. Each function takes any
//! text, and where that is ill-formed it gives what comes closest.

use std::ops::Range;

use xml_rs::common::is_name_char;

use crate::chars;
use crate::chunk::{Chunk, first_hit};

pub(crate) const CDATA_START: &str = "<![CDATA[";

/// Markup that runs from a fixed opener to a fixed closer, and may hold any `<` or `>` in between.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Section {
    Comment,
    Cdata,
    /// A processing instruction, or the XML declaration.
    Instruction,
}

impl Section {
    /// The section that `bytes` begin with, if any.
    #[inline]
    pub(crate) fn at(bytes: &[u8]) -> Option<Self> {
        let all = [Self::Comment, Self::Cdata, Self::Instruction];
        all.into_iter().find(|section| bytes.starts_with(section.opener().as_bytes()))
    }

    /// The text that identifies it. For CDATA, that is only the beginning of [`CDATA_START`].
    #[inline]
    pub(crate) fn opener(self) -> &'static str {
        match self {
            Self::Comment => "<!--",
            Self::Cdata => "<![",
            Self::Instruction => "<?",
        }
    }

    pub(crate) fn closer(self) -> &'static str {
        match self {
            Self::Comment => "-->",
            Self::Cdata => "]]>",
            Self::Instruction => "?>",
        }
    }

    /// The length of the section of this kind that `bytes` begin with, if they hold its closer.
    pub(crate) fn length(self, bytes: &[u8]) -> Option<usize> {
        let opener = self.opener().len();
        // Each closer ends in `>`. Most sections are too short to repay the setup of a search for all of it.
        let mut ends = memchr::memchr_iter(b'>', &bytes[opener..]).map(|at| opener + at + 1);
        ends.find(|&end| bytes[opener..end].ends_with(self.closer().as_bytes()))
    }
}

/// Searches a tag or a declaration outside its quoted values. It remembers an open quote, so the text
/// may be given in pieces.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Quotes {
    open: Option<u8>,
}

impl Quotes {
    /// Whether the text so far ends inside a quoted value.
    pub(crate) fn is_open(self) -> bool {
        self.open.is_some()
    }

    /// The offset of the first of `stops` in `bytes` that is not quoted.
    #[inline]
    pub(crate) fn find_unquoted(&mut self, bytes: &[u8], stops: &[u8]) -> Option<usize> {
        let is_quote = |byte: &u8| matches!(byte, b'"' | b'\'');
        let mut at = 0;
        loop {
            if let Some(quote) = self.open {
                at += memchr::memchr(quote, &bytes[at..])? + 1;
                self.open = None;
            }
            at += bytes[at..].iter().position(|byte| is_quote(byte) || stops.contains(byte))?;
            if !is_quote(&bytes[at]) {
                return Some(at);
            }
            self.open = Some(bytes[at]);
            at += 1;
        }
    }
}

fn until(text: &str, from: usize, stop: impl Fn(u8) -> bool) -> usize {
    text.as_bytes()[from..].iter().position(|&byte| stop(byte)).map_or(text.len(), |at| from + at)
}

/// The offset of the first `byte` from `from` on, or else the end. It is mostly too near for `memchr`.
#[inline(always)]
fn next_byte(bytes: &[u8], from: usize, byte: u8) -> usize {
    first_hit(bytes, from, |chunk| chunk.any_of([byte], false))
}

#[inline(always)]
fn name_end(text: &str, from: usize) -> usize {
    first_hit(text.as_bytes(), from, |chunk: Chunk| chunk.any_of(*b" <>/=\"'", true))
}

/// What a `<` begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    StartTag,
    EmptyTag,
    EndTag,
    Section(Section),
    Doctype,
    /// It begins nothing.
    Stray,
}

impl Markup {
    pub(crate) fn is_comment_or_instruction(self) -> bool {
        matches!(self, Self::Section(Section::Comment | Section::Instruction))
    }
}

/// The markup that begins within `range`, in order.
pub(crate) fn markup(
    text: &str,
    range: Range<usize>,
) -> impl Iterator<Item = (Markup, Range<usize>)> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let bytes = &text.as_bytes()[..range.end.min(text.len())];
        let start = Some(next_byte(bytes, at, b'<')).filter(|&start| start < bytes.len())?;
        let (markup, end) = markup_at(text, start);
        at = end;
        Some((markup, start..end))
    })
}

/// The markup whose `<` is at `start`, and its end.
#[inline]
pub(crate) fn markup_at(text: &str, start: usize) -> (Markup, usize) {
    let rest = &text.as_bytes()[start..];
    match rest[1..] {
        [b'/', ..] => {
            let close = next_byte(text.as_bytes(), start, b'>');
            (Markup::EndTag, text.len().min(close + 1))
        }
        [b'!' | b'?', ..] => match Section::at(rest) {
            Some(section) => {
                (Markup::Section(section), start + section.length(rest).unwrap_or(rest.len()))
            }
            None => (Markup::Doctype, end_of_doctype(text, start)),
        },
        _ => match tag_name(text, start) {
            name if name.is_empty() => (Markup::Stray, start + 1),
            name => Attributes { text, at: name.end }.finish(),
        },
    }
}

fn end_of_doctype(text: &str, start: usize) -> usize {
    let mut at = start + "<!".len();
    let mut is_in_subset = false;
    while let Some(length) = Quotes::default().find_unquoted(&text.as_bytes()[at..], b"[]<>") {
        at += length;
        let rest = &text.as_bytes()[at..];
        at += match (rest[0], Section::at(rest)) {
            (b'>', _) if !is_in_subset => return at + 1,
            (_, Some(section @ (Section::Comment | Section::Instruction))) => {
                section.length(rest).unwrap_or(rest.len())
            }
            (bracket @ (b'[' | b']'), _) => {
                is_in_subset = bracket == b'[';
                1
            }
            _ => 1,
        };
    }
    text.len()
}

/// The end of the start or end tag whose `<` is at `start`, if its brackets, spaces and quotes are
/// well-formed. `is_name` says what counts as a name.
pub(crate) fn well_formed_tag_end(
    text: &str,
    start: usize,
    is_name: impl Fn(&str) -> bool,
) -> Option<usize> {
    let is_end_tag = text[start..].starts_with("</");
    let name = tag_name(text, start + usize::from(is_end_tag));
    if !is_name(&text[name.clone()]) {
        return None;
    }
    let mut end = name.end;
    if !is_end_tag {
        for attribute in Attributes::of(text, start) {
            if !attribute.is_well_formed(text) || !is_name(&text[attribute.name]) {
                return None;
            }
            end = attribute.value.end + 1;
        }
    }
    let close = until(text, end, |byte| !byte.is_ascii_whitespace());
    match text.as_bytes()[close..] {
        [b'>', ..] => Some(close + ">".len()),
        [b'/', b'>', ..] if !is_end_tag => Some(close + "/>".len()),
        _ => None,
    }
}

/// The name in the start tag whose `<` is at `start`.
#[inline]
pub(crate) fn tag_name(text: &str, start: usize) -> Range<usize> {
    start + 1..name_end(text, start + 1)
}

/// The name in the last tag of the element whose `<` is at `start`, if the text has that tag. For an
/// empty-element tag, it is the name in that.
pub(crate) fn end_tag_name(text: &str, start: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    for (markup, tag) in markup(text, start..text.len()) {
        match markup {
            Markup::EmptyTag if depth == 0 => return Some(tag_name(text, tag.start)),
            Markup::EndTag if depth <= 1 => return Some(tag_name(text, tag.start + 1)),
            Markup::EndTag => depth -= 1,
            Markup::StartTag => depth += 1,
            _ => {}
        }
    }
    None
}

/// The prefix that an attribute of this name declares, if it is a declaration.
pub(crate) fn declared_prefix(name: &str) -> Option<&str> {
    if name == "xmlns" { Some("") } else { name.strip_prefix("xmlns:") }
}

pub(crate) struct AttributeRanges {
    /// Where the white space before it begins.
    pub(crate) start: usize,
    pub(crate) name: Range<usize>,
    /// Inside the quotes.
    pub(crate) value: Range<usize>,
}

impl AttributeRanges {
    /// Whether it follows white space, has one `=`, and has a closed value without a `<`.
    fn is_well_formed(&self, text: &str) -> bool {
        let space = &text[self.start..self.name.start];
        let equals = &text[self.name.end..self.value.start - 1];
        let is_spaced = !space.is_empty() && space.trim_ascii().is_empty();
        let is_closed = self.value.end < text.len();
        is_spaced
            && equals.trim_ascii() == "="
            && is_closed
            && !text[self.value.clone()].contains('<')
    }
}

/// The attributes of a start tag, with the namespace declarations.
pub(crate) struct Attributes<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Attributes<'a> {
    pub(crate) fn of(text: &'a str, start: usize) -> Self {
        Self { text, at: tag_name(text, start).end }
    }

    /// Which tag it is, and where it ends or breaks off.
    #[inline]
    fn finish(mut self) -> (Markup, usize) {
        while self.text.as_bytes().get(self.at) != Some(&b'>') && self.next().is_some() {}
        match self.text.as_bytes()[self.at..] {
            [b'/', b'>', ..] => (Markup::EmptyTag, self.at + "/>".len()),
            [b'>', ..] => (Markup::StartTag, self.at + ">".len()),
            _ => (Markup::StartTag, self.at),
        }
    }
}

impl Iterator for Attributes<'_> {
    type Item = AttributeRanges;

    #[inline]
    fn next(&mut self) -> Option<AttributeRanges> {
        let Self { text, at: start } = *self;
        let first = until(text, start, |byte| byte > b' ');
        let name = first..name_end(text, first);
        self.at = until(text, name.end, |byte| byte > b' ' && byte != b'=');
        let quote = *text.as_bytes().get(self.at).filter(|byte| b"\"'".contains(byte))?;
        let between = &text.as_bytes()[name.end..self.at];
        let has_sign = between == b"=" || between.contains(&b'=');
        if name.is_empty() || !has_sign {
            return None;
        }
        let from = self.at + 1;
        let value = from..next_byte(text.as_bytes(), from, quote);
        self.at = text.len().min(value.end + 1);
        Some(AttributeRanges { start, name, value })
    }
}

pub(crate) struct StartTag {
    pub(crate) name: Range<usize>,
    pub(crate) attributes: Vec<AttributeRanges>,
    /// After its `>`.
    pub(crate) end: usize,
    pub(crate) is_empty: bool,
}

impl StartTag {
    pub(crate) fn at(text: &str, start: usize) -> Self {
        let mut rest = Attributes::of(text, start);
        let attributes = rest.by_ref().collect();
        let (markup, end) = rest.finish();
        Self { name: tag_name(text, start), attributes, end, is_empty: markup == Markup::EmptyTag }
    }

    /// After the last attribute, or else the name.
    pub(crate) fn attributes_end(&self) -> usize {
        self.attributes.last().map_or(self.name.end, |last| last.value.end + 1)
    }

    /// What lies between this tag and the end tag, which ends at `end`.
    pub(crate) fn content(&self, text: &str, end: usize) -> Range<usize> {
        let close = (!self.is_empty).then(|| text[..end].rfind('<')).flatten();
        self.end..close.unwrap_or(self.end)
    }
}

/// The kind of place that holds a text, which decides what is special in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    #[default]
    Content,
    Cdata,
    /// Between these quotes.
    Value(char),
}

impl Site {
    pub(crate) fn of(text: &str, attribute: &AttributeRanges) -> Self {
        Self::Value(text.as_bytes()[attribute.value.end].into())
    }

    /// Whether `byte` may begin an [`Escape`] here.
    pub(crate) fn is_special(self, byte: u8) -> bool {
        match self {
            Self::Content => matches!(byte, b'<' | b'&' | b'\r'),
            Self::Cdata => matches!(byte, b']' | b'\r'),
            Self::Value(_) => matches!(byte, b'&' | b'\r' | b'\n' | b'\t'),
        }
    }

    /// The site of what follows `escape`.
    pub(crate) fn after(self, escape: Escape) -> Self {
        match escape {
            Escape::CdataStart => Self::Cdata,
            Escape::CdataEnd => Self::Content,
            _ => self,
        }
    }
}

/// A part of a text or a value that does not read as it is spelt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Escape {
    /// A reference or a line end that reads as this.
    Character(char),
    /// A reference that XML does not define by itself.
    Entity,
    /// A comment or a processing instruction.
    Remark,
    CdataStart,
    CdataEnd,
    Tag,
}

/// The escape that `rest` begins with, if it does, and its length.
pub(crate) fn escape(rest: &str, site: Site) -> Option<(Escape, usize)> {
    let line_end = Escape::Character(if matches!(site, Site::Value(_)) { ' ' } else { '\n' });
    match (rest.as_bytes(), site) {
        ([b'\r', b'\n', ..], _) => Some((line_end, 2)),
        ([b'\r', ..], _) | ([b'\n' | b'\t', ..], Site::Value(_)) => Some((line_end, 1)),
        ([b']', b']', b'>', ..], Site::Cdata) => Some((Escape::CdataEnd, 3)),
        ([b'&', ..], Site::Content | Site::Value(_)) => reference(rest),
        ([b'<', ..], Site::Content) if rest.starts_with(CDATA_START) => {
            Some((Escape::CdataStart, CDATA_START.len()))
        }
        ([b'<', ..], Site::Content) => match markup_at(rest, 0) {
            (markup, length) if markup.is_comment_or_instruction() => {
                Some((Escape::Remark, length))
            }
            (_, length) => Some((Escape::Tag, length)),
        },
        _ => None,
    }
}

/// `None` for a bare ampersand.
fn reference(rest: &str) -> Option<(Escape, usize)> {
    if let Some((character, length)) = chars::predefined_entity(rest.as_bytes()) {
        return Some((Escape::Character(character), length));
    }
    let (name, length) = reference_name(rest)?;
    if chars::is_local_name(name) {
        return Some((Escape::Entity, length));
    }
    let code = chars::reference_code(name)?;
    if let Some(character) = char::from_u32(code) {
        return Some((Escape::Character(character), length));
    }
    // A surrogate pair in two references is a defect that may be tolerated.
    let (second, second_length) = reference_name(&rest[length..])?;
    let character = chars::join_surrogates(code, chars::reference_code(second)?)?;
    Some((Escape::Character(character), length + second_length))
}

/// What appears between the `&` that `rest` begins with and its `;`, and the length of it all.
fn reference_name(rest: &str) -> Option<(&str, usize)> {
    let body = rest.strip_prefix('&')?;
    let length = body.find(|c| c != '#' && !is_name_char(c))?;
    body[length..].starts_with(';').then(|| (&body[..length], length + "&;".len()))
}
