//! `max_input` bounds a load, or each record of a stream.

use std::io::{self, Read};

use xmlbind::{Binder, Element, Kind};

use crate::support::binding::assert_says;
use crate::support::common::{PARSERS, Pieces};
use crate::support::loading::{at, load_all, only, padded};

#[test]
fn a_load_may_take_exactly_the_limit() {
    let xml = padded("<?xml version='1.0'?>\n<r k='é'><a>text</a><!-- c --><b/></r>");
    let binder = |limit| move |parser| Binder::builder().parser(parser).max_input(limit).build();
    load_all(binder(xml.len()), xml.as_bytes()).unwrap();
    for limit in 0..xml.len() {
        let error = load_all(binder(limit), xml.as_bytes()).unwrap_err();
        let start = only(&error, Kind::Limit).span().range().unwrap().start;
        assert_eq!(start, limit - usize::from(!xml.is_char_boundary(limit)));
        assert_says(&error, &["`max_input`"]);
    }
}

#[test]
fn each_record_has_the_limit_to_itself() {
    let xml =
        format!("<r>{}\n<a>12345</a></r>", " <a>1234</a><other>123456789</other>".repeat(9000));
    for (parser, size) in PARSERS.into_iter().zip([usize::MAX, 7]) {
        xmlbind::bind! { #[derive(Debug)] <a => A(text n: u32)> }
        let binder = Binder::builder().parser(parser).max_input(11).build();
        let mut items: Vec<_> = binder.stream::<A>(Pieces(xml.as_bytes(), size), "r").collect();
        assert_eq!(only(&items.pop().unwrap().unwrap_err(), Kind::Limit).position(), at(2, 12));
        assert_eq!(items.into_iter().filter(Result::is_ok).count(), 9000);
    }
}

#[test]
fn an_endless_record_is_not_read_far_past_the_limit() {
    for start in ["<r><a>", "<r><a k='", "<r><a><!--"] {
        let mut endless = io::repeat(b'x').take(1 << 20);
        let binder = Binder::builder().max_input(100).build();
        let mut items = binder.stream::<Element>(start.as_bytes().chain(&mut endless), "r");
        assert_says(&items.next().unwrap().unwrap_err(), &["`max_input`"]);
        drop(items);
        assert!(endless.limit() > 800_000);
    }
}
