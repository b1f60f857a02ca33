//! A declared attribute.

use super::name::Name;
use super::options::{FieldOptions, Presence};

#[derive(Debug, Clone, Copy)]
pub struct Attribute<'s> {
    pub names: &'s [Name<'s>],
    pub presence: Presence,
    pub options: FieldOptions,
    pub obsolete: Option<&'static str>,
    /// Its number among the attributes of its type's [`Hint`](super::Hint), if it is one of them.
    pub hint: Option<u8>,
}

impl<'s> Attribute<'s> {
    /// Whether it counts as absent if it is empty.
    #[inline]
    pub(crate) fn drops_empty(&self, is_marker: bool) -> bool {
        self.options.empty_is_none && self.presence != Presence::Required && !is_marker
    }
}
