//! Names, comments and processing instructions.

use xml_rs::common::{is_name_char, is_name_start_char};

use super::{Scanner, search, syntax};
use crate::chars;
use crate::diagnostic::wording::quoted_value;
use crate::parse::event::At;

impl Scanner<'_> {
    /// The end of the name characters from `at` on, colons included.
    pub(in crate::parse) fn past_name_characters(&self, at: usize) -> usize {
        let mut at = search::past_ascii_name(self.text.as_bytes(), at);
        while self.byte(at) == b':' {
            at = search::past_ascii_name(self.text.as_bytes(), at + 1);
        }
        if self.byte(at).is_ascii() {
            return at;
        }
        self.text[at..].find(|c| !is_name_char(c)).map_or(self.text.len(), |length| at + length)
    }

    pub(super) fn starts_name(&self, at: usize) -> bool {
        self.byte(at).is_ascii_alphabetic() || self.text[at..].starts_with(is_name_start_char)
    }

    /// The end of the name at `at`, which something must follow.
    pub(in crate::parse) fn any_name(&mut self, at: usize, within: &'static str) -> Option<usize> {
        if !self.starts_name(at) {
            return self.expected("a name", at, within);
        }
        let end = self.past_name_characters(at);
        if end == self.text.len() { self.more(within, at) } else { Some(end) }
    }

    /// The end of a name that may have a prefix, and the length of that prefix with its colon.
    pub(in crate::parse) fn qualified_name(
        &mut self,
        at: usize,
        within: &'static str,
    ) -> Option<(usize, u32)> {
        let end = self.any_name(at, within)?;
        let name = &self.text[at..end];
        let Some(colon) = name.bytes().position(|byte| byte == b':') else { return Some((end, 0)) };
        let local = &name[colon + 1..];
        let is_sound =
            colon > 0 && local.starts_with(is_name_start_char) && !local.bytes().any(|b| b == b':');
        match u32::try_from(colon + 1) {
            Ok(prefix) if is_sound => Some((end, prefix)),
            _ => {
                let message = format!("{} is not a valid name", quoted_value(name));
                let help =
                    "a name has at most one colon, between a prefix and a name: `prefix:name`";
                self.fail(syntax(message, At::new(at, end), "").help(help))
            }
        }
    }

    /// The end of the name of an entity, a notation or a processing instruction.
    pub(in crate::parse) fn plain_name(
        &mut self,
        at: usize,
        within: &'static str,
    ) -> Option<usize> {
        let end = self.any_name(at, within)?;
        let name = &self.text[at..end];
        if name.contains(':') {
            let message = format!("the name {} must not hold a colon", quoted_value(name));
            return self.fail(syntax(message, At::new(at, end), ""));
        }
        Some(end)
    }

    /// Skips white space, comments and processing instructions.
    pub(in crate::parse) fn past_remarks(&mut self, mut at: usize) -> Option<usize> {
        loop {
            at = search::past_indentation(self.text.as_bytes(), at);
            match (self.byte(at), self.byte(at + 1), self.byte(at + 2)) {
                (b'<', b'?', _) | (b'<', b'!', b'-') => at = self.remark(at)?,
                _ => return Some(at),
            }
        }
    }

    /// Skips the comment or processing instruction at `at`.
    pub(super) fn remark(&mut self, at: usize) -> Option<usize> {
        if self.byte(at + 1) == b'?' {
            self.instruction(at)
        } else if self.looking_at(at, "<!--", "a comment")? {
            self.comment(at)
        } else {
            self.unknown_markup(at)
        }
    }

    fn comment(&mut self, at: usize) -> Option<usize> {
        match search::closer(self.text.as_bytes(), at + 4, b"--") {
            Some(end) if self.byte(end + 2) == b'>' => Some(end + 3),
            Some(end) if self.byte(end + 2) != 0 => self.fail(
                syntax("`--` is not allowed inside a comment", At::new(end, end + 2), "")
                    .label(At::new(at, at + 4).relative(), "the comment begins here")
                    .help("write `- -`, or end the comment with `-->`; comments do not nest"),
            ),
            _ => self.more("a comment", at),
        }
    }

    fn instruction(&mut self, at: usize) -> Option<usize> {
        const WITHIN: &str = "a processing instruction";
        let name_end = self.plain_name(at + 2, WITHIN)?;
        if self.text[at + 2..name_end].eq_ignore_ascii_case("xml") {
            return self.late_declaration(At::new(at, name_end));
        }
        if !chars::is_space(self.byte(name_end)) && !self.looking_at(name_end, "?>", WITHIN)? {
            return self.expected("a space or `?>`", name_end, WITHIN);
        }
        match search::closer(self.text.as_bytes(), name_end, b"?>") {
            Some(end) => Some(end + 2),
            None => self.more(WITHIN, at),
        }
    }
}
