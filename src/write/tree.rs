//! Writes an [`Element`]. White space in a tree is content, so none is added.

use super::error::{Outcome, WriteError, ensure};
use super::markup::{DefaultUse, Markup};
use super::naming::{AttributeName, Naming, check_name};
use super::place::{OpenElement, Place};
use super::serializer::Serializer;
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
    /// The records of a stream follow its content, and may be indented.
    Container,
}

pub(super) fn write(out: &mut Serializer, element: &Element, place: Place, role: Role) -> Outcome {
    open(out, element, place, role, None).and_then(|element| out.close(element))
}

/// Writes all but the end tag. `outer` is the scope in force, for an element within a tree that was
/// read.
pub(super) fn open(
    out: &mut Serializer,
    element: &Element,
    place: Place,
    role: Role,
    outer: Option<&Scope>,
) -> Outcome<OpenElement> {
    let mut naming = naming(element, place.term, role, out.markup.uri())?;
    out.markup.prefixes.enter(element.scope(), outer, out.markup.depth())?;
    fit_to_scope(&mut naming, &mut out.markup)?;
    out.admit(place, &mut naming)?;
    let mut tag = out.start_tag(place, &Shape::EMPTY, &naming, role != Role::Container)?;
    let attributes = &mut tag.attributes;
    attributes.write_required(&|name: &Name| {
        let is_it = |it: &Attribute| name.is(it.name.uri(), it.name());
        role != Role::Proxy || element.attributes().iter().any(is_it)
    })?;
    for attribute @ Attribute { name, value, .. } in element.attributes() {
        let (prefix, local) = name.parts();
        let qualified = AttributeName { uri: name.uri(), prefix, local };
        let mut written = attributes.undeclared(qualified, value);
        // What a document has left undeclared stays so.
        if written.is_ok() && !attribute.value_span().has_place() {
            written = attributes.check_used_prefixes(qualified, value);
        }
        written.inspect_err(|_| attributes.markup.failed_attribute = Some(name.written.clone()))?;
    }
    let opened = tag.finish()?;
    let inner = match outer {
        Some(outer) if element.scope().is_empty() => Some(outer),
        None if element.origin().is_none() && element.scope().is_empty() => None,
        _ => Some(element.scope()),
    };
    if let Some(text) = element.only_text() {
        return out.markup.text(text, false).map(|()| opened);
    }
    element.nodes().iter().try_for_each(|node| match node {
        Node::Element(child) => open(out, child, Place::root(&Term::Wildcard), Role::Value, inner)
            .and_then(|child| out.close(child)),
        Node::Text(text) => out.markup.text(text, false),
    })?;
    Ok(opened)
}

fn naming<'a>(tree: &'a Element, term: &Term, role: Role, parent: &str) -> Outcome<Naming<'a>> {
    let uri = tree.name.uri();
    let (prefix, local) = tree.name.parts();
    let needs_default = tree.default_namespace();
    let own = Naming { uri: Some(uri), local, prefix, needs_default, ..Naming::default() };
    match term {
        Term::Named([name, ..]) if !term.accepts(&own.token(parent)) => {
            let expected = (name.uri().unwrap_or(parent), name.local);
            ensure(role == Role::Proxy, WriteError::OtherElement((uri, local), expected))?;
            // The default namespace follows the new name, unless a value is known to rely on it.
            let is_needed = tree.has_unprefixed_type() || tree.scope().get("") == Some("");
            Ok(Naming { needs_default: needs_default.filter(|_| is_needed), ..Naming::of(name) })
        }
        _ => check_name(local).map(|()| Naming { prefers_default: true, ..own }),
    }
}

/// An element that was read keeps its prefix, and declares no default namespace that is in force.
fn fit_to_scope(naming: &mut Naming<'_>, markup: &mut Markup) -> Outcome {
    let (Some(uri), Some(default)) = (naming.uri, naming.needs_default) else { return Ok(()) };
    let number = markup.prefixes.number(uri)?;
    let prefixes = &markup.prefixes;
    naming.keeps_prefix = !uri.is_empty()
        && (prefixes.is_chosen(number) || prefixes.resolve(naming.prefix) == Some(number));
    let is_in_force = uri == default && number == markup.default_namespace();
    if is_in_force && markup.default_use != DefaultUse::Avoided {
        naming.needs_default = None;
    }
    Ok(())
}
