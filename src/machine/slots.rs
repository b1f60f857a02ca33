//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it. What is called
//! for each child is held as a function's own type, which has no size and is called directly.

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

/// Reads the element whose start tag is the event.
pub trait Read<'de, T>: Fn(&mut Cursor<'_, 'de>, Reading) -> Option<T> + Copy {}

impl<'de, T, F: Fn(&mut Cursor<'_, 'de>, Reading) -> Option<T> + Copy> Read<'de, T> for F {}

type Begin<'x, 'de, T> = fn(&mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, T>>;

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T, R> {
    pub term: Term,
    pub keeps_space: bool,
    pub read: R,
    begin: Begin<'x, 'de, T>,
}

#[must_use]
#[inline]
pub const fn item<'x, 'de: 'x, C, M, T: Item<'de, C, M> + 'x>(
    _: PhantomData<T>,
) -> Reader<'x, 'de, T, impl Read<'de, T>> {
    Reader {
        term: T::TERM,
        keeps_space: matches!(T::TEXT, Some(true)),
        read: T::read,
        begin: T::begin,
    }
}

/// [`Collection`] for `L`, with its associated types as parameters.
pub trait Fill<L, Builder, Item>: Copy {
    const UNIQUE: bool;
    const IS_FIXED: bool;

    fn builder() -> Builder;
    fn add(builder: &mut Builder, item: Item) -> Result<(), Repeated>;
    fn finish(builder: Builder) -> Option<L>;
}

impl<L: Collection> Fill<L, L::Builder, L::Item> for PhantomData<L> {
    const UNIQUE: bool = L::UNIQUE;
    const IS_FIXED: bool = L::LEN.is_some();

    #[inline(always)]
    fn builder() -> L::Builder {
        L::Builder::default()
    }

    #[inline(always)]
    fn add(builder: &mut L::Builder, item: L::Item) -> Result<(), Repeated> {
        L::add(builder, item)
    }

    #[inline(always)]
    fn finish(builder: L::Builder) -> Option<L> {
        L::finish(builder)
    }
}

/// How to fill the collection `L`.
pub struct Filler<L, Builder, Item, F> {
    pub item: PhantomData<Item>,
    pub len: Option<usize>,
    collection: PhantomData<(L, Builder)>,
    _fill: F,
}

#[must_use]
#[inline]
pub const fn list<L: Collection>(
    fill: PhantomData<L>,
) -> Filler<L, L::Builder, L::Item, impl Fill<L, L::Builder, L::Item>> {
    Filler { item: PhantomData, len: L::LEN, collection: PhantomData, _fill: fill }
}

/// Where an item began, and how many ids and references had been read by then.
#[derive(Clone, Copy, Default)]
struct Start {
    at: At,
    keys: usize,
}

/// Reads the elements, or the runs of a group, that one parameter takes.
struct Source<'x, 'de, T, R> {
    child: &'static Child,
    read: R,
    begin: Begin<'x, 'de, T>,
    /// The run that is open, and where it began.
    run: Option<(Partial<'x, 'de, T>, Start)>,
}

impl<'x, 'de, T, R: Read<'de, T>> Source<'x, 'de, T, R> {
    #[inline(always)]
    fn new(reader: &Reader<'x, 'de, T, R>, child: &'static Child) -> Self {
        Self { child, read: reader.read, begin: reader.begin, run: None }
    }

    #[inline(always)]
    fn start(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if self.child.is_group() && cursor.begins_at_once(self.child) {
            self.run = cursor.begin_run(self.begin);
        }
    }

    #[inline(always)]
    fn element(&self, cursor: &mut Cursor<'_, 'de>) -> Option<T> {
        if cursor.passes_over(self.child) { None } else { (self.read)(cursor, self.child.reading) }
    }

    /// Hands the child to the group's run, which it may begin.
    #[inline(always)]
    fn step(&mut self, cursor: &mut Cursor<'_, 'de>) {
        self.run = cursor.step_run(self.run.take(), self.begin);
    }

    #[inline(always)]
    fn end_run(&mut self, cursor: &mut Cursor<'_, 'de>) -> Option<(T, Start)> {
        let (run, at) = self.run.take()?;
        Some((run.finish(cursor)?, at))
    }
}

impl<'de> Cursor<'_, 'de> {
    fn begin_run<'x, T>(
        &mut self,
        begin: Begin<'x, 'de, T>,
    ) -> Option<(Partial<'x, 'de, T>, Start)> {
        let start = self.item_start();
        begin(self).map(|run| (run, start))
    }

    #[inline(never)]
    fn step_run<'x, T>(
        &mut self,
        run: Option<(Partial<'x, 'de, T>, Start)>,
        begin: Begin<'x, 'de, T>,
    ) -> Option<(Partial<'x, 'de, T>, Start)> {
        let step = self.next_step();
        let mut run = if step.begins_group { self.begin_run(begin) } else { run }?;
        run.0.take(self, step.index);
        Some(run)
    }
}

/// The slot of a `required` or `optional` parameter.
pub struct Single<'x, 'de, T, R> {
    source: Source<'x, 'de, T, R>,
    value: Option<T>,
}

impl<'x, 'de, T, R: Read<'de, T>> Single<'x, 'de, T, R> {
    #[inline]
    #[must_use]
    pub fn new(reader: &Reader<'x, 'de, T, R>, child: &'static Child) -> Self {
        Self { source: Source::new(reader, child), value: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(&mut self, cursor: &mut Cursor<'_, 'de>) {
        self.source.start(cursor);
    }

    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if self.source.child.is_group() {
            self.source.step(cursor);
        } else {
            self.value = self.source.element(cursor);
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[inline]
    pub fn finish<Outer>(
        mut self,
        peel: Peel<Outer, T>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        match self.source.end_run(cursor).map(|(value, _)| value).or(self.value) {
            Some(value) => Some((peel.wrap)(value)),
            None => peel.when_absent(self.source.child.presence),
        }
    }
}

/// The slot of a `multiple` parameter. `T` is what is read, and `S` makes an item of it.
pub struct Many<'x, 'de, T, R, L, Builder, Item, F, S> {
    source: Source<'x, 'de, T, R>,
    fill: PhantomData<(F, L, Item)>,
    split: S,
    builder: Builder,
    /// Whether there is an item, or a wrapper for some.
    is_present: bool,
    /// For a set or a map: the place of each item.
    places: Vec<At>,
}

impl<'x, 'de, T, R, L, Builder, Item, F, S> Many<'x, 'de, T, R, L, Builder, Item, F, S>
where
    R: Read<'de, T>,
    F: Fill<L, Builder, Item>,
    S: Fn(T) -> Item,
{
    #[inline]
    #[must_use]
    pub fn new(
        reader: &Reader<'x, 'de, T, R>,
        child: &'static Child,
        _: Filler<L, Builder, Item, F>,
        split: S,
    ) -> Self {
        let (source, builder) = (Source::new(reader, child), F::builder());
        Self { source, fill: PhantomData, split, builder, is_present: false, places: Vec::new() }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(&mut self, cursor: &mut Cursor<'_, 'de>, is_wrapper: bool) {
        self.is_present = is_wrapper;
        self.source.start(cursor);
    }

    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if self.source.child.is_group() {
            if cursor.is_next_run() {
                self.end_run(cursor);
            }
            return self.source.step(cursor);
        }
        let start = if F::UNIQUE { cursor.item_start() } else { Start::default() };
        if let Some(value) = self.source.element(cursor) {
            self.add(value, start, cursor);
        }
    }

    #[inline(always)]
    fn end_run(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if let Some((value, at)) = self.source.end_run(cursor) {
            self.add(value, at, cursor);
        }
    }

    #[inline(always)]
    fn add(&mut self, value: T, start: Start, cursor: &mut Cursor<'_, 'de>) {
        self.is_present = true;
        match F::add(&mut self.builder, (self.split)(value)) {
            Ok(()) if F::UNIQUE => self.places.push(start.at),
            Ok(()) => {}
            Err(Repeated { first }) => cursor.repeated_item(start, self.places.get(first).copied()),
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[inline]
    pub fn finish<Outer>(
        mut self,
        peel: Peel<Outer, L>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        self.end_run(cursor);
        let presence = self.source.child.presence;
        if !self.is_present && presence != Presence::Required {
            return peel.when_absent(presence);
        }
        match F::finish(self.builder) {
            Some(collection) => Some((peel.wrap)(collection)),
            // The bounds cover a fixed length, so the lack has been reported.
            None if F::IS_FIXED => None,
            None => cursor.unsuitable("items"),
        }
    }
}

impl Cursor<'_, '_> {
    #[inline]
    fn item_start(&mut self) -> Start {
        Start { at: self.events.event.name.at, keys: self.keys.get_mut().len() }
    }

    #[cold]
    fn repeated_item(&mut self, start: Start, first: Option<At>) {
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
