//! Replaces the placeholders `${NAME}` and `${NAME:-fallback}` in the values and texts of a tree.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::provenance::{Provenance, Substitution};
use crate::diagnostic::wording::{quoted, quoted_value};
use crate::diagnostic::{Draft, Kind, Span};
use crate::machine::Machine;
use crate::parse::Bookmark;
use crate::tree::{Element, Node};
use crate::value::Spanned;

/// How deep placeholders may nest in fallbacks.
const MOST_NESTING: usize = 16;

/// How many errors one value may have. Placing each takes a walk through the value.
const MOST_ERRORS: usize = 8;

type Lookup = dyn Fn(&str) -> Option<String> + Send + Sync;

/// The function that gives the value of a variable.
#[derive(Clone)]
pub struct Variables(Arc<Lookup>);

impl Variables {
    pub(crate) fn new(lookup: impl Fn(&str) -> Option<String> + Send + Sync + 'static) -> Self {
        Self(Arc::new(lookup))
    }
}

impl fmt::Debug for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Variables")
    }
}

/// Replaces the placeholders in `root`, which `machine` has just read.
#[expect(clippy::result_large_err, reason = "it happens once in a load at most")]
pub(super) fn substitute(
    machine: &Machine<'_, '_>,
    root: &mut Element,
    room: &mut usize,
    provenance: &mut Provenance,
) -> Result<(), Draft> {
    let Some(variables) = &machine.binder.variables else { return Ok(()) };
    let narrow = |span: Span, whole: &str, part: &str| {
        machine.give(machine.parser.locator().narrow_span(span, whole, part, &Bookmark::default()))
    };
    let is_redacted = machine.binder.redact;
    let mut substituter = Substituter {
        variables,
        known: HashMap::new(),
        room,
        provenance,
        narrow: &narrow,
        is_redacted,
    };
    substituter.substitute(root).map_err(|Overflow(span)| expansion_error("variables", span))
}

/// A copy of `root` for a load with variables, if parts of it have been through one already. In those, `${`
/// is plain text. What the program has made is like the element around it.
pub(crate) fn escape_expanded(root: &Element) -> Option<Element> {
    if !root.origins().any(|origin| origin.is_assembled) {
        return None;
    }
    let escaped = |text: &str| text.replace("${", "$${");
    let mut copy = root.clone();
    let mut waiting = vec![(&mut copy, false)];
    while let Some((element, is_in_expanded)) = waiting.pop() {
        let is_expanded = element.origin().map_or(is_in_expanded, |origin| origin.is_assembled);
        for attribute in element.attributes_mut() {
            if attribute.name.origin.as_ref().map_or(is_expanded, |origin| origin.is_assembled) {
                attribute.value = escaped(&attribute.value).into();
            }
        }
        for node in element.nodes_mut() {
            match node {
                Node::Text(run) if is_expanded => *run = Spanned::at(run.span(), escaped(run)),
                Node::Text(_) => {}
                Node::Element(child) => waiting.push((child, is_expanded)),
            }
        }
    }
    Some(copy)
}

/// Whether the value `written` at `span` takes a variable of `binder`, or else its malformed placeholders.
#[cfg(all(feature = "layers", feature = "edit"))]
pub(super) fn check_placeholders(
    binder: &crate::Binder,
    written: &str,
    span: Span,
) -> Result<bool, Vec<Draft>> {
    if binder.variables.is_none() {
        return Ok(false);
    }
    let mut provenance = Provenance::default();
    let mut substituter = Substituter {
        variables: &Variables::new(|_| Some(String::new())),
        known: HashMap::new(),
        room: &mut 0,
        provenance: &mut provenance,
        narrow: &|span, _, _| span,
        is_redacted: binder.redact,
    };
    // Empty values need no room.
    let _ = substituter.value(written, || span, ["", ""]);
    let has_variables = !substituter.known.is_empty();
    let errors = provenance.errors_at(span);
    if errors.is_empty() { Ok(has_variables) } else { Err(errors) }
}

/// The error for `what` has passed the limit on expansion at `span`.
pub(super) fn expansion_error(what: &str, span: Span) -> Draft {
    Draft::new(Kind::Limit, format!("{what} add more text than the limit on expansion allows"))
        .label(span, "the limit is reached here")
        .help("the program can raise `max_expansion`")
}

/// The values of variables would pass the limit on expansion at this place.
struct Overflow(Span);

/// Replaces the placeholders in one document.
struct Substituter<'a> {
    variables: &'a Variables,
    /// A variable has one value throughout a document, however often it is used.
    known: HashMap<String, Option<String>>,
    /// How many more bytes variables may add.
    room: &'a mut usize,
    provenance: &'a mut Provenance,
    /// Gives the span of the second text, which is a part of the first, which is at the span.
    narrow: &'a dyn Fn(Span, &str, &str) -> Span,
    is_redacted: bool,
}

/// One value while its placeholders are replaced.
#[derive(Default)]
struct Expansion<'t> {
    text: String,
    /// The names of the variables that it has used, and of those that were not set.
    used: Vec<&'t str>,
    defaulted: Vec<&'t str>,
    /// Each with its placeholder.
    errors: Vec<(PlaceholderError<'t>, &'t str)>,
    has_overflowed: bool,
}

enum PlaceholderError<'t> {
    Unset(&'t str),
    Unclosed,
    NoName,
    TooDeep,
}

impl Substituter<'_> {
    fn substitute(&mut self, root: &mut Element) -> Result<(), Overflow> {
        let mut waiting = vec![root];
        while let Some(element) = waiting.pop() {
            let owner = element.name.clone();
            for attribute in element.attributes_mut() {
                let holder = [owner.local(), attribute.name()];
                if let Some(text) =
                    self.value(&attribute.value, || attribute.value_span(), holder)?
                {
                    attribute.value = text.into();
                }
            }
            for node in element.nodes_mut() {
                if let Node::Text(run) = node
                    && let Some(text) = self.value(run, || run.span(), [owner.local(), ""])?
                {
                    *run = Spanned::at(run.span(), text);
                }
            }
            waiting.extend(element.children_mut().rev());
        }
        Ok(())
    }

    /// The new text for `written`, unless it stays. `holder` names its element and its attribute.
    fn value(
        &mut self,
        written: &str,
        span: impl Fn() -> Span,
        holder: [&str; 2],
    ) -> Result<Option<String>, Overflow> {
        if !written.contains("${") {
            return Ok(None);
        }
        let span = span();
        let mut expansion = Expansion::default();
        self.expand(written, 0, &mut expansion);
        if expansion.has_overflowed {
            return Err(Overflow(span));
        }
        if !expansion.errors.is_empty() {
            let errors = expansion.errors.iter().take(MOST_ERRORS);
            let drafts =
                errors.map(|(error, part)| self.draft(error, written, part, span)).collect();
            self.provenance.add_unresolved(span, written, drafts);
            return Ok(None);
        }
        let with_value = |name: &&str| Some(((*name).to_owned(), self.known.get(*name)?.clone()?));
        self.provenance.add_substitution(Substitution {
            span,
            holder: holder.map(str::to_owned),
            text: expansion.text.clone(),
            used: expansion.used.iter().filter_map(with_value).collect(),
            defaulted: expansion.defaulted.iter().map(|name| (*name).to_owned()).collect(),
        });
        Ok(Some(expansion.text))
    }

    fn expand<'t>(&mut self, mut rest: &'t str, depth: usize, out: &mut Expansion<'t>) {
        while let Some(start) = rest.find("${").filter(|_| !out.has_overflowed) {
            let (before, from_sign) = rest.split_at(start);
            if let Some(before) = before.strip_suffix('$') {
                out.text.extend([before, "${"]);
                rest = &from_sign[2..];
                continue;
            }
            out.text.push_str(before);
            let Some(length) = placeholder_length(from_sign) else {
                return out.errors.push((PlaceholderError::Unclosed, &from_sign[..2]));
            };
            let (placeholder, after) = from_sign.split_at(length);
            self.replace(placeholder, depth, out);
            rest = after;
        }
        out.text.push_str(rest);
    }

    fn replace<'t>(&mut self, placeholder: &'t str, depth: usize, out: &mut Expansion<'t>) {
        let inside = &placeholder[2..placeholder.len() - 1];
        let (name, fallback) = match inside.split_once(":-") {
            Some((name, fallback)) => (name, Some(fallback)),
            None => (inside, None),
        };
        if name.is_empty() || name.contains(|c: char| c.is_whitespace() || matches!(c, '$' | '{')) {
            return out.errors.push((PlaceholderError::NoName, placeholder));
        }
        let lookup = &self.variables.0;
        let value = self.known.entry(name.to_owned()).or_insert_with(|| lookup(name)).as_deref();
        // As in a shell, the fallback also serves a variable that is set to nothing.
        match (value.filter(|value| !value.is_empty() || fallback.is_none()), fallback) {
            (Some(value), _) => match self.room.checked_sub(value.len()) {
                Some(room) => {
                    *self.room = room;
                    out.text.push_str(value);
                    out.used.push(name);
                }
                None => out.has_overflowed = true,
            },
            (None, Some(_)) if depth == MOST_NESTING => {
                out.errors.push((PlaceholderError::TooDeep, placeholder));
            }
            (None, Some(fallback)) => {
                out.defaulted.push(name);
                self.expand(fallback, depth + 1, out);
            }
            (None, None) => out.errors.push((PlaceholderError::Unset(name), placeholder)),
        }
    }

    fn draft(&self, error: &PlaceholderError<'_>, whole: &str, part: &str, span: Span) -> Draft {
        const ESCAPE: &str = "for the plain characters `${`, write `$${`";
        let draft = match error {
            PlaceholderError::Unset(name) => {
                // Within a longer text, it may be a part of a password that only looks like a name.
                let is_name = whole.trim() == part && !self.is_redacted;
                let name = if is_name { quoted(name) } else { quoted_value(name) };
                Draft::new(Kind::InvalidValue, format!("the variable {name} is not set"))
                    .help("set it, or give it a fallback: `${NAME:-fallback}`")
            }
            PlaceholderError::Unclosed => {
                Draft::new(Kind::InvalidValue, "this `${` has no `}`").help(ESCAPE)
            }
            PlaceholderError::NoName => {
                Draft::new(Kind::InvalidValue, "expected the name of a variable after `${`")
                    .help(ESCAPE)
            }
            PlaceholderError::TooDeep => {
                Draft::new(Kind::Limit, format!("fallbacks nest more than {MOST_NESTING} deep"))
            }
        };
        draft.label((self.narrow)(span, whole, part), "")
    }
}

/// The length of the placeholder that `text` begins with, up to the `}` that matches its `{`.
fn placeholder_length(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for (index, brace) in text.match_indices(['{', '}']) {
        depth = if brace == "{" { depth + 1 } else { depth - 1 };
        if depth == 0 {
            return Some(index + 1);
        }
    }
    None
}
