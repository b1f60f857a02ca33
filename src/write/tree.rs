//! Writes an [`Element`]. White space in a tree is content, so none is added.

use super::emitter::{Emitter, Outcome, Place};
use super::naming::{Naming, sound_name};
use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::model::{Name, Shape, Term};
use crate::tree::{Attribute, Element, Node};

/// What a tree is to the value that is being written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It must read back as it is.
    Value,
    /// It stands for a value of another type. So it takes the name of its place, and the attribute
    /// of a choice.
    Proxy,
}

impl Emitter<'_> {
    pub(super) fn element(&mut self, element: &Element, place: Place, role: Role) -> Outcome {
        self.start_element(element, place, role)?;
        if let Some(open) = self.open.last_mut() {
            open.is_verbatim = true;
        }
        self.content(element)?;
        self.close()
    }

    pub(super) fn start_element(&mut self, element: &Element, place: Place, role: Role) -> Outcome {
        let mut naming = naming(element, place.term, role, self.prefixes.uri(self.namespace()))?;
        match element.type_prefix() {
            Some(("", uri)) => naming.needs_default = Some(uri),
            Some((prefix, uri)) => {
                let uri = self.prefixes.number(uri)?;
                self.prefixes.pin(prefix, uri, self.open.len());
            }
            None => {}
        }
        self.start(place, &Shape::EMPTY, naming)?;
        self.meet_demands(&|name: &Name| {
            let is_it = |it: &Attribute| name.is(it.name.uri(), it.name());
            role == Role::Value || element.attributes.iter().any(is_it)
        })?;
        element.attributes.iter().try_for_each(|Attribute { name, value, .. }| {
            let (prefix, local) = name.parts();
            self.free_attribute(name.uri(), prefix, local, value)
                .inspect_err(|_| self.failed_attribute = Some(name.written.clone()))
        })
    }

    pub(super) fn content(&mut self, element: &Element) -> Outcome {
        element.nodes.iter().try_for_each(|node| match node {
            Node::Element(child) => self.element(child, Place::root(&Term::Wildcard), Role::Value),
            Node::Text(text) => self.raw_text(text, false),
        })
    }
}

/// `parent` is the namespace of the element around it.
fn naming<'a>(
    element: &'a Element,
    term: &Term,
    role: Role,
    parent: &str,
) -> Result<Naming<'a>, Invalid> {
    let (prefix, local) = element.name.parts();
    let own =
        Naming { likes_default: true, ..Naming::new(Some(element.name.uri()), prefix, local) };
    match term {
        Term::Named([name, ..]) if !term.accepts(&own.subject(parent)) => match role {
            Role::Proxy => Ok(Naming::of(name)),
            Role::Value => Err(Invalid::new(format_args!(
                "the element {} would not read back, as its place is that of {}",
                quoted(&element.expanded_name()),
                quoted(&chars::join_namespace(name.uri().unwrap_or(parent), name.local))
            ))),
        },
        _ => sound_name(local).map(|_| own),
    }
}
