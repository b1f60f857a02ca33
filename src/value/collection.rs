use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::collections::{btree_map, hash_map};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use smallvec::{Array, SmallVec};

/// A collection that a `multiple` parameter or the [`List`](crate::convert::List) converter fills.
///
/// To be written, it also needs a method `iter()`.
///
/// ```
/// use xmlbind::{Collection, Repeated, bind};
///
/// struct Total(u64);
///
/// impl Collection for Total {
///     type Item = u32;
///     type Builder = u64;
///
///     fn add(sum: &mut u64, item: u32) -> Result<(), Repeated> {
///         *sum += u64::from(item);
///         Ok(())
///     }
///
///     fn finish(sum: u64) -> Option<Self> {
///         Some(Total(sum))
///     }
/// }
///
/// bind! { <bill => Bill(multiple cost: Total)> }
///
/// let bill: Bill = xmlbind::from_str("<bill><cost>4</cost><cost>5</cost></bill>")?;
/// assert_eq!(bill.cost().0, 9);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection",
    label = "`multiple` needs a collection, such as `Vec<{Self}>`",
    note = "for a single child, write `required` or `optional`"
)]
pub trait Collection: Sized {
    /// What it holds. For a map, that is a pair of key and value.
    type Item;

    /// Holds the items while they are read.
    type Builder: Default;

    /// The number of items, if the type fixes it as an array does.
    const LEN: Option<usize> = None;

    /// Whether [`add`](Self::add) may refuse an item. If so, the place of each item is kept, so
    /// that a report can show both.
    const UNIQUE: bool = false;

    /// Whether the order of the items is part of the value. If it is not, as in a set,
    /// [`Document::update`](crate::Document::update) leaves them in the file's order.
    const ORDERED: bool = true;

    /// Adds the next item.
    ///
    /// # Errors
    ///
    /// If the item, or its key, is there already.
    fn add(builder: &mut Self::Builder, item: Self::Item) -> Result<(), Repeated>;

    /// Makes the collection, or `None` if the number of items does not suit it.
    fn finish(builder: Self::Builder) -> Option<Self>;
}

/// Says that a [`Collection`] holds an item already.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the item repeats item {}", .first + 1)]
pub struct Repeated {
    /// Which of the items taken so far it repeats, counted from 0.
    pub first: usize,
}

/// With the growing apart, the item is moved only once.
#[inline(always)]
fn push<T>(items: &mut Vec<T>, item: T) {
    if items.len() < items.capacity() { items.push(item) } else { grow_and_push(items, item) }
}

/// To make the first room directly is quicker than to grow from none. For small items it is twice the
/// usual four, which takes few bytes and spares many lists a reallocation.
#[inline(never)]
fn grow_and_push<T>(items: &mut Vec<T>, item: T) {
    if const { size_of::<T>() <= 256 } && items.capacity() == 0 {
        let mut first =
            Vec::with_capacity(if size_of::<T>() <= size_of::<String>() { 8 } else { 4 });
        first.push(item);
        *items = first;
    } else {
        items.push(item);
    }
}

/// For each collection that takes any item: its builder, and the function that adds one to that.
macro_rules! sequences {
    ($([$($generics:tt)*] $collection:ty: $builder:ty, $push:path;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Collection for $collection {
            type Item = T;
            type Builder = $builder;

            #[inline]
            fn add(items: &mut $builder, item: T) -> Result<(), Repeated> {
                $push(items, item);
                Ok(())
            }

            #[inline]
            fn finish(items: $builder) -> Option<Self> {
                Some(items.into())
            }
        }
    )*};
}

sequences! {
    [T] Vec<T>: Vec<T>, push;
    [T] VecDeque<T>: Vec<T>, push;
    [T] Box<[T]>: Vec<T>, push;
    [T] Rc<[T]>: Vec<T>, push;
    [T] Arc<[T]>: Vec<T>, push;
    [T] LinkedList<T>: Self, Self::push_back;
    [T, A: Array<Item = T>] SmallVec<A>: Self, Self::push;
}

#[diagnostic::do_not_recommend]
impl<T, const N: usize> Collection for [T; N] {
    type Item = T;
    type Builder = Vec<T>;
    const LEN: Option<usize> = Some(N);

    fn add(items: &mut Vec<T>, item: T) -> Result<(), Repeated> {
        Vec::add(items, item)
    }

    fn finish(items: Vec<T>) -> Option<Self> {
        items.try_into().ok()
    }
}

/// A map and its set. Their builders keep the number of each item, to tell which one is repeated.
macro_rules! keyed {
    ($module:ident, $map:ident, $set:ident, [$($key:tt)*] $(, $hasher:ident)?) => {
        #[diagnostic::do_not_recommend]
        impl<K: $($key)*, V $(, $hasher: BuildHasher + Default)?> Collection
            for $map<K, V $(, $hasher)?>
        {
            type Item = (K, V);
            type Builder = $map<K, (usize, V) $(, $hasher)?>;
            const UNIQUE: bool = true;
            const ORDERED: bool = false;

            fn add(items: &mut Self::Builder, (key, value): (K, V)) -> Result<(), Repeated> {
                let number = items.len();
                match items.entry(key) {
                    $module::Entry::Occupied(held) => Err(Repeated { first: held.get().0 }),
                    $module::Entry::Vacant(place) => {
                        place.insert((number, value));
                        Ok(())
                    }
                }
            }

            fn finish(items: Self::Builder) -> Option<Self> {
                Some(items.into_iter().map(|(key, (_, value))| (key, value)).collect())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<K: $($key)* $(, $hasher: BuildHasher + Default)?> Collection for $set<K $(, $hasher)?> {
            type Item = K;
            type Builder = $map<K, (usize, ()) $(, $hasher)?>;
            const UNIQUE: bool = true;
            const ORDERED: bool = false;

            fn add(items: &mut Self::Builder, item: K) -> Result<(), Repeated> {
                <$map<K, () $(, $hasher)?>>::add(items, (item, ()))
            }

            fn finish(items: Self::Builder) -> Option<Self> {
                Some(items.into_keys().collect())
            }
        }
    };
}

keyed!(btree_map, BTreeMap, BTreeSet, [Ord]);
keyed!(hash_map, HashMap, HashSet, [Eq + Hash], S);
