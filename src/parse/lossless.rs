//! Finds the parts of a text as they are spelt, for editing it and for placing reports in it.
//!
//! The scanner has judged the text already, so nothing here does. Each function takes any text, and
//! where that is ill-formed it gives what comes closest.

use std::ops::Range;

use xml_rs::common::is_name_char;

use crate::chars;

const CDATA_START: &str = "<![CDATA[";

fn until(text: &str, from: usize, stop: impl Fn(u8) -> bool) -> usize {
    text.as_bytes()[from..].iter().position(|&byte| stop(byte)).map_or(text.len(), |at| from + at)
}

fn past(text: &str, from: usize, closer: &str) -> usize {
    text[from..].find(closer).map_or(text.len(), |at| from + at + closer.len())
}

fn ends_name(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'<' | b'>' | b'/' | b'=' | b'"' | b'\'')
}

/// What a `<` begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    StartTag,
    EmptyTag,
    EndTag,
    Comment,
    /// Or the XML declaration.
    Instruction,
    Cdata,
    Doctype,
    /// It begins nothing.
    Stray,
}

/// The markup that begins within `range`, in order.
pub(crate) fn markup(
    text: &str,
    range: Range<usize>,
) -> impl Iterator<Item = (Markup, Range<usize>)> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let start = at + memchr::memchr(b'<', text.as_bytes().get(at..range.end.min(text.len()))?)?;
        let (markup, end) = markup_at(text, start);
        at = end;
        Some((markup, start..end))
    })
}

/// The markup whose `<` is at `start`, and its end.
pub(crate) fn markup_at(text: &str, start: usize) -> (Markup, usize) {
    match text.as_bytes()[start + 1..] {
        [b'!', b'-', b'-', ..] => (Markup::Comment, past(text, start + "<!--".len(), "-->")),
        [b'!', b'[', ..] => (Markup::Cdata, past(text, start, "]]>")),
        [b'!', ..] => (Markup::Doctype, end_of_doctype(text, start)),
        [b'?', ..] => (Markup::Instruction, past(text, start + "<?".len(), "?>")),
        [b'/', ..] => (Markup::EndTag, past(text, start, ">")),
        _ if tag_name(text, start).is_empty() => (Markup::Stray, start + 1),
        _ => Attributes::of(text, start).finish(),
    }
}

fn end_of_doctype(text: &str, start: usize) -> usize {
    let mut at = start + "<!".len();
    let mut is_in_subset = false;
    loop {
        at = until(text, at, |byte| b"\"'[]<>".contains(&byte));
        at = match text.as_bytes()[at..] {
            [] => return at,
            [b'>', ..] if !is_in_subset => return at + 1,
            [b'"' | b'\'', ..] => past(text, at + 1, &text[at..=at]),
            [b'<', b'?', ..] | [b'<', b'!', b'-', b'-', ..] => markup_at(text, at).1,
            [bracket @ (b'[' | b']'), ..] => {
                is_in_subset = bracket == b'[';
                at + 1
            }
            _ => at + 1,
        };
    }
}

/// The name in the start tag whose `<` is at `start`.
pub(crate) fn tag_name(text: &str, start: usize) -> Range<usize> {
    start + 1..until(text, start + 1, ends_name)
}

/// The prefix that an attribute of this name declares, if it is a declaration.
pub(crate) fn declared_prefix(name: &str) -> Option<&str> {
    if name == "xmlns" { Some("") } else { name.strip_prefix("xmlns:") }
}

pub(crate) struct Attribute {
    /// Where the white space before it begins.
    pub(crate) start: usize,
    pub(crate) name: Range<usize>,
    /// Inside the quotes.
    pub(crate) value: Range<usize>,
}

/// Those of a start tag, with the namespace declarations.
pub(crate) struct Attributes<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Attributes<'a> {
    pub(crate) fn of(text: &'a str, start: usize) -> Self {
        Self { text, at: tag_name(text, start).end }
    }

    /// Which tag it is, and where it ends or breaks off.
    fn finish(mut self) -> (Markup, usize) {
        self.by_ref().for_each(drop);
        match self.text.as_bytes()[self.at..] {
            [b'/', b'>', ..] => (Markup::EmptyTag, self.at + "/>".len()),
            [b'>', ..] => (Markup::StartTag, self.at + ">".len()),
            _ => (Markup::StartTag, self.at),
        }
    }
}

impl Iterator for Attributes<'_> {
    type Item = Attribute;

    fn next(&mut self) -> Option<Attribute> {
        let Self { text, at: start } = *self;
        let first = until(text, start, |byte| byte > b' ');
        let name = first..until(text, first, ends_name);
        self.at = until(text, name.end, |byte| byte > b' ' && byte != b'=');
        let quote = *text.as_bytes().get(self.at).filter(|byte| b"\"'".contains(byte))?;
        if name.is_empty() || !text[name.end..self.at].contains('=') {
            return None;
        }
        let value = self.at + 1..until(text, self.at + 1, |byte| byte == quote);
        self.at = text.len().min(value.end + 1);
        Some(Attribute { start, name, value })
    }
}

pub(crate) struct StartTag {
    pub(crate) name: Range<usize>,
    pub(crate) attributes: Vec<Attribute>,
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

/// Where text stands.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    #[default]
    Content,
    Cdata,
    /// Between these quotes.
    Value(char),
}

impl Site {
    pub(crate) fn of(text: &str, attribute: &Attribute) -> Self {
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
            (Markup::Comment | Markup::Instruction, length) => Some((Escape::Remark, length)),
            (_, length) => Some((Escape::Tag, length)),
        },
        _ => None,
    }
}

/// `None` for a bare ampersand.
fn reference(rest: &str) -> Option<(Escape, usize)> {
    let (name, length) = reference_name(rest)?;
    let character = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        _ if chars::is_local_name(name) => return Some((Escape::Entity, length)),
        _ => match code(name)? {
            // The halves of a surrogate pair are a defect that may be tolerated.
            high @ 0xD800..0xDC00 => {
                let (second, more) = reference_name(&rest[length..])?;
                let halves = [high as u16, u16::try_from(code(second)?).ok()?];
                return Some((
                    Escape::Character(char::decode_utf16(halves).next()?.ok()?),
                    length + more,
                ));
            }
            code => char::from_u32(code)?,
        },
    };
    Some((Escape::Character(character), length))
}

/// What stands between the `&` that `rest` begins with and its `;`, and the length of it all.
fn reference_name(rest: &str) -> Option<(&str, usize)> {
    let body = rest.strip_prefix('&')?;
    let length = body.find(|c| c != '#' && !is_name_char(c))?;
    body[length..].starts_with(';').then(|| (&body[..length], length + "&;".len()))
}

fn code(name: &str) -> Option<u32> {
    let digits = name.strip_prefix('#')?;
    digits.strip_prefix('x').map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16)).ok()
}
