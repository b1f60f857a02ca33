//! Values that a declaration restricts, unions of values, and the text for an empty element.

use xmlbind::Kind::{Duplicate, InvalidValue};
use xmlbind::convert::{Hex, List};
use xmlbind::{Verbatim, bind, xs};

use crate::support::binding::{Model, assert_says, bound, refused};

const MOST: u8 = 100;

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, display)]

    #[xml(range = 1..=MOST)]
    value Percent(u8)
    #[xml(above = 0.0, range = ..1.0)]
    value Share(f64)
    #[xml(range = "2000-01-01"..)]
    value Recent(xs::Date)
    #[xml(digits = 4, fraction_digits = 2)]
    value Price(xs::Decimal)
    #[xml(white_space = collapse, length = 2..=3)]
    value Short(String)
    #[xml(length = 2)]
    value Pair(Vec<Percent>) with List
    value Key(Vec<u8>) with Hex
    #[xml(one_of = [1, 2, 4])]
    value Width(u8)
    #[xml(range = "soon"..)]
    value Mistaken(u8)

    enum Size { Auto as "auto", Share(Percent), Exact(Verbatim<f64>), Day(Recent) }

    <lamp => Lamp(#[xml(if_empty = "50")] optional level: Option<Percent>, #[xml(if_empty = "x")] multiple tag: Vec<String>)>
    <ids => Ids(multiple id: Vec<xs::Id>)>
}

#[derive(Debug, PartialEq, xmlbind::Value)]
#[xml(range = -5..5)]
struct Tilt(i8);

#[derive(Debug, PartialEq, xmlbind::Value)]
enum Setting {
    Tilt(Tilt),
    Flag(bool),
}

#[track_caller]
fn assert_takes<T: Model>(good: &[&str], bad: &[&str]) {
    good.iter().for_each(|text| drop(bound::<T>(&format!("<a>{text}</a>"))));
    bad.iter().for_each(|text| drop(refused::<T>(&format!("<a>^{text}</a>"), &[InvalidValue])));
}

#[test]
fn each_facet_holds_at_its_edges() {
    assert_takes::<Percent>(&["1", "100"], &["0", "101"]);
    assert_takes::<Share>(&["0.001", ".999"], &["0", "1", "NaN"]);
    assert_takes::<Recent>(&["2000-01-01"], &["1999-12-31"]);
    assert_takes::<Price>(&["12.34", "-0012.3400", "1234"], &["1.234", "12345", "1e2"]);
    assert_takes::<Short>(&["äö", " a \n b "], &["a", "abcd"]);
    assert_takes::<Pair>(&["1 2"], &["1", "1 2 3"]);
    assert_takes::<Width>(&["+04"], &["3"]);
    assert_takes::<Tilt>(&["-5", "4"], &["-6", "5"]);
    assert_eq!(*bound::<Short>("<a>a \n b</a>"), "a b");
}

#[test]
fn a_report_says_what_is_expected() {
    assert_says(
        &refused::<Tilt>("<a>^9</a>", &[InvalidValue]),
        &["expected a value of at least -5 and below 5"],
    );
    assert_says(&refused::<Mistaken>("<a>^9</a>", &[InvalidValue]), &["restricts it by `soon`"]);
    assert_says(
        &refused::<Size>("<a>^x</a>", &[InvalidValue]),
        &["a whole number", "; or ", "`auto`"],
    );
}

#[test]
fn a_value_that_is_out_of_bounds_is_neither_made_nor_written() {
    assert_eq!(Percent::new(7).unwrap().into_inner(), 7);
    assert!(Percent::new(0).is_err() && Short::new("a\tb".into()).is_err());
    assert!(xmlbind::to_string(&Lamp::new(Some(Percent(0)), Vec::new())).is_err());
    assert_eq!(Key::new(vec![1, 2]).to_string(), "0102");
}

#[test]
fn an_error_outside_a_document_names_the_type() {
    let expected = "invalid `Percent`: expected a value from 1 to 100";
    assert_eq!(Percent::new(0).unwrap_err().to_string(), expected);
    assert_eq!("0".parse::<Percent>().unwrap_err().to_string(), expected);
    assert!(!refused::<Percent>("<a>^0</a>", &[InvalidValue]).to_string().contains("`Percent`"));
}

#[cfg(feature = "pattern")]
#[test]
fn every_pattern_must_match_the_whole_text() {
    bind! {
        #[derive(Debug, PartialEq)]
        #[xml(pattern = r"\d{3}", pattern = "0.*", display)]
        value Agent(Verbatim<u8>)
    }
    assert_takes::<Agent>(&["007"], &["7", "0007", "107"]);
    assert_eq!(bound::<Agent>("<a> 007 </a>").to_string(), "007");
}

#[test]
fn a_union_takes_the_first_variant_that_reads_the_text() {
    assert_eq!(bound::<Size>("<a>auto</a>"), Size::Auto);
    assert_eq!(bound::<Size>("<a>50</a>"), Size::Share(Percent(50)));
    assert!(matches!(bound::<Size>("<a>500</a>"), Size::Exact(it) if *it == 500.0));
    assert_eq!(bound::<Size>("<a>50.0</a>").to_string(), "50.0");
    assert!(matches!(bound::<Size>("<a>2024-03-05</a>"), Size::Day(_)));
    assert_eq!(bound::<Setting>("<a>1</a>"), Setting::Tilt(Tilt(1)));
    assert_eq!(bound::<Setting>("<a>true</a>"), Setting::Flag(true));
}

#[test]
fn a_union_does_not_write_what_an_earlier_variant_would_read() {
    bind! { #[xml(write)] <a => Holder(text size: Size)> }
    let error = xmlbind::to_string(&Holder::new(Size::Exact(xs::literal("50")))).unwrap_err();
    assert_says(&error, &["earlier variant"]);
}

#[test]
fn an_empty_element_has_the_text_of_if_empty_and_an_absent_one_stays_absent() {
    assert_eq!(
        bound::<Lamp>("<lamp><level/><tag/><tag> </tag></lamp>"),
        Lamp::new(Some(Percent(50)), vec!["x".into(), " ".into()])
    );
    assert_eq!(bound::<Lamp>("<lamp/>").level(), None);
    assert!(xmlbind::to_string(&Lamp::new(None, vec![String::new()])).is_err());
}

#[test]
fn numbers_of_any_size_keep_their_digits() {
    let digits = "9".repeat(60);
    assert_eq!(xs::literal::<xs::Decimal>("+00.50").as_str(), "0.50");
    assert_eq!(bound::<xs::PositiveInteger>(&format!("<a>{digits}</a>")).as_str(), digits);
    assert_takes::<xs::PositiveInteger>(&["+01"], &["0", "-1", "1.0"]);
    assert_takes::<xs::NonPositiveInteger>(&["-0", "+0"], &["1"]);
    let ascending =
        ["-10", "-9.5", "-0.05", "-0", ".05", "0.5", "9", "10."].map(xs::literal::<xs::Decimal>);
    assert!(ascending.windows(2).all(|pair| pair[0] < pair[1]));
    assert_eq!(xs::literal::<xs::Decimal>("1.50"), xs::literal("1.5"));
}

#[test]
fn parts_of_dates_are_written_as_they_are_read() {
    assert_eq!(xs::literal::<xs::Year>("-0044-05:00").to_string(), "-0044-05:00");
    assert_eq!(xs::literal::<xs::YearMonth>("2024-03Z").to_string(), "2024-03Z");
    assert_eq!(xs::literal::<xs::Month>("--03--").to_string(), "--03");
    assert_eq!(xs::literal::<xs::Day>("---31+01:00").day(), 31);
    assert_takes::<xs::MonthDay>(&["--02-29"], &["--02-30", "02-29", "--02"]);
}

#[test]
fn names_are_checked_and_ids_are_unique() {
    assert_takes::<xs::NcName>(&["é-1"], &["1a", "a:b", "a b"]);
    assert_takes::<xs::Language>(&["de-1996"], &["1996", "de_DE"]);
    refused::<Ids>("<ids><id>a</id><id>^a</id></ids>", &[Duplicate]);
}
