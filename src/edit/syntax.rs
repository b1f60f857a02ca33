//! Finds the parts of tags and text as they are spelt, in XML that is known to be well-formed.

use std::borrow::Cow;
use std::ops::Range;

use xml_rs::common::is_name_char;

use crate::chars;

pub(super) struct StartTag {
    pub(super) name: Range<usize>,
    /// With the namespace declarations.
    pub(super) attributes: Vec<Attribute>,
    /// After its `>`.
    pub(super) end: usize,
    pub(super) is_empty: bool,
}

pub(super) struct Attribute {
    /// Where the white space before it begins.
    pub(super) start: usize,
    pub(super) name: Range<usize>,
    /// Inside the quotes.
    pub(super) value: Range<usize>,
}

fn find_byte(text: &str, from: usize, is_it: impl Fn(u8) -> bool) -> usize {
    text.as_bytes()[from..].iter().position(|&it| is_it(it)).map_or(text.len(), |at| from + at)
}

/// The name in the start tag whose `<` is at `start`.
pub(super) fn tag_name(text: &str, start: usize) -> Range<usize> {
    start + 1..find_byte(text, start, |it| chars::is_space(it) || it == b'/' || it == b'>')
}

/// The prefix that an attribute of this name declares, if it is a declaration.
pub(super) fn declared_prefix(name: &str) -> Option<&str> {
    if name == "xmlns" { Some("") } else { name.strip_prefix("xmlns:") }
}

impl StartTag {
    pub(super) fn at(text: &str, start: usize) -> Self {
        let (name, mut attributes) = (tag_name(text, start), Vec::new());
        let mut start = name.end;
        loop {
            let first = find_byte(text, start, |it| !chars::is_space(it));
            if let closer @ (b'/' | b'>') = text.as_bytes()[first] {
                let is_empty = closer == b'/';
                return Self { name, attributes, end: first + 1 + usize::from(is_empty), is_empty };
            }
            let name = first..find_byte(text, first, |it| chars::is_space(it) || it == b'=');
            let quote = find_byte(text, name.end, |it| it == b'"' || it == b'\'');
            let end = find_byte(text, quote + 1, |it| it == text.as_bytes()[quote]);
            attributes.push(Attribute { start, name, value: quote + 1..end });
            start = end + 1;
        }
    }

    /// After the last attribute, or else the name.
    pub(super) fn attributes_end(&self) -> usize {
        self.attributes.last().map_or(self.name.end, |last| last.value.end + 1)
    }

    /// What lies between this tag and the end tag, which ends at `end`.
    pub(super) fn content(&self, text: &str, end: usize) -> Range<usize> {
        let close = (!self.is_empty).then(|| text[..end].rfind('<')).flatten();
        self.end..close.unwrap_or(self.end)
    }
}

/// Where text stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Site {
    Content,
    Cdata,
    /// Between these quotes.
    Value(char),
}

impl Site {
    pub(super) fn of(text: &str, attribute: &Attribute) -> Self {
        Self::Value(text.as_bytes()[attribute.value.end].into())
    }
}

#[derive(PartialEq)]
pub(super) enum TokenKind {
    /// Text that reads as it is spelt.
    Literal,
    /// A reference or a line end, with what it reads as.
    Coded(Cow<'static, str>),
    /// A comment, a processing instruction, or an element that reading skips.
    Markup,
    CdataStart,
    CdataEnd,
}

pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) range: Range<usize>,
}

impl Token {
    /// What it reads as.
    pub(super) fn value<'a>(&'a self, text: &'a str) -> &'a str {
        match &self.kind {
            TokenKind::Literal => &text[self.range.clone()],
            TokenKind::Coded(value) => value,
            _ => "",
        }
    }
}

/// Gives the text of a reference that XML does not define by itself.
pub(super) type Expand<'a> = &'a dyn Fn(&str, Site) -> String;

/// Cuts `range`, which holds no element, into tokens.
pub(super) fn tokens(
    text: &str,
    range: Range<usize>,
    mut site: Site,
    expand: Expand,
) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), range.start);
    while at < range.end {
        let rest = &text[at..range.end];
        let (kind, length) = token(rest, site, expand);
        site = match kind {
            TokenKind::CdataStart => Site::Cdata,
            TokenKind::CdataEnd => Site::Content,
            _ => site,
        };
        tokens.push(Token { kind, range: at..at + length });
        at += length;
    }
    tokens
}

/// What `range` reads as.
pub(super) fn decoded<'a>(
    text: &'a str,
    range: Range<usize>,
    site: Site,
    expand: Expand,
) -> Cow<'a, str> {
    let written = &text[range.clone()];
    if !written.bytes().any(|byte| is_special(byte, site)) {
        return Cow::Borrowed(written);
    }
    tokens(text, range, site, expand).iter().map(|token| token.value(text)).collect()
}

fn is_special(byte: u8, site: Site) -> bool {
    match site {
        Site::Content => matches!(byte, b'<' | b'&' | b'\r'),
        Site::Cdata => matches!(byte, b']' | b'\r'),
        Site::Value(_) => matches!(byte, b'&' | b'\r' | b'\n' | b'\t'),
    }
}

fn token(rest: &str, site: Site, expand: Expand) -> (TokenKind, usize) {
    let past = |opener: usize, closer: &str| {
        rest[opener..].find(closer).map_or(rest.len(), |at| opener + at + closer.len())
    };
    let is_value = matches!(site, Site::Value(_));
    let line_end = || TokenKind::Coded(if is_value { " " } else { "\n" }.into());
    let literal = || (TokenKind::Literal, find_byte(rest, 1, |byte| is_special(byte, site)));
    match (rest.as_bytes(), site) {
        ([b'\r', b'\n', ..], _) => (line_end(), 2),
        ([b'\r', ..], _) | ([b'\n' | b'\t', ..], Site::Value(_)) => (line_end(), 1),
        ([b']', b']', b'>', ..], Site::Cdata) => (TokenKind::CdataEnd, 3),
        (_, Site::Cdata) => literal(),
        ([b'<', b'!', b'[', ..], _) => (TokenKind::CdataStart, "<![CDATA[".len()),
        ([b'<', b'!', ..], _) => (TokenKind::Markup, past(4, "-->")),
        ([b'<', b'?', ..], _) => (TokenKind::Markup, past(2, "?>")),
        ([b'&', ..], _) => reference(rest, site, expand).unwrap_or_else(literal),
        _ => literal(),
    }
}

/// `None` for a bare ampersand.
fn reference(rest: &str, site: Site, expand: Expand) -> Option<(TokenKind, usize)> {
    let length_at = |at: usize| {
        let name = rest[at..].strip_prefix('&')?;
        let after = name.trim_start_matches(|c| c == '#' || is_name_char(c));
        after.starts_with(';').then(|| rest.len() - after.len() + 1)
    };
    let mut length = length_at(0)?;
    let value = match &rest[1..length - 1] {
        "amp" => "&".into(),
        "lt" => "<".into(),
        "gt" => ">".into(),
        "quot" => "\"".into(),
        "apos" => "'".into(),
        name => {
            let code = name.strip_prefix('#').and_then(|digits| {
                let hex = digits.strip_prefix('x');
                hex.map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16)).ok()
            });
            if let Some(0xD800..0xDC00) = code {
                length = length_at(length).unwrap_or(length);
            }
            let known = code.and_then(char::from_u32);
            known.map_or_else(|| expand(&rest[..length], site), String::from).into()
        }
    };
    Some((TokenKind::Coded(value), length))
}
