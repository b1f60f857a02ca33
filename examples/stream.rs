//! Works through a catalog of any size in bounded memory, and goes on past bad records.
//!
//! `cargo run --release --example stream [FILE]`
//!
//! With no file it makes a sample, in which three records are bad on purpose. With a file, it
//! exits 1 if any record is bad.

mod common;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use common::{Arguments, Failure, print};
use indicatif::{ProgressBar, ProgressStyle};
use xmlbind::{Binder, Diagnostic, bind};

bind! {
    #![xml(describe)]

    pub <movie => Movie(
        attribute id: Option<u64>,
        attribute title: String,
        required director: Director,
        optional release: Option<Release>,
        multiple cast: Vec<String>,
    )>
    <director => Director(attribute name: String)>
    <release => Release(attribute year: u16)>
}

const SAMPLE_RECORDS: u32 = 100_000;

#[derive(Default)]
struct Totals {
    movies: u64,
    roles: usize,
    failures: u64,
}

fn main() -> ExitCode {
    common::run(|| {
        let arguments = Arguments::parse()?;
        if let Some(path) = &arguments.path {
            let totals = survey(&arguments.binder(path.display()), path)?;
            return if totals.failures == 0 { Ok(()) } else { Err(Failure::Reported) };
        }
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("catalog.xml");
        write_sample(&path)?;
        survey(&arguments.binder("catalog.xml"), &path).map(drop)
    })
}

fn survey(binder: &Binder, path: &Path) -> Result<Totals, Failure> {
    let file = File::open(path).map_err(|cause| {
        io::Error::new(cause.kind(), format!("cannot open `{}`: {cause}", path.display()))
    })?;
    let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
    let bar = ProgressBar::new(file.metadata()?.len()).with_style(style.map_err(io::Error::other)?);

    let mut totals = Totals::default();
    let mut movies = binder.stream::<Movie>(bar.wrap_read(file), "catalog");
    while let Some(movie) = movies.next() {
        if !movies.warnings().is_empty() {
            bar.suspend(|| movies.warnings().iter().for_each(Diagnostic::emit));
        }
        match movie {
            Ok(movie) => {
                totals.movies += 1;
                totals.roles += movie.cast().len();
            }
            Err(error) => {
                totals.failures += 1;
                bar.suspend(|| error.emit());
            }
        }
    }
    bar.finish_and_clear();

    let Totals { movies, roles, failures } = totals;
    print(format_args!("movies: {movies}, roles: {roles}, failures: {failures}"))?;
    Ok(totals)
}

fn write_sample(path: &Path) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<catalog>")?;
    for id in 1..=SAMPLE_RECORDS {
        let children = match id {
            25_000 => r#"<director name="D"/><release year="19x9"/>"#,
            50_000 => r#"<directr name="D"/>"#,
            SAMPLE_RECORDS => r#"<release year="1999"/>"#,
            _ => r#"<director name="D"/><release year="1999"/><cast>A</cast><cast>B</cast>"#,
        };
        writeln!(out, r#"  <movie id="{id}" title="Part {id}">{children}</movie>"#)?;
    }
    writeln!(out, "</catalog>")?;
    out.flush()
}
