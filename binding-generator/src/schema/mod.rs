//! Makes declarations of the parts of a schema that the roots reach.

mod ambiguous;
mod elements;
mod facets;
mod mixed;
mod normal;
mod records;
mod substitution;
mod values;

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;

use xmlbind::Schema;
use xmlbind::description::{AttributeGroup, ComplexId, Description, ElementId, SimpleRef, Term};

use self::substitution::Substitutions;
use crate::error::Error;
use crate::output::word_of;
use crate::output::{Body, Declaration, Id, Kind, Member, Module, Type};

/// How many global elements are offered in place of an unknown one.
const SHOWN_ROOTS: usize = 3;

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

/// The declarations, and the files that they come from.
pub(crate) fn read(
    inputs: &[PathBuf],
    catalogs: &[PathBuf],
    roots: &[String],
) -> Result<(Module, Vec<PathBuf>), Error> {
    let schema = Schema::open_all(inputs, catalogs)?;
    let mut module = translate(schema.description(), roots)?;
    let names = inputs.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy()));
    module.origin = names.collect::<Vec<_>>().join(", ");
    Ok((module, schema.files().to_vec()))
}

fn translate(description: &Description, roots: &[String]) -> Result<Module, Error> {
    let made_up = description.namespaces.iter().map(|uri| (word_of(uri), uri.clone()));
    let prefixes = description.prefixes.iter().cloned().chain(made_up).collect();
    let options = vec!["display", "nil = keep"];
    let mut translator = Translator {
        description,
        substitutions: Substitutions::new(description),
        module: Module { prefixes, options, ..Module::default() },
        known: HashMap::new(),
        fixed: HashMap::new(),
        unfilled: VecDeque::new(),
    };
    translator.module.root = translator.root(&find_roots(description, roots)?);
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

fn find_roots(description: &Description, wanted: &[String]) -> Result<Vec<ElementId>, Error> {
    let roots = description.roots.iter().copied();
    let all: Vec<ElementId> = roots.filter(|&it| !description[it].is_abstract).collect();
    if all.is_empty() {
        return Err(Error::new("the schema has no global element that could be a root").with_help(
            "name the schema that declares the root element, and includes or imports this one",
        ));
    }
    let name = |id: ElementId| &description[id].name;
    let is_named = |id: ElementId, text: &str| {
        let name = name(id);
        text == name.local || text == format!("{{{}}}{}", name.namespace, name.local)
    };
    if let Some(unknown) = wanted.iter().find(|text| !all.iter().any(|&it| is_named(it, text))) {
        let local = unknown.rsplit(['}', ':']).next().unwrap_or(unknown);
        let lead = if all.len() > SHOWN_ROOTS { "the nearest are" } else { "it has" };
        let mut nearest = all;
        nearest.sort_by_cached_key(|&it| strsim::damerau_levenshtein(&name(it).local, local));
        let nearest: Vec<String> =
            nearest.iter().take(SHOWN_ROOTS).map(|&it| format!("`{}`", name(it))).collect();
        return Err(Error::new(format_args!(
            "the schema has no global element `{unknown}` that could be a root"
        ))
        .with_help(format_args!("{lead} {}", nearest.join(", "))));
    }
    Ok(all
        .into_iter()
        .filter(|&it| wanted.is_empty() || wanted.iter().any(|text| is_named(it, text)))
        .collect())
}
