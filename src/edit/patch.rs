//! What an element is to become. Elements of the original are given by their numbers.

use super::original::Original;
pub(super) use crate::write::NewName as Name;

#[derive(Default)]
pub(super) struct Patch {
    /// `None` for a new element.
    pub(super) source: Option<usize>,
    /// `None` keeps the name.
    pub(super) name: Option<Name>,
    /// Prefixes that must stand for these namespaces, as values may use them.
    pub(super) prefixes: Vec<(String, String)>,
    pub(super) attributes: Vec<AttributeChange>,
    pub(super) content: Content,
}

impl Patch {
    pub(super) fn of(source: usize) -> Self {
        Self { source: Some(source), ..Self::default() }
    }

    pub(super) fn into_part(self) -> Part {
        let is_empty = self.name.is_none()
            && self.prefixes.is_empty()
            && self.attributes.is_empty()
            && matches!(self.content, Content::Same);
        match self.source {
            Some(source) if is_empty => Part::Kept(source),
            _ => Part::Changed(Box::new(self)),
        }
    }
}

/// An attribute of the original is given by where its name begins.
pub(super) enum AttributeChange {
    Add(Name, String),
    Set { at: usize, name: Option<Name>, value: String },
    Remove { at: usize },
}

#[derive(Default)]
pub(super) enum Content {
    #[default]
    Same,
    /// The children. What lies between them stays, and the white space there is fitted to them.
    Children(Vec<Part>),
    /// All text and children, to the last space. The `skipped` children stay, as comments do.
    Exact { parts: Vec<Part>, skipped: Vec<usize> },
}

impl Content {
    /// `parts` in place of the children `old`.
    pub(super) fn children(parts: Vec<Part>, old: impl Iterator<Item = usize>) -> Self {
        let kept = parts.iter().map(|part| part.source().filter(|_| part.patch().is_none()));
        if kept.eq(old.map(Some)) { Self::Same } else { Self::Children(parts) }
    }

    pub(super) fn exact(parts: Vec<Part>) -> Self {
        Self::Exact { parts, skipped: Vec::new() }
    }

    pub(super) fn parts(&self) -> &[Part] {
        match self {
            Self::Same => &[],
            Self::Children(parts) | Self::Exact { parts, .. } => parts,
        }
    }
}

pub(super) enum Part {
    Kept(usize),
    Changed(Box<Patch>),
    Text(Box<Text>),
}

pub(super) struct Text {
    pub(super) value: String,
    /// How it is spelt where there is no old text to follow.
    pub(super) is_cdata: bool,
}

impl Part {
    pub(super) fn text(value: impl Into<String>, is_cdata: bool) -> Self {
        Self::Text(Box::new(Text { value: value.into(), is_cdata }))
    }

    pub(super) fn source(&self) -> Option<usize> {
        match self {
            Self::Kept(source) => Some(*source),
            Self::Changed(patch) => patch.source,
            Self::Text(_) => None,
        }
    }

    /// Whether it only gives attributes and leaves of `original` another text, and removes some of the
    /// children that appear between layout.
    pub(super) fn is_plain(&self, original: &Original<'_>) -> bool {
        let Some(source) = self.source() else { return false };
        let Some(patch) = self.patch() else { return true };
        let is_set =
            |change: &AttributeChange| matches!(change, AttributeChange::Set { name: None, .. });
        let keeps_tag = patch.name.is_none()
            && patch.prefixes.is_empty()
            && patch.attributes.iter().all(is_set);
        keeps_tag
            && match &patch.content {
                Content::Same => true,
                Content::Children(parts) => {
                    let mut children = original.children(source);
                    let is_in_order =
                        parts.iter().all(|part| children.any(|child| Some(child) == part.source()));
                    let keeps_all = || parts.len() == original.children(source).count();
                    is_in_order
                        && !parts.is_empty()
                        && (keeps_all() || original.has_layout(source))
                        && parts.iter().all(|part| part.is_plain(original))
                }
                Content::Exact { parts, .. } => {
                    original.subtree(source).len() == 1 && matches!(parts[..], [] | [Self::Text(_)])
                }
            }
    }

    pub(super) fn patch(&self) -> Option<&Patch> {
        if let Self::Changed(patch) = self { Some(patch) } else { None }
    }
}
