//! The table of how time grows with the input.

use anyhow::Result;
use xmlbind_benches::check::check;
use xmlbind_benches::input::{Document, Input};
use xmlbind_benches::job::Contender;
use xmlbind_benches::rounds::medians;
use xmlbind_benches::sections::{SCALING_SIZES, Section};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::MB;

use crate::AT_LEAST;

/// Measures a section, and prints the time of each size as a multiple of the size before.
pub fn report(section: &Section) -> Result<()> {
    println!("{}: the ratio of the times.\n", section.about);
    let heads: Vec<String> = SCALING_SIZES
        .windows(2)
        .map(|pair| format!("{} MB / {} MB", pair[1] / MB, pair[0] / MB))
        .collect();
    for &contender in &section.contenders {
        print_head(contender.name, &heads);
        for sizes in section.inputs.chunks(SCALING_SIZES.len()) {
            report_row(contender, sizes)?;
        }
        println!();
    }
    Ok(())
}

fn report_row(contender: Contender, sizes: &[Input]) -> Result<()> {
    let documents: Vec<Document> = sizes.iter().map(|input| input.load()).collect::<Result<_>>()?;
    let mut jobs = Vec::new();
    for document in &documents {
        jobs.extend(check(document, &[contender])?.remove(0).job);
    }
    let times = medians(&jobs, AT_LEAST, |job| Ok(job.time(1)))?;
    let cells: Vec<String> =
        times.windows(2).map(|pair| format!("{:.1}", pair[1].div_duration_f64(pair[0]))).collect();
    print_row(documents[0].workload()?.name(), &cells);
    Ok(())
}
