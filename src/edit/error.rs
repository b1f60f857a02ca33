//! Why an edit is not made, and the words for it.

use std::ops::Range;

use crate::diagnostic::wording::{character_code, quoted, quoted_value};
use crate::diagnostic::{Draft, Kind};

/// Each value in a message must be `sensitive`, as redaction keeps the rest.
#[derive(Debug, Clone, thiserror::Error)]
pub(super) enum EditError<'a> {
    #[error("this part comes from an entity")]
    Entity,
    #[error("a value cannot be divided between this file and one that it includes")]
    Include,
    #[error("the attribute {} comes from a default in the DOCTYPE", quoted(.0))]
    DefaultAttribute(&'a str),
    #[error("XML cannot hold {}", character_code(*.0))]
    Character(char),
    #[error("{} is not an XML name", quoted_value(.0))]
    NotAName(&'a str),
    #[error("{} is not an attribute", quoted(.0))]
    DeclarationAsAttribute(&'a str),
    #[error("the prefix {} cannot stand for {}", quoted(.0), quoted_value(.1))]
    UnfitPrefix(&'a str, &'a str),
    #[error("the name {} cannot be spelt in {}", quoted(.0), .1)]
    UnencodableName(&'a str, &'static str),
    #[error("the result would not read back in {0}")]
    Encoding(&'static str),
    #[error("elements nest deeper than the limit of {0}")]
    TooDeep(usize),
    #[error("the prefix {} is not declared here", quoted(.0))]
    UndeclaredPrefix(&'a str),
    #[error("{0}")]
    UnfitComment(&'static str),
    /// This and the next three hold the place of the hidden data.
    #[error("this item is gone and another is new, so it may have been renamed, moved or replaced")]
    RemovedAndAdded(Range<usize>),
    #[error(
        "one of several equal items is gone, and they differ in what the program's value does not show"
    )]
    Twins(Range<usize>),
    #[error("as another variant, or as nil, this element would lose data")]
    Variant(Range<usize>),
    #[error("a new text would take the place of the elements within this one")]
    InnerText(Range<usize>),
    #[error("the value that this placeholder stands for would be written into the file")]
    Placeholder,
    #[error("the result would not read back as it was given")]
    Unequal,
    /// With the message of that load.
    #[error("the result would not load: {0}")]
    Unreadable(&'a str, Kind),
}

impl EditError<'_> {
    pub(super) fn hidden(&self) -> Option<Range<usize>> {
        match self {
            Self::RemovedAndAdded(at)
            | Self::Twins(at)
            | Self::Variant(at)
            | Self::InnerText(at) => Some(at.clone()),
            _ => None,
        }
    }

    pub(super) fn draft(&self) -> Draft {
        let kind = match self {
            Self::UnencodableName(..) | Self::Encoding(_) => Kind::Encoding,
            Self::TooDeep(_) | Self::Unreadable(_, Kind::Limit) => Kind::Limit,
            _ => Kind::InvalidValue,
        };
        let help = match self {
            Self::Entity => Some("put the entity's text in place of its reference first"),
            Self::Include => Some("change one value with `set`, or edit the tree with `root_mut`"),
            Self::DefaultAttribute(_) => Some("give it another value instead"),
            Self::NotAName(_) => Some("a name in a namespace is spelt `{uri}local`"),
            Self::DeclarationAsAttribute(_) => Some("use `Element::declare_prefix`"),
            Self::UndeclaredPrefix(_) => {
                Some("use `Element::declare_prefix`, or spell the name `{uri}local`")
            }
            Self::RemovedAndAdded(_) => Some(
                "mark what identifies an item with `#[xml(key)]`, remove and add in two updates, or edit the tree with `root_mut`",
            ),
            Self::Twins(_) => Some(
                "declare what tells them apart and mark it with `#[xml(key)]`, or edit the tree with `root_mut`",
            ),
            Self::Variant(_) => Some(
                "remove it and add the new one in two updates, or edit the tree with `root_mut`",
            ),
            Self::InnerText(_) | Self::Placeholder => Some("edit the tree with `root_mut`"),
            Self::TooDeep(_) => Some("`max_depth` raises the limit"),
            Self::Unequal => {
                Some("a default in the DOCTYPE, or a constructor, may give it another value")
            }
            _ => None,
        };
        Draft::new(kind, format!("cannot be edited: {self}")).helps(help.map(str::to_owned))
    }
}
