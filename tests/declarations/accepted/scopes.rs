//! Where a block may stand, and what it may see from there.

use super::both_ways;

#[no_implicit_prelude]
mod bare {
    #[derive(::std::fmt::Debug, ::std::cmp::PartialEq, ::std::cmp::Eq)]
    pub struct Even(u8);

    impl Even {
        const fn new(half: u8) -> ::std::result::Result<Self, &'static str> {
            if half < 128 {
                ::std::result::Result::Ok(Self(half))
            } else {
                ::std::result::Result::Err("too big")
            }
        }

        pub const fn half(&self) -> u8 {
            self.0
        }
    }

    ::xmlbind::bind! {
        #![derive(::std::fmt::Debug, ::std::cmp::PartialEq)]
        #![xml(write)]

        #[xml(version = "v", migrations = [::std::result::Result::Ok])]
        pub <all => All<T>(
            attribute title: ::std::string::String = "none",
            attribute ports: ::std::option::Option<::std::vec::Vec<u16>> with ::xmlbind::convert::List,
            attributes rest: ::std::collections::BTreeMap<::std::string::String, u8>,
            required even: Even,
            optional shape: ::std::option::Option<Shape>,
            multiple map: ::std::collections::BTreeMap<u8, T> entry Pair<T> in "map",
            multiple items: ::std::vec::Vec<Item> = ::std::vec::Vec::new(),
        )>
        <even => Even::new(attribute half: u8)?>
        pub group Pair<T>(required key: u8, required value: T)
        pub choice Item { Gap as "gap", Side(Side) as "side" }
        pub choice Shape by "kind" { Dot as "dot" }
        pub enum Side { Left, Right }
    }
}

#[test]
fn needs_no_prelude() {
    let all: bare::All<u8> = both_ways(
        r#"<all ports="1 2" x="3"><even half="4"/><shape kind="dot"/>
        <map><key>5</key><value>6</value></map><side>Left</side></all>"#,
    );
    assert_eq!((all.title(), all.ports(), all.even().half()), ("none", Some(&[1, 2][..]), 4));
    assert_eq!((all.map().get(&5), all.rest().get("x")), (Some(&6), Some(&3)));
    assert_eq!(all.items(), [bare::Item::Side(bare::Side::Left)]);
}

pub mod outer {
    pub mod inner {
        xmlbind::bind! {
            #![derive(Debug, PartialEq)]
            #![xml(write)]

            pub <house => House(
                required door: Door,
                required safe: Safe,
                required part: Part,
                multiple locks: std::collections::BTreeMap<u8, Safe> entry Lock in "locks",
            )>
            pub(crate) <door => Door(attribute wide: bool)>
            pub(super) <roof => Roof()>
            pub choice Part { Safe(Safe), Roof(Roof) }
            pub group Lock(required key: u8, required safe: Safe)
            <safe => Safe(attribute code: u8 = 0)>
        }
    }
}

#[test]
fn public_types_hold_less_public_ones_from_other_modules() {
    xmlbind::bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <street => Street(multiple houses: Vec<outer::inner::House>)>
    }
    let street: Street =
        both_ways(r#"<street><house><door wide="1"/><safe/><roof/></house></street>"#);
    assert!(matches!(street.houses(), [house] if house.door().wide()));
}

#[derive(Debug, PartialEq)]
struct Outside(u8);

impl Outside {
    const fn new(value: u8) -> Self {
        Self(value)
    }
}

#[test]
fn a_block_in_a_function_binds_a_type_from_outside() {
    xmlbind::bind! { <outside => Outside::new(text value: u8)> }
    assert_eq!(xmlbind::from_str::<Outside>("<outside>1</outside>").unwrap(), Outside(1));
}

type Maybe<T> = Option<T>;
type Many<T> = Vec<T>;
type Far<T> = Box<T>;
type Count = Option<u8>;

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <link => Link(
        attribute count: Count,
        attribute size: Maybe<u8>,
        multiple tag: Maybe<Many<u8>> in "tags",
        optional next: Maybe<Far<Link>>,
    )>
}

#[test]
fn an_alias_binds_like_its_type() {
    let link: Link = both_ways(r#"<link size="1"><link><tags/></link></link>"#);
    let last = Link::new(None, None, Some(Vec::new()), None);
    assert_eq!(link, Link::new(None, Some(1), None, Some(Box::new(last))));
}

xmlbind::bind! {}

xmlbind::bind! {
    <unused => Unused(attribute a: bool, attribute b: bool, attribute c: bool, attribute d: bool)>
    <big => Big(multiple big_a: [u64; 64], required big_b: u8, required big_c: u8)>
    choice UnusedChoice { ItemBig(Big), ItemSmall(u8), ItemNone }
    enum UnusedEnum { Only }
    group UnusedGroup()
}
