//! Times an update that changes every level of a deep document, beside one that changes a single level.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xmlbind::Document;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

const LEVELS: usize = 250;
/// How many times as long all levels may take as one.
const MOST_RATIO: f64 = 10.0;

#[derive(xmlbind::Bind)]
#[xml(name = "level", write)]
struct Level {
    word: Vec<String>,
    inner: Vec<Level>,
    number: u32,
}

fn time(xml: &str, levels: usize) -> Result<Duration> {
    let mut file = Document::parse(xml)?;
    let mut value: Level = file.bind()?;
    let mut level = Some(&mut value);
    for _ in 0..levels {
        let Some(Level { number, inner, .. }) = level else { break };
        *number += 1;
        level = inner.first_mut();
    }
    let start = Instant::now();
    file.update(&value)?;
    Ok(start.elapsed())
}

pub fn measure() -> Result<()> {
    let start = format!("<level>{}", "<word>a word</word>".repeat(40));
    let xml = start.repeat(LEVELS) + &"<number>1</number></level>".repeat(LEVELS);
    let at_least = AtLeast { rounds: 5, time: Duration::from_secs(1) };
    let times = medians(&[1, LEVELS], at_least, |&levels| time(&xml, levels))?;
    let ratio = times[1].div_duration_f64(times[0]);
    print_head(
        &format!("{LEVELS} levels, {} KB", xml.len() / 1000),
        &["One level", "All", "Ratio"].map(String::from),
    );
    print_row(
        "update",
        &[format!("{:.1?}", times[0]), format!("{:.1?}", times[1]), format!("{ratio:.1}")],
    );
    ensure!(ratio <= MOST_RATIO, "a change at each level has passed its bound");
    Ok(())
}
