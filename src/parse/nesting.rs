//! What makes scanned tags a document: open elements, namespaces and distinct attributes.

use std::collections::HashMap;

use super::event::{At, Attribute, Event, Name};
use super::limits::Limits;
use super::namespaces::{Namespaces, is_declaration};
use super::scanner::quick::FEW_ATTRIBUTES;
use super::scanner::{Expected, syntax};
use crate::chars::{XML, XMLNS, XSI};
use crate::diagnostic::wording::{quoted, shortened, tag};
use crate::diagnostic::{Draft, suggest};
use crate::key::Key;

/// An element that is open. It holds its own name, so that a stream can forget the start tag.
#[derive(Debug, Default)]
pub(super) struct Open {
    key: Key,
    length: usize,
    /// The name, if the key does not hold all of it.
    long_name: String,
    pub(super) at: At,
    pub(super) namespace: u32,
    /// How many namespace declarations were in scope before it.
    pub(super) outer_bindings: usize,
}

impl Open {
    #[inline(always)]
    fn set(&mut self, name: &Name, outer_bindings: usize) {
        (self.key, self.length, self.at) = (name.key, name.written.len(), name.at);
        self.outer_bindings = outer_bindings;
    }

    pub(super) fn name(&self) -> String {
        if self.key.is_full() { self.long_name.clone() } else { self.key.name() }
    }

    fn is_named(&self, name: &str) -> bool {
        Key::of(name.as_bytes()) == self.key && (!self.key.is_full() || name == self.long_name)
    }
}

#[derive(Debug, Default)]
pub(super) struct Nesting {
    /// The entry past `depth` is the element that has just ended, for the machine to speak of.
    pub(super) open: Vec<Open>,
    pub(super) depth: usize,
    pub(super) namespaces: Namespaces,
}

impl Nesting {
    /// Room for the first few levels saves a small document from growing the list.
    pub(super) fn with_room(max_depth: usize) -> Self {
        Self { open: (0..max_depth.min(4)).map(|_| Open::default()).collect(), ..Self::default() }
    }

    #[inline]
    pub(super) fn innermost(&self) -> Option<&Open> {
        self.open.get(self.depth.wrapping_sub(1))
    }

    #[inline]
    pub(super) fn expected(&self) -> Option<Expected<'_>> {
        self.innermost().map(|open| Expected {
            key: open.key,
            length: open.length,
            long_name: &open.long_name,
        })
    }

    /// Opens the element of a start tag whose key is still that of its whole name.
    #[inline]
    pub(super) fn push(
        &mut self,
        event: &Event,
        window: &str,
        limits: &Limits,
    ) -> Result<(), Box<Draft>> {
        if self.depth == self.open.len() {
            self.deepen(event.name.at, limits)?;
        }
        let open = &mut self.open[self.depth];
        open.set(&event.name, self.namespaces.len());
        if event.name.key.is_full() {
            event.name.written.get(window, &event.scratch).clone_into(&mut open.long_name);
        }
        self.depth += 1;
        Ok(())
    }

    /// Opens and resolves an element whose attributes need no check, if it needs none either.
    #[inline(always)]
    pub(super) fn push_simple(&mut self, name: Name) -> Option<Name> {
        let open =
            self.open.get_mut(self.depth).filter(|_| name.prefix == 0 && !name.key.is_full())?;
        open.set(&name, self.namespaces.len());
        open.namespace = self.namespaces.default;
        self.depth += 1;
        Some(Name { namespace: open.namespace, ..name })
    }

    /// The same for a name of the window that is long or has a prefix.
    #[inline]
    pub(super) fn push_unusual(&mut self, name: &mut Name, window: &str) -> Option<()> {
        let open = self.open.get_mut(self.depth)?;
        let At { start, end } = name.at;
        let local = start + name.prefix as usize;
        open.namespace =
            self.namespaces.resolve(&window[start..local.saturating_sub(1).max(start)])?;
        open.set(name, self.namespaces.len());
        if name.key.is_full() {
            open.long_name.clear();
            open.long_name.push_str(&window[start..end]);
        }
        (name.key, name.namespace) = (Key::within(window.as_bytes(), local, end), open.namespace);
        self.depth += 1;
        Some(())
    }

    #[cold]
    fn deepen(&mut self, at: At, limits: &Limits) -> Result<(), Box<Draft>> {
        if self.depth >= limits.depth {
            return Err(limits.too_deep(at.relative()));
        }
        self.open.push(Open::default());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.depth -= 1;
        self.namespaces.truncate(self.open[self.depth].outer_bindings);
    }

    /// Resolves the names of a start tag, and checks its attributes.
    #[inline]
    pub(super) fn resolve(
        &mut self,
        event: &mut Event,
        window: &str,
        limits: &Limits,
    ) -> Result<(), Box<Draft>> {
        event.name.namespace = self.namespaces.default;
        if event.has_prefixes || event.name.prefix != 0 {
            self.resolve_prefixes(event, window, limits)?;
        }
        self.open[self.depth - 1].namespace = event.name.namespace;
        match event.attributes.get(limits.attributes) {
            Some(excess) => Err(limits.too_many_attributes(excess.name.at.relative())),
            None => check_distinct(event, window),
        }
    }

    #[inline(never)]
    fn resolve_prefixes(
        &mut self,
        event: &mut Event,
        window: &str,
        limits: &Limits,
    ) -> Result<(), Box<Draft>> {
        let declared = |attribute: &Attribute, scratch: &str| {
            is_declaration(attribute.name.written.get(window, scratch))
        };
        if event.attributes.iter().any(|attribute| declared(attribute, &event.scratch)) {
            check_distinct(event, window)?;
            for attribute in event.attributes.iter().filter(|it| declared(it, &event.scratch)) {
                self.declare(attribute, window, &event.scratch, limits)?;
            }
            event.attributes.retain(|attribute| !declared(attribute, &event.scratch));
        }
        event.name.namespace = self.namespaces.default;
        event.has_prefixes = event.attributes.iter().any(|attribute| attribute.name.prefix != 0);
        let attributes = event.attributes.iter_mut().map(|attribute| &mut attribute.name);
        for name in [&mut event.name].into_iter().chain(attributes).filter(|name| name.prefix != 0)
        {
            let (prefix, local) =
                name.written.get(window, &event.scratch).split_at(name.prefix as usize);
            let prefix = &prefix[..prefix.len() - 1];
            name.namespace =
                self.namespaces.resolve(prefix).ok_or_else(|| self.unbound(prefix, name))?;
            name.key = Key::of(local.as_bytes());
        }
        Ok(())
    }

    fn declare(
        &mut self,
        attribute: &Attribute,
        window: &str,
        scratch: &str,
        limits: &Limits,
    ) -> Result<(), Box<Draft>> {
        let name = &attribute.name;
        let prefix = if name.prefix == 0 { "" } else { name.local().get(window, scratch) };
        let uri = attribute.value.get(window, scratch);
        let problem = if prefix == "xmlns" {
            "the prefix `xmlns` is reserved and cannot be declared".to_owned()
        } else if uri == XMLNS || (uri == XML) != (prefix == "xml") {
            format!("the prefix `xml` and the namespaces `{XML}` and `{XMLNS}` are reserved")
        } else if uri.is_empty() && !prefix.is_empty() {
            format!("the prefix {} needs a namespace that is not empty", quoted(prefix))
        } else if self.namespaces.len() >= limits.namespaces {
            return Err(limits.too_many_namespaces(name.at.relative()));
        } else {
            self.namespaces.declare(prefix, uri);
            return Ok(());
        };
        Err(syntax(problem, name.at, "").help("remove this declaration, or change it").into())
    }

    #[cold]
    fn unbound(&self, prefix: &str, name: &Name) -> Box<Draft> {
        let known = self.namespaces.prefixes().filter(|known| !known.is_empty());
        let slip = suggest::nearest(prefix, known.map(|known| (known, ())));
        let slip = slip.map(|(known, ())| suggest::did_you_mean(prefix, known, &quoted(known)));
        let uri = if prefix == "xsi" { XSI } else { ".." };
        let help = format!(
            "add `xmlns:{}=\"{uri}\"` to this element or to one around it",
            shortened(prefix)
        );
        let message = format!("the prefix {} is not declared", quoted(prefix));
        syntax(message, name.at, &format!("no `xmlns:{}` applies here", shortened(prefix)))
            .helps(slip)
            .help(help)
            .into()
    }

    /// Checks an end tag that the scanner did not recognise at once.
    pub(super) fn check_end(&self, name: &str, at: At) -> Result<(), Box<Draft>> {
        if self.innermost().is_some_and(|open| open.is_named(name)) {
            Ok(())
        } else {
            self.refuse_end(name, at)
        }
    }

    #[cold]
    fn refuse_end(&self, name: &str, at: At) -> Result<(), Box<Draft>> {
        let shown = format!("</{}>", shortened(name));
        let Some(open) = self.innermost() else {
            return Err(syntax(format!("the end tag {shown} has no start tag"), at, "").into());
        };
        let inner = open.name();
        let wanted = format!("</{}>", shortened(&inner));
        let (message, help) = if self.open[..self.depth].iter().any(|outer| outer.is_named(name)) {
            let help = format!("add {wanted} before this, or end the start tag with `/>`");
            (format!("{} is not closed before {shown}", tag(&inner)), help)
        } else {
            let slip = suggest::distance(name, &inner)
                .map(|_| suggest::did_you_mean(name, &inner, &wanted));
            let help =
                slip.unwrap_or(format!("write {wanted}, or add the start tag {}", tag(name)));
            (format!("the end tag {shown} does not match {}", tag(&inner)), help)
        };
        let draft = syntax(message, at, &format!("expected {wanted}"));
        Err(draft.label(open.at.relative(), "this element is still open").help(help).into())
    }
}

#[inline]
pub(super) fn check_distinct(event: &Event, window: &str) -> Result<(), Box<Draft>> {
    let attributes = &event.attributes[..];
    let shares_key = |index: usize| {
        attributes[..index].iter().any(|earlier| earlier.name.key == attributes[index].name.key)
    };
    if attributes.len() <= FEW_ATTRIBUTES && !(1..attributes.len()).any(shares_key) {
        return Ok(());
    }
    find_repeated(event, window)
}

#[inline(never)]
fn find_repeated(event: &Event, window: &str) -> Result<(), Box<Draft>> {
    let mut seen = HashMap::with_capacity(event.attributes.len());
    for Attribute { name, .. } in &event.attributes {
        let written = name.written.get(window, &event.scratch);
        let distinct =
            if name.namespace == 0 { written } else { name.local().get(window, &event.scratch) };
        if let Some(first) = seen.insert((name.namespace, distinct), name.at) {
            let message = format!("the attribute {} is repeated", quoted(written));
            let draft = syntax(message, name.at, "given again here")
                .label(first.relative(), "first given here");
            return Err(draft.help("remove one of the two").into());
        }
    }
    Ok(())
}
