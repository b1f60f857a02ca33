//! Makes the shape that a declaration of a complex type would have, for `recover` to word its errors.
//!
//! Shapes are made only after an error, and last until the end of that document.

use std::cell::OnceCell;
use std::collections::HashMap;

use bumpalo::Bump;

use super::content_model::{ContentModel, Node, START};
use super::grammar::{TextRule, TypeRules};
use super::normal::UNBOUNDED;
use crate::description::{self, Compositor, Description, Wildcard};
use crate::model::borrowed::{Attribute, Child, Filter, Name, Namespaces, Shape, Term};
use crate::model::{ContainerOptions, FieldOptions, Presence};
use crate::parse::PullParser;

pub(super) struct Shapes<'s> {
    arena: &'s Bump,
    description: &'s Description,
    /// By the address of the rules.
    made: HashMap<usize, &'s Shape<'s>>,
    roots: OnceCell<&'s [Name<'s>]>,
}

impl<'s> Shapes<'s> {
    pub(super) fn new(arena: &'s Bump, description: &'s Description) -> Self {
        Self { arena, description, made: HashMap::new(), roots: OnceCell::new() }
    }

    /// Its children have the same numbers as the nodes of the content model, and its attributes the
    /// order of their uses.
    pub(super) fn of(&mut self, rules: &'s TypeRules, parser: &PullParser<'_>) -> &'s Shape<'s> {
        let address = std::ptr::from_ref(rules).addr();
        if let Some(shape) = self.made.get(&address) {
            return shape;
        }
        let attribute = |declared: &'s description::Attribute| Attribute {
            names: self.arena.alloc([self.name(&declared.name, true, parser)]),
            presence: Presence::of(!declared.is_required, false),
            options: FieldOptions::DEFAULT,
            obsolete: None,
            hint: None,
        };
        let attributes =
            self.arena.alloc_slice_fill_iter(rules.attributes.uses.iter().map(attribute));
        let (children, mut options) = match &rules.model {
            Ok(model) => self.group(model, &model.nodes[START], parser),
            Err(_) => (&[][..], ContainerOptions::DEFAULT),
        };
        options.has_text = matches!(rules.text, TextRule::Any | TextRule::Value(_));
        let shape = &*self.arena.alloc(Shape::without_index(attributes, children, options));
        self.made.insert(address, shape);
        shape
    }

    fn group(
        &self,
        model: &'s ContentModel,
        node: &'s Node,
        parser: &PullParser<'_>,
    ) -> (&'s [Child<'s>], ContainerOptions) {
        let is_choice = node.compositor == Some(Compositor::Choice);
        let mut children = Vec::new();
        for item in node.items.iter().map(|&item| &model.nodes[item]) {
            let term = if item.compositor.is_some() {
                let (children, options) = self.group(model, item, parser);
                Term::Group(self.arena.alloc(Shape::without_index(&[], children, options)))
            } else {
                self.leaf(item, parser)
            };
            let max = if item.max == UNBOUNDED { usize::MAX } else { item.max as usize };
            children.push(Child::counted(term, item.min as usize, max, is_choice));
        }
        let any_order = node.compositor == Some(Compositor::All);
        let options = ContainerOptions { is_choice, any_order, ..ContainerOptions::DEFAULT };
        (self.arena.alloc_slice_copy(&children), options)
    }

    fn leaf(&self, node: &'s Node, parser: &PullParser<'_>) -> Term<'s> {
        let elements = node.elements.iter().map(|&(_, id)| &self.description[id]);
        // An abstract element is not to be suggested, unless nothing else can be.
        let has_concrete = elements.clone().any(|element| !element.is_abstract);
        let named =
            elements.filter(|element| !(element.is_abstract && has_concrete)).map(|element| {
                Term::Named(self.arena.alloc([self.name(&element.name, false, parser)]))
            });
        let wildcards = node.wildcards.iter().map(|(wildcard, _)| {
            let (Wildcard::Only(uris) | Wildcard::Not(uris)) = wildcard;
            let uris = self.arena.alloc_slice_fill_iter(uris.iter().map(String::as_str));
            Term::Within(
                self.arena.alloc(Filter { uris, excludes: matches!(wildcard, Wildcard::Not(_)) }),
            )
        });
        match named.chain(wildcards).collect::<Vec<_>>()[..] {
            [only] => only,
            ref terms => Term::Choice(self.arena.alloc_slice_copy(terms)),
        }
    }

    /// The names of the global elements.
    pub(super) fn roots(&self, parser: &PullParser<'_>) -> &'s [Name<'s>] {
        let roots = self.description.roots.iter().map(|&id| &self.description[id]);
        self.roots.get_or_init(|| {
            self.names(roots.filter(|it| !it.is_abstract).map(|it| &it.name), parser)
        })
    }

    /// Those of elements or types.
    pub(super) fn names(
        &self,
        names: impl IntoIterator<Item = &'s description::Name>,
        parser: &PullParser<'_>,
    ) -> &'s [Name<'s>] {
        let names: Vec<Name<'s>> =
            names.into_iter().map(|name| self.name(name, false, parser)).collect();
        self.arena.alloc_slice_copy(&names)
    }

    /// `name` with the prefix that the document has for it, or else the schema.
    pub(super) fn name(
        &self,
        name: &'s description::Name,
        is_attribute: bool,
        parser: &PullParser<'_>,
    ) -> Name<'s> {
        let uri = name.namespace.as_str();
        let scope = &parser.nesting().namespaces;
        let is_default = !is_attribute && scope.uri_of("") == Some(uri);
        let stands_for_it = |prefix: &&str| !prefix.is_empty() && scope.uri_of(prefix) == Some(uri);
        let prefix = match scope.prefixes().chain(["xml"]).find(stands_for_it) {
            _ if is_default || uri.is_empty() => "",
            Some(prefix) => self.arena.alloc_str(prefix),
            None => {
                let known = self.description.prefixes.iter().find(|(_, known)| known == uri);
                known.filter(|_| is_attribute).map_or("", |(prefix, _)| prefix)
            }
        };
        Name::new(prefix, &name.local, Namespaces::OneOf(self.arena.alloc([uri])))
    }
}
