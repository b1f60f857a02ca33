//! The table of contenders against one another.

use std::time::Duration;

use anyhow::{Context, Result};
use xmlbind_benches::check::check;
use xmlbind_benches::input::Input;
use xmlbind_benches::job::{Job, Side};
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::sections::{Measure, Race, Section};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::MB;

/// A sample repeats a small document up to this size, to be long beside the clock's own cost.
const SAMPLE_BYTES: usize = 50_000;

/// The results on one input, in the order of the contenders.
struct Column {
    input: Input,
    bytes: usize,
    entries: Vec<Entry>,
}

struct Entry {
    name: &'static str,
    side: Side,
    time: Option<Duration>,
    remark: Option<String>,
}

/// Measures a section, and prints its table and remarks.
pub fn report(section: &Section, at_least: AtLeast) -> Result<()> {
    let mut columns = Vec::new();
    let mut remarks = Vec::new();
    for race in &section.races {
        match race.input.missing() {
            Some(reason) => remarks.push(reason),
            None => columns.push(measure(race, at_least).with_context(|| race.input.to_string())?),
        }
    }
    if !columns.is_empty() {
        print_table(section, &columns);
    }
    for Column { input, entries, .. } in &columns {
        let texts = entries.iter().filter_map(|entry| entry.remark.as_ref());
        remarks.extend(texts.map(|text| format!("† {input}: {text}")));
    }
    for remark in remarks {
        println!("{remark}\n");
    }
    Ok(())
}

fn measure(race: &Race, at_least: AtLeast) -> Result<Column> {
    let input = race.input;
    let document = input.load()?;
    let bytes = document.text.len();
    let calls = u32::try_from(SAMPLE_BYTES.div_ceil(bytes.max(1)))?;
    let checked = check(&document, race.reference, &race.contenders)?;
    let jobs: Vec<&dyn Job> = checked.iter().filter_map(|one| one.job.as_deref()).collect();
    let mut times = medians(&jobs, at_least, |job| Ok(job.time(calls)))?.into_iter();
    let entries = checked
        .into_iter()
        .map(|one| Entry {
            name: one.contender.name,
            side: one.contender.side,
            time: one.job.and_then(|_| times.next()),
            remark: one.remark,
        })
        .collect();
    Ok(Column { input, bytes, entries })
}

fn print_table(section: &Section, columns: &[Column]) {
    let unit = if section.measure == Measure::Time { "ms" } else { "MB/s" };
    println!("{}. In brackets: speed as a multiple of the fastest peer's.\n", section.about);
    let heads: Vec<String> = columns.iter().map(|column| column.input.to_string()).collect();
    print_head(unit, &heads);
    for name in contender_names(columns) {
        let cells: Vec<String> =
            columns.iter().map(|column| cell(column, name, section.measure)).collect();
        print_row(name, &cells);
    }
    println!();
}

/// Each name once, in the order of its first appearance.
fn contender_names(columns: &[Column]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for entry in columns.iter().flat_map(|column| &column.entries) {
        if !names.contains(&entry.name) {
            names.push(entry.name);
        }
    }
    names
}

fn cell(column: &Column, name: &str, measure: Measure) -> String {
    let Some(entry) = column.entries.iter().find(|entry| entry.name == name) else {
        return String::new();
    };
    let mark = if entry.remark.is_some() { " †" } else { "" };
    let Some(time) = entry.time else {
        return format!("fails{mark}");
    };
    let figure = if measure == Measure::Time {
        format!("{:.1}", time.as_secs_f64() * 1e3)
    } else {
        format!("{:.0}", column.bytes as f64 / MB as f64 / time.as_secs_f64())
    };
    let peers = column.entries.iter().filter(|entry| entry.side == Side::Peer);
    match peers.filter_map(|entry| entry.time).min() {
        Some(fastest) => format!("{figure} ({:.2}×){mark}", fastest.div_duration_f64(time)),
        None => format!("{figure}{mark}"),
    }
}
