//! Links the definitions of all documents into a description.

mod attributes;
mod complex;
mod content;
mod identity;
mod index;
mod simple;

use std::collections::HashMap;

use crate::description::{Attribute, Attributes, Description, ElementId, Name, Particle, TypeRef};
use crate::diagnostic::Error;
use crate::{QName, Span, Spanned};

use self::complex::Pending;
pub(super) use self::content::MAX_PARTICLES;
use self::index::{Entry, Index, Site, Space};
pub(super) use self::simple::{BUILTINS, any_simple_type};
use super::documents::Documents;
use super::syntax::{Definition, RawLiteral};

/// How long a chain of definitions may be, each of which needs the next.
const MAX_CHAIN: usize = 500;

/// What a global definition has become.
#[derive(Clone)]
enum Resolved {
    Type(TypeRef),
    Element(ElementId),
    Attribute(Attribute),
    Group(Particle),
    Attributes(Attributes),
}

struct Resolver<'d> {
    index: Index<'d>,
    description: Description,
    /// By the number of the entry.
    resolved: HashMap<usize, Resolved>,
    /// The entries that are being resolved.
    open: Vec<usize>,
    /// For each complex type. Its content waits, as that may lead back to it.
    pending: Vec<Pending<'d>>,
    /// The values of elements, which are checked once their types are whole.
    constrained: Vec<(ElementId, &'d RawLiteral, Site<'d>)>,
    /// The key that each `keyref` names, and the number of its own fields.
    key_references: Vec<(Name, usize, Span, Site<'d>)>,
    /// The particles of all types so far.
    particles: usize,
}

pub(super) fn resolve(documents: &Documents<'_>) -> Result<Description, Error> {
    let mut resolver = Resolver {
        index: Index::new(documents)?,
        description: Description::default(),
        resolved: HashMap::new(),
        open: Vec::new(),
        pending: Vec::new(),
        constrained: Vec::new(),
        key_references: Vec::new(),
        particles: 0,
    };
    for entry in resolver.index.current() {
        let resolved = resolver.global(entry, entry.site, entry.span)?;
        let description = &mut resolver.description;
        match resolved {
            Resolved::Element(_) if entry.site.document.is_builtin => {}
            Resolved::Element(id) => description.roots.push(id),
            Resolved::Attribute(attribute) => description.attributes.push(attribute),
            Resolved::Type(TypeRef::Simple(simple)) => {
                description.simple_types.push((entry.site.name(entry.local), simple));
            }
            Resolved::Type(_) | Resolved::Group(_) | Resolved::Attributes(_) => {}
        }
    }
    resolver.complete_types()?;
    resolver.check_element_values()?;
    resolver.check_key_references()?;
    let namespaces = documents.all.iter().map(|it| &it.namespace).filter(|it| !it.is_empty());
    resolver.description.namespaces = namespaces.cloned().collect();
    Ok(resolver.description)
}

impl<'d> Resolver<'d> {
    /// What `name` refers to. In a redefinition, its own name means what it replaces.
    fn follow(
        &mut self,
        space: Space,
        name: &Spanned<QName>,
        site: Site<'d>,
    ) -> Result<Resolved, Error> {
        if let (Some(prefix), Some(uri)) = (name.prefix(), name.namespace())
            && !is_placeholder(prefix)
        {
            self.description.add_prefix(prefix, uri);
        }
        let entry = self.index.find(space, name, site, BUILTINS.keys().copied())?;
        self.global(entry, site, name.span())
    }

    /// `from` and `span` are where it is asked for.
    fn global(&mut self, entry: Entry<'d>, from: Site<'d>, span: Span) -> Result<Resolved, Error> {
        if let Some(resolved) = self.resolved.get(&entry.number) {
            return Ok(resolved.clone());
        } else if self.open.contains(&entry.number) {
            return Err(
                from.error(span, format_args!("`{}` is defined in terms of itself", entry.local))
            );
        } else if self.open.len() == MAX_CHAIN {
            return Err(from.error(span, too_long()));
        }
        self.open.push(entry.number);
        let site = entry.site;
        let resolved = match entry.definition {
            Definition::SimpleType(it) => {
                Resolved::Type(TypeRef::Simple(self.simple_type(it, entry.local, "", site)?))
            }
            Definition::ComplexType(it) => {
                let name = self.index.is_current(entry).then(|| site.name(entry.local));
                Resolved::Type(self.complex_type(it, entry.span, name, (entry.local, ""), site))
            }
            Definition::Element(it) => Resolved::Element(self.element(it, entry.span, None, site)?),
            Definition::Attribute(it) => Resolved::Attribute(self.attribute(it, None, site)?),
            Definition::Group(it) => Resolved::Group(self.named_group(it, entry, site)?),
            Definition::AttributeGroup(it) => {
                Resolved::Attributes(self.attribute_group(it, entry)?)
            }
        };
        self.open.pop();
        self.resolved.insert(entry.number, resolved.clone());
        Ok(resolved)
    }
}

/// Whether `prefix` says nothing of its namespace.
fn is_placeholder(prefix: &str) -> bool {
    matches!(prefix.trim_end_matches(|c: char| c.is_ascii_digit()), "tns" | "ns" | "this")
}

fn too_long() -> String {
    format!("more than {MAX_CHAIN} definitions build on each other here, which is the limit")
}
