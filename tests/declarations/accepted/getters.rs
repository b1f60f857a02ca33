//! The types that getters return.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::num::{NonZero, NonZeroU8};
use std::sync::Arc;

type Text = String;

xmlbind::bind! {
    <all => All<'a>(
        attribute number: i64,
        attribute flag: bool,
        attribute non_zero: NonZeroU8,
        attribute generic: NonZero<u16>,
        attribute letter: char,
        attribute string: String,
        attribute cow: Cow<'a, str>,
        attribute shared: Arc<str>,
        attribute alias: Text,
        attribute maybe: Option<String>,
        multiple vec: Vec<u8>,
        multiple boxed: Box<[u8]>,
        multiple deque: VecDeque<u8>,
        multiple array: [u8; 1],
    )>
}

#[test]
fn getters_read_naturally() {
    let xml = r#"<all number="1" flag="1" non_zero="2" generic="3" letter="l" string="s" cow="c"
        shared="h" alias="a" maybe="m"><vec>4</vec><boxed>5</boxed><deque>6</deque><array>7</array></all>"#;
    let all: All<'_> = xmlbind::from_str(xml).unwrap();
    let copied: (i64, bool, u8, u16) =
        (all.number(), all.flag(), all.non_zero().get(), all.generic().get());
    assert_eq!(copied, (1, true, 2, 3));
    // A function pointer has no coercion that could hide the exact type.
    let strings: [for<'s> fn(&'s All<'static>) -> &'s str; 3] =
        [All::string, All::cow, All::shared];
    assert_eq!(strings.map(|getter| getter(&all)), ["s", "c", "h"]);
    let slices: [for<'s> fn(&'s All<'static>) -> &'s [u8]; 2] = [All::vec, All::boxed];
    assert_eq!(slices.map(|getter| getter(&all)), [[4], [5]]);
    let others: (char, &String, Option<&str>) = (all.letter(), all.alias(), all.maybe());
    assert_eq!(others, ('l', &"a".to_owned(), Some("m")));
    assert_eq!((all.deque(), all.array()), (&VecDeque::from([6]), &[7]));
}

#[test]
fn getters_copy_what_is_small_and_see_through_an_option() {
    xmlbind::bind! {

        #![derive(Debug, Clone, PartialEq)]
        <a => Natural<'a>(
            attribute note: Option<String>,
            attribute cow: Option<Cow<'a, str>>,
            attribute port: Option<u16>,
            attribute letter: char,
            attribute side: Side,
            attribute back: Option<Side>,
            attribute word: Option<Word>,
            multiple n: Option<Vec<u8>> in "list",
        )>

        #[derive(Copy)]
        enum Side { Left }
        enum Word { Yes }
    }
    let xml = r#"<a note="n" cow="c" port="1" letter="l" side="Left" back="Left" word="Yes">
        <list><n>2</n></list></a>"#;
    let all: Natural<'_> = xmlbind::from_str(xml).unwrap();
    assert_eq!((all.note(), all.cow(), all.n()), (Some("n"), Some("c"), Some(&[2][..])));
    assert_eq!((all.port(), all.letter()), (Some(1), 'l'));
    assert_eq!(
        (all.side(), all.back(), all.word()),
        (Side::Left, Some(Side::Left), Some(&Word::Yes))
    );
}
