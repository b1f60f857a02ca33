//! Blocks that a user's macro writes.

use super::both_ways;

macro_rules! record {
    (
        $(#[$meta:meta])* $vis:vis $name:ident $element:literal in $namespace:literal
        { $($kind:ident $field:ident: $ty:ty $(= $default:expr)?),* }
    ) => {
        xmlbind::bind! {
            $(#[$meta])*
            #[xml(write, namespace = $namespace)]
            $vis <$element => $name($($kind $field: $ty $(= $default)?),*)>
        }
    };
}

record! {
    /// Has a comment.
    #[derive(Debug, PartialEq)]
    pub Dashed "a-b" in "urn:example:a" {
        attribute title: String = "none",
        attribute step: i8 = -1,
        optional size: Option<u8>,
        multiple plain: Vec<Plain>
    }
}
record!(#[derive(Debug, PartialEq)] Plain "plain" in "" { text value: u8 });

#[test]
fn fragments_stand_for_names_types_and_defaults() {
    let read: Dashed =
        both_ways(r#"<a-b xmlns="urn:example:a"><size>2</size><plain xmlns="">3</plain></a-b>"#);
    assert_eq!((read.title(), read.step(), read.size()), ("none", -1, Some(2)));
    assert_eq!(read.plain(), [Plain::new(3)]);
}

#[derive(Debug, PartialEq)]
pub struct Sum<'a>(Vec<u8>, std::borrow::Cow<'a, str>);

#[derive(Debug, PartialEq)]
pub struct Flag;

impl<'a> Sum<'a> {
    const fn of(terms: Vec<u8>, unit: std::borrow::Cow<'a, str>) -> Self {
        Self(terms, unit)
    }
}

impl Flag {
    const fn new() -> Self {
        Self
    }
}

macro_rules! own {
    ($ty:ty, $function:ident, $life:lifetime, $least:literal, $with:path, $wrapper:expr, $option:meta) => {
        xmlbind::bind! {
            <flag => $ty::new()>
            #[xml($option)]
            <sum => self::Sum<$life>::$function(
                multiple($least..) term: Vec<u8> with $with in $wrapper,
                attribute unit: std::borrow::Cow<$life, str>,
            )>
        }
    };
}

own!(Flag, of, 'a, 1, xmlbind::convert::Parse, "terms", trim);

#[test]
fn fragments_stand_for_constructors_bounds_and_clauses() {
    let xml = r#"<sum unit=" m "><terms><term>1</term></terms></sum>"#;
    assert_eq!(xmlbind::from_str::<Sum<'_>>(xml).unwrap(), Sum(vec![1], "m".into()));
    assert_eq!(xmlbind::from_str::<Flag>("<flag/>").unwrap(), Flag);
}

macro_rules! wide {
    ($($name:ident)*) => {
        xmlbind::bind! {
            #![derive(Debug, PartialEq)]
            #![xml(write)]
            <wide => Wide($(optional $name: Option<u8>),*)>
        }
    };
}

wide! {
    a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9
    d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9
    g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9 i0 i1 i2 i3 i4 i5 i6 i7 i8 i9
    j0 j1 j2 j3 j4 j5 j6 j7 j8 j9
}

#[test]
fn a_record_has_a_hundred_parameters() {
    let wide: Wide = both_ways("<wide><a0>1</a0><j9>2</j9></wide>");
    assert_eq!((wide.a0(), wide.e5(), wide.j9()), (Some(1), None, Some(2)));
}
