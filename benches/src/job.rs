//! A call to be timed, behind one interface for every library.

use std::fmt::Display;
use std::fs::{self, File};
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use divan::Bencher;
use tempfile::NamedTempFile;

use crate::document::Document;
use crate::plain::{Plain, ToPlain};

/// One way to do the work of a section.
#[derive(Debug, Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    pub side: Side,
    /// Does all that must not be timed.
    pub prepare: fn(&Document) -> Prepared<'_>,
}

/// Whose contender it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Ours,
    Peer,
}

/// A job that may borrow its document.
pub type Prepared<'a> = Result<Box<dyn Job + 'a>>;

/// A contender that is ready to run on one document.
///
/// The timing loops are behind the trait, so that no call pays for dispatch or a boxed result.
pub trait Job {
    /// Runs once, and gives the value that was read or written.
    fn value(&self) -> Result<Plain>;

    /// Runs once and drops the result, with no clock or check to cloud a profile.
    fn run(&self) -> Result<()>;

    /// The mean time of `calls` calls, without dropping their results.
    fn time(&self, calls: u32) -> Duration;

    /// Hands the call to divan, which also drops results outside its timing.
    fn bench(&self, bencher: Bencher<'_, '_>);
}

/// A job that reads `text` from memory.
pub fn reading<'a, T: ToPlain + 'a, E: Display + 'a>(
    text: &'a str,
    read: impl Fn(&'a str) -> Result<T, E> + 'a,
) -> Prepared<'a> {
    Ok(Box::new(Call { call: move || read(black_box(text)), to_plain: listed }))
}

/// A job that opens and reads a temporary file that holds `text`.
pub fn streaming<'a, T: ToPlain + 'a, E: Display + 'a>(
    text: &str,
    read: impl Fn(File) -> Result<T, E> + 'a,
) -> Prepared<'a> {
    let file = NamedTempFile::new()?;
    fs::write(&file, text)?;
    let call = move || read(File::open(&file)?).map_err(message);
    Ok(Box::new(Call { call, to_plain: listed }))
}

/// A job that writes the value held in `text`. It is judged by reading its output back.
pub fn writing<'a, T: ToPlain + 'a, R: Display, W: Display>(
    text: &str,
    read: impl Fn(&str) -> Result<T, R> + 'a,
    write: impl Fn(&T) -> Result<String, W> + 'a,
) -> Prepared<'a> {
    let value = read(text).map_err(message)?;
    Ok(Box::new(Call {
        call: move || write(black_box(&value)),
        to_plain: move |written: Result<String, W>| listed(read(&written.map_err(message)?)),
    }))
}

struct Call<C, P> {
    call: C,
    to_plain: P,
}

impl<T, E, C, P> Job for Call<C, P>
where
    E: Display,
    C: Fn() -> Result<T, E>,
    P: Fn(Result<T, E>) -> Result<Plain>,
{
    fn value(&self) -> Result<Plain> {
        (self.to_plain)((self.call)())
    }

    fn run(&self) -> Result<()> {
        black_box((self.call)()).map(drop).map_err(message)
    }

    fn time(&self, calls: u32) -> Duration {
        let mut results = Vec::with_capacity(calls as usize);
        let start = Instant::now();
        for _ in 0..calls {
            results.push((self.call)());
        }
        black_box(&results);
        start.elapsed() / calls
    }

    fn bench(&self, bencher: Bencher<'_, '_>) {
        bencher.bench_local(&self.call);
    }
}

fn listed(result: Result<impl ToPlain, impl Display>) -> Result<Plain> {
    result.map(|value| Plain::of(&value)).map_err(message)
}

/// Not every peer's error is a `std::error::Error`.
fn message(error: impl Display) -> anyhow::Error {
    anyhow!("{error}")
}
