//! The global elements that may be the root, and what their types get for that.

use std::collections::HashSet;

use xmlbind::Schema;
use xmlbind::description::{ComplexId, Description, ElementId, Name, Term, TypeRef};

use super::Translator;
use crate::error::Error;
use crate::output::{Body, Declaration, Id, Kind, Member, Type, XSI};

/// How many names are listed in place of an unknown one.
const SHOWN_NAMES: usize = 8;

/// The global elements that are `wanted`, or all if none is.
pub(super) fn find(schema: &Schema, wanted: &[String]) -> Result<Vec<ElementId>, Error> {
    let description = schema.description();
    let roots = description.roots.iter().copied();
    let mut all: Vec<ElementId> = roots.filter(|&it| !description[it].is_abstract).collect();
    if all.is_empty() {
        let error = Error::new("the schema has no global element that could be a root").with_help(
            "name the file that declares the root element, and includes or imports this one",
        );
        return Err(schema.warnings().iter().fold(error, Error::with_help));
    }
    let names = || all.iter().map(|&it| &description[it].name);
    if let Some(unknown) = wanted.iter().find(|text| !names().any(|name| is_named(name, text))) {
        let error = Error::new(format_args!(
            "the schema has no global element `{unknown}` that could be a root"
        ));
        return Err(error.with_help(suggestion(unknown, names())));
    }
    all.retain(|&it| {
        wanted.is_empty() || wanted.iter().any(|text| is_named(&description[it].name, text))
    });
    Ok(all)
}

impl Translator<'_> {
    /// The type of a whole document, which is one of these `variants`.
    pub(super) fn root(&mut self, variants: &[Member]) -> Id {
        if let [Member { ty: Some(Type::Declared(id)), names, .. }] = variants
            && let Body::Record(name) = &mut self.module[*id].body
        {
            *name = names.first().cloned();
            return *id;
        }
        let doc = "The type of a whole document.".to_owned();
        let members = variants.to_vec();
        self.module.add(Declaration {
            members,
            doc,
            ..Declaration::new("Root", Body::Choice(None))
        })
    }

    /// Gives each record the name of its global element, if no element of another name has that type,
    /// or if it is the only one with that type among the roots that the user has `chosen`.
    pub(super) fn name_records(&mut self, chosen: &[ElementId]) {
        let description = self.description;
        let globals: HashSet<ElementId> = description.roots.iter().copied().collect();
        let chosen: HashSet<ElementId> = chosen.iter().copied().collect();
        for (&id, elements) in &self.elements {
            let name = &description[elements[0]].name;
            let is_sole = elements.iter().all(|&it| description[it].name == *name)
                && elements.iter().any(|it| globals.contains(it));
            let roots: HashSet<&Name> = elements
                .iter()
                .filter(|it| chosen.contains(it))
                .map(|&it| &description[it].name)
                .collect();
            let name = if is_sole {
                Some(name)
            } else {
                roots.iter().next().copied().filter(|_| roots.len() == 1)
            };
            if let Body::Record(own @ None) = &mut self.module[id].body {
                *own = name.cloned();
            }
        }
    }

    /// Adds `xsi:schemaLocation` to the types of the `roots`, which are read as these `variants`. Unless the
    /// user has `chosen` them, those that mostly are children go without.
    pub(super) fn keep_schema_locations(
        &mut self,
        roots: &[ElementId],
        variants: &[Member],
        chosen: &[ElementId],
    ) {
        let children = if chosen.is_empty() { children(self.description) } else { HashSet::new() };
        let is_outermost = |root: ElementId| root == roots[0] || !children.contains(&root);
        let outermost = roots.iter().zip(variants).filter(|(root, _)| is_outermost(**root));
        let mut pending: Vec<Id> = outermost.filter_map(|(_, variant)| variant.target()).collect();
        while let Some(id) = pending.pop() {
            match self.module[id].body {
                Body::Choice(_) => {
                    pending.extend(self.module[id].members.iter().filter_map(Member::target))
                }
                Body::Record(_) => {
                    for name in
                        ["schemaLocation", "noNamespaceSchemaLocation"].map(|it| Name::new(XSI, it))
                    {
                        if !self.has_attribute(id, &name) {
                            let ty = Type::STRING.within("Option");
                            self.module[id].members.push(Member::named(
                                Kind::Attribute,
                                &name,
                                Some(ty),
                            ));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn has_attribute(&self, id: Id, name: &Name) -> bool {
        self.module[id].members.iter().any(|member| match member.target() {
            Some(group) if matches!(self.module[group].body, Body::Group) => {
                self.has_attribute(group, name)
            }
            _ => member.kind == Kind::Attribute && member.names.contains(name),
        })
    }
}

/// The elements that are in the content of a type other than their own, or in a substitution group.
fn children(description: &Description) -> HashSet<ElementId> {
    let mut children: HashSet<ElementId> =
        description.roots.iter().copied().filter(|&it| description[it].head.is_some()).collect();
    for (index, complex) in description.complex_types.iter().enumerate() {
        for leaf in complex.content.particle().into_iter().flat_map(|it| it.leaves()) {
            if let Term::Element(id) = leaf.term
                && description[id].ty != TypeRef::Complex(ComplexId(index))
            {
                children.insert(id);
            }
        }
    }
    children
}

/// Whether `text` spells `name`, as `local` or `{uri}local`.
pub(super) fn is_named(name: &Name, text: &str) -> bool {
    text == name.local || text == format!("{{{}}}{}", name.namespace, name.local)
}

/// The help for an `unknown` name that should be one of the `known` ones.
pub(super) fn suggestion<'n>(
    unknown: &str,
    known: impl Iterator<Item = &'n Name> + Clone,
) -> String {
    let local = unknown.rsplit(['}', ':']).next().unwrap_or(unknown);
    if let Some((_, near)) =
        xmlbind::__private::nearest(local, known.clone().map(|it| (it.local.as_str(), it)))
    {
        return format!("did you mean `{near}`?");
    }
    let mut names: Vec<String> =
        known.clone().take(SHOWN_NAMES).map(|it| format!("`{it}`")).collect();
    match known.count() {
        0 => return "it has none".to_owned(),
        count if count > SHOWN_NAMES => names.push(format!("and {} more", count - SHOWN_NAMES)),
        _ => {}
    }
    format!("it has {}", names.join(", "))
}
