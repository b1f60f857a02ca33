//! Why an edit is not made, and the words for it.

use crate::diagnostic::wording::{quoted, quoted_value, withheld_or};
use crate::diagnostic::{Draft, Kind};

/// Each value in a message must be `withheld`, as redaction keeps the rest.
#[derive(Debug, Clone, Copy, thiserror::Error)]
pub(super) enum Refusal<'a> {
    #[error("this part comes from an entity")]
    Entity,
    #[error("the attribute {} comes from a default in the DOCTYPE", quoted(.0))]
    DefaultAttribute(&'a str),
    #[error("XML cannot hold {}", character(*.0))]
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
    #[error("the result would not read back as it was given")]
    Unequal,
    /// With the message of that load.
    #[error("the result would not load: {0}")]
    Unreadable(&'a str, Kind),
}

impl Refusal<'_> {
    pub(super) fn draft(self) -> Draft {
        let kind = match self {
            Self::UnencodableName(..) | Self::Encoding(_) => Kind::Encoding,
            Self::TooDeep(_) | Self::Unreadable(_, Kind::Limit) => Kind::Limit,
            _ => Kind::InvalidValue,
        };
        let help = match self {
            Self::Entity => Some("put the entity's text in place of its reference first"),
            Self::DefaultAttribute(_) => Some("give it another value instead"),
            Self::NotAName(_) => Some("a name in a namespace is spelt `{uri}local`"),
            Self::DeclarationAsAttribute(_) => Some("use `Element::declare_prefix`"),
            Self::TooDeep(_) => Some("`max_depth` raises the limit"),
            Self::Unequal => {
                Some("a default in the DOCTYPE, or a constructor, may give it another value")
            }
            _ => None,
        };
        Draft::new(kind, format!("cannot be edited: {self}")).helps(help.map(str::to_owned))
    }
}

fn character(c: char) -> String {
    withheld_or(format_args!("the character U+{:04X}", u32::from(c)), "one of its characters")
}
