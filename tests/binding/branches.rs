//! Groups as variants, wildcards with namespaces, and nil that differs from absence.

use xmlbind::Kind::{MissingElement, UnexpectedElement, UnknownAttribute};
use xmlbind::{Element, Nillable, ToXml, bind};

use crate::support::binding::{Model, assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, rename_all = "lowercase")]

    <map => Map(required first: Place, optional note: Option<()>)>
    <tour => Tour(multiple stops: Vec<Place>)>
    choice Place { City(String), group Point(Point), Home }
    group Point(required x: u8, required y: u8, optional z: Option<u8>)

    <patch => Patch(optional age: Option<Nillable<u8>>, optional change: Option<Change>)>
    choice Change { Name(Nillable<String>), Size(u8) }

    <open => Open(
        #[xml(wildcard = not "")] attributes foreign: std::collections::BTreeMap<String, String>,
        required title: String,
        #[xml(wildcard = "" | "urn:a")] multiple rest: Vec<Element>,
    )>
}

#[derive(Debug, PartialEq, xmlbind::Bind)]
#[xml(write, rename_all = "lowercase")]
enum Target {
    #[xml(group)]
    Point(Point),
    Named {
        #[xml(attribute)]
        id: u8,
    },
}

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

#[track_caller]
fn copied<T: Model + ToXml>(xml: &str) -> T {
    let value: T = bound(xml);
    assert_eq!(bound::<T>(&xmlbind::to_string(&value).unwrap()), value);
    value
}

#[test]
fn a_choice_takes_one_group_or_one_element() {
    let point = |x, y| Place::Point(Point::new(x, y, None));
    assert_eq!(
        copied::<Map>("<map><x>1</x><y>2</y><note/></map>"),
        Map::new(point(1, 2), Some(()))
    );
    let tour: Tour =
        copied("<tour><home/><home/><x>1</x><y>2</y><x>3</x><y>4</y><city>Oslo</city></tour>");
    assert_eq!(
        tour.stops(),
        [Place::Home, Place::Home, point(1, 2), point(3, 4), Place::City("Oslo".into())]
    );

    bind! { #[derive(Debug, PartialEq)] #[xml(write)] <aim => Aim(multiple at: Vec<Target>)> }
    let aim: Aim = copied("<aim><named id='7'/><x>1</x><y>2</y></aim>");
    assert_eq!(aim.at(), [Target::Named { id: 7 }, Target::Point(Point::new(1, 2, None))]);
}

#[test]
fn no_variant_half_a_variant_and_two_variants_are_refused() {
    assert_says(&refused::<Map>("<map></^map>", &[MissingElement]), &["<city>, <x> or <home>"]);
    assert_says(&refused::<Map>("<map><x>1</x><^note/></map>", &[MissingElement]), &["<y>"]);
    assert_says(
        &refused::<Map>("<map><home/><^city/></map>", &[UnexpectedElement]),
        &["only one of them"],
    );
    refused::<Map>("<map><x>1</x><y>2</y><^home/></map>", &[UnexpectedElement]);
    refused::<Place>("<any></^any>", &[MissingElement]);
}

#[test]
fn any_children_load_just_if_the_grammar_has_them() {
    let tags = ["<home/>", "<x>1</x>", "<y>1</y>", "<z>1</z>", "<note/>"];
    let valid = ["0", "04", "12", "124", "123", "1234"];
    let mut words = vec![String::new()];
    for index in 0..156 {
        words
            .extend(('0'..'5').map(|digit| format!("{}{digit}", words[index])).collect::<Vec<_>>());
    }
    for word in words {
        let children: String = word.bytes().map(|digit| tags[usize::from(digit - b'0')]).collect();
        let loaded = xmlbind::from_str::<Map>(&format!("<map>{children}</map>"));
        assert_eq!(loaded.is_ok(), valid.contains(&word.as_str()), "{children}");
        assert!(loaded.err().is_none_or(|error| !error.diagnostics().is_empty()));
    }
}

#[test]
fn nil_differs_from_absence_also_within_a_choice() {
    let patch: Patch =
        copied(&format!("<patch {XSI}><age xsi:nil='1'/><name xsi:nil='true'/></patch>"));
    assert_eq!(patch, Patch::new(Some(Nillable::Nil), Some(Change::Name(Nillable::Nil))));
    let patch: Patch =
        copied(&format!("<patch {XSI}><age xsi:nil='false'>3</age><size xsi:nil='true'/></patch>"));
    assert_eq!(patch, Patch::new(Some(Nillable::Value(3)), None));
}

#[test]
fn under_nil_keep_a_nil_child_is_not_absent() {
    bind! {
        #[derive(Debug, PartialEq)]
        #[xml(write, nil = keep)]
        <a => Strict(optional b: Option<u8>, optional c: Option<Element> as "c")>
    }
    assert!(xmlbind::from_str::<Strict>(&format!("<a {XSI}><b xsi:nil='true'/></a>")).is_err());
    assert!(copied::<Strict>(&format!("<a {XSI}><c xsi:nil='true'/></a>")).c().is_some());
}

#[test]
fn a_wildcard_takes_its_namespaces_and_declared_names_too() {
    let open: Open = copied(&format!(
        "<open xmlns:a='urn:a' {XSI} a:k='v' xsi:schemaLocation='x y'><title/><a:b/><title/></open>"
    ));
    assert_eq!((open.foreign().len(), open.rest().len()), (1, 2));
    refused::<Open>("<open><title/><^b xmlns='urn:b'/></open>", &[UnexpectedElement]);
    refused::<Open>("<open ^k='v'><title/></open>", &[UnknownAttribute]);
}

#[test]
fn what_a_wildcard_does_not_take_is_not_written() {
    let element = Open::new([].into(), String::new(), vec![Element::new("{urn:b}b")]);
    let attribute = Open::new([("k".to_owned(), "v".to_owned())].into(), String::new(), Vec::new());
    assert!(xmlbind::to_string(&element).is_err() && xmlbind::to_string(&attribute).is_err());
}
