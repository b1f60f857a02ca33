//! Turns a catalog of any size, gzipped or not, into JSON Lines on all cores and in bounded memory.
//!
//! `cargo run --release --features rayon --example stream [FILE] > movies.jsonl`
//!
//! The text of each bad record goes to `FILE.rejected` in the current folder, and the exit code is then
//! 1. With no file it converts a small sample, in which three records are bad on purpose.

mod common;

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use common::{Arguments, Failure, note};
use flate2::bufread::MultiGzDecoder;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use xmlbind::{Binder, Diagnostic, bind};

bind! {
    #![derive(serde::Serialize)]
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

const SAMPLE: &str = r#"<catalog>
  <movie id="1" title="One"><director name="D"/><release year="1999"/><cast>A</cast></movie>
  <movie id="2" title="Two"><director name="D"/><release year="19x9"/></movie>
  <movie id="3" title="Three & a Half"><director name="D"/></movie>
  <movie id="4" title="Four"><directr name="D"/></movie>
  <movie id="5" title="Five"><director name="E"/></movie>
</catalog>
"#;

const GZIP_SIGNATURE: &[u8] = b"\x1F\x8B";
/// A record that has lost its end tag is given up after so many bytes.
const LONGEST_RECORD: usize = 16 << 20;

fn main() -> ExitCode {
    common::run(|| {
        let arguments = Arguments::parse()?;
        let path = arguments.path.as_deref().unwrap_or(Path::new("catalog.xml"));
        let binder = Binder::builder()
            .name(path.display().to_string())
            .deny_warnings(arguments.deny_warnings)
            .parser(arguments.parser)
            .resume(true)
            .max_input(LONGEST_RECORD)
            .build();
        if arguments.path.is_none() {
            return convert(&binder, SAMPLE.as_bytes(), io::sink(), &ProgressBar::hidden())
                .map(drop);
        }

        let file = File::open(path).map_err(|cause| failed("open", path, &cause))?;
        let mut name = path.file_name().unwrap_or_default().to_owned();
        name.push(".rejected");
        let rejected =
            File::create(&name).map_err(|cause| failed("create", name.as_ref(), &cause))?;
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        let bar = ProgressBar::new(file.metadata()?.len())
            .with_style(style.map_err(io::Error::other)?)
            .with_finish(ProgressFinish::AndClear);
        let errors =
            convert(&binder, unpacked(bar.wrap_read(file))?, BufWriter::new(rejected), &bar)?;
        if errors == 0 { Ok(()) } else { Err(Failure::Reported) }
    })
}

fn failed(action: &str, path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot {action} `{}`: {cause}", path.display()))
}

fn unpacked(input: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut input = BufReader::new(input);
    let is_gzipped = input.fill_buf()?.starts_with(GZIP_SIGNATURE);
    Ok(if is_gzipped { Box::new(MultiGzDecoder::new(input)) } else { Box::new(input) })
}

/// Prints each movie as a line of JSON, and returns the number of errors.
fn convert(
    binder: &Binder,
    input: impl Read,
    mut rejected: impl Write,
    bar: &ProgressBar,
) -> Result<u64, Failure> {
    let mut output = BufWriter::new(io::stdout().lock());
    let mut movies = 0_u64;
    let mut errors = 0;
    let mut lines =
        binder.par_stream::<Movie>(input, "catalog").par_map(|movie| serde_json::to_string(&movie));
    while let Some(line) = lines.next() {
        if !lines.warnings().is_empty() {
            bar.suspend(|| lines.warnings().iter().for_each(Diagnostic::emit));
        }
        match line {
            Ok(json) => {
                movies += 1;
                writeln!(output, "{}", json.map_err(io::Error::from)?)?;
            }
            Err(error) => {
                errors += 1;
                bar.suspend(|| error.emit());
                if !lines.source().is_empty() {
                    writeln!(rejected, "{}", lines.source())?;
                }
            }
        }
    }
    output.flush()?;
    rejected.flush()?;
    bar.finish_and_clear();
    note(format_args!("movies: {movies}, errors: {errors}"));
    Ok(errors)
}
