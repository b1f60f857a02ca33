//! What makes scanned tags a document: open elements, namespaces and distinct attributes.

use std::collections::HashMap;
use std::sync::Arc;

use super::at::At;
use super::event::{Attribute, Event, Name};
use super::fault::{Fault, Limit, Problem, Scan};
use super::limits::Limits;
use super::namespaces::{Namespaces, is_declaration};
use super::scanner::quick::{EndName, FEW_ATTRIBUTES};
use crate::chars::{XML, XMLNS};
use crate::name::NameKey;

/// An element that is open. It holds its own name, so that a stream can forget the start tag.
#[derive(Debug, Default)]
pub(super) struct Open {
    name: EndName,
    at: At,
    pub(super) namespace: u32,
    /// How many namespace declarations were in scope before it.
    outer_bindings: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Nesting {
    /// The entry past `depth` is the element that has just ended, for the machine to speak of.
    open: Vec<Open>,
    depth: usize,
    pub(crate) namespaces: Namespaces,
}

impl Nesting {
    /// Room for the first few levels saves a small document from growing the list.
    pub(super) fn with_room(max_depth: usize) -> Self {
        Self { open: (0..max_depth.min(4)).map(|_| Open::default()).collect(), ..Self::default() }
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The name of the open element at `level`, the root being 0; or of the one that has just ended.
    pub(crate) fn name_at(&self, level: usize) -> String {
        self.open[level].name.text()
    }

    #[inline]
    pub(crate) fn place_at(&self, level: usize) -> At {
        self.open[level].at
    }

    /// Gives the open elements new places, from the root on.
    pub(super) fn move_places(&mut self, places: impl Iterator<Item = At>) {
        self.open.iter_mut().zip(places).for_each(|(open, at)| open.at = at);
    }

    /// The element around the innermost.
    #[inline]
    pub(super) fn parent(&self) -> Option<&Open> {
        self.open.get(self.depth.wrapping_sub(2))
    }

    #[inline]
    pub(super) fn expected_end(&self) -> Option<&EndName> {
        self.open.get(self.depth.wrapping_sub(1)).map(|open| &open.name)
    }

    /// The namespace of `prefix` in the text of the event, which comes before its tag has begun or
    /// ended a scope.
    pub(crate) fn namespace_in_text(
        &self,
        prefix: &str,
        is_at_start_tag: bool,
    ) -> Option<&Arc<str>> {
        if is_at_start_tag {
            self.namespaces.lookup_among(self.open[self.depth - 1].outer_bindings, prefix)
        } else {
            self.namespaces.lookup_in_ended(prefix)
        }
    }

    /// Opens and resolves an element of the window whose attributes need no check, if it needs none either.
    #[inline(always)]
    pub(super) fn push_quickly(&mut self, name: &mut Name, window: &str) -> Option<()> {
        let (open, At { start, end }) = (self.open.get_mut(self.depth)?, name.at);
        open.name.set(name, || &window[start..end]);
        name.namespace = self.namespaces.default;
        if name.prefix != 0 {
            let local = start + name.prefix as usize;
            name.namespace = self.namespaces.resolve(&window[start..local - 1])?;
            name.key = NameKey::within(window.as_bytes(), local, end);
        }
        (open.at, open.namespace, open.outer_bindings) =
            (name.at, name.namespace, self.namespaces.len());
        self.depth += 1;
        Some(())
    }

    /// Opens the element of a start tag: resolves its names, and checks its attributes.
    pub(super) fn start(&mut self, event: &mut Event, window: &str, limits: &Limits) -> Scan<()> {
        self.push(event, window, limits)?;
        if event.has_prefixes {
            self.take_declarations(event, window, limits)?;
        }
        event.name.namespace = self.namespaces.default;
        let attributes = event.attributes.iter_mut().map(|attribute| &mut attribute.name);
        for name in [&mut event.name].into_iter().chain(attributes).filter(|name| name.prefix != 0)
        {
            let (prefix, local) =
                name.written.get(window, &event.scratch).split_at(name.prefix as usize);
            let prefix = &prefix[..prefix.len() - 1];
            name.namespace =
                self.namespaces.resolve(prefix).ok_or_else(|| self.undeclared(prefix, name.at))?;
            name.key = NameKey::of(local.as_bytes());
        }
        self.set_namespace(event.name.namespace);
        event.check_attribute_count(limits).and_then(|()| check_distinct(event, window))
    }

    /// Opens the element of a tag whose key is still that of its whole name.
    pub(super) fn push(&mut self, event: &Event, window: &str, limits: &Limits) -> Scan<()> {
        if self.depth >= limits.depth {
            return Err(limits.passed(Limit::Depth, event.name.at));
        } else if self.depth == self.open.len() {
            self.open.push(Open::default());
        }
        let open = &mut self.open[self.depth];
        open.name.set(&event.name, || event.name.written.get(window, &event.scratch));
        (open.at, open.outer_bindings) = (event.name.at, self.namespaces.len());
        self.depth += 1;
        Ok(())
    }

    /// Gives the innermost element its namespace.
    pub(super) fn set_namespace(&mut self, namespace: u32) {
        self.open[self.depth - 1].namespace = namespace;
    }

    /// Moves the namespace declarations from the attributes into scope.
    fn take_declarations(&mut self, event: &mut Event, window: &str, limits: &Limits) -> Scan<()> {
        let declares =
            |it: &Attribute, scratch: &str| is_declaration(it.name.written.get(window, scratch));
        if event.attributes.iter().any(|attribute| declares(attribute, &event.scratch)) {
            check_distinct(event, window)?;
            for Attribute { name, value, .. } in
                event.attributes.iter().filter(|it| declares(it, &event.scratch))
            {
                let prefix =
                    if name.prefix == 0 { "" } else { name.local().get(window, &event.scratch) };
                self.declare(prefix, value.get(window, &event.scratch), name.at, limits)?;
            }
            event.attributes.retain(|attribute| !declares(attribute, &event.scratch));
        }
        event.has_prefixes = event.attributes.iter().any(|attribute| attribute.name.prefix != 0);
        Ok(())
    }

    fn declare(&mut self, prefix: &str, uri: &str, at: At, limits: &Limits) -> Scan<()> {
        let problem = if prefix == "xmlns" {
            Problem::ReservedXmlns
        } else if uri == XMLNS || (uri == XML) != (prefix == "xml") {
            Problem::ReservedXml
        } else if uri.is_empty() && !prefix.is_empty() {
            Problem::EmptyNamespace
        } else if self.namespaces.len() >= limits.namespaces {
            Problem::Limit(Limit::Namespaces, limits.namespaces)
        } else {
            self.namespaces.declare(prefix, uri);
            return Ok(());
        };
        Err(Fault::new(problem, at, prefix))
    }

    #[cold]
    fn undeclared(&self, prefix: &str, at: At) -> Box<Fault> {
        let known = self.namespaces.prefixes().filter(|known| !known.is_empty());
        Fault::new(Problem::UndeclaredPrefix(known.map(str::to_owned).collect()), at, prefix)
    }

    /// Closes the innermost element, if the end tag is its own.
    pub(super) fn end(&mut self, event: &Event, window: &str) -> Scan<()> {
        let (name, at) = (event.name.written.get(window, &event.scratch), event.name.at);
        let Some((inner, outer)) = self.open[..self.depth].split_last() else {
            return Err(Fault::new(Problem::EndWithoutStart, at, name));
        };
        if inner.name.is(name.as_bytes()) {
            self.pop();
            return Ok(());
        }
        let is_outer = outer.iter().any(|outer| outer.name.is(name.as_bytes()));
        let problem = if is_outer { Problem::UnclosedElement } else { Problem::MismatchedEnd };
        Err(Fault::new(problem, at, name).related(inner.at, &inner.name.text()))
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.depth -= 1;
        self.namespaces.truncate(self.open[self.depth].outer_bindings);
    }
}

fn check_distinct(event: &Event, window: &str) -> Scan<()> {
    let attributes = &event.attributes[..];
    let shares_key = |index: usize| {
        attributes[..index].iter().any(|earlier| earlier.name.key == attributes[index].name.key)
    };
    if attributes.len() <= FEW_ATTRIBUTES && !(1..attributes.len()).any(shares_key) {
        return Ok(());
    }
    let mut seen = HashMap::with_capacity(attributes.len());
    for Attribute { name, .. } in attributes {
        let written = name.written.get(window, &event.scratch);
        let distinct =
            if name.namespace == 0 { written } else { name.local().get(window, &event.scratch) };
        if let Some(first) = seen.insert((name.namespace, distinct), name.at) {
            return Err(Fault::new(Problem::RepeatedAttribute, name.at, written).related(first, ""));
        }
    }
    Ok(())
}
