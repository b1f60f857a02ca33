//! Brings the declarations of an external subset into the form that they have in an internal one.
//!
//! Only an external subset has conditional sections, and parameter entities within declarations.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::chars;
use crate::diagnostic::Span;
use crate::input::{InputError, InputErrorKind};
use crate::parse::error::{Expected, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::limits::Limits;
use crate::parse::raw_span::RawSpan;
use crate::parse::scanner::lexer::{Lexer, unfinished};

const WITHIN: Within = Within::MarkupDeclaration;

/// The replacement text of each parameter entity; none for an external one.
type Parameters = HashMap<String, Option<Arc<str>>>;

/// A text that is being read, and how far.
struct Reading {
    text: Arc<str>,
    at: usize,
}

pub(super) struct External {
    subset: Reading,
    /// The parameter entities that are open, each after its name.
    entities: Vec<(String, Reading)>,
    names: HashSet<String>,
    /// Where the latest declaration begins in the subset.
    start: usize,
    /// How many `INCLUDE` sections are open.
    sections: usize,
    limits: Limits,
}

impl External {
    pub(super) fn new(text: &str, limits: Limits) -> Scan<Self> {
        let text = chars::normalize_line_ends(text.trim_start_matches('\u{feff}'));
        if let Some(at) = chars::find_forbidden(&text) {
            let code = text[at..].chars().next().map_or(0, u32::from);
            let kind = InputErrorKind::ForbiddenCharacter(code);
            let line = line_of(&text, at);
            let error = SyntaxError::of_input(InputError { kind, at: Span::default() });
            return Err(in_given_dtd(error, line));
        }
        let is_declared = text.starts_with("<?xml") && chars::is_space(Lexer(&text).byte(5));
        let at = text.find("?>").filter(|_| is_declared).map_or(0, |end| end + 2);
        let subset = Reading { text: text.into(), at };
        let names = HashSet::new();
        Ok(Self { subset, entities: Vec::new(), names, start: 0, sections: 0, limits })
    }

    /// The line on which the latest declaration begins.
    pub(super) fn line(&self) -> usize {
        line_of(&self.subset.text, self.start)
    }

    /// The next declaration, with its parameter entities expanded. Their length counts as `added`.
    pub(super) fn next(&mut self, known: &Parameters, added: &mut usize) -> Scan<Option<String>> {
        loop {
            self.start = Lexer(&self.subset.text).skip_space(self.subset.at);
            let Reading { text, at } = self.innermost();
            *at = Lexer(text).past_misc(*at)?;
            self.start = self.subset.at;
            let Reading { text, at } = self.innermost();
            let text = text.clone();
            let at = *at;
            let rest = &text[at..];
            if rest.is_empty() {
                if !self.leave() {
                    return if self.sections > 0 { unfinished(WITHIN, 0) } else { Ok(None) };
                }
            } else if rest.starts_with('%') {
                // What an external entity declares is left out, as nothing is opened.
                self.enter(known, added)?;
            } else if rest.starts_with("<![") {
                self.innermost().at += 3;
                self.section(known, added)?;
            } else if rest.starts_with("]]>") && self.sections > 0 {
                self.innermost().at += 3;
                self.sections -= 1;
            } else if rest.starts_with("<!") {
                return self.expanded_up_to('>', known, added).map(Some);
            } else {
                return Lexer(&text).expected(Expected::Declaration, at, WITHIN);
            }
        }
    }

    fn innermost(&mut self) -> &mut Reading {
        self.entities.last_mut().map_or(&mut self.subset, |(_, reading)| reading)
    }

    /// Ends the innermost entity, if there is one.
    fn leave(&mut self) -> bool {
        self.entities.pop().is_some_and(|(name, _)| self.names.remove(&name))
    }

    /// Begins the entity whose reference comes next. Returns its name if it is external.
    fn enter(&mut self, known: &Parameters, added: &mut usize) -> Scan<Option<String>> {
        let read = self.subset.text.len();
        let Reading { text, at } = self.innermost();
        let lexer = Lexer(text);
        let place = lexer.plain_name(*at + 1, WITHIN)?;
        if lexer.byte(place.end) != b';' {
            return lexer.expected(Expected::Token(";"), place.end, WITHIN);
        }
        let name = lexer.slice(place).to_owned();
        *at = place.end + 1;
        let text = match known.get(&name) {
            Some(Some(text)) => text.clone(),
            Some(None) => return Ok(Some(name)),
            None => {
                return Err(SyntaxError::new(
                    SyntaxErrorKind::UndeclaredParameterEntity,
                    place,
                    &name,
                ));
            }
        };
        if !self.names.insert(name.clone()) {
            return Err(SyntaxError::new(SyntaxErrorKind::CircularEntity, place, &name));
        }
        self.limits.charge(added, text.len(), read, place)?;
        self.entities.push((name, Reading { text, at: 0 }));
        Ok(None)
    }

    /// Reads a conditional section from its keyword on: all of it, if it is ignored.
    fn section(&mut self, known: &Parameters, added: &mut usize) -> Scan<()> {
        let head = self.expanded_up_to('[', known, added)?;
        match chars::trim(head.trim_end_matches('[')) {
            "INCLUDE" => self.sections += 1,
            "IGNORE" => {
                let Reading { text, at } = self.innermost();
                let mut depth = 1;
                while depth > 0 {
                    let (step, change) = match text.as_bytes()[*at..] {
                        [] => return unfinished(WITHIN, 0),
                        [b'<', b'!', b'[', ..] => (3, 1),
                        [b']', b']', b'>', ..] => (3, -1),
                        _ => (1, 0),
                    };
                    *at += step;
                    depth += change;
                }
            }
            _ => {
                let lexer = Lexer(&head);
                return lexer.expected(Expected::Token("INCLUDE"), lexer.skip_space(0), WITHIN);
            }
        }
        Ok(())
    }

    /// The text up to and with the next `end` that is in no literal.
    fn expanded_up_to(&mut self, end: char, known: &Parameters, added: &mut usize) -> Scan<String> {
        let mut out = String::new();
        // The quote of the literal that is open, and how many entities were open when it began.
        let mut literal: Option<(char, usize)> = None;
        // The value of an entity is the only literal in which references are expanded.
        let mut has_literal = false;
        let mut is_entity_value = false;
        loop {
            let depth = self.entities.len();
            let Reading { text, at } = self.innermost();
            let Some(c) = text[*at..].chars().next() else {
                if literal.is_some_and(|(_, own)| own == depth) || !self.leave() {
                    return unfinished(WITHIN, 0);
                }
                if literal.is_none() {
                    out.push(' ');
                }
                continue;
            };
            let is_reference = c == '%' && !chars::is_space(Lexer(text).byte(*at + 1));
            if is_reference && (literal.is_none() || is_entity_value) {
                if let Some(name) = self.enter(known, added)? {
                    return Err(SyntaxError::new(
                        SyntaxErrorKind::ExternalEntity,
                        RawSpan::default(),
                        &name,
                    ));
                }
                if literal.is_none() {
                    out.push(' ');
                }
                continue;
            }
            *at += c.len_utf8();
            match literal {
                Some(open) if open == (c, depth) => literal = None,
                Some((quote, _)) if quote == c => {
                    out.push_str(if c == '"' { "&#34;" } else { "&#39;" });
                    continue;
                }
                None if c == '"' || c == '\'' => {
                    is_entity_value = !has_literal && precedes_entity_value(&out);
                    literal = Some((c, depth));
                    has_literal = true;
                }
                None if c == end => return Ok(format!("{out}{end}")),
                _ => {}
            }
            out.push(c);
        }
    }
}

/// Whether `head` is `<!ENTITY` and a name, and so no keyword of an external entity.
fn precedes_entity_value(head: &str) -> bool {
    let words = |rest: &str| rest.split_ascii_whitespace().filter(|word| *word != "%").count();
    head.strip_prefix("<!ENTITY").is_some_and(|rest| words(rest) == 1)
}

fn line_of(text: &str, at: usize) -> usize {
    1 + text[..at].matches('\n').count()
}

#[cold]
pub(super) fn in_given_dtd(error: Box<SyntaxError>, line: usize) -> Box<SyntaxError> {
    SyntaxError::new(SyntaxErrorKind::InGivenDtd(error, line), RawSpan::default(), "")
}
