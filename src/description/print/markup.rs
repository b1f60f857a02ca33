//! Escaping and prefixes, for the outputs that are XML. Printing cannot fail, and needs no writer.

use crate::chars::{self, XML, XSI};
use crate::description::{Description, Name, SimpleType, Variety};

/// `text` as the content of an element.
pub(super) fn escape_text(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;")
}

/// `text` as a value between double quotes, or as content on one line.
pub(super) fn escape_value(text: &str) -> String {
    escape_text(text).replace('"', "&quot;").replace('\n', "&#10;").replace('\t', "&#9;")
}

/// `text` without the characters that XML forbids.
pub(super) fn printable(text: &str) -> String {
    text.replace(chars::is_forbidden, "\u{FFFD}")
}

/// Gives each namespace one prefix: that of the declaration if it is free, and else a new one.
pub(super) struct Prefixes<'a> {
    preferred: &'a [(String, String)],
    /// Each prefix with its namespace.
    used: Vec<(String, String)>,
}

impl<'a> Prefixes<'a> {
    pub(super) fn new(description: &'a Description) -> Self {
        Self { preferred: &description.prefixes, used: Vec::new() }
    }

    pub(super) fn declare(&mut self, prefix: &str, uri: &str) {
        self.used.push((prefix.to_owned(), uri.to_owned()));
    }

    /// Gives `uri` this `prefix`, unless one of the two is in use.
    pub(super) fn suggest(&mut self, prefix: &str, uri: &str) {
        let is_free = self.used.iter().all(|it| it.0 != prefix && it.1 != uri);
        if is_free && !matches!(prefix, "" | "xml") {
            self.declare(prefix, uri);
        }
    }

    pub(super) fn is_preferred(&self, uri: &str) -> bool {
        self.preferred.iter().any(|(prefix, known)| known == uri && !prefix.is_empty())
    }

    pub(super) fn prefix(&mut self, uri: &str) -> String {
        if uri == XML {
            return "xml".to_owned();
        }
        if let Some((prefix, _)) = self.used.iter().find(|(_, known)| known == uri) {
            return prefix.clone();
        }
        let preferred = self.preferred.iter().filter(|(_, known)| known == uri);
        let mut candidates = ((uri == XSI).then(|| "xsi".to_owned()).into_iter())
            .chain(preferred.map(|(prefix, _)| prefix.clone()))
            .chain((1..).map(|number: usize| format!("ns{number}")));
        let is_free =
            |prefix: &String| !prefix.is_empty() && self.used.iter().all(|it| it.0 != *prefix);
        let prefix = candidates.find(is_free).unwrap_or_default();
        self.declare(&prefix, uri);
        prefix
    }

    /// `name` with a prefix, unless it has no namespace.
    pub(super) fn qualify(&mut self, name: &Name) -> String {
        if name.namespace.is_empty() {
            return name.local.clone();
        }
        format!("{}:{}", self.prefix(&name.namespace), name.local)
    }

    /// Like [`qualify`](Self::qualify), with the prefix of `text` if that is free.
    pub(super) fn respell(&mut self, text: &str, name: &Name) -> String {
        if !name.namespace.is_empty() {
            self.suggest(chars::split_prefix(text).0, &name.namespace);
        }
        self.qualify(name)
    }

    /// `simple`, with these prefixes in the names that it lists.
    pub(super) fn respell_values(&mut self, simple: &SimpleType) -> SimpleType {
        let mut simple = simple.clone();
        if !simple.has_names() {
            return simple;
        }
        for value in &mut simple.facets.values {
            if let Some(name) = &value.name {
                value.text = self.respell(&value.text, name);
            }
        }
        let inner = match &mut simple.variety {
            Variety::Atomic(_) => &mut [][..],
            Variety::List(item) => std::slice::from_mut(item),
            Variety::Union(members) => members,
        };
        inner.iter_mut().for_each(|it| *it = self.respell_values(it).into());
        simple
    }

    /// The name and the value of each attribute that declares a prefix in use.
    pub(super) fn declarations(&self) -> impl Iterator<Item = (String, &str)> {
        self.used.iter().map(|(prefix, uri)| (format!("xmlns:{prefix}"), uri.as_str()))
    }
}

/// The name of a file as a URI reference.
pub(super) fn escape_file_name(name: &str) -> String {
    let mut escaped = String::new();
    for c in name.chars() {
        if c.is_ascii() && !c.is_ascii_alphanumeric() && !"-._~".contains(c) {
            escaped += &format!("%{:02X}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
