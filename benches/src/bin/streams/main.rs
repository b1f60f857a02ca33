//! Passes over long text, streams a large file in each form, and pushes single large records in small pieces.

mod forms;
mod large_file;
mod large_record;
mod passed_over;

use std::env;

use anyhow::{Context, Result};
use xmlbind_benches::workload::MB;

const DEFAULT_MEGABYTES: usize = 1000;

fn main() -> Result<()> {
    let megabytes = match env::args().nth(1) {
        Some(argument) => argument.parse().context("usage: streams [MEGABYTES]")?,
        None => DEFAULT_MEGABYTES,
    };
    // The large records come last, as they raise the peak of memory.
    let passed = passed_over::measure(megabytes * MB);
    println!();
    let outcome = large_file::measure(megabytes * MB).and(passed);
    println!();
    let outcome = large_record::measure().and(outcome);
    passed_over::refuse_endless_record().and(outcome)
}
