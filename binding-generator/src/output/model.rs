//! The declarations of one module.

use std::ops::{Index, IndexMut};

use xmlbind::description::{Name, Occurs, Wildcard};

use crate::options::Style;

/// The crates whose types a feature of xmlbind makes values.
const VALUE_CRATES: [&str; 5] = ["chrono", "jiff", "rust_decimal", "url", "uuid"];

#[derive(Debug, Default)]
pub(crate) struct Module {
    /// What it was generated from, for its first comment: file names without their folders.
    pub(crate) origin: String,
    pub(crate) declarations: Vec<Declaration>,
    /// A record with an element's name, or a choice by name.
    pub(crate) root: Id,
    /// Prefixes with their namespaces, the preferred first. Any that are lacking are made up.
    pub(crate) prefixes: Vec<(String, String)>,
    /// Options for the whole block beside `write`, such as `nil = keep`.
    pub(crate) options: Vec<&'static str>,
    /// The namespace that a written document should have as its default one, if that is known.
    pub(crate) namespace: Option<String>,
    pub(crate) style: Style,
    /// Sentences for the first comment, which the program prints too.
    pub(crate) notes: Vec<String>,
    /// The declarations of a DTD that documents may rely on.
    pub(crate) dtd: String,
    /// Whether it is for a DTD, in which a prefix is part of a name, and `xsi` is nothing special.
    pub(crate) is_of_dtd: bool,
}

/// The place of a declaration in its module.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(pub(crate) usize);

#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    /// Any text. It becomes the identifier.
    pub(crate) name: String,
    /// What to put before the name if it is taken, such as the name of the parent element.
    pub(crate) context: String,
    /// That of its definition in a schema. It tells namesakes apart that have no `context`.
    pub(crate) namespace: String,
    /// Plain text, with an empty line between paragraphs.
    pub(crate) doc: String,
    pub(crate) body: Body,
    /// The parameters or variants. A `value` has one, of the kind `Text`.
    pub(crate) members: Vec<Member>,
    /// `order = any`.
    pub(crate) is_unordered: bool,
    /// Further options as they are written.
    pub(crate) options: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) enum Body {
    /// `<name => ..>`, or `<_ => ..>` without a name.
    Record(Option<Name>),
    Group,
    /// By the element's name, or else by this attribute.
    Choice(Option<Name>),
    Enum {
        is_qualified: bool,
    },
    /// A newtype of a value, with what restricts it.
    Value(Vec<Facet>),
}

/// A parameter or a variant.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    /// Any text. It becomes the identifier.
    pub(crate) name: String,
    pub(crate) doc: String,
    pub(crate) kind: Kind,
    /// The whole type, with its `Option` or `Vec`. Only a variant may have none.
    pub(crate) ty: Option<Type>,
    /// The XML name or value, and its aliases. A group, choice by name, wildcard or text has none.
    pub(crate) names: Vec<Name>,
    /// The elements around a child, the outermost first.
    pub(crate) wrappers: Vec<Name>,
    /// A type in `xmlbind::convert`.
    pub(crate) converter: Option<&'static str>,
    pub(crate) default: Option<Expression>,
    pub(crate) wildcard: Option<Wildcard>,
    /// Further options as they are written, such as `trim`.
    pub(crate) options: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Attribute,
    Attributes,
    /// A `text` parameter or variant.
    Text,
    Required,
    Optional,
    Multiple(Occurs),
    Variant,
    /// A variant that holds a group.
    GroupVariant,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// As it is written: `u8`, `String`, `Element`, `QName`, `xs::Date`. The printer imports it.
    Builtin(&'static str),
    Declared(Id),
    /// A type that the user has chosen.
    Custom {
        path: String,
        is_number: bool,
    },
    /// `Option`, `Vec`, `Box`, `Nillable` or `Verbatim` of a type.
    Generic(&'static str, Box<Type>),
}

#[derive(Debug, Clone)]
pub(crate) enum Expression {
    Code(String),
    /// The value that this text spells.
    Parsed(String),
    /// The variant of an `enum` that has this index.
    Variant(Id, usize),
    /// A `value` around another.
    Wrapped(Id, Box<Expression>),
}

/// An option of a `value`, as it is written: `length = 1..=8`.
pub(crate) type Facet = String;

impl Module {
    pub(crate) fn add(&mut self, declaration: Declaration) -> Id {
        self.declarations.push(declaration);
        Id(self.declarations.len() - 1)
    }

    /// The Cargo features of xmlbind that it needs.
    pub(crate) fn features(&self) -> Vec<&'static str> {
        let has_pattern = |it: &Declaration| match &it.body {
            Body::Value(facets) => facets.iter().any(|facet| facet.starts_with("pattern")),
            _ => false,
        };
        let uses_crate = |name: &&str| {
            self.has_type(|ty| match ty {
                Type::Custom { path, .. } => path.split([':', '<', ' ']).any(|word| word == *name),
                _ => false,
            })
        };
        let mut features: Vec<&str> = VALUE_CRATES.into_iter().filter(uses_crate).collect();
        features.extend(self.declarations.iter().any(has_pattern).then_some("pattern"));
        features.extend(self.style.has_serde.then_some("serde"));
        features
    }

    /// Whether the innermost type of any member passes `test`.
    pub(crate) fn has_type(&self, test: impl Fn(&Type) -> bool) -> bool {
        let members = self.declarations.iter().flat_map(|it| &it.members);
        members.filter_map(|it| it.ty.as_ref()).map(Type::innermost).any(test)
    }
}

impl Index<Id> for Module {
    type Output = Declaration;

    fn index(&self, id: Id) -> &Declaration {
        &self.declarations[id.0]
    }
}

impl IndexMut<Id> for Module {
    fn index_mut(&mut self, id: Id) -> &mut Declaration {
        &mut self.declarations[id.0]
    }
}

impl Declaration {
    pub(crate) fn new(name: &str, body: Body) -> Self {
        let name = name.to_owned();
        Self {
            name,
            context: String::new(),
            namespace: String::new(),
            doc: String::new(),
            body,
            members: Vec::new(),
            is_unordered: false,
            options: Vec::new(),
        }
    }
}

impl Member {
    pub(crate) fn new(kind: Kind, name: &str, ty: Option<Type>) -> Self {
        Self {
            name: name.to_owned(),
            doc: String::new(),
            kind,
            ty,
            names: Vec::new(),
            wrappers: Vec::new(),
            converter: None,
            default: None,
            wildcard: None,
            options: Vec::new(),
        }
    }

    /// One that takes the attribute, element or value `name`.
    pub(crate) fn named(kind: Kind, name: &Name, ty: Option<Type>) -> Self {
        Self { names: vec![name.clone()], ..Self::new(kind, &name.local, ty) }
    }

    /// The declaration within its type.
    pub(crate) fn target(&self) -> Option<Id> {
        self.ty.as_ref()?.declared()
    }
}

impl Type {
    pub(crate) const STRING: Self = Self::Builtin("String");
    pub(crate) const ELEMENT: Self = Self::Builtin("Element");
    /// For an `attributes` parameter.
    pub(crate) const ATTRIBUTES: Self = Self::Builtin("BTreeMap<String, ScopedString>");

    /// The kind and the type of a parameter for so many of this type.
    pub(crate) fn occurring(self, occurs: Occurs) -> (Kind, Self) {
        match occurs {
            Occurs::ONCE => (Kind::Required, self),
            Occurs::OPTIONAL => (Kind::Optional, self.within("Option")),
            _ => (Kind::Multiple(occurs), self.within("Vec")),
        }
    }

    pub(crate) fn within(self, generic: &'static str) -> Self {
        Self::Generic(generic, Box::new(self))
    }

    /// The type within all `Option`s, `Vec`s and the like.
    pub(crate) fn innermost(&self) -> &Self {
        if let Self::Generic(_, inner) = self { inner.innermost() } else { self }
    }

    pub(crate) fn declared(&self) -> Option<Id> {
        if let Self::Declared(id) = self.innermost() { Some(*id) } else { None }
    }

    pub(crate) fn is_float(&self) -> bool {
        match self {
            Self::Builtin(name) => matches!(*name, "f32" | "f64"),
            Self::Custom { path, .. } => matches!(path.as_str(), "f32" | "f64"),
            Self::Declared(_) | Self::Generic(..) => false,
        }
    }
}
