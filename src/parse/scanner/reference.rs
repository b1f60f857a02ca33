//! References: `&amp;`, `&#160;` and `&name;`.

use xml_rs::common::is_xml10_char;

use super::{Deferred, Rules, Scanner, syntax};
use crate::diagnostic::Draft;
use crate::diagnostic::wording::{quoted_value, shortened, withheld};
use crate::parse::event::At;

#[derive(Debug, Clone, Copy)]
pub(in crate::parse) enum Reference<'a> {
    Numeric(char),
    /// One of the five entities that XML defines.
    Predefined(char),
    Entity(&'a str),
}

/// The entities of HTML that people type most.
#[rustfmt::skip]
const HTML: [(&str, u32); 32] = [
    ("nbsp", 160), ("pound", 163), ("yen", 165), ("sect", 167), ("copy", 169), ("laquo", 171),
    ("reg", 174), ("deg", 176), ("middot", 183), ("raquo", 187), ("Auml", 196), ("Ouml", 214),
    ("times", 215), ("Uuml", 220), ("szlig", 223), ("agrave", 224), ("auml", 228), ("ccedil", 231),
    ("egrave", 232), ("eacute", 233), ("ouml", 246), ("uuml", 252), ("ndash", 8211), ("mdash", 8212),
    ("lsquo", 8216), ("rsquo", 8217), ("ldquo", 8220), ("rdquo", 8221), ("bull", 8226),
    ("hellip", 8230), ("euro", 8364), ("trade", 8482),
];

impl<'a> Scanner<'a> {
    /// Reads the reference whose `&` is at `at`, and returns the offset past its `;` too.
    pub(in crate::parse) fn reference(&mut self, at: usize) -> Option<(Reference<'a>, usize)> {
        let text = self.text;
        let predefined = |c: char, length: usize| Some((Reference::Predefined(c), at + length));
        match text.as_bytes()[at + 1..] {
            [b'a', b'm', b'p', b';', ..] => return predefined('&', 5),
            [b'l', b't', b';', ..] => return predefined('<', 4),
            [b'g', b't', b';', ..] => return predefined('>', 4),
            [b'q', b'u', b'o', b't', b';', ..] => return predefined('"', 6),
            [b'a', b'p', b'o', b's', b';', ..] => return predefined('\'', 6),
            [b'#', ..] => return self.numeric(at),
            _ => {}
        }
        let end = self.past_name_characters(at + 1);
        match self.byte(end) {
            0 => self.more("a reference", at),
            b';' if self.starts_name(at + 1) => {
                Some((Reference::Entity(&text[at + 1..end]), end + 1))
            }
            _ => {
                let draft = syntax(
                    "a bare `&` is not allowed in XML",
                    At::new(at, at + 1),
                    "this begins a reference, such as `&lt;`",
                );
                let name = &text[at + 1..end];
                self.fail(if ["amp", "lt", "gt", "quot", "apos"].contains(&name) {
                    draft.help(format!("a reference ends with a semicolon: `&{name};`"))
                } else {
                    draft.help("write `&amp;` for the sign itself")
                })
            }
        }
    }

    fn numeric(&mut self, at: usize) -> Option<(Reference<'a>, usize)> {
        let (start, radix) = if self.byte(at + 2) == b'x' { (at + 3, 16) } else { (at + 2, 10) };
        let end = start + self.text[start..].bytes().take_while(u8::is_ascii_alphanumeric).count();
        if self.byte(end) == 0 {
            return self.more("a reference", at);
        }
        let digits = &self.text[start..end];
        if self.byte(end) != b';' || digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix))
        {
            let draft = syntax("this character reference is malformed", At::new(at, end), "");
            return self.fail(
                draft.help("write it like `&#160;` or `&#xA0;`, or write `&amp;` for the sign `&`"),
            );
        }
        let code = u32::from_str_radix(digits, radix).unwrap_or(u32::MAX);
        match char::from_u32(code) {
            Some(c) if is_xml10_char(c) || (self.rules.is_version_1_1 && is_control(code)) => {
                Some((Reference::Numeric(c), end + 1))
            }
            _ => self.forbidden_reference(code, At::new(at, end + 1)),
        }
    }

    #[cold]
    fn forbidden_reference<T>(&mut self, code: u32, at: At) -> Option<T> {
        let mut help = if is_control(code) {
            "to keep it, declare `<?xml version=\"1.1\"?>`: XML 1.0 has no way to hold this character"
        } else {
            "XML has no way to hold it: encode the value, as in Base64, or accept the loss and remove it"
        }
        .to_owned();
        if (0xD800..0xDC00).contains(&code) && self.looking_at(at.end, "&#", "a reference")? {
            let next = &self.text[at.end + 2..];
            let (digits, radix) = next.strip_prefix('x').map_or((next, 10), |hex| (hex, 16));
            let Some(length) = digits.find(|c: char| !c.is_digit(radix)) else {
                return self.more("a reference", at.end);
            };
            if let Ok(low @ 0xDC00..0xE000) = u32::from_str_radix(&digits[..length], radix) {
                let whole = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                help = format!(
                    "this and the next are the halves of one character: write `&#{};`",
                    withheld(whole)
                );
            }
        }
        let shown = quoted_value(&self.text[at.start..at.end]);
        self.fail(syntax(format!("{shown} is not a character that XML allows"), at, "").help(help))
    }

    /// Appends what `reference` stands for to the scratch.
    pub(super) fn expand(&mut self, reference: Reference<'_>, at: At) -> Option<()> {
        let name = match reference {
            Reference::Numeric(c) | Reference::Predefined(c) => {
                self.event.scratch.push(c);
                return Some(());
            }
            Reference::Entity(name) => name,
        };
        let rules = self.rules;
        let Some(text) = rules.entity(name) else {
            return self.fail(undefined_entity(name, at, rules));
        };
        let mut total = self.added_before + self.added;
        if let Err(draft) = rules.limits.charge(&mut total, text.len(), self.base + at.end, at) {
            return self.fail(draft);
        }
        self.added += text.len();
        self.event.scratch.push_str(text);
        Some(())
    }
}

fn is_control(code: u32) -> bool {
    (1..0x20).contains(&code)
}

impl Rules {
    pub(super) fn defers(&self, reference: Reference<'_>) -> bool {
        match (reference, self.defers) {
            (Reference::Entity(_), Deferred::All) => true,
            (Reference::Entity(name), Deferred::Own) => self.entity(name).is_some(),
            _ => false,
        }
    }

    /// The text of one of the caller's own entities.
    pub(in crate::parse) fn entity(&self, name: &str) -> Option<&str> {
        self.entities.as_ref()?.get(name).map(String::as_str)
    }
}

#[cold]
pub(in crate::parse) fn undefined_entity(name: &str, at: At, rules: &Rules) -> Draft {
    let shown = withheld(shortened(name));
    if rules.ignored_entities.iter().any(|ignored| ignored == name) {
        return syntax(format!("the declaration of the entity `&{shown};` was ignored"), at, "")
            .help("it follows an external parameter entity, which may overrule it and is never opened")
            .help("move it before that reference, or declare `standalone=\"yes\"`");
    }
    let help = match HTML.iter().find(|(known, _)| *known == name) {
        Some((_, code)) => format!("`&{shown};` belongs to HTML: write `&#{code};`"),
        None => format!("write the character itself, or `&amp;{shown};` to show this very text"),
    };
    let unread =
        "the DOCTYPE names an external file that may define it, but no such file is ever opened";
    let label = "XML defines only `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&apos;`";
    syntax(format!("the entity `&{shown};` is not defined"), at, label)
        .help(help)
        .helps(rules.has_unread_declarations.then(|| unread.to_owned()))
}
