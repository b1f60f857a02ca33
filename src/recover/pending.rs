//! The errors whose report waits for the end of their element.
//!
//! A child that is missing at its place may yet come late, or turn out to be misspelt or written
//! as an attribute. Only the end of the element tells which one error it was.

use super::repair::Repair;
use crate::diagnostic::Draft;
use crate::model::Attribute;

#[derive(Default)]
pub(crate) struct Pending {
    pub(super) repair: Option<Repair>,
    /// How many reports the repair stands for, at the least.
    pub(super) undecided: usize,
    /// Whether the last child was read out of turn. A repetition of a group that it began may lack
    /// its first children, and must not reach its constructor.
    pub(super) has_jumped: bool,
    /// The wrapper that an item was last found outside of.
    pub(super) unwrapped: Option<&'static str>,
    /// Required attributes that the start tag lacks.
    pub(super) attributes: Vec<&'static Attribute>,
    /// The report of an unknown attribute that may have been meant for one of those, and whether that is
    /// an error which has been held back.
    pub(super) unknown: Option<(Draft, bool)>,
    /// Unknown attributes that have the name of a required child, each after the counter of that child.
    pub(super) misplaced: Vec<(usize, Draft)>,
}
