//! A stream never waits for a byte that its next item does not need.

use std::collections::VecDeque;
use std::io::{self, Read};

use xmlbind::{Error, Kind, bind};

use crate::support::common::{PARSERS, plain};
use crate::support::loading::only;

bind! { #[derive(Debug)] #[xml(unknown_attributes = skip)] <item => Item(attribute id: u32, text body: String)> }

/// Gives one piece for each read, and must not be asked for more.
struct Live(VecDeque<String>);

impl Read for Live {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("the stream waits for more").as_bytes().read(buffer)
    }
}

/// The first item on each parser, when `filler` comes in many reads and then `end` in one.
fn first(start: &str, filler: &str, end: &str) -> [Result<Item, Error>; 2] {
    PARSERS.map(|parser| {
        let pieces = [start].into_iter().chain([filler; 1000]).chain([end]);
        let live = Live(pieces.map(str::to_owned).collect());
        plain(parser).stream(live, "feed").next().unwrap()
    })
}

#[test]
fn a_record_comes_at_once_however_slowly_its_surroundings_came() {
    for (start, filler, end) in [
        ("<feed>", "<!-- alive -->", "<item id='1'/>"),
        ("<feed>", "<?alive > ?>", "<item id='1'/>"),
        ("<feed>", "\n", "<item id='1'/>"),
        ("<feed><!--", "<a>", "--><item id='1'/>"),
        ("<feed><item id='1'>", "<![CDATA[<a>]]>&amp;", "</item>"),
        ("<feed><item id='1'><![CDATA[", "]] >", "]]></item>"),
        ("<feed><item id='1' more='", "> \"", "'/>"),
        ("<!-- -->", "<!-- alive -->", "<feed><item id='1'/>"),
        ("<!DOCTYPE feed [", "<!ENTITY e '1'>", "]><feed><item id='&e;'/>"),
    ] {
        for item in first(start, filler, end) {
            assert_eq!(item.unwrap().id(), 1);
        }
    }
}

#[test]
fn an_error_does_not_wait_for_the_rest_of_its_line() {
    for (end, kind) in [
        ("<item id='1'></oops>", Kind::Syntax),
        ("<item id='1' id='2'>", Kind::Syntax),
        ("<item id='x'/>", Kind::InvalidValue),
        ("<item id='1'>\u{1}", Kind::Syntax),
    ] {
        for item in first("<feed>", "<!-- alive -->", end) {
            only(&item.unwrap_err(), kind);
        }
    }
}
