//! A start tag that the parser can go back to.

use super::event::Event;
use super::nesting::Held;
use super::tolerated::Tolerated;
use super::xml_rs_reader::XmlRsReader;

pub(crate) struct Checkpoint {
    pub(super) event: Event,
    pub(super) position: usize,
    /// The bytes that entities and attribute defaults had added.
    pub(super) added: usize,
    pub(super) element: Held,
    pub(super) tolerated: Tolerated,
    /// It cannot go back, so it waits here.
    pub(super) xml_rs: Option<Box<XmlRsReader>>,
}
