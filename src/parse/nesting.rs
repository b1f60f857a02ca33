//! What makes scanned tags a document: open elements, namespaces and distinct attributes.

#[cfg(feature = "rayon")]
mod parents;

use std::collections::HashMap;
use std::sync::Arc;

#[cfg(feature = "rayon")]
pub(super) use self::parents::Parents;
use super::error::{Limit, Scan, SyntaxError, SyntaxErrorKind};
use super::event::{Event, EventAttribute, Name, StrRef};
use super::limits::Limits;
use super::namespaces::{Namespaces, is_declaration};
use super::raw_span::RawSpan;
use crate::chars::{self, XML, XMLNS};
use crate::defect::Defect;
use crate::hint::rarely;

/// Up to this many attributes are compared pair by pair.
pub(super) const FEW_ATTRIBUTES: usize = 24;

/// An element that is open.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct OpenElement {
    at: RawSpan,
    pub(super) namespace: u32,
    /// Whether its name is at its place in the window. If not, it is among the copied names.
    is_in_window: bool,
    /// Whether its name is in the window and it declares no namespace. `outer_bindings` is then unused.
    is_plain: bool,
    /// How many namespace declarations were in scope before it.
    outer_bindings: usize,
}

/// An element that can be opened again after its end.
pub(super) struct Held {
    depth: usize,
    outer_bindings: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Nesting {
    /// The entry past `depth` is the element that has just ended, so that reports can still name it.
    open: Vec<OpenElement>,
    depth: usize,
    /// By level, as far as any has been needed.
    copied_names: Vec<String>,
    pub(crate) namespaces: Namespaces,
    /// How many of the declarations are the caller's own. They count towards no limit.
    given: usize,
    pub(super) tolerates_undeclared: bool,
    /// The undeclared prefixes of the last start tag, if they are tolerated.
    pub(super) undeclared: Vec<SyntaxError>,
}

impl Nesting {
    /// Room for the first few levels saves a small document from growing the list.
    #[inline]
    pub(super) fn room(max_depth: usize) -> Vec<OpenElement> {
        let mut open = vec![OpenElement::default(); 8];
        open.truncate(max_depth);
        open
    }

    /// Makes room for more levels, unless there are `max_depth` already.
    #[cold]
    pub(super) fn grow(&mut self, max_depth: usize) -> Option<()> {
        let levels = self.open.len();
        (levels < max_depth)
            .then(|| self.open.resize(max_depth.min(2 * levels + 1), OpenElement::default()))
    }

    #[inline]
    pub(super) fn with(open: Vec<OpenElement>) -> Self {
        Self { open, ..Self::default() }
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The name of the open element at `level`, the root being 0; or of the one that has just ended.
    pub(super) fn name_at<'a>(&'a self, level: usize, window: &'a str) -> &'a str {
        let OpenElement { at, is_in_window, .. } = self.open[level];
        if is_in_window { &window[at.start..at.end] } else { &self.copied_names[level] }
    }

    fn copy_name(&mut self, level: usize, name: &str) {
        self.copied_names.resize(self.copied_names.len().max(level + 1), String::new());
        name.clone_into(&mut self.copied_names[level]);
    }

    #[inline]
    pub(crate) fn place_at(&self, level: usize) -> RawSpan {
        self.open[level].at
    }

    /// The namespace of the open element at `level`.
    #[cfg(feature = "schema")]
    pub(crate) fn uri_at(&self, level: usize) -> &str {
        self.namespaces.uri(self.open[level].namespace)
    }

    /// Gives the open elements new places, from the root on, before `window` forgets their names.
    pub(super) fn move_places(&mut self, window: &str, places: Vec<RawSpan>) {
        let mut inner = self.namespaces.len();
        for (level, at) in places.into_iter().enumerate().rev() {
            let open = self.open[level];
            if open.is_in_window {
                self.copy_name(level, &window[open.at.start..open.at.end]);
            }
            inner = if open.is_plain { inner } else { open.outer_bindings };
            self.open[level] = OpenElement {
                at,
                is_in_window: false,
                is_plain: false,
                outer_bindings: inner,
                ..open
            };
        }
    }

    /// Keeps the declarations of the innermost element in scope past its end.
    pub(super) fn hold(&mut self) -> Held {
        let bindings = &mut self.open[self.depth - 1].outer_bindings;
        Held {
            depth: self.depth,
            outer_bindings: std::mem::replace(bindings, self.namespaces.len()),
        }
    }

    /// Makes that element the innermost again. No element may have begun after its end.
    pub(super) fn reopen(&mut self, Held { depth, outer_bindings }: Held) {
        self.close_to(depth);
        self.depth = depth;
        self.open[depth - 1].outer_bindings = outer_bindings;
    }

    /// Leaves at most `depth` elements open.
    pub(super) fn close_to(&mut self, depth: usize) {
        self.undeclared.clear();
        while self.depth > depth {
            self.pop();
        }
    }

    /// The element around the innermost.
    #[inline]
    pub(super) fn parent(&self) -> Option<&OpenElement> {
        self.open.get(self.depth.wrapping_sub(2))
    }

    #[inline(always)]
    pub(super) fn innermost(&self) -> Option<&OpenElement> {
        self.open.get(self.depth.wrapping_sub(1))
    }

    /// Where the name that the next end tag must have appears in the window.
    #[inline(always)]
    pub(super) fn expected_end(&self) -> Option<RawSpan> {
        self.innermost().filter(|open| open.is_in_window).map(|open| open.at)
    }

    /// The namespace that the innermost element itself declares for `prefix`.
    pub(crate) fn own_declaration(&self, prefix: &str) -> Option<&str> {
        let element = self.innermost().filter(|element| !element.is_plain)?;
        self.namespaces.declared_after(element.outer_bindings, prefix)
    }

    /// The namespace of `prefix` in the text of the event, which comes before its tag has begun or
    /// ended a scope.
    pub(crate) fn namespace_in_text(
        &self,
        prefix: &str,
        is_at_start_tag: bool,
    ) -> Option<&Arc<str>> {
        match self.innermost().filter(|_| is_at_start_tag) {
            Some(next) if next.is_plain => self.namespaces.lookup(prefix),
            Some(next) => self.namespaces.lookup_among(next.outer_bindings, prefix),
            None => self.namespaces.lookup_in_ended(prefix),
        }
    }

    /// Opens an element that needs no check, and whose name appears in the window.
    #[inline(always)]
    pub(super) fn push_plain(&mut self, at: RawSpan, namespace: u32) -> Option<()> {
        let open = self.open.get_mut(self.depth)?;
        open.at = at;
        open.namespace = namespace;
        open.is_in_window = true;
        open.is_plain = true;
        self.depth += 1;
        Some(())
    }

    /// Closes an element that declares no namespace.
    #[inline(always)]
    pub(super) fn pop_plain(&mut self) {
        self.depth -= 1;
        self.namespaces.end_plain_element();
    }

    /// Opens the element of a start tag: resolves its names, and checks its attributes.
    pub(super) fn start(&mut self, event: &mut Event, window: &str, limits: &Limits) -> Scan<()> {
        self.push(event, window, limits)?;
        let has_declarations =
            event.has_prefixes && self.take_declarations(event, window, limits)?;
        event.name.namespace = self.namespaces.default;
        if event.name.prefix != 0 {
            event.name.namespace = self.resolve(&event.name, window, &event.scratch, limits)?;
        }
        let mut prefixed = 0;
        for EventAttribute { name, .. } in
            event.attributes.iter_mut().filter(|it| it.name.prefix != 0)
        {
            name.namespace = self.resolve(name, window, &event.scratch, limits)?;
            prefixed += 1;
        }
        event.has_prefixes = prefixed > 0;
        self.set_namespace(event.name.namespace);
        event.check_attribute_count(limits)?;
        // Names that differ as written can be the same only through two prefixes.
        if has_declarations && prefixed < 2 { Ok(()) } else { check_distinct(event, window) }
    }

    /// The namespace of a `name` that has a prefix.
    fn resolve(&mut self, name: &Name, window: &str, scratch: &str, limits: &Limits) -> Scan<u32> {
        let prefix = &name.written.get(window, scratch)[..name.prefix as usize - 1];
        let declared = self.namespaces.resolve(prefix);
        declared.map_or_else(|| self.assume_declared(prefix, name.at, limits), Ok)
    }

    /// Opens the element of a start tag, whose names are resolved afterwards.
    pub(super) fn push(&mut self, event: &Event, window: &str, limits: &Limits) -> Scan<()> {
        if self.depth == self.open.len() && self.grow(limits.depth).is_none() {
            return Err(limits.passed(Limit::Depth, event.name.at));
        }
        let Name { written, at, namespace, .. } = event.name;
        let is_in_window = written.in_window(window).is_some();
        if !is_in_window {
            self.copy_name(self.depth, written.get(window, &event.scratch));
        }
        let is_plain = is_in_window && !event.has_prefixes;
        let outer_bindings = self.namespaces.len();
        self.open[self.depth] =
            OpenElement { at, namespace, is_in_window, is_plain, outer_bindings };
        self.depth += 1;
        Ok(())
    }

    /// Gives the innermost element its namespace.
    pub(super) fn set_namespace(&mut self, namespace: u32) {
        self.open[self.depth - 1].namespace = namespace;
    }

    /// Moves the namespace declarations from the attributes into scope, and tells whether there are any.
    /// If so, it has checked that no name is written twice.
    fn take_declarations(
        &mut self,
        event: &mut Event,
        window: &str,
        limits: &Limits,
    ) -> Scan<bool> {
        let declares =
            |it: &EventAttribute| is_declaration(it.name.written.bytes(window, &event.scratch));
        let Some(first) = event.attributes.iter().position(declares) else { return Ok(false) };
        check_distinct(event, window)?;
        let mut kept = first;
        for index in first..event.attributes.len() {
            let attribute @ EventAttribute { name, value, .. } = event.attributes[index];
            if declares(&attribute) {
                let text = |piece: StrRef| piece.get(window, &event.scratch);
                let prefix = if name.prefix == 0 { "" } else { text(name.local()) };
                self.declare(prefix, text(value), name.at, limits)?;
            } else {
                event.attributes[kept] = attribute;
                kept += 1;
            }
        }
        event.attributes.truncate(kept);
        Ok(true)
    }

    fn declare(&mut self, prefix: &str, uri: &str, at: RawSpan, limits: &Limits) -> Scan<u32> {
        let kind = match misuse(prefix, uri) {
            Some(kind) => kind,
            None if self.namespaces.len() - self.given >= limits.namespaces => {
                SyntaxErrorKind::Limit(Limit::Namespaces, limits.namespaces)
            }
            None => return Ok(self.namespaces.declare(prefix, uri)),
        };
        Err(SyntaxError::new(kind, at, prefix))
    }

    /// Puts the caller's own prefixes in scope, unless they are. No element may be open.
    pub(super) fn declare_given(&mut self, prefixes: &[(String, String)]) -> Scan<()> {
        for (prefix, uri) in &prefixes[self.given..] {
            if misuse(prefix, uri).is_some() || !(prefix.is_empty() || chars::is_local_name(prefix))
            {
                return Err(SyntaxError::new(
                    SyntaxErrorKind::BadGivenPrefix,
                    RawSpan::default(),
                    prefix,
                ));
            }
            self.namespaces.declare(prefix, uri);
            self.given += 1;
        }
        Ok(())
    }

    /// Gives an undeclared `prefix` a namespace of its own in the innermost element, if that is tolerated.
    #[cold]
    fn assume_declared(&mut self, prefix: &str, at: RawSpan, limits: &Limits) -> Scan<u32> {
        let defect = (prefix != "xmlns").then_some(Defect::UndeclaredPrefix);
        let error = |known| {
            SyntaxError::new(SyntaxErrorKind::UndeclaredPrefix(known), at, prefix).being(defect)
        };
        if !self.tolerates_undeclared || defect.is_none() {
            let known = self.namespaces.prefixes().filter(|known| !known.is_empty());
            return Err(error(known.map(str::to_owned).collect()));
        }
        self.undeclared.push(*error(Vec::new()));
        self.open[self.depth - 1].is_plain = false;
        self.declare(prefix, &format!("urn:undeclared:{prefix}"), at, limits)
    }

    /// Closes the innermost element, if the end tag is its own.
    pub(super) fn end(&mut self, event: &Event, window: &str) -> Scan<()> {
        let name = event.name.written.get(window, &event.scratch);
        let at = event.name.at;
        let Some(inner) = self.depth.checked_sub(1) else {
            return Err(SyntaxError::new(SyntaxErrorKind::EndWithoutStart, at, name));
        };
        if self.name_at(inner, window) == name {
            self.pop();
            return Ok(());
        }
        let is_outer = (0..inner).any(|outer| self.name_at(outer, window) == name);
        let kind = if is_outer {
            SyntaxErrorKind::UnclosedElement
        } else {
            SyntaxErrorKind::MismatchedEnd
        };
        Err(SyntaxError::new(kind, at, name)
            .related(self.place_at(inner), self.name_at(inner, window)))
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        let ended = self.innermost().filter(|open| !open.is_plain).map(|open| open.outer_bindings);
        self.pop_plain();
        if let Some(outer_bindings) = ended {
            rarely();
            self.namespaces.truncate(outer_bindings);
        }
    }
}

/// Why `prefix` cannot stand for `uri`, if it cannot.
fn misuse(prefix: &str, uri: &str) -> Option<SyntaxErrorKind> {
    if prefix == "xmlns" {
        Some(SyntaxErrorKind::ReservedXmlns)
    } else if uri == XMLNS || (uri == XML) != (prefix == "xml") {
        Some(SyntaxErrorKind::ReservedXml)
    } else {
        (uri.is_empty() && !prefix.is_empty()).then_some(SyntaxErrorKind::EmptyNamespace)
    }
}

fn check_distinct(event: &Event, window: &str) -> Scan<()> {
    let attributes = &event.attributes[..];
    let local = |it: &EventAttribute| it.name.local().bytes(window, &event.scratch);
    // A bit for each length spares most names a search.
    let mut lengths = 0_u64;
    let has_namesake = |(index, own): (usize, &EventAttribute)| {
        let earlier = lengths;
        let bit = 1 << (own.name.local().len() % 64);
        lengths |= bit;
        earlier & bit != 0 && attributes[..index].iter().any(|other| local(other) == local(own))
    };
    if attributes.len() <= FEW_ATTRIBUTES && !attributes.iter().enumerate().any(has_namesake) {
        return Ok(());
    }
    check_distinct_by_hash(event, window)
}

#[cold]
fn check_distinct_by_hash(event: &Event, window: &str) -> Scan<()> {
    let attributes = &event.attributes[..];
    let mut seen = HashMap::with_capacity(attributes.len());
    for EventAttribute { name, .. } in attributes {
        let written = name.written.get(window, &event.scratch);
        let distinct =
            if name.namespace == 0 { written } else { name.local().get(window, &event.scratch) };
        if let Some(first) = seen.insert((name.namespace, distinct), name.at) {
            return Err(SyntaxError::new(SyntaxErrorKind::RepeatedAttribute, name.at, written)
                .related(first, ""));
        }
    }
    Ok(())
}
