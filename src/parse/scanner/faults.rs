//! Words for ill-formed markup: what is wrong, and how to mend it.

use super::Scanner;
use super::tag::WITHIN;
use crate::chars::is_space_char;
use crate::diagnostic::wording::{quoted, shortened, tag, withheld, withheld_or};
use crate::diagnostic::{Draft, Kind};
use crate::parse::event::At;

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

#[cold]
pub(in crate::parse) fn syntax(message: impl Into<String>, at: At, label: &str) -> Draft {
    Draft::new(Kind::Syntax, message).label(at.relative(), label)
}

impl Scanner<'_> {
    /// The character at `at` as a message names it, and its place. It stops at the end of the text.
    fn found(&mut self, at: usize, within: &'static str) -> Option<(String, At)> {
        let Some(c) = self.text[at..].chars().next() else {
            return self.more(within, self.text.trim_end_matches(is_space_char).len());
        };
        let name = match c {
            '\n' | '\r' => "the end of the line".to_owned(),
            ' ' | '\t' => "a space".to_owned(),
            '\u{a0}' => "a no-break space (U+00A0)".to_owned(),
            c if c.is_whitespace() || c.is_control() => {
                format!("the character {}", withheld(format!("U+{:04X}", u32::from(c))))
            }
            c => withheld_or(format!("`{c}`"), "another character"),
        };
        Some((name, At::new(at, at + c.len_utf8())))
    }

    #[cold]
    pub(in crate::parse) fn expected<T>(
        &mut self,
        what: &str,
        at: usize,
        within: &'static str,
    ) -> Option<T> {
        let (found, at) = self.found(at, within)?;
        self.fail(syntax(
            format!("expected {what}, but found {found}"),
            at,
            &format!("in {within}"),
        ))
    }

    /// There is no name after the `<` at `open`.
    #[cold]
    pub(super) fn bad_tag_start<T>(&mut self, open: usize) -> Option<T> {
        let (found, _) = self.found(open + 1, WITHIN)?;
        let message = format!("`<` begins a tag, but {found} follows it instead of a name");
        self.fail(
            syntax(message, At::new(open, open + 1), "this begins a tag")
                .help("write `&lt;` for the sign itself; a name begins with a letter or `_`"),
        )
    }

    /// What stands at `at` cannot go on with a tag that is sound up to `after`.
    #[cold]
    pub(super) fn bad_tag_rest<T>(&mut self, after: usize, at: usize) -> Option<T> {
        if self.byte(at) == b'/' {
            return self.expected("`>` after `/`", at + 1, WITHIN);
        }
        let (found, place) = self.found(at, WITHIN)?;
        let name = self.event.name.at;
        let element = tag(&self.text[name.start..name.end]);
        if self.byte(at) == b'<' {
            return self.fail(
                syntax(
                    format!("the tag {element} lacks its `>`"),
                    place,
                    "expected `>` or `/>` before this",
                )
                .label(name.relative(), "the tag begins here"),
            );
        }
        let draft = syntax(
            format!(
                "unexpected {} in the tag {element}",
                found.trim_start_matches("a ").trim_start_matches("the ")
            ),
            place,
            if at == after {
                "expected a space, `>` or `/>`"
            } else {
                "expected an attribute, `>` or `/>`"
            },
        );
        let value = self.event.attributes.last().map(|last| last.value_at).filter(|_| at == after);
        self.fail(match value {
            Some(value) if self.text[value.start..value.end].trim_end().ends_with('=') => Draft {
                message: format!("a value in the tag {element} seems to lack its closing quote"),
                ..draft
            }
            .label(
                At::new(value.start - 1, value.start).relative(),
                "this quote seems not to be closed",
            )
            .help("end the value with the same quote that begins it"),
            Some(_) => draft.help(
                "put a space between attributes, and write `&quot;` for a quote inside a value",
            ),
            None => draft,
        })
    }

    #[cold]
    pub(super) fn without_value<T>(&mut self, name: At, at: usize) -> Option<T> {
        self.found(at, WITHIN)?;
        let written = shortened(&self.text[name.start..name.end]);
        self.fail(
            syntax(
                format!("the attribute `{written}` has no value"),
                name,
                "expected `=` after this",
            )
            .help(format!("give it a value in quotes: `{written}=\"..\"`")),
        )
    }

    #[cold]
    pub(super) fn without_quotes<T>(&mut self, name: At, at: usize) -> Option<T> {
        let (_, place) = self.found(at, WITHIN)?;
        let name = &self.text[name.start..name.end];
        let (problem, help) = if self.text[at..].starts_with(CURLY_QUOTES) {
            ("is in curly quotes", "replace them with straight quotes")
        } else {
            ("has no quotes", "put every value in quotes, numbers too")
        };
        self.fail(
            syntax(
                format!("the value of {} {problem}", quoted(name)),
                place,
                "expected `\"` or `'`",
            )
            .help(format!("{help}: `{}=\"..\"`", shortened(name))),
        )
    }

    #[cold]
    pub(in crate::parse) fn bracket_in_value<T>(&mut self, quote: usize, at: usize) -> Option<T> {
        let curly = self.text[quote..at].contains(CURLY_QUOTES).then(|| {
            "the value holds a curly quote, and only a straight one can end it".to_owned()
        });
        self.fail(
            syntax(
                "`<` is not allowed in an attribute's value",
                At::new(at, at + 1),
                "this would begin a tag",
            )
            .label(At::new(quote, quote + 1).relative(), "the value begins here")
            .help("write `&lt;` for the sign itself, or add the closing quote if it is missing")
            .helps(curly),
        )
    }

    #[cold]
    pub(super) fn late_declaration<T>(&mut self, at: At) -> Option<T> {
        self.fail(if &self.text[at.start..at.end] != "<?xml" {
            syntax("the XML declaration must be in lower case", at, "").help("write `<?xml`")
        } else if self.is_past_root {
            syntax("a second document begins here", at, "the root element has ended before this")
                .help("put each document into a file of its own")
        } else if at.start == 0 && self.byte(at.end) == b'?' {
            syntax("the XML declaration lacks its version", at, "")
                .help("write `<?xml version=\"1.0\"?>`")
        } else {
            syntax(
                "the XML declaration must come first in the file",
                at,
                "something stands before this",
            )
            .help("remove all that is before `<?xml`, even blank lines, spaces and comments")
        })
    }

    #[cold]
    pub(super) fn unknown_markup<T>(&mut self, at: usize) -> Option<T> {
        let draft = if self.looking_at(at, "<!DOCTYPE", WITHIN)? {
            syntax(
                "a DOCTYPE may stand only once, before the root element",
                At::new(at, at + 9),
                "",
            )
        } else if self.looking_at(at, "<![CDATA[", WITHIN)? {
            syntax("CDATA may stand only inside an element", At::new(at, at + 9), "")
        } else if self.looking_at(at, "<!doctype", WITHIN)? {
            syntax("the file looks like an HTML page, not XML", At::new(at, at + 9), "")
                .help("check that this is the right file; XML writes `<!DOCTYPE` in capitals")
        } else {
            syntax("`<!` does not begin a comment or CDATA here", At::new(at, at + 2), "")
                .help("write `<!-- .. -->` or `<![CDATA[ .. ]]>`")
        };
        self.fail(draft)
    }
}
