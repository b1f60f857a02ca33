//! Lists, and the wrappers around them.

use super::emitter::{Content, Emitter, Outcome, Place};
use super::naming::Naming;
use super::prefixes::Mark;
use super::refusal::refusal;
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::listed;
use crate::model::{Child, Presence, Shape};

/// A wrapper that is open. It is taken back if nothing needs it.
pub(super) struct Wrapper {
    /// The length of the output before it, the prefixes then, and what its parent held.
    before: (usize, Mark, Content),
    /// Whether it must be there even if empty.
    is_wanted: bool,
    /// Whether it must not be there at all.
    pub(super) is_unwanted: bool,
}

impl Emitter<'_> {
    pub fn open_wrapper(&mut self, place: Place) -> Outcome {
        let content = self.open.last().map_or(Content::Nothing, |parent| parent.content);
        let child = place.child.map(|(child, _)| child);
        self.wrappers.push(Wrapper {
            before: (self.out.len(), self.prefixes.mark(), content),
            is_wanted: child.is_some_and(|child| child.min > 0),
            is_unwanted: false,
        });
        let shape = child.map_or(&Shape::EMPTY, Child::inside);
        self.start_tag(place, shape, &Naming::of_record(place.term, None)?)
    }

    pub fn close_wrapper(&mut self) -> Outcome {
        let (Some(wrapper), Some(open)) = (self.wrappers.pop(), self.open.last()) else {
            return Ok(());
        };
        if !wrapper.is_wanted && open.content == Content::Nothing && !open.has_attributes {
            self.take_back(&wrapper);
            return Ok(());
        } else if wrapper.is_unwanted {
            return Err(refusal(
                "a list that is `None` would read back as empty, as other values need its wrapper",
            ));
        }
        // Only now is it known to be one of its parent's children.
        let place = open.place;
        self.close()?;
        self.admit(place, &Naming::of_record(place.term, None)?)
    }

    fn take_back(&mut self, wrapper: &Wrapper) {
        let (length, prefixes, content) = wrapper.before;
        self.leave();
        self.out.truncate(length);
        self.prefixes.forget(prefixes);
        if let Some(parent) = self.open.last_mut() {
            parent.content = content;
        }
    }

    /// Checks a `multiple` parameter that has written `count` items. `is_default_empty` says that
    /// its default, if it has one, is what an empty list is too.
    #[inline]
    pub fn end_list(
        &mut self,
        child: &'static Child,
        count: usize,
        is_wrapped: bool,
        is_default_empty: bool,
    ) -> Outcome {
        if count < child.min || count > child.max {
            return Err(out_of_bounds(child, count));
        }
        let differs_from_absent = child.presence == Presence::Optional || !is_default_empty;
        match self.wrappers.last_mut() {
            Some(wrapper) if is_wrapped => wrapper.is_wanted |= differs_from_absent,
            _ if differs_from_absent && count == 0 => return Err(lost_list(child)),
            _ => {}
        }
        Ok(())
    }
}

fn shown(child: &'static Child) -> String {
    listed(child.term.leaves().into_iter().map(crate::recover::shown), "or")
}

#[cold]
fn lost_list(child: &'static Child) -> Invalid {
    refusal(format_args!("an empty list of {} would read back as absent", shown(child)))
        .with_help("put the list `in` a wrapper")
}

#[cold]
pub(super) fn out_of_bounds(child: &'static Child, count: usize) -> Invalid {
    let bound = if count < child.min {
        format!("at least {}", child.min)
    } else {
        format!("at most {}", child.max)
    };
    refusal(format_args!("there must be {bound} of {}, but the list has {count}", shown(child)))
}
