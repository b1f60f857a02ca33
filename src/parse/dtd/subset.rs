//! Reads a DOCTYPE and walks its internal subset, through parameter entities too.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::declarations::{Declarations, WITHIN};
use super::{Dtd, circular, unfinished, within_entity};
use crate::diagnostic::Draft;
use crate::diagnostic::wording::{shortened, withheld};
use crate::parse::event::{At, Event};
use crate::parse::scanner::{Rules, Scanner, Stop, syntax};

/// What has been declared so far.
#[derive(Default)]
pub(super) struct Subset {
    pub(super) dtd: Dtd,
    /// The replacement text of each parameter entity; none for an external one.
    pub(super) parameters: HashMap<String, Option<Arc<str>>>,
    /// Declarations after an unread parameter entity are checked but not used, as that entity may
    /// have overruled them (XML 1.0, section 5.1).
    pub(super) is_ignoring: bool,
    is_standalone: bool,
    /// How far the document has been read.
    pub(super) read: usize,
}

/// Reads the DOCTYPE at `start`, and returns the offset past it too.
pub(in crate::parse) fn read(
    scanner: &mut Scanner<'_>,
    start: usize,
    is_standalone: bool,
) -> Option<(Dtd, usize)> {
    let mut subset = Subset { is_standalone, ..Subset::default() };
    let end = doctype(scanner, start, &mut subset);
    match scanner.outcome(end) {
        Ok(end) => Some((subset.dtd, end)),
        Err(Stop::More { .. }) => scanner.more(WITHIN, start),
        Err(stop) => scanner.halt(stop),
    }
}

fn doctype(scanner: &mut Scanner<'_>, start: usize, subset: &mut Subset) -> Option<usize> {
    let mut reader = Declarations { scanner, subset, at: start + "<!DOCTYPE".len() };
    reader.space()?;
    reader.qualified_name()?;
    if reader.any_space() && !matches!(reader.peek(), b'[' | b'>' | b'<') {
        reader.external_id(false)?;
        reader.subset.dtd.has_unread_declarations = true;
        reader.any_space();
    }
    if reader.eat("[")? {
        loop {
            reader.subset.read = reader.at;
            match reader.next()? {
                Next::Declaration => {}
                Next::Parameter(at) => {
                    let name = &reader.scanner.text[at.start + 1..at.end - 1];
                    if let Err(draft) = reader.subset.include(name, at, reader.scanner.rules) {
                        return reader.scanner.fail(draft);
                    }
                }
                Next::Other => break,
            }
        }
        if !reader.eat("]")? {
            return reader.expected("a declaration such as `<!ENTITY ..>`, or `]`");
        }
    }
    reader.close(start)?;
    Some(reader.at)
}

/// What stands next in a subset.
pub(super) enum Next {
    Declaration,
    Parameter(At),
    Other,
}

impl Subset {
    /// Reads the declarations in the parameter entity `name`, whose reference stands at `at`.
    fn include(&mut self, name: &str, at: At, rules: &Rules) -> Result<(), Box<Draft>> {
        let mut stack: Vec<(String, Arc<str>, usize)> = Vec::new();
        let mut open = HashSet::new();
        let mut unused = Event::default();
        let mut entering = Some(name.to_owned());
        loop {
            if let Some(name) = entering.take()
                && let Some(text) = self.parameter(&name, at)?
            {
                if !open.insert(name.clone()) {
                    return Err(circular(&name, at));
                }
                rules.limits.charge(&mut self.dtd.added, text.len(), self.read, at)?;
                stack.push((name, text, 0));
            }
            let Some((name, text, position)) = stack.last_mut() else { return Ok(()) };
            let mut scanner = Scanner::new(text, rules, &mut unused);
            if scanner.skip_space(*position) == text.len() {
                open.remove(name);
                stack.pop();
                continue;
            }
            let mut reader = Declarations { scanner: &mut scanner, subset: self, at: *position };
            let next = reader.next().and_then(|next| match next {
                Next::Other if reader.peek() != 0 => reader.expected("a declaration"),
                next => Some(next),
            });
            *position = reader.at;
            match scanner.outcome(next) {
                Ok(Next::Parameter(inner)) => {
                    entering = Some(text[inner.start + 1..inner.end - 1].to_owned())
                }
                Ok(_) => {}
                Err(Stop::Fault(draft)) => return Err(within_entity(*draft, name, at)),
                Err(_) => return Err(unfinished(name, "a declaration", at)),
            }
        }
    }

    fn parameter(&mut self, name: &str, at: At) -> Result<Option<Arc<str>>, Box<Draft>> {
        match self.parameters.get(name) {
            Some(Some(text)) => return Ok(Some(text.clone())),
            None if self.is_standalone => {
                let message = format!(
                    "the parameter entity `%{};` is not declared",
                    withheld(shortened(name))
                );
                return Err(syntax(message, at, "").into());
            }
            _ => {}
        }
        self.dtd.has_unread_declarations = true;
        self.is_ignoring = !self.is_standalone;
        Ok(None)
    }
}
