//! Times how parse, bind, the update of one item and `to_bytes` together grow with the document.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xmlbind_benches::hosts;
use xmlbind_benches::rounds::{AtLeast, medians};

/// How many times as long ten times the items may take.
const MOST_GROWTH: f64 = 13.0;

pub fn measure() -> Result<()> {
    let documents = [hosts::document(800_000)?, hosts::document(8_000_000)?];
    let time = |xml: &String| {
        let start = Instant::now();
        drop(black_box(hosts::edit(xml)?));
        Ok(start.elapsed())
    };
    let times = medians(&documents, AtLeast { rounds: 9, time: Duration::from_secs(2) }, time)?;
    let growth = times[1].div_duration_f64(times[0]);
    println!("A whole edit of ten times the items takes {growth:.1} times as long.");
    ensure!(growth <= MOST_GROWTH, "the whole job has passed its bound");
    Ok(())
}
