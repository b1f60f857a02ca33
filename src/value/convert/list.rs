use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use smallvec::{Array, SmallVec};

use crate::chars;
use crate::description::{Facets, SimpleType};
use crate::diagnostic::wording::{counted, quoted_value};
use crate::diagnostic::{Draft, Invalid, Kind, Span};
use crate::value::Spelling;
use crate::value::lexical::items::Items;
use crate::value::traits::{Converter, Formatter};
use crate::value::{AsText, Collection, FromText, Output, PaddedStr, Repeated, Text, ToText};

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
    const SPELLING: Spelling = Spelling::Usual;

    fn parse(text: Text<'_>) -> Result<C, Invalid> {
        let mut builder = C::Builder::default();
        let mut taken: Vec<&str> = Vec::new();
        let mut drafts: Vec<Draft> = Vec::new();
        let mut count = 0;
        // A form feed would separate items too, but XML allows none.
        for at in Items::of(text.as_str()) {
            count += 1;
            let usual = C::Item::from_short(PaddedStr::within(text.as_str(), at.start, at.end));
            let item = || &text.as_str()[at.clone()];
            // An item needs no trimming.
            let value = usual.map_or_else(|| C::Item::from_text(text.part(item()), None), Ok);
            match value.map(|value| C::add(&mut builder, value)) {
                Ok(Ok(())) => {
                    if C::UNIQUE {
                        taken.push(item());
                    }
                    continue;
                }
                Ok(Err(Repeated { first })) => {
                    drafts.push(repeated(text.part(item()), taken.get(first).copied()));
                }
                Err(reason) => drafts.extend(bad_item(text.part(item()), reason)),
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

    fn schema_type() -> SimpleType {
        let lengths = Facets { min_length: C::LEN, max_length: C::LEN, ..Facets::default() };
        SimpleType::list(C::Item::schema_type()).with_facets(lengths)
    }
}

#[cold]
fn bad_item(item: Text<'_>, reason: Invalid) -> Vec<Draft> {
    let mut reason = item.around.refuse(item.as_str(), reason);
    if item.contains([',', ';']) {
        reason = reason
            .uncertain()
            .with_help("the items of this list are separated by white space alone");
    }
    // It has its place, and to ask for that again would read the list from its start.
    reason.into_drafts(Kind::InvalidValue, Span::default(), |message| message)
}

#[cold]
fn repeated(item: Text<'_>, first: Option<&str>) -> Draft {
    let first = first.map(|first| item.part(first).span()).unwrap_or_default();
    Draft::new(Kind::Duplicate, format!("duplicate item {} in the list", quoted_value(&item)))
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
    pub fn format_items<'a, T: AsText + ?Sized + 'a>(
        items: impl IntoIterator<Item = &'a T>,
        out: &mut Output<'_>,
    ) -> Result<(), Invalid> {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                out.push_str(" ");
            }
            let start = out.text.len();
            item.value().format(out)?;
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
        format!(
            "item {number} of the list, {}, holds white space, which separates items",
            quoted_value(text)
        )
    })
}

// One implementation for all that `&C` iterates would leave out `Rc<[T]>` and `Arc<[T]>`.
macro_rules! write_lists {
    ($([$($generics:tt)*] $collection:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Formatter<$collection> for List
        where
            T: FromText<'static> + AsText,
        {
            fn format(items: &$collection, out: &mut Output<'_>) -> Result<(), Invalid> {
                Self::format_items(items.iter(), out)
            }
        }
    )*};
}

write_lists! {
    [T] Vec<T>;
    [T] VecDeque<T>;
    [T] LinkedList<T>;
    [T] Box<[T]>;
    [T] Rc<[T]>;
    [T] Arc<[T]>;
    [T, const N: usize] [T; N];
    [T, A: Array<Item = T>] SmallVec<A>;
    [T: Ord] BTreeSet<T>;
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Spanned;
    use crate::value::testing::{Alone, convert, errors, write_with};

    #[test]
    fn splits_at_xml_white_space_alone() {
        assert_eq!(convert::<List, Vec<u8>>("1 \t2\r\n3").unwrap(), [1, 2, 3]);
        assert_eq!(convert::<List, Vec<String>>("a\u{a0}b c").unwrap(), ["a\u{a0}b", "c"]);
        assert_eq!(convert::<List, Vec<u8>>("").unwrap(), [0_u8; 0]);
        let items = convert::<List, Vec<Spanned<u16>>>("80  443").unwrap();
        assert_eq!((*items[1], items[1].span().range()), (443, Some(4..7)));
    }

    #[test]
    fn points_at_each_bad_item_up_to_the_limit() {
        let reason = "expected a whole number from 0 to 255";
        let found = errors::<List, Vec<u8>>("1 x 2 300");
        assert_eq!(found, [format!("2: {reason}"), format!("6: {reason}")]);
        assert_eq!(errors::<List, Vec<u8>>(&"x ".repeat(50)).len(), Alone::MAX_ERRORS + 1);
    }

    #[test]
    fn commas_are_one_error() {
        let drafts = convert::<List, [u8; 3]>("1,2,3").unwrap_err();
        assert_eq!(drafts.len(), 1);
        assert_eq!(drafts[0].help, ["the items of this list are separated by white space alone"]);
    }

    #[test]
    fn a_repeat_in_a_set_shows_both_places() {
        let drafts = convert::<List, BTreeSet<u8>>("x 1 2 02").unwrap_err();
        assert_eq!(drafts[1].kind, Kind::Duplicate);
        let starts: Vec<usize> = drafts[1].labels.iter().map(|label| label.span.start).collect();
        assert_eq!(starts, [6, 4]);
    }

    #[test]
    fn an_array_needs_its_length() {
        assert_eq!(convert::<List, [f32; 2]>("1 .5").unwrap(), [1.0, 0.5]);
        assert_eq!(errors::<List, [u8; 3]>("1"), ["0: expected a list of 3 items, found 1 item"]);
    }

    #[test]
    fn writes_only_items_that_read_back() {
        assert_eq!(write_with::<List, Arc<[u8]>>(&[1, 2].into()).unwrap(), "1 2");
        assert_eq!(write_with::<List, _>(&BTreeSet::from([2, 1])).unwrap(), "1 2");
        assert_eq!(
            write_with::<List, _>(&["a", ""].map(String::from)).unwrap_err(),
            "item 2 of the list is empty, so reading would miss it"
        );
        assert_eq!(
            write_with::<List, _>(&vec![String::from("a b")]).unwrap_err(),
            "item 1 of the list, `a b`, holds white space, which separates items"
        );
    }
}
