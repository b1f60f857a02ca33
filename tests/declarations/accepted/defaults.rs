//! Defaults, and the order of clauses.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use xmlbind::Spanned;
use xmlbind::convert::{List, Parse};

use super::both_ways;

const PORT: u16 = 80;
const CLOSURE: fn(u8) -> u8 = |value| value;

fn apply(function: impl Fn(u8, u8) -> u8) -> u8 {
    function(1, 2)
}

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <all => All(
        attribute path: u16 = PORT,
        attribute own: u8 = Self::OWN,
        attribute negative: f32 = -1.5,
        attribute call: Duration = Duration::from_secs(7),
        attribute closure: u8 = apply(|one, other| one.max(other).min(9)),
        attribute pointer: u8 = CLOSURE(3),
        attribute cast: u32 = 'a' as u32,
        attribute less: bool = PORT < 90,
        attribute block: u8 = { let value = 4; value + 1 },
        attribute branch: u8 = if PORT == 80 { 1 } else { 2 },
        attribute literal: String = "text",
        attribute made: String = "text".to_owned(),
        attribute spanned: Spanned<u8> = Spanned::new(6),
        attribute some: Option<u8> = Some(8),
        attribute list: Vec<u8> with List = vec![1, 2],
        optional side: Side = Side::Left,
        optional pair: Pair = Pair { key: 1, value: 2 },
        multiple map: HashMap<u8, u8> in "map" entry Pair = HashMap::<u8, u8>::from([(1, 2)]),
    )>
    enum Side { Left, Right }
    <pair => Pair(attribute key: u8, attribute value: u8)>
    <clauses => Clauses(
        multiple a: Vec<u8> as "x" in "a" with Parse,
        multiple b: Vec<u8> with Parse in "b" as "x",
        multiple c: Vec<u8> in "c" with Parse as "x" | "y" = vec![9],
        multiple d: BTreeMap<u8, u8> entry Pair as "x" in "d"
    )>
}

impl All {
    const OWN: u8 = 9;
}

#[test]
fn any_expression_is_a_default() {
    let all: All = both_ways("<all/>");
    assert_eq!((all.path(), all.own(), all.negative()), (80, 9, -1.5));
    assert_eq!((all.call().as_secs(), all.closure(), all.pointer(), all.cast()), (7, 2, 3, 97));
    assert_eq!((all.less(), all.block(), all.branch()), (true, 5, 1));
    assert_eq!((all.literal(), all.made(), **all.spanned()), ("text", "text", 6));
    assert_eq!((all.some(), all.list(), all.side()), (Some(8), &[1, 2][..], &Side::Left));
    assert_eq!((all.pair(), all.map().get(&1)), (&Pair::new(1, 2), Some(&2)));
}

#[test]
fn clauses_come_in_any_order() {
    let read: Clauses = both_ways(
        r#"<clauses><a><x>1</x></a><b><x>2</x></b><c><y>3</y></c><d><x key="4" value="5"/></d></clauses>"#,
    );
    assert_eq!(read, Clauses::new(vec![1], vec![2], vec![3], BTreeMap::from([(4, 5)])));
}
