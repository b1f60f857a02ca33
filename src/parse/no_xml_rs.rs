//! Takes the place of `xml_rs_reader.rs` without the feature `xml-rs`, so that the parser needs no `cfg`.

use super::error::Scan;
use super::event::Event;
use super::nesting::Nesting;
use super::rules::Rules;
use crate::input::Window;

pub(super) const MOST_NAMESPACES: usize = 0;

/// There is no such reader.
pub(super) enum XmlRsReader {}

impl XmlRsReader {
    pub(super) fn new(_: &Rules, _: usize) -> Option<Box<Self>> {
        None
    }

    pub(super) fn read_step(
        &mut self,
        _: &Window<'_>,
        _: usize,
        _: &mut Event,
        _: &mut Nesting,
    ) -> Scan<()> {
        match *self {}
    }
}
