//! The small pieces of XML: white space, names, comments and processing instructions.

use xml_rs::common::{is_name_char, is_name_start_char};

use super::search;
use crate::chars::{is_space, is_space_char};
use crate::parse::error::{Expected, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::raw_span::RawSpan;

/// The window, or the text of an entity.
#[derive(Clone, Copy)]
pub(in crate::parse) struct Lexer<'a>(pub(in crate::parse) &'a str);

impl<'a> Lexer<'a> {
    /// The byte at `at`, or 0 past the end. A tolerated NUL gives 1, like another control character.
    #[inline]
    pub(in crate::parse) fn byte(self, at: usize) -> u8 {
        self.0.as_bytes().get(at).map_or(0, |&byte| byte.max(1))
    }

    #[inline]
    pub(in crate::parse) fn slice(self, at: RawSpan) -> &'a str {
        &self.0[at.start..at.end]
    }

    #[inline]
    pub(in crate::parse) fn skip_space(self, at: usize) -> usize {
        search::past_space(self.0.as_bytes(), at)
    }

    /// Whether `word` is at `at`. It is unfinished if the text ends before that is clear.
    #[inline]
    pub(in crate::parse) fn looking_at(self, at: usize, word: &str, within: Within) -> Scan<bool> {
        let rest = &self.0.as_bytes()[at..];
        match rest.get(..word.len()) {
            Some(found) => Ok(found == word.as_bytes()),
            None if word.as_bytes().starts_with(rest) => unfinished(within, at),
            None => Ok(false),
        }
    }

    /// The end of the name characters from `at` on, colons included.
    pub(in crate::parse) fn past_name_characters(self, at: usize) -> usize {
        let mut at = search::past_ascii_name(self.0.as_bytes(), at);
        while self.byte(at) == b':' {
            at = search::past_ascii_name(self.0.as_bytes(), at + 1);
        }
        if self.byte(at).is_ascii() {
            return at;
        }
        self.0[at..].find(|c| !is_name_char(c)).map_or(self.0.len(), |length| at + length)
    }

    pub(super) fn starts_name(self, at: usize) -> bool {
        self.byte(at).is_ascii_alphabetic() || self.0[at..].starts_with(is_name_start_char)
    }

    /// The name at `at`, which something must follow.
    pub(in crate::parse) fn any_name(self, at: usize, within: Within) -> Scan<RawSpan> {
        if !self.starts_name(at) {
            return self.expected(Expected::Name, at, within);
        }
        let end = self.past_name_characters(at);
        if end == self.0.len() { unfinished(within, at) } else { Ok(RawSpan::new(at, end)) }
    }

    /// A name that may have a prefix, and the length of that prefix with its colon.
    #[inline(always)]
    pub(in crate::parse) fn qualified_name(
        self,
        at: usize,
        within: Within,
    ) -> Scan<(RawSpan, u32)> {
        match search::short_name(self.0.as_bytes(), at) {
            Some((prefix, length)) => Ok((RawSpan::new(at, at + length), prefix)),
            None => self.any_qualified_name(at, within),
        }
    }

    #[inline(never)]
    fn any_qualified_name(self, at: usize, within: Within) -> Scan<(RawSpan, u32)> {
        let place = self.any_name(at, within)?;
        let name = self.slice(place);
        let Some(colon) = name.bytes().position(|byte| byte == b':') else { return Ok((place, 0)) };
        let local = &name[colon + 1..];
        let is_well_formed =
            colon > 0 && local.starts_with(is_name_start_char) && !local.contains(':');
        match u32::try_from(colon + 1) {
            Ok(prefix) if is_well_formed => Ok((place, prefix)),
            _ => Err(self.error(SyntaxErrorKind::BadQualifiedName, place)),
        }
    }

    /// The name of an entity, a notation or a processing instruction.
    pub(in crate::parse) fn plain_name(self, at: usize, within: Within) -> Scan<RawSpan> {
        let name = self.any_name(at, within)?;
        if self.slice(name).contains(':') {
            return Err(self.error(SyntaxErrorKind::ColonInName, name));
        }
        Ok(name)
    }

    /// The start of the value after the attribute's `name`, and its quote.
    #[inline(always)]
    pub(super) fn equals(self, name: RawSpan) -> Scan<(usize, u8)> {
        match self.0.as_bytes().get(name.end..) {
            Some(&[b'=', quote @ (b'"' | b'\''), ..]) => Ok((name.end + 2, quote)),
            _ => self.spaced_equals(name),
        }
    }

    #[inline(never)]
    fn spaced_equals(self, name: RawSpan) -> Scan<(usize, u8)> {
        let equals = self.skip_space(name.end);
        if self.byte(equals) != b'=' {
            self.character(equals, Within::Tag)?;
            return Err(self.error(SyntaxErrorKind::AttributeWithoutValue, name));
        }
        let open = self.skip_space(equals + 1);
        let quote @ (b'"' | b'\'') = self.byte(open) else {
            let kind = SyntaxErrorKind::UnquotedValue(self.slice(name).to_owned());
            return Err(self.error(kind, self.character(open, Within::Tag)?));
        };
        Ok((open + 1, quote))
    }

    /// Skips white space, comments and processing instructions.
    pub(in crate::parse) fn past_misc(self, mut at: usize) -> Scan<usize> {
        loop {
            at = search::past_indentation(self.0.as_bytes(), at);
            match (self.byte(at), self.byte(at + 1), self.byte(at + 2)) {
                (b'<', b'?', _) | (b'<', b'!', b'-') => at = self.comment_or_instruction(at)?,
                _ => return Ok(at),
            }
        }
    }

    pub(super) fn comment_or_instruction(self, at: usize) -> Scan<usize> {
        if self.byte(at + 1) == b'?' {
            return self.instruction(at);
        } else if !self.looking_at(at, "<!--", Within::Comment)? {
            return self.unknown_markup(at);
        }
        match search::closer(self.0.as_bytes(), at + 4, b"--") {
            Some(end) if self.byte(end + 2) == b'>' => Ok(end + 3),
            Some(end) if self.byte(end + 2) != 0 => {
                let error =
                    self.error(SyntaxErrorKind::DashesInComment, RawSpan::new(end, end + 2));
                Err(error.related(RawSpan::new(at, at + 4), ""))
            }
            _ => unfinished(Within::Comment, at),
        }
    }

    fn instruction(self, at: usize) -> Scan<usize> {
        let closer = search::closer(self.0.as_bytes(), self.instruction_target(at)?, b"?>");
        closer.map_or_else(|| unfinished(Within::Instruction, at), |closer| Ok(closer + 2))
    }

    /// Checks the target of the processing instruction at `at`, and returns its end.
    pub(in crate::parse) fn instruction_target(self, at: usize) -> Scan<usize> {
        let target = self.plain_name(at + 2, Within::Instruction)?;
        let end = target.end;
        if self.slice(target).eq_ignore_ascii_case("xml") {
            let kind = match self.slice(target) {
                "xml" if at == 0 && self.byte(end) == b'?' => {
                    SyntaxErrorKind::DeclarationWithoutVersion
                }
                "xml" => SyntaxErrorKind::LateDeclaration,
                _ => SyntaxErrorKind::UpperCaseDeclaration,
            };
            return Err(self.error(kind, RawSpan::new(at, end)));
        }
        if !is_space(self.byte(end)) && !self.looking_at(end, "?>", Within::Instruction)? {
            return self.expected(Expected::EndOfTarget, end, Within::Instruction);
        }
        Ok(end)
    }

    /// The error for a `<!` that begins nothing that may appear at `at`.
    #[cold]
    pub(super) fn unknown_markup<T>(self, at: usize) -> Scan<T> {
        for (opener, kind) in [
            ("<!DOCTYPE", SyntaxErrorKind::MisplacedDoctype),
            ("<![CDATA[", SyntaxErrorKind::MisplacedCdata),
            ("<!doctype", SyntaxErrorKind::HtmlDoctype),
        ] {
            if self.looking_at(at, opener, Within::Tag)? {
                return Err(self.error(kind, RawSpan::new(at, at + opener.len())));
            }
        }
        Err(self.error(SyntaxErrorKind::UnknownMarkup, RawSpan::new(at, at + 2)))
    }

    /// The place of the character at `at`, unless the text ends there.
    pub(in crate::parse) fn character(self, at: usize, within: Within) -> Scan<RawSpan> {
        match self.0[at..].chars().next() {
            Some(c) => Ok(RawSpan::new(at, at + c.len_utf8())),
            None => unfinished(within, self.0.trim_end_matches(is_space_char).len()),
        }
    }

    #[cold]
    pub(in crate::parse) fn expected<T>(
        self,
        what: Expected,
        at: usize,
        within: Within,
    ) -> Scan<T> {
        Err(self.error(SyntaxErrorKind::Expected(what, within), self.character(at, within)?))
    }

    #[cold]
    pub(in crate::parse) fn error(self, kind: SyntaxErrorKind, at: RawSpan) -> Box<SyntaxError> {
        SyntaxError::new(kind, at, self.slice(at))
    }
}

/// The text has run out within something that begins at `since`.
#[cold]
pub(in crate::parse) fn unfinished<T>(within: Within, since: usize) -> Scan<T> {
    Err(SyntaxError::new(SyntaxErrorKind::Unfinished(within), RawSpan::new(since, since), ""))
}
