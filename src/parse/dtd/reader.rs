//! Reads a DTD that is a file of its own, for the schema reader. The caller opens its other files.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use super::declarations::{
    AttributeDefinition, AttributeType, ContentSpec, Declaration, ModelToken,
};
use super::external::External;
use super::subset::Subset;
pub(crate) use super::tokens::ExternalId;
use crate::binder::Binder;
use crate::parse::error::SyntaxError;
use crate::parse::rules::Rules;

/// A stretch of one of the files.
#[derive(Debug, Clone)]
pub(crate) struct Location {
    /// The number that the caller has given to the file.
    pub(crate) file: usize,
    /// The offsets in its text, once the line ends are normalized.
    pub(crate) range: Range<usize>,
}

pub(crate) trait Visitor {
    /// The number and the text of the file for a parameter entity, which is declared `at` this place.
    /// Without one, the entity is left out.
    fn open(&mut self, id: &ExternalId<'_>, at: &Location) -> Option<(usize, Arc<str>)>;

    fn declare(&mut self, declaration: Declaration<'_>, context: &Context<'_>);
}

/// What is known of a declaration beside its grammar.
pub(crate) struct Context<'a> {
    /// The declaration, with its parameter entities expanded.
    pub(crate) text: &'a str,
    pub(crate) location: Location,
    references: &'a [(String, Range<usize>)],
    rules: &'a Rules,
}

impl Context<'_> {
    /// The parameter entity that has brought `part`, a slice of the text, into the declaration.
    pub(crate) fn entity_of(&self, part: &str) -> Option<&str> {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        let index = self.references.partition_point(|(_, range)| range.end <= offset);
        let (name, range) = self.references.get(index)?;
        range.contains(&offset).then_some(name)
    }

    /// The decoded defaults that have been declared for the attributes of `element`, by their names.
    pub(crate) fn defaults(&self, element: &str) -> HashMap<&str, &str> {
        let list = self.rules.dtd.as_ref().and_then(|dtd| dtd.attribute_lists.get(element));
        let defaults = list.into_iter().flat_map(|list| &list.defaults);
        defaults.map(|(name, value)| (name.as_str(), value.as_str())).collect()
    }
}

struct ExternalEntity {
    public: Option<String>,
    system: String,
    declared_at: Location,
}

/// Shows each declaration of the DTD in `text` to `visitor`, within the limits of `binder`.
pub(crate) fn read(
    (file, text): (usize, &str),
    binder: &Binder,
    visitor: &mut impl Visitor,
) -> Result<(), (Box<SyntaxError>, Location)> {
    let rules = Rules::of(binder);
    let mut external = External::new(file, text, rules.limits);
    let outcome = walk(Subset::new(&rules, 0), &mut external, visitor);
    outcome.map_err(|error| (error, location(&external)))
}

fn walk(
    mut subset: Subset,
    external: &mut External,
    visitor: &mut impl Visitor,
) -> Result<(), Box<SyntaxError>> {
    let mut entities: HashMap<String, ExternalEntity> = HashMap::new();
    external.check_characters()?;
    loop {
        let mut open = |name: &str| {
            let ExternalEntity { public, system, declared_at } = entities.get(name)?;
            visitor.open(&ExternalId { public: public.as_deref(), system }, declared_at)
        };
        let Some(text) = subset.next_external(external, &mut open)? else { return Ok(()) };
        let declaration = super::declarations::parse(&text)?;
        let location = location(external);
        if let Declaration::Entity { name, is_parameter: true, id: Some(id), .. } = &declaration {
            entities.entry((*name).to_owned()).or_insert_with(|| ExternalEntity {
                public: id.public.map(str::to_owned),
                system: id.system.to_owned(),
                declared_at: location.clone(),
            });
        }
        let references = &external.references;
        visitor.declare(
            declaration,
            &Context { text: &text, location, references, rules: &subset.rules },
        );
    }
}

fn location(external: &External) -> Location {
    let (file, range) = external.location();
    Location { file, range }
}
