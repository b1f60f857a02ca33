//! Makes declarations of the parts of a schema that the roots reach.

mod ambiguous;
mod dtd;
mod elements;
mod facets;
mod mixed;
mod normal;
mod overrides;
mod records;
mod roots;
mod substitution;
mod values;

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use xmlbind::Schema;
use xmlbind::description::{
    AttributeGroup, ComplexId, Description, ElementId, Method, SimpleRef, SimpleType, Term, TypeRef,
};
use xmlbind::schema::Format;

use self::overrides::Overrides;
use self::substitution::Substitutions;
use crate::error::Error;
use crate::output::word_of;
use crate::output::{Declaration, Id, Kind, Member, Module, Type, XML, XSI};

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
    /// Like `Derived`, for a simple type and its extensions.
    Extended(SimpleRef, bool, Option<(String, bool)>),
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

/// An element's type, what it blocks, whether it is nillable, and its default or fixed value.
type DerivedKey = (TypeRef, Vec<Method>, bool, Option<(String, bool)>);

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
    overrides: Overrides,
    module: Module,
    /// The types of the text of elements, for which `xsi:type` may name a member of a union.
    text_types: HashSet<&'c SimpleRef>,
    /// For each declaration: the elements that are read as it.
    elements: HashMap<Id, Vec<ElementId>>,
    known: HashMap<Key, Id>,
    /// The choices by `xsi:type`, found without listing their variants again.
    derived: HashMap<DerivedKey, Held>,
    /// The types of fixed values, by their declared type, name and value.
    fixed: HashMap<(SimpleRef, String, String), SimpleRef>,
    /// Records whose parameters are still to be made, with the element that gives each its value. Those
    /// nearest the root come first, as what several share is named after the first.
    unfilled: VecDeque<(Id, ComplexId, Option<ElementId>)>,
}

/// `wanted` are the names of the roots, and `types` the simple types that the user replaces.
pub(crate) fn translate(
    schema: &Schema,
    format: &Format,
    wanted: &[String],
    types: &[(String, String)],
) -> Result<Module, Error> {
    let description = schema.description();
    let roots = roots::find(schema, wanted)?;
    let dtd = (*format == Format::Dtd).then(|| dtd::Namespaces::new(schema));
    let uris = description.namespaces.iter().map(String::as_str);
    let uris = uris.chain([XML, XSI].into_iter().filter(|_| dtd.is_some()));
    let made_up = uris.map(|uri| (word_of(uri), uri.to_owned()));
    let prefixes = description.prefixes.iter().cloned().chain(made_up).collect();
    let of_root = || description[roots[0]].name.namespace.clone();
    let namespace = Some(dtd.as_ref().map_or_else(of_root, |dtd| dtd.default_of(roots[0])));
    let options = vec!["display", "nil = keep"];
    let mut translator = Translator {
        description,
        substitutions: Substitutions::new(description),
        overrides: Overrides::new(description, types)?,
        module: Module {
            prefixes,
            namespace,
            options,
            dtd: schema.dtd().to_owned(),
            is_of_dtd: dtd.is_some(),
            ..Module::default()
        },
        text_types: description
            .elements
            .iter()
            .filter_map(|it| description.text_type(&it.ty))
            .collect(),
        elements: HashMap::new(),
        known: HashMap::new(),
        derived: HashMap::new(),
        fixed: HashMap::new(),
        unfilled: VecDeque::new(),
    };
    translator.substitutions.check_size()?;
    let variants: Vec<Member> =
        roots.iter().map(|&it| translator.element(Kind::Variant, it)).collect();
    translator.module.root = translator.root(&variants);
    while let Some((id, complex, element)) = translator.unfilled.pop_front() {
        translator.fill(id, complex, element);
    }
    let chosen = if wanted.is_empty() { &[][..] } else { &roots };
    translator.name_records(chosen);
    if *format == Format::Xsd {
        translator.keep_schema_locations(&roots, &variants, chosen);
    }
    let mut module = translator.module;
    module.options.extend(module.has_type(Type::is_float).then_some("overflow = infinite"));
    if let Some(dtd) = dtd {
        module.notes = dtd.notes(&module, chosen);
    }
    Ok(module)
}

/// Whether `simple` is a built-in type itself, and no restriction of one.
fn is_builtin(simple: &SimpleType) -> bool {
    let is_local = simple.namespace.is_empty() && simple.context.is_empty();
    is_local && simple.builtin().is_some_and(|builtin| builtin.name() == simple.name)
}

impl Translator<'_> {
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
