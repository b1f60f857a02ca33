//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it.
//!
//! Nothing is inlined in a debug build, where it would swell the frames of recursive types.

#![allow(missing_docs, reason = "public only for the code of `bind!`")]

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::cursor::Cursor;
use super::group::Partial;
use super::types::{Item, Peel};
use crate::diagnostic::wording::tag;
use crate::diagnostic::{Draft, Kind};
use crate::model::{Child, Marker, Presence, Reading, Term};
use crate::parse::At;
use crate::value::{Collection, Repeated};

type Read<'de, T> = fn(&mut Cursor<'_, 'de>, Reading) -> Option<T>;

type Add<Builder, Item> = fn(&mut Builder, Item) -> Result<(), Repeated>;

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T> {
    pub term: Term,
    pub keeps_space: bool,
    pub marker: Marker,
    pub read: Read<'de, T>,
    runs: Option<Runs<'x, 'de, T>>,
}

#[must_use]
#[inline]
pub const fn item<'x, 'de: 'x, C, M, T: Item<'de, C, M> + 'x>(
    _: PhantomData<T>,
) -> Reader<'x, 'de, T> {
    Reader {
        term: T::TERM,
        keeps_space: matches!(T::TEXT, Some(true)),
        marker: T::MARKER,
        read: T::read,
        runs: if matches!(T::TERM, Term::Group(_)) { Some(Runs::of::<C, M>()) } else { None },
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

/// One run of a group, and where it began. The box keeps the slots of other parameters small, and
/// as a slot always ends its run, they need no code to drop one.
type Run<'x, 'de, T> = ManuallyDrop<Option<Box<(Partial<'x, 'de, T>, Start)>>>;

type Ended<T> = Option<(T, Start)>;

/// How to read the runs of a group. Only a constant refers to these functions, so they are compiled
/// for no other type.
struct Runs<'x, 'de, T> {
    begin: fn(&mut Run<'x, 'de, T>, &mut Cursor<'_, 'de>),
    take: fn(&mut Run<'x, 'de, T>, &mut Cursor<'_, 'de>, usize),
    end: fn(&mut Run<'x, 'de, T>, &mut Cursor<'_, 'de>) -> Ended<T>,
}

impl<'x, 'de: 'x, T: 'x> Runs<'x, 'de, T> {
    const fn of<C, M>() -> Self
    where
        T: Item<'de, C, M>,
    {
        Self {
            begin: |run, cursor| {
                let start = cursor.item_start();
                **run = T::begin(cursor).map(|partial| Box::new((partial, start)));
            },
            take: |run, cursor, index| {
                if let Some(run) = &mut **run {
                    run.0.take(cursor, index);
                }
            },
            end: |run, cursor| {
                let (partial, start) = *run.take()?;
                Some((partial.finish(cursor)?, start))
            },
        }
    }
}

impl<'x, 'de, T> Runs<'x, 'de, T> {
    /// Hands the child to the run, which it may begin.
    #[inline]
    fn step(&self, run: &mut Run<'x, 'de, T>, cursor: &mut Cursor<'_, 'de>) {
        let step = cursor.next_step();
        if step.begins_group {
            (self.begin)(run, cursor);
        }
        (self.take)(run, cursor, step.index);
    }
}

/// A `required` or `optional` parameter. It is a constant, so its functions are called directly.
pub struct Single<'x, 'de, T> {
    child: &'static Child,
    read: Read<'de, T>,
    /// Set unless the child has an element of its own.
    runs: Option<Runs<'x, 'de, T>>,
}

/// What a parameter has gathered.
pub struct Slot<'x, 'de, T, Held> {
    held: Held,
    run: Run<'x, 'de, T>,
}

impl<'x, 'de, T> Single<'x, 'de, T> {
    #[must_use]
    pub const fn new(reader: &Reader<'x, 'de, T>, child: &'static Child) -> Self {
        let runs = match &reader.runs {
            Some(Runs { begin, take, end }) if child.is_group() => {
                Some(Runs { begin: *begin, take: *take, end: *end })
            }
            _ => None,
        };
        Self { child, read: reader.read, runs }
    }

    #[inline]
    #[must_use]
    pub fn slot(&self) -> Slot<'x, 'de, T, Option<T>> {
        Slot { held: None, run: ManuallyDrop::new(None) }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start<Held>(&self, slot: &mut Slot<'x, 'de, T, Held>, cursor: &mut Cursor<'_, 'de>) {
        if let Some(runs) = &self.runs
            && cursor.begins_at_once(self.child)
        {
            (runs.begin)(&mut slot.run, cursor);
        }
    }

    #[inline]
    pub fn take(&self, slot: &mut Slot<'x, 'de, T, Option<T>>, cursor: &mut Cursor<'_, 'de>) {
        if let Some(runs) = &self.runs {
            runs.step(&mut slot.run, cursor);
        } else if !cursor.passes_over(self.child) {
            slot.held = (self.read)(cursor, self.child.reading);
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[inline(never)]
    pub fn finish<Outer>(
        &self,
        mut slot: Slot<'x, 'de, T, Option<T>>,
        peel: Peel<Outer, T>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        let value = match &self.runs {
            Some(runs) => (runs.end)(&mut slot.run, cursor).map(|(value, _)| value),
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
        Slot { held, run: ManuallyDrop::new(None) }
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
        if let Some(runs) = &self.each.runs {
            if cursor.is_next_run() {
                self.end_run(slot, cursor);
            }
            return runs.step(&mut slot.run, cursor);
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
        if let Some(runs) = &self.each.runs
            && let Some((value, start)) = (runs.end)(&mut slot.run, cursor)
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
    #[inline(never)]
    pub fn finish<Outer>(
        &self,
        mut slot: Slot<'x, 'de, T, Items<Builder>>,
        peel: Peel<Outer, L>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        self.end_run(&mut slot, cursor);
        let presence = self.each.child.presence;
        if !slot.held.is_present && presence != Presence::Required {
            return peel.when_absent(presence);
        }
        match (self.filler.finish)(slot.held.builder) {
            Some(collection) => Some((peel.wrap)(collection)),
            // The bounds cover a fixed length, so the lack has been reported.
            None if self.filler.len.is_some() => None,
            None => {
                cursor.unsuitable("items");
                None
            }
        }
    }
}

impl<'de> Cursor<'_, 'de> {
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
    pub(super) fn unsuitable(&mut self, what: &str) {
        if !self.events.is_stopped() {
            let draft =
                Draft::new(Kind::Constructor, format!("this number of {what} is not allowed here"));
            self.report(draft.label(self.here(), ""));
        }
    }
}
