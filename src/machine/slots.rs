//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it.
//!
//! Nothing is inlined in a debug build, where it would swell the frames of recursive types.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::marker::PhantomData;

use super::cursor::Cursor;
use super::group::Partial;
use super::types::{Item, Peel};
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Kind};
use crate::model::{Child, Presence, Reading, Term};
use crate::parse::At;
use crate::value::{Collection, Repeated};

type Read<'de, T> = fn(&mut Cursor<'_, 'de>, Reading) -> Option<T>;
type Begin<'x, 'de, T> = fn(&mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, T>>;
type Add<Builder, Item> = fn(&mut Builder, Item) -> Result<(), Repeated>;

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T> {
    pub term: Term,
    pub keeps_space: bool,
    pub read: Read<'de, T>,
    begin: Begin<'x, 'de, T>,
}

#[must_use]
#[inline]
pub const fn item<'x, 'de: 'x, C, M, T: Item<'de, C, M> + 'x>(
    _: PhantomData<T>,
) -> Reader<'x, 'de, T> {
    Reader {
        term: T::TERM,
        keeps_space: matches!(T::TEXT, Some(true)),
        read: T::read,
        begin: T::begin,
    }
}

/// How to fill the collection `L`.
pub struct Filler<L, Builder, Item> {
    pub item: PhantomData<Item>,
    pub len: Option<usize>,
    is_unique: bool,
    new: fn() -> Builder,
    add: Add<Builder, Item>,
    finish: fn(Builder) -> Option<L>,
}

#[must_use]
#[inline]
pub const fn list<L: Collection>(_: PhantomData<L>) -> Filler<L, L::Builder, L::Item> {
    Filler {
        item: PhantomData,
        len: L::LEN,
        is_unique: L::UNIQUE,
        new: L::Builder::default,
        add: L::add,
        finish: L::finish,
    }
}

/// Where an item began, and how many ids and references had been read by then.
#[derive(Clone, Copy, Default)]
struct Start {
    at: At,
    keys: usize,
}

/// One run of a group, and where it began. The box keeps the slots of other parameters small.
type Run<'x, 'de, T> = Option<Box<(Partial<'x, 'de, T>, Start)>>;

/// A `required` or `optional` parameter. It is a constant, so its functions are called directly.
pub struct Single<'x, 'de, T> {
    child: &'static Child,
    read: Read<'de, T>,
    begin: Begin<'x, 'de, T>,
}

/// What a parameter has gathered.
pub struct Slot<'x, 'de, T, Held> {
    held: Held,
    run: Run<'x, 'de, T>,
}

impl<'x, 'de, T> Single<'x, 'de, T> {
    #[must_use]
    pub const fn new(reader: &Reader<'x, 'de, T>, child: &'static Child) -> Self {
        Self { child, read: reader.read, begin: reader.begin }
    }

    #[inline]
    #[must_use]
    pub fn slot(&self) -> Slot<'x, 'de, T, Option<T>> {
        Slot { held: None, run: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start<Held>(&self, slot: &mut Slot<'x, 'de, T, Held>, cursor: &mut Cursor<'_, 'de>) {
        if self.child.is_group() && cursor.begins_at_once(self.child) {
            slot.run = cursor.begin_run(self.begin);
        }
    }

    #[inline]
    pub fn take(&self, slot: &mut Slot<'x, 'de, T, Option<T>>, cursor: &mut Cursor<'_, 'de>) {
        if self.child.is_group() {
            cursor.step_run(&mut slot.run, self.begin);
        } else if !cursor.passes_over(self.child) {
            slot.held = (self.read)(cursor, self.child.reading);
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[inline]
    pub fn finish<Outer>(
        &self,
        slot: Slot<'x, 'de, T, Option<T>>,
        peel: Peel<Outer, T>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        let value = match slot.run {
            Some(run) => run.0.finish(cursor),
            None => slot.held,
        };
        match value {
            Some(value) => Some((peel.wrap)(value)),
            None => peel.when_absent(self.child.presence),
        }
    }
}

/// A `multiple` parameter. `T` is what is read, and `split` makes an item of it.
pub struct Many<'x, 'de, T, L, Builder, Item> {
    each: Single<'x, 'de, T>,
    filler: Filler<L, Builder, Item>,
    split: fn(T) -> Item,
}

pub struct Items<Builder> {
    builder: Builder,
    /// Whether there is an item, or a wrapper for some.
    is_present: bool,
    /// For a set or a map: the place of each item.
    places: Vec<At>,
}

impl<'x, 'de, T, L, Builder, Item> Many<'x, 'de, T, L, Builder, Item> {
    #[must_use]
    pub const fn new(
        reader: &Reader<'x, 'de, T>,
        child: &'static Child,
        filler: Filler<L, Builder, Item>,
        split: fn(T) -> Item,
    ) -> Self {
        Self { each: Single::new(reader, child), filler, split }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn slot(&self) -> Slot<'x, 'de, T, Items<Builder>> {
        let held = Items { builder: (self.filler.new)(), is_present: false, places: Vec::new() };
        Slot { held, run: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(
        &self,
        slot: &mut Slot<'x, 'de, T, Items<Builder>>,
        cursor: &mut Cursor<'_, 'de>,
        is_wrapper: bool,
    ) {
        slot.held.is_present = is_wrapper;
        self.each.start(slot, cursor);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&self, slot: &mut Slot<'x, 'de, T, Items<Builder>>, cursor: &mut Cursor<'_, 'de>) {
        let child = self.each.child;
        if child.is_group() {
            if cursor.is_next_run() {
                self.end_run(slot, cursor);
            }
            return cursor.step_run(&mut slot.run, self.each.begin);
        }
        let start = if self.filler.is_unique { cursor.item_start() } else { Start::default() };
        if !cursor.passes_over(child)
            && let Some(value) = (self.each.read)(cursor, child.reading)
        {
            self.add(&mut slot.held, value, start, cursor);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_run(&self, slot: &mut Slot<'x, 'de, T, Items<Builder>>, cursor: &mut Cursor<'_, 'de>) {
        if let Some((run, start)) = slot.run.take().map(|run| *run)
            && let Some(value) = run.finish(cursor)
        {
            self.add(&mut slot.held, value, start, cursor);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(
        &self,
        items: &mut Items<Builder>,
        value: T,
        start: Start,
        cursor: &mut Cursor<'_, 'de>,
    ) {
        items.is_present = true;
        match (self.filler.add)(&mut items.builder, (self.split)(value)) {
            Ok(()) if self.filler.is_unique => items.places.push(start.at),
            Ok(()) => {}
            Err(Repeated { first }) => cursor.repeated_item(start, &items.places, first),
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<Outer>(
        &self,
        mut slot: Slot<'x, 'de, T, Items<Builder>>,
        peel: Peel<Outer, L>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        if self.each.child.is_group() {
            self.end_run(&mut slot, cursor);
        }
        let presence = self.each.child.presence;
        if !slot.held.is_present && presence != Presence::Required {
            return peel.when_absent(presence);
        }
        match (self.filler.finish)(slot.held.builder) {
            Some(collection) => Some((peel.wrap)(collection)),
            // The bounds cover a fixed length, so the lack has been reported.
            None if self.filler.len.is_some() => None,
            None => cursor.unsuitable("items"),
        }
    }
}

impl<'de> Cursor<'_, 'de> {
    fn begin_run<'x, T>(&mut self, begin: Begin<'x, 'de, T>) -> Run<'x, 'de, T> {
        let start = self.item_start();
        Some(Box::new((begin(self)?, start)))
    }

    /// Hands the child to the group's run, which it may begin.
    fn step_run<'x, T>(&mut self, run: &mut Run<'x, 'de, T>, begin: Begin<'x, 'de, T>) {
        let step = self.next_step();
        if step.begins_group {
            *run = self.begin_run(begin);
        }
        if let Some(run) = run {
            run.0.take(self, step.index);
        }
    }

    #[inline]
    fn item_start(&mut self) -> Start {
        Start { at: self.events.event.name.at, keys: self.keys.get_mut().len() }
    }

    #[cold]
    fn repeated_item(&mut self, start: Start, places: &[At], first: usize) {
        let first = places.get(first).copied();
        // If the key is an id, that it repeats is this same mistake.
        self.keys.get_mut().truncate(start.keys);
        self.has_unread_parts = true;
        let span = self.events.span(start.at);
        let name = self.events.written(span).map_or_else(|| "an element".to_owned(), tag);
        let draft = Draft::new(
            Kind::Duplicate,
            format!("{name} is given twice with the same key or value"),
        )
        .label(span, "given again here")
        .label(first.map(|first| self.events.span(first)).unwrap_or_default(), "first given here");
        self.report(draft.help("remove one of the two, or change it"));
    }

    /// Reports that a collection has refused the number of its items.
    #[cold]
    pub(super) fn unsuitable<T>(&mut self, what: &str) -> Option<T> {
        if !self.events.is_stopped() {
            let draft =
                Draft::new(Kind::Constructor, format!("this number of {what} is not allowed here"));
            self.report(draft.label(self.here(), ""));
        }
        None
    }
}
