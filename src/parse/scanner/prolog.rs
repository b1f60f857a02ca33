//! What stands outside the root element.

use super::{Scanner, syntax};
use crate::chars::is_space;
use crate::diagnostic::wording::quoted_value;
use crate::parse::event::At;

const WITHIN: &str = "the XML declaration";

#[derive(Debug, Default)]
pub(in crate::parse) struct Declaration {
    pub(in crate::parse) end: usize,
    pub(in crate::parse) encoding: Option<At>,
    pub(in crate::parse) is_standalone: bool,
    pub(in crate::parse) is_version_1_1: bool,
}

/// What follows the white space and comments outside the root element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::parse) enum Outside {
    Doctype,
    StartTag,
    EndTag,
    Text,
}

impl Scanner<'_> {
    pub(in crate::parse) fn declaration(&mut self) -> Option<Declaration> {
        // Nearly all documents begin with one of these.
        if let Some(rest) = self.text.strip_prefix("<?xml version=\"1.0\"") {
            if rest.starts_with("?>") {
                return Some(Declaration { end: 21, ..Declaration::default() });
            } else if rest.starts_with(" encoding=\"UTF-8\"?>")
                || rest.starts_with(" encoding=\"utf-8\"?>")
            {
                return Some(Declaration {
                    end: 38,
                    encoding: Some(At::new(30, 35)),
                    ..Declaration::default()
                });
            }
        }
        // Even `<?xml` alone leaves open whether this is a declaration.
        self.looking_at(0, "<?xml ", "")?;
        if !self.text.starts_with("<?xml") || !is_space(self.byte(5)) {
            return Some(Declaration::default());
        }
        let mut at = 5;
        let Some(version) = self.setting(&mut at, "version")? else {
            return self.expected("`version=\"1.0\"`", self.skip_space(at), WITHIN);
        };
        let is_version = |text: &str| {
            text.strip_prefix("1.")
                .is_some_and(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_digit()))
        };
        self.check_setting(version, is_version, "a version of XML", "write `version=\"1.0\"`")?;
        let encoding = self.setting(&mut at, "encoding")?;
        if let Some(label) = encoding {
            let is_label = |text: &str| {
                text.starts_with(|c: char| c.is_ascii_alphabetic())
                    && text
                        .bytes()
                        .all(|b| b.is_ascii_alphanumeric() || matches!(b, b'.' | b'_' | b'-'))
            };
            self.check_setting(
                label,
                is_label,
                "the name of an encoding",
                "write `encoding=\"UTF-8\"`",
            )?;
        }
        let standalone = self.setting(&mut at, "standalone")?;
        if let Some(answer) = standalone {
            let is_answer = |text: &str| matches!(text, "yes" | "no");
            self.check_setting(
                answer,
                is_answer,
                "a value of `standalone`",
                "write `yes` or `no`",
            )?;
        }
        at = self.skip_space(at);
        if !self.looking_at(at, "?>", WITHIN)? {
            return self.expected(
                "`?>` after `version`, `encoding` and `standalone`, in that order",
                at,
                WITHIN,
            );
        }
        let is_standalone = standalone.is_some_and(|answer| self.byte(answer.start) == b'y');
        let is_version_1_1 = &self.text[version.start..version.end] == "1.1";
        Some(Declaration { end: at + 2, encoding, is_standalone, is_version_1_1 })
    }

    /// The value of ` name="value"`, if that stands at `at`.
    fn setting(&mut self, at: &mut usize, name: &str) -> Option<Option<At>> {
        let start = self.skip_space(*at);
        if !self.looking_at(start, name, WITHIN)? {
            return Some(None);
        }
        if start == *at {
            return self.expected("a space", start, WITHIN);
        }
        let (from, quote) = self.equals(At::new(start, start + name.len()))?;
        let is_inside = |&byte: &u8| ![quote, b'<', b'>', b'?'].contains(&byte);
        let to = from + self.text[from..].bytes().take_while(is_inside).count();
        if self.byte(to) != quote {
            return self.expected("a closing quote", to, WITHIN);
        }
        *at = to + 1;
        Some(Some(At::new(from, to)))
    }

    fn check_setting(
        &mut self,
        at: At,
        is_sound: impl Fn(&str) -> bool,
        what: &str,
        help: &str,
    ) -> Option<()> {
        let text = &self.text[at.start..at.end];
        if is_sound(text) {
            return Some(());
        }
        self.fail(syntax(format!("{} is not {what}", quoted_value(text)), at, "").help(help))
    }

    /// Skips white space and comments, and tells what stands after them, and where.
    pub(in crate::parse) fn outside(
        &mut self,
        from: usize,
        takes_doctype: bool,
    ) -> Option<(Outside, usize)> {
        let at = self.past_remarks(from)?;
        let next = match (self.byte(at), self.byte(at + 1)) {
            (0, _) => return self.more("", from),
            (b'<', 0) => return self.more("a tag", at),
            (b'<', b'!') if self.looking_at(at, "<!DOCTYPE", "a tag")? && takes_doctype => {
                Outside::Doctype
            }
            (b'<', b'!') => return self.unknown_markup(at),
            (b'<', b'/') => Outside::EndTag,
            (b'<', _) => Outside::StartTag,
            _ => Outside::Text,
        };
        Some((next, at))
    }
}
