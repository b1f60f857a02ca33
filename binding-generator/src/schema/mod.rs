//! Makes declarations of the parts of a schema that the roots reach.

mod ambiguous;
mod elements;
mod facets;
mod mixed;
mod normal;
mod records;
mod roots;
mod substitution;
mod values;

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use xmlbind::Schema;
use xmlbind::description::{AttributeGroup, ComplexId, Description, ElementId, SimpleRef, Term};
use xmlbind::schema::Format;

use self::substitution::Substitutions;
use crate::error::Error;
use crate::output::word_of;
use crate::output::{Body, Declaration, Id, Kind, Member, Module, Type};

/// What a declaration stands for. Equal parts of a schema share one.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Simple(SimpleRef),
    /// A newtype that only spares its users a converter.
    Alone(SimpleRef),
    /// With the default or fixed value of its element, and whether that is fixed.
    Record(ComplexId, Option<(String, bool)>),
    /// A choice by `xsi:type` among these types, and whether it is nillable.
    Derived(Vec<ComplexId>, bool, Option<(String, bool)>),
    /// A choice by `xsi:nil` around this type.
    Nillable(Type),
    Attributes(Arc<AttributeGroup>),
    /// With whether it takes text too.
    Group(Term, bool),
    /// A run of text in mixed content.
    Text,
    /// One element of this term, and the text after it.
    WithText(Term),
}

/// How a parameter or variant holds a value or an element.
#[derive(Clone)]
struct Held {
    ty: Type,
    converter: Option<&'static str>,
    options: Vec<String>,
}

impl Held {
    fn plain(ty: Type) -> Self {
        Self { ty, converter: None, options: Vec::new() }
    }

    fn declared(id: Id) -> Self {
        Self::plain(Type::Declared(id))
    }

    /// `member`, which has no type yet, with this one.
    fn in_member(self, member: Member) -> Member {
        let is_unit = member.kind == Kind::Variant && self.ty == Type::Builtin("()");
        Member {
            ty: (!is_unit).then_some(self.ty),
            converter: self.converter,
            options: self.options,
            ..member
        }
    }
}

struct Translator<'c> {
    description: &'c Description,
    substitutions: Substitutions<'c>,
    module: Module,
    known: HashMap<Key, Id>,
    /// The types of fixed values, by their declared type, name and value.
    fixed: HashMap<(SimpleRef, String, String), SimpleRef>,
    /// Records whose parameters are still to be made, with the element that gives each its value. Those
    /// nearest the root come first, as what several share is named after the first.
    unfilled: VecDeque<(Id, ComplexId, Option<ElementId>)>,
}

pub(crate) fn translate(
    schema: &Schema,
    format: &Format,
    roots: &[String],
) -> Result<Module, Error> {
    let description = schema.description();
    let _ = format;
    let made_up = description.namespaces.iter().map(|uri| (word_of(uri), uri.clone()));
    let prefixes = description.prefixes.iter().cloned().chain(made_up).collect();
    let options = vec!["display", "nil = keep"];
    let mut translator = Translator {
        description,
        substitutions: Substitutions::new(description),
        module: Module { prefixes, options, dtd: schema.dtd().to_owned(), ..Module::default() },
        known: HashMap::new(),
        fixed: HashMap::new(),
        unfilled: VecDeque::new(),
    };
    translator.module.root = translator.root(&roots::find(schema, roots)?);
    while let Some((id, complex, element)) = translator.unfilled.pop_front() {
        translator.fill(id, complex, element);
    }
    Ok(translator.module)
}

impl Translator<'_> {
    fn root(&mut self, roots: &[ElementId]) -> Id {
        let members: Vec<Member> =
            roots.iter().map(|&it| self.element(Kind::Variant, it)).collect();
        if let [Member { ty: Some(Type::Declared(id)), names, .. }] = &members[..]
            && let Body::Record(name) = &mut self.module[*id].body
        {
            *name = names.first().cloned();
            return *id;
        }
        let doc = "The type of a whole document.".to_owned();
        self.module.add(Declaration {
            members,
            doc,
            ..Declaration::new("Root", Body::Choice(None))
        })
    }

    /// The declaration for `key`, which `make` makes the first time.
    fn once(&mut self, key: Key, make: impl FnOnce(&mut Self) -> Declaration) -> Id {
        if let Some(&id) = self.known.get(&key) {
            return id;
        }
        let declaration = make(self);
        let id = self.module.add(declaration);
        self.known.insert(key, id);
        id
    }
}
