//! The DOCTYPE: what its internal subset says of entities and attributes.
//!
//! Nothing outside the document is ever opened.

mod attribute_value;
mod declarations;
mod subset;

use std::collections::HashMap;
use std::sync::Arc;

pub(super) use attribute_value::{escape, expand};
pub(super) use subset::read;

use super::event::At;
use super::scanner::{Rules, syntax, undefined_entity};
use crate::diagnostic::Draft;
use crate::diagnostic::wording::{shortened, withheld};

#[derive(Debug, Default)]
pub(super) struct Dtd {
    /// The replacement text of each general entity; none for an external one.
    entities: HashMap<String, Option<Arc<str>>>,
    /// By the name of the element, as it is written.
    pub(super) attribute_lists: HashMap<String, AttributeList>,
    pub(super) has_unread_declarations: bool,
    pub(super) ignored_entities: Vec<String>,
    /// The bytes that entities have added within the DOCTYPE itself.
    pub(super) added: usize,
}

#[derive(Debug, Default)]
pub(super) struct AttributeList {
    /// For each attribute: whether its type is one whose spaces collapse, which all but CDATA are.
    pub(super) collapses: HashMap<String, bool>,
    /// Names, and values as [`expand`] leaves them.
    pub(super) defaults: Vec<(String, String)>,
}

/// What a reference to an entity stands for.
pub(super) enum Replacement<'a> {
    Markup(&'a Arc<str>),
    /// One of the caller's own entities.
    Text(&'a str),
}

impl Dtd {
    /// Whether the document reads differently for having this DOCTYPE.
    pub(super) fn changes_content(&self) -> bool {
        let matters = |list: &AttributeList| {
            !list.defaults.is_empty() || list.collapses.values().any(|&it| it)
        };
        self.has_entities() || self.attribute_lists.values().any(matters)
    }

    pub(super) fn has_entities(&self) -> bool {
        !self.entities.is_empty()
    }

    pub(super) fn replacement<'a>(
        &'a self,
        name: &str,
        at: At,
        rules: &'a Rules,
    ) -> Result<Replacement<'a>, Box<Draft>> {
        match (self.entities.get(name), rules.entity(name)) {
            (Some(Some(text)), _) => Ok(Replacement::Markup(text)),
            (_, Some(text)) => Ok(Replacement::Text(text)),
            (Some(None), None) => {
                let message = format!(
                    "`&{};` is an external entity, and none is ever opened",
                    withheld(shortened(name))
                );
                Err(syntax(message, at, "").help("put its text into the document itself").into())
            }
            (None, None) => Err(undefined_entity(name, at, rules).into()),
        }
    }
}

#[cold]
pub(super) fn circular(name: &str, at: At) -> Box<Draft> {
    let message = format!("the entity `{}` refers to itself", withheld(shortened(name)));
    syntax(message, at, "").help("break the circle in the DOCTYPE").into()
}

/// Moves a fault in the text of the entity `name` to the reference at `at`.
#[cold]
pub(super) fn within_entity(mut draft: Draft, name: &str, at: At) -> Box<Draft> {
    draft.labels.clear();
    draft
        .label(at.relative(), format!("in the text of the entity `{}`", withheld(shortened(name))))
        .into()
}

/// The diagnostic for the text of the entity `name`, which ends `within` something.
#[cold]
pub(super) fn unfinished(name: &str, within: &str, at: At) -> Box<Draft> {
    let message = format!("the entity `{}` ends inside {within}", withheld(shortened(name)));
    syntax(message, at, "").help("what an entity begins, it must finish").into()
}
