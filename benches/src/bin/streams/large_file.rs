//! Time and peak memory on a file of records in batches, whose last record is bad.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use xmlbind_benches::resident::peak_resident_mib;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::{MB, Workload};

use crate::forms::{FORMS, Form};

const WORKLOAD: Workload = Workload::Movies;
const BATCH: usize = 100;
const BAD_RECORD: &str = "  <movie id=\"last\" title=\"Bad\"><director name=\"Nobody\"/></movie>\n";
const MOST_MIB: f64 = 16.0;
/// How many times as long as the blocking stream the others may take.
const MOST_RATIO: f64 = 1.5;

/// What a file holds, as written or as read.
#[derive(Debug, Default, PartialEq, Eq)]
struct Contents {
    good_records: usize,
    /// The sum of the number of each good record's batch.
    batch_sum: usize,
    bad_line: usize,
}

pub fn measure(size: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("movies.xml");
    let written = write(&path, size)?;
    let before = peak_resident_mib()?;
    let times = medians(&FORMS, AtLeast { rounds: 3, time: Duration::ZERO }, |&(name, form)| {
        let start = Instant::now();
        let read = read(&path, form)?;
        ensure!(read == written, "wrote {written:?}, but {name} read {read:?}");
        Ok(start.elapsed())
    })?;
    let peak = peak_resident_mib()?;
    folder.close()?;

    let ratios: Vec<f64> = times.iter().map(|time| time.div_duration_f64(times[0])).collect();
    print_head("Form", &["MB/s", "Time against `stream`"].map(String::from));
    for (((name, _), time), ratio) in FORMS.iter().zip(&times).zip(&ratios) {
        let speed = (size / MB) as f64 / time.as_secs_f64();
        print_row(&format!("`{name}`"), &[format!("{speed:.0}"), format!("{ratio:.2}×")]);
    }
    let Contents { good_records, bad_line, .. } = written;
    println!(
        "\nEach read {good_records} good records, and reported the bad one on line {bad_line}."
    );
    println!(
        "Peak resident memory of all forms: {peak:.1} MiB ({before:.1} MiB before streaming)."
    );
    ensure!(peak < MOST_MIB, "the peak is not under {MOST_MIB} MiB");
    ensure!(ratios.iter().all(|&it| it <= MOST_RATIO), "a form takes over {MOST_RATIO}× the time");
    Ok(())
}

/// Writes record by record, since the peak counts this part of the run too.
fn write(path: &Path, size: usize) -> Result<Contents> {
    let mut file = BufWriter::new(File::create(path)?);
    let head = WORKLOAD.head();
    write!(file, "{head}<batch number=\"0\">")?;
    let mut contents = Contents { bad_line: 1 + head.lines().count(), ..Contents::default() };
    for record in WORKLOAD.records(size) {
        file.write_all(record.as_bytes())?;
        contents.batch_sum += contents.good_records / BATCH;
        contents.good_records += 1;
        contents.bad_line += record.lines().count();
        if contents.good_records.is_multiple_of(BATCH) {
            write!(file, "</batch><batch number=\"{}\">", contents.good_records / BATCH)?;
        }
    }
    write!(file, "{BAD_RECORD}</batch>{}", WORKLOAD.tail())?;
    file.flush()?;
    Ok(contents)
}

fn read(path: &Path, form: Form) -> Result<Contents> {
    let mut contents = Contents::default();
    form(File::open(path)?, &mut |movie, ancestors| {
        ensure!(contents.bad_line == 0, "an error came on line {}", contents.bad_line);
        if let Err(error) = movie {
            contents.bad_line = error.diagnostics()[0].position().context(error)?.line;
        } else {
            let batch = ancestors.last().context("a record has no ancestor")?;
            contents.batch_sum += batch.attribute("number")?.value().parse::<usize>()?;
            contents.good_records += 1;
        }
        Ok(())
    })?;
    Ok(contents)
}
