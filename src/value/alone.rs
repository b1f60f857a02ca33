//! A value as text with no document around it, for `Display` and `FromStr`.

use std::fmt;
use std::sync::Arc;

use super::context::Context;
use super::keys::Key;
use super::keys::Keys;
use super::text::{Declarations, Output};
use super::text::{Surroundings, Text};
use super::traits::{ToText, Value};
use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::Span;

/// Reads `text`, which is trimmed as it would be in a document.
///
/// # Errors
///
/// If the text is no such value.
pub fn parse_alone<T: Value>(text: &str) -> Result<T, Invalid> {
    T::parse(if <T as Value>::KEEPS_SPACE { text } else { chars::trim(text) })
}

/// Shows the text that [`parse_alone`] takes back.
///
/// # Errors
///
/// Only if `f` fails, as `to_string` would panic otherwise. A value that the writer refuses shows
/// what text it has, or else the reason.
pub fn display<T: Value + ToText>(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if let Some(text) = value.as_text() {
        return f.pad(text);
    }
    let (text, uri) = spell(value);
    // Only the variants that a `qname` enum lists know their prefixes.
    if uri.is_empty() || T::parse(&text).is_ok_and(|again| spell(&again).1 == uri) {
        f.pad(&text)
    } else {
        f.pad(&chars::join_namespace(&uri, chars::split_prefix(&text).1))
    }
}

/// `value`, if it can be written.
///
/// # Errors
///
/// Those of writing it.
pub fn if_writable<T: ToText>(value: T) -> Result<T, Invalid> {
    write(&|out| value.format(out), &mut String::new(), &mut AskedFor::default())?;
    Ok(value)
}

/// Appends the text of one value.
type Format<'a> = &'a dyn Fn(&mut Output<'_>) -> Result<(), Invalid>;

/// The text that `format` writes, unless it fails.
pub(crate) fn text_of(format: Format<'_>) -> Option<String> {
    let mut text = String::new();
    write(format, &mut text, &mut AskedFor::default()).ok()?;
    Some(text)
}

/// Like [`text_of`], with the namespaces that `format` has asked for a prefix for.
pub(crate) fn text_and_namespaces(format: Format<'_>) -> Option<(String, Vec<String>)> {
    let mut text = String::new();
    let mut asked = AskedFor::default();
    write(format, &mut text, &mut asked).ok()?;
    Some((text, asked.uris))
}

fn write(format: Format<'_>, text: &mut String, asked: &mut AskedFor) -> Result<(), Invalid> {
    let context = &Context::default();
    let keys = &mut Keys::default();
    format(&mut Output { text, context, keys, declarations: asked })
}

/// The text of `value`, and its namespace if it is a qualified name.
pub(super) fn spell(value: &impl ToText) -> (String, String) {
    let mut text = String::new();
    let mut asked = AskedFor::default();
    match write(&|out| value.format(out), &mut text, &mut asked) {
        Err(reason) if text.is_empty() => (format!("<{reason}>"), String::new()),
        _ => (text, asked.uris.pop().unwrap_or_default()),
    }
}

/// Grants any prefix, and remembers for what.
#[derive(Debug, Default)]
struct AskedFor {
    prefix: String,
    uris: Vec<String>,
}

impl Declarations for AskedFor {
    fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        prefix.is_empty().then_some("")
    }

    fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<&str, Invalid> {
        self.prefix = if uri.is_empty() { String::new() } else { preferred.to_owned() };
        self.uris.push(uri.to_owned());
        Ok(&self.prefix)
    }
}

struct NoDocument<'a>(&'a Context);

impl Surroundings for NoDocument<'_> {
    fn context(&self) -> &Context {
        self.0
    }

    fn span(&self, _: &str) -> Span {
        Span::default()
    }

    fn refuse(&self, _: &str, reason: Invalid) -> Invalid {
        reason
    }

    fn note_key(&self, _: Key<'_>) {}

    fn max_errors(&self) -> usize {
        1
    }

    fn resolve_prefix(&self, _: &str) -> Option<&Arc<str>> {
        None
    }
}

/// Lets `parse` read `text` with no place, context or prefixes.
///
/// # Errors
///
/// Those of `parse`.
pub fn without_document<T>(
    text: &str,
    parse: fn(Text<'_>) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    with_context(text, &Context::default(), parse)
}

/// Lets `parse` read `text` with the `context` of a binder, and with no place or prefixes.
pub(crate) fn with_context<T>(
    text: &str,
    context: &Context,
    parse: fn(Text<'_>) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    parse(Text { text, around: &NoDocument(context) })
}
