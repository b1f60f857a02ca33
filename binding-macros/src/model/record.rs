//! A record or a group, and its parameters.

use proc_macro2::Span;
use syn::{Attribute, Expr, Ident, Member, Type};

use super::name::{Name, Naming};
use super::options::Options;
use crate::types;

#[derive(Clone)]
pub struct Record {
    pub form: Form,
    /// The function of a type of the user's own.
    pub constructor: Option<Ident>,
    pub is_fallible: bool,
    pub parameters: Vec<Parameter>,
    /// The fields that a derive does not read, each with its value.
    pub skipped: Vec<(Member, Expr)>,
    /// The enum and its variant, if the parameters are the fields of that.
    pub variant: Option<(Ident, Ident)>,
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

    /// Whether a parameter of this kind may have the clause of `bind!` that begins with `word`.
    pub fn takes(self, word: &str) -> bool {
        match word {
            "as" => self.is_child() || self == Self::Attribute,
            "in" => self.is_child(),
            "entry" => self == Self::Multiple,
            "with" => self != Self::Context,
            _ => matches!(self, Self::Attribute | Self::Optional | Self::Multiple | Self::Text),
        }
    }

    pub fn word(self) -> &'static str {
        Self::ALL.iter().find(|(_, kind)| *kind == self).map_or("", |(word, _)| word)
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub attributes: Vec<Attribute>,
    pub kind: Kind,
    pub kind_span: Span,
    /// Whether it is `required` only unless its type turns out to be an alias of an `Option`.
    pub may_be_optional: bool,
    pub min: usize,
    pub max: Option<usize>,
    pub ident: Ident,
    /// Its field: `ident`, or a position in a tuple.
    pub member: Member,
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

impl Parameter {
    /// Whether its type is read from the document, with no converter.
    pub fn is_plain(&self) -> bool {
        self.kind != Kind::Context && self.converter.is_none() && !self.is_broken
    }

    /// The type of one child, as far as the spelling shows it.
    pub fn spelt_item(&self) -> &Type {
        let item = types::items(&self.ty).filter(|_| self.kind == Kind::Multiple);
        self.entry.as_ref().or(item).unwrap_or(&self.ty)
    }
}

/// The children of an element or a wrapper, in order.
pub enum Node<'a> {
    Parameter(usize, &'a Parameter),
    /// Its name, the options of its first parameter, and what it holds.
    Wrapper(&'a Name, &'a Options, Vec<Node<'a>>),
}

impl Record {
    /// One that holds nothing yet.
    pub fn new(form: Form) -> Self {
        let parameters = Vec::new();
        let skipped = Vec::new();
        Self { form, constructor: None, is_fallible: false, parameters, skipped, variant: None }
    }

    pub fn is_group(&self) -> bool {
        matches!(self.form, Form::Group)
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = (usize, &Parameter)> {
        self.parameters.iter().enumerate().filter(move |(_, parameter)| parameter.kind == kind)
    }

    /// Parameters that stand side by side in one wrapper share it. In any order, all of them do.
    pub fn children(&self, any_order: bool) -> Vec<Node<'_>> {
        let mut top = Vec::new();
        let children = self.parameters.iter().enumerate().filter(|(_, it)| it.kind.is_child());
        for (index, parameter) in children {
            insert(&mut top, &parameter.wrappers, any_order, index, parameter);
        }
        top
    }
}

fn insert<'a>(
    nodes: &mut Vec<Node<'a>>,
    path: &'a [Name],
    any_order: bool,
    index: usize,
    parameter: &'a Parameter,
) {
    let [name, rest @ ..] = path else { return nodes.push(Node::Parameter(index, parameter)) };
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
