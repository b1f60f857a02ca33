//! The regular expressions of XML Schema, which are translated for the crate `regex-syntax`.

use std::fmt;
use std::str::Chars;
use std::sync::Arc;

use super::automaton::Automaton;
use crate::diagnostic::Invalid;

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";

const MAX_DEPTH: usize = 50;

/// A regular expression in the dialect of XML Schema, as the option `pattern` takes it.
///
/// It matches the whole text, in linear time. `^` and `$` are plain characters. Beyond the standard,
/// `\u00E9` is the character with that code.
#[derive(Clone)]
pub struct Pattern {
    source: Box<str>,
    automaton: Arc<Automaton>,
}

impl Pattern {
    /// Compiles `source`.
    ///
    /// # Errors
    ///
    /// If it is no such expression, or is too large.
    pub fn new(source: &str) -> Result<Self, Invalid> {
        let refuse = |why: &str| Invalid::new(format_args!("invalid pattern `{source}`: {why}"));
        let translated = Translator(source.chars()).expression().map_err(|why| refuse(&why))?;
        let automaton = Automaton::new(&translated).map_err(|why| refuse(&why))?;
        Ok(Self { source: source.into(), automaton: Arc::new(automaton) })
    }

    /// The expression as it was given.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// Whether all of `text` matches.
    #[must_use]
    pub fn is_match(&self, text: &str) -> bool {
        self.automaton.is_match(text)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.source).finish()
    }
}

enum Piece {
    Char(char),
    /// In the syntax of `regex-syntax`.
    Class(String),
}

struct Translator<'a>(Chars<'a>);

impl Translator<'_> {
    fn expression(mut self) -> Result<String, String> {
        let mut out = String::new();
        let mut depth = 0usize;
        while let Some(c) = self.0.next() {
            depth = match c {
                '(' => depth + 1,
                ')' => depth.checked_sub(1).ok_or("a `)` has no `(`")?,
                _ => depth,
            };
            out += &match c {
                '(' => "(?:".to_owned(),
                ')' | '|' | '*' | '+' | '?' => c.to_string(),
                '{' => self.quantity().unwrap_or_else(|| literal(c)),
                '.' => r"[^\n\r]".to_owned(),
                '[' => self.class(0)?,
                '\\' => spelt(self.escape()?),
                _ => literal(c),
            };
        }
        Ok(out)
    }

    /// After a `{`.
    fn quantity(&mut self) -> Option<String> {
        let (counts, rest) = self.0.as_str().split_once('}')?;
        let is_counts = counts.starts_with(|c: char| c.is_ascii_digit())
            && counts.bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
        is_counts.then(|| self.0 = rest.chars()).map(|()| format!("{{{counts}}}"))
    }

    fn eat(&mut self, start: &str) -> bool {
        self.0.as_str().strip_prefix(start).map(|rest| self.0 = rest.chars()).is_some()
    }

    /// After a `[`.
    fn class(&mut self, depth: usize) -> Result<String, String> {
        let negation = if self.eat("^") { "^" } else { "" };
        let mut items = String::new();
        loop {
            if !items.is_empty() && self.eat("]") {
                return Ok(format!("[{negation}{items}]"));
            } else if !items.is_empty() && depth < MAX_DEPTH && self.eat("-[") {
                let without = format!("[[{negation}{items}]--{}]", self.class(depth + 1)?);
                return self
                    .eat("]")
                    .then_some(without)
                    .ok_or("a subtraction must end its class".into());
            }
            let first = self.piece()?;
            let ends = ["-]", "-[", "--["].iter().any(|end| self.0.as_str().starts_with(end));
            let is_range = matches!(first, Piece::Char(_)) && !ends && self.eat("-");
            items += &spelt(first);
            if is_range {
                items += &match self.piece()? {
                    Piece::Char(last) => format!("-{}", literal(last)),
                    Piece::Class(class) => literal('-') + &class,
                };
            }
        }
    }

    fn piece(&mut self) -> Result<Piece, String> {
        match self.0.next().ok_or("a `[` has no `]`")? {
            '\\' => self.escape(),
            c => Ok(Piece::Char(c)),
        }
    }

    /// After a `\`.
    fn escape(&mut self) -> Result<Piece, String> {
        let c = self.0.next().ok_or("it ends in `\\`")?;
        let (items, is_negated) = match c {
            'n' => return Ok(Piece::Char('\n')),
            'r' => return Ok(Piece::Char('\r')),
            't' => return Ok(Piece::Char('\t')),
            'u' => return self.code_point().map(Piece::Char),
            's' | 'S' => (r" \t\n\r".to_owned(), c == 'S'),
            'd' | 'D' => (r"\p{Nd}".to_owned(), c == 'D'),
            'w' | 'W' => (r"\p{P}\p{Z}\p{C}".to_owned(), c == 'w'),
            'i' | 'I' => (NAME_START.to_owned(), c == 'I'),
            'c' | 'C' => ([NAME_START, NAME_REST].concat(), c == 'C'),
            'p' | 'P' => (self.property()?, c == 'P'),
            _ if c.is_ascii_alphanumeric() => return Err(format!("XML Schema has no `\\{c}`")),
            _ => return Ok(Piece::Char(c)),
        };
        Ok(Piece::Class(format!("[{}{items}]", if is_negated { "^" } else { "" })))
    }

    /// After a `\u`, which XML Schema lacks. Schemas have it all the same, as .NET and libxml2 take it.
    fn code_point(&mut self) -> Result<char, String> {
        let split = self.0.as_str().split_at_checked(4);
        let (digits, rest) = split
            .filter(|(digits, _)| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .ok_or("`\\u` needs four hexadecimal digits")?;
        self.0 = rest.chars();
        let found = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        found.ok_or_else(|| format!("`\\u{digits}` is no character"))
    }

    fn property(&mut self) -> Result<String, String> {
        let braced = self.0.as_str().strip_prefix('{').and_then(|it| it.split_once('}'));
        let (name, rest) = braced.ok_or("`\\p` needs a name in braces")?;
        self.0 = rest.chars();
        match name.strip_prefix("Is") {
            Some(block) => {
                block_named(block).ok_or_else(|| format!("Unicode has no block `{block}`"))
            }
            None => Ok(format!(r"\p{{{name}}}")),
        }
    }
}

/// The range of a Unicode block, as an item of a class.
fn block_named(name: &str) -> Option<String> {
    // These have the names of Unicode 3.1.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Some(r"\p{Co}".to_owned()),
        // U+FEFF has moved between these two.
        "Specials" => return Some(r"\x{FEFF}\x{FFF0}-\x{FFFD}".to_owned()),
        "ArabicPresentationForms-B" => return Some(r"\x{FE70}-\x{FEFE}".to_owned()),
        "HighSurrogates" | "HighPrivateUseSurrogates" | "LowSurrogates" => {
            return Some(r"[a&&b]".to_owned());
        }
        _ => name,
    };
    let blocks = (0..=0x10_FFFF).step_by(16).filter_map(char::from_u32);
    let mut blocks = blocks.filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|it| it.name().chars().filter(|&c| c != ' ').eq(name.chars()))?;
    Some(format!(r"\x{{{:X}}}-\x{{{:X}}}", block.start(), block.end()))
}

fn literal(c: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(c))
}

fn spelt(piece: Piece) -> String {
    match piece {
        Piece::Char(c) => literal(c),
        Piece::Class(class) => class,
    }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn follows_the_dialect_of_xml_schema() {
        for (source, matching, other) in [
            ("a|bc", "bc", "abc"),
            ("^a$", "^a$", "a"),
            (r"[a-z-[aeiou]]+", "xyz", "xaz"),
            (r"[ab--[b]]+", "a-", "b"),
            (r"[^a-c-[x]]", "y", "x"),
            (r"[+-]?[\d.-]{2,3}", "-1.-", "1"),
            (r"\i\c*", "é-1", "1é"),
            (r"\w+", "a+é", "a_b"),
            (r"\p{IsBasicLatin}\P{IsGreek}\p{Lu}", "aéA", "aλA"),
            ("[a&&b~~]{x}", "&{x}", "c{x}"),
            (r"\u00e9[\u0041-\u0043]", "éB", "éD"),
            (".", "x", "\r"),
            ("", "", " "),
        ] {
            let pattern = Pattern::new(source).unwrap();
            assert!(pattern.is_match(matching) && !pattern.is_match(other), "{source}");
        }
    }

    #[test]
    fn counts_large_classes() {
        let pattern = Pattern::new(r"[\w ]{0,4000}").unwrap();
        assert!(pattern.is_match(&"é 字a".repeat(1000)));
        assert!(!pattern.is_match(&"a".repeat(4001)) && !pattern.is_match("a。"));
    }

    #[test]
    fn tells_hundreds_of_characters_apart() {
        let letters: String = ('一'..).take(300).collect();
        let pattern = Pattern::new(&format!("{letters}.")).unwrap();
        assert!(pattern.is_match(&format!("{letters}一")));
        assert!(!pattern.is_match(&format!("{}一", letters.chars().rev().collect::<String>())));
    }

    #[test]
    fn refuses_what_is_no_pattern() {
        for source in ["a)(b", "(a", "[a", r"\b", r"\p{IsNowhere}", r"\p{Xx}", "[z-a]", "*", "a\\"]
        {
            assert!(Pattern::new(source).is_err(), "{source}");
        }
        for source in [r"\u12", r"\u+123", r"\u123é", r"\uD800"] {
            assert!(Pattern::new(source).is_err(), "{source}");
        }
    }
}
