//! The namespace declarations in scope.

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use crate::chars::XML;
use crate::name::{NameKey, Uris};
use crate::scope::{Declaration, Scope};

/// No prefix is spelt like this, so a namespace that is declared under it hides none.
const NO_PREFIX: &str = "?";

/// Up to this many declarations are searched one by one. More are found through a hash map.
const FEW: usize = 24;
/// Room for the few prefixes and URIs that most documents declare.
const USUAL_TEXT: usize = 256;
const NONE: u32 = 0;
const XML_NUMBER: u32 = 1;
/// A namespace's number is that of the first declaration of its URI, counted from here.
const FIRST_NUMBER: u32 = 2;

/// Whether an attribute of this name declares a namespace.
#[inline]
pub(super) fn is_declaration(name: impl AsRef<[u8]>) -> bool {
    matches!(name.as_ref().strip_prefix(b"xmlns"), Some([] | [b':', ..]))
}

#[derive(Debug)]
struct Binding {
    prefix: Range<usize>,
    key: NameKey,
    uri: Range<usize>,
    /// The fingerprint of the latest list in which its URI was found.
    found_in: Cell<u64>,
    number: u32,
    /// Counts the declarations of a document, so that no two have the same.
    serial: usize,
    /// The default namespace before this declaration.
    outer_default: u32,
    /// The declaration of the same prefix that this one hides from the hash map.
    hidden: Option<usize>,
    shared: OnceCell<Arc<str>>,
    /// This declaration and those before it, once a tree has asked for them.
    scope: OnceCell<Scope>,
}

#[derive(Debug, Default)]
pub(crate) struct Namespaces {
    text: String,
    bindings: Vec<Binding>,
    pub(super) default: u32,
    far: Option<Box<Far>>,
    /// The declarations that went out of scope last. The text of an element is read after its
    /// end tag, so they stay in `text` until the next declaration.
    ended: Vec<Binding>,
    /// Whether those are of the element that ended last.
    has_ended: bool,
    /// How many declarations there have been.
    declared: usize,
}

/// Finds the declarations past the first few.
#[derive(Debug, Default)]
struct Far {
    by_prefix: HashMap<String, usize>,
    by_uri: HashMap<String, u32>,
}

impl Namespaces {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.bindings.len()
    }

    /// How many different namespaces are in scope.
    pub(super) fn distinct(&self) -> usize {
        (FIRST_NUMBER..).zip(&self.bindings).filter(|(own, binding)| binding.number == *own).count()
    }

    fn few(&self) -> &[Binding] {
        &self.bindings[..self.len().min(FEW)]
    }

    fn is(&self, range: &Range<usize>, text: &str) -> bool {
        range.len() == text.len()
            && (text.is_empty() || self.text.as_bytes()[range.clone()] == *text.as_bytes())
    }

    /// Binds `prefix`, or the default namespace if it is empty, and returns the URI's number.
    pub(super) fn declare(&mut self, prefix: &str, uri: &str) -> u32 {
        let index = self.len();
        let known = self.number_of(uri);
        let number = known.unwrap_or(FIRST_NUMBER + index as u32);
        let mut hidden = None;
        if index >= FEW {
            let far = self.far.get_or_insert_default();
            hidden = far.by_prefix.insert(prefix.to_owned(), index);
            if known.is_none() {
                far.by_uri.insert(uri.to_owned(), number);
            }
        }
        let start = self.bindings.last().map_or(0, |last| last.uri.end);
        self.text.truncate(start);
        self.has_ended = false;
        if self.text.capacity() == 0 {
            self.text = String::with_capacity(USUAL_TEXT);
        }
        self.text.push_str(prefix);
        self.text.push_str(uri);
        self.declared += 1;
        self.bindings.push(Binding {
            serial: self.declared,
            prefix: start..start + prefix.len(),
            uri: start + prefix.len()..self.text.len(),
            key: NameKey::of(prefix.as_bytes()),
            found_in: Cell::new(0),
            number,
            outer_default: self.default,
            hidden,
            shared: OnceCell::new(),
            scope: OnceCell::new(),
        });
        if prefix.is_empty() {
            self.default = number;
        }
        number
    }

    /// The number of `uri`, which is put in scope without a prefix if need be.
    pub(super) fn number_for(&mut self, uri: &str) -> u32 {
        self.number_of(uri).unwrap_or_else(|| self.declare(NO_PREFIX, uri))
    }

    pub(crate) fn has(&self, uri: &str) -> bool {
        self.number_of(uri).is_some()
    }

    /// Tells the declaration that has brought the namespace with `number` into scope from all others.
    #[inline]
    pub(super) fn serial(&self, number: u32) -> Option<usize> {
        self.binding(number).map(|binding| binding.serial)
    }

    fn number_of(&self, uri: &str) -> Option<u32> {
        match uri {
            _ if uri.is_empty() => Some(NONE),
            XML => Some(XML_NUMBER),
            _ => {
                let near = self.few().iter().find(|binding| self.is(&binding.uri, uri));
                near.map(|binding| binding.number)
                    .or_else(|| self.far.as_ref()?.by_uri.get(uri).copied())
            }
        }
    }

    /// Takes the declarations past the first `count` out of scope.
    #[inline]
    pub(super) fn truncate(&mut self, count: usize) {
        self.has_ended = self.len() > count;
        if self.has_ended {
            self.pop_to(count);
        }
    }

    /// Like `truncate`, for an element that has declared nothing.
    #[inline(always)]
    pub(super) fn end_plain_element(&mut self) {
        self.has_ended = false;
    }

    #[inline(never)]
    fn pop_to(&mut self, count: usize) {
        self.ended.clear();
        // Most documents declare all in their root.
        if count == 0 && self.far.is_none() {
            self.default = NONE;
            return std::mem::swap(&mut self.bindings, &mut self.ended);
        }
        while self.len() > count {
            self.pop();
        }
    }

    fn pop(&mut self) {
        let Some(binding) = self.bindings.pop() else { return };
        if let Some(far) = self.far.as_mut().filter(|_| self.bindings.len() >= FEW) {
            let prefix = &self.text[binding.prefix.clone()];
            match binding.hidden {
                Some(hidden) => far.by_prefix.insert(prefix.to_owned(), hidden),
                None => far.by_prefix.remove(prefix),
            };
            if binding.number == FIRST_NUMBER + self.bindings.len() as u32 {
                far.by_uri.remove(&self.text[binding.uri.clone()]);
            }
        }
        self.default = binding.outer_default;
        self.ended.push(binding);
    }

    /// The number of the namespace that `prefix` stands for.
    pub(super) fn resolve(&self, prefix: &str) -> Option<u32> {
        match prefix {
            "" => Some(self.default),
            "xml" => Some(XML_NUMBER),
            _ => {
                let far = self
                    .far
                    .as_ref()
                    .and_then(|far| far.by_prefix.get(prefix))
                    .map(|&index| &self.bindings[index]);
                let near = || self.few().iter().rfind(|binding| self.is(&binding.prefix, prefix));
                far.or_else(near).map(|binding| binding.number)
            }
        }
    }

    /// Like `resolve`, for a prefix that its key holds whole, if it is among the latest.
    #[inline(always)]
    pub(super) fn resolve_key(&self, key: NameKey) -> Option<u32> {
        const XML_KEY: NameKey = NameKey::of(b"xml");
        let binding = self.bindings.iter().rev().take(FEW).find(|binding| binding.key == key);
        binding.map(|binding| binding.number).or((key == XML_KEY).then_some(XML_NUMBER))
    }

    /// Whether the namespace with `number` is one of `uris`.
    #[inline]
    pub(super) fn is_in(&self, number: u32, uris: &Uris) -> bool {
        self.is_known_in(number, uris) || (number != NONE && self.look_in(number, uris))
    }

    /// Like `is_in`, as far as that is known without comparing text.
    #[inline(always)]
    pub(super) fn is_known_in(&self, number: u32, uris: &Uris) -> bool {
        if number == NONE {
            return uris.has_none;
        }
        self.binding(number).is_some_and(|binding| binding.found_in.get() == uris.fingerprint)
    }

    fn look_in(&self, number: u32, uris: &Uris) -> bool {
        let is_in = uris.all.contains(&self.uri(number));
        if let Some(binding) = self.binding(number).filter(|_| is_in) {
            binding.found_in.set(uris.fingerprint);
        }
        is_in
    }

    /// The URI of `prefix`, if that is declared. The empty prefix always is.
    pub(crate) fn uri_of(&self, prefix: &str) -> Option<&str> {
        self.resolve(prefix)
            .map(|number| self.uri(number))
            .filter(|uri| prefix.is_empty() || !uri.is_empty())
    }

    /// The namespace of `prefix`, if it has one, for a value to keep.
    pub(crate) fn lookup(&self, prefix: &str) -> Option<&Arc<str>> {
        self.meaning(prefix, self.resolve(prefix).and_then(|number| self.binding(number)))
    }

    /// Like `lookup`, within the element that has just ended.
    pub(super) fn lookup_in_ended(&self, prefix: &str) -> Option<&Arc<str>> {
        let ended = if self.has_ended { &self.ended[..] } else { &[] };
        match ended.iter().find(|binding| self.is(&binding.prefix, prefix)) {
            None => self.lookup(prefix),
            own => self.meaning(prefix, own),
        }
    }

    /// The URI that a declaration after the first `count` gives to `prefix`.
    pub(super) fn declared_after(&self, count: usize, prefix: &str) -> Option<&str> {
        let binding = self.bindings.get(count..)?.iter().find(|it| self.is(&it.prefix, prefix))?;
        Some(&self.text[binding.uri.clone()])
    }

    /// Like `lookup`, among the first `count` declarations.
    pub(super) fn lookup_among(&self, count: usize, prefix: &str) -> Option<&Arc<str>> {
        let mut bindings = self.bindings[..count].iter();
        self.meaning(prefix, bindings.rfind(|binding| self.is(&binding.prefix, prefix)))
    }

    fn meaning<'a>(&self, prefix: &str, binding: Option<&'a Binding>) -> Option<&'a Arc<str>> {
        static SHARED_XML: LazyLock<Arc<str>> = LazyLock::new(|| XML.into());
        if prefix == "xml" {
            return Some(&SHARED_XML);
        }
        let binding = binding.filter(|binding| !binding.uri.is_empty())?;
        Some(binding.shared.get_or_init(|| self.text[binding.uri.clone()].into()))
    }

    /// The declarations for a tree to keep. Each is copied once, however many elements it serves.
    pub(crate) fn scope(&self) -> Scope {
        self.scope_among(self.len())
    }

    /// Like `scope`, for the first `count` of them.
    pub(super) fn scope_among(&self, count: usize) -> Scope {
        let known =
            self.bindings[..count].iter().rposition(|binding| binding.scope.get().is_some());
        let mut scope = Scope::default();
        for binding in &self.bindings[known.unwrap_or(0)..count] {
            let extended = || match &self.text[binding.prefix.clone()] {
                NO_PREFIX => scope.clone(),
                prefix => {
                    let uri = self.shared_uri(binding.number).cloned().unwrap_or_default();
                    scope.with(Declaration::new(prefix, uri))
                }
            };
            scope = binding.scope.get_or_init(extended).clone();
        }
        scope
    }

    /// Like `scope`, without a clone.
    #[inline]
    pub(crate) fn shared_scope(&self) -> &Scope {
        let Some(last) = self.bindings.last() else { return Scope::EMPTY };
        if last.scope.get().is_none() {
            self.scope();
        }
        last.scope.get().expect("`scope` has set it")
    }

    /// The prefix and the URI of each declaration in scope, in their order.
    #[cfg(feature = "rayon")]
    pub(super) fn declarations(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes().zip(self.bindings.iter().map(|binding| &self.text[binding.uri.clone()]))
    }

    pub(crate) fn prefixes(&self) -> impl Iterator<Item = &str> {
        self.bindings.iter().map(|binding| &self.text[binding.prefix.clone()])
    }

    #[inline]
    fn binding(&self, number: u32) -> Option<&Binding> {
        self.bindings.get(number.checked_sub(FIRST_NUMBER)? as usize)
    }

    #[inline]
    pub(super) fn uri(&self, number: u32) -> &str {
        match self.binding(number) {
            Some(binding) => &self.text[binding.uri.clone()],
            None if number == XML_NUMBER => XML,
            None => "",
        }
    }

    /// The URI for a tree to keep. All names in a namespace share one copy of it.
    pub(super) fn shared_uri(&self, number: u32) -> Option<&Arc<str>> {
        self.meaning(if number == XML_NUMBER { "xml" } else { "" }, self.binding(number))
    }
}
