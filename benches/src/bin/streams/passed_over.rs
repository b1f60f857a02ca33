//! Time and peak memory on a document that is nearly all one text, CDATA section or comment.

use std::io::{self, Read};
use std::time::Instant;
use xmlbind::{Binder, Kind};

use anyhow::{Result, ensure};
use xmlbind_benches::resident::peak_resident_mib;
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::MB;

const MOST_MIB: f64 = 16.0;

/// What stands between two records: its name, how it begins, what is repeated, and how it ends.
const GAPS: [[&str; 4]; 4] = [
    ["one text", "<other>", "some words &amp; more\n", "</other>"],
    ["one CDATA section", "<other><![CDATA[", "some <words> ]] more\n", "]]></other>"],
    ["one comment", "<!--", "some <words> - more\n", "-->"],
    ["many comments", "", "<!-- still alive -->\n", ""],
];

xmlbind::bind! { <record => Record()> }

pub fn measure(size: usize) -> Result<()> {
    let corner = format!("{} MB passed over", size / MB);
    print_head(&corner, &["MB/s", "Peak resident, MiB"].map(String::from));
    for [name, start, filler, end] in GAPS {
        let start = format!("<all><record/>{start}");
        let end = format!("{end}<record/></all>");
        let block = filler.repeat(4096);
        let length = size.next_multiple_of(block.len());
        let middle = Repeated { block: block.as_bytes(), at: 0 }.take(length as u64);
        let document = start.as_bytes().chain(middle).chain(end.as_bytes());

        let begun = Instant::now();
        let records = xmlbind::stream::<Record>(document, "all").collect::<Result<Vec<_>, _>>()?;
        let speed = (length / MB) as f64 / begun.elapsed().as_secs_f64();
        let peak = peak_resident_mib()?;
        print_row(name, &[format!("{speed:.0}"), format!("{peak:.1}")]);
        ensure!(records.len() == 2, "a record is lost beside {name}");
        ensure!(peak < MOST_MIB, "the peak is not under {MOST_MIB} MiB");
    }
    Ok(())
}

/// Checks that a record without end is refused under the default options.
pub fn refuse_endless_record() -> Result<()> {
    let block = "<!-- still alive -->".repeat(4096);
    let endless = || b"<record>".chain(Repeated { block: block.as_bytes(), at: 0 });

    let mut feed = Binder::default().feed::<Record>("");
    feed.push(b"<record>");
    let pushed = std::iter::repeat(()).find_map(|()| {
        feed.push(block.as_bytes());
        feed.next()
    });
    drop(feed);
    let streamed = xmlbind::stream::<Record>(endless(), "").next();
    for outcome in [pushed, streamed, Some(xmlbind::from_reader(endless()))] {
        let kind = outcome.and_then(Result::err).map(|error| error.diagnostics()[0].kind());
        ensure!(kind == Some(Kind::Limit), "an endless record has given {kind:?}");
    }
    println!("An endless record is refused by a feed, a stream and a load.");
    Ok(())
}

/// Gives `block` again and again.
struct Repeated<'a> {
    block: &'a [u8],
    at: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let count = (&self.block[self.at..]).read(room)?;
        self.at = (self.at + count) % self.block.len();
        Ok(count)
    }
}
