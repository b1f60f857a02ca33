//! Groups. The parent's frame matches their children and pushes each one to the run that is open,
//! so a group's children may lie among those of its parent.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use super::bind::Bind;
use super::cursor::Cursor;
use crate::model::{Child, Step};

/// One run of a group whose children are still coming.
pub struct Partial<'x, 'de, T>(Box<dyn Filling<'de, T> + 'x>);

trait Filling<'de, T> {
    fn take(&mut self, cursor: &mut Cursor<'_, 'de>, index: usize);
    fn finish(self: Box<Self>, cursor: &mut Cursor<'_, 'de>) -> Option<T>;
}

impl<'de, S, Take, Finish, T> Filling<'de, T> for (S, Take, Finish)
where
    Take: Fn(&mut S, &mut Cursor<'_, 'de>, usize),
    Finish: FnOnce(S, &mut Cursor<'_, 'de>) -> Option<T>,
{
    fn take(&mut self, cursor: &mut Cursor<'_, 'de>, index: usize) {
        (self.1)(&mut self.0, cursor, index);
    }

    fn finish(self: Box<Self>, cursor: &mut Cursor<'_, 'de>) -> Option<T> {
        (self.2)(self.0, cursor)
    }
}

impl<'x, 'de: 'x, T: 'x> Partial<'x, 'de, T> {
    /// `take` reads the child with an index into `slots`, and `finish` calls the constructor.
    pub fn new<S: 'x>(
        slots: S,
        take: impl Fn(&mut S, &mut Cursor<'_, 'de>, usize) + 'x,
        finish: impl FnOnce(S, &mut Cursor<'_, 'de>) -> Option<T> + 'x,
    ) -> Self {
        Self(Box::new((slots, take, finish)))
    }

    pub(super) fn map<U: 'x>(self, wrap: impl FnOnce(T) -> U + 'x) -> Partial<'x, 'de, U> {
        Partial::new(
            self,
            |inner, cursor, index| inner.0.take(cursor, index),
            |inner, cursor| inner.finish(cursor).map(wrap),
        )
    }
}

impl<'de, T> Partial<'_, 'de, T> {
    pub(super) fn take(&mut self, cursor: &mut Cursor<'_, 'de>, index: usize) {
        self.0.take(cursor, index);
    }

    pub(super) fn finish(self, cursor: &mut Cursor<'_, 'de>) -> Option<T> {
        self.0.finish(cursor)
    }
}

impl Cursor<'_, '_> {
    /// Whether the group `child` begins with the start tag, as `Progress::begin` has found too.
    pub(super) fn begins_at_once(&self, child: &Child) -> bool {
        child.begins_at_once(&|group| {
            self.attributes_of.is_some() && super::attributes::has_any_of(self.events, group)
        })
    }

    /// Whether the child that was matched last begins another run of its group.
    pub(super) fn is_next_run(&self) -> bool {
        self.route.last().is_some_and(|step| step.begins_group)
    }

    pub(super) fn next_step(&mut self) -> Step {
        self.route.pop().unwrap_or_default()
    }
}

/// Reads a group that has an element of its own: as the root, or through `as`.
pub fn read_group<'de, T: Bind<'de>>(cursor: &mut Cursor<'_, 'de>) -> Option<T> {
    let mut frame = cursor.open_record(T::SHAPE)?;
    let mut run = T::begin(cursor)?;
    cursor.end_attributes(&mut frame);
    while let Some(index) = cursor.next_child(&mut frame) {
        run.take(cursor, index);
    }
    let value = run.finish(cursor);
    if cursor.close(frame) { value } else { None }
}
