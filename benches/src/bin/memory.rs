//! Streams a large file whose last record is bad, checks the line reported, and prints peak memory.

use std::env;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use xmlbind_benches::ours::owned::Movie;
use xmlbind_benches::resident::peak_resident_mib;
use xmlbind_benches::workload::{MB, Workload};

const WORKLOAD: Workload = Workload::Movies;
const DEFAULT_MEGABYTES: usize = 1000;
const BAD_RECORD: &str = "  <movie id=\"last\" title=\"Bad\"><director name=\"Nobody\"/></movie>\n";

/// What a file holds, as written or as read.
#[derive(Debug, PartialEq, Eq)]
struct Contents {
    good_records: usize,
    bad_line: usize,
}

fn main() -> Result<()> {
    let megabytes = match env::args().nth(1) {
        Some(argument) => argument.parse().context("usage: memory [MEGABYTES]")?,
        None => DEFAULT_MEGABYTES,
    };
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("movies.xml");
    let written = write(&path, megabytes * MB)?;
    let before = peak_resident_mib()?;
    let read = read(&path)?;
    let after = peak_resident_mib()?;
    folder.close()?;

    println!("Streamed {} good records from {megabytes} MB.", read.good_records);
    println!("Peak resident memory: {after:.1} MiB ({before:.1} MiB before streaming).");
    ensure!(read == written, "wrote {written:?}, but read {read:?}");
    println!("The bad record was reported on line {}, which is right.", read.bad_line);
    Ok(())
}

/// Writes record by record, since the peak counts this part of the run too.
fn write(path: &Path, size: usize) -> Result<Contents> {
    let mut file = BufWriter::new(File::create(path)?);
    let head = WORKLOAD.head();
    file.write_all(head.as_bytes())?;
    let mut contents = Contents { good_records: 0, bad_line: 1 + head.lines().count() };
    for record in WORKLOAD.records(size) {
        file.write_all(record.as_bytes())?;
        contents.good_records += 1;
        contents.bad_line += record.lines().count();
    }
    write!(file, "{BAD_RECORD}{}", WORKLOAD.tail())?;
    file.flush()?;
    Ok(contents)
}

fn read(path: &Path) -> Result<Contents> {
    let mut good_records = 0;
    let mut failure = None;
    for movie in xmlbind::stream::<Movie>(File::open(path)?, WORKLOAD.root()) {
        if let Some(error) = failure {
            bail!("an error came before the last record: {error}");
        }
        match movie {
            Ok(_) => good_records += 1,
            Err(error) => failure = Some(error),
        }
    }
    let error = failure.context("the bad record was not reported")?;
    let position =
        error.diagnostics()[0].position().with_context(|| format!("no position in: {error}"))?;
    Ok(Contents { good_records, bad_line: position.line })
}
