//! The deepest document that the defaults allow fits a thread's usual stack, in a debug build too.

use std::thread;

use xmlbind::{Element, Invalid, Kind, Spanned, ToXml, bind};

use crate::support::binding::{Model, assert_says, load};
use crate::support::loading::only;

const DEEPEST: usize = 256;

fn unchanged(element: Element) -> Result<Element, Invalid> {
    Ok(element)
}

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write)]

    <d => Plain(multiple inner: Vec<Plain>)>

    #[xml(version = "v", migrations = [unchanged])]
    <d => Versioned(optional inner: Option<Box<Versioned>>)>

    <d => Wide(
        attribute a0: Option<String>, attribute a1: Option<u64>, attribute a2: Option<String>,
        attribute a3: Option<f64>, attribute a4: Option<String>, attribute a5: Option<bool>,
        attribute a6: Option<String>, attribute a7: Option<Spanned<u8>>, attribute a8: u8 = 0,
        attribute a9: Option<String>,
        optional b0: Option<String>, optional b1: Option<u64>, optional b2: Option<String>,
        optional b3: Option<f64>, optional b4: Option<String>, optional b5: Option<bool>,
        optional b6: Option<String>, optional b7: Option<Spanned<String>>, optional b8: Option<u8>,
        multiple c0: Vec<String>, multiple c1: Vec<u64>, multiple c2: Vec<String>,
        multiple c3: Vec<f64>, multiple c4: Vec<String>, multiple c5: Vec<bool>,
        multiple c6: Vec<String>,
        optional boxed: Option<Box<Wide>> as "boxed",
        multiple chosen: Vec<Chosen>,
        multiple runs: Vec<Run>,
        multiple wrapped: Vec<Wide> in "wrapper",
    )>
    choice Chosen { Boxed(Box<Wide>) as "chosen", Gap as "gap" }
    group Run(required run: Box<Wide> as "run", optional note: Option<String>)
}

/// `<d>` around elements that take their names from `cycle`, and `innermost` within them all.
fn nested(cycle: &[&str], depth: usize, innermost: &str) -> String {
    let names: Vec<&str> = ["d"].iter().chain(cycle.iter().cycle()).take(depth).copied().collect();
    let starts = names.iter().map(|name| format!("<{name}>"));
    let ends = names.iter().rev().map(|name| format!("</{name}>"));
    starts.chain([innermost.to_owned()]).chain(ends).collect()
}

fn assert_fits<T: Model + Clone + ToXml>(cycle: &'static [&str]) {
    let work = move || {
        let xml = nested(cycle, DEEPEST, "");
        let value = load::<T>(&xml).unwrap().into_value();
        assert!(format!("{value:?}").len() > DEEPEST);
        assert!(value.clone() == value);
        assert!(xmlbind::from_str::<T>(&xmlbind::to_string(&value).unwrap()).unwrap() == value);
        assert!(xmlbind::from_str::<Element>(&xml).unwrap().bind::<T>().unwrap() == value);

        let error = load::<T>(&nested(cycle, DEEPEST + 1, "")).unwrap_err();
        only(&error, Kind::Limit);
        assert_says(&error, &["`max_depth`", "256"]);
        only(&load::<T>(&nested(cycle, DEEPEST, "&")).unwrap_err(), Kind::Syntax);
    };
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_tree() {
    assert_fits::<Element>(&["d"]);
}

#[test]
fn a_small_record() {
    assert_fits::<Plain>(&["d"]);
}

#[test]
fn a_record_with_a_migration() {
    assert_fits::<Versioned>(&["d"]);
}

#[test]
fn a_wide_record_through_a_box() {
    assert_fits::<Wide>(&["boxed"]);
}

#[test]
fn a_wide_record_through_a_choice() {
    assert_fits::<Wide>(&["chosen"]);
}

#[test]
fn a_wide_record_through_a_group() {
    assert_fits::<Wide>(&["run"]);
}

#[test]
fn a_wide_record_through_a_wrapper() {
    assert_fits::<Wide>(&["wrapper", "d"]);
}
