use std::collections::HashSet;

use xmlbind::convert::List;
use xmlbind::{Binder, Position, Spanned, bind};

use crate::support::binding::{bound, marks};
use crate::support::common::PARSERS;

bind! {
    #![derive(Debug, PartialEq)]

    <doc => Doc(
        attribute id: Spanned<u8>,
        attribute title: Option<Spanned<String>>,
        required size: Spanned<Size>,
        multiple n: Vec<Spanned<u8>>,
        multiple s: Vec<Spanned<String>>,
        optional list: Option<Vec<Spanned<u8>>> with List,
        multiple pairs: Vec<Spanned<Pair>>,
    )>
    <size => Size(text amount: Spanned<u8>)>
    group Pair(required k: u8, required v: u8)
}

fn place<T>(value: &Spanned<T>) -> Position {
    assert_eq!(
        value.span().position(),
        Some(Position { line: value.line(), column: value.column() })
    );
    value.span().position().unwrap()
}

fn places(doc: &Doc) -> Vec<Position> {
    let mut all = vec![place(&doc.id)];
    all.extend(doc.title.iter().map(place));
    all.extend([place(&doc.size), place(&doc.size.amount)]);
    all.extend(doc.n.iter().map(place));
    all.extend(doc.s.iter().map(place));
    all.extend(doc.list.iter().flatten().map(place));
    all.extend(doc.pairs.iter().map(place));
    all
}

/// Comparing values would not do, as they compare without their places.
#[track_caller]
fn assert_places(marked: &str) {
    let xml = marked.replace('^', "");
    for parser in PARSERS {
        let binder = Binder::builder().parser(parser).build();
        for loaded in [binder.load_str::<Doc>(&xml), binder.load_reader(xml.as_bytes())] {
            assert_eq!(places(loaded.unwrap().value()), marks(marked), "{parser:?}");
        }
    }
}

#[test]
fn an_element_stands_at_its_name_and_a_value_at_its_first_character() {
    assert_places(
        "<doc id=' ^1' title='^ t'>\n  <^size>\n ^2</size>\n<n>^3</n><n><!--c--> ^4</n></doc>",
    );
}

#[test]
fn a_string_begins_with_its_white_space_and_an_empty_one_stands_at_its_element() {
    assert_places(
        "<doc id='^1'><^size>^2</size><s>^ a</s><^s/><^s></s><s><![CDATA[^b]]></s></doc>",
    );
}

#[test]
fn the_items_of_a_list_and_the_runs_of_a_group_have_their_own_places() {
    assert_places(
        "<doc id='^1'><^size>^2</size><list>^3\n ^&#52; ^5</list><^k>1</k><v>2</v>\n<^k>1</k><v>2</v></doc>",
    );
}

#[test]
fn places_count_characters_and_every_sort_of_line_end() {
    assert_places(
        "\u{feff}<doc id='^1' title='^東京😀'><^size>\r\n^2</size>\r<n>^3</n>\n\t<n>^4</n></doc>",
    );
}

#[test]
fn a_place_is_invisible_to_comparing_and_hashing() {
    let doc: Doc = bound("<doc id='1'><size>1</size><n>7</n><n>7</n></doc>");
    assert_eq!(doc.n[0], Spanned::new(7));
    assert_eq!(doc.n.iter().collect::<HashSet<_>>().len(), 1);
    assert_eq!(*doc.n[1] + 1, 8);
}
