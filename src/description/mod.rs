//! What a kind of document may hold, as data: its elements, attributes, value types, facets, defaults,
//! keys and documentation.
//!
//! A [`Description`] comes from a type that is declared with the option `describe`, through
//! [`describe`](crate::describe), or from an XML Schema. Its parts have the names that XML Schema gives
//! them. What only a declaration can say is in [`Field`] and [`RecordOptions`].
//!
//! ```
//! use xmlbind::description::{Builtin, TypeRef};
//!
//! xmlbind::bind! {
//!     #![xml(describe)]
//!     <server => Server(
//!         /// Where it listens.
//!         attribute port: u16 = 80,
//!     )>
//! }
//!
//! let description = xmlbind::describe::<Server>();
//! let TypeRef::Complex(server) = description[description.roots[0]].ty else { panic!() };
//! let port = &description[server].attributes.uses[0];
//! assert_eq!((&*port.doc, port.ty.builtin()), ("Where it listens.", Some(Builtin::UnsignedShort)));
//! ```

#[cfg(feature = "schema")]
mod ambiguity;
pub(crate) mod atom;
mod builtin;
mod complex;
#[doc(hidden)]
pub mod declared;
pub(crate) mod facets;
mod field;
mod identity;
pub(crate) mod lexical;
mod name;
mod particle;
#[cfg(feature = "print")]
mod print;
mod simple;
mod times;

use std::ops::Index;

pub use builtin::{Builtin, Category};
pub use complex::{
    Attribute, AttributeGroup, Attributes, ComplexId, ComplexType, Constraint, Content, Element,
    ElementId, Method, TypeRef,
};

pub use facets::{Facets, Literal, PatternFacet, WhiteSpace};
pub use field::{
    Alternative, DefaultValue, Field, Merge, RecordOptions, Selector, Unknown, Version,
};
pub use identity::{IdentityConstraint, IdentityKind, LocationPath, NameTest, XPath};
pub use name::{Name, NamePattern, Namespace, Processing, Wildcard};
pub use particle::{Compositor, Occurs, Particle, Term};
#[cfg(feature = "print")]
pub use print::{Xsd, XsdFile};
pub use simple::{Identity, SimpleRef, SimpleType, Variety};

/// All that a declared type or a schema says of its documents.
///
/// Elements and complex types may contain each other, so they refer to each other by an [`ElementId`]
/// or a [`ComplexId`]. Index the description with one to get the part.
#[derive(Debug, Clone, Default)]
pub struct Description {
    /// The elements that may be the root. For a schema, those are its global elements.
    pub roots: Vec<ElementId>,
    /// Every element, by its [`ElementId`].
    pub elements: Vec<Element>,
    /// Every complex type, by its [`ComplexId`].
    pub complex_types: Vec<ComplexType>,
    /// The global simple types of a schema.
    pub simple_types: Vec<(Name, SimpleRef)>,
    /// The global attributes of a schema.
    pub attributes: Vec<Attribute>,
    /// The prefixes that the source uses, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// The target namespaces of a schema, in the order of its files.
    pub namespaces: Vec<String>,
}

impl Description {
    /// The types on the way from `derived` up to `base`, without `base`. It is `None` if the one does
    /// not derive from the other.
    #[must_use]
    pub fn derivation(&self, derived: &TypeRef, base: &TypeRef) -> Option<Vec<&ComplexType>> {
        let mut steps = Vec::new();
        let mut current = derived;
        while current != base {
            let TypeRef::Complex(id) = current else {
                return (*base == TypeRef::Any).then_some(steps);
            };
            steps.push(&self[*id]);
            current = &self[*id].base;
        }
        Some(steps)
    }

    /// The type of the text in an element of the type `ty`, if it holds text alone.
    #[must_use]
    pub fn text_type<'a>(&'a self, ty: &'a TypeRef) -> Option<&'a SimpleRef> {
        match ty {
            TypeRef::Simple(simple) => Some(simple),
            TypeRef::Complex(id) => match &self[*id].content {
                Content::Simple(simple) => Some(simple),
                Content::Elements(_) | Content::Mixed(_) => None,
            },
            TypeRef::Any => None,
        }
    }

    /// The type that reads the elements of `leaf`, which is an element or a wildcard.
    #[cfg(any(feature = "layers", feature = "print"))]
    pub(crate) fn type_of<'a>(&'a self, leaf: &'a Particle) -> &'a TypeRef {
        match (&leaf.term, &leaf.field) {
            (Term::Element(id), _) => &self[*id].ty,
            (_, Some(field)) => &field.wildcard_type,
            (_, None) => &TypeRef::Any,
        }
    }

    pub(crate) fn add_element(&mut self, element: Element) -> ElementId {
        self.elements.push(element);
        ElementId(self.elements.len() - 1)
    }

    pub(crate) fn add_complex_type(&mut self, complex: ComplexType) -> ComplexId {
        self.complex_types.push(complex);
        ComplexId(self.complex_types.len() - 1)
    }

    pub(crate) fn add_prefix(&mut self, prefix: &str, uri: &str) {
        let is_known = self.prefixes.iter().any(|known| known.0 == prefix && known.1 == uri);
        if !is_known {
            self.prefixes.push((prefix.to_owned(), uri.to_owned()));
        }
    }
}

impl Index<ElementId> for Description {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.elements[id.0]
    }
}

impl Index<ComplexId> for Description {
    type Output = ComplexType;

    fn index(&self, id: ComplexId) -> &ComplexType {
        &self.complex_types[id.0]
    }
}
