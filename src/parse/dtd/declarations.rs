//! The grammar of the declarations in a DOCTYPE.

use super::subset::{Next, Subset};
use super::{Dtd, expand};
use crate::chars::is_space;
use crate::parse::event::At;
use crate::parse::scanner::{Reference, Scanner, syntax};

pub(super) const WITHIN: &str = "the DOCTYPE";

const TOKEN_TYPES: [&str; 7] =
    ["IDREFS", "IDREF", "ID", "ENTITIES", "ENTITY", "NMTOKENS", "NMTOKEN"];

pub(super) struct Declarations<'r, 'a> {
    pub(super) scanner: &'r mut Scanner<'a>,
    pub(super) subset: &'r mut Subset,
    pub(super) at: usize,
}

impl<'a> Declarations<'_, 'a> {
    pub(super) fn peek(&self) -> u8 {
        self.scanner.byte(self.at)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Option<T> {
        self.scanner.expected(what, self.at, WITHIN)
    }

    pub(super) fn eat(&mut self, word: &str) -> Option<bool> {
        let is_there = self.scanner.looking_at(self.at, word, WITHIN)?;
        self.at += if is_there { word.len() } else { 0 };
        Some(is_there)
    }

    fn require(&mut self, word: &str) -> Option<()> {
        if self.eat(word)? { Some(()) } else { self.expected(&format!("`{word}`")) }
    }

    pub(super) fn any_space(&mut self) -> bool {
        let is_there = is_space(self.peek());
        self.at = self.scanner.skip_space(self.at);
        is_there
    }

    pub(super) fn space(&mut self) -> Option<()> {
        if self.any_space() { Some(()) } else { self.expected("a space") }
    }

    /// Ends the declaration that begins at `start`.
    pub(super) fn close(&mut self, start: usize) -> Option<()> {
        self.any_space();
        if matches!(self.peek(), b'<' | b']') {
            let keyword = At::new(start, self.scanner.past_name_characters(start + 2));
            let message =
                format!("`{}` lacks its `>`", &self.scanner.text[keyword.start..keyword.end]);
            let draft = syntax(message, At::new(self.at, self.at + 1), "expected `>` before this");
            return self
                .scanner
                .fail(draft.label(keyword.relative(), "the declaration begins here"));
        }
        self.require(">")
    }

    fn take(&mut self, end: usize) -> &'a str {
        &self.scanner.text[std::mem::replace(&mut self.at, end)..end]
    }

    pub(super) fn qualified_name(&mut self) -> Option<&'a str> {
        let (end, _) = self.scanner.qualified_name(self.at, WITHIN)?;
        Some(self.take(end))
    }

    fn plain_name(&mut self) -> Option<&'a str> {
        let end = self.scanner.plain_name(self.at, WITHIN)?;
        Some(self.take(end))
    }

    /// The inside of a quoted literal.
    fn literal(&mut self) -> Option<At> {
        let quote @ (b'"' | b'\'') = self.peek() else { return self.expected("a value in quotes") };
        let start = self.at + 1;
        let Some(length) = memchr::memchr(quote, &self.scanner.text.as_bytes()[start..]) else {
            return self.scanner.more(WITHIN, self.at);
        };
        self.at = start + length + 1;
        Some(At::new(start, start + length))
    }

    pub(super) fn external_id(&mut self, is_notation: bool) -> Option<()> {
        if self.eat("PUBLIC")? {
            self.space()?;
            let id = self.literal()?;
            let is_allowed =
                |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
            if let Some(bad) = self.scanner.text[id.start..id.end].find(|c| !is_allowed(c)) {
                return self.scanner.expected(
                    "a character of a public identifier",
                    id.start + bad,
                    WITHIN,
                );
            }
            if is_notation && self.scanner.byte(self.scanner.skip_space(self.at)) == b'>' {
                return Some(());
            }
        } else if !self.eat("SYSTEM")? {
            return self.expected("`SYSTEM` or `PUBLIC`");
        }
        self.space()?;
        self.literal().map(drop)
    }

    /// Reads the next declaration or reference to a parameter entity.
    pub(super) fn next(&mut self) -> Option<Next> {
        self.at = self.scanner.past_remarks(self.at)?;
        let start = self.at;
        match self.peek() {
            b'%' => {
                self.at += 1;
                self.plain_name()?;
                self.require(";")?;
                return Some(Next::Parameter(At::new(start, self.at)));
            }
            b'<' if self.eat("<!ELEMENT")? => self.element()?,
            b'<' if self.eat("<!ATTLIST")? => self.attribute_list()?,
            b'<' if self.eat("<!ENTITY")? => self.entity()?,
            b'<' if self.eat("<!NOTATION")? => {
                self.space()?;
                self.plain_name()?;
                self.space()?;
                self.external_id(true)?;
            }
            _ => return Some(Next::Other),
        }
        self.close(start)?;
        Some(Next::Declaration)
    }

    fn element(&mut self) -> Option<()> {
        self.space()?;
        self.qualified_name()?;
        self.space()?;
        if self.eat("EMPTY")? || self.eat("ANY")? {
            return Some(());
        }
        self.require("(")?;
        self.any_space();
        if self.eat("#PCDATA")? { self.mixed_content() } else { self.child_content() }
    }

    fn mixed_content(&mut self) -> Option<()> {
        let mut has_names = false;
        loop {
            self.any_space();
            if self.eat(")")? {
                return if has_names { self.require("*") } else { self.eat("*").map(drop) };
            }
            self.require("|")?;
            self.any_space();
            self.qualified_name()?;
            has_names = true;
        }
    }

    fn child_content(&mut self) -> Option<()> {
        // For each open bracket: the separator that it has used.
        let mut groups: Vec<Option<u8>> = vec![None];
        loop {
            self.any_space();
            if self.eat("(")? {
                groups.push(None);
                continue;
            }
            self.qualified_name()?;
            loop {
                self.at += usize::from(matches!(self.peek(), b'?' | b'*' | b'+'));
                let Some(used) = groups.last_mut() else { return Some(()) };
                self.any_space();
                match self.peek() {
                    b')' => {
                        groups.pop();
                        self.at += 1;
                    }
                    next @ (b'|' | b',') if *used.get_or_insert(next) == next => {
                        break self.at += 1;
                    }
                    _ => return self.expected("`)` or the separator of this group"),
                }
            }
        }
    }

    fn attribute_list(&mut self) -> Option<()> {
        self.space()?;
        let element = self.qualified_name()?;
        while self.any_space() && !matches!(self.peek(), b'>' | b'<' | b']') {
            let name = self.qualified_name()?;
            self.space()?;
            let collapses = self.attribute_type()?;
            self.space()?;
            let default = self.default_value()?;
            if self.subset.is_ignoring {
                continue;
            }
            let list = self.subset.dtd.attribute_lists.entry(element.to_owned()).or_default();
            if !list.collapses.contains_key(name) {
                list.collapses.insert(name.to_owned(), collapses);
                list.defaults.extend(default.map(|value| (name.to_owned(), value)));
            }
        }
        Some(())
    }

    /// Whether the type is one whose spaces collapse.
    fn attribute_type(&mut self) -> Option<bool> {
        if self.eat("CDATA")? {
            return Some(false);
        }
        for keyword in TOKEN_TYPES {
            if self.eat(keyword)? {
                return Some(true);
            }
        }
        let is_notation = self.eat("NOTATION")?;
        if is_notation {
            self.space()?;
        }
        if !self.eat("(")? {
            return self.expected("the type of an attribute, such as `CDATA`");
        }
        loop {
            self.any_space();
            let end = self.scanner.past_name_characters(self.at);
            if is_notation {
                self.plain_name()?;
            } else if self.take(end).is_empty() {
                return self.expected("a name");
            }
            self.any_space();
            if self.eat(")")? {
                return Some(true);
            }
            self.require("|")?;
        }
    }

    fn default_value(&mut self) -> Option<Option<String>> {
        if self.eat("#REQUIRED")? || self.eat("#IMPLIED")? {
            return Some(None);
        }
        if self.eat("#FIXED")? {
            self.space()?;
        }
        let at = self.literal()?;
        if self.subset.is_ignoring {
            return self.check_unused_value(at).map(|()| None);
        }
        let (rules, read) = (self.scanner.rules, self.subset.read);
        let dtd: &Dtd = &self.subset.dtd;
        let (mut value, mut added) = (String::new(), dtd.added);
        let expanded = expand(
            &self.scanner.text[at.start..at.end],
            dtd,
            rules,
            &mut value,
            |start, end| At::new(at.start + start, at.start + end),
            |bytes, at| rules.limits.charge(&mut added, bytes, read, at),
        );
        self.subset.dtd.added = added;
        expanded.map_or_else(|draft| self.scanner.fail(draft), |()| Some(Some(value)))
    }

    /// Checks the spelling of a default value whose entities are not known.
    fn check_unused_value(&mut self, value: At) -> Option<()> {
        for (offset, sign) in self.scanner.text[value.start..value.end].match_indices(['<', '&']) {
            if sign == "<" {
                return self.scanner.bracket_in_value(value.start - 1, value.start + offset);
            }
            self.scanner.reference(value.start + offset)?;
        }
        Some(())
    }

    fn entity(&mut self) -> Option<()> {
        self.space()?;
        let is_parameter = self.eat("%")?;
        if is_parameter {
            self.space()?;
        }
        let name = self.plain_name()?;
        self.space()?;
        let text = if matches!(self.peek(), b'"' | b'\'') {
            Some(self.entity_value()?.into())
        } else {
            self.external_id(false)?;
            if !is_parameter && self.any_space() && self.eat("NDATA")? {
                self.space()?;
                self.plain_name()?;
            }
            None
        };
        let subset = &mut *self.subset;
        if !subset.is_ignoring {
            let entities =
                if is_parameter { &mut subset.parameters } else { &mut subset.dtd.entities };
            entities.entry(name.to_owned()).or_insert(text);
        } else if !is_parameter {
            subset.dtd.ignored_entities.push(name.to_owned());
        }
        Some(())
    }

    /// The replacement text: character references are decoded now, and entities when it is used.
    fn entity_value(&mut self) -> Option<String> {
        let At { start: mut at, end } = self.literal()?;
        let source = self.scanner.text;
        let mut text = String::new();
        while let Some(c) = source[at..end].chars().next() {
            let mut next = at + c.len_utf8();
            match c {
                '%' => {
                    let message = "`%` is not allowed in an entity's value in the internal subset";
                    return self
                        .scanner
                        .fail(syntax(message, At::new(at, next), "").help("write `&#37;`"));
                }
                '&' => match self.scanner.reference(at)? {
                    (Reference::Numeric(c), past) => {
                        text.push(c);
                        next = past;
                    }
                    _ => text.push('&'),
                },
                '\r' if self.scanner.has_returns => {
                    text.extend((self.scanner.byte(next) != b'\n').then_some('\n'));
                }
                c => text.push(c),
            }
            at = next;
        }
        Some(text)
    }
}
