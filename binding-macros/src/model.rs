//! A block of declarations, with its options applied and its names resolved. Tokens are kept, so
//! that an error can point at them.

use proc_macro2::Span;
use syn::{Attribute, Expr, GenericArgument, Generics, Ident, Path, Type, Visibility};

use crate::names::Name;
use crate::options::Options;

#[derive(Clone)]
pub struct Declaration {
    /// Those that pass through to the type, the block's first.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// The type's name, after any modules.
    pub path: Path,
    pub ident: Ident,
    pub generics: Generics,
    /// What follows the path in angle brackets: the generics by name, and any real types.
    pub arguments: Vec<GenericArgument>,
    pub needs: Vec<Need>,
    pub options: Options,
    pub version: Option<Name>,
    pub body: Body,
    /// Its first mistake. If it has one, it gets a stub.
    pub error: Option<syn::Error>,
    /// Whether its types would give errors of their own, and so must stay out of the stub.
    pub has_unsound_types: bool,
}

/// A type that depends on type parameters, and what it must be good for.
#[derive(Clone)]
pub struct Need {
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone)]
pub enum Role {
    Child,
    Text,
    Converted(Box<Type>),
    /// A collection whose spelling does not show its items.
    Collection,
    Context,
}

#[derive(Clone)]
pub enum Body {
    Record(Record),
    Choice(Choice),
    Enum(Vec<Variant>),
}

#[derive(Clone)]
pub struct Record {
    pub form: Form,
    /// The function of a type of the user's own.
    pub constructor: Option<Ident>,
    pub is_fallible: bool,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone)]
pub enum Form {
    Named(Vec<Name>),
    Unnamed,
    Wildcard,
    Group,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Attribute,
    Required,
    Optional,
    Multiple,
    Text,
    Name,
    Attributes,
    Context,
}

impl Kind {
    pub const ALL: [(&'static str, Self); 8] = [
        ("attribute", Self::Attribute),
        ("required", Self::Required),
        ("optional", Self::Optional),
        ("multiple", Self::Multiple),
        ("text", Self::Text),
        ("name", Self::Name),
        ("attributes", Self::Attributes),
        ("context", Self::Context),
    ];

    pub fn is_child(self) -> bool {
        matches!(self, Self::Required | Self::Optional | Self::Multiple)
    }

    pub fn word(self) -> &'static str {
        Self::ALL.iter().find(|(_, kind)| *kind == self).map_or("", |(word, _)| word)
    }
}

/// The names of a parameter or a variant.
#[derive(Clone)]
pub struct Naming {
    pub names: Vec<Name>,
    /// Whether they come from `as`. If not, a name of the type's own comes first.
    pub is_explicit: bool,
}

#[derive(Clone)]
pub struct Parameter {
    pub attributes: Vec<Attribute>,
    pub kind: Kind,
    pub kind_span: Span,
    pub min: usize,
    pub max: Option<usize>,
    pub ident: Ident,
    pub ty: Type,
    pub naming: Naming,
    pub wrappers: Vec<Name>,
    pub entry: Option<Type>,
    pub converter: Option<Type>,
    pub default: Option<Expr>,
    pub options: Options,
    /// Whether it has had its error, so that the checks leave it alone.
    pub is_broken: bool,
}

#[derive(Clone)]
pub struct Choice {
    pub by: Option<Name>,
    pub variants: Vec<Variant>,
}

#[derive(Clone)]
pub struct Variant {
    pub attributes: Vec<Attribute>,
    /// The word `text`, if it has it.
    pub text: Option<Span>,
    pub ident: Ident,
    pub ty: Option<Type>,
    pub naming: Naming,
    pub converter: Option<Type>,
    pub options: Options,
}

/// The children of an element or a wrapper, in order.
pub enum Node<'a> {
    Parameter(usize, &'a Parameter),
    /// Its name, the options of its first parameter, and what it holds.
    Wrapper(&'a Name, &'a Options, Vec<Node<'a>>),
}

impl Declaration {
    /// Whether the type is the user's own, so that the block does not define it.
    pub fn is_own(&self) -> bool {
        matches!(&self.body, Body::Record(record) if record.constructor.is_some())
    }

    /// The attributes and the type of each parameter or variant.
    pub fn members(&self) -> Vec<(&[Attribute], Option<&Type>)> {
        match &self.body {
            Body::Record(record) => {
                record.parameters.iter().map(|it| (&it.attributes[..], Some(&it.ty))).collect()
            }
            Body::Choice(Choice { variants, .. }) | Body::Enum(variants) => {
                variants.iter().map(|it| (&it.attributes[..], it.ty.as_ref())).collect()
            }
        }
    }
}

impl Record {
    pub fn is_group(&self) -> bool {
        matches!(self.form, Form::Group)
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = (usize, &Parameter)> {
        self.parameters.iter().enumerate().filter(move |(_, parameter)| parameter.kind == kind)
    }

    /// Parameters that stand side by side in one wrapper share it. In any order, all of them do.
    pub fn children(&self, any_order: bool) -> Vec<Node<'_>> {
        let mut top = Vec::new();
        for (index, parameter) in
            self.parameters.iter().enumerate().filter(|(_, it)| it.kind.is_child())
        {
            insert(&mut top, &parameter.wrappers, any_order, index, parameter);
        }
        top
    }
}

fn insert<'a>(
    nodes: &mut Vec<Node<'a>>,
    way: &'a [Name],
    any_order: bool,
    index: usize,
    parameter: &'a Parameter,
) {
    let [name, rest @ ..] = way else { return nodes.push(Node::Parameter(index, parameter)) };
    let mut candidates = nodes.iter_mut().rev().take(if any_order { usize::MAX } else { 1 });
    let shared = candidates.find_map(|node| match node {
        Node::Wrapper(known, options, inner) if known.overlaps(name) => {
            Some((options.any_order, inner))
        }
        _ => None,
    });
    if let Some((any_order, inner)) = shared {
        return insert(inner, rest, any_order, index, parameter);
    }
    let mut inner = Vec::new();
    insert(&mut inner, rest, false, index, parameter);
    nodes.push(Node::Wrapper(name, &parameter.options, inner));
}
