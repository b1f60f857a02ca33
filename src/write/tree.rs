//! Writes an [`Element`]. White space in a tree is content, so none is added.

use super::emitter::{Emitter, Naming, Outcome, Place, sound_name};
use crate::chars;
use crate::diagnostic::Invalid;
use crate::model::{Shape, Subject, Term};
use crate::tree::{Element, Node};

impl Emitter<'_> {
    /// With `is_renamed`, the element takes the name of its place, if that has one.
    pub(super) fn element(&mut self, element: &Element, place: Place, is_renamed: bool) -> Outcome {
        self.start_element(element, place, is_renamed)?;
        if let Some(open) = self.open.last_mut() {
            open.is_verbatim = true;
        }
        self.content(element)?;
        self.close()
    }

    pub(super) fn start_element(
        &mut self,
        element: &Element,
        place: Place,
        is_renamed: bool,
    ) -> Outcome {
        let (prefix, local) = element.name.parts();
        let typed = element.attributes.iter().find_map(|attribute| {
            Some((
                chars::split_prefix(chars::trim(&attribute.value)).0,
                attribute.type_namespace.as_deref()?,
            ))
        });
        let needs_default = typed.filter(|(prefix, _)| prefix.is_empty()).map(|(_, uri)| uri);
        let mut naming = Naming {
            uri: Some(element.name.uri()),
            local,
            prefix,
            likes_default: true,
            needs_default,
        };
        match place.term {
            term @ Term::Named(_) if term.accepts(&Subject::element(element.name.uri(), local)) => {
            }
            Term::Named([name, ..]) if is_renamed => {
                naming = Naming { needs_default, ..Naming::of(name) }
            }
            term @ Term::Named(_) => {
                let reason = format!(
                    "the element `{}` would not read back as {}",
                    element.expanded_name(),
                    term.shown()
                );
                return Err(Invalid::new(reason));
            }
            _ => drop(sound_name(local)?),
        }
        let pinned = typed.filter(|(prefix, _)| !prefix.is_empty());
        let pinned = pinned
            .map(|(prefix, uri)| Ok::<_, Invalid>((prefix, self.prefixes.number(uri)?)))
            .transpose()?;
        let own = pinned.filter(|&(prefix, uri)| self.prefixes.pin(prefix, uri, self.open.len()));
        self.start(place, &Shape::EMPTY, naming)?;
        if let Some((prefix, uri)) = own {
            self.prefixes.write_declaration(prefix, uri, &mut self.out)?;
        }
        element.attributes.iter().try_for_each(|attribute| {
            let (prefix, local) = attribute.name.parts();
            self.free_attribute(attribute.name.uri(), prefix, local, &attribute.value)
        })
    }

    pub(super) fn content(&mut self, element: &Element) -> Outcome {
        element.nodes.iter().try_for_each(|node| match node {
            Node::Element(child) => self.element(child, Place::root(&Term::Wildcard), false),
            Node::Text(text) => self.raw_text(text, false),
        })
    }
}
