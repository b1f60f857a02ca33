use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use smallvec::{Array, SmallVec};

use super::{Converter, Formatter, Output, Text};
use crate::chars;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Draft, Invalid, Kind};
use crate::value::refusal::counted;
use crate::value::{Collection, FromText, Repeated, ToText};

/// Reads any [`Collection`] of values that are separated by white space.
///
/// Each bad item is reported at its own place, as is an item that a set holds already. An array
/// needs exactly its number of items. Writing fails for an item that is empty or holds white space.
///
/// ```
/// use xmlbind::{bind, convert::List};
///
/// bind! { <server => Server(attribute ports: Vec<u16> with List)> }
///
/// let server: Server = xmlbind::from_str(r#"<server ports="80 443"/>"#)?;
/// assert_eq!(server.ports(), [80, 443]);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct List;

impl<C: Collection<Item: FromText<'static>>> Converter<C> for List {
    fn parse(text: Text<'_>) -> Result<C, Invalid> {
        let mut builder = C::Builder::default();
        let mut taken: Vec<&str> = Vec::new();
        let mut drafts: Vec<Draft> = Vec::new();
        let mut count = 0;
        // A form feed would part items too, but XML allows none.
        for item in text.as_str().split_ascii_whitespace() {
            count += 1;
            match text.part(item).value().map(|value| C::add(&mut builder, value)) {
                Ok(Ok(())) => {
                    if C::UNIQUE {
                        taken.push(item);
                    }
                    continue;
                }
                Ok(Err(Repeated { first })) => {
                    drafts.push(repeated(text.part(item), taken.get(first).copied()));
                }
                Err(reason) => drafts.extend(bad_item(text.part(item), reason)),
            }
            // One more than the limit lets the report say that there were more.
            if drafts.len() > text.around.max_errors() {
                break;
            }
        }
        if !drafts.is_empty() {
            return Err(Invalid::placed(drafts));
        }
        let collection = C::LEN.is_none_or(|len| len == count).then(|| C::finish(builder));
        collection.flatten().ok_or_else(|| wrong_count(C::LEN, count))
    }
}

#[cold]
fn bad_item(item: Text<'_>, mut reason: Invalid) -> Vec<Draft> {
    if item.contains([',', ';']) {
        reason = reason.with_help("the items of this list are separated by white space alone");
    }
    reason.into_drafts(Kind::InvalidValue, item.span(), |message| message)
}

#[cold]
fn repeated(item: Text<'_>, first: Option<&str>) -> Draft {
    let first = first.map(|first| item.part(first).span()).unwrap_or_default();
    Draft::new(Kind::Duplicate, format!("duplicate item {} in the list", quoted(&item)))
        .label(item.span(), "repeated here")
        .label(first, "first given here")
        .help("remove one of the two")
}

#[cold]
fn wrong_count(expected: Option<usize>, found: usize) -> Invalid {
    let found = counted(found, "item");
    match expected {
        Some(len) => {
            Invalid::new(format_args!("expected a list of {}, found {found}", counted(len, "item")))
        }
        None => Invalid::new(format_args!("a list of {found} is not allowed here")),
    }
    .with_label(found)
}

impl List {
    /// Writes `items` with a space between each two. With it, a collection of your own implements
    /// [`Formatter`] for `List` in one line.
    ///
    /// # Errors
    ///
    /// If an item cannot be written, is empty or holds white space.
    pub fn format_items<'a, T: ToText + ?Sized + 'a>(
        items: impl IntoIterator<Item = &'a T>,
        out: &mut Output<'_>,
    ) -> Result<(), Invalid> {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                out.push_str(" ");
            }
            let start = out.text.len();
            item.format(out)?;
            let text = &out.text[start..];
            if text.is_empty() || text.bytes().any(chars::is_space) {
                return Err(unwritable(index, text));
            }
        }
        Ok(())
    }
}

#[cold]
fn unwritable(index: usize, text: &str) -> Invalid {
    let number = index + 1;
    Invalid::new(if text.is_empty() {
        format!("item {number} of the list is empty, so reading would miss it")
    } else {
        format!("item {number} of the list, {}, holds white space, which parts items", quoted(text))
    })
}

// One implementation for all that `&C` iterates would leave out `Rc<[T]>` and `Arc<[T]>`.
macro_rules! write_lists {
    ($([$($generics:tt)*] $collection:ty;)*) => {$(
        impl<T, $($generics)*> Formatter<$collection> for List
        where
            T: FromText<'static> + ToText,
        {
            fn format(items: &$collection, out: &mut Output<'_>) -> Result<(), Invalid> {
                Self::format_items(items.iter(), out)
            }
        }
    )*};
}

write_lists! {
    [] Vec<T>;
    [] VecDeque<T>;
    [] LinkedList<T>;
    [] Box<[T]>;
    [] Rc<[T]>;
    [] Arc<[T]>;
    [const N: usize] [T; N];
    [A: Array<Item = T>] SmallVec<A>;
}

impl<T: FromText<'static> + ToText + Ord> Formatter<BTreeSet<T>> for List {
    fn format(items: &BTreeSet<T>, out: &mut Output<'_>) -> Result<(), Invalid> {
        Self::format_items(items, out)
    }
}

impl<T, S> Formatter<HashSet<T, S>> for List
where
    T: FromText<'static> + ToText + Eq + Hash,
    S: BuildHasher + Default,
{
    fn format(items: &HashSet<T, S>, out: &mut Output<'_>) -> Result<(), Invalid> {
        Self::format_items(items, out)
    }
}
