//! Lifetimes, type parameters and constants.

use std::borrow::Cow;
use std::collections::BTreeSet;

use xmlbind::convert::Parse;
use xmlbind::{Binder, Id, Spanned, Value};

use super::both_ways;

type Maybe<T> = Option<T>;

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <cell => Cell<T>(attribute value: T)>
}

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <page => Page<T: Clone = String>(optional first: Maybe<T>, multiple items: Vec<Spanned<T>>)>
    <row => Row<T>(multiple cells: Vec<Cell<T>>)>
    <tree => Tree<T>(attribute value: T, multiple parts: Vec<Part<T>>)>
    choice Part<U> { Tree(Box<Tree<U>>), Leaf(Leaf<U>) }
    <leaf => Leaf<V>(text value: Option<V>)>
    <point => Point<T, const N: usize>(multiple axis: [T; N])>
    <set => Set<T: Ord>(multiple item: BTreeSet<T>)>
    <parsed => Parsed<T, C>(attribute value: Option<T> with Parse, required other: C)>
    <aliased => Aliased<T: Value>(attribute value: Maybe<T>)>
    group Pair<'a, T>(required key: Cow<'a, str>, required value: T)
    <tag => Tag<'a, 'b: 'a>(attribute a: Cow<'a, str>, multiple pairs: Vec<Pair<'b, u8>>)>
    <owned => Owned(attribute text: Cow<'static, str>)>
}

xmlbind::bind! {
    <keyed => Keyed<T>(attribute id: Id<T>)>
    <bag => Bag<C, K>(multiple item: C, context key: K)>
}

#[test]
fn a_parameter_is_a_value_or_a_record() {
    let page: Page = both_ways("<page><first>a</first><items>b</items></page>");
    assert_eq!(page, Page::new(Some("a".to_owned()), vec![Spanned::new("b".to_owned())]));
    let parsed: Parsed<u8, Cell<bool>> =
        both_ways(r#"<parsed value="1"><cell value="0"/></parsed>"#);
    assert_eq!(parsed, Parsed::new(Some(1), Cell::new(false)));
}

#[test]
fn needs_pass_through_other_declarations_and_cycles() {
    assert_eq!(both_ways::<Row<u8>>(r#"<row><cell value="1"/></row>"#).cells(), [Cell::new(1)]);
    let tree: Tree<u8> =
        both_ways(r#"<tree value="1"><tree value="2"><leaf>3</leaf></tree></tree>"#);
    let inner = Tree::new(2, vec![Part::Leaf(Leaf::new(Some(3)))]);
    assert_eq!(tree, Tree::new(1, vec![Part::Tree(Box::new(inner))]));
}

#[test]
fn constants_and_bounds_are_kept() {
    assert_eq!(
        both_ways::<Point<i8, 2>>("<point><axis>1</axis><axis>2</axis></point>").axis(),
        &[1, 2]
    );
    assert!(both_ways::<Set<u8>>("<set><item>1</item></set>").item().contains(&1));
    assert_eq!(both_ways::<Aliased<u8>>("<aliased/>"), Aliased::new(None));
}

#[test]
fn a_parameter_need_not_be_read() {
    struct Unbound;
    let keyed: Keyed<Unbound> = xmlbind::from_str(r#"<keyed id="a"/>"#).unwrap();
    assert_eq!(keyed.id().as_str(), "a");
    let binder = Binder::builder().context('k').build();
    let bag = binder.load_str::<Bag<Vec<u8>, char>>("<bag><item>1</item></bag>").unwrap();
    assert_eq!(bag.into_value().into_parts(), (vec![1], 'k'));
}

#[test]
fn lifetimes_borrow_from_the_input() {
    let xml = String::from(r#"<tag a="x"><key>y</key><value>1</value></tag>"#);
    let tag: Tag<'_, '_> = xmlbind::from_str(&xml).unwrap();
    assert!(xmlbind::to_string(&tag).unwrap().contains("<key>y</key>"));
    let (a, mut pairs) = tag.into_parts();
    assert!(matches!(
        (a, pairs.remove(0).into_parts()),
        (Cow::Borrowed("x"), (Cow::Borrowed("y"), 1))
    ));
    assert_eq!(both_ways::<Owned>(r#"<owned text="z"/>"#).text(), "z");
}
