//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it.
//!
//! Nothing is inlined in a debug build, where it would swell the frames of recursive types.

use std::marker::PhantomData;

use super::absence::passes_over;
use super::group::{Partial, Start, has_attribute_of};
use super::item::Item;
use super::peel::Peel;
use super::state::Machine;
use crate::model::{Child, Nature, Presence, Reading, Shape, Term};
use crate::parse::At;
use crate::recover::Mistake;
use crate::value::{Collection, Repeated};

type Read<'de, T> = fn(&mut Machine<'_, 'de>, Reading) -> Option<T>;

type Fill<'de, T> = fn(&mut Option<T>, &mut Machine<'_, 'de>, &'static Child);

type Add<Builder, Item> = fn(&mut Builder, Item) -> Result<(), Repeated>;

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T> {
    pub nature: Nature,
    pub read: Read<'de, T>,
    fill: Fill<'de, T>,
    /// Only a constant refers to this, so it is compiled for groups alone.
    pub(super) begin: Option<Begin<'x, 'de, T>>,
}

#[must_use]
#[inline]
pub const fn item<'x, 'de: 'x, C, M, T: Item<'de, C, M> + 'x>(
    _: PhantomData<T>,
) -> Reader<'x, 'de, T> {
    Reader {
        nature: T::NATURE,
        read: T::read,
        fill: fill::<C, M, T>,
        begin: if matches!(T::NATURE.term, Term::Group(_)) { Some(T::begin) } else { None },
    }
}

/// One copy serves all single children of a type.
#[inline(never)]
fn fill<'de, C, M, T: Item<'de, C, M>>(
    slot: &mut Option<T>,
    machine: &mut Machine<'_, 'de>,
    child: &'static Child,
) {
    if !passes_over(machine, child) {
        *slot = T::read(machine, child.reading);
    }
}

/// How to fill the collection `L`.
pub struct Filler<L, Builder, Item> {
    pub item: PhantomData<Item>,
    /// The number of items if that is fixed, and whether their order counts.
    pub form: (Option<usize>, bool),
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
        form: (L::LEN, L::ORDERED),
        is_unique: L::UNIQUE,
        new: L::Builder::default,
        add: L::add,
        finish: L::finish,
    }
}

/// The repetition of a group that is open.
type Open<'x, 'de, T> = Option<Partial<'x, 'de, T>>;

type Begin<'x, 'de, T> = fn(&mut Machine<'_, 'de>) -> Open<'x, 'de, T>;

/// A `required` or `optional` parameter. It is a constant, so its functions are called directly.
pub struct Single<'x, 'de, T> {
    child: &'static Child,
    read: Read<'de, T>,
    fill: Fill<'de, T>,
    /// Set unless the child has an element of its own.
    begin: Option<Begin<'x, 'de, T>>,
}

/// What a parameter has gathered.
pub struct Slot<'x, 'de, T, Held> {
    held: Held,
    group: Open<'x, 'de, T>,
}

impl<'x, 'de, T> Single<'x, 'de, T> {
    #[must_use]
    pub const fn new(reader: &Reader<'x, 'de, T>, child: &'static Child) -> Self {
        Self {
            child,
            read: reader.read,
            fill: reader.fill,
            begin: if child.is_group() { reader.begin } else { None },
        }
    }

    #[inline]
    #[must_use]
    pub fn slot(&self) -> Slot<'x, 'de, T, Option<T>> {
        Slot { held: None, group: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start<Held>(&self, slot: &mut Slot<'x, 'de, T, Held>, machine: &mut Machine<'_, 'de>) {
        let is_present = |machine: &Machine<'_, '_>, group: &Shape| {
            machine.claims.shape.is_some() && has_attribute_of(machine.parser, group)
        };
        if let Some(begin) = self.begin
            && self.child.begins_at_once(&|group| is_present(machine, group))
        {
            slot.group = begin(machine).map(|group| group.started_at(Start::now(machine)));
        }
    }

    #[inline]
    pub fn take(&self, slot: &mut Slot<'x, 'de, T, Option<T>>, machine: &mut Machine<'_, 'de>) {
        if let Some(begin) = self.begin {
            step_into(&mut slot.group, begin, machine);
        } else {
            (self.fill)(&mut slot.held, machine, self.child);
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<Outer>(
        &self,
        slot: Slot<'x, 'de, T, Option<T>>,
        peel: Peel<Outer, T>,
        machine: &mut Machine<'_, 'de>,
    ) -> Option<Outer> {
        if self.begin.is_none() {
            // It is `None`, which the compiler cannot see.
            std::mem::forget(slot.group);
            return peel.apply(slot.held, self.child.presence);
        }
        let value = slot.group.and_then(|group| group.finish(machine));
        peel.apply(value.map(|(value, _)| value), self.child.presence)
    }
}

/// Hands the child that was matched last to the group, which it may begin.
#[inline]
fn step_into<'x, 'de, T>(
    open: &mut Open<'x, 'de, T>,
    begin: Begin<'x, 'de, T>,
    machine: &mut Machine<'_, 'de>,
) {
    let step = machine.route.pop().unwrap_or_default();
    if step.begins_group {
        *open = begin(machine).map(|group| group.started_at(Start::now(machine)));
    }
    if let Some(group) = open {
        group.take(machine, step.index);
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
        Slot { held, group: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(
        &self,
        slot: &mut Slot<'x, 'de, T, Items<Builder>>,
        machine: &mut Machine<'_, 'de>,
        is_wrapper: bool,
    ) {
        slot.held.is_present = is_wrapper;
        self.each.start(slot, machine);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(
        &self,
        slot: &mut Slot<'x, 'de, T, Items<Builder>>,
        machine: &mut Machine<'_, 'de>,
    ) {
        let child = self.each.child;
        if let Some(begin) = self.each.begin {
            if machine.route.last().is_some_and(|step| step.begins_group) {
                self.end_repetition(slot, machine);
            }
            return step_into(&mut slot.group, begin, machine);
        }
        let start = if self.filler.is_unique { Start::now(machine) } else { Start::default() };
        if !passes_over(machine, child)
            && let Some(value) = (self.each.read)(machine, child.reading)
        {
            self.add(&mut slot.held, value, start, machine);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_repetition(
        &self,
        slot: &mut Slot<'x, 'de, T, Items<Builder>>,
        machine: &mut Machine<'_, 'de>,
    ) {
        if let Some((value, start)) = slot.group.take().and_then(|group| group.finish(machine)) {
            self.add(&mut slot.held, value, start, machine);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(
        &self,
        items: &mut Items<Builder>,
        value: T,
        start: Start,
        machine: &mut Machine<'_, 'de>,
    ) {
        items.is_present = true;
        match (self.filler.add)(&mut items.builder, (self.split)(value)) {
            Ok(()) if self.filler.is_unique => items.places.push(start.at),
            Ok(()) => {}
            Err(Repeated { first }) => {
                refuse_repeated(machine, start, items.places.get(first).copied())
            }
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<Outer>(
        &self,
        mut slot: Slot<'x, 'de, T, Items<Builder>>,
        peel: Peel<Outer, L>,
        machine: &mut Machine<'_, 'de>,
    ) -> Option<Outer> {
        self.end_repetition(&mut slot, machine);
        let presence = self.each.child.presence;
        if !slot.held.is_present && presence != Presence::Required {
            return peel.apply(None, presence);
        }
        match (self.filler.finish)(slot.held.builder) {
            Some(collection) => Some((peel.wrap)(collection)),
            // The bounds cover a fixed length, so the lack has been reported.
            None if self.filler.form.0.is_some() => None,
            None if machine.parser.is_stopped() => None,
            None => {
                machine.report(Mistake::WrongCount { is_of_attributes: false });
                None
            }
        }
    }
}

#[cold]
fn refuse_repeated(machine: &mut Machine<'_, '_>, start: Start, first: Option<At>) {
    // If the key is an id, that it repeats is this same mistake.
    machine.keys.get_mut().truncate(start.keys);
    machine.log.has_unread_parts = true;
    machine.report(Mistake::RepeatedItem { at: start.at, first });
}
