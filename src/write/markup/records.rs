//! The part of [`Markup`] that serves a stream of records.

use super::{Content, DefaultUse, Markup, Outermost};
use crate::write::prefixes::Mark;

impl Markup {
    /// Completes the start tags around the records of a stream, so that they can be sent. They declare
    /// the prefixes that have come up `since`.
    pub(in crate::write) fn begin_records(&mut self, since: Mark) {
        self.prefixes.state_all();
        self.begin_content(Content::EndsInElement);
        self.declare_shared_prefixes(since);
    }

    pub(in crate::write) fn begin_record(&mut self, number: usize, default_use: DefaultUse) {
        self.outermost = Outermost { level: self.open.len(), number, ..Outermost::default() };
        self.default_use = default_use;
    }

    /// Drops the records that have been sent, which follow the first `length` bytes.
    pub(in crate::write) fn drop_records(&mut self, length: usize) {
        self.text.truncate(length);
    }
}
