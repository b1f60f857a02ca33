//! A stretch of text or a value in pieces, each with what it reads as.

use std::borrow::Cow;
use std::ops::Range;

use crate::parse::lossless::{self, Escape, Site};

#[derive(PartialEq)]
pub(super) enum TokenKind {
    /// Text that reads as it is spelt.
    Literal,
    /// A reference or a line end, with what it reads as.
    Coded(String),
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
    let mut tokens = Vec::new();
    let mut at = range.start;
    while at < range.end {
        let rest = &text[at..range.end];
        let escape = lossless::escape(rest, site);
        let (kind, length) = match escape {
            Some((Escape::Character(c), length)) => (TokenKind::Coded(c.into()), length),
            Some((Escape::Entity, length)) => {
                (TokenKind::Coded(expand(&rest[..length], site)), length)
            }
            Some((Escape::Remark | Escape::Tag, length)) => (TokenKind::Markup, length),
            Some((Escape::CdataStart, length)) => (TokenKind::CdataStart, length),
            Some((Escape::CdataEnd, length)) => (TokenKind::CdataEnd, length),
            None => {
                let next = rest.bytes().skip(1).position(|byte| site.is_special(byte));
                (TokenKind::Literal, next.map_or(rest.len(), |next| next + 1))
            }
        };
        site = escape.map_or(site, |(escape, _)| site.after(escape));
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
    if !written.bytes().any(|byte| site.is_special(byte)) {
        return Cow::Borrowed(written);
    }
    tokens(text, range, site, expand).iter().map(|token| token.value(text)).collect()
}
