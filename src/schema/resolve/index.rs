//! The global definitions by name.

use std::fmt::Display;

use foldhash::HashMap;

use crate::chars::XS;
use crate::description::Name;
use crate::diagnostic::Error;
use crate::diagnostic::suggest;
use crate::{QName, Span, Spanned};

use crate::diagnostic::{Named, Proposal};
use crate::schema::catalog;
use crate::schema::documents::{Document, Documents};
use crate::schema::syntax::{Definition, Form, Reference};

/// Definitions of different kinds may have one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Type,
    Element,
    Attribute,
    Group,
    AttributeGroup,
}

impl Space {
    fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Element => "element",
            Self::Attribute => "attribute",
            Self::Group => "group",
            Self::AttributeGroup => "attribute group",
        }
    }
}

/// Where something is written.
#[derive(Clone, Copy)]
pub(super) struct Site<'d> {
    pub(super) document: &'d Document,
    /// Within a redefinition: the number of the entry that it replaces.
    pub(super) replaces: Option<usize>,
}

impl Site<'_> {
    pub(super) fn error(self, span: Span, message: impl Display) -> Error {
        self.document.error(span, message)
    }

    pub(super) fn name(self, local: &str) -> Name {
        Name::new(&self.document.namespace, local)
    }

    pub(super) fn name_in_form(self, local: &str, form: Form) -> Name {
        if form == Form::Qualified { self.name(local) } else { Name::new("", local) }
    }

    /// The same place, for a reference that never means what a redefinition replaces.
    pub(super) fn plain(self) -> Self {
        Self { replaces: None, ..self }
    }

    pub(super) fn resolve(self, name: &QName) -> Name {
        match name.namespace() {
            None if self.document.schema().target_namespace().is_empty() => self.name(name.local()),
            namespace => Name::new(namespace.unwrap_or_default(), name.local()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'d> {
    pub(super) number: usize,
    pub(super) local: &'d str,
    pub(super) span: Span,
    pub(super) definition: &'d Definition,
    pub(super) site: Site<'d>,
    space: Space,
}

impl Entry<'_> {
    fn key(&self) -> (Space, Name) {
        (self.space, self.site.name(self.local))
    }
}

pub(super) struct Index<'d> {
    documents: &'d Documents<'d>,
    entries: Vec<Entry<'d>>,
    by_name: HashMap<(Space, Name), usize>,
}

impl<'d> Index<'d> {
    pub(super) fn new(documents: &'d Documents<'d>) -> Result<Self, Error> {
        let mut index = Self { documents, entries: Vec::new(), by_name: HashMap::default() };
        for document in &documents.all {
            for definition in document.schema().definitions() {
                index.define(definition, document)?;
            }
        }
        for document in documents.innermost_first.iter().map(|&it| &documents.all[it]) {
            for reference in document.schema().references() {
                if let Reference::Redefine(link) = reference {
                    link.definitions().iter().try_for_each(|it| index.redefine(it, document))?;
                }
            }
        }
        Ok(index)
    }

    fn entry(
        &self,
        definition: &'d Definition,
        document: &'d Document,
    ) -> Result<Entry<'d>, Error> {
        let (space, name, span) = match definition {
            Definition::SimpleType(it) => (Space::Type, it.name(), it.span()),
            Definition::ComplexType(it) => (Space::Type, it.name(), it.span()),
            Definition::Element(it) => (Space::Element, it.name(), it.span()),
            Definition::Attribute(it) => (Space::Attribute, it.name(), it.span()),
            Definition::Group(it) => (Space::Group, it.name(), it.span()),
            Definition::AttributeGroup(it) => (Space::AttributeGroup, it.name(), it.span()),
        };
        let unnamed =
            || document.error(span, format_args!("a global {} needs a `name`", space.noun()));
        let local = name.ok_or_else(unnamed)?.as_str();
        let site = Site { document, replaces: None };
        Ok(Entry { number: self.entries.len(), local, span, definition, site, space })
    }

    fn define(&mut self, definition: &'d Definition, document: &'d Document) -> Result<(), Error> {
        let entry = self.entry(definition, document)?;
        let first = *self.by_name.entry(entry.key()).or_insert(entry.number);
        self.entries.push(entry);
        // Two imports may bring copies of one schema. The first counts.
        if first != entry.number && self.entries[first].site.document.unit == document.unit {
            let noun = entry.space.noun();
            return Err(document
                .error(entry.span, format_args!("the {noun} `{}` is defined twice", entry.local)));
        }
        Ok(())
    }

    fn redefine(
        &mut self,
        definition: &'d Definition,
        document: &'d Document,
    ) -> Result<(), Error> {
        let mut entry = self.entry(definition, document)?;
        entry.site.replaces = self.by_name.insert(entry.key(), entry.number);
        if entry.site.replaces.is_none() {
            let noun = entry.space.noun();
            return Err(document.error(
                entry.span,
                format_args!("there is no {noun} `{}` to redefine", entry.local),
            ));
        }
        self.entries.push(entry);
        Ok(())
    }

    pub(super) fn is_current(&self, entry: Entry<'_>) -> bool {
        self.by_name.get(&entry.key()) == Some(&entry.number)
    }

    /// The entries that have not been replaced.
    pub(super) fn current(&self) -> Vec<Entry<'d>> {
        self.entries.iter().copied().filter(|&it| self.is_current(it)).collect()
    }

    /// `builtins` serve only to suggest a name.
    pub(super) fn find(
        &self,
        space: Space,
        written: &Spanned<QName>,
        site: Site<'d>,
        builtins: impl Iterator<Item = &'static str>,
    ) -> Result<Entry<'d>, Error> {
        let key = (space, site.resolve(written));
        let replaced = site.replaces.filter(|&it| self.entries[it].key() == key);
        if let Some(number) = replaced.or_else(|| self.by_name.get(&key).copied()) {
            return Ok(self.entries[number]);
        }
        let name = key.1;
        let needed = format!("the {} `{name}`", space.noun());
        if let Some(error) = self.documents.missing_file(&name.namespace, needed) {
            return Err(error);
        }
        let error =
            site.error(written.span(), format_args!("there is no {} `{name}`", space.noun()));
        let known = self.entries.iter().filter(|it| it.space == space).map(|it| it.key().1);
        let builtins = builtins.filter(|_| space == Space::Type).map(|it| Name::new(XS, it));
        let mut candidates: Vec<Name> = known.chain(builtins).collect();
        candidates.sort();
        let nearest =
            suggest::nearest(&name.local, candidates.iter().map(|it| (it.local.as_str(), it)));
        Err(match nearest {
            _ if !name.namespace.is_empty() && !self.documents.has_namespace(&name.namespace) => {
                error.with_help(catalog::advice([name.namespace.as_str()]))
            }
            Some((_, near)) => error.with_help(format_args!("did you mean `{near}`?")).with_fix(
                &Proposal::rename(written.span(), Named::Value, &name.local, &near.local),
            ),
            None => error,
        })
    }
}
