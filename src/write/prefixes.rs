//! The namespaces of a document that is being written, and their prefixes.

use std::collections::HashMap;

use super::escape;
use crate::chars::{self, XML, XMLNS};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;

/// The number of the empty URI.
pub(super) const NO_NAMESPACE: usize = 0;

struct Declared {
    prefix: String,
    uri: usize,
}

/// Prefixes are gathered while the document is written, and declared on its root in the end.
#[derive(Default)]
pub(super) struct Prefixes {
    /// From number 1 on.
    uris: Vec<String>,
    numbers: HashMap<String, usize>,
    declared: Vec<Declared>,
    by_prefix: HashMap<String, usize>,
    by_uri: HashMap<usize, usize>,
    /// Prefixes that an open element has bound to something else, each with that element's level.
    hidden: Vec<(String, usize)>,
}

impl Prefixes {
    #[inline]
    pub(super) fn uri(&self, number: usize) -> &str {
        self.uris.get(number.wrapping_sub(1)).map_or("", String::as_str)
    }

    pub(super) fn number(&mut self, uri: &str) -> Result<usize, Invalid> {
        if uri.is_empty() {
            return Ok(NO_NAMESPACE);
        } else if let Some(&number) = self.numbers.get(uri) {
            return Ok(number);
        } else if uri == XMLNS {
            return Err(Invalid::new("the namespace of `xmlns` is reserved"));
        }
        escape::value(uri, &mut String::new())?;
        self.uris.push(uri.to_owned());
        self.numbers.insert(uri.to_owned(), self.uris.len());
        Ok(self.uris.len())
    }

    fn is_hidden(&self, prefix: &str) -> bool {
        self.hidden.iter().any(|(hidden, _)| hidden == prefix)
    }

    fn is_free(&self, prefix: &str) -> bool {
        let is_sound = chars::is_local_name(prefix) && !matches!(prefix, "xml" | "xmlns");
        is_sound && !self.by_prefix.contains_key(prefix) && !self.is_hidden(prefix)
    }

    fn declare(&mut self, prefix: &str, uri: usize) -> usize {
        let index = self.declared.len();
        self.declared.push(Declared { prefix: prefix.to_owned(), uri });
        self.by_prefix.insert(prefix.to_owned(), index);
        *self.by_uri.entry(uri).or_insert(index)
    }

    /// Declares a prefix that the caller has chosen.
    pub(super) fn choose(&mut self, prefix: &str, uri: &str) -> Result<(), Invalid> {
        if !self.is_free(prefix) || uri.is_empty() || uri == XML {
            let message = format!("the prefix {} cannot stand for {}", quoted(prefix), quoted(uri));
            return Err(Invalid::new(message).with_help("a prefix is a name without a colon, is chosen once, and is neither `xml` nor `xmlns`"));
        }
        let uri = self.number(uri)?;
        self.declare(prefix, uri);
        Ok(())
    }

    /// The prefix that `uri` has so far.
    pub(super) fn known(&self, uri: usize) -> Option<&str> {
        if self.uri(uri) == XML {
            return Some("xml");
        }
        let first = &self.declared[*self.by_uri.get(&uri)?];
        let mut all = [first].into_iter().chain(&self.declared);
        all.find(|it| it.uri == uri && !self.is_hidden(&it.prefix)).map(|it| it.prefix.as_str())
    }

    /// A prefix for `uri`: the one that it has, else `wish`, else a new one.
    pub(super) fn prefix(&mut self, uri: usize, wish: &str) -> &str {
        if self.known(uri).is_none() {
            let wish = if self.uri(uri) == chars::XSI { "xsi" } else { wish };
            let fresh = (self.declared.len() + 1..).map(|number| format!("ns{number}"));
            let prefix = [wish.to_owned()].into_iter().chain(fresh).find(|it| self.is_free(it));
            self.declare(&prefix.unwrap_or_default(), uri);
        }
        self.known(uri).unwrap_or_default()
    }

    /// Makes this very `prefix` stand for `uri` in the element at `level`, as text that uses it
    /// needs. Tells whether that element must declare it itself.
    pub(super) fn pin(&mut self, prefix: &str, uri: usize, level: usize) -> bool {
        if self.is_free(prefix) {
            self.declare(prefix, uri);
        }
        let is_right =
            self.by_prefix.get(prefix).is_some_and(|&index| self.declared[index].uri == uri);
        let is_local = prefix != "xml" && (!is_right || self.is_hidden(prefix));
        self.hidden.extend(is_local.then(|| (prefix.to_owned(), level)));
        is_local
    }

    #[inline]
    pub(super) fn leave(&mut self, level: usize) {
        while self.hidden.last().is_some_and(|(_, hidden_at)| *hidden_at >= level) {
            self.hidden.pop();
        }
    }

    pub(super) fn len(&self) -> usize {
        self.declared.len()
    }

    /// The attributes that declare the prefixes past the first `from`.
    pub(super) fn declarations(&self, from: usize) -> Result<String, Invalid> {
        let mut text = String::new();
        for Declared { prefix, uri } in &self.declared[from..] {
            self.write_declaration(prefix, *uri, &mut text)?;
        }
        Ok(text)
    }

    pub(super) fn write_declaration(
        &self,
        prefix: &str,
        uri: usize,
        out: &mut String,
    ) -> Result<(), Invalid> {
        out.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix, "=\""]);
        escape::value(self.uri(uri), out)?;
        out.push('"');
        Ok(())
    }

    /// Forgets the prefixes past the first `count`.
    pub(super) fn truncate(&mut self, count: usize) {
        for Declared { prefix, uri } in self.declared.drain(count..) {
            self.by_prefix.remove(&prefix);
            if self.by_uri.get(&uri).is_some_and(|&index| index >= count) {
                self.by_uri.remove(&uri);
            }
        }
    }
}
