//! Groups, wrappers and lists, and the check that each child would read back where it belongs.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use super::emitter::{Emitter, Outcome, Place};
use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{listed, tag};
use crate::model::{Child, Offer, Presence, Progress, Shape, Subject, Tally, Term};

/// One run of a group that is being written.
pub(super) struct Run {
    child: &'static Child,
    index: usize,
    /// Whether none of its children has been written yet.
    is_fresh: bool,
}

fn shown(child: &'static Child) -> String {
    listed(child.term.leaves().into_iter().map(Term::shown), "or")
}

impl Emitter<'_> {
    pub(super) fn begin_order(&mut self, shape: &'static Shape) {
        let first = self.tallies.len();
        self.tallies.resize(first + shape.width, Tally::default());
        Progress { shape, tallies: &mut self.tallies[first..] }.begin(&|_| false);
    }

    /// Offers `subject` to the machine that reads, which must send it to `place`.
    pub(super) fn check_order(&mut self, place: Place, subject: Subject<'_>) -> Outcome {
        let (Some(open), Some((_, index))) = (self.open.last(), place.child) else { return Ok(()) };
        let mut progress =
            Progress { shape: open.shape, tallies: &mut self.tallies[open.tallies..] };
        let offer = progress.offer(&open.shape.classify(subject), (), &mut self.route);
        let runs = &mut self.groups[open.groups..];
        let mut indices = runs.iter().map(|run| run.index).chain([index]);
        let is_right = indices.next().map(Offer::Taken) == Some(offer)
            && indices.eq(self.route.iter().rev().map(|step| step.index))
            && runs
                .iter()
                .zip(self.route.iter().rev())
                .all(|(run, step)| run.child.max == 1 || run.is_fresh == step.begins_group);
        runs.iter_mut().for_each(|run| run.is_fresh = false);
        if is_right {
            return Ok(());
        }
        let what = match subject {
            Subject::Element { local, .. } => tag(local),
            Subject::Text { .. } => "text".to_owned(),
        };
        Err(Invalid::new(format_args!(
            "{what} would not read back in its place: another parameter or run of a group would take it"
        )))
    }

    /// Begins a group, and tells whether it has an element of its own.
    pub fn open_group(&mut self, place: Place, shape: &'static Shape) -> Result<bool, Invalid> {
        match (place.term, place.child) {
            (Term::Group(_), Some((child, index))) => {
                self.groups.push(Run { child, index, is_fresh: true });
                Ok(false)
            }
            _ => self.open(place, shape, None).map(|()| true),
        }
    }

    pub fn close_group(&mut self, has_element: bool) -> Outcome {
        if has_element {
            return self.close();
        }
        let Some(Run { child, is_fresh, .. }) = self.groups.pop() else { return Ok(()) };
        let is_marked = self.marked_groups.iter().any(|marked| std::ptr::eq(*marked, child));
        self.marked_groups.retain(|marked| !std::ptr::eq(*marked, child));
        if is_fresh && !is_marked && !child.begins_at_once(&|_| false) {
            return Err(Invalid::new("a group that holds nothing would read back as absent"));
        }
        Ok(())
    }

    /// Runs `write` for the attributes of the child at `place`, if that is a group.
    #[inline]
    pub(super) fn group_attributes(
        &mut self,
        place: Place,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if let (Term::Group(_), Some((child, _))) = (place.term, place.child) {
            let before = self.out.len();
            write(self)?;
            self.marked_groups.extend((self.out.len() > before).then_some(child));
        }
        Ok(())
    }

    pub fn open_wrapper(&mut self, place: Place) -> Outcome {
        self.open(place, place.child.map_or(&Shape::EMPTY, |(child, _)| child.inside()), None)
    }

    /// Ends a wrapper, or takes it back if nothing needs it.
    pub fn close_wrapper(&mut self) -> Outcome {
        let Some(open) = self.open.last() else { return Ok(()) };
        let is_required = open.place.child.is_some_and(|(child, _)| child.min > 0);
        let is_needed = open.has_content || open.has_attributes || open.is_wanted || is_required;
        if is_needed && open.is_unwanted {
            return Err(Invalid::new(
                "a list that is `None` would read back as empty, as other values need its wrapper",
            ));
        } else if is_needed {
            return self.close();
        }
        let Some(open) = self.leave() else { return Ok(()) };
        self.out.truncate(open.before);
        if let Some(parent) = self.open.last_mut() {
            parent.has_content = !open.is_first;
            parent.ends_in_text = open.follows_text;
        }
        Ok(())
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
        let is_ambiguous = child.presence == Presence::Optional || !is_default_empty;
        match self.open.last_mut() {
            Some(wrapper) if is_wrapped => wrapper.is_wanted |= is_ambiguous,
            _ if is_ambiguous && count == 0 => {
                let reason = format!("an empty list of {} would read back as absent", shown(child));
                return Err(Invalid::new(reason).with_help("put the list `in` a wrapper"));
            }
            _ => {}
        }
        Ok(())
    }

    /// Checks a parameter that is `None`. `is_default_none` says that its default, if it has one,
    /// is that too.
    #[inline]
    pub fn absent(&mut self, is_default_none: bool, is_wrapped_list: bool) -> Outcome {
        if let Some(wrapper) = self.open.last_mut() {
            wrapper.is_unwanted |= is_wrapped_list;
        }
        if is_default_none {
            Ok(())
        } else {
            Err(Invalid::new("a value that is `None` would read back as its default"))
        }
    }

    /// Writes a variant that holds nothing.
    pub fn unit(&mut self, place: Place) -> Outcome {
        self.open(place, &Shape::EMPTY, None)?;
        self.close()
    }
}

#[cold]
fn out_of_bounds(child: &'static Child, count: usize) -> Invalid {
    let bound = if count < child.min {
        format!("at least {}", child.min)
    } else {
        format!("at most {}", child.max)
    };
    Invalid::new(format_args!(
        "there must be {bound} of {}, but the list has {count}",
        shown(child)
    ))
}
