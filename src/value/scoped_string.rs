use std::collections::BTreeMap;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::compare::compare_by;
use super::text::{Output, Text};
use super::traits::{ToText, Value};
use crate::diagnostic::Invalid;
use crate::scope::possible_prefixes;

/// A string of an unknown type, together with the namespaces of the prefixes that it uses.
///
/// It suits the values of `attributes`, any of which may be a qualified name or an XPath. Writing
/// declares those prefixes again. Where one is taken, the text gets another in its place. It
/// dereferences to a `String`. Two are equal if they differ only in the choice of prefixes.
///
/// ```
/// xmlbind::bind! { #[xml(write)] <list => List(attribute of: xmlbind::ScopedString)> }
///
/// let list: List = xmlbind::from_str(r#"<list xmlns:t="urn:types" of="t:Bolt[3]"/>"#)?;
/// assert_eq!((list.of().as_str(), list.of().resolve_prefix("t")), ("t:Bolt[3]", Some("urn:types")));
/// assert_eq!(xmlbind::to_string(&list)?, r#"<list xmlns:t="urn:types" of="t:Bolt[3]"/>"#);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct ScopedString {
    text: String,
    pub(crate) namespaces: BTreeMap<String, Arc<str>>,
}

impl ScopedString {
    /// The same text, in which `prefix` stands for `uri`.
    #[must_use]
    pub fn with_prefix(mut self, prefix: &str, uri: &str) -> Self {
        self.namespaces.insert(prefix.to_owned(), uri.into());
        self
    }

    /// The namespace that `prefix` stands for in the text.
    #[must_use]
    pub fn resolve_prefix(&self, prefix: &str) -> Option<&str> {
        self.namespaces.get(prefix).map(|uri| &**uri)
    }

    /// The text in parts. A part that is a known prefix comes with its namespace.
    fn parts(&self) -> Vec<(&str, Option<&str>)> {
        let mut parts = Vec::new();
        let mut end = 0;
        for (start, prefix) in prefixes(&self.text) {
            if let Some(uri) = self.resolve_prefix(prefix) {
                parts.extend([(&self.text[end..start], None), (prefix, Some(uri))]);
                end = start + prefix.len();
            }
        }
        parts.push((&self.text[end..], None));
        parts
    }

    /// The parts, with each namespace in place of its prefix.
    fn identity(&self) -> Vec<&str> {
        self.parts().into_iter().map(|(text, uri)| uri.unwrap_or(text)).collect()
    }
}

/// The words of `text` that are followed by one colon, each after its offset.
fn prefixes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words =
        possible_prefixes(text).map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word));
    words.filter(|(start, word)| text[start + word.len()..].starts_with(':'))
}

impl Value for ScopedString {
    const KEEPS_SPACE: bool = true;

    fn parse(text: &str) -> Result<Self, Invalid> {
        Ok(text.into())
    }

    fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
        let used = prefixes(text.as_str()).filter(|(_, prefix)| *prefix != "xml");
        let resolved = |(_, prefix): (usize, &str)| {
            Some((prefix.to_owned(), text.around.resolve_prefix(prefix)?.clone()))
        };
        Ok(Self { text: text.to_string(), namespaces: used.filter_map(resolved).collect() })
    }
}

impl ToText for ScopedString {
    const KEEPS_SPACE: bool = true;

    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        for (text, uri) in self.parts() {
            match uri {
                Some(uri) if !out.declarations.declare(text, uri)? => {
                    let prefix = out.prefix_for(uri, text)?;
                    out.push_str(&prefix);
                }
                _ => out.push_str(text),
            }
        }
        Ok(())
    }

    fn as_text(&self) -> Option<&str> {
        self.namespaces.is_empty().then_some(&self.text)
    }
}

impl From<String> for ScopedString {
    fn from(text: String) -> Self {
        Self { text, namespaces: BTreeMap::new() }
    }
}

impl From<&str> for ScopedString {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Deref for ScopedString {
    type Target = String;

    fn deref(&self) -> &String {
        &self.text
    }
}

impl PartialEq<str> for ScopedString {
    fn eq(&self, other: &str) -> bool {
        self.text == other
    }
}

impl PartialEq<&str> for ScopedString {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}

compare_by!(ScopedString, |it| it.identity());

impl fmt::Display for ScopedString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for ScopedString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.text, f)
    }
}
