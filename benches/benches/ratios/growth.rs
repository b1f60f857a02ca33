//! The table of how time grows with the input.

use anyhow::Result;
use xmlbind_benches::check::check;
use xmlbind_benches::document::Document;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::sections::{Race, SCALING_SIZES, Section};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::MB;

/// Measures a section, and prints the time of each size as a multiple of the size before.
pub fn report(section: &Section, at_least: AtLeast) -> Result<()> {
    println!("{}: the ratio of the times.\n", section.about);
    let heads: Vec<String> = SCALING_SIZES
        .windows(2)
        .map(|pair| format!("{} MB / {} MB", pair[1] / MB, pair[0] / MB))
        .collect();
    print_head("xmlbind", &heads);
    for sizes in section.races.chunks(SCALING_SIZES.len()) {
        report_row(sizes, at_least)?;
    }
    println!();
    Ok(())
}

fn report_row(sizes: &[Race], at_least: AtLeast) -> Result<()> {
    let documents: Vec<Document> =
        sizes.iter().map(|race| race.input.load()).collect::<Result<_>>()?;
    let mut jobs = Vec::new();
    for (document, race) in documents.iter().zip(sizes) {
        jobs.extend(check(document, race.reference, &race.contenders)?.remove(0).job);
    }
    let times = medians(&jobs, at_least, |job| Ok(job.time(1)))?;
    let cells: Vec<String> =
        times.windows(2).map(|pair| format!("{:.1}", pair[1].div_duration_f64(pair[0]))).collect();
    print_row(documents[0].workload()?.name(), &cells);
    Ok(())
}
