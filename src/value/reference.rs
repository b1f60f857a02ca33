//! Typed keys by which one element names another.

use std::any::{TypeId, type_name};
use std::borrow::Borrow;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;

use super::advice::check_trimmed;
use super::compare::compare_by;
use super::keys::Key;
use super::text::{Output, Text};
use super::traits::{ToText, Value};
use crate::description::{Builtin, Facets, Identity, SimpleType};
use crate::diagnostic::{Invalid, Span};

/// The key of a `T`, by which a [`Ref<T>`] names it.
///
/// It is any text that is not empty, and is trimmed. Loading checks that no two ids of one `T` are
/// equal; ids of different types do not clash.
///
/// ```
/// use xmlbind::{Id, Index, Ref, bind};
///
/// bind! {
///     <team => Team(multiple people: Vec<Person>)>
///     <person => Person(attribute id: Id<Person>, attribute boss: Option<Ref<Person>>)>
/// }
///
/// let team: Team =
///     xmlbind::from_str(r#"<team><person id="bo" boss="al"/><person id="al"/></team>"#)?;
/// let people = Index::new(team.people(), Person::id);
/// let boss = team.people()[0].boss().map(|boss| &people[boss]);
/// assert_eq!(boss.map(|boss| boss.id().as_str()), Some("al"));
/// # Ok::<(), xmlbind::Error>(())
/// ```
pub struct Id<T> {
    key: Box<str>,
    // A key owns no `T`, so it is `Send` and `Sync` whatever `T` is.
    of: PhantomData<fn() -> T>,
}

/// Names the `T` that has an equal [`Id<T>`]. An [`Index`] finds that `T`.
///
/// Loading checks that the id is in the document, before or after the reference.
pub struct Ref<T> {
    key: Box<str>,
    of: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    /// A reference to the `T` that has this id.
    #[must_use]
    pub fn to_ref(&self) -> Ref<T> {
        Ref::new(self.as_str())
    }
}

// Derives would ask the same of `T`.

macro_rules! key {
    ($key:ident, compares with $other:ident, is_reference: $is_reference:literal) => {
        impl<T> $key<T> {
            /// A key with this text. One that is empty, or has white space at either end, cannot
            /// be written.
            #[must_use]
            pub fn new(key: impl Into<String>) -> Self {
                Self { key: key.into().into_boxed_str(), of: PhantomData }
            }

            /// The text of the key.
            #[must_use]
            pub fn as_str(&self) -> &str {
                &self.key
            }
        }

        impl<T: 'static> Value for $key<T> {
            #[inline]
            fn schema_type() -> SimpleType {
                let facets = Facets { min_length: Some(1), ..Facets::default() };
                let name = if $is_reference { "reference" } else { "id" };
                let simple = SimpleType::new(Builtin::Token).named(name).with_facets(facets);
                let identity = Identity { target: type_name::<T>(), is_reference: $is_reference };
                SimpleType { identity: Some(identity), ..simple }
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                if text.is_empty() { Err(empty($is_reference)) } else { Ok(Self::new(text)) }
            }

            fn parse_in_place(text: Text<'_>) -> Result<Self, Invalid> {
                let key = Self::parse(text.as_str())?;
                let of = TypeId::of::<T>();
                text.around.note_key(Key { of, text: text.as_str(), is_reference: $is_reference });
                Ok(key)
            }
        }

        impl<T: 'static> ToText for $key<T> {
            fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
                let of = TypeId::of::<T>();
                write_key(Key { of, text: self.as_str(), is_reference: $is_reference }, out)
            }
        }

        impl<T> Clone for $key<T> {
            fn clone(&self) -> Self {
                Self::new(self.as_str())
            }
        }

        compare_by!($key<T>, |it| &it.key);

        impl<T> PartialEq<$other<T>> for $key<T> {
            fn eq(&self, other: &$other<T>) -> bool {
                self.key == other.key
            }
        }

        impl<T> AsRef<str> for $key<T> {
            fn as_ref(&self) -> &str {
                &self.key
            }
        }

        impl<T> Borrow<str> for $key<T> {
            fn borrow(&self) -> &str {
                &self.key
            }
        }

        impl<T> fmt::Debug for $key<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({:?})", stringify!($key), self.key)
            }
        }

        impl<T> fmt::Display for $key<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.key)
            }
        }
    };
}

key!(Id, compares with Ref, is_reference: false);
key!(Ref, compares with Id, is_reference: true);

#[cold]
fn empty(is_reference: bool) -> Invalid {
    let reason = if is_reference { "expected the id of another element" } else { "expected an id" };
    Invalid::new(reason).with_label("empty")
}

fn write_key(key: Key<'_>, out: &mut Output<'_>) -> Result<(), Invalid> {
    if key.text.is_empty() {
        return Err(Invalid::new("an id cannot be empty"));
    }
    check_trimmed(key.text)?;
    out.keys.note(key, Span::default());
    out.push_str(key.text);
    Ok(())
}

/// Finds the `T` that a [`Ref<T>`] names, in constant time. [`Id`] has an example.
pub struct Index<'a, T> {
    items: HashMap<&'a str, &'a T>,
}

impl<'a, T> Index<'a, T> {
    /// Indexes `items` by the id that `id` gives for each.
    ///
    /// Of items with equal ids, the first is kept. One loaded document has no such items, but
    /// several together may.
    #[must_use]
    pub fn new(items: impl IntoIterator<Item = &'a T>, id: impl Fn(&'a T) -> &'a Id<T>) -> Self {
        let items = items.into_iter();
        let mut by_key = HashMap::with_capacity(items.size_hint().0);
        for item in items {
            by_key.entry(id(item).as_str()).or_insert(item);
        }
        Self { items: by_key }
    }

    /// The item that `reference` names, if it is among those indexed.
    #[must_use]
    pub fn get(&self, reference: &Ref<T>) -> Option<&'a T> {
        self.get_by_key(reference.as_str())
    }

    /// The item whose id has the text `key`.
    #[must_use]
    pub fn get_by_key(&self, key: &str) -> Option<&'a T> {
        self.items.get(key).copied()
    }

    /// The number of distinct ids.
    #[must_use]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there are no items.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}

impl<T> std::ops::Index<&Ref<T>> for Index<'_, T> {
    type Output = T;

    /// # Panics
    ///
    /// If the item is not among those indexed. [`Index::get`] returns `None` instead.
    #[track_caller]
    fn index(&self, reference: &Ref<T>) -> &T {
        match self.get(reference) {
            Some(item) => item,
            None => panic!("the index has no item with the id `{reference}`"),
        }
    }
}

impl<T> Clone for Index<'_, T> {
    fn clone(&self) -> Self {
        Self { items: self.items.clone() }
    }
}

impl<T: fmt::Debug> fmt::Debug for Index<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use std::hash::Hash;

    use super::*;
    use crate::value::testing::{error, write};

    /// Has none of the traits that its keys have.
    struct Person(Id<Person>, std::rc::Rc<u8>);

    #[test]
    fn keys_ask_nothing_of_their_type() {
        fn has_traits<K: Clone + Ord + Hash + fmt::Debug + fmt::Display + Send + Sync>(_: &K) {}
        let id = Id::<Person>::new("al");
        has_traits(&id);
        has_traits(&id.to_ref());
        assert_eq!(id, Ref::new("al"));
        assert_ne!(Ref::new("bo"), id);
        assert_eq!(format!("{id} {:?}", id.to_ref()), r#"al Ref("al")"#);
    }

    #[test]
    fn a_key_is_never_empty() {
        assert_eq!(error::<Id<Person>>(" "), "expected an id [empty]");
        assert_eq!(write(&Ref::<Person>::new("")).unwrap_err(), "an id cannot be empty");
        assert!(write(&Id::<Person>::new(" al")).is_err());
    }

    #[test]
    fn an_index_keeps_the_first_of_equal_ids() {
        let people = [("al", 1), ("bo", 2), ("al", 3)].map(|(id, n)| Person(Id::new(id), n.into()));
        let index = Index::new(&people, |person| &person.0);
        assert_eq!((index.len(), index.is_empty()), (2, false));
        assert_eq!(*index[&Ref::new("al")].1, 1);
        assert_eq!(index.get_by_key("bo").map(|person| *person.1), Some(2));
        assert!(index.get(&Ref::new("cy")).is_none());
    }
}
