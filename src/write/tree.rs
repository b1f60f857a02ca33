//! Writes an [`Element`]. White space in a tree is content, so none is added.

use super::emitter::{Emitter, Outcome, Place};
use super::naming::{Naming, sound_name};
use super::qualified::DefaultUse;
use super::refusal::refusal;
use crate::chars;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::quoted;
use crate::model::{Name, Shape, Term};
use crate::scope::Scope;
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
        self.subtree(element, place, role, None)
    }

    /// `outer` is the scope in force, for an element within a tree that was read.
    fn subtree(
        &mut self,
        element: &Element,
        place: Place,
        role: Role,
        outer: Option<&Scope>,
    ) -> Outcome {
        self.start_element(element, place, role, outer)?;
        if let Some(open) = self.open.last_mut() {
            open.is_verbatim = true;
        }
        self.content(element, outer)?;
        self.close()
    }

    pub(super) fn start_element(
        &mut self,
        element: &Element,
        place: Place,
        role: Role,
        outer: Option<&Scope>,
    ) -> Outcome {
        let mut naming = naming(element, place.term, role, self.prefixes.uri(self.namespace()))?;
        self.prefixes.enter(&element.scope, outer, self.open.len())?;
        if let (Some(uri), Some(default)) = (naming.uri, naming.needs_default) {
            let number = self.prefixes.number(uri)?;
            naming.keeps_prefix = !uri.is_empty()
                && (self.prefixes.is_chosen(number)
                    || self.prefixes.resolve(naming.prefix) == Some(number));
            if uri == default
                && number == self.default_namespace()
                && self.default_use != DefaultUse::Avoided
            {
                naming.needs_default = None;
            }
        }
        self.start(place, &Shape::EMPTY, naming)?;
        self.meet_demands(&|name: &Name| {
            let is_it = |it: &Attribute| name.is(it.name.uri(), it.name());
            role == Role::Value || element.attributes.iter().any(is_it)
        })?;
        element.attributes.iter().try_for_each(|Attribute { name, value, value_span, .. }| {
            let (prefix, local) = name.parts();
            let written = self.free_attribute(name.uri(), prefix, local, value);
            // What a document has left undeclared stays so.
            let is_made = !value_span.has_place();
            written
                .and_then(|()| {
                    if is_made {
                        self.check_used_prefixes(name.uri(), local, value)
                    } else {
                        Ok(())
                    }
                })
                .inspect_err(|_| self.failed_attribute = Some(name.written.clone()))
        })
    }

    pub(super) fn content(&mut self, element: &Element, outer: Option<&Scope>) -> Outcome {
        let inner = match outer {
            Some(outer) if element.scope.is_empty() => Some(outer),
            None if element.origin.is_none() && element.scope.is_empty() => None,
            _ => Some(&element.scope),
        };
        element.nodes.iter().try_for_each(|node| match node {
            Node::Element(child) => {
                self.subtree(child, Place::root(&Term::Wildcard), Role::Value, inner)
            }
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
    let own = Naming {
        likes_default: true,
        needs_default: element.default_namespace(),
        ..Naming::new(Some(element.name.uri()), prefix, local)
    };
    match term {
        Term::Named([name, ..]) if !term.accepts(&own.subject(parent)) => match role {
            Role::Proxy => {
                // The default namespace follows the new name, unless a value is known to rely on it.
                let is_needed = element.has_unprefixed_type() || element.scope.get("") == Some("");
                Ok(Naming {
                    needs_default: own.needs_default.filter(|_| is_needed),
                    ..Naming::of(name)
                })
            }
            Role::Value => Err(refusal(format_args!(
                "the element {} would not read back, as its place is that of {}",
                quoted(&element.expanded_name()),
                quoted(&chars::join_namespace(name.uri().unwrap_or(parent), name.local))
            ))),
        },
        _ => sound_name(local).map(|_| own),
    }
}
