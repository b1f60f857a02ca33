//! Slots, which hold the children of one parameter until the constructor is called.
//!
//! Generated code names the traits of a parameter's type only through [`item`] and [`list`]. A type
//! that lacks them is then one compile error, however many places use it.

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

/// How to read a `T` from a child.
pub struct Reader<'x, 'de, T> {
    pub term: Term,
    pub keeps_space: bool,
    pub read: fn(&mut Cursor<'_, 'de>, Reading) -> Option<T>,
    begin: fn(&mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, T>>,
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
    add: fn(&mut Builder, Item) -> Result<(), Repeated>,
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

/// Reads the elements, or the runs of a group, that one parameter takes.
struct Source<'x, 'de, T> {
    child: &'static Child,
    read: fn(&mut Cursor<'_, 'de>, Reading) -> Option<T>,
    begin: fn(&mut Cursor<'_, 'de>) -> Option<Partial<'x, 'de, T>>,
    /// The run that is open, and where it began.
    run: Option<(Partial<'x, 'de, T>, At)>,
}

impl<'x, 'de, T> Source<'x, 'de, T> {
    #[inline]
    fn new(reader: &Reader<'x, 'de, T>, child: &'static Child) -> Self {
        Self { child, read: reader.read, begin: reader.begin, run: None }
    }

    #[inline]
    fn is_group(&self) -> bool {
        matches!(self.child.term, Term::Group(_))
    }

    fn begin_run(&mut self, cursor: &mut Cursor<'_, 'de>) {
        self.run = (self.begin)(cursor).map(|run| (run, cursor.events.event.name.at));
    }

    #[inline]
    fn start(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if self.is_group() && cursor.begins_at_once(self.child) {
            self.begin_run(cursor);
        }
    }

    #[inline]
    fn element(&mut self, cursor: &mut Cursor<'_, 'de>) -> Option<T> {
        if cursor.passes_over(self.child) { None } else { (self.read)(cursor, self.child.reading) }
    }

    /// Hands the child to the group. If it begins another run, that finishes the last one.
    #[cold]
    fn step(&mut self, cursor: &mut Cursor<'_, 'de>) -> Option<(T, At)> {
        let step = cursor.next_step();
        let mut finished = None;
        if step.begins_group {
            finished = self.end_run(cursor);
            self.begin_run(cursor);
        }
        if let Some((run, _)) = &mut self.run {
            run.take(cursor, step.index);
        }
        finished
    }

    #[inline]
    fn end_run(&mut self, cursor: &mut Cursor<'_, 'de>) -> Option<(T, At)> {
        let (run, at) = self.run.take()?;
        Some((run.finish(cursor)?, at))
    }
}

/// The slot of a `required` or `optional` parameter.
pub struct Single<'x, 'de, T> {
    source: Source<'x, 'de, T>,
    value: Option<T>,
}

impl<'x, 'de, T> Single<'x, 'de, T> {
    #[inline]
    #[must_use]
    pub fn new(reader: &Reader<'x, 'de, T>, child: &'static Child) -> Self {
        Self { source: Source::new(reader, child), value: None }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(&mut self, cursor: &mut Cursor<'_, 'de>) {
        self.source.start(cursor);
    }

    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor<'_, 'de>) {
        if self.source.is_group() {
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

/// The slot of a `multiple` parameter. `T` is what is read, and `split` makes an item of it.
pub struct Many<'x, 'de, T, L, Builder, Item> {
    source: Source<'x, 'de, T>,
    filler: Filler<L, Builder, Item>,
    split: fn(T) -> Item,
    builder: Builder,
    /// Whether there is an item, or a wrapper for some.
    is_present: bool,
    /// For a set or a map: the place of each item.
    places: Vec<At>,
}

impl<'x, 'de, T, L, Builder, Item> Many<'x, 'de, T, L, Builder, Item> {
    #[inline]
    #[must_use]
    pub fn new(
        reader: &Reader<'x, 'de, T>,
        child: &'static Child,
        filler: Filler<L, Builder, Item>,
        split: fn(T) -> Item,
    ) -> Self {
        let builder = (filler.new)();
        Self {
            source: Source::new(reader, child),
            filler,
            split,
            builder,
            is_present: false,
            places: Vec::new(),
        }
    }

    /// To be called at the start tag of the element, or wrapper, that holds the parameter.
    #[inline]
    pub fn start(&mut self, cursor: &mut Cursor<'_, 'de>, is_wrapper: bool) {
        self.is_present = is_wrapper;
        self.source.start(cursor);
    }

    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor<'_, 'de>) {
        let at = cursor.events.event.name.at;
        if self.source.is_group() {
            if let Some((value, at)) = self.source.step(cursor) {
                self.add(value, at, cursor);
            }
        } else if let Some(value) = self.source.element(cursor) {
            self.add(value, at, cursor);
        }
    }

    #[inline]
    fn add(&mut self, value: T, at: At, cursor: &mut Cursor<'_, 'de>) {
        self.is_present = true;
        match (self.filler.add)(&mut self.builder, (self.split)(value)) {
            Ok(()) if self.filler.is_unique => self.places.push(at),
            Ok(()) => {}
            Err(Repeated { first }) => cursor.repeated_item(at, self.places.get(first).copied()),
        }
    }

    /// Gives `None` after a mistake, and also where a default is to be used.
    #[inline]
    pub fn finish<Outer>(
        mut self,
        peel: Peel<Outer, L>,
        cursor: &mut Cursor<'_, 'de>,
    ) -> Option<Outer> {
        if let Some((value, at)) = self.source.end_run(cursor) {
            self.add(value, at, cursor);
        }
        let presence = self.source.child.presence;
        if !self.is_present && presence != Presence::Required {
            return peel.when_absent(presence);
        }
        match (self.filler.finish)(self.builder) {
            Some(collection) => Some((peel.wrap)(collection)),
            // The bounds cover a fixed length, so the lack has been reported.
            None if self.filler.len.is_some() => None,
            None => cursor.unsuitable("items"),
        }
    }
}

impl Cursor<'_, '_> {
    #[cold]
    fn repeated_item(&mut self, at: At, first: Option<At>) {
        let span = self.events.span(at);
        let name = self.events.written(span).map_or_else(|| "element".to_owned(), tag);
        let draft = Draft::new(
            Kind::Duplicate,
            format!("this {name} repeats the key or value of an earlier one"),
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
