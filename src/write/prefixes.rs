//! The namespaces of a document that is being written, and their prefixes.

use std::collections::HashMap;

use super::error::{Outcome, WriteError, ensure};
use super::escape;
use crate::chars::{self, XML, XMLNS, XSI};
use crate::scope::Scope;

/// The number of the empty URI.
pub(super) const NO_NAMESPACE: usize = 0;

/// Further prefixes are declared where they are used, since readers limit how many are in scope.
const MOST_SHARED: usize = 1000;

/// Up to this many URIs are searched one by one.
const FEW_URIS: usize = 8;

/// A prefix for `uri` that `is_free`: `preferred`, or else `ns` with a number from `first` on.
pub(super) fn new_prefix(
    uri: &str,
    preferred: &str,
    first: usize,
    is_free: impl Fn(&str) -> bool,
) -> String {
    let preferred = if preferred.is_empty() && uri == XSI { "xsi" } else { preferred };
    let numbered = (first..).map(|number| format!("ns{number}"));
    [preferred.to_owned()].into_iter().chain(numbered).find(|it| is_free(it)).unwrap_or_default()
}

#[derive(Default)]
struct Namespace {
    uri: String,
    /// The URI as an attribute spells it.
    escaped: String,
    /// Some of them may stand for something else within an open element.
    prefixes: Vec<String>,
    /// Whether the first of them is the caller's choice.
    is_chosen: bool,
}

struct Binding {
    prefix: String,
    uri: usize,
}

/// The namespaces and shared prefixes up to some moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    namespaces: usize,
    shared: usize,
}

#[derive(Default)]
pub(super) struct Prefixes {
    /// From number 1 on.
    namespaces: Vec<Namespace>,
    numbers: HashMap<String, usize>,
    /// What each prefix stands for, the innermost last.
    meanings: HashMap<String, Vec<usize>>,
    /// Gathered while the document is written, and declared on its root in the end.
    shared: Vec<Binding>,
    /// Declared on the open element at a level.
    local: Vec<(Binding, usize)>,
    /// How many of those are in the output.
    written: usize,
    /// What the caller has said that prefixes stand for, so that a string may rely on it.
    stated: HashMap<String, usize>,
    /// The scope of a tree whose prefixes are all among the shared ones.
    shared_scope: Scope,
}

impl Prefixes {
    #[inline]
    fn namespace(&self, number: usize) -> Option<&Namespace> {
        self.namespaces.get(number.wrapping_sub(1))
    }

    #[inline]
    pub(super) fn uri(&self, number: usize) -> &str {
        self.namespace(number).map_or("", |namespace| &namespace.uri)
    }

    #[inline]
    pub(super) fn is(&self, number: usize, uri: &str) -> bool {
        self.namespace(number).map_or(uri.is_empty(), |namespace| namespace.uri == uri)
    }

    pub(super) fn number(&mut self, uri: &str) -> Outcome<usize> {
        let known = if self.namespaces.len() <= FEW_URIS || uri.is_empty() {
            (0..=self.namespaces.len()).find(|&number| self.is(number, uri))
        } else {
            self.numbers.get(uri).copied()
        };
        known.map_or_else(|| self.add(uri), Ok)
    }

    fn add(&mut self, uri: &str) -> Outcome<usize> {
        ensure(uri != XMLNS, WriteError::ReservedNamespace)?;
        let mut namespace = Namespace { uri: uri.to_owned(), ..Namespace::default() };
        escape::value(uri, &mut namespace.escaped)?;
        self.namespaces.push(namespace);
        self.numbers.insert(uri.to_owned(), self.namespaces.len());
        Ok(self.namespaces.len())
    }

    /// What `prefix` stands for in the innermost open element.
    pub(super) fn resolve(&self, prefix: &str) -> Option<usize> {
        self.meanings.get(prefix)?.last().copied()
    }

    fn may_bind(&self, prefix: &str, uri: usize) -> bool {
        chars::is_local_name(prefix)
            && !matches!(prefix, "xml" | "xmlns")
            && !matches!(self.uri(uri), "" | XML)
    }

    /// Declares `prefix` on the element at `level`, or on the root if there is no level.
    fn bind(&mut self, prefix: &str, uri: usize, level: Option<usize>) {
        self.meanings.entry(prefix.to_owned()).or_default().push(uri);
        self.namespaces[uri - 1].prefixes.push(prefix.to_owned());
        let binding = Binding { prefix: prefix.to_owned(), uri };
        match level {
            Some(level) => self.local.push((binding, level)),
            None => self.shared.push(binding),
        }
    }

    fn unbind(&mut self, Binding { prefix, uri }: &Binding) {
        let prefixes = &mut self.namespaces[uri - 1].prefixes;
        if let Some(index) = prefixes.iter().rposition(|known| known == prefix) {
            prefixes.remove(index);
        }
        if let Some(meanings) = self.meanings.get_mut(prefix) {
            meanings.pop();
            if meanings.is_empty() {
                self.meanings.remove(prefix);
            }
        }
    }

    /// Declares a prefix that the caller has chosen.
    pub(super) fn choose(&mut self, prefix: &str, uri: &str) -> Outcome {
        let number = self.number(uri)?;
        match self.resolve(prefix) {
            None if self.may_bind(prefix, number) => {
                self.bind(prefix, number, None);
                self.namespaces[number - 1].is_chosen = true;
                self.stated.insert(prefix.to_owned(), number);
            }
            meaning if meaning == Some(number) || (prefix, uri) == ("xml", XML) => {}
            _ => return Err(WriteError::UnfitPrefix { prefix, uri }.into()),
        }
        Ok(())
    }

    pub(super) fn is_chosen(&self, uri: usize) -> bool {
        self.namespace(uri).is_some_and(|namespace| namespace.is_chosen)
    }

    /// Takes all prefixes in scope as stated by the caller.
    pub(super) fn state_all(&mut self) {
        let meanings = self.meanings.iter();
        self.stated = meanings.filter_map(|(it, uris)| Some((it.clone(), *uris.last()?))).collect();
    }

    /// Whether `prefix` stands for what the caller has said.
    pub(super) fn is_stated(&self, prefix: &str) -> bool {
        prefix == "xml"
            || self.stated.get(prefix).is_some_and(|&uri| self.resolve(prefix) == Some(uri))
    }

    /// Gives the prefixes of `scope` their meaning in the element at `level`, which is about to begin.
    /// Within a tree, whose `outer` scope is in force, they are declared on that element. The top of a
    /// tree shares them if it can, as its siblings are likely to have the same.
    pub(super) fn enter(&mut self, scope: &Scope, outer: Option<&Scope>, level: usize) -> Outcome {
        let shared = if self.local.is_empty() && outer.is_none() {
            self.shared_scope.clone()
        } else {
            Scope::default()
        };
        for declaration in scope.beyond(outer.unwrap_or(&shared)) {
            let prefix = &*declaration.prefix;
            let uri = &*declaration.uri;
            if prefix.is_empty() || (prefix, uri) == ("xml", XML) {
                continue;
            }
            let number = self.number(uri)?;
            ensure(number != NO_NAMESPACE, WriteError::AmbiguousPrefix(prefix))?;
            ensure(self.may_bind(prefix, number), WriteError::UnfitPrefix { prefix, uri })?;
            if outer.is_none() {
                self.pin(prefix, number, level);
            } else if self.resolve(prefix) != Some(number) {
                self.bind(prefix, number, Some(level));
            }
        }
        if outer.is_none() && self.local.is_empty() {
            self.shared_scope = scope.clone();
        }
        Ok(())
    }

    /// The prefix that `uri` has so far.
    pub(super) fn known(&self, uri: usize) -> Option<&str> {
        let namespace = self.namespace(uri)?;
        let is_current = |it: &&String| self.local.is_empty() || self.resolve(it) == Some(uri);
        let prefix = namespace.prefixes.iter().find(is_current).map(String::as_str);
        prefix.or_else(|| (namespace.uri == XML).then_some("xml"))
    }

    /// A prefix for `uri` in the element at `level`: the caller's choice, else `preferred` if it
    /// stands for that, else one that it has, else `preferred` if it is free, else a new one.
    pub(super) fn prefix(&mut self, uri: usize, preferred: &str, level: usize) -> &str {
        if self.known(uri).is_none() {
            self.pin(&self.free_prefix(uri, preferred), uri, level);
        }
        self.chosen(uri, preferred)
    }

    /// What [`prefix`](Self::prefix) gives, once `uri` has one.
    pub(super) fn chosen(&self, uri: usize, preferred: &str) -> &str {
        let wanted = self.namespace(uri).filter(|it| it.prefixes.len() > 1 && !it.is_chosen);
        let wanted = wanted.and_then(|_| self.meanings.get_key_value(preferred));
        match wanted {
            Some((preferred, meanings)) if meanings.last() == Some(&uri) => preferred,
            _ => self.known(uri).unwrap_or_default(),
        }
    }

    /// Makes sure that `uri` has a prefix, where the start tag can take no more declarations.
    pub(super) fn share(&mut self, uri: usize, preferred: &str) {
        if self.known(uri).is_none() {
            self.bind(&self.free_prefix(uri, preferred), uri, None);
        }
    }

    fn free_prefix(&self, uri: usize, preferred: &str) -> String {
        let is_free = |it: &str| self.may_bind(it, uri) && self.resolve(it).is_none();
        new_prefix(self.uri(uri), preferred, self.meanings.len() + 1, is_free)
    }

    /// Makes this very `prefix` stand for `uri` in the element at `level`, as text that uses it
    /// needs. Tells whether it can.
    pub(super) fn pin(&mut self, prefix: &str, uri: usize, level: usize) -> bool {
        match self.resolve(prefix) {
            _ if !self.may_bind(prefix, uri) => return false,
            Some(meaning) if meaning == uri => {}
            None if self.shared.len() < MOST_SHARED => self.bind(prefix, uri, None),
            _ => {
                if level == 0 {
                    // The root cannot declare it twice, and so the caller's choice gives way.
                    self.shared.retain(|binding| binding.prefix != prefix);
                }
                self.bind(prefix, uri, Some(level));
            }
        }
        true
    }

    /// Ends the declarations of the elements from `level` on.
    #[inline]
    pub(super) fn leave(&mut self, level: usize) {
        if !self.local.is_empty() {
            self.leave_declarations(level);
        }
    }

    #[inline(never)]
    fn leave_declarations(&mut self, level: usize) {
        while let Some((binding, _)) = self.local.pop_if(|(_, at)| *at >= level) {
            self.unbind(&binding);
            self.written = self.written.min(self.local.len());
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { namespaces: self.namespaces.len(), shared: self.shared.len() }
    }

    /// Forgets what has come up since `mark`. The elements that used it have been left.
    pub(super) fn forget(&mut self, mark: Mark) {
        for binding in self.shared.split_off(mark.shared) {
            self.shared_scope = Scope::default();
            self.unbind(&binding);
        }
        for namespace in self.namespaces.drain(mark.namespaces..) {
            self.numbers.remove(&namespace.uri);
        }
    }

    /// The attributes that declare the shared prefixes which have come up `since`.
    pub(super) fn shared_declarations(&self, since: Mark) -> String {
        let mut text = String::new();
        for Binding { prefix, uri } in &self.shared[since.shared..] {
            self.write_declaration(prefix, *uri, &mut text);
        }
        text
    }

    /// A prefix that the open start tag has yet to declare, with its namespace.
    #[inline]
    pub(super) fn next_local_declaration(&mut self) -> Option<(String, usize)> {
        let (Binding { prefix, uri }, _) = self.local.get(self.written)?;
        self.written += 1;
        Some((prefix.clone(), *uri))
    }

    /// The shared prefixes, with their URIs.
    pub(super) fn shared(&self) -> Vec<(String, String)> {
        self.shared.iter().map(|it| (it.prefix.clone(), self.uri(it.uri).to_owned())).collect()
    }

    /// The empty prefix declares the default namespace.
    pub(super) fn write_declaration(&self, prefix: &str, uri: usize, out: &mut String) {
        let escaped = self.namespace(uri).map_or("", |namespace| &namespace.escaped);
        let colon = if prefix.is_empty() { "" } else { ":" };
        out.extend([" xmlns", colon, prefix, "=\"", escaped, "\""]);
    }
}
