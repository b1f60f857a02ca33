//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it.
//!
//! A [`Single`] or [`Many`] is a constant, so its functions are called directly. It chooses them at
//! compile time, and the compiler makes code for the chosen ones alone.
//!
//! Nothing is inlined in a debug build, where it would swell the frames of recursive types.

use std::marker::PhantomData;

use super::absence::passes_over;
use super::bind::Bind;
use super::group::{Partial, Start, has_attribute_of};
use super::item::Item;
use super::option_adapter::{OptionAdapter, Wrap};
use super::state::Machine;
use crate::marker::{Direct, Plain};
use crate::model::{Child, FieldOptions, Hint, Presence, Term, TypeInfo};
use crate::parse::RawSpan;
use crate::recover::BindError;
use crate::value::{Collection, Repeated};

type Read<'de, T> = fn(&mut Machine<'_, 'de>, FieldOptions) -> Option<T>;

type Fill<'de, T> = fn(&mut Option<T>, &mut Machine<'_, 'de>, &'static Child);

type Add<Builder, Item> = fn(&mut Builder, Item) -> Result<(), Repeated>;

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T> {
    pub type_info: TypeInfo,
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
        type_info: T::TYPE_INFO,
        read: T::read,
        fill: fill::<C, M, T>,
        begin: if matches!(T::TYPE_INFO.term, Term::Group(_)) { Some(T::begin) } else { None },
    }
}

/// Like [`item`], for a field with serde's `flatten`. It reads a struct as a group.
#[must_use]
pub const fn flattened<'x, 'de: 'x, T: Bind<'de> + 'x>(ty: PhantomData<T>) -> Reader<'x, 'de, T> {
    let mut reader = item::<Plain, Direct, T>(ty);
    if T::CAN_FLATTEN {
        reader.type_info.term = Term::Group(T::SHAPE);
        reader.type_info.hint = Hint::NONE;
        reader.begin = Some(<T as Bind<'de>>::begin);
    }
    reader
}

/// One copy serves all single children of a type.
#[inline(never)]
fn fill<'de, C, M, T: Item<'de, C, M>>(
    slot: &mut Option<T>,
    machine: &mut Machine<'_, 'de>,
    child: &'static Child,
) {
    if !passes_over(machine, child) {
        *slot = T::read(machine, child.options);
    }
}

/// How to fill the collection `L`.
pub struct Filler<L, Builder, Item> {
    pub item: PhantomData<Item>,
    /// The number of items if that is fixed, and whether their order counts.
    pub form: (Option<usize>, bool),
    pub is_unique: bool,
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
type OpenRepetition<'x, 'de, T> = Option<Partial<'x, 'de, T>>;

type Begin<'x, 'de, T> = fn(&mut Machine<'_, 'de>) -> OpenRepetition<'x, 'de, T>;

type Take<'de, P, S> = fn(&P, &mut S, &mut Machine<'_, 'de>);

type Finish<'de, P, S, Outer> = fn(&P, S, &mut Machine<'_, 'de>) -> Option<Outer>;

/// What a parameter has gathered.
pub struct Slot<'x, 'de, T, Held> {
    held: Held,
    group: OpenRepetition<'x, 'de, T>,
}

/// A `required` or `optional` parameter, whose type `Outer` may be an `Option` of `T`.
pub struct Single<'x, 'de, T, Outer> {
    child: &'static Child,
    fill: Fill<'de, T>,
    /// Set unless the child has an element of its own.
    begin: Option<Begin<'x, 'de, T>>,
    wrap: Wrap<T, Outer>,
    pub take: Take<'de, Self, One<'x, 'de, T>>,
    /// Gives `None` after an error, and also where a default is to be used.
    pub finish: Finish<'de, Self, One<'x, 'de, T>, Outer>,
}

type One<'x, 'de, T> = Slot<'x, 'de, T, Option<T>>;

impl<'x, 'de, T, Outer> Single<'x, 'de, T, Outer> {
    #[must_use]
    pub const fn new(
        reader: Reader<'x, 'de, T>,
        child: &'static Child,
        option_adapter: OptionAdapter<Outer, T>,
    ) -> Self {
        let begin = if child.is_group() { reader.begin } else { None };
        Self {
            child,
            fill: reader.fill,
            begin,
            wrap: option_adapter.for_presence(child.presence),
            take: if begin.is_some() { Self::take_for_group } else { Self::take_element },
            finish: if begin.is_some() { Self::finish_group } else { Self::finish_element },
        }
    }

    #[inline]
    #[must_use]
    pub fn slot(&self) -> One<'x, 'de, T> {
        Slot { held: None, group: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(&self, slot: &mut One<'x, 'de, T>, machine: &mut Machine<'_, 'de>) {
        begin_at_once(&mut slot.group, self.begin, self.child, machine);
    }

    #[inline]
    fn take_element(&self, slot: &mut One<'x, 'de, T>, machine: &mut Machine<'_, 'de>) {
        (self.fill)(&mut slot.held, machine, self.child);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_for_group(&self, slot: &mut One<'x, 'de, T>, machine: &mut Machine<'_, 'de>) {
        step_into(&mut slot.group, self.begin, machine);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_element(&self, slot: One<'x, 'de, T>, _: &mut Machine<'_, 'de>) -> Option<Outer> {
        // The group is always `None` here. Forgetting it saves the code to drop it.
        std::mem::forget(slot.group);
        (self.wrap)(slot.held)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_group(&self, slot: One<'x, 'de, T>, machine: &mut Machine<'_, 'de>) -> Option<Outer> {
        (self.wrap)(slot.group.and_then(|group| group.finish(machine)).map(|(value, _)| value))
    }
}

/// Begins a group that does not wait for a child.
#[inline]
fn begin_at_once<'x, 'de, T>(
    open: &mut OpenRepetition<'x, 'de, T>,
    begin: Option<Begin<'x, 'de, T>>,
    child: &Child,
    machine: &mut Machine<'_, 'de>,
) {
    if let Some(begin) = begin
        && child.begins_at_once(&|group| {
            machine.claims.shape.is_some() && has_attribute_of(machine.parser, group)
        })
    {
        *open = begin(machine).map(|group| group.started_at(Start::now(machine)));
    }
}

/// Hands the child that was matched last to the group, which it may begin.
#[inline]
fn step_into<'x, 'de, T>(
    open: &mut OpenRepetition<'x, 'de, T>,
    begin: Option<Begin<'x, 'de, T>>,
    machine: &mut Machine<'_, 'de>,
) {
    let step = machine.matched.route.pop().unwrap_or_default();
    if step.begins_group
        && let Some(begin) = begin
    {
        *open = begin(machine).map(|group| group.started_at(Start::now(machine)));
    }
    if let Some(group) = open {
        group.take(machine, step.index);
    }
}

/// A `multiple` parameter. `T` is what is read, and `split` makes an item of it.
pub struct Many<'x, 'de, T, L, Builder, Item, Outer> {
    child: &'static Child,
    read: Read<'de, T>,
    begin: Option<Begin<'x, 'de, T>>,
    filler: Filler<L, Builder, Item>,
    split: fn(T) -> Item,
    wrap: Wrap<L, Outer>,
    pub take: Take<'de, Self, Several<'x, 'de, T, Builder>>,
    /// Gives `None` after an error, and also where a default is to be used.
    pub finish: Finish<'de, Self, Several<'x, 'de, T, Builder>, Outer>,
}

type Several<'x, 'de, T, Builder> = Slot<'x, 'de, T, Items<Builder>>;

pub struct Items<Builder> {
    builder: Builder,
    /// Whether there is an item, or a wrapper for some.
    is_present: bool,
    /// For a set or a map: the place of each item.
    places: Vec<RawSpan>,
}

impl<'x, 'de, T, L, Builder, Item, Outer> Many<'x, 'de, T, L, Builder, Item, Outer> {
    #[must_use]
    pub const fn new(
        reader: Reader<'x, 'de, T>,
        child: &'static Child,
        option_adapter: OptionAdapter<Outer, L>,
        filler: Filler<L, Builder, Item>,
        split: fn(T) -> Item,
    ) -> Self {
        let begin = if child.is_group() { reader.begin } else { None };
        Self {
            child,
            read: reader.read,
            begin,
            filler,
            split,
            wrap: option_adapter.for_presence(child.presence),
            take: if begin.is_some() { Self::take_for_group } else { Self::take_element },
            finish: if begin.is_some() { Self::finish_groups } else { Self::finish_elements },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn slot(&self) -> Several<'x, 'de, T, Builder> {
        let held = Items { builder: (self.filler.new)(), is_present: false, places: Vec::new() };
        Slot { held, group: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(
        &self,
        slot: &mut Several<'x, 'de, T, Builder>,
        machine: &mut Machine<'_, 'de>,
        is_wrapper: bool,
    ) {
        slot.held.is_present = is_wrapper;
        begin_at_once(&mut slot.group, self.begin, self.child, machine);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_element(
        &self,
        slot: &mut Several<'x, 'de, T, Builder>,
        machine: &mut Machine<'_, 'de>,
    ) {
        let start = if self.filler.is_unique { Start::now(machine) } else { Start::default() };
        if !passes_over(machine, self.child)
            && let Some(value) = (self.read)(machine, self.child.options)
        {
            self.add(&mut slot.held, value, start, machine);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_for_group(
        &self,
        slot: &mut Several<'x, 'de, T, Builder>,
        machine: &mut Machine<'_, 'de>,
    ) {
        if machine.matched.route.last().is_some_and(|step| step.begins_group) {
            self.end_repetition(slot, machine);
        }
        step_into(&mut slot.group, self.begin, machine);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_repetition(
        &self,
        slot: &mut Several<'x, 'de, T, Builder>,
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_groups(
        &self,
        mut slot: Several<'x, 'de, T, Builder>,
        machine: &mut Machine<'_, 'de>,
    ) -> Option<Outer> {
        self.end_repetition(&mut slot, machine);
        self.finish_elements(slot, machine)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_elements(
        &self,
        slot: Several<'x, 'de, T, Builder>,
        machine: &mut Machine<'_, 'de>,
    ) -> Option<Outer> {
        std::mem::forget(slot.group);
        if !slot.held.is_present && !matches!(self.child.presence, Presence::Required) {
            return (self.wrap)(None);
        }
        let Some(collection) = (self.filler.finish)(slot.held.builder) else {
            // The bounds cover a fixed length, so its lack has been reported.
            if self.filler.form.0.is_none() && !machine.parser.is_stopped() {
                machine.report(BindError::WrongCount { is_of_attributes: false });
            }
            return None;
        };
        (self.wrap)(Some(collection))
    }
}

#[cold]
fn refuse_repeated(machine: &mut Machine<'_, '_>, start: Start, first: Option<RawSpan>) {
    // If the key is an id, the duplicate id must not be reported a second time.
    machine.keys.get_mut().truncate(start.keys);
    machine.log.has_unread_parts = true;
    machine.report(BindError::RepeatedItem { at: start.at, first });
}
