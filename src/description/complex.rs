//! Elements, attributes and complex types. What a type inherits is written out in it.

use std::sync::Arc;

use super::facets::Literal;
use super::field::{Field, RecordOptions};
use super::identity::IdentityConstraint;
use super::name::{Name, NamePattern, Processing, Wildcard};
use super::particle::Particle;
use super::simple::SimpleRef;

/// The index of an element in its [`Description`](super::Description).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ElementId(pub usize);

/// The index of a complex type in its [`Description`](super::Description).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ComplexId(pub usize);

/// The type of an element.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum TypeRef {
    /// Any attributes and any content.
    #[default]
    Any,
    /// Text alone.
    Simple(SimpleRef),
    /// Attributes, children, or both.
    Complex(ComplexId),
}

/// The declaration of an element.
#[derive(Debug, Clone, Default)]
pub struct Element {
    /// Its name, or the first of its `spellings`.
    pub name: Name,
    /// Every name that a declared type accepts for it. It is empty in a schema, where `name` is the only one.
    pub spellings: Vec<NamePattern>,
    /// The name of the type or group that declares it. It is empty for a global element.
    pub context: String,
    /// Its documentation, as plain text.
    pub doc: String,
    /// What it holds.
    pub ty: TypeRef,
    /// The value that it has if it is empty.
    pub constraint: Option<Constraint>,
    /// Whether it may have `xsi:nil="true"`.
    pub is_nillable: bool,
    /// Whether a declared type reads it as absent if it is nil.
    pub is_absent_if_nil: bool,
    /// Whether a declared type reads it as absent if it has no attributes and no content.
    pub is_absent_if_empty: bool,
    /// Whether only the members of its substitution group may appear.
    pub is_abstract: bool,
    /// What may not replace it or its type.
    pub block: Vec<Method>,
    /// The head of its substitution group.
    pub head: Option<ElementId>,
    /// The keys, references to keys and unique values within it.
    pub identity_constraints: Vec<IdentityConstraint>,
}

/// The default or fixed value that a schema gives.
#[derive(Debug, Clone)]
pub struct Constraint {
    /// The value.
    pub value: Literal,
    /// Whether no other value is allowed.
    pub is_fixed: bool,
}

/// A way in which one type or element takes the place of another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Method {
    /// A type adds to its base.
    Extension,
    /// A type narrows its base.
    Restriction,
    /// An element replaces the head of its substitution group.
    Substitution,
}

/// The attributes and the content of an element.
#[derive(Debug, Clone, Default)]
pub struct ComplexType {
    /// What `xsi:type` calls it.
    pub global_name: Option<Name>,
    /// Its own name, or else that of its element.
    pub name: String,
    /// For a type without a name of its own: the name of what declares its element.
    pub context: String,
    /// The target namespace of its schema.
    pub namespace: String,
    /// Its documentation, as plain text.
    pub doc: String,
    /// Whether only the types that derive from it may be used.
    pub is_abstract: bool,
    /// The derivations that may not replace it.
    pub block: Vec<Method>,
    /// The type that it derives from.
    pub base: TypeRef,
    /// Whether it extends its base. If not, it restricts it.
    pub is_extension: bool,
    /// Whether it has exactly the attributes and content of its base.
    pub is_like_base: bool,
    /// Its attributes, with those that it inherits.
    pub attributes: Attributes,
    /// Its text or children, with those that it inherits.
    pub content: Content,
    /// What only a declared type can say. A schema leaves it at its default.
    pub options: RecordOptions,
}

/// What an element holds between its tags.
#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    /// Text alone.
    Simple(SimpleRef),
    /// Children alone.
    Elements(Particle),
    /// Children, with any text between them.
    Mixed(Particle),
}

/// The attributes of a complex type.
#[derive(Debug, Clone, Default)]
pub struct Attributes {
    /// Those that it declares.
    pub uses: Vec<Attribute>,
    /// The namespaces in which it takes any other attribute.
    pub wildcard: Option<Wildcard>,
    /// How the attributes that the wildcard of a schema takes are checked.
    pub processing: Processing,
}

/// The declaration of an attribute, and how a type uses it.
#[derive(Debug, Clone)]
pub struct Attribute {
    /// Its name, or the first of its `spellings`.
    pub name: Name,
    /// Every name that a declared type accepts for it. It is empty in a schema, where `name` is the only one.
    pub spellings: Vec<NamePattern>,
    /// Its documentation, as plain text.
    pub doc: Arc<str>,
    /// The type of its value.
    pub ty: SimpleRef,
    /// The value that a schema gives it if it is absent.
    pub constraint: Option<Constraint>,
    /// Whether it must be present.
    pub is_required: bool,
    /// The outermost attribute group of a schema that it has come through.
    pub group: Option<Arc<AttributeGroup>>,
    /// The parameter that reads it, in a declared type.
    pub field: Option<Arc<Field>>,
}

/// A named group of attributes in a schema.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct AttributeGroup {
    /// Tells it from a group that it redefines.
    pub number: usize,
    /// Its local name.
    pub name: String,
    /// Its documentation, as plain text.
    pub doc: String,
    /// How many attributes it has.
    pub len: usize,
}

impl ComplexType {
    /// How it derives from its base.
    #[must_use]
    pub fn method(&self) -> Method {
        if self.is_extension { Method::Extension } else { Method::Restriction }
    }
}

impl Content {
    /// Its content model, unless it is text alone.
    #[must_use]
    pub fn particle(&self) -> Option<&Particle> {
        match self {
            Self::Simple(_) => None,
            Self::Elements(particle) | Self::Mixed(particle) => Some(particle),
        }
    }
}

impl Default for Content {
    fn default() -> Self {
        Self::Elements(Particle::empty())
    }
}

impl Attributes {
    /// Whether no attribute is allowed.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.uses.is_empty() && self.wildcard.as_ref().is_none_or(Wildcard::is_empty)
    }
}

impl Attribute {
    /// An optional attribute with no documentation and no default.
    pub(crate) fn new(name: Name, ty: SimpleRef) -> Self {
        Self {
            name,
            spellings: Vec::new(),
            doc: Arc::default(),
            ty,
            constraint: None,
            is_required: false,
            group: None,
            field: None,
        }
    }
}
