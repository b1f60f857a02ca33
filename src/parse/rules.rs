//! What holds for a whole document: the binder's options, and what its prolog declares.

use std::collections::HashMap;
use std::sync::Arc;

use super::error::{Scan, SyntaxError, SyntaxErrorKind};
use super::limits::Limits;
use super::raw_span::RawSpan;
use crate::binder::{Binder, Entities, Prefixes};
use crate::defect::{Defect, Defects};
use crate::html;

#[derive(Debug, Clone)]
pub(super) struct Rules {
    pub(super) limits: Limits,
    own_entities: Entities,
    pub(super) given_prefixes: Prefixes,
    pub(super) given_dtd: Option<Arc<str>>,
    pub(super) tolerated: Defects,
    pub(super) most_defects: usize,
    /// XML 1.1 lets a document refer to control characters.
    pub(super) is_version_1_1: bool,
    pub(super) is_standalone: bool,
    pub(super) dtd: Option<Arc<Dtd>>,
}

/// What a DOCTYPE says of entities and attributes.
#[derive(Debug, Clone, Default)]
pub(super) struct Dtd {
    pub(super) entities: HashMap<String, Entity>,
    /// By the name of the element, as it is written.
    pub(super) attribute_lists: HashMap<String, AttributeList>,
    /// Whether it names declarations outside the document.
    pub(super) has_unread_declarations: bool,
}

#[derive(Debug, Clone)]
pub(super) enum Entity {
    /// Its text holds no markup and no reference.
    Plain(Arc<str>),
    Markup(Arc<str>),
    External,
    /// Its declaration follows an unread parameter entity.
    Ignored,
}

#[derive(Debug, Clone, Default)]
pub(super) struct AttributeList {
    /// For each attribute: whether its type is one whose spaces collapse, which all but CDATA are.
    pub(super) collapses: HashMap<String, bool>,
    /// Names and decoded values.
    pub(super) defaults: Vec<(String, String)>,
}

/// What a reference to an entity stands for.
pub(super) enum Replacement<'a> {
    /// One of the caller's own entities, which is taken exactly as it is.
    Own(&'a str),
    Plain(&'a str),
    Markup(&'a Arc<str>),
}

impl Rules {
    #[inline]
    pub(super) fn of(binder: &Binder) -> Self {
        Self {
            limits: Limits::of(binder),
            own_entities: binder.entities.clone(),
            given_prefixes: binder.prefixes.clone(),
            given_dtd: binder.dtd.clone(),
            tolerated: binder.tolerated,
            most_defects: binder.most_defects(),
            is_version_1_1: false,
            is_standalone: false,
            dtd: None,
        }
    }

    /// Whether nothing but XML 1.0 itself says how the text is read.
    pub(super) fn is_plain(&self) -> bool {
        !self.has_entities()
            && !self.changes_attributes()
            && self.tolerated == Defects::default()
            && !self.is_version_1_1
    }

    pub(super) fn has_entities(&self) -> bool {
        self.own_entities.is_some() || self.dtd.as_ref().is_some_and(|dtd| !dtd.entities.is_empty())
    }

    /// Whether the DOCTYPE adds attributes, or changes their values.
    pub(super) fn changes_attributes(&self) -> bool {
        self.dtd.as_ref().is_some_and(|dtd| !dtd.attribute_lists.is_empty())
    }

    pub(super) fn replacement(&self, name: &str, at: RawSpan) -> Scan<Replacement<'_>> {
        let declared = self.dtd.as_ref().and_then(|dtd| dtd.entities.get(name));
        let kind = match declared {
            Some(Entity::Plain(text)) => return Ok(Replacement::Plain(text)),
            Some(Entity::Markup(text)) => return Ok(Replacement::Markup(text)),
            Some(Entity::External) => SyntaxErrorKind::ExternalEntity,
            Some(Entity::Ignored) => SyntaxErrorKind::IgnoredEntity,
            None => SyntaxErrorKind::UndefinedEntity {
                may_be_external: self.dtd.as_ref().is_some_and(|dtd| dtd.has_unread_declarations),
            },
        };
        match self.own_entities.as_ref().and_then(|own| own.0.get(name)) {
            Some(text) => Ok(Replacement::Own(text)),
            None => {
                let is_html = html::entity(name).is_some();
                Err(SyntaxError::new(kind, at, name).being(is_html.then_some(Defect::HtmlEntities)))
            }
        }
    }
}

impl Entity {
    pub(super) fn internal(text: Arc<str>) -> Self {
        if text.contains(['<', '&']) || text.contains("]]>") {
            Self::Markup(text)
        } else {
            Self::Plain(text)
        }
    }
}
