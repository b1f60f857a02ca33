//! Expands the entities in an attribute's value, which xml-rs does only one level deep.

use std::collections::HashSet;

use super::{Dtd, Replacement, circular, unfinished, within_entity};
use crate::chars::is_space_char;
use crate::diagnostic::Draft;
use crate::parse::event::{At, Event};
use crate::parse::scanner::{Reference, Rules, Scanner, Stop, syntax};

/// Appends `written` to `out` in a form that fits between double quotes and uses no entity but the
/// five of XML. `charge` counts the bytes that an entity adds.
///
/// `place` maps the offsets of a reference in `written` to its place in the document.
pub(in crate::parse) fn expand(
    written: &str,
    dtd: &Dtd,
    rules: &Rules,
    out: &mut String,
    place: impl Fn(usize, usize) -> At,
    mut charge: impl FnMut(usize, At) -> Result<(), Box<Draft>>,
) -> Result<(), Box<Draft>> {
    // The name of each entity being expanded, with the text that follows its reference.
    let mut outer: Vec<(&str, &str)> = Vec::new();
    let mut open = HashSet::new();
    let mut unused = Event::default();
    let mut at = place(0, written.len());
    let mut rest = written;
    loop {
        let is_special = |c: char| matches!(c, '&' | '<' | '"') || (c == '\r' && !outer.is_empty());
        let (plain, special) = rest.split_at(rest.find(is_special).unwrap_or(rest.len()));
        out.push_str(plain);
        rest = special.get(1..).unwrap_or_default();
        let offset = written.len().saturating_sub(special.len());
        if outer.is_empty() && !special.is_empty() {
            at = place(offset, offset + 1);
        }
        let fault = |draft: Draft| match outer.last() {
            Some((name, _)) => within_entity(draft, name, at),
            None => Box::new(Draft { labels: syntax("", at, "").labels, ..draft }),
        };
        match special.bytes().next() {
            None => match outer.pop() {
                Some((name, after)) => {
                    open.remove(name);
                    rest = after;
                }
                None => return Ok(()),
            },
            Some(b'"') => out.push_str("&quot;"),
            Some(b'\r') => out.push(' '),
            Some(b'<') => {
                let draft = syntax("`<` is not allowed in an attribute's value", at, "");
                return Err(fault(draft.help("write `&lt;` for the sign itself")));
            }
            Some(_) => {
                let mut scanner = Scanner::new(special, rules, &mut unused);
                let scanned = scanner.reference(0);
                let (reference, end) =
                    scanner.outcome(scanned).map_err(|stop| match (stop, outer.last()) {
                        (Stop::Fault(draft), _) => fault(*draft),
                        (_, Some((name, _))) => unfinished(name, "a reference", at),
                        (_, None) => syntax("a bare `&` is not allowed in XML", at, "").into(),
                    })?;
                rest = &special[end..];
                if !matches!(reference, Reference::Entity(_)) {
                    out.push_str(&special[..end]);
                    continue;
                }
                let name = &special[1..end - 1];
                if outer.is_empty() {
                    at = place(offset, offset + end);
                }
                // A CR before the reference must not pair with an LF that comes after it.
                if out.ends_with('\r') {
                    out.pop();
                    out.push(' ');
                }
                match dtd.replacement(name, at, rules)? {
                    Replacement::Text(text) => {
                        charge(text.len(), at)?;
                        escape(text, out);
                    }
                    Replacement::Markup(_) if !open.insert(name) => return Err(circular(name, at)),
                    Replacement::Markup(text) => {
                        charge(text.len(), at)?;
                        outer.push((name, rest));
                        rest = text;
                    }
                }
            }
        }
    }
}

/// Appends `text` so that it reads back as it is, in a value or between tags.
pub(in crate::parse) fn escape(text: &str, out: &mut String) {
    for c in text.chars() {
        if matches!(c, '&' | '<' | '>' | '"') || (is_space_char(c) && c != ' ') {
            out.extend(["&#", itoa::Buffer::new().format(u32::from(c)), ";"]);
        } else {
            out.push(c);
        }
    }
}
