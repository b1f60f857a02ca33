//! Reads the tokens of a DOCTYPE one by one.

use crate::chars::is_space;
use crate::parse::error::{Expected, Scan, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;
use crate::parse::scanner::lexer::{Lexer, unfinished};

/// The identifiers of an external entity. Only a notation may have an empty `system`.
#[cfg_attr(not(feature = "schema"), expect(dead_code, reason = "a load opens nothing"))]
pub(crate) struct ExternalId<'a> {
    pub(crate) public: Option<&'a str>,
    pub(crate) system: &'a str,
}

pub(super) struct Tokens<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) at: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn peek(&self) -> u8 {
        self.lexer.byte(self.at)
    }

    pub(super) fn expected<T>(&self, what: Expected) -> Scan<T> {
        self.lexer.expected(what, self.at, Within::Doctype)
    }

    pub(super) fn eat(&mut self, word: &str) -> Scan<bool> {
        let is_there = self.lexer.looking_at(self.at, word, Within::Doctype)?;
        self.at += if is_there { word.len() } else { 0 };
        Ok(is_there)
    }

    pub(super) fn require(&mut self, word: &'static str) -> Scan<()> {
        if self.eat(word)? { Ok(()) } else { self.expected(Expected::Token(word)) }
    }

    pub(super) fn any_space(&mut self) -> bool {
        let is_there = is_space(self.peek());
        self.at = self.lexer.skip_space(self.at);
        is_there
    }

    pub(super) fn space(&mut self) -> Scan<()> {
        if self.any_space() { Ok(()) } else { self.expected(Expected::Space) }
    }

    /// Eats `word` if it is there, and then the space that must follow it.
    pub(super) fn keyword(&mut self, word: &str) -> Scan<bool> {
        if self.eat(word)? { self.space().map(|()| true) } else { Ok(false) }
    }

    /// Ends the declaration that begins at `start`.
    pub(super) fn close(&mut self, start: usize) -> Scan<()> {
        self.any_space();
        if matches!(self.peek(), b'<' | b']') {
            let keyword = RawSpan::new(start, self.lexer.past_name_characters(start + 2));
            let error = self
                .lexer
                .error(SyntaxErrorKind::UnclosedDeclaration, RawSpan::new(self.at, self.at + 1));
            return Err(error.related(keyword, self.lexer.slice(keyword)));
        }
        self.require(">")
    }

    pub(super) fn take(&mut self, end: usize) -> &'a str {
        let taken = &self.lexer.0[self.at..end];
        self.at = end;
        taken
    }

    pub(super) fn qualified_name(&mut self) -> Scan<&'a str> {
        let (name, _) = self.lexer.qualified_name(self.at, Within::Doctype)?;
        Ok(self.take(name.end))
    }

    pub(super) fn plain_name(&mut self) -> Scan<&'a str> {
        let name = self.lexer.plain_name(self.at, Within::Doctype)?;
        Ok(self.take(name.end))
    }

    /// The inside of a quoted literal.
    pub(super) fn literal(&mut self) -> Scan<RawSpan> {
        let quote @ (b'"' | b'\'') = self.peek() else { return self.expected(Expected::Literal) };
        let start = self.at + 1;
        let Some(length) = memchr::memchr(quote, &self.lexer.0.as_bytes()[start..]) else {
            return unfinished(Within::Doctype, self.at);
        };
        self.at = start + length + 1;
        Ok(RawSpan::new(start, start + length))
    }

    pub(super) fn external_id(&mut self, is_notation: bool) -> Scan<ExternalId<'a>> {
        let mut public = None;
        if self.keyword("PUBLIC")? {
            let id = self.literal()?;
            let is_allowed =
                |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
            if let Some(bad) = self.lexer.slice(id).find(|c| !is_allowed(c)) {
                self.at = id.start + bad;
                return self.expected(Expected::PublicIdCharacter);
            }
            public = Some(&self.lexer.0[id.start..id.end]);
            if is_notation && self.lexer.byte(self.lexer.skip_space(self.at)) == b'>' {
                return Ok(ExternalId { public, system: "" });
            }
        } else if !self.eat("SYSTEM")? {
            return self.expected(Expected::ExternalId);
        }
        self.space()?;
        let system = self.literal()?;
        Ok(ExternalId { public, system: &self.lexer.0[system.start..system.end] })
    }
}
