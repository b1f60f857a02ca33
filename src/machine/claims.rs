//! Which attributes of the start tag have been taken.

use smallvec::SmallVec;

use crate::model::{Attribute, Shape};
use crate::parse::Event;

#[derive(Default)]
pub(super) struct Claims {
    /// The shape whose attributes are being read, until its children begin.
    pub(super) shape: Option<&'static Shape>,
    /// Required attributes that were looked for in vain.
    pub(super) absent: Vec<&'static Attribute>,
    /// The number of an event, and which of its attributes have been taken beside those expected.
    others: (usize, SmallVec<[bool; 16]>),
}

impl Claims {
    pub(super) fn claim(&mut self, event: &Event, index: usize) {
        let (number, taken) = &mut self.others;
        if std::mem::replace(number, event.number) != event.number {
            *taken = SmallVec::from_elem(false, event.attributes.len());
        }
        taken[index] = true;
    }

    pub(super) fn is_claimed(&self, event: &Event, index: usize) -> bool {
        event.expected.has(index) || (self.others.0 == event.number && self.others.1[index])
    }

    /// The indices of those that have not been taken.
    pub(super) fn free(&self, event: &Event) -> SmallVec<[usize; 8]> {
        (0..event.attributes.len()).filter(|&index| !self.is_claimed(event, index)).collect()
    }
}
