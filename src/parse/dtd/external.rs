//! Brings the declarations of an external subset into the form that they have in an internal one.
//!
//! Only an external subset has conditional sections, and parameter entities within declarations.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use crate::chars;
use crate::diagnostic::Span;
use crate::input::{InputError, InputErrorKind};
use crate::parse::error::{Expected, Scan, SyntaxError, SyntaxErrorKind, Within};
use crate::parse::limits::Limits;
use crate::parse::raw_span::RawSpan;
use crate::parse::scanner::lexer::{Lexer, unfinished};

const WITHIN: Within = Within::MarkupDeclaration;

/// Gives the number and the text of the file for the external parameter entity of this name.
pub(super) type Opener<'a> = &'a mut dyn FnMut(&str) -> Option<(usize, Arc<str>)>;

/// What is needed to expand parameter entities.
pub(super) struct Expansion<'a, 'o> {
    /// The replacement text of each; none for an external one.
    pub(super) known: &'a HashMap<String, Option<Arc<str>>>,
    /// The length of all that has been expanded.
    pub(super) added: &'a mut usize,
    pub(super) open: Opener<'o>,
}

/// A text that is being read, and how far.
struct OpenText {
    text: Arc<str>,
    at: usize,
    /// Where its latest declaration or reference begins.
    start: usize,
    /// The number of its file, unless it is an internal entity.
    file: Option<usize>,
}

impl OpenText {
    /// Begins past the text declaration, if the file has one.
    fn of_file(file: usize, text: &str) -> Self {
        let text = chars::normalize_line_ends(text.trim_start_matches('\u{feff}'));
        let is_declared = text.starts_with("<?xml") && chars::is_space(Lexer(&text).byte(5));
        let at = text.find("?>").filter(|_| is_declared).map_or(0, |end| end + 2);
        Self { text: text.into(), at, start: at, file: Some(file) }
    }
}

pub(super) struct External {
    subset: OpenText,
    /// The parameter entities that are open, each after its name.
    entities: Vec<(String, OpenText)>,
    names: HashSet<String>,
    /// The entities that the latest declaration refers to itself, and where their text is in it.
    pub(super) references: Vec<(String, Range<usize>)>,
    /// How many `INCLUDE` sections are open.
    sections: usize,
    limits: Limits,
}

impl External {
    /// Reads `text`, which is the file with this number.
    pub(super) fn new(file: usize, text: &str, limits: Limits) -> Self {
        Self {
            subset: OpenText::of_file(file, text),
            entities: Vec::new(),
            names: HashSet::new(),
            references: Vec::new(),
            sections: 0,
            limits,
        }
    }

    /// Checks that the file which has just been opened has no forbidden character.
    pub(super) fn check_characters(&mut self) -> Scan<()> {
        let reading = self.innermost();
        let Some(at) = chars::find_forbidden(&reading.text) else { return Ok(()) };
        reading.start = at;
        let code = reading.text[at..].chars().next().map_or(0, u32::from);
        let kind = InputErrorKind::ForbiddenCharacter(code);
        Err(SyntaxError::of_input(InputError { kind, at: Span::default() }))
    }

    /// The length of the subset itself.
    pub(super) fn len(&self) -> usize {
        self.subset.text.len()
    }

    /// The line of the subset on which the latest declaration begins.
    pub(super) fn line(&self) -> usize {
        1 + self.subset.text[..self.subset.start].matches('\n').count()
    }

    /// The innermost file, and what has been read there of the latest declaration.
    #[cfg(feature = "schema")]
    pub(super) fn location(&self) -> (usize, Range<usize>) {
        let mut entities = self.entities.iter().rev().map(|(_, reading)| reading);
        let reading = entities.find(|it| it.file.is_some()).unwrap_or(&self.subset);
        (reading.file.unwrap_or_default(), reading.start..reading.at.max(reading.start))
    }

    /// The next declaration, with its parameter entities expanded.
    pub(super) fn next(&mut self, expansion: &mut Expansion<'_, '_>) -> Scan<Option<String>> {
        loop {
            let OpenText { text, at, start, .. } = self.innermost();
            *start = Lexer(text).skip_space(*at);
            *at = Lexer(text).past_misc(*at)?;
            *start = *at;
            let text = text.clone();
            let at = *at;
            let rest = &text[at..];
            if rest.is_empty() {
                if !self.leave() {
                    return if self.sections > 0 { unfinished(WITHIN, 0) } else { Ok(None) };
                }
            } else if rest.starts_with('%') {
                self.enter(expansion)?;
            } else if rest.starts_with("<![") {
                self.innermost().at += 3;
                self.section(expansion)?;
            } else if rest.starts_with("]]>") && self.sections > 0 {
                self.innermost().at += 3;
                self.sections -= 1;
            } else if rest.starts_with("<!") {
                return self.expanded_up_to('>', expansion).map(Some);
            } else {
                return Lexer(&text).expected(Expected::Declaration, at, WITHIN);
            }
        }
    }

    fn innermost(&mut self) -> &mut OpenText {
        self.entities.last_mut().map_or(&mut self.subset, |(_, reading)| reading)
    }

    /// Ends the innermost entity, if there is one.
    fn leave(&mut self) -> bool {
        self.entities.pop().is_some_and(|(name, _)| self.names.remove(&name))
    }

    /// Begins the entity whose reference comes next. Returns its name if it cannot be opened.
    fn enter(&mut self, expansion: &mut Expansion<'_, '_>) -> Scan<Option<String>> {
        let read = self.subset.text.len();
        let OpenText { text, at, .. } = self.innermost();
        let lexer = Lexer(text);
        let place = lexer.plain_name(*at + 1, WITHIN)?;
        if lexer.byte(place.end) != b';' {
            return lexer.expected(Expected::Token(";"), place.end, WITHIN);
        }
        let name = lexer.slice(place).to_owned();
        *at = place.end + 1;
        let reading = match expansion.known.get(&name) {
            Some(Some(text)) => OpenText { text: text.clone(), at: 0, start: 0, file: None },
            Some(None) => match (expansion.open)(&name) {
                Some((file, text)) => OpenText::of_file(file, &text),
                None => return Ok(Some(name)),
            },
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
        self.limits.charge(expansion.added, reading.text.len(), read, place)?;
        let is_file = reading.file.is_some();
        self.entities.push((name, reading));
        if is_file {
            self.check_characters()?;
        }
        Ok(None)
    }

    /// Reads a conditional section from its keyword on: all of it, if it is ignored.
    fn section(&mut self, expansion: &mut Expansion<'_, '_>) -> Scan<()> {
        let head = self.expanded_up_to('[', expansion)?;
        match chars::trim(head.trim_end_matches('[')) {
            "INCLUDE" => self.sections += 1,
            "IGNORE" => {
                let OpenText { text, at, .. } = self.innermost();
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
    fn expanded_up_to(&mut self, end: char, expansion: &mut Expansion<'_, '_>) -> Scan<String> {
        let mut out = String::new();
        let outermost = self.entities.len();
        self.references.clear();
        // The quote of the literal that is open, and how many entities were open when it began.
        let mut literal: Option<(char, usize)> = None;
        // The value of an entity is the only literal in which references are expanded.
        let mut has_literal = false;
        let mut is_entity_value = false;
        loop {
            let depth = self.entities.len();
            let OpenText { text, at, file, .. } = self.innermost();
            let Some(c) = text[*at..].chars().next() else {
                let is_own_file = file.is_some() && depth <= outermost;
                if is_own_file || literal.is_some_and(|(_, own)| own == depth) || !self.leave() {
                    return unfinished(WITHIN, 0);
                }
                if let Some((_, range)) = self.references.last_mut() {
                    range.end = out.len();
                }
                if literal.is_none() {
                    out.push(' ');
                }
                continue;
            };
            let is_reference = c == '%' && !chars::is_space(Lexer(text).byte(*at + 1));
            if is_reference && (literal.is_none() || is_entity_value) {
                if let Some(name) = self.enter(expansion)? {
                    return Err(SyntaxError::new(
                        SyntaxErrorKind::ExternalEntity,
                        RawSpan::default(),
                        &name,
                    ));
                }
                if depth == outermost {
                    self.references.push((self.entities[depth].0.clone(), out.len()..out.len()));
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

#[cold]
pub(super) fn in_given_dtd(error: Box<SyntaxError>, line: usize) -> Box<SyntaxError> {
    SyntaxError::new(SyntaxErrorKind::InGivenDtd(error, line), RawSpan::default(), "")
}
