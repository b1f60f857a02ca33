//! Lists, and the wrappers around them.

use super::error::{Outcome, WriteError, ensure};
use super::forms::{Label, Role};
use super::markup::{Checkpoint, Content};
use super::naming::Naming;
use super::place::{OpenElement, Place, check_none};
use super::serializer::Serializer;
use super::start_tag::StartTag;
use crate::model::{Child, Presence, Shape};

/// A wrapper that is being written. It is taken back if nothing needs it.
pub struct Wrapper {
    place: Place,
    before: Checkpoint,
    /// Whether it must be there even if empty.
    is_needed: bool,
    /// Whether it must not be there at all.
    is_forbidden: bool,
}

impl Wrapper {
    #[must_use]
    #[inline]
    pub fn new(out: &Serializer, place: Place) -> Self {
        let is_needed = place.child.is_some_and(|(child, _)| child.min > 0);
        Self { place, before: out.markup.checkpoint(), is_needed, is_forbidden: false }
    }

    pub fn open<'a>(&self, out: &'a mut Serializer) -> Outcome<StartTag<'a>> {
        let shape = self.place.child.map_or(&Shape::EMPTY, |(child, _)| child.inside());
        // An empty wrapper is taken back, and could leave its parent empty.
        let keeps_defaults = out.markup.omits_defaults && !out.markup.can_drop_defaults();
        let naming = Naming::of_record(self.place.term, None)?;
        let tag = out.start_tag(self.place, shape, &naming, shape.is_mixed)?;
        if keeps_defaults {
            tag.attributes.markup.keep_defaults();
        }
        Ok(tag)
    }

    /// Checks a list within it that is `None`, as [`check_none`] does.
    #[inline]
    pub fn absent_list(&mut self, reads_as_none: bool) -> Outcome {
        self.is_forbidden = true;
        check_none(reads_as_none)
    }

    pub fn close(&self, out: &mut Serializer, element: OpenElement) -> Outcome {
        if !self.is_needed
            && out.markup.content() == Content::Nothing
            && !out.markup.has_attributes()
        {
            out.discard(self.before);
            if let (true, Some(trace), Some((child, _))) =
                (self.is_forbidden, &mut out.markup.trace, self.place.child)
            {
                trace.note(Label::new(Role::NoWrapper, child.name.local), "");
            }
            return Ok(());
        }
        ensure(!self.is_forbidden, WriteError::SharedWrapper)?;
        out.close(element)?;
        // Only now is it known to be one of its parent's children.
        out.admit(self.place, &mut Naming::of_record(self.place.term, None)?)
    }
}

/// Checks a `multiple` parameter that has written `count` items. `is_default_empty` says that its
/// default, if it has one, is what an empty list is too.
#[inline]
pub fn check_list(
    child: &'static Child,
    count: usize,
    wrapper: Option<&mut Wrapper>,
    is_default_empty: bool,
) -> Outcome {
    ensure((child.min..=child.max).contains(&count), WriteError::Count { child, count })?;
    let differs_from_absent = child.presence == Presence::Optional || !is_default_empty;
    match wrapper {
        Some(wrapper) => wrapper.is_needed |= differs_from_absent,
        None => ensure(count > 0 || !differs_from_absent, WriteError::EmptyList(child))?,
    }
    Ok(())
}
