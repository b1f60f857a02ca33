//! Readers that fail, are interrupted, end early or never end.

use std::error::Error as _;
use std::io::{self, ErrorKind, Read};

use xmlbind::{Binder, Element, Kind, bind};

use crate::support::binding::assert_says;
use crate::support::common::{Failing, PARSERS, Pieces, plain};
use crate::support::loading::{load_all, only, utf16};

bind! {
    #![derive(Debug, PartialEq)]
    <list => List(multiple n: Vec<Number>)>
    <n => Number(attribute name: Option<String>, text value: u32)>
}

const BODY: &str = "<list><!-- é -->\r\n<n name='東&amp;'>12</n><n><![CDATA[3]]>&#52;</n></list>";

fn documents() -> [Vec<u8>; 3] {
    [
        format!("<?xml version='1.0'?>{BODY}").into_bytes(),
        format!("<!DOCTYPE list [<!ENTITY e '2'>]>{}", BODY.replace("12", "1&e;")).into_bytes(),
        utf16(&format!("\u{feff}{BODY}"), u16::to_be_bytes),
    ]
}

fn whole() -> List {
    List::new(vec![Number::new(Some("東&".into()), 12), Number::new(None, 34)])
}

/// Asserts that a stream gives whole records, and then an error.
#[track_caller]
fn assert_stream_breaks(binder: &Binder, reader: impl Read) {
    let mut items: Vec<_> = binder.stream::<Number>(reader, "list").collect();
    items.pop().unwrap().unwrap_err();
    assert!(whole().n().starts_with(&items.into_iter().map(Result::unwrap).collect::<Vec<_>>()));
}

#[test]
fn a_reader_that_fails_at_any_byte_gives_its_error() {
    for (bytes, binder) in documents().iter().flat_map(|it| PARSERS.map(|p| (it, plain(p)))) {
        for cut in 0..=bytes.len() {
            let reader = || bytes[..cut].chain(Failing(ErrorKind::TimedOut));
            let error = binder.load_reader::<List>(reader()).unwrap_err();
            assert!(only(&error, Kind::Io).message().contains("the line is down"));
            let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
            assert_eq!(cause.map(io::Error::kind), Some(ErrorKind::TimedOut));
            assert_stream_breaks(&binder, reader());
        }
    }
}

#[test]
fn a_reader_that_ends_at_any_byte_gives_one_error() {
    for bytes in documents() {
        for cut in 0..bytes.len() {
            load_all(plain, &bytes[..cut]).unwrap_err();
            for binder in PARSERS.map(plain) {
                let error = binder.load_reader::<List>(&bytes[..cut]).unwrap_err();
                let kinds: Vec<_> = error.diagnostics().iter().map(|it| it.kind()).collect();
                assert!(matches!(kinds[..], [Kind::Syntax | Kind::Encoding]), "{error:?}");
                assert_stream_breaks(&binder, &bytes[..cut]);
            }
        }
    }
}

#[test]
fn an_interrupted_read_is_tried_again_but_not_for_ever() {
    struct EveryOther<R>(R, bool);

    impl<R: Read> Read for EveryOther<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            if self.1 { Err(ErrorKind::Interrupted.into()) } else { self.0.read(buffer) }
        }
    }

    for (bytes, binder) in documents().iter().flat_map(|it| PARSERS.map(|p| (it, plain(p)))) {
        let reader = EveryOther(Pieces(&bytes[..], 1), false);
        assert_eq!(binder.load_reader::<List>(reader).unwrap().into_value(), whole());
        only(&binder.load_reader::<List>(Failing(ErrorKind::Interrupted)).unwrap_err(), Kind::Io);
    }
}

/// Repeats a unit, and ends each read at the same byte of it.
struct Endless {
    units: Vec<u8>,
    given: usize,
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&self.units[self.given % self.units.len()..]).read(buffer)?;
        self.given += count;
        assert!(self.given < 1 << 20, "the limit does not end the load");
        Ok(count)
    }
}

#[test]
fn an_endless_reader_meets_a_limit() {
    for (start, unit, option) in [
        ("", "<a>", "max_depth"),
        ("<a", " k=''", "max_attributes"),
        ("<a", " xmlns:p='u'", "max_namespaces"),
        ("<a>", "text", "max_length"),
        ("<a>", "]", "max_length"),
        ("<a>&a", "mp;&a", "max_length"),
        ("<a>&#", "0", "max_length"),
        ("<a><![CDATA[", ">", "max_length"),
        ("<a><![CDATA[", "]]><![CDATA[", "max_length"),
        ("<a><!--", ">", "max_length"),
        ("<a><!--", "--><!--", "max_length"),
        ("<a><?p ", "?><?p ", "max_length"),
        ("<", "a", "max_length"),
        ("<a", " ", "max_length"),
        ("<a ", "k", "max_length"),
        ("<a k='", ">", "max_length"),
        ("<a k='&a", "mp;&a", "max_length"),
        ("<a></a", " ", "max_length"),
        ("", "\n", "max_length"),
        ("<?xml ", " ", "max_length"),
        ("<!--", "--><!--", "max_length"),
        ("<!DOCTYPE a [", "<!ENTITY e ''>", "max_length"),
        ("<!DOCTYPE a [<!ENTITY e ''>]><a>", "&e;", "max_length"),
        ("<a/><!--", "--><!--", "max_length"),
    ] {
        for parser in PARSERS {
            let binder = Binder::builder().parser(parser).max_length(1000);
            let binder = binder.max_attributes(50).max_namespaces(50).build();
            let endless =
                || Endless { units: unit.repeat(2000 / unit.len()).into_bytes(), given: 0 };
            let reader = || start.as_bytes().chain(endless());
            let loaded = binder.load_reader::<Element>(reader()).unwrap_err();
            let streamed = binder.stream::<Number>(reader(), "a").next().unwrap().unwrap_err();
            for error in [loaded, streamed] {
                only(&error, Kind::Limit);
                assert_says(&error, &[option]);
            }
        }
    }
}
