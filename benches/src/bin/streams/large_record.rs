//! The time of one record that is pushed in small pieces, at two sizes.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xmlbind::Binder;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::MB;

const PIECE: usize = 64;
/// Ten times the size takes 10 times as long if the time is linear, and 100 times if it is quadratic.
const MOST_GROWTH: f64 = 25.0;

/// What a record is made of: its name, how it begins, what is repeated, and how it ends.
const SHAPES: [[&str; 4]; 6] = [
    ["children", "", "<n>some words</n>", ""],
    ["children of its own name", "", "<record><n/></record>", ""],
    ["text with references", "<n>", "some &lt;words> ", "</n>"],
    ["CDATA", "<n><![CDATA[", "</record> ]] ", "]]></n>"],
    ["comments", "<n>", "<!-- </record> -->", "</n>"],
    ["one attribute", "<record k='", "some /> words ", "'/>"],
];

xmlbind::bind! {
    <record => Record(attribute k: Option<String>, multiple n: Vec<String>, multiple record: Vec<Record>)>
}

pub fn measure() -> Result<()> {
    let corner = format!("One record in pieces of {PIECE} bytes");
    print_head(&corner, &["1 MB, ms", "10 MB, ms", "Growth"].map(String::from));
    let mut worst: f64 = 0.0;
    for [name, start, filler, end] in SHAPES {
        let documents = [MB, 10 * MB].map(|size| {
            format!("<all><record>{start}{}{end}</record>", filler.repeat(size / filler.len()))
        });
        let times =
            medians(&documents, AtLeast { rounds: 3, time: Duration::ZERO }, |it| push(it))?;
        let growth = times[1].div_duration_f64(times[0]);
        let cells = [times[0].as_secs_f64() * 1e3, times[1].as_secs_f64() * 1e3, growth];
        print_row(name, &cells.map(|figure| format!("{figure:.1}")));
        worst = worst.max(growth);
    }
    ensure!(worst <= MOST_GROWTH, "ten times the size takes {worst:.0} times as long");
    Ok(())
}

fn push(document: &str) -> Result<Duration> {
    let start = Instant::now();
    let mut feed = Binder::default().feed::<Record>("all");
    let mut records = Vec::new();
    for piece in document.as_bytes().chunks(PIECE) {
        feed.push(piece);
        records.extend(feed.next().transpose()?);
    }
    ensure!(records.len() == 1, "the record did not come with its last byte");
    Ok(start.elapsed())
}
