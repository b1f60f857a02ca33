//! A variant is written so that reading picks it again.

use std::collections::BTreeMap;

use xmlbind::{Element, bind};

use crate::support::common::XSI;
use crate::support::tree::tree;
use crate::support::writing::{assert_refused, assert_stable, pairs, written};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <route => Route(multiple steps: Vec<Step>, optional note: Option<String>)>
    choice Step { Walk(Walk), Wait(u8) as "wait" | "pause", Stop as "stop", Ride(Ride), Other(Element) }
    choice Ride { Bus as "bus", Train(String) as "train" }
    <walk => Walk(attribute km: u8)>

    <sheet => Sheet(multiple shape: Vec<Shape>)>
    choice Shape by "kind" {
        Disc(Disc) as "disc",
        Dot as "dot",
        Label(String) as "label",
        Polygon(Polygon) as "square" | "hexagon",
        Star(Star) as "star",
        Raw(Element) as "raw",
        Plain(Disc) as "",
        Unknown(Element),
    }
    <_ => Disc(attribute r: u8, attributes rest: BTreeMap<String, String>)>
    <_ => Polygon(attribute kind: String)>
    <_ => Star(attribute kind: Option<String>)>
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, namespace = "urn:zoo", prefix(b = "urn:birds"))]

    <zoo => Zoo(multiple animal: Vec<Animal>)>
    choice Animal by "xsi:type" { Cat(u8) as "Cat", Owl as "b:Owl", Hen(Hen) as "b:Hen", Other(Element) }
    <_ => Hen(attribute kind: String as "xsi:type")>
}

fn sheet(shape: Shape) -> Sheet {
    Sheet::new(vec![shape])
}

#[test]
fn variants_by_name_keep_their_order() {
    assert_stable::<Route>(
        r#"<route><stop/><walk km="2"/><bus/><fly high="1">x</fly><wait>3</wait><train>t</train><note/></route>"#,
    );
}

#[test]
fn a_choice_may_be_the_root() {
    assert_eq!(written(&Step::Wait(3)), "<wait>3</wait>");
    assert_eq!(written(&Step::Ride(Ride::Bus)), "<bus/>");
    assert_eq!(written(&Step::Other(Element::new("fly"))), "<fly/>");
}

#[test]
fn a_catch_all_cannot_take_a_name_that_is_spoken_for() {
    let route = |name: &str| Route::new(vec![Step::Other(Element::new(name))], None);
    for name in ["walk", "pause", "bus"] {
        assert_refused(&route(name), "/route", "would not read back as this variant");
    }
    assert_refused(&route("note"), "/route", "another parameter");
    assert_eq!(written(&route("{urn:x}walk")), r#"<route><walk xmlns="urn:x"/></route>"#);
    assert!(xmlbind::to_string(&Step::Other(Element::new("stop"))).is_err());
}

#[test]
fn the_selecting_attribute_comes_first() {
    assert_stable::<Sheet>(
        r#"<sheet><shape kind="disc" r="1"/><shape kind="dot"/><shape kind="label">a</shape><shape r="2"/></sheet>"#,
    );
}

#[test]
fn a_variant_that_holds_the_attribute_writes_it_itself() {
    assert_stable::<Sheet>(
        r#"<sheet><shape kind="hexagon"/><shape kind="star"/><shape a="1" kind="raw"/><shape kind="blob"/></sheet>"#,
    );
}

#[test]
fn a_held_attribute_must_select_its_variant() {
    for shape in [
        Shape::Polygon(Polygon::new("dot".into())),
        Shape::Star(Star::new(None)),
        Shape::Raw(tree("<shape>text</shape>")),
        Shape::Unknown(tree(r#"<shape kind=" dot "/>"#)),
        Shape::Unknown(tree("<shape><a/></shape>")),
    ] {
        assert_refused(&sheet(shape), "/sheet/shape/@kind", "another variant");
    }
    let misnamed = Shape::Unknown(tree(r#"<form kind="blob"/>"#));
    assert_refused(&sheet(misnamed), "/sheet", "its place is that of `shape`");
}

#[test]
fn other_attributes_cannot_hold_the_selector() {
    for variant in [Shape::Disc, Shape::Plain] {
        let shape = variant(Disc::new(1, pairs(&[("kind", "disc")])));
        assert_refused(&sheet(shape), "/sheet/shape/@kind", "something else takes it");
    }
}

#[test]
fn a_type_is_qualified_as_its_namespace_needs() {
    let zoo = Zoo::new(vec![Animal::Cat(9), Animal::Owl]);
    assert_eq!(
        written(&zoo),
        format!(
            r#"<zoo xmlns="urn:zoo" xmlns:xsi="{XSI}" xmlns:b="urn:birds"><animal xsi:type="Cat">9</animal><animal xsi:type="b:Owl"/></zoo>"#
        )
    );
}

#[test]
fn a_type_that_is_held_as_a_string_gets_its_prefix_declared() {
    let xml = written(&Zoo::new(vec![Animal::Hen(Hen::new("fowl:Hen".into())), Animal::Owl]));
    assert!(xml.contains(r#"xmlns:fowl="urn:birds""#), "{xml}");
    let bare = Zoo::new(vec![Animal::Hen(Hen::new("Hen".into()))]);
    assert_refused(&bare, "/zoo/animal/@xsi:type", "another variant");
}

#[test]
fn an_unknown_type_may_share_its_local_name_with_a_known_one() {
    let other = |uri: &str| {
        let xml =
            format!(r#"<animal xmlns="urn:zoo" xmlns:i="XSI" xmlns:b="{uri}" i:type="b:Owl"/>"#);
        Zoo::new(vec![Animal::Owl, Animal::Other(tree(&xml)), Animal::Owl])
    };
    written(&other("urn:toys"));
    assert_refused(&other("urn:birds"), "/zoo/animal[2]/@i:type", "another variant");
}

#[test]
fn a_type_without_a_namespace_clears_the_default() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        #[xml(namespace = "urn:a")]
        <cage => Cage(required pet: Pet)>
        choice Pet by "xsi:type" { Dog as "Dog" }
    }
    assert_stable::<Cage>(
        r#"<cage xmlns="urn:a" xmlns:ns1="urn:a" xmlns:xsi="XSI"><ns1:pet xmlns="" xsi:type="Dog"/></cage>"#,
    );
}

#[test]
fn text_variants_must_stay_apart() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <p => P(optional title: Option<String>, multiple parts: Vec<Part>, multiple tag: Vec<u8> in "tags")>
        choice Part { text Words(String), Break as "br" }
    }
    let words = |text: &str| Part::Words(text.into());
    let p = |parts: Vec<Part>| P::new(None, parts, vec![]);
    assert_eq!(written(&p(vec![words(" "), Part::Break, words("\n")])), "<p> <br/>\n</p>");
    assert_stable::<P>("<p><title>t</title> <tags><tag>1</tag></tags></p>");
    assert_refused(&p(vec![words("a"), words("b")]), "/p", "would read back as one");
    assert_refused(&p(vec![Part::Break, words("")]), "/p", "would read back as absent");
    assert!(xmlbind::to_string(&words("a")).is_err());
}
