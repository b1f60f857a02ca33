//! Times each interface of the library against its fastest peer, on a small and a large document.
//! Dropping is timed on both sides.
//!
//! `interfaces [ROW..]` prints the table. `interfaces --profile ROW BYTES ROUNDS` runs xmlbind alone.

mod inputs;
mod rows;

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

use self::inputs::Inputs;
use self::rows::{Job, ROWS, Row};

const SIZES: [usize; 2] = [3_000, 8_000_000];

/// The time of xmlbind, and the fastest peer with its time.
fn race(row: &Row, inputs: &Inputs) -> Result<(Duration, &'static str, Duration)> {
    let mut jobs = vec![row.ours];
    jobs.extend(row.peers.iter().map(|(_, job)| job));
    let expected = (row.ours)(inputs)?;
    for (name, job) in row.peers {
        ensure!(job(inputs)? == expected, "{name} gives another result for `{}`", row.name);
    }
    // A single run on a small document is too short for the clock.
    let runs = (100_000 / inputs.text.len()).max(1) as u32;
    let time = |job: &Job| {
        let start = Instant::now();
        for _ in 0..runs {
            job(inputs)?;
        }
        Ok(start.elapsed() / runs)
    };
    let times = medians(&jobs, AtLeast { rounds: 15, time: Duration::from_secs(1) }, time)?;
    let peers = row.peers.iter().zip(&times[1..]);
    let ((name, _), fastest) = peers.min_by_key(|(_, time)| **time).context("a row has a peer")?;
    Ok((times[0], name, *fastest))
}

fn profile(name: &str, bytes: &str, rounds: &str) -> Result<()> {
    let row = ROWS.iter().find(|row| row.name == name).context("no row has that name")?;
    let inputs = Inputs::of_size(bytes.parse()?)?;
    for _ in 0..rounds.parse::<usize>()? {
        (row.ours)(&inputs)?;
    }
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, name, bytes, rounds] = &arguments[..]
        && flag == "--profile"
    {
        return profile(name, bytes, rounds);
    }
    let all_inputs = [Inputs::of_size(SIZES[0])?, Inputs::of_size(SIZES[1])?];
    let columns = ["3 KB", "Multiple", "8 MB", "Multiple", "Fastest peer"];
    print_head("Call", &columns.map(String::from));
    let is_chosen = |row: &&Row| arguments.is_empty() || arguments.iter().any(|it| it == row.name);
    for row in ROWS.iter().filter(is_chosen) {
        let mut cells = Vec::new();
        let mut peers = Vec::new();
        for inputs in &all_inputs {
            let (ours, peer, theirs) = race(row, inputs)?;
            cells.push(format!("{ours:.1?}"));
            cells.push(format!("{:.2}", theirs.div_duration_f64(ours)));
            peers.push(peer);
        }
        peers.dedup();
        cells.push(peers.join(", "));
        print_row(row.name, &cells);
    }
    Ok(())
}
